"""Filters, as SVG defines them, with every length in the filtered group's coordinates."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from maskport.geometry import Box
from maskport.ir.paints import Color

if TYPE_CHECKING:
    from maskport.ir.nodes import Node

SOURCE = -1
SOURCE_ALPHA = -2
_VALUE_COUNTS = {"linear": 2, "gamma": 3, "distant": 2, "point": 3, "spot": 8}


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


class Turbulence(NamedTuple):
    x: float
    y: float
    """Waves to the unit, in the first octave."""
    octaves: int = 1
    seed: int = 0
    fractal: bool = False
    stitch: bool = False
    """Whether copies of its region would meet without a seam."""


class Displacement(NamedTuple):
    """The first input, moved by two channels of the second."""

    scale: float
    x_channel: Literal["R", "G", "B", "A"] = "A"
    y_channel: Literal["R", "G", "B", "A"] = "A"


class Picture(NamedTuple):
    """Art of its own, as <feImage> brings. Walks over a scene do not enter it."""

    children: tuple[Node, ...]
    is_image: bool = False
    """Whether it was a file of its own. It is written as one, as Firefox draws no element here."""


class Tile(NamedTuple):
    """Its input's region, repeated."""


class Convolution(NamedTuple):
    """As in browsers, the kernel's cells are pixels, so its effect depends on the picture's size."""

    columns: int
    kernel: tuple[float, ...]
    divisor: float
    bias: float
    target: tuple[int, int]
    edges: Literal["duplicate", "wrap", "none"] = "duplicate"
    keeps_alpha: bool = False
    cell: tuple[float, ...] = ()
    """kernelUnitLength. It is handed on, but as in Chromium not drawn."""


class Light(NamedTuple):
    kind: Literal["distant", "point", "spot"]
    values: tuple[float, ...]
    """Azimuth and elevation; or x, y and z. A spot goes on with the x, y and z that it points at,
    its exponent and the angle of its cone."""


class Lighting(NamedTuple):
    """Light on a surface whose height is the input's alpha."""

    light: Light
    color: Color
    height: float = 1.0
    strength: float = 1.0
    shininess: float | None = None
    """The exponent of specular light; None for diffuse light."""
    cell: tuple[float, ...] = ()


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
    | Turbulence
    | Displacement
    | Picture
    | Tile
    | Convolution
    | Lighting
)


def input_count(kind: type[Operation]) -> int:
    """For any operation but Merge, which takes as many as it is given."""
    if kind in (Flood, Turbulence, Picture):
        return 0
    return 2 if kind in (Blend, Composite, Displacement) else 1


def fault_of(operation: Operation) -> str | None:
    """Why its values do not go together, if they do not."""
    miscounted = lambda kind, values: len(values) != _VALUE_COUNTS.get(kind, len(values))
    if isinstance(operation, ComponentTransfer):
        if any(miscounted(*function) for function in operation.functions):
            return "a linear function takes 2 values, and a gamma 3"
    elif isinstance(operation, Lighting):
        if miscounted(*operation.light):
            return "a distant light takes 2 values, a point 3 and a spot 8"
    elif isinstance(operation, Convolution):
        rows, rest = divmod(len(operation.kernel), operation.columns)
        x, y = operation.target
        if rest or not (0 <= x < operation.columns and 0 <= y < rows and operation.divisor):
            return "a kernel needs whole rows, a target among its cells and a divisor other than 0"
    return None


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
