"""The properties of HTML boxes, with shorthands expanded. Values stay text until layout."""

import re
from collections.abc import Iterator

from maskport.importers.css.page import describe
from maskport.importers.style.cascade import Declaration, Element, substituted
from maskport.importers.style.colors import is_color
from maskport.importers.style.layer_lists import longhands
from maskport.importers.style.values import Invalid, four_sides, serialize, split, tokenize, word
from maskport.importers.svg.document import Document
from maskport.importers.svg.properties import Style

SIDES = ("top", "right", "bottom", "left")
CORNERS = ("top-left", "top-right", "bottom-right", "bottom-left")
_LINE_STYLES = (
    "none",
    "hidden",
    "solid",
    "dashed",
    "dotted",
    "double",
    "groove",
    "ridge",
    "inset",
    "outset",
)
_LOGICAL = {
    "inline-size": "width", "block-size": "height", "inline-start": "left", "inline-end": "right",
    "block-start": "top", "block-end": "bottom",
}  # fmt: skip
_UNSUPPORTED = re.compile(
    r"box-shadow|outline(-style)?|border-image.*|clip|background-(blend-mode|attachment)"
    r"|-webkit-box-reflect|corner-.*shape|object-view-box|overflow-clip-margin|all"
)
_HARMLESS = ("none", "normal", "auto", "0", "scroll", "initial", "unset")


def _expanded(name: str, value: str) -> Iterator[Declaration]:
    for logical, physical in _LOGICAL.items():
        name = name.replace(logical, physical).replace("inset-" + physical, physical)
    family, _, part = name.partition("-")
    if name.removeprefix("-webkit-").startswith("background"):
        yield from longhands(name, value)
    elif name in ("inset", "margin", "padding") or (
        family == "border" and part in ("width", "style", "color")
    ):
        pattern = "{}" if name == "inset" else f"border-{{}}-{part}" if part else name + "-{}"
        yield from zip(
            map(pattern.format, SIDES), four_sides([t.serialize() for t in tokenize(value)])
        )
    elif family in ("inset", "margin", "padding") and part in ("inline", "block"):
        values = [token.serialize() for token in tokenize(value)] or ["0"]
        yield from _expanded(name + "-start", values[0])
        yield from _expanded(name + "-end", values[-1])
    elif name == "border-radius":
        halves = split(tokenize(value), "/")
        for corner, *radii in zip(CORNERS, four_sides(halves[0]), four_sides(halves[-1])):
            yield f"border-{corner}-radius", serialize(radii)
    elif family == "border" and part in ("", *SIDES):
        parts = {"width": "medium", "style": "none", "color": "currentcolor"}
        for token in tokenize(value):
            parts[
                "style" if word(token) in _LINE_STYLES else "color" if is_color(token) else "width"
            ] = token.serialize()
        yield from (
            (f"border-{side}-{key}", text)
            for side in ([part] if part else SIDES)
            for key, text in parts.items()
        )
    elif name == "overflow":
        values = value.split() or ["visible"]
        yield from (("overflow-x", values[0]), ("overflow-y", values[-1]))
    else:
        yield name, value


def box_properties(
    document: Document, element: Element, style: Style, parent: dict[str, str]
) -> dict[str, str]:
    properties: dict[str, str] = {}
    for name, text in document.cascade.declarations(element):
        if name.startswith(("--", "mask", "-webkit-mask")):
            continue
        try:
            text = substituted(text, style.variables)
            if text.lower() in ("inherit", "initial", "unset", "revert"):
                for key, _ in _expanded(name, "none"):
                    properties.pop(key, None)
                    properties.update(
                        {key: parent[key]} if text.lower() == "inherit" and key in parent else {}
                    )
            else:
                properties.update(_expanded(name, text))
        except Invalid as error:
            document.complain(element, name, text, error)
    for name, text in properties.items():
        if _UNSUPPORTED.fullmatch(name) and text.lower() not in _HARMLESS:
            document.report("unsupported-property", element, f"{name} on {describe(element)}")
    return properties
