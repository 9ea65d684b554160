"""feDiffuseLighting and feSpecularLighting, by the equations of Filter Effects Level 1."""

import math

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir.filters import Lighting
from maskport.raster.color import decode_srgb

# A spot fades over this much of the cosine inside its cone, as in Chromium.
_CONE_EDGE = 0.016

Vector = tuple[Array | float, Array | float, Array | float]


def _dot(a: Vector, b: Vector) -> Array:
    return np.asarray(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


def _unit(vector: Vector) -> Vector:
    length = np.maximum(np.sqrt(_dot(vector, vector)), 1e-20)
    return vector[0] / length, vector[1] / length, vector[2] / length


def _slope(heights: Array) -> Array:
    """Sobel's operator along the rows, for all but the outermost pixels."""
    rise = heights[:, 2:] - heights[:, :-2]
    return (rise[:-2] + 2 * rise[1:-1] + rise[2:]) / 4


def lit(alpha: Array, lighting: Lighting, box: Box, grid: Affine, linear: bool) -> Array:
    """The planes over a box of pixels, from the alpha over one that is a pixel larger all round."""
    depth = (grid.a + grid.d) / 2
    heights = alpha * (lighting.height * depth)
    normal = _unit((-_slope(heights), -_slope(heights.T).T, 1.0))
    kind, values = lighting.light
    brightness: Array | float = lighting.strength
    if kind == "distant":
        azimuth, elevation = map(math.radians, values)
        level = math.cos(elevation)
        light: Vector = (level * math.cos(azimuth), level * math.sin(azimuth), math.sin(elevation))
    else:
        x, y = grid.apply(*values[:2])
        across = (x - 0.5 - np.arange(box.x0, box.x1)).astype(np.float32)
        down = (y - 0.5 - np.arange(box.y0, box.y1)).astype(np.float32)
        light = _unit((across, down[:, None], values[2] * depth - heights[1:-1, 1:-1]))
    if kind == "spot":
        x, y, z = (start - end for start, end in zip(values[:3], values[3:6]))
        cosine = _dot(light, _unit((x * grid.a, y * grid.d, z * depth))).clip(0, 1)
        inside = (cosine - math.cos(math.radians(values[7]))) / _CONE_EDGE
        brightness = brightness * cosine ** values[6] * inside.clip(0, 1)
    if lighting.shininess is None:
        reflected = _dot(normal, light)
    else:
        halfway = _unit((light[0], light[1], light[2] + 1))
        reflected = _dot(normal, halfway).clip(0, 1) ** lighting.shininess
    color = np.array(lighting.color[:3]).reshape(3, 1, 1)
    planes = np.ones((4, *reflected.shape), np.float32)
    shown = reflected * brightness * (decode_srgb(color) if linear else color)
    planes[:3] = np.fmin(np.fmax(shown, 0), 1)
    if lighting.shininess is not None:
        planes[3] = planes[:3].max(axis=0)
    return planes
