"""Sets of points, and booleans between them that are checked before they are believed.

Tolerances are absolute, and made for a picture some thousands of units across.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from maskport.geometry.affine import IDENTITY, Affine
from maskport.geometry.arrays import Array
from maskport.geometry.box import Box
from maskport.geometry.flatten import path_length
from maskport.geometry.offset import stroke_outline
from maskport.geometry.path import Path
from maskport.geometry.scanlines import FillEdges, occurs
from maskport.geometry.shapes import rectangle
from maskport.geometry.skia_ops import Fill, Operator, attempts, to_skia
from maskport.geometry.stroke_style import Stroke
from maskport.geometry.winding import wound

# Beyond this, neighbouring 32-bit floats are a whole unit apart.
_LARGEST = 1e7
# More would take seconds to cut.
_MOST_DASHES = 5000
# Thinner than this, a region is rounding noise.
_HAIR = 0.02
_STROKE_TOLERANCE = 0.15
# An area counts if it has a point this far from every edge. That is more than flattening, a
# stroke's outline or a nudge is off by, and a fiftieth of a pixel in a picture of 512.
_DEPTH = 0.15
# A boolean goes wrong between its corners, so a few even rows do. `holds` needs them close.
_FEW_ROWS, _CHECK_ROWS, _MOST_ROWS, _CLOSE_ROWS = 8, 48, 1024, 6.0

_RULES: dict[Operator, Callable[[Array, Array], Array]] = {
    "union": lambda a, b: a | b,
    "intersection": lambda a, b: a & b,
    "difference": lambda a, b: a & ~b,
}


class BooleanError(Exception):
    pass


class Region:
    def __init__(self, fill: Fill, rectangle: Box | None = None, simple: bool = False) -> None:
        self._fill, self.rectangle = fill, rectangle
        self._simple = simple
        """Whether its contours are known to be closed and not to cross."""
        self._held: tuple[Region, bool] | None = None
        """The last answer of `holds`, as callers ask just before they cut."""
        self.bounds = rectangle or fill.path.tight_bounds()

    @staticmethod
    def of_box(box: Box) -> Region:
        return NOWHERE if box.is_empty else Region(Fill(rectangle(box)), box, simple=True)

    @staticmethod
    def of_fill(path: Path, even_odd: bool, matrix: Affine) -> Region:
        path = path.transformed(matrix)
        if box := path.as_rectangle():
            return Region.of_box(box)
        return Region(Fill(path, even_odd))

    @staticmethod
    def of_stroke(path: Path, stroke: Stroke, matrix: Affine) -> Region:
        if stroke.dashes and _dash_work(path, stroke) > _MOST_DASHES:
            raise BooleanError("it has too many dashes to cut")
        if stroke.width * matrix.stretch > _LARGEST:
            raise BooleanError("its stroke is too wide to cut")
        if not matrix.invertible:
            return NOWHERE
        _check_size(path.hull().transformed(matrix))
        outline = stroke_outline(path, stroke, _STROKE_TOLERANCE / matrix.stretch)
        return Region.of_fill(outline, False, matrix)

    @cached_property
    def _outline(self) -> FillEdges:
        _check_size(self.bounds)
        return FillEdges(*self._fill)

    @cached_property
    def _contains(self) -> Callable[[complex], bool]:
        path = to_skia(self._fill)
        return lambda point: path.contains((point.real, point.imag))

    def holds(self, other: Region, within: Region | None = None) -> bool:
        """Whether the other, or its part `within` a third, lies inside. This takes no boolean."""
        box = other.bounds.intersection(within.bounds) if within else other.bounds
        if box.is_empty or (self.rectangle and self.rectangle.contains(box, _HAIR)):
            return True
        if within and not (within.rectangle and within.rectangle.contains(other.bounds)):
            outlines = self._outline, other._outline, within._outline
            return not _occurs_closely(outlines, _left_out, box)
        if not self.bounds.contains(box, 2 * _DEPTH):
            return False
        if not self._outline.enters(box):
            return self._contains(complex(box.x0 + box.x1, box.y0 + box.y1) / 2)
        held = self._held
        if held is None or held[0] is not other:
            pair = self._outline, other._outline
            held = self._held = other, not _occurs_closely(pair, lambda a, b: b & ~a, box)
        return held[1]

    def misses(self, other: Region, within: Region, depth: float) -> bool:
        """Whether a glance finds a disc of that radius in both the others, and outside this."""
        box = other.bounds.intersection(within.bounds)
        outlines = self._outline, other._outline, within._outline
        return occurs(outlines, _left_out, box, box.height / _CHECK_ROWS, depth)

    def meets(self, other: Region) -> bool:
        """Whether they share more than an edge. This takes no boolean."""
        box = self.bounds.intersection(other.bounds)
        if box.is_empty:
            return False
        return _occurs_closely((self._outline, other._outline), _RULES["intersection"], box)

    def __or__(self, other: Region) -> Region:
        if self.holds(other):
            return self
        if other.holds(self):
            return other
        apart = not self.bounds.grown(_DEPTH).overlaps(other.bounds)
        if apart and self._fill.even_odd == other._fill.even_odd:
            path = Path.joined([self._fill.path, other._fill.path])
            return Region(self._fill._replace(path=path), simple=self._simple and other._simple)
        return self._combined(other, "union")

    def __and__(self, other: Region) -> Region:
        box = self.bounds.intersection(other.bounds)
        if box.is_empty:
            return NOWHERE
        if other.holds(self):
            return self
        if self.holds(other):
            return other
        if self.rectangle and other.rectangle:
            return Region.of_box(box)
        return self._combined(other, "intersection")

    def __sub__(self, other: Region) -> Region:
        if not self.bounds.overlaps(other.bounds):
            return self
        if other.holds(self):
            return NOWHERE
        return self._combined(other, "difference")

    def _combined(self, other: Region, operator: Operator) -> Region:
        window = self.bounds.union(other.bounds)
        rule, operands = _RULES[operator], (self._outline, other._outline)
        for fill in attempts(self._fill, other._fill, operator):
            result = Region(fill, fill.path.as_rectangle(), simple=True)
            if not occurs(
                (*operands, result._outline),
                lambda a, b, found: rule(a, b) != found,
                window,
                window.height / _CHECK_ROWS,
                _DEPTH,
            ):
                return result
        raise BooleanError("a path boolean failed")

    def along_edge(self, distance: float) -> Region:
        """All that lies within about that distance of its outline."""
        if box := self.rectangle:
            outer, inner = box.grown(distance), box.grown(-distance)
            sides = (outer,) if inner.is_empty else (outer, inner)
            return Region(Fill(Path.joined(map(rectangle, sides)), even_odd=True), simple=True)
        pen = Stroke(2 * distance, join="miter", miter_limit=2)
        return Region.of_stroke(self.outline(IDENTITY), pen, IDENTITY)

    @property
    def contours(self) -> Path:
        """Its path as it was given, for the fill rule that it was given with."""
        return self._fill.path

    @property
    def is_empty(self) -> bool:
        return min(self.bounds.width, self.bounds.height) < _HAIR

    def is_thicker_than(self, width: float) -> bool:
        """Whether a disc of about that width fits between its edges somewhere."""
        box = self.bounds
        if min(box.width, box.height) <= width:
            return False
        steps = box.height / _FEW_ROWS, max(width, box.height / _MOST_ROWS)
        return any(
            occurs((self._outline,), lambda inside: inside, box, s, width / 2) for s in steps
        )

    def outline(self, matrix: Affine) -> Path:
        """Its path, with holes wound against their outlines, so that both fill rules agree."""
        return self._wound.transformed(matrix)

    @cached_property
    def _wound(self) -> Path:
        if self.rectangle or self.bounds.is_empty:
            return rectangle(self.rectangle) if self.rectangle else Path()
        outline, box = self._outline, self.bounds
        for fill in _own_then_simplified(self._fill, self._simple):
            path = wound(fill.path, (self if fill is self._fill else Region(fill))._contains)
            # One loop that does not touch itself fills alike whichever way it runs.
            if fill is self._fill and _is_one_loop(fill.path, path):
                return path
            found = FillEdges(path, even_odd=False)
            if not occurs(
                (outline, found, found.under_even_odd()),
                lambda wanted, nonzero, odd: (wanted != nonzero) | (wanted != odd),
                box,
                box.height / _CHECK_ROWS,
                _DEPTH,
            ):
                return path
        raise BooleanError("a path boolean failed")


def united(regions: Sequence[Region]) -> Region:
    """In pairs, as adding one at a time would go over the growing whole again and again."""
    if len(regions) < 2:
        return regions[0] if regions else NOWHERE
    half = len(regions) // 2
    return united(regions[:half]) | united(regions[half:])


def _left_out(holder: Array, other: Array, within: Array) -> Array:
    return other & within & ~holder


def _own_then_simplified(fill: Fill, simple: bool) -> Iterator[Fill]:
    if simple:
        yield fill
    yield from attempts(fill, Fill(Path()), "union")


def _is_one_loop(before: Path, after: Path) -> bool:
    alike = before.verbs.count("M") == after.verbs.count("M") == 1
    return alike and len(before.verbs) == len(after.verbs)


def _dash_work(path: Path, stroke: Stroke) -> float:
    """The number of dashes, times the number of others that each may cross."""
    period = sum(stroke.dashes)
    count = path_length(path) / period
    return count * max(1.0, min(count, stroke.width / period))


def _check_size(box: Box) -> None:
    if not box.is_empty and max(map(abs, box)) > _LARGEST:
        raise BooleanError("its coordinates are too large to cut")


def _occurs_closely(
    outlines: tuple[FillEdges, ...], wanted: Callable[..., Array], box: Box
) -> bool:
    return occurs(outlines, wanted, box, max(_CLOSE_ROWS, box.height / _MOST_ROWS), _DEPTH)


NOWHERE = Region(Fill(Path()), simple=True)
