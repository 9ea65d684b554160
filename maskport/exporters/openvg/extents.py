"""How far art really reaches.

A value's own bounds count control points and the longest possible miter. By those, most icons
would stick out of their frame, and would need scissors and, to turn, a mask.
"""

from collections.abc import Sequence

import numpy as np

from maskport.geometry import EMPTY, Box
from maskport.geometry.stroke import stroke_edges
from maskport.ir import Geometry, Group, Intersect, Mask, Node, Shape, Subtract
from maskport.ir.nodes import OPERATORS
from maskport.ir.value import Value
from maskport.ir.walk import postorder

UNSEEN = 0.05
"""Art that crosses an edge by less than this, in pixels, is not worth a mask."""


def _of_geometry(geometry: Geometry) -> Box:
    if geometry.bounds.is_empty:
        return EMPTY
    if geometry.stroke is None:
        return geometry.path.transformed(geometry.transform).tight_bounds()
    points = stroke_edges([geometry.path], [geometry.stroke], [geometry.transform]).start
    if not len(points):
        return EMPTY
    box = Box(
        *(
            float(extreme(axis))
            for extreme in (np.min, np.max)
            for axis in (points.real, points.imag)
        )
    )
    return box if box.is_finite else geometry.bounds


def _bounding(value: Value) -> Sequence[Value]:
    """The parts that its extent depends on."""
    if isinstance(value, Shape):
        return (value.geometry,)
    if isinstance(value, Intersect):
        return value.a, value.b
    if isinstance(value, Subtract):
        return (value.a,)
    if isinstance(value, Group) and value.blend not in OPERATORS:
        return value.children if value.mask is None else (*value.children, value.mask)
    return ()


class Extents:
    """For values whose transforms are baked."""

    def __init__(self) -> None:
        self._known: dict[Value, Box] = {}

    def of(self, value: Value) -> Box:
        known = self._known
        for part in postorder([value], lambda part: () if part in known else _bounding(part)):
            if part not in known:
                known[part] = self._from_parts(part, [known[inner] for inner in _bounding(part)])
        return known[value]

    @staticmethod
    def _from_parts(value: Value, inner: list[Box]) -> Box:
        if isinstance(value, Geometry):
            return _of_geometry(value)
        if isinstance(value, Intersect) or (isinstance(value, Group) and value.mask and inner):
            return Box.around(inner[:-1]).meeting(inner[-1])
        return Box.around(inner) if inner else value.bounds

    def masked(self, node: Node, mask: Mask, scissors: Sequence[Box]) -> Box:
        """Measured only if its bounds do not already lie inside one of the scissors."""
        rough = node.bounds.meeting(mask.bounds)
        if any(box.contains(rough) for box in scissors):
            return rough
        return self.of(node).meeting(self.of(mask))
