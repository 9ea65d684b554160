"""A mask that is one gradient, as a CSS gradient, where that is exact."""

import math
from collections.abc import Callable

from maskport.exporters.css.clips import Lengths
from maskport.geometry import Affine
from maskport.geometry.pathdata import format_number
from maskport.ir import (
    BLACK,
    ConicGradient,
    Content,
    Geometry,
    Gradient,
    LinearGradient,
    Mask,
    RadialGradient,
    Shape,
    Stop,
)
from maskport.ir.ramps import recolored

_MOST_STOPS = 64


def level_color(level: float) -> str:
    text = format_number(level, 4)
    return {"1": "#000", "0": "#0000"}.get(text, f"rgb(0 0 0 / {text})")


def _levels(gradient: Gradient, channel: str) -> list[Stop]:
    stops = list(gradient.stops)
    if channel == "luminance":
        stops = list(
            recolored(gradient, lambda color: BLACK.with_alpha(color.luminance * color.alpha))
        )
    if gradient.spread != "pad":
        stops = [Stop(0, stops[0].color)] * (stops[0].offset > 0) + stops
        stops += [Stop(1, stops[-1].color)] * (stops[-1].offset < 1)
    if gradient.spread == "reflect":
        stops += [Stop(2 - at, color) for at, color in reversed(stops[:-1])]
    return stops * 2 if len(stops) == 1 else stops


def _linear(
    gradient: LinearGradient, matrix: Affine, lengths: Lengths
) -> tuple[str, Callable[[float], float]] | None:
    dx, dy, box = gradient.x2 - gradient.x1, gradient.y2 - gradient.y1, lengths.box
    to_ramp = Affine(dx, dy, -dy, dx, gradient.x1, gradient.y1).then(matrix).inverse()
    across = abs(box.width * to_ramp.a) + abs(box.height * to_ramp.c)
    if not 1e-4 < across < 1e4:
        return None
    middle = to_ramp.apply(box.width / 2, box.height / 2)[0]
    degrees = math.degrees(math.atan2(to_ramp.a, -to_ramp.c)) % 360
    return f"{format_number(degrees, 5)}deg", lambda t: 0.5 + (t - middle) / across


def _setup(
    gradient: Gradient, matrix: Affine, lengths: Lengths
) -> tuple[str, str, Callable[[float], float]] | None:
    """The function's name, its first argument, and where an offset lies on its gradient line."""
    if isinstance(gradient, LinearGradient):
        found = _linear(gradient, matrix, lengths)
        return found and ("linear", *found)
    if isinstance(gradient, RadialGradient):
        a, b, c, d = matrix[:4]
        rx, ry = gradient.radius * math.hypot(a, c), gradient.radius * math.hypot(b, d)
        centred = (gradient.fx, gradient.fy, gradient.focal_radius) == (gradient.cx, gradient.cy, 0)
        if centred and abs(a * b + c * d) <= 1e-7 * abs(matrix.determinant) and min(rx, ry) > 1:
            return (
                "radial",
                f"{lengths.pair(rx, ry)} at {lengths.pair(*matrix.apply(gradient.cx, gradient.cy))}",
                float,
            )
    if isinstance(gradient, ConicGradient) and matrix.is_similarity and matrix.determinant > 0:
        turn = format_number(math.degrees(math.atan2(matrix.b, matrix.a)), 5)
        return "conic", f"from {turn}deg at {lengths.pair(matrix.e, matrix.f)}", float
    return None


def as_gradient(mask: Mask, lengths: Lengths, stretches: bool) -> tuple[str, Geometry] | None:
    """The gradient, and the outline that it fills. With `stretches`, the box may change shape."""
    if (
        not isinstance(mask, Content)
        or len(mask.children) != 1
        or mask.channel == "linear-luminance"
    ):
        return None
    shape = mask.children[0]
    if not isinstance(shape, Shape) or not isinstance(gradient := shape.paint, Gradient):
        return None
    setup = _setup(gradient, gradient.transform.then(shape.geometry.transform), lengths)
    stops = _levels(gradient, mask.channel)
    if setup is None or len(stops) > _MOST_STOPS:
        return None
    kind, first, place = setup
    if stretches and kind == "linear" and first not in ("0deg", "90deg", "180deg", "270deg"):
        return None
    listed = (
        f"{level_color(color.alpha)} {format_number(100 * place(at), 6)}%" for at, color in stops
    )
    repeating = "" if gradient.spread == "pad" else "repeating-"
    return f"{repeating}{kind}-gradient({first}, {', '.join(listed)})", shape.geometry
