"""Rewrite a scene's masks for a target that has few kinds of mask, or none."""

from dataclasses import replace
from typing import Literal

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY
from maskport.ir import Group, Scene
from maskport.passes.bake import baked, user_space
from maskport.passes.flat import flat
from maskport.passes.paint_masks import Visible
from maskport.passes.portable import portable
from maskport.passes.rasterize import has_mask
from maskport.passes.space import Space


def with_masks_cut(
    scene: Scene, masks: Literal["portable", "none"], rasterize: bool, diagnostics: Diagnostics
) -> Scene:
    if not has_mask(scene.children):
        return scene
    to_pixels, nodes = user_space(scene)
    view, nodes = Visible(scene.box).inside(to_pixels), baked(nodes)
    space = Space(view, to_pixels, diagnostics)
    nodes = portable(space, nodes) if masks == "portable" else flat(space, nodes, rasterize)
    return replace(scene, children=nodes if to_pixels == IDENTITY else (Group(nodes, to_pixels),))
