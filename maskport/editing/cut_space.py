"""The space in which one masked element is cut, and what is known there about each mask."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from maskport.editing.drawing import Item
from maskport.editing.editor import Edit, Editor
from maskport.geometry import Affine, Box, Path
from maskport.geometry.booleans import Region
from maskport.geometry.path_text import short_path_data
from maskport.ir import Gradient, Group, Mask, Node
from maskport.ir.nodes import unmasked_bounds
from maskport.passes.idle_masks import hides_nothing
from maskport.passes.recolor import drawn
from maskport.passes.regions import Cutter
from maskport.passes.shape_cutting import ShapeCutter

# The tolerance of a cut, as a share of the picture's longer side. Outlining a stroke, refitting and
# rounding each use some, and together stay near a tenth of a pixel at 512 px.
SHARE = 1 / 8000
# At the file's own size, by no more than this many pixels.
_PIXELS = 0.06
# A small part of a large picture is often looked at alone.
_SHARE_OF_PART = 1 / 1000
_JUDGED_SIDE = 512
# In sizes of the picture. Art is cut off there, as booleans cannot take much larger numbers.
_REACH = 256


class CutSpace(ShapeCutter):
    """The user space of an element whose mask is the outermost one that is being cut."""

    def __init__(self, editor: Editor, item: Item) -> None:
        self._arcs = editor.arcs
        # What an inner mask hides counts too, as that is cut on the same walk.
        art = unmasked_bounds((*item.content.nodes, *filtered(item)))
        if editor.drawing.diagnostics.fitted_text and editor.live.of_art(item):
            art = art.grown(_longer(art))  # The real font may need more room.
        picture = _picture(editor, item)
        frame = picture if picture and _is_framed(editor, item) else None
        self.frame = None if frame is None else _with_margin(frame)
        """A little more than can ever be seen, if that has a bound."""
        if frame is None:
            # All of the art matters, but a backdrop may be far larger than what is seen of it.
            focus = art.intersection(_with_margin(picture or _visible(item)))
            focus = art if focus.is_empty else focus
            area = shown = art.intersection(focus.grown(_REACH * _longer(focus)))
        else:
            # Art that can change may come to lie anywhere in the frame.
            focus = shown = frame if editor.live.of_art(item) else art.intersection(frame)
            area = shown.union(art.intersection(self.frame or frame))
        self.tolerance = _longer(focus) * SHARE
        if picture:
            pixel = 1 / item.context.ctm.stretch
            self.tolerance = min(
                _longer(editor.drawing.frame) * SHARE * pixel,
                _PIXELS * pixel,
                _longer(focus) * _SHARE_OF_PART,
            )
        self.is_blank = shown.is_empty
        self.is_usable = not self.is_blank and area.is_finite
        self.window = shown
        if self.is_usable:
            cutter = Cutter(area.grown(_longer(focus) / 64), None if frame else focus)
        else:
            cutter = Cutter(Box(0, 0, 1, 1))
        super().__init__(cutter, cutter.box(shown), self.tolerance / 2)
        self._held: dict[tuple[Region, Region], bool] = {}

    def holds(self, region: Region, shape: Region) -> bool:
        """Whether no more of the shape than a sliver lies outside the region, and in view."""
        if (region, shape) not in self._held:
            self._held[region, shape] = self._holds(region, shape)
        return self._held[region, shape]

    def _holds(self, region: Region, shape: Region) -> bool:
        slack = self.tolerance * self.to_work.stretch / 2
        seen = shape.bounds.intersection(self.shown.bounds)
        if seen.is_empty:
            return self.frame is not None or shape.bounds.is_empty
        if region.rectangle and region.rectangle.contains(seen, slack):
            return True
        if not region.bounds.contains(seen, slack) and seen == shape.bounds:
            return False
        if region.holds(shape, self.shown):
            return True
        if region.misses(shape, self.shown, 2 * slack):
            return False
        return self.is_sliver(shape - region)

    def is_sliver(self, region: Region) -> bool:
        region &= self.shown
        return region.is_empty or not region.is_thicker_than(self.tolerance * self.to_work.stretch)

    def is_idle(self, mask: Mask, nodes: Sequence[Node]) -> bool:
        """By the pixels: whether the mask hides nothing of the nodes."""
        scale = _JUDGED_SIDE / _longer(self.window)
        return hides_nothing(mask, nodes, self.window, Affine.scale(scale, scale))

    def path_data(self, path: Path, matrix: Affine) -> str:
        return short_path_data(path, self.tolerance / matrix.stretch, self._arcs)


class Fade(NamedTuple):
    """A mask that is one gradient: white, in the cut space, with the mask's level as alpha."""

    gradient: Gradient
    edit: Edit


class Cut(NamedTuple):
    """Where the art stays, under all the masks around it that are being cut."""

    region: Region
    parts: tuple[tuple[Edit, Region], ...]
    """The region of each of those masks, the outermost first."""
    fade: Fade | None

    @staticmethod
    def within(outer: Cut | None, edit: Edit, region: Region, fade: Fade | None) -> Cut:
        if outer is None:
            return Cut(region, ((edit, region),), fade)
        return Cut(outer.region & region, (*outer.parts, (edit, region)), fade or outer.fade)


def filtered(item: Item) -> tuple[Node, ...]:
    """What an element's masks are applied to, in its own user space."""
    group = item.whole.nodes[0] if item.context.style["filter"] and item.whole.nodes else None
    if isinstance(group, Group) and group.filters:
        return (Group(group.children, filters=group.filters),)
    return item.content.nodes


def holds_filters(item: Item) -> bool:
    return any(isinstance(node, Group) and node.filters for node in drawn(filtered(item)))


def _longer(box: Box) -> float:
    return max(box.width, box.height, 1e-30)


def _with_margin(box: Box) -> Box:
    return box.grown(_longer(box) / 8)


def _visible(item: Item) -> Box:
    """What its masks leave of an item, in its own user space."""
    shown = Box.around(node.bounds for node in item.whole.nodes)
    return shown.transformed(item.matrix.inverse()) if item.matrix.invertible else shown


def _picture(editor: Editor, item: Item) -> Box | None:
    """The file's frame in the item's user space, if the item has one place in it."""
    ctm = item.context.ctm
    if not ctm.invertible or editor.drawing.is_reused(item.element):
        return None
    return editor.drawing.frame.transformed(ctm.inverse())


def _is_framed(editor: Editor, item: Item) -> bool:
    """Whether nothing of the item can ever be seen outside the frame. In a page, it always can."""
    if editor.drawing.page.is_browser or not editor.tool.is_framed:
        return False
    root = editor.document.style_in_place(editor.document.root)
    overflows = "overflow" in root.own and root["overflow"] in ("visible", "auto")
    is_placed = root["transform"] or editor.document.root.get("transform") or root["filter"]
    # A filter can move into the frame what lies outside it.
    is_filtered = any(above.context.style["filter"] for above in list(item.lineage())[1:])
    return not (overflows or is_placed or is_filtered or editor.live.moves(item))
