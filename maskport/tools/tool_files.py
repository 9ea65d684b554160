"""What one tool draws and lacks, and the TOML file that stores it.

A tool file is data that people share. It never names a command.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NoReturn

from maskport.base.errors import MaskportError, excerpt
from maskport.base.options import StrPath
from maskport.base.target import Target

FORMAT_KEY, FORMAT_VERSION = "maskport-tool", 1
_TEXTS, _LISTS = ("name", "version"), ("lacks", "draws")
_LARGEST_FILE = 1 << 20
_OPENING = "# Written by `maskport probe`, for `maskport repair --for`. `maskport rules` explains the names."


@dataclass(frozen=True, repr=False)
class Tool:
    """A renderer, as the rules that it lacks."""

    name: str
    version: str = ""
    lacks: frozenset[str] = frozenset()
    draws: frozenset[str] = frozenset()
    """The rules whose probes it drew right. One in neither set is newer than the probing."""

    @property
    def title(self) -> str:
        return f"{self.name} {self.version}".strip()

    @property
    def target(self) -> Target:
        from maskport.rules.implications import implied_by

        return Target(self.title, self.lacks - implied_by(self.lacks))

    @property
    def text(self) -> str:
        """The tool file. With a name on each line, a change reads well in a diff."""
        lines = [_OPENING, f"{FORMAT_KEY} = {FORMAT_VERSION}"]
        lines += [f"{key} = {_quoted(getattr(self, key))}" for key in _TEXTS]
        for key in _LISTS:
            names = (f"  {_quoted(name)}," for name in sorted(getattr(self, key)))
            lines += ["", f"{key} = [", *names, "]"]
        return "\n".join(lines) + "\n"

    def __repr__(self) -> str:
        return f"<Tool {self.title}: lacks {len(self.lacks)} rules>"


def _quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", excerpt(text, 120)) + '"'


def read_tool(path: StrPath) -> Tool:
    import tomllib

    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except FileNotFoundError:
        raise MaskportError("no such tool file", name) from None
    except (OSError, ValueError) as error:
        raise MaskportError(f"cannot be read: {getattr(error, 'strerror', error)}", name) from None
    if len(data) > _LARGEST_FILE:
        raise MaskportError("it is too large for a tool file", name)
    text = data.decode("utf-8-sig", "replace")
    try:
        fields = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r" \(at line (\d+).*", str(error))
        cause = f"it is not TOML: {str(error).removesuffix(line[0] if line else '')}"
        raise MaskportError(cause, name, int(line[1]) if line else None) from None
    return _checked(fields, text, name)


def _checked(fields: dict[str, Any], text: str, file: str) -> Tool:
    from maskport.rules.catalogue import RULES

    def refuse(cause: str, word: str) -> NoReturn:
        found = re.search(rf"^[^#\n]*?(?<![\w-]){re.escape(word)}(?![\w-])", text, re.M)
        raise MaskportError(cause, file, text.count("\n", 0, found.start()) + 1 if found else None)

    version = fields.get(FORMAT_KEY)
    if type(version) is not int or version < 1:
        cause = f"it is not a tool file, as it has no `{FORMAT_KEY} = {FORMAT_VERSION}`"
        refuse(f"{cause}; `maskport probe` writes one", FORMAT_KEY)
    if version > FORMAT_VERSION:
        refuse(f"it is a tool file of version {version}, which needs a later maskport", FORMAT_KEY)
    for key, value in fields.items():
        if key in ("renderer", "command"):
            refuse("a tool file cannot name a command; give that with --renderer", key)
        if key not in (FORMAT_KEY, *_TEXTS, *_LISTS):
            refuse(f'unknown key "{excerpt(key)}"{_hint(key, (*_TEXTS, *_LISTS))}', key)
        if key in _TEXTS and not isinstance(value, str):
            refuse(f"{key} must be text in quotes", key)
        if key in _LISTS and not (type(value) is list and all(type(v) is str for v in value)):
            refuse(f"{key} must be a list of the names of rules", key)
    if "lacks" not in fields:
        refuse("it has no list `lacks`", "lacks")
    lacks, draws = (frozenset(fields.get(key, ())) for key in _LISTS)
    for name in sorted(lacks - RULES.keys()):
        hint = _hint(name, RULES) or "; a later maskport may have written it"
        refuse(f'unknown rule "{excerpt(name)}"{hint}', name)
    stem = os.path.splitext(os.path.basename(file))[0]
    name, release = (excerpt(fields.get(key, ""), 120) for key in _TEXTS)
    # People move a name into `lacks` by hand, and may leave it in `draws`.
    return Tool(name or stem, release, lacks, draws - lacks)


def _hint(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    return "".join(f'; did you mean "{near}"?' for near in get_close_matches(word, list(known), 1))
