"""Cut a fill to a box without a path boolean, one side of the box after the other.

Each stretch of a contour that lies beyond a side is replaced by a line along that side. Inside the
box every point keeps its winding number, so the result is exact under both fill rules. Its contours
may overlap, as the source's did, and may run back and forth along a side.
"""

from __future__ import annotations

from collections.abc import Iterator

from maskport.geometry.box import Box
from maskport.geometry.cubics import Contour, Segment, contours_of, cross, line, path_of
from maskport.geometry.path import Path, turning_points

# Halvings of a curve's parameter, down to a millionth of it.
_HALVINGS = 20


def cut_to_box(path: Path, box: Box, hair: float) -> Path:
    """Contours that are left thinner than `hair` go.

    >>> cut_to_box(Path("MLLZ", (0, 0, 4, 0, 0, 4)), Box(-1, -1, 2, 9), 0.01).coords
    (0.0, 0.0, 2.0, 0.0, 2.0, 2.0, 0.0, 4.0)
    """
    # Each side as the turn that makes it an upper limit on x.
    sides = (1 + 0j, box.x1), (-1 + 0j, -box.x0), (-1j, box.y1), (1j, -box.y0)
    loops = []
    for loop, _ in contours_of(path):
        loop = _closed(loop)
        for turn, limit in sides:
            loop = _closed([part for s in loop for part in _parts_within(s, turn, limit)])
        if _is_thick(loop, hair):
            loops.append(Contour(loop, True))
    return path_of(loops)


def _closed(segments: list[Segment]) -> list[Segment]:
    """With a line across each gap."""
    loop = []
    for segment, following in zip(segments, segments[1:] + segments[:1]):
        loop.append(segment)
        if abs(segment.p3 - following.p0) > 1e-9:
            loop.append(line(segment.p3, following.p0))
    return loop


def _parts_within(segment: Segment, turn: complex, limit: float) -> Iterator[Segment]:
    p0, p1, p2, p3, straight = segment
    a, d = (p0 * turn).real - limit, (p3 * turn).real - limit
    if straight:
        if a <= 0 and d <= 0:
            yield segment
        elif a < 0 or d < 0:
            crossing = p0 + (p3 - p0) * a / (a - d)
            yield line(p0, crossing) if a < 0 else line(crossing, p3)
        return
    b, c = (p1 * turn).real - limit, (p2 * turn).real - limit
    if max(a, b, c, d) <= 0:
        yield segment
    elif min(a, b, c, d) < 0:
        beyond = lambda t: (segment.at(t) * turn).real > limit
        # A curve can also wave without reaching beyond its ends, which the quarters find.
        knots, cuts = sorted((0, 0.25, 0.5, 0.75, 1, *turning_points(a, b, c, d))), [0.0]
        for low, high in zip(knots, knots[1:]):
            if (side := beyond(low)) != beyond(high):
                for _ in range(_HALVINGS):
                    middle = (low + high) / 2
                    low, high = (middle, high) if beyond(middle) == side else (low, middle)
                cuts.append((low + high) / 2)
        spans = zip(cuts, [*cuts[1:], 1.0])
        yield from (segment.part(s, e) for s, e in spans if not beyond((s + e) / 2))


def _is_thick(loop: list[Segment], hair: float) -> bool:
    if not loop:
        return False
    points = [point for s in loop for point in ((s.p0,) if s.straight else s[:3])]
    steps = [(p - points[0], q - points[0]) for p, q in zip(points, points[1:])]
    size = max(abs(q) for _, q in steps) if steps else 0.0
    return sum(abs(cross(p, q)) for p, q in steps) > hair * size
