"""Numbers, transforms and colours as short SVG text."""

import math

from maskport.geometry import Affine
from maskport.geometry.pathdata import format_number
from maskport.ir import Color
from maskport.ir.paints import own_opacity


def decimals_for(scale: float, per_pixel: int = 3) -> int:
    """How many decimals place a point to within 10 ** -per_pixel pixels."""
    return max(0, min(40, per_pixel + math.ceil(math.log10(max(scale, 1e-30)) - 1e-9)))


def significant(value: float, digits: int = 9) -> str:
    if abs(value) < 1e-12:
        return "0"
    return format_number(value, max(0, digits - 1 - math.floor(math.log10(min(abs(value), 1e30)))))


def transform_text(matrix: Affine) -> str:
    a, b, c, d, e, f = map(significant, matrix)
    if b == c == "0":
        if a == d == "1":
            return "" if e == f == "0" else f"translate({e} {f})"
        if e == f == "0":
            return f"scale({a})" if a == d else f"scale({a} {d})"
    return f"matrix({a} {b} {c} {d} {e} {f})"


def hex_color(color: Color) -> str:
    digits = "".join(f"{round(channel * 255):02x}" for channel in color[:3])
    return "#" + (digits[::2] if digits[::2] == digits[1::2] else digits)


def color_text(color: Color) -> str:
    """Without its opacity; as the source's CSS, if it is live."""
    return color.live.css if color.live and color.live.css else hex_color(color)


def color_attributes(color: Color, name: str, opacity_name: str) -> dict[str, str]:
    opacity = format_number(own_opacity(color), 4)
    return {name: color_text(color)} | ({} if opacity == "1" else {opacity_name: opacity})


def with_transform(
    attributes: dict[str, str], matrix: Affine, name: str = "transform"
) -> dict[str, str]:
    text = transform_text(matrix)
    return attributes | {name: text} if text else attributes
