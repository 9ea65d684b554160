"""Masking each draw on its own, as OpenVG does, and when that equals masking the group."""

from collections.abc import Sequence
from dataclasses import replace

from maskport.geometry import EMPTY, IDENTITY, Box
from maskport.io.openvg.enums import LEAST_SCISSOR_RECTS
from maskport.ir import ONE, Constant, Content, Geometry, Group, Intersect, Mask, Node, Shape
from maskport.ir.masks import intersect, pixel_rectangles
from maskport.ir.nodes import OPERATORS, any_blend
from maskport.ir.paints import faded_paint
from maskport.ir.walk import masks_missing_from, operands
from maskport.raster import draw_planes

_MOST_PAIRWISE = 48
_MOST_TRIED = 400
_LARGEST_TRIED = 1 << 20


def peeled(mask: Mask) -> tuple[Mask, list[list[Box]], float]:
    """The mask without its outer scissors and constants; those scissors; and that constant."""
    scissors: list[list[Box]] = []
    level = 1.0

    def take(factor: Mask) -> bool:
        nonlocal level
        if isinstance(factor, Constant):
            level *= factor.level
            return True
        boxes = pixel_rectangles(factor, LEAST_SCISSOR_RECTS)
        scissors.extend([boxes] if boxes else [])
        return boxes is not None

    while isinstance(mask, Intersect):
        if take(mask.b):
            mask = mask.a
        elif take(mask.a):
            mask = mask.b
        else:
            break
    return ONE if take(mask) else mask, scissors, level


class Softness:
    """Which masks are fractional over areas, and not just along their edges."""

    def __init__(self) -> None:
        self._known: dict[Mask, bool] = {}

    def __call__(self, mask: Mask) -> bool:
        for part in masks_missing_from(self._known, mask):
            own = isinstance(part, Content) or (isinstance(part, Constant) and 0 < part.level < 1)
            self._known[part] = own or any(self._known[inner] for inner in operands(part))
        return self._known[mask]


def _leaves(nodes: Sequence[Node]) -> list[Node]:
    result: list[Node] = []
    for node in nodes:
        result += _leaves(node.children) if isinstance(node, Group) else [node]
    return result


def _disjoint(leaves: list[Node]) -> bool:
    if len(leaves) > _MOST_PAIRWISE:
        return False
    boxes = [leaf.bounds.on_pixels() for leaf in leaves]
    return all(a.intersection(b) is EMPTY for k, a in enumerate(boxes) for b in boxes[:k])


def distributed(
    nodes: Sequence[Node], mask: Mask = ONE, opacity: float = 1.0, blend: str = "normal"
) -> list[Node]:
    """The draws, each with all the effects of the groups around it."""
    result: list[Node] = []
    for node in nodes:
        if isinstance(node, Group):
            inner = node.blend if node.blend != "normal" else blend
            result += distributed(
                node.children, intersect(mask, node.mask or ONE), opacity * node.opacity, inner
            )
            continue
        own = opacity
        if isinstance(node, Shape):
            node, own = replace(node, paint=faded_paint(node.paint, opacity)), 1.0
        result.append(
            Group(
                (node,),
                opacity=own,
                mask=None if mask is ONE else mask,
                blend=blend,
                line=node.line,
            )
        )
    return result


def is_exact_directly(group: Group, mask: Mask, opacity: float, box: Box) -> bool:
    """Whether the group's draws can take the mask, the opacity and the blend mode one by one."""
    if any_blend(group.children) or group.blend in OPERATORS:
        return False
    hard = mask is ONE or (isinstance(mask, Geometry) and not mask.antialias)
    leaves = _leaves(group.children)
    if (hard and opacity == 1 and group.blend == "normal") or _disjoint(leaves):
        return True
    if (
        group.blend != "normal"
        or len(leaves) > _MOST_TRIED
        or box.width * box.height > _LARGEST_TRIED
    ):
        return False
    # Overlaps matter only under partial coverage, and the pixels tell whether there are any.
    whole = Group(group.children, opacity=opacity, mask=mask)
    apart: list[Node] = [Group((child,), opacity=opacity, mask=mask) for child in group.children]
    if len(leaves) > len(group.children):
        apart = distributed([whole])
    difference = draw_planes([whole], IDENTITY, box) - draw_planes(apart, IDENTITY, box)
    return bool(abs(difference).max() < 0.2 / 255)
