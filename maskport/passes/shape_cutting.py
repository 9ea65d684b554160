"""What is left of one shape inside a region: the step that every way of cutting art comes to."""

from dataclasses import replace

from maskport.geometry import IDENTITY, Affine
from maskport.geometry.booleans import Region
from maskport.geometry.dashes import dashes_as_subpaths
from maskport.geometry.line_cutting import parts_inside
from maskport.geometry.refit import refitted
from maskport.ir import Geometry, Group, Node, Shape
from maskport.ir.paints import transformed_paint
from maskport.passes.regions import Cutter


class ShapeCutter:
    """A `matrix` leads from a shape's parent to the coordinates of the cutter."""

    def __init__(self, cutter: Cutter, shown: Region | None = None, tolerance: float = 0) -> None:
        """Only `shown` matters, and a new outline may be off by `tolerance`."""
        self.cutter, self.to_work = cutter, cutter.to_work
        self.shown, self.off_by = shown or cutter.shown, tolerance or cutter.tolerance
        self._regions: dict[tuple[Geometry, Affine], Region] = {}

    def region(self, geometry: Geometry, matrix: Affine = IDENTITY) -> Region:
        if (geometry, matrix) not in self._regions:
            moved = replace(geometry, transform=geometry.transform.then(matrix))
            self._regions[geometry, matrix] = self.cutter.region(moved)
        return self._regions[geometry, matrix]

    def holds(self, region: Region, shape: Region) -> bool:
        """Whether the region hides nothing of the shape that is in view."""
        return region.holds(shape, self.shown)

    def is_sliver(self, region: Region) -> bool:
        """Whether too little is left in view to keep."""
        return region.is_empty

    def filled(self, region: Region, matrix: Affine = IDENTITY) -> Geometry | None:
        """None if it is a sliver."""
        if self.is_sliver(region):
            return None
        outline = region.outline(matrix.then(self.to_work).inverse())
        path = refitted(outline, self.off_by / matrix.stretch)
        return Geometry(path) if path.verbs else None

    def cut(
        self, geometry: Geometry, region: Region, matrix: Affine = IDENTITY, as_line: bool = False
    ) -> Geometry | None:
        """The same object if it is whole, and None if it is hidden. A stroke that is cut becomes
        an outline; or, `as_line`, stays a stroke of the parts of its centre line."""
        if not (as_line and geometry.stroke):
            whole = self.region(geometry, matrix)
            return geometry if self.holds(region, whole) else self.filled(whole & region, matrix)
        line, pen = dashes_as_subpaths(geometry.path, geometry.stroke)
        placed = line.transformed(geometry.transform)
        border = region.outline(matrix.then(self.to_work).inverse())
        inside = parts_inside(placed, border, False, self.off_by / matrix.stretch)
        if inside is placed:
            return geometry
        path = inside.transformed(geometry.transform.inverse())
        return replace(geometry, path=path, stroke=pen) if path.verbs else None

    def shape(self, shape: Shape, region: Region, as_line: bool = False) -> Node:
        """A baked shape, cut."""
        box, old = self.cutter.box(shape.bounds).bounds, shape.geometry
        if region.rectangle and region.rectangle.contains(box):
            return shape
        new = self.cut(old, region, as_line=as_line) if box.overlaps(region.bounds) else None
        if new is None:
            return Group(())
        if new is old or new.stroke:
            return shape if new is old else replace(shape, geometry=new)
        new = replace(new, antialias=old.antialias)
        paint = transformed_paint(shape.paint, old.transform)
        return replace(shape, geometry=new, paint=paint, inherits=shape.inherits and not old.stroke)
