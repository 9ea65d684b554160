"""Declarations and rules as data. A file without a stylesheet needs no more of CSS than this."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from maskport.importers.style.selectors import Selector
    from maskport.importers.style.truth import Truth
    from maskport.importers.style.values import Tokens
    from maskport.importers.style.variables import Registered
    from maskport.io.files import Source

Declaration = tuple[str, str]
Block = tuple[list[Declaration], list[Declaration]]
"""The normal declarations, and the important ones."""
CascadeLayer = tuple[int, ...]
"""A layer's place among its siblings, after those of its parents."""

Window = tuple[float | None, float | None]
"""Its width and height, where they are known."""

_NEEDS_TOKENS = re.compile(r"""[!\\"'{\[]|/\*|data:|\([^();]*+;""")


class Rule(NamedTuple):
    selectors: tuple[Selector, ...]
    block: Block
    layer: CascadeLayer
    truth: Truth
    """That of its conditions."""
    text: str
    """How a message names it: by its conditions and its selector."""
    line: int


class Definitions:
    """All that the stylesheets of one document say."""

    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.class_names: set[str] = set()
        self.font_faces: list[tuple[dict[str, str], Source]] = []
        self.keyframes: dict[str, list[Declaration]] = {}
        self.registered: dict[str, Registered] = {}


def _is_whole(tokens: Tokens) -> bool:
    """No bad string or URL, stray bracket or `!`."""
    return not any(token.type == "error" or token == "!" for token in tokens)


def block_of(items: Iterable[Any]) -> Block:
    block: Block = ([], [])
    for item in items:
        if item.type == "declaration" and _is_whole(item.value):
            name = item.name if item.name.startswith("--") else item.lower_name
            block[item.important].append((name, text_of(item.value)))
    return block


def text_of(tokens: Tokens) -> str:
    import tinycss2

    return tinycss2.serialize(tokens).strip()


def contents_of(content: Any) -> list[Any]:
    import tinycss2

    return tinycss2.parse_blocks_contents(content or [], skip_comments=True, skip_whitespace=True)


def parse_block(text: str) -> Block:
    if _NEEDS_TOKENS.search(text):
        return block_of(contents_of(text))
    parts = (part.partition(":") for part in text.split(";"))
    pairs = ((name.strip(), value.strip()) for name, colon, value in parts if colon)
    return [(n, v) if n[:2] == "--" else (n.lower(), v) for n, v in pairs if v or n[:2] == "--"], []
