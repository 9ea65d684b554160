"""The mask algebra as pictures: white over for a union, black over for a subtraction.

SVG has no other way to combine masks. Every edit is painted over the ones before it, and painting
is associative, so a chain of n edits is cut into the blocks of a Fenwick tree. Any state of the
chain is then some log n shared groups, nested log n deep, and output grows with the chain's length
rather than with its square.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

from maskport.geometry import Affine, Box
from maskport.ir import (
    BLACK,
    WHITE,
    Color,
    Constant,
    Content,
    Geometry,
    Group,
    Intersect,
    Mask,
    Mix,
    Node,
    Pattern,
    Placed,
    Shape,
    Subtract,
    Union,
)
from maskport.ir.masks import chain_parent, factors, placed, product_of, united_geometries
from maskport.ir.nodes import flood

# A longer chain of unions is painted in shared blocks, so that its states do not repeat it.
_MOST_CLIP_PATHS = 32
# Trying every earlier view would be quadratic; the first few are the large ones.
_MOST_SHARED_VIEWS = 8


class Visible(NamedTuple):
    """What can show of the current coordinates, and how many pixels a unit is."""

    area: Box
    scale: float = 1.0

    def inside(self, matrix: Affine) -> Visible:
        return Visible(self.area.transformed(matrix.inverse()), self.scale * matrix.stretch)

    def of_children(self, group: Group) -> Visible:
        view = self.inside(group.transform)
        return view._replace(area=group.filters[0].region) if group.filters else view

    def of_tile(self, shape: Shape, pattern: Pattern) -> Visible:
        return self.inside(pattern.transform.then(shape.geometry.transform))._replace(
            area=pattern.tile
        )

    @property
    def padded(self) -> Box:
        """A round box whose edges are out of sight."""
        return rounded_out(self.area.grown(2 / self.scale), self.scale)


def rounded_out(box: Box, scale: float) -> Box:
    """Out to a multiple of the greatest power of ten, up to 1, that is at most 64 pixels."""
    grid = 1.0
    while grid * scale > 64 and grid > 1e-30:
        grid /= 10
    x0, y0, x1, y1 = box.transformed(Affine.scale(1 / grid, 1 / grid)).on_pixels()
    return Box(x0 * grid, y0 * grid, x1 * grid, y1 * grid)


def _has_holes(geometry: Geometry) -> bool:
    return geometry.rule == "evenodd" and not geometry.as_rectangle()


def clip_paths(mask: Mask) -> list[Geometry] | None:
    """The fills whose union a mask is, if a <clipPath> can hold it."""
    found = united_geometries(mask, _MOST_CLIP_PATHS)
    if not found or not all(part.antialias and not part.stroke for part in found):
        return None
    # Chromium unites a clip's children by path booleans, which go wrong on even-odd overlaps.
    crossing = (a.bounds.overlaps(b.bounds) for a, b in permutations(found, 2) if _has_holes(a))
    return None if any(crossing) else found


def _is_plain_product(mask: Mask) -> bool:
    """Whether it is no edit of a longer chain, so that one white shape can paint it."""
    return isinstance(mask, Intersect) and not any(map(chain_parent, factors(mask)))


class _Link(NamedTuple):
    number: int
    block: Group
    """The last edits up to this one, as many as the lowest set bit of `number`."""
    before: _Link | None
    """The link whose block ends where this block starts."""


class MaskPainter:
    """Rewrites masks so that each factor is a clip, a constant or a picture."""

    def __init__(self, view: Visible) -> None:
        self._views = [view]
        self._links: dict[tuple[Mask, Visible], _Link] = {}
        self._masks: dict[tuple[Mask, Visible], Mask] = {}
        self._nodes: dict[tuple[Node, Visible], Node] = {}

    def nodes(self, nodes: Sequence[Node], view: Visible) -> tuple[Node, ...]:
        for node in nodes:
            if (node, view) not in self._nodes:
                self._nodes[node, view] = self._node(node, view)
        return tuple(self._nodes[node, view] for node in nodes)

    def _node(self, node: Node, view: Visible) -> Node:
        if isinstance(node, Shape) and isinstance(node.paint, Pattern):
            tile = self.nodes(node.paint.children, view.of_tile(node, node.paint))
            return (
                node
                if tile == node.paint.children
                else replace(node, paint=replace(node.paint, children=tile))
            )
        if not isinstance(node, Group):
            return node
        children = self.nodes(node.children, view.of_children(node))
        mask = node.mask and self.mask(node.mask, view.inside(node.transform))
        unchanged = children == node.children and mask is node.mask
        return node if unchanged else replace(node, children=children, mask=mask)

    def mask(self, mask: Mask, view: Visible) -> Mask:
        if (mask, view) not in self._masks:
            self._masks[mask, view] = product_of(self._factor(part, view) for part in factors(mask))
        return self._masks[mask, view]

    def _factor(self, mask: Mask, view: Visible) -> Mask:
        if isinstance(mask, Constant) or clip_paths(mask):
            return mask
        if isinstance(mask, Placed):
            return placed(self._picture(mask.mask, view.inside(mask.transform)), mask.transform)
        return self._picture(mask, view)

    def _picture(self, mask: Mask, view: Visible) -> Content:
        if isinstance(mask, Content):
            children = self.nodes(mask.children, view)
            return mask if children == mask.children else replace(mask, children=children)
        return Content(self.painting(mask, view), "luminance", name=mask.name, line=mask.line)

    def _shared_view(self, mask: Mask, view: Visible) -> Visible:
        """A view that was used before, if it will do, so that its blocks are used again."""
        needed = view.area.intersection(mask.bounds)
        for known in self._views[:_MOST_SHARED_VIEWS]:
            if known.scale == view.scale and known.area.contains(needed):
                return known
        self._views.append(view)
        return view

    def painting(self, mask: Mask, view: Visible) -> tuple[Node, ...]:
        """Nodes whose luminance is the mask."""
        view = self._shared_view(mask, view)
        unpainted: list[Mask] = []
        at: Mask | None = mask
        while at is not None and (at, view) not in self._links:
            unpainted.append(at)
            at = None if _is_plain_product(at) else chain_parent(at)
        link = self._links[at, view] if at else None
        for state in reversed(unpainted):
            number, nodes = link.number + 1 if link else 1, [self._edit(state, view)]
            while link and link.number > number & (number - 1):
                nodes.insert(0, link.block)
                link = link.before
            link = self._links[state, view] = _Link(number, Group(tuple(nodes)), link)
        blocks: list[Node] = []
        while link:
            blocks.insert(0, link.block)
            link = link.before
        return tuple(blocks)

    def _edit(self, state: Mask, view: Visible) -> Node:
        if isinstance(state, Union | Subtract):
            return self.cover(state.b, WHITE if isinstance(state, Union) else BLACK, view)
        if isinstance(state, Intersect) and not _is_plain_product(state):
            if isinstance(state.b, Constant):
                return flood(view.padded, BLACK.with_alpha(1 - state.b.level))
            outside = Content(self.inverse(state.b, view), "luminance")
            return Group((flood(view.padded, BLACK),), mask=outside)
        if isinstance(state, Mix):
            nodes = (flood(view.padded, BLACK), *self.painting(state.inside, view))
            return Group(nodes, mask=self.mask(state.selector, view))
        return self.cover(state, WHITE, view)

    def inverse(self, mask: Mask, view: Visible) -> tuple[Node, ...]:
        """Nodes whose luminance is one minus the mask."""
        return flood(view.padded, WHITE), self.cover(mask, BLACK, view)

    def cover(self, mask: Mask, color: Color, view: Visible) -> Node:
        """A node of one colour whose alpha is the mask."""
        geometry, rest = None, []
        for part in factors(mask):
            if isinstance(part, Constant):
                color = color.with_alpha(color.alpha * part.level)
            elif isinstance(part, Geometry) and geometry is None:
                geometry = part
            else:
                rest.append(self._factor(part, view))
        shape = Shape(geometry, color) if geometry else flood(view.padded, color)
        return Group((shape,), mask=product_of(rest)) if rest else shape
