"""Masks made of flat colours, worked out as regions by path booleans."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import groupby
from typing import NamedTuple

from maskport.geometry import Affine, Box
from maskport.geometry.booleans import NOWHERE, Region, united
from maskport.geometry.refit import refitted
from maskport.ir import (
    Color,
    Constant,
    Content,
    Geometry,
    Group,
    Intersect,
    Mask,
    Mix,
    Node,
    Shape,
    Subtract,
    Union,
)
from maskport.ir.walk import operands, postorder
from maskport.passes.recolor import is_live


class Level(NamedTuple):
    """A flat colour, as far as a mask reads it. In a mask's own field the two are equal."""

    light: float
    """Its luminance times its alpha."""
    alpha: float

    def under(self, top: Level) -> Level:
        return self.without(top).plus(top)

    def times(self, mask: Level) -> Level:
        return Level(self.light * mask.alpha, self.alpha * mask.alpha)

    def without(self, mask: Level) -> Level:
        return Level(self.light * (1 - mask.alpha), self.alpha * (1 - mask.alpha))

    def plus(self, other: Level) -> Level:
        return Level(self.light + other.light, self.alpha + other.alpha)


Field = dict[Level, Region]
"""Disjoint regions; zero elsewhere."""

_CLEAR, _FULL = Level(0.0, 0.0), Level(1.0, 1.0)
_ALPHA: Callable[[Level], Level] = lambda level: Level(level.alpha, level.alpha)
_LIGHT: Callable[[Level], Level] = lambda level: Level(level.light, level.light)
# Booleans grow with the square of the levels, and the cut art with their number.
_MOST_LEVELS = 12
# Regions are scaled to this size. Skia's tolerances are absolute, and made for such coordinates.
_WORK_SIZE = 4096
# Of the longer side: an eighth of a pixel at a thousand.
_TOLERANCE = 1 / 8000


def _combined(a: Field, b: Field, rule: Callable[[Level, Level], Level]) -> Field | None:
    result: Field = {}

    def add(
        level: Level, region: Region, within: Iterable[Region], without: Iterable[Region]
    ) -> None:
        level = Level(round(level.light, 6), round(level.alpha, 6))
        if level != _CLEAR:
            region = reduce(operator.sub, without, reduce(operator.and_, within, region))
            if not region.is_empty:
                result[level] = result.get(level, NOWHERE) | region

    # Where one side changes nothing, the other need not be cut. Opaque art takes few booleans so.
    for mine, first in a.items():
        alone = rule(mine, _CLEAR)
        changed = {theirs: b[theirs] for theirs in b if rule(mine, theirs) != alone}
        add(alone, first, (), changed.values())
        for theirs, second in changed.items():
            if rule(mine, theirs) != rule(_CLEAR, theirs):
                add(rule(mine, theirs), first, [second], ())
    for theirs, second in b.items():
        alone = rule(_CLEAR, theirs)
        add(alone, second, (), [a[mine] for mine in a if rule(mine, theirs) != alone])
    return result if len(result) <= _MOST_LEVELS else None


def _flat_level(node: Node) -> Level | None:
    if not isinstance(node, Shape) or not isinstance(node.paint, Color):
        return None
    return Level(round(node.paint.luminance * node.paint.alpha, 6), node.paint.alpha)


def stacked(levels: dict[float, Region]) -> Iterator[tuple[Region, float]]:
    """Regions and opacities that add up to these levels, if what they show is opaque.

    Each level runs on under the higher ones, so that no two meet in a seam.
    """
    region, ranked = NOWHERE, sorted(levels, reverse=True)
    for level, lower in zip(ranked, [*ranked[1:], 0.0]):
        region |= levels[level]
        yield region, (level - lower) / (1 - lower)


class Cutter:
    """Regions in one coordinate system, of which only `area` matters. Masks must be baked."""

    def __init__(self, area: Box, focus: Box | None = None) -> None:
        """The precision is made for `focus`, if only that part of the area is looked at closely."""
        self.area, focus = area, focus or area
        self.tolerance = max(focus.width, focus.height) * _TOLERANCE
        scale = _WORK_SIZE / max(focus.width, focus.height)
        self.to_work = Affine.translate(-focus.x0, -focus.y0).then(Affine.scale(scale, scale))
        """From the area's coordinates to those of regions."""
        self.shown = Region.of_box(area.transformed(self.to_work))
        self.everywhere = Region.of_box(self.shown.bounds.grown(_WORK_SIZE / 16))
        self._fields: dict[Mask, Field | None] = {}

    def box(self, box: Box) -> Region:
        return Region.of_box(box.transformed(self.to_work).intersection(self.everywhere.bounds))

    def region(self, geometry: Geometry) -> Region:
        matrix = geometry.transform.then(self.to_work)
        if geometry.stroke:
            return Region.of_stroke(geometry.path, geometry.stroke, matrix)
        box = geometry.as_rectangle()
        if box and not self.everywhere.bounds.contains(box.transformed(self.to_work)):
            return self.box(box)
        return Region.of_fill(geometry.path, geometry.rule == "evenodd", matrix)

    def geometry(self, region: Region) -> Geometry:
        """A region as one path, which fills alike under both rules."""
        return Geometry(region.outline(self.to_work.inverse()))

    def neat_geometry(self, region: Region) -> Geometry:
        """The same, refitted for writing. Slivers leave an empty path."""
        return Geometry(refitted(self.geometry(region).path, self.tolerance))

    def as_mask(self, region: Region, origin: Mask) -> Geometry:
        """A region as a hard mask, under the name of the mask that it is a part of."""
        geometry = replace(self.geometry(region), name=origin.name, line=origin.line)
        self._fields[geometry] = {_FULL: region}
        return geometry

    def levels(self, mask: Mask) -> dict[float, Region] | None:
        """Where the mask has each of its values; None if it is not made of a few flat ones."""
        for part in postorder([mask], self._needs):
            if part not in self._fields:
                self._fields[part] = self._mask_field(part)
        field = self._fields[mask]
        if field is None:
            return None
        return {level.alpha: region for level, region in field.items()}

    def _run(self, mask: Mask) -> tuple[Mask, list[Geometry]]:
        """The shapes that were last added, or taken away, in a row; and the mask before them."""
        before, shapes = mask, []
        while isinstance(before, Union | Subtract) and isinstance(before.b, Geometry):
            if type(before) is not type(mask) or before in self._fields:
                break
            shapes.append(before.b)
            before = before.a
        return before, shapes[::-1]

    def _needs(self, mask: Mask) -> list[Mask]:
        if mask in self._fields:
            return []
        before, shapes = self._run(mask)
        return [before] if shapes else operands(mask)

    def _mask_field(self, mask: Mask) -> Field | None:
        if mask.bounds.is_empty:
            return {}
        if isinstance(mask, Constant):
            return {Level(mask.level, mask.level): self.everywhere}
        if isinstance(mask, Geometry):
            return {_FULL: self.region(mask)}
        if isinstance(mask, Content):
            if mask.channel == "linear-luminance" or is_live(mask):
                return None
            return self._drawn(mask.children, _ALPHA if mask.channel == "alpha" else _LIGHT)
        before, shapes = self._run(mask)
        if not shapes:
            fields = [self._fields[part] for part in operands(mask)]
        elif self._fields[before] is None:
            return None
        else:
            fields = [self._fields[before], {_FULL: united([self.region(s) for s in shapes])}]
        known = [field for field in fields if field is not None]
        if len(known) < len(fields):
            return None
        if isinstance(mask, Mix):
            old, new, selector = known
            outside = _combined(old, selector, Level.without)
            inside = _combined(new, selector, Level.times)
            return (
                None
                if outside is None or inside is None
                else _combined(outside, inside, Level.plus)
            )
        rule = {Union: Level.under, Intersect: Level.times, Subtract: Level.without}[type(mask)]  # type: ignore[index]
        first, second = known
        return _combined(first, second, rule)

    def _drawn(self, nodes: Sequence[Node], read: Callable[[Level], Level]) -> Field | None:
        """Reading after each node keeps black on nothing from costing a boolean."""
        total: Field | None = {}
        for field in self._layers(nodes):
            if field is None or total is None:
                return None
            total = _combined(total, field, lambda a, b: read(a.under(b)))
        return total

    def _layers(self, nodes: Sequence[Node]) -> Iterator[Field | None]:
        """A field for each node, or for each run of shapes in one opaque colour."""
        for level, run in groupby(nodes, _flat_level):
            if level is None:
                yield from map(self._group_field, run)
                continue
            regions = [self.region(node.geometry) for node in run if isinstance(node, Shape)]
            yield from (
                {level: part} for part in ([united(regions)] if level.alpha == 1 else regions)
            )

    def _group_field(self, node: Node) -> Field | None:
        if not isinstance(node, Group) or node.filters or node.blend != "normal":
            return None
        field = self._drawn(node.children, lambda level: level)
        for mask in (node.mask, Constant(node.opacity) if node.opacity < 1 else None):
            if mask is not None and field is not None:
                self.levels(mask)
                factor = self._fields[mask]
                field = None if factor is None else _combined(field, factor, Level.times)
        return field
