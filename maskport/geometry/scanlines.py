"""Ask of some fills, along rows, whether any real area has a given combination of them.

This shares nothing with the path booleans, so it can check them. There is a row between any two
heights at which an outline turns round, and others at even steps: only an area that is small in
both directions can lie between the rows.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy

import numpy as np

from maskport.geometry.arrays import Array, running_sum
from maskport.geometry.box import Box
from maskport.geometry.flatten import fill_edges
from maskport.geometry.path import Path

FLATNESS = 0.06
"""How far an edge may lie from its curve."""

# These bound the time and the memory for paths of many thousand segments.
_MOST_TURNS = 1024
_MOST_PAIRS = 1 << 17
_MOST_SUSPECTS = 512


class FillEdges:
    """A fill as straight edges."""

    def __init__(self, path: Path, even_odd: bool) -> None:
        self.even_odd = even_odd
        self.start: Array = np.zeros(0, np.complex128)
        self.end = self.start
        if path.verbs.rstrip("Z").strip("L") == "M":
            self.start = np.array(path.coords, np.float64).view(np.complex128)
            self.end = np.concatenate((self.start[1:], self.start[:1]))
        elif path.verbs:
            self.start, self.end, _ = fill_edges([path], None, FLATNESS)
        heading = np.sign(self.end.imag - self.start.imag)
        turns = self.start[1:] != self.end[:-1]
        turns |= heading[1:] != heading[:-1]
        self.turns = np.concatenate((self.start.imag[:1], self.start.imag[1:][turns]))
        """The heights at which it turns round, or a contour starts."""

    def under_even_odd(self) -> FillEdges:
        twin = copy(self)
        twin.even_odd = True
        return twin

    def enters(self, box: Box) -> bool:
        """Whether the box around some edge overlaps this one."""
        a, b = self.start, self.end
        near = (np.maximum(a.real, b.real) > box.x0) & (np.minimum(a.real, b.real) < box.x1)
        near &= (np.maximum(a.imag, b.imag) > box.y0) & (np.minimum(a.imag, b.imag) < box.y1)
        return bool(near.any())


def _rows(outlines: Sequence[FillEdges], window: Box, step: float, depth: float) -> Array:
    turns = np.concatenate([outline.turns for outline in outlines])
    turns = turns[(turns >= window.y0 - depth) & (turns <= window.y1 + depth)]
    turns.sort()
    between = ((turns[1:] + turns[:-1]) / 2)[turns[1:] - turns[:-1] > 2 * depth]
    # The first row lies off the round numbers, where edges are.
    even = np.arange(window.y0 + 0.4137 * min(step, window.height), window.y1, step)
    rows = np.concatenate((between[:: len(between) // _MOST_TURNS + 1], even))
    rows.sort()
    return rows


def occurs(
    outlines: Sequence[FillEdges],
    wanted: Callable[..., Array],
    window: Box,
    step: float,
    depth: float,
) -> bool:
    """Whether `wanted` is true of some point that is further than `depth` from every edge.

    It gets an array for each outline, of whether points are inside, and must be false outside all.
    The window says between which heights to look.
    """
    rows = _rows(outlines, window, step, depth)
    start = np.concatenate([outline.start for outline in outlines])
    end = np.concatenate([outline.end for outline in outlines])
    first, last = rows.searchsorted(start.imag), rows.searchsorted(end.imag)
    signed = last - first
    counts = np.abs(signed)
    edge = np.arange(len(start)).repeat(counts)
    if not len(edge):
        return False
    row = np.arange(len(edge)) + (np.maximum(first, last) - running_sum(counts)).take(edge)
    along = end - start
    slope = along.real / np.where(signed, along.imag, 1)
    x = (rows.take(row) - start.imag.take(edge)) * slope.take(edge) + start.real.take(edge)
    order = (row * (x.max() - x.min() + 1) + x).argsort()
    edge, x = edge.take(order[:-1]), x.take(order)
    sign, inside, low = np.sign(signed), [], 0
    for outline in outlines:
        own = np.zeros(len(sign), sign.dtype)
        high = low + len(outline.start)
        own[low:high], low = sign[low:high], high
        winding = running_sum(own.take(edge))
        inside.append((winding & 1 if outline.even_odd else winding) != 0)
    widths = x[1:] - x[:-1]
    suspects = (wanted(*inside) & (widths > 2 * depth)).nonzero()[0]
    if not len(suspects):
        return False
    # Beside a level edge a hair is wide too, so the widest need not be the deepest.
    suspects = suspects.take(widths.take(suspects).argsort()[::-1])
    suspects = suspects[:: len(suspects) // _MOST_SUSPECTS + 1]
    points = x.take(suspects) + widths.take(suspects) / 2
    return _any_clear(points + 1j * rows.take(row.take(order.take(suspects))), start, end, depth)


def _any_clear(points: Array, start: Array, end: Array, depth: float) -> bool:
    """Whether one of the points is further than `depth` from every edge."""
    top, bottom = np.minimum(start.imag, end.imag) - depth, np.maximum(start.imag, end.imag) + depth
    at, count = 0, 4
    while at < len(points):
        batch = points[at : at + count]
        height = batch.imag[:, None]
        which, edge = ((top < height) & (height < bottom)).nonzero()
        origin = start.take(edge)
        along, offset = end.take(edge) - origin, batch.take(which) - origin
        share = (offset * along.conj()).real / (np.abs(along) ** 2 + 1e-30)
        near = np.abs(offset - share.clip(0, 1) * along) <= depth
        if not np.bincount(which[near], minlength=len(batch)).all():
            return True
        at, count = at + count, _MOST_PAIRS // len(start) + 1
    return False
