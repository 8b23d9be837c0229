"""Lots to report on and a receiver that can misbehave, for the export and delivery tests."""
import collections
import json
import socket
import struct
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

MODULE = "UT-0206-P05"
Request = collections.namedtuple("Request", "key body headers path connection")


class Shop:
    """A station, in the test's own folder."""

    def __init__(self, oledqc):
        self.oledqc = oledqc
        self.folder = oledqc.folder
        self.db = self.folder / "shop.db"
        self.station = None

    def configure(self, real=False, **keys):
        self.station = self.folder / "station.ini"
        keys = {"allow_simulated": "yes", **keys}
        head = "[station]\nname = line-1\n" + ("bench = real\n" if real else "")
        self.station.write_text(head + "[mes]\n" + "".join(f"{k} = {v}\n" for k, v in keys.items()))

    def flags(self):
        return ["--db", self.db] + (["--station", self.station] if self.station else [])

    def run(self, *args, **options):
        return self.oledqc.run(*args, *self.flags(), **options)

    def json(self, *args, **options):
        return self.oledqc.json(*args, *self.flags(), **options)

    def start(self, *args):
        return self.oledqc.start(*args, *self.flags())

    def open(self, lot, size, *flags):
        self.run("lot", "open", lot, "--module", MODULE, "--size", size, *flags)

    def fill(self, lot, kinds, prefix="S", repeats=1):
        """Stores a unit for each letter of tests/support/made_up_unit.h; returns their ids."""
        command = [self.oledqc.build / "tests/mes/fill_lot", self.db, self.station or "-",
                   lot or "-", prefix, kinds, str(repeats)]
        done = subprocess.run(command, env=self.oledqc.env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    def void(self, result_id, reason="wrong socket"):
        self.run("void", result_id, "--reason", reason)

    def decide(self, lot, decision, reason="needed for the line"):
        self.run("lot", "decide", lot, decision, "--reason", reason)

    def rejected_lot(self, lot="L1"):
        """Two tests, a void, a cosmetic check, the closing and a concession."""
        self.open(lot, 8)
        ids = self.fill(lot, "pf")
        self.void(ids[0])
        self.run("cosmetic", "--lot", lot, "--serial", "S0002")
        self.run("lot", "close", lot, status=1)
        self.decide(lot, "concession")
        return ids

    def export(self, lot, format_name, **options):
        path = self.folder / f"report.{format_name}"
        self.run("report", lot, "--format", format_name, "--out", path, **options)
        return path

    def messages(self, *flags):
        """Oldest first."""
        return self.json("outbox", "list", "--limit", 10**6, *flags)[::-1]


class Receiver(ThreadingHTTPServer):
    """Answers as `reply(request)` says: a status, (status, body, headers), "drop" (without keeping
    the message), "keep and drop" or "stall"."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/results"
        self.reply = lambda request: 200
        self.seen = []
        self.kept = []
        self.stalling = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *details):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, address):
        """Senders are killed on purpose."""

    def documents(self):
        return [json.loads(request.body) for request in self.kept]


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_OPTIONS(self):
        self.answer(self.server.reply(Request("", b"", self.headers, self.path, None)))

    def do_POST(self):
        size = int(self.headers["Content-Length"])
        request = Request(self.headers["Idempotency-Key"], self.rfile.read(size), self.headers,
                          self.path, self.client_address)
        if len(request.body) < size:
            self.close_connection = True
            return
        self.server.seen.append(request)
        reply = self.server.reply(request)
        if reply in (200, 201, 204, "keep and drop"):
            self.server.kept.append(request)
        if reply == "stall":
            self.server.stalling.set()
            self.rfile.read(1)  # returns when the sender gives up
        if isinstance(reply, str):
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.close_connection = True
        else:
            self.answer(reply)

    def answer(self, reply):
        status, body, headers = reply if isinstance(reply, tuple) else (reply, b"", {})
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *details):
        pass


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
