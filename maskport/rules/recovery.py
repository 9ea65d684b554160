"""Markup that is wrong or says too little. Browsers agree on what to make of it, and tools do not."""

from __future__ import annotations

from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.live import GRAPHICS
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.shapes import Piece
from maskport.exporters.svg.numbers import hex_color
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, shape_path
from maskport.ir import TRANSPARENT, Color
from maskport.rules.outlines import AS_PATH
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.splicing import own_shapes

_UNITS = ("userSpaceOnUse", "objectBoundingBox", "strokeWidth")
_SIZES = {
    "rect": ("width", "height"),
    "circle": ("r",),
    "ellipse": ("rx", "ry"),
    "line": ("x1", "y1", "x2", "y2"),
}


def _ignored_values(editor: Editor, element: Element) -> list[tuple[str, str]]:
    """Those of its own attributes and `style`. A <mask> has no transform."""
    ruled = editor.from_sheets(element)
    found = [pair for pair in editor.document.invalid.get(element, ()) if pair not in ruled]
    if editor.document.tag(element) == "mask" and (text := element.get("transform")):
        found.append(("transform", text))
    units = (pair for pair in element.items() if pair[0].endswith("Units"))
    found += (pair for pair in units if pair[1] not in _UNITS)
    return found


def _without_ignored_values(editor: Editor, tag: Tag) -> list[Tag]:
    for name, text in _ignored_values(editor, tag.element):
        attribute = tag.get(name)
        if attribute is not None and attribute.strip() == text.strip():
            tag = tag.without(name)
        else:
            tag = unset(tag, name) if attribute is None else unset(tag, name).set(name, attribute)
    return [tag]


def _has_invalid_data(editor: Editor, item: Item) -> bool:
    return item.element in editor.document.cut_short


def _has_irregular_size(_: Editor, item: Item) -> bool:
    stated = lambda name: (item.context.style.get(name) or item.element.get(name, "")).strip()
    needed = _SIZES.get(item.kind, ())
    radii = ("rx", "ry") if item.kind == "rect" else ()
    return any(stated(name) in ("", "auto") for name in needed) or (
        item.kind != "line" and any(stated(name).startswith("-") for name in (*needed, *radii))
    )


def _is_ignored(editor: Editor, element: Element) -> bool:
    document, parent = editor.document, element.getparent()
    kind, around = document.tag(element), "" if parent is None else document.tag(parent)
    if kind == "style":
        return element.get("type", "").strip().lower() not in ("", "text/css")
    is_foreign = not kind and around not in ("", "foreignObject", "metadata")
    is_misplaced = around in (*TAGS, "use", "linearGradient", "radialGradient")
    return (
        element.tag.rpartition("}")[2] in GRAPHICS
        and (is_foreign or is_misplaced)
        and element not in editor.drawing.items
    )


def _flat_paints(editor: Editor, item: Item) -> dict[str, Color]:
    """The fill and the stroke that name an element, and come to one colour or to nothing."""
    style, ids = item.context.style, editor.document.ids
    is_named = lambda url, fallback: url and (url[1:] in ids or fallback)
    named = [which for which in ("fill", "stroke") if is_named(*style[which])]
    if not named or item.kind not in TAGS or style["visibility"] != "visible":
        return {}
    drawn = {Piece(shape).which: shape.paint for shape in own_shapes(item)}
    if len(shape_path(editor.document, item.element, item.context).verbs) < 3:
        named = [which for which in named if which in drawn]
    paints = {which: drawn.get(which, TRANSPARENT) for which in named}
    return {which: paint for which, paint in paints.items() if isinstance(paint, Color)}


def _with_flat_paints(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    for which, color in _flat_paints(editor, item).items():
        tag = editor.set(tag, which, hex_color(color) if color.alpha else "none")
        if color.alpha and color.alpha != item.context.style[f"{which}-opacity"]:
            tag = editor.set(tag, f"{which}-opacity", number(color.alpha))
    return [tag]


RULES = (
    Rule(
        "invalid-values",
        "a value that is invalid, and is to be ignored",
        (Rewrite("it is removed", of_written=_without_ignored_values),),
        as_written=_ignored_values,
    ),
    Rule(
        "invalid-path-data",
        "path data or points with an error, up to which they are to be drawn",
        (AS_PATH,),
        as_drawn=_has_invalid_data,
    ),
    Rule(
        "irregular-sizes",
        "a shape with a size that is left out or negative",
        (AS_PATH,),
        as_drawn=_has_irregular_size,
    ),
    Rule(
        "ignored-elements",
        "art inside a shape or in another namespace, or a <style> that is no CSS",
        (Rewrite("it is removed", of_written=lambda *_: []),),
        as_written=_is_ignored,
    ),
    Rule(
        "degenerate-paint-servers",
        "a gradient or a pattern that comes to one colour, to its fallback or to nothing",
        (Rewrite("that colour takes its place", of_drawn=_with_flat_paints),),
        as_drawn=_flat_paints,
    ),
)
