"""Patterns that a target misreads or lacks, written out tile by tile."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from maskport.editing import paints
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.shapes import Piece
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import holder, uses_box_units
from maskport.ir import Image, Node, Pattern, Shape
from maskport.passes import pattern_tiles
from maskport.passes.recolor import drawn
from maskport.rules.rule import Rewrite, Rule, Setting
from maskport.rules.splicing import own_shapes

# In an app they are parsed at each start. An SVG can afford more, and has no stand-in by default.
_MOST_SEGMENTS, _MOST_SEGMENTS_IN_SVG = 30_000, 120_000


def _in_tiles(shape: Shape, setting: Setting) -> list[Node]:
    target = setting.target
    most = _MOST_SEGMENTS_IN_SVG if target.is_svg else _MOST_SEGMENTS
    join = not target.draws_lines
    return [pattern_tiles.laid_out(shape, setting.area, setting.lowered, most, join)]


IN_TILES = Rewrite("its tiles are written out", _in_tiles, resamples=True)
MEAN_COLOR = Rewrite(
    "its mean colour stands in",
    lambda shape, _: [replace(shape, paint=pattern_tiles.mean_color(shape.paint))],
    approximates=True,
)


def _has_pattern(node: Node) -> bool:
    return isinstance(node, Shape) and isinstance(node.paint, Pattern)


def _pattern(name: str, summary: str, test: Callable[[Editor, Item], object] | None) -> Rule:
    rewrites = (IN_TILES, MEAN_COLOR)
    return Rule(name, summary, rewrites, in_art=_has_pattern, as_drawn=test)


def _definitions(editor: Editor, item: Item) -> list[Element]:
    shapes = filter(_has_pattern, own_shapes(item))
    urls = (item.context.style[Piece(shape).which].url for shape in shapes)
    found = (editor.document.find(url, item.element, *paints.SERVERS) for url in urls if url)
    return [server for server in found if server is not None]


def _is_in_box(editor: Editor, item: Item) -> bool:
    chains = (editor.document.templates(each, "pattern") for each in _definitions(editor, item))
    return any(uses_box_units(holder(c, "patternUnits"), "patternUnits", True) for c in chains)


def _is_complex(editor: Editor, item: Item) -> bool:
    document, shapes = editor.document, list(filter(_has_pattern, own_shapes(item)))
    return any(isinstance(node, Image) for node in drawn(shapes)) or any(
        server.get("patternTransform")
        or server.get("viewBox")
        or document.href(server)
        or uses_box_units(server, "patternUnits", True)
        or uses_box_units(server, "patternContentUnits", False)
        for server in _definitions(editor, item)
    )


RULES = (
    _pattern("patterns", "a pattern", None),
    _pattern(
        "complex-patterns",
        "a pattern with an image, a transform, a viewBox, a link or box units",
        _is_complex,
    ),
    _pattern("bounding-box-patterns", "a pattern that is measured on a bounding box", _is_in_box),
)
