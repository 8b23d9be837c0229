"""A second, separately written camera for the tests of `inspect` and `compare`: it draws the glass
at a fine scale and warps it, where the C model integrates each camera pixel."""
import numpy as np
from PIL import Image
from scipy import ndimage

FINE = 8


def corners(shape, pitch, degrees, size):
    """The panel's outer corners in the picture, clockwise from its top left."""
    half = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * shape[::-1] * pitch / 2
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return half @ np.array([[cos, sin], [-sin, cos]]) + np.array(size) / 2


def photograph(light, pitch=5.5, degrees=2.0, size=(480, 300), colour=None, exposure=0.6, seed=0):
    """`light` holds each display pixel's linear light."""
    dot = np.ones((FINE, FINE), "f4")
    dot[[0, -1], :] *= 0.5
    dot[:, [0, -1]] *= 0.5
    glass = ndimage.gaussian_filter(np.pad(np.kron(light.astype("f4"), dot), 2 * FINE), 0.2 * FINE)
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, -sin], [sin, cos]]) * FINE / pitch
    offset = (np.array(glass.shape) - 1) / 2 - turn @ np.array(size[::-1]) / 2
    seen = ndimage.affine_transform(glass, turn, offset, size[::-1], order=1)
    seen = exposure * (0.95 * seen + 0.05 * ndimage.uniform_filter(seen, int(6 * pitch)))
    if colour:
        seen = seen[..., None] * np.array(colour)
    seen = np.clip(np.random.default_rng(seed).poisson(3000 * (np.abs(seen) + 0.01)) / 3000, 0, 1)
    codes = np.where(seen < 0.0031308, 12.92 * seen, 1.055 * seen ** (1 / 2.4) - 0.055)
    return Image.fromarray(np.round(255 * codes).astype("u1"))
