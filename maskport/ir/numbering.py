"""Values compare by identity. This tells which of them draw the same, part for part."""

from collections.abc import Hashable
from dataclasses import fields, is_dataclass
from typing import Any

from maskport.geometry import Affine, Path
from maskport.ir.bitmap import Bitmap
from maskport.ir.paints import Color
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder

_NOT_DRAWN = ("name", "line", "hooks", "label", "title", "description")


class Numbering:
    def __init__(self) -> None:
        self._numbers: dict[Value, int] = {}
        self._kinds: dict[Hashable, int] = {}

    def number(self, value: Value) -> int:
        """Values that say the same get the same number."""
        known = self._numbers
        for part in postorder([value], lambda part: () if part in known else parts(part)):
            if part not in known:
                known[part] = self._kinds.setdefault(self._fields(part), len(self._kinds))
        return known[value]

    def _fields(self, record: Any) -> Hashable:
        drawn = (
            field.name for field in fields(record) if field.init and field.name not in _NOT_DRAWN
        )
        return type(record), *(self.plain(getattr(record, name)) for name in drawn)

    def plain(self, thing: Any) -> Hashable:
        """Anything of the IR, with numbers in place of its values."""
        if isinstance(thing, Color | Path | Affine):
            return thing
        if isinstance(thing, tuple):
            return type(thing), *map(self.plain, thing)
        if isinstance(thing, Value):
            return self.number(thing)
        if isinstance(thing, Bitmap):
            return thing.encoded or thing
        return self._fields(thing) if is_dataclass(thing) else thing
