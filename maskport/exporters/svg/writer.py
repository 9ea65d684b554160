"""Nodes as SVG elements. Masks must have been through the MaskPainter."""

import re
from collections import Counter
from collections.abc import Sequence

from maskport.base import limits
from maskport.exporters.svg.filters import box_attributes, filter_tag
from maskport.exporters.svg.geometry import gradient_tag, path_tag, stroke_attributes
from maskport.exporters.svg.numbers import (
    color_attributes,
    decimals_for,
    significant,
    with_transform,
)
from maskport.exporters.text import SALT, Names, Tag, escaped, slug
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.pathdata import format_number
from maskport.io.bitmaps import data_uri
from maskport.ir import (
    BLACK,
    Color,
    Constant,
    Content,
    Geometry,
    Group,
    Image,
    Mask,
    Node,
    Pattern,
    Placed,
    Shape,
)
from maskport.ir.masks import factors
from maskport.ir.nodes import any_blend, stroke_of
from maskport.ir.value import Value
from maskport.ir.walk import use_counts
from maskport.passes.paint_masks import View, clip_paths, rounded_out

SVG = "http://www.w3.org/2000/svg"

# Small art is shown larger than its own size, so numbers are precise enough for this many pixels.
_DISPLAY_SIZE = 512
_OWN_SUFFIX = re.compile("-[0-9a-f]{8}$")


class Ids:
    """Ids for one output: with the given prefix, or else with a hash of the output."""

    def __init__(self, prefix: str | None, hashed: bool = True) -> None:
        self.prefix = None if prefix is None else slug(prefix + "x", "id")[:-1]
        self._suffix = f"-{SALT}" if hashed and prefix is None else ""
        self._names = Names()

    def new(self, name: str, kind: str) -> str:
        return (
            (self.prefix or "") + self._names.unique(_OWN_SUFFIX.sub("", name), kind) + self._suffix
        )


def word_tags(title: str, description: str) -> list[Tag]:
    words = {"title": title, "desc": description}
    return [Tag(name, text=escaped(text)) for name, text in words.items() if text]


class Writer:
    def __init__(self, ids: Ids, box: Box, precision: int | None, cut: bool = False) -> None:
        """With `cut`, the art went through booleans and needs no more precision than they have."""
        self.uses_xlink = False
        self._zoom = max(1.0, _DISPLAY_SIZE / max(box.width, box.height))
        self._ids, self._precision, self._cut = ids, precision, cut
        self._definitions: dict[str, str] = {}
        self._defs: list[Tag] = []
        self._references: dict[tuple[Value, View], str] = {}
        self._uses: Counter[Value] = Counter()
        self._written = 0

    def content(self, nodes: Sequence[Node], view: View) -> list[Tag]:
        """The elements for some nodes, after the definitions that are new with them."""
        self._uses, self._defs = use_counts(nodes), []
        body = self._nodes(nodes, view)
        return [Tag("defs", children=self._defs), *body] if self._defs else body

    def _define(self, tag: Tag, name: str, kind: str) -> str:
        key = tag.compact()
        if key not in self._definitions:
            self._definitions[key] = identifier = self._ids.new(name, kind)
            tag.attributes = {"id": identifier} | {
                k: v for k, v in tag.attributes.items() if k != "id"
            }
            self._defs.append(tag)
        return self._definitions[key]

    def _link(self, target: str) -> dict[str, str]:
        # Older renderers, which the profiles are for, know only the prefixed form.
        self.uses_xlink |= self._cut
        return {"xlink:href" if self._cut else "href": target}

    def _named(self, node: Node) -> dict[str, str]:
        if not node.name:
            return {}
        if self._ids.prefix is None:
            return {"data-name": escaped(node.name)}
        return {"id": self._ids.new(node.name, "node")}

    def _nodes(self, nodes: Sequence[Node], view: View) -> list[Tag]:
        tags: list[Tag] = []
        self._written += len(nodes)
        limits.check("max_nodes", self._written / 2, "the number of nodes to write")
        merged = False
        for node, following in zip(nodes, [*nodes[1:], None]):
            if merged:
                merged = False
            elif isinstance(node, Shape):
                merged = following is not None and stroke_of(node, following)
                shapes = [node, following] if merged and isinstance(following, Shape) else [node]
                tags.append(self._shape(shapes, view))
            elif self._uses[node] > 1 and not any_blend([node]):
                tags.append(self._shared(node, view))
            else:
                tags += self._node(node, view)
        return tags

    def _node(self, node: Node, view: View) -> list[Tag]:
        if isinstance(node, Group):
            return self._group(node, view)
        assert isinstance(node, Image)
        return [self._image(node)]

    def _shared(self, node: Node, view: View) -> Tag:
        if (node, view) not in self._references:
            tags = self._node(node, view)
            tag = tags[0] if len(tags) == 1 else Tag("g", children=tags)
            self._references[node, view] = self._define(tag, node.name, "part")
        return Tag("use", self._link("#" + self._references[node, view]))

    def _geometry(self, geometry: Geometry, view: View, delicate: bool = False) -> Tag:
        decimals = self._precision
        if decimals is None:
            # The direction of a short segment, and a sample's side of an edge, need more digits.
            delicate = delicate or not geometry.antialias
            per_pixel = 7 if delicate else 2 if self._cut else 3
            decimals = decimals_for(self._zoom * view.scale * geometry.transform.stretch, per_pixel)
        # CairoSVG draws the corners of a rounded <rect> out of shape.
        tag = path_tag(geometry.path, decimals, round_corners=not self._cut)
        tag.attributes = with_transform(tag.attributes, geometry.transform)
        return tag

    def _shape(self, shapes: list[Shape], view: View) -> Tag:
        """A fill, a stroke, or the fill and the stroke of one path."""
        geometry, stroke = shapes[0].geometry, shapes[-1].geometry.stroke
        tag = self._geometry(geometry, view, delicate=stroke is not None)
        attributes = self._named(shapes[0]) | tag.attributes
        if geometry.stroke:
            attributes["fill"] = "none"
        elif not (isinstance(shapes[0].paint, Color) and shapes[0].paint.stated == BLACK):
            attributes |= self._paint(shapes[0], "fill", view)
        if geometry.rule == "evenodd" and not geometry.stroke and tag.name == "path":
            attributes["fill-rule"] = "evenodd"
        if stroke:
            attributes |= self._paint(shapes[-1], "stroke", view) | stroke_attributes(stroke)
        if not geometry.antialias:
            attributes["shape-rendering"] = "crispEdges"
        return Tag(tag.name, attributes)

    def _paint(self, shape: Shape, name: str, view: View) -> dict[str, str]:
        paint = shape.paint
        if isinstance(paint, Color):
            return color_attributes(paint, name, name + "-opacity")
        if not isinstance(paint, Pattern):
            return {name: f"url(#{self._define(gradient_tag(paint), '', 'gradient')})"}
        attributes = {"patternUnits": "userSpaceOnUse"}
        attributes |= {
            "width": significant(paint.tile.width),
            "height": significant(paint.tile.height),
        }
        corner = Affine.translate(paint.tile.x0, paint.tile.y0)
        attributes = with_transform(attributes, corner.then(paint.transform), "patternTransform")
        tile = self._placed(paint.children, corner.inverse(), view.of_tile(shape, paint))
        return {name: f"url(#{self._define(Tag('pattern', attributes, tile), '', 'pattern')})"}

    def _placed(self, nodes: Sequence[Node], matrix: Affine, view: View) -> list[Tag]:
        tags, attributes = self._nodes(nodes, view), with_transform({}, matrix)
        return [Tag("g", attributes, tags)] if attributes else tags

    def _image(self, image: Image) -> Tag:
        box, matrix = image.bitmap.box, image.transform
        attributes = self._named(image) | {"width": str(box.x1), "height": str(box.y1)}
        if not image.smooth:
            attributes |= {"image-rendering": "optimizeSpeed", "style": "image-rendering:pixelated"}
        return Tag("image", with_transform(attributes, matrix) | self._link(data_uri(image.bitmap)))

    def _group(self, group: Group, outer: View) -> list[Tag]:
        view = outer.inside(group.transform)
        wrappers = [
            {"filter": f"url(#{self._define(filter_tag(e), '', 'filter')})"} for e in group.filters
        ]
        opacity = group.opacity
        for factor in reversed(factors(group.mask, 16)) if group.mask else ():
            if isinstance(factor, Constant):
                opacity *= factor.level
                continue
            key, reference = self._mask(factor, view)
            if not wrappers or key in wrappers[-1] or self._cut:
                wrappers.append({})
            wrappers[-1][key] = reference
        own = with_transform(self._named(group), group.transform)
        if format_number(opacity, 4) != "1":
            own["opacity"] = format_number(opacity, 4)
        if group.blend != "normal":
            own["style"] = f"mix-blend-mode:{group.blend}"
        elif group.is_layer and any_blend(group.children):
            own["style"] = "isolation:isolate"
        if group.label:
            own |= {"role": "img", "aria-label": escaped(group.label)}
        wrappers[-1:] = [own | (wrappers[-1] if wrappers else {})]
        tags = self._nodes(group.children, outer.of_children(group))
        for attributes in wrappers[:-1]:
            tags = [Tag("g", attributes, tags)]
        tags[:0] = word_tags(group.title, group.description)
        return [Tag("g", wrappers[-1], tags)] if wrappers[-1] or group.has_words else tags

    def _mask(self, mask: Mask, view: View) -> tuple[str, str]:
        paths = clip_paths(mask)
        if (mask, view) not in self._references:
            tag = self._clip(paths, view) if paths else self._picture(mask, view)
            self._references[mask, view] = self._define(tag, mask.name, "clip" if paths else "mask")
        return "clip-path" if paths else "mask", f"url(#{self._references[mask, view]})"

    def _clip(self, geometries: list[Geometry], view: View) -> Tag:
        tags = [self._geometry(geometry, view) for geometry in geometries]
        for tag, geometry in zip(tags, geometries):
            if geometry.rule == "evenodd" and tag.name == "path":
                tag.attributes["clip-rule"] = "evenodd"
        return Tag("clipPath", children=tags)

    def _picture(self, mask: Mask, view: View) -> Tag:
        content, matrix = (
            (mask.mask, mask.transform) if isinstance(mask, Placed) else (mask, IDENTITY)
        )
        assert isinstance(content, Content)
        region = rounded_out(mask.bounds.grown(2 / view.scale), view.scale).intersection(
            view.padded
        )
        attributes = {"maskUnits": "userSpaceOnUse"} | box_attributes(
            view.padded if region.is_empty else region
        )
        if content.channel == "alpha":
            attributes["style"] = "mask-type:alpha"
        elif content.channel == "linear-luminance":
            attributes["color-interpolation"] = "linearRGB"
        tags = self._placed(content.children, matrix, view.inside(matrix))
        return Tag("mask", attributes, tags)
