"""Where boxes lie. Only explicit sizes and positions are exact; flow is a guess, and says so."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from maskport.geometry import Box
from maskport.geometry.shapes import Radii, fitted_radii
from maskport.importers.css.page import describe
from maskport.importers.css.properties import CORNERS, SIDES, box_properties
from maskport.importers.style.cascade import Element
from maskport.importers.style.image_layers import Picture, concrete_size
from maskport.importers.style.values import Invalid, Unsupported, length, number, split, tokenize
from maskport.importers.svg.document import Document
from maskport.importers.svg.images import picture_at
from maskport.importers.svg.properties import Style
from maskport.importers.svg.root import natural_size

_NOT_SHOWN = ("head", "style", "script", "template", "title", "meta", "link", "source", "base")
_NOT_DRAWN = (
    "video",
    "audio",
    "canvas",
    "iframe",
    "object",
    "embed",
    "input",
    "button",
    "select",
    "textarea",
    "hr",
    "progress",
)
_INLINE = ("span", "a", "b", "i", "em", "strong", "label", "picture", "br")
_SPACED = ("p", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "figure", "blockquote", "table")
_CONTROLS = dict.fromkeys((*range(32), 0xFFFE, 0xFFFF), " ")
_BORDER_WIDTHS = {"thin": "1px", "medium": "3px", "thick": "5px"}

Sides = tuple[float, ...]
"""Top, right, bottom and left."""


@dataclass(eq=False)
class Block:
    element: Element
    style: Style
    properties: dict[str, str]
    children: list[Block] = field(default_factory=list)
    picture: Picture | None = None
    border_box: Box = Box(0, 0, 0, 0)  # noqa: RUF009 (immutable)
    margin: Sides = (0.0,) * 4
    border: Sides = (0.0,) * 4
    padding: Sides = (0.0,) * 4
    radii: Radii = ((0.0, 0.0),) * 4

    def keyword(self, name: str, initial: str) -> str:
        return self.properties.get(name, initial).lower()

    @property
    def is_absolute(self) -> bool:
        return self.keyword("position", "") in ("absolute", "fixed")

    @property
    def is_transformed(self) -> bool:
        return any(
            self.style[name] not in (None, "none")
            for name in ("transform", "translate", "rotate", "scale")
        )

    @property
    def holds_absolutes(self) -> bool:
        return (
            self.keyword("position", "static") != "static"
            or self.is_transformed
            or bool(self.style["filter"])
        )

    def reference_box(self, name: str) -> tuple[Box, Radii]:
        inset: Sides = (0.0,) * 4
        if name == "margin-box":
            inset = tuple(-side for side in self.margin)
        elif name == "padding-box":
            inset = self.border
        elif name in ("content-box", "fill-box"):
            inset = tuple(a + b for a, b in zip(self.border, self.padding))
        (top, right, bottom, left), (x0, y0, x1, y1) = inset, self.border_box
        box = Box(x0 + left, y0 + top, max(x1 - right, x0 + left), max(y1 - bottom, y0 + top))
        corners = zip(self.radii, ((left, top), (right, top), (right, bottom), (left, bottom)))
        return box, [
            (max(x - dx, 0), max(y - dy, 0)) if x else (0, 0) for (x, y), (dx, dy) in corners
        ]


def _add_generated_boxes(document: Document, element: Element) -> None:
    """Give ::before and ::after elements of their own. No selector matches those."""
    for pseudo in ("before", "after"):
        declared = document.cascade.declarations(element, pseudo)
        content = dict(declared).get("content", "none")
        if content not in ("none", "normal"):
            style = ";".join(f"{name}:{value}" for name, value in declared)
            box = element.makeelement(
                "span", {"class": pseudo, "style": style.translate(_CONTROLS)}
            )
            box.text, box.sourceline = (
                "text" * (content not in ('""', "''")),
                element.sourceline or 0,
            )
            element.insert(0 if pseudo == "before" else len(element), box)


def block_tree(document: Document, element: Element, parent: dict[str, str]) -> Block | None:
    if not isinstance(element.tag, str) or element.tag in _NOT_SHOWN:
        return None
    style = document.style_in_place(element)
    if style["display"] == "none" or (
        element.get("hidden") is not None and "display" not in style.own
    ):
        return None
    block = Block(element, style, box_properties(document, element, style, parent))
    document.count(1, element)
    if element.tag == "svg":
        block.picture = Picture(lambda *_: (), *natural_size(document, element))
    elif element.tag == "img":
        block.picture = picture_at(document, element.get("src", ""), element) or Picture(
            lambda *_: (), 0, 0
        )
    elif element.tag in _NOT_DRAWN:
        document.report("unsupported-element", element, describe(element))
    else:
        if any(
            text and text.strip() for text in (element.text, *(child.tail for child in element))
        ):
            document.report("html-text", element, describe(element))
        _add_generated_boxes(document, element)
        with document.inside(element):
            children = (block_tree(document, child, block.properties) for child in element)
            block.children = [child for child in children if child]
    return block


class Layout:
    def __init__(self, document: Document, width: float | None, height: float | None) -> None:
        """The sizes are those of the window, where they are given."""
        self._document, self._window = document, (width, height)

    def _guessed(self, block: Block, kind: str) -> None:
        self._document.report("html-layout", block.element, describe(block.element), kind)

    def _length(self, block: Block, name: str, basis: float | None) -> float | None:
        text = block.properties.get(name)
        if text is None and block.picture and name in ("width", "height"):
            text = block.element.get(name)
        if text is None or text.lower() in ("auto", "none") or (basis is None and "%" in text):
            return None
        try:
            return length(
                _BORDER_WIDTHS.get(text, text), basis or 0, self._document.units(block.style)
            )
        except Invalid as error:
            self._document.complain(
                block.element, name, text, Unsupported() if "content" in text else error
            )
            return None

    def _ratio(self, block: Block) -> tuple[float, float] | None:
        text = block.keyword("aspect-ratio", "auto").replace("auto", "")
        try:
            width, height, *_ = [
                *(number(part[0]) for part in split(tokenize(text), "/") if part),
                1.0,
                0.0,
            ]
        except Invalid as error:
            self._document.complain(block.element, "aspect-ratio", text, error)
            return None
        return (width, height) if width > 0 and height > 0 else None

    def _size(self, block: Block, room: tuple[float | None, float | None]) -> list[float | None]:
        """The border box's width and height, where the content does not decide them."""
        extras = [sum(block.border[k::2]) + sum(block.padding[k::2]) for k in (1, 0)]
        added = [0.0, 0.0] if block.keyword("box-sizing", "") == "border-box" else extras
        sizes: list[float | None] = []
        for axis, (name, start, end) in enumerate(
            (("width", "left", "right"), ("height", "top", "bottom"))
        ):
            size, basis = self._length(block, name, room[axis]), room[axis]
            offsets = (
                [self._length(block, side, basis) for side in (start, end)]
                if block.is_absolute
                else [0.0, 0.0]
            )
            if (
                size is None
                and basis is not None
                and not block.picture
                and (block.is_absolute or not axis)
            ):
                taken = sum(block.margin[1 - axis :: 2]) + added[axis]
                size = (
                    None
                    if offsets[0] is None or offsets[1] is None
                    else basis - offsets[0] - offsets[1] - taken
                )
            if size is not None:
                most, least = (
                    self._length(block, f"{bound}-{name}", basis) for bound in ("max", "min")
                )
                size = max(size if most is None else min(size, most), least or 0)
            sizes.append(size)
        if ratio := self._ratio(block):
            if sizes == [None, None] and room[0] is None:
                sizes[0] = ratio[0]  # With no window to fill, "200 / 150" is taken as a size.
            outline = Picture(lambda *_: (), ratio=ratio[0] / ratio[1])
            sizes = list(concrete_size(outline, sizes[0], sizes[1], Box(0, 0, 0, 0)))
        elif block.picture:
            default = Box(0, 0, room[0] or 300, 1e9 if block.picture.ratio else 150)
            sizes = list(concrete_size(block.picture, sizes[0], sizes[1], default))
        return [
            None if size is None else max(size + more, extra)
            for size, more, extra in zip(sizes, added, extras)
        ]

    def _edges(self, block: Block, basis: float | None) -> None:
        sides = lambda pattern: tuple(
            self._length(block, pattern.format(side), basis) or 0.0 for side in SIDES
        )
        block.margin, block.padding = (
            sides("margin-{}"),
            tuple(max(v, 0) for v in sides("padding-{}")),
        )
        widths = (self._length(block, f"border-{side}-width", 0) for side in SIDES)
        block.border = tuple(
            0.0 if block.keyword(f"border-{side}-style", "none") in ("none", "hidden")
            else 3.0 if width is None else float(max(math.floor(width), width > 0))
            for side, width in zip(SIDES, widths)
        )  # fmt: skip

    def measure(self, block: Block, room: tuple[float | None, float | None]) -> None:
        """Size the block, and place its in-flow children relative to its corner."""
        self._edges(block, room[0])
        width, height = self._size(block, room)
        top, right, bottom, left = (a + b for a, b in zip(block.border, block.padding))
        inner = (
            None if width is None else width - left - right,
            None if height is None else height - top - bottom,
        )
        flowing = [child for child in block.children if not child.is_absolute]
        display = block.style["display"] if "display" in block.style.own else ""
        if block.children and any(kind in display for kind in ("flex", "grid", "table")):
            self._guessed(block, display.removeprefix("inline-"))
        y, widest = top, 0.0
        for index, child in enumerate(flowing):
            self.measure(child, inner)
            x = (
                left
                + child.margin[3]
                + self._centring(child, "left", "right", inner[0], child.border_box.width)
            )
            child.border_box = child.border_box.moved(x, y + child.margin[0])
            collapses = (
                child.margin[0]
                and not top
                and not block.is_absolute
                and block.element.tag != "body"
            )
            if index or collapses or _needs_flow(child):
                self._guessed(child, "flow")
            y, widest = (
                child.border_box.y1 + child.margin[2],
                max(widest, child.border_box.x1 + child.margin[1]),
            )
        block.border_box = Box(
            0,
            0,
            max(widest, left) + right if width is None else width,
            y + bottom if height is None else height,
        )

    def _centring(
        self, block: Block, start: str, end: str, room: float | None, size: float
    ) -> float:
        first, second = (block.keyword(f"margin-{side}", "") == "auto" for side in (start, end))
        return max(room - size, 0) / (1 + second) if first and room is not None else 0.0

    def _offset(
        self, block: Block, start: str, end: str, room: float | None, size: float
    ) -> float | None:
        before, after = self._length(block, start, room), self._length(block, end, room)
        if not block.is_absolute:
            return -(after or 0) if before is None else before
        margin_before, margin_after = (block.margin[SIDES.index(side)] for side in (start, end))
        if before is not None:
            free = None if after is None or room is None else room - before - after
            return before + margin_before + self._centring(block, start, end, free, size)
        if after is not None and room is None:
            self._guessed(block, "window")
        return None if after is None or room is None else room - after - margin_after - size

    def place(self, block: Block, parent: Box, parent_content: Box, holder: Box | None) -> None:
        """Move a measured block onto the page. `holder` is what absolute boxes are placed in."""
        box = block.border_box
        if block.is_absolute:
            room = (holder.width, holder.height) if holder else self._window
            self.measure(block, room)
            box, origin = block.border_box, holder or Box(0, 0, 0, 0)
            x = self._offset(block, "left", "right", room[0], box.width)
            y = self._offset(block, "top", "bottom", room[1], box.height)
            box = box.moved(
                parent_content.x0 + block.margin[3] if x is None else origin.x0 + x,
                parent_content.y0 + block.margin[0] if y is None else origin.y0 + y,
            )
        else:
            box = box.moved(parent.x0, parent.y0)
            if block.keyword("position", "") == "relative":
                x = self._offset(block, "left", "right", parent_content.width, 0)
                box = box.moved(
                    x or 0, self._offset(block, "top", "bottom", parent_content.height, 0) or 0
                )
        block.border_box = box
        content, padding = (block.reference_box(name)[0] for name in ("content-box", "padding-box"))
        after_flow = False
        for child in block.children:
            if after_flow and child.is_absolute and not {"top", "bottom"} & child.properties.keys():
                self._guessed(child, "flow")
            after_flow |= not child.is_absolute and child.border_box.height > 0
            self.place(child, box, content, padding if block.holds_absolutes else holder)
        # Browsers paint boxes on whole pixels.
        block.border_box = Box(*(math.floor(max(-1e9, min(side, 1e9)) + 0.5) for side in box))
        block.radii = fitted_radii(
            block.border_box, [self._radius(block, corner) for corner in CORNERS]
        )

    def _radius(self, block: Block, corner: str) -> tuple[float, float]:
        name, box, units = (
            f"border-{corner}-radius",
            block.border_box,
            self._document.units(block.style),
        )
        try:
            tokens = tokenize(block.properties.get(name) or "0") or tokenize("0")
            return max(length(tokens[0], box.width, units), 0), max(
                length(tokens[-1], box.height, units), 0
            )
        except Invalid as error:
            self._document.complain(block.element, name, block.properties[name], error)
            return 0, 0


def _needs_flow(block: Block) -> bool:
    tag, style = block.element.tag, block.style
    inline = (
        style["display"] == "inline" and not block.picture
        if "display" in style.own
        else tag in _INLINE
    )
    spaced = tag in _SPACED and "margin-top" not in block.properties
    return inline or spaced or block.keyword("float", "none") != "none"
