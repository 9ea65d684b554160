"""Stylesheets that a tool misreads or lacks, written as attributes."""

from __future__ import annotations

import re
from collections.abc import Callable

from maskport.importers.style.cascade import Element
from maskport.importers.svg.properties import ATTRIBUTES
from maskport.repair.editor import Editor, Keep, styled, unset
from maskport.repair.markup import Tag
from maskport.repair.mends.feature import Feature

_COMMENT = re.compile(r"/\*.*?\*/", re.S)
_SELECTORS = re.compile(r"(?:^|(?<=[{};]))([^{};]+)\{")
_QUOTED_URL = re.compile(r"""url\(\s*(["'])(#[\w.:-]+)\1\s*\)""")


def _has_sheets(editor: Editor, element: Element) -> bool:
    return element is editor.document.root and any(
        editor.from_sheets(member) for member in element.iter("{*}*") if editor.live.has_states
    )


def _inlined(editor: Editor, tag: Tag) -> list[Tag]:
    if any(editor.live.possible(element) for element in editor.drawing.tags):
        raise Keep("it has state or media rules")

    def inline(inner: Tag) -> list[Tag]:
        if inner.local_name == "style":
            return []
        if inner.local_name == "defs" and not inner.tags and not inner.attributes:
            return []
        ruled = {name for name, _ in editor.from_sheets(inner.element)}
        declared = editor.document.cascade.declarations(inner.element) if ruled else ()
        for name, text in dict(declared).items():
            if name in ruled and name in ATTRIBUTES and "var(" not in text:
                inner = unset(inner, name).set(name, text)
            elif name in ruled:
                inner = styled(inner, name, text)
        return [inner]

    return inline(tag.mapped(inline))


def _sheets(what: str, has: Callable[[Editor], object]) -> Feature:
    """A tool reads rules up to a point. Past that, all of them become attributes."""
    finds = lambda editor, element: _has_sheets(editor, element) and bool(has(editor))
    return Feature(what, finds, _inlined)


def _text(editor: Editor) -> str:
    return "\n".join("".join(sheet.itertext()) for sheet in editor.document.root.iter("{*}style"))


def _selects_otherwise(editor: Editor, plain: str) -> bool:
    lists = _SELECTORS.findall(_COMMENT.sub("", _text(editor)))
    return not all(re.fullmatch(plain, part.strip()) for text in lists for part in text.split(","))


def _ruled(editor: Editor) -> list[Element]:
    return [member for member in editor.drawing.order if editor.from_sheets(member)]


def _has_rival_classes(editor: Editor) -> bool:
    def has_rivals(element: Element) -> bool:
        names = [found.name for found in editor.document.cascade.possible(element)]
        return len(element.get("class", "").split()) > 1 and len(set(names)) < len(names)

    return any(map(has_rivals, _ruled(editor)))


def _comes_late(editor: Editor) -> bool:
    order, first = editor.drawing.order, _ruled(editor)[0]
    return any(order[sheet] > order[first] for sheet in editor.document.root.iter("{*}style"))


def _quoted(editor: Editor, element: Element) -> list[tuple[str, str]]:
    return [pair for pair in element.items() if _QUOTED_URL.search(pair[1])]


def _unquoted(editor: Editor, tag: Tag) -> list[Tag]:
    for name, text in _quoted(editor, tag.element):
        tag = tag.set(name, _QUOTED_URL.sub(r"url(\2)", text))
    return [tag]


FEATURES = {
    "style-sheets": _sheets("a stylesheet", lambda _: True),
    "long-selectors": _sheets(
        "a selector of more than a name and a class",
        lambda editor: _selects_otherwise(editor, r"[\w-]*(?:\.[\w-]+)?|@.*"),
    ),
    "pseudo-selectors": _sheets(
        "a pseudo-class", lambda editor: _selects_otherwise(editor, r"[^:]*|@.*")
    ),
    "other-selectors": _sheets(
        "a rule for anything but one class", lambda editor: _selects_otherwise(editor, r"\.[\w-]+")
    ),
    "rival-classes": _sheets("two classes that set one property", _has_rival_classes),
    "ruled-stops": _sheets(
        "a rule for a gradient's stop",
        lambda editor: "stop" in map(editor.document.tag, _ruled(editor)),
    ),
    "ruled-display": _sheets("display in a rule", lambda editor: "display" in _text(editor)),
    "important-rules": _sheets("!important", lambda editor: "!" in _text(editor)),
    "sheet-comments": _sheets("a comment in a stylesheet", lambda editor: "/*" in _text(editor)),
    "second-sheets": _sheets(
        "a second stylesheet", lambda editor: [*editor.document.root.iter("{*}style")][1:]
    ),
    "late-sheets": _sheets("a stylesheet after the art", _comes_late),
    "quoted-urls": Feature("a URL in quotes", lambda *place: bool(_quoted(*place)), _unquoted),
}
