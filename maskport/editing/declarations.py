"""Reading and changing what one element declares, in its attributes and in its `style`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from maskport.editing.markup import Tag
from maskport.importers.style.cascade import Cascade, Element
from maskport.importers.style.rules import Declaration, parse_block

SPELLINGS = {
    "clip-path": ("clip-path", "-webkit-clip-path"),
    "mask": ("mask", "mask-image", "-webkit-mask", "-webkit-mask-image"),
}
_DECLARATION = re.compile(r"""(?:"[^"]*"|'[^']*'|/\*.*?\*/|\([^()]*\)|[^;])+;?|;""", re.S)
_DECLARED_NAME = re.compile(r"(?:\s|/\*.*?\*/)*([\w-]+)\s*:", re.S)


def _without_declared(style: str, names: Sequence[str]) -> str:
    def is_kept(declaration: str) -> bool:
        found = _DECLARED_NAME.match(declaration)
        return not (found and found[1].lower() in names)

    rest = "".join(filter(is_kept, _DECLARATION.findall(style)))
    if rest == style:
        return style
    return rest.strip() if style.rstrip().endswith(";") else rest.strip().removesuffix(";")


def unset(tag: Tag, *names: str) -> Tag:
    """Without these properties, as attributes and in its `style`."""
    style = tag.get("style")
    if style is not None and (rest := _without_declared(style, names)) != style:
        tag = tag.set("style", rest) if rest.strip("; ") else tag.without("style")
    return tag.without(*names)


def styled(tag: Tag, name: str, value: str) -> Tag:
    """With a declaration at the end of its `style`, which no rule outweighs."""
    tag = unset(tag, name)
    style = (tag.get("style") or "").strip().removesuffix(";")
    return tag.set("style", f"{style};{name}:{value}".removeprefix(";"))


def from_sheets(cascade: Cascade, element: Element | None) -> list[Declaration]:
    """What the file's rules declare for an element."""
    if element is None or not cascade.rules:
        return []
    found = list(cascade.declarations(element))
    for block in parse_block(element.get("style", "")) if found else ():
        for declaration in block:
            if declaration in found:
                found.remove(declaration)
    return found
