"""A tint is a colour filter over the whole drawable, with the tint as source."""

from collections.abc import Callable
from dataclasses import replace

from maskport.geometry import Box
from maskport.ir import Color, Gradient, Group, Node, Shape, Stop
from maskport.ir.nodes import flood
from maskport.ir.ramps import between
from maskport.ir.value import Value
from maskport.ir.walk import rewrite

_FLOODS = {"src_over": "normal", "screen": "screen", "add": "plus-lighter"}
MODES = {mode: mode for mode in ("src_in", "src_atop", "multiply", *_FLOODS)}


def tinted(nodes: tuple[Node, ...], tint: Color, mode: str, frame: Box) -> tuple[Node, ...]:
    if mode in _FLOODS:
        return (Group((*nodes, Group((flood(frame, tint),), blend=_FLOODS[mode])), isolated=True),)
    solid = tint.with_alpha(1.0)
    if mode == "src_atop":
        return _recolored(nodes, lambda color: between(color, solid, tint.alpha, False))
    if mode == "multiply":
        nodes = _recolored(nodes, lambda color: Color(*(a * b for a, b in zip(color, solid))))
    else:
        nodes = _recolored(nodes, lambda _: solid)
    return (Group(nodes, opacity=tint.alpha),)


def _recolored(nodes: tuple[Node, ...], change: Callable[[Color], Color]) -> tuple[Node, ...]:
    """A linear change of colour that keeps alpha is the same before compositing as after."""
    changed = lambda color: change(color).with_alpha(color.alpha)

    def rule(value: Value) -> Value:
        if not isinstance(value, Shape):
            return value
        if not isinstance(value.paint, Gradient):
            return replace(value, paint=changed(value.paint))
        stops = tuple(Stop(at, changed(color)) for at, color in value.paint.stops)
        return replace(value, paint=replace(value.paint, stops=stops))

    return rewrite(nodes, rule)
