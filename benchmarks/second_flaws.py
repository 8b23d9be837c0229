"""Flawed panels for the second camera: what each emits, and the defect that should be reported."""
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import numpy as np

from second_camera import Plane


@dataclass
class Flaw:
    emit: Callable[[Plane], Plane]  # from a pattern of 0 and 1 to the light of each pixel
    defect: str | None = None
    x: int | None = None
    y: int | None = None
    within: int = 0  # display pixels by which the reported place may be off
    area: Plane | None = None  # the share of each pixel that still emits

    def is_reported_as(self, defect: dict[str, str | int]) -> bool:
        return defect["class"] == self.defect and all(
            want is None or axis in defect and abs(int(defect[axis]) - want) <= self.within
            for axis, want in (("x", self.x), ("y", self.y)))


class Workshop:
    """Makes flaws at one random place, which on each axis is an edge one time in three."""

    def __init__(self, shape: tuple[int, int], random: np.random.Generator) -> None:
        self.shape, self.random = shape, random
        self.y, self.x = (int(random.choice([0, side - 1]) if random.random() < 1 / 3
                              else random.integers(side)) for side in shape)
        self.rows, self.columns = np.indices(shape)
        self.here = (self.rows == self.y) & (self.columns == self.x)

    def good(self) -> Flaw:
        return Flaw(lambda lit: lit)

    def no_display(self) -> Flaw:
        return Flaw(lambda lit: 0 * lit, "no_display")

    def dead_row(self) -> Flaw:
        return Flaw(lambda lit: lit * (self.rows != self.y), "missing_line", y=self.y)

    def dead_column(self) -> Flaw:
        return Flaw(lambda lit: lit * (self.columns != self.x), "missing_line", x=self.x)

    def broken_row(self) -> Flaw:
        dark = (self.rows == self.y) & (self.columns >= self.shape[1] // 2)
        return Flaw(lambda lit: lit * ~dark, "missing_line", y=self.y)

    def broken_column(self) -> Flaw:
        dark = (self.columns == self.x) & (self.rows < self.shape[0] // 2)
        return Flaw(lambda lit: lit * ~dark, "missing_line", x=self.x)

    def alternate_rows(self) -> Flaw:
        return Flaw(lambda lit: lit * (self.rows % 2 != self.y % 2), "missing_line", y=self.y % 2)

    def dead_band(self) -> Flaw:
        first = min(self.y, self.shape[0] - 8)
        dark = (self.rows >= first) & (self.rows < first + 8)
        return Flaw(lambda lit: lit * ~dark, "missing_line", y=first)

    def bridged_rows(self) -> Flaw:
        first = min(self.y, self.shape[0] - 2)
        return Flaw(lambda lit: share(lit, first), "pixel_short", y=first)

    def bridged_columns(self) -> Flaw:
        first = min(self.x, self.shape[1] - 2)
        return Flaw(lambda lit: share(lit.T, first).T, "pixel_short", x=first)

    def stuck_pixel(self) -> Flaw:
        level = self.random.choice([0.5, 1])
        return Flaw(lambda lit: np.maximum(lit, level * self.here), "pixel_short", self.x, self.y)

    def half_pixel(self) -> Flaw:
        return Flaw(lambda lit: lit * (1 - 0.5 * self.here), "darker_pixel", self.x, self.y)

    def dead_pixel(self) -> Flaw:
        return Flaw(lambda lit: lit * ~self.here, "darker_pixel", self.x, self.y)

    def blotch(self) -> Flaw:
        radius = self.random.uniform(7, 12)
        inside = np.exp(-(np.hypot(self.rows - self.y, self.columns - self.x) / radius) ** 4)
        depth = self.random.uniform(0.4, 0.6)
        return Flaw(lambda lit: lit * (1 - depth * inside), "non_uniform", self.x, self.y, 6)

    def shifted(self) -> Flaw:
        return Flaw(lambda lit: np.roll(lit, -2, 1) * (self.columns < self.shape[1] - 2),
                    "wrong_display")

    def rolled(self) -> Flaw:
        rows = int(self.random.integers(1, self.shape[0]))
        return Flaw(lambda lit: np.roll(lit, rows, 0), "wrong_display")

    def mirrored(self) -> Flaw:
        axes = [(0,), (1,), (0, 1)][self.random.integers(3)]
        return Flaw(lambda lit: np.flip(lit, axes), "wrong_display")

    def interleaved(self) -> Flaw:
        return Flaw(lambda lit: np.concatenate([lit[::2], lit[1::2]]), "wrong_display")

    def ram_noise(self) -> Flaw:
        noise = (self.random.random(self.shape) < 0.5).astype("f4")
        return Flaw(lambda lit: noise, "wrong_display")

    def faint_row(self) -> Flaw:
        gain = self.random.choice([-0.2, 0.2])
        return Flaw(lambda lit: lit * (1 + gain * (self.rows == self.y)), "non_uniform", y=self.y)

    def faint_column(self) -> Flaw:
        gain = self.random.choice([-0.2, 0.2])
        return Flaw(lambda lit: lit * (1 + gain * (self.columns == self.x)), "non_uniform", self.x)

    def bright_pixel(self) -> Flaw:
        return Flaw(lambda lit: lit * (1 + self.here), "pixel_short", self.x, self.y)

    def glowing_pixel(self) -> Flaw:
        return Flaw(self.glow(0.2 * self.here), "pixel_short", self.x, self.y)

    def glowing_row(self) -> Flaw:
        return Flaw(self.glow(0.1 * (self.rows == self.y)), "pixel_short", y=self.y)

    def glowing_column(self) -> Flaw:
        return Flaw(self.glow(0.1 * (self.columns == self.x)), "pixel_short", self.x)

    def glow(self, light: Plane) -> Callable[[Plane], Plane]:
        """On top of the pixel's own light, in its place, or only while the panel is driven."""
        ways: list[Callable[[Plane], Plane]] = [
            lambda lit: lit + light, lambda lit: np.maximum(lit, light),
            lambda lit: np.maximum(lit, light * (lit.any() or (light > 0).sum() == 1))]
        return ways[self.random.integers(len(ways))]

    def patch(self, height: int, width: int, light: float) -> Flaw:
        top, left = min(self.y, self.shape[0] - height), min(self.x, self.shape[1] - width)
        gains = np.ones(self.shape, "f4")
        gains[top:top + height, left:left + width] = light
        return Flaw(lambda lit: lit * gains, "non_uniform", left + width // 2, top + height // 2,
                    max(height, width) // 2)

    def dim_cluster(self) -> Flaw:
        return self.patch(3, 3, 0.76)

    def burn_in(self) -> Flaw:
        return self.patch(int(self.random.integers(6, 20)), int(self.random.integers(6, 50)), 0.85)

    def shrunk_edges(self) -> Flaw:
        depth = np.minimum(np.minimum(self.rows, self.rows[::-1]),
                           np.minimum(self.columns, self.columns[:, ::-1]))
        area = 1 - 0.5 * np.maximum(1 - depth / self.random.integers(1, 5), 0)
        if self.random.random() < 0.5:
            return Flaw(lambda lit: lit * area, "non_uniform")
        return Flaw(lambda lit: lit, "non_uniform", area=area)

    def flickering_row(self) -> Flaw:
        pictures, dark_in = count(), self.random.choice([0, 2, 3, 4])
        return Flaw(lambda lit: lit * ((self.rows != self.y) | (next(pictures) != dark_in)),
                    "missing_line", y=self.y)


def share(lit: Plane, first: int) -> Plane:
    """Rows `first` and the next divide their light between them."""
    light = lit.copy()
    light[first:first + 2] = lit[first:first + 2].mean(0)
    return light


FLAWS = [Workshop.no_display, Workshop.dead_row, Workshop.dead_column, Workshop.broken_row,
         Workshop.broken_column, Workshop.alternate_rows, Workshop.dead_band,
         Workshop.bridged_rows, Workshop.bridged_columns, Workshop.stuck_pixel,
         Workshop.half_pixel, Workshop.dead_pixel, Workshop.blotch, Workshop.shifted,
         Workshop.rolled, Workshop.mirrored, Workshop.interleaved, Workshop.ram_noise,
         Workshop.faint_row, Workshop.faint_column, Workshop.bright_pixel, Workshop.glowing_pixel,
         Workshop.glowing_row, Workshop.glowing_column, Workshop.dim_cluster, Workshop.burn_in,
         Workshop.shrunk_edges, Workshop.flickering_row]
