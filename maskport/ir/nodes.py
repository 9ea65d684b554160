"""The tree that is drawn. Shapes and images are the leaves; only a group has effects."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import field, replace
from itertools import groupby

from maskport.geometry import EMPTY, EVERYWHERE, IDENTITY, Affine, Box
from maskport.ir.bitmap import Bitmap
from maskport.ir.filters import Filter
from maskport.ir.masks import ONE, Geometry, Mask, intersect, placed
from maskport.ir.paints import Paint, transformed_paint
from maskport.ir.value import Value, derive, value

BLEND_MODES = (
    "normal", "multiply", "screen", "overlay", "darken", "lighten", "color-dodge", "color-burn",
    "hard-light", "soft-light", "difference", "exclusion", "hue", "saturation", "color",
    "luminosity", "plus-lighter",
)  # fmt: skip
"""As in CSS."""

OPERATORS = ("copy", "source-in", "destination-in", "destination-over", "add")
"""OpenVG's Porter-Duff modes. The group's mask says where, and how fully, the result replaces
the backdrop: also where the children draw nothing."""


INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"

Attributes = tuple[tuple[str, str], ...]


@value
class Node(Value):
    hooks: Attributes = field(default=(), kw_only=True)
    """What a page's rules and scripts find it by: its id, classes and data attributes; and
    `inkscape:groupmode` and `inkscape:label`, if it is a layer."""


@value
class Shape(Node):
    geometry: Geometry
    paint: Paint
    inherits: bool = field(default=False, kw_only=True)
    """Whether its element took the paint from an ancestor, where a page's rule can replace it."""
    keeps_width: bool = field(default=False, kw_only=True)
    """Whether it is a stroke, in pixels, that stays as wide when a page scales the picture."""

    def __post_init__(self) -> None:
        derive(self, "bounds", self.geometry.bounds)


@value
class Image(Node):
    """A bitmap, one unit to the pixel, with its top left corner at the origin."""

    bitmap: Bitmap
    transform: Affine = IDENTITY
    smooth: bool = True

    def __post_init__(self) -> None:
        derive(self, "bounds", self.outline.bounds)

    @property
    def outline(self) -> Geometry:
        return Geometry.of_box(self.bitmap.box, self.transform)


@value
class Group(Node):
    """The children, filtered, masked, faded and blended, in that order.

    The filters and the mask are in the children's coordinates, inside `transform`.
    """

    children: tuple[Node, ...]
    transform: Affine = IDENTITY
    opacity: float = 1.0
    mask: Mask | None = None
    blend: str = "normal"
    filters: tuple[Filter, ...] = ()
    isolated: bool = False
    label: str = ""
    """Its accessible name, such as the words that its outlines spell."""
    title: str = ""
    description: str = ""
    content_bounds: Box = field(init=False)
    """The bounds of the filtered children, before the mask and the transform."""
    reads_backdrop: bool = field(init=False)
    """Whether it, or a child that it does not isolate, blends with what lies under it."""

    def __post_init__(self) -> None:
        content = Box.around([child.bounds for child in self.children])
        if self.filters:
            content = self.filters[-1].region
        box = EVERYWHERE if self.blend in OPERATORS else content
        if self.mask is not None:
            box = box.meeting(self.mask.bounds)
        blends = self.blend != "normal" or (not self.is_layer and any_blend(self.children))
        derive(self, "content_bounds", content)
        derive(
            self, "bounds", box.transformed(self.transform) if self.transform.invertible else EMPTY
        )
        derive(self, "reads_backdrop", blends)

    @property
    def is_described(self) -> bool:
        """Whether it says something besides its picture, for which it must stay a group."""
        return bool(self.label or self.title or self.description or self.hooks)

    @property
    def is_layer(self) -> bool:
        """Whether the children are composited on their own, before they meet the backdrop."""
        return (
            self.mask is not None
            or self.opacity < 1
            or self.blend != "normal"
            or self.isolated
            or bool(self.filters)
        )


def any_blend(nodes: Sequence[Node]) -> bool:
    return any(isinstance(node, Group) and node.reads_backdrop for node in nodes)


def leaves_of(nodes: Sequence[Node]) -> Iterator[Node]:
    """A filter or a blend takes its art as a whole."""
    for node in nodes:
        if isinstance(node, Group) and not node.filters and node.blend == "normal":
            yield from leaves_of(node.children)
        else:
            yield node


def unmasked_bounds(nodes: Sequence[Node]) -> Box:
    """Their bounds, were no mask to hide any of them."""

    def bounds(node: Node) -> Box:
        if not isinstance(node, Group):
            return node.bounds
        inside = node.content_bounds if node.filters else unmasked_bounds(node.children)
        return inside.transformed(node.transform)

    return Box.around(map(bounds, nodes))


def transformed(node: Node, matrix: Affine) -> Node:
    if matrix == IDENTITY:
        return node
    if isinstance(node, Shape):
        # Twice as fast as `replace`, for every glyph and marker of a document.
        return Shape(
            node.geometry.transformed(matrix), node.paint, name=node.name, line=node.line,
            hooks=node.hooks, inherits=node.inherits, keeps_width=node.keeps_width,
        )  # fmt: skip
    assert isinstance(node, Image | Group)
    return replace(node, transform=node.transform.then(matrix))


def clipped(nodes: Sequence[Node], box: Box) -> tuple[Node, ...]:
    """The nodes cut to a viewport, unless they lie inside it anyway."""
    if box.contains(Box.around(node.bounds for node in nodes)):
        return tuple(nodes)
    return confined(nodes, Geometry.of_box(box))


def confined(nodes: Sequence[Node], mask: Mask) -> tuple[Node, ...]:
    """The nodes under a mask that does not keep them from blending with their backdrop."""
    result: list[Node] = []
    for blends, members in groupby(nodes, lambda node: any_blend([node])):
        run = tuple(members)
        if not blends:
            result.append(Group(run, mask=mask, line=run[0].line))
            continue
        for group in run:
            assert isinstance(group, Group)
            local = placed(mask, group.transform.inverse())
            if group.blend == "normal":
                result.append(replace(group, children=confined(group.children, local)))
            else:
                result.append(replace(group, mask=intersect(group.mask or ONE, local)))
    return tuple(result)


def flood(box: Box, paint: Paint, paint_transform: Affine = IDENTITY) -> Shape:
    return Shape(Geometry.of_box(box), transformed_paint(paint, paint_transform))


def stroke_of(fill: Node, stroke: Node) -> bool:
    """Whether two neighbours are one path's fill and stroke, which most formats write as one."""
    if not isinstance(fill, Shape) or not isinstance(stroke, Shape):
        return False
    a, b = fill.geometry, stroke.geometry
    return (
        a.stroke is None
        and b.stroke is not None
        and (a.transform, a.antialias, fill.name) == (b.transform, b.antialias, stroke.name)
        and a.path == b.path
    )


def elements(nodes: Sequence[Node]) -> list[tuple[Node, ...]]:
    """Each node alone, but a path's fill and stroke together."""
    found: list[tuple[Node, ...]] = []
    for node in nodes:
        if found and stroke_of(found[-1][-1], node):
            found[-1] += (node,)
        else:
            found.append((node,))
    return found


def hook_names(nodes: Iterable[Node]) -> set[str]:
    """The attributes that a page can find them by."""
    return {name for node in nodes for name, _ in node.hooks if ":" not in name}


def label_of(value: Value) -> str:
    """How a message refers to a node or a mask."""
    kind = "mask" if isinstance(value, Mask) else type(value).__name__.lower()
    article = "an" if kind == "image" else "a"
    return f'{kind} "{value.name}"' if value.name else f"{article} {kind}"
