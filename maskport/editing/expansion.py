"""Writing out, as plain groups, what a <use> or a nested viewport draws."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep, copied
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.shapes import PLAIN
from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import Affine, Box
from maskport.importers.svg.for_editing import aspect_of
from maskport.ir import Group

_OF_A_VIEWPORT = ("x", "y", "width", "height", "viewBox", "preserveAspectRatio", "overflow")


def links_of(tag: Tag) -> list[str]:
    return [item.name for item in tag.attributes if item.name.rpartition(":")[2] == "href"]


def target_of(editor: Editor, use: Item) -> Tag:
    """A copy of what a <use> refers to."""
    element = use.children[0].element
    if element not in editor.drawing.tags:
        raise Keep("an entity stands for part of the art under it")
    tag = editor.drawing.tags[element]
    # A namespace that is declared around the original is not in scope everywhere.
    around = set(element.getparent().nsmap.items()) - set(use.element.nsmap.items())
    for prefix, uri in sorted(pair for pair in around if pair[0]):
        tag = tag.set(f"xmlns:{prefix}", tag.get(f"xmlns:{prefix}") or uri)
    return copied(tag)


def _then(tag: Tag, inner: str) -> Tag:
    """With one more transform, which applies before its own."""
    return tag.set("transform", f"{tag.get('transform') or ''} {inner}".strip()) if inner else tag


def with_shift_in_transform(editor: Editor, use: Tag, item: Item) -> Tag:
    if use.get("x") is None and use.get("y") is None:
        return use
    style, use = item.context.style, use.without("x", "y")
    if style["transform"] or style["transform-origin"]:
        bare = unset(use, "transform", "transform-origin")
        return bare.set("transform", transform_text(item.matrix) or "scale(1)")
    x, y = (editor.document.length(item.element, name, item.context) for name in ("x", "y"))
    return _then(use, transform_text(Affine.translate(x, y)))


def expanded(editor: Editor, use: Tag, item: Item, content: Sequence[Tag]) -> list[Tag]:
    """The content in the place of its <use>."""
    if not content:
        return []
    document, group = editor.document, with_shift_in_transform(editor, use, item)
    group = group.without("width", "height", *links_of(use)).renamed("g")
    names = {attribute.name for attribute in group.attributes}
    only = content[0]
    is_plain = names <= {*PLAIN, "id"} and not (group.children or group.cancelled)
    is_ruled = any(map(document.cascade.possible, (item.element, only.element))) or only.get(
        "style"
    )
    if len(content) > 1 or not is_plain or is_ruled or only.get("transform-origin"):
        return [group.holding(content)]
    merged = _then(group, only.get("transform") or "")
    for attribute in only.without("transform").attributes:
        merged = merged.set(attribute.name, attribute.value)
    return [replace(only, attributes=merged.attributes, indent=use.indent, element=None)]


def viewport_as_group(editor: Editor, tag: Tag, item: Item) -> Tag:
    """A <symbol> or a nested <svg> as a group, with a clip if its viewport hides anything."""
    document, element = editor.document, item.element
    use = item.parent.element if item.parent and item.parent.kind == "use" else None

    def size(name: str) -> float:
        given = None if use is None else document.optional_length(use, name, item.context)
        return document.length(element, name, item.context, "100%") if given is None else given

    x, y = (document.length(element, name, item.context) for name in ("x", "y"))
    port, view = Box.sized(x, y, size("width"), size("height")), document.view_box(element)
    matrix = view.fitted_into(port, aspect_of(element)) if view else Affine.translate(x, y)
    group = unset(tag, *_OF_A_VIEWPORT, "display", "version").renamed("g")
    group = _then(group, transform_text(matrix))
    first = item.content.nodes[0] if item.content.nodes else None
    style = item.context.style
    overflows = "overflow" in style.own and style["overflow"] in ("visible", "auto")
    if overflows or not isinstance(first, Group) or port.contains(first.content_bounds):
        return group
    if group.get("clip-path") is not None:
        raise Keep("a nested viewport under it has a clip of its own")
    sides = zip(("x", "y", "width", "height"), port.transformed(matrix.inverse()).xywh)
    rectangle = tag.new("rect", {name: number(value) for name, value in sides})
    clip = replace(tag.new("clipPath"), indent="").holding([rectangle])
    return group.set("clip-path", editor.define(clip, None, "viewport"))
