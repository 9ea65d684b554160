"""Rewriting a mask that stays into a plain form: a clip of one path, or a mask of white with
alpha, which reads alike by alpha and by luminance."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from maskport.editing import redrawing
from maskport.editing.cut_space import SHARE, CutSpace, filtered, holds_filters
from maskport.editing.drawing import Item
from maskport.editing.editor import APPROXIMATED, Editor, Keep, Outcome
from maskport.editing.markup import Tag
from maskport.editing.mask_uses import (
    MaskUse,
    label,
    mask_uses_of,
    themed_shapes,
    whitened,
    without_idle_filters,
)
from maskport.editing.paints import number
from maskport.editing.references import urls_in
from maskport.geometry import EVERYWHERE, IDENTITY, Affine, Box
from maskport.geometry.path_text import short_path_data
from maskport.importers.svg.for_editing import TAGS
from maskport.ir import Group, Mask
from maskport.ir.nodes import leaves_of
from maskport.ir.walk import values
from maskport.passes.bake import baked, baked_mask
from maskport.passes.regions import Cutter
from maskport.passes.simplify import simplified_mask
from maskport.repair.mask_forms import is_left_whole, lacking
from maskport.repair.mending import FAILURES
from maskport.rules.masks import IN_THE_PAINT, PLAIN_FORM, TRACED
from maskport.rules.rule import Rewrite, Setting
from maskport.rules.splicing import ungrouped

_DONE = {IN_THE_PAINT: "faded", PLAIN_FORM: "made plain", TRACED: APPROXIMATED}
"""What can be tried on a mask that was not cut, in order; and how each is counted."""


def in_plain_forms(editor: Editor, approximate: bool = False) -> Tag:
    """With the exact rewrites of the masks that could not be cut, or else with the others."""
    editor.keeps_rules = True
    return editor.drawing.markup.edited(_Forms(editor, approximate).element)


def _in_the_art(rewrite: Rewrite, editor: Editor, tag: Tag, mask_use: MaskUse) -> list[Tag]:
    """For a tool without masks: the shapes drawn anew, with the mask worked into them."""
    item, cut_space = mask_use.item, CutSpace(editor, mask_use.item)
    if editor.live.of_art(item) or mask_use.why_unknown(editor) or not cut_space.is_usable:
        raise Keep("it is live")
    if len(editor.drawing.items[item.element]) > 1:
        raise Keep("it is drawn several times")
    if any(element is not item.element for element in item.element.iter("{*}text")):
        raise Keep("text stays text")
    cutter, art = cut_space.cutter, ungrouped(baked(filtered(item)))
    mask = baked_mask(without_idle_filters(mask_use.mask(editor, cutter.area)[0]), IDENTITY)
    assert rewrite.of_art
    nodes = rewrite.of_art(Group(art, mask=mask), Setting(editor.tool, cutter.area, cutter))
    return redrawing.redrawn(editor, editor.unmasked(tag, mask_use.name), item, ungrouped(nodes))


def _is_ignored(editor: Editor, mask_use: MaskUse) -> bool:
    """Whether it refers to something in this file that browsers take for no mask at all."""
    urls = urls_in(mask_use.text)
    if editor.tool.is_page or not urls or editor.live.of_art(mask_use.item):
        return False
    try:
        mask_use.mask(editor, EVERYWHERE)
    except Keep:
        return not mask_use.why_unknown(editor)
    return False


class _Forms:
    def __init__(self, editor: Editor, approximate: bool) -> None:
        self._editor, self._approximate = editor, approximate
        self._written: dict[object, tuple[str, str]] = {}

    def element(self, tag: Tag) -> list[Tag]:
        editor = self._editor
        if is_left_whole(editor, tag):
            return [tag]
        items = editor.drawing.items.get(tag.element, [])
        for mask_use in mask_uses_of(items[0]) if items else ():
            forms = lacking(editor, mask_use) if editor.allows(mask_use.edit) else []
            what = label(mask_use.name, mask_use.text)
            if forms and _is_ignored(editor, mask_use):
                editor.outcomes[mask_use.edit] = Outcome(what, "removed")
                return [editor.unmasked(tag, mask_use.name)]
            offered = {rewrite for remedy in forms for rewrite in remedy.rewrites}
            for rewrite, done in _DONE.items():
                if rewrite in offered and rewrite.approximates == self._approximate:
                    with suppress(*FAILURES):
                        result = (
                            _in_the_art(rewrite, editor, tag, mask_use)
                            if rewrite.of_art
                            else [self._rewritten(tag, mask_use)]
                        )
                        editor.outcomes[mask_use.edit] = Outcome(what, done, rewrite.summary)
                        return result
        return [tag.edited(self.element)]

    def _rewritten(self, tag: Tag, mask_use: MaskUse) -> Tag:
        editor, item = self._editor, mask_use.item
        cut_space = CutSpace(editor, item)
        is_open = editor.live.of_art(item) or len(editor.drawing.items[item.element]) > 1
        # Art that can change may come to lie anywhere.
        seen = cut_space.frame or (EVERYWHERE if is_open else cut_space.cutter.area)
        mask, needs_box = mask_use.mask(editor, cut_space.cutter.area if cut_space.frame else seen)
        if (
            editor.tool.is_page
            and mask_use.name == "mask"
            and _has_more_than_shapes(editor, mask_use)
        ):
            raise Keep("text and bitmaps stay as they are")
        if why := mask_use.name == "mask" and editor.live.pointer.taken_by(item):
            raise Keep(why)  # It might become a clip.
        if (
            mask_use.why_unknown(editor)
            or themed_shapes(mask)
            or (is_open and needs_box)
            or not cut_space.is_usable
        ):
            raise Keep("it is live")
        area = mask.bounds.intersection(seen)
        if not area.is_finite and is_open:
            raise Keep("it has no bounds")
        area = area if area.is_finite else cut_space.cutter.area
        if area.is_empty:
            raise Keep("it hides everything")
        return self._applied(
            editor.unmasked(tag, mask_use.name), mask_use, item, mask, area, IDENTITY
        )

    def _applied(
        self, tag: Tag, mask_use: MaskUse, item: Item, mask: Mask, area: Box, matrix: Affine
    ) -> Tag:
        """`matrix` leads from the item's user space to the masked element's."""
        editor, inward = self._editor, matrix.inverse()
        key = (mask_use.text, mask.bounds, area, matrix)
        if key not in self._written:
            baked = baked_mask(simplified_mask(without_idle_filters(mask)), inward)
            self._written[key] = self._defined(tag, mask_use, baked, area.transformed(inward))
        name, url = self._written[key]
        is_leaf = item.kind in (*TAGS, "image")
        if not is_leaf and f"group-{name.partition('-')[0]}s" in editor.tool.lacks:
            if item.kind not in ("g", "a") or item.context.style["filter"]:
                raise Keep("it cannot move to the shapes")
            boxes = [node.bounds for node in item.content.nodes]
            if name == "mask" and any(a.overlaps(b) for a, b in combinations(boxes, 2)):
                raise Keep("the shapes under it overlap")
            children = {child.element: child for child in item.children}

            def moved(child: Tag) -> list[Tag]:
                inner = children.get(child.element)
                if inner is None:
                    return [child]
                return [self._applied(child, mask_use, inner, mask, area, inner.space.then(matrix))]

            return tag.edited(moved)
        if any(other.name == name and other != mask_use for other in mask_uses_of(item)):
            return self._around(tag, item, name, url)
        return editor.set(tag, name, url)

    def _around(self, tag: Tag, item: Item, name: str, url: str) -> Tag:
        """For an element that has another one: a group in its user space takes the new one."""
        editor, style = self._editor, item.context.style
        is_placed_otherwise = item.kind == "use" or any(
            key in style.own
            for key in ("transform", "transform-origin", "scale", "rotate", "translate")
        )
        is_needed_as_it_is = item.element in editor.drawing.users or editor.live.changes(
            item.element
        )
        if (
            is_placed_otherwise
            or is_needed_as_it_is
            or f"group-{name.partition('-')[0]}s" in editor.tool.lacks
        ):
            raise Keep("the element has another one")
        placing = {"transform": text} if (text := tag.get("transform")) else {}
        return tag.new("g", placing | {name: url}).holding([tag.without("transform")])

    def _defined(self, like: Tag, mask_use: MaskUse, mask: Mask, area: Box) -> tuple[str, str]:
        """The attribute for the plain form of a baked mask, and its value."""
        editor, lacks = self._editor, self._editor.tool.lacks
        like, longer = replace(like, indent=""), max(area.width, area.height)
        area = area.grown(longer / 32)
        cutter = Cutter(area)
        levels, name = cutter.levels(mask), mask.name or mask_use.name
        # Tools that have filters read a mask over them better than a clip.
        is_a_mask = mask_use.name == "mask" or "clipped-filters" in lacks
        prefers_mask = is_a_mask and "filters" not in lacks and holds_filters(mask_use.item)
        # A browser antialiases a clip for each shape, so the lower colours would show along it.
        if editor.tool.is_page and mask_use.name == "mask":
            prefers_mask |= len(list(leaves_of(mask_use.item.content.nodes))) > 1
        if list(levels or ()) == [1.0] and "clips" not in lacks and not prefers_mask:
            assert levels
            path = cutter.neat_geometry(levels[1.0]).path
            data = short_path_data(path, longer * SHARE, editor.arcs)
            clip = like.new("clipPath").holding([like.new("path", {"d": data})])
            if editor.document.style_in_place(editor.document.root)["clip-rule"] == "evenodd":
                clip = clip.set("clip-rule", "nonzero")
            return "clip-path", editor.define(clip, None, name)
        if "masks" in lacks:
            raise Keep("it is soft")
        if mask_use.name == "clip-path" and editor.tool.is_page:
            raise Keep("it stays a clip")
        white = whitened(mask, area)
        if _count_filters(white) > _count_filters(mask):
            raise Keep("it would need a filter")
        definitions, content = redrawing.written(editor, white.children, area, like)
        sides = dict(zip(("x", "y", "width", "height"), map(number, area.xywh)))
        tag = like.new("mask", {"maskUnits": "userSpaceOnUse"} | sides)
        root = editor.document.style_in_place(editor.document.root)
        for definition in definitions:
            editor.add(definition)
        return "mask", editor.define(redrawing.reset(tag, root).holding(content), None, name)


def _has_more_than_shapes(editor: Editor, mask_use: MaskUse) -> bool:
    inside = (e for definition in mask_use.definitions(editor) for e in definition.iter("{*}*"))
    return any(editor.document.tag(element) in ("text", "image") for element in inside)


def _count_filters(mask: Mask) -> int:
    return sum(len(value.filters) for value in values([mask]) if isinstance(value, Group))
