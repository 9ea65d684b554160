"""Keeping a hidden colour from showing along a cut.

Under a mask, shapes are painted over each other first, and the mask's edge is antialiased once. Cut
one by one, each has an antialiased edge of its own there, and the lower colour shows through the
upper one's. So a shape is also taken back from the edge where a later one covers it. It still runs
on a little under that cover, or the two would meet in a seam.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from maskport.editing.cut_space import Cut, CutSpace
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.geometry import Affine, Box
from maskport.geometry.booleans import NOWHERE, BooleanError, Region, united
from maskport.importers.svg.for_editing import TAGS
from maskport.ir import Color, Shape
from maskport.ir.paints import is_opaque
from maskport.passes.long_strokes import is_long

# Shares of the longer side of what the mask shows: how far a shape runs on under its cover, which
# is a pixel of a small icon; and how near the edge it must come to show there.
_UNDERLAP, _NEAR = 1 / 32, 1 / 512
# A halo has a quarter of the contrast. Below this, that is under 8 levels.
_LEAST_CONTRAST = 1 / 8
# Each pair costs a boolean. Art with more shapes than this at the edge has no one colour there.
_MOST_COVERS, _MOST_NEAR = 64, 1000
# An outline with more, such as lettering, seldom runs along the edge for long.
_MOST_SEGMENTS = 200
_FADING = ("opacity", "display", "visibility", "mix-blend-mode", "filter", "mask", "clip-path")


class _Layer(NamedTuple):
    item: Item
    shape: Shape
    matrix: Affine
    box: Box
    covers: bool


class Halos:
    """For the art under one outermost mask."""

    def __init__(self, editor: Editor, cut_space: CutSpace) -> None:
        self._editor, self._cut_space = editor, cut_space
        self._masked: dict[Item, Affine] = {}
        self._covers: dict[tuple[Item, Region], list[tuple[int, _Layer]]] = {}
        self._places: dict[tuple[Item, Shape], int] = {}
        self._at_edge: dict[tuple[Item, Shape, Region], bool] = {}
        self._edges: dict[Region, Region] = {}
        self._trimmed: dict[tuple[Item, Shape, Region], Region | None] = {}

    def enter(self, item: Item, matrix: Affine) -> None:
        """Note an element whose mask is being cut."""
        self._masked[item] = matrix

    def trimmed(self, item: Item, shape: Shape, matrix: Affine, cut: Cut) -> Region | None:
        """What to keep of a shape, if that is less than the cut leaves."""
        key = (item, shape, cut.region)
        if key not in self._trimmed:
            try:
                self._trimmed[key] = self._trim(item, shape, matrix, cut.region)
            except BooleanError:
                self._trimmed[key] = None  # The check decides whether the halo matters.
        return self._trimmed[key]

    def _trim(self, item: Item, shape: Shape, matrix: Affine, region: Region) -> Region | None:
        space, box = self._cut_space, shape.bounds.transformed(matrix)
        if self._editor.tool.draws_lines or region.is_empty:
            return None
        covers = [
            cover
            for above in item.lineage()
            if above in self._masked
            for place, cover in self._covers_under(above, region)
            if place > self._places.get((item, shape), place)
            and cover.box.overlaps(box)
            and _stands_out(shape, cover.shape)
        ]
        is_whole = partial(self._is_inside_a_box, region)
        if not covers or all(map(is_whole, (box, *(cover.box for cover in covers)))):
            return None
        whole, edge = space.region(shape.geometry, matrix), self._edge(region)
        if self._editor.live.pointer.taken_by(item) or not whole.meets(edge):
            return None
        covers = [cover for cover in covers if self._meets_edge(cover, region)]
        regions = [space.region(cover.shape.geometry, cover.matrix) for cover in covers]
        if not 0 < len(covers) <= _MOST_COVERS or all(
            space.holds(region, art) for art in (whole, *regions)
        ):
            return None
        if any(cover.holds(whole, region) for cover in regions):
            return NOWHERE
        regions = [art for art in regions if len(art.contours.verbs) <= _MOST_SEGMENTS]
        if not regions or len(whole.contours.verbs) > _MOST_SEGMENTS:
            return None
        pens = (
            cover.shape.geometry.stroke.width * cover.matrix.then(space.to_work).stretch / 4
            for cover in covers
            if cover.shape.geometry.stroke
        )
        left, underlap = whole & region, min([_longer(region.bounds) * _UNDERLAP, *pens])
        exposed = left - united(regions)
        kept = NOWHERE if space.is_sliver(exposed) else exposed | exposed.along_edge(underlap)
        if kept.holds(left, edge):
            return None
        # Away from the edge it stays, and fills the seams beside thin covers and between others.
        return left & (kept | (region - region.along_edge(underlap)))

    def _is_inside_a_box(self, region: Region, box: Box) -> bool:
        return bool(region.rectangle) and self._cut_space.holds(
            region, self._cut_space.cutter.box(box)
        )

    def _meets_edge(self, layer: _Layer, region: Region) -> bool:
        if (key := (layer.item, layer.shape, region)) not in self._at_edge:
            outline = self._cut_space.region(layer.shape.geometry, layer.matrix)
            self._at_edge[key] = outline.meets(self._edge(region))
        return self._at_edge[key]

    def _edge(self, region: Region) -> Region:
        if region not in self._edges:
            self._edges[region] = region.along_edge(_longer(region.bounds) * _NEAR)
        return self._edges[region]

    def _covers_under(self, masked: Item, region: Region) -> list[tuple[int, _Layer]]:
        """The opaque shapes that may lie at the region's edge, each with its place in the order of painting."""
        if (masked, region) not in self._covers:
            layers = list(self._layers(masked, self._masked[masked], True))
            outermost = [above for above in masked.lineage() if above in self._masked][-1]
            if outermost is masked:
                self._places |= {layer[:2]: place for place, layer in enumerate(layers)}
            else:
                self._covers_under(outermost, region)
            near = [
                layer for layer in layers[1:] if layer.covers and self._may_matter(layer, region)
            ]
            self._covers[masked, region] = [
                (self._places.get(layer[:2], -1), layer)
                for layer in near * (len(near) <= _MOST_NEAR)
            ]
        return self._covers[masked, region]

    def _may_matter(self, layer: _Layer, region: Region) -> bool:
        space, size = self._cut_space, _longer(region.bounds)
        box = layer.box.transformed(space.to_work)
        stroke = layer.shape.geometry.stroke
        width = stroke.width * layer.matrix.then(space.to_work).stretch if stroke else _longer(box)
        # An underlap would reach across a smaller shape, and a halo under a hairline is fainter.
        if _longer(box) < 2 * size * _UNDERLAP or width < size * _UNDERLAP / 2:
            return False
        if is_long(layer.shape.geometry):
            return False
        return not (region.rectangle and region.rectangle.contains(box.grown(size * _NEAR)))

    def _layers(self, item: Item, matrix: Affine, covers: bool) -> Iterator[_Layer]:
        live = self._editor.live
        for shape in item.content.nodes if item.kind in TAGS else ():
            if isinstance(shape, Shape):
                which = "stroke" if shape.geometry.stroke else "fill"
                changes = live.in_effect(item).keys()
                is_steady = not changes & {which, f"{which}-opacity", "visibility"}
                is_cover = covers and is_steady and is_opaque(shape.paint)
                yield _Layer(item, shape, matrix, shape.bounds.transformed(matrix), is_cover)
        for child in item.children:
            style = child.context.style
            is_layer = style["opacity"] < 1 or style["mix-blend-mode"] != "normal"
            is_limited = any(
                style[k] not in (None, "none") for k in ("filter", "clip-path", "mask-image")
            )
            is_plain = child.kind in (*TAGS, "g", "a", "use") and not (is_layer or is_limited)
            is_steady = not live.changes(child.element).keys() & _FADING
            inner = child.space.then(matrix)
            yield from self._layers(child, inner, covers and is_plain and is_steady)


def _stands_out(lower: Shape, upper: Shape) -> bool:
    a, b = lower.paint, upper.paint
    if not (isinstance(a, Color) and isinstance(b, Color)) or a.live != b.live:
        return True
    return a.alpha * max(abs(x - y) for x, y in zip(a[:3], b[:3])) > _LEAST_CONTRAST


def _longer(box: Box) -> float:
    return max(box.width, box.height)
