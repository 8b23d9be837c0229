#!/usr/bin/python3
"""Units per hour with one socket and with four, on the virtual bench in real time.

    benchmarks/sockets.py [--build FOLDER] [--units 12]

Each socket tests --units good modules back to back into one lot, with no time for handling.
"""
import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path


def units_per_hour(program: Path, sockets: int, each: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        station = Path(folder) / "station.ini"
        station.write_text(f"[station]\nbench = virtual\nsockets = {sockets}\ndatabase = lot.db\n")
        common = ["--station", str(station), "--json"]
        subprocess.run([str(program), "lot", "open", "L", "--module", "UT-0206-P05", "--size",
                        "5400", *common], check=True, capture_output=True)
        lines = "".join(f"{unit % sockets + 1} S{unit}\n" for unit in range(sockets * each))
        started = time.monotonic()
        done = subprocess.run([str(program), "run", "--lot", "L", "--real-time", *common],
                              input=lines, text=True, check=True, capture_output=True)
        return len(json.loads(done.stdout)) * 3600 / (time.monotonic() - started)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path(__file__).parent.parent / "build")
    parser.add_argument("--units", type=int, default=12)
    options = parser.parse_args()
    one, four = (units_per_hour(options.build / "oledqc", sockets, options.units)
                 for sockets in (1, 4))
    print(f"one socket {one:.0f} units/h, four sockets {four:.0f} units/h, ratio {four / one:.2f}")


if __name__ == "__main__":
    main()
