"""Whether an approximation still looks like the art, seen from a distance."""

import numpy as np

from maskport.editing.drawing import Drawing
from maskport.geometry import Affine, Box
from maskport.raster.draw import pictures

_SIDE, _BLOCK = 256, 8
_LEVELS = 48


def difference_of_stand_ins(before: Drawing, after: Drawing) -> str:
    """No block of pixels may change its mean by much."""
    for name, art in before.pictures.items():
        box, other = art.box, after.pictures.get(name)
        zoom = Affine.scale(_SIDE / box.width, _SIDE / box.height)
        matrix = Affine.translate(-box.x0, -box.y0).then(zoom)
        both = (art.nodes, other.nodes if other else ())
        first, second = pictures(both, Box(0, 0, _SIDE, _SIDE), matrix)
        blocks = (first.astype(np.int16) - second).reshape((_SIDE // _BLOCK, _BLOCK) * 2 + (4,))
        if (most := np.abs(blocks.mean(axis=(1, 3))).max()) > _LEVELS:
            return f"its stand-in differs by up to {most:.0f} of 255"
    return ""
