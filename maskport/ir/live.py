"""The live colours of a whole picture: finding them, fixing them, and giving them other values."""

import colorsys
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from maskport.base.diagnostics import Diagnostics
from maskport.ir.filters import Filter
from maskport.ir.masks import Content
from maskport.ir.nodes import Group, Node, Shape
from maskport.ir.paints import Color, Gradient, Paint, Pattern, Stop, colors_of
from maskport.ir.scene import Scene
from maskport.ir.value import Value
from maskport.ir.walk import rewrite, values

V = TypeVar("V", bound=Value)
Change = Callable[[Color], Color]


def own_colors(value: Value) -> Iterator[Color]:
    """Those of a shape's paint, or of a group's filters."""
    if isinstance(value, Shape):
        yield from colors_of(value.paint)
    elif isinstance(value, Group):
        for effect in value.filters:
            found = (getattr(step.operation, "color", None) for step in effect.primitives)
            yield from (color for color in found if isinstance(color, Color))


def has_live_colors(roots: Sequence[Value]) -> bool:
    return any(color.live for value in values(roots) for color in own_colors(value))


def another_value(color: Color) -> Color:
    """One that a page might give a live colour: the same for each use of a name."""
    assert color.live
    name = color.live.variable or "".join(color.live.css.lower().split()) or color.live.kind
    hue = zlib.crc32(name.encode()) / 2**32
    return Color(*colorsys.hsv_to_rgb(hue, 0.8, 0.9), min(color.live.opacity, 1))


def themed_colors(roots: Sequence[Value]) -> dict[str, tuple[Color, int]]:
    """Each `currentColor` or `var()` in use, with a colour that it gives and that colour's line."""
    found: dict[str, tuple[Color, int]] = {}
    for value in values(roots):
        for color in own_colors(value):
            if color.live and color.live.css:
                found.setdefault(color.live.css, (color, value.line))
    return found


def themed_levels(roots: Sequence[Value]) -> dict[str, tuple[Color, int]]:
    """The colours that a page sets and whose luminance is a mask. An image cannot follow them."""
    masks = (value for value in values(roots) if isinstance(value, Content))
    return themed_colors([mask for mask in masks if mask.channel != "alpha"])


def repainted(paint: Paint, change: Change) -> Paint:
    if isinstance(paint, Gradient):
        stops = tuple(Stop(at, change(color)) for at, color in paint.stops)
        return paint if stops == paint.stops else replace(paint, stops=stops)
    return change(paint) if isinstance(paint, Color) else paint


def all_repainted(nodes: Sequence[Node], change: Change) -> tuple[Node, ...]:
    """With each colour of their shapes and patterns changed, and none of their masks."""

    def changed(node: Node) -> Node:
        if isinstance(node, Group):
            return replace(node, children=all_repainted(node.children, change))
        assert isinstance(node, Shape)
        if isinstance(node.paint, Pattern):
            tile = all_repainted(node.paint.children, change)
            return replace(node, paint=replace(node.paint, children=tile))
        return replace(node, paint=repainted(node.paint, change))

    return tuple(map(changed, nodes))


def _refiltered(effect: Filter, change: Change) -> Filter:
    steps = []
    for step in effect.primitives:
        operation: Any = step.operation
        if isinstance(color := getattr(operation, "color", None), Color):
            step = step._replace(operation=operation._replace(color=change(color)))
        steps.append(step)
    return effect._replace(primitives=tuple(steps))


def with_live_colors(roots: Sequence[V], change: Change) -> tuple[V, ...]:
    """With each live colour changed, in masks and filters too."""
    of_live: Change = lambda color: change(color) if color.live else color

    def changed(value: Value) -> Value:
        if not any(color.live for color in own_colors(value)):
            return value
        if isinstance(value, Shape):
            return replace(value, paint=repainted(value.paint, of_live))
        assert isinstance(value, Group)
        return replace(value, filters=tuple(_refiltered(e, of_live) for e in value.filters))

    return rewrite(roots, changed)


def fixed(roots: Sequence[V]) -> tuple[V, ...]:
    """With each live colour at the value that it has now."""
    return with_live_colors(roots, lambda color: color.stated)


def note_fixed_colors(scene: Scene, diagnostics: Diagnostics) -> None:
    """For a format that holds only values."""
    for css, (color, line) in themed_colors(scene.children).items():
        digits = "".join(f"{round(channel * 255):02x}" for channel in color[:3])
        diagnostics.add("color-fixed", css, "#" + digits, line=line)
