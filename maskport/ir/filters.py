"""Filters, as SVG defines them, with every length in the filtered group's coordinates."""

from typing import Literal, NamedTuple

from maskport.geometry import Box
from maskport.ir.paints import Color

SOURCE = -1
SOURCE_ALPHA = -2


class Blur(NamedTuple):
    x: float
    y: float


class Offset(NamedTuple):
    dx: float
    dy: float


class Flood(NamedTuple):
    color: Color


class ColorMatrix(NamedTuple):
    values: tuple[float, ...]
    """Four rows of five, applied to straight colour."""


class Blend(NamedTuple):
    mode: str


class Composite(NamedTuple):
    operator: Literal["over", "in", "out", "atop", "xor", "lighter", "arithmetic"]
    k: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)


class Merge(NamedTuple):
    """Its inputs over one another, the first at the bottom."""


class Morphology(NamedTuple):
    dilate: bool
    x: float
    y: float


class Transfer(NamedTuple):
    kind: Literal["identity", "table", "discrete", "linear", "gamma"] = "identity"
    values: tuple[float, ...] = ()
    """The table; or slope and intercept; or amplitude, exponent and offset."""


class ComponentTransfer(NamedTuple):
    functions: tuple[Transfer, ...]
    """For red, green, blue and alpha."""


class DropShadow(NamedTuple):
    dx: float
    dy: float
    x: float
    y: float
    color: Color


Operation = (
    Blur
    | Offset
    | Flood
    | ColorMatrix
    | Blend
    | Composite
    | Merge
    | Morphology
    | ComponentTransfer
    | DropShadow
)


class Primitive(NamedTuple):
    operation: Operation
    inputs: tuple[int, ...] = (SOURCE,)
    """Indices of earlier primitives, SOURCE or SOURCE_ALPHA. Of two, the first is on top."""
    region: Box | None = None
    """Where its result is cut; the filter's region if absent."""
    linear: bool = False
    """Whether it works in linear light."""


class Filter(NamedTuple):
    region: Box
    primitives: tuple[Primitive, ...]
    """At least one; the last is the result."""


def reach(operation: Operation) -> tuple[float, float]:
    """How far, in x and y, an operation can move ink."""
    if isinstance(operation, Blur):
        return 3 * operation.x, 3 * operation.y
    if isinstance(operation, Morphology):
        return operation.x, operation.y
    if isinstance(operation, Offset):
        return abs(operation.dx), abs(operation.dy)
    if isinstance(operation, DropShadow):
        return abs(operation.dx) + 3 * operation.x, abs(operation.dy) + 3 * operation.y
    return 0.0, 0.0


def filter_around(bounds: Box, operation: Operation) -> Filter:
    """A filter of one operation, with a region that cuts nothing off."""
    x, y = reach(operation)
    margin = 0.1 * max(bounds.width, bounds.height, 0)
    return Filter(bounds.grown(x + margin, y + margin), (Primitive(operation),))
