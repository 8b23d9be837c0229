#!/usr/bin/python3
"""Times the data exports against the sqlite3 shell, and drains a backlog into nginx.

    benchmarks/mes.py [--build FOLDER] [--units 5400] [--scale 10]

The lot is made of copies, with scatter, of one test on the virtual bench. Times are CPU seconds,
the least of several runs, start-up included. The floor is the shell printing the lot's rows of
`results`, `measurements`, `steps` and `defects` to a file.
"""
import argparse
import json
import os
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

FORMATS = ["csv", "xlsx", "json", "b2mml", "b2mml-lot", "cfx"]
MODULE = "UT-0206-P05"
OF_THE_LOT = "WHERE entry IN (SELECT entry FROM results WHERE lot_id NOT NULL)"
DUMP = "".join(f"SELECT * FROM {table} {OF_THE_LOT};"
               for table in ("results", "measurements", "steps", "defects"))
Command = list[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float


def measure(command: Command, folder: Path, runs: int) -> Cost:
    """GNU time reads the peak memory, since a child of Python would inherit Python's."""
    costs = []
    for _ in range(runs):
        with (folder / "stdout").open("w") as output:
            timed: Command = ["/usr/bin/time", "-f", "%M", "-o", folder / "peak", *command]
            child = subprocess.Popen(timed, stdout=output)
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            raise SystemExit(f"failed: {command}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime,
                          int((folder / "peak").read_text()) / 1024))
    return min(costs, key=lambda cost: cost.seconds)


def make_lot(build: Path, db: Path, units: int) -> None:
    def run(*command: str | Path) -> bytes:
        return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout

    model = json.loads(run(build / "oledqc", "test", "--module", MODULE, "--serial", "model",
                           "--seed", "1", "--db", db, "--json"))
    run(build / "oledqc", "lot", "open", "L", "--module", MODULE, "--size", str(units), "--mode",
        "production", "--db", db)
    run(build / "tests/mes/fill_lot", db, "-", "L", "SN", "@" + model["id"], str(units))


def time_exports(build: Path, db: Path, runs: int) -> None:
    floor = measure(["sqlite3", db, DUMP], db.parent, runs)
    print(f"{'format':10} {'CPU s':>7} {'x floor':>8} {'peak MB':>8} {'file MB':>8}")

    def show(name: str, cost: Cost, file: Path) -> None:
        print(f"{name:10} {cost.seconds:7.3f} {cost.seconds / floor.seconds:8.2f} "
              f"{cost.megabytes:8.1f} {file.stat().st_size / 2**20:8.1f}", flush=True)

    show("sqlite3", floor, db.parent / "stdout")
    out = db.parent / "report"
    for name in FORMATS:
        command: Command = [build / "oledqc", "report", "L", "--format", name, "--out", out]
        show(name, measure([*command, "--db", db], db.parent, runs), out)


def drain(build: Path, db: Path) -> None:
    folder = db.parent
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {temporary}"
        f"log_format brief $connection; access_log {folder}/log brief; keepalive_requests 1000000;"
        f"server {{ listen 127.0.0.1:{port}; return 201; }} }}")
    command: Command = ["/usr/sbin/nginx", "-e", "stderr", "-p", folder, "-c", "nginx.conf"]
    with subprocess.Popen(command) as nginx:
        try:
            queueing = measure([build / "oledqc", "outbox", "backfill", "--db", db], folder, 1)
            start = time.monotonic()
            sending = measure([build / "oledqc", "sync", "--url", f"http://127.0.0.1:{port}/",
                               "--allow-simulated", "--db", db], folder, 1)
            elapsed = time.monotonic() - start
        finally:
            nginx.terminate()
    requests = (folder / "log").read_text().split()
    print(f"backlog: {len(requests)} messages over {len(set(requests))} connection(s) in "
          f"{elapsed:.2f} s; CPU {queueing.seconds:.2f} s to queue and {sending.seconds:.2f} s to "
          f"send; peak {sending.megabytes:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", type=Path, default=Path(__file__).parent.parent / "build")
    parser.add_argument("--units", type=int, default=5400)
    parser.add_argument("--scale", type=int, default=10, help="of the second lot; 0 for none")
    options = parser.parse_args()
    for units, runs in ((options.units, 5), (options.units * options.scale, 1)):
        if units == 0:
            continue
        with tempfile.TemporaryDirectory() as folder:
            os.environ.pop("OLEDQC_STATION", None)
            os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
            db = Path(folder) / "bench.db"
            print(f"\n{units} units", flush=True)
            make_lot(options.build, db, units)
            time_exports(options.build, db, runs)
            if units == options.units:
                drain(options.build, db)


if __name__ == "__main__":
    main()
