"""An icon as up to three pictures: its own colours, the page's colour, and its own again.

An image cannot use the page's colour. So what has that colour becomes a mask over it, and the rest
is drawn below and above.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from maskport.ir import BLACK, WHITE, Color, Group, Image, Node, Shape
from maskport.ir.live import all_repainted, repainted, with_live_colors
from maskport.ir.nodes import leaves_of
from maskport.ir.paints import TEXT_COLOR, LiveColor, colors_of, own_opacity
from maskport.passes.recolor import drawn, drawn_colors, is_plain

Nodes = tuple[Node, ...]


class Tint(NamedTuple):
    nodes: Nodes
    css: str = "currentColor"
    mode: str = "alpha"
    below: Nodes = ()
    above: Nodes = ()


def _css(color: Color) -> str:
    return color.live.css if color.live else ""


def as_one_color(nodes: Nodes) -> Tint | None:
    """Shades that differ only in opacity are one colour."""
    if not is_plain(nodes, allow_blur=True) or any(isinstance(n, Image) for n in drawn(nodes)):
        return None
    seen = (color for color in drawn_colors(nodes) if color.alpha or _css(color))
    kinds = {_css(color) or tuple(round(255 * v) for v in color[:3]) for color in seen}
    if len(kinds) > 1:
        return None
    css = next(iter(kinds), None)
    return Tint(_at_full_strength(nodes), css if isinstance(css, str) else "currentColor")


def in_text_color(nodes: Sequence[Node]) -> Nodes:
    """What an icon of one colour shows once it is a mask over `currentColor`."""
    text_color = LiveColor(BLACK, TEXT_COLOR)
    return all_repainted(nodes, lambda color: text_color.faded(color.alpha))


def _at_full_strength(nodes: Nodes) -> Nodes:
    """The alpha of the CSS value itself is in the colour under the mask."""
    return with_live_colors(nodes, lambda color: color.stated.with_alpha(own_opacity(color)))


def _picked(nodes: Nodes, pick: Callable[[int, Node], Node | None]) -> Nodes:
    """The tree, with each leaf replaced by what `pick` makes of it and its number."""
    numbers = count()

    def within(nodes: Nodes) -> Iterator[Node]:
        for node in nodes:
            if isinstance(node, Group) and not node.filters and node.blend == "normal":
                if children := tuple(within(node.children)):
                    yield replace(node, children=children)
            elif leaf := pick(next(numbers), node):
                yield leaf

    return tuple(within(nodes))


def as_layers(nodes: Nodes) -> Tint | None:
    """None if no shape follows the page. Of several such colours, the first one stays live."""
    leaves = list(leaves_of(nodes))
    colors = [colors_of(leaf.paint) if isinstance(leaf, Shape) else () for leaf in leaves]
    css = next((_css(color) for own in colors for color in own if _css(color)), "")
    if not css:
        return None
    tinted = [at for at, own in enumerate(colors) if any(_css(c) == css for c in own)]
    first, last = tinted[0], tinted[-1]
    rest = [[color for color in own if _css(color) != css] for own in colors]

    def below(at: int, leaf: Node) -> Node | None:
        if at > last or (at in tinted and not rest[at]):
            return None
        if not isinstance(leaf, Shape) or at not in tinted:
            return leaf
        # The tint fades in over a gradient's other colours.
        under = lambda c: rest[at][0].with_alpha(c.alpha) if _css(c) == css else c
        return replace(leaf, paint=repainted(leaf.paint, under))

    def level(color: Color) -> Color:
        return WHITE.faded(own_opacity(color)) if _css(color) == css else BLACK.faded(color.alpha)

    def weight(at: int, leaf: Node) -> Node | None:
        if not first <= at <= last or not isinstance(leaf, Shape) or not colors[at]:
            return None
        return replace(leaf, paint=repainted(leaf.paint, level))

    mixed = any(rest[at] for at in range(first, last + 1))
    above = _picked(nodes, lambda at, leaf: leaf if at > last else None)
    mode = "luminance" if mixed else "alpha"
    return Tint(_picked(nodes, weight), css, mode, _picked(nodes, below), above)
