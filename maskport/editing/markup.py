"""An XML file as a tree that remembers every byte, so that an edit changes only what it names.

lxml says what a file means, but not how it was written. So the text is split a second time here,
and each tag is tied to lxml's element. The text is known to be well-formed by then.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from maskport.base.errors import MaskportError
from maskport.exporters.text import escaped

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_ASIDE = r"<!--.*?-->|<\?.*?\?>"
_PIECE = re.compile(
    rf"""<(?P<name>[^\s/>!?]++)(?P<attributes>(?:\s++[^\s=/>]++\s*+=\s*+(?:{_QUOTED}))*+)
        (?P<tail>\s*+)(?P<empty>/?)>
    |(?P<end></[^>]*+>)
    |[^<]++|{_ASIDE}|<!\[CDATA\[.*?\]\]>
    |<!DOCTYPE(?:{_QUOTED}|\[(?:{_ASIDE}|{_QUOTED}|[^\]])*+\]|[^>])*+>""",
    re.DOTALL | re.VERBOSE | re.ASCII,
)
_ATTRIBUTE = re.compile(rf"(\s+)([^\s=]+)(\s*=\s*(?:{_QUOTED}))", re.ASCII)
_LINE_START = re.compile(r"(?:\r\n|\n|\r)[ \t]*\Z")


class Attribute(NamedTuple):
    space: str
    name: str
    written: str
    """From the end of the name to the closing quote."""
    value: str

    @staticmethod
    def new(name: str, value: str, space: str = " ", quote: str = '"') -> Attribute:
        text = escaped(value).encode("ascii", "xmlcharrefreplace").decode()
        text = text.replace("'", "&apos;") if quote == "'" else text
        return Attribute(space, name, f"={quote}{text}{quote}", value)


@dataclass(frozen=True, eq=False)
class Tag:
    """An element as written. Its children are tags, and the text and comments between them."""

    name: str
    attributes: tuple[Attribute, ...] = ()
    children: tuple[Tag | str, ...] = ()
    tail: str = ""
    """The space before the bracket that closes its start tag."""
    end: str = ""
    """Its end tag, if it has one."""
    indent: str = ""
    """The line break and indentation before it, if it starts a line."""
    element: Any = field(default=None, repr=False)
    """The element that it is, or was made from."""
    cancelled: frozenset[str] = frozenset()
    """Properties that a stylesheet sets on it, and that must no longer apply."""
    is_bare: bool = False
    """Whether a group around it has taken over its element's attributes."""

    @property
    def local_name(self) -> str:
        return self.name.rpartition(":")[2]

    @property
    def tags(self) -> list[Tag]:
        return [child for child in self.children if isinstance(child, Tag)]

    def get(self, name: str) -> str | None:
        for item in self.attributes:
            if item.name == name:
                return item.value
        return None

    def set(self, name: str, value: str) -> Tag:
        """With an attribute: in the old one's place and quotes, or else at the end."""
        items = list(self.attributes)
        for index, item in enumerate(items):
            if item.name == name:
                if item.value != value:
                    items[index] = Attribute.new(name, value, item.space, item.written[-1])
                break
        else:
            space = items[-1].space if len(items) > 1 else " "
            items.append(Attribute.new(name, value, space, items[-1].written[-1] if items else '"'))
        return replace(self, attributes=tuple(items))

    def without(self, *names: str) -> Tag:
        kept = tuple(item for item in self.attributes if item.name not in names)
        return self if len(kept) == len(self.attributes) else replace(self, attributes=kept)

    def renamed(self, local_name: str) -> Tag:
        name = self.name.removesuffix(self.local_name) + local_name
        return replace(self, name=name, end=self.end.replace(self.name, name, 1))

    def new(self, local_name: str, attributes: Mapping[str, str] | None = None) -> Tag:
        """An empty element with this one's namespace prefix."""
        items = tuple(Attribute.new(*pair) for pair in (attributes or {}).items())
        return Tag(self.name, items, indent=self.indent).renamed(local_name)

    def holding(self, more: Iterable[Tag]) -> Tag:
        """With more children, each on a line of its own if this tag is."""
        inner = self.indent and self.indent + ("\t" if "\t" in self.indent else "  ")
        children = list(self.children)
        if children and isinstance(children[-1], str) and children[-1].isspace():
            children.pop()
        for tag in more:
            children += (inner, replace(tag, indent=inner))
        return replace(self, children=(*filter(None, (*children, self.indent)),))

    def edited(self, edit: Callable[[Tag], Sequence[Tag]]) -> Tag:
        """With each child tag replaced by what `edit` makes of it. A removed tag takes its line."""
        children: list[Tag | str] = []
        changed = False
        for child in self.children:
            if isinstance(child, str):
                children.append(child)
                continue
            tags = edit(child)
            changed = changed or len(tags) != 1 or tags[0] is not child
            if not tags and children and isinstance(children[-1], str):
                children[-1] = children[-1].removesuffix(child.indent)
            for index, tag in enumerate(tags):
                children += (child.indent, tag) if index else (tag,)
        return replace(self, children=tuple(filter(None, children))) if changed else self

    def mapped(self, edit: Callable[[Tag], Sequence[Tag]]) -> Tag:
        """As `edited`, for all descendants, the innermost first."""
        return self.edited(lambda child: edit(child.mapped(edit)))

    def walk(self) -> Iterator[Tag]:
        """This tag and all inside it, in the order of the file."""
        pending = [self]
        while pending:
            tag = pending.pop()
            yield tag
            if tag.children:
                pending += reversed(tag.tags)

    def text(self) -> str:
        pieces: list[str] = []
        pending: list[Tag | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                pieces.append(item)
                continue
            if item.name:
                is_open = bool(item.children or item.end)
                pieces += ("<", item.name, *["".join(a[:3]) for a in item.attributes], item.tail)
                pieces.append(">" if is_open else "/>")
                pending.append(item.end or f"</{item.name}>" * is_open)
            pending += reversed(item.children)
        return "".join(pieces)


def parse(text: str, root: Any = None) -> Tag:
    """The whole file, as a tag without a name. `root` is its root element, as lxml read it."""
    opened: list[tuple[re.Match[str], list[Tag | str], Iterator[Any], Any]] = []
    children: list[Tag | str] = []
    elements: Iterator[Any] = iter([root])
    at = 0
    for piece in _PIECE.finditer(text):
        if piece.start() != at or (piece["end"] and not opened):
            break
        at = piece.end()
        if piece["name"]:
            element = next(elements, None)
            if piece["empty"]:
                children.append(_tag(piece, (), "", children, element))
            else:
                opened.append((piece, children, elements, element))
                children, elements = [], iter(() if element is None else element.iterfind("*"))
        elif piece["end"]:
            inner = tuple(children)
            if next(elements, None) is not None:
                # An entity stands for elements here, so nobody can say which tag is which.
                inner = tuple(c if isinstance(c, str) else _untied(c) for c in inner)
            start, children, elements, element = opened.pop()
            children.append(_tag(start, inner, piece["end"], children, element))
        else:
            children.append(piece[0])
    if opened or at != len(text):
        cause = "this file cannot be edited in its encoding; save it as UTF-8"
        raise MaskportError(cause, line=text.count("\n", 0, at) + 1)
    return Tag("", children=tuple(children))


def _untied(tag: Tag) -> Tag:
    return replace(tag.mapped(lambda inner: [replace(inner, element=None)]), element=None)


def _tag(
    start: re.Match[str],
    children: tuple[Tag | str, ...],
    end: str,
    before: list[Tag | str],
    element: Any,
) -> Tag:
    values = iter(() if element is None else element.values())
    attributes = []
    for space, name, written in _ATTRIBUTE.findall(start["attributes"]):
        value = None if name.partition(":")[0] == "xmlns" else next(values, None)
        if value is None:
            value = written[written.index(written[-1]) + 1 : -1]
        attributes.append(Attribute(space, name, written, value))
    line = _LINE_START.search(before[-1][-256:]) if before and isinstance(before[-1], str) else None
    indent = line[0] if line else ""
    return Tag(start["name"], tuple(attributes), children, start["tail"], end, indent, element)


def codec_for(data: bytes) -> tuple[str, str]:
    """An encoding and an error handler that show the markup and give back the very same bytes.

    Every encoding but UTF-16 and UTF-32 writes markup as ASCII, so its text can pass undecoded.
    """
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if data.startswith(tuple(first.encode(encoding) for first in "\ufeff< \t\r\n")):
            return encoding, "surrogatepass"
    return "utf-8", "surrogateescape"
