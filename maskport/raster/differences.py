"""Where two pictures differ."""

from collections.abc import Sequence

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import Node
from maskport.raster.draw import picture
from maskport.raster.plan import Settings

# Three points a fifth of a pixel apart: no straight edge passes close to all of them.
SAMPLE_TRIANGLE = (0.4113 + 0.4037j, 0.6213 + 0.4637j, 0.4613 + 0.6137j)


def channel_differences(a: Array, b: Array) -> Array:
    """For each pixel, the greatest difference in any channel."""
    unequal = a.view(np.uint32)[..., 0] != b.view(np.uint32)[..., 0]
    result = np.zeros(unequal.shape, np.uint8)
    if unequal.any():
        mine, theirs = a[unequal], b[unequal]
        result[unequal] = (np.maximum(mine, theirs) - np.minimum(mine, theirs)).max(axis=1)
    return result


def persistent_differences(
    a: Sequence[Node], b: Sequence[Node], matrix: Affine, window: Box, tolerance: int
) -> Array:
    """The pixels that differ, without antialiasing, at each of three nearby points.

    Point samples are blind to how edges blend, and an edge that moved by a rounding error flips
    at most two of the three.
    """
    wrong = np.ones((int(window.height), int(window.width)), bool)
    for point in SAMPLE_TRIANGLE:
        first, second = (
            picture(nodes, window, matrix, Settings(sample=point), premultiplied=True)
            for nodes in (a, b)
        )
        wrong &= channel_differences(first, second) > tolerance
        if not wrong.any():
            break
    return wrong
