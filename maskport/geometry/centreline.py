"""The line that a stroke follows: short pieces that know their true tangents, cut into dashes."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array, centred_steps, expand, first_of_runs, previous, unit
from maskport.geometry.flatten import Curves, curves_of
from maskport.geometry.path import Path
from maskport.geometry.stroke_style import Stroke

# A step shorter than this share of the tolerance has no direction: it is rounding noise.
# Like other thresholds it is no round number, which art would hit exactly.
_NOISE = 0.0137
# Near a cusp one piece holds most of a curve's turn. It is cut again where it turns this many
# times more than the pen's width allows, or by more than a radian.
_SHARP = 1.5
_LEAST_PER_RADIAN = 1.0
# A handle below this share of its curve's chord counts, more and more, as doubled.
_SHORT_HANDLE = 0.05


class Pieces(NamedTuple):
    start: Array
    end: Array
    heading_in: Array
    heading_out: Array
    corner: Array
    """Whether it starts at a vertex of the path, where the join style applies."""
    successor: Array
    """The piece that it joins, or -1 where it ends in a cap."""
    contour: Array
    owner: Array


def _successors(contour: Array, closed: Array) -> Array:
    first = first_of_runs(contour).nonzero()[0]
    successor = np.arange(1, len(contour) + 1)
    successor[np.concatenate((first[1:], first[:1])) - 1] = np.where(closed.take(first), first, -1)
    return successor


def _first_long(noise: Array, a: Array, b: Array, c: Array) -> Array:
    return unit(np.where(np.abs(a) > noise, a, np.where(np.abs(b) > noise, b, c)))


def _shares(parts: Array) -> tuple[Array, Array, Array]:
    """Cut 0..1 into a fractional number of parts: each part's item, its start and its end.

    New cuts come in from both ends, so one part becomes three without a jump.
    """
    parts = np.fmin(np.fmax(parts, 1), 512)
    aside = np.ceil((parts - 1) / 2).astype(np.intp)
    item, rank = expand(2 * aside + 1)
    rank, aside, parts = rank - aside.take(item), aside.take(item), parts.take(item)
    low = np.where(rank == -aside, 0, 0.5 + (rank - 0.5) / parts)
    return item, low, np.where(rank == aside, 1, 0.5 + (rank + 0.5) / parts)


def centreline(
    paths: Sequence[Path], per_radian: Array, tolerance: Array, half_width: Array
) -> Pieces | None:
    curves = curves_of(paths)
    _, owner, contour, p0, p1, p2, p3 = curves
    drawn = curves.verb != ord("M")
    long = np.abs(p1 - p0) + np.abs(p2 - p1) + np.abs(p3 - p2) > _NOISE * tolerance.take(owner)
    has_length = np.bincount(contour, long).take(contour) > 0
    closed = (np.bincount(contour, curves.verb == ord("Z")).take(contour) > 0) & has_length
    # A subpath without length keeps one piece, for its caps.
    keep = (drawn & (long | (~has_length & previous(~drawn)))).nonzero()[0]
    if not len(keep):
        return None
    curves = Curves(*(column.take(keep) for column in curves))
    _, owner, contour, p0, _, _, p3 = curves
    tolerance, long = tolerance.take(owner), long.take(keep)
    if any("C" in path.verbs for path in paths):
        row, line = _along_curves(
            curves, long, per_radian.take(owner), tolerance, half_width.take(owner)
        )
    else:  # A line is one piece.
        row, heading = np.arange(len(keep)), np.where(long, unit(p3 - p0), 1)
        line = _Steps(p0, p3, heading, heading, np.ones(len(keep), bool))
    successor = _successors(contour.take(row), closed.take(keep).take(row))
    joined = successor >= 0
    line.start[successor[joined]] = line.end[joined]
    return Pieces(*line, successor, contour.take(row), owner.take(row))


class _Steps(NamedTuple):
    start: Array
    end: Array
    heading_in: Array
    heading_out: Array
    corner: Array

    @property
    def swing(self) -> Array:
        return np.angle(self.heading_out * self.heading_in.conj())


def _along_curves(
    curves: Curves, long: Array, per_radian: Array, tolerance: Array, half_width: Array
) -> tuple[Array, _Steps]:
    """Pieces short enough for the pen, and the curve of each. The arrays are for each curve."""
    _, _, _, p0, p1, p2, p3 = curves
    noise = _NOISE * tolerance
    enter = np.where(long, _first_long(noise, p1 - p0, p2 - p0, p3 - p0), 1)
    leave = np.where(long, _first_long(noise, p3 - p2, p3 - p1, p3 - p0), 1)
    middle = p3 + p2 - p1 - p0
    middle = np.where(np.abs(middle) > noise, middle, -enter)
    turn = np.abs(np.angle(middle / enter)) + np.abs(np.angle(leave / middle))
    steps = curves.steps(tolerance) + turn * per_radian
    row, t, _ = centred_steps(steps, (curves.verb == ord("C")) & long)
    sharpness = per_radian / _SHARP + _LEAST_PER_RADIAN
    steps_at = partial(_steps, curves, enter, leave, tolerance, half_width)
    line = steps_at(row, t)
    parts = np.abs(line.swing) * sharpness.take(row)
    if parts.max() > 1:
        piece, _, share = _shares(parts)
        before = np.where(line.corner, 0, previous(t)).take(piece)
        row, t = row.take(piece), before * (1 - share) + t.take(piece) * share
        line = steps_at(row, t)
        piece, line = _fanned(line, np.abs(line.swing) * sharpness.take(row))
        row = row.take(piece)
    return row, line


def _steps(
    curves: Curves, enter: Array, leave: Array, tolerance: Array, pen: Array, row: Array, t: Array
) -> _Steps:
    """The pieces that end at each t of each row's curve."""
    corner = first_of_runs(row)
    first = corner.nonzero()[0]
    end, velocity = curves.points(row, t), curves.velocities(row, t)
    start = previous(end)
    start[first] = curves.p0
    # On a cusp the velocity is noise. Beside one, it runs across the way that the curve came.
    moving = np.abs(velocity) > _NOISE * tolerance.take(row)
    heading_out = unit(np.where(moving, velocity, 1j * (end - start)))
    for tip, handle, heading in ((curves.p0, curves.p1, enter), (curves.p3, curves.p2, leave)):
        doubled = 1 - np.abs(handle - tip) / (
            _SHORT_HANDLE * np.abs(curves.p3 - curves.p0) + 1e-300
        )
        if (chosen := ((doubled > 0) & (curves.verb == ord("C"))).take(row).nonzero()[0]).size:
            own = row.take(chosen)
            # Tilted this far, the pen still reaches to within the tolerance.
            most = (doubled * np.sqrt(2 * tolerance / pen).clip(0, 0.5)).take(own)
            room = np.abs(end.take(chosen) - tip.take(own)) / pen.take(own)
            heading_out[chosen] = _held_back(heading_out[chosen], heading.take(own), room, most)
    heading_out[first - 1] = previous(leave)
    heading_in = previous(heading_out)
    heading_in[first] = enter
    return _Steps(start, end, heading_in, heading_out, corner)


def _held_back(heading: Array, at_tip: Array, room: Array, most: Array) -> Array:
    """Headings turned back, by up to `most` radians, to within `room` of that at a curve's tip.

    From a doubled control point a curve turns before it moves, so one end of the pen would swing
    out behind the cap. Browsers leave that sliver out.
    """
    turn = np.angle(heading * at_tip.conj())
    excess = (np.abs(turn) - room).clip(0, most) * np.cos(turn / 2)
    return heading * np.exp(-1j * np.sign(turn) * excess)


def _fanned(line: _Steps, parts: Array) -> tuple[Array, _Steps]:
    """Turn the pen in even steps where the curve turns all but on the spot."""
    piece, low, high = _shares(parts)
    start, end, heading_in, heading_out, corner = (column.take(piece) for column in line)
    swing = line.swing.take(piece)
    # A half turn may go either way round. Made at one point, it sweeps the same in both.
    share = np.where(high == 1, 1, high + (0.5 - high) * (swing / np.pi) ** 8)
    end = start * (1 - share) + end * share
    start = np.where(low == 0, start, previous(end))
    heading_out = np.where(high == 1, heading_out, heading_in * np.exp(1j * swing * high))
    heading_in = np.where(low == 0, heading_in, previous(heading_out))
    return piece, _Steps(start, end, heading_in, heading_out, corner & (low == 0))


def dash_count(line: Pieces, stroke: Stroke) -> float:
    """About how many dashes `dashed` would make, before it makes them."""
    if not stroke.dashes:
        return 0.0
    periods = np.abs(line.end - line.start).sum() / sum(stroke.dashes)
    return float(periods + first_of_runs(line.contour).sum()) * len(stroke.dashes) / 2


def dashed(line: Pieces, stroke: Stroke) -> Pieces | None:
    """The pieces of one path that its dashes cover."""
    pattern = np.concatenate(([0.0], np.cumsum(stroke.dashes)))
    period, per_period = pattern[-1], len(stroke.dashes) // 2
    # A piece is an arc, a little longer than its chord; dashes would drift by the difference.
    bend = np.minimum(np.abs(line.heading_out - line.heading_in), 0.6)
    length = np.abs(line.end - line.start) * (1 + bend * bend / 24)
    reached = length.cumsum()
    first = first_of_runs(line.contour).nonzero()[0]
    last = np.append(first[1:], len(length)) - 1
    origin = (reached - length).take(first)
    total = reached.take(last) - origin
    phase = stroke.dash_offset % period
    periods = np.floor((total + phase) / period) + 1

    contour, rank = expand(periods.astype(np.intp) * per_period)
    cycle, slot = np.divmod(rank, per_period)
    on, off = (cycle * period + pattern.take(2 * slot + k) - phase for k in (0, 1))
    limit, noise = total.take(contour), 1e-6 * period
    keep = ((off > noise) | (on > -noise)) & ((on < limit - noise) | (on <= 0))
    if not keep.any():
        return None
    contour, limit = contour[keep], limit[keep]
    at_start, at_end = on[keep] <= noise, off[keep] > limit + noise
    on, off = (np.clip(v[keep], 0, limit) + origin.take(contour) for v in (on, off))

    low = np.clip(reached.searchsorted(on + noise), first.take(contour), last.take(contour))
    high = np.clip(reached.searchsorted(off - noise), low, last.take(contour))
    dash, rank = expand(high - low + 1)
    piece = low.take(dash) + rank

    def cut(distance: Array) -> tuple[Array, Array]:
        span = length.take(piece)
        t = np.clip(1 - (reached.take(piece) - distance.take(dash)) / np.fmax(span, 1e-300), 0, 1)
        between = lambda a, b: a.take(piece) * (1 - t) + b.take(piece) * t
        return between(line.start, line.end), unit(between(line.heading_in, line.heading_out))

    (start, heading_in), (end, heading_out) = cut(on), cut(off)
    successor = _successors(dash, np.zeros(len(dash), bool))
    # A dash that crosses the start of a closed subpath is one dash, with a join there.
    opening = first_of_runs(contour).nonzero()[0]
    closing = np.append(opening[1:], len(contour)) - 1
    loops = line.successor.take(last).take(contour.take(opening)) >= 0
    wraps = loops & at_start.take(opening) & at_end.take(closing)
    successor[dash.searchsorted(closing[wraps], "right") - 1] = dash.searchsorted(opening[wraps])
    joined = successor >= 0
    start[successor[joined]] = end[joined]
    corner, owner = line.corner.take(piece), line.owner.take(piece)
    return Pieces(start, end, heading_in, heading_out, corner, successor, dash, owner)
