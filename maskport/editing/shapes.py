"""Writing what is left of a shape element."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from maskport.editing import paints
from maskport.editing.declarations import styled, unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.markup import Attribute, Tag
from maskport.geometry import Box
from maskport.geometry.pathdata import format_number
from maskport.importers.svg.for_editing import is_paint
from maskport.ir import Gradient, Shape

GEOMETRY = (
    "d", "points", "x", "y", "width", "height", "rx", "ry", "cx", "cy", "r", "x1", "y1", "x2", "y2",
)  # fmt: skip
DASHES = ("stroke-dasharray", "stroke-dashoffset", "pathLength")
_STROKE = (
    "stroke", "stroke-width", "stroke-opacity", "stroke-linecap", "stroke-linejoin",
    "stroke-miterlimit", "vector-effect", "paint-order", *DASHES,
)  # fmt: skip
# From these Inkscape would draw the old outline again.
_RECIPES = ("sodipodi:type", "sodipodi:nodetypes", "inkscape:original-d", "inkscape:path-effect")
PLAIN = frozenset(
    (*GEOMETRY, *_STROKE, "fill", "fill-opacity", "fill-rule", "clip-rule", "transform")
)
"""Attributes that mean the same on each of several elements as on a group around them."""


class Piece(NamedTuple):
    """A shape's fill, or its stroke."""

    shape: Shape
    data: str | None = None
    """Its new path data; None if it keeps its geometry."""
    box: Box | None = None
    """The bounding box of that path."""
    is_line: bool = False
    """Whether a stroke stays a stroke of the new path. Otherwise the path is its outline."""
    ramp: Gradient | None = None
    opacity: float = 1.0
    """Neighbours that have the same are faded as one."""
    properties: tuple[tuple[str, str], ...] = ()
    """Values that it needs, whatever its element has."""

    @property
    def which(self) -> str:
        return "stroke" if self.shape.geometry.stroke else "fill"


def as_path(editor: Editor, tag: Tag, data: str) -> Tag:
    """The element as a <path>, with `d` where the attributes of its geometry stood."""
    first = next((item for item in tag.attributes if item.name in GEOMETRY), None)
    if first and tag.get("d") is None:
        stand_in = Attribute(first.space, "d", first.written, "")
        attributes = tuple(stand_in if item is first else item for item in tag.attributes)
        tag = replace(tag, attributes=attributes)
    tag = unset(tag.renamed("path"), *GEOMETRY[1:], *_RECIPES).set("d", data)
    declared = editor.document.cascade.declarations(tag.element) if tag.element is not None else ()
    if any(name == "d" for name, _ in declared):
        return styled(tag, "d", f"path('{data}')").set("d", data)
    return tag


def taken_apart(tag: Tag, own: Sequence[str] = GEOMETRY) -> tuple[Tag, Tag]:
    """A group with all that the element says, and the bare element to go inside it."""
    own = (*own, "pathLength")
    attributes = tuple(item._replace(space=" ") for item in tag.attributes if item.name in own)
    return tag.without(*own, *_RECIPES).renamed("g"), Tag(
        tag.name, attributes, element=tag.element, is_bare=True
    )


def with_opacity(editor: Editor, tags: Sequence[Tag], opacity: float) -> list[Tag]:
    """The tags, faded as one. One that has an opacity already, or may get one, is put in a group."""
    text = format_number(opacity, 3 if opacity > 0.1 else 4)
    if text == "1" or not tags:
        return list(tags)
    tag = tags[0]
    is_taken = len(tags) > 1 or unset(tag, "opacity") is not tag or tag.get("class") is not None
    if tag.element is not None and not is_taken:
        declared = (*editor.from_sheets(tag.element), *editor.live.possible(tag.element))
        is_taken = any(name == "opacity" for name, _ in declared)
    if is_taken:
        return [tag.new("g", {"opacity": text}).holding(tags)]
    return [tag.set("opacity", text)]


def _inherited(editor: Editor, item: Item, which: str) -> bool:
    """Whether the element would have a fill, or a stroke, without its own attributes."""
    if item.is_reused or any(name == which for name, _ in editor.from_sheets(item.element)):
        return True
    above = item.parent.context.style if item.parent else None
    return is_paint((above or editor.document.style_in_place(item.element.getparent()))[which])


def _written(editor: Editor, tag: Tag, item: Item, piece: Piece) -> Tag:
    which, style = piece.which, item.context.style
    is_outline = which == "stroke" and piece.data is not None and not piece.is_line
    properties = paints.stroke_as_fill(editor, item) if is_outline else {}
    url = None
    if piece.ramp:
        url = paints.faded(editor, tag, item, which, piece.ramp)
    elif piece.box:
        url = paints.pinned(editor, item, which, piece.shape.paint, piece.box)
    if url:
        properties["fill" if is_outline else which] = url
    if piece.data is not None:
        tag = as_path(editor, tag, piece.data)
    if piece.is_line and style["stroke-dasharray"]:
        properties["stroke-dasharray"] = "none"
    if which == "stroke" and not is_outline:
        if is_paint(style["fill"]) and item.kind != "line":
            properties["fill"] = "none"
    elif is_paint(style["stroke"]):
        tag = unset(tag, *_STROKE)
        if tag.is_bare or editor.drawing.page.reaches_in or _inherited(editor, item, "stroke"):
            properties["stroke"] = "none"
    properties |= {name: value for name, value in piece.properties if style[name] != value}
    for name, value in properties.items():
        tag = editor.set(tag, name, value)
    return tag


def _all_written(editor: Editor, tag: Tag, item: Item, pieces: Sequence[Piece]) -> Iterator[Tag]:
    for opacity, run in groupby(pieces, lambda piece: piece.opacity):
        yield from with_opacity(
            editor, [_written(editor, tag, item, piece) for piece in run], opacity
        )


def in_pieces(editor: Editor, tag: Tag, item: Item, pieces: Sequence[Piece]) -> list[Tag]:
    """One element for each piece: side by side, or in a group that takes the element's place."""
    is_plain = not tag.children and all(item.name in PLAIN for item in tag.attributes)
    # A rule for the element, such as one for its opacity, must apply once.
    is_plain = is_plain and not (tag.cancelled or editor.from_sheets(tag.element))
    if len(pieces) < 2 or is_plain:
        return list(_all_written(editor, tag, item, pieces))
    group, bare = taken_apart(tag)
    return [group.holding(_all_written(editor, bare, item, pieces))]
