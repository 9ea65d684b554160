"""Apply the portable or the flat profile to a scene, and make sure that the picture survived."""

from dataclasses import replace
from typing import Literal

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY, Affine
from maskport.ir import Group, Scene
from maskport.ir.walk import values
from maskport.passes.bake import baked, user_space
from maskport.passes.flat import flat
from maskport.passes.lowering import with_profile as with_profile
from maskport.passes.paint_masks import View
from maskport.passes.portable import portable
from maskport.passes.space import Space
from maskport.raster.differences import persistent_differences

# A trade of time for sight: a wrong piece of a 400th of the frame is seen.
_CHECK_SIZE = 384
# Of 255. A gradient that stands for a mask is rounded otherwise, by a few levels.
_CHECK_TOLERANCE = 6


def with_masks_cut(
    scene: Scene, masks: Literal["portable", "none"], rasterize: bool, diagnostics: Diagnostics
) -> Scene:
    if not any(isinstance(value, Group) and value.mask for value in values(scene.children)):
        return scene
    to_pixels, nodes = user_space(scene)
    view, nodes = View(scene.box).inside(to_pixels), baked(nodes)

    def attempt(careful: bool) -> tuple[Scene, Diagnostics, bool]:
        found = Diagnostics(diagnostics.file)
        space = Space(view, to_pixels, found, careful)
        result = portable(space, nodes) if masks == "portable" else flat(space, nodes, rasterize)
        result = result if to_pixels == IDENTITY else (Group(result, to_pixels),)
        return replace(scene, children=result), found, space.cutter.has_cut

    # Checking the whole picture once is far cheaper than checking every boolean.
    result, found, has_cut = attempt(careful=False)
    scale = _CHECK_SIZE / max(scene.width, scene.height)
    zoom = Affine.scale(scale, scale)
    window = scene.box.transformed(zoom).on_pixels()
    if has_cut and not window.is_empty:
        wrong = persistent_differences(
            scene.children, result.children, zoom, window, _CHECK_TOLERANCE
        )
        if wrong.any():
            result, found, _ = attempt(careful=True)
    diagnostics.extend(found.all())
    return result
