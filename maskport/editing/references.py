"""Which ids a file refers to, and dropping the definitions that an edit left without a user."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from maskport.editing.markup import Tag
from maskport.importers.svg.for_editing import licence_comments

DEFINITIONS = frozenset((
    "mask", "clipPath", "linearGradient", "radialGradient", "pattern", "filter", "marker", "symbol",
))  # fmt: skip

_IN_URL = re.compile(r"""url\(\s*["']?#([^"')]+?)["']?\s*\)""", re.I)
_AFTER_HASH = re.compile(r"#([\w-]+)")
_WORD = re.compile(r"[\w-]+")
_NAMES_IDS = re.compile(r"on[a-z]+|aria-[a-z]+")
_ID_LISTS = ("aria-labelledby", "aria-describedby", "aria-controls", "aria-details", "aria-owns")
_TIMED_BY = re.compile(r"(?:^|;)\s*((?:\\.|[^;.\s])+)\.[a-zA-Z]")


def urls_in(text: str) -> list[str]:
    return [unquote(name) for name in _IN_URL.findall(text)] if "#" in text else []


def _own(tag: Tag, in_rules: bool = True) -> Iterator[str]:
    """The ids that one tag may refer to. It errs towards more: a definition that stays costs
    bytes, but one that goes can cost the picture."""
    for _, name, _, value in tag.attributes:
        if value[:1] == "#" and name not in ("fill", "stroke", "stop-color"):
            yield unquote(value[1:].strip())
        elif "#" in value:
            yield from urls_in(value)
        elif name in ("begin", "end"):
            yield from (found.replace("\\", "") for found in _TIMED_BY.findall(value))
        elif name[0] in "oa" and _NAMES_IDS.fullmatch(name):
            yield from _WORD.findall(value) if in_rules or name in _ID_LISTS else ()
    if tag.local_name in ("style", "script", ""):
        text = "".join(child for child in tag.children if isinstance(child, str))
        yield from urls_in(text)
        if in_rules:
            yield from (_WORD if tag.local_name == "script" else _AFTER_HASH).findall(text)


def referred_to(tree: Tag, in_rules: bool = True) -> Counter[str]:
    """Without `in_rules`, a selector or a word in a script is no reference."""
    return Counter(name for tag in tree.walk() for name in _own(tag, in_rules))


def ids_in(tree: Tag) -> list[str]:
    return [name for tag in tree.walk() if (name := tag.get("id"))]


def without_unused(
    tree: Tag, were_used: set[str], must_stay: Callable[[Tag], bool] = lambda _: False
) -> Tag:
    """Without the definitions among `were_used` that nothing else refers to any more."""
    counts = referred_to(tree)

    def is_unused(tag: Tag) -> bool:
        if tag.get("id") not in were_used:
            return False
        inside = referred_to(tag)
        if any(counts[name] > inside[name] for name in ids_in(tag)):
            return False
        if any(inner.local_name in ("style", "script") or must_stay(inner) for inner in tag.walk()):
            return False
        if licence_comments(tag.text()):
            return False
        counts.subtract(inside)
        return True

    def pruned(tag: Tag, in_defs: bool = False) -> list[Tag]:
        if (in_defs or tag.local_name in DEFINITIONS) and is_unused(tag):
            return []
        if not tag.children:
            return [tag]
        is_defs = tag.local_name == "defs"
        result = tag.edited(lambda child: pruned(child, is_defs))
        is_blank = all(isinstance(child, str) and child.isspace() for child in result.children)
        emptied = is_defs and result is not tag and is_blank and not counts[tag.get("id") or ""]
        return [] if emptied else [result]

    while (smaller := pruned(tree)[0]) is not tree:
        tree = smaller
    return tree
