"""What a rule is made of.

A rule is a feature that a target can lack. Its test and its rewrites each work at one of these
levels. Take the first that can tell or do the thing, as it serves the most targets:

- art: IR nodes. Exporters apply it to a scene, and `repair` to the art of one element.
- drawn: an element with its computed style and its art, for each time that it is drawn (an `Item`).
- written: an element as the source text has it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.target import Target
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.markup import Tag
from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style.cascade import Element
from maskport.ir import Node, Scene
from maskport.passes.paint_mixing import Inexact
from maskport.passes.regions import Cutter
from maskport.rules.applied_mask import AppliedMask


def _refuse(why: str) -> None:
    raise Inexact(why)


class Setting(NamedTuple):
    """What a rewrite of art may know besides its node, in the coordinates of that node's parent."""

    target: Target
    area: Box
    """All that can be seen."""
    cutter: Cutter
    to_pixels: Affine = IDENTITY
    pixel: float = 1.0
    """How long a pixel is, at the size at which the picture is likely to be shown."""
    is_faded: bool = False
    """Whether a group around the node keeps an opacity."""
    backdrop: Callable[[], Sequence[Node]] = tuple
    """What the node blends with."""
    lowered: Callable[[Sequence[Node], Box], Sequence[Node]] = lambda nodes, _: nodes
    """Rewrites other art in a box, such as a pattern's tile before it is repeated."""
    leave_out: Callable[[str], None] = _refuse
    """Reports why a part of the feature is lost; or raises Inexact, where it could as well stay."""


class Rewrite(NamedTuple):
    """One way to do without a feature. Where it cannot, it raises Inexact or Keep with the reason."""

    summary: str
    """What it does, as a clause that can follow "so"."""
    of_art: Callable[[Any, Setting], Sequence[Node]] | None = None
    """From a node without transforms above it to the nodes that replace it."""
    of_drawn: Callable[[Editor, Tag, Item], list[Tag]] | None = None
    of_written: Callable[[Editor, Tag], list[Tag]] | None = None
    of_scene: Callable[[Scene, Target, bool, Diagnostics], Scene] | None = None
    """For masks, which are rewritten all in one walk. The flag allows bitmaps."""
    effect: str = ""
    """With `of_art`: the property that it works into the art, such as `opacity`. Its node is then
    a group with that effect. Otherwise it is a shape or an image."""
    keeps_paint: bool = False
    """With `of_art`: whether it only gives a shape another outline, so that an element keeps all
    else that it says."""
    approximates: bool = False
    """Whether the picture changes. It is then a reported loss, and only for targets that allow it."""
    is_always_allowed: bool = False
    """For an approximation so close that no target needs to allow it."""
    outlines_text: bool = False
    """Whether text stops being text. That too is a reported loss, for targets that allow it."""
    resamples: bool = False
    """Whether it changes how edges are sampled, so that they cannot be compared closely."""
    deletes: bool = False
    """Whether it takes out definitions that only another file could use."""
    method: str = ""
    """The name by which a target can decline it."""

    def told_after(self, causes: Sequence[str]) -> str:
        """Its summary, as what follows from the failure of the rewrites before it."""
        cause = next(filter(None, causes), "")
        return f"{cause}, so {self.summary}" if cause else self.summary


class Rule(NamedTuple):
    name: str
    """Tool files store it, so it never changes."""
    summary: str
    """What the feature is, as words that can follow "cannot draw"."""
    rewrites: tuple[Rewrite, ...] = ()
    """The first that succeeds is taken. The exact ones come first."""
    in_art: Callable[[Node], object] | None = None
    """Beside one of the other tests, it picks the nodes that a rewrite of art is given."""
    as_drawn: Callable[[Editor, Item], object] | None = None
    as_written: Callable[[Editor, Element], object] | None = None
    on_clip: Callable[[AppliedMask], object] | None = None
    on_mask: Callable[[AppliedMask], object] | None = None
    left_out: Callable[[Any], Sequence[Node]] | None = None
    """A node without the feature: the last resort, for a format that cannot hold it."""
    advice: str = ""
    """What to do where no rewrite succeeds, if not to try `--approximate` or `--rasterize`."""
    is_of_file: bool = False
    """Whether it is found on the root, and rewritten in the whole file with its prologue."""

    @property
    def probe(self) -> str:
        """A small SVG that looks clearly different without the feature."""
        return (Path(__file__).parent / "probes" / f"{self.name}.svg").read_text("utf-8")
