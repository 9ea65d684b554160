"""Two paints combined point by point into one, where a colour or a gradient can say the result."""

import math
from collections.abc import Callable, Sequence
from dataclasses import fields, replace

from maskport.geometry import Affine
from maskport.ir import Color, Gradient, LinearGradient, RadialGradient, Shape, Stop
from maskport.ir.paints import colors_of, is_cone, transformed_paint
from maskport.ir.ramps import color_at, traced

Plain = Color | Gradient
Rule = Callable[[Color, Color], Color]

_PARALLEL = 1e-5
_OUT_OF_ROUND = 5e-4


class Inexact(Exception):
    """No colours and gradients give this result. The message says why."""


def placed_paint(shape: Shape) -> Plain:
    """A shape's paint in the coordinates of its parent."""
    paint = transformed_paint(shape.paint, shape.geometry.transform)
    if not isinstance(paint, Color | Gradient):
        raise Inexact("a pattern is part of it")
    return paint


def even_alpha(paint: Plain) -> float | None:
    """Its alpha, if that is the same everywhere."""
    alphas = {color.alpha for color in colors_of(paint)}
    if isinstance(paint, RadialGradient) and is_cone(paint):
        alphas.add(0.0)
    return alphas.pop() if len(alphas) == 1 else None


def from_premultiplied(channels: Sequence[float]) -> Color:
    *rgb, alpha = channels
    return Color.clamped(*(channel / max(alpha, 1e-9) for channel in rgb)).with_alpha(alpha)


def keeps_circles(matrix: Affine) -> bool:
    """To the eye: editors round their matrices."""
    return abs(matrix.determinant) > matrix.stretch**2 * (1 - _OUT_OF_ROUND)


def linear_axis(gradient: LinearGradient) -> tuple[complex, complex]:
    """The start and end that give the same gradient without its transform."""
    a, b, c, d, *_ = gradient.transform.inverse()
    step = complex(gradient.x2 - gradient.x1, gradient.y2 - gradient.y1)
    rise = complex(a * step.real + b * step.imag, c * step.real + d * step.imag)
    start = complex(*gradient.transform.apply(gradient.x1, gradient.y1))
    return start, start + (abs(step) ** 2 / rise.conjugate() if rise else 0)


def is_centred(gradient: RadialGradient) -> bool:
    apart = math.hypot(gradient.fx - gradient.cx, gradient.fy - gradient.cy)
    return apart <= 1e-6 * gradient.radius


def _ends_along(a: Gradient, b: Gradient) -> tuple[float, float] | None:
    """The offsets of `a` at which `b` starts and ends, if one is a function of the other."""
    names = [field.name for field in fields(a) if field.name not in ("stops", "premultiplied")]
    if type(a) is type(b) and all(getattr(a, name) == getattr(b, name) for name in names):
        return 0.0, 1.0
    if a.spread != "pad" or b.spread != "pad":
        return None
    if isinstance(a, LinearGradient) and isinstance(b, LinearGradient):
        (origin, end), ends = linear_axis(a), linear_axis(b)
        if end != origin:
            first, last = ((point - origin) / (end - origin) for point in ends)
            if abs((last - first).imag) < _PARALLEL * abs(last - first):
                return first.real, last.real
    if isinstance(a, RadialGradient) and isinstance(b, RadialGradient):
        into = b.transform.then(a.transform.inverse())
        x, y = into.apply(b.cx, b.cy)
        alike = into.is_similarity and math.hypot(x - a.cx, y - a.cy) < _PARALLEL * a.radius
        if alike and all(is_centred(g) and g.radius and not g.focal_radius for g in (a, b)):
            return 0.0, b.radius * into.stretch / a.radius
    return None


def _stretched(gradient: Gradient, low: float, high: float) -> Gradient:
    """With the geometry that runs from one of its offsets to another."""
    if isinstance(gradient, RadialGradient):
        return replace(gradient, radius=gradient.radius * high)
    if not isinstance(gradient, LinearGradient):
        return gradient
    x, y, dx, dy = gradient.x1, gradient.y1, gradient.x2 - gradient.x1, gradient.y2 - gradient.y1
    return replace(gradient, x1=x + low * dx, y1=y + low * dy, x2=x + high * dx, y2=y + high * dy)


def _stops_between(paint: Plain, start: float, end: float) -> list[Stop]:
    if isinstance(paint, Color):
        return [Stop(0.0, paint)]
    stops = [Stop(start + at * (end - start), color) for at, color in paint.stops]
    return stops if start < end else stops[::-1]


def mixed(a: Plain, b: Plain, rule: Rule) -> Plain:
    """Both paints are in the same coordinates."""
    if isinstance(a, Color) and isinstance(b, Color):
        return rule(a, b)
    if any(isinstance(paint, RadialGradient) and is_cone(paint) for paint in (a, b)):
        raise Inexact("a gradient whose focus lies outside its circle is part of it")
    ends = _ends_along(a, b) if isinstance(a, Gradient) and isinstance(b, Gradient) else (0.0, 1.0)
    if ends is None:
        raise Inexact("two gradients cross")
    low, high = min(0.0, *ends), max(1.0, *ends)
    ramps = [
        (_stops_between(paint, *((at - low) / (high - low) for at in span)), paint)
        for paint, span in ((a, (0.0, 1.0)), (b, ends))
    ]

    def color(at: float, before: bool) -> Color:
        return rule(*(
            color_at(stops, at, isinstance(paint, Gradient) and paint.premultiplied, before)
            for stops, paint in ramps
        ))  # fmt: skip

    offsets = [at for stops, paint in ramps if isinstance(paint, Gradient) for at, _ in stops]
    stops = traced(color, offsets, premultiplied=False)
    if len({stop.color if stop.color.alpha else None for stop in stops}) == 1:
        return stops[0].color
    base = a if isinstance(a, Gradient) else b
    assert isinstance(base, Gradient)
    return replace(_stretched(base, low, high), stops=stops, premultiplied=False)
