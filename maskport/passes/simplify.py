"""Make masks simpler without changing a pixel.

Most masks in real files are opaque shapes, or hide nothing. Every rewrite here is an identity of
the compositing equations, antialiased edges included.
"""

from collections.abc import Sequence
from dataclasses import replace

from maskport.geometry import EVERYWHERE, IDENTITY, Affine, Box
from maskport.geometry.box import SNAP
from maskport.ir import (
    ONE,
    ZERO,
    Color,
    Constant,
    Content,
    Geometry,
    Group,
    Image,
    Intersect,
    Mask,
    Mix,
    Node,
    Paint,
    Placed,
    Scene,
    Shape,
    Subtract,
    Union,
)
from maskport.ir import masks as m
from maskport.ir.nodes import OPERATORS, any_blend, transformed
from maskport.ir.paints import colors_of, is_opaque, is_themed
from maskport.ir.tiles import as_single_tile
from maskport.ir.value import Value
from maskport.ir.walk import rewrite

# Each merge copies the group's children, so an unbounded run would be quadratic.
_MOST_MERGED = 64


def simplify(scene: Scene, framed: bool = False) -> Scene:
    """With `framed`, the target never shows anything outside the scene's box."""
    nodes = spliced(rewrite(scene.children, _simpler))
    window = scene.box if framed else EVERYWHERE
    return replace(scene, children=_on_device(nodes, IDENTITY, window))


def simplified_mask(mask: Mask) -> Mask:
    return rewrite((mask,), _simpler)[0]


def spliced(nodes: Sequence[Node]) -> tuple[Node, ...]:
    """Without what draws nothing, and with the children in place of groups that say nothing."""
    result: list[Node] = []
    for node in nodes:
        if node.bounds.is_empty or _is_clear(node):
            continue
        if isinstance(node, Group) and not (node.is_layer or node.name or node.is_described):
            if node.transform == IDENTITY:
                result += node.children
                continue
            if len(node.children) == 1:
                node = transformed(node.children[0], node.transform)
        result.append(node)
    return tuple(result)


def _is_clear(node: Node) -> bool:
    if isinstance(node, Group):
        return node.opacity == 0 and node.blend not in OPERATORS
    paint = node.paint if isinstance(node, Shape) else None
    return isinstance(paint, Color) and paint.alpha == 0 and not is_themed(paint)


def with_mask(group: Group, mask: Mask | None) -> Group:
    """The group under another mask or none, its children as isolated as before."""
    if mask is not None and m.is_one(mask):
        mask = None
    isolated = group.isolated or (mask is None and group.is_layer and any_blend(group.children))
    return replace(group, mask=mask, isolated=isolated)


def _simpler(value: Value) -> Value:
    if isinstance(value, Shape):
        tile = as_single_tile(value)
        return _simpler(tile) if tile else value
    if isinstance(value, Group):
        return _simpler_group(value)
    if not isinstance(value, Mask):
        return value
    simpler = ZERO if value.bounds.is_empty else _simpler_mask(value)
    return simpler if simpler.name else m.named(simpler, value.name, value.line)


def _simpler_group(group: Group) -> Group:
    children = spliced(group.children)
    isolated = group.isolated and any_blend(children)
    if children != group.children or isolated != group.isolated:
        group = replace(group, children=children, isolated=isolated)
    mask = group.mask
    if group.blend in OPERATORS:
        return group
    if isinstance(mask, Constant):
        return with_mask(replace(group, opacity=group.opacity * mask.level), None)
    if isinstance(mask, Intersect) and isinstance(mask.b, Constant):
        rest = m.named(mask.a, mask.name, mask.line)
        return replace(group, opacity=group.opacity * mask.b.level, mask=rest)
    return group


def _simpler_mask(mask: Mask) -> Mask:
    if isinstance(mask, Content):
        content = replace(mask, children=spliced(mask.children))
        return _as_algebra(content) or content
    if isinstance(mask, Placed):
        inner = mask.mask
        if isinstance(inner, Intersect) and isinstance(inner.b, Constant):
            return Intersect(m.placed(inner.a, mask.transform), inner.b)
        return m.placed(inner, mask.transform)
    if isinstance(mask, Intersect):
        return _product(mask.a, mask.b)
    if isinstance(mask, Union):
        return m.union(mask.a, mask.b)
    if isinstance(mask, Subtract):
        return m.subtract(mask.a, mask.b)
    return m.mix(mask.outside, mask.inside, mask.selector) if isinstance(mask, Mix) else mask


def _product(a: Mask, b: Mask) -> Mask:
    """With any constant factor last, where a group can take it as opacity."""
    level, rest = 1.0, []
    for factor in (a, b):
        if isinstance(factor, Intersect) and isinstance(factor.b, Constant):
            level, factor = level * factor.b.level, factor.a
        if isinstance(factor, Constant):
            level *= factor.level
        else:
            rest.append(factor)
    return m.intersect(m.product_of(rest), Constant(level))


def _as_algebra(content: Content) -> Mask | None:
    """White over is a union and black over a subtraction, so flat colours need no picture."""
    if content.channel == "linear-luminance":
        return None
    layers = _flat_layers(content.children, content.channel == "alpha")
    if layers is None:
        return None
    levels = {level for level, _ in layers} - {0.0}
    if len(levels) > 1:
        return None
    mask: Mask = ZERO
    for level, coverage in layers:
        mask = m.union(mask, coverage) if level else m.subtract(mask, coverage)
    return _product(mask, Constant(levels.pop() if levels else 0.0))


def follows_the_page(paint: Paint, alpha_only: bool) -> bool:
    """Whether a page's colours decide what a mask reads of this paint.

    They are taken to keep their alpha, unless they draw nothing until the page sets them.
    """
    return is_themed(paint) and not (alpha_only and all(c.alpha for c in colors_of(paint)))


def _flat_layers(nodes: Sequence[Node], alpha: bool) -> list[tuple[float, Mask]] | None:
    """Each node as one level and the coverage that it is painted with."""
    layers: list[tuple[float, Mask]] = []
    for node in nodes:
        if isinstance(node, Shape) and follows_the_page(node.paint, alpha):
            return None
        if isinstance(node, Shape) and isinstance(node.paint, Color):
            level = 1.0 if alpha else round(node.paint.luminance, 9)
            layers.append((level, m.intersect(node.geometry, Constant(node.paint.alpha))))
        elif alpha and isinstance(node, Shape) and is_opaque(node.paint):
            layers.append((1.0, node.geometry))
        elif alpha and isinstance(node, Image) and node.bitmap.is_opaque:
            layers.append((1.0, node.outline))
        elif isinstance(node, Group) and not node.filters and node.blend == "normal":
            inner = _flat_layers(node.children, alpha)
            if inner is None or (node.is_layer and len({level for level, _ in inner}) > 1):
                return None
            if node.is_layer and inner:
                coverage = m.intersect(m.union_of(part for _, part in inner), node.mask or ONE)
                inner = [(inner[0][0], _product(coverage, Constant(node.opacity)))]
            layers += [
                (level, _simpler_mask(Placed(part, node.transform))) for level, part in inner
            ]
        else:
            return None
    return layers


def _on_device(nodes: Sequence[Node], matrix: Affine, window: Box) -> tuple[Node, ...]:
    """The rewrites that depend on where the pixels fall."""
    result: list[Node] = []
    taken = EVERYWHERE
    for node in nodes:
        box = node.bounds.transformed(matrix).on_pixels().intersection(window)
        if box.is_empty and window.is_finite:
            continue
        if isinstance(node, Group):
            node = _group_on_device(node, node.transform.then(matrix), window)
        last = result[-1] if result else None
        # Masking two draws together is the same as apart only where they share no pixel.
        if _same_scope(last, node) and not box.overlaps(taken):
            assert isinstance(last, Group) and isinstance(node, Group)
            result[-1], taken = (
                replace(last, children=last.children + node.children),
                taken.union(box),
            )
        else:
            result.append(node)
            taken = box
    return spliced(result)


def _same_scope(a: Node | None, b: Node) -> bool:
    return (
        isinstance(a, Group)
        and isinstance(b, Group)
        and a.mask is not None
        and (a.mask, a.transform) == (b.mask, b.transform)
        and len(a.children) < _MOST_MERGED
        and not any(
            g.filters or g.opacity < 1 or g.blend != "normal" or g.name or g.is_described
            for g in (a, b)
        )
        and not any_blend(a.children + b.children)
    )


def _group_on_device(group: Group, matrix: Affine, window: Box) -> Group:
    if not group.filters:
        children = _on_device(group.children, matrix, window)
        group = group if children == group.children else replace(group, children=children)
    if group.mask is None or group.blend in OPERATORS:
        return group
    shown = group.content_bounds.transformed(matrix).on_pixels().intersection(window)

    def is_idle(factor: Mask) -> bool:
        box = factor.as_rectangle(matrix) if isinstance(factor, Geometry) else None
        return box is not None and box.contains(shown, SNAP)

    mask = group.mask
    if is_idle(mask):
        return with_mask(group, None)
    if isinstance(mask, Intersect):
        for idle, other in ((mask.b, mask.a), (mask.a, mask.b)):
            if is_idle(idle):
                kept = other if other.name else m.named(other, mask.name, mask.line)
                return with_mask(group, None if is_idle(other) else kept)
    return group
