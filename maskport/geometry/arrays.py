"""Array helpers for working on many paths in one numpy call. Points are complex numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def expand(counts: Array) -> tuple[Array, Array]:
    """For items that each become `counts` parts: each part's item, and its rank in that item.

    >>> expand(np.array([2, 0, 3]))
    (array([0, 0, 2, 2, 2]), array([0, 1, 0, 1, 2]))
    """
    item = np.arange(len(counts)).repeat(counts)
    return item, np.arange(len(item)) - (counts.cumsum() - counts).take(item)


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
    """Cut 0..1 into a fractional number of steps: each step's item, its end, and item lengths.

    Steps run outwards from the middle, and the two outer ones are short. So the cuts move
    smoothly as `steps` grows, and a reversed curve is cut at the same points. With a whole
    number of equal steps, a rounded coordinate could move every cut at once.
    """
    steps = np.fmin(np.fmax(steps, 2.0), 2048.0)
    half = np.ceil(steps / 2).astype(np.intp) * split
    counts = np.maximum(2 * half, 1)
    item, rank = expand(counts)
    ends = 0.5 + (rank + 1 - half.take(item)) / steps.take(item)
    ends[counts.cumsum() - 1] = 1.0
    return item, ends, counts


def transform_points(points: Array, matrices: Array, owner: Array) -> Array:
    """Apply to each point its owner's row (a, b, c, d, e, f)."""
    columns = matrices.view(np.complex128)
    return (
        columns[:, 0].take(owner) * points.real
        + columns[:, 1].take(owner) * points.imag
        + columns[:, 2].take(owner)
    )


def unit(vectors: Array) -> Array:
    length = np.abs(vectors)
    return np.where(length > 0, vectors / np.where(length > 0, length, 1), 1)


def first_of_runs(values: Array) -> Array:
    """Whether each value differs from the one before it."""
    first = np.empty(len(values), bool)
    first[:1] = True
    np.not_equal(values[1:], values[:-1], out=first[1:])
    return first
