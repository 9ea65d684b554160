"""Strokes as edges, to be filled by the non-zero rule.

A stroke is what a pen sweeps that is held across the line. Each piece of the centre line adds its
two sides; joins and caps link the sides into loops. The inner side of a join goes through the
vertex, which keeps every winding the same way round however short the pieces are.
"""

from collections.abc import Sequence

import numpy as np

from maskport.base import limits
from maskport.geometry.affine import Affine
from maskport.geometry.arrays import Array, centred_steps, previous, transform_points
from maskport.geometry.centreline import Pieces, centreline, dash_count, dashed
from maskport.geometry.flatten import TOLERANCE, Edges
from maskport.geometry.path import Path
from maskport.geometry.stroke_style import Stroke


def stroke_edges(
    paths: Sequence[Path], strokes: Sequence[Stroke], matrices: Sequence[Affine]
) -> Edges:
    outliner = _Outliner(strokes, matrices)
    batches = [[index] for index, stroke in enumerate(strokes) if stroke.dashes]
    batches.append([index for index, stroke in enumerate(strokes) if not stroke.dashes])
    lines = []
    for batch in filter(None, batches):
        chosen = [paths[index] for index in batch]
        pens = outliner.per_radian[batch], outliner.tolerance[batch], outliner.half_width[batch]
        line = centreline(chosen, *pens)
        if line:
            lines.append((line._replace(owner=np.take(batch, line.owner)), strokes[batch[0]]))
    dashes = sum(dash_count(line, stroke) for line, stroke in lines)
    limits.check("max_dashes", dashes, "the number of dashes")
    for line, stroke in lines:
        if drawn := dashed(line, stroke) if stroke.dashes else line:
            outliner.add(drawn)
    start, end, owner = Edges.joined(outliner.parts)
    return Edges(
        transform_points(start, matrices, owner), transform_points(end, matrices, owner), owner
    )


def _cross(a: Array, b: Array) -> Array:
    return (a.conj() * b).imag


class _Outliner:
    def __init__(self, strokes: Sequence[Stroke], matrices: Sequence[Affine]) -> None:
        self.half_width = np.array([stroke.width / 2 for stroke in strokes])
        self.tolerance = TOLERANCE / np.array([matrix.stretch for matrix in matrices])
        # Edges for each radian of a turn. A pen far wider than any surface needs no more.
        self.per_radian = np.fmin(np.sqrt(self.half_width / (8 * self.tolerance)), 128)
        self.round_join = np.array([stroke.join == "round" for stroke in strokes])
        self.miter_limit = np.array([s.miter_limit if s.join == "miter" else 0 for s in strokes])
        self.round_cap = np.array([stroke.cap == "round" for stroke in strokes])
        self.square_cap = np.array([stroke.cap == "square" for stroke in strokes])
        nothing = np.zeros(0, np.complex128)
        self.parts = [Edges(nothing, nothing, np.zeros(0, np.intp))]

    def _link(self, owner: Array, *points: Array) -> None:
        self.parts += [Edges(start, end, owner) for start, end in zip(points, points[1:])]

    def _normal(self, heading: Array, owner: Array) -> Array:
        return 1j * heading * self.half_width.take(owner)

    def add(self, line: Pieces) -> None:
        start, end, enter, leave, corner, successor, _, owner = line
        side_in, side_out = self._normal(enter, owner), self._normal(leave, owner)
        self._link(owner, start + side_in, end + side_out)
        # In drawing order, the scanner sees that these edges follow on from each other.
        self._link(owner[::-1], (end - side_out)[::-1], (start - side_in)[::-1])
        self._turn_over(start, end, side_in, side_out, owner)

        joined = successor >= 0
        bent = (joined & (enter.take(successor) != leave)).nonzero()[0]
        after = successor.take(bent)
        if len(bent):
            bending = owner.take(bent)
            rounded = self.round_join.take(bending) | ~corner.take(after)
            self._join(end.take(bent), leave.take(bent), enter.take(after), bending, rounded)

        if not joined.all():
            opens = np.ones(len(start), bool)
            opens[successor[joined]] = False
            self._cap(
                np.concatenate((end[~joined], start[opens])),
                np.concatenate((leave[~joined], -enter[opens])),
                np.concatenate((owner[~joined], owner[opens])),
            )

    def _turn_over(self, start: Array, end: Array, u: Array, v: Array, owner: Array) -> None:
        """Where the pen moves backwards it winds the wrong way, and would cut a hole in other ink.

        That is so beyond the centre of a bend tighter than the pen, and at a cusp. Adding such a
        part twice, the other way round, makes it count like the rest.
        """
        chord = end - start
        ahead_in, ahead_out, swing = _cross(chord, u), _cross(chord, v), _cross(u, v)
        odd = (np.minimum(ahead_in, ahead_out) < np.abs(swing)).nonzero()[0]
        if not len(odd):
            return
        start, end, u, v, owner, ahead_in, ahead_out, swing = (
            column.take(odd) for column in (start, end, u, v, owner, ahead_in, ahead_out, swing)
        )
        # The piece's two halves meet where its first and last normals cross, or else on the line.
        crossed = np.maximum(np.abs(ahead_in), np.abs(ahead_out)) < np.abs(swing)
        first = np.where(crossed, start + u * ahead_out / np.where(crossed, swing, 1), start)
        last = np.where(crossed, first, end)
        for a, b, c, d in ((first, start + u, end + v, last), (last, end - v, start - u, first)):
            wrong = np.tile((_cross(c - a, d - b) > 0).nonzero()[0], 2)
            self._link(owner.take(wrong), *(corner.take(wrong) for corner in (a, d, c, b, a)))

    def _join(self, at: Array, before: Array, after: Array, owner: Array, rounded: Array) -> None:
        turn = np.angle(after * before.conj())
        first, second = self._normal(before, owner), self._normal(after, owner)
        u, v = np.where(turn > 0, -second, first), np.where(turn > 0, -first, second)
        # The inner side of a slight bend is cut straight across: the error is far below a level.
        slight = np.abs(u - v) < 0.1 * self.tolerance.take(owner)
        self._link(owner, at - v, np.where(slight, at - v, at), at - u)
        if np.count_nonzero(rounded):
            self._arc(at[rounded], u[rounded], v[rounded], np.abs(turn[rounded]), owner[rounded])
            at, u, v, owner, turn = (column[~rounded] for column in (at, u, v, owner, turn))
        cos = np.cos(turn / 2)
        mitred = cos * self.miter_limit.take(owner) >= 1
        self._link(owner, at + u, at + (u + v) / np.where(mitred, 2 * cos * cos, 2), at + v)

    def _cap(self, at: Array, heading: Array, owner: Array) -> None:
        side, rounded = self._normal(heading, owner), self.round_cap.take(owner)
        half_turn = np.full(rounded.sum(), np.pi)
        self._arc(at[rounded], side[rounded], -side[rounded], half_turn, owner[rounded])
        at, side, owner = at[~rounded], side[~rounded], owner[~rounded]
        ahead = -1j * side * self.square_cap.take(owner)
        self._link(owner, at + side, at + side + ahead, at - side + ahead, at - side)

    def _arc(self, at: Array, u: Array, v: Array, sweep: Array, owner: Array) -> None:
        if not len(at):
            return
        item, t, last = centred_steps(sweep * (self.per_radian.take(owner) + 1.5))
        end = at.take(item) + u.take(item) * np.exp(-1j * t * sweep.take(item))
        end[last] = at + v
        start = previous(end)
        start[0], start[last[:-1] + 1] = at[0] + u[0], at[1:] + u[1:]
        self._link(owner.take(item), start, end)
