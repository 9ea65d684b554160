"""Path booleans, by skia-pathops. It works in 32-bit floats, so give it coordinates of some
thousands; and it can fail on degenerate input, which raises BooleanError."""

from __future__ import annotations

import pathops

from maskport.geometry.affine import Affine
from maskport.geometry.box import EMPTY, Box
from maskport.geometry.flatten import path_length
from maskport.geometry.path import Path, PathBuilder
from maskport.geometry.shapes import rectangle
from maskport.geometry.stroke_style import Stroke

_CAPS = {"butt": "BUTT_CAP", "round": "ROUND_CAP", "square": "SQUARE_CAP"}
_LARGEST = 1e7
_MOST_DASHES = 5000
# Thinner than this, a region is rounding noise.
_HAIR = 0.02


class BooleanError(Exception):
    pass


def _to_skia(path: Path, even_odd: bool = False) -> pathops.Path:
    if path.coords and max(map(abs, path.coords)) > _LARGEST:
        raise BooleanError("its coordinates are too large to cut")
    rule = pathops.FillType.EVEN_ODD if even_odd else pathops.FillType.WINDING
    result = pathops.Path(fillType=rule)
    draw = {"M": result.moveTo, "L": result.lineTo, "C": result.cubicTo, "Z": result.close}
    for verb, coords in path.segments():
        draw[verb](*coords)
    return result


def _from_skia(path: pathops.Path) -> Path:
    pen, verbs = PathBuilder(), pathops.PathVerb
    draw = {
        verbs.MOVE: pen.move, verbs.LINE: pen.line, verbs.QUAD: pen.quad, verbs.CUBIC: pen.cubic,
        verbs.CLOSE: pen.close,
    }  # fmt: skip
    for verb, points in path:
        draw[verb](*[value for point in points for value in point])  # type: ignore[operator]
    return pen.path()


class Region:
    """A set of points."""

    def __init__(self, path: pathops.Path, rectangle: Box | None = None) -> None:
        self._path = path
        self.rectangle = rectangle
        self.bounds = Box(*path.bounds) if len(path) else EMPTY

    @staticmethod
    def of_box(box: Box) -> Region:
        return Region(_to_skia(Path() if box.is_empty else rectangle(box)), box)

    @staticmethod
    def of_fill(path: Path, even_odd: bool, matrix: Affine) -> Region:
        path = path.transformed(matrix)
        return Region(_to_skia(path, even_odd), path.as_rectangle())

    @staticmethod
    def of_stroke(path: Path, stroke: Stroke, matrix: Affine) -> Region:
        scale = matrix.stretch
        if stroke.dashes and path_length(path) > _MOST_DASHES * sum(stroke.dashes):
            raise BooleanError("it has too many dashes to cut")
        if stroke.width * scale > _LARGEST:
            raise BooleanError("its stroke is too wide to cut")
        outline, pen = _to_skia(path.transformed(Affine.scale(scale, scale))), stroke.scaled(scale)
        cap, join = pathops.LineCap[_CAPS[pen.cap]], pathops.LineJoin[pen.join.upper() + "_JOIN"]
        try:
            outline.stroke(
                pen.width, cap, join, pen.miter_limit, pen.dashes or None, pen.dash_offset
            )
            outline.convertConicsToQuads(0.05)
        except pathops.PathOpsError:
            raise BooleanError("its stroke could not be outlined") from None
        return Region(outline.transform(*Affine.scale(1 / scale, 1 / scale).then(matrix)))

    def _combined(self, other: Region, operator: pathops.PathOp) -> Region:
        try:
            result = pathops.op(
                self._path, other._path, operator, fix_winding=False, keep_starting_points=False
            )
        except pathops.PathOpsError:
            raise BooleanError("a path boolean failed") from None
        return Region(result)

    def _plainly_holds(self, other: Region) -> bool:
        return self.rectangle is not None and self.rectangle.contains(other.bounds, _HAIR)

    def __or__(self, other: Region) -> Region:
        if other.bounds.is_empty or self._plainly_holds(other):
            return self
        return other if self.bounds.is_empty else self._combined(other, pathops.PathOp.UNION)

    def __and__(self, other: Region) -> Region:
        if not self.bounds.overlaps(other.bounds):
            return NOWHERE
        if other._plainly_holds(self):
            return self
        if self._plainly_holds(other):
            return other
        if self.rectangle and other.rectangle:
            return Region.of_box(self.rectangle.intersection(other.rectangle))
        return self._combined(other, pathops.PathOp.INTERSECTION)

    def __sub__(self, other: Region) -> Region:
        if not self.bounds.overlaps(other.bounds):
            return self
        if other._plainly_holds(self):
            return NOWHERE
        return self._combined(other, pathops.PathOp.DIFFERENCE)

    @property
    def is_empty(self) -> bool:
        return min(self.bounds.width, self.bounds.height) < _HAIR

    def outline(self, matrix: Affine) -> tuple[Path, bool]:
        """Its path, and whether that needs the even-odd rule."""
        even_odd = self._path.fillType == pathops.FillType.EVEN_ODD
        return _from_skia(self._path).transformed(matrix), even_odd

    def wound(self) -> Region:
        """The same region, with contours that fill alike under both rules."""
        if self.rectangle or self.bounds.is_empty:
            return self
        try:
            return Region(
                pathops.simplify(self._path, fix_winding=True, keep_starting_points=False)
            )
        except pathops.PathOpsError:
            raise BooleanError("a path boolean failed") from None


NOWHERE = Region(pathops.Path())
