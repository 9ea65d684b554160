"""The corners of a stroke, and how far their miters reach."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from maskport.geometry.affine import Affine
from maskport.geometry.box import Box
from maskport.geometry.cubics import Segment, contours_of, direction
from maskport.geometry.path import Path
from maskport.geometry.stroke_style import Stroke

# Of the stroke's width. Some renderers follow a segment or a handle this short, and some skip it.
_SHORT = 1 / 64
# A miter this near its limit may be drawn by one renderer and bevelled by another.
_NEAR_LIMIT = 1.02


class Corner(NamedTuple):
    before: Segment
    after: Segment

    @property
    def ratio(self) -> float:
        """Of its miter's length to the stroke's width."""
        return 2 / max(abs(self.before.heading_out + self.after.heading_in), 1e-9)

    def tip(self, stroke: Stroke) -> complex | None:
        """Where its miter ends, unless it is bevelled."""
        if (ratio := self.ratio) > _NEAR_LIMIT * stroke.miter_limit:
            return None
        outward = direction(self.before.heading_out - self.after.heading_in)
        return self.after.p0 + outward * ratio * stroke.width / 2


def corners_of(path: Path, noise: float = 0) -> Iterator[Corner]:
    """Segments and handles no longer than `noise` count as points."""
    for contour in contours_of(path):
        segments = [_steadied(s, noise) for s in contour.segments if s.size > noise]
        yield from map(Corner, segments, segments[1:] + segments[: contour.closed])


def _steadied(segment: Segment, noise: float) -> Segment:
    p0, p1, p2, p3, straight = segment
    if straight or min(abs(p1 - p0), abs(p3 - p2)) > noise:
        return segment
    return Segment(p0, p1 if abs(p1 - p0) > noise else p0, p2 if abs(p3 - p2) > noise else p3, p3)


def ink_bounds(path: Path, stroke: Stroke | None, matrix: Affine) -> Box:
    """A box around a fill or a stroke, by its curves and miters, not by their handles and limit."""
    placed = path.transformed(matrix)
    if stroke is None:
        return placed.tight_bounds()
    # A subpath that is closed at once has no curve, but has caps.
    line = placed.hull() if "MZ" in path.verbs else placed.tight_bounds()
    tips = (
        matrix.apply(tip.real, tip.imag)
        for noise in ((0, _SHORT * stroke.width) if stroke.join == "miter" else ())
        for corner in corners_of(path, noise)
        if (tip := corner.tip(stroke)) is not None
    )
    sides = line.grown(stroke._replace(join="round").reach * matrix.stretch)
    return Box.around([sides, *(Box(x, y, x, y) for x, y in tips)])
