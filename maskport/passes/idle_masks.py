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
    shrink = _LONGEST_SIDE / max(window.width, window.height, _LONGEST_SIDE)
    scale = Affine.scale(shrink, shrink)
    hidden = coverage_of(
        Subtract(content, mask), to_pixels.then(scale), window.transformed(scale).on_pixels()
    )
    return bool(hidden.max() < 0.5 / 255)
