"""An HTML page as an element tree, with inline SVG spelled as SVG spells it."""

from lxml import etree

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.importers.style.cascade import Element

_MIXED_CASE = {
    name.lower(): name
    for name in (
        "animateMotion animateTransform clipPath feBlend feColorMatrix feComponentTransfer "
        "feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap feDropShadow feFlood "
        "feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode feMorphology "
        "feOffset feSpecularLighting feTile feTurbulence foreignObject linearGradient "
        "radialGradient textPath clipPathUnits filterUnits gradientTransform gradientUnits "
        "lengthAdjust markerHeight markerUnits markerWidth maskContentUnits maskUnits pathLength "
        "patternContentUnits patternTransform patternUnits preserveAspectRatio primitiveUnits "
        "refX refY requiredExtensions spreadMethod stdDeviation systemLanguage tableValues "
        "textLength viewBox "
    ).split()
} | {"xlink:href": "href"}


def parse_page(text: str) -> Element:
    limits.check("max_nodes", text.count("<") - text.count("</"), "the number of elements")
    parser = etree.HTMLParser(
        encoding="utf-8", remove_comments=True, no_network=True, huge_tree=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError:
        root = None
    if any("depth" in entry.message for entry in parser.error_log):
        limits.check("max_depth", float("inf"), "the nesting of elements")
    if root is None:
        raise MaskportError("there is no HTML element in it")
    for svg in root.iter("svg"):
        for element in svg.iter("*"):
            if element.tag in _MIXED_CASE:
                element.tag = _MIXED_CASE[element.tag]
            for name, value in element.items():
                if name in _MIXED_CASE and element.get(_MIXED_CASE[name]) is None:
                    element.set(_MIXED_CASE[name], "".join(c for c in value if c >= " "))
    return root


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
