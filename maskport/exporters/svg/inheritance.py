"""What a shape must state, and what it leaves to its ancestors so that a page can theme it."""

from collections.abc import Mapping, Sequence

from maskport.exporters.svg.numbers import color_text
from maskport.ir import Color, Group, Node, Shape

Inherited = Mapping[str, str]
"""The paint and stroke attributes that the ancestors of an element state."""

INITIAL = {
    "stroke": "none",
    "stroke-width": "1",
    "stroke-linecap": "butt",
    "stroke-linejoin": "miter",
    "stroke-miterlimit": "4",
    "stroke-dasharray": "none",
    "stroke-dashoffset": "0",
}
PROPERTIES = ("color", "fill", *INITIAL)


def role_of(shape: Shape) -> str:
    return "stroke" if shape.geometry.stroke else "fill"


def takes_page_fill(shape: Shape) -> bool:
    live = shape.paint.live if isinstance(shape.paint, Color) else None
    return live is not None and live.kind == "inherited" and not shape.geometry.stroke


def is_handed_down(name: str, text: str, inherited: Inherited) -> bool:
    given = inherited.get(name, INITIAL.get(name))
    try:
        return given is not None and (given == text or float(given) == float(text))
    except ValueError:
        return False


def _shapes(nodes: Sequence[Node], depth: int = 4) -> list[Shape]:
    found = [node for node in nodes if isinstance(node, Shape)]
    for node in nodes:
        if isinstance(node, Group) and depth:
            found += _shapes(node.children, depth - 1)
    return found


def paint_of_group(group: Group, inherited: Inherited) -> dict[str, str]:
    """A page's rule for a group reaches the shapes that inherit from it, so they still must."""
    found: dict[str, str] = {}
    shapes = _shapes(group.children) if group.hooks else []
    for shape in shapes:
        if shape.inherits and isinstance(shape.paint, Color):
            found.setdefault(role_of(shape), color_text(shape.paint))
    if any(map(takes_page_fill, shapes)):
        found.pop("fill", None)
    return {k: text for k, text in found.items() if not is_handed_down(k, text, inherited)}
