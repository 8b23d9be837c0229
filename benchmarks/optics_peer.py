"""The picture checks as an OpenCV user would write them for speed: the peer of optics_speed.py.

It finds the panel on a reduced picture, refines the four corners at full size, and reads all
pixels with one remap a picture, so no step but the first touches the whole frame. It leaves out
lens distortion, the correction for blur and halo, and registration that survives dead edge lines;
each would only slow it.
"""
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Defect = tuple[str, int, int]

PATTERNS = ("all_on", "all_off", "checker", "checker_inverse", "marker")
CODES = np.arange(256) / 255
LINEAR = np.where(CODES <= 0.04045, CODES / 12.92, ((CODES + 0.055) / 1.055) ** 2.4).astype("f4")
LUMINANCE = np.array([[0.0722, 0.7152, 0.2126]], "f4")
TAPS = 3
DARK, STUCK, UNIFORMITY, LINE, ZONE = 0.7, 0.25, 0.75, 8, 8


def green(picture: Array) -> Array:
    return picture if picture.ndim == 2 else picture[..., 1]


def rough_corners(on: Array, off: Array) -> Array | None:
    step = max(1, on.shape[1] // 320)
    size = (on.shape[1] // step, on.shape[0] // step)
    small = [green(cv2.resize(each, size, interpolation=cv2.INTER_NEAREST)) for each in (on, off)]
    swing = cv2.blur(cv2.subtract(*small), (3, 3))
    if swing.max() < 20:
        return None
    mask = cv2.threshold(swing, 0, 255, cv2.THRESH_OTSU)[1]
    mask = cv2.morphologyEx(mask, cv2.MORPH_CLOSE, np.ones((5, 5), "u1"))
    outlines = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    points = max(outlines, key=cv2.contourArea)[:, 0]
    falling, rising = points.sum(1), points[:, 0] - points[:, 1]
    order = [falling.argmin(), rising.argmax(), falling.argmax(), rising.argmin()]
    corners: Array = points[order] * np.array([on.shape[1] / size[0], on.shape[0] / size[1]])
    return corners


def refine_corners(on: Array, corners: Array, pitch: float) -> Array:
    """Fits a line to each edge, from 64 profiles across it."""
    reach = int(1.5 * pitch) + 2
    along, across = np.linspace(0.03, 0.97, 64)[:, None], np.arange(-reach, reach + 1)
    lines = []
    for start, end in zip(corners, np.roll(corners, -1, 0)):
        inward = np.array([start[1] - end[1], end[0] - start[0]]) / np.hypot(*(end - start))
        feet = start + along * (end - start)
        places = (feet[:, None] + across[:, None] * inward).astype("f4")
        profiles = green(cv2.remap(on, places, None, cv2.INTER_LINEAR))
        edge = (profiles > 0.7 * profiles.max(1, keepdims=True)).argmax(1) - reach - 0.5
        points = (feet + edge[:, None] * inward).astype("f4")
        dx, dy, x, y = cv2.fitLine(points, cv2.DIST_HUBER, 0, 0.1, 0.01).ravel()
        lines.append((dy, -dx, dx * y - dy * x))
    crossings = np.cross(np.roll(lines, 1, 0), lines)
    refined: Array = (crossings[:, :2] / crossings[:, 2:]).astype("f4")
    return refined


class Inspector:
    """Whatever does not depend on the pictures is worked out once, outside the timing."""

    def __init__(self, bitmaps: dict[str, Array]) -> None:
        self.lit = {name: bitmap > 127 for name, bitmap in bitmaps.items()}
        self.height, self.width = self.lit["all_on"].shape
        spread = np.linspace(-0.18, 0.18, TAPS)
        xs, ys = ((np.arange(n)[:, None] + 0.5 + spread).ravel() for n in (self.width, self.height))
        self.taps = np.dstack(np.meshgrid(xs, ys)).astype("f4")
        self.outline = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], "f4") * np.array(
            [self.width, self.height], "f4")

    def read(self, picture: Array, places: Array) -> Array:
        codes = cv2.remap(picture, places, None, cv2.INTER_NEAREST)
        # The median of each pixel's nine taps drops hot sensor pixels.
        codes = np.ascontiguousarray(cv2.medianBlur(codes, TAPS)[1::TAPS, 1::TAPS])
        light: Array = cv2.LUT(codes, LINEAR)
        return light

    def inspect(self, pictures: dict[str, Array]) -> list[Defect]:
        corners = rough_corners(pictures["all_on"], pictures["all_off"])
        if corners is None:
            return [("no_display", -1, -1)]
        pitch = float(np.hypot(*(corners[1] - corners[0]))) / self.width
        corners = refine_corners(pictures["all_on"], corners, pitch)
        mapping = cv2.getPerspectiveTransform(self.outline, corners)
        places = cv2.convertMaps(cv2.perspectiveTransform(self.taps, mapping), None, cv2.CV_16SC2,
                                 nninterpolation=True)[0]
        colour = {name: self.read(picture, places) for name, picture in pictures.items()}
        if pitch < 4 or (colour["all_on"] > 0.99).mean() > 0.03:
            raise ValueError("too coarse or clipped")
        light = {name: each if each.ndim == 2 else cv2.transform(each, LUMINANCE)
                 for name, each in colour.items()}
        glare = cv2.medianBlur(light["all_off"], 5)
        light = {name: each - glare for name, each in light.items()}
        return self.judge(light, colour["all_on"] - colour["all_off"])

    def judge(self, light: dict[str, Array], channels: Array) -> list[Defect]:
        on = light["all_on"]
        around = cv2.medianBlur(on, 5)
        dark = on < DARK * around
        if (((light["marker"] > around / 2) != self.lit["marker"]) & ~dark).mean() > 0.1:
            return [("wrong_display", -1, -1)]
        if (light["checker"] - light["checker_inverse"]).std() < 0.3 * on.mean():
            raise ValueError("out of focus")
        glowing = np.zeros_like(dark)
        for name in PATTERNS[1:]:
            glowing |= (light[name] > STUCK * around) & ~self.lit[name]
        defects = name_defects(glowing, "pixel_short", "pixel_short")
        defects += name_defects(dark & ~glowing, "missing_line", "darker_pixel")
        working = (~(dark | glowing)).astype("f4")
        counts = cv2.blur(working, (ZONE, ZONE)) + 1e-6
        for plane in cv2.split(channels):
            least, most, at, _ = cv2.minMaxLoc(cv2.blur(plane * working, (ZONE, ZONE)) / counts)
            if least < UNIFORMITY * most:
                return defects + [("non_uniform", at[0], at[1])]
        return defects


def name_defects(mask: Array, line_class: str, pixel_class: str) -> list[Defect]:
    if not mask.any():
        return []
    rows, columns = mask.sum(1) >= LINE, mask.sum(0) >= LINE
    ys, xs = np.nonzero(mask & ~rows[:, None] & ~columns)
    return ([(line_class, -1, int(y)) for y in np.flatnonzero(rows)]
            + [(line_class, int(x), -1) for x in np.flatnonzero(columns)]
            + [(pixel_class, int(x), int(y)) for x, y in zip(xs, ys)])
