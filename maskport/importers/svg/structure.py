"""The element tree: groups, <use>, viewports, <switch> and conditions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg import effects, painting, shapes
from maskport.importers.svg.document import (
    Built,
    Context,
    Document,
    Extent,
    Placement,
    aspect_of,
    no_extent,
)
from maskport.importers.svg.properties import Style
from maskport.ir import Group, Node
from maskport.ir.nodes import clipped

Builder = Callable[[Document, Element, Context], Built]

_NOTHING = Built()
_UNSUPPORTED = frozenset(("flowRoot", "video", "audio", "iframe", "canvas"))
# On a nested viewport, Chromium measures these in the coordinates of its content.
_INSIDE_THE_VIEW_BOX = ("clip-path", "mask-image", "filter")
_REFERENCES = (*_INSIDE_THE_VIEW_BOX, "marker-start", "marker-mid", "marker-end")
_CONTEXT_PAINTS = ("context-fill", "context-stroke")
_EXTENSIONS = ("http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML")


def passes_conditions(element: Element) -> bool:
    """As in a browser set to English. `requiredFeatures` always holds there."""
    extensions, languages = element.get("requiredExtensions"), element.get("systemLanguage")
    if extensions is not None and not set(extensions.split() or [""]) <= set(_EXTENSIONS):
        return False
    return languages is None or any(
        tag.strip().lower().partition("-")[0] == "en" for tag in languages.split(",")
    )


def build(
    document: Document, element: Element, parent: Context, use: Element | None = None
) -> Built:
    tag = document.tag(element)
    builder = _BUILDERS.get(tag)
    if tag == "svg" or (tag == "symbol" and use is not None):
        builder = partial(_viewport, use=use)
    if builder is None or not passes_conditions(element):
        return _NOTHING
    # Glyphs and markers are a few shapes, each drawn by <use> again and again.
    is_reused = parent.context_paint is not None and builder is painting.painted_shape
    if is_reused:
        key = (element, id(parent.style), parent.viewport, document.window)
        if known := document.placements.get(key):
            return _again(document, element, parent, use, known[1])
    reports = document.reports
    style = document.styled(element, parent.style)
    if style["display"] == "none" and tag != "symbol":
        return _NOTHING
    document.count(1, element)
    _, viewport, ctm, context_paint = parent
    context = parent if style is parent.style else Context(style, viewport, ctm, context_paint)
    needs_box = style.own and effects.transform_needs_box(context)
    extent = builder(document, element, context).extent if needs_box else no_extent
    matrix = effects.transform_of(document, element, context, extent)
    if tag == "use":
        x, y = document.length(element, "x", context), document.length(element, "y", context)
        matrix = Affine.translate(x, y).then(matrix) if x or y else matrix
    if matrix is not IDENTITY:
        context = Context(style, viewport, matrix.then(ctm), context_paint)
    if document.watcher:
        document.watcher.enter(element, use)
    content = builder(document, element, context)
    if tag in ("svg", "symbol"):
        context = context._replace(style=style.without(*_INSIDE_THE_VIEW_BOX))
    whole = effects.applied(document, element, context, content, matrix)
    if document.watcher:
        document.watcher.leave(context, matrix, content, whole)
    if is_reused and document.reports == reports and _is_self_contained(style):
        document.placements.keep(key, (parent.style, Placement(style, matrix, content, whole)))
    return whole


def _is_self_contained(style: Style) -> bool:
    """Whether a shape in this style refers to nothing, and is the same under any transform."""
    return (
        style["vector-effect"] == "none"
        and not any(style[name] for name in _REFERENCES)
        and not any(
            url or color in _CONTEXT_PAINTS for url, color in (style["fill"], style["stroke"])
        )
    )


def _again(
    document: Document, element: Element, parent: Context, use: Element | None, known: Placement
) -> Built:
    document.count(1, element)
    if document.watcher:
        style, matrix, content, whole = known
        context = Context(style, parent.viewport, matrix.then(parent.ctm), parent.context_paint)
        document.watcher.enter(element, use)
        document.watcher.leave(context, matrix, content, whole)
    return known.whole


def _together(parts: Sequence[Built]) -> Built:
    if len(parts) == 1:
        return parts[0]
    nodes = tuple([node for part in parts for node in part.nodes])
    return Built(nodes, lambda stroked: Box.around([part.extent(stroked) for part in parts]))


def children(document: Document, element: Element, context: Context) -> Built:
    return _together([build(document, child, context) for child in element])


def _group(document: Document, element: Element, context: Context) -> Built:
    with document.inside(element):
        return children(document, element, context)


def _link(document: Document, element: Element, context: Context) -> Built:
    if url := document.href(element):
        scripted = url.strip().lower().startswith("javascript:")
        document.report("script" if scripted else "link", element, "a link" if scripted else url)
    return _group(document, element, context)


def _switch(document: Document, element: Element, context: Context) -> Built:
    with document.inside(element):
        for child in element:
            tag = document.tag(child)
            if (tag in _BUILDERS or tag == "svg") and passes_conditions(child):
                return build(document, child, context)
    return _NOTHING


def _use(document: Document, element: Element, context: Context) -> Built:
    target = document.find(document.href(element) or "", element)
    if target is None:
        return _NOTHING
    if element in document.cyclic_uses:
        document.report("reference-cycle", element, f'"{document.href(element)}"')
        return _NOTHING
    if not all(map(document.tag, target.iterancestors())):
        document.report("broken-reference", element, f'"{document.href(element)}"')
        return _NOTHING
    paints = painting.context_paints(document, element, context, no_extent)
    with document.inside(element):
        return build(document, target, Context(*context[:3], paints), element)


def _viewport(document: Document, element: Element, context: Context, use: Element | None) -> Built:
    def size(name: str) -> float:
        given = None if use is None else document.optional_length(use, name, context)
        return document.length(element, name, context, "100%") if given is None else given

    x, y = (document.length(element, name, context) for name in ("x", "y"))
    port, view = Box.sized(x, y, size("width"), size("height")), document.view_box(element)
    if port.is_empty or (view and view.is_empty):
        return _NOTHING
    matrix = view.fitted_into(port, aspect_of(element)) if view else Affine.translate(x, y)
    viewport = view or Box(0, 0, port.width, port.height)
    inner = context._replace(viewport=viewport, ctm=matrix.then(context.ctm))
    content = effects.masked_and_filtered(
        document, element, inner, _group(document, element, inner)
    )
    extent: Extent = lambda stroked: content.extent(stroked).transformed(matrix)
    return Built(overflow_clipped(content.nodes, matrix, port, context), extent)


def overflow_clipped(
    nodes: tuple[Node, ...], matrix: Affine, port: Box, context: Context
) -> tuple[Node, ...]:
    placed = nodes if matrix == IDENTITY or not nodes else (Group(nodes, matrix),)
    # Browsers' own stylesheet hides the overflow of viewports.
    shown = "overflow" in context.style.own and context.style["overflow"] in ("visible", "auto")
    return placed if shown else clipped(placed, port)


def built_text(document: Document, element: Element, context: Context) -> Built:
    from maskport.importers.svg.text import painted_text

    return painted_text(document, element, context)


def text_baseline(document: Document, element: Element, context: Context) -> float:
    """HarfBuzz is loaded only for a file with text."""
    from maskport.importers.svg.text import baseline_of

    return baseline_of(document, element, context)


def _image(document: Document, element: Element, context: Context) -> Built:
    from maskport.importers.svg.images import image_element

    return image_element(document, element, context)


def _not_drawn(document: Document, element: Element, _: Context) -> Built:
    tag = document.tag(element)
    codes = {"foreignObject": "foreign-object", "flowRoot": "flowed-text"}
    document.report(codes.get(tag, "unsupported-element"), element, f"<{tag}>")
    return _NOTHING


_BUILDERS: dict[str, Builder] = {
    "g": _group,
    "a": _link,
    "switch": _switch,
    "use": _use,
    "text": built_text,
    "image": _image,
    **dict.fromkeys(shapes.TAGS, painting.painted_shape),
    **dict.fromkeys(("foreignObject", *_UNSUPPORTED), _not_drawn),
}
