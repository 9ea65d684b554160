"""The surface and the state, as the exporter sees them: single draws and layers."""

from collections.abc import Iterator
from contextlib import contextmanager

from maskport.exporters.openvg.program import Pixels, Program, boolean, real
from maskport.geometry import EMPTY, Affine, Box
from maskport.io.openvg import enums
from maskport.ir import WHITE, Geometry, Image, Pattern, Shape
from maskport.ir.paints import faded_paint


class Canvas:
    def __init__(self, program: Program, has_color_transform: bool) -> None:
        self.program = program
        self.drawn = program.box if program.embedded else EMPTY
        """Outside this box the surface is clear, as far as `_ours` reaches."""
        self._ours = program.box
        self._has_color_transform = has_color_transform

    def outline(self, geometry: Geometry, name: str) -> tuple[str, str]:
        """Set the state that a geometry needs. Returns its path and its paint mode."""
        program, stroke = self.program, geometry.stroke
        program.load_matrix("PATH_USER_TO_SURFACE", geometry.transform)
        self._antialias(geometry.antialias)
        if stroke is None:
            program.set("VG_FILL_RULE", enums.RULES[geometry.rule])
            return program.path(geometry.path, name), "VG_FILL_PATH"
        program.set("VG_STROKE_LINE_WIDTH", real(stroke.width))
        program.set("VG_STROKE_CAP_STYLE", enums.CAPS[stroke.cap])
        program.set("VG_STROKE_JOIN_STYLE", enums.JOINS[stroke.join])
        program.set("VG_STROKE_MITER_LIMIT", real(stroke.miter_limit))
        program.set_dashes(stroke.dashes)
        if stroke.dashes:
            program.set("VG_STROKE_DASH_PHASE", real(stroke.dash_offset % sum(stroke.dashes)))
            program.set("VG_STROKE_DASH_PHASE_RESET", "VG_TRUE")
        return program.path(geometry.path, name), "VG_STROKE_PATH"

    def _antialias(self, on: bool) -> None:
        self.program.set(
            "VG_RENDERING_QUALITY", "VG_RENDERING_QUALITY_" + ("BETTER" if on else "NONANTIALIASED")
        )

    def _pipeline(self, blend: str, masking: bool, bounds: Box) -> None:
        self.program.set("VG_BLEND_MODE", enums.BLENDS["add" if blend == "plus-lighter" else blend])
        self.program.set("VG_MASKING", boolean(masking))
        if self._has_color_transform:
            self.program.set("VG_COLOR_TRANSFORM", "VG_FALSE")
        self.drawn = self.drawn.union(bounds.on_pixels())

    def draw(self, leaf: Shape | Image, opacity: float, blend: str, masking: bool) -> None:
        self._pipeline(blend, masking, leaf.bounds)
        if isinstance(leaf, Image):
            bottom_up = Affine(1, 0, 0, -1, 0, leaf.bitmap.box.height).then(leaf.transform)
            self._antialias(True)
            image = self.program.image(Pixels.of(leaf.bitmap), leaf.name)
            self.program.load_matrix("IMAGE_USER_TO_SURFACE", bottom_up)
            self._draw_image(image, opacity, leaf.smooth)
            return
        paint = faded_paint(leaf.paint, opacity)
        assert not isinstance(paint, Pattern)
        path, mode = self.outline(leaf.geometry, leaf.name)
        self.program.use_paint(paint, mode.split("_")[1])
        self.program.draw_path(path, mode)

    def _draw_image(self, name: str, opacity: float, smooth: bool) -> None:
        program = self.program
        program.set(
            "VG_IMAGE_QUALITY", "VG_IMAGE_QUALITY_" + ("FASTER" if smooth else "NONANTIALIASED")
        )
        program.set("VG_IMAGE_MODE", "VG_DRAW_IMAGE_" + ("NORMAL" if opacity == 1 else "MULTIPLY"))
        if opacity < 1:
            program.use_paint(WHITE.with_alpha(opacity), "FILL")
        program.draw_image(name)

    def draw_layer(self, image: str, box: Box, opacity: float, blend: str, masking: bool) -> None:
        """Draw what was read back from a box. The image may be larger, so set scissors first."""
        self._pipeline(blend, masking, box)
        # A filter wider than a pixel would fade the image's edges.
        self._antialias(False)
        self.program.place_layer(box)
        self._draw_image(image, opacity, smooth=False)

    @contextmanager
    def cleared(self, box: Box) -> Iterator[None]:
        """Borrow a box of the surface: it is clear on entry, and as before on exit."""
        program, drawn, ours = self.program, self.drawn, self._ours
        program.layers += 1
        program.depth += 1
        self.drawn, self._ours = EMPTY, box
        # Once turned, boxes that lie apart have upright bounds that do not.
        in_the_way = not drawn.is_empty if program.embedded else drawn.overlaps(box)
        if in_the_way or not ours.contains(box):
            with program.scratch("Image", box) as backdrop:
                program.borrow(backdrop, box)
                yield
                program.give_back(backdrop, box)
        else:
            yield
            program.clear(box)
        program.depth -= 1
        self.drawn, self._ours = drawn, ours
