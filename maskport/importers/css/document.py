"""HTML pages of explicitly placed boxes, and stylesheets of mask classes."""

from dataclasses import replace

from lxml import etree

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.options import ReadOptions
from maskport.geometry import Box
from maskport.importers.css.blocks import Block, block_tree
from maskport.importers.css.layout import lay_out
from maskport.importers.css.page import LAST_LINE, Page, parse_page, xml_text
from maskport.importers.css.painting import BoxPainter, stacked
from maskport.importers.style.box_grammar import SIDES
from maskport.importers.style.cascade import Cascade
from maskport.importers.style.values import Invalid, significant
from maskport.importers.svg.document import Document
from maskport.importers.svg.fanout import check_fanout
from maskport.io.files import Source
from maskport.ir import Node, Scene

_DEFAULT_SIZE = (300, 150)
_BODY_MARGIN = "8px"


def _canvas_background(
    painter: BoxPainter, html: Block, body: Block, frame: Box
) -> tuple[Node, ...]:
    """The root's background, or else the body's. It is placed by the root, and fills the picture."""
    box = html.border_box
    if html.document.cascade.quirks and "height" not in html.properties:
        box = box._replace(y1=max(box.y1, frame.y1))
    for block in (html, body):
        placed = replace(html, style=block.style, properties=block.properties, border_box=box)
        if nodes := painter.background(placed, frame):
            block.forget("background")
            if html.is_transformed or (html.is_absolute and "clip" in html.properties):
                what = "a transform or a clip on <html>, with a background,"
                html.document.report("unsupported-property", html.element, what)
            return nodes
    return ()


def _give_overflow_to_window(html: Block, body: Block) -> None:
    """The root's, or else the body's."""
    (body if html.overflow == ("visible", "visible") else html).forget("overflow")


def _is_pinned_to_window(block: Block, held: bool = False) -> bool:
    is_free = block.keyword("position", "") == "fixed" or (block.is_absolute and not held)
    if is_free and any(block.keyword(side, "auto") != "auto" for side in SIDES):
        return True
    children = () if block.holds_fixed else block.children
    return any(_is_pinned_to_window(child, held or block.holds_absolutes) for child in children)


def _set_page_margins(html: Block, body: Block) -> None:
    """The picture starts at the boxes, unless the margins move only some of them."""
    if _is_pinned_to_window(html):
        body.properties = {f"margin-{side}": _BODY_MARGIN for side in SIDES} | body.properties
        return
    for block in (html, body):
        block.forget("margin")


def _scene(page: Page, source: Source, options: ReadOptions, diagnostics: Diagnostics) -> Scene:
    root, window = page.root, (options.width, options.height)
    cascade = Cascade(root, True, diagnostics, page.quirks, window)
    document = Document(root, source, options, diagnostics, cascade)
    document.shadow_trees = page.shadow_trees
    check_fanout(document)
    document.root_font_size = document.style_in_place(root)["font-size"]
    document.window = Box(
        0, 0, options.width or _DEFAULT_SIZE[0], options.height or _DEFAULT_SIZE[1]
    )
    html = block_tree(document, root)
    body = (
        next((block for block in html.children if block.element.tag == "body"), None)
        if html
        else None
    )
    if html is None or body is None:
        raise MaskportError("the page has no box to draw")
    _set_page_margins(html, body)
    _give_overflow_to_window(html, body)
    try:
        boxes = lay_out(document, html, body, window)
    except Invalid:  # Each was valid with ordinary fonts and boxes.
        raise MaskportError("a length in the page is too large", line=root.sourceline) from None
    if options.width and options.height:
        boxes = Box(0, 0, options.width, options.height)
    elif min(boxes.x1, boxes.y1) <= 0:
        raise MaskportError(
            "no top-level box has a size; give one a width and a height",
            line=body.element.sourceline,
        )
    frame, painter = Box(0, 0, boxes.x1, boxes.y1), BoxPainter(html)
    limits.check_size(frame.width, frame.height, "a surface")
    nodes = stacked(painter.layers(html, _canvas_background(painter, html, body, frame)))
    title = " ".join((root.findtext("head/title") or "").split())
    return Scene(
        frame.width,
        frame.height,
        nodes,
        title,
        diagnostics=diagnostics.all(),
        mask_units=document.mask_units,
    )


def read(source: Source, options: ReadOptions) -> Scene:
    diagnostics = Diagnostics(source.name)
    page = parse_page(source.text(diagnostics, options.encoding))
    return _scene(page, source, options, diagnostics).resized(options.width, options.height)


def read_stylesheet(source: Source, options: ReadOptions) -> Scene:
    """White seen through each class, on a box of the given size."""
    import tinycss2

    diagnostics = Diagnostics(source.name)
    text = xml_text(source.text(diagnostics, options.encoding))
    classes: dict[str, int] = {}
    for rule in tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True):
        if rule.type == "error":
            raise MaskportError(f"malformed CSS: {rule.message}", line=rule.source_line)
        tokens = significant(rule.prelude) if rule.type == "qualified-rule" else []
        for dot, name in zip(tokens, tokens[1:]):
            if dot == "." and name.type == "ident" and name.value.isprintable():
                classes.setdefault(name.value, rule.source_line)
    width = options.width or (2 * options.height if options.height else _DEFAULT_SIZE[0])
    box = f"position:absolute;left:0;top:0;width:{width}px;height:{options.height or width / 2}px"
    root = etree.Element("html")
    body = etree.SubElement(root, "body")
    etree.SubElement(body, "style").text = text
    etree.SubElement(body, "div", style=box)
    for name, line in classes.items():
        element = etree.SubElement(body, "div", {"class": name, "style": box + ";background:white"})
        element.sourceline = min(line, LAST_LINE)
    return _scene(Page(root, False), source, options, diagnostics)
