"""<clipPath>, <mask>, and the CSS properties that apply them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import Invalid, leading_url
from maskport.importers.svg import effects, live, painting, shapes, structure
from maskport.importers.svg.document import (
    Context,
    Document,
    Extent,
    region_of,
    uses_box_units,
)
from maskport.ir import ZERO, Content, Geometry, Mask
from maskport.ir.masks import Channel, intersect, named, placed, union_of

if TYPE_CHECKING:
    from maskport.importers.style.basic_shapes import ReferenceBoxes

_DEFAULT_REGION = ("-10%", "-10%", "120%", "120%")
_UNITS = {True: "objectBoundingBox", False: "userSpaceOnUse"}


def _reference_boxes(context: Context, extent: Extent) -> ReferenceBoxes:
    def box(name: str) -> Box:
        if name == "view-box":
            return Box(0, 0, context.viewport.width, context.viewport.height)
        found = extent(name not in ("fill-box", "content-box", "padding-box"))
        return found if found.is_finite else Box(0, 0, 0, 0)

    return lambda name: (box(name), ((0, 0),) * 4)


def clip_of(document: Document, element: Element, context: Context, extent: Extent) -> Mask | None:
    """None if nothing clips. A clip that hides everything is a mask of zero."""
    text = context.style["clip-path"]
    if text is None:
        return None
    try:
        url, _ = leading_url(text)
        if url is not None:
            return clip_path(document, url, element, context.viewport, extent)
        from maskport.importers.style.basic_shapes import clip_shape

        return clip_shape(text, _reference_boxes(context, extent), document.units(context.style))
    except Invalid as error:
        document.complain(element, "clip-path", text, error)
        return None


def clip_path(
    document: Document, url: str, user: Element, viewport: Box, extent: Extent
) -> Mask | None:
    element = document.find(url, user, "clipPath")
    if element is None:
        return None
    context = Context(document.style_in_place(element), viewport)
    in_box = uses_box_units(element, "clipPathUnits", False)
    name = element.get("id")
    document.mask_units[name] = _UNITS[in_box]

    def make() -> Mask:
        parts = (_clip_child(document, child, context) for child in element)
        matrix = IDENTITY
        if box:
            matrix = box.from_unit if not box.is_empty else Affine.scale(0, 0)
        matrix = matrix.then(effects.transform_of(document, element, context, extent))
        mask = named(placed(union_of(parts), matrix), name, element.sourceline)
        outer = clip_of(document, element, context, extent)
        return intersect(mask, outer) if outer else mask

    box = extent(False) if in_box else None
    variant = (viewport, extent(False) if in_box or context.style["clip-path"] else None)
    return document.once(element, variant, make)


def _clip_child(
    document: Document, element: Element, parent: Context, in_use: bool = False
) -> Mask:
    tag = document.tag(element)
    if tag not in (*shapes.TAGS, "text") and (tag != "use" or in_use):
        if tag in ("g", "use", "image", "svg", "symbol", "switch"):
            document.report("invalid-value", element, f"<{tag}> in a <clipPath>")
        return ZERO
    context = parent._replace(style=document.styled(element, parent.style))
    style = context.style
    if style["display"] == "none" or not structure.passes_conditions(element):
        return ZERO
    document.count(1, element)
    shift = IDENTITY
    mask: Mask
    if tag == "use":
        target = document.find(document.href(element) or "", element)
        mask = ZERO if target is None else _clip_child(document, target, context, in_use=True)
        box = mask.bounds
        extent: Extent = lambda _: box
        shift = Affine.translate(*(document.length(element, name, context) for name in ("x", "y")))
    elif tag == "text":
        from maskport.importers.svg.text import text_outline

        mask, extent = text_outline(document, element, context)
    else:
        path = shapes.shape_path(document, element, context)
        extent = painting.extent_of(document, context, path.tight_bounds)
        # Browsers antialias a clip whatever shape-rendering says.
        mask = Geometry(path, style["clip-rule"]) if style["visibility"] == "visible" else ZERO
    if clip := clip_of(document, element, context, extent):
        mask = intersect(mask, clip)
    return placed(mask, shift.then(effects.transform_of(document, element, context, extent)))


def mask_of(
    document: Document, element: Element, context: Context, extent: Extent, painted: Box
) -> Mask | None:
    style = context.style
    text = style["mask-image"]
    if text in (None, "none"):
        return None

    def by_url(url: str, mode: str) -> Mask | None:
        return mask_element(document, url, element, context.viewport, extent, painted, mode)

    try:
        url, rest = leading_url(text)
        if url and url.startswith("#") and not rest:
            return by_url(url, (style["mask-mode"] or "").lower())
        from maskport.importers.style import image_layers, layer_lists
        from maskport.importers.svg.images import picture_at

        layering = image_layers.Context(
            _reference_boxes(context, extent),
            document.units(style),
            style["color"],
            lambda url: picture_at(document, url, element),
            by_url,
            painted,
        )
        return image_layers.layered_mask(layer_lists.layers_of("mask", style), layering)
    except Invalid as error:
        document.complain(element, "mask", text, error)
        return None


def mask_element(
    document: Document,
    url: str,
    user: Element,
    viewport: Box,
    extent: Extent,
    painted: Box,
    mode: str,
) -> Mask | None:
    element = document.find(url, user, "mask")
    if element is None:
        return None
    context = Context(document.style_in_place(element), viewport)
    name, line = element.get("id"), element.sourceline or 0
    channel: Channel = "alpha"
    if (mode if mode in ("alpha", "luminance") else context.style["mask-type"]) == "luminance":
        linear = context.style["color-interpolation"] == "linearrgb"
        channel = "linear-luminance" if linear else "luminance"
    if context.style["mask-image"] not in (None, "none"):
        document.report("invalid-value", element, "a mask on a <mask>")

    def make() -> Mask:
        nodes = structure.children(document, element, context).nodes
        nodes = live.with_own_variables_fixed(nodes, document.style_in_place(document.root))
        return Content(nodes, channel, name=name, line=line)

    mask = document.once(element, (viewport, channel), make)
    region_in_box = uses_box_units(element, "maskUnits", True)
    content_in_box = uses_box_units(element, "maskContentUnits", False)
    document.mask_units[name] = f"{_UNITS[content_in_box]}, region {_UNITS[region_in_box]}"
    box = extent(False) if region_in_box or content_in_box else painted
    region = region_of(
        document, [element], context, box if region_in_box else None, _DEFAULT_REGION
    )
    if region.is_empty or (content_in_box and box.is_empty):
        return named(ZERO, name, line)
    if content_in_box:
        mask = placed(mask, box.from_unit)
    # A region that cuts nothing is left out, or an edge that it shares would be faded twice.
    slack = 1e-6 * min(region.width, region.height)
    if region.contains(mask.bounds.intersection(painted), slack):
        return mask
    return named(intersect(mask, Geometry.of_box(region)), name, line)
