"""One file in one tool: how the tool draws each attempt, and which elements lie where it is wrong."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from maskport.base import limits, progress
from maskport.editing.drawing import Drawing, Item
from maskport.editing.editor import Edit
from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array, nonzero_box
from maskport.raster.draw import picture
from maskport.tools.comparison import Verdict
from maskport.tools.pictures import Picture, Size, on_white
from maskport.tools.programs import Hang, Refusal
from maskport.tools.renderer import Habits, ToolRenderer, judged
from maskport.verification.linked_files import with_links_embedded

# Unless a size is asked for, a picture is judged at its own, within these bounds.
_LEAST_SIDE, _GREATEST_SIDE = 256, 1024
# Only so few wrong pixels can all be seams of our own picture.
_MOST_IN_SEAMS = 0.03
_SEAMLESS_SAMPLES = 8
_MOST_HANGS = 2
_ZOOM = 1.5
# An attempt that is right at the first size counts as better than one that is not.
_WEIGHT_AT_OTHER_SIZES = 1e-3


def _sized(frame: Box, zoom: float) -> Size:
    return max(round(frame.width * zoom), 1), max(round(frame.height * zoom), 1)


def size_near(frame: Box, side: int) -> Size:
    """Where both sides are whole pixels, it does not matter whether the tool stretches or centres."""
    longer = max(frame.width, frame.height)
    shorter = lambda side: min(frame.width, frame.height) * side / longer
    rounding = lambda side: max(abs(shorter(side) - round(shorter(side))), 0.05)
    return _sized(frame, min(range(side, side + side // 8), key=rounding) / longer)


def size_for(frame: Box, scales: bool, width: float | None, height: float | None) -> Size:
    if not scales:
        return _sized(frame, 1)
    if width or height:
        return _sized(frame, max((width or 0) / frame.width, (height or 0) / frame.height))
    return size_near(frame, round(min(max(frame.width, frame.height, _LEAST_SIDE), _GREATEST_SIDE)))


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


def image_boxes(drawing: Drawing) -> list[Box]:
    items = (item for found in drawing.items.values() for item in found if item.kind == "image")
    return [box_of(item) for item in items if is_in_place(drawing, item)]


class Flaws(NamedTuple):
    """What is wrong with the tool's picture of one attempt."""

    wrong: Array
    severity: float
    """The sum of the differences in the wrong pixels; infinite if the tool gave no picture."""
    to_pixels: Affine
    refusal: str = ""
    seams: float = 0.0
    """The share of the pixels that are off, but only in faint seams and specks."""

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


class _Reference:
    """Our own picture of the source, at one size."""

    def __init__(self, source: Drawing, size: Size, habits: Habits) -> None:
        limits.check_size(*size, "the tool's picture")
        self.size, self._nodes, self._habits = (
            size,
            source.pictures[""].nodes,
            habits,
        )
        zoom = size[0] / source.frame.width, size[1] / source.frame.height
        self.to_pixels = Affine.scale(*zoom) if habits.scales else Affine()

    def _ours(self, samples: int | None = None) -> Array:
        window = Box(0, 0, *self.size)
        return picture(self._nodes, window, self.to_pixels, samples=samples, premultiplied=True)

    @cached_property
    def _wanted(self) -> Array:
        return self._ours()

    @cached_property
    def _seamless(self) -> Array:
        """Where the source's shapes abut or share an edge, our usual picture has seams too."""
        return self._ours(_SEAMLESS_SAMPLES)

    def flaws(self, drawn: Picture, ignored: Iterable[Box]) -> Flaws:
        skipped = Flaws(np.zeros(self.size[::-1], bool), 0, self.to_pixels)
        for box in ignored:
            skipped.window(box)[:] = True

        def beside(wanted: Array) -> Verdict:
            pixels = np.where(skipped.wrong[..., None], wanted, drawn.pixels)
            return judged(Picture(pixels), wanted, self._habits)

        wrong, blemishes = beside(self._wanted)
        if 0 < wrong.mean() < _MOST_IN_SEAMS and not beside(self._seamless).errors:
            wrong = np.zeros_like(wrong)
        both = drawn.pixels[wrong], self._wanted[wrong]
        got, want = map(on_white, both) if self._habits.is_on_white else both
        differences = np.abs(got.astype(np.int16) - want).max(axis=1, initial=1)
        return Flaws(wrong, float(differences.sum()), self.to_pixels, seams=blemishes / wrong.size)


class Trials:
    """A tool may be right at one scale only, as CairoSVG is with masks and patterns. So unless a
    size is asked for, an attempt that is right at the first size is also drawn smaller or larger."""

    def __init__(self, source: Drawing, renderer: ToolRenderer) -> None:
        self._renderer, habits, frame = renderer, renderer.habits, source.frame
        asked = source.options.width, source.options.height
        self.size = size_for(frame, habits.scales, *asked)
        sizes = [self.size]
        if habits.scales and not any(asked):
            side, larger = max(self.size), round(max(self.size) * _ZOOM)
            sizes += [size_near(frame, _LEAST_SIDE)] * (side >= _ZOOM * _LEAST_SIDE)
            sizes += [size_near(frame, larger)] * (larger <= _GREATEST_SIDE)
        self._references = [_Reference(source, size, habits) for size in sizes]
        self._known: dict[bytes, Flaws] = {}
        self._hangs = 0

    @property
    def is_stalling(self) -> bool:
        """Whether the tool hangs so often that only the likeliest attempts are worth the wait."""
        return self._hangs >= _MOST_HANGS

    def of(self, drawing: Drawing) -> Flaws:
        data = drawing.source.data
        if data not in self._known:
            progress.tell("asking the tool")
            first, *others = self._references
            flaws = self._at(first, drawing, ())
            for reference in () if flaws.severity else others:
                # A bitmap is made for one size, and each tool scales it in its own way.
                found = self._at(reference, drawing, image_boxes(drawing))
                if found.severity:
                    flaws = found._replace(severity=found.severity * _WEIGHT_AT_OTHER_SIZES)
                    break
            self._known[data] = flaws
        return self._known[data]

    def _at(self, reference: _Reference, drawing: Drawing, ignored: Iterable[Box]) -> Flaws:
        try:
            drawn = self._renderer.draw(with_links_embedded(drawing.source), reference.size)
        except Refusal as refusal:
            self._hangs += isinstance(refusal, Hang)
            everywhere = np.ones(reference.size[::-1], bool)
            return Flaws(everywhere, np.inf, reference.to_pixels, str(refusal))
        return reference.flaws(drawn, ignored)
