"""A group's opacity, or a soft mask, as each shape's own alpha.

Fading shapes one by one lets the lower show through the upper. So under a shape of alpha a, an
opacity o is replaced by o (1 - a) / (1 - o a): under an opaque shape that is zero, and the overlap
is cut away. The result is exact but for antialiasing along the cuts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from maskport.geometry.booleans import NOWHERE, Region
from maskport.ir import WHITE, Color, Shape
from maskport.ir.paints import faded_paint, transformed_paint
from maskport.passes.paint_mixing import Inexact, Plain, even_alpha, mixed, placed_paint
from maskport.passes.patchwork import Patchwork, combined, through
from maskport.passes.regions import Cutter

_MOST_OVERLAPS = 20_000

_Share = tuple[Region | None, Plain]
"""A part of a shape, or None for all of it, and the opacity to draw it with."""


def _under(fade: Color, top: Color) -> Color:
    shown = 1 - fade.alpha * top.alpha
    return WHITE.with_alpha(round(fade.alpha * (1 - top.alpha) / shown, 6) if shown > 0 else 0.0)


def _stacked(fade: Patchwork, alpha: float | None) -> Patchwork:
    """Where it can, each level runs on under the higher ones, so that they meet in no seam."""
    levels = {paint.alpha: region for region, paint in fade if isinstance(paint, Color)}
    if alpha is None or len(levels) < len(fade):
        if alpha != 1 or 1 not in levels:
            return fade
        under = [(region | levels[1], paint) for region, paint in fade if paint != WHITE]
        return [*under, (levels[1], WHITE)]
    ranked, region, stack = sorted(levels, reverse=True), NOWHERE, []
    for level, lower in zip(ranked, [*ranked[1:], 0.0]):
        region |= levels[level]
        stack.append((region, WHITE.with_alpha((level - lower) / (1 - lower * alpha))))
    return list(reversed(stack))


def _shares(shapes: Sequence[Shape], fade: Patchwork, cutter: Cutter) -> Iterator[list[_Share]]:
    boxes = np.array([shape.bounds for shape in shapes]).reshape(-1, 4)
    is_even = len(fade) == 1 and fade[0][0] is cutter.everywhere
    regions: dict[int, Region] = {}
    overlaps = 0

    def region_of(index: int) -> Region:
        if index not in regions:
            regions[index] = cutter.region(shapes[index].geometry)
        return regions[index]

    for index, shape in enumerate(shapes):
        later = boxes[index + 1 :]
        meets = ((later[:, :2] < boxes[index, 2:]) & (later[:, 2:] > boxes[index, :2])).all(axis=1)
        above = (np.flatnonzero(meets) + index + 1).tolist()
        if is_even and not above:
            yield [(None, fade[0][1])]
            continue
        if (overlaps := overlaps + len(above)) > _MOST_OVERLAPS:
            raise Inexact("too many of its shapes overlap")
        whole = region_of(index)
        left = combined(fade, [(whole, WHITE)], through)
        for other in reversed(above):
            # Where nothing is faded, painting over is right as it is.
            faded = [patch for patch in left if patch[1] != WHITE]
            if faded:
                top = mixed(placed_paint(shapes[other]), WHITE, lambda a, b: through(b, a))
                rest = combined(faded, [(region_of(other), top)], _under)
                left = [*(patch for patch in left if patch[1] == WHITE), *rest]
        yield [
            (None if region.holds(whole, cutter.shown) else region, level)
            for region, level in _stacked(left, even_alpha(placed_paint(shape)))
        ]


def faded_by(shapes: Sequence[Shape], fade: Patchwork, cutter: Cutter) -> list[list[Shape]]:
    """For each baked shape of a group, bottom first: those that stand for it when the group is
    faded by the alpha of some white patches. A hidden shape gets none."""
    return [
        [_part(shape, region, level, cutter) for region, level in shares]
        for shape, shares in zip(shapes, _shares(shapes, fade, cutter))
    ]


def part_of(shape: Shape, region: Region, cutter: Cutter) -> Shape:
    return replace(shape, geometry=cutter.neat_geometry(region), paint=placed_paint(shape))


def repainted(shape: Shape, paint: Plain) -> Shape:
    """With a paint that is given in the coordinates of its parent."""
    return replace(shape, paint=transformed_paint(paint, shape.geometry.transform.inverse()))


def _part(shape: Shape, region: Region | None, level: Plain, cutter: Cutter) -> Shape:
    shape = part_of(shape, region, cutter) if region else shape
    if isinstance(level, Color):
        return replace(shape, paint=faded_paint(shape.paint, level.alpha))
    return repainted(shape, mixed(placed_paint(shape), level, through))
