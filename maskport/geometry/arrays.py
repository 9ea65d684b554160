"""Array helpers for working on many paths in one numpy call. Points are complex numbers."""

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

running_sum = np.add.accumulate
"""`cumsum`, at half the cost of a call. A small picture is some hundreds of such calls."""


def floats_of(rows: Sequence[Sequence[float]], dtype: type = np.float64) -> Array:
    """The rows end to end, read-only. Packing them is twice as fast as numpy's own reading."""
    packed = [struct.pack(f"{len(row)}d", *row) for row in rows]
    return np.frombuffer(b"".join(packed), dtype)


def expand(counts: Array, first: Array | None = None) -> tuple[Array, Array]:
    """For items that each become `counts` parts: each part's item, and its rank in that item.

    Ranks count up from zero, or from the item's `first`.

    >>> expand(np.array([2, 0, 3]))
    (array([0, 0, 2, 2, 2]), array([0, 1, 0, 1, 2]))
    """
    item = np.arange(len(counts)).repeat(counts)
    shift = counts - running_sum(counts)
    shift = shift if first is None else shift + first
    return item, np.arange(len(item), dtype=shift.dtype) + shift.take(item)


def nonzero_box(grid: Array) -> tuple[int, int, int, int] | None:
    """The x, y, width and height around all that is not zero.

    >>> nonzero_box(np.array([[0, 0, 0], [0, 7, 1]]))
    (1, 1, 2, 1)
    """
    rows, columns = (np.flatnonzero(grid.any(axis=axis)).tolist() for axis in (1, 0))
    if not rows:
        return None
    return columns[0], rows[0], columns[-1] - columns[0] + 1, rows[-1] - rows[0] + 1


def centred_steps(steps: Array, split: Array | bool = True) -> tuple[Array, Array, Array]:
    """Cut 0..1 into a fractional number of steps: each step's item, its end, and each item's last.

    Steps run outwards from the middle, and the two outer ones are short. So the cuts move
    smoothly as `steps` grows, and a reversed curve is cut at the same points. With a whole
    number of equal steps, a rounded coordinate could move every cut at once.
    """
    steps = np.fmin(np.fmax(steps, 2.0), 2048.0)
    half = np.ceil(steps * 0.5).astype(np.intp) * split
    counts = np.maximum(half + half, 1)
    last = running_sum(counts) - 1
    item = np.arange(len(counts)).repeat(counts)
    ends = (np.arange(len(item)) - (last - half).take(item)) / steps.take(item) + 0.5
    ends[last] = 1.0
    return item, ends, last


def transform_points(points: Array, matrices: Sequence[Sequence[float]], owner: Array) -> Array:
    """Apply to each point its owner's matrix (a, b, c, d, e, f)."""
    a, b, c, d, e, f = first = matrices[0]
    if b == c == 0 and a == d and matrices.count(first) == len(matrices):
        return points * a + complex(e, f)
    across, down, shift = floats_of(matrices, np.complex128).reshape(-1, 3).T.take(owner, axis=1)
    return across * points.real + down * points.imag + shift


def previous(values: Array) -> Array:
    """For each value the one before it, and for the first the last."""
    return np.concatenate((values[-1:], values[:-1]))


def unit(vectors: Array) -> Array:
    length = np.abs(vectors)
    return np.where(length > 0, vectors / np.where(length > 0, length, 1), 1)


def first_of_runs(values: Array) -> Array:
    """Whether each value differs from the one before it."""
    first = np.empty(len(values), bool)
    first[:1] = True
    np.not_equal(values[1:], values[:-1], out=first[1:])
    return first
