"""Whether two pictures are made of the same parts, so that they are equal at every size.

The commonest clip of all is a design tool's frame, a rectangle around art that lies inside it.
Without it nothing else has changed, and that is far quicker to see than to draw.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from maskport.geometry import EVERYWHERE, IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.geometry.miters import ink_bounds
from maskport.ir import WHITE, Content, Geometry, Group, Mask, Node, Shape
from maskport.ir.masks import factors
from maskport.ir.nodes import any_blend
from maskport.ir.numbering import Numbering

# Of the clip's shorter side. Editors round art to a little outside its frame, by less than a cut may
# be off.
_SLACK = 1 / 16000
# With fewer shapes in common, drawing them is as quick.
_WORTH_LEAVING_OUT = 64
_CELLS = 256

Nodes = tuple[Node, ...]
_Clip = tuple[Box | None, Box, Hashable]
"""Its rectangle, if it is one; its bounds; and what it is."""


def unlike_parts(
    first: Sequence[Node], second: Sequence[Node], frame: Box = EVERYWHERE
) -> tuple[Nodes, Nodes] | None:
    """Both pictures, without the shapes that lie far from any difference.

    None if they are equal in the frame, whatever the live colours are.
    """
    art = _Art(frame)
    sides = [list(art.leaves(nodes, IDENTITY, ())) for nodes in (first, second)]
    keys = [[key for key, _ in side] for side in sides]
    # One side may have as one part what the other has as several.
    is_few = min(map(len, keys)) < _WORTH_LEAVING_OUT
    if keys[0] == keys[1] or (
        is_few and [*art.listed(first, IDENTITY)] == [*art.listed(second, IDENTITY)]
    ):
        return None
    common = set(keys[0]) & set(keys[1])
    orders = [[key for key in side if key in common] for side in keys]
    # A blend mode mixes with what a clip's group holds, so there the groups matter.
    if (
        len(orders[0]) < _WORTH_LEAVING_OUT
        or orders[0] != orders[1]
        or any_blend((*first, *second))
    ):
        return tuple(first), tuple(second)
    is_near = _near([box for side in sides for key, box in side if key not in common])
    kept = (iter(is_near([box for _, box in side])) for side in sides)
    return _pruned(first, next(kept)), _pruned(second, next(kept))


def _near(changed: list[Box]) -> Callable[[list[Box]], list[bool]]:
    """A test of boxes: whether each touches a cell of a grid that a changed one touches."""
    changed = [box for box in changed if not box.is_empty]
    whole = Box.around(changed)
    if not whole.is_finite:
        return lambda boxes: [True] * len(boxes)
    origin, size = np.array(whole[:2] * 2), max(whole.width, whole.height) / _CELLS

    def cells(boxes: list[Box]) -> Array:
        """With a cell to spare, for antialiasing."""
        found = np.floor((np.array(boxes).reshape(-1, 4) - origin) / size) + [0, 0, 2, 2]
        return found.clip(0, _CELLS + 2).astype(np.intp)

    marks = np.zeros((_CELLS + 3, _CELLS + 3), np.int32)
    for left, top, right, bottom in cells(changed).tolist():
        marks[top + 1 : bottom + 1, left + 1 : right + 1] = 1
    sums = marks.cumsum(axis=0).cumsum(axis=1)

    def is_near(boxes: list[Box]) -> list[bool]:
        left, top, right, bottom = cells(boxes).T
        count = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
        return ((count > 0) & (left < right)).tolist()

    return is_near


def _pruned(nodes: Sequence[Node], kept: Iterator[bool]) -> Nodes:
    """`kept` has an answer for each of their leaves."""
    found: list[Node] = []
    for node in nodes:
        if not (isinstance(node, Group) and _is_open(node)):
            found += [node] * next(kept)
        elif children := _pruned(node.children, kept):
            found.append(replace(node, children=children))
    return tuple(found)


def _holds(clip: Box, box: Box) -> bool:
    return clip.contains(box, _SLACK * min(clip.width, clip.height))


def _ink(node: Node, matrix: Affine) -> Box:
    """Its bounds by its curves themselves, and not by their handles."""
    if isinstance(node, Group) and not node.filters:
        return Box.around(_ink(child, node.transform.then(matrix)) for child in node.children)
    if not isinstance(node, Shape) or node.bounds.is_empty:
        return node.bounds.transformed(matrix)
    geometry = node.geometry
    return ink_bounds(geometry.path, geometry.stroke, geometry.transform.then(matrix))


def _is_open(group: Group) -> bool:
    """Whether each child looks the same on its own, under the group's transform and hard clip."""
    is_plain = group.opacity == 1 and group.blend == "normal" and not group.filters
    is_clipped = group.mask is None or isinstance(group.mask, Geometry)
    return is_plain and is_clipped and not (group.is_layer and any_blend(group.children))


def is_identical(first: Sequence[Node], second: Sequence[Node]) -> bool:
    """Part for part, also in the masks that hide nothing."""
    art = Numbering()
    return art.plain(tuple(first)) == art.plain(tuple(second))


class _Art(Numbering):
    def __init__(self, frame: Box) -> None:
        super().__init__()
        self._frame = frame

    def leaves(
        self, nodes: Sequence[Node], matrix: Affine, clips: tuple[_Clip, ...]
    ) -> Iterator[tuple[int, Box]]:
        """For each part, a number that says what it is, and the box where it can show."""
        for node in nodes:
            if isinstance(node, Group) and _is_open(node):
                inner, mask = node.transform.then(matrix), node.mask
                clip: tuple[_Clip, ...] = ()
                if isinstance(mask, Geometry):
                    key: Hashable = self.number(mask), inner
                    clip = ((mask.as_rectangle(inner), mask.bounds.transformed(inner), key),)
                yield from self.leaves(node.children, inner, clips + clip)
                continue
            box = seen = node.bounds.transformed(matrix).intersection(self._frame)
            cutting = []
            for rectangle, bounds, key in clips:
                if not (
                    rectangle and (_holds(rectangle, box) or _holds(rectangle, _ink(node, matrix)))
                ):
                    seen = seen.intersection(bounds)
                    cutting.append(key)
            what = *self.listed([node], matrix), *cutting
            yield self._kinds.setdefault(what, len(self._kinds)), seen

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
                yield self.number(node), matrix

    def _group(self, group: Group, matrix: Affine) -> Iterator[Hashable]:
        children: Iterable[Hashable] = self.listed(group.children, matrix)
        if group.filters:  # They can move into the frame what lies outside it.
            children = [(self.plain((group.children, group.filters)), matrix)]
        seen = group.content_bounds.transformed(matrix).intersection(self._frame)
        masks = tuple(
            (self.number(mask), matrix)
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
        return box is not None and _holds(box, seen)
