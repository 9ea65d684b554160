"""What is not understood is a loss if it reaches something drawn, and nothing if it does not."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from maskport.importers.style.box_grammar import LONGHANDS
from maskport.importers.style.colors import color_of, is_amount, is_color
from maskport.importers.style.elements import Element, is_html, local_name
from maskport.importers.style.relevance import is_inert, is_of_boxes, is_of_glyphs
from maskport.importers.style.values import (
    TRIAL,
    Invalid,
    length,
    name_set,
    split,
    tokenize,
    word,
)
from maskport.ir import BLACK

if TYPE_CHECKING:
    from maskport.importers.style.cascade import Cascade

_NEVER_DRAWN = name_set(
    "head style script title desc metadata meta link base template noscript source"
)
# Those that the reader of pages takes from their text, beside the ones that have a grammar.
_READ_FROM_TEXT = name_set("content will-change vertical-align view-transition-name")
_DECORATES_THE_ROOT = re.compile(r"(padding|margin|border)-.*(?<!-color)(?<!-width)|box-shadow")
_ARRANGES_CHILDREN = re.compile(
    "(-webkit-)?((align|justify|place)-(content|items)|column.*|perspective|transform-style)"
)
_IN_TEXT = name_set("tspan textPath a")
_NOTHING = name_set("0 0px auto none hidden")
_TURNS_AROUND = re.compile(r"rotate[xy3]|matrix3d|scale[z3]", re.I)
_DECORATIONS = name_set("text-decoration-color text-decoration-style text-decoration-thickness")


def _is_box(cascade: Cascade, element: Element) -> bool:
    """Whether CSS lays it out: an element of HTML, or an <svg> directly in one."""
    parent = element.getparent()
    return cascade.html and (parent is None or is_html(parent))


def can_show(cascade: Cascade, element: Element, name: str) -> bool:
    """Whether some value of a property could change the picture through this element."""
    if name.startswith("--"):
        return cascade.uses_variable(name)
    if is_inert(name) or local_name(element) in _NEVER_DRAWN:
        return False
    if is_of_glyphs(name) and name not in ("font", "font-size"):
        is_text = local_name(element) in _IN_TEXT and not _is_box(cascade, element)
        return is_text or next(element.iter("{*}text"), None) is not None
    if is_of_boxes(name) and not _is_box(cascade, element):
        is_viewport = local_name(element) in ("svg", "symbol", "marker", "pattern")
        is_root = element is cascade.root
        return (is_viewport and name == "overflow") or (is_root and name.startswith("background"))
    return True


def _casts_no_shadow(text: str) -> bool:
    """Utility classes fill their lists with shadows that are clear, or have no size."""
    try:
        return all(
            any(is_color(token) and not color_of(token, BLACK).alpha for token in shadow)
            or not any(
                length(token, 0, TRIAL)
                for token in shadow
                if is_amount(token) or not (is_color(token) or word(token) == "inset")
            )
            for shadow in split(tokenize(text))
        )
    except Invalid:
        return False


def _is_drawn_without(cascade: Cascade, element: Element, style: Any, name: str) -> bool:
    """Whether a property that has no field in the style is read all the same, or idle here."""
    text = style.others[name]
    if name == "outline-style":
        return text.lower() == "none" or style.others.get("outline-width") in ("0", "0px")
    if name == "box-shadow" and _casts_no_shadow(text):
        return True
    if element is cascade.root and not cascade.html and _DECORATES_THE_ROOT.fullmatch(name):
        return set(text.lower().split()) <= _NOTHING
    if name.endswith("backface-visibility"):
        return not _TURNS_AROUND.search(style["transform"] or "")
    if _ARRANGES_CHILDREN.fullmatch(name) and not len(element):
        return not any(
            "content" in dict(cascade.declarations(element, pseudo))
            for pseudo in ("before", "after")
        )
    if name in _DECORATIONS:
        return style["text-decoration"] == "none"
    is_read = name in LONGHANDS or name in _READ_FROM_TEXT or name.startswith("background-")
    return (is_read and name != "background-blend-mode") or not can_show(cascade, element, name)


def _animates(cascade: Cascade, element: Element, text: str) -> bool:
    names = [str(getattr(token, "value", "")) for token in tokenize(text)]
    if not cascade.html and cascade.keyframes.keys().isdisjoint(names):
        return True  # The page that holds the SVG may define them.
    frames = (pair for name in names for pair in cascade.keyframes.get(name, ()))
    return any(can_show(cascade, element, name) for name, _ in frames)


def _would_change(cascade: Cascade, element: Element, style: Mapping[str, Any], name: str) -> bool:
    if style["display"] == "none":
        return name in ("display", "all")
    return can_show(cascade, element, name)


def losses(cascade: Cascade, element: Element, style: Any) -> Iterator[tuple[str, str, int]]:
    """The code, subject and line of each loss on an element, whose computed `Style` is given."""
    line = element.sourceline
    for rule, declarations in cascade.uncertain_rules(element) if cascade.rules else ():
        if any(_would_change(cascade, element, style, name) for name, _ in declarations):
            yield "unsupported-property", f'the rule "{rule.text}"', rule.line
    for name, text in style.unread.items():
        if (style["display"] != "none" or name == "display") and can_show(cascade, element, name):
            yield "unsupported-property", f'{name} "{text}"', line
    for name, text in style.others.items() if style["display"] != "none" else ():
        if name == "animation-name":
            if _animates(cascade, element, text):
                yield "animation", f'the CSS animation "{text}"', line
        elif not _is_drawn_without(cascade, element, style, name):
            yield "unsupported-property", f'{name} "{text}"', line
