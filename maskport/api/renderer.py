"""Drawing a scene again after a change, without drawing all of it."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from hashlib import blake2b
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from maskport.base import limits
from maskport.base.keywords import checked
from maskport.geometry import EMPTY, IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import Filter, Geometry, Group, Mask, Node, Scene
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder
from maskport.raster import Settings, coverage_of, picture


class RenderStats(NamedTuple):
    """The work of the last call."""

    pixels_drawn: int = 0
    masks_drawn: int = 0
    masks_reused: int = 0


class Renderer:
    """Keeps the last picture and the coverage of masks between calls.

    Scenes are compared by content, so a scene that is built or loaded anew reuses whatever did
    not change. What is kept never exceeds `max_bytes`; the masks used longest ago go first.
    """

    def __init__(self, max_bytes: int = 256 * 2**20) -> None:
        self.max_bytes = max_bytes
        self.stats = RenderStats()
        self._digests: WeakKeyDictionary[object, bytes] = WeakKeyDictionary()
        self._masks: OrderedDict[tuple[bytes, Affine, Box], Array] = OrderedDict()
        self._mask_bytes = 0
        self._last: tuple[Scene, Array] | None = None

    @property
    def cached_bytes(self) -> int:
        return self._mask_bytes + (self._last[1].nbytes if self._last else 0)

    @limits.retried_when_deep
    def render(
        self, scene: Scene, *, width: float | None = None, height: float | None = None
    ) -> Array:
        """The same pixels as `maskport.render`."""
        checked({"width": width, "height": height})
        scene = scene.resized(width, height)
        with limits.guarded(scene.file, scene.limits):
            limits.check_size(*scene.pixel_size, "a surface")
            if self._last and self._last[0].box == scene.box:
                pixels = self._last[1].copy()
                dirty = self._changed(self._last[0].children, scene.children, IDENTITY)
                dirty = dirty.on_pixels().intersection(scene.box)
            else:
                pixels, dirty = np.empty((*scene.pixel_size[::-1], 4), np.uint8), scene.box
            self._last, self.stats = None, RenderStats()
            room = self.max_bytes - (pixels.nbytes if pixels.nbytes <= self.max_bytes else 0)
            self._trim(room)
            if not dirty.is_empty:
                stored = lambda mask, matrix: self._coverage(mask, matrix, scene.box, room)
                x0, y0, x1, y1 = dirty.ints()
                pixels[y0:y1, x0:x1] = picture(
                    scene.children, dirty, settings=Settings(stored_masks=stored)
                )
                self.stats = self.stats._replace(pixels_drawn=(x1 - x0) * (y1 - y0))
        if pixels.nbytes <= self.max_bytes:
            self._last = scene, pixels.copy()
        return pixels

    def _trim(self, room: int) -> None:
        while self._masks and self._mask_bytes > room:
            self._mask_bytes -= self._masks.popitem(last=False)[1].nbytes

    def _coverage(
        self, mask: Mask, matrix: Affine, surface: Box, room: int
    ) -> tuple[Box, Array] | None:
        box = mask.bounds.transformed(matrix).on_pixels().intersection(surface)
        # One outline is scanned faster than its pixels are looked up.
        if isinstance(mask, Geometry) or box.is_empty:
            return None
        key = (self._digest(mask), matrix, box)
        if key in self._masks:
            self._masks.move_to_end(key)
            self.stats = self.stats._replace(masks_reused=self.stats.masks_reused + 1)
            return box, self._masks[key]
        self.stats = self.stats._replace(masks_drawn=self.stats.masks_drawn + 1)
        # A picture holds all its stored masks at once, so none is made that would not stay.
        size = int(4 * box.width * box.height)
        if size * (self.stats.masks_drawn + self.stats.masks_reused) > room:
            return None
        self._trim(room - size)
        self._masks[key] = coverage = coverage_of(mask, matrix, box)
        self._mask_bytes += coverage.nbytes
        return box, coverage

    def _changed(self, old: Sequence[Node], new: Sequence[Node], matrix: Affine) -> Box:
        """A box around all that differs between two lists of siblings."""
        same = lambda a, b: self._digest(a) == self._digest(b)
        if len(old) != len(new):
            shorter = min(len(old), len(new))
            head = next((k for k in range(shorter) if not same(old[k], new[k])), shorter)
            tail = next(
                (k for k in range(shorter - head) if not same(old[-1 - k], new[-1 - k])),
                shorter - head,
            )
            rest = (*old[head : len(old) - tail], *new[head : len(new) - tail])
            return Box.around(node.bounds for node in rest).transformed(matrix)
        dirty = EMPTY
        for a, b in zip(old, new):
            if same(a, b):
                continue
            if isinstance(a, Group) and isinstance(b, Group) and self._same_effects(a, b):
                dirty = dirty.union(self._changed(a.children, b.children, a.transform.then(matrix)))
            else:
                dirty = dirty.union(a.bounds.union(b.bounds).transformed(matrix))
        return dirty

    def _same_effects(self, a: Group, b: Group) -> bool:
        first, second = (
            (g.transform, g.opacity, g.blend, g.isolated, self._digest(g.mask)) for g in (a, b)
        )
        return first == second and not (a.filters or b.filters)

    def _digest(self, thing: object) -> bytes:
        if isinstance(thing, np.ndarray):
            return blake2b(repr(thing.shape).encode() + thing.tobytes()).digest()
        if isinstance(thing, tuple) and thing and isinstance(thing[0], Value | Filter):
            return b"".join(map(self._digest, thing))
        if isinstance(thing, Filter):
            # The repr of a node does not tell what it draws.
            art = (getattr(step.operation, "children", ()) for step in thing.primitives)
            return repr(thing).encode() + b"".join(map(self._digest, art))
        if not is_dataclass(thing):
            return repr(thing).encode() + b";"
        if thing not in self._digests:
            fresh = lambda value: (
                () if value in self._digests or not isinstance(value, Value) else parts(value)
            )
            for value in postorder([thing], fresh):
                if value not in self._digests:
                    drawn = (
                        f.name
                        for f in fields(value)
                        if f.init and f.name not in ("name", "line", "encoded")
                    )
                    content = b"".join(self._digest(getattr(value, name)) for name in drawn)
                    self._digests[value] = blake2b(
                        type(value).__name__.encode() + content, digest_size=16
                    ).digest()
        return self._digests[thing]
