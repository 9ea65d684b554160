"""A running log: its functions, and its way out to OpenVG and the C library."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c import operations as op
from maskport.importers.openvg.c import types
from maskport.importers.openvg.c.cursor import Scope
from maskport.importers.openvg.c.library import Library
from maskport.importers.openvg.c.machine import OFFSET, Block, Machine, Storage
from maskport.importers.openvg.c.operations import Value
from maskport.importers.openvg.c.scanner import Token
from maskport.importers.openvg.c.types import (
    DOUBLE,
    FLOAT,
    INT,
    UINT,
    Number,
    PointerTo,
    Record,
    Signature,
)
from maskport.importers.openvg.memory import Pointer
from maskport.io.openvg.calls import CALLS
from maskport.io.openvg.enums import CONSTANTS

_STEPS_PER_OPENVG_CALL = 200
_RESULTS = {"float": FLOAT, "handle": UINT, "bits": UINT}
_WHOLE = CONSTANTS | {
    "NULL": 0, "true": 1, "false": 0, "stdout": 0, "stderr": 0, "EXIT_SUCCESS": 0,
    "EXIT_FAILURE": 1, "RAND_MAX": 2**31 - 1, "INT_MAX": 2**31 - 1, "INT_MIN": -(2**31),
    "EGL_FALSE": 0, "EGL_TRUE": 1, "EGL_SUCCESS": 0x3000,
}  # fmt: skip
_REAL = {
    "M_PI": math.pi, "M_PI_2": math.pi / 2, "M_PI_4": math.pi / 4, "M_E": math.e,
    "M_SQRT2": math.sqrt(2), "M_SQRT1_2": math.sqrt(0.5), "FLT_MAX": 3.4028234663852886e38,
    "FLT_EPSILON": 2.0**-23, "INFINITY": math.inf, "NAN": math.nan,
}  # fmt: skip
_BUILT_IN = {
    **types.NAMED,
    **{f"EGL{name}": types.ADDRESS for name in ("Display", "Surface", "Context", "Config")},
    **{name: op.constant(INT, value) for name, value in _WHOLE.items()},
    **{name: op.constant(DOUBLE, value) for name, value in _REAL.items()},
}
DEAD_HANDLE = 0xBAD0BAD0

Run = Callable[[], Any]
Body = tuple[Run, list[Storage], list[Storage]]
"""What runs, the parameters, and all local variables."""


class Function:
    """Its body is parsed at the first call, so one that is never called may hold anything."""

    def __init__(self, program: Program, name: str, signature: Signature) -> None:
        self._program, self.name, self.signature = program, name, signature
        self.mark = Block(program.machine, 0)
        self.parse: Callable[[], Body] | None = None
        self._body: Body | None = None
        self._is_running = False

    def call(self, arguments: list[Any], line: int) -> Any:
        program, machine = self._program, self._program.machine
        if self.parse is None:
            return self._call_outside(arguments, line)
        run, parameters, variables = self._body = self._body or self.parse()
        machine.steps_left -= 10 + len(variables)
        machine.check_steps(line)
        program.depth += 1
        limits.check("max_depth", program.depth, "the nesting of function calls")
        was_running, self._is_running = self._is_running, True
        outer = [storage.block for storage in variables] if was_running else []
        for storage, block in zip(variables, outer):
            storage.renew(len(block.data))
        for storage, (_, kind), argument in zip(parameters, self.signature.parameters, arguments):
            if isinstance(kind, Record):
                storage.view[:] = machine.bytes_at(argument, kind.size)
            else:
                storage.view[0] = argument
        signal = run()
        for storage, block in zip(variables, outer):
            storage.use(block)
        self._is_running, program.depth = was_running, program.depth - 1
        return returned(signal)

    def _call_outside(self, arguments: list[Any], line: int) -> Any:
        """For a prototype of something that the log does not define."""
        kinds = [kind for _, kind in self.signature.parameters]
        kinds += [DOUBLE if isinstance(extra, float) else types.LONG for extra in arguments]
        values = [op.constant(kind, argument) for kind, argument in zip(kinds, arguments)]
        result = self._program.call_library(self.name, values, line)
        return op.converted(result, self.signature.returns).get()


def returned(signal: Any) -> Any:
    """The result of a function whose body ended with this signal; see `statements`."""
    if isinstance(signal, Token):
        cause = f"there is no label {excerpt(signal.text)} in a block around this goto"
        raise MaskportError(cause, line=signal.line)
    return signal[0] if signal else 0


class Program:
    def __init__(
        self,
        openvg: Callable[[str, list[Any], int], Any],
        pragma: Callable[[list[Token]], None],
    ) -> None:
        self.machine, self.openvg, self.pragma = Machine(), openvg, pragma
        self.library = Library(self.machine, lambda: pragma([Token("name", "frame", 0)]))
        self.globals = Scope(Scope(None, _BUILT_IN))
        self.statics: list[Storage] = []
        self.functions: dict[str, Function] = {}
        self._addresses: dict[int, Function] = {}
        self.depth = self.loops = 0
        """How many calls and loops are running."""
        self.is_destroyed: Callable[[str], bool] = lambda name: False
        """Whether this is the name of a handle that was dropped when its object was destroyed."""

    def declare(self, name: str, signature: Signature, is_definition: bool) -> Function:
        function = self.functions.get(name)
        if function is None or (is_definition and function.parse):
            function = self.functions[name] = Function(self, name, signature)
            self._addresses[function.mark.address] = function
        if is_definition:
            function.signature = signature
        return function

    def function_at(self, address: int, signature: Signature) -> Function:
        function = self._addresses.get(address)
        if function is None:
            raise MaskportError("this calls a pointer that leads to no function")
        if function.signature is not signature and _shape(function.signature) != _shape(signature):
            raise MaskportError(f"{excerpt(function.name)} is defined with other types than these")
        return function

    def value_of(self, name: str, scope: Scope) -> Value | None:
        found = scope.find(name)
        if isinstance(found, int) or (found is None and self.is_destroyed(name)):
            # A recording has thousands of handles, so each is a bare number until C needs it.
            storage = Storage(self.machine, UINT.size, UINT.code)
            storage.view[0] = DEAD_HANDLE if found is None else found
            found = self.globals.names[name] = op.variable(UINT, storage)
        return found if isinstance(found, Value) else None

    def call_outside(self, name: str, arguments: list[Value], line: int) -> Value:
        """A call of a name that is not declared. It may yet be defined before the call runs."""
        if name in CALLS or self.library.has(name):
            return self.call_library(name, arguments, line)

        def late() -> int:
            function = self.functions.get(name)
            if function is None or len(function.signature.parameters) != len(arguments):
                return int(self.call_library(name, arguments, line).get())
            kinds = (kind for _, kind in function.signature.parameters)
            values = [op.converted(value, kind).get() for value, kind in zip(arguments, kinds)]
            result = op.constant(function.signature.returns, function.call(values, line))
            return int(op.converted(result, INT).get())

        return Value(INT, late)

    def call_library(self, name: str, arguments: list[Value], line: int) -> Value:
        if self.library.has(name):
            return self.library.call(name, arguments)
        if not name.startswith("vg"):
            cause = f"{excerpt(name)} is not an OpenVG call, and the log does not define it"
            raise MaskportError(cause, line=line)
        getters, machine = [self._for_openvg(value) for value in arguments], self.machine

        def call() -> Any:
            machine.steps_left -= _STEPS_PER_OPENVG_CALL * (self.depth + self.loops > 0)
            return self.openvg(name, [get() for get in getters], line)

        if name == "vgGetString":
            string = lambda: self.library.string(call().encode())
            return Value(PointerTo(types.CHAR), string)
        kind = _RESULTS.get(CALLS[name].returns, INT) if name in CALLS else INT
        return op.converted(Value(DOUBLE if kind.is_real else types.LONG, call), kind)

    def _for_openvg(self, value: Value) -> op.Get:
        get, machine = op.truth(value), self.machine
        if isinstance(value.type, Number):
            return get

        def pointer() -> Pointer | int:
            if not (address := get()):
                return 0
            machine.rest(address)
            return Pointer(np.frombuffer(machine.blocks[address >> 32], np.uint8), address & OFFSET)

        return pointer


def _shape(signature: Signature) -> list[object]:
    """What must agree between a call and the function that it reaches."""
    kinds = (signature.returns, *(kind for _, kind in signature.parameters))
    return [PointerTo if isinstance(kind, PointerTo) else kind for kind in kinds]
