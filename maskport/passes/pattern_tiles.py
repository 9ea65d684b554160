"""A pattern as its tiles, laid out one by one."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from maskport.geometry import Affine, Box, Path
from maskport.geometry.booleans import BooleanError
from maskport.ir import Color, Geometry, Group, Image, Node, Pattern, Shape
from maskport.ir.nodes import any_blend
from maskport.ir.value import Value
from maskport.ir.walk import values
from maskport.passes.bake import baked
from maskport.passes.group_opacity import part_of
from maskport.passes.paint_mixing import Inexact, from_premultiplied
from maskport.passes.regions import Cutter
from maskport.raster.draw import draw_planes

# A bitmap is written once for each tile, and weighs as much as this many segments.
_SEGMENTS_OF_IMAGE = 300
_MEAN_GRID = 64

Prepare = Callable[[Sequence[Node], Box], Sequence[Node]]
"""Rewrites the baked art of one tile, which lies in the box, before it is repeated."""


def laid_out(shape: Shape, area: Box, prepare: Prepare, most_segments: int, join: bool) -> Node:
    """The tiles that show in the area, clipped to a baked shape.

    With `join`, the copies of a solid shape become one path, cut to their tiles already.
    """
    pattern = shape.paint
    assert isinstance(pattern, Pattern)
    placing = pattern.transform.then(shape.geometry.transform)
    tile, shown = pattern.tile, shape.bounds.intersection(area).transformed(placing.inverse())
    if shown.is_empty or tile.is_empty:
        return Group(())
    cells = shown.transformed(tile.from_unit.inverse()).on_pixels()
    frame = Geometry.of_box(tile, placing)
    art = baked(prepare(baked(pattern.children, placing), frame.bounds))
    segments = sum(map(_segments, values(art)))
    if cells.is_empty or not segments:
        return Group(())
    if cells.width * cells.height * segments > most_segments:
        raise Inexact("it has too many tiles to write")
    x0, y0, x1, y1 = cells.ints()
    turn = placing._replace(e=0.0, f=0.0)
    shifts = [
        Affine.translate(*turn.apply(column * tile.width, row * tile.height))
        for row in range(y0, y1)
        for column in range(x0, x1)
    ]
    tiles: Sequence[Node] | None = None
    if join and all(isinstance(node, Shape) and isinstance(node.paint, Color) for node in art):
        with suppress(BooleanError):
            tiles = [_joined(node, frame, shifts) for node in art if isinstance(node, Shape)]
    if tiles is None:
        one = Group(art, mask=frame, isolated=any_blend(art))
        tiles = baked([Group((one,), shift) for shift in shifts])
    return Group(tuple(tiles), mask=shape.geometry, name=shape.name, line=shape.line)


def _segments(value: Value) -> int:
    if isinstance(value, Shape):
        return len(value.geometry.path.verbs)
    return _SEGMENTS_OF_IMAGE if isinstance(value, Image) else 0


def _joined(shape: Shape, frame: Geometry, shifts: Sequence[Affine]) -> Shape:
    """A shape's copies as one path: that is smaller, and they meet in no seam."""
    cutter = Cutter(frame.bounds)
    inside, tile = cutter.region(shape.geometry), cutter.region(frame)
    if not tile.holds(inside):
        shape = part_of(shape, inside & tile, cutter)
    geometry = shape.geometry
    there, back = geometry.transform, geometry.transform.inverse()
    path = Path.joined(geometry.path.transformed(there.then(s).then(back)) for s in shifts)
    return replace(shape, geometry=replace(geometry, path=path), name="", hooks=())


def mean_color(pattern: Pattern) -> Color:
    window = Box(0, 0, _MEAN_GRID, _MEAN_GRID)
    planes = draw_planes(pattern.children, pattern.tile.fitted_into(window, "none"), window)
    return from_premultiplied(planes.mean(axis=(1, 2)).tolist())
