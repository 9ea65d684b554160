"""What nodes and masks have in common."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

from maskport.geometry import Box

T = TypeVar("T")

derive = object.__setattr__
"""Sets a field that a value works out from its others."""


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def value(cls: type[T]) -> type[T]:
    """A frozen dataclass that compares by identity.

    Values share their parts, in chains thousands long, so nothing may recurse into them.
    """
    return dataclass(frozen=True, eq=False, repr=False)(cls)


@value
class Value:
    name: str = field(default="", kw_only=True)
    """Its name in the source."""
    line: int = field(default=0, kw_only=True)
    """Its line in the source, for diagnostics."""
    bounds: Box = field(init=False)
    """Outside this box, in its parent's coordinates, it is empty."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}{' ' + repr(self.name) if self.name else ''}>"
