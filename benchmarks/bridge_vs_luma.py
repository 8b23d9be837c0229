#!/usr/bin/python3
"""USB traffic and bench time of our drivers beside luma.oled's, on the same virtual FT232H.

Both reset and set up an SSD1306, clear it, switch it on and send the camera patterns, at the same
bus clock. Time is the bench's model, so neither side is charged for its CPU. Opening the bridge is
left out. Usage: benchmarks/bridge_vs_luma.py [BUILD_FOLDER]
"""
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
FRAME_BYTES = 1024
ROUND_TRIP_MS = 0.25
# Clock, and clocks for each byte.
BUSES = {"spi4": (10_000_000, 8), "i2c": (400_000, 9)}

Run = dict[str, Any]


def run_ours(build: Path, bus: str) -> Run:
    run: Run = json.loads(subprocess.check_output([build / "benchmarks/bench_bridge", bus]))
    return run


def run_luma(build: Path, bus: str, frames: list[list[str]]) -> Run:
    job = {"controller": "ssd1306", "bus": bus, "hertz": BUSES[bus][0], "frames": frames}
    run: Run = json.loads(subprocess.check_output(
        [sys.executable, ROOT / "tests/usb_shim/luma_peer.py",
         build / "tests/usb_shim/libusb_shim.so"],
        input=json.dumps(job).encode(),
        env={**os.environ, "OLEDQC_SHIM_BRIDGES": f"starter bus={bus}",
             "OLEDQC_SHIM_CLOCK": "virtual"}))
    return run


def pictures(run: Run) -> list[list[str]]:
    return [frame["picture"] for frame in run["frames"]]


def figures(run: Run) -> dict[str, float]:
    def since(stage: str, key: str) -> float:
        return float(run["frames"][-1][key] - run[stage][key])

    stages = [run["powered"], *run["frames"]]
    return {"round trips": since("opened", "round_trips"),
            "bulk writes": since("opened", "writes"),
            "bench ms in all": since("opened", "time_ns") / 1e6,
            "bench ms a frame": since("powered", "time_ns") / 1e6 / len(run["frames"]),
            "engine ms a frame": since("powered", "wire_ns") / 1e6 / len(run["frames"]),
            "bench complaints": len({line for stage in stages for line in stage["complaints"]})}


def compare(build: Path, bus: str) -> None:
    ours = run_ours(build, bus)
    luma = run_luma(build, bus, pictures(ours))
    if pictures(luma) != pictures(ours):
        sys.exit(f"{bus}: the two drivers left different pictures on the glass")
    mine, theirs = figures(ours), figures(luma)
    if bus == "spi4":
        # The read that marks the end of each frame is this benchmark's, not luma.oled's.
        theirs["round trips"] -= len(luma["frames"])
        theirs["bulk writes"] -= len(luma["frames"])
    print(f"{bus:20}{'oledqc':>10}{'luma.oled':>12}{'ratio':>9}")
    for name, value in mine.items():
        ratio = f"{value / theirs[name]:.4f}" if theirs[name] else "-"
        print(f"  {name:18}{value:10.5g}{theirs[name]:12.5g}{ratio:>9}")
    hertz, clocks = BUSES[bus]
    bits_ms = FRAME_BYTES * clocks / hertz * 1e3
    print(f"  A frame's bits take {bits_ms:.3f} ms. Less one round trip, ours takes "
          f"{(mine['bench ms a frame'] - ROUND_TRIP_MS) / bits_ms:.3f} times that.\n")


def main() -> None:
    build = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "build"
    for bus in BUSES:
        compare(build, bus)


if __name__ == "__main__":
    main()
