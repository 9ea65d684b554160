"""What every kind of edit needs: setting properties where they take effect, new definitions, and
a record of what was done."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from maskport.exporters.text import slug
from maskport.importers.style.cascade import Element
from maskport.importers.style.rules import parse_block
from maskport.repair.drawing import Drawing
from maskport.repair.live import Liveness
from maskport.repair.markup import Tag
from maskport.repair.references import DEFINITIONS, ids_in, referred_to, urls_in, without_unused
from maskport.repair.tools import Tool

SPELLINGS = {
    "clip-path": ("clip-path", "-webkit-clip-path"),
    "mask": ("mask", "mask-image", "-webkit-mask", "-webkit-mask-image"),
}
_DECLARATION = re.compile(r"""(?:"[^"]*"|'[^']*'|/\*.*?\*/|\([^()]*\)|[^;])+;?|;""", re.S)
_NEW_URL = re.compile(r"url\(#(\w+)\)")
_DECLARED_NAME = re.compile(r"(?:\s|/\*.*?\*/)*([\w-]+)\s*:", re.S)
_MASKING = (
    r"""(?:-webkit-)?(?:clip-path|mask(?:-image)?)\s*:\s*url\(\s*["']?\#([^"')]+)["']?\s*\)"""
)
_MASKING_RULE = re.compile(rf"(?:^|(?<=[}}\[]))\s*[\w.#-][\w\s.,#-]*\{{\s*{_MASKING}\s*;?\s*\}}")
_MASKING_DECLARATION = re.compile(rf"(?<=[{{;])\s*{_MASKING}\s*(?:;|(?=\}}))")

RASTERIZED = "rasterized"


class Edit(NamedTuple):
    """One thing that can be done, or taken back, on its own."""

    element: Element
    subject: str
    """The property, or the feature that a tool lacks."""


class Outcome(NamedTuple):
    what: str
    """How a message refers to it."""
    done: str = ""
    """What became of it, in a word or two; nothing if it stays."""
    why: str = ""


class Keep(Exception):
    """No exact edit exists."""

    def __init__(self, why: str, blamed: Edit | None = None) -> None:
        super().__init__(why)
        self.blamed = blamed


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


def copied(tag: Tag, taken: set[str] | None = None) -> Tag:
    """For a second place in the file: without ids, or without those that are `taken` already."""

    def clean(inner: Tag) -> list[Tag]:
        name = inner.get("id")
        if name is not None and taken is not None and name not in taken:
            taken.add(name)
            return [inner]
        if inner is not tag and inner.local_name in (*DEFINITIONS, "style", "script"):
            return []
        return [] if inner.local_name == "defs" and not inner.tags else [inner.without("id")]

    tag = tag.mapped(clean)
    return clean(tag)[0]


class Editor:
    """The state of one round of edits."""

    def __init__(
        self, drawing: Drawing, tool: Tool, allows: Callable[[Edit], bool] = lambda _: True
    ) -> None:
        self.drawing, self.document, self.tool = drawing, drawing.document, tool
        self.allows = allows
        self.bitmap_side: float | None = None
        """If bitmaps may be made: how many pixels they give the picture's longer side."""
        self.outcomes: dict[Edit, Outcome] = {}
        self.set_aside: set[Element] = set()
        """Elements that moved into <defs> for their other users, and left a copy in their place."""
        self._definitions: dict[tuple[Element, str], Tag] = {}
        self._counts: dict[str, int] = {}
        self._stems: dict[str, str] = {}

    @cached_property
    def live(self) -> Liveness:
        return Liveness(self.drawing)

    @cached_property
    def _referred_to(self) -> set[str]:
        return set(referred_to(self.drawing.markup))

    @cached_property
    def taken_ids(self) -> set[str]:
        return {*self.document.ids, *self._referred_to}

    def from_sheets(self, element: Element | None) -> list[tuple[str, str]]:
        """What the file's rules declare for an element."""
        if element is None:
            return []
        found = list(self.document.cascade.declarations(element))
        for block in parse_block(element.get("style", "")) if found else ():
            for declaration in block:
                if declaration in found:
                    found.remove(declaration)
        return found

    def set(self, tag: Tag, name: str, value: str) -> Tag:
        """Set a property: as an attribute, unless a style would outweigh that."""
        in_style = unset(tag, name).get("style") != tag.get("style")
        ruled = [text for key, text in self.from_sheets(tag.element) if key == name]
        if in_style or ruled or "var(" in value:
            return styled(tag, name, value)
        return tag.set(name, value)

    def unmasked(self, tag: Tag, name: str) -> Tag:
        """Without its `clip-path` or its `mask`."""
        tag = unset(tag, *SPELLINGS[name])
        if any(key in SPELLINGS[name] for key, _ in self.from_sheets(tag.element)):
            return replace(tag, cancelled=tag.cancelled | {name})
        return tag

    def new_id(self, stem: str) -> str:
        # Some tools read no hyphen in an id.
        name = stem = slug(stem, "id", "_")
        while name in self.taken_ids:
            self._counts[stem] = self._counts.get(stem, 1) + 1
            name = f"{stem}_{self._counts[stem]}"
        self.taken_ids.add(name)
        return name

    def define(self, tag: Tag, beside: Element | None, stem: str) -> str:
        """A URL for a new definition. It is written only if the finished file uses it.

        It follows the element `beside`, or else opens the file.
        """
        key = (beside if beside in self.drawing.tags else None, tag.text())
        if key not in self._definitions:
            named = tag.new(tag.local_name, {"id": self.new_id(stem)})
            self._stems[named.get("id") or ""] = stem
            self._definitions[key] = replace(
                tag, attributes=named.attributes + tag.without("id").attributes
            )
        return f"url(#{self._definitions[key].get('id')})"

    def add(self, definition: Tag) -> None:
        """A definition that has its id already."""
        self._definitions[None, definition.text()] = definition

    def finished(self, tree: Tag) -> Tag:
        """The edited tree with its new definitions, and without what has become unused."""
        if tree is self.drawing.markup:
            return tree
        if self._definitions:
            tree = self._with_definitions(tree)
        if any(tag.cancelled for tag in tree.walk()):
            tree = self._with_rules_settled(tree)
        new = {tag.get("id") or "" for tag in self._definitions.values()}
        tree = without_unused(tree, self._referred_to & self.document.ids.keys() | new)
        tree = self._with_old_names(tree) if self._stems else tree
        return self._with_ids_back(tree) if self.set_aside else tree

    def _with_old_names(self, tree: Tag) -> Tag:
        """A definition that has replaced another takes its id."""
        present, names = {*ids_in(tree), *referred_to(tree)}, {}
        for name, stem in self._stems.items():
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

    def _with_definitions(self, tree: Tag) -> Tag:
        waiting: dict[Element | None, list[Tag]] = {}
        for (beside, _), tag in self._definitions.items():
            waiting.setdefault(beside, []).append(tag)

        def followed(tag: Tag) -> list[Tag]:
            is_anchor = tag.element is not None and tag.get("id") == tag.element.get("id")
            return [tag, *waiting.pop(tag.element, ())] if is_anchor else [tag]

        tree = tree.mapped(followed)
        rest = [tag for tags in waiting.values() for tag in tags]
        return tree.edited(lambda root: [_opening_with(root, rest, self.tool)]) if rest else tree

    def _with_rules_settled(self, tree: Tag) -> Tag:
        """A rule's mask goes if all its elements are repaired; else each of them overrides it."""

        def ruled(tag: Tag, names: Iterable[str]) -> set[str]:
            spellings = [spelling for name in names for spelling in SPELLINGS[name]]
            declared = self.from_sheets(tag.element)
            return {url for key, text in declared if key in spellings for url in urls_in(text)}

        tags = [tag for tag in tree.walk() if tag.element is not None]
        needed = {url for tag in tags for url in ruled(tag, SPELLINGS.keys() - tag.cancelled)}
        needed |= {
            url
            for tag in tags
            for _, text in self.live.possible(tag.element)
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

    def _with_ids_back(self, tree: Tag) -> Tag:
        """Where the original has gone with its last user, the copy takes its id."""
        present = set(ids_in(tree))

        def named(tag: Tag) -> list[Tag]:
            name = tag.element.get("id") if tag.element in self.set_aside else None
            is_piece = tag.element in pieces
            pieces.add(tag.element)
            inner = tag.edited(named)
            return [inner if name is None or name in present or is_piece else inner.set("id", name)]

        pieces: set[Element] = set()
        return tree.edited(named)


def _opening_with(root: Tag, definitions: list[Tag], tool: Tool) -> Tag:
    """The root with definitions before its first drawn child, where every tool finds them."""
    first = next((t for t in root.tags if t.local_name not in ("title", "desc", "metadata")), None)
    if first is None:
        return root.holding(definitions)
    is_loose = lambda tag: tag.local_name == "mask" and "masks-in-defs" in tool.lacks
    loose = [tag for tag in definitions if is_loose(tag)]
    inside = [tag for tag in definitions if not is_loose(tag)]
    defs = [replace(root.new("defs"), indent=first.indent).holding(inside)] if inside else []
    return root.edited(lambda tag: [*defs, *loose, tag] if tag is first else [tag])
