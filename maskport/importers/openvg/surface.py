"""A drawing surface: its format, its history and its mask."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from maskport.base import limits
from maskport.geometry import EMPTY, EVERYWHERE, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg import spaces
from maskport.importers.openvg.canvas import image_node, white_under
from maskport.importers.openvg.history import (
    Event,
    content,
    newest_first,
    unseen_colors,
    without_overdrawn,
)
from maskport.io.openvg.pixel_formats import SURFACE, Format, converted
from maskport.ir import BLACK, ONE, Geometry, Group, Mask, Node
from maskport.ir.masks import mix
from maskport.ir.nodes import flood
from maskport.ir.value import Value
from maskport.ir.walk import parts, values
from maskport.raster import picture

_FRAMES_BETWEEN_LOOKS, _DEEPEST = 4, 40


class Snapshot(NamedTuple):
    """A surface at one moment."""

    format: Format
    box: Box
    history: Event | None

    def nodes(self, box: Box) -> tuple[Node, ...]:
        """In sRGB. They may reach beyond the box."""
        nodes = content(self.history, box)
        if self.format.channels == "A":
            return white_under(nodes, box)
        return spaces.shown(nodes, self.format, box)

    def pixels(self, box: Box) -> Array:
        """As the surface stores them, but in sRGB."""
        pixels = picture(self.nodes(box), box)
        if not pixels[..., 3].all():
            pixels = np.where(pixels[..., 3:] > 0, pixels, unseen_colors(self.history, box))
        if self.format.is_full_color and not self.format.premultiplied:
            return pixels
        return converted(converted(pixels, SURFACE, self.format), self.format, SURFACE)


class Surface:
    def __init__(self) -> None:
        self.format, self.box = SURFACE, Box(0, 0, 0, 0)
        self.mask_bits = 8
        self.is_multisampled = self.is_drawn_on = self.is_read_back = False
        self.history: Event | None = None
        self.mask: Mask = ONE
        # The mask differs from this earlier one only inside this box.
        self._earlier_mask: tuple[Mask, Box] = ONE, EMPTY
        self._next_tidying = self._frames_read_back = 0

    @property
    def view(self) -> Snapshot:
        return Snapshot(self.format, self.box, self.history)

    def reshape(self, width: int, height: int, fmt: Format) -> None:
        """The lower left corner stays. New pixels are blank, and their mask is 1."""
        limits.check_size(width, height, "a surface")
        old, self.box, self.format = self.view, Box(0, 0, width, height), fmt
        if old.box.is_empty or old.format != fmt:
            self._blank(self.box)
            for node in () if old.box.is_empty else old.nodes(old.box):
                self.add(node)
        if not old.box.is_empty and not old.box.contains(self.box):
            self.mask = (
                mix(ONE, self.mask, Geometry.of_box(old.box)) if self.mask is not ONE else ONE
            )
            self._earlier_mask = self.mask, EMPTY
            self._blank(Box(old.box.x1, 0, width, height))
            self._blank(Box(0, old.box.y1, width, height))

    def _blank(self, box: Box) -> None:
        self.erase(box, covered=not self.format.has_alpha)
        if not (self.format.has_alpha or box.is_empty):
            self.add(flood(box, BLACK))

    def add(self, node: Node) -> None:
        """Draw something whose colours are in sRGB."""
        box = node.bounds.intersection(self.box).on_pixels()
        if not box.is_empty:
            self._append(Event(self.history, box, spaces.node_for(node, self.format)))

    def erase(self, box: Box, covered: bool = False, unseen: Array | None = None) -> None:
        if box == self.box:
            self.history, self._next_tidying = None, -1
        if not box.is_empty and (self.history or unseen is not None):
            self._append(Event(self.history, box, None, covered, unseen))

    def _append(self, event: Event) -> None:
        limits.check("max_nodes", event.count, "the number of draws")
        self.history = event

    def settle(self) -> None:
        """Become the pixels that the format holds."""
        pixels, self.history = self.view.pixels(self.box), None
        self.add(image_node(pixels, 0, 0))

    def mask_outside(self, box: Box) -> Mask:
        """The mask, for a caller who overwrites this box: edits inside it are left out."""
        earlier, edited = self._earlier_mask
        self._earlier_mask = (earlier if box.contains(edited) else self.mask), box
        return self._earlier_mask[0]

    def edit_mask(self, mask: Mask, within: Box = EVERYWHERE) -> None:
        earlier, edited = self._earlier_mask
        edited = edited.union(within.intersection(self.box).on_pixels())
        self.mask, self._earlier_mask = (
            mask,
            (mask, EMPTY) if edited == self.box else (earlier, edited),
        )

    def is_nested_deeply(self) -> bool:
        """At the end of a frame: whether scrolling or trails have put many frames in one another."""
        self._frames_read_back += self.is_read_back
        self.is_read_back = False
        if self._frames_read_back < _FRAMES_BETWEEN_LOOKS:
            return False
        self._frames_read_back, depths = 0, dict[Value, int]()
        for value in values(event.node for event in newest_first(self.history) if event.node):
            inner = max((depths[part] for part in parts(value)), default=0)
            depths[value] = inner + isinstance(value, Group)
        return max(depths.values(), default=0) > _DEEPEST

    def end_frame(self) -> None:
        """Forget what is painted over. A long history is searched only when it has doubled."""
        count = self.history.count if self.history else 0
        if self._next_tidying >= 0 and count and not 256 <= count < self._next_tidying:
            self.history = without_overdrawn(self.history, self.box)
            self._next_tidying = 2 * self.history.count if self.history else 0
        self._next_tidying = max(self._next_tidying, 0)
