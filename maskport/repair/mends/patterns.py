"""Patterns that a tool misreads or lacks, written out tile by tile."""

from __future__ import annotations

from maskport.geometry import Affine
from maskport.importers.svg.document import uses_box_units
from maskport.ir import (
    Group,
    Image,
    Node,
    Pattern,
    Shape,
)
from maskport.ir.nodes import clipped
from maskport.passes.bake import baked
from maskport.passes.recolor import drawn
from maskport.repair import paints
from maskport.repair.drawing import Item
from maskport.repair.editor import Editor, Keep
from maskport.repair.markup import Tag
from maskport.repair.mends.feature import own_shapes, where_drawn
from maskport.repair.redrawing import redrawn
from maskport.repair.shapes import Piece

_MOST_TILES = 400


def _tiles(shape: Shape) -> Node:
    pattern = shape.paint
    if not isinstance(pattern, Pattern):
        return shape
    tile, placing = pattern.tile, pattern.transform.then(shape.geometry.transform)
    cells = shape.bounds.transformed(tile.from_unit.then(placing).inverse()).on_pixels()
    if cells.is_empty or cells.width * cells.height > _MOST_TILES:
        raise Keep("it has too many tiles to write")
    left, top, right, bottom = cells.ints()
    art = clipped(pattern.children, tile)
    tiles = (
        Group(art, Affine.translate(column * tile.width, row * tile.height).then(placing))
        for row in range(top, bottom)
        for column in range(left, right)
    )
    return Group(baked(tuple(tiles)), mask=shape.geometry)


def _in_tiles(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    nodes = [_tiles(node) if isinstance(node, Shape) else node for node in item.content.nodes]
    return redrawn(editor, tag, item, nodes)


def _patterns(item: Item) -> list[Pattern]:
    return [shape.paint for shape in own_shapes(item) if isinstance(shape.paint, Pattern)]


def _has_placed_pattern(editor: Editor, item: Item) -> bool:
    document = editor.document
    urls = (item.context.style[Piece(shape).which].url for shape in own_shapes(item))
    servers = (document.find(url, item.element, *paints.SERVERS) for url in urls if url)
    return bool(_patterns(item)) and any(
        server.get("patternTransform")
        or server.get("viewBox")
        or document.href(server)
        or uses_box_units(server, "patternUnits", True)
        or uses_box_units(server, "patternContentUnits", False)
        for server in servers
        if server is not None and document.tag(server) == "pattern"
    )


FEATURES = {
    "patterns": where_drawn("a pattern", lambda _, item: bool(_patterns(item)), _in_tiles)._replace(
        resamples=True
    ),
    "image-patterns": where_drawn(
        "a pattern that holds an image",
        lambda _, item: any(
            isinstance(n, Image) for p in _patterns(item) for n in drawn(p.children)
        ),
        _in_tiles,
    )._replace(resamples=True),
    "placed-patterns": where_drawn(
        "a pattern with a transform, a viewBox, a link or box units",
        _has_placed_pattern,
        _in_tiles,
    )._replace(resamples=True),
}
