"""The tree of boxes that a page's elements make, before they have sizes and places."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from maskport.geometry import Box
from maskport.geometry.shapes import Radii
from maskport.importers.css.image_sources import picture_of, svg_outline
from maskport.importers.css.page import describe
from maskport.importers.css.shadow_trees import shadow_document
from maskport.importers.style.box_grammar import physical
from maskport.importers.style.cascade import Declaration, Element
from maskport.importers.style.image_layers import Picture
from maskport.importers.style.values import name_set, tokenize
from maskport.importers.svg.document import Document
from maskport.importers.svg.properties import Style

_NOT_SHOWN = name_set(
    "head style script template noscript title meta link source track base param datalist area"
)
_NOT_DRAWN = name_set(
    "video audio canvas iframe object embed input button select textarea hr progress meter "
    "fieldset details dialog marquee math frameset"
)
_OWN_SPACING = {
    **{tag: {"margin-top"} for tag in name_set("p h1 h2 h3 h4 h5 h6 dl pre")},
    **{tag: {"margin-top", "margin-left"} for tag in name_set("figure blockquote dd center")},
    **{tag: {"margin-top", "padding-left"} for tag in name_set("ul ol menu")},
}
"""What browsers set for these elements, unless the page does."""
_BLOCKS = _OWN_SPACING.keys() | name_set(
    "html body div section article aside header footer main nav address figcaption form hgroup "
    "search dt"
)
_DISPLAYS = {
    **dict.fromkeys(_BLOCKS, "block"),
    "table": "table",
    "li": "list-item",
    "slot": "contents",
}
_OLD_ATTRIBUTES = name_set("align bgcolor background border hspace vspace")
_GENERATED = "Generated"
"""An attribute that no page has, as the parser leaves no capitals."""
_IN_STYLE = ("width", "height", "background-color", "background-image")
_TRANSFORMS = ("transform", "translate", "rotate", "scale")
_HOLDING = name_set("transform translate rotate scale filter perspective backdrop-filter")
_STACKING = _HOLDING | name_set(
    "opacity clip-path mask mask-image isolation mix-blend-mode position"
)
_DECORATION = re.compile("background.*|border.*-width")
_SIDEWAYS = re.compile("(margin|padding)-(left|right)")
_FONT_UNIT = re.compile(r"\d(ex|ch|ic)\b", re.I)
_WINDOW_UNIT = re.compile(r"\d[sld]?v(w|h|i|b|min|max)\b", re.I)
_URL = re.compile(r"""url\((?:"[^"]*"|'[^']*'|[^)]*)""", re.I)

Sides = tuple[float, ...]
"""Top, right, bottom and left."""


@dataclass(eq=False)
class Block:
    document: Document
    """The page, or the shadow tree that the element is in."""
    element: Element
    style: Style
    properties: dict[str, str]
    """Those of boxes, as physical longhands."""
    display: str
    children: list[Block] = field(default_factory=list)
    picture: Picture | None = None
    border_box: Box = Box(0, 0, 0, 0)  # noqa: RUF009 (immutable)
    margin: Sides = (0.0,) * 4
    border: Sides = (0.0,) * 4
    padding: Sides = (0.0,) * 4
    radii: Radii = ((0.0, 0.0),) * 4

    def keyword(self, name: str, initial: str) -> str:
        return self.properties.get(name, initial).lower()

    @property
    def is_absolute(self) -> bool:
        return self.keyword("position", "") in ("absolute", "fixed")

    @property
    def is_positioned(self) -> bool:
        return self.keyword("position", "static") != "static"

    @property
    def is_inline(self) -> bool:
        return self.display.startswith("inline")

    @property
    def is_rtl(self) -> bool:
        return self.style["direction"] == "rtl"

    @property
    def is_transformed(self) -> bool:
        has_attribute = self.element.tag == "svg" and "transform" in self.element.attrib
        return has_attribute or any(self.style[name] not in (None, "none") for name in _TRANSFORMS)

    @property
    def is_decorated(self) -> bool:
        """Whether it may paint something of its own."""
        return self.states(_DECORATION)

    def forget(self, start: str) -> None:
        """Drop the properties whose names start so."""
        self.properties = {k: v for k, v in self.properties.items() if not k.startswith(start)}

    def states(self, names: re.Pattern[str]) -> bool:
        """Whether it gives one of these properties a value other than zero."""
        given = (name for name, text in self.properties.items() if text not in ("0", "0px"))
        return any(map(names.fullmatch, given))

    @property
    def overflow(self) -> tuple[str, str]:
        return self.keyword("overflow-x", "visible"), self.keyword("overflow-y", "visible")

    @property
    def scrolls(self) -> bool:
        return not set(self.overflow) <= {"visible", "clip"}

    @property
    def _will_change(self) -> set[str]:
        return set(self.keyword("will-change", "").replace(",", " ").split())

    @property
    def holds_fixed(self) -> bool:
        return self.is_transformed or bool(self.style["filter"] or self._will_change & _HOLDING)

    @property
    def holds_absolutes(self) -> bool:
        return self.is_positioned or self.holds_fixed or "position" in self._will_change

    @property
    def has_z_index(self) -> bool:
        return self.is_positioned and self.keyword("z-index", "auto") != "auto"

    @property
    def is_stacking_context(self) -> bool:
        style = self.style
        return bool(
            self.has_z_index
            or self.holds_fixed
            or self.keyword("position", "") in ("fixed", "sticky")
            or self._will_change & _STACKING
            or self.keyword("view-transition-name", "none") != "none"
            or style["opacity"] < 1
            or style["mix-blend-mode"] != "normal"
            or style["isolation"] == "isolate"
            or style["clip-path"]
            or (style["mask-image"] or "").lower().replace("none", "").strip(", ")
        )

    def reference_box(self, name: str) -> tuple[Box, Radii]:
        inset: Sides = (0.0,) * 4
        if name == "margin-box":
            inset = tuple(-side for side in self.margin)
        elif name == "padding-box":
            inset = self.border
        elif name in ("content-box", "fill-box"):
            inset = tuple(a + b for a, b in zip(self.border, self.padding))
        (top, right, bottom, left), (x0, y0, x1, y1) = inset, self.border_box
        box = Box(x0 + left, y0 + top, max(x1 - right, x0 + left), max(y1 - bottom, y0 + top))
        corners = zip(self.radii, ((left, top), (right, top), (right, bottom), (left, bottom)))
        return box, [
            (max(x - dx, 0), max(y - dy, 0)) if x else (0, 0) for (x, y), (dx, dy) in corners
        ]


def _display(element: Element, style: Style) -> str:
    if "display" in style.own:
        is_replaced = element.tag in ("img", "svg")
        return "none" if is_replaced and style["display"] == "contents" else style["display"]
    is_closed = element.tag == "dialog" and element.get("open") is None
    if is_closed or "hidden" in element.attrib or "popover" in element.attrib:
        return "none"
    return _DISPLAYS.get(element.tag, "inline")


def _properties(style: Style) -> dict[str, str]:
    properties = {physical(name, style["direction"]): text for name, text in style.others.items()}
    return properties | {name: style[name] for name in _IN_STYLE if style[name] is not None}


def _has_content(document: Document, element: Element, declared: list[Declaration]) -> bool:
    """Asked before the box is made, as nothing is lost on a box that there is not."""
    if "content" not in dict(declared):
        return False
    parent, registered = document.style_in_place(element), document.cascade.registered
    style = parent.child(declared, lambda *_: None, document.root_font_size, registered)
    return "content" in style.others


def _add_generated_boxes(document: Document, element: Element) -> None:
    """Give ::before and ::after elements of their own. No selector matches those."""
    cascade = document.cascade
    for pseudo in ("before", "after") if cascade.rules else ():
        if _has_content(document, element, cascade.declarations(element, pseudo)):
            box = element.makeelement("span", {"class": pseudo, _GENERATED: ""})
            box.sourceline = element.sourceline or 0
            cascade.stand_in(box, element, pseudo)
            element.insert(0 if pseudo == "before" else len(element), box)
        for rule, declarations in cascade.uncertain_rules(element, pseudo):
            if "content" in dict(declarations):
                what = f'the rule "{rule.text}"'
                document.diagnostics.add("unsupported-property", what, line=rule.line)


def _report_guesses(document: Document, block: Block) -> None:
    """What a browser takes from its own stylesheet, its fonts or its window."""
    element, style = block.element, block.style
    guess = lambda kind: document.report("html-layout", element, describe(element), kind)
    if not _OWN_SPACING.get(element.tag, set()) <= block.properties.keys():
        guess("flow")
    if "list-item" in block.display:
        guess("list")
    if style["writing-mode"] != "horizontal-tb":
        guess("vertical")
    for name in _OLD_ATTRIBUTES.intersection(element.attrib):
        if element.get(name) != "0":
            document.report("unsupported-property", element, f"the {name} attribute")
    texts = [*block.properties.values(), *(style[name] for name in style.own)]
    values = " ".join(_URL.sub("", text) for text in texts if isinstance(text, str))
    if _FONT_UNIT.search(values):
        guess("text")
    wanted = {found[1].lower() for found in _WINDOW_UNIT.finditer(values)}
    if (wanted - {"h", "b"} and not document.options.width) or (
        wanted - {"w", "i"} and not document.options.height
    ):
        guess("window")


def _has_text(element: Element) -> bool:
    texts = (element.text, *(child.tail for child in element))
    return any(text and text.strip(" \t\n\r\f") for text in texts)


def _is_bare(block: Block) -> bool:
    """Whether it leaves its children as they would be without it, as <picture> and <a> do."""
    if block.picture or block.display not in ("inline", "contents"):
        return False
    has_edges = block.states(_SIDEWAYS)
    is_plain = not (
        has_edges or block.is_positioned or block.is_decorated or block.is_stacking_context
    )
    return block.display == "contents" or (is_plain and block.keyword("float", "none") == "none")


def _child_blocks(
    document: Document, element: Element, tree: Document | None
) -> list[Block | None]:
    """A shadow tree stands after ::before. The host's other children have no boxes."""
    blocks = [block_tree(document, child) for child in element]
    if tree:
        start = int(bool(blocks and blocks[0] and element[0].get("class") == "before"))
        blocks[start:start] = [block_tree(tree, child) for child in tree.root]
    return blocks


def block_tree(document: Document, element: Element) -> Block | None:
    if not isinstance(element.tag, str) or element.tag in _NOT_SHOWN:
        if element.get("shadowrootmode"):
            document.report("unsupported-element", element, "a shadow tree with a <slot>")
        return None
    style = document.style_in_place(element)
    if _display(element, style) == "none":
        return None
    block = Block(document, element, style, _properties(style), _display(element, style))
    document.count(1, element)
    _report_guesses(document, block)
    if element.tag == "svg":
        block.picture = svg_outline(document, element)
    elif element.tag == "img":
        block.picture = picture_of(document, element) or Picture(lambda *_: (), 0, 0)
    elif element.tag in _NOT_DRAWN:
        document.report("unsupported-element", element, describe(element))
    else:
        tree = shadow_document(document, element)
        if _has_text(tree.root if tree else element) or element.tag in ("br", "q"):
            document.report("html-text", element, describe(element))
        if _GENERATED not in element.attrib:
            _add_generated_boxes(document, element)
        with document.inside(element):
            for child in filter(None, _child_blocks(document, element, tree)):
                is_bare = _is_bare(child) and child.element.tag != "body"
                block.children += child.children if is_bare else [child]
    content = tokenize(block.properties.get("content", ""))
    if any(token.type != "string" for token in content):
        what = f'content "{block.properties["content"]}"'
        document.report("unsupported-property", element, what)
    elif _GENERATED in element.attrib and any(token.value for token in content):
        document.report("html-text", element, describe(element))
    return block
