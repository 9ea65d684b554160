"""An HTML page as an element tree, parsed as HTML5 and with line numbers.

The tree is lxml's, as that of an SVG file is. No element has a namespace in it.
"""

import re
import traceback
from collections.abc import Mapping
from contextlib import suppress
from types import MappingProxyType
from typing import Any, NamedTuple

import tinyhtml5
from lxml import etree
from tinyhtml5.parser import HTMLParser
from tinyhtml5.treebuilder import TreeBuilder

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import name_set

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_A_NAME = re.compile(r"[^\w:.-]")
_XMLNS = "{http://www.w3.org/2000/xmlns/}"
# Their content is no part of the page, for a browser that runs scripts.
_INERT = ("template", "noscript")
_HOSTS = name_set(
    "div span p h1 h2 h3 h4 h5 h6 article aside blockquote footer header main nav section"
)
_MIXED_CASE = {"fedropshadow": "feDropShadow"}
"""The one name of SVG that tinyhtml5 leaves in small letters."""
LAST_LINE = 65535
"""The highest line number that libxml2 can be given."""


class Page(NamedTuple):
    root: Element
    quirks: bool
    """Whether browsers show it in quirks mode, for want of a doctype."""
    shadow_trees: Mapping[Element, Element] = MappingProxyType({})
    """Their roots by their hosts. One with a <slot> stays a <template>."""


class _Builder(TreeBuilder):  # type: ignore[misc]
    """Notes each element's line, and stops at the limits: HTML5's rules search all open elements."""

    def __init__(self, parser: Any) -> None:
        super().__init__(namespace_html_elements=True)
        self._parser = parser
        self.lines: dict[Any, int] = {}

    def _noted(self, element: Any) -> Any:
        line = self.lines[element._element] = self._parser.tokenizer.stream.position()[0]
        limits.check("max_depth", len(self.open_elements), "the nesting of elements", line)
        limits.check("max_nodes", len(self.lines), "the number of elements", line)
        return element

    def create_element(self, token: Any) -> Any:
        return self._noted(super().create_element(token))

    def insert_element_normal(self, token: Any) -> Any:
        return self._noted(super().insert_element_normal(token))

    def insert_comment(self, token: Any, parent: Any) -> None:
        """Comments are left out."""


class _Parser(HTMLParser):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.tree = _Builder(self)
        for phase in self.phases.values():
            phase.tree = self.tree

    def parse_error(self, *_: Any) -> None:
        """HTML5 says how to go on after each, so none is worth a word."""


def xml_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def _is_shadow_root(template: Any, host: Element) -> bool:
    return (
        template.tag.endswith("}template")
        and template.get("shadowrootmode", "").lower() in ("open", "closed")
        and (host.tag in _HOSTS or "-" in host.tag)
        and template.find(".//{*}slot") is None
    )


def _copied(parsed: Any, lines: dict[Any, int], quirks: bool) -> Page:
    root = etree.HTMLParser().makeelement("html")
    trees: dict[Element, Element] = {}
    waiting = [(parsed, root)]
    while waiting:
        original, copy = waiting.pop()
        copy.sourceline = min(lines.get(original, 0), LAST_LINE)
        for name, value in original.items():
            if not name.startswith(_XMLNS):
                with suppress(ValueError):  # A name that lxml refuses means nothing to us.
                    copy.set(name, xml_text(value))
        if original.tail:
            copy.tail = xml_text(original.tail)
        if copy.tag in _INERT:
            continue
        if original.text:
            copy.text = xml_text(original.text)
        for child in original:
            if copy not in trees and _is_shadow_root(child, copy):
                trees[copy] = root.makeelement("shadow_root")
                waiting.append((child, trees[copy]))
                continue
            name = _NOT_IN_A_NAME.sub("_", child.tag.partition("}")[2])
            waiting.append((child, etree.SubElement(copy, _MIXED_CASE.get(name, name))))
    for child in (child for host in trees for child in host):
        # Without a slot it has no box, and a mask or a gradient in it is not found.
        child.set("style", "display:none!important")
    return Page(root, quirks, trees)


def _check_tinyhtml5() -> None:
    """The builder hooks into its internals. Were they to change, pages would lose their lines and
    their limits, or be blamed for the failure."""
    try:
        parser = _Parser()
        bold = parser.parse("<!--a-->\n<p>\n<b>", scripting=True).find(".//{*}b")
        works = parser.tree.lines[bold] == 3 and parser.compatibility_mode == "quirks"
    except (AttributeError, KeyError, TypeError):
        works = False
    if not works:
        raise MaskportError(
            f"HTML cannot be read with tinyhtml5 {tinyhtml5.__version__}; install tinyhtml5 2.1"
        )


def parse_page(text: str) -> Page:
    limits.check("max_nodes", text.count("<") - text.count("</"), "the number of elements")
    _check_tinyhtml5()
    parser = _Parser()
    try:
        parsed = parser.parse(text, scripting=True)
    except (AssertionError, TypeError, ValueError, IndexError) as error:
        # Some misnesting trips the parser's own code. A fault anywhere else is not the page's.
        *_, (frame, _) = traceback.walk_tb(error.__traceback__)
        if not frame.f_globals["__name__"].startswith("tinyhtml5"):
            raise
        line = parser.tokenizer.stream.position()[0]
        raise MaskportError("malformed HTML: tags are misnested beyond repair", line=line) from None
    return _copied(parsed, parser.tree.lines, parser.compatibility_mode == "quirks")


def describe(element: Element) -> str:
    """How a message names an element."""
    attribute = next((name for name in ("id", "class") if element.get(name)), None)
    return (
        f'<{element.tag} {attribute}="{element.get(attribute)}">'
        if attribute
        else f"<{element.tag}>"
    )


def name_of(element: Element) -> str:
    classes = element.get("class", "").split()
    return element.get("data-name") or element.get("id") or (classes[0] if classes else "")
