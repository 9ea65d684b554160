"""The coverage of upright rectangles, which needs no scanning."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array, expand


class Rectangles:
    def __init__(self, boxes: Sequence[Box], window: Box) -> None:
        """The boxes lie inside the window."""
        self._width = width = int(window.width)
        columns: list[int] = []
        shares: list[float] = []
        for x0, _, x1, _ in boxes:
            x0, x1 = x0 - window.x0, x1 - window.x0
            first, last = int(x0), int(x1)
            columns += (first, min(first + 1, last), last, min(last + 1, width))
            shares += (first + 1 - x0, 1, x1 - max(last, x0), 0)
        self._columns = np.array(columns).reshape(-1, 4)
        self._shares = np.array(shares, np.float32).reshape(-1, 4)
        sides = np.fromiter(chain.from_iterable(boxes), np.float64)
        self._top, self._bottom = sides[1::4], sides[3::4]

    def rows(self, top: int, bottom: int) -> tuple[Array, Array]:
        """Each one's first row in a band, and how many it has there."""
        first = np.maximum(np.floor(self._top), top).astype(np.intp)
        return first, np.maximum(
            np.minimum(np.ceil(self._bottom), bottom).astype(np.intp) - first, 0
        )

    def cells(self, first: Array, rows: Array, top: int) -> tuple[Array, Array]:
        """Positions and levels, as `Cells` has them: four for each row of each rectangle."""
        item, rank = expand(rows)
        row = first.take(item) + rank
        height = np.minimum(row + 1, self._bottom.take(item)) - np.maximum(
            row, self._top.take(item)
        )
        position = self._columns.repeat(rows, axis=0).ravel() + ((row - top) * self._width).repeat(
            4
        )
        return position, self._shares.repeat(rows, axis=0).ravel() * height.astype(
            np.float32
        ).repeat(4)
