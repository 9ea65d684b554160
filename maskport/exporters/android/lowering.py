"""From a scene to what a drawable can hold: named groups, clips, and paths with plain paint."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.android.paints import frame_matrix
from maskport.geometry import Box
from maskport.geometry.booleans import BooleanError
from maskport.geometry.dashes import dashes_as_subpaths
from maskport.ir import Group, Image, Node, Pattern, RadialGradient, Scene, Shape
from maskport.ir.nodes import label_of
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder, with_parts
from maskport.passes import focal_gradients, stand_ins
from maskport.passes.bake import baked
from maskport.passes.group_opacity import part_of
from maskport.passes.lowering import Target, lowered
from maskport.passes.paint_mixing import Inexact, keeps_circles, placed_paint
from maskport.passes.pattern_tiles import laid_out
from maskport.passes.plain_shapes import Flattener, with_shapes
from maskport.passes.regions import Cutter

# It has clips, but not every version antialiases them.
ANDROID = Target(conic_gradients=True, masks="none", group_transforms=False)


def drawable(scene: Scene, diagnostics: Diagnostics) -> tuple[Node, ...]:
    """Even the opacity of the whole is worked into the shapes: Compose ignores android:alpha."""
    # Filters, bitmaps and patterns cannot be cut, so what stands in for them comes first.
    scene = lowered(scene, replace(ANDROID, masks="any"), diagnostics)
    nodes = _Vectors(diagnostics).nodes(scene.children, scene.box)
    heard = Diagnostics(scene.file)
    nodes = lowered(replace(scene, children=nodes), ANDROID, heard).children
    # A mask that the cutting kept is worked in below, or reported there.
    diagnostics.extend(tuple(found for found in heard.all() if found.code != "mask-kept"))
    nodes = Flattener(scene.box, diagnostics).nodes(nodes)
    return with_shapes(nodes, _Finisher(scene.box, diagnostics).shapes)


class _Vectors:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics

    def nodes(self, nodes: Sequence[Node], area: Box) -> tuple[Node, ...]:
        shown = (node for node in nodes if node.bounds.overlaps(area))
        return tuple(part for node in shown for part in self._node(node, area))

    def _node(self, node: Node, area: Box) -> Sequence[Node]:
        if isinstance(node, Image):
            return stand_ins.for_image(node, area, self._diagnostics)
        if not isinstance(node, Group):
            return [self._tiled(node, area)]
        if node.filters:
            return self.nodes(baked(stand_ins.for_filters(node, area, self._diagnostics)), area)
        area = area.intersection(node.bounds)
        mask = node.mask and self._tiled(node.mask, area)
        return [replace(node, children=self.nodes(node.children, area), mask=mask)]

    def _tiled(self, root: Value, area: Box) -> Any:
        """With its patterns laid out, but for those under a filter, which has other coordinates."""
        is_leaf = lambda v: isinstance(v, Shape) or (isinstance(v, Group) and bool(v.filters))
        done: dict[Value, Value] = {}
        for value in postorder([root], lambda value: () if is_leaf(value) else parts(value)):
            if isinstance(value, Shape) and isinstance(value.paint, Pattern):
                done[value] = laid_out(value, area, self.nodes, self._diagnostics)
            else:
                inside = () if is_leaf(value) else [done[part] for part in parts(value)]
                done[value] = with_parts(value, inside)
        return done[root]


class _Finisher:
    """Leaves each shape with a centred gradient at most, and a round pen without dashes."""

    def __init__(self, area: Box, diagnostics: Diagnostics) -> None:
        self._cutter, self._diagnostics = Cutter(area), diagnostics

    def _report(self, what: str, shape: Shape, why: object) -> None:
        what = f"the {what} of {label_of(shape)}"
        self._diagnostics.add("target-approximates", what, why, line=shape.line)

    def shapes(self, shape: Shape) -> list[Shape]:
        if not shape.geometry.antialias:
            self._diagnostics.add("target-note", "Android antialiases every edge", line=shape.line)
        found = (self._with_round_pen(part) for part in self._centred(shape))
        return [part for part in found if not part.bounds.is_empty]

    def _centred(self, shape: Shape) -> list[Shape]:
        paint = shape.paint
        if not isinstance(paint, RadialGradient):
            return [shape]
        if not focal_gradients.has_centred_form(paint):
            try:
                rings = focal_gradients.as_rings(shape, self._cutter)
                self._report("gradient", shape, "Android has no focal point, so rings stand in")
                return rings
            except (Inexact, BooleanError):
                self._report("gradient", shape, "Android has no focal point, so it is centred")
        return [replace(shape, paint=focal_gradients.centred(paint, 1.0))]

    def _with_round_pen(self, shape: Shape) -> Shape:
        """Under an uneven scale, some versions stretch a stroke and others do not."""
        geometry = shape.geometry
        if not geometry.stroke:
            return shape
        path, pen = dashes_as_subpaths(geometry.path, geometry.stroke)
        shape = replace(shape, geometry=replace(geometry, path=path, stroke=pen))
        matrix = geometry.transform.then(frame_matrix(placed_paint(shape)).inverse())
        if keeps_circles(matrix) and keeps_circles(geometry.transform):
            return shape
        try:
            return part_of(shape, self._cutter.region(shape.geometry), self._cutter)
        except BooleanError as error:
            self._report("stroke", shape, f"{error}, so it has an even width")
            return shape
