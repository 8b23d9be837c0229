"""An MES and a hub on loopback that fail at random, and the stations of a soak that use them."""
import argparse
import json
import math
import os
import random
import runpy
import signal
import subprocess
import tempfile
import threading
import time
import zlib
from collections import Counter
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Callable

from soak_ledger import Ledger, Record, Stores, read_station, report

ROOT = Path(__file__).resolve().parent.parent
MES_OUTAGES = ["busy", "hangs up", "silent", "login page", "loses receipts"]
HELD_ONE_IN = 200
SYNC_ATTEMPTS = 20


def is_held(serial: str) -> bool:
    return zlib.crc32(serial.encode()) % HELD_ONE_IN == 0


class Mes(ThreadingHTTPServer):
    """Keeps one message for each Idempotency-Key, as any receiver must."""
    request_queue_size = 64

    def __init__(self, ledger: Ledger) -> None:
        super().__init__(("127.0.0.1", 0), MesHandler)
        self.ledger = ledger
        self.outage = ""
        self.lock = threading.Lock()
        self.cleared: Counter[str] = Counter()
        self.digests: dict[str, int] = {}
        self.records: list[Record] = []

    def answer(self, serial: str) -> bytes:
        with self.lock:
            self.cleared[serial] += not is_held(serial)
        return json.dumps({"allowed": not is_held(serial), "reason": "on hold"}).encode()

    def keep(self, key: str, body: bytes) -> None:
        message = json.loads(body)
        with self.lock:
            if key in self.digests:
                self.ledger.events["messages sent again"] += 1
                if self.digests[key] != hash(body):
                    self.ledger.add_problem(f"message {key} came again with other bytes")
            elif message["type"] == "unit":
                self.records.append(Record(*(message["unit"][name] for name in Record._fields)))
            self.digests[key] = hash(body)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """Senders are killed on purpose. A message that is not kept shows in the audit."""


class MesHandler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    wbufsize = -1  # an answer leaves in one piece
    server: Mes

    def do_POST(self) -> None:
        size = int(self.headers["Content-Length"])
        body, outage = self.rfile.read(size), self.server.outage
        is_check = self.path == "/check"
        if outage == "busy":
            self.reply(503, b"")
        elif outage == "login page":
            self.reply(200, b"<html>Sign in</html>", "text/html")
        elif len(body) < size or outage:
            if len(body) == size and outage == "loses receipts" and not is_check:
                self.server.keep(self.headers["Idempotency-Key"], body)
            if outage == "silent":
                self.rfile.read(1)  # until the station gives up
            self.close_connection = True
        elif is_check:
            self.reply(200, self.server.answer(json.loads(body)["serial"]))
        else:
            self.server.keep(self.headers["Idempotency-Key"], body)
            self.reply(201, b"")

    def reply(self, status: int, body: bytes, media_type: str = "application/json") -> None:
        self.send_response_only(status)
        self.send_header("Content-Type", media_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


class Station:
    """Its station file and database are NAME.ini and NAME.db."""

    def __init__(self, name: str, build: Path, folder: Path) -> None:
        self.name = name
        self.folder = folder
        self.program = str(build / "oledqc")
        self.env = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8",
                    "OLEDQC_STATION": str(folder / f"{name}.ini"), "G_DEBUG": "fatal-criticals",
                    **{key: value for key, value in os.environ.items() if "SAN_OPTIONS" in key}}

    def start(self, *args: str) -> "subprocess.Popen[str]":
        return subprocess.Popen([self.program, *args], cwd=self.folder, env=self.env, text=True,
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT)

    def attempt(self, *args: str) -> str:
        """What it said if it failed, or else nothing."""
        with self.start(*args) as process:
            said = process.communicate()[0]
        return f"oledqc {' '.join(args)} at {self.name}: {said}" if process.returncode else ""

    def run(self, *args: str) -> None:
        if failure := self.attempt(*args):
            raise RuntimeError(failure)


class Plant:
    """The hub's outages and the syncs keep step with the pace of the MES's outages."""

    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.build, self.folder, self.pace = options.build.resolve(), folder.resolve(), options.pace
        self.deadline = time.monotonic() + options.minutes * 60
        self.dice = random.Random(options.seed)
        self.ledger = Ledger()
        self.stations: list[Station] = []
        self.calm = threading.Event()
        self.threads: list[threading.Thread] = []
        self.mes = Mes(self.ledger)
        threading.Thread(target=self.mes.serve_forever, daemon=True).start()
        self.server = runpy.run_path(str(ROOT / "tests/plant/hub_server.py"))["Server"]()
        self.hub = self.server.new_hub()

    def add_station(self, name: str, settings: str) -> Station:
        """@settings go on from within [station]."""
        url = f"http://127.0.0.1:{self.mes.server_port}"
        (self.folder / f"{name}.ini").write_text(
            f"[station]\nbench = virtual\nname = {name}\ndatabase = {name}.db\n{settings}\n"
            f"[lots]\nstop_after = 0\n[plant]\nurl = {self.hub.url}\nallow_simulated = yes\n"
            f"[mes]\nurl = {url}/results\nallow_simulated = yes\ntimeout = 5 s\n"
            f"check_url = {url}/check\ncheck_timeout = 2 s\n")
        self.stations.append(Station(name, self.build, self.folder))
        return self.stations[-1]

    def is_out_of_time(self) -> bool:
        return bool(time.monotonic() > self.deadline)

    def rest(self, paces: float) -> bool:
        """Waits for about that long. False once the soak is ending."""
        return not self.calm.wait(self.dice.uniform(0, 2 * paces * self.pace))

    def upset_mes(self) -> None:
        while self.rest(1):
            self.mes.outage = self.dice.choice(MES_OUTAGES)
            self.ledger.events["outages of the MES"] += 1
            self.rest(0.05)
            self.mes.outage = ""

    def upset_hub(self) -> None:
        while self.rest(3):
            self.server.kill()
            self.ledger.events["kills of the hub"] += 1
            self.rest(0.3)
            self.server.start()

    def sync_like_a_timer(self, command: list[str]) -> None:
        while self.rest(0.3):
            with self.dice.choice(self.stations).start(*command) as process:
                try:
                    said = process.communicate(timeout=self.dice.uniform(0, self.pace))[0]
                    if process.returncode not in (0, 3):
                        self.ledger.add_problem(f"{command} gave {process.returncode}: {said}")
                except subprocess.TimeoutExpired:
                    process.kill()
                    self.ledger.events["kills of a sync"] += 1

    def begin(self, timers: bool) -> None:
        """Starts the outages. With no @timers, the stations have to sync by themselves."""
        self.threads = [threading.Thread(target=work) for work in (self.upset_mes, self.upset_hub)]
        if timers:
            self.threads += [threading.Thread(target=self.sync_like_a_timer, args=(command,))
                             for command in (["sync"], ["plant", "sync"])]
        for thread in self.threads:
            thread.start()

    def end_outages(self) -> None:
        self.calm.set()
        for thread in self.threads:
            thread.join()

    def drain(self, station: Station, *command: str) -> None:
        """A sync that was killed may hold its claim for a while yet."""
        for _ in range(SYNC_ATTEMPTS):
            if not (failure := station.attempt(*command)):
                return
            time.sleep(3)
        self.ledger.add_problem(failure)

    def finish(self) -> Stores:
        """Delivers what waits, verifies each station with the hub, and reads all the stores."""
        self.end_outages()
        for station in self.stations:
            self.drain(station, "sync")
            self.drain(station, "plant", "sync")
        rows = self.hub.rows("SELECT id, serial, verdict FROM oledqc.units")
        stores = Stores([], set(), self.mes.records, self.mes.cleared,
                        [Record(**row) for row in rows])
        for station in self.stations:
            if failure := station.attempt("verify"):
                self.ledger.add_problem(failure)
            records, offline = read_station(self.folder / f"{station.name}.db")
            stores.stations += records
            stores.offline |= offline
        return stores

    def close(self) -> None:
        self.end_outages()
        self.server.remove()
        self.mes.shutdown()
        self.mes.server_close()


def common_options(description: str | None, units: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--units", type=int, default=units)
    parser.add_argument("--minutes", type=float, default=math.inf,
                        help="begin no unit after that long")
    parser.add_argument("--pictures", type=float, default=0.03,
                        help="the share of a camera's units that get the whole default sequence")
    parser.add_argument("--pace", type=float, default=15, help="seconds between outages of the MES")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--folder", type=Path, help="a new folder, to keep the databases in")
    return parser


def run_soak(soak: Callable[[Plant, argparse.Namespace], Stores],
             options: argparse.Namespace) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory() as scratch:
        if options.folder:
            options.folder.mkdir(parents=True)
        with closing(Plant(options, options.folder or Path(scratch))) as plant:
            status = report(plant.ledger, soak(plant, options))
    spent = os.times()
    print(f"{sum(spent[:4]) / 60:.1f} CPU-minutes, {sum(spent[:2]) / 60:.1f} of them the driver's")
    return status
