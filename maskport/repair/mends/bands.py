"""A gradient as bands of flat colour, too fine to tell from it."""

from __future__ import annotations

import math

from maskport.geometry import Affine, Box
from maskport.geometry.booleans import Region
from maskport.geometry.shapes import ellipse
from maskport.ir import (
    Color,
    Geometry,
    Gradient,
    Group,
    LinearGradient,
    Node,
    RadialGradient,
    Shape,
)
from maskport.ir.paints import is_cone, transformed_paint
from maskport.ir.ramps import color_at
from maskport.passes.paint_mixing import linear_axis
from maskport.repair.editor import Keep
from maskport.repair.mends.feature import cutter_for

# Each band is then within two levels of every point in it.
_BAND_LEVELS = 3
_MOST_BANDS = 600


def _steps(paint: Gradient, low: float, high: float) -> list[tuple[float, float, Color]]:
    """Stretches of the gradient's parameter, each with a colour that stands for all of it."""
    offsets = [stop.offset for stop in paint.stops]
    laps = range(math.floor(low), math.ceil(high)) if paint.spread != "pad" else [0]
    if len(laps) > _MOST_BANDS:
        raise Keep("it repeats too often")
    is_back = lambda lap: paint.spread == "reflect" and lap % 2
    knots = {lap + (1 - at if is_back(lap) else at) for lap in laps for at in (0, *offsets, 1)}
    ends = sorted({low, high, *(at for at in knots if low < at < high)})

    def color(at: float) -> Color:
        lap = math.floor(at) if paint.spread != "pad" else 0
        return color_at(paint.stops, lap + 1 - at if is_back(lap) else at - lap, False)

    steps = []
    for start, end in zip(ends, ends[1:]):
        first, last = (color(start + (end - start) * t) for t in (1e-6, 1 - 1e-6))
        count = max(1, math.ceil(255 * max(abs(a - b) for a, b in zip(first, last)) / _BAND_LEVELS))
        cuts = [start + (end - start) * k / count for k in range(count + 1)]
        steps += [(a, b, color((a + b) / 2)) for a, b in zip(cuts, cuts[1:])]
    if len(steps) > _MOST_BANDS:
        raise Keep("it would take too many bands")
    return steps


def bands_of(shape: Shape, overlap: float) -> list[Node]:
    """Each runs on under the next by `overlap`. Less than a pixel shows seams, and more makes the
    outline heavy."""
    paint = transformed_paint(shape.paint, shape.geometry.transform)
    if not isinstance(paint, LinearGradient | RadialGradient):
        return [shape]
    alphas = {round(stop.color.alpha, 3) for stop in paint.stops}
    if len(alphas) > 1 or (isinstance(paint, RadialGradient) and is_cone(paint)):
        raise Keep("its opacity varies")
    cutter = cutter_for([shape])
    whole = cutter.region(shape.geometry)
    if isinstance(paint, LinearGradient):
        start, end = linear_axis(paint)
        along = end - start
        frame = Affine(along.real, along.imag, -along.imag, along.real, start.real, start.imag)
        box = shape.bounds.transformed(frame.inverse())
        low, high, reach = box.x0, box.x1, overlap / abs(along)
        zone = lambda a, b: cutter.region(
            Geometry.of_box(Box(a, box.y0 - 1, b + reach, box.y1 + 1), frame)
        )
    else:
        box = shape.bounds.transformed(paint.transform.inverse())
        focus, drift = (
            complex(paint.fx, paint.fy),
            complex(paint.cx - paint.fx, paint.cy - paint.fy),
        )
        growth = paint.radius - paint.focal_radius
        if growth <= 0:
            raise Keep("it shrinks")
        farthest = max(abs(complex(x, y) - focus) for x in box[::2] for y in box[1::2])
        low, high = -paint.focal_radius / growth, farthest / (growth - abs(drift))
        reach = overlap / paint.transform.stretch / growth

        def disc(at: float) -> Region:
            centre, radius = focus + drift * at, paint.focal_radius + growth * at
            circle = ellipse(centre.real, centre.imag, radius, radius)
            return cutter.region(Geometry(circle, transform=paint.transform))

        zone = lambda a, b: disc(b + reach) - disc(a) if a > low else disc(b + reach)
    alpha, opacity = (1.0, alphas.pop()) if overlap else (alphas.pop(), 1.0)
    bands = [
        Shape(cutter.neat_geometry(whole & zone(start, end)), color.with_alpha(alpha).stated)
        for start, end, color in _steps(paint, low, high)
    ]
    return [Group(tuple(b for b in bands if b.geometry.path.verbs), opacity=opacity)]
