"""The line that a stroke follows: short pieces that know their true tangents, cut into dashes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array, centred_steps, expand, first_of_runs, unit
from maskport.geometry.flatten import Curves, curves_of
from maskport.geometry.path import Path
from maskport.geometry.stroke_style import Stroke

# A step shorter than this share of the tolerance has no direction: it is rounding noise.
_NOISE = 0.0137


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
    successor[np.roll(first, -1) - 1] = np.where(closed.take(first), first, -1)
    return successor


def _first_long(noise: Array, a: Array, b: Array, c: Array) -> Array:
    return unit(np.where(np.abs(a) > noise, a, np.where(np.abs(b) > noise, b, c)))


def centreline(paths: Sequence[Path], per_radian: Array, tolerance: Array) -> Pieces | None:
    curves = curves_of(paths)
    _, owner, contour, p0, p1, p2, p3 = curves
    drawn = curves.verb != ord("M")
    long = np.abs(p1 - p0) + np.abs(p2 - p1) + np.abs(p3 - p2) > _NOISE * tolerance.take(owner)
    has_length = np.bincount(contour, long).take(contour) > 0
    closed = (np.bincount(contour, curves.verb == ord("Z")).take(contour) > 0) & has_length
    # A subpath without length keeps one piece, for its caps.
    keep = (drawn & (long | (~has_length & np.roll(~drawn, 1)))).nonzero()[0]
    if not len(keep):
        return None
    curves = Curves(*(column.take(keep) for column in curves))
    _, owner, contour, p0, p1, p2, p3 = curves
    tolerance, long = tolerance.take(owner), long.take(keep)
    enter = np.where(long, _first_long(_NOISE * tolerance, p1 - p0, p2 - p0, p3 - p0), 1)
    leave = np.where(long, _first_long(_NOISE * tolerance, p3 - p2, p3 - p1, p3 - p0), 1)
    middle = unit(p3 + p2 - p1 - p0)
    turn = np.abs(np.angle(middle / enter)) + np.abs(np.angle(leave / middle))
    steps = curves.steps(tolerance) + turn * per_radian.take(owner)
    row, t, counts = centred_steps(steps, (curves.verb == ord("C")) & long)
    last = counts.cumsum() - 1
    first = last + 1 - counts

    end, heading_out = curves.points(row, t), unit(curves.velocities(row, t))
    heading_out[last] = leave
    start, heading_in = np.roll(end, 1), np.roll(heading_out, 1)
    start[first], heading_in[first] = p0, enter
    corner = np.zeros(len(row), bool)
    corner[first] = True
    successor = _successors(contour.take(row), closed.take(keep).take(row))
    joined = successor >= 0
    start[successor[joined]] = end[joined]
    return Pieces(
        start, end, heading_in, heading_out, corner, successor, contour.take(row), owner.take(row)
    )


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
