"""Laid-out boxes as nodes, in CSS's painting order."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple, TypeVar

from maskport.geometry import IDENTITY, Affine, Box, Path
from maskport.geometry.shapes import polyline, rounded_rectangle
from maskport.importers.css.blocks import Block
from maskport.importers.css.page import describe, name_of
from maskport.importers.style import image_layers
from maskport.importers.style.basic_shapes import clip_shape
from maskport.importers.style.box_grammar import SIDES, clip_edges
from maskport.importers.style.cascade import Element
from maskport.importers.style.layer_lists import layers_of
from maskport.importers.style.values import (
    Invalid,
    leading_url,
    length,
    number,
    position,
    tokenize,
    word,
)
from maskport.importers.svg import effects, live, masks
from maskport.importers.svg.document import Built, Context, aspect_of
from maskport.importers.svg.filters import filters_of
from maskport.importers.svg.images import picture_at
from maskport.importers.svg.root import viewport_nodes
from maskport.ir import ONE, Geometry, Group, Mask, Node, Shape
from maskport.ir.masks import named, placed, product_of
from maskport.ir.nodes import any_blend, clipped, confined

T = TypeVar("T")


class _Stacked(NamedTuple):
    """Nodes that wait for their turn in the nearest stacking context."""

    z: float
    nodes: tuple[Node, ...]
    escapes: str = ""
    """Its `position`, if that is absolute or fixed and it has not yet met the box that holds it."""


_IN_FLOW = -0.5


def _outline(block: Block, name: str) -> Geometry:
    return Geometry(rounded_rectangle(*block.reference_box(name)))


def _within(nodes: tuple[Node, ...], block: Block, name: str) -> tuple[Node, ...]:
    box, radii = block.reference_box(name)
    if not nodes or not any(x for x, _ in radii):
        return clipped(nodes, box)
    return confined(nodes, _outline(block, name))


def _each_clipped(
    layers: list[_Stacked],
    clip: Callable[[tuple[Node, ...]], tuple[Node, ...]],
    spare_escaping: bool,
) -> list[_Stacked]:
    """A clip makes no stacking context, so each layer keeps its own turn."""
    result = []
    ordered = sorted(layers, key=lambda layer: layer.z)
    for (z, escapes), run in groupby(ordered, lambda layer: (layer.z, layer.escapes)):
        nodes = stacked(list(run))
        result.append(_Stacked(z, nodes if escapes and spare_escaping else clip(nodes), escapes))
    return result


def stacked(layers: list[_Stacked]) -> tuple[Node, ...]:
    return tuple(
        node for layer in sorted(layers, key=lambda layer: layer.z) for node in layer.nodes
    )


class BoxPainter:
    def __init__(self, root: Block) -> None:
        self._viewports: dict[Element, Box] = {}
        waiting = [root]
        while waiting:
            block = waiting.pop()
            waiting += block.children
            if block.element.tag == "svg":
                box = block.reference_box("content-box")[0]
                self._viewports[block.element] = Box(0, 0, box.width, box.height)

    def _reading(self, block: Block, name: str, read: Callable[[], T]) -> T | None:
        """A page's author saw it work, so a value that cannot be read is a loss, not a typo."""
        try:
            return read()
        except Invalid:
            text = block.properties.get(name) or block.style.get(name) or ""
            what = f'{name} "{text[:80]}" on {describe(block.element)}'
            block.document.report("unsupported-property", block.element, what)
            return None

    def _viewport_of(self, block: Block, url: str, box: Box) -> Box:
        """Percentages in a <clipPath> or <mask> are of its own <svg>, not of the box that uses it."""
        target = block.document.ids.get(url[1:])
        svg = None if target is None else next(target.iterancestors("svg"), None)
        if svg not in self._viewports:
            return box
        return block.document.view_box(svg) or self._viewports[svg]

    def _layering(self, block: Block, extent: Box) -> image_layers.Context:
        document, element, box = block.document, block.element, block.border_box
        local, corner = Box(0, 0, box.width, box.height), Affine.translate(box.x0, box.y0)

        def element_mask(url: str, mode: str) -> Mask | None:
            painted = extent.moved(-box.x0, -box.y0)
            port = self._viewport_of(block, url, local)
            mask = masks.mask_element(document, url, element, port, lambda _: local, painted, mode)
            return mask and placed(mask, corner)

        picture = lambda url: picture_at(document, url, element)
        units = document.units(block.style)
        return image_layers.Context(
            block.reference_box, units, block.style["color"], picture, element_mask, extent, True
        )

    def background(self, block: Block, canvas: Box | None = None) -> tuple[Node, ...]:
        """The root's is painted all over the `canvas`."""

        def read() -> tuple[Node, ...]:
            layers, context = (
                layers_of("background", block.properties),
                self._layering(block, canvas or block.border_box),
            )
            color = live.background_of(
                block.style, block.properties.get("background-color", "#0000")
            )
            area = Geometry.of_box(canvas) if canvas else _outline(block, layers[-1].clip)
            nodes: tuple[Node, ...] = (Shape(area, color),) if color.alpha else ()
            for layer in reversed(layers):
                shown = layer._replace(clip="no-clip") if canvas else layer
                tiles = tuple(image_layers.layer_nodes(shown, context))
                nodes += tiles if canvas else _within(tiles, block, layer.clip)
            return nodes

        if not any(name.startswith("background") for name in block.properties):
            return ()
        return self._reading(block, "background-image", read) or ()

    def _border(self, block: Block) -> tuple[Node, ...]:
        drawn = [side for side, width in zip(SIDES, block.border) if width]
        if any(block.keyword(f"border-{side}-style", "") != "solid" for side in drawn):
            what = f"a border that is not solid, on {describe(block.element)},"
            block.document.report("unsupported-property", block.element, what)
        colors = {
            side: live.color_of(
                block.style, block.properties.get(f"border-{side}-color", "currentcolor")
            )
            for side in drawn
        }
        ring = Geometry(
            Path.joined(_outline(block, n).path for n in ("border-box", "padding-box")), "evenodd"
        )
        if len(set(colors.values())) < 2:
            return tuple(Shape(ring, color) for color in set(colors.values()))
        # Sides of different colours meet along the lines from the outer to the inner corners.
        outer, inner = (
            [complex(x, y) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
            for x0, y0, x1, y1 in (block.border_box, block.reference_box("padding-box")[0])
        )
        centre, sides = sum(inner) / 4, []
        for side, color in colors.items():
            a, b = SIDES.index(side), (SIDES.index(side) + 1) % 4
            points = outer[a], outer[b], inner[b], centre, inner[a]
            sides.append(
                Shape(
                    Geometry(polyline([v for p in points for v in (p.real, p.imag)], True)), color
                )
            )
        return (Group(tuple(sides), mask=ring),)

    def _replaced_content(self, block: Block) -> tuple[Node, ...]:
        box, picture, element = block.reference_box("content-box")[0], block.picture, block.element
        if picture is None or box.is_empty:
            return ()
        if element.tag == "svg":
            view, port = block.document.view_box(element), Box(0, 0, box.width, box.height)
            nodes = viewport_nodes(block.document, element, port, view, aspect_of(element))
            nodes = (Group(nodes, Affine.translate(box.x0, box.y0), isolated=any_blend(nodes)),)
            return (
                nodes
                if block.keyword("overflow-x", "") == "visible"
                else _within(nodes, block, "content-box")
            )
        own, contained = (
            image_layers.concrete_size(picture, None, None, box),
            image_layers.fitted_size(picture, box, min),
        )
        sizes = {
            "contain": contained,
            "cover": image_layers.fitted_size(picture, box, max),
            "none": own,
            "scale-down": min(own, contained),
        }
        width, height = sizes.get(block.keyword("object-fit", "fill"), (box.width, box.height))
        tokens = tokenize(block.properties.get("object-position", "center"))
        x, y = position(
            tokens, box.width - width, box.height - height, block.document.units(block.style)
        )
        image = Group(
            tuple(picture.draw(width, height)),
            Affine.translate(box.x0 + x, box.y0 + y),
            label=element.get("alt", ""),
        )
        return _within((image,), block, "content-box")

    def _overflow_clipped(self, block: Block, layers: list[_Stacked]) -> list[_Stacked]:
        across, down = block.overflow
        held = {"absolute": block.holds_absolutes, "fixed": block.holds_fixed}
        layers = [
            layer._replace(escapes="") if held.get(layer.escapes) else layer for layer in layers
        ]
        if across == down == "visible":
            return layers
        if {across, down} == {"visible", "clip"}:
            band = block.reference_box("padding-box")[0].grown(
                1e6 * (across == "visible"), 1e6 * (down == "visible")
            )
            return _each_clipped(layers, lambda nodes: clipped(nodes, band), True)
        return _each_clipped(layers, lambda nodes: _within(nodes, block, "padding-box"), True)

    def _legacy_clip(self, block: Block) -> Box | None:
        edges = clip_edges(tokenize(block.properties.get("clip", "auto")))
        if not edges or not block.is_absolute:
            return None
        box, units = block.border_box, block.document.units(block.style)
        top, right, bottom, left = (
            side if word(edge) else round(length(edge, 0, units))
            for edge, side in zip(edges, (0, box.width, box.height, 0))
        )
        return Box(left, top, max(left, right), max(top, bottom)).moved(box.x0, box.y0)

    def _clip(self, block: Block) -> Mask | None:
        text, box = block.style["clip-path"], block.border_box
        url, _ = leading_url(text)
        if url is None:
            return clip_shape(text, block.reference_box, block.document.units(block.style))
        local = Box(0, 0, box.width, box.height)
        port = self._viewport_of(block, url, local)
        clip = masks.clip_path(block.document, url, block.element, port, lambda _: local)
        return clip and placed(clip, Affine.translate(box.x0, box.y0))

    def _mask(self, block: Block, extent: Box) -> Mask | None:
        def layers() -> Mask | None:
            context = self._layering(block, extent)
            return image_layers.layered_mask(layers_of("mask", block.style), context)

        readers = {"clip-path": lambda: self._clip(block), "mask-image": layers}
        found = [
            self._reading(block, name, read) for name, read in readers.items() if block.style[name]
        ]
        legacy = self._legacy_clip(block)
        mask = product_of(filter(None, [*found, legacy and Geometry.of_box(legacy)]))
        if mask is ONE:
            return None
        return named(mask, mask.name or name_of(block.element), block.element.sourceline)

    def _effects(self, block: Block, nodes: tuple[Node, ...]) -> Group:
        document, element, style, box = block.document, block.element, block.style, block.border_box
        local, corner = Box(0, 0, box.width, box.height), Affine.translate(box.x0, box.y0)
        context, matrix = Context(style, local), IDENTITY
        if style["filter"]:
            inner = (Group(nodes, corner.inverse()),)
            filters = filters_of(document, element, context, Built(inner, lambda _: local))
            nodes = (Group(inner, corner, filters=filters),)
        if block.is_transformed:
            content = block.reference_box("content-box")[0].moved(-box.x0, -box.y0)
            extent = lambda with_border: local if with_border else content
            matrix = effects.transform_of(document, element, context, extent, origin="50% 50%")
            matrix = matrix.about(box.x0, box.y0)
        mask = self._mask(block, Box.around([box, *(node.bounds for node in nodes)]))
        return Group(
            nodes,
            matrix,
            style["opacity"],
            mask,
            style["mix-blend-mode"],
            isolated=any_blend(nodes),
        )

    def layers(self, block: Block, canvas: tuple[Node, ...] = ()) -> list[_Stacked]:
        """The root's come with the background of the `canvas`, which its effects cover too."""
        element, style = block.element, block.style
        own: tuple[Node, ...] = ()
        if style["visibility"] == "visible":
            own += self.background(block)
            own += self._reading(block, "border-top-color", lambda: self._border(block)) or ()
            own += (
                self._reading(block, "object-position", lambda: self._replaced_content(block)) or ()
            )
        inner = self._overflow_clipped(
            block, [layer for child in block.children for layer in self.layers(child)]
        )
        label, line = element.get("aria-label", ""), element.sourceline or 0
        escapes = block.keyword("position", "") if block.is_absolute else ""
        if block.is_stacking_context:
            group = self._effects(block, canvas + own + stacked(inner))
            group = replace(group, name=name_of(element), label=label, line=line)
            z = number(block.properties["z-index"]) if block.has_z_index else 0
            if not escapes and any(layer.escapes for layer in inner):
                self._check_escape(block)
            return [_Stacked(round(z), (group,), escapes)]
        flowing = stacked([layer for layer in inner if layer.z == _IN_FLOW])
        whole = (Group(own + flowing, name=name_of(element), label=label, line=line),)
        layers = [
            *[_Stacked(-math.inf, canvas)] * bool(canvas),
            _Stacked(0 if block.is_positioned else _IN_FLOW, whole, escapes),
            *(
                layer._replace(escapes=layer.escapes or escapes)
                for layer in inner
                if layer.z != _IN_FLOW
            ),
        ]
        if (legacy := self._legacy_clip(block)) is None:
            return layers
        return _each_clipped(layers, lambda nodes: clipped(nodes, legacy), False)

    def _check_escape(self, block: Block) -> None:
        """A group is clipped as a whole, though a box inside it may be held further up."""
        for outer in block.element.iterancestors():
            style = block.document.style_in_place(outer)
            if style["overflow"] != "visible" and outer.tag not in ("html", "body"):
                if "position" not in style.others:
                    what = describe(block.element)
                    block.document.report("html-layout", block.element, what, "overflow")
                return
