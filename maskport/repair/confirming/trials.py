"""One file in one tool: how the tool draws each attempt, and which elements lie where it is wrong."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from maskport.base import limits
from maskport.editing.drawing import Drawing, Item
from maskport.editing.editor import Edit
from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array, nonzero_box
from maskport.raster.draw import picture
from maskport.tools.pictures import Picture, Size, on_white
from maskport.tools.programs import Refusal
from maskport.tools.renderer import ToolRenderer, judged
from maskport.verification.linked_files import with_links_embedded

# Unless a size is asked for, a picture is judged at its own, within these bounds.
_LEAST_SIDE, _GREATEST_SIDE = 256, 1024
# Only so few wrong pixels can all be seams of our own picture.
_MOST_IN_SEAMS = 0.03
_SEAMLESS_SAMPLES = 16


def size_for(frame: Box, scales: bool, width: float | None, height: float | None) -> Size:
    longer = max(frame.width, frame.height)
    sized = lambda zoom: (max(round(frame.width * zoom), 1), max(round(frame.height * zoom), 1))
    if not scales:
        return sized(1)
    if width or height:
        return sized(max((width or 0) / frame.width, (height or 0) / frame.height))
    # Where both sides are whole pixels, it does not matter whether the tool stretches or centres.
    side = round(min(max(longer, _LEAST_SIDE), _GREATEST_SIDE))
    shorter = lambda side: min(frame.width, frame.height) * side / longer
    rounding = lambda side: max(abs(shorter(side) - round(shorter(side))), 0.05)
    return sized(min(range(side, side + side // 8), key=rounding) / longer)


def box_of(item: Item) -> Box:
    """In the picture's own pixels: where it is drawn, also if its masks are ignored."""
    ctm = item.context.ctm
    content = Box.around(node.bounds for node in item.content.nodes).transformed(ctm)
    if not item.matrix.invertible:
        return content
    whole = Box.around(node.bounds for node in item.whole.nodes)
    return content.union(whole.transformed(item.matrix.inverse().then(ctm)))


def is_in_place(drawing: Drawing, item: Item) -> bool:
    """Whether it is part of the picture itself, and not of a mask, a pattern or a marker."""
    *_, top = item.lineage()
    return top.element.getparent() is drawing.document.root and not top.is_reused


class Flaws(NamedTuple):
    """What is wrong with the tool's picture of one attempt."""

    wrong: Array
    severity: float
    """The sum of the differences in the wrong pixels; infinite if the tool gave no picture."""
    to_pixels: Affine
    refusal: str = ""

    @property
    def box(self) -> tuple[int, int, int, int]:
        return nonzero_box(self.wrong) or (0, 0, 0, 0)

    def window(self, box: Box) -> Array:
        """The part of `wrong` under a box of the picture."""
        whole = Box(0, 0, *self.wrong.shape[::-1])
        box = box if box.is_empty else box.transformed(self.to_pixels).grown(1).intersection(whole)
        left, top, right, bottom = (0, 0, 0, 0) if box.is_empty else box.on_pixels().ints()
        return self.wrong[top:bottom, left:right]

    def concerns(self, drawing: Drawing, edit: Edit) -> bool:
        """What has no place of its own, such as a definition, may be at fault anywhere."""
        items = drawing.items.get(edit.element, ())
        return not items or any(
            not is_in_place(drawing, item)
            or (box := box_of(item)).is_empty
            or self.window(box).any()
            for item in items
        )


class Trials:
    def __init__(self, source: Drawing, renderer: ToolRenderer) -> None:
        self._nodes, self._renderer = source.pictures[""].nodes, renderer
        frame, options = source.frame, source.options
        self.size = size_for(frame, renderer.habits.scales, options.width, options.height)
        limits.check_size(*self.size, "the tool's picture")
        zoom = self.size[0] / frame.width, self.size[1] / frame.height
        self._to_pixels = Affine.scale(*zoom) if renderer.habits.scales else Affine()
        self._known: dict[bytes, Flaws] = {}

    def _ours(self, samples: int | None = None) -> Array:
        window = Box(0, 0, *self.size)
        return picture(self._nodes, window, self._to_pixels, samples=samples, premultiplied=True)

    @cached_property
    def _wanted(self) -> Array:
        return self._ours()

    @cached_property
    def _seamless(self) -> Array:
        """Where the source's shapes abut or share an edge, our usual picture has seams too."""
        return self._ours(_SEAMLESS_SAMPLES)

    def of(self, drawing: Drawing) -> Flaws:
        data = drawing.source.data
        if data not in self._known:
            try:
                drawn = self._renderer.draw(with_links_embedded(drawing.source), self.size)
            except Refusal as refusal:
                everywhere = np.ones(self.size[::-1], bool)
                self._known[data] = Flaws(everywhere, np.inf, self._to_pixels, str(refusal))
            else:
                self._known[data] = self._flaws(drawn)
        return self._known[data]

    def _flaws(self, drawn: Picture) -> Flaws:
        is_on_white = self._renderer.habits.is_on_white
        wrong = judged(drawn, self._wanted, is_on_white).wrong
        if (
            0 < wrong.mean() < _MOST_IN_SEAMS
            and not judged(drawn, self._seamless, is_on_white).errors
        ):
            wrong = np.zeros_like(wrong)
        got, want = (
            on_white(p[wrong]) if is_on_white else p[wrong] for p in (drawn.pixels, self._wanted)
        )
        differences = np.abs(got.astype(np.int16) - want).max(axis=1, initial=1)
        return Flaws(wrong, float(differences.sum()), self._to_pixels)
