"""Wrapper elements that carry CSS clips and masks.

Every wrapper has the size of the whole picture and every transform is applied beforehand, because
browsers snap boxes, and the mask images in them, to whole pixels.
"""

from collections.abc import Sequence
from itertools import groupby

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.css.clips import Lengths, clip_path
from maskport.exporters.css.gradients import as_gradient
from maskport.exporters.css.mask_layers import Declarations, Layer, LayerWriter
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.writer import Writer
from maskport.exporters.text import Tag, escaped
from maskport.geometry import Box
from maskport.geometry.pathdata import format_number
from maskport.ir import Constant, Group, Mask, Node
from maskport.ir.masks import factors
from maskport.ir.nodes import any_blend
from maskport.ir.walk import use_counts
from maskport.passes.paint_masks import MaskPainter, View
from maskport.passes.rasterize import without_conic_gradients


def _needs_wrapper(node: Node) -> bool:
    """A filter is SVG's to run, with all that is inside it."""
    return (
        isinstance(node, Group)
        and not node.filters
        and (
            node.mask is not None
            or node.blend != "normal"
            or any(map(_needs_wrapper, node.children))
        )
    )


class Wrappers:
    def __init__(
        self, nodes: Sequence[Node], box: Box, options: WriteOptions, diagnostics: Diagnostics
    ) -> None:
        self._box, self._diagnostics = box, diagnostics
        self._lengths = Lengths(box, options.responsive, options.precision)
        self._ids = Ids(options.id_prefix)
        self.root_class = self._ids.new(options.name or "", "art")
        self._writer = Writer(self._ids, box, options.precision)
        self._painter = MaskPainter(View(box))
        self.masks = LayerWriter(
            self._lengths, use_counts(nodes), options.precision, False, diagnostics
        )
        self.classes: dict[tuple[tuple[str, str], ...], str] = {}

    def boxes(self, nodes: Sequence[Node]) -> list[Tag]:
        tags = []
        for wrapped, members in groupby(nodes, _needs_wrapper):
            run = list(members)
            if wrapped:
                tags += [self._wrapper(node) for node in run if isinstance(node, Group)]
            else:
                tags.append(self._art(run))
        return tags

    def _art(self, nodes: Sequence[Node]) -> Tag:
        view = View(self._box)
        nodes = self._painter.nodes(
            without_conic_gradients(nodes, self._box, self._diagnostics), view
        )
        frame = {
            "viewBox": f"0 0 {self._box.width} {self._box.height}",
            "preserveAspectRatio": "none",
        }
        return Tag("svg", frame, self._writer.content(nodes, view))

    def _scopes(self, mask: Mask, content: Box) -> list[tuple[str, Declarations]]:
        """What each factor of a mask asks of a wrapper."""
        scopes = []
        for factor in factors(mask):
            gradient = as_gradient(factor, self._lengths, stretches=False)
            if isinstance(factor, Constant):
                scopes.append({"opacity": format_number(factor.level, 4)})
            elif clip := clip_path(factor, self._lengths):
                scopes.append(
                    {"-webkit-clip-path": clip, "clip-path": clip}
                    if len(clip) < 200
                    else {"clip-path": clip}
                )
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
        tags = self.boxes(group.children)
        for name, declarations in reversed(nested):
            key = tuple(declarations.items())
            if key and key not in self.classes:
                self.classes[key] = self._ids.new(name, "scope")
            tags = [Tag("div", {"class": self.classes[key]} if key else {}, tags)]
        tags[0].attributes |= {"data-name": escaped(group.name)} if group.name else {}
        tags[0].attributes |= word_attributes(group.label or group.title, group.description)
        return tags[0]


def word_attributes(name: str, description: str) -> dict[str, str]:
    attributes = {"role": "img", "aria-label": escaped(name)} if name else {}
    return attributes | ({"aria-description": escaped(description)} if description else {})
