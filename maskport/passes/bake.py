"""Push transforms down to the leaves, so that every group and mask is in one space."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from maskport.base import limits
from maskport.geometry import IDENTITY, Affine
from maskport.ir import Geometry, Group, Image, Mask, Node, Placed, Scene, Shape
from maskport.ir.masks import named, placed
from maskport.ir.nodes import transformed
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder, with_parts
from maskport.passes.simplify import spliced

_Key = tuple[Value, Affine]


def _inside(key: _Key) -> list[_Key]:
    value, matrix = key
    if isinstance(value, Shape):
        return []
    if isinstance(value, Group | Placed):
        matrix = value.transform.then(matrix)
    if isinstance(value, Group) and value.filters:
        return [(value.mask, matrix)] if value.mask else []
    return [(part, matrix) for part in parts(value)]


def _baked(value: Value, matrix: Affine, new: list[Any]) -> Value:
    if isinstance(value, Shape | Image):
        return transformed(value, matrix)
    if isinstance(value, Geometry):
        return placed(value, matrix)
    if isinstance(value, Placed):
        return named(new[0], new[0].name or value.name, value.line)
    if not isinstance(value, Group):
        return with_parts(value, new)
    if value.filters:
        placing = value.transform.then(matrix)
        inner = Group(
            value.children, placing, filters=value.filters, name=value.name, line=value.line
        )
        new = [inner, *new]
    children = spliced(new[:-1] if value.mask else new)
    mask = new[-1] if value.mask else None
    return replace(value, children=children, mask=mask, transform=IDENTITY, filters=())


def _bake(roots: Sequence[Value], matrix: Affine) -> list[Any]:
    done: dict[_Key, Value] = {}
    for key in postorder([(root, matrix) for root in roots], _inside):
        done[key] = _baked(*key, [done[part] for part in _inside(key)])
        limits.check("max_nodes", len(done) / 2, "the number of nodes after placing masks")
    return [done[root, matrix] for root in roots]


def baked(nodes: Sequence[Node], matrix: Affine = IDENTITY) -> tuple[Node, ...]:
    """Afterwards only a group with filters has a transform, and it has no other effect."""
    return spliced(_bake(nodes, matrix))


def baked_mask(mask: Mask, matrix: Affine) -> Mask:
    return _bake([mask], matrix)[0]


def user_space(scene: Scene) -> tuple[Affine, tuple[Node, ...]]:
    """The scale and shift around the whole scene, as a viewBox gives, and what is inside them."""
    matrix, nodes = IDENTITY, scene.children
    while len(nodes) == 1:
        root = nodes[0]
        placing = (
            root.geometry.transform if isinstance(root, Shape) else getattr(root, "transform", None)
        )
        if isinstance(root, Image) or not placing or placing == IDENTITY:
            break
        if placing.b or placing.c or min(placing.a, placing.d) <= 0:
            break
        matrix = placing.then(matrix)
        if isinstance(root, Shape):
            return matrix, (replace(root, geometry=replace(root.geometry, transform=IDENTITY)),)
        assert isinstance(root, Group)
        nodes = spliced([replace(root, transform=IDENTITY)])
        if root.is_layer or root.name:
            break
    return matrix, nodes
