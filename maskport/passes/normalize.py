"""What every writer does first: a scene without what only another format can say, and simplified."""

from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.ir import Scene
from maskport.passes.bake import baked
from maskport.passes.filter_pictures import with_pictures_changed
from maskport.passes.operators import without_operators
from maskport.passes.rasterize import without_conic_gradients
from maskport.passes.simplify import simplify


def normalized(
    scene: Scene,
    diagnostics: Diagnostics,
    *,
    operators: bool = False,
    conic_gradients: bool = False,
    framed: bool = True,
    bake: bool = False,
) -> Scene:
    """`operators` keeps OpenVG's Porter-Duff modes, and `conic_gradients` those of CSS. `framed`
    drops what lies outside the scene's box, and `bake` moves every transform down to the leaves."""
    nodes = scene.children
    if not operators:
        # A filter is written as SVG, and so is the art in it.
        as_svg = lambda art: normalized(replace(scene, children=art), diagnostics, framed=False)
        nodes = with_pictures_changed(nodes, lambda art: as_svg(art).children)
        nodes = without_operators(nodes, scene.box, diagnostics)
    if not conic_gradients:
        nodes = without_conic_gradients(nodes, scene.box, diagnostics)
    scene = simplify(replace(scene, children=nodes), framed)
    return replace(scene, children=baked(scene.children)) if bake else scene
