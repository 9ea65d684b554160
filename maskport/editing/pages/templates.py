"""Files that a template engine fills in before a browser sees them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.editing.changes import ANYTHING, Changes, Reason
from maskport.editing.markup import Tag
from maskport.importers.style.elements import Element
from maskport.io.encodings import as_rough_text

TEMPLATE = Reason("a template", "repair the file after it is filled in")
CONTENT, PRESENCE = "the content", "the presence"
"""In the place of a property: an element's children, and whether it is there at all."""

# Jinja, Django, Liquid, Handlebars and Go; JavaScript and JSP; ERB and EJS; PHP.
_TAG = re.compile(r"\{\{|\{%|\$\{|<%|<\?(?:php|=)")
# No value in SVG has these, so they are some other language's: Svelte, Blade, printf, a shell.
_IN_A_VALUE = re.compile(r"[{$@]|<[%?]|%[sd(]|\[\[|^__")
_BETWEEN_ELEMENTS = re.compile(rf"{_TAG.pattern}|[{{@]|\$\w|\[%")
_DIRECTIVE = re.compile(r"(?:v|x|ng)-|th:")
_NOT_DRAWN = re.compile(r"id|role|on[a-z]+|(?:data|aria)-.*|(?!xlink:href).*:.*|xmlns")
_OF_WORDS = ("title", "desc", "metadata", "script")
_HINT = re.compile(rb"[{$@]|<%|<\?(?!xml)|%[sd(]|\[[\[%]|__|\s(?:v|x|ng)-|\sth:|&lt;[%?]")


def has_template(text: str) -> bool:
    return bool(_TAG.search(text))


def may_be_template(data: bytes) -> bool:
    return bool(_HINT.search(data))


def is_left_as_template(data: bytes, error: MaskportError, diagnostics: Diagnostics) -> bool:
    """Whether a file could not be read as it is XML only once it is filled in. That is no fault."""
    text = as_rough_text(data)
    if not error.cause.startswith("malformed XML") or not has_template(text):
        return False
    if "mask" in text or "clip-path" in text:
        why = "the file is a template, and no XML until it is filled in"
        diagnostics.add("mask-kept", "each mask", why, line=error.line, advice=TEMPLATE.advice)
    return True


def filled_in(tree: Tag) -> dict[Element, Changes]:
    """What is unknown about each element until the engine has run."""
    found: dict[Element, Changes] = {}
    (root,) = tree.tags
    for tag, name in _unknowns(root, root):
        found.setdefault(tag.element, {})[name] = TEMPLATE
    return found


def _unknowns(tag: Tag, root: Tag) -> Iterator[tuple[Tag, str]]:
    if tag.local_name in _OF_WORDS:
        return
    if tag.local_name == "style":
        yield from [(root, ANYTHING)] * has_template(tag.text())
        return
    for _, name, _, value in tag.attributes:
        if _DIRECTIVE.match(name) and tag is not root:
            yield tag, ANYTHING
        elif _IN_A_VALUE.search(value) and value[:5] != "data:" and not _NOT_DRAWN.fullmatch(name):
            is_open = name in ("style", "class") and tag is not root
            yield tag, ANYTHING if is_open else name.rpartition(":")[2]
    blocks = [k for k, text in enumerate(tag.children) if _is_block(text, tag)]
    if blocks:
        yield tag, CONTENT
        between = tag.children[blocks[0] : blocks[-1]]
        yield from ((child, PRESENCE) for child in between if isinstance(child, Tag))
    for child in tag.tags:
        yield from _unknowns(child, root)


def _is_block(child: Tag | str, parent: Tag) -> bool:
    """An engine fills in comments too."""
    if isinstance(child, Tag):
        return False
    is_prose = child.startswith("<!--") or parent.local_name in ("text", "tspan", "textPath", "a")
    return bool((_TAG if is_prose else _BETWEEN_ELEMENTS).search(child))
