"""Shapes and strokes that a target draws wrong, written as paths that it draws right."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import replace

from maskport.editing import paints, shapes
from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.editing.shapes import Piece
from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import IDENTITY, Affine, Path
from maskport.geometry.booleans import Region
from maskport.geometry.dashes import dashes_as_subpaths
from maskport.geometry.miters import corners_of
from maskport.geometry.pathdata import CommandPen
from maskport.geometry.shapes import rectangle
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, inherits, is_paint, root_view, shape_path
from maskport.ir import Geometry, Gradient, Node, Shape
from maskport.ir.paints import is_opaque, transformed_paint
from maskport.passes.paint_mixing import Inexact
from maskport.rules.rule import Rewrite, Rule, Setting
from maskport.rules.splicing import cutter_for, has_gradient, own_shapes, path_data, spliced
from maskport.rules.styles import stated

# PDF's default, which tools leave in force where SVG's is 4.
_PDF_MITER_LIMIT = 10
_SMOOTH_START = re.compile(r"[mM][\d\s.,eE+-]*[sS]")
_SIZES = ("x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "x1", "y1", "x2", "y2")
_ARC = re.compile("[aA]")
_UNITS = ("%", "mm", "cm", "in", "pt", "pc", "em")
_OF_THE_PEN = ("stroke-width", "stroke-dasharray", "stroke-dashoffset")
_UNIT = re.compile(r"\d(?!px|e[-+]?\d)[%a-z]|calc\(")
_OF_THE_WINDOW = re.compile(r"\d(?:[sld]?v|cq)", re.I)
_RARE_UNIT = re.compile(r"\d(?!px|mm|cm|in|pt|pc|em|e[-+]?\d)[a-z]|calc\(", re.I)


def _is_stroke(node: Node) -> bool:
    return isinstance(node, Shape) and bool(node.geometry.stroke)


def _is_fill(node: Node) -> bool:
    return isinstance(node, Shape) and not node.geometry.stroke


def _check_that_it_scales(shape: Shape, setting: Setting) -> None:
    if shape.keeps_width and "non-scaling-strokes" in setting.target.lacks:
        raise Inexact("its stroke does not scale")


def _as_one_fill(shape: Shape, setting: Setting) -> list[Node]:
    """A fill or a stroke as one path that fills alike under both rules, and runs the same way on
    the page as every other such path."""
    _check_that_it_scales(shape, setting)
    cutter = setting.cutter
    path = cutter.neat_geometry(cutter.region(shape.geometry)).path
    if setting.to_pixels.determinant < 0:
        mirrored = cutter.to_work.then(Affine.scale(-1, 1))
        path = Region.of_fill(path, False, mirrored).outline(mirrored.inverse())
    paint = transformed_paint(shape.paint, shape.geometry.transform)
    return [replace(shape, geometry=Geometry(path), paint=paint)]


def _undashed(shape: Shape, setting: Setting) -> list[Node]:
    _check_that_it_scales(shape, setting)
    assert shape.geometry.stroke
    path, pen = dashes_as_subpaths(shape.geometry.path, shape.geometry.stroke)
    return [replace(shape, geometry=replace(shape.geometry, path=path, stroke=pen))]


OUTLINED = Rewrite("the stroke becomes a filled outline", _as_one_fill, keeps_paint=True)
REWOUND = Rewrite(
    "it becomes a path that fills alike under both rules", _as_one_fill, keeps_paint=True
)
UNDASHED = Rewrite("each dash becomes a subpath", _undashed, keeps_paint=True)


def outlined(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    return spliced(OUTLINED, editor, tag, item, _is_stroke)


def _as_path(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    path = shape_path(editor.document, item.element, item.context)
    return [shapes.as_path(editor, tag, path_data(editor, item, path))] if path.verbs[1:] else []


AS_PATH = Rewrite("it becomes a path of lines and curves, in user units", of_drawn=_as_path)


def _is_rounded(editor: Editor, item: Item) -> bool:
    return item.kind == "rect" and any("C" in s.geometry.path.verbs for s in own_shapes(item))


class _ArcPen(CommandPen):
    """Notes how far each arc turns."""

    def __init__(self) -> None:
        super().__init__()
        self.turns: list[float] = []

    def turn(self, frame: Affine, centre: complex, spoke: complex, radians: float) -> None:
        self.turns.append(abs(radians) / math.tau)
        super().turn(frame, centre, spoke, radians)


def _arcs(name: str, summary: str, least: float, most: float) -> Rule:
    """Those that make such a share of a turn."""

    def test(editor: Editor, item: Item) -> bool:
        pen = _ArcPen()
        if item.content.nodes and item.kind == "path" and _ARC.search(item.element.get("d", "")):
            shape_path(editor.document, item.element, item.context, pen)
        return any(least < turn < most for turn in pen.turns)

    return Rule(name, summary, (AS_PATH,), as_drawn=test)


def _has_width_without_stroke(editor: Editor, element: Element) -> bool:
    document = editor.document
    states = lambda member, name: not inherits(document.cascade, member, name)
    return (
        states(element, "stroke-width")
        and not any(states(member, "stroke") for member in (element, *element.iterancestors()))
        and not any(item.is_reused for item in editor.drawing.items.get(element, ()))
    )


def _strokes(item: Item) -> list[Shape]:
    return [shape for shape in own_shapes(item) if shape.geometry.stroke]


def _is_dashed(node: Node) -> bool:
    return isinstance(node, Shape) and bool(node.geometry.stroke and node.geometry.stroke.dashes)


def _has_dots(node: Node) -> bool:
    """Subpaths of no length, of which only the caps show."""
    if not (isinstance(node, Shape) and node.geometry.stroke) or node.geometry.stroke.cap == "butt":
        return False
    parts = node.geometry.path.subpaths()
    return any(len(part.verbs) > 1 and part.hull()[:2] == part.hull()[2:] for part in parts)


def _has_units(_: Editor, item: Item) -> bool:
    sizes = (text for name, text in item.element.items() if name in _SIZES)
    return bool(own_shapes(item)) and any(text.strip().endswith(_UNITS) for text in sizes)


def _has_rare_units(_: Editor, item: Item) -> bool:
    sizes = (text for name, text in item.element.items() if name in _SIZES)
    return item.kind in TAGS and any(map(_RARE_UNIT.search, sizes))


def _as_path_of_one_size(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if any(_OF_THE_WINDOW.search(item.element.get(name, "")) for name in _SIZES):
        raise Keep("it follows the size of the window")
    return _as_path(editor, tag, item)


def _pen_units(editor: Editor, element: Element) -> list[str]:
    return [name for name in _OF_THE_PEN if _UNIT.search(stated(editor, element, name))]


def _with_pen_in_numbers(editor: Editor, tag: Tag) -> list[Tag]:
    document, items = editor.document, editor.drawing.items.get(tag.element)
    style = items[0].context.style if items else document.style_in_place(tag.element)
    viewport = items[0].context.viewport if items else root_view(document)[0]
    for name in _pen_units(editor, tag.element):
        texts = [style[name]] if isinstance(style[name], str) else style[name]
        sizes = (document.measure(t, "", style, viewport or editor.drawing.frame) for t in texts)
        tag = editor.set(tag, name, " ".join(map(paints.number, sizes)) or "none")
    return [tag]


def _has_dotted_dashes(node: Node) -> bool:
    stroke = node.geometry.stroke if isinstance(node, Shape) else None
    return bool(stroke and 0 in stroke.dashes)


def _shows_fill_through_stroke(_: Editor, item: Item) -> bool:
    """Where PDF fills and strokes a path at once, the stroke takes the place of the fill."""
    found = own_shapes(item)
    return len(found) == 2 and _is_fill(found[0]) and not is_opaque(found[1].paint)


def _has_limited_miters(node: Node) -> bool:
    if not (isinstance(node, Shape) and (stroke := node.geometry.stroke)):
        return False
    ratios = (c.ratio for c in corners_of(node.geometry.path)) if stroke.join == "miter" else ()
    return any((ratio > stroke.miter_limit) != (ratio > _PDF_MITER_LIMIT) for ratio in ratios)


def depends_on_rule(shape: Shape) -> bool:
    if shape.geometry.stroke or shape.geometry.as_rectangle():
        return False
    cutter = cutter_for([shape])
    odd, nonzero = (cutter.region(replace(shape.geometry, rule=r)) for r in ("evenodd", "nonzero"))
    return not odd.holds(nonzero)


def _crosses_itself(node: Node) -> bool:
    if not isinstance(node, Shape) or node.geometry.rule != "nonzero" or not depends_on_rule(node):
        return False
    parts = (Shape(Geometry(path), node.paint) for path in node.geometry.path.subpaths())
    return any(not part.bounds.is_empty and depends_on_rule(part) for part in parts)


def _has_gradient_with_holes(_: Editor, item: Item) -> bool:
    """The gradient is clipped by the even-odd rule; or, under a clip, by that clip's rule."""
    is_clipped = any(above.context.style["clip-path"] for above in item.lineage())
    return any(
        isinstance(shape.paint, Gradient)
        and (is_clipped or shape.geometry.rule == "nonzero")
        and depends_on_rule(shape)
        for shape in own_shapes(item)
    )


def _runs_backwards(editor: Editor, item: Item) -> bool:
    """Whether, joined with the other outlines, it could cancel one that it overlaps."""
    fills = [shape for shape in own_shapes(item) if not shape.geometry.stroke]
    if not fills or item.is_reused:
        return False
    place = lambda other: own_shapes(other)[0].bounds.transformed(other.context.ctm)
    others = (o for items in editor.drawing.items.values() for o in items if o is not item)
    if not any(own_shapes(other) and place(other).overlaps(place(item)) for other in others):
        return False
    cutter = cutter_for(fills)
    mirror = Affine.scale(math.copysign(1, item.context.ctm.determinant), 1)
    path = fills[0].geometry.path.transformed(cutter.to_work.then(mirror))
    sheet = path.hull().grown(8)
    return not Region.of_fill(Path.joined([rectangle(sheet), path]), False, IDENTITY).holds(
        Region.of_box(sheet)
    )


def _states_rule(editor: Editor, element: Element) -> bool:
    declared = dict(editor.document.cascade.declarations(element))
    return "fill-rule" in declared or element.get("fill-rule") is not None


def _is_unpainted(editor: Editor, item: Item) -> bool:
    style = item.context.style
    is_bare = not (is_paint(style["fill"]) or is_paint(style["stroke"]))
    return item.kind in TAGS and is_bare and not item.content.nodes


def _baking(name: str, summary: str, must_bake: Callable[[Item], object]) -> Rule:
    """Transforms move down to the leaves, and into the outlines of those that need it."""

    def holds(item: Item) -> bool:
        return bool(must_bake(item)) or any(map(holds, item.children))

    def test(_: Editor, item: Item) -> bool:
        return item.matrix != IDENTITY and item.kind != "use" and holds(item)

    def pushed(editor: Editor, tag: Tag, item: Item, outer: Affine = IDENTITY) -> list[Tag]:
        matrix, style = item.matrix.then(outer), item.context.style
        bare = unset(tag, "transform", "transform-origin", "transform-box")
        if not holds(item):
            if item.kind == "use":
                bare = bare.without("x", "y")
            text = transform_text(matrix)
            return [tag if outer == IDENTITY else bare.set("transform", text) if text else bare]
        if (
            style["clip-path"]
            or style["mask-image"]
            or style["filter"]
            or item.kind in ("svg", "use")
        ):
            raise Keep("a mask, a filter or a <use> is placed by the same transform")
        if item.kind not in TAGS:
            children = {child.element: child for child in item.children}
            return [
                bare.edited(
                    lambda child: (
                        pushed(editor, child, children[child.element], matrix)
                        if child.element in children
                        else [child]
                    )
                )
            ]
        if _strokes(item):  # Its outline is baked in the next round.
            return outlined(
                editor, bare.set("transform", transform_text(matrix) or "scale(1)"), item
            )
        if len(item.content.nodes) != 1 or tag.element in editor.drawing.users:
            raise Keep("its markers or its other uses are placed by the same transform")
        (shape,) = own_shapes(item)
        path = shape.geometry.path.transformed(matrix)
        to_pixels = matrix.inverse().then(item.context.ctm)
        bare = shapes.as_path(editor, bare, path_data(editor, item, path, to_pixels))
        if isinstance(paint := transformed_paint(shape.paint, matrix), Gradient):
            bare = editor.set(bare, "fill", paints.restated(editor, tag, item, "fill", paint))
        return [bare]

    rewrite = Rewrite("it is worked into the outlines", of_drawn=pushed)
    return Rule(name, summary, (rewrite,), as_drawn=test)


def _in_painted_order(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    pieces = [Piece(shape) for shape in own_shapes(item)]
    return shapes.in_pieces(editor, unset(tag, "paint-order"), item, pieces)


_APART = Rewrite("the stroke and the fill become two elements", of_drawn=_in_painted_order)

RULES = (
    Rule(
        "paint-order",
        "paint-order",
        (_APART,),
        as_drawn=lambda _, item: len(found := own_shapes(item)) == 2 and _is_stroke(found[0]),
    ),
    Rule(
        "stroked-gradient-fills",
        "a stroke over a gradient fill",
        (_APART,),
        as_drawn=lambda _, item: (
            len(found := own_shapes(item)) == 2 and _is_fill(found[0]) and has_gradient(found[:1])
        ),
    ),
    Rule(
        "translucent-strokes-over-fills",
        "a translucent stroke over its own fill",
        (_APART,),
        as_drawn=_shows_fill_through_stroke,
    ),
    Rule(
        "stroke-length-units",
        "a stroke's width or dashes in percent or in units",
        (Rewrite("they become plain numbers", of_written=_with_pen_in_numbers),),
        as_written=_pen_units,
    ),
    Rule("strokes", "a stroke", (OUTLINED,), in_art=_is_stroke),
    Rule(
        "gradient-strokes",
        "a gradient on a stroke",
        (OUTLINED,),
        in_art=lambda node: _is_stroke(node) and has_gradient([node]),
    ),
    Rule(
        "smooth-curve-after-move",
        "a stroke that starts with a smooth curve",
        (OUTLINED,),
        in_art=_is_stroke,
        as_drawn=lambda _, item: _strokes(item) and _SMOOTH_START.search(item.element.get("d", "")),
    ),
    Rule("miter-limits", "a miter limit", (OUTLINED,), in_art=_has_limited_miters),
    Rule("dashes", "dashes", (UNDASHED,), in_art=_is_dashed),
    Rule(
        "dashed-basic-shapes",
        "dashes on a <rect>, a <circle> or an <ellipse>, which start at a set point",
        (UNDASHED,),
        in_art=_is_dashed,
        as_drawn=lambda _, item: (
            item.kind in ("rect", "circle", "ellipse") and any(map(_is_dashed, own_shapes(item)))
        ),
    ),
    Rule(
        "path-length",
        "dashes that are measured by pathLength",
        (UNDASHED,),
        in_art=_is_dashed,
        as_drawn=lambda _, item: (
            item.element.get("pathLength") and any(map(_is_dashed, own_shapes(item)))
        ),
    ),
    Rule(
        "zero-length-dashes", "dashes or gaps of no length", (OUTLINED,), in_art=_has_dotted_dashes
    ),
    Rule("zero-length-subpaths", "the caps of a line of no length", (OUTLINED,), in_art=_has_dots),
    Rule(
        "non-scaling-strokes",
        "a stroke that does not scale",
        in_art=lambda node: isinstance(node, Shape) and node.keeps_width,
        advice="remove vector-effect, or turn the stroke into a path in the editor",
    ),
    Rule(
        "length-units",
        "a shape that is sized in percent or in units",
        (AS_PATH,),
        as_drawn=_has_units,
    ),
    Rule(
        "rare-length-units",
        "a shape that is sized in rem, vw, calc() or the like",
        (AS_PATH._replace(of_drawn=_as_path_of_one_size),),
        as_drawn=_has_rare_units,
    ),
    Rule("rounded-rects", "a <rect> with round corners", (AS_PATH,), as_drawn=_is_rounded),
    _arcs("arcs", "an arc", -1, 2),
    _arcs("large-arcs", "an arc of more than a quarter turn", 0.27, 1),
    _arcs("near-straight-arcs", "an arc that is all but straight", 0, 0.001),
    Rule(
        "stroke-width-without-stroke",
        "stroke-width without a stroke",
        (Rewrite("stroke: none is stated", of_written=lambda _, tag: [tag.set("stroke", "none")]),),
        as_written=_has_width_without_stroke,
    ),
    Rule(
        "even-odd-fills",
        "the even-odd rule",
        (REWOUND,),
        in_art=lambda node: (
            isinstance(node, Shape) and node.geometry.rule == "evenodd" and depends_on_rule(node)
        ),
    ),
    Rule(
        "self-crossing-fills",
        "the non-zero rule in a subpath that crosses itself",
        (REWOUND,),
        in_art=_crosses_itself,
    ),
    Rule(
        "nonzero-gradients",
        "a gradient in a path that overlaps itself",
        (REWOUND,),
        in_art=_is_fill,
        as_drawn=_has_gradient_with_holes,
    ),
    Rule(
        "fill-rule-property",
        "fill-rule",
        (Rewrite("it is removed", of_written=lambda _, tag: [unset(tag, "fill-rule")]),),
        as_written=_states_rule,
    ),
    Rule(
        "unpainted-shapes",
        "a shape without paint",
        (Rewrite("it is removed", of_drawn=lambda *_: []),),
        as_drawn=_is_unpainted,
    ),
    _baking("transforms", "a transform", own_shapes),
    _baking(
        "gradients-under-transforms",
        "a gradient under a transform",
        lambda item: has_gradient(own_shapes(item)),
    ),
    Rule(
        "opposite-windings",
        "outlines that overlap and run opposite ways",
        (REWOUND,),
        in_art=_is_fill,
        as_drawn=_runs_backwards,
    ),
)
