"""Whether a mask hides anything, decided on the pixels."""

from collections.abc import Sequence

from maskport.geometry import Affine, Box
from maskport.geometry.box import SNAP
from maskport.ir import Content, Geometry, Mask, Node, Subtract
from maskport.ir.walk import values
from maskport.passes.recolor import is_live
from maskport.raster import coverage_of

# A larger picture is judged at this size.
_LONGEST_SIDE = 2048
# Most masks hide so much that a small picture shows it. There, two edges that only share a pixel
# can seem to hide a quarter of it.
_GLANCE, _PLAINLY_HIDDEN = 48, 0.4


def hides_nothing(mask: Mask, nodes: Sequence[Node], area: Box, to_pixels: Affine) -> bool:
    """Whether no pixel in the area would change by half a level without the mask."""
    content = Content(tuple(nodes))
    window = content.bounds.intersection(area).transformed(to_pixels).on_pixels()
    if window.is_empty:
        return True
    box = mask.as_rectangle(to_pixels) if isinstance(mask, Geometry) else None
    if box and box.contains(window, SNAP):
        return True
    if is_live(content) or any(isinstance(v, Content) and is_live(v) for v in values([mask])):
        return False

    def most_hidden(side: int) -> float:
        shrink = side / max(window.width, window.height, side)
        scale = Affine.scale(shrink, shrink)
        pixels = window.transformed(scale).on_pixels()
        return float(coverage_of(Subtract(content, mask), to_pixels.then(scale), pixels).max())

    is_large = max(window.width, window.height) > 4 * _GLANCE
    if is_large and most_hidden(_GLANCE) > _PLAINLY_HIDDEN:
        return False
    return most_hidden(_LONGEST_SIDE) < 0.5 / 255
