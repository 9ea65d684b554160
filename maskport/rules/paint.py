"""Gradients that a target cannot draw however they are written, so that other art stands for them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.shapes import Piece
from maskport.importers.svg.for_editing import TAGS, shape_path
from maskport.ir import Gradient, Node, Paint, RadialGradient, Shape
from maskport.passes import focal_gradients
from maskport.passes.gradient_bands import bands_of, mean_color
from maskport.passes.paint_mixing import Inexact, is_centred
from maskport.rules.rule import Rewrite, Rule, Setting
from maskport.rules.splicing import has_gradient, is_under_opacity, own_shapes


def _is_translucent(paint: Gradient) -> bool:
    return any(color.alpha < 1 for _, color in paint.stops)


def _in_bands(shape: Shape, setting: Setting) -> list[Node]:
    """Each band runs on under the next, which takes a group's opacity if they are translucent."""
    assert isinstance(shape.paint, Gradient)
    is_faded = setting.is_faded or _is_translucent(shape.paint)
    if is_faded and "group-opacity" in setting.target.lacks:
        raise Inexact("it is translucent")
    return _in_even_bands(shape, setting, setting.pixel)


def _in_even_bands(shape: Shape, setting: Setting, overlap: float = 0) -> list[Node]:
    assert isinstance(shape.paint, Gradient)
    if len({round(color.alpha, 3) for _, color in shape.paint.stops}) > 1:
        raise Inexact("its opacity varies")
    return bands_of(shape, overlap, setting.cutter)


def _centred(shape: Shape, _: Setting) -> list[Node]:
    assert isinstance(shape.paint, RadialGradient)
    return [replace(shape, paint=focal_gradients.centred(shape.paint, 1.0))]


def _with_stops_moved(shape: Shape, setting: Setting) -> list[Node]:
    assert isinstance(shape.paint, RadialGradient)
    if not focal_gradients.has_centred_form(shape.paint):
        raise Inexact("")
    return _centred(shape, setting)


IN_BANDS = Rewrite("it becomes bands of flat colour, 3 levels apart", _in_bands, method="bands")
IN_TRANSLUCENT_BANDS = Rewrite(
    "it becomes bands of translucent colour, between which faint seams can show",
    _in_even_bands,
    approximates=True,
    is_always_allowed=True,
    method="bands",
)
IN_FADING_BANDS = Rewrite(
    "it becomes translucent bands: stacked if it has one colour, else side by side, with faint seams",
    lambda shape, setting: bands_of(shape, 0, setting.cutter),
    approximates=True,
    is_always_allowed=True,
    method="fading-bands",
)
MEAN_COLOR = Rewrite(
    "its mean colour stands in",
    lambda shape, _: [replace(shape, paint=mean_color(shape.paint))],
    approximates=True,
)
STOPS_MOVED = Rewrite("it starts at its centre, with its stops moved outwards", _with_stops_moved)
IN_RINGS = Rewrite(
    "rings with centred gradients stand in",
    lambda shape, setting: focal_gradients.as_rings(shape, setting.cutter),
    approximates=True,
)
CENTRED = Rewrite("it is centred", _centred, approximates=True)

_BANDS = (IN_BANDS, IN_TRANSLUCENT_BANDS, IN_FADING_BANDS)
_FOCAL = (IN_BANDS, IN_TRANSLUCENT_BANDS, IN_RINGS, CENTRED)


def _gradient(
    name: str,
    summary: str,
    test: Callable[[Gradient], object],
    rewrites: tuple[Rewrite, ...] = _BANDS,
) -> Rule:
    def in_art(node: Node) -> object:
        return isinstance(node, Shape) and isinstance(node.paint, Gradient) and test(node.paint)

    return Rule(name, summary, rewrites, in_art=in_art)


def _is_off_centre(paint: Paint) -> bool:
    """By more than editors round."""
    if not isinstance(paint, RadialGradient):
        return False
    return abs(complex(paint.fx - paint.cx, paint.fy - paint.cy)) > paint.radius / 100


def _has_void_stroke(_: Editor, item: Item) -> bool:
    """Paint that is measured on a box without area, which browsers leave out."""
    if item.kind not in TAGS or item.context.style["visibility"] != "visible":
        return False
    drawn_now = {Piece(shape).which for shape in own_shapes(item)}
    is_void = item.context.style["stroke"].url and "stroke" not in drawn_now
    return bool(is_void) and item.content.extent(False).is_empty


def _is_fill_without_area(editor: Editor, item: Item) -> bool:
    """PDF paints every pixel that a fill touches, so separate lines show as hairlines."""
    style = item.context.style
    is_filled = item.kind == "path" and any(style["fill"]) and style["visibility"] == "visible"
    if not is_filled or item.content.nodes:
        return False
    verbs = shape_path(editor.document, item.element, item.context).verbs
    return verbs.count("L") > 1 and not verbs.replace("Z", "").replace("ML", "")


RULES = (
    Rule(
        "zero-area-fills",
        "a fill of separate lines, which should not show",
        (
            Rewrite(
                "the fill is removed",
                of_drawn=lambda editor, tag, _: [editor.set(tag, "fill", "none")],
            ),
        ),
        as_drawn=_is_fill_without_area,
    ),
    Rule(
        "zero-area-bounding-box",
        "paint that is measured on a box without area",
        (
            Rewrite(
                "the stroke is removed, as browsers do not draw it",
                of_drawn=lambda editor, tag, _: [editor.set(tag, "stroke", "none")],
            ),
        ),
        as_drawn=_has_void_stroke,
    ),
    _gradient("gradients", "a gradient", lambda _: True, (*_BANDS, MEAN_COLOR)),
    _gradient("radial-gradients", "a radial gradient", lambda p: isinstance(p, RadialGradient)),
    _gradient("many-stops", "a gradient of more than two stops", lambda p: len(p.stops) > 2),
    _gradient("stop-opacity", "the opacity of a gradient", _is_translucent),
    _gradient("opacity-on-gradients", "opacity on a gradient", lambda _: True)._replace(
        as_drawn=lambda _, item: is_under_opacity(item) and has_gradient(own_shapes(item))
    ),
    _gradient(
        "focal-points",
        "a gradient with a focal point",
        lambda paint: isinstance(paint, RadialGradient) and not is_centred(paint),
        _FOCAL,
    )._replace(as_drawn=lambda _, item: any(_is_off_centre(s.paint) for s in own_shapes(item))),
    _gradient(
        "focal-radius",
        "a gradient that starts at a circle",
        lambda paint: isinstance(paint, RadialGradient) and paint.focal_radius > 0,
        (STOPS_MOVED, *_FOCAL),
    ),
    _gradient(
        "hard-stops",
        "a gradient with a hard edge",
        lambda paint: any(a.offset == b.offset and a != b for a, b in pairwise(paint.stops)),
    ),
    _gradient("spread-method", "a gradient that repeats", lambda paint: paint.spread != "pad"),
)
