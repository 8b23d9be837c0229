"""A camera that shares nothing with the C models. It draws the glass at a fine scale and warps it
onto a sensor, where they integrate each camera pixel. The tests of `inspect` use it too."""
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
from PIL import Image
from scipy import ndimage

Plane = npt.NDArray[np.float32]
FINE = 10  # drawn points along one display pixel
RIM = 3  # display pixels drawn around the panel
LUMINANCE = np.array([0.2126, 0.7152, 0.0722], "f4")


@dataclass
class Camera:
    size: tuple[int, int] = (480, 300)
    pitch: float = 5.5  # camera pixels per display pixel
    degrees: float = 2
    off_centre: tuple[float, float] = (0, 0)  # camera pixels
    keystone: tuple[float, float] = (0, 0)  # the change of scale from the middle to an edge
    barrel: float = 0  # at the panel's corners, as is the vignetting
    vignette: float = 0
    blur: float = 0.2  # sigma, in display pixels
    fill: float = 0.9  # a pixel's lit width over the pitch
    halo: float = 0.05
    glare: float = 0.015  # of a lit pixel, at the brightest place
    bands: float = 0
    exposure: float = 0.6
    colour: tuple[float, float, float] | None = None
    bayer: bool = False
    electrons: float = 3000  # at white
    hot_pixels: int = 0
    seed: int = 0
    blur_rise: tuple[float, float] = (0, 0)  # across and down, to which `blur` is the sharp end
    band_duty: float = 0.5  # the share of the rows that are brighter; 0 makes the bands a wave
    rolling: bool = False  # bands follow the camera's rows
    shake: float = 0  # display pixels by which two pictures may lie apart
    haze: float = 0  # of the panel's mean light, over the whole picture
    lamp: bool = False  # a status lamp beside the panel
    processed: bool = False  # denoised, sharpened and given an S-curve, as by a webcam


@dataclass
class Dirt:
    """An ellipse on the film, or a straight fibre. Places and sizes are in display pixels."""
    x: float
    y: float
    length: float
    width: float
    degrees: float = 0
    fibre: bool = False
    opacity: float = 0.9

    def cover(self, x: Plane, y: Plane) -> Plane:
        cos, sin = np.cos(np.radians(self.degrees)), np.sin(np.radians(self.degrees))
        along = np.abs((x - self.x) * cos + (y - self.y) * sin)
        across = np.abs((y - self.y) * cos - (x - self.x) * sin)
        if self.fibre:
            inside = np.minimum(self.length / 2 - along, self.width / 2 - across)
        else:
            inside = (0.5 - np.hypot(along / self.length, across / self.width)) * self.width
        return np.asarray(np.clip(FINE * inside + 0.5, 0, 1), "f4")


def corners(shape: tuple[int, int], camera: Camera) -> npt.NDArray[np.float64]:
    """The panel's outer corners, clockwise from its top left, with no keystone or barrel."""
    half = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * shape[::-1] * camera.pitch / 2
    cos, sin = np.cos(np.radians(camera.degrees)), np.sin(np.radians(camera.degrees))
    turned = half @ np.array([[cos, sin], [-sin, cos]])
    return np.asarray(turned + np.array(camera.size) / 2 + camera.off_centre)


def demosaic(mosaic: Plane) -> Plane:
    """Bilinear, from red, green, green and blue sites."""
    tent = np.array([[1, 2, 1], [2, 4, 2], [1, 2, 1]], "f4") / 4
    cross = np.array([[0, 1, 0], [1, 4, 1], [0, 1, 0]], "f4") / 4
    rows, columns = np.indices(mosaic.shape)
    site = rows % 2 + columns % 2
    return np.stack([ndimage.convolve(mosaic * (site == channel), kernel, mode="mirror")
                     for channel, kernel in enumerate((tent, cross, tent))], -1)


def process(codes: Plane) -> Plane:
    plane = (1, 1, 0)[:codes.ndim]
    codes = ndimage.gaussian_filter(codes, 0.5 * np.array(plane))
    codes = np.clip(codes + 0.6 * (codes - ndimage.gaussian_filter(codes, plane)), 0, 1)
    return np.asarray(0.75 * codes + 0.25 * codes * codes * (3 - 2 * codes))


class Rig:
    """A camera fixed above a panel of `shape` rows and columns, with `dirt` on its film."""

    def __init__(self, shape: tuple[int, int], camera: Camera, dirt: Sequence[Dirt] = ()) -> None:
        self.camera = camera
        self.shape = shape
        self.dirt = dirt
        self.random = np.random.default_rng(camera.seed)
        width, height = camera.size
        down, across = np.indices((height, width), "f4")
        x = (across - width / 2 - camera.off_centre[0]) / camera.pitch
        y = (down - height / 2 - camera.off_centre[1]) / camera.pitch
        radius2 = (x * x + y * y) / float(np.hypot(*shape) / 2) ** 2
        cos, sin = np.cos(np.radians(camera.degrees)), np.sin(np.radians(camera.degrees))
        x, y = (1 + camera.barrel * radius2) * np.stack([cos * x + sin * y, cos * y - sin * x])
        depth = 1 + 2 * (camera.keystone[0] * x / shape[1] + camera.keystone[1] * y / shape[0])
        self.on_glass = np.stack([y / depth + shape[0] / 2 + RIM, x / depth + shape[1] / 2 + RIM])
        self.response = camera.exposure * np.maximum(1 - camera.vignette * radius2, 0.5)
        spot = self.random.uniform(-0.5, 0.5, 2) * shape
        reach = self.random.uniform(0.1, 1) * shape[1]
        self.glare = camera.glare * np.exp(-((y - spot[0]) ** 2 + (x - spot[1]) ** 2) / reach ** 2)
        self.hot = self.random.integers(0, width * height, camera.hot_pixels)
        self.sites = (down % 2 + across % 2).astype(int)
        self.scan_rows = self.random.uniform(8, 64)
        self.lamp = np.exp(-((x + shape[1] / 2) ** 2 + (y + shape[0] / 2 + 5) ** 2) ** 2 / 4)

    def stains(self) -> list[tuple[Dirt, Plane]]:
        y, x = ((np.arange(FINE * (side + 2 * RIM), dtype="f4") + 0.5) / FINE - RIM - 0.5
                for side in self.shape)
        return [(each, each.cover(x[None, :], y[:, None])) for each in self.dirt]

    def defocus(self, glass: Plane) -> Plane:
        """Uneven blur is a blend of three, each where it is nearest."""
        camera = self.camera
        aperture, rise = 1 / (camera.pitch * np.sqrt(12)), np.abs(camera.blur_rise).sum()
        if rise == 0:
            return np.asarray(ndimage.gaussian_filter(
                glass, FINE * np.hypot(camera.blur, aperture), truncate=3))
        across, down = (np.linspace(min(0, each), max(0, each), side, dtype="f4")[::int(
            np.copysign(1, each))] - min(0, each)
            for each, side in zip(camera.blur_rise, glass.shape[::-1]))
        softness = (across + down[:, None]) / rise
        return np.asarray(sum(
            np.maximum(1 - 2 * np.abs(softness - step), 0) * ndimage.gaussian_filter(
                glass, FINE * np.hypot(camera.blur + step * rise, aperture), truncate=3)
            for step in (0, 0.5, 1)), "f4")

    def project(self, glass: Plane, shift: npt.ArrayLike = (0, 0)) -> Plane:
        places = self.on_glass + np.reshape(shift, (2, 1, 1))
        return np.asarray(ndimage.map_coordinates(glass, FINE * places - 0.5, order=1), "f4")

    def focus(self, light: Plane, area: Plane | None) -> Plane:
        """The glass as the lens draws it, where a lit display pixel's middle gives 1."""
        camera = self.camera
        light = np.pad(light.astype("f4"), RIM)
        sizes = np.sqrt(np.pad(area, RIM, mode="edge")) if area is not None else np.ones((1, 1))
        glass = np.zeros(FINE * np.array(light.shape), "f4")
        for size in np.unique(sizes):
            reach = FINE * camera.fill * size / 2 - np.abs(np.arange(FINE) - (FINE - 1) / 2)
            edge = np.clip(reach + 0.5, 0, 1).astype("f4")
            glass += np.kron(light * (sizes == size), np.outer(edge, edge))
        for dirt, cover in self.stains():
            glass *= 1 - dirt.opacity * cover
        halo = ndimage.gaussian_filter(light, 2, mode="constant") * camera.fill ** 2
        return np.asarray((1 - camera.halo) * self.defocus(glass) + camera.halo * (
            ndimage.uniform_filter(np.kron(halo, np.ones((FINE, FINE), "f4")), FINE,
                                   mode="constant")))

    def bands(self, rows: npt.NDArray[np.int64]) -> Plane:
        camera = self.camera
        scan = rows / self.scan_rows / (camera.pitch if camera.rolling else 1)
        scan = (scan + self.random.uniform()) % 1
        wave = np.where(scan < camera.band_duty, 1, -1) if camera.band_duty else np.sin(
            2 * np.pi * scan)
        return np.asarray(1 + camera.bands * wave, "f4")[:, None]

    def photograph(self, light: Plane, area: Plane | None = None,
                   colours: Plane | None = None) -> Image.Image:
        """`light` holds each display pixel's linear light, and `area` the share of it that emits.
        `colours` has one for each row, in place of the camera's."""
        camera = self.camera
        if not camera.rolling:
            light = light * self.bands(np.arange(len(light)))
        shift = self.random.uniform(-0.5, 0.5, 2) * camera.shake if camera.shake else np.zeros(2)
        seen = self.project(self.focus(light, area), shift)
        if camera.rolling:
            seen *= self.bands(np.arange(len(seen)))
        seen += camera.haze * light.mean()
        if colours is None:
            return self.develop(self.response * (seen + self.glare), camera.colour)
        rows = np.clip(self.on_glass[0] - RIM, 0, len(colours) - 1).astype(int)
        white = self.response[..., None] * (seen[..., None] * colours[rows]
                                            + 0.4 * self.glare[..., None])
        return self.develop(white if camera.colour else white @ LUMINANCE, (1, 1, 1))

    def side_lit(self, level: float = 0.03, sheen: float = 0.4) -> Image.Image:
        """The unlit glass. The lit area is a little paler than the rest, and its gaps show."""
        dark = self.project(self.focus(np.ones(self.shape, "f4"), None))
        seen = level * (0.7 + 0.3 * dark) * np.linspace(1.4, 0.7, dark.shape[1], dtype="f4")
        for _, cover in self.stains():
            seen += sheen * self.project(self.defocus(cover))
        return self.develop(seen + self.response * self.glare, self.camera.colour)

    def develop(self, seen: Plane, colour: tuple[float, float, float] | None) -> Image.Image:
        camera = self.camera
        if camera.colour and colour:
            seen = (seen if seen.ndim == 3 else seen[..., None]) * np.array(colour, "f4")
            if camera.bayer:
                seen = np.take_along_axis(seen, self.sites[..., None], 2)[..., 0]
        if camera.lamp:
            seen = (seen.T + self.lamp.T).T
        noise = self.random.standard_normal(seen.shape, "f4")
        seen = seen + noise * np.sqrt((np.abs(seen) + 0.003) / camera.electrons)
        seen[np.unravel_index(self.hot, self.sites.shape)] = 1
        seen = np.clip(demosaic(seen) if camera.colour and camera.bayer else seen, 0, 1)
        codes = np.where(seen < 0.0031308, 12.92 * seen, 1.055 * seen ** (1 / 2.4) - 0.055)
        if camera.processed:
            codes = process(codes)
        return Image.fromarray(np.round(255 * codes).astype("u1"))
