"""Redraw the output of a boolean or a stroker in as few segments as a designer would use."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from maskport.geometry.arcs import arc_cubics, circle_along, samples
from maskport.geometry.cubics import (
    Contour,
    Segment,
    contours_of,
    distance_to_line,
    dot,
    line,
    path_of,
    turn_between,
)
from maskport.geometry.fitting import fitted_cubic
from maskport.geometry.path import Path

# In radians: sharper joints are corners. Lines that stand for a curve meet at greater angles.
_SMOOTH = 0.05
_SMOOTH_LINES = 0.45
# One cubic follows no more of a turn than this, in radians, unless it is tiny.
_WIDEST_TURN = 2.2
# The shares of the tolerance for dropping specks and hairs, for fitting, and for straightening.
_SPECK, _FIT, _STRAIGHT = 0.3, 0.6, 0.3
# Bounds the work on a line that has thousands of points.
_MOST_JOINED = 256


def refitted(path: Path, tolerance: float) -> Path:
    """The same outline, to about the tolerance, with its corners and directions.

    Closed contours are taken as fills: they lose their slivers, and may start elsewhere.
    """
    return path_of(_refitted(contour, tolerance) for contour in contours_of(path))


def _refitted(contour: Contour, tolerance: float) -> Contour:
    segments, closed = _without_specks(contour.segments, _SPECK * tolerance), contour.closed
    if closed:
        segments = _without_hairs(segments, _SPECK * tolerance)
    if not segments:
        return Contour([], True) if closed else contour
    runs = _smooth_runs(segments, closed, tolerance)
    segments = [segment for run in runs for segment in _fitted(run, _FIT * tolerance)]
    segments = _straightened(segments, closed, _STRAIGHT * tolerance)
    if closed:
        if len(segments) < 3 and all(segment.straight for segment in segments):
            return Contour([], True)
        # A closing line costs nothing to write, and a slanted one saves most.
        last = max(range(len(segments)), key=lambda index: (_saving(segments[index]), index))
        segments = segments[last + 1 :] + segments[: last + 1]
    return Contour(segments, closed)


def _saving(segment: Segment) -> int:
    chord = segment.p3 - segment.p0
    return segment.straight * (1 + (min(abs(chord.real), abs(chord.imag)) > 1e-4 * abs(chord)))


def _without_specks(segments: Sequence[Segment], least: float) -> list[Segment]:
    kept: list[Segment] = []
    at = segments[0].p0
    for segment in segments:
        if segment.p0 != at:
            segment = segment.between(at, segment.p3)
        if abs(segment.p3 - at) > least or segment.size > 2 * least:
            kept.append(segment)
            at = segment.p3
    if kept and at != segments[-1].p3:
        kept[-1] = kept[-1].between(kept[-1].p0, segments[-1].p3)
    return kept


def _without_hairs(segments: Sequence[Segment], width: float) -> list[Segment]:
    """Zip up a loop wherever it turns back along itself. A sliver goes altogether."""
    kept: list[Segment] = []
    for segment in segments:
        pending = [segment]
        while kept and pending and (rest := _zipped(kept[-1], pending[0], width)) is not None:
            kept.pop()
            pending = rest
        if pending and kept and pending[0].p0 != kept[-1].p3:
            pending = [pending[0].between(kept[-1].p3, pending[0].p3)]
        kept += pending
    while len(kept) > 1 and (rest := _zipped(kept[-1], kept[0], width)) is not None:
        kept = rest + kept[1:-1]
    if kept and kept[-1].p3 != kept[0].p0:
        kept[-1] = kept[-1].between(kept[-1].p0, kept[0].p0)
    return kept


def _zipped(out: Segment, back: Segment, width: float) -> list[Segment] | None:
    """What is left of two segments, if one only retraces the other."""
    if dot(out.p3 - out.p2, back.p1 - back.p0) > 0 or dot(out.heading_out, back.heading_in) > -0.7:
        return None
    for long, short in ((out.reversed(), back), (back, out.reversed())):
        share = short.size / (long.size or 1.0)
        if share > 1.2:
            continue
        for part in (0.3, 0.65, 1.0):
            point = short.at(part)
            t = long.nearest(point, min(share * part, 1.0))
            if abs(long.at(t) - point) > width:
                break
        else:
            rest = long.part(t, 1).between(short.p3, long.p3)
            if rest.size <= width:
                return []
            return [rest if long is back else rest.reversed()]
    return None


def _is_smooth(before: Segment, after: Segment, tolerance: float) -> bool:
    if before.straight == after.straight:
        turn = abs(turn_between(before.heading_out, after.heading_in))
        if not before.straight:
            return turn < _SMOOTH
        # A chord lies an eighth of its length times its turn from its arc.
        longer = max(abs(before.p3 - before.p0), abs(after.p3 - after.p0))
        return 1e-4 < turn < _SMOOTH_LINES and longer * turn < 8 * _FIT * tolerance
    # Booleans turn the shortest curves into lines.
    short = (before if before.straight else after).size < 8 * tolerance
    return short and abs(turn_between(before.heading_out, after.heading_in)) < 2 * _SMOOTH


def _smooth_runs(segments: list[Segment], closed: bool, tolerance: float) -> list[list[Segment]]:
    runs = [[segments[0]]]
    for before, after in zip(segments, segments[1:]):
        if _is_smooth(before, after, tolerance):
            runs[-1].append(after)
        else:
            runs.append([after])
    if closed and len(runs) > 1 and _is_smooth(segments[-1], segments[0], tolerance):
        runs[0][:0] = runs.pop()
    return runs


def _longest(
    attempt: Callable[[int], list[Segment] | None], least: int, most: int
) -> tuple[int, list[Segment]]:
    """The greatest count for which the attempt works, by doubling and halving; else zero."""
    best: tuple[int, list[Segment]] = 0, []
    count, failed = least, most + 1
    while best[0] < count < failed:
        if found := attempt(count):
            best = count, found
        elif count == least:
            break
        else:
            failed = count
        count = min(2 * count, most) if failed > most else (best[0] + failed) // 2
    return best


def _fitted(run: list[Segment], tolerance: float) -> Iterator[Segment]:
    if len(run) == 1:
        yield run[0]
        return
    points = [samples(segment) for segment in run]
    at = 0

    def along(count: int) -> list[complex]:
        return [run[at].p0, *chain.from_iterable(points[at : at + count])]

    def as_arc(count: int) -> list[Segment] | None:
        chosen = along(count)
        circle = circle_along(chosen)
        sweep = circle and circle.sweep(chosen, tolerance)
        if not circle or not sweep:
            return None
        curves = arc_cubics(circle.centre, chosen[0], chosen[-1], sweep)
        return curves if len(curves) < count else run[at : at + count]

    def as_cubic(count: int) -> list[Segment] | None:
        if count == 2 and (whole := _rejoined(run[at], run[at + 1], tolerance)):
            return [whole]
        enter, leave = _headings(run, at)[0], _headings(run, at + count - 1)[1]
        if abs(turn_between(enter, leave)) > _WIDEST_TURN:
            return None
        curve = fitted_cubic(along(count), enter, leave, tolerance)
        return [curve] if curve else None

    while at < len(run):
        # A curve has as many numbers as three lines.
        least, most = 4 if run[at].straight else 2, min(len(run) - at, _MOST_JOINED)
        count, curves = _longest(as_arc, least, most)
        if count < most and len(curves) < 2:
            longer, cubic = _longest(as_cubic, max(least, count + 1), most)
            count, curves = (longer, cubic) if longer else (count, curves)
        yield from curves or run[at : at + 1]
        at += count or 1


def _headings(run: Sequence[Segment], index: int) -> tuple[complex, complex]:
    """A line in a run is a chord: the curve turns away from it by half of its share of a joint."""
    segment = run[index]
    enter, leave = segment.heading_in, segment.heading_out
    if not segment.straight:
        return enter, leave
    halves = [
        turn_between(before.heading_out, after.heading_in)
        * segment.size
        / (before.size + after.size)
        for before, after in zip(run[max(index - 1, 0) :], run[max(index, 1) : index + 2])
    ]
    return enter * cmath.rect(1, -halves[0]), leave * cmath.rect(1, halves[-1])


def _rejoined(first: Segment, second: Segment, tolerance: float) -> Segment | None:
    """The cubic that was split into these two. Its handles at the cut say where."""
    before, after = abs(first.p3 - first.p2), abs(second.p1 - second.p0)
    if not before or not after:
        return None
    t = before / (before + after)
    start, end = first.p0, second.p3
    whole = Segment(start, start + (first.p1 - start) / t, end + (second.p2 - end) / (1 - t), end)
    pairs = ((t, first.p3), (t / 2, first.at(0.5)), ((1 + t) / 2, second.at(0.5)))
    return whole if all(abs(whole.at(at) - point) <= tolerance / 2 for at, point in pairs) else None


def _straightened(segments: list[Segment], closed: bool, tolerance: float) -> list[Segment]:
    """Flat curves as lines, and lines in a row as one."""
    segments = [
        line(s.p0, s.p3) if not s.straight and s.is_flat(tolerance) else s for s in segments
    ]

    def continues(passed: Sequence[complex], before: Segment, after: Segment) -> bool:
        return (
            before.straight
            and after.straight
            and len(passed) < _MOST_JOINED
            and all(distance_to_line(p, before.p0, after.p3) <= tolerance for p in passed)
        )

    if closed:
        corners = (
            index
            for index, segment in enumerate(segments)
            if not continues([segment.p0], segments[index - 1], segment)
        )
        first = next(corners, 0)
        segments = segments[first:] + segments[:first]
    result, passed = segments[:1], []
    for segment in segments[1:]:
        passed.append(segment.p0)
        if continues(passed, result[-1], segment):
            result[-1] = line(result[-1].p0, segment.p3)
        else:
            result.append(segment)
            passed = []
    return result
