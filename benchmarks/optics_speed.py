#!/usr/bin/python3
"""Times the analysis against the OpenCV peer on the same pictures, and measures peak memory.

    benchmarks/optics_speed.py [BUILD_FOLDER]

Times are medians of processor time on one thread, warm, with decoding left out on both sides.
A shared machine changes its speed from one second to the next, so the two take turns of a few runs
each. A round's ratio is the median over its turns, and the range is that over the rounds.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cv2

from optics_peer import PATTERNS, Inspector

CASES = [(1280, 720, 1, "good"), (1280, 720, 3, "good"), (1280, 720, 3, "faulty"),
         (1280, 720, 1, "clean"), (1280, 720, 3, "dusty"), (2592, 1944, 1, "good"),
         (2592, 1944, 3, "dusty")]
RUNS, TURNS, ROUNDS = 5, 21, 5


def prepare_peer(folder: Path) -> Callable[[], tuple[float, int]]:
    """Returns what times one turn."""
    pictures = {path.stem: cv2.imread(str(path), cv2.IMREAD_UNCHANGED)
                for path in folder.glob("*.png")}
    inspector = Inspector({name: pictures[f"shown_{name}"] for name in PATTERNS})

    def time_turn() -> tuple[float, int]:
        times = []
        for _ in range(RUNS):
            start = time.process_time()
            defects = inspector.inspect(pictures)
            times.append(1000 * (time.process_time() - start))
        return statistics.median(times), len(defects)

    return time_turn


def peak_megabytes(build: Path, folder: Path) -> float:
    """Of the whole `oledqc inspect` process, decoded pictures included."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", build / "oledqc", "inspect", "--module",
                           "UT-0206-P05", folder], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return int(done.stderr.split()[-1]) * 1024 / 1e6


def time_case(build: Path, folder: Path, case: tuple[int, int, int, str]) -> str:
    ours, peers = [], []
    command = [str(each) for each in (build / "benchmarks/bench_optics_speed", folder, *case, RUNS)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          bufsize=1) as program:
        assert program.stdin and program.stdout
        time_peer = None
        for _ in range(ROUNDS * TURNS):
            print(file=program.stdin)
            milliseconds, found = program.stdout.readline().split()
            time_peer = time_peer or prepare_peer(folder)
            peer, peer_found = time_peer()
            ours.append(float(milliseconds))
            peers.append(peer)
    turns = [peer / own for peer, own in zip(peers, ours)]
    ratios = [statistics.median(turns[first:first + TURNS])
              for first in range(0, len(turns), TURNS)]
    return (f"{statistics.median(ours):9.2f} {statistics.median(peers):10.2f} "
            f"{min(ratios):5.1f} to {max(ratios):4.1f} {found:>4} / {peer_found} "
            f"{peak_megabytes(build, folder):8.0f}")


def main() -> None:
    build = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent.parent / "build")
    cv2.setNumThreads(1)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # one core for both
    print("pictures                  oledqc ms  OpenCV ms         ratio  defects  peak MB")
    for case in CASES:
        label = f"{case[0]}x{case[1]} {'grey' if case[2] == 1 else 'colour'} {case[3]}"
        with tempfile.TemporaryDirectory() as name:
            print(f"{label:25}", time_case(build, Path(name), case), flush=True)


if __name__ == "__main__":
    main()
