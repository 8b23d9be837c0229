#!/usr/bin/python3
"""Times the analysis against the OpenCV peer on the same pictures, and measures peak memory.

    benchmarks/optics_speed.py [BUILD_FOLDER]

Times are medians of processor time on one thread, warm, with decoding left out on both sides.
"""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cv2

from optics_peer import PATTERNS, Inspector

CASES = [(1280, 720, 1, "good"), (1280, 720, 3, "good"), (1280, 720, 3, "faulty"),
         (2592, 1944, 1, "good"), (2592, 1944, 3, "good")]
RUNS = 101


def time_peer(folder: Path) -> tuple[float, int]:
    pictures, bitmaps = (
        {name: cv2.imread(str(folder / f"{prefix}{name}.png"), cv2.IMREAD_UNCHANGED)
         for name in PATTERNS} for prefix in ("", "shown_"))
    inspector = Inspector(bitmaps)
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        defects = inspector.inspect(pictures)
        times.append(1000 * (time.process_time() - start))
    return statistics.median(times), len(defects)


def peak_megabytes(build: Path, folder: Path) -> float:
    """Of the whole `oledqc inspect` process, decoded pictures included."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", build / "oledqc", "inspect", "--module",
                           "UT-0206-P05", folder], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return int(done.stderr.split()[-1]) * 1024 / 1e6


def main() -> None:
    build = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent.parent / "build")
    cv2.setNumThreads(1)
    print("pictures                  oledqc ms  OpenCV ms  ratio  defects  peak MB")
    for width, height, channels, unit in CASES:
        with tempfile.TemporaryDirectory() as name:
            ours, found = subprocess.run(
                [build / "benchmarks/bench_optics_speed", name, str(width), str(height), str(channels),
                 unit, str(RUNS)], check=True, capture_output=True, text=True).stdout.split()
            peer, peer_found = time_peer(Path(name))
            label = f"{width}x{height} {'grey' if channels == 1 else 'colour'} {unit}"
            print(f"{label:25} {float(ours):9.2f} {peer:10.2f} {peer / float(ours):6.1f} "
                  f"{found:>4} / {peer_found} {peak_megabytes(build, Path(name)):8.0f}", flush=True)


if __name__ == "__main__":
    main()
