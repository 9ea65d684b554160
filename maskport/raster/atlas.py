"""Many small pictures drawn as one.

A picture costs some hundreds of array calls however small it is, and an icon may have dozens of
filters, each with a picture as its input.
"""

from collections.abc import Callable, Sequence

from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import Geometry, Group, Node

DrawPlanes = Callable[[Sequence[Node], Affine, Box], Array]

_SHEET_PIXELS = 1 << 18


def on_sheet(nodes: Sequence[Node], matrix: Affine, box: Box, top: int) -> Group:
    """What the nodes draw in a box of whole pixels, moved to the left edge and down to `top`."""
    moved = Group(tuple(nodes), matrix.then(Affine.translate(-box.x0, top - box.y0)))
    return Group((moved,), mask=Geometry.of_box(Box.sized(0, top, box.width, box.height)))


class _Sheet:
    """Pictures one below the other. All are drawn when the first is wanted."""

    def __init__(self, draw: DrawPlanes) -> None:
        self.width = self.height = 0
        self._draw = draw
        self._nodes: list[Node] = []
        self._slots: list[tuple[slice, slice]] = []
        self._waiting: dict[int, Array] = {}

    def add(self, node: Node, matrix: Affine, box: Box) -> Callable[[], Array]:
        width, height, top = int(box.width), int(box.height), self.height
        self._nodes.append(on_sheet((node,), matrix, box, top))
        self._slots.append((slice(top, top + height), slice(width)))
        self.width, self.height = max(self.width, width), top + height
        index = len(self._slots) - 1
        return lambda: self._collect(index)

    def _collect(self, index: int) -> Array:
        if index not in self._waiting:
            planes = self._draw(self._nodes, IDENTITY, Box(0, 0, self.width, self.height))
            self._waiting = {k: planes[:, *slot] for k, slot in enumerate(self._slots)}
        return self._waiting.pop(index)


class Atlas:
    def __init__(self, draw: DrawPlanes) -> None:
        self.draw = draw
        self._sheet = _Sheet(draw)

    def book(self, node: Node, matrix: Affine, box: Box) -> Callable[[], Array]:
        """What gives the planes of a node over a box, once, after all bookings are made."""
        if box.width * box.height > _SHEET_PIXELS / 4:
            return lambda: self.draw([node], matrix, box)
        if max(self._sheet.width, box.width) * (self._sheet.height + box.height) > _SHEET_PIXELS:
            self._sheet = _Sheet(self.draw)
        return self._sheet.add(node, matrix, box)
