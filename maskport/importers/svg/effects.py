"""What any element can carry: a transform, a filter, a clip, a mask, opacity and a blend mode."""

from __future__ import annotations

from dataclasses import replace

from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style import transforms
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import Invalid
from maskport.importers.svg import shapes
from maskport.importers.svg.document import Built, Context, Document, Extent, name_of
from maskport.importers.svg.page_facts import hooks_of
from maskport.importers.svg.properties import ATTRIBUTES
from maskport.ir import Filter, Group, Mask
from maskport.ir.masks import intersect
from maskport.ir.nodes import Attributes, transformed

_TRANSFORMING = frozenset(
    ("transform", "scale", "rotate", "translate", "transform-origin", "transform-box")
)
_ONLY_DRAWN = ATTRIBUTES | {"style", "d", "points", "x1", "y1", "x2", "y2"}
"""Attributes that give an element no name, label or hook."""


def transform_needs_box(context: Context) -> bool:
    return context.style["transform-box"] != "view-box"


def transform_of(
    document: Document,
    element: Element,
    context: Context,
    extent: Extent,
    attribute: str = "transform",
    origin: str | None = None,
) -> Affine:
    style, matrix = context.style, IDENTITY
    name, text = attribute, element.get(attribute)
    if text is None and not style.own:
        return IDENTITY
    try:
        if text is not None:
            matrix = transforms.attribute_transform(text)
    except Invalid as error:
        document.complain(element, name, text, error)
    if origin is None and _TRANSFORMING.isdisjoint(style.own):
        return matrix
    box = Box(0, 0, context.viewport.width, context.viewport.height)
    if transform_needs_box(context):
        found = extent(style["transform-box"] in ("stroke-box", "border-box"))
        box, origin = (found, origin or "0 0") if found.is_finite else (box, origin)
    units = document.units(style)
    try:
        for name in ("transform", "scale", "rotate", "translate"):
            if (text := style[name]) is None:
                continue
            if name == "transform":
                matrix = transforms.css_transform(text, box, units)
            else:
                matrix = matrix.then(transforms.single_transform(name, text, box, units))
        name, text = "transform-origin", style["transform-origin"] or origin
        if text and matrix is not IDENTITY:
            matrix = matrix.about(*transforms.transform_origin(text, box, units))
    except Invalid as error:
        document.complain(element, name, text, error)
    return matrix


def title_and_description(document: Document, element: Element) -> tuple[str, str]:
    """The element's <title> and <desc>."""
    found: dict[str, str] = {}
    for child in element if document.is_described else ():
        if (tag := document.tag(child)) in ("title", "desc"):
            found.setdefault(tag, " ".join("".join(child.itertext()).split()))
    return found.get("title", ""), found.get("desc", "")


def _filters_and_mask(
    document: Document, element: Element, context: Context, content: Built
) -> tuple[tuple[Filter, ...], Mask | None]:
    style = context.style
    filters: tuple[Filter, ...] = ()
    if style["filter"]:
        from maskport.importers.svg.filters import filters_of

        filters = filters_of(document, element, context, content)
    if not (content.nodes or filters) or not (style["clip-path"] or style["mask-image"]):
        return filters, None
    from maskport.importers.svg import masks

    painted = filters[-1].region if filters else Box.around([n.bounds for n in content.nodes])
    clip = masks.clip_of(document, element, context, content.extent)
    mask = masks.mask_of(document, element, context, content.extent, painted)
    return filters, intersect(clip, mask) if clip and mask else clip or mask


def masked_and_filtered(
    document: Document, element: Element, context: Context, content: Built
) -> Built:
    filters, mask = _filters_and_mask(document, element, context, content)
    if not filters and mask is None:
        return content
    group = Group(content.nodes, mask=mask, filters=filters, line=element.sourceline or 0)
    return content._replace(nodes=(group,))


def _has_markers(context: Context) -> bool:
    return any(context.style["marker-" + end] for end in ("start", "mid", "end"))


def applied(
    document: Document, element: Element, context: Context, content: Built, matrix: Affine
) -> Built:
    style, nodes = context.style, content.nodes
    is_plain = matrix is IDENTITY and not style.own and not (document.is_described and len(element))
    if is_plain and _ONLY_DRAWN.issuperset(element.keys()):
        return content
    extent = content.extent
    if matrix is not IDENTITY:
        extent = lambda stroked: content.extent(stroked).transformed(matrix)
    filters, mask = _filters_and_mask(document, element, context, content)
    if not nodes and not filters:
        return Built((), extent)
    name = title = description = label = ""
    hooks: Attributes = ()
    if element is not document.root:
        name, label = name_of(element), element.get("aria-label", "")
        title, description = title_and_description(document, element)
        hooks = hooks_of(document, element)
    if hooks and document.tag(element) in shapes.TAGS and not _has_markers(context):
        # A rule for the shape must meet its paint on one element.
        nodes, hooks = tuple([replace(node, hooks=hooks) for node in nodes]), ()
    blend, isolated = style["mix-blend-mode"], style["isolation"] == "isolate"
    has_effects = filters or mask or style["opacity"] < 1 or blend != "normal" or isolated
    if not (has_effects or title or description or label or hooks):
        if matrix is IDENTITY and not name:
            return Built(nodes, extent)
        if len(nodes) < 3 and all(not isinstance(n, Group) and n.name == name for n in nodes):
            return Built(tuple([transformed(node, matrix) for node in nodes]), extent)
    group = Group(
        nodes, matrix, style["opacity"], mask, blend, filters, isolated, label, title, description,
        hooks=hooks, name=name, line=element.sourceline or 0,
    )  # fmt: skip
    return Built((group,), extent)
