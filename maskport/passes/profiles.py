"""Apply the portable or the flat profile to a scene, and make sure that the picture survived."""

from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY, Affine
from maskport.ir import Group, Scene
from maskport.ir.walk import values
from maskport.passes.bake import baked, user_space
from maskport.passes.flat import Flat, RasterizingFlat
from maskport.passes.operators import without_operators
from maskport.passes.paint_masks import View
from maskport.passes.portable import Portable, with_mask_filters_folded
from maskport.passes.rasterize import without_conic_gradients
from maskport.passes.simplify import simplify
from maskport.raster.differences import persistent_differences

_CHECK_SIZE = 384
_CHECK_TOLERANCE = 6


def with_profile(scene: Scene, profile: str, rasterize: bool, diagnostics: Diagnostics) -> Scene:
    nodes = without_operators(scene.children, scene.box, diagnostics)
    nodes = with_mask_filters_folded(without_conic_gradients(nodes, scene.box, diagnostics))
    scene = simplify(replace(scene, children=nodes), framed=True)
    if not any(isinstance(value, Group) and value.mask for value in values(scene.children)):
        return scene
    to_pixels, nodes = user_space(scene)
    view, nodes = View(scene.box).inside(to_pixels), baked(nodes)
    kind = Portable if profile == "portable" else RasterizingFlat if rasterize else Flat

    def attempt(careful: bool) -> tuple[Scene, Diagnostics, bool]:
        found = Diagnostics(diagnostics.file)
        rewriter = kind(view, to_pixels, found, careful)
        result = rewriter.nodes(nodes)
        result = result if to_pixels == IDENTITY else (Group(result, to_pixels),)
        return replace(scene, children=result), found, rewriter.cutter.has_cut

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
