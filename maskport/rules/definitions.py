"""Parts of a file that draw nothing where they stand, and that a small reader may draw or trip on."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.live import GRAPHICS
from maskport.editing.markup import Tag
from maskport.editing.references import DEFINITIONS, urls_in
from maskport.exporters.svg.writer import XLINK
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, licence_comments, shape_path
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.styles import all_stated

_DESCRIPTIONS = ("title", "desc", "metadata")
_REFERRING = ("fill", "stroke", "clip-path", "mask", "filter")
_HOLDERS = ("mask", "clipPath", "symbol", "pattern", "marker")


def _outside_defs(name: str, summary: str, kinds: Collection[str]) -> Rule:
    def test(editor: Editor, element: Element) -> bool:
        kind, lacks = editor.document.tag(element), editor.tool.lacks
        if kind not in kinds or (kind == "mask" and "masks-in-defs" in lacks):
            return False
        return next(element.iterancestors("{*}defs"), None) is None

    move = Rewrite("it moves into <defs>", of_written=lambda _, t: [t.new("defs").holding([t])])
    return Rule(name, summary, (move,), as_written=test)


def _has_nested_defs(editor: Editor, element: Element) -> bool:
    return element is editor.document.root and any(
        defs.getparent() is not element for defs in element.iter("{*}defs")
    )


def _hoisted(_: Editor, svg: Tag) -> list[Tag]:
    def with_defs_before(top: Tag) -> list[Tag]:
        found: list[Tag] = []

        def taken(tag: Tag) -> list[Tag]:
            (found if tag.local_name == "defs" else []).append(tag)
            return [] if tag.local_name == "defs" else [tag]

        top = top.mapped(taken)
        return [*found, top]

    return [svg.edited(with_defs_before)]


def is_unused(editor: Editor, element: Element) -> bool:
    """Whether it is a definition, and nothing refers to it or to anything in it."""
    kind, parent = editor.document.tag(element), element.getparent()
    is_in_defs = parent is not None and editor.document.tag(parent) == "defs"
    return (kind in DEFINITIONS or (is_in_defs and kind in GRAPHICS)) and not any(
        inner.get("id") in editor.referred_to for inner in element.iter("{*}*")
    )


def _is_unused_art(editor: Editor, element: Element) -> bool:
    return editor.document.tag(element) in (*_HOLDERS, *GRAPHICS) and is_unused(editor, element)


def _deleted(_: Editor, tag: Tag) -> list[Tag]:
    return [inner for inner in tag.walk() if inner.local_name == "style"]


def _is_comment(text: Tag | str) -> bool:
    return isinstance(text, str) and text.startswith("<!--") and not licence_comments(text)


def _is_foreign(name: str) -> bool:
    return ":" in name and not name.startswith(("xml:", "xlink:", "xmlns:"))


def _has_metadata(editor: Editor, element: Element) -> bool:
    tag = editor.drawing.tags.get(element)
    if (
        tag is None
        or next(element.iterancestors("{*}metadata", "{*}foreignObject"), None) is not None
    ):
        return False
    return (
        editor.document.tag(element) in ("", *_DESCRIPTIONS)
        or any(map(_is_comment, tag.children))
        or any(_is_foreign(a.name) and not a.name.endswith(":href") for a in tag.attributes)
    )


def _without_metadata(editor: Editor, tag: Tag) -> list[Tag]:
    if editor.document.tag(tag.element) in ("", *_DESCRIPTIONS):
        return []
    names = (a.name for a in tag.attributes if _is_foreign(a.name) and not a.name.endswith(":href"))
    children = tuple(child for child in tag.children if not _is_comment(child))
    return [replace(tag.without(*names), children=children)]


def _has_plain_hrefs(editor: Editor, element: Element) -> bool:
    return element is editor.document.root and any(
        inner.get("href") is not None and editor.document.tag(inner)
        for inner in element.iter("{*}*")
    )


def _with_xlink(editor: Editor, svg: Tag) -> list[Tag]:
    if svg.element.nsmap.get("xlink", XLINK) != XLINK:
        raise Keep("the prefix xlink is taken")

    def prefixed(tag: Tag) -> list[Tag]:
        if tag.get("href") is None or tag.element is None or not editor.document.tag(tag.element):
            return [tag]
        kept = (a for a in tag.attributes if not a.name.endswith(":href"))
        named = (a._replace(name="xlink:href") if a.name == "href" else a for a in kept)
        return [replace(tag, attributes=tuple(named))]

    return [svg.mapped(prefixed).set("xmlns:xlink", XLINK)]


def _is_empty(editor: Editor, item: Item) -> bool:
    if item.kind == "g":
        return len(item.element.findall("*")) == 0
    is_shape = item.kind in TAGS and not item.content.nodes
    return is_shape and len(shape_path(editor.document, item.element, item.context).verbs) < 2


def _broken(editor: Editor, element: Element) -> list[str]:
    """The properties that name an id which the file does not have."""
    declared = all_stated(editor, element)
    urls = ((name, urls_in(declared.get(name, ""))) for name in _REFERRING)
    return [name for name, found in urls if found and not editor.document.ids.keys() & found]


def _as_in_browsers(editor: Editor, tag: Tag) -> list[Tag]:
    for name in _broken(editor, tag.element):
        if name in ("fill", "stroke"):
            fallback = all_stated(editor, tag.element)[name].partition(")")[2].strip()
            tag = editor.set(tag, name, fallback or "none")
        elif any(key == name for key, _ in editor.from_sheets(tag.element)):
            raise Keep("a rule sets it")
        else:
            tag = unset(tag, name)
    return [tag]


DELETED = Rewrite("it is deleted", of_written=_deleted, deletes=True)

RULES = (
    Rule(
        "metadata",
        "a file with a title, comments or an editor's own data",
        (
            Rewrite(
                "they are deleted, but for a licence in a comment", of_written=_without_metadata
            ),
        ),
        as_written=_has_metadata,
    ),
    Rule(
        "plain-href",
        "href without the xlink prefix",
        (Rewrite("it becomes xlink:href", of_written=_with_xlink),),
        as_written=_has_plain_hrefs,
    ),
    Rule(
        "empty-elements",
        "a file with an empty group, or a shape without any outline",
        (Rewrite("it is removed", of_drawn=lambda *_: []),),
        as_drawn=_is_empty,
    ),
    Rule(
        "empty-defs",
        "a file with an empty <defs>",
        (Rewrite("it is removed", of_written=lambda *_: []),),
        as_written=lambda editor, e: editor.document.tag(e) == "defs" and not e.findall("*"),
    ),
    Rule(
        "broken-references",
        "a reference to an id that is not there",
        (Rewrite("it becomes what browsers make of it", of_written=_as_in_browsers),),
        as_written=_broken,
    ),
    _outside_defs("masks-outside-defs", "a file with a <mask> outside <defs>", ["mask"]),
    _outside_defs(
        "definitions-outside-defs",
        "a <symbol>, a <pattern> or a <marker> outside <defs>",
        ["symbol", "pattern", "marker"],
    ),
    Rule(
        "nested-defs",
        "<defs> inside another element than the root",
        (Rewrite("it moves to the root", of_written=_hoisted),),
        as_written=_has_nested_defs,
    ),
    Rule(
        "unused-definitions",
        "a file with art in <defs> that nothing uses",
        (DELETED,),
        as_written=_is_unused_art,
    ),
)
