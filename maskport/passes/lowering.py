"""What each target can say, and the one pipeline that takes a scene there.

To add a target, describe it by a `Target` and have its exporter call `lowered`. A step that
several targets need becomes a field here; one that only its format needs stays in its exporter.
"""

from dataclasses import dataclass, replace
from typing import Literal

from maskport.base.diagnostics import Diagnostics
from maskport.ir import Scene
from maskport.passes.bake import baked
from maskport.passes.filter_pictures import with_pictures_changed
from maskport.passes.operators import without_operators
from maskport.passes.rasterize import with_masks_rasterized, without_conic_gradients
from maskport.passes.recolor import with_mask_filters_folded
from maskport.passes.simplify import simplify


@dataclass(frozen=True, kw_only=True)
class Target:
    operators: bool = False
    """Whether it has OpenVG's Porter-Duff modes."""
    conic_gradients: bool = False
    """Whether its exporter takes them. Otherwise they become bitmaps."""
    masks: Literal["any", "portable", "none"] = "any"
    """`portable` is clips of one path and white with alpha; with `none` the art itself is cut."""
    rasterize: bool = False
    """With no masks: whether what cannot be cut becomes a bitmap. Otherwise its mask stays."""
    group_transforms: bool = True
    """Without them, every transform is pushed down to the leaves."""
    framed: bool = True
    """Whether it never shows anything outside the scene's box."""


SVG = Target(framed=False)
CSS = Target(conic_gradients=True, group_transforms=False)
OPENVG = Target(operators=True, conic_gradients=True, group_transforms=False)
PROFILES = {"portable": Target(masks="portable"), "flat": Target(masks="none")}


def lowered(scene: Scene, target: Target, diagnostics: Diagnostics) -> Scene:
    """The same picture, in no more than the target can say."""
    nodes = scene.children
    if not target.operators:
        # A filter is written as SVG, and so is the art in it.
        as_svg = lambda art: lowered(replace(scene, children=art), SVG, diagnostics).children
        nodes = with_pictures_changed(nodes, as_svg)
        nodes = without_operators(nodes, scene.box, diagnostics)
    if not target.conic_gradients:
        nodes = without_conic_gradients(nodes, scene.box, diagnostics)
    if target.masks != "any":
        nodes = with_mask_filters_folded(nodes)
    scene = simplify(replace(scene, children=nodes), target.framed)
    if target.masks != "any":
        # Only here are path booleans needed, which take a while to import.
        from maskport.passes.profiles import with_masks_cut

        scene = with_masks_cut(scene, target.masks, target.rasterize, diagnostics)
    if target.masks == "none" and target.rasterize:
        scene = replace(scene, children=with_masks_rasterized(scene.children, scene.box))
    return scene if target.group_transforms else replace(scene, children=baked(scene.children))


def with_profile(scene: Scene, profile: str, rasterize: bool, diagnostics: Diagnostics) -> Scene:
    return lowered(scene, replace(PROFILES[profile], rasterize=rasterize), diagnostics)
