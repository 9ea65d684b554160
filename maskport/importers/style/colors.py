"""CSS Color 4, and color-mix(), as sRGB. Colours outside sRGB are clipped, as browsers do."""

import colorsys
import re
from functools import lru_cache

import numpy as np

from maskport.geometry.arrays import Array
from maskport.importers.style.color_mixing import interpolated
from maskport.importers.style.values import (
    Invalid,
    Token,
    Units,
    Unsupported,
    angle,
    fraction,
    function,
    length,
    only,
    split,
    tokenize,
    word,
)
from maskport.ir import BLACK, TRANSPARENT, WHITE, Color
from maskport.raster.color import decode_srgb, encode_srgb

_HEX = re.compile("#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})")
_COMMON = {"black": BLACK, "white": WHITE, "transparent": TRANSPARENT}
_SYSTEM = {"canvas": WHITE, "canvastext": BLACK, "window": WHITE, "windowtext": BLACK}
_UNSUPPORTED = ("color", "light-dark", "contrast-color", "env", "attr", "if")

_D65, _D50 = (0.3127, 0.3290), (0.3457, 0.3585)
_SRGB = ((0.64, 0.33), (0.30, 0.60), (0.15, 0.06), _D65)
_GAMUTS = {
    "display-p3": ((0.680, 0.320), (0.265, 0.690), (0.150, 0.060), _D65),
    "a98-rgb": ((0.64, 0.33), (0.21, 0.71), (0.15, 0.06), _D65),
    "prophoto-rgb": ((0.734699, 0.265301), (0.159597, 0.840403), (0.036598, 0.000105), _D50),
    "rec2020": ((0.708, 0.292), (0.170, 0.797), (0.131, 0.046), _D65),
}
_GAMMA = {"a98-rgb": 563 / 256, "prophoto-rgb": 1.8}
_BRADFORD = ((0.8951, 0.2664, -0.1614), (-0.7502, 1.7135, 0.0367), (0.0389, -0.0685, 1.0296))


@lru_cache(maxsize=4096)
def parse_color(text: str, current: Color = BLACK) -> Color:
    if _HEX.fullmatch(text):
        digits = text[1:] if len(text) > 5 else "".join(digit * 2 for digit in text[1:])
        return Color(*(byte / 255 for byte in bytes.fromhex(digits)))
    return _COMMON.get(text) or color_of(only(tokenize(text)), current)


def color_of(token: Token, current: Color) -> Color:
    from tinycss2 import color4

    if word(token) == "currentcolor":
        return current
    if word(token) in _SYSTEM:
        return _SYSTEM[word(token)]
    if function(token) == "color-mix":
        return _mixed(token, current)
    if function(token) == "light-dark":
        return color_of(only(split(token.arguments)[0]), current)
    try:
        color = color4.parse_color(token)
    except (ValueError, OverflowError, IndexError):
        color = None
    if (
        color is None
        and function(token) in ("rgb", "rgba", "hsl", "hsla")
        and len(split(token.arguments)) == 1
    ):
        return _from_channels(token)
    if color is None:
        nested = function(token) and any(function(t) or word(t) == "from" for t in token.arguments)
        raise (Unsupported if nested or function(token) in _UNSUPPORTED else Invalid)("a colour")
    try:
        return Color.clamped(*_srgb(color).tolist()).with_alpha(color.alpha)
    except (OverflowError, NotImplementedError):
        raise Unsupported("a colour") from None


def _from_channels(token: Token) -> Color:
    """rgb() and hsl() with calc(), or with numbers and percentages mixed."""
    channels, *alpha = split(token.arguments, "/")
    if len(channels) != 3:
        raise (Unsupported if channels and word(channels[0]) == "from" else Invalid)("a colour")
    is_rgb = function(token).startswith("rgb")
    whole = 255 if is_rgb else 100
    shares = [
        0 if word(part) == "none" else length(part, whole, Units()) / whole
        for part in channels[not is_rgb :]
    ]
    if not is_rgb:
        shares = list(_hsl_to_rgb(angle(channels[0]), *shares))
    return Color.clamped(*shares).with_alpha(fraction(only(alpha[0])) if alpha else 1.0)


def _hsl_to_rgb(hue: float, saturation: float, lightness: float) -> tuple[float, float, float]:
    return colorsys.hls_to_rgb(hue / 360, min(max(lightness, 0), 1), min(max(saturation, 0), 1))


def is_color(token: Token) -> bool:
    try:
        color_of(token, BLACK)
    except Invalid:
        return False
    return True


def _white(xy: tuple[float, float]) -> Array:
    return np.array([xy[0], xy[1], 1 - xy[0] - xy[1]]) / xy[1]


def _to_xyz(gamut: tuple[tuple[float, float], ...]) -> Array:
    primaries = np.array([_white(xy) for xy in gamut[:3]]).T
    return primaries * np.linalg.solve(primaries, _white(gamut[3]))


def _srgb(color: Token) -> Array:
    space = color.space
    if space == "hsl":
        hue, saturation, lightness = (value or 0 for value in color.coordinates)
        return np.array(_hsl_to_rgb(hue, saturation / 100, lightness / 100))
    if space in ("srgb", "hwb"):
        return np.array([value or 0 for value in color.to("srgb").coordinates], float)
    if space in ("lab", "lch", "oklab", "oklch"):
        space = "xyz-d65" if space.startswith("ok") else "xyz-d50"
        color = color.to(space)
    values = np.array([value or 0 for value in color.coordinates], float)
    white = _D50 if space in ("xyz-d50", "prophoto-rgb") else _D65
    if space == "srgb-linear":
        return encode_srgb(values)
    if space in _GAMUTS:
        size = np.abs(values)
        if space == "rec2020":
            size = np.where(size < 0.08124, size / 4.5, ((size + 0.0993) / 1.0993) ** (1 / 0.45))
        else:
            size = size ** _GAMMA[space] if space in _GAMMA else decode_srgb(size)
        values = _to_xyz(_GAMUTS[space]) @ np.copysign(size, values)
    elif not space.startswith("xyz"):
        raise Unsupported(space)
    cones = np.array(_BRADFORD)
    values = np.linalg.solve(
        cones, (cones @ values) * (cones @ _white(_D65)) / (cones @ _white(white))
    )
    return encode_srgb(np.linalg.solve(_to_xyz(_SRGB), values))


def _mixed(token: Token, current: Color) -> Color:
    parts = split(token.arguments)
    if len(parts) != 3 or len(parts[0]) < 2 or word(parts[0][0]) != "in":
        raise Unsupported("color-mix")
    colors, shares = [], []
    for part in parts[1:]:
        colors.append(color_of(only([t for t in part if t.type != "percentage"]), current))
        shares.append(next((fraction(t) for t in part if t.type == "percentage"), None))
    first = shares[0] if shares[0] is not None else 0.5 if shares[1] is None else 1 - shares[1]
    total = first + (1 - first if shares[1] is None else shares[1])
    if not total:
        raise Invalid("color-mix")
    color = interpolated(
        colors[0], colors[1], 1 - first / total, " ".join(map(word, parts[0][1:3]))
    )
    return color.with_alpha(color.alpha * min(total, 1))
