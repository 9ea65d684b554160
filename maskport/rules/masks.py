"""Masks, and the forms of them that renderers trip over."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.base.target import Target
from maskport.geometry import IDENTITY
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, inherits
from maskport.ir import Geometry, Group, Node, Scene
from maskport.passes import patchwork, plain_shapes
from maskport.passes.bake import baked
from maskport.passes.pen_cutting import PenCutter
from maskport.passes.profiles import with_masks_cut, with_plain_masks
from maskport.rules.applied_mask import AppliedMask
from maskport.rules.rule import Rewrite, Rule, Setting
from maskport.rules.splicing import has_gradient, own_shapes

_PAINTING = (
    "fill", "fill-rule", "fill-opacity", "stroke", "stroke-width", "stroke-linecap",
    "stroke-linejoin",
)  # fmt: skip


def _cut(scene: Scene, target: Target, rasterize: bool, diagnostics: Diagnostics) -> Scene:
    if not target.draws_lines:
        return with_masks_cut(scene, rasterize, diagnostics)
    return replace(scene, children=PenCutter(scene.box, diagnostics).nodes(baked(scene.children)))


def _in_the_paint(group: Group, setting: Setting) -> list[Node]:
    assert group.mask
    if not group.bounds.overlaps(setting.area):
        return []
    fade = patchwork.of_mask(group.mask, setting.cutter, setting.cutter.everywhere)
    children = plain_shapes.faded(group.children, fade, setting.cutter)
    return [replace(group, children=children, mask=None)]


def _traced(group: Group, setting: Setting) -> list[Node]:
    assert group.mask
    children = plain_shapes.under_traced_mask(group.children, group.mask, setting.cutter)
    return [replace(group, children=children, mask=None)]


CUT = Rewrite("the art is cut to what shows of it", of_scene=_cut, method="cutting")
IN_THE_PAINT = Rewrite(
    "it is worked into the paint of the shapes", _in_the_paint, effect="mask", method="mixing"
)
PLAIN_FORM = Rewrite(
    "it becomes a clip of one path, or a mask of white with alpha",
    of_scene=lambda scene, _, __, diagnostics: with_plain_masks(scene, diagnostics),
)
TRACED = Rewrite("it is traced", _traced, effect="mask", approximates=True, method="tracing")


def _is_more_than_a_clip(node: Node) -> bool:
    """A plain clip is left only where a boolean failed, and then does no harm."""
    mask = node.mask if isinstance(node, Group) else None
    is_clip = isinstance(mask, Geometry) and not mask.stroke and mask.rule == "nonzero"
    return mask is not None and not is_clip


def _mask(
    name: str,
    summary: str,
    test: Callable[[AppliedMask], object],
    exact: tuple[Rewrite, ...] = (CUT, PLAIN_FORM),
) -> Rule:
    return Rule(name, summary, (*exact, TRACED), on_mask=test)


def _is_in_box_units(mask: AppliedMask) -> bool:
    return mask.definition is not None and (
        mask.has_box_units("maskUnits", True)
        or mask.has_box_units("maskContentUnits", False)
        or None in map(mask.definition.get, ("width", "height"))
    )


def _is_placed_gradient(mask: AppliedMask) -> bool:
    is_moved = any(above.matrix != IDENTITY for above in list(mask.item.lineage())[1:])
    return has_gradient(mask.art) and (
        mask.has_region or is_moved or has_gradient(own_shapes(mask.item))
    )


def _inherits_paint(mask: AppliedMask) -> bool:
    """Whether a shape in it takes a property of fill or stroke from outside it."""
    if mask.definition is None or not mask.is_in_defs:
        return False
    states = lambda element, name: not inherits(mask.document.cascade, element, name)
    above = list(mask.definition.iterancestors())

    def takes(element: Element, names: set[str]) -> bool:
        names = {name for name in names if not states(element, name)}
        is_leaf = mask.document.tag(element) in (*TAGS, "text", "use")
        return bool(names) and (
            is_leaf or any(takes(child, names) for child in element.iterchildren("{*}*"))
        )

    return takes(mask.definition, {n for n in _PAINTING if any(states(e, n) for e in above)})


def _could_take_users_paint(mask: AppliedMask) -> bool:
    """Skia styles a mask's content as if it stood inside the masked element."""
    if mask.definition is None:
        return False
    style, cascade = mask.item.context.style, mask.document.cascade
    own = mask.document.style_in_place(mask.definition)
    differing = [name for name in _PAINTING[:4] if style[name] != own[name]]

    def takes(element: Element, names: list[str]) -> bool:
        names = [name for name in names if inherits(cascade, element, name)]
        is_leaf = mask.document.tag(element) in (*TAGS, "text", "use")
        return bool(names) and (
            is_leaf or any(takes(e, names) for e in element.iterchildren("{*}*"))
        )

    return any(takes(child, differing) for child in mask.definition.iterchildren("{*}*"))


def _comes_later(mask: AppliedMask) -> bool:
    order = mask.editor.drawing.order
    return mask.definition is not None and order[mask.definition] > order[mask.item.element]


def _looks_ahead(mask: AppliedMask) -> bool:
    drawing = mask.editor.drawing
    uses = () if mask.definition is None else mask.definition.iter("{*}use")
    return any(
        (target := drawing.linked(use)) is not None and drawing.order[target] > drawing.order[use]
        for use in uses
    )


_ALL = (CUT, IN_THE_PAINT, PLAIN_FORM)
RULES = (
    _mask("masks", "a mask", lambda _: True, _ALL)._replace(
        in_art=_is_more_than_a_clip, left_out=lambda group: [replace(group, mask=None)]
    ),
    _mask(
        "full-resolution-masks",
        "a mask more finely than one pixel to the user unit",
        lambda _: True,
        (CUT, IN_THE_PAINT),
    ),
    _mask("group-masks", "a mask on a group", lambda mask: mask.is_on_group, _ALL),
    _mask("css-masks", "a mask made of CSS images", lambda mask: mask.definition is None),
    _mask(
        "masks-on-shifted-use", "a mask on a <use> with x or y", lambda mask: mask.is_on_shifted_use
    ),
    _mask(
        "degenerate-masks",
        "a mask that is empty, hidden or invalid in part, or refers to itself",
        lambda mask: mask.is_degenerate,
    ),
    _mask("alpha-masks", "an alpha mask", lambda mask: mask.channel == "alpha"),
    _mask("luminance-masks", "a mask that is not white", lambda mask: "luminance" in mask.channel),
    _mask(
        "linear-rgb-masks",
        "a mask in linear light",
        lambda mask: mask.channel == "linear-luminance",
    ),
    _mask("mask-regions", "the region of a mask", lambda mask: mask.has_region),
    _mask(
        "transformed-gradient-masks",
        "a gradient in a mask that has a region, or is on a gradient or in a transform",
        _is_placed_gradient,
        _ALL,
    ),
    _mask("bounding-box-masks", "a mask that is measured on a bounding box", _is_in_box_units),
    _mask(
        "masks-in-defs",
        "a gradient in a mask inside <defs>",
        lambda mask: mask.is_in_defs and has_gradient(mask.art),
    ),
    _mask("inheriting-masks", "a mask inside <defs> that inherits paint", _inherits_paint),
    _mask(
        "mask-style-isolation",
        "a mask whose shapes leave unstated some paint that the masked element has",
        _could_take_users_paint,
    ),
    _mask("forward-masks", "a mask that is defined after its use", _comes_later),
    _mask("forward-uses-in-masks", "a mask with a <use> of what comes later", _looks_ahead),
)
