"""Mixing two colours in a colour space, as gradients and color-mix() do."""

import cmath
import colorsys
import math

import numpy as np

from maskport.geometry.arrays import Array
from maskport.importers.style.values import Unsupported
from maskport.ir import Color
from maskport.raster.color import decode_srgb, encode_srgb

_LINEAR = ("srgb-linear", "xyz", "xyz-d65", "xyz-d50")
_POLAR = ("oklch", "hsl")
_LINEAR_TO_LMS = (
    (0.4122214708, 0.5363325363, 0.0514459929),
    (0.2119034982, 0.6806995451, 0.1073969566),
    (0.0883024619, 0.2817188376, 0.6299787005),
)
_LMS_TO_OKLAB = (
    (0.2104542553, 0.7936177850, -0.0040720468),
    (1.9779984951, -2.4285922050, 0.4505937099),
    (0.0259040371, 0.7827717662, -0.8086757660),
)


def _into(color: Color, space: str) -> Array:
    """A polar space gives hue in turns, lightness and chroma."""
    if space == "hsl":
        return np.array(colorsys.rgb_to_hls(*color[:3]))
    values = np.array(color[:3]) if space == "srgb" else decode_srgb(np.array(color[:3]))
    if space.startswith("ok"):
        values = np.dot(_LMS_TO_OKLAB, np.cbrt(np.dot(_LINEAR_TO_LMS, values)))
    if space == "oklch":
        chroma, hue = cmath.polar(complex(*values[1:]))
        return np.array([hue / math.tau % 1, values[0], chroma])
    return values


def _out_of(values: Array, space: str) -> Array:
    if space == "hsl":
        return np.array(colorsys.hls_to_rgb(*values))
    if space == "oklch":
        plane = cmath.rect(values[2], values[0] * math.tau)
        values = np.array([values[1], plane.real, plane.imag])
    if space.startswith("ok"):
        values = np.linalg.solve(_LINEAR_TO_LMS, np.linalg.solve(_LMS_TO_OKLAB, values) ** 3)
    return values if space == "srgb" else encode_srgb(values)


def _hue_between(a: Array, b: Array, t: float, way: str) -> float:
    """A grey has no hue of its own, and takes the other colour's."""
    start = b[0] if a[2] < 1e-4 else a[0]
    up = 0.0 if b[2] < 1e-4 else (b[0] - start) % 1
    ways = {
        "increasing": up,
        "decreasing": -(-up % 1),
        "longer": up - 1 if 0 < up < 0.5 else up or 1,
    }
    return start + t * ways.get(way, up if up <= 0.5 else up - 1)


def interpolated(a: Color, b: Color, t: float, method: str) -> Color:
    """Mix premultiplied colours. The method is a space, and for a polar one perhaps a way round."""
    space, _, way = method.partition(" ")
    if space not in ("srgb", "oklab", *_LINEAR, *_POLAR):
        raise Unsupported(f"interpolation in {space}")
    alpha = a.alpha + (b.alpha - a.alpha) * t
    first, second = _into(a, space), _into(b, space)
    mixed = first + (second - first) * (t * b.alpha / alpha if alpha else t)
    if space in _POLAR:
        mixed[0] = _hue_between(first, second, t, way)
    return Color.clamped(*_out_of(mixed, space).tolist()).with_alpha(alpha)
