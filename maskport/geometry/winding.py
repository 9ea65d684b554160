"""Turn the contours of a boolean's result so that both fill rules agree.

They do not cross, but may touch, and one contour may run on through such a point either way. So
they are cut where they touch, each piece is turned to have the inside on its right, and the
pieces are linked again.
"""

from collections import Counter, defaultdict
from collections.abc import Callable

from maskport.geometry.cubics import Contour, Segment, contours_of, direction, path_of, reversed_run
from maskport.geometry.path import Path

# How far to each side a segment is probed: well above the rounding of coordinates in thousands.
_PROBE = 0.02
_MOST_PROBES = 5


def _pieces(path: Path) -> list[list[Segment]]:
    contours = [contour.segments for contour in contours_of(path)]
    visits = Counter(segment.p0 for segments in contours for segment in segments)
    pieces: list[list[Segment]] = []
    for segments in contours:
        cuts = [index for index, segment in enumerate(segments) if visits[segment.p0] > 1] or [0]
        twice = segments * 2
        pieces += (twice[a:b] for a, b in zip(cuts, [*cuts[1:], cuts[0] + len(segments)]))
    return pieces


def _side(piece: list[Segment], contains: Callable[[complex], bool]) -> int:
    """1 if the inside is on its right, -1 if on its left, and 0 along a hair."""
    for segment in sorted(piece, key=lambda s: -abs(s.p3 - s.p0))[:_MOST_PROBES]:
        point, aside = segment.at(0.47), 1j * _PROBE * direction(segment.velocity(0.47))
        if side := contains(point + aside) - contains(point - aside):
            return side
    return 0


def wound(path: Path, contains: Callable[[complex], bool]) -> Path:
    """Outlines clockwise and holes against it. Every contour of the path must be closed."""
    leaving: defaultdict[complex, list[list[Segment]]] = defaultdict(list)
    hairs: defaultdict[complex, list[list[Segment]]] = defaultdict(list)
    for piece in _pieces(path):
        side = _side(piece, contains)
        if side:
            piece = piece if side > 0 else reversed_run(piece)
            leaving[piece[0].p0].append(piece)
        elif piece[0].p0 != piece[-1].p3:
            hairs[piece[0].p0].append(piece)
            hairs[piece[-1].p3].append(reversed_run(piece))
    loops = []
    for start in list(leaving):
        while leaving[start]:
            loop = leaving[start].pop()
            while (end := loop[-1].p3) != start and (onward := leaving[end] or hairs[end]):
                loop += onward.pop()
            loops.append(Contour(loop, loop[-1].p3 == start))
    return path_of(loops)
