"""Elements and styles that a tool does not read, written as plain groups and attributes."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from maskport.exporters.svg.numbers import hex_color, transform_text
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.pathdata import format_number
from maskport.importers.style.cascade import Element
from maskport.importers.svg import live, root
from maskport.importers.svg.markup import SVG
from maskport.importers.svg.shapes import TAGS
from maskport.ir import BLACK, Color, Image
from maskport.ir.walk import values
from maskport.repair import expansion
from maskport.repair.drawing import Item
from maskport.repair.editor import Editor, Keep, unset
from maskport.repair.live import GRAPHICS
from maskport.repair.markup import Attribute, Tag
from maskport.repair.mends import sheets
from maskport.repair.mends.feature import Feature, own_shapes, where_drawn
from maskport.repair.paints import number
from maskport.repair.redrawing import redrawn

_OPACITIES = {"fill": "fill-opacity", "stroke": "stroke-opacity", "stop-color": "stop-opacity"}
_CURRENT = re.compile("currentcolor")
_ENTITY = re.compile("&(?!#|(?:amp|lt|gt|quot|apos);)")
_NEW_COLOR = re.compile(
    r"(?!url\(|rgb\([\d\s%.]+,[\d\s%.]+,[\d\s%.]+\)).*\(|#(?:\w{4}|\w{8})$|transparent|rebeccapurple"
)


def _stated(editor: Editor, element: Element, name: str) -> str:
    declared = dict(editor.document.cascade.declarations(element))
    return declared.get(name, element.get(name, "")).strip().lower()


def _color_feature(what: str, is_lacking: re.Pattern[str], only_if_set: bool = False) -> Feature:
    def names(editor: Editor, element: Element) -> list[str]:
        found = [name for name in _OPACITIES if is_lacking.match(_stated(editor, element, name))]
        if (
            found
            and only_if_set
            and editor.document.style_in_place(element)["color"].stated == BLACK
        ):
            return []
        return found

    def mend(editor: Editor, tag: Tag) -> list[Tag]:
        style = editor.document.style_in_place(tag.element)
        for name in names(editor, tag.element):
            url, value = (None, style[name]) if name == "stop-color" else style[name]
            color = Color(0, 0, 0, 0) if value is None else live.color_of(style, value)
            if url or (color.live and color.live.kind == "inherited"):
                text = f"url({url})" if url else "#000"
            else:
                text = hex_color(color) if color.alpha or name == "stop-color" else "none"
            tag = editor.set(tag, name, text)
            if color.alpha < 1 and text[0] == "#":
                opacity = color.alpha * style[_OPACITIES[name]]
                tag = editor.set(tag, _OPACITIES[name], format_number(opacity, 4))
        return [tag]

    return Feature(what, lambda editor, element: bool(names(editor, element)), mend)


def _is_in_defs(element: Element) -> bool:
    return next(element.iterancestors("{*}defs"), None) is not None


def _is_hidden(editor: Editor, element: Element) -> bool:
    is_art = editor.document.tag(element) in GRAPHICS and element is not editor.document.root
    if not is_art or _is_in_defs(element):
        return False
    return _stated(editor, element, "display") == "none"


def _is_invisible(editor: Editor, element: Element) -> bool:
    items = editor.drawing.items.get(element, ())
    return (
        any(items)
        and all(
            item.kind in (*TAGS, "image") and item.context.style["visibility"] != "visible"
            for item in items
        )
        and not _is_in_defs(element)
    )


def _set_aside(editor: Editor, tag: Tag) -> list[Tag]:
    """Nothing is deleted: in <defs> it stays hidden in every tool."""
    items = editor.drawing.items.get(tag.element, ())
    changes = (editor.live.changes(tag.element), *map(editor.live.in_effect, items))
    if any(name in ("display", "visibility") for found in changes for name in found):
        raise Keep("it can be shown")
    return [tag.new("defs").holding([tag])]


def _chosen(editor: Editor, tag: Tag) -> list[Tag]:
    drawn = {child.element for item in editor.drawing.items[tag.element] for child in item.children}
    is_other = lambda child: child.local_name in (*GRAPHICS, "foreignObject")
    only = tag.edited(
        lambda child: [] if is_other(child) and child.element not in drawn else [child]
    )
    return [only.renamed("g")]


def written_out(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    (inner,) = item.children
    content = expansion.target_of(editor, item)
    if inner.kind in ("symbol", "svg"):
        content = expansion.viewport_as_group(editor, content, inner)
    return expansion.expanded(editor, tag, item, [content])


def _looks_ahead(editor: Editor, item: Item) -> bool:
    """At something outside <defs>."""
    order = editor.drawing.order
    return item.kind == "use" and any(
        order[child.element] > order[item.element] and not _is_in_defs(child.element)
        for child in item.children
    )


def _restating_transforms(what: str, has: Callable[[Editor, Element], object]) -> Feature:
    def mend(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
        names = ("transform", "transform-origin", "transform-box")
        if editor.live.moves(item) or any(k in names for k, _ in editor.from_sheets(item.element)):
            raise Keep("a rule or an animation sets it")
        bare = unset(tag, *names, *(("x", "y") if item.kind == "use" else ()))
        return [bare.set("transform", transform_text(item.matrix))]

    finds = lambda editor, item: item.matrix != IDENTITY and bool(has(editor, item.element))
    return where_drawn(what, finds, mend)


def _has_relative_size(editor: Editor, element: Element) -> bool:
    sizes = (element.get(name, "").strip() for name in ("width", "height"))
    return element is editor.document.root and any(s.endswith(("em", "ex", "%")) for s in sizes)


def _in_pixels(editor: Editor, tag: Tag) -> list[Tag]:
    frame = editor.drawing.frame
    return [tag.set("width", number(frame.width)).set("height", number(frame.height))]


def _shown_box(editor: Editor) -> Box | None:
    """All that the root shows, if that is more or less than its viewBox."""
    frame, (view, aspect) = editor.drawing.frame, root.view_of(editor.document)
    if view is None or view.is_empty:
        return None
    shown = frame.transformed(view.fitted_into(frame, aspect).inverse())
    slack = max(view.width, view.height) / 1000
    return None if shown.contains(view, slack) and view.contains(shown, slack) else shown


def _to_frame(editor: Editor, tag: Tag) -> list[Tag]:
    box = _shown_box(editor)
    assert box
    return [tag.set("viewBox", " ".join(map(number, box.xywh)))]


def _placed_image(item: Item) -> tuple[Image, Affine] | None:
    nodes, matrix = item.content.nodes if item.kind == "image" else (), IDENTITY
    while len(nodes) == 1 and not isinstance(nodes[0], Image):
        matrix, nodes = (
            getattr(nodes[0], "transform", IDENTITY).then(matrix),
            getattr(nodes[0], "children", ()),
        )
    return (nodes[0], matrix) if len(nodes) == 1 and isinstance(nodes[0], Image) else None


def _is_fitted(editor: Editor, item: Item) -> bool:
    placed = _placed_image(item)
    if placed is None:
        return False
    box = placed[0].bounds.transformed(placed[1])
    sizes = (editor.document.length(item.element, n, item.context) for n in ("width", "height"))
    return any(abs(size - own) > own / 200 for size, own in zip(sizes, (box.width, box.height)))


def _has_alpha(_: Editor, item: Item) -> bool:
    images = values(item.content.nodes) if item.kind == "image" else ()
    return any(isinstance(image, Image) and not image.bitmap.is_opaque for image in images)


def _redrawn(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if item.kind == "text":
        label = " ".join("".join(item.element.itertext()).split())
        tag = (
            replace(tag, children=(), end="").without("dx", "dy", "rotate").set("aria-label", label)
        )
    return redrawn(editor, tag, item, item.content.nodes)


def _has_entities(editor: Editor, element: Element) -> bool:
    return element is editor.document.root and any(
        isinstance(text, str) and text.startswith("<!DOCTYPE") and "<!ENTITY" in text
        for text in editor.drawing.markup.children
    )


def _without_entities(editor: Editor, file: Tag) -> list[Tag]:
    def spelled_out(tag: Tag) -> list[Tag]:
        texts = (text for text in tag.children if isinstance(text, str) and text[:1] != "<")
        if tag.element is None or any(map(_ENTITY.search, texts)):
            raise Keep("one stands for elements or text")
        for space, name, written, value in tag.attributes:
            if _ENTITY.search(written):
                prefix = name.partition(":")[2] or None
                value = tag.element.nsmap[prefix] if name.startswith("xmlns") else value
                new = Attribute.new(name, value, space)
                tag = replace(
                    tag, attributes=tuple(new if a.name == name else a for a in tag.attributes)
                )
        return [tag]

    file = file.mapped(spelled_out)
    rest = (c for c in file.children if not (isinstance(c, str) and c.startswith("<!DOCTYPE")))
    return [replace(file, children=tuple(rest))]


def _without_prefix(editor: Editor, root: Tag) -> list[Tag]:
    def plain(tag: Tag) -> list[Tag]:
        if tag.element is None or not editor.document.tag(tag.element):
            return [tag]
        return [replace(tag, name=tag.local_name, end=tag.end.replace(tag.name, tag.local_name))]

    return [plain(root.mapped(plain))[0].set("xmlns", SVG)]


def _percent_opacities(editor: Editor, element: Element) -> list[str]:
    names = ("opacity", *_OPACITIES.values())
    return [name for name in names if _stated(editor, element, name).endswith("%")]


def _as_fractions(editor: Editor, tag: Tag) -> list[Tag]:
    style = editor.document.style_in_place(tag.element)
    for name in _percent_opacities(editor, tag.element):
        tag = editor.set(tag, name, format_number(style[name], 4))
    return [tag]


FEATURES = {
    "entities": Feature("an XML entity", _has_entities, _without_entities, is_of_file=True),
    "prefixes": Feature(
        "a namespace prefix on SVG's elements",
        lambda editor, element: element is editor.document.root and bool(element.prefix),
        _without_prefix,
    ),
    "percent-opacity": Feature(
        "an opacity in percent", lambda *place: bool(_percent_opacities(*place)), _as_fractions
    ),
    **sheets.FEATURES,
    "css-colors": _color_feature("a colour of CSS 3 or later, or var()", _NEW_COLOR),
    "text-colors": _color_feature("the property color", _CURRENT, only_if_set=True),
    "current-color": _color_feature("currentColor", _CURRENT),
    "hidden-elements": Feature("display: none", _is_hidden, _set_aside),
    "invisible-shapes": Feature("visibility: hidden", _is_invisible, _set_aside),
    "loose-clips": Feature(
        "a <clipPath> outside <defs>",
        lambda editor, element: (
            editor.document.tag(element) == "clipPath" and not _is_in_defs(element)
        ),
        lambda _, tag: [tag.new("defs").holding([tag])],
    ),
    "links": Feature(
        "a link",
        lambda editor, element: editor.document.tag(element) == "a",
        lambda _, tag: [tag.renamed("g")],
    ),
    "switches": Feature(
        "a <switch>",
        lambda editor, e: editor.document.tag(e) == "switch" and e in editor.drawing.items,
        _chosen,
    ),
    "uses": where_drawn(
        "a <use>", lambda _, item: item.kind == "use" and bool(item.children), written_out
    ),
    "forward-uses": where_drawn("a <use> of what comes later", _looks_ahead, written_out),
    "faded-uses": where_drawn(
        "opacity on a <use>",
        lambda _, item: (
            item.kind == "use" and bool(item.children) and item.context.style["opacity"] < 1
        ),
        written_out,
    ),
    "transform-origins": _restating_transforms(
        "transform-origin", lambda editor, e: _stated(editor, e, "transform-origin")
    ),
    "css-transforms": _restating_transforms(
        "a transform in a style",
        lambda editor, e: "transform" in dict(editor.document.cascade.declarations(e)),
    ),
    "idle-clips": Feature(
        "clip-path: none",
        lambda editor, element: _stated(editor, element, "clip-path") == "none",
        lambda _, tag: [unset(tag, "clip-path")],
    ),
    "symbols": where_drawn(
        "a <symbol>",
        lambda _, item: (
            item.kind == "use" and any(c.kind in ("symbol", "svg") for c in item.children)
        ),
        written_out,
    ),
    "unsized-symbols": where_drawn(
        "a <symbol> that is given no size",
        lambda _, item: (
            item.kind == "use"
            and not (item.element.get("width") and item.element.get("height"))
            and any(
                child.kind == "symbol" and child.element.get("viewBox") for child in item.children
            )
        ),
        written_out,
    ),
    "viewports": where_drawn(
        "a nested <svg>",
        lambda _, item: item.kind == "svg" and not (item.parent and item.parent.kind == "use"),
        lambda editor, tag, item: [expansion.viewport_as_group(editor, tag, item)],
    ),
    "relative-sizes": Feature("a size in em or percent", _has_relative_size, _in_pixels),
    "letterboxes": Feature(
        "a viewBox of another shape than the picture",
        lambda editor, element: element is editor.document.root and bool(_shown_box(editor)),
        _to_frame,
    ),
    "fitted-images": where_drawn("an image that is fitted into its box", _is_fitted, _redrawn),
    "image-alpha": where_drawn("the transparent pixels of an image", _has_alpha),
    "images": where_drawn("an image", lambda _, item: item.kind == "image"),
    "text": where_drawn("text", lambda _, item: item.kind == "text", _redrawn),
    "markers": where_drawn(
        "a marker",
        lambda _, item: item.kind in TAGS and len(own_shapes(item)) < len(item.content.nodes),
        _redrawn,
    ),
}
