"""Where boxes lie. Only explicit sizes and positions are exact; flow is a guess, and says so."""

from __future__ import annotations

import math
from typing import NamedTuple

from maskport.geometry import Box
from maskport.geometry.shapes import fitted_radii
from maskport.importers.css.blocks import Block
from maskport.importers.css.lines import ends_its_line, tops_its_line
from maskport.importers.css.page import describe
from maskport.importers.css.sizing import AXES, Room, Sizes, length_of, self_alignment, set_edges
from maskport.importers.style.box_grammar import BY_CONTENT, CORNERS, SIDES
from maskport.importers.style.values import length, tokenize
from maskport.importers.svg.document import Document

_ORIGIN = Box(0, 0, 0, 0)
_PLAIN_DISPLAYS = ("block", "flow-root", "inline", "inline-block", "list-item")


class _Holders(NamedTuple):
    """The blocks that absolute and fixed boxes are placed in. None is the window."""

    absolute: tuple[Box, bool] | None = None
    fixed: tuple[Box, bool] | None = None
    """Each with whether it runs from right to left."""


def lay_out(document: Document, html: Block, body: Block, window: Room) -> Box:
    """Give every block its box, and return that around the top-level ones.

    Where the window's size is not given, it is the size of the picture that comes out without it.
    """

    def once(room: Room) -> Box:
        layout = _Layout(document, room, window, html.is_rtl or body.is_rtl)
        layout.measure(html, room)
        layout.place(html, None, _ORIGIN, _Holders())
        return Box.around(b.border_box for b in body.children if not b.border_box.is_empty)

    boxes = once(window)
    if None in window and min(boxes.x1, boxes.y1) > 0:
        once((window[0] or boxes.x1, window[1] or boxes.y1))
    return boxes


class _Layout:
    def __init__(self, document: Document, window: Room, given: Room, is_rtl: bool) -> None:
        self._document, self._window, self._given, self._is_rtl = document, window, given, is_rtl
        self._shrinking = 0
        self._probed: dict[tuple[Block, Room, bool], Box] = {}

    def _guessed(self, block: Block, kind: str) -> None:
        self._document.report("html-layout", block.element, describe(block.element), kind)

    def _length(self, block: Block, name: str, basis: float | None) -> float | None:
        return length_of(block, name, basis, self._document.units(block.style))

    def measure(self, block: Block, room: Room, probing: bool = False) -> None:
        """Size the block, and place its in-flow children relative to its corner.

        While `probing`, only its width is wanted, for a parent that shrinks to fit it.
        """
        units = self._document.units(block.style)
        set_edges(block, room[0], units)
        key = block, room, self._shrinking > 0
        if probing and key in self._probed:
            block.border_box = self._probed[key]
            return
        sizes = Sizes(block, room, units, self._shrinking > 0)
        top, right, bottom, left = (a + b for a, b in zip(block.border, block.padding))
        if block.children and block.display not in _PLAIN_DISPLAYS:
            kind = block.display.replace("inline", "").replace("block", "")
            self._guessed(block, kind.strip("- "))
        bounds = (block.keyword(f"{end}-{name}", "") for end in ("min", "max") for name, *_ in AXES)
        if not BY_CONTENT.isdisjoint(bounds):
            self._guessed(block, "flow")
        width = sizes.width()
        if width is None:
            stated = sizes.axes[1].stated
            inner = None if stated is None else sizes.axes[1].held(stated) - top - bottom
            shrinks = not sizes.axes[0].fills
            self._shrinking += shrinks
            content = self._flow(block, (None, inner), probing=True)
            self._shrinking -= shrinks
            if content[0] + left + right > (sizes.axes[0].available or math.inf) and not probing:
                self._guessed(block, "flow")  # Its content may give way.
            width = sizes.free_width(content[0] + left + right)
            if probing:
                block.border_box = self._probed[key] = Box(0, 0, width, content[1] + top + bottom)
                return
        height = sizes.height_for(width)
        inner = None if height is None else height - top - bottom
        needed = self._flow(block, (width - left - right, inner), probing)[1] + top + bottom
        may_grow = sizes.ratio and sizes.axes[1].stated is None and not block.scrolls
        if height is None or (may_grow and block.keyword("min-height", "auto") == "auto"):
            height = max(height or 0, sizes.axes[1].held(needed))
            self._check_last_line(block)
        block.border_box = Box(0, 0, width, height)

    def _flow(self, block: Block, inner: Room, probing: bool) -> tuple[float, float]:
        """Stack the in-flow children, and return the width and height that they take."""
        top, _, bottom, left = (a + b for a, b in zip(block.border, block.padding))
        keeps_margins = (
            block.is_absolute or block.scrolls or block.display in ("flow-root", "inline-block")
        )
        element = block.element
        is_page = element.tag == "html" or (element.tag == "body" and not block.margin[0])
        y = widest = trailing = 0.0
        is_first = True
        for child in (child for child in block.children if not child.is_absolute):
            self.measure(child, inner, probing)
            box, margin = child.border_box, child.margin
            x = margin[3] if inner[0] is None else self._across(child, block, inner[0])
            child.border_box = box.moved(left + x, top + y + margin[0])
            collapses = margin[0] and not (top or keeps_margins or child.is_inline or is_page)
            if not probing and (not is_first or collapses or self._needs_flow(child, block)):
                self._guessed(child, "flow")
            is_first &= not (box.height or child.is_inline or margin[0] or margin[2])
            y += margin[0] + box.height + margin[2]
            widest = max(widest, margin[3] + box.width + margin[1])
            trailing = 0.0 if bottom or keeps_margins or child.is_inline else margin[2]
        # A last child's margin passes through its parent, and may push on what holds that.
        is_nested = any(outer.tag not in ("html", "body") for outer in element.iterancestors())
        if trailing and is_nested and inner[1] is None and not probing:
            self._guessed(block, "flow")
        return widest, max(y - trailing, 0)

    def _across(self, child: Block, parent: Block, room: float) -> float:
        free = room - child.border_box.width - child.margin[1] - child.margin[3]
        if child.is_inline:
            name = parent.style["text-align"]
            share = _share(
                name.removeprefix("-webkit-") if free > 0 else "start", parent.is_rtl, child
            )
        elif "auto" in (margins := [child.keyword(f"margin-{s}", "") for s in ("left", "right")]):
            share = (margins[0] == "auto") / margins.count("auto") if free > 0 else parent.is_rtl
        else:
            is_safe = free < 0 and child.keyword("justify-self", "").startswith("safe")
            share = _share("start" if is_safe else self_alignment(child, 0), parent.is_rtl, child)
        if share and parent.element.tag == "body" and self._given[0] is None and not parent.is_rtl:
            share = 0  # The page's own centring is no part of the picture.
        return child.margin[3] + share * free

    def _needs_flow(self, child: Block, parent: Block) -> bool:
        floats = child.keyword("float", "none") != "none"
        sticks = child.keyword("position", "") == "sticky" and child.properties.keys() & SIDES
        if floats or sticks or parent.style["text-align"].startswith("-webkit-"):
            return True
        if child.display == "inline" and not child.picture:
            return True
        if not child.is_inline or child.border_box.is_empty:
            return False
        is_indented = parent.style["text-indent"] not in ("0", "0px")
        return is_indented or not tops_its_line(self._document, child, parent)

    def _check_last_line(self, block: Block) -> None:
        last = next((child for child in block.children[::-1] if not child.is_absolute), None)
        is_body = block.element.tag == "body"
        if last and last.is_inline and not (is_body or ends_its_line(self._document, last, block)):
            self._guessed(last, "flow")

    def _absolute_offset(
        self, block: Block, axis: int, room: float | None, is_rtl: bool
    ) -> float | None:
        """From the holder's edge. None leaves the box where the flow would have put it."""
        _, start, end = AXES[axis]
        before, after = self._length(block, start, room), self._length(block, end, room)
        margin_before, margin_after = (block.margin[SIDES.index(side)] for side in (start, end))
        size = (block.border_box.width, block.border_box.height)[axis]
        if after is None or room is None:
            return None if before is None else before + margin_before
        if before is None:
            return room - after - margin_after - size
        free = room - before - after - margin_before - margin_after - size
        backwards = is_rtl and not axis
        alignment = self_alignment(block, axis)
        if free < 0 and alignment not in ("normal", "stretch"):
            self._guessed(block, "overflow")  # Browsers move it back in, each in its own way.
        margins = [block.keyword(f"margin-{side}", "") for side in (start, end)]
        if "auto" in margins:
            is_crowded = free < 0 and not axis and margins.count("auto") == 2
            share = backwards if is_crowded else (margins[0] == "auto") / margins.count("auto")
            return before + margin_before + share * free
        share = _share(alignment, backwards, None if axis else block)
        return before + margin_before + share * free

    def _absolute_box(self, block: Block, parent: Block, content: Box, holders: _Holders) -> Box:
        held = holders.fixed if block.keyword("position", "") == "fixed" else holders.absolute
        holder, is_rtl = held or (_ORIGIN, self._is_rtl)
        room = (holder.width, holder.height) if held else self._window
        self.measure(block, room)
        box = block.border_box
        x, y = (self._absolute_offset(block, axis, room[axis], is_rtl) for axis in (0, 1))
        for axis, offset in enumerate((x, y)):
            _, start, end = (block.keyword(name, "auto") for name in AXES[axis])
            if not held and self._given[axis] is None and start == "auto" != end:
                self._guessed(block, "window")
            if offset is None and not _starts_at_corner(
                block, parent, axis, content.width == room[0]
            ):
                self._guessed(block, "flow")
        at_end = content.x1 - block.margin[1] - box.width
        beside = at_end if parent.is_rtl else content.x0 + block.margin[3]
        return box.moved(
            beside if x is None else holder.x0 + x,
            content.y0 + block.margin[0] if y is None else holder.y0 + y,
        )

    def _shift(self, block: Block, parent: Block, content: Box) -> tuple[float, float]:
        """That of `position: relative`."""
        stated = parent.properties.keys()
        is_stretched = parent.is_absolute and stated >= {"top", "bottom"}
        has_height = is_stretched or stated & {"height", "aspect-ratio"}
        rooms = (content.height if has_height else None, content.width) * 2
        top, right, bottom, left = (self._length(block, *pair) for pair in zip(SIDES, rooms))
        from_right = left is None or (right is not None and parent.is_rtl)
        return -(right or 0) if from_right else left or 0, -(bottom or 0) if top is None else top

    def place(self, block: Block, parent: Block | None, content: Box, holders: _Holders) -> None:
        """Move a measured block onto the page. `content` is its parent's content box."""
        box = block.border_box
        if parent and block.is_absolute:
            box = self._absolute_box(block, parent, content, holders)
        elif parent:
            box = box.moved(parent.border_box.x0, parent.border_box.y0)
            if block.keyword("position", "") == "relative":
                box = box.moved(*self._shift(block, parent, content))
        block.border_box = box
        own = block.reference_box("padding-box")[0], block.is_rtl
        holders = _Holders(
            own if block.holds_absolutes else holders.absolute,
            own if block.holds_fixed else holders.fixed,
        )
        after_flow = False
        for child in block.children:
            is_placed = any(child.keyword(side, "auto") != "auto" for side in ("top", "bottom"))
            if after_flow and child.is_absolute and not is_placed:
                self._guessed(child, "flow")
            after_flow |= not child.is_absolute and child.border_box.y1 > 0
            self.place(child, block, block.reference_box("content-box")[0], holders)
        # Browsers paint boxes on whole pixels.
        block.border_box = Box(*(math.floor(max(-1e9, min(side, 1e9)) + 0.5) for side in box))
        block.radii = fitted_radii(block.border_box, [self._radius(block, c) for c in CORNERS])

    def _radius(self, block: Block, corner: str) -> tuple[float, float]:
        text, box = block.properties.get(f"border-{corner}-radius"), block.border_box
        if text is None:
            return 0, 0
        tokens, units = tokenize(text), self._document.units(block.style)
        x, y = length(tokens[0], box.width, units), length(tokens[-1], box.height, units)
        return (x, y) if min(x, y) > 0 else (0, 0)


def _starts_at_corner(block: Block, parent: Block, axis: int, has_whole_room: bool) -> bool:
    """Whether an absolute box without offsets lies at the start of its parent's content."""
    is_aligned = self_alignment(block, axis) not in ("normal", "start", "stretch")
    if is_aligned or parent.display not in _PLAIN_DISPLAYS:
        return False
    if axis:
        return True
    if block.is_inline and parent.style["text-align"] != "start":
        return False
    # A picture with no size fills what lies beside that place.
    is_elastic = block.picture and block.picture.width is None and block.picture.height is None
    return has_whole_room or not is_elastic or bool(block.properties.keys() & {"width", "height"})


def _share(alignment: str, backwards: bool, subject: Block | None) -> float:
    """How much of the free room lies before an aligned box."""
    if alignment.startswith("self-"):
        alignment, backwards = alignment.removeprefix("self-"), bool(subject and subject.is_rtl)
    shares = {"center": 0.5, "left": 0.0, "right": 1.0, "end": float(not backwards)}
    return shares.get(alignment, float(backwards))
