"""Rewrite a scene's masks for a target that has few kinds of mask, or none."""

from dataclasses import replace
from functools import partial

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY
from maskport.ir import Group, Scene
from maskport.passes.bake import baked, user_space
from maskport.passes.flat import flat
from maskport.passes.paint_masks import Visible
from maskport.passes.portable import portable
from maskport.passes.rasterize import has_mask, with_masks_rasterized
from maskport.passes.space import Rewrite, Space


def with_plain_masks(scene: Scene, diagnostics: Diagnostics) -> Scene:
    return _in_user_space(scene, portable, diagnostics)


def with_masks_cut(scene: Scene, rasterize: bool, diagnostics: Diagnostics) -> Scene:
    """What cannot be cut keeps a plain mask, or with `rasterize` becomes a bitmap."""
    scene = _in_user_space(scene, partial(flat, rasterize=rasterize), diagnostics)
    if not rasterize:
        return scene
    return replace(scene, children=with_masks_rasterized(scene.children, scene.box))


def _in_user_space(scene: Scene, rewrite: Rewrite, diagnostics: Diagnostics) -> Scene:
    if not has_mask(scene.children):
        return scene
    to_pixels, nodes = user_space(scene)
    space = Space(Visible(scene.box).inside(to_pixels), to_pixels, diagnostics)
    nodes = rewrite(space, baked(nodes))
    return replace(scene, children=nodes if to_pixels == IDENTITY else (Group(nodes, to_pixels),))
