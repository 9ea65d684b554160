"""Wrapper elements that carry CSS clips and masks.

Every wrapper has the size of the whole picture and every transform is applied beforehand, because
browsers snap boxes, and the mask images in them, to whole pixels.
"""

from collections.abc import Sequence
from functools import cache
from itertools import groupby

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.css.clips import Lengths, clip_declarations, clip_path
from maskport.exporters.css.gradients import as_gradient
from maskport.exporters.css.hooks import add_attributes, add_class, word_attributes
from maskport.exporters.css.images import picture_url, stretched_over
from maskport.exporters.css.mask_layers import Layer, LayerWriter
from maskport.exporters.css.sheet import Declarations
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.inheritance import paint_of_group
from maskport.exporters.svg.writer import Writer
from maskport.exporters.text import Tag
from maskport.geometry import Box
from maskport.geometry.pathdata import format_number
from maskport.ir import Color, Constant, Group, Mask, Node, Shape
from maskport.ir.live import own_colors, themed_levels
from maskport.ir.masks import factors
from maskport.ir.nodes import any_blend
from maskport.ir.walk import use_counts, values
from maskport.passes.paint_masks import MaskPainter, View
from maskport.passes.rasterize import without_conic_gradients


def _needs_ids(node: Node) -> bool:
    """Whether its SVG would refer to a paint server or a filter."""
    if isinstance(node, Group):
        return bool(node.filters) or any(map(_needs_ids, node.children))
    return isinstance(node, Shape) and not isinstance(node.paint, Color)


def _is_styled_by_page(node: Node) -> bool:
    return any(
        any(color.live for color in own_colors(value))
        or (isinstance(value, Node) and "class" in dict(value.hooks))
        for value in values([node])
    )


class Wrappers:
    def __init__(
        self,
        nodes: Sequence[Node],
        lengths: Lengths,
        options: WriteOptions,
        diagnostics: Diagnostics,
    ) -> None:
        self._box, self._lengths, self._diagnostics = lengths.box, lengths, diagnostics
        self._precision, self._repeats = options.precision, options.fragment
        self._ids = Ids(options.id_prefix)
        self.root_class = self._ids.new(options.name or "", "art")
        self.writer = Writer(self._ids, self._box, options.precision)
        self.writer.keeps_ids = True
        self._painter = MaskPainter(View(self._box))
        self.masks = LayerWriter(lengths, use_counts(nodes), options.precision, False, diagnostics)
        self.classes: dict[tuple[tuple[str, str], ...], str] = {}
        self._has_themed_masks = bool(themed_levels(nodes))
        self._is_styled = cache(_is_styled_by_page)

    def class_for(self, declarations: Declarations, name: str, kind: str) -> str:
        key = tuple(declarations.items())
        if key not in self.classes:
            self.classes[key] = self._ids.new(name, kind)
        return self.classes[key]

    def _needs_wrapper(self, node: Node) -> bool:
        """A filter is SVG's to run, with all that is inside it. So is a mask that a page themes."""
        return (
            isinstance(node, Group)
            and not node.filters
            and not (self._has_themed_masks and node.mask and themed_levels([node.mask]))
            and (
                node.mask is not None
                or node.blend != "normal"
                or any(map(self._needs_wrapper, node.children))
                or (self._repeats and _needs_ids(node) and self._is_styled(node))
            )
        )

    def boxes(self, nodes: Sequence[Node]) -> list[Tag]:
        tags = []
        for wrapped, members in groupby(nodes, self._needs_wrapper):
            run = list(members)
            if wrapped:
                tags += [self._wrapper(node) for node in run if isinstance(node, Group)]
            elif self._repeats and any(map(_needs_ids, run)):
                tags += [self._art(list(part)) for _, part in groupby(run, self._is_styled)]
            else:
                tags.append(self._art(run))
        return tags

    def _art(self, nodes: Sequence[Node]) -> Tag:
        view = View(self._box)
        # In a second copy of a fragment, an id leads to the first, and to nothing if that is hidden.
        as_image = (
            self._repeats
            and any(map(_needs_ids, nodes))
            and not any(map(self._is_styled, nodes))
            and not any_blend(nodes)
        )
        nodes = without_conic_gradients(nodes, self._box, self._diagnostics)
        nodes = self._painter.nodes(nodes, view)
        if not as_image:
            if self._repeats and any(map(_needs_ids, nodes)):
                said = "a gradient, pattern or filter stays inline: of several copies, do not hide the first"
                self._diagnostics.add("target-note", said, line=nodes[0].line)
            return Tag("svg", stretched_over(self._box), self.writer.content(nodes, view))
        image = picture_url(nodes, self._box, self._precision)
        background = {"background": f"{image} 0 0 / 100% 100% no-repeat"}
        tag = Tag("div", {"class": self.class_for(background, nodes[0].name, "picture")})
        return self._named(tag, nodes[0]) if len(nodes) == 1 else tag

    def _named(self, tag: Tag, node: Node) -> Tag:
        hooks = {name: text for name, text in node.hooks if ":" not in name}
        if "id" in hooks and not (self._ids.prefix is None and self.writer.claims(hooks["id"])):
            del hooks["id"]
        add_attributes(tag, ({"data-name": node.name} if node.name else {}) | hooks)
        if isinstance(node, Group):
            add_attributes(tag, word_attributes(node.label or node.title, node.description))
        return tag

    def _scopes(self, mask: Mask, content: Box) -> list[tuple[str, Declarations]]:
        """What each factor of a mask asks of a wrapper."""
        scopes = []
        for factor in factors(mask):
            gradient = as_gradient(factor, self._lengths, stretches=False)
            if isinstance(factor, Constant):
                scopes.append({"opacity": format_number(factor.level, 4)})
            elif clip := clip_path(factor, self._lengths):
                scopes.append(clip_declarations(clip))
            elif gradient:
                scopes.append(self.masks.declarations([Layer(gradient[0])], factor))
                box = gradient[1].as_rectangle()
                if box is None or not box.contains(content, 1e-6):
                    scopes += (
                        declarations for _, declarations in self._scopes(gradient[1], content)
                    )
            else:
                scopes.append(self.masks.declarations(self.masks.layers(factor), factor))
        name = mask.name or next((factor.name for factor in factors(mask) if factor.name), "")
        return [(name, declarations) for declarations in scopes]

    def _wrapper(self, group: Group) -> Tag:
        content = group.content_bounds.intersection(self._box).on_pixels()
        scopes = self._scopes(group.mask, content) if group.mask else []
        own: Declarations = {}
        if group.opacity < 1:
            own["opacity"] = format_number(group.opacity, 4)
        if group.blend != "normal":
            own["mix-blend-mode"] = group.blend
        elif group.is_layer and any_blend(group.children):
            own["isolation"] = "isolate"
        nested: list[tuple[str, Declarations]] = [(group.name, own)]
        for name, declarations in scopes:
            if nested[-1][1].keys() & declarations.keys():
                nested.append((name, {}))
            nested[-1] = (nested[-1][0] or name, nested[-1][1] | declarations)
        outer = self.writer.handed_down
        paint = paint_of_group(group, outer)
        self.writer.handed_down = {**outer, **paint}
        tags = self.boxes(group.children)
        self.writer.handed_down = outer
        for name, declarations in reversed(nested):
            named = {"class": self.class_for(declarations, name, "scope")} if declarations else {}
            tags = [Tag("div", named, tags)]
        if paint:
            add_class(tags[0], self.class_for(paint, "", "paint"))
        return self._named(tags[0], group)
