"""Calls as the recorder spells them, run straight from the text.

A recording is millions of calls whose arguments are numbers, names and lists of numbers. Whatever
else turns up here is left to the parser, before anything has been done.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import numpy as np

from maskport.base.errors import MaskportError
from maskport.importers.openvg.c.operations import Value
from maskport.importers.openvg.c.preprocessor import Preprocessor
from maskport.importers.openvg.c.program import Program
from maskport.importers.openvg.c.scanner import Scanner, number_list
from maskport.importers.openvg.c.types import NAMED, Number
from maskport.importers.openvg.memory import Pointer, as_elements
from maskport.io.openvg.calls import CALLS

_CALL = re.compile(
    r"(?:VG(Path|Paint|Image|MaskLayer|Font) (\1[0-9]{1,18}) = (?=vgC[rh]))?(vg\w+)\(([^;/]*+);\n"
)
_ARGUMENT = re.compile(
    r"""(?:
        (-?(?:0|[1-9][0-9]{0,8}))
      | (-?[0-9]+(?:\.[0-9]+(?:e[-+][0-9]+)?|e[-+][0-9]+))
      | (0x[0-9A-F]{1,8})
      | ([A-Za-z_]\w*)
      | \(const\ (VG\w+|unsigned\ short)\[\]\)\{([\s0-9a-fA-Fx.,+\-]*+)\}
    )(?:,\ (?=.)|\)\Z)""",
    re.VERBOSE,
)
_COMMANDS = {name for name, call in CALLS.items() if not call.is_query}
_HANDLE_NAME = re.compile(r"(Path|Paint|Image|MaskLayer|Font)([0-9]{1,18})")
_ELEMENTS = {name: np.dtype(kind.code) for name, kind in NAMED.items()}
_ELEMENTS["unsigned short"] = np.dtype("H")


class PlainCalls:
    def __init__(self, scanner: Scanner, preprocessor: Preprocessor, program: Program) -> None:
        self._scanner, self._macros, self._program = scanner, preprocessor.macros, program
        self._highest: dict[str, int] = {}
        # Colours and lists of segments come again and again.
        self._short_array = lru_cache(1024)(_array)
        program.is_destroyed = self._is_destroyed

    def _is_destroyed(self, name: str) -> bool:
        found = _HANDLE_NAME.fullmatch(name)
        return bool(found and int(found[2]) <= self._highest.get(found[1], -1))

    def run(self) -> None:
        """As many as there are in a row."""
        scanner, program, names = self._scanner, self._program, self._program.globals.names
        macros = self._macros
        while found := scanner.match(_CALL):
            kind, variable, name, text = found.groups()
            if name not in _COMMANDS or name in names or name in macros or variable in macros:
                return
            arguments = [] if text == ")" else self._arguments(text)
            if arguments is None:
                return
            try:
                result = program.openvg(name, arguments, scanner.line)
            except MaskportError as error:
                error.line = error.line or scanner.line
                raise
            scanner.skip(found)
            if variable:
                names[variable] = result
                number = int(variable[len(kind) :])
                self._highest[kind] = max(self._highest.get(kind, 0), number)
            elif name.startswith("vgDestroy"):
                self._forget(name, text[:-1])

    def _forget(self, call: str, variable: str) -> None:
        """A program that makes its paths anew for each frame must not fill memory with names."""
        names = self._program.globals.names
        is_right_kind = variable.rstrip("0123456789") == call.removeprefix("vgDestroy")
        if is_right_kind and isinstance(names.get(variable), int) and not self._program.functions:
            del names[variable]

    def _arguments(self, text: str) -> list[Any] | None:
        arguments, at = list[Any](), 0
        while found := _ARGUMENT.match(text, at):
            sort, at = found.lastindex, found.end()
            if sort == 2:
                value: Any = float(found[2])
            elif sort == 4:
                value = self._named(found[4])
            elif sort == 6:
                value = self._array(found[5], found[6])
            else:
                value = int(found[sort or 0], 0)
            if value is None:
                return None
            arguments.append(value)
        return arguments if at == len(text) and text.endswith(")") else None

    def _named(self, name: str) -> Any:
        if macro := self._macros.get(name):
            # VG_INVALID_HANDLE is the only one that the recorder writes.
            return (
                0 if macro.parameters is None and [t.text for t in macro.body] == ["0u"] else None
            )
        found = self._program.globals.find(name)
        if isinstance(found, Value):
            return found.get() if isinstance(found.type, Number) else None
        return found if isinstance(found, int) else None

    def _array(self, kind: str, text: str) -> Pointer | None:
        if kind not in _ELEMENTS or kind in self._macros:
            return None
        return self._short_array(kind, text) if len(text) < 200 else _array(kind, text)


def _array(kind: str, text: str) -> Pointer | None:
    numbers = number_list(text)
    return None if numbers is None else Pointer(as_elements(numbers, _ELEMENTS[kind]).view("B"), 0)
