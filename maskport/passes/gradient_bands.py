"""A gradient as bands of flat colour, too fine to tell from it; or as one colour."""

from __future__ import annotations

import math
from functools import partial
from itertools import groupby

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.booleans import united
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
from maskport.passes.focal_gradients import disc_at
from maskport.passes.paint_mixing import Inexact, from_premultiplied, linear_axis
from maskport.passes.regions import Cutter
from maskport.passes.shading import layer_alphas

# Each band is then within two levels of every point in it.
_BAND_LEVELS = 3
_MOST_BANDS = 600
# Renderers round down at each layer, so more of them would add up to a larger error.
_FADE_LAYERS = 16
_COLOR_SAMPLES = 32

_Span = tuple[float, float]


def _steps(paint: Gradient, low: float, high: float) -> list[tuple[float, float, Color]]:
    """Stretches of the gradient's parameter, each with a colour that stands for all of it."""
    offsets = [stop.offset for stop in paint.stops]
    laps = range(math.floor(low), math.ceil(high)) if paint.spread != "pad" else [0]
    if len(laps) > _MOST_BANDS:
        raise Inexact("it repeats too often")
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
        raise Inexact("it would take too many bands")
    return steps


def _stacked(steps: list[tuple[float, float, Color]]) -> list[tuple[list[_Span], Color]]:
    """A fade of one colour as faint layers, each inside the last: side by side, they would meet in
    seams. Bands give only the little that is left between two layers. Nothing for other gradients."""
    colors = [color for *_, color in steps if color.alpha > 1 / 255]
    hues = {tuple(round(255 * channel) for channel in color[:3]) for color in colors}
    if len(hues) != 1 or len({round(255 * color.alpha) for *_, color in steps}) < 2:
        return []
    base = lambda step: (
        min(math.floor(step[2].alpha * _FADE_LAYERS), _FADE_LAYERS - 1) / _FADE_LAYERS
    )
    hue, levels, layers = colors[0].stated, sorted(set(map(base, steps)) - {0}), []
    for level, alpha in zip(levels, layer_alphas(levels)):
        runs = groupby(steps, lambda step: base(step) >= level)  # noqa: B023
        spans = [(run[0][0], run[-1][1]) for run in (list(r) for is_in, r in runs if is_in)]
        layers.append((spans, hue.with_alpha(alpha)))
    rests = ((step[:2], (step[2].alpha - base(step)) / (1 - base(step))) for step in steps)
    return layers + [([span], hue.with_alpha(rest)) for span, rest in rests if rest > 1 / 510]


def bands_of(shape: Shape, overlap: float, cutter: Cutter) -> list[Node]:
    """Each runs on under the next by `overlap`. Less than a pixel shows seams, and more makes the
    outline heavy. Bands that overlap must all have one opacity."""
    paint = transformed_paint(shape.paint, shape.geometry.transform)
    if not isinstance(paint, LinearGradient | RadialGradient):
        return [shape]
    if isinstance(paint, RadialGradient) and is_cone(paint):
        raise Inexact("it fills only a cone")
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
            raise Inexact("it shrinks")
        farthest = max(abs(complex(x, y) - focus) for x in box[::2] for y in box[1::2])
        low, high = -paint.focal_radius / growth, farthest / (growth - abs(drift))
        reach = overlap / paint.transform.stretch / growth
        disc = partial(disc_at, paint, cutter)
        zone = lambda a, b: disc(b + reach) - disc(a) if a > low else disc(b + reach)
    opacity = round(paint.stops[0].color.alpha, 3) if overlap else 1.0
    flat = lambda color: color.with_alpha(1.0 if overlap else round(color.alpha, 3)).stated
    steps = _steps(paint, low, high)
    parts = _stacked(steps) or [([(start, end)], flat(color)) for start, end, color in steps]
    bands = [
        Shape(cutter.neat_geometry(whole & united([zone(*span) for span in spans])), color)
        for spans, color in parts
    ]
    return [Group(tuple(b for b in bands if b.geometry.path.verbs), opacity=opacity)]


def mean_color(gradient: Gradient) -> Color:
    offsets = (np.arange(_COLOR_SAMPLES) + 0.5) / _COLOR_SAMPLES
    colors = [color_at(gradient.stops, at, gradient.premultiplied) for at in offsets.tolist()]
    return from_premultiplied(np.mean([c.premultiplied() for c in colors], axis=0).tolist())
