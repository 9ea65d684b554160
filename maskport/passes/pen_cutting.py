"""Masks taken out for a pen or a laser: fills are cut as areas, and lines along their centre.

The flat profile would turn a cut line into an outline, which a pen goes round twice.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY, Box
from maskport.geometry.booleans import BooleanError, Region
from maskport.geometry.iso_lines import outline_above
from maskport.ir import Bitmap, Geometry, Group, Image, Mask, Node, Shape
from maskport.ir.nodes import label_of
from maskport.passes.idle_masks import hides_nothing
from maskport.passes.regions import Cutter
from maskport.passes.shading import Grid
from maskport.passes.shape_cutting import ShapeCutter
from maskport.passes.simplify import spliced
from maskport.raster import coverage_of

# In pixels. A thinner line stands for the track of a pen, whose width nobody expects to be cut.
_WIDE = 2.0


class PenCutter:
    """For baked nodes without patterns or filters. Afterwards nothing lies outside the area."""

    def __init__(self, area: Box, diagnostics: Diagnostics) -> None:
        self._area, self._diagnostics = area, diagnostics
        self._cutter = Cutter(area)
        # What lies outside the area is cut off too.
        self._shapes = ShapeCutter(self._cutter, self._cutter.everywhere)

    def nodes(self, nodes: Sequence[Node], shown: Region | None = None) -> tuple[Node, ...]:
        shown = shown or self._cutter.shown
        near = (n for n in nodes if self._cutter.box(n.bounds).bounds.overlaps(shown.bounds))
        cut = (self._node(node, shown) for node in near)
        return tuple(node for node in cut if not node.bounds.is_empty)

    def _node(self, node: Node, shown: Region) -> Node:
        try:
            if isinstance(node, Group):
                return self._group(node, shown)
            if isinstance(node, Image):
                return self._image(node, shown)
            assert isinstance(node, Shape)
            return self._shape(node, shown)
        except BooleanError as error:
            self._diagnostics.add("target-lacks", label_of(node), error, line=node.line)
            return Group(())

    def _group(self, group: Group, shown: Region) -> Node:
        if group.mask is None:
            return replace(group, children=self.nodes(group.children, shown))
        parts = [
            Group(self.nodes(group.children, shown & region), opacity=level)
            for level, region in self._levels(group.mask, group).items()
        ]
        return replace(group, children=spliced(parts), mask=None)

    def _levels(self, mask: Mask, group: Group) -> dict[float, Region]:
        levels = self._cutter.levels(mask)
        if levels is not None:
            return levels
        if hides_nothing(mask, group.children, self._area, IDENTITY):
            return {1.0: self._cutter.everywhere}
        why = "it is soft, and the art is cut where it falls to half its strength"
        self._diagnostics.add("target-approximates", label_of(mask), why, line=group.line)
        grid = Grid.over(group.content_bounds, self._area)
        coverage = coverage_of(mask, *grid)
        outline = outline_above(coverage, max(float(coverage.max()) / 2, 1 / 255), 0.1)
        return {1.0: self._cutter.region(Geometry(outline, transform=grid.matrix.inverse()))}

    def _shape(self, shape: Shape, shown: Region) -> Node:
        geometry, cutter = shape.geometry, self._cutter
        is_wide = geometry.stroke and geometry.stroke.width * geometry.transform.stretch > _WIDE
        if is_wide and not shown.holds(cutter.box(shape.bounds), within=cutter.shown):
            with suppress(BooleanError):
                if not shown.holds(cutter.region(geometry), within=cutter.shown):
                    note = "a wide line is cut along its centre, so its sides reach past the cut"
                    self._diagnostics.add("target-note", note, line=shape.line)
        return self._shapes.shape(shape, shown, as_line=True)

    def _image(self, image: Image, shown: Region) -> Image:
        """Lasers engrave bitmaps, so one stays, with its hidden pixels made clear."""
        if shown.holds(self._cutter.region(image.outline)):
            return image
        why = "it is cut along its own pixels"
        self._diagnostics.add("target-approximates", label_of(image), why, line=image.line)
        pixels = image.bitmap.pixels.copy()
        seen = coverage_of(
            self._cutter.geometry(shown), image.transform.inverse(), image.bitmap.box
        )
        pixels[..., 3] = np.rint(pixels[..., 3] * seen.clip(0, 1))
        return replace(image, bitmap=Bitmap(pixels))
