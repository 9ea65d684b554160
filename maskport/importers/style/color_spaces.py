"""CSS Color 4's spaces, each to and from sRGB that is not clipped."""

import cmath
import colorsys
import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from maskport.geometry.arrays import Array
from maskport.raster.color import decode_srgb, encode_srgb

Triple = Sequence[float]

_D65, _D50 = (0.3127, 0.3290), (0.3457, 0.3585)
_P3 = ((0.680, 0.320), (0.265, 0.690), (0.150, 0.060), _D65)
_GAMUTS = {
    "srgb-linear": ((0.64, 0.33), (0.30, 0.60), (0.15, 0.06), _D65),
    "display-p3": _P3,
    "display-p3-linear": _P3,
    "a98-rgb": ((0.64, 0.33), (0.21, 0.71), (0.15, 0.06), _D65),
    "prophoto-rgb": ((0.734699, 0.265301), (0.159597, 0.840403), (0.036598, 0.000105), _D50),
    "rec2020": ((0.708, 0.292), (0.170, 0.797), (0.131, 0.046), _D65),
}
_Curve = Callable[[Array], Array]
_CURVES: dict[str, tuple[_Curve, _Curve]] = {
    "srgb": (decode_srgb, encode_srgb),
    "display-p3": (decode_srgb, encode_srgb),
    "a98-rgb": (lambda v: v ** (563 / 256), lambda v: v ** (256 / 563)),
    "prophoto-rgb": (lambda v: v**1.8, lambda v: v ** (1 / 1.8)),
    "rec2020": (
        lambda v: np.where(v < 0.08124, v / 4.5, ((v + 0.0993) / 1.0993) ** (1 / 0.45)),
        lambda v: np.where(v < 0.018053, v * 4.5, 1.0993 * v**0.45 - 0.0993),
    ),
}
"""To linear light, and back."""
_BRADFORD = ((0.8951, 0.2664, -0.1614), (-0.7502, 1.7135, 0.0367), (0.0389, -0.0685, 1.0296))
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
_LAB_KNEE, _LAB_SLOPE = 6 / 29, 841 / 108

PREDEFINED = ("srgb", *_GAMUTS, "xyz", "xyz-d65", "xyz-d50")
"""Those of color()."""
HUE_AT = {"hsl": 0, "hwb": 0, "lch": 2, "oklch": 2}
SPACES = (*PREDEFINED, "lab", "oklab", *HUE_AT)


def _white(xy: tuple[float, float]) -> Array:
    return np.array([xy[0], xy[1], 1 - xy[0] - xy[1]]) / xy[1]


def _to_xyz(gamut: tuple[tuple[float, float], ...]) -> Array:
    primaries = np.array([_white(xy) for xy in gamut[:3]]).T
    return primaries * np.linalg.solve(primaries, _white(gamut[3]))


@cache
def _to_linear_srgb(space: str) -> Array:
    """The matrix from a linear form of the space."""
    if space in ("srgb", "srgb-linear"):
        return np.eye(3)
    if space == "oklab":
        return np.linalg.inv(_LINEAR_TO_LMS)
    white = _white(_D50 if space in ("xyz-d50", "prophoto-rgb", "lab") else _D65)
    matrix = (
        _to_xyz(_GAMUTS[space])
        if space in _GAMUTS
        else np.diag(white)
        if space == "lab"
        else np.eye(3)
    )
    cones = np.array(_BRADFORD)
    adapted = np.linalg.solve(cones, np.diag(cones @ _white(_D65) / (cones @ white)) @ cones)
    return np.linalg.solve(_to_xyz(_GAMUTS["srgb-linear"]), adapted @ matrix)


def _curved(space: str, values: Array, encode: bool) -> Array:
    if space not in _CURVES:
        return values
    return np.copysign(_CURVES[space][encode](np.abs(values)), values)


def to_srgb(space: str, values: Triple) -> Triple:
    a, b, c = values
    if space == "srgb":
        return values
    if space == "hsl":
        return colorsys.hls_to_rgb(a / 360, c / 100, b / 100)
    if space == "hwb":
        white, black = b / max(b + c, 100), c / max(b + c, 100)
        return [v * (1 - white - black) + white for v in colorsys.hls_to_rgb(a / 360, 0.5, 1)]
    if space in HUE_AT:
        plane = cmath.rect(b, math.radians(c))
        return to_srgb(space.replace("lch", "lab"), (a, plane.real, plane.imag))
    if space == "oklab":
        linear = np.linalg.solve(_LMS_TO_OKLAB, values) ** 3
    elif space == "lab":
        roots = (a + 16) / 116 + np.array([b / 500, 0, -c / 200])
        linear = np.where(roots > _LAB_KNEE, roots**3, (roots - 4 / 29) / _LAB_SLOPE)
    else:
        linear = _curved(space, np.array(values), encode=False)
    return _curved("srgb", _to_linear_srgb(space) @ linear, encode=True).tolist()


def from_srgb(space: str, rgb: Triple) -> Triple:
    """A grey has no hue: that is NaN."""
    if space == "srgb":
        return rgb
    if space in ("hsl", "hwb"):
        return _cylindrical(space, rgb)
    if space in HUE_AT:
        lightness, a, b = from_srgb(space.replace("lch", "lab"), rgb)
        chroma, hue = cmath.polar(complex(a, b))
        is_grey = chroma < (1e-4 if space == "oklch" else 0.02)
        return lightness, chroma, math.nan if is_grey else math.degrees(hue) % 360
    linear = np.linalg.solve(_to_linear_srgb(space), _curved("srgb", np.array(rgb), encode=False))
    if space == "oklab":
        return np.dot(_LMS_TO_OKLAB, np.cbrt(linear)).tolist()
    if space == "lab":
        x, y, z = np.where(
            linear > _LAB_KNEE**3, np.cbrt(linear), linear * _LAB_SLOPE + 4 / 29
        ).tolist()
        return 116 * y - 16, 500 * (x - y), 200 * (y - z)
    return _curved(space, linear, encode=True).tolist()


def _cylindrical(space: str, rgb: Triple) -> Triple:
    least, most = min(rgb), max(rgb)
    is_grey = most - least < 1e-5
    hue = math.nan if is_grey else 360 * colorsys.rgb_to_hsv(*(v - least for v in rgb))[0]
    if space == "hwb":
        return hue, 100 * least, 100 * (1 - most)
    lightness = (least + most) / 2
    room = min(lightness, 1 - lightness)
    saturation = 0.0 if is_grey or not room else (most - lightness) / room
    return (hue + 180 * (saturation < 0)) % 360, 100 * abs(saturation), 100 * lightness
