"""Ways to write a gradient that a tool misreads, and other ways to write the same one."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from maskport.editing import paints, shapes
from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.editing.shapes import Piece
from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import IDENTITY, Affine
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import holder, uses_box_units
from maskport.ir import Gradient, RadialGradient, Stop
from maskport.ir.paints import transformed_paint
from maskport.ir.ramps import between
from maskport.rules.outlines import outlined
from maskport.rules.paint import IN_BANDS, IN_FADING_BANDS, IN_TRANSLUCENT_BANDS
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.splicing import has_gradient, own_shapes, path_data

_RESTATED = "it is written anew, in user space and with all its stops"
_LINEAR_DEFAULTS = {"x1": "0", "y1": "0", "x2": "100%", "y2": "0"}
_COORDINATES: tuple[str, ...] = ("x1", "y1", "x2", "y2", "cx", "cy", "r", "fx", "fy", "fr")
_PERCENTAGE = re.compile(r"\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?%\s*")
Painted = tuple[str, Gradient, list[Element]]
"""`fill` or `stroke`, its gradient, and the elements that define that."""


def _gradients(editor: Editor, item: Item) -> Iterator[Painted]:
    document = editor.document
    for shape in own_shapes(item):
        which = Piece(shape).which
        if isinstance(shape.paint, Gradient) and (url := item.context.style[which].url):
            server = document.find(url, item.element, *paints.SERVERS)
            yield which, shape.paint, document.templates(server, *paints.SERVERS[:2])


def _in_user_space(
    editor: Editor, tag: Tag, item: Item, found: Iterable[Painted] | None = None
) -> list[Tag]:
    """With the gradients found, or else all of the element's, written anew."""
    for which, paint, _ in _gradients(editor, item) if found is None else found:
        tag = editor.set(tag, which, paints.restated(editor, tag, item, which, paint))
    return [tag]


def _restating(
    name: str,
    summary: str,
    is_lacking: Callable[[Editor, Gradient, list[Element]], bool],
    change: Callable[[Gradient], Gradient] = lambda paint: paint,
) -> Rule:
    """For what a gradient in user space, with all its stops and in <defs>, does not have."""

    def found(editor: Editor, item: Item) -> list[Painted]:
        return [entry for entry in _gradients(editor, item) if is_lacking(editor, *entry[1:])]

    def restated(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
        changed = [(which, change(paint), chain) for which, paint, chain in found(editor, item)]
        return _in_user_space(editor, tag, item, changed)

    return Rule(name, summary, (Rewrite(_RESTATED, of_drawn=restated),), as_drawn=found)


def _is_outside_defs(editor: Editor, _: Gradient, chain: list[Element]) -> bool:
    stops = [stop for stop in chain[0] if editor.document.tag(stop) == "stop"]
    return editor.document.tag(chain[0].getparent()) != "defs" or any(
        stop.get("offset") is None for stop in stops
    )


def _drift(low: Stop, high: Stop) -> float:
    """In levels: how far apart straight and premultiplied colours are, half way between two stops."""
    hue = max(abs(a - b) for a, b in zip(low.color[:3], high.color[:3]))
    return 255 / 4 * hue * abs(low.color.alpha - high.color.alpha) * (low.offset < high.offset)


def _with_closer_stops(paint: Gradient) -> Gradient:
    stops = [paint.stops[0]]
    for low, high in zip(paint.stops, paint.stops[1:]):
        count = math.ceil(math.sqrt(_drift(low, high))) or 1
        for share in (step / count for step in range(1, count)):
            offset = low.offset + (high.offset - low.offset) * share
            stops.append(Stop(offset, between(low.color, high.color, share, False)))
        stops.append(high)
    return replace(paint, stops=tuple(stops))


def _is_skewed(paint: Gradient) -> bool:
    return isinstance(paint, RadialGradient) and not paint.transform.is_similarity


def _has_transform(_: Editor, paint: Gradient, chain: list[Element]) -> bool:
    stated = holder(chain, "gradientTransform").get("gradientTransform")
    is_round = isinstance(paint, RadialGradient)
    return not _is_skewed(paint) and bool(stated or (_is_in_box(chain) and is_round))


def _is_in_box(chain: list[Element]) -> bool:
    return uses_box_units(holder(chain, "gradientUnits"), "gradientUnits", True)


def _is_in_percent(_: Editor, paint: Gradient, chain: list[Element]) -> bool:
    """As stated, or by default."""
    is_round = isinstance(paint, RadialGradient)
    defaults = dict.fromkeys(("cx", "cy", "r"), "50%") if is_round else _LINEAR_DEFAULTS
    return not _is_in_box(chain) and any(
        holder(chain, name).get(name, default).strip().endswith("%")
        for name, default in defaults.items()
    )


def _is_fade(paint: Gradient) -> bool:
    """Whether it is of one colour, and only its opacity varies."""
    colors = [color for _, color in paint.stops]
    return len({color[:3] for color in colors}) == 1 < len({color.alpha for color in colors})


def _has_translucent_stops(editor: Editor, item: Item) -> bool:
    """Unless it is a fade. The paint has the element's own opacity in it."""
    return any(
        not _is_fade(paint)
        and any(
            color.alpha < item.context.style[f"{which}-opacity"] - 1e-6 for _, color in paint.stops
        )
        for which, paint, _ in _gradients(editor, item)
    )


def _with_opaque_stops(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    for which, paint, _ in _gradients(editor, item):
        alpha, *others = {round(color.alpha, 4) for _, color in paint.stops}
        if others:
            raise Keep("its opacity varies")
        own = item.context.style[f"{which}-opacity"]
        stops = tuple(Stop(at, color.with_alpha(own)) for at, color in paint.stops)
        url = paints.restated(editor, tag, item, which, replace(paint, stops=stops))
        tag = editor.set(editor.set(tag, which, url), f"{which}-opacity", paints.number(alpha))
    return [tag]


def _has_fade_in_user_space(editor: Editor, item: Item) -> bool:
    is_alone = len(own_shapes(item)) == 1
    return any(
        _is_fade(paint) and not (is_alone and _is_in_box(chain))
        for _, paint, chain in _gradients(editor, item)
    )


def _with_fade_in_box(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    found = own_shapes(item)
    if len(item.content.nodes) != len(found):
        raise Keep("it has markers")
    if len(found) > 1:
        return shapes.in_pieces(editor, tag, item, [Piece(shape) for shape in found])
    ((which, paint, _),) = _gradients(editor, item)
    if which == "stroke":
        return outlined(editor, tag, item)
    return [editor.set(tag, which, paints.restated(editor, tag, item, which, paint, in_box=True))]


def _depends_on_tight_box(editor: Editor, item: Item) -> bool:
    """Whether a gradient is measured on a box, and that around the stroke or around the control
    points is larger."""
    must_stay = lambda paint: _is_fade(paint) and "user-space-stop-opacity" in editor.tool.lacks
    found = _gradients(editor, item)
    in_box = [which for which, paint, chain in found if _is_in_box(chain) and not must_stay(paint)]
    if not in_box or "stroke" in in_box:
        return bool(in_box)
    box, hull = item.content.extent(False), own_shapes(item)[0].geometry.path.hull()
    return not box.contains(hull, min(box.width, box.height) / 100)


def _round_space(paint: Gradient) -> Affine:
    return Affine(*(value / paint.transform.stretch for value in paint.transform[:4]))


def _coordinates(paint: Gradient) -> list[float]:
    placing = paints.placing(paint)
    return [float(placing[name]) for name in _COORDINATES if name in placing]


def _has_small_coordinates(editor: Editor, item: Item) -> bool:
    """LVGL takes any number up to 1 for a share of the picture."""
    found = (paint for _, paint, chain in _gradients(editor, item) if not _is_in_box(chain))
    return any(value and value <= 1 for paint in found for value in _coordinates(paint))


def _positive_space(paint: Gradient) -> Affine:
    radius = float(paints.placing(paint).get("r", 4)) or 4
    shift, zoom = (
        math.floor(min(_coordinates(paint))) - 2,
        2 ** min(math.floor(math.log2(radius / 4)), 0),
    )
    return Affine.scale(zoom, zoom).then(Affine.translate(shift, shift))


def _in_space(
    space_of: Callable[[Gradient], Affine], editor: Editor, tag: Tag, item: Item
) -> list[Tag]:
    """The shape goes into a space where its gradient is simpler, and a group brings it back."""
    found = own_shapes(item)
    if editor.tool.lacks & {"transforms", "gradients-under-transforms"}:
        raise Keep("it would need a transform")
    if len(item.content.nodes) != len(found):
        raise Keep("it has markers")
    if len(found) > 1:
        return shapes.in_pieces(editor, tag, item, [Piece(shape) for shape in found])
    if found[0].geometry.stroke:
        return outlined(editor, tag, item)
    paint = found[0].paint
    assert isinstance(paint, Gradient)
    matrix = space_of(paint)
    path = found[0].geometry.path.transformed(matrix.inverse())
    group, bare = shapes.taken_apart(tag)
    # Readers that move an arc themselves, as three.js does, go wrong where it is stretched.
    to_pixels, arcs = matrix.then(item.context.ctm), matrix.is_similarity
    bare = shapes.as_path(editor, bare, path_data(editor, item, path, to_pixels, arcs))
    round_paint = transformed_paint(paint, matrix.inverse())
    assert isinstance(round_paint, Gradient)
    bare = editor.set(bare, "fill", paints.restated(editor, tag, item, "fill", round_paint))
    inner = tag.new("g", {"transform": transform_text(matrix)}).holding([bare])
    group = unset(group, "fill")
    return [group.holding([inner]) if group.attributes or group.children else inner]


def _looks_ahead(editor: Editor, item: Item) -> bool:
    order, chains = editor.drawing.order, (chain for _, _, chain in _gradients(editor, item))
    return not item.is_reused and any(
        order[e] > order[item.element] for chain in chains for e in chain
    )


def _percentages(editor: Editor, element: Element) -> list[str]:
    kind = editor.document.tag(element)
    if kind in paints.SERVERS[:2]:
        is_in_box = _is_in_box(editor.document.templates(element, *paints.SERVERS[:2]))
        names = _COORDINATES if is_in_box else ()
    else:
        names = ("offset",) if kind == "stop" else ()
    return [name for name in names if _PERCENTAGE.fullmatch(element.get(name, ""))]


def _in_fractions(editor: Editor, tag: Tag) -> list[Tag]:
    for name in _percentages(editor, tag.element):
        tag = tag.set(name, paints.number(float(tag.element.get(name).strip()[:-1]) / 100))
    return [tag]


def _faded_gradients(editor: Editor, item: Item) -> list[Painted]:
    style = item.context.style
    return [found for found in _gradients(editor, item) if style[f"{found[0]}-opacity"] < 1]


def _with_opacity_in_stops(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if editor.tool.lacks & {"stop-opacity", "multicolor-stop-opacity"}:
        raise Keep("its stops cannot have an opacity either")
    for which, paint, _ in _faded_gradients(editor, item):
        # `restated` takes the element's opacity out of the stops.
        own = item.context.style[f"{which}-opacity"]
        stops = tuple(Stop(at, color.faded(own)) for at, color in paint.stops)
        url = paints.restated(editor, tag, item, which, replace(paint, stops=stops))
        tag = editor.set(editor.set(tag, which, url), f"{which}-opacity", "1")
    return [tag]


def _under_a_group(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    group = tag.new("g", {"transform": transform_text(item.matrix)})
    return [group.holding([unset(tag, "transform", "transform-origin", "transform-box")])]


RULES = (
    Rule(
        "multicolor-stop-opacity",
        "the opacity of a gradient of several colours",
        (
            Rewrite("an even opacity moves to the shape", of_drawn=_with_opaque_stops),
            IN_FADING_BANDS,
        ),
        in_art=lambda node: has_gradient([node]),
        as_drawn=_has_translucent_stops,
    ),
    _restating(
        "gradient-href", "a gradient that takes after another", lambda _, __, chain: len(chain) > 1
    ),
    _restating(
        "gradients-outside-defs",
        "a gradient outside <defs>, or a stop without an offset",
        _is_outside_defs,
    ),
    Rule(
        "forward-gradients",
        "a gradient that is defined after its use",
        (Rewrite(_RESTATED, of_drawn=_in_user_space),),
        as_drawn=_looks_ahead,
    ),
    _restating("percent-gradients", "a gradient in percent of the picture", _is_in_percent),
    _restating(
        "bounding-box-gradients",
        "a gradient that is measured on a bounding box",
        lambda editor, paint, chain: (
            _is_in_box(chain)
            and not (_is_fade(paint) and "user-space-stop-opacity" in editor.tool.lacks)
        ),
    ),
    Rule(
        "user-space-stop-opacity",
        "a fade that is not measured on a bounding box, or shares its element",
        (Rewrite("it is measured on the box of its shape", of_drawn=_with_fade_in_box),),
        as_drawn=_has_fade_in_user_space,
    ),
    Rule(
        "tight-bounding-box",
        "a gradient that is measured on the box of a curve or a stroke",
        (Rewrite(_RESTATED, of_drawn=_in_user_space),),
        as_drawn=_depends_on_tight_box,
    ),
    _restating(
        "unpremultiplied-stops",
        "a gradient whose colour and opacity both change",
        lambda _, paint, __: any(_drift(*pair) > 2 for pair in zip(paint.stops, paint.stops[1:])),
        _with_closer_stops,
    ),
    _restating("gradient-transforms", "gradientTransform", _has_transform),
    Rule(
        "elliptical-gradients",
        "an elliptical gradient",
        (
            Rewrite(
                "a group stretches a shape with a round one",
                of_drawn=partial(_in_space, _round_space),
            ),
            IN_BANDS,
        ),
        in_art=lambda node: has_gradient([node]),
        as_drawn=lambda editor, item: any(_is_skewed(p) for _, p, _ in _gradients(editor, item)),
    ),
    Rule(
        "small-gradient-coordinates",
        "a gradient in user space with a coordinate of 1 or less",
        (
            Rewrite(
                "a group moves a shape whose gradient has larger ones",
                of_drawn=partial(_in_space, _positive_space),
            ),
        ),
        as_drawn=_has_small_coordinates,
    ),
    Rule(
        "gradient-percentages",
        "a stop, or a gradient on a bounding box, in percent",
        (Rewrite("they become fractions", of_written=_in_fractions),),
        as_written=_percentages,
    ),
    Rule(
        "gradient-fill-opacity",
        "fill-opacity or stroke-opacity on a gradient",
        (Rewrite("it moves into the stops", of_drawn=_with_opacity_in_stops), IN_TRANSLUCENT_BANDS),
        in_art=lambda node: has_gradient([node]),
        as_drawn=_faded_gradients,
    ),
    Rule(
        "gradients-on-transformed-shapes",
        "a gradient on a shape that has a transform",
        (Rewrite("the transform moves to a group around it", of_drawn=_under_a_group),),
        as_drawn=lambda _, item: item.matrix != IDENTITY and has_gradient(own_shapes(item)),
    ),
)
