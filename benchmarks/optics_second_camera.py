#!/usr/bin/python3
"""Runs `oledqc inspect` on seeded units as the second camera sees them, over the whole envelope
and a mix of the factory floor's conditions.

Each unit that is not judged exactly is described, and then the counts are printed.
"""
import argparse
import json
import re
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

from second_camera import Camera, Dirt, Plane, Rig
from second_flaws import FLAWS, Workshop

ROOT = Path(__file__).resolve().parent.parent
MODULES = sorted(path.stem for path in (ROOT / "data/modules").glob("*.ini"))
SPLIT_ROW, YELLOW, BLUE = 16, (1.0, 0.8, 0.03), (0.08, 0.45, 1.0)
OUTCOMES = ["exact", "misnamed", "dirt", "refused", "escaped", "rejected"]


def random_camera(shape: tuple[int, int], random: np.random.Generator) -> Camera:
    def up_to(most: float) -> float:
        return most if random.random() < 0.25 else random.uniform(0, most)

    def either_way(most: float) -> float:
        return up_to(most) * int(random.choice([-1, 1]))

    pitch = 15 / 3 ** up_to(1)
    spare = random.integers(0, 60, 2)
    return Camera(
        size=(int(pitch * (1.05 * shape[1] + 0.1 * shape[0] + 4) + 2 * spare[0]),
              int(pitch * (1.05 * shape[0] + 0.1 * shape[1] + 4) + 2 * spare[1])),
        pitch=pitch, degrees=either_way(5), off_centre=(either_way(spare[0]), either_way(spare[1])),
        keystone=(either_way(0.02), either_way(0.02)), barrel=up_to(0.015), vignette=up_to(0.08),
        blur=up_to(0.25), fill=random.uniform(0.8, 0.92), halo=up_to(0.1), glare=up_to(0.25),
        bands=up_to(0.03), exposure=random.uniform(0.3, 0.68),
        colour=[None, (0.9, 1.0, 0.95), BLUE][random.integers(3)], bayer=random.random() < 0.5,
        electrons=random.uniform(2000, 10000), hot_pixels=int(up_to(100)),
        seed=int(random.integers(2 ** 32)))


def add_floor_conditions(camera: Camera, random: np.random.Generator) -> None:
    if random.random() < 1 / 3:
        camera.blur = random.uniform(0.1, 0.15)
        rises = [(0.1, 0.0), (-0.1, 0.0), (0.0, 0.1), (0.05, -0.05)]
        camera.blur_rise = rises[random.integers(len(rises))]
    if random.random() < 1 / 3:
        camera.bands, camera.band_duty = 0.087, random.choice([0, 0.2, 0.5, 0.8])
    camera.rolling = random.random() < 0.5
    camera.shake = random.choice([0, 0, 0, 0.5])
    camera.haze = random.choice([0, 0, 0.05])
    camera.lamp, camera.processed = random.random() < 0.25, random.random() < 0.25


def random_dirt(shape: tuple[int, int], random: np.random.Generator) -> Dirt:
    y, x = random.uniform(2, np.array(shape) - 3)
    if random.random() < 0.25:
        return Dirt(x, y, random.uniform(5, 20), random.uniform(0.2, 0.7), random.uniform(0, 180),
                    fibre=True)
    length = random.uniform(0.7, 2)
    return Dirt(x, y, length, length * random.uniform(0.7, 1), random.uniform(0, 180),
                opacity=random.uniform(0.3, 1))


def write_two_colour_profile(module: str, gap: int, folder: Path) -> str:
    text = (ROOT / "data/modules" / f"{module}.ini").read_text()
    split = f"colour = yellow/blue\nsplit_row = {SPLIT_ROW}\nsplit_gap = {gap}"
    (folder / "two-colour.ini").write_text(re.sub(r"(?m)^colour .*", split, text, count=1))
    return str(folder / "two-colour.ini")


def with_gap(plane: Plane, gap: int, filler: float) -> Plane:
    return np.insert(plane, [SPLIT_ROW] * gap, filler, 0) if gap else plane


def oledqc_json(oledqc: Path, *arguments: str | Path) -> Any:
    return json.loads(subprocess.run([oledqc, *arguments, "--json"], capture_output=True).stdout)


def draw_patterns(oledqc: Path, module: str, folder: Path) -> dict[str, Plane]:
    listing = oledqc_json(oledqc, "patterns", "--module", module, "--out", folder)["patterns"]
    return {each["name"]: np.asarray(Image.open(each["file"]), "f4") / 255 for each in listing}


def try_unit(oledqc: Path, seed: int, faulty: bool, folder: Path,
             modules: list[str] = MODULES, floor: bool = True) -> tuple[str, str, str]:
    """Returns the flaw's name, the outcome and a description. Without `floor` the conditions are
    those of a laboratory."""
    random = np.random.default_rng(seed)
    module = modules[random.integers(len(modules))]
    patterns = draw_patterns(oledqc, module, folder / "patterns")
    height, width = patterns["all_on"].shape
    make = FLAWS[seed % len(FLAWS)] if faulty else Workshop.good
    flaw = make(Workshop((height, width), random))
    gap = int(random.choice([0, 0, 0, 0, 0, 0, 1, 2])) if floor and height >= 40 else 0
    shape = (height + gap, width)
    camera = random_camera(shape, random)
    if floor:
        add_floor_conditions(camera, random)
    dirt = [random_dirt(shape, random) for _ in range(3 * (floor and random.random() < 0.25))]
    rig = Rig(shape, camera, dirt)
    glass = random.normal(1, 0.02, (height, width)) * random.normal(1, 0.01, (height, 1)) * (
        random.normal(1, 0.01, width) + np.linspace(-0.025, 0.025, width) * random.choice([-1, 1]))
    colours = np.array([YELLOW] * (SPLIT_ROW + 1) + [BLUE] * (shape[0] - SPLIT_ROW - 1), "f4")
    ending, quality = random.choice(["png", "jpg"]), 60 if camera.processed else 85
    droop = random.choice([0.06, 0.06, 0.25])
    for name, lit in patterns.items():
        light = flaw.emit(lit)
        light = light * glass * (1 - droop * np.minimum(light, 1).mean(1, keepdims=True))
        area = None if flaw.area is None else with_gap(flaw.area, gap, 1)
        picture = rig.photograph(with_gap(light, gap, 0), area, colours if gap else None)
        picture.save(folder / f"{name}.{ending}", quality=quality, compress_level=0)
    if floor:
        rig.side_lit().save(folder / f"glass.{ending}", quality=quality, compress_level=0)
    profile = write_two_colour_profile(module, gap, folder) if gap else module
    result = oledqc_json(oledqc, "inspect", "--module", profile, folder)
    defects = result.get("defects", [])
    if "error" in result:
        outcome = "dirt" if dirt and result.get("cause") == "dirt" else "refused"
    elif not faulty:
        outcome = "rejected" if defects else "exact"
    elif not defects:
        outcome = "escaped"
    else:
        outcome = "exact" if len(defects) == 1 and flaw.is_reported_as(defects[0]) else "misnamed"
    return make.__name__, outcome, (
        f"seed {seed}, {make.__name__} ({flaw.x}, {flaw.y}) on {module}, {ending} {quality}: "
        f"{outcome}\n  gap {gap}, droop {droop}, {len(dirt)} specks"
        f"\n  {rig.camera}\n  {result.get('error') or defects[:3]}")


def run_unit(args: argparse.Namespace, seed: int) -> tuple[str, str, str]:
    with tempfile.TemporaryDirectory() as folder:
        return try_unit(args.oledqc, seed, seed - args.seed < args.faulty,
                        args.keep or Path(folder), args.module or MODULES)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oledqc", type=Path, default=ROOT / "build/oledqc")
    parser.add_argument("--faulty", type=int, default=1000)
    parser.add_argument("--good", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0, help="of the first unit")
    parser.add_argument("--module", action="append", help="only this one; may be repeated")
    parser.add_argument("--keep", type=Path, help="a folder for the pictures of a single unit")
    parser.add_argument("--jobs", type=int, help="processes")
    args = parser.parse_args()
    table: dict[str, Counter[str]] = {}
    with ProcessPoolExecutor(args.jobs) as pool:
        seeds = range(args.seed, args.seed + args.faulty + args.good)
        for name, outcome, description in pool.map(partial(run_unit, args), seeds):
            table.setdefault(name, Counter())[outcome] += 1
            if outcome not in ("exact", "dirt"):
                print(description, flush=True)
    print(f"{'truth':16}", *(f"{outcome:>9}" for outcome in OUTCOMES))
    for name, counts in table.items():
        print(f"{name:16}", *(f"{counts[outcome]:9}" for outcome in OUTCOMES))
    good = table.get("good", Counter())
    escaped = any(counts["escaped"] for counts in table.values())
    refused = sum(counts["refused"] for counts in table.values())
    return int(escaped or 1000 * good["rejected"] > good.total()
               or 100 * refused > args.faulty + args.good)


if __name__ == "__main__":
    sys.exit(main())
