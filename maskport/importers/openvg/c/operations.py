"""C's operators, as closures with static types. Constant operands are folded.

The value of an array, a struct or a function is its address.
"""

from __future__ import annotations

import math
import operator
import struct
from array import array
from collections.abc import Callable
from typing import Any, NamedTuple

from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c.machine import OFFSET, Machine, Storage
from maskport.importers.openvg.c.types import (
    BOOL,
    INT,
    LONG,
    ULONG,
    ArrayOf,
    Number,
    PointerTo,
    Record,
    Type,
    common,
    decayed,
)

Get = Callable[[], Any]


class Value(NamedTuple):
    type: Type
    get: Get
    is_constant: bool = False
    address: Get | None = None
    storage: Storage | None = None
    """If it is a whole variable."""


def constant(kind: Type, value: Any) -> Value:
    return Value(kind, lambda: value, True)


def derived(kind: Type, get: Get, *operands: Value) -> Value:
    if all(operand.is_constant for operand in operands):
        try:
            return constant(kind, get())
        except MaskportError:
            pass  # It is an error only if it is ever run.
    return Value(kind, get)


def variable(kind: Type, storage: Storage) -> Value:
    address = lambda: storage.block.address
    get = (lambda: storage.view[0]) if isinstance(kind, Number | PointerTo) else address
    return Value(kind, get, False, address, storage)


def at_address(machine: Machine, kind: Type, address: Get) -> Value:
    if not isinstance(kind, Number | PointerTo):
        return Value(kind, address, False, address)
    unpack, blocks = struct.Struct(kind.code).unpack_from, machine.blocks

    def load() -> Any:
        at = address()
        try:
            return unpack(blocks[at >> 32], at & OFFSET)[0]
        except (KeyError, struct.error):
            raise machine.fault(at, kind.size) from None

    return Value(kind, load, False, address)


def writer(machine: Machine, kind: Type) -> Callable[[int, Any], None]:
    """What stores a value of this type at an address."""
    size, blocks = kind.size, machine.blocks
    if not isinstance(kind, Number | PointerTo):

        def copy(at: int, source: int) -> None:
            machine.bytes_at(at, size)[:] = machine.bytes_at(source, size)

        return copy
    pack = struct.Struct(kind.code).pack_into

    def store(at: int, value: Any) -> None:
        try:
            pack(blocks[at >> 32], at & OFFSET, value)
        except (KeyError, struct.error):
            raise machine.fault(at, size) from None

    return store


def _fitted(kind: Number, get: Get) -> Get:
    """Round or wrap a result of the right sort into the range of its type."""
    if kind.code == "d":
        return get
    if kind.code == "f":
        single = array("f", [0.0])

        def rounded() -> float:
            single[0] = get()
            return single[0]

        return rounded
    low, bits = kind.lowest, (1 << 8 * kind.size) - 1
    return lambda: ((get() - low) & bits) + low


def truth(value: Value) -> Get:
    if isinstance(value.type, Record):
        raise MaskportError("a struct is neither true nor false")
    return value.get


def converted(value: Value, kind: Type) -> Value:
    source, get = decayed(value.type), value.get
    if source == kind:
        return Value(kind, get, value.is_constant)
    if isinstance(kind, PointerTo):
        if isinstance(source, Record) or (isinstance(source, Number) and source.is_real):
            raise MaskportError("a pointer is expected here")
        if isinstance(source, Number):
            get = _fitted(ULONG, get)
    elif not isinstance(kind, Number):
        raise MaskportError(
            f"{kind.name if isinstance(kind, Record) else 'a list'} is expected here"
        )
    elif kind == BOOL:
        test = truth(value)
        get = lambda: 1 if test() else 0
    elif isinstance(source, Record) or (isinstance(source, PointerTo) and kind.is_real):
        raise MaskportError("a number is expected here")
    elif isinstance(source, PointerTo):
        get = _fitted(kind, get)
    else:
        assert isinstance(source, Number)
        get = _number_as(kind, source, get)
    return derived(kind, get, value)


def _number_as(kind: Number, source: Number, get: Get) -> Get:
    if kind.is_real:
        return (lambda: float(get())) if kind.code == "d" else _fitted(kind, get)
    if source.is_real:
        return _fitted(kind, lambda: int(real) if math.isfinite(real := get()) else 0)
    holds_all = kind.size > source.size and (kind.lowest or not source.lowest)
    return get if holds_all else _fitted(kind, get)


def _quotient(a: int, b: int) -> int:
    if not b:
        raise MaskportError("this divides by zero")
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _ratio(a: float, b: float) -> float:
    return a / b if b else a * math.copysign(math.inf, b)


_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_REAL: dict[str, Callable[[Any, Any], Any]] = _ARITHMETIC | {"/": _ratio}
_WHOLE: dict[str, Callable[[Any, Any], Any]] = _ARITHMETIC | {
    "/": _quotient, "%": lambda a, b: a - b * _quotient(a, b),
    "<<": lambda a, b: a << (b & 63), ">>": lambda a, b: a >> (b & 63),
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
}  # fmt: skip
_COMPARISONS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt,
    "<=": operator.le, ">=": operator.ge,
}  # fmt: skip


def _misfit(mark: str) -> MaskportError:
    return MaskportError(f"{mark} cannot be applied to these operands")


def shared_type(a: Value, b: Value) -> Type:
    first, second = decayed(a.type), decayed(b.type)
    if isinstance(first, Number) and isinstance(second, Number):
        return common(first, second)
    return second if isinstance(first, Number) else first


def binary(mark: str, a: Value, b: Value) -> Value:
    if mark in ("&&", "||"):
        x, y = truth(a), truth(b)
        both, either = (lambda: 1 if x() and y() else 0), (lambda: 1 if x() or y() else 0)
        return derived(INT, both if mark == "&&" else either, a, b)
    kind = shared_type(a, b)
    if isinstance(kind, PointerTo) and mark in ("+", "-"):
        return _moved(mark, kind, a, b)
    if isinstance(kind, Record):
        raise _misfit(mark)
    if mark in ("<<", ">>") and isinstance(kind, Number) and not kind.is_real:
        kind = shared_type(a, a)
    x, y = converted(a, kind).get, converted(b, kind).get
    if compare := _COMPARISONS.get(mark):
        return derived(INT, lambda: 1 if compare(x(), y()) else 0, a, b)
    if not isinstance(kind, Number) or mark not in (table := _REAL if kind.is_real else _WHOLE):
        raise _misfit(mark)
    apply, low, bits = table[mark], kind.lowest, (1 << 8 * kind.size) - 1
    if kind.is_real:
        return derived(kind, _fitted(kind, lambda: apply(x(), y())), a, b)
    return derived(kind, lambda: ((apply(x(), y()) - low) & bits) + low, a, b)


def _moved(mark: str, kind: PointerTo, a: Value, b: Value) -> Value:
    if isinstance(a.type, Number) and mark == "+":
        a, b = b, a
    x, y, size = a.get, b.get, kind.target.size
    if mark == "-" and not any(isinstance(side.type, Number | Record) for side in (a, b)):
        return Value(LONG, lambda: (x() - y()) // size)
    if isinstance(a.type, Number) or not isinstance(b.type, Number) or b.type.is_real:
        raise _misfit(mark)
    step = size if mark == "+" else -size
    return Value(kind, lambda: (x() + y() * step) & 0xFFFFFFFFFFFFFFFF)


def unary(mark: str, value: Value) -> Value:
    get = truth(value)
    if mark == "!":
        return derived(INT, lambda: 0 if get() else 1, value)
    if not isinstance(value.type, Number):
        raise _misfit(mark)
    if mark == "~":
        return binary("^", value, constant(INT, -1))
    kind = common(value.type)
    return derived(kind, _fitted(kind, (lambda: -get()) if mark == "-" else get), value)


def choice(condition: Value, a: Value, b: Value) -> Value:
    kind, test = shared_type(a, b), truth(condition)
    x, y = converted(a, kind).get, converted(b, kind).get
    return derived(kind, lambda: x() if test() else y(), condition, a, b)


def assigned(machine: Machine, target: Value, value: Value) -> Value:
    address, storage, kind = target.address, target.storage, target.type
    if address is None or not isinstance(kind, Number | PointerTo | Record):
        raise MaskportError("only a variable, an element or a member can be assigned to")
    get, write = converted(value, kind).get, writer(machine, kind)

    def to_variable() -> Any:
        storage.view[0] = result = get()  # type: ignore[union-attr]
        return result

    def to_memory() -> Any:
        result = get()
        write(address(), result)
        return result

    return Value(kind, to_variable if storage and not isinstance(kind, Record) else to_memory)


def updated(
    machine: Machine, target: Value, mark: str, value: Value, before: bool = False
) -> Value:
    """`target += value` and its kin. With `before`, the result is what the target held."""
    address, operand = target.address, value.get
    held: list[Any] = [0, 0]
    if address is not None and not target.storage:
        # The place is worked out once: a[k++] += 1 takes one step.
        target = at_address(machine, target.type, lambda: held[0])
    combined = binary(mark, target, Value(value.type, lambda: held[1]))
    store, load = assigned(machine, target, combined).get, target.get
    assert address is not None

    def update() -> Any:
        held[1], held[0] = operand(), address()
        old, new = load() if before else None, store()
        return old if before else new

    return Value(target.type, update)


def pointed_to(machine: Machine, pointer: Value) -> Value:
    kind = decayed(pointer.type)
    if not isinstance(kind, PointerTo):
        raise MaskportError("only an array or a pointer can be indexed")
    return at_address(machine, kind.target, pointer.get)


def member(machine: Machine, record: Value, name: str) -> Value:
    found = record.type.find(name) if isinstance(record.type, Record) else None
    if found is None:
        raise MaskportError(f"this has no member {excerpt(name)}")
    start, offset = record.get, found.offset
    return at_address(machine, found.type, lambda: start() + offset)


def size_of(value: Value) -> Value:
    storage = value.storage
    if storage and isinstance(value.type, ArrayOf) and value.type.length is None:
        return Value(ULONG, lambda: len(storage.block.data))
    return constant(ULONG, value.type.size)
