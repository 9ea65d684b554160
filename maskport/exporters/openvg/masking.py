"""Bring the surface's mask to the value of an expression, with as few calls as may be."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.openvg.canvas import Canvas
from maskport.exporters.openvg.program import Pixels, boolean
from maskport.geometry import EMPTY, Box
from maskport.ir import (
    Constant,
    Content,
    Geometry,
    Group,
    Image,
    Intersect,
    Mask,
    Mix,
    Node,
    Subtract,
    Union,
)
from maskport.ir.masks import Combination, chain_parent, factors, pixel_rectangles
from maskport.ir.nodes import label_of
from maskport.ir.value import Value
from maskport.ir.walk import parts, values
from maskport.passes.paint_masks import MaskPainter, Visible
from maskport.passes.rasterize import mask_image

_OPERATIONS = {Union: "UNION", Intersect: "INTERSECT", Subtract: "SUBTRACT"}


def demands(nodes: Sequence[Node], window: Box) -> dict[Value, Box]:
    """For each value, the pixels where something depends on it."""
    found: dict[Value, Box] = dict.fromkeys(nodes, window)
    for value in reversed(list(values(nodes))):
        need = found[value].intersection(value.bounds.on_pixels())
        for part in parts(value):
            found[part] = found.get(part, EMPTY).union(need)
    return found


class Masking:
    def __init__(
        self,
        canvas: Canvas,
        draw: Callable[[Sequence[Node], Box], None],
        needs: dict[Value, Box],
        as_bitmap: Callable[[Mask], str | None],
        diagnostics: Diagnostics,
    ) -> None:
        """`as_bitmap` gives the reason why a mask must be an image, if it must."""
        self._canvas, self._program, self._draw = canvas, canvas.program, draw
        self._needs, self._as_bitmap, self._diagnostics = needs, as_bitmap, diagnostics
        self._box = canvas.program.box
        self._held: Mask | None = None
        self._painter = MaskPainter(Visible(self._box))

    def product(self, a: Mask, b: Mask, box: Box) -> Mask:
        result = Intersect(a, b)
        self._needs[result] = box
        return result

    def _need(self, mask: Mask) -> Box:
        return self._needs.get(mask, self._box).intersection(mask.bounds.on_pixels())

    def load(self, mask: Mask) -> None:
        if mask is not self._held:
            self._program.comment(_described(mask))
        edits: list[Mask] = []
        at = mask
        if self._as_bitmap(mask) is None:
            while at is not self._held and self._is_edit(at) and (parent := chain_parent(at)):
                edits.append(at)
                at = parent
        if at is not self._held:
            self._held = None
            self._apply("SET", at)
        for edit in reversed(edits):
            self._held = None
            if isinstance(edit, Mix):
                self._set_within(edit)
            elif isinstance(edit, Combination):
                self._apply(_OPERATIONS[type(edit)], edit.b)
        self._held = mask

    @staticmethod
    def _is_edit(mask: Mask) -> bool:
        return isinstance(mask, Combination) or (
            isinstance(mask, Mix) and bool(pixel_rectangles(mask.selector, 1))
        )

    def _region(self, operation: str, box: Box, source: str | None = None) -> None:
        if not box.is_empty:
            self._program.mask(source, f"VG_{operation}_MASK", box)

    def _apply_source(self, operation: str, source: str, box: Box) -> None:
        """Apply an image or a layer that stands for a mask which is zero outside a box."""
        whole = self._box
        if operation == "SET" and box != whole:
            self._region("CLEAR", whole)
        elif operation == "INTERSECT":
            self._clear_outside(box)
        self._region(operation, box, source)

    def _clear_outside(self, box: Box) -> None:
        if box.is_empty:
            self._region("CLEAR", self._box)
        elif box != self._box:
            self._program.clear_mask_outside(box)

    def _apply(self, operation: str, mask: Mask) -> None:
        program, box = self._program, self._need(mask)
        # A region stays upright under the caller's matrix, and a path turns with it.
        turns = program.embedded and isinstance(mask, Geometry) and not self._as_bitmap(mask)
        rectangle = not turns and pixel_rectangles(mask, 1)
        if box.is_empty or rectangle or (isinstance(mask, Constant) and mask.level == 1):
            box = box if box.is_empty else mask.bounds.on_pixels().intersection(self._box)
            if operation == "INTERSECT":
                self._clear_outside(box)
            else:
                self._region(
                    "CLEAR", self._box if operation == "SET" and box != self._box else EMPTY
                )
                self._region("CLEAR" if operation == "SUBTRACT" else "FILL", box)
        elif (why := self._as_bitmap(mask)) is not None or _is_bitmap(mask):
            if why:
                self._diagnostics.add("rasterized", label_of(mask), why, line=mask.line)
            levels = mask_image(mask, box).bitmap.pixels[::-1, :, 3]
            self._apply_source(operation, program.image(Pixels(levels), mask.name or "mask"), box)
        elif isinstance(mask, Geometry) and program.embedded and operation == "INTERSECT":
            with program.scratch("MaskLayer", box) as layer:
                program.copy_mask(layer, box)
                self._render("SET", mask)
                self._apply_source(operation, layer, box)
        elif isinstance(mask, Geometry):
            self._render(operation, mask)
        elif isinstance(mask, Content | Mix) and not self._is_edit(mask):
            self._apply_picture(operation, mask, box)
        else:
            with self._evaluated(mask, box) as layer:
                self._apply_source(operation, layer, box)

    def _render(self, operation: str, geometry: Geometry) -> None:
        # SET and INTERSECT reach the whole surface, whatever the scissors: not ours in a C file.
        if operation == "SET" and self._program.embedded:
            self._region("CLEAR", self._box)
            operation = "UNION"
        self._program.scissor([self._box])
        path, mode = self._canvas.outline(geometry, geometry.name)
        self._program.render_to_mask(path, mode, f"VG_{operation}_MASK")

    @contextmanager
    def _preserved(self, needed: bool = True) -> Iterator[None]:
        if not needed:
            yield
            return
        with self._program.scratch("MaskLayer", self._box) as saved:
            self._program.copy_mask(saved, self._box)
            yield
            self._region("SET", self._box, saved)
        self._held = None

    @contextmanager
    def _evaluated(self, mask: Mask, box: Box) -> Iterator[str]:
        """A mask layer that holds a box of the mask. The surface's mask stays as it is."""
        with self._program.scratch("MaskLayer", box) as layer:
            if isinstance(mask, Constant):
                self._program.fill_layer(layer, box, mask.level)
            else:
                with self._preserved():
                    self.load(mask)
                    self._program.copy_mask(layer, box)
            yield layer

    def _set_within(self, edit: Mix) -> None:
        box = self._need(edit.selector)
        if box.is_empty:
            return
        if not self._program.embedded:
            with self._evaluated(edit.inside, box) as layer:
                self._region("SET", box, layer)
            return
        # The same without a region, which could not turn.
        with self._evaluated(self.product(edit.selector, edit.inside, box), box) as layer:
            self._apply("SUBTRACT", edit.selector)
            self._region("UNION", box, layer)

    def _apply_picture(self, operation: str, mask: Mask, box: Box) -> None:
        program, canvas = self._program, self._canvas
        if not isinstance(mask, Content):
            mask = Content(self._painter.painting(mask, Visible(self._box)), "luminance")
        has_masks = any(isinstance(value, Group) and value.mask for value in values(mask.children))
        with program.scratch("Image", box) as image:
            with self._preserved(has_masks and operation != "SET"), canvas.cleared(box):
                self._draw(mask.children, box)
                program.read(image, box)
            self._held = None
            if mask.channel == "alpha":
                self._apply_source(operation, image, box)
                return
            with program.scratch("Image", box) as luminance:
                program.set("VG_FILTER_FORMAT_LINEAR", boolean(mask.channel == "linear-luminance"))
                program.set("VG_FILTER_FORMAT_PREMULTIPLIED", "VG_TRUE")
                program.set("VG_FILTER_CHANNEL_MASK", "VG_RED | VG_GREEN | VG_BLUE | VG_ALPHA")
                program.luminance(luminance, image)
                self._apply_source(operation, luminance, box)


def _described(mask: Mask) -> str:
    names = dict.fromkeys(part.name for part in (mask, *factors(mask)) if part.name)
    return "mask " + ", ".join(f'"{name}"' for name in names) if names else "a mask"


def _is_bitmap(mask: Mask) -> bool:
    """Whether it is one image that has a pixel for each of the surface's, or more."""
    if not isinstance(mask, Content) or len(mask.children) != 1:
        return False
    image = mask.children[0]
    return isinstance(image, Image) and abs(image.transform.determinant) < 1.001
