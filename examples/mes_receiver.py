#!/usr/bin/env python3
"""A small stand-in for an MES, to watch oledqc deliver. It listens on loopback only.

    examples/mes_receiver.py --folder received
    oledqc sync --url http://127.0.0.1:8765/ --allow-simulated

It does the two things that any receiver must: it has a message on disk before it answers, and it
recognises a repeat by the Idempotency-Key.
"""
import argparse
import hashlib
import hmac
import json
import os
import threading
import uuid
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

MAX_BODY_BYTES = 512 * 2**20


class Inbox:
    """Keeps one message for each key: in a folder, or else only its digest in memory."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.digests: dict[str, bytes] = {}
        self.lock = threading.Lock()

    def accept(self, key: str, suffix: str, body: bytes) -> HTTPStatus:
        digest = hashlib.sha256(body).digest()
        path = self.folder / (key + suffix) if self.folder else None
        with self.lock:
            known = self.digests.get(key)
            if path and path.exists():
                known = hashlib.sha256(path.read_bytes()).digest()
            if known:
                return HTTPStatus.OK if known == digest else HTTPStatus.UNPROCESSABLE_ENTITY
            if path:
                write_durably(path, body)
            else:
                self.digests[key] = digest
        return HTTPStatus.CREATED


def write_durably(path: Path, body: bytes) -> None:
    part = path.with_suffix(".part")
    with part.open("wb") as file:
        file.write(body)
        file.flush()
        os.fsync(file.fileno())
    part.rename(path)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def describe(body: bytes) -> str:
    """A few words on a native JSON message, or the size of any other."""
    try:
        message = json.loads(body)
        event = message[message["type"]]
        lot = (message["lot"] or {}).get("lot")
        words = [lot, *(event.get(name) for name in ("serial", "verdict", "state", "decision"))]
        return " ".join(filter(None, words)) + (" (simulated)" if message["simulated"] else "")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return f"{len(body)} bytes"


class Receiver(ThreadingHTTPServer):
    def __init__(self, port: int, inbox: Inbox, token: str | None) -> None:
        super().__init__(("127.0.0.1", port), Handler)
        self.inbox = inbox
        self.token = token


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"  # keeps the connection between messages
    timeout = 60
    server: Receiver

    def do_OPTIONS(self) -> None:
        self.answer(HTTPStatus.OK if self.authorised() else HTTPStatus.UNAUTHORIZED)

    def do_POST(self) -> None:
        try:
            key = str(uuid.UUID(self.headers.get("Idempotency-Key", "").strip('"')))
            size = int(self.headers.get("Content-Length", ""))
        except ValueError:
            self.send_error(HTTPStatus.BAD_REQUEST, "Idempotency-Key and Content-Length are needed")
            return
        if not 0 <= size <= MAX_BODY_BYTES:
            self.send_error(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
            return
        body = self.rfile.read(size)
        if len(body) < size:  # the sender died midway, and will send it again
            self.close_connection = True
        elif not self.authorised():
            self.answer(HTTPStatus.UNAUTHORIZED)
        else:
            self.store(key, body)

    def store(self, key: str, body: bytes) -> None:
        suffix = ".xml" if "xml" in self.headers.get("Content-Type", "") else ".json"
        status = self.server.inbox.accept(key, suffix, body)
        news = {HTTPStatus.CREATED: "new", HTTPStatus.OK: "repeat"}.get(status, "changed")
        line = f"{news:7} {key} {self.headers.get('Oledqc-Message', '?'):9} {describe(body)}"
        print("".join(letter if letter.isprintable() else " " for letter in line), flush=True)
        self.answer(status)

    def authorised(self) -> bool:
        given = self.headers.get("Authorization", "").encode()
        token = self.server.token
        return token is None or hmac.compare_digest(given, f"Bearer {token}".encode())

    def answer(self, status: HTTPStatus) -> None:
        self.send_response(status)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Each message has a line of its own already."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--port", type=int, default=8765, help="0 takes any free one")
    parser.add_argument("--folder", type=Path, help="keep each message there as KEY.json or .xml")
    parser.add_argument("--token-file", type=Path, help="require the bearer token in this file")
    options = parser.parse_args()
    try:
        if options.folder:
            options.folder.mkdir(parents=True, exist_ok=True)
        token = options.token_file.read_text().strip() if options.token_file else None
        with Receiver(options.port, Inbox(options.folder), token) as receiver:
            print(f"Listening on http://127.0.0.1:{receiver.server_port}/", flush=True)
            receiver.serve_forever()
    except OSError as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
