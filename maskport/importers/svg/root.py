"""The outermost <svg>: its size, and the document as a scene or as another's image."""

from __future__ import annotations

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.base.options import ReadOptions
from maskport.geometry import IDENTITY, Box
from maskport.importers.style.cascade import Cascade, Element
from maskport.importers.style.values import Invalid
from maskport.importers.svg import effects, live, page_facts, structure
from maskport.importers.svg.document import Built, Context, Document, aspect_of
from maskport.importers.svg.fanout import check_fanout
from maskport.importers.svg.markup import parse_xml
from maskport.io.files import Source
from maskport.ir import Group, Node, Scene
from maskport.ir.nodes import clipped, flood
from maskport.ir.scene import requested_size


def open_document(
    source: Source, options: ReadOptions, diagnostics: Diagnostics, outer: Document | None = None
) -> Document:
    text = source.text(diagnostics, None if outer else options.encoding)
    root = parse_xml(text, diagnostics)
    if root.tag == "svg":
        diagnostics.add(
            "repaired-input", "<svg> has no xmlns; it was read as SVG", line=root.sourceline
        )
    cascade = Cascade(root, False, diagnostics)
    for sibling in reversed(list(root.itersiblings(preceding=True))):
        if getattr(sibling, "target", "") == "xml-stylesheet":
            cascade.add_linked(sibling.get("href", ""), source, sibling.sourceline or 1)
    document = Document(root, source, options, diagnostics, cascade, outer)
    if document.tag(root) != "svg":
        cause = f"the root element is <{excerpt(root.tag, 80)}>, not SVG's <svg>"
        raise MaskportError(cause, line=root.sourceline)
    check_fanout(document)
    document.comments = page_facts.licence_comments(text)
    document.root_font_size = document.style_in_place(root)["font-size"]
    return document


def natural_size(
    document: Document, svg: Element
) -> tuple[float | None, float | None, float | None]:
    """The width, height and ratio that an <svg> states for itself."""
    context = Context(document.style_in_place(svg), Box(0, 0, 0, 0))
    width = max(document.optional_length(svg, "width", context) or 0, 0) or None
    height = max(document.optional_length(svg, "height", context) or 0, 0) or None
    view = document.view_box(svg)
    if width and height:
        return width, height, width / height
    ratio = view.width / view.height if view and not view.is_empty else None
    return width, height, ratio


def own_size(document: Document, svg: Element | None = None) -> tuple[float, float]:
    svg = document.root if svg is None else svg
    width, height, ratio = natural_size(document, svg)
    view = document.view_box(svg)
    if ratio and view and not (width or height):
        return view.width, view.height
    width = width or (height * ratio if height and ratio else 300)
    return width, height or (width / ratio if ratio else 150)


def viewport_nodes(
    document: Document, svg: Element, port: Box, view: Box | None, aspect: str
) -> tuple[Node, ...]:
    """The content of an outermost <svg>, laid out in a box."""
    style = document.style_in_place(svg)
    if (view and view.is_empty) or style["display"] == "none":
        return ()
    matrix = view.fitted_into(port, aspect) if view else IDENTITY
    with document.inside(svg):
        nodes = structure.children(document, svg, Context(style, view or port, matrix)).nodes
    return nodes if matrix == IDENTITY else (Group(nodes, matrix),)


def view_of(document: Document) -> tuple[Box | None, str]:
    """An <img> stretches an SVG that has a size but no viewBox."""
    view = document.view_box(document.root)
    if view is None:
        width, height, _ = natural_size(document, document.root)
        if width and height:
            return Box(0, 0, width, height), "none"
    return view, aspect_of(document.root)


def image_nodes(document: Document, width: float, height: float) -> tuple[Node, ...]:
    root, port = document.root, Box(0, 0, width, height)
    document.window = port
    nodes = viewport_nodes(document, root, port, *view_of(document))
    style = document.style_in_place(root)
    # The root is a CSS box, so its own effects are measured outside the viewBox.
    context = Context(style, port)
    matrix = effects.transform_of(document, root, context, lambda _: port, origin="50% 50%")
    if matrix != IDENTITY:
        nodes = clipped(nodes, port)  # The viewport moves with the root.
    nodes = effects.applied(document, root, context, Built(nodes, lambda _: port), matrix).nodes
    if style["background-image"] not in (None, "none"):
        document.report("unsupported-property", root, "a background image on <svg>")
    if text := style["background-color"]:
        try:
            color = live.background_of(style, text)
            nodes = (flood(port, color), *nodes) if color.alpha else nodes
        except Invalid as error:
            document.complain(root, "background-color", text, error)
    return nodes


def read(source: Source, options: ReadOptions) -> Scene:
    diagnostics = Diagnostics(source.name)
    document = open_document(source, options, diagnostics)
    root = document.root
    width, height = requested_size(*own_size(document), options.width, options.height)
    limits.check_size(width, height, "a surface", root.sourceline)
    nodes = image_nodes(document, width, height)
    view, aspect = view_of(document)
    port = Box(0, 0, width, height)
    shown = view.transformed(view.fitted_into(port, aspect)) if view and not view.is_empty else None
    is_blank = all(node.bounds.is_empty for node in nodes)
    title, description = effects.title_and_description(document, root)
    return Scene(
        width,
        height,
        nodes,
        title=title or root.get("aria-label", ""),
        description=description,
        view=(shown, aspect) if shown and not shown.is_empty else None,
        diagnostics=diagnostics.all(),
        mask_units=document.mask_units,
        root=page_facts.root_of(document, bool(options.width or options.height), is_blank),
    )
