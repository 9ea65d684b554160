"""The edge rule for flat output with bitmaps in it.

A cut edge is only right up close, and a bitmap only as whole pixels, so where the two meet
neither rule holds by itself. Each step is then held to its own: the cuts and the written file to
the edge rule, and the bitmaps to the pixel rule.
"""

from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY
from maskport.geometry.arrays import Array
from maskport.ir import Scene
from maskport.passes.rasterize import with_masks_rasterized
from maskport.raster import picture
from maskport.raster.differences import channel_differences
from maskport.rules.targets import FLAT
from maskport.verification.compare import still_different_up_close


def still_different_step_by_step(
    wrong: Array, source: Scene, result: Scene, tolerance: int
) -> Array:
    """Of the pixels that differ, those that some step got wrong."""
    from maskport.rules.driver import lowered

    cut = lowered(source, FLAT, Diagnostics(None))
    baked = replace(cut, children=with_masks_rasterized(cut.children, cut.box))
    before, after = (
        picture(scene.children, source.box, IDENTITY, premultiplied=True) for scene in (cut, baked)
    )
    return (
        still_different_up_close(wrong, source, cut, tolerance)
        | (wrong & (channel_differences(before, after) > tolerance))
        | still_different_up_close(wrong, baked, result, tolerance)
    )
