"""What a web site's own files say about the classes and ids of its art, for `--used-by`.

CSS is read as rules. Everything else is searched for names, as no script is run and no template
language is known.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import unescape
from typing import Literal

from maskport.base.errors import MaskportError
from maskport.base.options import StrPath
from maskport.editing.pages.stylesheets import PageRule, Sheet, names_in
from maskport.editing.pages.templates import has_template
from maskport.importers.style.rules import Declaration
from maskport.io.encodings import as_rough_text

Mention = Literal["word", "name", "attribute", "reference"]
"""Any word; one in quotes or after `#`; one in a plain class or id attribute; one in a URL."""

_WORD = re.compile(r"[\w-]+")
_NAME = re.compile(r"""#([\w-]+)|["'`]([\w-]+)(?=["'`$])|&([_-][\w-]+)""")
_REFERENCE = re.compile(
    r"""(?:url\(\s*+["']?|(?:href|Href|src|data)\s*+=\s*+["']?)([^"'#()\s<>]*+)#([\w.:%-]++)(?![{$<])"""
)
_ATTRIBUTE = re.compile(r"""(?<=\s)(?:class|className|id)=(?:"([^"{}<$]*+)"|'([^'{}<$]*+)')""")
_STYLE = re.compile(r"<style\b([^>]*+)>(.*?)</style\s*>", re.S | re.I)
_SCRIPT = re.compile(r"<script\b.*?</script\s*>", re.S | re.I)
# A page's script can use an id as a variable.
_GLOBAL = re.compile(r"(?<![\w.])(\w+)\.(?:setAttribute|style|classList|animate|\w+\.baseVal)")
_MARKUP = (".html", ".htm", ".xhtml", ".vue", ".svelte", ".astro")
_VERSION_CONTROL = (".git", ".hg", ".svn")
# A tag, a loop variable or a unit can be this short, and so are the ids that minifiers give.
_SHORT = 3


@dataclass
class Usage:
    mentions: dict[tuple[Mention, str], str] = field(default_factory=dict)
    """The first file that has each word."""
    rules: dict[str, list[PageRule]] = field(default_factory=dict)
    """By each word of their classes and ids; those without any, by the empty word."""
    keyframes: dict[str, list[Declaration]] = field(default_factory=dict)

    def file_with(self, kind: Mention, name: str) -> str | None:
        """A name such as `w-1/2` is there if each of its words is."""
        files = [self.mentions.get((kind, word)) for word in _WORD.findall(name)]
        return files[0] if files and all(files) else None

    def file_that_finds(self, name: str, is_id: bool) -> str | None:
        """One whose code may get hold of an element by this class or id."""
        whole = self.file_with("name" if is_id and len(name) <= _SHORT else "word", name)
        return whole or next(filter(None, (self.file_with("name", p) for p in _ends(name))), None)

    def about(self, data: bytes) -> Usage:
        """The part that can concern one file, which is small enough to send to a worker."""
        words = set(_WORD.findall(unescape(as_rough_text(data))))
        keys = words | {end for word in words for end in _ends(word)}
        kinds: tuple[Mention, ...] = ("word", "name", "attribute", "reference")
        found = ((kind, key) for kind in kinds for key in keys if (kind, key) in self.mentions)
        rules = {word: self.rules[word] for word in self.rules.keys() & {"", *words}}
        return Usage({key: self.mentions[key] for key in found}, rules, self.keyframes)


def _ends(name: str) -> Iterator[str]:
    """The starts and the ends from which code builds names: `"ray-" + k`, or Sass's `&__moon`."""
    for separator in re.finditer(r"(?<=[^\W_])[_-]+(?=\w)", name[:200]):
        yield from (name[: separator.end()], name[separator.start() :])


def read_usage(paths: StrPath | Iterable[StrPath]) -> Usage:
    usage = Usage()
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    for path in _files([os.fspath(path) for path in given]):
        try:
            with open(path, "rb") as file:
                start = file.read(8192)
                if "\0" not in as_rough_text(start):
                    _Reader(usage, path).add(as_rough_text(start + file.read()))
        except OSError as error:
            raise MaskportError(f"--used-by cannot read it: {error.strerror}", path) from None
    return usage


def _files(paths: list[str]) -> Iterator[str]:
    for path in paths:
        if not os.path.exists(path):
            raise MaskportError("--used-by names no such file or folder", path)
    seen: set[str] = set()
    waiting = paths[::-1]
    while waiting:
        path = waiting.pop()
        if (real := os.path.realpath(path)) in seen:
            continue
        seen.add(real)
        if os.path.isfile(path):
            yield os.path.normpath(path)
        elif os.path.isdir(path):
            try:
                names = sorted(set(os.listdir(path)).difference(_VERSION_CONTROL), reverse=True)
            except OSError as error:
                raise MaskportError(f"--used-by cannot read it: {error.strerror}", path) from None
            waiting += (os.path.join(path, name) for name in names)


class _Reader:
    def __init__(self, usage: Usage, path: str) -> None:
        self._usage, self._path = usage, path
        self._own: set[str] = set()
        """If the file is art itself, its own names: it is not its own user, nor its twin's."""

    def add(self, text: str) -> None:
        path = self._path.lower()
        is_art = path.endswith(".svg") or (".svg." in path and text.rstrip().endswith("</svg>"))
        if is_art:
            self._own = _words_in_attributes(text)
        for address, name in set(_REFERENCE.findall(text)):
            if address or name not in self._own:
                for word in _WORD.findall(name):
                    self._usage.mentions.setdefault(("reference", word), self._path)
        if path.endswith(".css") and not has_template(text):
            self._add_sheet(text, 1)
            return
        text = _STYLE.sub(self._without_sheet, text)
        if is_art:
            text = " ".join(_SCRIPT.findall(text))
        elif path.endswith(_MARKUP):
            self._note("attribute", _words_in_attributes(text))
            self._note("name", set(_GLOBAL.findall(text)))
            text = " ".join((_ATTRIBUTE.sub("", text), *_SCRIPT.findall(text)))
        self._search(text)

    def _without_sheet(self, style: re.Match[str]) -> str:
        if "lang=" in style[1] or has_template(style[0]):
            return style[0]
        css = style[2].replace("<![CDATA[", "").replace("]]>", "")
        self._add_sheet(css, style.string.count("\n", 0, style.start(2)) + 1)
        return ""

    def _add_sheet(self, text: str, line: int) -> None:
        try:
            sheet = Sheet(text, self._path, line)
        except RecursionError:
            self._search(text)
            return
        for rule in sheet.rules:
            words = {word for name in names_in(rule.selector) for word in _WORD.findall(name)}
            for word in words - self._own if self._own else words or {""}:
                self._usage.rules.setdefault(word, []).append(rule)
        for name, declarations in sheet.keyframes.items():
            self._usage.keyframes.setdefault(name, []).extend(declarations)
        self._search(" ".join(sheet.unread))

    def _search(self, text: str) -> None:
        text = _REFERENCE.sub(" ", text)
        words = set(_WORD.findall(text))
        self._note("word", words)
        self._note("name", {"".join(groups) for groups in _NAME.findall(text)})
        self._note("name", {word for word in words if word[-1] in "-_"})

    def _note(self, kind: Mention, words: set[str]) -> None:
        for word in words - self._own:
            self._usage.mentions.setdefault((kind, word), self._path)


def _words_in_attributes(text: str) -> set[str]:
    return set(_WORD.findall(" ".join(map("".join, _ATTRIBUTE.findall(text)))))
