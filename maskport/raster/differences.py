"""Where two pictures differ."""

from collections.abc import Sequence

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array, nonzero_box
from maskport.ir import Node
from maskport.raster.draw import pictures
from maskport.raster.plan import Settings

# Three points a fifth of a pixel apart: no straight edge passes close to all of them.
SAMPLE_TRIANGLE = (0.4113 + 0.4037j, 0.6213 + 0.4637j, 0.4613 + 0.6137j)


def differing_pixels(a: Array, b: Array, tolerance: int) -> tuple[Array, Array, Array]:
    """Where a channel differs by more than that: rows, columns, and the greatest difference."""
    words = [image.view(np.uint32).ravel() for image in (a, b)]
    unequal = (words[0] != words[1]).nonzero()[0]
    mine, theirs = (image.take(unequal).view(np.uint8) for image in words)
    gaps = np.maximum(mine, theirs) - np.minimum(mine, theirs)
    greatest = np.maximum(np.maximum(gaps[::4], gaps[1::4]), np.maximum(gaps[2::4], gaps[3::4]))
    beyond = greatest > tolerance
    return *np.divmod(unequal[beyond], a.shape[1]), greatest[beyond]


def channel_differences(a: Array, b: Array) -> Array:
    """For each pixel, the greatest difference in any channel."""
    rows, columns, greatest = differing_pixels(a, b, 0)
    result = np.zeros(a.shape[:2], np.uint8)
    result[rows, columns] = greatest
    return result


def persistent_differences(
    a: Sequence[Node],
    b: Sequence[Node],
    matrix: Affine,
    window: Box,
    tolerance: int,
    suspects: tuple[Array, Array] | None = None,
) -> Array:
    """The pixels that differ, without antialiasing, at each of three nearby points.

    `suspects` are the rows and columns in the window of the only ones that matter.
    Point samples are blind to how edges blend, and an edge that moved by a rounding error flips
    at most two of the three.
    """
    wrong = np.zeros((int(window.height), int(window.width)), bool)
    wrong[... if suspects is None else suspects] = True
    left, top, _, _ = window.ints()
    for point in SAMPLE_TRIANGLE:
        if not (found := nonzero_box(wrong)):
            break
        x, y, width, height = found
        part = Box.sized(left + x, top + y, width, height)
        first, second = pictures((a, b), part, matrix, Settings(sample=point))
        wrong[y : y + height, x : x + width] &= channel_differences(first, second) > tolerance
    return wrong
