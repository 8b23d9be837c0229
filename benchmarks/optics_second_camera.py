#!/usr/bin/python3
"""Runs `oledqc inspect` on seeded units as the second camera sees them, over the whole envelope.

Each unit that is not judged exactly is described, and then the counts are printed.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from second_camera import Camera, Plane, Rig
from second_flaws import FLAWS, Workshop

ROOT = Path(__file__).resolve().parent.parent
MODULES = sorted(path.stem for path in (ROOT / "data/modules").glob("*.ini"))
OUTCOMES = ["exact", "misnamed", "refused", "escaped", "rejected"]


def random_camera(shape: tuple[int, int], random: np.random.Generator) -> Camera:
    def up_to(most: float) -> float:
        return most if random.random() < 0.25 else random.uniform(0, most)

    def either_way(most: float) -> float:
        return up_to(most) * int(random.choice([-1, 1]))

    pitch = 15 / 3 ** up_to(1)
    spare = random.integers(0, 60, 2)
    white, blue = (0.9, 1.0, 0.95), (0.08, 0.45, 1.0)
    return Camera(
        size=(int(pitch * (1.05 * shape[1] + 0.1 * shape[0] + 4) + 2 * spare[0]),
              int(pitch * (1.05 * shape[0] + 0.1 * shape[1] + 4) + 2 * spare[1])),
        pitch=pitch, degrees=either_way(5), off_centre=(either_way(spare[0]), either_way(spare[1])),
        keystone=(either_way(0.02), either_way(0.02)), barrel=up_to(0.015), vignette=up_to(0.08),
        blur=up_to(0.25), fill=random.uniform(0.8, 0.92), halo=up_to(0.1), glare=up_to(0.25),
        bands=up_to(0.03), exposure=random.uniform(0.3, 0.68),
        colour=[None, white, blue][random.integers(3)], bayer=random.random() < 0.5,
        electrons=random.uniform(2000, 10000), hot_pixels=int(up_to(100)),
        seed=int(random.integers(2 ** 32)))


def oledqc_json(oledqc: Path, *arguments: str | Path) -> Any:
    return json.loads(subprocess.run([oledqc, *arguments, "--json"], capture_output=True).stdout)


def draw_patterns(oledqc: Path, module: str, folder: Path) -> dict[str, Plane]:
    listing = oledqc_json(oledqc, "patterns", "--module", module, "--out", folder)["patterns"]
    return {each["name"]: np.asarray(Image.open(each["file"]), "f4") / 255 for each in listing}


def try_unit(oledqc: Path, seed: int, faulty: bool, folder: Path,
             modules: list[str] = MODULES) -> tuple[str, str, str]:
    """Returns the flaw's name, the outcome and a description."""
    random = np.random.default_rng(seed)
    module = modules[random.integers(len(modules))]
    patterns = draw_patterns(oledqc, module, folder / "patterns")
    height, width = patterns["all_on"].shape
    make = FLAWS[seed % len(FLAWS)] if faulty else Workshop.good
    flaw = make(Workshop((height, width), random))
    rig = Rig((height, width), random_camera((height, width), random))
    glass = random.normal(1, 0.02, (height, width)) * (
        1 + np.linspace(-0.025, 0.025, width) * random.choice([-1, 1]))
    ending, quality = random.choice(["png", "jpg"]), int(random.choice([85, 95]))
    for name, lit in patterns.items():
        light = flaw.emit(lit)
        picture = rig.photograph(light * glass * (1 - 0.06 * light.mean(1, keepdims=True)))
        picture.save(folder / f"{name}.{ending}", quality=quality, compress_level=0)
    result = oledqc_json(oledqc, "inspect", "--module", module, folder)
    defects = result.get("defects", [])
    if "error" in result:
        outcome = "refused"
    elif not faulty:
        outcome = "rejected" if defects else "exact"
    elif not defects:
        outcome = "escaped"
    else:
        outcome = "exact" if len(defects) == 1 and flaw.is_reported_as(defects[0]) else "misnamed"
    return make.__name__, outcome, (
        f"seed {seed}, {make.__name__} ({flaw.x}, {flaw.y}) on {module}, {ending} {quality}: "
        f"{outcome}\n  {rig.camera}\n  {result.get('error') or defects[:3]}")


def run_unit(args: argparse.Namespace, seed: int) -> tuple[str, str, str]:
    with tempfile.TemporaryDirectory() as folder:
        return try_unit(args.oledqc, seed, seed - args.seed < args.faulty, Path(folder))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oledqc", type=Path, default=ROOT / "build/oledqc")
    parser.add_argument("--faulty", type=int, default=1000)
    parser.add_argument("--good", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0, help="of the first unit")
    args = parser.parse_args()
    table: dict[str, Counter[str]] = {}
    with ProcessPoolExecutor() as pool:
        seeds = range(args.seed, args.seed + args.faulty + args.good)
        for name, outcome, description in pool.map(partial(run_unit, args), seeds):
            table.setdefault(name, Counter())[outcome] += 1
            if outcome != "exact":
                print(description, flush=True)
    print(f"{'truth':16}", *(f"{outcome:>9}" for outcome in OUTCOMES))
    for name, counts in table.items():
        print(f"{name:16}", *(f"{counts[outcome]:9}" for outcome in OUTCOMES))
    good = table.get("good", Counter())
    escaped = any(counts["escaped"] for counts in table.values())
    return int(escaped or 1000 * (good.total() - good["exact"]) > good.total())


if __name__ == "__main__":
    sys.exit(main())
