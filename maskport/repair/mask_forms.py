"""The forms of a mask that renderers trip over, and rewriting one that stays into a plain form:
a clip of one path, or a mask of white with alpha, which reads alike by alpha and by luminance."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from maskport.geometry import EVERYWHERE, IDENTITY, Affine, Box
from maskport.geometry.booleans import BooleanError
from maskport.geometry.path_text import short_path_data
from maskport.importers.style.cascade import Element
from maskport.importers.svg.document import uses_box_units
from maskport.importers.svg.shapes import TAGS
from maskport.ir import Content, Geometry, Gradient, Group, Image, Mask, Shape
from maskport.ir.masks import factors
from maskport.ir.paints import colors_of
from maskport.ir.walk import values
from maskport.passes import patchwork
from maskport.passes.bake import baked, baked_mask
from maskport.passes.group_opacity import veiled
from maskport.passes.paint_mixing import Inexact
from maskport.passes.recolor import drawn
from maskport.passes.regions import Cutter
from maskport.repair import redrawing
from maskport.repair.bench import Bench, filtered, holds_filters
from maskport.repair.drawing import Drawing, Item
from maskport.repair.editor import SPELLINGS, Edit, Editor, Keep, Outcome
from maskport.repair.live import GRAPHICS
from maskport.repair.markup import Tag
from maskport.repair.paints import number
from maskport.repair.sites import (
    Site,
    label,
    sites_of,
    themed_shapes,
    whitened,
    without_idle_filters,
)

FORMS = {
    "clips": "a clip",
    "group-clips": "a clip on a group",
    "even-odd-clips": "a clip with the even-odd rule",
    "joined-clips": "a clip of several shapes",
    "odd-clips": "a clip that is clipped itself, or is text or a CSS shape",
    "rounded-clips": "a clip that is a <rect> with round corners",
    "clipped-filters": "a clip over a filter",
    "masks": "a mask",
    "sharp-masks": "a mask, but for a coarse one",
    "group-masks": "a mask on a group",
    "alpha-masks": "an alpha mask",
    "dark-masks": "a mask that is not white",
    "mask-regions": "the region of a mask",
    "box-masks": "a mask that is measured on a bounding box",
    "masks-in-defs": "a gradient in a mask inside <defs>",
    "late-masks": "a mask that is defined after its use",
    "css-masks": "a mask made of CSS images",
}
_MASKING = re.compile(rb"clip-path|mask|@import|stylesheet|\0", re.I)


def may_have_masks(drawing: Drawing) -> bool:
    return bool(_MASKING.search(drawing.source.data))


def _forms_of_clip(editor: Editor, site: Site, clip: Element | None) -> Iterator[str]:
    document = editor.document
    yield "clips"
    if site.item.kind not in (*TAGS, "image"):
        yield "group-clips"
    members = [] if clip is None else [e for e in clip if document.tag(e) in (*TAGS, "use", "text")]
    if holds_filters(site.item):
        yield "clipped-filters"
    if len(members) > 1:
        yield "joined-clips"
    members += [e for use in members if (e := editor.drawing.linked(use)) is not None]
    styles = [document.style_in_place(member) for member in members]
    if any(style["clip-rule"] == "evenodd" for style in styles) and any(
        document.tag(member) in ("path", "polygon", "polyline") for member in members
    ):
        yield "even-odd-clips"
    if any(document.tag(e) == "rect" and (e.get("rx") or e.get("ry")) for e in members):
        yield "rounded-clips"
    if (
        clip is None
        or any(style["clip-path"] for style in (*styles, document.style_in_place(clip)))
        or any(document.tag(member) == "text" for member in members)
    ):
        yield "odd-clips"


def _forms_of_mask(editor: Editor, site: Site, element: Element | None) -> Iterator[str]:
    document, item = editor.document, site.item
    yield from ("masks", "sharp-masks")
    if item.kind not in (*TAGS, "image"):
        yield "group-masks"
    if element is None or site.text.count("(") > 1:
        yield "css-masks"
        return
    art = Box.around(node.bounds for node in filtered(item))
    mask = site.mask(editor, art)[0]
    contents = [value for value in values([mask]) if isinstance(value, Content)]
    content = contents[-1] if contents else None
    leaves = list(drawn(content.children)) if content else []
    paints = [leaf.paint for leaf in leaves if isinstance(leaf, Shape)]
    is_white = not any(isinstance(leaf, Image) for leaf in leaves) and all(
        min(color[:3]) == 1 for paint in paints for color in colors_of(paint)
    )
    if not is_white:
        yield "alpha-masks" if content and content.channel == "alpha" else "dark-masks"
    if any(isinstance(part, Geometry) for part in factors(mask)):
        yield "mask-regions"
    if (
        uses_box_units(element, "maskUnits", True)
        or uses_box_units(element, "maskContentUnits", False)
        or any(element.get(name) is None for name in ("width", "height"))
    ):
        yield "box-masks"
    in_defs = any(document.tag(above) == "defs" for above in element.iterancestors())
    if in_defs and any(isinstance(paint, Gradient) for paint in paints):
        yield "masks-in-defs"
    if editor.drawing.order[element] > editor.drawing.order[item.element]:
        yield "late-masks"


def lacking(editor: Editor, site: Site) -> list[str]:
    """The forms of this mask that the tool cannot draw."""
    kind = "mask" if site.name == "mask" else "clipPath"
    element = next((e for e in site.definitions(editor) if editor.document.tag(e) == kind), None)
    try:
        forms = (_forms_of_mask if kind == "mask" else _forms_of_clip)(editor, site, element)
        return [form for form in forms if form in editor.tool.lacks]
    except Keep:
        return []


def is_drawn_right(editor: Editor, site: Site) -> bool:
    """Whether it is to be left alone. For the web in general, every mask goes that can."""
    return not editor.tool.is_page and not lacking(editor, site)


def is_left_whole(editor: Editor, tag: Tag) -> bool:
    """A mask that stays for a tool must be free of what the tool lacks, like any other art."""
    return tag.local_name == "clipPath" or (tag.local_name == "mask" and editor.tool.is_page)


def _is_in_a_mask(element: Element) -> bool:
    return next(element.iterancestors("{*}mask", "{*}clipPath"), None) is not None


class Remaining(NamedTuple):
    edit: Edit
    what: str
    why: str
    """As far as the file shows it. An edit that was tried knows better."""


def remaining(editor: Editor) -> Iterator[Remaining]:
    """Each mask that is still there and should not be."""
    drawing, document, is_page = editor.drawing, editor.document, editor.tool.is_page
    for element in document.root.iter("{*}*") if may_have_masks(drawing) else ():
        if is_page and _is_in_a_mask(element):
            continue
        if items := drawing.items.get(element):
            is_tied = element in drawing.tags
            why = "it is on a viewport" if is_tied else "an entity stands for it"
            for site in sites_of(items[0]):
                what = label(site.name, site.text)
                if is_page:
                    yield Remaining(site.edit, what, why)
                elif forms := lacking(editor, site):
                    yield Remaining(site.edit, f"{FORMS[forms[0]]} ({what})", why)
        elif element is document.root:
            yield from _stated(element, _declared(editor, element), "it is on the root")
        elif is_page and document.tag(element) in GRAPHICS:
            yield from _stated(element, _declared(editor, element), "what it masks is not drawn")
        if is_page:
            why = "a state or media rule, or an animation, applies it"
            yield from _stated(element, editor.live.possible(element), why)


def _declared(editor: Editor, element: Element) -> list[tuple[str, str]]:
    return list(dict((*element.items(), *editor.document.cascade.declarations(element))).items())


def _stated(element: Element, declared: list[tuple[str, str]], why: str) -> Iterator[Remaining]:
    for name, spellings in SPELLINGS.items():
        for key, text in declared:
            if key in spellings and text.strip() not in ("none", ""):
                yield Remaining(Edit(element, name), label(name, text), why)


def in_plain_forms(editor: Editor) -> Tag:
    return editor.drawing.markup.edited(_Forms(editor).element)


def _in_the_paint(editor: Editor, tag: Tag, site: Site) -> list[Tag]:
    """For a tool without masks: the shapes drawn anew, with a soft mask worked into their paint."""
    item, bench = site.item, Bench(editor, site.item)
    art = baked(filtered(item))
    shapes = [node for node in drawn(art) if isinstance(node, Shape)]
    is_plain = not any(isinstance(n, Image) or getattr(n, "is_layer", False) for n in drawn(art))
    if editor.live.of_art(item) or site.doubt(editor) or not (is_plain and bench.is_usable):
        raise Keep("the art is more than plain shapes")
    if any(element is not item.element for element in item.element.iter("{*}text")):
        raise Keep("text stays text")
    cutter = bench.cutter
    mask = baked_mask(without_idle_filters(site.mask(editor, cutter.area)[0]), IDENTITY)
    parts = veiled(shapes, patchwork.of_mask(mask, cutter, cutter.everywhere), cutter)
    nodes = [shape for part in parts for shape in part]
    return redrawing.redrawn(editor, editor.unmasked(tag, site.name), item, nodes)


class _Forms:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._written: dict[object, tuple[str, str]] = {}

    def element(self, tag: Tag) -> list[Tag]:
        editor = self._editor
        if is_left_whole(editor, tag):
            return [tag]
        items = editor.drawing.items.get(tag.element, [])
        for site in sites_of(items[0]) if items else ():
            forms = set(lacking(editor, site)) if editor.allows(site.edit) else set()
            what = label(site.name, site.text)
            if forms & {"masks", "sharp-masks", "group-masks"} and len(items) == 1:
                with suppress(Keep, BooleanError, Inexact):
                    result = _in_the_paint(editor, tag, site)
                    editor.outcomes[site.edit] = Outcome(what, "faded")
                    return result
            if forms - {"sharp-masks"}:
                with suppress(Keep, BooleanError):
                    result = [self._rewritten(tag, site)]
                    editor.outcomes[site.edit] = Outcome(what, "made plain")
                    return result
        return [tag.edited(self.element)]

    def _rewritten(self, tag: Tag, site: Site) -> Tag:
        editor, item = self._editor, site.item
        bench = Bench(editor, item)
        mask, needs_box = site.mask(editor, bench.cutter.area)
        is_open = editor.live.of_art(item) or len(editor.drawing.items[item.element]) > 1
        if (
            site.doubt(editor)
            or themed_shapes(mask)
            or (is_open and needs_box)
            or not bench.is_usable
        ):
            raise Keep("it is live")
        area = mask.bounds.intersection(bench.frame or EVERYWHERE)
        if not area.is_finite and is_open:
            raise Keep("it has no bounds")
        area = area if area.is_finite else bench.cutter.area
        if area.is_empty:
            raise Keep("it hides everything")
        return self._applied(editor.unmasked(tag, site.name), site, item, mask, area, IDENTITY)

    def _applied(
        self, tag: Tag, site: Site, item: Item, mask: Mask, area: Box, matrix: Affine
    ) -> Tag:
        """`matrix` leads from the item's user space to the site's."""
        editor, inward = self._editor, matrix.inverse()
        key = (site.text, mask.bounds, area, matrix)
        if key not in self._written:
            baked = baked_mask(without_idle_filters(mask), inward)
            self._written[key] = self._defined(tag, site, baked, area.transformed(inward))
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
                return [self._applied(child, site, inner, mask, area, inner.space.then(matrix))]

            return tag.edited(moved)
        if any(other.name == name and other != site for other in sites_of(item)):
            raise Keep("the element has another one")
        return editor.set(tag, name, url)

    def _defined(self, like: Tag, site: Site, mask: Mask, area: Box) -> tuple[str, str]:
        """The attribute for the plain form of a baked mask, and its value."""
        editor, lacks = self._editor, self._editor.tool.lacks
        like, longer = replace(like, indent=""), max(area.width, area.height)
        area = area.grown(longer / 32)
        cutter = Cutter(area)
        levels, name = cutter.levels(mask), mask.name or site.name
        # Tools that have filters read a mask over them better than a clip.
        is_a_mask = site.name == "mask" or "clipped-filters" in lacks
        prefers_mask = is_a_mask and "filters" not in lacks and holds_filters(site.item)
        if list(levels or ()) == [1.0] and "clips" not in lacks and not prefers_mask:
            assert levels
            path = cutter.neat_geometry(levels[1.0]).path
            data = short_path_data(path, longer / 5000, editor.tool.reads_arcs)
            clip = like.new("clipPath").holding([like.new("path", {"d": data})])
            if editor.document.style_in_place(editor.document.root)["clip-rule"] == "evenodd":
                clip = clip.set("clip-rule", "nonzero")
            return "clip-path", editor.define(clip, None, name)
        if "masks" in lacks:
            raise Keep("it is soft")
        if site.name == "clip-path" and editor.tool.is_page:
            raise Keep("it stays a clip")
        if editor.tool.is_page and any(
            _is_more_than_shapes(editor, e) for e in site.definitions(editor)
        ):
            raise Keep("text and bitmaps stay as they are")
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


def _is_more_than_shapes(editor: Editor, definition: Element) -> bool:
    return any(editor.document.tag(e) in ("text", "image") for e in definition.iter("{*}*"))


def _count_filters(mask: Mask) -> int:
    return sum(len(value.filters) for value in values([mask]) if isinstance(value, Group))
