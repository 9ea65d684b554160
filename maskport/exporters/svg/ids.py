"""Ids and class names for one output."""

import re
from collections.abc import Iterable

from maskport.exporters.text import SALT, Names, slug

_OWN_SUFFIX = re.compile("[-_][0-9a-f]{8}$")


class Ids:
    """With the given prefix, or else with a hash of the output; and none of those `taken`."""

    def __init__(self, prefix: str | None, hashed: bool = True, taken: Iterable[str] = ()) -> None:
        self.prefix = None if prefix is None else slug(prefix + "x", "id")[:-1]
        self._hashed = hashed and prefix is None
        start = self.prefix or ""
        self._names = Names(taken=(name[len(start) :] for name in taken if name.startswith(start)))

    def new(self, name: str, kind: str) -> str:
        # fpdf2 refuses a whole file over a hyphen in the id of a clip.
        separator = "_" if kind == "clip" else "-"
        unique = self._names.unique(_OWN_SUFFIX.sub("", name), kind, separator)
        return (self.prefix or "") + unique + (separator + SALT if self._hashed else "")
