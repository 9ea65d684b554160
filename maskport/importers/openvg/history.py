"""What a surface holds, as vectors.

The surface is its history: a linked list of draws and erasures. Reading pixels back keeps only a
pointer into that list. So the usual way to make a layer (save, clear, draw, read back, restore)
comes out as a group, and costs nothing for what it puts back unchanged.

Everything here is in OpenVG's coordinates, with y up.
"""

from __future__ import annotations

from dataclasses import dataclass

from maskport.geometry import EMPTY, Box
from maskport.ir import ONE, Geometry, Mask, Node
from maskport.ir.masks import is_one, subtract
from maskport.ir.nodes import confined


@dataclass(eq=False, slots=True, repr=False)
class Event:
    before: Event | None
    box: Box
    node: Node | None = None
    """None if the box is erased."""
    covered: bool = False
    """Whether the erased box is painted over at once, and opaquely."""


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
