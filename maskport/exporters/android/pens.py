"""Strokes that every version of Android draws alike."""

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.android.paints import frame_matrix
from maskport.geometry.booleans import BooleanError
from maskport.ir import Node, Scene, Shape
from maskport.ir.nodes import label_of
from maskport.passes.bake import baked
from maskport.passes.group_opacity import part_of
from maskport.passes.paint_mixing import keeps_circles, placed_paint
from maskport.passes.plain_shapes import with_shapes
from maskport.passes.regions import Cutter


def with_round_pens(scene: Scene, diagnostics: Diagnostics) -> tuple[Node, ...]:
    """Under an uneven scale, some versions stretch a stroke and others do not: it is outlined."""
    cutter = Cutter(scene.box)

    def drawable(shape: Shape) -> list[Shape]:
        if not shape.geometry.antialias:
            diagnostics.add("target-note", "Android antialiases every edge", line=shape.line)
        try:
            if shape.geometry.stroke and not _has_round_pen(shape):
                shape = part_of(shape, cutter.region(shape.geometry), cutter)
        except BooleanError as error:
            what, why = f"the stroke of {label_of(shape)}", f"{error}, so it has an even width"
            diagnostics.of_rule("strokes").add("target-approximates", what, why, line=shape.line)
        return [] if shape.bounds.is_empty else [shape]

    return with_shapes(baked(scene.children), drawable)


def _has_round_pen(shape: Shape) -> bool:
    placing = shape.geometry.transform
    in_frame = placing.then(frame_matrix(placed_paint(shape)).inverse())
    return keeps_circles(in_frame) and keeps_circles(placing)
