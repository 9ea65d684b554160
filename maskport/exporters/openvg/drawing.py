"""Choose, for each group, the cheapest exact form: scissors, a direct mask, or a layer."""

from collections.abc import Sequence
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.openvg.canvas import Canvas
from maskport.exporters.openvg.direct import Softness, is_exact_directly, peeled
from maskport.exporters.openvg.extents import UNSEEN, Extents
from maskport.exporters.openvg.masking import Masking, demands
from maskport.exporters.openvg.program import Program
from maskport.geometry import EMPTY, Box
from maskport.io.openvg.enums import LEAST_SCISSOR_RECTS
from maskport.ir import ONE, Constant, Content, Geometry, Group, Image, Mask, Mix, Node, Shape
from maskport.ir.masks import intersect, pixel_rectangles, union_of
from maskport.ir.nodes import OPERATORS


class _Effects(NamedTuple):
    """What the groups around a draw have handed down to it."""

    scissors: tuple[Box, ...]
    mask: Mask = ONE
    opacity: float = 1.0
    blend: str = "normal"
    cuts: bool = False
    """Whether the scissors stand for a clip or the frame, and not just for a layer's bounds."""


class Drawing:
    def __init__(
        self,
        program: Program,
        nodes: Sequence[Node],
        version_1_0: bool,
        layers: bool,
        diagnostics: Diagnostics,
    ) -> None:
        self._program, self._version_1_0, self._layers = program, version_1_0, layers
        self._canvas = Canvas(program, has_color_transform=not version_1_0)
        self._is_soft = Softness()
        self._extent = Extents()
        needs = demands(nodes, program.box)
        self._masking = Masking(self._canvas, self.draw, needs, self._bitmap_reason, diagnostics)

    def _bitmap_reason(self, mask: Mask) -> str | None:
        if self._version_1_0:
            return "OpenVG 1.0 takes masks only as images"
        is_picture = isinstance(mask, Content) or (
            isinstance(mask, Mix) and not pixel_rectangles(mask.selector, 1)
        )
        return (
            "without layers, nothing can be read back" if is_picture and not self._layers else None
        )

    def draw(self, nodes: Sequence[Node], box: Box) -> None:
        for node in nodes:
            self._node(node, _Effects((box,), cuts=not self._program.depth))

    def _node(self, node: Node, effects: _Effects) -> None:
        bounds = node.bounds.meeting(effects.mask.bounds).on_pixels()
        box = Box.around(scissor.intersection(bounds) for scissor in effects.scissors)
        if box.is_empty:
            return
        if isinstance(node, Group):
            self._group(node, effects, box)
            return
        assert isinstance(node, Shape | Image)
        if effects.mask is not ONE:
            self._masking.load(effects.mask)
        reach = node.bounds
        if self._program.embedded:
            reach = self._extent.masked(node, effects.mask, effects.scissors)
        self._program.scissor(effects.scissors, reach, effects.cuts)
        self._canvas.draw(node, effects.opacity, effects.blend, masking=effects.mask is not ONE)

    def _inherited(self, group: Group, outer: _Effects, box: Box) -> _Effects:
        mask, scissor_sets, level = peeled(group.mask or ONE)
        scissors = outer.scissors
        for boxes in scissor_sets:
            shared = (a.intersection(b) for a in scissors for b in boxes)
            narrowed = tuple(dict.fromkeys(part for part in shared if part is not EMPTY))
            if len(narrowed) <= LEAST_SCISSOR_RECTS:
                scissors = narrowed
            else:
                mask = intersect(mask, union_of(map(Geometry.of_box, boxes)))
        if group.blend in OPERATORS:
            mask, level = intersect(mask, Constant(level)), 1.0
        if outer.mask is not ONE:
            mask = outer.mask if mask is ONE else self._masking.product(outer.mask, mask, box)
        blend = outer.blend if group.blend == "normal" else group.blend
        opacity = outer.opacity * group.opacity * level
        return _Effects(scissors, mask, opacity, blend, outer.cuts or bool(scissor_sets))

    def _group(self, group: Group, outer: _Effects, box: Box) -> None:
        effects = self._inherited(group, outer, box)
        if not effects.scissors:
            return
        plain = not group.is_layer or not self._layers or _covers_its_mask(group)
        # Only a cleared surface gives the same colours under a soft mask in both coverage spaces.
        soft = self._layers and effects.blend not in OPERATORS and effects.mask is not outer.mask
        soft = soft and (self._is_soft(effects.mask) or effects.blend == "plus-lighter")
        soft = soft and (effects.blend != "normal" or self._canvas.drawn.overlaps(box))
        direct = plain or is_exact_directly(group, effects.mask, effects.opacity, box)
        if direct and not soft:
            if group.name:
                self._program.comment(f'group "{group.name}"')
            for child in group.children:
                self._node(child, effects)
            return
        program, canvas = self._program, self._canvas
        scissors = [
            part for scissor in effects.scissors if (part := scissor.intersection(box)) is not EMPTY
        ]
        label = f'layer "{group.name}"' if group.name else "a layer"
        program.comment(label)
        with program.scratch("Image", box) as layer:
            with canvas.cleared(box):
                for child in group.children:
                    self._node(child, _Effects((box,), effects.mask if direct else ONE))
                program.read(layer, box)
                if soft and not direct:
                    self._masking.load(effects.mask)
                    program.clear(box)
                    program.scissor([box])
                    canvas.draw_layer(layer, box, 1.0, "normal", masking=True)
                    program.read(layer, box)
            masking = not soft and effects.mask is not ONE
            if masking:
                self._masking.load(effects.mask)
            program.comment(f"{label} meets its backdrop")
            program.scissor(scissors, cuts=program.embedded and self._is_cut(group, effects))
            canvas.draw_layer(layer, box, effects.opacity, effects.blend, masking)

    def _is_cut(self, group: Group, effects: _Effects) -> bool:
        """Whether the scissors take something off a layer."""
        scissors, extent = effects.scissors, self._extent
        if not effects.cuts or _holds(scissors, extent.of(effects.mask)):
            return False
        if effects.blend in OPERATORS:
            return True
        reaches = (extent.masked(child, effects.mask, scissors) for child in group.children)
        return not _holds(scissors, Box.around(reaches))


def _holds(scissors: Sequence[Box], reach: Box) -> bool:
    return any(box.contains(reach, UNSEEN) for box in scissors)


def _covers_its_mask(group: Group) -> bool:
    """Whether a Porter-Duff group is one sheet of paint, which needs no layer."""
    if group.blend not in OPERATORS or len(group.children) != 1:
        return False
    sheet = group.children[0]
    outline = (
        sheet.geometry
        if isinstance(sheet, Shape)
        else sheet.outline
        if isinstance(sheet, Image)
        else None
    )
    box = outline.as_rectangle() if outline else None
    return box is not None and box.contains(group.bounds.on_pixels(), 0.01)
