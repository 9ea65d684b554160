"""One use of a mask or a clip: what it is made of, and why it cannot be cut, if it cannot."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.editing.changes import ANYTHING, Reason
from maskport.editing.cut_space import CutSpace, Fade, filtered
from maskport.editing.drawing import Item
from maskport.editing.editor import Edit, Editor, Keep, without_hash
from maskport.editing.redrawing import view_of
from maskport.editing.references import urls_in
from maskport.geometry import Affine, Box
from maskport.geometry.booleans import NOWHERE, Region
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import clip_of, mask_of
from maskport.ir import (
    WHITE,
    Color,
    Content,
    Gradient,
    Group,
    Image,
    Mask,
    Mix,
    Node,
    Pattern,
    RadialGradient,
    Shape,
    Subtract,
)
from maskport.ir.masks import factors, product_of
from maskport.ir.paints import colors_of, faded_paint, is_cone, is_themed
from maskport.ir.value import Value
from maskport.ir.walk import rewrite, values
from maskport.passes.bake import baked, baked_mask
from maskport.passes.gradient_fills import as_one_gradient, solid_shapes_apart
from maskport.passes.paint_mixing import Inexact
from maskport.passes.portable import Portable
from maskport.passes.recolor import with_mask_filters_folded
from maskport.passes.simplify import simplified_mask
from maskport.passes.space import Space

PROPERTIES = {"clip-path": "clip-path", "mask": "mask-image"}
"""Each attribute, and the property of a computed style that it sets."""


class Levels(NamedTuple):
    regions: dict[float, Region]
    fade: Fade | None = None


class MaskUse(NamedTuple):
    item: Item
    name: str
    """`clip-path` or `mask`."""

    @property
    def edit(self) -> Edit:
        return Edit(self.item.element, self.name)

    @property
    def text(self) -> str:
        return self.item.context.style[PROPERTIES[self.name]]

    def definitions(self, editor: Editor) -> list[Element]:
        found = (editor.document.ids.get(url) for url in urls_in(self.text))
        return [element for element in found if element is not None]

    def mask(self, editor: Editor, painted: Box) -> tuple[Mask, bool]:
        """In the item's user space; and whether it depends on the art's bounding box."""
        item, asked = self.item, []

        def extent(stroked: bool) -> Box:
            asked.append(stroked)
            return item.content.extent(stroked)

        arguments = editor.document, item.element, item.context, extent
        mask = mask_of(*arguments, painted) if self.name == "mask" else clip_of(*arguments)
        if mask is None:
            why = "it refers to nothing in this file that can be used"
            raise Keep(Reason(why, "put the definition back, or delete the reference"))
        return mask, bool(asked)

    def why_unknown(self, editor: Editor) -> str:
        """Why the mask itself is not known for good, if it is not."""
        for name, cause in editor.live.changes(self.item.element).items():
            if self.name in name or name == ANYTHING:
                return editor.live.said(name, cause, self.item.element)
        for element in self.definitions(editor):
            if why := editor.live.of_definition(element, only_outlines=self.name == "clip-path"):
                return why
        beyond_paint = self.name == "clip-path" and editor.live.pointer.beyond_paint(self.item)
        return beyond_paint or editor.live.layouts.dependence(self.item)


def label(name: str, text: str) -> str:
    kind, urls = "mask" if name == "mask" else "clip", urls_in(text)
    return f'{kind} "{without_hash(urls[0])}"' if urls else f"a {kind}"


def mask_uses_of(item: Item) -> list[MaskUse]:
    style = item.context.style
    return [
        MaskUse(item, name) for name, key in PROPERTIES.items() if style[key] not in (None, "none")
    ]


def themed_shapes(mask: Mask) -> set[Shape]:
    """Those whose level a page can change. Under an alpha mask the text colour counts as opaque."""
    return {
        shape
        for content in values([mask])
        if isinstance(content, Content)
        for shape in values(content.children)
        if isinstance(shape, Shape) and is_themed(shape.paint)
        if content.channel != "alpha"
        or any(color.live and color.live.kind == "variable" for color in colors_of(shape.paint))
    }


def _without_themed_shapes(mask: Mask, art: Box, cut_space: CutSpace) -> Mask:
    """They are no obstacle where they lie beside the art, as an inherited stroke often does."""
    themed = themed_shapes(mask)
    if not themed:
        return mask
    is_mixed = any(
        getattr(value, "filters", ()) or isinstance(getattr(value, "paint", None), Pattern)
        for value in values([mask])
    )
    under = cut_space.cutter.box(art)
    if is_mixed or any(cut_space.cutter.region(shape.geometry).meets(under) for shape in themed):
        why = f"the page can change a colour in it, on line {min(shape.line for shape in themed)}"
        raise Keep(Reason(why, "give that shape a fixed colour"))
    return rewrite([mask], lambda value: Group(()) if value in themed else value)[0]


def without_idle_filters(mask: Mask) -> Mask:
    (holder,) = with_mask_filters_folded([Group((), mask=mask)])
    assert isinstance(holder, Group) and holder.mask
    return holder.mask


def whitened(mask: Mask, area: Box) -> Content:
    """A baked mask as white art, whose alpha and whose luminance are both the mask."""
    white = Portable(Space(*view_of(area), Diagnostics())).soft_mask(mask)
    assert isinstance(white, Content)
    return white


def levels_of(
    editor: Editor, mask_use: MaskUse, cut_space: CutSpace, matrix: Affine
) -> Levels | None:
    """None if the mask hides nothing, whatever becomes of the art."""
    item = mask_use.item
    why_unknown = editor.live.of_art(item, roughly=mask_use.name == "clip-path")
    if why_unknown and cut_space.frame is None:
        raise Keep(why_unknown)
    painted = cut_space.cutter.area.transformed(matrix.inverse())
    mask, needs_box = mask_use.mask(editor, painted)
    if why := mask_use.why_unknown(editor) or (needs_box and editor.live.of_art(item)):
        raise Keep(why)
    if cut_space.is_blank or not matrix.invertible:
        return None
    if not cut_space.is_usable:
        raise Keep("the art under it has no bounds")
    mask = baked_mask(without_idle_filters(mask), matrix)
    under = Box.around(node.bounds for node in filtered(item)).transformed(matrix)
    mask = simplified_mask(
        _without_themed_shapes(mask, cut_space.window if why_unknown else under, cut_space)
    )
    regions = cut_space.cutter.levels(mask)
    if regions is None and not why_unknown:
        regions = _levels_whatever_the_paint(mask, cut_space.cutter.box(under), cut_space)
    if regions and 1.0 in regions and cut_space.holds(regions[1.0], cut_space.shown):
        return None
    if why_unknown:
        raise Keep(why_unknown)
    if regions is not None:
        return Levels(regions)
    art = baked(filtered(item), matrix)
    if cut_space.is_idle(mask, art):
        return None
    return _as_gradient(mask_use.edit, mask, art, cut_space)


def _levels_whatever_the_paint(
    mask: Mask, art: Region, cut_space: CutSpace
) -> dict[float, Region] | None:
    """Its levels, if its gradients are idle: covered, opaque under alpha, or beside the art.

    They are, if the mask is the same with each at its least and at its most.
    """
    if any(isinstance(value, Subtract | Mix) for value in values([mask])):
        return None  # There, more of one part is less of the whole.
    least, most = (cut_space.cutter.levels(_at_an_extreme(mask, end)) for end in (min, max))
    if least is None or most is None:
        return None
    for level in {*least, *most}:
        pair = [levels.get(level, NOWHERE) for levels in (least, most)]
        if not all(cut_space.holds(a, b & art) for a, b in (pair, pair[::-1])):
            return None
    return least


def _at_an_extreme(mask: Mask, end: Callable[[Iterable[float]], float]) -> Mask:
    def flat(value: Value, channel: str) -> Value:
        if not isinstance(value, Shape) or not isinstance(value.paint, Gradient):
            return value
        alphas = {color.alpha for color in colors_of(value.paint)}
        alphas |= (
            {0.0} if isinstance(value.paint, RadialGradient) and is_cone(value.paint) else set()
        )
        if channel == "alpha":
            return replace(value, paint=WHITE.with_alpha(end(alphas)))
        light = (
            end(color.luminance for color in colors_of(value.paint))
            if alphas == {1}
            else end((0, 1))
        )
        return replace(value, paint=Color(light, light, light))

    def in_content(value: Value) -> Value:
        if not isinstance(value, Content):
            return value
        children = rewrite(value.children, lambda part: flat(part, value.channel))
        return replace(value, children=tuple(children))

    return rewrite([mask], in_content)[0]


def _as_gradient(edit: Edit, mask: Mask, art: Sequence[Node], cut_space: CutSpace) -> Levels:
    cutter = cut_space.cutter
    if any(isinstance(value, Image) for value in values([mask])):
        raise Keep(Reason("it holds a bitmap", "try --rasterize"))
    soft = [part for part in factors(mask) if cutter.levels(part) is None]
    hard = [part for part in factors(mask) if part not in soft]
    try:
        gradient, bounds = as_one_gradient(whitened(product_of(soft), cutter.area))
        regions = cutter.levels(product_of([*hard, *bounds]))
        if regions is None or len(regions) > 1:
            raise Keep("it is soft, and not just one gradient")
        solid_shapes_apart(art, cut_space)
    except Inexact as error:
        raise Keep(str(error)) from None
    faded = faded_paint(gradient, next(iter(regions), 1.0))
    assert isinstance(faded, Gradient)
    return Levels(dict(zip([1.0], regions.values())), Fade(faded, edit))
