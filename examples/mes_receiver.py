#!/usr/bin/env python3
"""A small stand-in for an MES, to watch oledqc deliver. It listens on loopback only.

    examples/mes_receiver.py --folder received
    oledqc sync --url http://127.0.0.1:8765/ --allow-simulated

It does the two things that any receiver must: it has a message on disk before it answers, and it
recognises a repeat by the Idempotency-Key.

At /check it answers the question that a station with this in its file asks before each test:

    [mes]
    check_url = http://127.0.0.1:8765/check

It allows every unit but those of --hold-list, a file with lines such as "A7,not yet soldered".
"""
import argparse
import csv
import hashlib
import hmac
import json
import os
import threading
import uuid
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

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


def hold_reason(hold_list: Path | None, serial: str) -> str | None:
    """Why that unit may not be tested, or None. The list is read afresh, so it can be edited."""
    if not hold_list:
        return None
    with hold_list.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        for row in csv.reader(file):
            if row and row[0].strip() == serial:
                return ",".join(row[1:]).strip() or "on hold"
    return None


def show(line: str) -> None:
    print("".join(letter if letter.isprintable() else " " for letter in line) + "\n", end="",
          flush=True)


class Receiver(ThreadingHTTPServer):
    def __init__(self, port: int, inbox: Inbox, token: str | None, hold_list: Path | None) -> None:
        super().__init__(("127.0.0.1", port), Handler)
        self.inbox = inbox
        self.token = token
        self.hold_list = hold_list


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"  # keeps the connection between messages
    timeout = 60
    disable_nagle_algorithm = True  # or an answer's body waits 40 ms behind its head
    server: Receiver

    def do_OPTIONS(self) -> None:
        self.answer(HTTPStatus.OK if self.authorised() else HTTPStatus.UNAUTHORIZED)

    def do_POST(self) -> None:
        is_check = urlsplit(self.path).path == "/check"
        try:
            key = "" if is_check else str(
                uuid.UUID(self.headers.get("Idempotency-Key", "").strip('"')))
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
        elif is_check:
            self.check(body)
        else:
            self.store(key, body)

    def check(self, body: bytes) -> None:
        try:
            unit = json.loads(body)
            reason = hold_reason(self.server.hold_list, unit["serial"])
        except (ValueError, KeyError, TypeError, RecursionError):
            self.answer(HTTPStatus.BAD_REQUEST)
        except (OSError, csv.Error):  # without its list it must not say yes
            self.answer(HTTPStatus.SERVICE_UNAVAILABLE)
        else:
            show(f"{'refused' if reason else 'allowed'} {unit['serial']} at {unit.get('station')}"
                 + (" (simulated)" if unit.get("simulated") else ""))
            verdict = {"allowed": reason is None, "reason": reason or ""}
            self.answer(HTTPStatus.OK, json.dumps(verdict).encode())

    def store(self, key: str, body: bytes) -> None:
        suffix = ".xml" if "xml" in self.headers.get("Content-Type", "") else ".json"
        status = self.server.inbox.accept(key, suffix, body)
        news = {HTTPStatus.CREATED: "new", HTTPStatus.OK: "repeat"}.get(status, "changed")
        show(f"{news:7} {key} {self.headers.get('Oledqc-Message', '?'):9} {describe(body)}")
        self.answer(status)

    def authorised(self) -> bool:
        given = self.headers.get("Authorization", "").encode()
        token = self.server.token
        return token is None or hmac.compare_digest(given, f"Bearer {token}".encode())

    def answer(self, status: HTTPStatus, body: bytes = b"") -> None:
        self.send_response(status)
        if body:
            self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Each message has a line of its own already."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--port", type=int, default=8765, help="0 takes any free one")
    parser.add_argument("--folder", type=Path, help="keep each message there as KEY.json or .xml")
    parser.add_argument("--token-file", type=Path, help="require the bearer token in this file")
    parser.add_argument("--hold-list", type=Path, help="refuse the units in this file at /check")
    options = parser.parse_args()
    try:
        if options.folder:
            options.folder.mkdir(parents=True, exist_ok=True)
        token = options.token_file.read_text().strip() if options.token_file else None
        with Receiver(options.port, Inbox(options.folder), token, options.hold_list) as receiver:
            print(f"Listening on http://127.0.0.1:{receiver.server_port}/", flush=True)
            receiver.serve_forever()
    except OSError as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
