"""A camera that shares nothing with the C models. It draws the glass at a fine scale and warps it
onto a sensor, where they integrate each camera pixel. The tests of `inspect` use it too."""
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
from PIL import Image
from scipy import ndimage

Plane = npt.NDArray[np.float32]
FINE = 10  # drawn points along one display pixel
RIM = 3  # display pixels drawn around the panel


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


class Rig:
    """A camera fixed above a panel of `shape` rows and columns."""

    def __init__(self, shape: tuple[int, int], camera: Camera) -> None:
        self.camera = camera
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

    def focus(self, light: Plane) -> Plane:
        """The light that falls on each camera pixel, where a lit display pixel's middle gives 1."""
        camera = self.camera
        edge = np.clip(FINE * camera.fill / 2 - np.abs(np.arange(FINE) - (FINE - 1) / 2) + .5, 0, 1)
        light = np.pad(light.astype("f4"), RIM)
        glass = np.kron(light, np.outer(edge, edge).astype("f4"))
        aperture = 1 / (camera.pitch * np.sqrt(12))
        glass = ndimage.gaussian_filter(glass, FINE * np.hypot(camera.blur, aperture), truncate=3)
        halo = ndimage.gaussian_filter(light, 2, mode="constant") * camera.fill ** 2
        glass = (1 - camera.halo) * glass + camera.halo * ndimage.uniform_filter(
            np.kron(halo, np.ones((FINE, FINE), "f4")), FINE, mode="constant")
        seen = ndimage.map_coordinates(glass, FINE * self.on_glass - 0.5, order=1)
        return np.asarray(self.response * (seen + self.glare), "f4")

    def photograph(self, light: Plane) -> Image.Image:
        """`light` holds each display pixel's linear light."""
        camera = self.camera
        scan = np.arange(len(light)) / self.random.uniform(8, 64) + self.random.uniform()
        seen = self.focus(light * (1 + camera.bands * np.where(scan % 1 < 0.5, 1, -1))[:, None])
        if camera.colour:
            colour = np.array(camera.colour, "f4")
            seen = seen * colour[self.sites] if camera.bayer else seen[..., None] * colour
        noise = self.random.standard_normal(seen.shape, "f4")
        seen = seen + noise * np.sqrt((np.abs(seen) + 0.003) / camera.electrons)
        seen.reshape(self.sites.size, -1)[self.hot] = 1
        seen = np.clip(demosaic(seen) if camera.colour and camera.bayer else seen, 0, 1)
        codes = np.where(seen < 0.0031308, 12.92 * seen, 1.055 * seen ** (1 / 2.4) - 0.055)
        return Image.fromarray(np.round(255 * codes).astype("u1"))
