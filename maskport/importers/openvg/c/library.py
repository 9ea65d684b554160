"""The part of the C library that drawing code uses. Nothing here reaches outside the log."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.importers.openvg.c import operations as op
from maskport.importers.openvg.c.machine import Block, Machine
from maskport.importers.openvg.c.types import ADDRESS, DOUBLE, LONG, Number, Type

_MATH: dict[str, Callable[..., Any]] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos,
    "atan": np.arctan, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh, "sqrt": np.sqrt,
    "cbrt": np.cbrt, "exp": np.exp, "log": np.log, "log2": np.log2, "log10": np.log10,
    "fabs": np.fabs, "floor": np.floor, "ceil": np.ceil, "trunc": np.trunc, "rint": np.rint,
    "round": lambda x: np.copysign(np.floor(abs(x) + 0.5), x),
    "atan2": np.arctan2, "pow": np.power, "fmod": np.fmod, "hypot": np.hypot, "fmin": np.fmin,
    "fmax": np.fmax, "copysign": np.copysign,
}  # fmt: skip
_WITHOUT_EFFECT = ("assert", "printf", "fprintf", "puts", "fputs", "putchar", "fflush", "perror")
_CONVERSION = re.compile(rb"%([-+ #0]*[0-9]{0,3}(?:\.[0-9]{1,3})?)[hlz]*(.?)", re.DOTALL)


class Exit(Exception):
    """The log called exit(0)."""


class Library:
    def __init__(self, machine: Machine, end_frame: Callable[[], object]) -> None:
        self._machine = machine
        self._heap: dict[int, Block] = {}
        self._strings: dict[bytes, Block] = {}
        self._random: deque[int] = deque(maxlen=31)
        # Types are `struct` codes, with p for a pointer: the result, and then each parameter.
        self._table: dict[str, tuple[str, Callable[..., Any]]] = {
            "abs": ("ii", abs),
            "labs": ("qq", abs),
            "malloc": ("pQ", self._allocate),
            "calloc": ("pQQ", lambda count, size: self._allocate(count * size)),
            "realloc": ("ppQ", self._reallocate),
            "free": ("ip", lambda address: bool(self._heap.pop(address, None))),
            "memset": ("ppBQ", self._fill),
            "memcpy": ("pppQ", self._copy),
            "memmove": ("pppQ", self._copy),
            "memcmp": ("ippQ", lambda a, b, n: _order(self._bytes(a, n), self._bytes(b, n))),
            "strlen": ("Qp", lambda address: len(self._text(address))),
            "strcmp": ("ipp", lambda a, b: _order(self._text(a), self._text(b))),
            "strcpy": ("ppp", lambda to, source: self._write(to, self._text(source) + b"\0")),
            "sprintf": ("ipp*", lambda to, *rest: self._print(to, 1 << 31, *rest)),
            "snprintf": ("ipQp*", self._print),
            "rand": ("i", self._rand),
            "srand": ("iI", self._seed),
            "exit": ("ii", _exit),
            "abort": ("i", lambda: _exit(1)),
            "eglGetError": ("i", lambda: 0x3000),
            "eglSwapBuffers": ("i", lambda: end_frame() or 1),
        }
        self._table |= dict.fromkeys(_WITHOUT_EFFECT, ("i*", lambda *_: 0))
        for name, function in _MATH.items():
            for suffix, code in (("", "d"), ("f", "f")):
                arguments = code * getattr(function, "nin", 1)
                self._table[name + suffix] = code + arguments, function
                if name in ("round", "rint"):
                    self._table[f"l{name}{suffix}"] = "q" + arguments, function

    def has(self, name: str) -> bool:
        return name in self._table

    def call(self, name: str, arguments: list[op.Value]) -> op.Value:
        codes, function = self._table[name]
        returns, *kinds = (_type_of(code) for code in codes.rstrip("*"))
        if len(arguments) < len(kinds) or (len(arguments) > len(kinds) and "*" not in codes):
            raise MaskportError(f"{name} takes {len(kinds)} arguments, not {len(arguments)}")
        getters = [op.converted(value, kind).get for value, kind in zip(arguments, kinds)]
        getters += [value.get for value in arguments[len(kinds) :]]
        sort, machine = float if codes[-1] in "df" else int, self._machine

        def call() -> Any:
            machine.steps_left -= 10
            return sort(function(*[get() for get in getters]))

        return op.converted(op.Value(DOUBLE if sort is float else LONG, call), returns)

    def string(self, data: bytes) -> int:
        """The address of a constant string."""
        if data not in self._strings:
            self._strings[data] = Block(self._machine, len(data) + 1)
            self._strings[data].data[:-1] = data
        return self._strings[data].address

    def _allocate(self, size: int) -> int:
        limits.check("max_nodes", len(self._heap), "the number of blocks from malloc")
        block = Block(self._machine, size)
        self._heap[block.address] = block
        return block.address

    def _reallocate(self, address: int, size: int) -> int:
        old = self._heap.pop(address, None)
        return self._write(self._allocate(size), bytes(old.data[:size]) if old else b"")

    def _bytes(self, address: int, size: int) -> bytes:
        return bytes(self._machine.bytes_at(address, size)) if size else b""

    def _write(self, address: int, data: bytes) -> int:
        if data:
            self._machine.bytes_at(address, len(data))[:] = data
        return address

    def _copy(self, to: int, source: int, size: int) -> int:
        return self._write(to, self._bytes(source, size))

    def _fill(self, address: int, byte: int, size: int) -> int:
        return self._write(address, bytes([byte]) * len(self._bytes(address, size)))

    def _text(self, address: int) -> bytes:
        return self._bytes(address, len(self._machine.rest(address))).partition(b"\0")[0]

    def _print(self, to: int, room: int, pattern: int, *values: Any) -> int:
        waiting = list(reversed(values))

        def spelled(found: re.Match[bytes]) -> bytes:
            if found[2] == b"%":
                return b"%"
            value = waiting.pop()
            return (b"%" + found[1] + found[2]) % (self._text(value) if found[2] == b"s" else value)

        try:
            text = _CONVERSION.sub(spelled, self._text(pattern))
        except (IndexError, TypeError, ValueError, OverflowError):
            raise MaskportError("this format does not fit its arguments") from None
        self._write(to, text[: room - 1] + b"\0" if room else b"")
        return len(text)

    def _seed(self, seed: int) -> int:
        """The GNU C library's sequence: an additive generator, started by a multiplicative one."""
        state = [(seed ^ 2**31) - 2**31 or 1]
        while len(state) < 31:
            state.append(16807 * state[-1] % (2**31 - 1))
        self._random.extend(state + state[:3])
        for _ in range(310):
            self._rand()
        self._machine.steps_left -= 1000
        return 0

    def _rand(self) -> int:
        if not self._random:
            self._seed(1)
        self._random.append((self._random[0] + self._random[-3]) % 2**32)
        return self._random[-1] >> 1


def _type_of(code: str) -> Type:
    return ADDRESS if code == "p" else Number(code)


def _order(a: bytes, b: bytes) -> int:
    return (a > b) - (a < b)


def _exit(status: int) -> None:
    raise MaskportError(f"the log exits here, with status {status}") if status else Exit
