"""Geometry that follows the page's box or font, such as `50%` without a viewBox, or `2em`.

Lengths hide in many places, defaults included. So the file is laid out a second time, in another
box and font, and whatever comes out otherwise depends on them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial

from maskport.editing.changes import Reason
from maskport.editing.declarations import styled
from maskport.editing.drawing import Drawing, Item
from maskport.editing.likeness import is_identical
from maskport.editing.markup import Tag
from maskport.editing.pages.influence import IF_STANDALONE
from maskport.geometry import Box

_END = rb"""(?=["';,)}\s])"""
# Each starts with a set of characters, which is several times quicker to search for.
_OF_THE_FONT = re.compile(rb"[\d<:](?:(?<=\d)r?(?:em|ex|ch|lh|cap|ic)%b|(?<!\d)text[\s>])" % _END)
_OF_THE_WINDOW = re.compile(rb"\d(?:[sld]?v|cq)(?:[whib]|min|max)%b" % _END)
# These are in percent of the viewport, as written or by default.
_OF_THE_VIEWPORT = re.compile(
    rb"%|userspaceonuse|[<:]symbol|transform-origin|view-box|<svg.*<svg", re.S
)
_ROOT, _SIZE = re.compile(rb"<svg\s[^>]*"), re.compile(rb"\s(?:width|height)=\S+")
# Smaller, as a mask's default region then cuts, and of another shape.
_ACROSS, _DOWN = 0.37, 0.61
_BOX, _FONT = "in another box", "in another font"
_CAUSES = {
    _BOX: Reason("the size of the box", "give the root a viewBox, and use plain numbers"),
    _FONT: Reason("the page's font", IF_STANDALONE),
}


def other_layouts(drawing: Drawing) -> Iterator[tuple[str, Callable[[Drawing], Tag]]]:
    """The edits of the root that lay the file out otherwise, as far as it can depend on them."""
    document, text = drawing.document, drawing.ascii.lower()
    if drawing.page.is_browser:
        own = document.view_box(document.root)
        views = map(document.view_box, document.elements("view"))
        other = next((box for box in views if own and box and box.xywh[2:] != own.xywh[2:]), None)
        follows_window = b"non-scaling-stroke" in text or _OF_THE_WINDOW.search(text)
        if follows_window or ((own is None or other) and _OF_THE_VIEWPORT.search(text)):
            yield _BOX, partial(_in_another_box, other)
    # Icons are often `1em` wide, which sizes the box and nothing in it.
    if drawing.page.reaches_in and _OF_THE_FONT.search(_ROOT.sub(_without_size, text, 1)):
        yield _FONT, _in_another_font


def _without_size(root: re.Match[bytes]) -> bytes:
    return _SIZE.sub(b"", root[0])


def _in_another_box(view: Box | None, drawing: Drawing) -> Tag:
    def resized(root: Tag) -> list[Tag]:
        root = styled(root, "width", f"{drawing.frame.width * _ACROSS:f}px")
        root = styled(root, "height", f"{drawing.frame.height * _DOWN:f}px")
        return [root.set("viewBox", " ".join(map(str, view.xywh))) if view else root]

    return drawing.markup.edited(resized)


def _in_another_font(drawing: Drawing) -> Tag:
    style = drawing.document.style_in_place(drawing.document.root)

    def restyled(root: Tag) -> list[Tag]:
        root = styled(root, "font-size", f"{style['font-size'] * 1.5 + 1:f}px")
        return [root if style["font-family"] else styled(root, "font-family", "monospace")]

    return drawing.markup.edited(restyled)


class Layouts:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._others = [
            (other, _CAUSES[state])
            for state, change in other_layouts(drawing)
            if (other := drawing.variant(state, partial(change, drawing)))
        ]

    def dependence(self, item: Item) -> str:
        """Why the masked art of an item, or its mask, depends on the page, if it does."""
        drawing = self._drawing
        for other, cause in self._others:
            mine = drawing.items[item.element]
            twins = other.items.get(other.elements[drawing.order[item.element]], [])
            if len(twins) != len(mine) or not all(map(_is_alike, mine, twins)):
                found = next(_differing(mine[0], twins[0]), item) if twins else item
                where = f"the <{found.kind}> on line {found.element.sourceline}"
                where += ", or its mask," * (found is item)
                return Reason(f"{where} depends on {cause}", cause.advice)
        return ""


def _is_alike(item: Item, twin: Item) -> bool:
    return is_identical(item.whole.nodes, twin.whole.nodes)


def _differing(item: Item, twin: Item) -> Iterator[Item]:
    """The innermost first."""
    for child, other in zip(item.children, twin.children):
        if not _is_alike(child, other):
            yield from _differing(child, other)
            yield child
