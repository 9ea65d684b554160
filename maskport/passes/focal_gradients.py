"""Radial gradients for a target whose own start at their centre."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

from maskport.geometry.booleans import Region
from maskport.geometry.shapes import ellipse
from maskport.ir import Geometry, RadialGradient, Shape, Stop
from maskport.ir.paints import is_cone, is_opaque
from maskport.ir.ramps import color_at, stops_for
from maskport.passes.group_opacity import part_of
from maskport.passes.paint_mixing import Inexact, is_centred, placed_paint
from maskport.passes.regions import Cutter

_LEVEL = 3 / 255
_MOST_RINGS = 24


def _circle(gradient: RadialGradient, offset: float) -> tuple[float, float, float]:
    ends = zip(
        (gradient.fx, gradient.fy, gradient.focal_radius),
        (gradient.cx, gradient.cy, gradient.radius),
    )
    x, y, radius = (first + (last - first) * offset for first, last in ends)
    return x, y, radius


def disc_at(gradient: RadialGradient, cutter: Cutter, offset: float) -> Region:
    """All that the gradient paints with this offset or a lower one."""
    x, y, radius = _circle(gradient, offset)
    return cutter.region(Geometry(ellipse(x, y, radius, radius), transform=gradient.transform))


def centred(gradient: RadialGradient, offset: float) -> RadialGradient:
    """With every circle about the centre of that at an offset, and no focal radius."""
    x, y, _ = _circle(gradient, offset)
    radius = max(gradient.radius, gradient.focal_radius)
    stops = [Stop(_circle(gradient, at)[2] / radius, color) for at, color in gradient.stops]
    rising = tuple(stops if gradient.radius >= gradient.focal_radius else stops[::-1])
    return replace(gradient, cx=x, cy=y, fx=x, fy=y, radius=radius, focal_radius=0.0, stops=rising)


def has_centred_form(gradient: RadialGradient) -> bool:
    """Whether `centred` is exact."""
    return is_centred(gradient) and (not gradient.focal_radius or gradient.spread == "pad")


def _ring_offsets(gradient: RadialGradient) -> list[float]:
    drift = math.hypot(gradient.fx - gradient.cx, gradient.fy - gradient.cy)
    drift /= gradient.radius - gradient.focal_radius
    needs = []
    for low, high in pairwise(gradient.stops):
        change = max(
            abs(a - b) for a, b in zip(low.color.premultiplied(), high.color.premultiplied())
        )
        needs.append((low.offset, high.offset, change * drift / (2 * _LEVEL)))
    share = min(1.0, _MOST_RINGS / max(sum(need for *_, need in needs), 1e-9))
    offsets = {0.0, 1.0}
    for start, end, need in needs:
        count = max(1, math.ceil(need * share))
        offsets.update(start + (end - start) * k / count for k in range(count + 1))
    return sorted(offsets)


def as_rings(shape: Shape, cutter: Cutter) -> list[Shape]:
    """A shape with an off-centre gradient as rings, each with a centred one. It is close."""
    gradient = placed_paint(shape)
    assert isinstance(gradient, RadialGradient)
    if gradient.spread != "pad" or is_cone(gradient) or gradient.focal_radius > gradient.radius:
        raise Inexact("rings cannot follow it")
    offsets, whole = _ring_offsets(gradient), cutter.region(shape.geometry)

    disc = partial(disc_at, gradient, cutter)
    # Opaque rings reach under the next one inside, so that they meet in no seam.
    underlap = int(is_opaque(gradient))
    stops, rings = stops_for(gradient, premultiplied=False), []
    for index in reversed(range(len(offsets) - 1)):
        start, end = offsets[index : index + 2]
        region = whole if end == 1 else whole & disc(end)
        if index - underlap > 0:
            region -= disc(offsets[index - underlap])
        ends = (
            Stop(start, color_at(stops, start, False)),
            Stop(end, color_at(stops, end, False, True)),
        )
        ramp = replace(gradient, stops=ends, premultiplied=False)
        if not region.is_empty:
            rings.append(
                replace(part_of(shape, region, cutter), paint=centred(ramp, (start + end) / 2))
            )
    return rings
