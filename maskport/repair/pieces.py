"""What is left of one fill or stroke under a cut, as pieces to write."""

from __future__ import annotations

import math

from maskport.editing.changes import Reason
from maskport.editing.cut_space import Cut, CutSpace
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.shapes import Piece
from maskport.geometry import Affine, Path
from maskport.geometry.booleans import Region
from maskport.geometry.box_cutting import cut_to_box
from maskport.geometry.line_cutting import parts_inside
from maskport.geometry.miters import ink_bounds
from maskport.geometry.pathdata import format_path
from maskport.ir import Color, Geometry, Shape
from maskport.ir.paints import is_opaque
from maskport.passes import long_strokes
from maskport.repair.halos import Halos

# A boolean leaves a neater outline than `cut_to_box`, and takes ten times as long. In a file with
# more elements, or a path with more segments, the time counts for more.
_MANY = 200
# A browser draws a mask well enough, so a cut may add only this many bytes, or so many times what
# was there.
_FREE_BYTES, _MOST_GROWTH = 4096, 3
_BYTES_OF_OUTLINE = 40  # For each segment of a stroke, at the least.
TOO_LARGE = Reason(
    "the cut would make the file many times larger", "--for TOOL cuts it all the same"
)


def bytes_allowed(editor: Editor, own: int, masks: int) -> float:
    """How much the cut of one of so many masks may add to an element of that length."""
    if not editor.drawing.page.is_browser:
        return math.inf
    return max(_FREE_BYTES, _MOST_GROWTH * max(own, len(editor.drawing.source.data) / masks))


def _faded(piece: Piece, opacity: float) -> Piece:
    """Pieces that overlap are opaque, and take their stroke's opacity together."""
    own = ("stroke-opacity" if piece.is_line else "fill-opacity", "1")
    return (
        piece._replace(opacity=opacity, properties=(*piece.properties, own))
        if opacity < 1
        else piece
    )


class Pieces:
    """For the art under one outermost mask. A `matrix` leads from a shape to the cut space."""

    def __init__(self, editor: Editor, cut_space: CutSpace) -> None:
        self._editor, self._cut_space = editor, cut_space
        self.halos = Halos(editor, cut_space)
        self._splits: dict[tuple[Geometry, Region, Affine], long_strokes.Split] = {}

    def is_whole(self, geometry: Geometry, matrix: Affine, region: Region) -> bool:
        space = self._cut_space
        if not long_strokes.is_long(geometry):
            if geometry.stroke and region.rectangle:  # A box is far quicker than an outline.
                ink = ink_bounds(geometry.path, geometry.stroke, geometry.transform.then(matrix))
                if space.holds(region, space.cutter.box(ink)):
                    return True
            return space.holds(region, space.region(geometry, matrix))
        line, to_work = geometry.path, matrix.then(space.to_work)
        if not region.bounds.contains(line.transformed(to_work).tight_bounds(), 1):
            return False
        outline, tolerance = region.outline(to_work.inverse()), space.tolerance / matrix.stretch
        if parts_inside(line, outline, False, tolerance) is not line:
            return False
        border = Geometry(self._split(geometry, matrix, region).border)
        return space.holds(region, space.region(border, matrix))

    def _split(self, geometry: Geometry, matrix: Affine, region: Region) -> long_strokes.Split:
        key = (geometry, region, matrix)
        if key not in self._splits:
            self._splits[key] = long_strokes.split(geometry, region, matrix, self._cut_space)
        return self._splits[key]

    def of(self, item: Item, shape: Shape, matrix: Affine, cut: Cut) -> list[Piece]:
        space, geometry, region = self._cut_space, shape.geometry, cut.region
        is_whole = self.is_whole(geometry, matrix, region)
        if geometry.stroke and self._editor.tool.draws_lines and not is_whole:
            return self._written(shape, space.cut(geometry, region, matrix, as_line=True), matrix)
        if geometry.stroke and is_whole:
            return [Piece(shape)]
        if long_strokes.is_long(geometry):
            opacity = item.context.style["stroke-opacity"]
            is_solid = isinstance(shape.paint, Color) and shape.paint.alpha == opacity
            if (is_solid or is_opaque(shape.paint)) and not cut.fade:
                return [
                    _faded(piece, opacity) for piece in self._of_long_stroke(shape, matrix, region)
                ]
            if _BYTES_OF_OUTLINE * len(geometry.path.verbs) > bytes_allowed(self._editor, 0, 1):
                raise Keep(TOO_LARGE)
        elif trimmed := self.halos.trimmed(item, shape, matrix, cut):
            return self._written(shape, space.filled(trimmed, matrix), matrix)
        if is_whole:
            return [Piece(shape)]
        is_many = max(len(self._editor.drawing.elements), len(geometry.path.verbs)) > _MANY
        # PDF viewers draw a hairline where such an outline runs back along the box.
        if is_many and region.rectangle and self._editor.drawing.page.is_browser:
            return self._in_box(shape, space.region(geometry, matrix), matrix, region)
        return self._written(shape, space.cut(geometry, region, matrix), matrix)

    def _of_long_stroke(self, shape: Shape, matrix: Affine, region: Region) -> list[Piece]:
        space = self._cut_space
        inner, border = self._split(shape.geometry, matrix, region)
        if region.rectangle:
            pieces = self._in_box(shape, space.region(Geometry(border), matrix), matrix, region)
        else:
            pieces = self._written(shape, space.cut(Geometry(border), region, matrix), matrix)
        if inner.path.verbs:
            # These are the user's data, and a stroke's joins follow the least change in them.
            decimals = max(2, math.ceil(-math.log10(space.tolerance / matrix.stretch)) + 2)
            data, box = format_path(inner.path, decimals), inner.path.tight_bounds()
            pieces.insert(
                0, Piece(shape, data, box, is_line=True, properties=(("stroke-linecap", "butt"),))
            )
        return pieces

    def _in_box(self, shape: Shape, whole: Region, matrix: Affine, region: Region) -> list[Piece]:
        space = self._cut_space
        assert region.rectangle
        left = cut_to_box(whole.contours, region.rectangle, space.off_by * space.to_work.stretch)
        path: Path = left.transformed(matrix.then(space.to_work).inverse())
        pieces = self._written(shape, Geometry(path) if path.verbs else None, matrix)
        nonzero = (("fill-rule", "nonzero"),) * bool(shape.geometry.stroke)
        return [piece._replace(properties=nonzero) for piece in pieces]

    def _written(self, shape: Shape, left: Geometry | None, matrix: Affine) -> list[Piece]:
        if left is None or left is shape.geometry:
            return [Piece(shape)] if left else []
        path = left.path.transformed(left.transform)
        data = self._cut_space.path_data(path, matrix)
        return [Piece(shape, data, path.tight_bounds(), bool(left.stroke))]
