"""The peer's work on planes that hold one value for each display pixel."""
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Planes = dict[str, Array]
Defect = tuple[str, int, int]

DARK, STUCK, UNIFORMITY, LINE, ZONE = 0.7, 0.25, 0.75, 8, 8
LINE_CONTRAST, BRIGHT, GLOW_PIXEL, GLOW_LINE, CLUSTER, BURN_IN = 0.14, 1.6, 0.12, 0.06, 0.85, 0.1
SHOWN = ("checker", "checker_inverse", "marker")
CROSS = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]], "f4")


def beside(plane: Array) -> Array:
    total: Array = cv2.filter2D(plane, -1, CROSS, borderType=cv2.BORDER_CONSTANT)
    return total


def undo_blur(light: Planes, lit: Planes) -> Planes:
    """Fits the marker's dark pixels to their lit neighbours, tile by tile."""
    height, width = lit["marker"].shape
    dark, near = 1 - lit["marker"], beside(lit["marker"])
    read = dark * light["marker"]
    count, n, nn, s, sn, on = (
        cv2.resize(each, (width // 16, height // 16), interpolation=cv2.INTER_AREA)
        for each in (dark, dark * near, dark * near * near, read, read * near, light["all_on"]))
    shares = (sn - s * n / count) / (nn - n * n / count) / np.maximum(on, 1e-3)
    share = cv2.resize(np.clip(cv2.medianBlur(shares, 3), 0, 0.3), (width, height))
    if share.max() > 0.16:
        raise ValueError("out of focus")
    gain = 1 / ((1 - 4 * share) * (1 - 0.25 * np.sqrt(share)) ** 2)
    return {name: (each - share * beside(each)) * gain for name, each in light.items()}


def remove_bands(light: Planes, lit: Planes) -> Array:
    """A step between rows is the panel's own only if most pictures have it."""
    on = light["all_on"]
    ratios = cv2.resize((light["checker"] + light["checker_inverse"]) / np.maximum(on, 1e-3),
                        (on.shape[1] // 8, on.shape[0]), interpolation=cv2.INTER_AREA)
    ratios = np.clip(ratios, 0.7, 1.6)[:, 1:-1]
    half = ratios.shape[1] // 2
    distant, near = ratios[:, half:2 * half] - ratios[:, :half], np.diff(ratios[:, :half + 1])
    if np.median(distant ** 2 - near ** 2) > 0.025 ** 2:
        raise ValueError("slanted bands")
    levels = np.log(np.maximum([(light[name] * lit[name]).sum(1) / lit[name].sum(1)
                                for name in ("all_on", *SHOWN)], 1e-4))
    steps = np.diff(levels)
    excess = steps[0] - np.clip(0, *np.sort(steps, 0)[1:3])
    bands = np.concatenate([[0], np.cumsum(excess * ((0.05 < abs(excess)) & (abs(excess) < 0.4)))])
    even: Array = on * np.exp(bands.mean() - bands).astype("f4")[:, None]
    return even


def name_defects(mask: Array, line_class: str, pixel_class: str) -> list[Defect]:
    if not mask.any():
        return []
    rows, columns = mask.sum(1) >= LINE, mask.sum(0) >= LINE
    ys, xs = np.nonzero(mask & ~rows[:, None] & ~columns)
    return name_lines(rows, columns, line_class) + [
        (pixel_class, int(x), int(y)) for x, y in zip(xs, ys)]


def name_lines(rows: Array, columns: Array, name: str) -> list[Defect]:
    return ([(name, -1, int(y)) for y in np.flatnonzero(rows)]
            + [(name, int(x), -1) for x in np.flatnonzero(columns)])


def line_contrasts(plane: Array, weights: Array) -> list[Array]:
    """Each row's and each column's mean, less the median of those around it."""
    weighted = plane * weights
    means = [weighted.sum(axis) / np.maximum(weights.sum(axis), 1) for axis in (1, 0)]
    return [(each - cv2.medianBlur(each[None], 5)[0]) * (each != 0) for each in means]


def find_patch(shares: Array, working: Array) -> list[Defect]:
    boxes = cv2.blur(shares * working + (1 - working), (3, 3))
    pairs = boxes[:-3] + boxes[3:], boxes[:, :-3] + boxes[:, 3:]
    steps = np.maximum(abs(pairs[0][:, 3:] - pairs[0][:, :-3]), abs(pairs[1][3:] - pairs[1][:-3]))
    _, steepest, _, at = cv2.minMaxLoc(steps)
    if steepest / 2 > BURN_IN:
        return [("non_uniform", at[0] + 1, at[1] + 1)]
    least, _, at, _ = cv2.minMaxLoc(boxes / cv2.blur(boxes, (13, 13)))
    return [("non_uniform", at[0], at[1])] if least < CLUSTER else []


def judge(light: Planes, lit: Planes, channels: Array, clear: Array) -> list[Defect]:
    """Only where `clear` of dirt."""
    on = light["all_on"]
    around = np.maximum(cv2.medianBlur(on, 5), 1e-3)
    dark = on < DARK * around
    if (((light["marker"] > around / 2) != lit["marker"]) & ~dark).mean() > 0.1:
        return [("wrong_display", -1, -1)]
    shares = {name: each / around for name, each in light.items()}
    wrong = (shares["all_off"] > GLOW_PIXEL) | (shares["all_on"] > BRIGHT)
    dropped = np.zeros_like(dark)
    for name in SHOWN:
        wrong |= (shares[name] > STUCK) & (lit[name] == 0)
        dropped |= (shares[name] < 0.25) & (lit[name] == 1)
    defects = name_defects(wrong & clear, "pixel_short", "pixel_short")
    defects += name_defects((dark | dropped) & ~wrong & clear, "missing_line", "darker_pixel")
    working = (~(dark | wrong) & clear).astype("f4")
    level = on / np.median(on[::4, ::4])
    unlit = shares["checker"] * lit["checker_inverse"] + shares["checker_inverse"] * lit["checker"]
    for plane, limit, name in [(level, LINE_CONTRAST, "non_uniform"),
                               (shares["all_off"], GLOW_LINE, "pixel_short"),
                               (unlit, GLOW_LINE, "pixel_short")]:
        rows, columns = line_contrasts(plane, working)
        defects += name_lines(abs(rows) > limit, abs(columns) > limit, name)
    defects += find_patch(level, working)
    counts = cv2.blur(working, (ZONE, ZONE)) + 1e-6
    for plane in cv2.split(channels):
        least, most, at, _ = cv2.minMaxLoc(cv2.blur(plane * working, (ZONE, ZONE)) / counts)
        if least < UNIFORMITY * most:
            return defects + [("non_uniform", at[0], at[1])]
    return defects
