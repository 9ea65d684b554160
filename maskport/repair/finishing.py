"""After a round of edits: adding the new definitions, and taking out what has become unused."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from maskport.editing.declarations import SPELLINGS, styled, unset
from maskport.editing.editor import Editor
from maskport.editing.markup import Tag
from maskport.editing.references import ids_in, referred_to, urls_in, without_unused
from maskport.exporters.text import slug
from maskport.importers.style.cascade import Element

_NEW_URL = re.compile(r"url\(#(\w+)\)")
_MASKING = (
    r"""(?:-webkit-)?(?:clip-path|mask(?:-image)?)\s*:\s*url\(\s*["']?\#([^"')]+)["']?\s*\)"""
)
_MASKING_RULE = re.compile(rf"(?:^|(?<=[}}\[]))\s*[\w.#-][\w\s.,#-]*\{{\s*{_MASKING}\s*;?\s*\}}")
_MASKING_DECLARATION = re.compile(rf"(?<=[{{;])\s*{_MASKING}\s*(?:;|(?=\}}))")


def finished(editor: Editor, tree: Tag) -> Tag:
    """The edited tree with its new definitions, and without what has become unused."""
    if tree is editor.drawing.markup:
        return tree
    if editor.definitions:
        tree = _with_definitions(editor, tree)
    if any(tag.cancelled for tag in tree.walk()):
        tree = _with_rules_settled(editor, tree)
    new = {tag.get("id") or "" for tag in editor.definitions.values()}
    # What a template adds may refer to any definition.
    old = set() if editor.live.templated else editor.referred_to & editor.document.ids.keys()
    tree = without_unused(tree, old | new, partial(_must_stay, editor))
    tree = _with_old_names(editor, tree) if editor.stems else tree
    return _with_ids_back(editor, tree) if editor.set_aside else tree


def _must_stay(editor: Editor, tag: Tag) -> bool:
    name = tag.get("id")
    return tag.element in editor.drawing.protected or bool(
        name and editor.live.influence.needs(name)
    )


def _with_old_names(editor: Editor, tree: Tag) -> Tag:
    """A definition that has replaced another takes its id."""
    present, names = {*ids_in(tree), *referred_to(tree)}, {}
    for name, stem in editor.stems.items():
        if name in present and stem not in present and stem == slug(stem, "id", "_"):
            names[name] = stem
            present.add(stem)
    rename = lambda found: f"url(#{names.get(found[1], found[1])})"

    def renamed(tag: Tag) -> list[Tag]:
        for _, name, _, value in tag.attributes:
            text = names.get(value, value) if name == "id" else _NEW_URL.sub(rename, value)
            tag = tag if text == value else tag.set(name, text)
        return [tag]

    return tree.mapped(renamed) if names else tree


def _with_definitions(editor: Editor, tree: Tag) -> Tag:
    waiting: dict[Element | None, list[Tag]] = {}
    for (beside, _), tag in editor.definitions.items():
        waiting.setdefault(beside, []).append(tag)

    def followed(tag: Tag) -> list[Tag]:
        is_anchor = tag.element is not None and tag.get("id") == tag.element.get("id")
        return [tag, *waiting.pop(tag.element, ())] if is_anchor else [tag]

    tree = tree.mapped(followed)
    rest = [tag for tags in waiting.values() for tag in tags]
    return tree.edited(lambda root: [_opening_with(root, rest, editor)]) if rest else tree


def _with_rules_settled(editor: Editor, tree: Tag) -> Tag:
    """A rule's mask goes if all its elements are repaired; else each of them overrides it."""

    def ruled(tag: Tag, names: Iterable[str]) -> set[str]:
        spellings = [spelling for name in names for spelling in SPELLINGS[name]]
        declared = editor.from_sheets(tag.element)
        return {url for key, text in declared if key in spellings for url in urls_in(text)}

    tags = [tag for tag in tree.walk() if tag.element is not None]
    needed = {url for tag in tags for url in ruled(tag, SPELLINGS.keys() - tag.cancelled)}
    needed |= {
        url
        for tag in tags
        for _, text in editor.live.possible(tag.element)
        for url in urls_in(text)
    }
    freed = {url for tag in tags for url in ruled(tag, tag.cancelled)} - needed
    drop = lambda found: "" if found[1] in freed else found[0]

    def trimmed(tag: Tag) -> list[Tag]:
        if tag.local_name != "style":
            return [tag]
        texts = (
            _MASKING_DECLARATION.sub(drop, _MASKING_RULE.sub(drop, text))
            if isinstance(text, str)
            else text
            for text in tag.children
        )
        tag = replace(tag, children=tuple(texts))
        left.update(urls_in(tag.text()))
        return [tag]

    def settled(tag: Tag) -> list[Tag]:
        for name in sorted(tag.cancelled):
            urls = ruled(tag, [name])
            if (not urls or urls & left or urls - freed) and unset(tag, name) is tag:
                tag = styled(tag, name, "none")
        return [replace(tag, cancelled=frozenset()) if tag.cancelled else tag]

    left: set[str] = set()
    return tree.mapped(trimmed).mapped(settled)


def _with_ids_back(editor: Editor, tree: Tag) -> Tag:
    """Where the original has gone with its last user, the copy takes its id."""
    present = set(ids_in(tree))

    def named(tag: Tag) -> list[Tag]:
        name = tag.element.get("id") if tag.element in editor.set_aside else None
        is_piece = tag.element in pieces
        pieces.add(tag.element)
        inner = tag.edited(named)
        return [inner if name is None or name in present or is_piece else inner.set("id", name)]

    pieces: set[Element] = set()
    return tree.edited(named)


def _opening_with(root: Tag, definitions: list[Tag], editor: Editor) -> Tag:
    """The root with definitions before its first drawn child, where every tool finds them."""
    first = next((t for t in root.tags if t.local_name not in ("title", "desc", "metadata")), None)
    if first is None:
        return root.holding(definitions)
    is_loose = lambda tag: tag.local_name == "mask" and "masks-in-defs" in editor.tool.lacks
    loose = [tag for tag in definitions if is_loose(tag)]
    inside = [tag for tag in definitions if not is_loose(tag)]
    defs = [replace(root.new("defs"), indent=first.indent).holding(inside)] if inside else []
    if editor.live.templated:  # The first child may be inside a condition.
        return replace(root, children=(*defs, *loose, *root.children))
    return root.edited(lambda tag: [*defs, *loose, tag] if tag is first else [tag])
