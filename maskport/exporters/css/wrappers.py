"""Wrapper elements that carry CSS clips and masks.

Every wrapper has the size of the whole picture and every transform is applied beforehand, because
browsers snap boxes, and the mask images in them, to whole pixels.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.css.clips import Lengths, clip_declarations, clip_path
from maskport.exporters.css.copies import IdUse
from maskport.exporters.css.gradients import as_gradient
from maskport.exporters.css.hooks import (
    add_attributes,
    add_class,
    lifted,
    report_hooks_out_of_reach,
    report_served_paint,
    word_attributes,
)
from maskport.exporters.css.images import picture_url, stretched_over
from maskport.exporters.css.mask_layers import LayerWriter, MaskLayer
from maskport.exporters.css.shadow_trees import in_shadow_tree
from maskport.exporters.css.sheet import Declarations
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.inheritance import paint_of_group
from maskport.exporters.svg.writer import Writer
from maskport.exporters.text import Tag
from maskport.geometry import Box
from maskport.geometry.pathdata import format_number
from maskport.ir import Constant, Group, Mask, Node, Shape
from maskport.ir.masks import factors
from maskport.ir.nodes import any_blend, hook_names
from maskport.ir.walk import use_counts
from maskport.passes.color_sums import is_text_level
from maskport.passes.paint_masks import MaskPainter, Visible
from maskport.passes.rasterize import without_conic_gradients
from maskport.passes.recolor import drawn

_TEXT_LEVEL = MaskLayer("linear-gradient(currentColor 0 0)", "luminance")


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
        self._painter = MaskPainter(Visible(self._box))
        self._use = IdUse(nodes, self._box)
        self._nodes = self._use.with_fewer_ids(nodes) if self._repeats else nodes
        self.masks = LayerWriter(
            lengths, use_counts(self._nodes), options.precision, False, diagnostics
        )
        self.classes: dict[tuple[tuple[str, str], ...], str] = {}

    def class_for(self, declarations: Declarations, name: str, kind: str) -> str:
        key = tuple(declarations.items())
        if key not in self.classes:
            self.classes[key] = self._ids.new(name, kind)
        return self.classes[key]

    def tags(self) -> list[Tag]:
        return self._boxes(self._nodes)

    def _needs_wrapper(self, node: Node) -> bool:
        if not isinstance(node, Group):
            return False
        if node.blend != "normal" or self._use.stays_svg(node):
            return node.blend != "normal"
        return (
            node.mask is not None
            or any(map(self._needs_wrapper, node.children))
            or (self._shares_ids([node]) and self._use.is_reached([node], self.writer.handed_down))
        )

    def _shares_ids(self, nodes: Sequence[Node]) -> bool:
        """Whether, as inline SVG, every copy would depend on the first."""
        return self._repeats and self._use.needs_ids(nodes)

    def _boxes(self, nodes: Sequence[Node]) -> list[Tag]:
        tags = []
        for wrapped, members in groupby(nodes, self._needs_wrapper):
            run = list(members)
            if wrapped:
                tags += [self._wrapper(node) for node in run if isinstance(node, Group)]
            elif self._shares_ids(run):
                for part in self._use.runs(run, self.writer.handed_down):
                    tags += self._unshared(part) if self._shares_ids(part) else [self._inline(part)]
            else:
                tags.append(self._inline(run))
        return tags

    def _as_svg(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
        nodes = without_conic_gradients(nodes, self._box, self._diagnostics)
        return self._painter.nodes(nodes, Visible(self._box))

    def _inline(self, nodes: Sequence[Node]) -> Tag:
        content = self.writer.content(self._as_svg(nodes), Visible(self._box))
        return Tag("svg", stretched_over(self._box), content)

    def _unshared(self, nodes: Sequence[Node]) -> list[Tag]:
        """Art that needs ids, with ids of its own."""
        if found := lifted(nodes, self.writer.handed_down):
            if isinstance(found.element, Shape):
                report_served_paint(nodes, self._diagnostics)
            with self._handing_down(found.paint):
                tags = self._unshared(found.nodes)
            is_free = len(tags) == 1 and not hook_names(drawn(found.nodes))
            tag = tags[0] if is_free else Tag("div", children=tags)
            return [self._hooked(self._painting(tag, found.paint), found.element)]
        report_hooks_out_of_reach(nodes, self._diagnostics)
        if self._use.is_styled(nodes, self.writer.handed_down):
            self._diagnostics.add("shadow-tree", line=nodes[0].line)
            return in_shadow_tree(self._as_svg(nodes), self.writer, self._box, self._precision)
        image = picture_url(self._as_svg(nodes), self._box, self._precision)
        background = {"background": f"{image} 0 0 / 100% 100% no-repeat"}
        tag = Tag("div", {"class": self.class_for(background, nodes[0].name, "picture")})
        return [self._named(tag, nodes[0]) if len(nodes) == 1 else tag]

    @contextmanager
    def _handing_down(self, paint: Declarations) -> Iterator[None]:
        outer = self.writer.handed_down
        self.writer.handed_down = {**outer, **paint}
        yield
        self.writer.handed_down = outer

    def _painting(self, tag: Tag, paint: Declarations) -> Tag:
        if paint:
            add_class(tag, self.class_for(paint, "", "paint"))
        return tag

    def _hooked(self, tag: Tag, node: Node) -> Tag:
        hooks = {name: text for name, text in node.hooks if ":" not in name}
        if "id" in hooks and not (self._ids.prefix is None and self.writer.claims(hooks["id"])):
            del hooks["id"]
        add_attributes(tag, ({"data-name": node.name} if node.name else {}) | hooks)
        return tag

    def _named(self, tag: Tag, node: Node) -> Tag:
        self._hooked(tag, node)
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
            elif is_text_level(factor, self._box):
                scopes.append(self.masks.declarations([_TEXT_LEVEL], factor))
            elif clip := clip_path(factor, self._lengths):
                scopes.append(clip_declarations(clip))
            elif gradient:
                scopes.append(self.masks.declarations([MaskLayer(gradient[0])], factor))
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
        if self._use.stays_svg(group):
            # Inside an <svg> it would blend with no box below.
            group = Group((replace(group, blend="normal"),), blend=group.blend)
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
        paint = paint_of_group(group, self.writer.handed_down)
        with self._handing_down(paint):
            tags = self._boxes(group.children)
        for name, declarations in reversed(nested):
            named = {"class": self.class_for(declarations, name, "scope")} if declarations else {}
            tags = [Tag("div", named, tags)]
        return self._named(self._painting(tags[0], paint), group)
