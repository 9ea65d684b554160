"""The ids, classes and data attributes of the source, on HTML elements."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.svg.geometry import stroke_attributes
from maskport.exporters.svg.inheritance import Inherited, paint_of_group, role_of, takes_page_fill
from maskport.exporters.svg.numbers import color_text
from maskport.exporters.text import Tag, escaped
from maskport.ir import Color, Group, Node, Shape
from maskport.ir.nodes import elements, hook_names
from maskport.passes.recolor import drawn


class Lifted(NamedTuple):
    nodes: tuple[Node, ...]
    """Without the element's hooks."""
    element: Node
    paint: dict[str, str]
    """What its wrapper hands down, so that a page's rule for the class can replace it."""


_ADVICE = "if a page styles it, write SVG, or leave out --fragment"


def _paint_of_shapes(shapes: Sequence[Shape], inherited: Inherited) -> dict[str, str]:
    paint = {"fill": "none"} | ({"stroke": "none"} if "stroke" in inherited else {})
    for shape in shapes:
        role = role_of(shape)
        paint.pop(role, None)
        if isinstance(shape.paint, Color) and not takes_page_fill(shape):
            text = color_text(shape.paint)
            paint |= {} if shape.inherits and inherited.get(role) == text else {role: text}
        if stroke := shape.geometry.stroke:
            paint |= stroke_attributes(stroke, inherited)
    return paint


def lifted(nodes: Sequence[Node], inherited: Inherited) -> Lifted | None:
    """The outermost element with hooks that holds all that is drawn. A wrapper can stand for it."""
    if len(elements(nodes)) != 1:
        return None
    first = nodes[0]
    has_class = "class" in hook_names([first])
    if isinstance(first, Group) and not first.hooks:
        inner = lifted(first.children, inherited)
        return inner and inner._replace(nodes=(replace(first, children=inner.nodes),))
    if not first.hooks:
        return None
    bare = tuple(replace(node, hooks=()) for node in nodes)
    if not has_class:
        return Lifted(bare, first, {})
    if isinstance(first, Group):
        return Lifted(bare, first, paint_of_group(first, inherited))
    shapes = [node for node in bare if isinstance(node, Shape)]
    heirs = tuple(replace(shape, inherits=True) for shape in shapes)
    return Lifted(heirs or bare, first, _paint_of_shapes(shapes, inherited))


def report_served_paint(nodes: Sequence[Node], diagnostics: Diagnostics) -> None:
    """Of an element that is lifted. A wrapper hands down colours only."""
    for shape in drawn(nodes):
        names = dict(shape.hooks).get("class")
        if names and isinstance(shape, Shape) and not isinstance(shape.paint, Color):
            why = f"in a fragment, a rule for it cannot replace this {role_of(shape)}"
            diagnostics.add(
                "target-approximates", f'the class "{names}"', why, line=shape.line, advice=_ADVICE
            )


def report_hooks_out_of_reach(nodes: Sequence[Node], diagnostics: Diagnostics) -> None:
    """Those in an image or a shadow tree."""
    for node in drawn(nodes):
        if names := dict(node.hooks).get("class"):
            why = "it lies in a shadow tree, where a page's rules need ::part()"
            diagnostics.add(
                "target-approximates", f'the class "{names}"', why, line=node.line, advice=_ADVICE
            )
    if hook_names(drawn(nodes)) - {"class"}:
        said = (
            "a page does not find ids and data attributes in a fragment's images and shadow trees"
        )
        diagnostics.add("target-note", said)


def add_class(tag: Tag, name: str) -> None:
    tag.attributes["class"] = " ".join(filter(None, (tag.attributes.get("class"), name)))


def add_attributes(tag: Tag, attributes: dict[str, str]) -> None:
    """From plain text. Classes join those that the element has."""
    for name, text in attributes.items():
        if name == "class":
            add_class(tag, escaped(text))
        else:
            tag.attributes[name] = escaped(text)


def word_attributes(name: str, description: str) -> dict[str, str]:
    attributes = {"role": "img", "aria-label": name} if name else {}
    return attributes | ({"aria-description": description} if description else {})
