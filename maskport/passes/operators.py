"""OpenVG's Porter-Duff modes, in terms that the web has: masks, order and `plus-lighter`."""

from collections.abc import Sequence
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import Box
from maskport.ir import ONE, Content, Geometry, Group, Node
from maskport.ir.masks import pixel_rectangles, subtract
from maskport.ir.nodes import OPERATORS, any_blend
from maskport.ir.value import Value
from maskport.ir.walk import rewrite, values
from maskport.passes.bake import baked
from maskport.passes.rasterize import rasterized

# Each operator wraps its backdrop, and two of them repeat it. Past these it becomes a bitmap.
_DEEPEST = 48
_MOST_COPIES = 64
# The scissor rectangles that every OpenVG allows.
_MOST_RECTANGLES = 32


def _is_operator(value: Value) -> bool:
    return isinstance(value, Group) and value.blend in OPERATORS


def without_operators(
    nodes: Sequence[Node], window: Box, diagnostics: Diagnostics
) -> tuple[Node, ...]:
    if not any(map(_is_operator, values(nodes))):
        return tuple(nodes)

    def rule(value: Value) -> Value:
        if isinstance(value, Group | Content) and any(map(_is_operator, value.children)):
            return replace(value, children=_lowered(value.children, window, diagnostics))
        return value

    (root,) = rewrite([Group(_unnested(baked(nodes)))], rule)
    assert isinstance(root, Group)
    return root.children


def _unnested(nodes: Sequence[Node]) -> tuple[Node, ...]:
    """An operator inside a group that is no layer acts on what lies under that group too."""
    result: list[Node] = []
    for node in nodes:
        if isinstance(node, Group) and not node.is_layer and node.reads_backdrop:
            result += _unnested(node.children)
        else:
            result.append(node)
    return tuple(result)


def _lowered(nodes: Sequence[Node], window: Box, diagnostics: Diagnostics) -> tuple[Node, ...]:
    done: list[Node] = []
    cost: dict[Node, tuple[int, int]] = {}
    for node in _unnested(nodes):
        if not isinstance(node, Group) or not _is_operator(node):
            done.append(node)
            continue
        area = node.bounds.intersection(window).on_pixels()
        under = [other for other in done if other.bounds.overlaps(area)]
        depth = 1 + max((cost.get(other, (0, 1))[0] for other in under), default=0)
        copies = max((cost.get(other, (0, 1))[1] for other in under), default=1)
        copies *= 2 if node.blend in ("source-in", "add") else 1
        if depth > _DEEPEST or copies > _MOST_COPIES:
            why = "too many Porter-Duff draws lie on top of each other"
            diagnostics.add("rasterized", "the art so far", why, line=node.line)
            done = [rasterized([*done, node], window)]
            continue
        first = done.index(under[0]) if under else len(done)
        if any_blend(done[first:]):
            first = 0
        done[first:] = changed = _applied(node, tuple(done[first:]), tuple(under))
        cost.update(dict.fromkeys(changed, (depth, copies)))
    return tuple(done)


def _applied(node: Group, backdrop: tuple[Node, ...], under: tuple[Node, ...]) -> list[Node]:
    source = replace(node, blend="normal", mask=None, isolated=True)
    where = node.mask or ONE
    if node.blend == "destination-over":
        return [Group((source,), mask=node.mask), Group(backdrop, isolated=True)]
    if node.blend == "destination-in":
        return [Group(backdrop, mask=subtract(ONE, subtract(where, Content((source,)))))]
    result: tuple[Node, ...] = (source,)
    if node.blend == "source-in":
        result = (Group(result, mask=Content(under)),)
    elif node.blend == "add":
        result = (*under, Group(result, blend="plus-lighter"))
    hard = pixel_rectangles(where, _MOST_RECTANGLES) or (
        isinstance(where, Geometry) and not where.antialias
    )
    blend = "normal" if hard or not under else "plus-lighter"
    return [Group(backdrop, mask=subtract(ONE, where)), Group(result, mask=where, blend=blend)]
