"""Strokes and fills that go wrong in a tool with a simple stroker, or one that makes triangles."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.geometry import Affine, Path, Stroke
from maskport.geometry.flatten import as_polygons
from maskport.ir import Node, Shape
from maskport.ir.paints import colors_of
from maskport.rules.outlines import OUTLINED, REWOUND, UNDASHED, depends_on_rule
from maskport.rules.rule import Rule
from maskport.rules.splicing import cutter_for, own_shapes

# Of a fill's area. Less may be the error of flattening its curves.
_OVERLAP_SHARE = 1 / 400
# Of the picture's longer side. In a thinner stroke, nobody sees how its corners are made.
_WIDE_SHARE = 1 / 100


def _stroke(name: str, summary: str, test: Callable[[Shape, Stroke], object]) -> Rule:
    def in_art(node: Node) -> object:
        return isinstance(node, Shape) and node.geometry.stroke and test(node, node.geometry.stroke)

    return Rule(name, summary, (OUTLINED,), in_art=in_art)


def _under(name: str, summary: str, test: Callable[[Item], object]) -> Rule:
    has_stroke = lambda item: any(shape.geometry.stroke for shape in own_shapes(item))
    rule = _stroke(name, summary, lambda shape, _: not shape.keeps_width)
    return rule._replace(as_drawn=lambda _, item: has_stroke(item) and test(item))


def _is_stretched(item: Item) -> bool:
    matrix = item.context.ctm
    return abs(matrix.determinant) < 0.98 * matrix.stretch**2


def _is_scaled(item: Item) -> bool:
    return any(abs(above.matrix.stretch - 1) > 0.01 for above in item.lineage())


def _has_corners(shape: Shape) -> bool:
    return any(len(part.verbs) > 2 for part in shape.geometry.path.subpaths())


def _is_wide_and_bent(editor: Editor, item: Item) -> bool:
    frame = editor.drawing.frame
    least = _WIDE_SHARE * max(frame.width, frame.height) / (item.context.ctm.stretch or 1)
    return any(
        shape.geometry.stroke.width > least
        and ("C" in shape.geometry.path.verbs or _has_corners(shape))
        for shape in own_shapes(item)
        if shape.geometry.stroke
    )


def _has_shifted_dashes(node: Node) -> bool:
    stroke = node.geometry.stroke if isinstance(node, Shape) else None
    return bool(stroke and stroke.dashes and (stroke.dash_offset or len(stroke.dashes) > 2))


def _enclosed(path: Path, matrix: Affine) -> float:
    """The sum of the areas of its subpaths, whichever way each runs."""
    polygons = (np.reshape(part.coords, (-1, 2)) for part in as_polygons(path, matrix).subpaths())
    return (
        sum(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) for x, y in map(np.transpose, polygons)) / 2
    )


def _crosses_itself(node: Node) -> bool:
    """Its subpaths then enclose another area than those of its true outline do."""
    if not isinstance(node, Shape) or node.geometry.stroke or node.geometry.as_rectangle():
        return False
    cutter, geometry = cutter_for([node]), node.geometry
    zoom = Affine.scale(*[1000 / max(cutter.area.width, cutter.area.height)] * 2)
    written = _enclosed(geometry.path, geometry.transform.then(zoom))
    true = _enclosed(cutter.region(geometry).outline(cutter.to_work.inverse()), zoom)
    return abs(written - true) > _OVERLAP_SHARE * true + 100


def _has_stacked_subpaths(node: Node) -> bool:
    """As Illustrator writes it for shapes that lay on each other, edge on edge, and were joined."""
    if not isinstance(node, Shape) or node.geometry.stroke or node.geometry.rule != "nonzero":
        return False
    parts = [part for part in node.geometry.path.subpaths() if len(part.verbs) > 2]
    points = [set(map(tuple, np.round(part.coords, 3).reshape(-1, 2))) for part in parts]
    if len(set().union(*points)) == sum(map(len, points)):
        return False
    return len(set(map(frozenset, points))) < len(parts) or depends_on_rule(node)


RULES = (
    Rule(
        "dash-offsets",
        "dashes with an offset, or of several lengths",
        (UNDASHED,),
        in_art=_has_shifted_dashes,
    ),
    _under("scaled-strokes", "a stroke under a transform that scales it", _is_scaled),
    _under("stretched-strokes", "a stroke under a transform that stretches it", _is_stretched),
    _stroke("line-caps", "a round or a square cap", lambda _, stroke: stroke.cap != "butt"),
    _stroke("line-joins", "the corner of a stroke", lambda shape, _: _has_corners(shape)),
    _stroke(
        "stroke-opacity",
        "a translucent stroke that overlaps itself",
        lambda shape, _: any(color.alpha < 1 for color in colors_of(shape.paint)),
    ),
    _stroke("tight-bends", "a wide stroke around a tight bend", lambda *_: True)._replace(
        as_drawn=_is_wide_and_bent
    ),
    Rule(
        "self-intersections",
        "a fill whose outline crosses or overlaps itself",
        (REWOUND,),
        in_art=_crosses_itself,
    ),
    Rule(
        "stacked-subpaths",
        "a fill whose subpaths lie on each other, edge on edge",
        (REWOUND,),
        in_art=_has_stacked_subpaths,
    ),
)
