"""The coverage of upright rectangles, which needs no scanning."""

from collections.abc import Sequence

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array, expand, floats_of


class Rectangles:
    def __init__(self, boxes: Sequence[Box], window: Box) -> None:
        """The boxes lie inside the window."""
        self._width = width = int(window.width)
        numbers: list[float] = []
        for x0, y0, x1, y1 in boxes:
            x0, x1 = x0 - window.x0, x1 - window.x0
            first, last = int(x0), int(x1)
            numbers += (first, min(first + 1, last), last, min(last + 1, width))
            numbers += (first + 1 - x0, 1, x1 - max(last, x0), 0, y0, y1)
        table = floats_of([numbers]).reshape(-1, 10)
        self._columns, self._shares = table[:, :4].astype(np.intp), table[:, 4:8].astype(np.float32)
        self._top, self._bottom = table[:, 8], table[:, 9]

    def rows(self, top: int, bottom: int) -> tuple[Array, Array]:
        """Each one's first row in a band, and how many it has there."""
        first = np.maximum(np.floor(self._top), top)
        stop = np.maximum(np.minimum(np.ceil(self._bottom), bottom), first)
        return first, (stop - first).astype(np.intp)

    def cells(self, first: Array, rows: Array, top: int) -> tuple[Array, Array]:
        """Positions and levels, as `Cells` has them: four for each row of each rectangle."""
        item, row = expand(rows, first)
        height = np.minimum(row + 1, self._bottom.take(item)) - np.maximum(
            row, self._top.take(item)
        )
        position = ((row - top) * self._width).astype(np.intp).repeat(4)
        position += self._columns.take(item, axis=0).ravel()
        return position, self._shares.take(item, axis=0).ravel() * height.astype("f4").repeat(4)
