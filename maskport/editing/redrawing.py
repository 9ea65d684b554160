"""IR nodes as tags for a place in the file: for what no edit of attributes can express."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import unescape

from maskport.editing import shapes
from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.markup import Tag
from maskport.exporters import text
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.numbers import transform_text
from maskport.exporters.svg.writer import XLINK, Writer
from maskport.geometry import Affine, Box
from maskport.importers.svg.for_editing import INITIAL_STYLE, Style
from maskport.ir import Node
from maskport.passes.paint_masks import MaskPainter, Visible

_INITIAL = {
    "fill-opacity": "1", "fill-rule": "nonzero", "clip-rule": "nonzero", "stroke": "none",
    "stroke-opacity": "1", "stroke-width": "1", "stroke-linecap": "butt",
    "stroke-linejoin": "miter", "stroke-miterlimit": "4", "stroke-dasharray": "none",
    "stroke-dashoffset": "0", "marker-start": "none", "marker-mid": "none", "marker-end": "none",
    "paint-order": "normal", "shape-rendering": "auto",
}  # fmt: skip
_SIDE = 512


def view_of(area: Box) -> tuple[Visible, Affine]:
    """An area as a picture of ordinary size, and the way to that picture's pixels."""
    scale = _SIDE / max(area.width, area.height)
    zoom = Affine.scale(scale, scale)
    return Visible(area.transformed(zoom)).inside(zoom), zoom


def reset(tag: Tag, inherited: Style) -> Tag:
    """The tag, undoing each inherited property, as the SVG writer counts on initial values."""
    for name, value in _INITIAL.items():
        if inherited[name] != INITIAL_STYLE[name]:
            tag = tag.set(name, value)
    return tag


def written(
    editor: Editor, nodes: Sequence[Node], area: Box, like: Tag
) -> tuple[list[Tag], list[Tag]]:
    """The new definitions, and the elements that draw the nodes."""
    view, zoom = view_of(area)
    ids = Ids(f"m{editor.id_suffix}_" if editor.id_suffix else None, False, editor.taken_ids)
    writer = Writer(ids, area.transformed(zoom), None, cut=True, arcs=editor.arcs)
    has_xlink = editor.document.root.nsmap.get("xlink") == XLINK

    def converted(made: text.Tag, outer: Tag) -> Tag:
        attributes = {k: unescape(v) for k, v in made.attributes.items() if k != "data-name"}
        if "xlink:href" in attributes and not has_xlink:
            attributes["xmlns:xlink"] = XLINK
        editor.taken_ids.update(filter(None, [attributes.get("id")]))
        tag = outer.new(made.name, attributes)
        inner = [converted(child, tag) for child in _not_empty(made.children)]
        return (
            tag.holding(inner) if inner else replace(tag, children=(made.text,) * bool(made.text))
        )

    definitions: list[Tag] = []
    content: list[Tag] = []
    for made in _not_empty(writer.content(MaskPainter(view).nodes(nodes, view), view)):
        if made.name == "defs":
            definitions += [converted(child, replace(like, indent="")) for child in made.children]
        else:
            (definitions if made.name == "mask" else content).append(converted(made, like))
    return definitions, content


def _not_empty(tags: Iterable[text.Tag]) -> list[text.Tag]:
    """A sliver can round to no path at all, which fpdf2 refuses."""
    return [tag for tag in tags if tag.attributes.get("d") != ""]


def redrawn(editor: Editor, tag: Tag, item: Item, nodes: Sequence[Node], *done: str) -> list[Tag]:
    """The element as a group of these nodes. The properties in `done` are part of them already."""
    area = Box.around(node.bounds for node in nodes)
    if area.is_empty:
        return []
    definitions, content = written(editor, nodes, area, tag)
    for definition in definitions:
        editor.add(definition)
    drawn = {child.element for child in item.children}
    links = [attribute.name for attribute in tag.attributes if attribute.name.endswith("href")]
    group = tag.edited(lambda child: _kept_for_others(child) if child.element in drawn else [child])
    group = unset(group, *shapes.GEOMETRY, *_INITIAL, "fill", "preserveAspectRatio", *links, *done)
    group = group.renamed("g")
    if item.kind == "use" and (tag.get("x") or tag.get("y")):
        group = group.set("transform", transform_text(item.matrix))
    for name in done:
        if any(key == name for key, _ in editor.from_sheets(item.element)):
            group = editor.set(group, name, "1" if name == "opacity" else "none")
    above = item.parent.context.style if item.parent else None
    inherited = above or editor.document.style_in_place(item.element.getparent())
    if editor.from_sheets(item.element):
        inherited = item.context.style
    for attribute in reset(tag.new("g"), inherited).attributes:
        group = editor.set(group, attribute.name, attribute.value)
    if not group.attributes and not group.tags and not group.cancelled:
        return content
    return [group.holding(content)]


def _kept_for_others(tag: Tag) -> list[Tag]:
    """Art with an id may be in use elsewhere. If it is not, it goes as an unused definition."""
    return [tag.new("defs").holding([tag])] if any(t.get("id") for t in tag.walk()) else []
