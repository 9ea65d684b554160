"""Whether two pictures are made of the same parts, so that they are equal at every size.

The commonest clip of all is a design tool's frame, a rectangle around art that lies inside it.
Without it nothing else has changed, and that is far quicker to see than to draw.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from maskport.geometry import EVERYWHERE, IDENTITY, Affine, Box, Path
from maskport.ir import WHITE, Bitmap, Color, Content, Geometry, Group, Mask, Node, Shape
from maskport.ir.masks import factors
from maskport.ir.nodes import any_blend
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder

# Of the clip's size: the error of arithmetic.
_SLACK = 1e-9
_WORDS = ("name", "line", "hooks", "label", "title", "description")


def is_same_art(first: Sequence[Node], second: Sequence[Node], frame: Box = EVERYWHERE) -> bool:
    """If so, they are equal in the frame, whatever the live colours are. If not, they may still be."""
    art = _Art(frame)
    return [*art.listed(first, IDENTITY)] == [*art.listed(second, IDENTITY)]


def is_identical(first: Sequence[Node], second: Sequence[Node]) -> bool:
    """Part for part, also in the masks that hide nothing."""
    art = _Art(EVERYWHERE)
    return art.plain(tuple(first)) == art.plain(tuple(second))


class _Art:
    def __init__(self, frame: Box) -> None:
        self._frame = frame
        self._numbers: dict[Value, int] = {}
        self._kinds: dict[Hashable, int] = {}

    def listed(self, nodes: Sequence[Node], matrix: Affine) -> Iterator[Hashable]:
        """What is drawn, in order, without the groups that make no difference."""
        for node in nodes:
            if isinstance(node, Shape):
                shape = node.geometry
                outline = shape.path, shape.rule, shape.stroke, shape.antialias
                yield outline, shape.transform.then(matrix), self.plain(node.paint)
            elif isinstance(node, Group):
                yield from self._group(node, node.transform.then(matrix))
            else:
                yield self._number(node), matrix

    def _group(self, group: Group, matrix: Affine) -> Iterator[Hashable]:
        children: Iterable[Hashable] = self.listed(group.children, matrix)
        if group.filters:  # They can move into the frame what lies outside it.
            children = [(self.plain((group.children, group.filters)), matrix)]
        seen = group.content_bounds.transformed(matrix).intersection(self._frame)
        masks = tuple(
            (self._number(mask), matrix)
            for mask in (factors(group.mask) if group.mask else ())
            if not self._shows_all(mask, matrix, seen)
        )
        isolates = group.is_layer and any_blend(group.children)
        if masks or isolates or group.opacity < 1 or group.blend != "normal":
            yield masks, group.opacity, group.blend, tuple(children)
        else:
            yield from children

    def _shows_all(self, mask: Mask, matrix: Affine, seen: Box) -> bool:
        if isinstance(mask, Content) and len(mask.children) == 1:
            only = mask.children[0]
            if isinstance(only, Shape) and only.paint == WHITE:
                mask = only.geometry
        box = mask.as_rectangle(matrix) if isinstance(mask, Geometry) else None
        return box is not None and box.contains(seen, _SLACK * box.width)

    def _number(self, value: Value) -> int:
        """Values compare by identity. Those that say the same get the same number."""
        known = self._numbers
        for part in postorder([value], lambda part: () if part in known else parts(part)):
            if part not in known:
                known[part] = self._kinds.setdefault(self._fields(part), len(self._kinds))
        return known[value]

    def _fields(self, record: Any) -> Hashable:
        drawn = (field.name for field in fields(record) if field.init and field.name not in _WORDS)
        return type(record), *(self.plain(getattr(record, name)) for name in drawn)

    def plain(self, thing: Any) -> Hashable:
        if isinstance(thing, Color | Path | Affine):
            return thing
        if isinstance(thing, tuple):
            return type(thing), *map(self.plain, thing)
        if isinstance(thing, Value):
            return self._number(thing)
        if isinstance(thing, Bitmap):
            return thing.encoded or thing
        return self._fields(thing) if is_dataclass(thing) else thing
