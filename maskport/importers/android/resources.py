"""References to an app's resources, as far as the allowed folders hold them."""

import glob
import os
import re
from functools import cached_property
from typing import Any
from urllib.parse import quote

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError
from maskport.importers.svg.markup import parse_xml
from maskport.io.files import Source

_REFERENCE = re.compile(r"@(color|string|dimen|integer|fraction)/([\w.]+)")
_PLATFORM = {
    "@android:color/black": "#000",
    "@android:color/white": "#fff",
    "@android:color/transparent": "#0000",
}
_LONGEST_CHAIN = 20


class Resources:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._values: dict[str, dict[str, str]] = {}
        self._roots: dict[str, Any] = {}

    def resolved(self, text: str) -> str:
        """The value that a reference leads to; or the last reference, where it leads nowhere."""
        for _ in range(_LONGEST_CHAIN):
            found = _REFERENCE.fullmatch(text)
            if not found or found[2] not in self._of_kind(found[1]):
                break
            text = self._of_kind(found[1])[found[2]]
        return _PLATFORM.get(text, text)

    def color_file(self, reference: str) -> Any:
        """The <selector> or <gradient> in res/color that a reference names, or None."""
        found = _REFERENCE.fullmatch(reference)
        return self._root(f"color/{found[2]}.xml") if found and found[1] == "color" else None

    def _of_kind(self, kind: str) -> dict[str, str]:
        if kind not in self._values:
            self._values[kind] = {
                entry.get("name"): (entry.text or "").strip().strip('"')
                for entry in self._entries
                if kind in (entry.tag, entry.get("type"))
            }
        return self._values[kind]

    @cached_property
    def _entries(self) -> list[Any]:
        """Of every file in res/values, whose names mean nothing to Android."""
        names = {
            os.path.basename(path)
            for folder in self._source.roots
            for path in glob.glob("values/*.xml", root_dir=folder)
        }
        roots = (self._root(f"values/{quote(name)}") for name in sorted(names))
        return [entry for root in roots if root is not None for entry in root.iterfind("*")]

    def _root(self, path: str) -> Any:
        unheard = Diagnostics()
        if path not in self._roots:
            try:
                self._roots[path] = parse_xml(self._source.linked(path).text(unheard), unheard)
            except LimitError:
                raise
            except MaskportError:
                # Each reference that needed the file is reported where it stands.
                self._roots[path] = None
        return self._roots[path]
