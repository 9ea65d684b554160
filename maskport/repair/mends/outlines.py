"""Shapes and strokes that a tool draws wrong, written as paths that it draws right."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import IDENTITY, Affine, Path
from maskport.geometry.booleans import Region
from maskport.geometry.dashes import dashes_as_subpaths
from maskport.geometry.pathdata import CommandPen
from maskport.geometry.shapes import rectangle
from maskport.importers.style.cascade import Element
from maskport.importers.svg import live
from maskport.importers.svg.shapes import TAGS, shape_path
from maskport.ir import Gradient, Shape
from maskport.ir.paints import transformed_paint
from maskport.repair import paints, shapes
from maskport.repair.drawing import Item
from maskport.repair.editor import Editor, Keep, unset
from maskport.repair.markup import Tag
from maskport.repair.mends.feature import (
    Feature,
    cutter_for,
    has_gradient,
    own_shapes,
    path_data,
    where_drawn,
)
from maskport.repair.shapes import Piece

# PDF's default, which tools leave in force where SVG's is 4.
_PDF_MITER_LIMIT = 10
_SMOOTH_START = re.compile(r"[mM][\d\s.,eE+-]*[sS]")
_SIZES = ("x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "x1", "y1", "x2", "y2")
_ARC = re.compile("[aA]")


def _as_path(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    path = shape_path(editor.document, item.element, item.context)
    return [shapes.as_path(editor, tag, path_data(editor, item, path))]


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


def _arcs(what: str, least: float, most: float) -> Feature:
    """Those that make such a share of a turn. They are written as cubics."""

    def finds(editor: Editor, item: Item) -> bool:
        pen = _ArcPen()
        if item.content.nodes and item.kind == "path" and _ARC.search(item.element.get("d", "")):
            shape_path(editor.document, item.element, item.context, pen)
        return any(least < turn < most for turn in pen.turns)

    return where_drawn(what, finds, _as_path)


def _has_idle_width(editor: Editor, element: Element) -> bool:
    document = editor.document
    states = lambda member, name: not live.inherits(document.cascade, member, name)
    return (
        states(element, "stroke-width")
        and not any(states(member, "stroke") for member in (element, *element.iterancestors()))
        and not any(item.is_reused for item in editor.drawing.items.get(element, ()))
    )


def _filled(editor: Editor, item: Item, shape: Shape) -> Piece:
    """A fill or a stroke as one path that fills alike under both rules."""
    cutter = cutter_for([shape])
    path = cutter.neat_geometry(cutter.region(shape.geometry)).path
    if item.context.ctm.determinant < 0:
        mirror = Affine.scale(-1, 1)
        region = Region.of_fill(path, False, cutter.to_work.then(mirror))
        path = region.outline(cutter.to_work.then(mirror).inverse())
    return Piece(shape, path_data(editor, item, path), path.tight_bounds())


def _pieces(
    change: Callable[[Editor, Item, Shape], Piece], of_strokes: bool
) -> Callable[[Editor, Tag, Item], list[Tag]]:
    def mend(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
        if len(own_shapes(item)) < len(item.content.nodes):
            raise Keep("it has markers")
        if of_strokes and "fixed-strokes" in editor.tool.lacks and _is_fixed(editor, item):
            raise Keep("its stroke does not scale")
        pieces = [
            change(editor, item, shape)
            if bool(shape.geometry.stroke) == of_strokes
            else Piece(shape)
            for shape in own_shapes(item)
        ]
        return shapes.in_pieces(editor, tag, item, [piece for piece in pieces if piece.data != ""])

    return mend


def _undashed(editor: Editor, item: Item, shape: Shape) -> Piece:
    geometry = shape.geometry
    assert geometry.stroke
    path = dashes_as_subpaths(geometry.path, geometry.stroke)[0].transformed(geometry.transform)
    return Piece(shape, path_data(editor, item, path), path.tight_bounds(), is_line=True)


def _strokes(item: Item) -> list[Shape]:
    return [shape for shape in own_shapes(item) if shape.geometry.stroke]


def _is_dashed(_: Editor, item: Item) -> bool:
    return any(shape.geometry.stroke and shape.geometry.stroke.dashes for shape in own_shapes(item))


def _is_fixed(_: Editor, item: Item) -> bool:
    return any(shape.keeps_width for shape in own_shapes(item))


def _has_dots(_: Editor, item: Item) -> bool:
    """Subpaths of no length, of which only the caps show."""
    return any(
        (stroke := shape.geometry.stroke)
        and stroke.cap != "butt"
        and any(
            len(part.verbs) > 1 and part.hull()[:2] == part.hull()[2:]
            for part in shape.geometry.path.subpaths()
        )
        for shape in own_shapes(item)
    )


def _sizes_in(what: str, units: tuple[str, ...]) -> Feature:
    def finds(_: Editor, item: Item) -> bool:
        sizes = (text for name, text in item.element.items() if name in _SIZES)
        return bool(own_shapes(item)) and any(text.strip().endswith(units) for text in sizes)

    return where_drawn(what, finds, _as_path)


def _miter_ratios(path: Path) -> Iterator[float]:
    for subpath in path.subpaths():
        points = [complex(*pair) for pair in zip(subpath.coords[::2], subpath.coords[1::2])]
        corners = {0} if subpath.verbs[-1] == "Z" else set()
        at = 0
        for verb in subpath.verbs[1:].rstrip("Z"):
            at += 3 if verb == "C" else 1
            corners.add(at)
        is_closed = subpath.verbs[-1] == "Z"
        for index in corners:
            here = points[index]
            before = [*reversed(points[:index]), *(reversed(points) if is_closed else ())][:4]
            after = [*points[index + 1 : index + 5], *(points[:4] if is_closed else ())]
            sides = [next((p - here for p in side if p != here), 0) for side in (before, after)]
            if all(sides):
                yield 1 / max(abs(math.sin(cmath.phase(sides[0] / sides[1]) / 2)), 1e-9)


def _has_limited_miters(_: Editor, item: Item) -> bool:
    return any(
        (stroke := shape.geometry.stroke)
        and stroke.join == "miter"
        and any(
            (ratio > stroke.miter_limit) != (ratio > _PDF_MITER_LIMIT)
            for ratio in _miter_ratios(shape.geometry.path)
        )
        for shape in own_shapes(item)
    )


def _depends_on_rule(shape: Shape) -> bool:
    if shape.geometry.stroke or shape.geometry.as_rectangle():
        return False
    cutter = cutter_for([shape])
    odd, nonzero = (cutter.region(replace(shape.geometry, rule=r)) for r in ("evenodd", "nonzero"))
    return not odd.holds(nonzero)


def _has_gradient_with_holes(_: Editor, item: Item) -> bool:
    """The gradient is clipped by the even-odd rule; or, under a clip, by that clip's rule."""
    is_clipped = any(above.context.style["clip-path"] for above in item.lineage())
    return any(
        isinstance(shape.paint, Gradient)
        and (is_clipped or shape.geometry.rule == "nonzero")
        and _depends_on_rule(shape)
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
    is_bare = not (live.paints(style["fill"]) or live.paints(style["stroke"]))
    return item.kind in TAGS and is_bare and not item.content.nodes


def _baking(must_bake: Callable[[Item], bool]) -> Feature:
    """Transforms move down to the leaves, and into the outlines of those that need it."""

    def holds(item: Item) -> bool:
        return must_bake(item) or any(map(holds, item.children))

    def finds(_: Editor, item: Item) -> bool:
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

    return where_drawn("a transform", finds, pushed)


outlined = _pieces(_filled, of_strokes=True)
_rewound = _pieces(_filled, of_strokes=False)

FEATURES = {
    "paint-order": where_drawn(
        "paint-order",
        lambda _, item: len(found := own_shapes(item)) == 2 and bool(found[0].geometry.stroke),
        lambda editor, tag, item: shapes.in_pieces(
            editor, unset(tag, "paint-order"), item, [Piece(shape) for shape in own_shapes(item)]
        ),
    ),
    "strokes": where_drawn("a stroke", lambda _, item: bool(_strokes(item)), outlined),
    "gradient-strokes": where_drawn(
        "a gradient on a stroke",
        lambda _, item: has_gradient(_strokes(item)),
        outlined,
    ),
    "smooth-starts": where_drawn(
        "a stroke that starts with a smooth curve",
        lambda _, item: bool(_strokes(item) and _SMOOTH_START.search(item.element.get("d", ""))),
        outlined,
    ),
    "miter-limits": where_drawn("a miter limit", _has_limited_miters, outlined),
    "dashes": where_drawn("dashes", _is_dashed, _pieces(_undashed, of_strokes=True)),
    "path-lengths": where_drawn(
        "dashes that are measured by pathLength",
        lambda editor, item: bool(item.element.get("pathLength")) and _is_dashed(editor, item),
        _pieces(_undashed, of_strokes=True),
    ),
    "dots": where_drawn("the caps of a line of no length", _has_dots, outlined),
    "fixed-strokes": where_drawn("a stroke that does not scale", _is_fixed),
    "percent-shapes": _sizes_in("a shape that is sized in percent", ("%",)),
    "unit-shapes": _sizes_in(
        "a shape that is sized in units", ("mm", "cm", "in", "pt", "pc", "em")
    ),
    "rounded-rects": where_drawn("a <rect> with round corners", _is_rounded, _as_path),
    "wide-arcs": _arcs("an arc of more than a quarter turn", 0.27, 1),
    "flat-arcs": _arcs("an arc that is all but straight", 0, 0.001),
    "half-arcs": _arcs("an arc of half a turn", 0.4999, 0.5001),
    "idle-widths": Feature(
        "stroke-width without a stroke",
        _has_idle_width,
        lambda _, tag: [tag.set("stroke", "none")],
    ),
    "even-odd-fills": where_drawn(
        "the even-odd rule",
        lambda _, item: (
            item.context.style["fill-rule"] == "evenodd"
            and any(map(_depends_on_rule, own_shapes(item)))
        ),
        _rewound,
    ),
    "nonzero-gradients": where_drawn(
        "a gradient in a path that overlaps itself",
        _has_gradient_with_holes,
        _rewound,
    ),
    "fill-rules": Feature("fill-rule", _states_rule, lambda _, tag: [unset(tag, "fill-rule")]),
    "unpainted-shapes": where_drawn("a shape without paint", _is_unpainted, lambda *_: []),
    "transforms": _baking(lambda item: bool(own_shapes(item))),
    "gradients-under-transforms": _baking(lambda item: has_gradient(own_shapes(item)))._replace(
        what="a gradient under a transform"
    ),
    "opposite-windings": where_drawn("outlines that run opposite ways", _runs_backwards, _rewound),
}
