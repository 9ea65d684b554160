"""Nodes as SVG elements. Masks must have been through the MaskPainter."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from maskport.base import limits
from maskport.exporters.svg.filters import box_attributes, filter_tag
from maskport.exporters.svg.geometry import gradient_tag, path_tag, stroke_attributes
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.inheritance import (
    Inherited,
    is_handed_down,
    paint_of_group,
    role_of,
    takes_page_fill,
)
from maskport.exporters.svg.numbers import (
    color_attributes,
    decimals_for,
    significant,
    with_transform,
)
from maskport.exporters.svg.sharing import share_repeats
from maskport.exporters.text import Tag, escaped
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.path_text import Arcs
from maskport.geometry.pathdata import format_number
from maskport.io.bitmaps import data_uri
from maskport.ir import (
    Color,
    Constant,
    Content,
    Geometry,
    Gradient,
    Group,
    Image,
    Mask,
    Node,
    Pattern,
    Placed,
    Shape,
)
from maskport.ir.filters import Picture
from maskport.ir.masks import factors
from maskport.ir.nodes import INKSCAPE, any_blend, elements
from maskport.ir.value import Value
from maskport.ir.walk import use_counts
from maskport.passes.paint_masks import MaskPainter, Visible, clip_paths, rounded_out

SVG = "http://www.w3.org/2000/svg"
XLINK = "http://www.w3.org/1999/xlink"

# Small art is shown larger than its own size, so numbers are precise enough for this many pixels.
_DISPLAY_SIZE = 512
# How many characters a repeat must have to go behind a <use>, which weak renderers know less well.
_WORTH_SHARING, _WORTH_SHARING_IN_A_PROFILE = 160, 2000
_SOURCE_ID = "source-id"
_SHAPES = ("path", "rect", "circle", "ellipse")


def description_tags(title: str, description: str) -> list[Tag]:
    described = {"title": title, "desc": description}
    return [Tag(name, text=escaped(text)) for name, text in described.items() if text]


def _wrapped(tags: list[Tag], attributes: dict[str, str]) -> list[Tag]:
    """A lone shape carries its own clip or mask: fpdf2 and WeasyPrint miss them on a <g>."""
    if not attributes:
        return tags
    own = tags[0].attributes if len(tags) == 1 and tags[0].name in _SHAPES else None
    moved: dict[str, str] = {k: attributes[k] for k in ("clip-path", "mask") if k in attributes}
    if own is None or not moved or own.keys() & {"transform", *moved} or "filter" in attributes:
        return [Tag("g", attributes, tags)]
    if "clip-path" in moved and own.get("fill", "").startswith("url("):
        return [Tag("g", attributes, tags)]  # svglib would not clip the gradient.
    own |= moved
    rest = {
        name: text
        for name, text in attributes.items()
        if name not in moved and not (name == "data-name" and own.get(name) == text)
    }
    return [Tag("g", rest, tags)] if rest else tags


def _for_webkit(tags: list[Tag], group: Group, masked: bool, view: Visible) -> list[Tag]:
    if group.blend != "normal" and not group.filters:
        # It rounds the box of a blended layer to the nearest pixel, which can shave the art.
        tags = [*tags, Tag("rect", box_attributes(view.padded) | {"opacity": "0"})]
    is_one_draw = len(group.children) == 1 and not isinstance(group.children[0], Group)
    # It masks each shape on its own, unless they are in a layer.
    return [Tag("g", {"opacity": ".999"}, tags)] if masked and not is_one_draw else tags


class Writer:
    def __init__(
        self, ids: Ids, box: Box, precision: int | None, cut: bool = False, arcs: Arcs = True
    ) -> None:
        """With `cut`, the art went through booleans and needs no more precision than they have."""
        self.uses_xlink = False
        self.handed_down: Inherited = {}
        """What the root states, for the elements to inherit."""
        self.keeps_ids = False
        """Whether elements keep their ids from the source, for a page to find them by."""
        self.for_browsers = False
        """Whether it may add what helps a browser and could trouble other renderers."""
        self._inherited: Inherited = {}
        self._in_mask = False
        self._source_ids: set[str] = set()
        self._zoom = max(1.0, _DISPLAY_SIZE / max(box.width, box.height))
        self._cut_tolerance = min(max(box.width, box.height) / 8000, 0.02)
        self._ids, self._precision, self._cut, self._arcs = ids, precision, cut, arcs
        self._definitions: dict[str, str] = {}
        self._defs: list[Tag] = []
        self._references: dict[tuple[object, ...], str] = {}
        self._uses: Counter[Value] = Counter()
        self._written = 0

    def content(self, nodes: Sequence[Node], view: Visible) -> list[Tag]:
        """The elements for some nodes, after the definitions that are new with them."""
        self._uses, self._defs = use_counts(nodes), []
        self._inherited = self.handed_down
        body = self._nodes(nodes, view)
        share = lambda tag: self._link("#" + self._added(tag, "", "part"))
        least = _WORTH_SHARING_IN_A_PROFILE if self._cut else _WORTH_SHARING
        share_repeats([*self._defs, *body], share, least)
        # ThorVG loses the gradients of a mask that is inside <defs>.
        masks = [tag for tag in self._defs if tag.name == "mask"]
        others = [tag for tag in self._defs if tag.name != "mask"]
        tags = [*([Tag("defs", children=others)] if others else []), *masks, *body]
        self._drop_repeated_ids(tags)
        return tags

    def claims(self, source_id: str) -> bool:
        """Whether no element has been given that id yet. Afterwards one has."""
        is_free = source_id not in self._source_ids
        self._source_ids.add(source_id)
        return is_free

    def _drop_repeated_ids(self, tags: list[Tag]) -> None:
        """An element of the source may be written in several places, or in several pieces."""
        for tag in Tag("g", children=tags).descendants():
            if (name := tag.attributes.get(_SOURCE_ID)) is not None:
                del tag.attributes[_SOURCE_ID]
                if "id" not in tag.attributes and self.claims(name):
                    tag.attributes = {"id": name} | tag.attributes

    @contextmanager
    def _inside(self, inherited: Inherited, in_mask: bool = False) -> Iterator[None]:
        before = self._inherited, self._in_mask
        self._inherited, self._in_mask = inherited, in_mask or self._in_mask
        yield
        self._inherited, self._in_mask = before

    def _define(self, tag: Tag, name: str, kind: str) -> str:
        key = tag.compact()
        if key not in self._definitions:
            self._definitions[key] = self._added(tag, name, kind)
        return self._definitions[key]

    def _added(self, tag: Tag, name: str, kind: str) -> str:
        identifier = self._ids.new(name, kind)
        tag.attributes = {"id": identifier} | {k: v for k, v in tag.attributes.items() if k != "id"}
        self._defs.append(tag)
        return identifier

    def _link(self, target: str) -> dict[str, str]:
        # Older renderers, which the profiles are for, know only the prefixed form.
        self.uses_xlink |= self._cut
        return {"xlink:href" if self._cut else "href": target}

    def _named(self, node: Node) -> dict[str, str]:
        hooks = {} if self._in_mask else {name: escaped(text) for name, text in node.hooks}
        if "inkscape:label" in hooks:
            hooks["xmlns:inkscape"] = INKSCAPE
        source_id = hooks.pop("id", None)
        if node.name and self._ids.prefix is not None:
            return {"id": self._ids.new(node.name, "node")} | hooks
        names = {_SOURCE_ID: source_id if self.keeps_ids else "", "data-name": escaped(node.name)}
        return {name: text for name, text in names.items() if text} | hooks

    def _unwrapped(self, nodes: Sequence[Node]) -> Iterator[Node]:
        """Without groups that say nothing, so that a fill meets its stroke."""
        for node in nodes:
            if (
                isinstance(node, Group)
                and not (node.is_layer or node.name or node.is_described)
                and node.transform == IDENTITY
                and self._uses[node] < 2
            ):
                yield from self._unwrapped(node.children)
            else:
                yield node

    def _nodes(self, nodes: Sequence[Node], view: Visible) -> list[Tag]:
        tags: list[Tag] = []
        nodes = list(self._unwrapped(nodes))
        self._written += len(nodes)
        limits.check("max_nodes", self._written / 2, "the number of nodes to write")
        for element in elements(nodes):
            node, shapes = element[0], [part for part in element if isinstance(part, Shape)]
            if shapes:
                tags.append(self._shape(shapes, view))
            elif self._uses[node] > 1 and not any_blend([node]):
                tags.append(self._shared(node, view))
            else:
                tags += self._node(node, view)
        return tags

    def _node(self, node: Node, view: Visible) -> list[Tag]:
        if isinstance(node, Group):
            return self._group(node, view)
        assert isinstance(node, Image)
        return [self._image(node)]

    def _shared(self, node: Node, view: Visible) -> Tag:
        key = node, view, self._in_mask, *self._inherited.items()
        if key not in self._references:
            tags = self._node(node, view)
            tag = tags[0] if len(tags) == 1 else Tag("g", children=tags)
            self._references[key] = self._define(tag, node.name, "part")
        return Tag("use", self._link("#" + self._references[key]))

    def _geometry(self, geometry: Geometry, view: Visible, delicate: bool = False) -> Tag:
        decimals, tolerance = self._precision, None
        if decimals is None:
            # The direction of a short segment, and a sample's side of an edge, need more digits.
            delicate = delicate or not geometry.antialias
            per_pixel = 7 if delicate else 2 if self._cut else 3
            scale = view.scale * geometry.transform.stretch
            decimals = decimals_for(self._zoom * scale, per_pixel)
            if self._cut and not delicate and scale > 0:
                tolerance = self._cut_tolerance / scale
        # CairoSVG draws the corners of a rounded <rect> out of shape.
        tag = path_tag(geometry.path, decimals, not self._cut, tolerance, self._arcs)
        tag.attributes = with_transform(tag.attributes, geometry.transform)
        return tag

    def _shape(self, shapes: list[Shape], view: Visible) -> Tag:
        """A fill, a stroke, or the fill and the stroke of one path."""
        geometry, stroke = shapes[0].geometry, shapes[-1].geometry.stroke
        tag = self._geometry(geometry, view, delicate=stroke is not None)
        attributes = self._named(shapes[0]) | tag.attributes
        if not geometry.stroke:
            attributes |= self._paint(shapes[0], view)
        elif self._in_mask or self._inherited.get("fill") != "none":
            attributes["fill"] = "none"
        if geometry.rule == "evenodd" and not geometry.stroke and tag.name == "path":
            attributes["fill-rule"] = "evenodd"
        if stroke:
            attributes |= self._paint(shapes[-1], view) | stroke_attributes(stroke, self._inherited)
        elif not is_handed_down("stroke", "none", self._inherited):
            attributes["stroke"] = "none"
        is_in_pixels = abs(view.scale * geometry.transform.stretch - 1) < 1e-6
        if shapes[-1].keeps_width and stroke and is_in_pixels and not self._in_mask:
            attributes["vector-effect"] = "non-scaling-stroke"
        if not geometry.antialias:
            attributes["shape-rendering"] = "crispEdges"
        if "transform" in attributes and any(isinstance(s.paint, Gradient) for s in shapes):
            # svglib misplaces a gradient whose shape carries the transform.
            placing = {"transform": attributes.pop("transform")}
            return Tag("g", placing, [Tag(tag.name, attributes)])
        return Tag(tag.name, attributes)

    def _paint(self, shape: Shape, view: Visible) -> dict[str, str]:
        paint, name = shape.paint, role_of(shape)
        if isinstance(paint, Color):
            attributes = color_attributes(paint, name, name + "-opacity")
            if takes_page_fill(shape):
                inherits = name not in self._inherited
            else:
                inherits = shape.inherits and attributes[name] == self._inherited.get(name)
            if inherits and not self._in_mask:
                del attributes[name]
            return attributes
        if not isinstance(paint, Pattern):
            return {name: f"url(#{self._define(gradient_tag(paint), '', 'gradient')})"}
        attributes = {"patternUnits": "userSpaceOnUse"}
        attributes |= {
            "width": significant(paint.tile.width),
            "height": significant(paint.tile.height),
        }
        corner = Affine.translate(paint.tile.x0, paint.tile.y0)
        attributes = with_transform(attributes, corner.then(paint.transform), "patternTransform")
        with self._inside(self.handed_down):
            tile = self._placed(paint.children, corner.inverse(), view.of_tile(shape, paint))
        return {name: f"url(#{self._define(Tag('pattern', attributes, tile), '', 'pattern')})"}

    def _placed(self, nodes: Sequence[Node], matrix: Affine, view: Visible) -> list[Tag]:
        tags, attributes = self._nodes(nodes, view), with_transform({}, matrix)
        return [Tag("g", attributes, tags)] if attributes else tags

    def _image(self, image: Image) -> Tag:
        box, matrix = image.bitmap.box, image.transform
        attributes = self._named(image) | {"width": str(box.x1), "height": str(box.y1)}
        if not image.smooth:
            attributes |= {"image-rendering": "optimizeSpeed", "style": "image-rendering:pixelated"}
        return Tag("image", with_transform(attributes, matrix) | self._link(data_uri(image.bitmap)))

    def _group(self, group: Group, outer: Visible) -> list[Tag]:
        view = outer.inside(group.transform)
        effects = (filter_tag(e, partial(self._filter_art, view)) for e in group.filters)
        wrappers = [{"filter": f"url(#{self._define(tag, '', 'filter')})"} for tag in effects]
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
        paint = {} if self._in_mask else paint_of_group(group, self._inherited)
        with self._inside({**self._inherited, **paint}):
            tags = self._nodes(group.children, outer.of_children(group))
        wrappers[-1] |= paint
        if self.for_browsers:
            tags = _for_webkit(tags, group, any("mask" in own for own in wrappers), view)
        for attributes in wrappers[:-1]:
            tags = _wrapped(tags, attributes)
        if described := description_tags(group.title, group.description):
            return [Tag("g", wrappers[-1], [*described, *tags])]
        return _wrapped(tags, wrappers[-1])

    def _filter_art(self, view: Visible, art: Picture, region: Box) -> str:
        view = view._replace(area=region)
        nodes = MaskPainter(view).nodes(art.children, view)
        if art.is_image and not region.is_empty:
            writer = Writer(
                Ids(""), region.transformed(Affine.scale(view.scale, view.scale)), self._precision
            )
            frame = {"xmlns": SVG, "viewBox": " ".join(map(significant, region.xywh))}
            text = Tag("svg", frame, writer.content(nodes, view)).compact()
            return "data:image/svg+xml;base64," + b64encode(text.encode()).decode()
        with self._inside(self.handed_down):
            tags = self._placed(nodes, Affine.translate(-region.x0, -region.y0), view)
        return "#" + self._define(Tag("g", children=tags), "", "art")

    def _mask(self, mask: Mask, view: Visible) -> tuple[str, str]:
        paths = clip_paths(mask)
        if (mask, view) not in self._references:
            tag = self._clip(paths, view) if paths else self._picture(mask, view)
            self._references[mask, view] = self._define(tag, mask.name, "clip" if paths else "mask")
        return "clip-path" if paths else "mask", f"url(#{self._references[mask, view]})"

    def _clip(self, geometries: list[Geometry], view: Visible) -> Tag:
        tags = [self._geometry(geometry, view) for geometry in geometries]
        for tag, geometry in zip(tags, geometries):
            if geometry.rule == "evenodd" and tag.name == "path":
                tag.attributes["clip-rule"] = "evenodd"
        return Tag("clipPath", children=tags)

    def _picture(self, mask: Mask, view: Visible) -> Tag:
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
        with self._inside(self.handed_down, in_mask=True):
            tags = self._placed(content.children, matrix, view.inside(matrix))
        return Tag("mask", attributes, tags)
