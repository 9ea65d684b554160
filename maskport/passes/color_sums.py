"""A gradient or a pattern as a sum of plain colours, each under a mask.

The masks hold no colour, so they can be images, which a page cannot reach into. The shapes that
they mask are what the page styles. The masks add up to one: a rule that gives all those shapes one
fill, stroke or opacity draws just what it would on the single shape.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from math import prod

from maskport.geometry import Box
from maskport.ir import (
    BLACK,
    ONE,
    TRANSPARENT,
    WHITE,
    Color,
    Content,
    Group,
    Image,
    Mask,
    Node,
    Shape,
)
from maskport.ir.live import all_repainted, themed_levels
from maskport.ir.masks import factors, named, product_of
from maskport.ir.nodes import flood, hook_names
from maskport.ir.paints import TEXT_COLOR, Live, LiveColor, is_opaque, own_opacity
from maskport.passes.recolor import drawn, drawn_colors, is_plain

_MOST_TERMS = 16
# As CSS text, as a page's fill would not replace an opacity of 0.
_CLEAR = LiveColor(TRANSPARENT, Live("variable", "transparent"))
_BARE_VARIABLE = re.compile(r"(var\([^,()]*)\)")


def _at_full_strength(color: Color) -> Color:
    if not color.live:
        return color.with_alpha(1)
    alpha = color.alpha / color.live.opacity if color.live.opacity else 1.0
    # While a variable is undefined a stop is black, but a fill would inherit.
    css = _BARE_VARIABLE.sub(r"\1, #000)", color.live.css)
    return LiveColor(color.stated.with_alpha(round(alpha, 6)), Live(color.live.kind, css))


def _palette(nodes: Sequence[Node]) -> list[Color] | None:
    """None unless the picture is a weighted sum of these."""
    if not is_plain(nodes) or themed_levels(nodes):
        return None
    if any(isinstance(node, Image) for node in drawn(nodes)):
        return None
    colors = list(dict.fromkeys(map(_at_full_strength, drawn_colors(nodes))))
    # What a translucent var() lets through would depend on its value.
    return None if len(colors) > 1 and any(color.alpha < 1 for color in colors) else colors


def _share(nodes: Sequence[Node], wanted: Color | None) -> tuple[Node, ...]:
    """White where that colour of the palette is, and black where the others are."""
    level = lambda color: WHITE if _at_full_strength(color) == wanted else BLACK
    return all_repainted(nodes, lambda color: level(color).faded(own_opacity(color)))


def _terms(shape: Shape, frame: Box, fills_gaps: bool) -> list[tuple[Shape, Mask]] | None:
    if isinstance(shape.paint, Color):
        return [(shape, ONE)]
    whole = [flood(frame, shape.paint, shape.geometry.transform)]
    colors = _palette(whole)
    if colors is None or "class" in hook_names(drawn(whole)):
        return None
    if shape.geometry.stroke and any(color.live and not color.live.css for color in colors):
        return None  # A stroke cannot take the page's fill.
    plain = lambda color: replace(shape, paint=color, inherits=False)
    if len(colors) == 1 and is_opaque(shape.paint):
        return [(plain(colors[0]), ONE)]
    shares = [(color, _share(whole, color)) for color in colors]
    if fills_gaps and not is_opaque(shape.paint):
        shares.append((_CLEAR, (flood(frame, WHITE), *_share(whole, None))))
    return [(plain(color), Content(share, "luminance", line=shape.line)) for color, share in shares]


def as_color_sum(shapes: Sequence[Shape], frame: Box) -> tuple[Node, ...] | None:
    """For the fill and the stroke of one element, in the frame's coordinates."""
    hooks = shapes[0].hooks
    fills_gaps = len(shapes) > 1 or bool(hook_names(shapes) - {"id"})
    found = [own for shape in shapes if (own := _terms(shape, frame, fills_gaps))]
    if len(found) < len(shapes) or prod(map(len, found)) > _MOST_TERMS:
        return None
    terms = [
        (tuple(part for part, _ in choice), product_of(mask for _, mask in choice))
        for choice in product(*found)
    ]
    if len(terms) == 1:
        parts, mask = terms[0]
        return parts if mask is ONE else (Group(parts, mask=mask),)
    shared = tuple(hook for hook in hooks if hook[0] != "id")
    layers = tuple(
        Group(
            tuple(replace(part, hooks=shared, name="") for part in parts),
            mask=mask,
            blend="plus-lighter",
        )
        for parts, mask in terms
    )
    its_id = tuple(hook for hook in hooks if hook[0] == "id")
    return (Group(layers, isolated=True, hooks=its_id, name=shapes[0].name, line=shapes[0].line),)


def is_text_level(mask: Mask, frame: Box) -> bool:
    """Whether it is the luminance of `currentColor`, all over the frame."""
    if not isinstance(mask, Content) or mask.channel != "luminance" or len(mask.children) != 1:
        return False
    shape = mask.children[0]
    if not isinstance(shape, Shape) or not isinstance(shape.paint, Color):
        return False
    box = shape.geometry.as_rectangle()
    return shape.paint.live == TEXT_COLOR and box is not None and box.contains(frame)


def with_text_level_apart(mask: Mask, frame: Box) -> Mask:
    """Each picture in only `currentColor` and black, as its shapes times that colour's level."""

    def apart(factor: Mask) -> list[Mask]:
        if not isinstance(factor, Content) or factor.channel != "luminance":
            return [factor]
        colors = _palette(factor.children) or []
        lit = [c for c in colors if (c.live and c.live.css) or c.stated != BLACK]
        if len(lit) != 1 or lit[0].live != TEXT_COLOR:
            return [factor]
        shapes = _share(factor.children, lit[0])
        return [replace(factor, children=shapes), Content((flood(frame, lit[0]),), "luminance")]

    parts = [part for factor in factors(mask) for part in apart(factor)]
    return named(product_of(parts), mask.name, mask.line)
