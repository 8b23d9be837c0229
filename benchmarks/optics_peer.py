"""The picture checks as an OpenCV user would write them for speed: the peer of optics_speed.py.

It finds the panel on a reduced picture, refines the four corners at full size, and reads all
pixels with one remap a picture, so no step but the first touches the whole frame. It leaves out
lens distortion, two-colour glass, curved scratches, and registration that survives dead edge
lines; each would only slow it. It refuses slanted bands, and a picture of all_on that has moved.
"""
from typing import Any

import cv2
import numpy as np

from optics_peer_checks import Array, Defect, judge, remove_bands, undo_blur

PATTERNS = ("all_on", "all_off", "checker", "checker_inverse", "marker")
CODES = np.arange(256) / 255
LINEAR = np.where(CODES <= 0.04045, CODES / 12.92, ((CODES + 0.055) / 1.055) ** 2.4).astype("f4")
LUMINANCE = np.array([[0.0722, 0.7152, 0.2126]], "f4")
TAPS, PROBES, EDGE_DEPTH, PIECE = 3, 160, 5, 8
PITCH_MM = 0.17
SIGMAS = np.linspace(0.04, 0.4, 37)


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
    outlines = sorted(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0],
                      key=cv2.contourArea)
    if len(outlines) > 1 and cv2.contourArea(outlines[-2]) > cv2.contourArea(outlines[-1]) / 2:
        raise ValueError("two_panels")
    points = outlines[-1][:, 0]
    if np.ptp(points[:, 1]) > np.ptp(points[:, 0]):
        raise ValueError("rotated")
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


def sample(picture: Array, places: Array, mapping: Array) -> Array:
    codes = cv2.remap(picture, cv2.perspectiveTransform(places, mapping), None, cv2.INTER_LINEAR)
    light: Array = LINEAR[green(codes)]
    return light


def find_marks(glass: Array, off: Array, corners: Array, pitch: float) -> list[Any]:
    """Each as a rectangle around its outline at half height, in camera pixels."""
    left, top, width, height = cv2.boundingRect(corners)
    lit, dark = (each[top:top + height, left:left + width] for each in (glass, off))
    if lit.ndim == 3:
        lit, dark = (cv2.cvtColor(each, cv2.COLOR_BGR2GRAY) for each in (lit, dark))
    tiles = (int(width / pitch / 4), int(height / pitch / 4))
    backdrop = cv2.resize(cv2.medianBlur(cv2.resize(lit, tiles, interpolation=cv2.INTER_NEAREST),
                                         5), (width, height))
    departure = cv2.absdiff(lit, cv2.max(backdrop, cv2.min(dark, lit)))
    noise = np.quantile(departure[::int(pitch), ::int(pitch)], 0.88)
    mask = cv2.threshold(departure, max(10, 3.7 * noise), 1, cv2.THRESH_BINARY)[1]
    marks = []
    for outline in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, wide, high = cv2.boundingRect(outline)
        if wide * high < 4 or cv2.pointPolygonTest(corners, (left + x, top + y), False) < 0:
            continue
        light = LINEAR[lit[y:y + high, x:x + wide]] - LINEAR[backdrop[y, x]]
        inside = np.argwhere(np.abs(light) > np.abs(light).max() / 2)[:, ::-1]
        marks.append(cv2.minAreaRect((inside + (left + x, top + y)).astype("f4")))
    return marks


class Inspector:
    """Whatever does not depend on the pictures is worked out once, outside the timing."""

    def __init__(self, bitmaps: dict[str, Array]) -> None:
        self.lit = {name: (bitmap > 127).astype("f4") for name, bitmap in bitmaps.items()}
        self.height, self.width = self.lit["all_on"].shape
        spread = np.linspace(-0.18, 0.18, TAPS)
        xs, ys = ((np.arange(n)[:, None] + 0.5 + spread).ravel() for n in (self.width, self.height))
        self.taps = np.dstack(np.meshgrid(xs, ys)).astype("f4")
        self.outline = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], "f4") * np.array(
            [self.width, self.height], "f4")
        random = np.random.default_rng(1)
        x, y = (random.integers(2, n - 3, PROBES) for n in (self.width, self.height))
        steps = np.array([[0, 0], [0.5, 0], [0, 0.5], [1, 0], [0, 1]])[:, None]
        self.probes = (np.stack([x, y], 1) + 0.5 + steps).astype("f4")
        self.borders = {name: np.stack([lit[y, x] - lit[y, x + 1], lit[y, x] - lit[y + 1, x]])
                        for name, lit in self.lit.items()}
        self.rim = np.stack([self.ring(depth) for depth in (0, EDGE_DEPTH)])
        cells = random.uniform(0, 1, (2, self.rim.shape[1], 6, 2)) + self.rim[:, :, None]
        self.rim_cells = cells.reshape(2, -1, 2).astype("f4")
        outwards = np.concatenate([np.tile(step, (n, 1)) for step, n in zip(
            ([0, -1], [0, 1], [-1, 0], [1, 0]), [self.width] * 2 + [self.height] * 2)])
        self.outside = (np.stack([self.rim[0] + outwards, self.rim[0]]) + 0.5).astype("f4")
        phases = np.arange(PROBES) % 4 / 8
        self.turns = np.exp(2j * np.pi * phases)
        self.gaps = np.array([self.probes[0] + (phases - back)[:, None] * axis
                              for back in (0, 0.5) for axis in np.eye(2)], "f4")
        self.cells = (np.dstack(np.meshgrid(np.arange(0, self.width, 2), np.arange(
            0, self.height, 2))) + random.uniform(0, 1, (self.height // 2, self.width // 2, 2))
        ).astype("f4")
        offsets = np.linspace(-0.5, 0.5, 7)
        self.across = np.array([[(x + 1 + offset, y + 0.5) for offset in offsets]
                                for y in range(12) for x in range(24)])
        profiles = -np.tanh(0.85 * offsets / SIGMAS[:, None])
        self.profiles = profiles / np.linalg.norm(profiles, axis=1, keepdims=True)
        angles = np.arange(8) * np.pi / 4
        self.circle = np.stack([np.cos(angles), np.sin(angles)], 1)
        self.marks_mm: list[tuple[float, float]] = []

    def ring(self, depth: int) -> Array:
        across, down = np.arange(self.width), np.arange(self.height)
        sides: list[tuple[Any, Any]] = [(across, depth), (across, self.height - 1 - depth),
                                        (depth, down), (self.width - 1 - depth, down)]
        return np.concatenate([np.stack(np.broadcast_arrays(x, y), 1) for x, y in sides])

    def read(self, picture: Array, places: Array) -> Array:
        codes = cv2.remap(picture, places, None, cv2.INTER_NEAREST)
        # The median of each pixel's nine taps drops hot sensor pixels.
        codes = np.ascontiguousarray(cv2.medianBlur(codes, TAPS)[1::TAPS, 1::TAPS])
        light: Array = cv2.LUT(codes, LINEAR)
        return light

    def places(self, mapping: Array) -> Array:
        places: Array = cv2.convertMaps(cv2.perspectiveTransform(self.taps, mapping), None,
                                        cv2.CV_16SC2, nninterpolation=True)[0]
        return places

    def shift(self, name: str, picture: Array, mapping: Array) -> Array:
        """By how many display pixels the picture's borders lie off the grid."""
        light, signs = sample(picture, self.probes, mapping), self.borders[name]
        lean = (signs * (light[1:3] - (light[0] + light[3:]) / 2)).sum(1)
        shift: Array = lean / (2.6 * (signs * (light[0] - light[3:])).sum(1))
        return shift

    def check_outline(self, pictures: dict[str, Array], mapping: Array) -> None:
        """Light outside it means a shift by whole pixels, which the borders cannot show."""
        dark = sample(pictures["all_off"], self.outside, mapping)
        for name in ("all_on", *PATTERNS[2:4]):
            outer, inner = (sample(pictures[name], self.outside, mapping) - dark).reshape(
                2, -1, 2 * PIECE).mean(2)
            if (outer > 0.55 * np.maximum(inner, inner.mean())).any():
                raise ValueError("moved")
        near, far = sample(pictures["all_on"], self.gaps, mapping).reshape(2, 2, -1)
        if np.abs(np.angle((near - far) @ self.turns)).max() > 1.2:
            raise ValueError("moved")

    def fill(self, pictures: dict[str, Array], mapping: Array, on: Array) -> Array:
        """The light of whole cells over their readings, which a sharpening camera makes uneven."""
        cells = sample(pictures["all_on"], self.cells, mapping)
        tiles = [cv2.resize(each, (6, 3), interpolation=cv2.INTER_AREA) for each in (cells, on)]
        fill = cv2.blur(tiles[0] / np.maximum(tiles[1], 1e-3), (3, 3))
        even: Array = cv2.resize(fill / fill.mean(), (self.width, self.height))
        return even

    def sigma(self, marker: Array, mapping: Array, at: Array) -> float:
        """The blur about a display position, from the steepness of the marker's borders."""
        left, top = np.clip(at - (12, 6), 1, (self.width - 26, self.height - 14)).astype(int)
        signs = -np.diff(self.lit["marker"][top:top + 12, left:left + 25]).reshape(-1, 1)
        light = sample(marker, (self.across + (left, top)).astype("f4"), mapping)
        profile = (signs * light).sum(0)
        return float(SIGMAS[np.argmax(self.profiles @ (profile - profile.mean()))])

    def measure(self, marks: list[Any], pictures: dict[str, Array], mapping: Array,
                pitch: float) -> Array:
        """Sizes the marks without their blur. Returns the display pixels that they cover."""
        covered, inverse = np.zeros((self.height, self.width), "u1"), np.linalg.inv(mapping)
        self.marks_mm = []
        for mark in marks:
            box = cv2.perspectiveTransform(cv2.boxPoints(mark)[None], inverse)
            cv2.fillConvexPoly(covered, box.astype("i4"), 1)
            blur = 2.355 * self.sigma(pictures["marker"], mapping, box[0].mean(0))
            sizes = np.cbrt(np.maximum(((np.array(mark[1]) + 1) / pitch) ** 3 - blur ** 3, 0))
            self.marks_mm.append((sizes.max() * PITCH_MM, sizes.min() * PITCH_MM))
        return covered

    def brightest_part(self, picture: Array, mapping: Array, pixels: Array, reach: float) -> float:
        """Of these pixels, at this distance from their centres, over others in their rows."""
        if len(pixels) == 0:
            return 0
        centres = pixels[:, None, ::-1] + 0.5 + [[x, 0] for x in (0, -6, -4, -2, 2, 4, 6)]
        places = (centres[:, :, None] + reach * self.circle).astype("f4")
        light = sample(picture, places.reshape(len(pixels), -1, 2), mapping).reshape(
            places.shape[:3])
        return float((light[:, 0] / np.maximum(np.median(light[:, 1:], 1), 1e-3)).max())

    def edge_light(self, pictures: dict[str, Array], mapping: Array) -> float:
        """Of whole cells: the dimmest piece of the rim over the line further in."""
        light = sample(pictures["all_on"], self.rim_cells, mapping) - sample(
            pictures["all_off"], self.rim_cells, mapping)
        outer, inner = light.reshape(2, -1, 6 * 2 * PIECE).mean(2)
        return float((outer / np.maximum(inner, 1e-3))[outer > 0.2 * inner].min())

    def inspect(self, pictures: dict[str, Array]) -> list[Defect]:
        corners = rough_corners(pictures["all_on"], pictures["all_off"])
        if corners is None:
            return [("no_display", -1, -1)]
        pitch = float(np.hypot(*(corners[1] - corners[0]))) / self.width
        corners = refine_corners(pictures["all_on"], corners, pitch)
        mapping = cv2.getPerspectiveTransform(self.outline, corners)
        self.check_outline(pictures, mapping)
        places = dict.fromkeys(PATTERNS, self.places(mapping))
        for name in PATTERNS[2:]:
            shift = self.shift(name, pictures[name], mapping)
            if np.abs(shift).max() > 0.2:
                places[name] = self.places(mapping @ [[1, 0, shift[0]], [0, 1, shift[1]],
                                                      [0, 0, 1]])
        colour = {name: self.read(pictures[name], places[name]) for name in PATTERNS}
        if pitch < 4 or (colour["all_on"] > 0.99).mean() > 0.03:
            raise ValueError("too coarse or clipped")
        light = {name: each if each.ndim == 2 else cv2.transform(each, LUMINANCE)
                 for name, each in colour.items()}
        glare = cv2.medianBlur(light["all_off"], 5)
        light = undo_blur({name: each - glare for name, each in light.items()}, self.lit)
        fill = self.fill(pictures, mapping, light["all_on"])
        if fill.min() < 0.92 * fill.max():
            light = {name: each * fill for name, each in light.items()}
        light["all_on"] = remove_bands(light, self.lit)
        channels, clear = colour["all_on"] - colour["all_off"], np.ones(glare.shape, bool)
        defects = judge(light, self.lit, channels, clear)
        if self.edge_light(pictures, mapping) < 0.7:
            defects.append(("non_uniform", 0, 0))
        clipped = np.argwhere(green(colour["all_on"]) > 0.95)
        if self.brightest_part(pictures["all_on"], mapping, clipped, 0.5) > 1.6:
            defects.append(("pixel_short", 0, 0))
        if "glass" not in pictures:
            return defects
        marks = find_marks(pictures["glass"], pictures["all_off"], corners, pitch)
        covered = self.measure(marks, pictures, mapping, pitch)
        if not marks or not defects and self.brightest_part(
                pictures["all_on"], mapping, np.argwhere(covered), 0.32) < 1.35:
            return defects
        defects = judge(light, self.lit, channels, cv2.dilate(covered, None) == 0)
        if not defects:
            raise ValueError("dirt")
        return defects
