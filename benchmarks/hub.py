#!/usr/bin/python3
"""Times `oledqc plant sync` against a PostgreSQL on loopback, with its syncs to disk on.

    benchmarks/hub.py [--build FOLDER] [backlog] [line] [size]

backlog  One station, and then 16 at once, push a backlog. The floor is psql's binary COPY of the
         same records' bytes into a table with a key. A new computer then pulls them all.
line     16 stations store units at ten times a line's pace, and each syncs every 5 s.
size     Syncs with nothing new and with one unit, in hubs of 10,000 and 1,000,000 units.

Units are copies, with scatter, of one test on the virtual bench. CPU time is that of the programs
and the server's sessions together, start-up included.
"""
import argparse
import json
import resource
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from plant.hub_server import Hub, Server  # noqa: E402

MODULE = "UT-0206-P05"
STATIONS = 16
LOT_SIZE = 1000
LINE_UNITS_PER_S = 3030 / 3600  # one socket, with no handling
Command = list[str | Path]

# Rows of the right shape and with all their index entries, but with no record in their bytes.
FILLER = """
INSERT INTO oledqc.records (origin, position, previous, hash, simulated, record, id, subject,
    order_us, summary_size, kind, station, time_us, lot_id, late, serial, verdict, bytes)
SELECT 'filler-' || n % 16, n / 16 + 1, '', sha256(''), false, 'results', n, n, n, 0, 'test',
    'filler', now() - n * interval '1 s', n / 1000, false, 'F' || n, 'pass', ''
FROM generate_series(0, {units} - 1) n;
ANALYZE oledqc.records;
"""


@dataclass
class Cost:
    wall_s: float
    cpu_s: float

    def over(self, floor: "Cost") -> str:
        return f"{self.wall_s / floor.wall_s:.2f} by the clock, {self.cpu_s / floor.cpu_s:.2f} CPU"

    def __str__(self) -> str:
        return f"{self.wall_s * 1000:.0f} ms, {self.cpu_s * 1000:.0f} ms of CPU"


def middle(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(cost.wall_s for cost in costs),
                statistics.median(cost.cpu_s for cost in costs))


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def cpu_s(server: Server) -> float:
    """Sessions count once the server has reaped them."""
    while any(b"admin" in title(pid) or not title(pid) for pid in server.children()):
        time.sleep(0.005)
    ticks = Path(f"/proc/{server.process.pid}/stat").read_text().rpartition(")")[2].split()[13:15]
    programs = resource.getrusage(resource.RUSAGE_CHILDREN)
    return programs.ru_utime + programs.ru_stime + sum(map(int, ticks)) / 100


def title(pid: int) -> bytes:
    try:
        return Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return b""


def measure(server: Server, commands: Iterable[Command]) -> Cost:
    """Runs them all at once."""
    before_s, start_s = cpu_s(server), time.monotonic()
    for child in [subprocess.Popen(each, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
                  for each in commands]:
        _, said = child.communicate()
        if child.returncode != 0:
            raise SystemExit(f"{child.args!r} failed: {said.decode()}")
    return Cost(time.monotonic() - start_s, cpu_s(server) - before_s)


class Station:
    def __init__(self, build: Path, folder: Path, name: str) -> None:
        self.build, self.name = build, name
        self.file, self.db = folder / f"{name}.ini", folder / f"{name}.db"
        self.model, self.lot, self.fills = "", "", 0

    def join(self, hub: Hub, pull: str = "everything") -> Command:
        """Returns the command that syncs it."""
        self.file.write_text(f"[station]\nname = {self.name}\nbench = real\n"
                             f"[plant]\nurl = {hub.url}\npull = {pull}\ntimeout = 5 min\n")
        return self.command("plant", "sync")

    def command(self, *words: str) -> Command:
        return [self.build / "oledqc", *words, "--station", self.file, "--db", self.db]

    def open_lot(self) -> None:
        self.model = self.model or json.loads(run(
            self.build / "oledqc", "test", "--module", MODULE, "--serial", "model", "--seed", "1",
            "--db", self.db, "--json"))["id"]
        self.lot = f"{self.name}-{self.fills}"
        run(*self.command("lot", "open", self.lot, "--module", MODULE, "--size", str(LOT_SIZE),
                          "--mode", "production"))

    def store(self, units: int) -> None:
        self.fills += 1
        run(self.build / "tests/mes/fill_lot", self.db, self.file, self.lot,
            f"{self.name}-{self.fills}-", "@" + self.model, str(units))


class Benchmark:
    def __init__(self, build: Path, folder: Path, server: Server) -> None:
        self.build, self.folder, self.server = build, folder, server

    def stations(self, prefix: str, count: int) -> list[Station]:
        return [Station(self.build, self.folder, f"{prefix}{number}") for number in range(count)]

    def empty_hub(self) -> Hub:
        hub = self.server.new_hub()
        run(*Station(self.build, self.folder, "owner").join(hub, "nothing"))
        return hub

    def psql(self, hub: Hub, sql: str) -> Command:
        return [self.server.programs / "psql", "-Xq", hub.url, "-c", sql]

    def copy_floor(self, hub: Hub, compression: str) -> Cost:
        files = [self.folder / origin
                 for origin in hub.run("SELECT DISTINCT origin FROM oledqc.records").split()]
        for file in files:
            if not file.exists():
                run(*self.psql(hub, "\\copy (SELECT origin, position, bytes FROM oledqc.records "
                               f"WHERE origin = '{file.name}' ORDER BY 2) TO '{file}' BINARY"))
        hub.run("DROP TABLE IF EXISTS floor; CREATE TABLE floor (origin text, position bigint, "
                f"bytes bytea COMPRESSION {compression}, PRIMARY KEY (origin, position))")
        return measure(self.server,
                       [self.psql(hub, f"\\copy floor FROM '{file}' BINARY") for file in files])

    def push(self, count: int, lots_each: int) -> Hub:
        hub, stations = self.empty_hub(), self.stations(f"push{count}x{lots_each}-", count)
        syncs = [each.join(hub, "nothing") for each in stations]
        for each in stations * lots_each:
            each.open_lot()
            each.store(LOT_SIZE)
        ours, floors = [], {name: list[Cost]() for name in ("pglz", "lz4")}
        for _ in range(3):
            hub.run("TRUNCATE oledqc.records")
            ours.append(measure(self.server, syncs))
            for name, costs in floors.items():
                costs.append(self.copy_floor(hub, name))
        print(f"{count} station(s) push {hub.count('units')} units: {middle(ours)}")
        for name, costs in floors.items():
            print(f"  COPY with {name}: {middle(costs)}; ratio {middle(ours).over(middle(costs))}")
        print("  bytes a unit: whole, shortened, on the hub's disk:", hub.run(
            "SELECT avg(length(bytes))::int, avg(summary_size)::int, pg_total_relation_size("
            "'oledqc.records') / count(*) FROM oledqc.records WHERE record = 'results'"))
        return hub

    def pull(self, hub: Hub, scope: str) -> None:
        office = Station(self.build, self.folder, f"{hub.name}-{scope}")
        peak = self.folder / "peak"
        cost = measure(self.server,
                       [["/usr/bin/time", "-f", "%M", "-o", peak, *office.join(hub, scope)]])
        units = hub.count("units")
        print(f"pull = {scope}, {units} units: {cost}, {int(peak.read_text()) / 1024:.0f} MB; "
              f"{office.db.stat().st_size / units:.0f} bytes a unit on its disk")

    def backlog(self) -> None:
        hub = self.push(1, 10)
        self.pull(hub, "everything")
        self.pull(hub, "decisions")
        self.pull(self.push(1, 2), "everything")
        self.push(STATIONS, 1)

    def line(self, seconds: int = 15, interval_s: int = 5) -> None:
        hub, stations = self.empty_hub(), self.stations("line", STATIONS)
        for each in stations:
            each.join(hub)
            each.open_lot()
        each_second = round(10 * LINE_UNITS_PER_S + 0.5)

        def work(station: Station) -> list[float]:
            took = []
            for second in range(0, seconds, interval_s):
                time.sleep(max(0.0, start_s + second - time.monotonic()))
                station.store(each_second * interval_s)
                began_s = time.monotonic()
                subprocess.run(station.command("plant", "sync"), check=True, capture_output=True)
                took.append(time.monotonic() - began_s)
            return took

        before_s, start_s = cpu_s(self.server), time.monotonic()
        with ThreadPoolExecutor(STATIONS) as pool:
            syncs_s = [each for took in pool.map(work, stations) for each in took]
        wall_s = time.monotonic() - start_s
        measure(self.server, [each.command("plant", "sync") for each in stations])
        units = STATIONS * each_second * seconds
        for each in stations:
            with closing(sqlite3.connect(each.db)) as db:
                assert db.execute("SELECT count(*) FROM results WHERE NOT simulated"
                                  ).fetchone()[0] == units == hub.count("units")
        print(f"{STATIONS} stations, {each_second} units a second each for {seconds} s: took "
              f"{wall_s:.1f} s and {cpu_s(self.server) - before_s:.1f} s of CPU; the median sync "
              f"{statistics.median(syncs_s):.2f} s; all {units} units are at every station")

    def filled_hub(self, units: int) -> list[Station]:
        """Two stations that take themselves for level with it: they have each chain's last link."""
        hub, pair = self.empty_hub(), self.stations(f"size{units}-", 2)
        hub.run(FILLER.format(units=units))
        ends = hub.rows("SELECT origin, max(position) AS length, encode(sha256(''), 'hex') AS head "
                        "FROM oledqc.records GROUP BY 1")
        for each in pair:
            each.join(hub)
            each.open_lot()
            with closing(sqlite3.connect(each.db)) as db, db:
                for end in ends:
                    head = bytes.fromhex(end["head"])
                    chain = db.execute("INSERT INTO chains VALUES (NULL, ?, 0, NULL, ?, ?)",
                                       (end["origin"], end["length"], head)).lastrowid
                    db.execute("INSERT INTO links (chain, position, kind, id, subject, hash) VALUES"
                               " (?, ?, 'withheld', '', '', ?)", (chain, end["length"], head))
        for each in pair * 2:
            each.store(1)
            run(*each.command("plant", "sync"))
        return pair

    def size(self) -> None:
        pairs = [self.filled_hub(units) for units in (10_000, 1_000_000)]
        costs: dict[str, tuple[list[Cost], ...]] = {
            case: ([], []) for case in ("one unit up", "one unit down", "nothing new")}
        for _ in range(15):
            for index, (sender, receiver) in enumerate(pairs):
                sender.store(1)
                for case, station in zip(costs, (sender, receiver, receiver)):
                    costs[case][index].append(
                        measure(self.server, [station.command("plant", "sync")]))
        for case, (small, large) in costs.items():
            print(f"{case}: {middle(small)} at 10,000; {middle(large)} at 1,000,000; "
                  f"ratio {middle(large).over(middle(small))}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("parts", nargs="*", default=["backlog", "line", "size"])
    arguments = parser.parse_args()
    server = Server("autovacuum=off")
    try:
        with tempfile.TemporaryDirectory() as folder:
            benchmark = Benchmark(arguments.build, Path(folder), server)
            parts: dict[str, Callable[[], None]] = {
                "backlog": benchmark.backlog, "line": benchmark.line, "size": benchmark.size}
            for part in arguments.parts:
                parts[part]()
    finally:
        server.remove()


if __name__ == "__main__":
    main()
