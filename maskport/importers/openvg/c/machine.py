"""The memory of a running log, and the count of its steps.

A pointer is a whole number: the number of a block above bit 32, and an offset below it. So
pointers can be stored, compared and copied as in C, and yet each access is checked against the
one array or variable that it points into.
"""

from __future__ import annotations

from typing import Any

from maskport.base import limits
from maskport.base.errors import MaskportError

OFFSET = 0xFFFFFFFF
_BYTES_PER_STEP = 256


class Machine:
    def __init__(self) -> None:
        self.blocks: dict[int, bytearray] = {}
        self.last_block = self.allocated = 0
        self.steps_left = limits.current().max_steps

    def check_steps(self, line: int) -> None:
        if self.steps_left < 0:
            taken = limits.current().max_steps - self.steps_left
            limits.check("max_steps", taken, "the number of steps in loops and functions", line)

    def fault(self, address: int, size: int) -> MaskportError:
        block = self.blocks.get(address >> 32)
        if block is not None:
            wanted = (address & OFFSET) + size
            return MaskportError(f"this needs {wanted} bytes of an array that has {len(block)}")
        if (address >> 32) + 1 in self.blocks and address & OFFSET > OFFSET // 2:
            return MaskportError("this reaches before the start of an array")
        return MaskportError(
            f"this follows a pointer {'to nothing' if address else 'that is NULL'}"
        )

    def rest(self, address: int, size: int = 0) -> memoryview:
        """From an address to the end of its block, which must leave `size` bytes."""
        block, offset = self.blocks.get(address >> 32), address & OFFSET
        if block is None or offset + size > len(block):
            raise self.fault(address, size)
        return memoryview(block)[offset:]

    def bytes_at(self, address: int, size: int) -> memoryview:
        self.steps_left -= size // _BYTES_PER_STEP
        return self.rest(address, size)[:size]


class Block:
    """Memory that can be reached by its address for as long as this object lives."""

    __slots__ = ("_machine", "address", "data")

    def __init__(self, machine: Machine, size: int) -> None:
        self._machine, self.address, self.data = machine, 0, bytearray()
        limits.check("max_input_bytes", size, "the size of an array")
        limits.check("max_input_bytes", (machine.allocated + size) / 4, "the size of all arrays")
        machine.last_block += 2  # The gap tells a step before one block from a step beyond another.
        machine.allocated += size
        machine.steps_left -= size // _BYTES_PER_STEP
        self.address = machine.last_block << 32
        self.data = machine.blocks[machine.last_block] = bytearray(size)

    def __del__(self) -> None:
        self._machine.allocated -= len(self.data)
        self._machine.blocks.pop(self.address >> 32, None)


class Storage:
    """Where a variable lives. A function that calls itself gives its variables new blocks."""

    __slots__ = ("_code", "_machine", "block", "view")

    def __init__(self, machine: Machine, size: int, code: Any = "B") -> None:
        self._machine, self._code = machine, code
        self.renew(size)

    def renew(self, size: int) -> None:
        self.use(Block(self._machine, size))

    def use(self, block: Block) -> None:
        self.block = block
        self.view: Any = memoryview(block.data).cast(self._code) if block.data else block.data
