"""The forms of a mask that renderers trip over, and which masks of a file have them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from maskport.geometry import EVERYWHERE, IDENTITY, Box, Path
from maskport.geometry.booleans import BooleanError
from maskport.importers.style.cascade import Element
from maskport.importers.svg import live
from maskport.importers.svg.document import uses_box_units
from maskport.importers.svg.shapes import TAGS
from maskport.ir import WHITE, Content, Geometry, Image, Shape
from maskport.ir.masks import factors
from maskport.ir.paints import colors_of
from maskport.ir.walk import values
from maskport.passes.bake import baked_mask
from maskport.passes.recolor import drawn
from maskport.repair.cut_space import filtered, holds_filters
from maskport.repair.drawing import Drawing
from maskport.repair.editor import SPELLINGS, Edit, Editor, Keep
from maskport.repair.live import GRAPHICS
from maskport.repair.markup import Tag
from maskport.repair.mask_uses import (
    MaskUse,
    label,
    mask_uses_of,
)
from maskport.repair.mends.feature import cutter_for, has_gradient, own_shapes

FORMS = {
    "clips": "a clip",
    "group-clips": "a clip on a group",
    "even-odd-clips": "a clip with the even-odd rule",
    "joined-clips": "a clip of several shapes",
    "odd-clips": "a clip that is clipped itself, or is text or a CSS shape",
    "rounded-clips": "a clip that is a <rect> with round corners",
    "opposed-clips": "a clip of shapes that overlap and run opposite ways",
    "use-clips": "a clip that holds a <use>",
    "box-clips": "a clip that is measured on a bounding box",
    "gradient-clips": "a clip on a shape with a gradient",
    "shifted-clips": "a clip on a <use> with x or y",
    "irregular-clips": "a clip that is empty, hidden or invalid in part, or refers to itself",
    "clipped-filters": "a clip over a filter",
    "masks": "a mask",
    "sharp-masks": "a mask, but for a coarse one",
    "group-masks": "a mask on a group",
    "alpha-masks": "an alpha mask",
    "dark-masks": "a mask that is not white",
    "mask-regions": "the region of a mask",
    "box-masks": "a mask that is measured on a bounding box",
    "masks-in-defs": "a gradient in a mask inside <defs>",
    "placed-fades": "a gradient in a mask that has a region, or is on a gradient or in a transform",
    "inheriting-masks": "a mask inside <defs> that inherits paint",
    "linear-masks": "a mask in linear light",
    "shifted-masks": "a mask on a <use> with x or y",
    "irregular-masks": "a mask that is empty, hidden or invalid in part, or refers to itself",
    "late-masks": "a mask that is defined after its use",
    "css-masks": "a mask made of CSS images",
}
_IGNORED_IN_CLIPS = ("mask-image", "filter", "marker-start", "marker-mid", "marker-end")
_PAINTING = (
    "fill",
    "fill-rule",
    "fill-opacity",
    "stroke",
    "stroke-width",
    "stroke-linecap",
    "stroke-linejoin",
)
_MASKING = re.compile(rb"clip-path|mask|@import|stylesheet|\0", re.I)


def may_have_masks(drawing: Drawing) -> bool:
    return bool(_MASKING.search(drawing.source.data))


def _forms_of_clip(editor: Editor, mask_use: MaskUse, clip: Element | None) -> Iterator[str]:
    document = editor.document
    yield "clips"
    if mask_use.item.kind not in (*TAGS, "image"):
        yield "group-clips"
    members = [] if clip is None else [e for e in clip if document.tag(e) in (*TAGS, "use", "text")]
    if holds_filters(mask_use.item):
        yield "clipped-filters"
    if len(members) > 1:
        yield "joined-clips"
    if "opposed-clips" in editor.tool.lacks and len(members) > 1 and _cancels_out(editor, mask_use):
        yield "opposed-clips"
    if any(document.tag(member) == "use" for member in members):
        yield "use-clips"
    if clip is not None and uses_box_units(clip, "clipPathUnits", False):
        yield "box-clips"
    if has_gradient(own_shapes(mask_use.item)):
        yield "gradient-clips"
    if _is_shifted(editor, mask_use):
        yield "shifted-clips"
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
    has_more = any(
        style[name] not in (None, "none") for style in styles for name in _IGNORED_IN_CLIPS
    )
    if clip is not None and (has_more or _is_irregular(editor, mask_use, clip)):
        yield "irregular-clips"


def _cancels_out(editor: Editor, mask_use: MaskUse) -> bool:
    """Whether its shapes, joined into one path, leave a hole where they overlap."""
    mask = baked_mask(mask_use.mask(editor, EVERYWHERE)[0], IDENTITY)
    shapes = [value for value in values([mask]) if isinstance(value, Geometry)]
    if len(shapes) < 2:
        return False
    cutter = cutter_for([Shape(shape, WHITE) for shape in shapes])
    paths = (shape.path.transformed(shape.transform) for shape in shapes)
    try:
        joined = cutter.region(Geometry(Path.joined(paths)))
        return not all(joined.holds(cutter.region(shape)) for shape in shapes)
    except BooleanError:
        return True


def _is_shifted(editor: Editor, mask_use: MaskUse) -> bool:
    item, length = mask_use.item, editor.document.length
    return item.kind == "use" and any(length(item.element, name, item.context) for name in "xy")


def _is_irregular(editor: Editor, mask_use: MaskUse, definition: Element) -> bool:
    """Browsers have rules for these, which few other renderers follow."""
    document = editor.document
    members = [e for e in definition.iterdescendants("{*}*") if document.tag(e) in GRAPHICS]
    members += [e for use in members if (e := editor.drawing.linked(use)) is not None]
    return (
        definition in editor.drawing.diagnostics.irregular
        or document.style_in_place(definition)["mask-image"] not in (None, "none")
        or any(
            style["display"] == "none" or style["visibility"] != "visible"
            for style in map(document.style_in_place, members)
        )
        or mask_use.mask(editor, EVERYWHERE)[0].bounds.is_empty
    )


def _inherits_paint(editor: Editor, mask: Element) -> bool:
    """Whether a shape in it takes a property of fill or stroke from outside it."""
    states = lambda element, name: not live.inherits(editor.document.cascade, element, name)
    outside = {name for name in _PAINTING if any(states(e, name) for e in mask.iterancestors())}

    def takes(element: Element, names: set[str]) -> bool:
        names = {name for name in names if not states(element, name)}
        is_leaf = editor.document.tag(element) in (*TAGS, "text", "use")
        return bool(names) and (
            is_leaf or any(takes(e, names) for e in element.iterchildren("{*}*"))
        )

    return takes(mask, outside)


def _forms_of_mask(editor: Editor, mask_use: MaskUse, element: Element | None) -> Iterator[str]:
    document, item = editor.document, mask_use.item
    yield from ("masks", "sharp-masks")
    if item.kind not in (*TAGS, "image"):
        yield "group-masks"
    if element is None or mask_use.text.count("(") > 1:
        yield "css-masks"
        return
    if _is_shifted(editor, mask_use):
        yield "shifted-masks"
    if _is_irregular(editor, mask_use, element):
        yield "irregular-masks"
    art = Box.around(node.bounds for node in filtered(item))
    mask = mask_use.mask(editor, art)[0]
    contents = [value for value in values([mask]) if isinstance(value, Content)]
    content = contents[-1] if contents else None
    leaves = list(drawn(content.children)) if content else []
    paints = [leaf.paint for leaf in leaves if isinstance(leaf, Shape)]
    is_white = not any(isinstance(leaf, Image) for leaf in leaves) and all(
        min(color[:3]) == 1 for paint in paints for color in colors_of(paint)
    )
    if not is_white:
        yield "alpha-masks" if content and content.channel == "alpha" else "dark-masks"
    if not is_white and content and content.channel == "linear-luminance":
        yield "linear-masks"
    has_region = any(isinstance(part, Geometry) for part in factors(mask))
    if has_region:
        yield "mask-regions"
    is_moved = any(above.matrix != IDENTITY for above in list(item.lineage())[1:])
    if has_gradient(leaves) and (has_region or is_moved or has_gradient(own_shapes(item))):
        yield "placed-fades"
    if (
        uses_box_units(element, "maskUnits", True)
        or uses_box_units(element, "maskContentUnits", False)
        or any(element.get(name) is None for name in ("width", "height"))
    ):
        yield "box-masks"
    in_defs = any(document.tag(above) == "defs" for above in element.iterancestors())
    if in_defs and has_gradient(leaves):
        yield "masks-in-defs"
    if in_defs and _inherits_paint(editor, element):
        yield "inheriting-masks"
    if editor.drawing.order[element] > editor.drawing.order[item.element]:
        yield "late-masks"


def lacking(editor: Editor, mask_use: MaskUse) -> list[str]:
    """The forms of this mask that the tool cannot draw."""
    kind = "mask" if mask_use.name == "mask" else "clipPath"
    element = next(
        (e for e in mask_use.definitions(editor) if editor.document.tag(e) == kind), None
    )
    try:
        forms = (_forms_of_mask if kind == "mask" else _forms_of_clip)(editor, mask_use, element)
        return [form for form in forms if form in editor.tool.lacks]
    except Keep:
        return []


def is_drawn_right(editor: Editor, mask_use: MaskUse) -> bool:
    """Whether it is to be left alone. For the web in general, every mask goes that can."""
    return not editor.tool.is_page and not lacking(editor, mask_use)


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
            for mask_use in mask_uses_of(items[0]):
                what = label(mask_use.name, mask_use.text)
                if is_page:
                    yield Remaining(mask_use.edit, what, why)
                elif forms := lacking(editor, mask_use):
                    yield Remaining(mask_use.edit, f"{FORMS[forms[0]]} ({what})", why)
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
