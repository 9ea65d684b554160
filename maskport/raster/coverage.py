"""How much of each pixel each path covers, for many paths in one batch of array calls.

Summing signed areas is exact for a simple path but wrong where a path overlaps itself. Sampling on
sub-scanlines handles overlap, but jumps when an edge crosses a sample row, so a rounded coordinate
would change pixels. This does both: each pixel row is cut into strips, edges into pieces inside
one strip and one pixel column, and each piece weighs the share of the strip's height that it
spans. Sorted by x, the running sum of weights is the strip's mean winding number, and the fill
rule is applied to that. The result is the exact area for simple paths, is within one strip's
height elsewhere, and is continuous in every coordinate.

All sums are integers, so no pixel depends on what else is in the batch.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array, expand, first_of_runs
from maskport.geometry.flatten import Edges, fill_edges
from maskport.ir import Geometry

_STRIP_BITS = 4
STRIPS = 1 << _STRIP_BITS
_Y_BITS = 12
_UNIT = 1 << _Y_BITS
_X_BITS = 10
_WEIGHT_BITS = _Y_BITS + 2
_WEIGHT_MASK = (1 << _WEIGHT_BITS) - 1
_FAR = 1e12
# Moves ties off the round numbers where art puts its edges.
_TIE = 3.1e-5
# Rounded coordinates leave a convex outline with dents of this many radians in all, and with
# edges this short where it closes. Neither can hide an overlap that is worth a level.
_DENTS = 0.01
_NO_LENGTH = 1e-3
_PIECES_PER_BATCH = 1 << 16
_PIECES_PER_BAND = 1 << 23


class Cells(NamedTuple):
    """Coverage as steps: `level[i]` holds from pixel `position[i]` to the next position."""

    position: Array
    """Row times width plus column, within the band."""
    level: Array
    first: list[int]
    """Path k owns `first[k]` to `first[k + 1]`."""


def device_edges(geometries: Sequence[Geometry], matrices: Sequence[Affine]) -> Edges:
    parts = []
    for stroked in (False, True):
        chosen = [k for k, shape in enumerate(geometries) if bool(shape.stroke) == stroked]
        if not chosen:
            continue
        paths, placing = [geometries[k].path for k in chosen], [matrices[k] for k in chosen]
        if stroked:
            from maskport.geometry.stroke import stroke_edges

            styles = [style for k in chosen if (style := geometries[k].stroke)]
            edges = stroke_edges(paths, styles, placing)
        else:
            edges = fill_edges(paths, placing)
        parts.append(edges._replace(owner=np.take(chosen, edges.owner)))
    start, end, owner = Edges.joined(parts)
    return Edges(_bounded(start), _bounded(end), owner)


def _bounded(points: Array) -> Array:
    return np.fmin(np.fmax(points.view(np.float64), -_FAR), _FAR).view(np.complex128)


def _sampled(edges: Edges, boxes: Array, sample: complex) -> Edges:
    """Staircases around the pixels whose sample point is inside.

    A point on a left or bottom edge is inside, and one on a right or top edge is not.
    """
    start, end, owner = edges
    down = start.imag < end.imag
    top, bottom = np.where(down, start, end) - sample, np.where(down, end, start) - sample
    low, high = boxes[:, 1].take(owner), boxes[:, 3].take(owner)
    first, stop = (np.clip(np.floor(p.imag + _TIE) + 1, low, high) for p in (top, bottom))
    edge, rank = expand((stop - first).astype(np.intp))
    row, top, along = first.take(edge) + rank, top.take(edge), (bottom - top).take(edge)
    x = np.ceil(top.real + along.real * np.clip((row - top.imag) / along.imag, 0, 1) - _TIE)
    down = down.take(edge)
    return Edges(x + 1j * (row + ~down), x + 1j * (row + down), owner.take(edge))


class Scanner:
    """Scans geometries, each inside its own pixel box, one band of rows at a time."""

    def __init__(
        self,
        geometries: Sequence[Geometry],
        matrices: Sequence[Affine],
        boxes: Sequence[Box],
        window: Box,
        sample: complex | None,
    ) -> None:
        self._left, self._width = int(window.x0), int(window.width)
        self._boxes = np.array(boxes, np.int64)
        self._even_odd = np.array([g.rule == "evenodd" and not g.stroke for g in geometries])
        edges = device_edges(geometries, matrices)
        aliased = np.array([sample is not None or not g.antialias for g in geometries])
        whole_rows = aliased | self._without_overlap(edges, geometries)
        if aliased.any():
            chosen = aliased.take(edges.owner)
            hard, soft = (Edges(*(column[k] for column in edges)) for k in (chosen, ~chosen))
            hard = _sampled(hard, self._boxes, 0.5 + 0.5j if sample is None else sample)
            edges = Edges.joined([hard, soft])
        self._strips = np.where(whole_rows, 1, STRIPS)
        self._prepare(edges)

    @staticmethod
    def _without_overlap(edges: Edges, geometries: Sequence[Geometry]) -> Array:
        """Which are one convex loop: those need no strips."""
        single = np.array([not g.stroke and g.path.verbs.count("M") == 1 for g in geometries])
        step = edges.end - edges.start
        kept = (single.take(edges.owner) & (np.abs(step) > _NO_LENGTH)).nonzero()[0]
        if not len(kept):
            return single
        step, owner = step.take(kept), edges.owner.take(kept)
        first = first_of_runs(owner).nonzero()[0]
        before = np.concatenate((step[-1:], step[:-1]))
        before[first] = step.take(np.concatenate((first[1:], first[:1])) - 1)
        turn = np.angle(step * before.conj())
        net, total = (np.bincount(owner, turns, len(single)) for turns in (turn, np.abs(turn)))
        return single & (np.abs(net) > np.pi) & (total < 2 * np.pi + _DENTS)

    def _prepare(self, edges: Edges) -> None:
        scale = (self._strips * float(_UNIT)).take(edges.owner)
        y0, y1 = np.rint(edges.start.imag * scale), np.rint(edges.end.imag * scale)
        low = np.maximum(np.minimum(y0, y1), self._boxes[:, 1].take(edges.owner) * scale)
        high = np.minimum(np.maximum(y0, y1), self._boxes[:, 3].take(edges.owner) * scale)
        keep = (low < high).nonzero()[0]
        keep = keep.take(edges.owner.take(keep).argsort(kind="stable"))
        y0, y1, x0, x1 = (v.take(keep) for v in (y0, y1, edges.start.real, edges.end.real))
        self._owner = edges.owner.take(keep)
        self._scale = scale.take(keep).astype(np.int64)
        self._low, self._high = low.take(keep).astype(np.int64), high.take(keep).astype(np.int64)
        self._sign = np.where(y1 > y0, 1, -1)
        self._slope = (x1 - x0) / (y1 - y0)
        # Measured from the nearer end, an edge that runs far out keeps its precision here.
        self._intercept = np.where(abs(y0) < abs(y1), x0 - y0 * self._slope, x1 - y1 * self._slope)

    def scan(self, top: int, bottom: int) -> Cells | None:
        """The cells of these rows, or None if they are too many to hold at once."""
        low = np.maximum(self._low, top * self._scale)
        high = np.minimum(self._high, bottom * self._scale)
        edge = (low < high).nonzero()[0]
        low, high, owner = low.take(edge), high.take(edge), self._owner.take(edge)
        strips = ((high - 1) >> _Y_BITS) - (low >> _Y_BITS) + 1
        across = np.minimum(np.abs(self._slope.take(edge)) * (high - low), self._width)
        work = (strips + across).cumsum()
        total = work[-1] if len(work) else 0
        if total > _PIECES_PER_BAND and bottom - top > 1:
            return None
        cuts = [0, len(edge)]
        if total > _PIECES_PER_BATCH:
            marks = work.searchsorted(np.arange(_PIECES_PER_BATCH, total, _PIECES_PER_BATCH))
            cuts = sorted({*cuts, *owner.searchsorted(owner.take(marks)).tolist()})
        batches = [
            self._scan_batch(edge[a:b], low[a:b], high[a:b], strips[a:b], top, bottom - top)
            for a, b in zip(cuts, cuts[1:])
        ]
        position, level, owner = map(np.concatenate, zip(*batches))
        first = 2 * owner.searchsorted(np.arange(len(self._boxes) + 1))
        return Cells(position, level, first.tolist())

    def _scan_batch(
        self, edge: Array, low: Array, high: Array, strips: Array, top: int, rows: int
    ) -> tuple[Array, Array, Array]:
        owner = self._owner.take(edge)
        new_owner = first_of_runs(owner)
        owners, slot = owner[new_owner], new_owner.cumsum() - 1
        column_shift = _X_BITS + _WEIGHT_BITS
        line_shift = column_shift + self._width.bit_length()

        # One piece for each strip that an edge crosses.
        spread = lambda per_edge: per_edge.repeat(strips)
        strip = np.arange(strips.sum()) + spread((low >> _Y_BITS) - strips.cumsum() + strips)
        y0 = strip << _Y_BITS
        y1 = np.minimum(y0 + _UNIT, spread(high))
        np.maximum(y0, spread(low), out=y0)
        slope, intercept = spread(self._slope.take(edge)), spread(self._intercept.take(edge))
        xa, xb = y0 * slope + intercept, y1 * slope + intercept
        weight = (y1 - y0) * spread(self._sign.take(edge))
        line = strip * spread(STRIPS // self._strips.take(owner))
        line += spread((slot * rows - top) * STRIPS)
        left, right = (spread(self._boxes[:, k].take(owner).astype(float)) for k in (0, 2))
        line, x, weight = _split_at_columns(line, xa, xb, weight, left, right)

        # Sorting one packed integer is several times faster than an argsort.
        x = np.rint(x * (1 << _X_BITS)).astype(np.int64) - (self._left << _X_BITS)
        keys = (line << line_shift) + (x << _WEIGHT_BITS) + (weight + _UNIT)
        keys.sort()
        winding = ((keys & _WEIGHT_MASK) - _UNIT).cumsum()
        inside = np.minimum(np.abs(winding), _UNIT)
        even_odd = self._even_odd.take(owners)
        if even_odd.any():
            starts = keys.searchsorted((np.arange(len(owners) + 1) * rows * STRIPS) << line_shift)
            folded = np.abs(((winding + _UNIT) & (2 * _UNIT - 1)) - _UNIT)
            np.copyto(inside, folded, where=even_odd.repeat(starts[1:] - starts[:-1]))
        inside[1:] -= inside[:-1].copy()

        # Merge the strips of each row, and add up what falls into each pixel.
        keys &= ~(((STRIPS - 1) << line_shift) | _WEIGHT_MASK)
        keys += inside + _UNIT
        keys = keys[inside != 0]
        keys.sort()
        cell = keys >> column_shift
        first = first_of_runs(cell).nonzero()[0]
        step = (keys & _WEIGHT_MASK) - _UNIT
        cover = np.add.reduceat(step, first).cumsum()
        step *= (keys >> _WEIGHT_BITS) & ((1 << _X_BITS) - 1)
        missed = np.add.reduceat(step, first) / (1 << _X_BITS)

        cell = cell.take(first)
        column = cell & ((1 << self._width.bit_length()) - 1)
        slot, row = np.divmod(cell >> (self._width.bit_length() + _STRIP_BITS), rows)
        owner = owners.take(slot)
        full = self._strips.take(owner) * _UNIT
        position = np.empty(2 * len(cell), np.intp)
        position[0::2] = row * self._width + column
        position[1::2] = position[0::2] + (column < self._width)
        level = np.empty(2 * len(cell), np.float32)
        level[0::2], level[1::2] = (cover - missed) / full, cover / full
        return position, level, owner


def _split_at_columns(
    line: Array, xa: Array, xb: Array, weight: Array, left: Array, right: Array
) -> tuple[Array, Array, Array]:
    """Cut pieces that span several pixel columns. What lies outside the box lands on its sides."""
    x0, x1 = np.minimum(xa, xb), np.maximum(xa, xb)
    middle = np.minimum(np.maximum((x0 + x1) / 2, left), right)
    wide = (np.floor(x0) + 1 < x1).nonzero()[0]
    if not len(wide):
        return line, middle, weight
    x0, x1, left, right = (v.take(wide) for v in (x0, x1, left, right))
    first, last = (np.minimum(np.maximum(np.floor(x), left - 1), right) for x in (x0, x1))
    counts = (last - first).astype(np.intp) + 1
    piece, rank = expand(counts)
    column, x0, x1 = first.take(piece) + rank, x0.take(piece), x1.take(piece)
    whole, ends = weight.take(wide), counts.cumsum() - 1
    stop = np.minimum(column + 1, x1)
    reached = np.rint(whole.take(piece) * ((stop - x0) / (x1 - x0))).astype(np.int64)
    reached[ends] = whole
    share = reached.copy()
    share[1:] -= np.where(rank[1:], reached[:-1], 0)
    centre = (np.maximum(column, x0) + stop) / 2
    centre = np.minimum(np.maximum(centre, left.take(piece)), right.take(piece))
    weight[wide] = 0
    return (
        np.concatenate((line, line.take(wide).take(piece))),
        np.concatenate((middle, centre)),
        np.concatenate((weight, share)),
    )
