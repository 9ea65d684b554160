"""What a page sees of an SVG besides its picture: its size as written, its hooks, its licence."""

from __future__ import annotations

import re
from collections.abc import Iterator

from maskport.importers.style.cascade import Element
from maskport.importers.svg import live
from maskport.importers.svg.document import Document
from maskport.ir import Color
from maskport.ir.nodes import INKSCAPE, Attributes
from maskport.ir.scene import Root

_COMMENT = re.compile(r"<!--(.*?)(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.S)
_LICENCE = re.compile(r"^!|licen[cs]e|copyright|©|\(c\)|@preserve", re.I)
_HOOK = re.compile(r"id|class|part|data-(?!name$)[a-zA-Z0-9_.-]+")
_ROOT_ATTRIBUTE = re.compile(r"role|focusable|tabindex|lang|aria-[a-z]+|data-name")
_LAYOUT = re.compile(
    r"vertical-align|overflow|display|position|float|cursor|pointer-events|top|right|bottom|left"
    r"|z-index|font-size|(?:min-|max-)?(?:width|height)|(?:margin|flex)(?:-[a-z-]+)?|--[\w-]+"
)
_STROKE = ("stroke-width", "stroke-linecap", "stroke-linejoin", "stroke-miterlimit")
_PLAIN_VALUE = re.compile(r"[\d.]+|[a-z]+")
_NOT_IN_PLACE = frozenset(("defs", "symbol", "mask", "pattern", "marker"))
_GROUP_MODE = f"{{{INKSCAPE}}}groupmode"


def licence_comments(text: str) -> tuple[str, ...]:
    found = (match[1] for match in _COMMENT.finditer(text)) if "<!--" in text else ()
    return tuple(
        dict.fromkeys(spelled for spelled in found if spelled and _LICENCE.search(spelled))
    )


def hooks_of(document: Document, element: Element) -> Attributes:
    """Without the classes of the file's own rules, which are applied already."""
    hooks = []
    names = element.keys()
    for name in names if document.is_in_page else ():
        if name not in ("id", "class", "part") and not (
            name[:5] == "data-" and _HOOK.fullmatch(name)
        ):
            continue
        value = element.get(name)
        if name == "class":
            value = " ".join(word for word in value.split() if word not in document.own_classes)
        elif name == "id" and not _NOT_IN_PLACE.isdisjoint(
            map(document.tag, element.iterancestors())
        ):
            continue
        if value or name.startswith("data-"):
            hooks.append((name, value))
    if _GROUP_MODE in names and element.get(_GROUP_MODE) == "layer":
        # Plotter programs take a layer for a pen.
        label = element.get(f"{{{INKSCAPE}}}label", "")
        hooks += ("inkscape:groupmode", "layer"), ("inkscape:label", label)
    return tuple(hooks)


def handed_down(document: Document, root: Element) -> dict[str, str]:
    """The root's own paint, which a page overrides to theme all that inherits it."""
    found = {}
    style = document.style_in_place(root)
    if color := live.root_color(style):
        found["color"] = live.css_text(color)
    for name in ("fill", "stroke"):
        url, value = style[name]
        if url is None and not live.inherits(document.cascade, root, name):
            if value is None:
                found[name] = "none"
            elif isinstance(value, Color) or not value.startswith("context-"):
                color = live.color_of(style, value)
                found[name] = live.css_text(color) if color.live or color.alpha == 1 else ""
    for name in _STROKE:
        if _PLAIN_VALUE.fullmatch(text := root.get(name, "")):
            found[name] = text
    return {name: text for name, text in found.items() if text}


def _stated_licences(document: Document) -> Iterator[str]:
    """Those in <metadata>, where Inkscape writes them, as the text of a comment."""
    for metadata in document.elements("metadata"):
        is_of_root = metadata.getparent() is document.root
        for element in metadata.iter("{*}license", "{*}rights") if is_of_root else ():
            links = (text for name, text in element.items() if name.endswith("resource"))
            if spelled := " ".join(" ".join((*links, *element.itertext())).split()):
                kind = "Licence" if element.tag.endswith("license") else "Copyright"
                yield f" {kind}: {re.sub('-(?=-)', '- ', spelled)} "


def is_void(document: Document, element: Element) -> bool:
    """Whether it is a path without data, or holds nothing else, as a space's glyph does."""
    tag = document.tag(element)
    if tag in ("g", "symbol"):
        return all(is_void(document, child) for child in element.iterchildren("{*}*"))
    if tag not in ("path", "polygon", "polyline") or len(element):
        return False
    stated = dict((*element.items(), *document.cascade.declarations(element)))
    return not stated.get("d" if tag == "path" else "points", "").strip()


def _hidden(document: Document) -> Iterator[tuple[str, int]]:
    """Hidden art that an editor or a page has a handle on: a layer, or a class."""
    if document.attribute_names.isdisjoint(("class", _GROUP_MODE)):
        return
    for element in document.root.iterdescendants("{*}*"):
        is_layer = element.get(_GROUP_MODE) == "layer"
        if not (is_layer or element.get("class")) or document.tag(element) in ("", "svg"):
            continue
        if (
            (is_layer or "class" in dict(hooks_of(document, element)))
            and document.style_in_place(element)["display"] == "none"
            and not is_void(document, element)
        ):
            name = element.get(f"{{{INKSCAPE}}}label") or element.get("id") or element.get("class")
            yield f'the hidden {"layer" if is_layer else "element"} "{name}"', element.sourceline


def _left_out(document: Document, is_blank: bool) -> Iterator[tuple[str, int]]:
    """What a page could have made use of, and the IR has no place for."""
    root = document.root
    # A sprite holds symbols; or else, and then it draws nothing itself, plain definitions.
    offered = [
        element
        for element in (root.iter("{*}*") if is_blank else document.elements("symbol"))
        if element.get("id") and element is not root and document.tag(element)
        if document.tag(element) == "symbol" or document.tag(element.getparent()) == "defs"
    ]
    used = {document.href(use) for use in document.elements("use")} if offered else set()
    for element in offered:
        if "#" + element.get("id") not in used and not is_void(document, element):
            yield f'the unused <{document.tag(element)}> "{element.get("id")}"', element.sourceline
    for element in document.elements("a", "view"):
        if document.tag(element) == "view":
            yield f'the <view> "{element.get("id", "")}"', element.sourceline
        elif (url := document.href(element)) and "javascript:" not in url.lower():
            yield f'the link to "{url}"', element.sourceline
    yield from _hidden(document)
    yield from document.cascade.live_rules()
    yield from document.live_values.items()


def _points_outside(document: Document, name: str, value: str) -> bool:
    """An ARIA reference to an element of the file would dangle. Its <title> is kept anyway."""
    return not name.endswith("by") or not any(word in document.ids for word in value.split())


def root_of(document: Document, resized: bool, is_blank: bool) -> Root:
    root = document.root
    attributes = {
        name: value
        for name, value in root.items()
        if _HOOK.fullmatch(name)
        or (_ROOT_ATTRIBUTE.fullmatch(name) and _points_outside(document, name, value))
    } | handed_down(document, root)
    declared = {name: root.get(name) for name in ("overflow", "font-size") if name in root.attrib}
    if declared.get("font-size", "").replace(".", "").isdecimal():
        declared["font-size"] += "px"
    declared.update(document.cascade.declarations(root))
    style = ";".join(
        f"{name}:{text}"
        for name, text in declared.items()
        if _LAYOUT.fullmatch(name)
        and live.is_safe(text)
        and not (resized and name.endswith(("width", "height")))
    )
    if style:
        attributes["style"] = style
    size = tuple((k, root.get(k)) for k in ("width", "height", "viewBox") if k in root.attrib)
    left_out = tuple(_left_out(document, is_blank))
    comments = (*document.comments, *_stated_licences(document))
    return Root(None if resized else size, tuple(attributes.items()), comments, left_out)
