"""A mask is an expression for a coverage in 0..1 at every point.

A long sequence of edits is a chain through the first operands, `a` and `outside`. Code that
visits masks follows that chain with a loop.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import InitVar, field, replace
from typing import TYPE_CHECKING, Literal

from maskport.geometry import EMPTY, EVERYWHERE, IDENTITY, Affine, Box, Path, Stroke
from maskport.geometry.shapes import rectangle
from maskport.ir.value import Value, derive, value

if TYPE_CHECKING:
    from maskport.ir.nodes import Node

FillRule = Literal["nonzero", "evenodd"]
Channel = Literal["alpha", "luminance", "linear-luminance"]


@value
class Mask(Value):
    pass


@value
class Constant(Mask):
    level: float

    def __post_init__(self) -> None:
        derive(self, "bounds", EVERYWHERE if self.level > 0 else EMPTY)


ZERO = Constant(0.0)
ONE = Constant(1.0)


@value
class Geometry(Mask):
    """A path's fill or, with `stroke`, its stroke. Shapes are drawn through one too."""

    path: Path
    rule: FillRule = "nonzero"
    stroke: Stroke | None = None
    transform: Affine = IDENTITY
    antialias: bool = True
    known_hull: InitVar[Box | None] = None
    """Spares a pass over a path that another geometry has measured."""
    hull: Box = field(init=False)
    """The path's."""

    def __post_init__(self, known_hull: Box | None) -> None:
        box = hull = known_hull or self.path.hull()
        if self.stroke:
            box = box.grown(self.stroke.reach) if self.stroke.width > 0 else EMPTY
        elif "LL" not in self.path.verbs and "C" not in self.path.verbs:
            box = EMPTY
        if box.is_empty:
            box = EMPTY
        elif self.transform is not IDENTITY:
            box = box.transformed(self.transform) if self.transform.invertible else EMPTY
        derive(self, "hull", hull)
        derive(self, "bounds", box)

    def transformed(self, matrix: Affine) -> Geometry:
        return Geometry(
            self.path, self.rule, self.stroke, self.transform.then(matrix), self.antialias,
            self.hull, name=self.name, line=self.line,
        )  # fmt: skip

    @staticmethod
    def of_box(box: Box, transform: Affine = IDENTITY) -> Geometry:
        return Geometry(rectangle(box), transform=transform)

    def as_rectangle(self, matrix: Affine = IDENTITY) -> Box | None:
        """The upright rectangle that it covers under `matrix`, if it is one."""
        box = None if self.stroke else self.path.as_rectangle()
        matrix = self.transform.then(matrix)
        return box.transformed(matrix) if box and matrix.keeps_rectangles else None


@value
class Content(Mask):
    """The alpha, or the luminance times the alpha, of what the children draw."""

    children: tuple[Node, ...]
    channel: Channel = "alpha"

    def __post_init__(self) -> None:
        derive(self, "bounds", Box.around([child.bounds for child in self.children]))


@value
class Combination(Mask):
    a: Mask
    b: Mask


@value
class Union(Combination):
    """1 - (1 - a)(1 - b)"""

    def __post_init__(self) -> None:
        derive(self, "bounds", self.a.bounds.union(self.b.bounds))


@value
class Intersect(Combination):
    """a b"""

    def __post_init__(self) -> None:
        derive(self, "bounds", self.a.bounds.meeting(self.b.bounds))


@value
class Subtract(Combination):
    """a (1 - b)"""

    def __post_init__(self) -> None:
        derive(self, "bounds", self.a.bounds)


@value
class Mix(Mask):
    """outside (1 - selector) + inside selector. With a rectangle, this is vgMask's region."""

    outside: Mask
    inside: Mask
    selector: Mask

    def __post_init__(self) -> None:
        within = self.inside.bounds.meeting(self.selector.bounds)
        derive(self, "bounds", self.outside.bounds.union(within))


@value
class Placed(Mask):
    mask: Mask
    transform: Affine

    def __post_init__(self) -> None:
        drawn = self.transform.invertible
        derive(self, "bounds", self.mask.bounds.transformed(self.transform) if drawn else EMPTY)


# These build the same values as the classes, but fold away what is plainly 0 or 1.


def is_one(mask: Mask) -> bool:
    return isinstance(mask, Constant) and mask.level == 1


def union(a: Mask, b: Mask) -> Mask:
    if b.bounds.is_empty or is_one(a):
        return a
    if a.bounds.is_empty or is_one(b):
        return b
    if isinstance(a, Constant) and isinstance(b, Constant):
        return Constant(1 - (1 - a.level) * (1 - b.level))
    return Union(a, b)


def intersect(a: Mask, b: Mask) -> Mask:
    if is_one(b):
        return a
    if is_one(a):
        return b
    if isinstance(a, Constant) and isinstance(b, Constant):
        return Constant(a.level * b.level)
    return ZERO if a.bounds.is_empty or b.bounds.is_empty else Intersect(a, b)


def subtract(a: Mask, b: Mask) -> Mask:
    if a.bounds.is_empty or b.bounds.is_empty:
        return a
    if isinstance(b, Constant):
        return intersect(a, Constant(1 - b.level))
    if isinstance(b, Subtract) and is_one(b.a):
        return intersect(a, b.b)
    return Subtract(a, b)


def mix(outside: Mask, inside: Mask, selector: Mask) -> Mask:
    if inside.bounds.is_empty or selector.bounds.is_empty:
        return subtract(outside, selector)
    if is_one(selector):
        return inside
    if outside.bounds.is_empty:
        return intersect(inside, selector)
    return union(outside, selector) if is_one(inside) else Mix(outside, inside, selector)


def placed(mask: Mask, transform: Affine) -> Mask:
    if transform == IDENTITY or isinstance(mask, Constant):
        return mask
    if isinstance(mask, Geometry):
        return mask.transformed(transform)
    if isinstance(mask, Placed):
        return replace(mask, transform=mask.transform.then(transform))
    return Placed(mask, transform, name=mask.name, line=mask.line)


def union_of(masks: Iterable[Mask]) -> Mask:
    total: Mask = ZERO
    for mask in masks:
        total = union(total, mask)
    return total


def product_of(masks: Iterable[Mask]) -> Mask:
    total: Mask = ONE
    for mask in masks:
        total = intersect(total, mask)
    return total


def factors(mask: Mask, most: int = 8) -> list[Mask]:
    """Masks whose product is this one. The far end of a long chain stays in one piece."""
    found: list[Mask] = []
    pending = [mask]
    while pending:
        part = pending.pop()
        if len(found) + len(pending) + 2 > most:
            found.append(part)
        elif isinstance(part, Intersect):
            pending += (named(part.a, part.a.name or part.name, part.line), part.b)
        elif isinstance(part, Placed) and isinstance(part.mask, Intersect):
            inner = factors(part.mask, most - len(found) - len(pending))
            found += [placed(factor, part.transform) for factor in reversed(inner)]
        else:
            found.append(part)
    return found[::-1]


def chain_parent(mask: Mask) -> Mask | None:
    """The mask that this one is an edit of."""
    if isinstance(mask, Combination):
        return mask.a
    return mask.outside if isinstance(mask, Mix) else None


def united_geometries(mask: Mask, most: int) -> list[Geometry] | None:
    """The geometries whose union this is, if it is such a union, and of no more than `most`."""
    found: list[Geometry] = []
    pending = [mask]
    while pending:
        part = pending.pop()
        if isinstance(part, Geometry):
            found.append(part)
        elif isinstance(part, Union):
            pending += (part.b, part.a)
        elif isinstance(part, Placed) and isinstance(inner := part.mask, Union):
            pending += (placed(inner.b, part.transform), placed(inner.a, part.transform))
        else:
            return None
        if len(found) + len(pending) > most:
            return None
    return found


def pixel_rectangles(mask: Mask, most: int) -> list[Box] | None:
    """The boxes of whole pixels whose union this is, if it is one."""
    boxes = [part.as_rectangle() for part in united_geometries(mask, most) or ()]
    aligned = [box.on_pixels() for box in boxes if box and box.is_on_pixels]
    return aligned if boxes and len(aligned) == len(boxes) else None


def named(mask: Mask, name: str, line: int = 0) -> Mask:
    return replace(mask, name=name, line=line) if name and name != mask.name else mask
