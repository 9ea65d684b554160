"""A whole picture."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import field, replace
from typing import Any, NamedTuple

from maskport.base import notebook
from maskport.base.diagnostics import Diagnostic
from maskport.base.limits import Limits
from maskport.geometry import Box
from maskport.geometry.box import SNAP
from maskport.ir.masks import Geometry
from maskport.ir.nodes import Attributes, Group, Node
from maskport.ir.pickling import reduced
from maskport.ir.value import value


class Root(NamedTuple):
    """What an SVG file says besides its picture."""

    size: Attributes | None = None
    """Those of width, height and viewBox that it has, as written; None once it is resized."""
    attributes: Attributes = ()
    """Its hooks, its ARIA attributes and the style that it hands down or is laid out by."""
    comments: tuple[str, ...] = ()
    """The text of its licence comments."""
    left_out: tuple[tuple[str, int], ...] = ()
    """What draws nothing now but could in a page, such as an unused symbol, with its line."""


@value
class Scene:
    """What `load` returns. Sizes are in pixels, and y points down."""

    width: float
    height: float
    children: tuple[Node, ...]
    title: str = ""
    description: str = ""
    view: tuple[Box, str] | None = None
    """Where an SVG's viewBox lies, and its preserveAspectRatio: they decide how it resizes."""
    diagnostics: tuple[Diagnostic, ...] = ()
    """What the importer had to say."""
    file: str | None = None
    limits: Limits = field(default_factory=Limits)
    mask_units: Mapping[str, str] = field(default_factory=dict)
    """How the source wrote each named mask, for `inspect`."""
    root: Root = field(default_factory=Root)

    @property
    def pixel_size(self) -> tuple[int, int]:
        return max(1, math.ceil(self.width - SNAP)), max(1, math.ceil(self.height - SNAP))

    @property
    def box(self) -> Box:
        return Box(0, 0, *self.pixel_size)

    def resized(self, width: float | None = None, height: float | None = None) -> Scene:
        """Laid out as an <img> of that size; with one size, in proportion."""
        width, height = requested_size(self.width, self.height, width, height)
        if (width, height) == (self.width, self.height):
            return self
        frame = Box(0, 0, self.width, self.height)
        view, aspect = self.view or (frame, "xMidYMid meet")
        matrix = view.fitted_into(Box(0, 0, width, height), aspect)
        # Only an SVG shows what lies outside its frame.
        framed = self.view or frame.transformed(matrix).contains(Box(0, 0, width, height), SNAP)
        root = Group(self.children, matrix, mask=None if framed else Geometry.of_box(frame))
        view_now = (view.transformed(matrix), aspect) if self.view else None
        scene = replace(self, width=width, height=height, children=(root,), view=view_now)
        return replace(scene, root=self.root._replace(size=None))

    def __repr__(self) -> str:
        return f"<Scene {self.width:g} x {self.height:g} from {self.file or 'memory'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self)

    def _repr_png_(self) -> bytes:
        return notebook.preview(self)


def requested_size(
    own_width: float, own_height: float, width: float | None, height: float | None
) -> tuple[float, float]:
    if width and height:
        return width, height
    if width and width != own_width:
        return width, max(1, round(min(width * own_height / own_width, 1e15)))
    if height and height != own_height:
        return max(1, round(min(height * own_width / own_height, 1e15))), height
    return own_width, own_height
