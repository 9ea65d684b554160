"""A pattern whose one tile holds the whole shape: how design tools export an image fill."""

import math

from maskport.geometry import Affine
from maskport.ir.nodes import Group, Shape
from maskport.ir.paints import Pattern


def as_single_tile(shape: Shape) -> Group | None:
    """The shape as the tile's content, clipped to its outline, if no second tile shows."""
    pattern, geometry = shape.paint, shape.geometry
    if not isinstance(pattern, Pattern) or not pattern.transform.invertible:
        return None
    box = geometry.path.tight_bounds().grown(geometry.stroke.reach if geometry.stroke else 0)
    box, tile = box.transformed(pattern.transform.inverse()), pattern.tile
    across = ((box.x0 + box.x1) / 2 - tile.x0) / tile.width
    down = ((box.y0 + box.y1) / 2 - tile.y0) / tile.height
    if not math.isfinite(across + down):
        return None
    x, y = math.floor(across) * tile.width, math.floor(down) * tile.height
    if not tile.moved(x, y).contains(box, 1.3e-4 * min(tile.width, tile.height)):
        return None
    placing = Affine.translate(x, y).then(pattern.transform).then(geometry.transform)
    return Group(
        (Group(pattern.children, placing),), mask=geometry, name=shape.name, line=shape.line
    )
