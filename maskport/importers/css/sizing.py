"""How large a box is, from what it states: sizes, their bounds, a ratio, and the room it fills."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from maskport.importers.css.blocks import Block
from maskport.importers.style.box_grammar import FILLING, LINE_WIDTHS, SIDES, ratio_of
from maskport.importers.style.values import Units, length, tokenize

Room = tuple[float | None, float | None]
"""The width and height that percentages are of, where they are known."""

AXES = (("width", "left", "right"), ("height", "top", "bottom"))
_ATTRIBUTE_SIZE = re.compile(r"\s*(\d{1,9}(\.\d+)?%?)")
_KEYWORD = re.compile("[a-zA-Z-]+")
_DEFAULT_SIZE = (300, 150)


def _size_attribute(block: Block, name: str) -> str | None:
    """The `width` or `height` of an <img> or <svg> counts as a declaration that any other beats."""
    if not block.picture or name not in ("width", "height") or name in block.style.own:
        return None
    given = block.element.get(name, "").strip()
    if block.element.tag == "img" or "%" in given or given in ("0", "0px"):
        found = _ATTRIBUTE_SIZE.match(given)
        return found[1] if found else None
    # Those of an <svg> may have units, and its picture has them already.
    size = block.picture.width if name == "width" else block.picture.height
    return None if size is None else str(size)


def length_of(block: Block, name: str, basis: float | None, units: Units) -> float | None:
    """None for a keyword, or a percentage of nothing known."""
    text = block.properties.get(name) or _size_attribute(block, name)
    text = text and LINE_WIDTHS.get(text.lower(), text)
    if not text or _KEYWORD.fullmatch(text) or (basis is None and "%" in text):
        return None
    return length(text, basis or 0, units)


def set_edges(block: Block, basis: float | None, units: Units) -> None:
    sides = lambda name: [length_of(block, name.format(side), basis, units) for side in SIDES]
    block.margin = tuple(size or 0.0 for size in sides("margin-{}"))
    block.padding = tuple(max(size or 0.0, 0.0) for size in sides("padding-{}"))
    block.border = tuple(
        0.0 if block.keyword(f"border-{side}-style", "none") in ("none", "hidden")
        else 3.0 if width is None else float(max(math.floor(width), width > 0))
        for side, width in zip(SIDES, sides("border-{}-width"))
    )  # fmt: skip


def self_alignment(block: Block, axis: int) -> str:
    name = block.keyword("align-self" if axis else "justify-self", "auto").split()[-1]
    return "normal" if name == "auto" else name.removeprefix("flex-")


class Axis(NamedTuple):
    """What a box says of one of its sizes. All are sizes of the border box."""

    stated: float | None
    available: float | None
    """Its room, less its margins and offsets."""
    fills: bool
    """Whether it takes all of that."""
    least: float
    most: float
    edges: float
    """Its borders and padding."""

    @property
    def filled(self) -> float | None:
        return self.available if self.fills else None

    def held(self, size: float) -> float:
        return max(min(size, self.most), self.least)


def _axis(block: Block, axis: int, room: Room, units: Units) -> Axis:
    (name, start, end), basis = AXES[axis], room[axis]
    edges = sum(block.border[1 - axis :: 2]) + sum(block.padding[1 - axis :: 2])
    added = 0.0 if block.keyword("box-sizing", "") == "border-box" else edges
    insets = [
        length_of(block, side, basis, units) if block.is_absolute else 0.0 for side in (start, end)
    ]
    taken = sum(block.margin[1 - axis :: 2]) + sum(filter(None, insets))
    available = None if basis is None else basis - taken

    def size(key: str) -> float | None:
        if block.keyword(key, "") in FILLING:
            return available
        found = length_of(block, key, basis, units)
        return None if found is None else max(found, 0) + added

    alignment, stated = self_alignment(block, axis), block.keyword(name, "auto")
    is_auto = stated == "auto" or "%" in stated
    fills = None not in insets if block.is_absolute else not axis and not block.is_inline
    fills &= is_auto and (alignment == "stretch" or (alignment == "normal" and not block.picture))
    most = size(f"max-{name}")
    least = max(size(f"min-{name}") or 0, edges)
    return Axis(size(name), available, fills, least, math.inf if most is None else most, edges)


class Sizes:
    """A box's width and height, as far as its content does not decide them."""

    def __init__(self, block: Block, room: Room, units: Units, is_shrunk: bool) -> None:
        """A room without a width is that of a parent which `is_shrunk` to fit, or of no window."""
        self._block, self._has_window = block, is_shrunk or room[0] is not None
        self.axes = _axis(block, 0, room, units), _axis(block, 1, room, units)
        text = block.keyword("aspect-ratio", "auto")
        self.stated_ratio = ratio_of(tokenize(text))
        self.ratio = self.stated_ratio and self.stated_ratio[0] / self.stated_ratio[1]
        is_whole = block.keyword("box-sizing", "") == "border-box" and "auto" not in text
        self._edges = [0.0 if is_whole else axis.edges for axis in self.axes]
        """What the ratio leaves out."""
        if block.picture and block.picture.ratio and ("auto" in text or not self.ratio):
            self.ratio, self._edges = block.picture.ratio, [axis.edges for axis in self.axes]

    def across(self, axis: int, size: float) -> float:
        """The size on the other axis that the ratio gives."""
        inner, ratio = size - self._edges[axis], self.ratio or 1
        return (inner * ratio if axis else inner / ratio) + self._edges[1 - axis]

    def free_width(self, width: float) -> float:
        """A width that is not stated, within its own bounds and those that the ratio carries over."""
        wide, high = self.axes
        if self.ratio and high.stated is None:
            least = self.across(1, high.least) if high.least > high.edges else 0
            width = max(min(width, self.across(1, high.most)), least)
        return wide.held(width)

    def height_for(self, width: float) -> float | None:
        high = self.axes[1]
        is_stretched = high.filled is not None and self_alignment(self._block, 1) == "stretch"
        if high.stated is None and self.ratio and not is_stretched:
            return high.held(self.across(0, width))
        height = high.filled if high.stated is None else high.stated
        if height is None and (picture := self._block.picture):
            height = (_DEFAULT_SIZE[1] if picture.height is None else picture.height) + high.edges
        return None if height is None else high.held(height)

    def width(self) -> float | None:
        (wide, high), picture = self.axes, self._block.picture
        if wide.stated is not None:
            return wide.held(wide.stated)
        if wide.filled is not None and self_alignment(self._block, 0) == "stretch":
            return wide.held(wide.filled)
        is_stretched = self_alignment(self._block, 1) == "stretch" or wide.filled is None
        height = high.filled if high.stated is None and is_stretched else high.stated
        if self.ratio and height is not None:
            return wide.held(self.across(1, high.held(height)))
        if picture is None:
            if self.stated_ratio and not self._has_window:
                # With no window to fill, "200 / 150" is taken as a size.
                return self.free_width(self.stated_ratio[0] + self._edges[0])
            return None if wide.filled is None else self.free_width(wide.filled)
        if picture.width is not None:
            return self.free_width(picture.width + wide.edges)
        if self.ratio and picture.height is not None:
            return self.free_width(self.across(1, picture.height + high.edges))
        if self.ratio and self._has_window:
            return self.free_width(wide.available or 0)
        return self.free_width(_DEFAULT_SIZE[0] + wide.edges)
