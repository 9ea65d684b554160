"""What a surface holds, as vectors.

The surface is its history: a linked list of draws and erasures. Reading pixels back keeps only a
pointer into that list. So the usual way to make a layer (save, clear, draw, read back, restore)
comes out as a group, and costs nothing for what it puts back unchanged.

Everything here is in OpenVG's coordinates, with y up.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from maskport.geometry import EMPTY, IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import ONE, Content, Geometry, Group, Image, Mask, Node, Shape
from maskport.ir.masks import is_one, subtract
from maskport.ir.nodes import any_blend, confined, leaves_of
from maskport.ir.paints import is_opaque
from maskport.raster import coverage_of

# Each costs a scan, in every frame.
_MOST_BACKDROPS = 2


@dataclass(eq=False, slots=True, repr=False)
class Event:
    before: Event | None
    box: Box
    node: Node | None = None
    """None if the box is erased."""
    covered: bool = False
    """Whether the erased box is painted over at once, and opaquely."""
    unseen: Array | None = None
    """For an erased box, its pixels, where they keep a colour at alpha 0."""
    count: int = field(init=False)
    """Of the events up to this one."""

    def __post_init__(self) -> None:
        self.count = self.before.count + 1 if self.before else 1


def newest_first(event: Event | None) -> Iterator[Event]:
    while event is not None:
        yield event
        event = event.before


def cropped(pixels: Array, box: Box) -> Array:
    x0, y0, x1, y1 = box.ints()
    return pixels[y0:y1, x0:x1]


def masked(node: Node, mask: Mask) -> Node:
    """A draw under one more mask, blending with its backdrop as before."""
    return node if is_one(mask) else confined([node], mask)[0]


def content(event: Event | None, box: Box) -> tuple[Node, ...]:
    """The draws that show inside a box. They may reach beyond it."""
    nodes: list[Node] = []
    left: Mask = ONE
    holes, last_hole = EMPTY, EMPTY
    while event is not None:
        shown = event.box.intersection(box)
        if shown is EMPTY:
            pass
        elif event.node is not None:
            if not last_hole.contains(shown):
                nodes.append(masked(event.node, left) if holes.overlaps(shown) else event.node)
        elif shown == box:
            break
        else:
            last_hole = shown
            if not event.covered:
                left, holes = subtract(left, Geometry.of_box(shown)), holes.union(shown)
        event = event.before
    return tuple(reversed(nodes))


def changed_only_within(now: Event | None, then: Event | None, box: Box) -> bool:
    while now is not then:
        if now is None or not box.contains(now.box):
            return False
        now = now.before
    return True


def unseen_colors(event: Event | None, box: Box) -> Array:
    """The pixels of a box as they were last erased. A filter can bring their colour to light."""
    pixels = np.zeros((int(box.height), int(box.width), 4), np.uint8)
    for erased in reversed([each for each in newest_first(event) if each.node is None]):
        if (part := erased.box.intersection(box)) is not EMPTY:
            within = part.moved(-erased.box.x0, -erased.box.y0)
            kept = 0 if erased.unseen is None else cropped(erased.unseen, within)
            cropped(pixels, part.moved(-box.x0, -box.y0))[...] = kept
    return pixels


def _solid_box(node: Node, matrix: Affine = IDENTITY) -> Box:
    """An upright box that the node is sure to cover opaquely."""
    if isinstance(node, Shape):
        return (is_opaque(node.paint) and node.geometry.as_rectangle(matrix)) or EMPTY
    if isinstance(node, Image):
        return (node.bitmap.is_opaque and node.outline.as_rectangle(matrix)) or EMPTY
    assert isinstance(node, Group)
    if node.opacity < 1 or node.filters or node.blend != "normal" or len(node.children) != 1:
        return EMPTY
    matrix = node.transform.then(matrix)
    box = _solid_box(node.children[0], matrix)
    if node.mask is None:
        return box
    window = node.mask.as_rectangle(matrix) if isinstance(node.mask, Geometry) else None
    return box.intersection(window or EMPTY)


def _is_backdrop(node: Node, box: Box, surface: Box) -> bool:
    """Whether it is large and opaque, like the face of a dial, and so worth drawing to see."""
    return (
        4 * box.width * box.height >= surface.width * surface.height
        and not any_blend([node])
        and all(isinstance(leaf, Shape) and is_opaque(leaf.paint) for leaf in leaves_of([node]))
    )


def without_overdrawn(event: Event | None, surface: Box) -> Event | None:
    """The same picture, without what later erasures, opaque rectangles and backdrops hide."""
    is_hidden = np.zeros((int(surface.height), int(surface.width)), bool)
    kept, tries = [], _MOST_BACKDROPS
    for each in newest_first(event):
        if cropped(is_hidden, each.box).all():
            continue
        kept.append(each)
        solid = each.box if each.node is None else _solid_box(each.node).intersection(each.box)
        if not solid.is_empty:
            x0, y0, x1, y1 = solid
            inside = Box(*np.ceil((x0, y0)).tolist(), *np.floor((x1, y1)).tolist())
            cropped(is_hidden, inside)[...] = True
        elif tries and each.node and _is_backdrop(each.node, each.box, surface):
            tries -= 1
            alpha = coverage_of(Content((each.node,)), IDENTITY, each.box)
            cropped(is_hidden, each.box)[alpha >= 1] = True
    rebuilt = None
    for each in reversed(kept):
        rebuilt = each if each.before is rebuilt else replace(each, before=rebuilt)
    return rebuilt
