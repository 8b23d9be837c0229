#!/usr/bin/python3
"""How the process view's cost grows with the database, and what a large lot's PDF costs.

Usage: bench_stats.py OLEDQC [UNITS]. Prints CPU seconds and peak memory; the floor is the sqlite3
shell reading the readings of the same units.
"""
import os
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

WINDOW = 20000
LOT_SIZE = 5400
COPY = """
WITH RECURSIVE n(i) AS (SELECT ? UNION ALL SELECT i + 1 FROM n WHERE i < ?)
INSERT INTO {table} SELECT {columns} FROM n, first_{table}"""


def cost(*command: str) -> str:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[1]} failed")
    return f"{usage.ru_utime + usage.ru_stime:6.2f} s {usage.ru_maxrss / 1024:5.0f} MB"


def copy_unit(path: Path, first: int, last: int) -> None:
    """Repeats the one tested unit with new serials and readings; the hash chain is not kept."""
    changed = {"entry": "1000 + i", "id": "'copy-' || i", "serial": "'S' || i",
               "time_us": "time_us + i * 1000000", "lot_id": f"iif(i < {LOT_SIZE}, lot_id, NULL)",
               "value": "value * (1 + (random() % 1000) / 1e5)"}
    db = sqlite3.connect(path)
    with db:
        for table in ("results", "measurements"):
            db.execute(f"CREATE TEMP TABLE first_{table} AS SELECT * FROM {table} "
                       "WHERE entry < 1000")
            names = [column[1] for column in db.execute(f"PRAGMA table_info({table})")]
            columns = ", ".join(changed.get(name, name) for name in names)
            db.execute(COPY.format(table=table, columns=columns), (first, last))
    db.close()


def main(program: str, units: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "bench.db"
        db = ("--db", str(path))
        cost(program, "lot", "open", "L", "--module", "UT-0206-P05", "--size", str(LOT_SIZE), *db)
        cost(program, "test", "--lot", "L", "--serial", "S0", *db)
        copy_unit(path, 1, WINDOW)
        print(f"floor, {WINDOW} units    ",
              cost("sqlite3", str(path), "SELECT * FROM measurements"))
        print(f"stats, {WINDOW} stored   ", cost(program, "stats", "--simulated", *db))
        copy_unit(path, WINDOW + 1, units)
        print(f"stats, {units} stored  ", cost(program, "stats", "--simulated", *db))
        print("stats, no match       ", cost(program, "stats", "--real", *db))
        print("stats --all           ", cost(program, "stats", "--simulated", "--all", *db))
        print(f"PDF of {LOT_SIZE} units     ",
              cost(program, "report", "L", "--format", "pdf", "--out", f"{folder}/L.pdf", *db))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 200000)
