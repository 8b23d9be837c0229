"""How long does migrating take beside the backup that it begins with?

    migration.py OLEDQC OLD.db

OLD.db is a database of an older version, and is not changed. Copies are made beside it. The aim
is a ratio of at most 2.
"""
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 3


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(*command: str) -> tuple[float, float]:
    """Seconds of wall and of CPU time."""
    start, cpu = time.monotonic(), children_cpu_s()
    subprocess.run(command, check=True, capture_output=True)
    return time.monotonic() - start, children_cpu_s() - cpu


def main(program: str, old: str) -> None:
    backups, migrations = [], []
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory(dir=Path(old).parent) as folder:
            copy = f"{folder}/copy.db"
            backups.append(timed(program, "backup", copy, "--db", old))
            migrations.append(timed(program, "user", "list", "--db", copy))
    for index, clock in enumerate(["wall", "CPU"]):
        backup = statistics.median(each[index] for each in backups)
        migration = statistics.median(each[index] for each in migrations)
        print(f"{clock}: backup {backup:.1f} s, migration with its backup {migration:.1f} s, "
              f"ratio {migration / backup:.2f}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
