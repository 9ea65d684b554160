"""Filters: worked into the colours where they only recolour, and otherwise traced."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from maskport.editing.cut_space import filtered, holds_filters
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep, copied
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.references import urls_in
from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import color_of, holder, uses_box_units
from maskport.ir import Group, Node
from maskport.ir.filters import Blur, ColorMatrix, Primitive
from maskport.passes import stand_ins
from maskport.passes.paint_mixing import Inexact
from maskport.passes.recolor import with_filters_folded
from maskport.rules.rule import Rewrite, Rule, Setting

_BLURS = {"feGaussianBlur", "feFlood", "feBlend"}
_COMMON = _BLURS | {"feColorMatrix", "feOffset", "feComposite", "feMerge"}
_SIDES = ("x", "y", "width", "height")
_KEYWORD_LIKE = re.compile(
    r"(?:Source(?:Graphic|Alpha)|Background(?:Image|Alpha)|(?:Fill|Stroke)Paint)."
)


def _folded(group: Group, _: Setting) -> list[Node]:
    plain = with_filters_folded(group)
    if plain.filters:
        raise Inexact("")
    return [plain]


FOLDED = Rewrite("it is worked into the colours, if it only recolours", _folded, effect="filter")
TRACED = Rewrite(
    "plain shapes and gradients stand in for it",
    lambda group, setting: stand_ins.for_filters(group, setting.area, setting.leave_out),
    effect="filter",
    approximates=True,
    method="tracing",
)


def _filter(name: str, summary: str, test: Callable[[Editor, Item], object]) -> Rule:
    return Rule(
        name,
        summary,
        (FOLDED, TRACED),
        in_art=lambda node: isinstance(node, Group) and node.filters,
        as_drawn=test,
        left_out=lambda group: [replace(with_filters_folded(group), filters=())],
    )


def _has_more_than(drawn_right: set[str]) -> Callable[[Editor, Item], bool]:
    def test(editor: Editor, item: Item) -> bool:
        text = item.context.style["filter"]
        if not text or filtered(item) is item.content.nodes:
            return False
        document = editor.document
        definitions = [document.ids[url] for url in urls_in(text) if url in document.ids]
        if len(definitions) != text.count("("):
            return True
        steps = {document.tag(step) for definition in definitions for step in definition}
        is_blur = "feGaussianBlur" in steps or drawn_right != _BLURS
        return not (is_blur and {step for step in steps if step[:2] == "fe"} <= drawn_right)

    return test


def _steps(editor: Editor, item: Item, tag: str) -> list[Element]:
    """Those with that tag in the element's filters."""
    document, urls = editor.document, urls_in(item.context.style["filter"] or "")
    named = (document.ids[url] for url in urls if url in document.ids)
    chains = (part for each in named for part in document.templates(each, "filter"))
    return [step for part in chains for step in part if document.tag(step) == tag]


def _has_functions(_: Editor, item: Item) -> bool:
    text = item.context.style["filter"] or ""
    return filtered(item) is not item.content.nodes and text.count("(") > len(urls_in(text))


def _primitives(item: Item) -> Iterator[Primitive]:
    if item.context.style["filter"] and (nodes := filtered(item)) is not item.content.nodes:
        assert isinstance(nodes[0], Group)
        yield from (step for effect in nodes[0].filters for step in effect.primitives)


def _recolors_in_linear_light(_: Editor, item: Item) -> bool:
    return any(
        step.linear and (isinstance(op := step.operation, ColorMatrix) or any(getattr(op, "k", ())))
        for step in _primitives(item)
    )


def _floods_in_linear_light(editor: Editor, item: Item) -> bool:
    """With a colour that has other numbers there, as black and white do not."""
    return any(
        style["color-interpolation-filters"] == "linearrgb"
        and set(color_of(style, style["flood-color"])[:3]) - {0, 1}
        for style in map(editor.document.style_in_place, _steps(editor, item, "feFlood"))
    )


def _blurs_unevenly(_: Editor, item: Item) -> bool:
    blurs = (step.operation for step in _primitives(item) if isinstance(step.operation, Blur))
    return any(not math.isclose(blur.x, blur.y, rel_tol=0.05) for blur in blurs)


def _blurs_across_the_frame(editor: Editor, item: Item) -> bool:
    """Whether art outside the picture should be blurred into it."""
    if not any(isinstance(step.operation, Blur) for step in _primitives(item)):
        return False
    art = Box.around(node.bounds for node in item.content.nodes).transformed(item.context.ctm)
    frame = editor.drawing.frame
    return not frame.contains(art, max(frame.width, frame.height) / 10)


def _spill(editor: Editor, item: Item) -> Box | None:
    """What shows of a masked group, if a filter takes that beyond the box of its shapes."""
    if item.kind not in ("g", "a") or item.context.style["mask-image"] in (None, "none"):
        return None
    if item.context.style["filter"] or not holds_filters(item):
        return None
    shown = Box.around(node.bounds for node in item.whole.nodes).transformed(item.matrix.inverse())
    is_held = item.content.extent(True).contains(shown, max(shown.width, shown.height) / 1000)
    return None if shown.is_empty or is_held else shown


def _with_room(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    box = _spill(editor, item)
    assert box
    sides = dict(zip(_SIDES, map(number, box.xywh)))
    return [tag.holding([tag.new("rect", sides | {"fill": "none", "stroke": "none"})])]


def _measured_on_box(editor: Editor, item: Item) -> Element | None:
    """The element's one <filter>, if its region is in shares of the bounding box."""
    urls = urls_in(text := item.context.style["filter"] or "")
    if len(urls) != 1 or text.count("(") != 1 or filtered(item) is item.content.nodes:
        return None
    definition = editor.document.ids[urls[0]]
    chain = editor.document.templates(definition, "filter")
    return definition if uses_box_units(holder(chain, "filterUnits"), "filterUnits", True) else None


def _with_region_in_user_space(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    definition, (group,) = _measured_on_box(editor, item), filtered(item)
    assert isinstance(group, Group)
    if definition is None or definition not in editor.drawing.tags:
        raise Keep("an entity stands for its filter")
    copy = copied(editor.drawing.tags[definition]).set("filterUnits", "userSpaceOnUse")
    for name, value in zip(_SIDES, group.filters[0].region.xywh):
        copy = copy.set(name, number(value))
    return [editor.set(tag, "filter", editor.define(copy, definition, definition.get("id")))]


def _keyword_like_results(editor: Editor, element: Element) -> set[str]:
    """Figma names one BackgroundImageFix in every filter."""
    steps = element.iterchildren("{*}*") if editor.document.tag(element) == "filter" else ()
    return {name for step in steps if _KEYWORD_LIKE.match(name := step.get("result", ""))}


def _with_results_renamed(editor: Editor, tag: Tag) -> list[Tag]:
    names = _keyword_like_results(editor, tag.element)

    def renamed(step: Tag) -> list[Tag]:
        for key in ("result", "in", "in2"):
            step = step.set(key, f"the{step.get(key)}") if step.get(key) in names else step
        return [step]

    return [tag.mapped(renamed)]


RULES = (
    _filter("filters", "a filter", _has_more_than(set())),
    _filter("non-blur-filters", "a filter other than a blur", _has_more_than(_BLURS)),
    _filter(
        "advanced-filters",
        "a filter of more than blurs, floods, offsets, colour matrices and compositing",
        _has_more_than(_COMMON),
    ),
    _filter(
        "linear-rgb-filters",
        "a filter that changes colours in linear light",
        _recolors_in_linear_light,
    ),
    _filter("linear-rgb-floods", "a flood of colour in linear light", _floods_in_linear_light),
    _filter("drop-shadows", "<feDropShadow>", partial(_steps, tag="feDropShadow")),
    _filter("filter-images", "<feImage>", partial(_steps, tag="feImage")),
    _filter("filter-functions", "a filter function of CSS, such as blur()", _has_functions),
    _filter("directional-blurs", "a blur that is wider one way", _blurs_unevenly),
    _filter(
        "blurs-beyond-viewport", "a blur of art that leaves the picture", _blurs_across_the_frame
    ),
    Rule(
        "masked-filters",
        "a filter that reaches beyond the shapes under a mask",
        (Rewrite("a rectangle without paint makes room for it", of_drawn=_with_room),),
        as_drawn=_spill,
    ),
    Rule(
        "bounding-box-filters",
        "a filter whose region is measured on a bounding box",
        (Rewrite("a copy states the region in user space", of_drawn=_with_region_in_user_space),),
        as_drawn=lambda editor, item: _measured_on_box(editor, item) is not None,
    ),
    Rule(
        "keyword-like-filter-results",
        "a filter result whose name starts with a keyword, such as BackgroundImage",
        (Rewrite("it is renamed", of_written=_with_results_renamed),),
        as_written=_keyword_like_results,
    ),
)
