"""Where boxes lie. Only explicit sizes and positions are exact; flow is a guess, and says so."""

from __future__ import annotations

import math
from typing import NamedTuple

from maskport.geometry import Box
from maskport.geometry.shapes import fitted_radii
from maskport.importers.css.blocks import Block
from maskport.importers.css.page import describe
from maskport.importers.css.sizing import AXES, Room, Sizes, length_of, self_alignment, set_edges
from maskport.importers.style.box_grammar import BY_CONTENT, CORNERS, SIDES
from maskport.importers.style.values import Invalid, length, number, tokenize
from maskport.importers.svg.document import Document

_ORIGIN = Box(0, 0, 0, 0)
_PLAIN_DISPLAYS = ("block", "flow-root", "inline", "inline-block", "list-item")
# Bounds, in ems, for the common fonts: `line-height: normal`, and how far the baseline and the
# middle of the small letters lie below the middle of a line.
_NORMAL_LINE, _BASELINE_DROP, _MIDDLE_DROP = 1.2, 0.38, 0.17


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
                block.border_box = Box(0, 0, width, content[1] + top + bottom)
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
        y = widest = trailing = 0.0
        is_first = True
        for child in (child for child in block.children if not child.is_absolute):
            self.measure(child, inner, probing)
            box, margin = child.border_box, child.margin
            is_inline = child.display.startswith("inline")
            x = margin[3] if inner[0] is None else self._across(child, block, inner[0])
            child.border_box = box.moved(left + x, top + y + margin[0])
            is_outermost = block.element.getparent() is None or (
                block.element.tag == "body" and not block.margin[0]
            )
            collapses = margin[0] and not (top or keeps_margins or is_inline or is_outermost)
            if not probing and (not is_first or collapses or self._needs_flow(child, block)):
                self._guessed(child, "flow")
            is_first &= not (box.height or is_inline or margin[0] or margin[2])
            y += margin[0] + box.height + margin[2]
            widest = max(widest, margin[3] + box.width + margin[1])
            trailing = 0.0 if bottom or keeps_margins or is_inline else margin[2]
            if (
                trailing
                and not probing
                and inner[1] is None
                and block.element.getparent() is not None
            ):
                self._check_trailing_margin(block)
        return widest, max(y - trailing, 0)

    def _check_trailing_margin(self, block: Block) -> None:
        """A last child's margin passes through its parent, and on from there."""
        if block.element.tag != "body" and block.element.getparent().tag != "body":
            self._guessed(block, "flow")

    def _across(self, child: Block, parent: Block, room: float) -> float:
        free = room - child.border_box.width - child.margin[1] - child.margin[3]
        if child.display.startswith("inline"):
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
        if child.keyword("float", "none") != "none" or parent.style["text-align"].startswith(
            "-webkit-"
        ):
            return True
        if child.keyword("position", "") == "sticky" and not child.properties.keys().isdisjoint(
            SIDES
        ):
            return True
        if not child.display.startswith("inline"):
            return False
        if child.display == "inline" and not child.picture:
            return True
        is_seen = child.border_box.width and child.border_box.height
        is_indented = parent.style["text-indent"] not in ("0", "0px")
        return bool(is_seen and (is_indented or not self._tops_its_line(child, parent)))

    def _line_height(self, block: Block) -> float:
        text, size = block.style["line-height"], block.style["font-size"]
        if text == "normal":
            return size * _NORMAL_LINE
        try:
            return size * number(text)
        except Invalid:
            return length(text, size, self._document.units(block.style))

    def _tops_its_line(self, child: Block, parent: Block) -> bool:
        """A box that is alone on a line starts at its top, unless the font reaches higher."""
        height = child.border_box.height + child.margin[0] + child.margin[2]
        line, size = self._line_height(parent), parent.style["font-size"]
        alignment = child.keyword("vertical-align", "baseline")
        if alignment == "top" or (self._document.cascade.quirks and not child.children):
            return True
        if alignment in ("middle", "bottom"):
            return height >= line + 2 * _MIDDLE_DROP * size * (alignment == "middle")
        try:
            raised = (
                0
                if alignment == "baseline"
                else length(alignment, line, self._document.units(child.style))
            )
        except Invalid:
            return height >= 2 * max(line, size)
        return height + raised >= line / 2 + _BASELINE_DROP * size

    def _check_last_line(self, block: Block) -> None:
        """Below a box on the baseline there is room for descenders, which the font decides."""
        flowing = [child for child in block.children if not child.is_absolute]
        if (
            not flowing
            or not flowing[-1].display.startswith("inline")
            or self._document.cascade.quirks
        ):
            return
        last = flowing[-1]
        height = last.border_box.height
        is_flush = last.keyword("vertical-align", "") in ("top", "middle", "bottom")
        if not self._line_height(block) or (is_flush and height >= self._line_height(block)):
            return
        if block.element.tag != "body":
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
        free, backwards = (
            room - before - after - margin_before - margin_after - size,
            is_rtl and not axis,
        )
        margins = [block.keyword(f"margin-{side}", "") for side in (start, end)]
        if "auto" in margins:
            is_crowded = free < 0 and not axis and margins.count("auto") == 2
            share = backwards if is_crowded else (margins[0] == "auto") / margins.count("auto")
            return before + margin_before + share * free
        alignment = self_alignment(block, axis)
        if free < 0 and alignment not in ("normal", "stretch"):
            self._guessed(block, "overflow")  # Browsers move it back in, each in its own way.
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
            is_moved = self_alignment(block, axis) not in ("normal", "start", "stretch")
            was_inline = (
                not axis
                and block.display.startswith("inline")
                and parent.style["text-align"] != "start"
            )
            is_elastic = not axis and block.picture and block.picture[1:3] == (None, None)
            if (
                is_elastic
                and content.width != room[0]
                and not block.properties.keys() & {"width", "height"}
            ):
                is_moved = True  # It fills what lies beside the place where the flow would put it.
            if offset is None and (is_moved or was_inline or parent.display not in _PLAIN_DISPLAYS):
                self._guessed(block, "flow")
        beside = (
            content.x1 - block.margin[1] - box.width
            if parent.is_rtl
            else content.x0 + block.margin[3]
        )
        return box.moved(
            beside if x is None else holder.x0 + x,
            content.y0 + block.margin[0] if y is None else holder.y0 + y,
        )

    def _shift(self, block: Block, parent: Block, content: Box) -> tuple[float, float]:
        """That of `position: relative`."""
        has_height = (
            "height" in parent.properties
            or "aspect-ratio" in parent.properties
            or parent.is_absolute
        )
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


def _share(alignment: str, backwards: bool, subject: Block | None) -> float:
    """How much of the free room lies before an aligned box."""
    if alignment.startswith("self-"):
        alignment, backwards = alignment.removeprefix("self-"), bool(subject and subject.is_rtl)
    shares = {"center": 0.5, "left": 0.0, "right": 1.0, "end": float(not backwards)}
    return shares.get(alignment, float(backwards))
