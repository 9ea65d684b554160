"""Change every colour in a subtree, and fold the filters that only do that."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from maskport.geometry.arrays import Array
from maskport.ir import Bitmap, Color, Content, Filter, Group, Image, Node, Paint, Pattern, Shape
from maskport.ir import filters as f
from maskport.ir.nodes import any_blend, clipped, flood
from maskport.ir.paints import colors_of, is_opaque
from maskport.ir.ramps import recolored
from maskport.ir.value import Value
from maskport.ir.walk import rewrite
from maskport.passes.simplify import follows_the_page, spliced
from maskport.raster.color import decode_srgb, encode_srgb
from maskport.raster.filter_operations import recolored as filtered

Change = Callable[[Array], Array]
"""From straight colour planes to the same."""


def changed_color(color: Color, change: Change) -> Color:
    return Color.clamped(*change(np.array(color).reshape(4, 1)).ravel().round(6).tolist())


def changed_paint(paint: Paint, change: Change) -> Paint:
    if isinstance(paint, Color):
        return changed_color(paint, change)
    if isinstance(paint, Pattern):
        return replace(paint, children=changed_nodes(paint.children, change))
    stops = recolored(paint, lambda color: changed_color(color, change))
    return replace(paint, stops=stops, premultiplied=False)


def changed_bitmap(bitmap: Bitmap, change: Change) -> Bitmap:
    planes = change(np.moveaxis(bitmap.pixels, -1, 0) / np.float32(255))
    return Bitmap(np.moveaxis(planes.clip(0, 1) * 255 + 0.5, 0, -1).astype(np.uint8, order="C"))


def changed_nodes(nodes: Sequence[Node], change: Change) -> tuple[Node, ...]:
    def changed(node: Node) -> Node:
        if isinstance(node, Shape):
            return replace(node, paint=changed_paint(node.paint, change))
        if isinstance(node, Image):
            return replace(node, bitmap=changed_bitmap(node.bitmap, change))
        assert isinstance(node, Group)
        return replace(node, children=changed_nodes(node.children, change))

    return tuple(map(changed, nodes))


def drawn(nodes: Sequence[Node]) -> Iterator[Node]:
    """Every node that adds colour: the tree and its patterns, without its masks."""
    for node in nodes:
        yield node
        if isinstance(node, Group):
            yield from drawn(node.children)
        elif isinstance(node, Shape) and isinstance(node.paint, Pattern):
            yield from drawn(node.paint.children)


def drawn_colors(nodes: Sequence[Node]) -> list[Color]:
    return [c for node in drawn(nodes) if isinstance(node, Shape) for c in colors_of(node.paint)]


def any_follows_the_page(nodes: Sequence[Node], alpha_only: bool = False) -> bool:
    shapes = (node for node in drawn(nodes) if isinstance(node, Shape))
    return any(follows_the_page(shape.paint, alpha_only) for shape in shapes)


def is_live(content: Content) -> bool:
    """Whether a page's colours decide what this mask shows."""
    return any_follows_the_page(content.children, content.channel == "alpha")


def only_moves_ink(effect: Filter) -> bool:
    """Whether a filter leaves art of one colour that colour."""
    return all(
        f.SOURCE_ALPHA not in step.inputs
        and (
            isinstance(step.operation, f.Blur | f.Offset | f.Merge | f.Morphology)
            or step.operation == f.Blend("normal")
            or (isinstance(step.operation, f.Flood) and not step.operation.color.alpha)
        )
        for step in effect.primitives
    )


def is_plain(nodes: Sequence[Node], allow_blur: bool = False) -> bool:
    """Whether the colours of the leaves are only ever mixed by source-over."""
    return not any(
        isinstance(node, Group)
        and (
            node.blend != "normal"
            or not all(allow_blur and only_moves_ink(e) for e in node.filters)
        )
        for node in drawn(nodes)
    )


def is_solid(node: Node) -> bool:
    if isinstance(node, Group):
        return node.opacity == 1 and node.mask is None
    return (
        node.bitmap.is_opaque
        if isinstance(node, Image)
        else isinstance(node, Shape) and is_opaque(node.paint)
    )


def _through_matrix(
    nodes: tuple[Node, ...], matrix: f.ColorMatrix, linear: bool
) -> tuple[Node, ...] | None:
    rows = np.reshape(matrix.values, (4, 5))
    if np.allclose(rows, np.eye(4, 5)):
        return nodes
    if not np.allclose(rows[3], np.eye(4, 5)[3]) or rows[:3, 3].any() or not is_plain(nodes):
        return None
    if any_follows_the_page(nodes):
        return None
    low, high = (
        pick(rows[:3, :3], 0).sum(axis=1) + rows[:3, 4] for pick in (np.minimum, np.maximum)
    )
    commutes = not linear and low.min() > -1e-6 and high.max() < 1 + 1e-6
    leaves = [node for node in drawn(nodes) if not isinstance(node, Group)]
    if not (commutes or len(leaves) == 1 or all(map(is_solid, drawn(nodes)))):
        return None

    def change(planes: Array) -> Array:
        if not linear:
            return filtered(planes, matrix)
        result = filtered(np.concatenate((decode_srgb(planes[:3]), planes[3:])), matrix)
        return np.concatenate((encode_srgb(result[:3]), result[3:]))

    return changed_nodes(nodes, change)


def _changes_nothing(operation: f.Operation) -> bool:
    if isinstance(operation, f.ComponentTransfer):
        return all(function.kind == "identity" for function in operation.functions)
    return isinstance(operation, f.Blur | f.Offset) and not any(operation)


def _folded(nodes: tuple[Node, ...], effect: Filter) -> tuple[Node, ...] | None:
    results = {f.SOURCE: nodes}
    for index, (operation, inputs, region, linear) in enumerate(effect.primitives):
        if region is not None or f.SOURCE_ALPHA in inputs:
            return None
        result: tuple[Node, ...] | None = None
        if _changes_nothing(operation):
            result = results[inputs[0]]
        elif isinstance(operation, f.Flood):
            result = (flood(effect.region, operation.color),)
        elif isinstance(operation, f.ColorMatrix):
            result = _through_matrix(results[inputs[0]], operation, linear)
        elif isinstance(operation, f.Merge) or operation in (
            f.Blend("normal"),
            f.Composite("over"),
        ):
            layers = [
                results[k] for k in (inputs if isinstance(operation, f.Merge) else inputs[::-1])
            ]
            above = [node for layer in layers[1:] for node in layer]
            if not any_blend(above) and (not linear or all(map(is_solid, drawn(above)))):
                result = tuple(node for layer in layers for node in layer)
        # Merges of merges could double the art at each step.
        if result is None or len(result) > 4 * len(nodes) + 4:
            return None
        results[index] = result
    return clipped(results[len(effect.primitives) - 1], effect.region)


def with_filters_folded(group: Group) -> Group:
    """Identity, inverting and flood filters, as Illustrator puts in masks, become plain art."""
    while group.filters and (children := _folded(group.children, group.filters[0])) is not None:
        group = replace(
            group, children=children, filters=group.filters[1:], isolated=any_blend(children)
        )
    return group


def with_mask_filters_folded(nodes: Sequence[Node]) -> tuple[Node, ...]:
    def in_mask(children: Sequence[Node]) -> tuple[Node, ...]:
        return spliced([
            with_filters_folded(replace(node, children=in_mask(node.children)))
            if isinstance(node, Group)
            else node
            for node in children
        ])  # fmt: skip

    def rule(value: Value) -> Value:
        return (
            replace(value, children=in_mask(value.children))
            if isinstance(value, Content)
            else value
        )

    return rewrite(nodes, rule)
