"""Pickle follows references by recursion, and a mask can be a chain of thousands of values."""

from collections.abc import Iterator
from dataclasses import is_dataclass
from typing import Any

from maskport.ir.value import Value
from maskport.ir.walk import postorder


def reduced(whole: object) -> tuple[Any, ...]:
    """For `__reduce__`. The parts go first, innermost first, so each finds its own pickled."""
    return _blank, (type(whole), list(postorder(_parts(whole), _parts))), vars(whole)


def _blank(cls: type, _parts_first: list[object]) -> object:
    return object.__new__(cls)


def _parts(whole: object) -> Iterator[object]:
    """The values that it holds, in any field: those in paints and filters too."""
    held = list(vars(whole).values())
    while held:
        thing = held.pop()
        if isinstance(thing, Value):
            yield thing
        elif isinstance(thing, tuple):
            held += thing
        elif is_dataclass(thing):
            held += getattr(thing, "__dict__", {}).values()
