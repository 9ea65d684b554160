"""References to an app's resources, as far as the allowed folders hold them."""

import re
from typing import Any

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

    def resolved(self, text: str) -> str:
        """The value that a reference leads to; or the last reference, where it leads nowhere."""
        for _ in range(_LONGEST_CHAIN):
            found = _REFERENCE.fullmatch(text)
            if not found or found[2] not in self._of_kind(found[1]):
                break
            text = self._of_kind(found[1])[found[2]]
        return _PLATFORM.get(text, text)

    def _of_kind(self, kind: str) -> dict[str, str]:
        if kind not in self._values:
            self._values[kind] = {
                entry.get("name"): (entry.text or "").strip().strip('"')
                for entry in self._entries(f"values/{kind}s.xml")
                if kind in (entry.tag, entry.get("type"))
            }
        return self._values[kind]

    def _entries(self, path: str) -> list[Any]:
        unheard = Diagnostics()
        try:
            return list(parse_xml(self._source.linked(path).text(unheard), unheard).iterfind("*"))
        except LimitError:
            raise
        except MaskportError:
            # Each reference that needed the file is reported where it stands.
            return []
