"""Elements that a tool does not read, written as plain groups and shapes."""

from __future__ import annotations

from maskport.editing import expansion
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.live import GRAPHICS
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.redrawing import redrawn
from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, root_view
from maskport.ir import Image
from maskport.ir.walk import values
from maskport.passes import stand_ins
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.splicing import own_shapes
from maskport.rules.styles import stated


def _is_in_defs(element: Element) -> bool:
    return next(element.iterancestors("{*}defs"), None) is not None


def _is_hidden(editor: Editor, element: Element) -> bool:
    is_art = editor.document.tag(element) in GRAPHICS and element is not editor.document.root
    if not is_art or _is_in_defs(element):
        return False
    return stated(editor, element, "display") == "none"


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


def _has_relative_size(editor: Editor, element: Element) -> bool:
    sizes = (element.get(name, "").strip() for name in ("width", "height"))
    return element is editor.document.root and any(s.endswith(("em", "ex", "%")) for s in sizes)


def _in_pixels(editor: Editor, tag: Tag) -> list[Tag]:
    frame = editor.drawing.frame
    return [tag.set("width", number(frame.width)).set("height", number(frame.height))]


def _shown_box(editor: Editor) -> Box | None:
    """All that the root shows, if that is more or less than its viewBox."""
    frame, (view, aspect) = editor.drawing.frame, root_view(editor.document)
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
    return redrawn(editor, tag, item, item.content.nodes)


def _is_use(item: Item) -> bool:
    return item.kind == "use" and bool(item.children)


def _is_unsized_symbol(_: Editor, item: Item) -> bool:
    is_sized = item.element.get("width") and item.element.get("height")
    return (
        _is_use(item)
        and not is_sized
        and any(child.kind == "symbol" and child.element.get("viewBox") for child in item.children)
    )


_SET_ASIDE = (Rewrite("it moves into <defs>", of_written=_set_aside),)
_WRITTEN_OUT = (Rewrite("a copy of what it refers to takes its place", of_drawn=written_out),)
_REDRAWN = (Rewrite("it is drawn anew, of plain elements", of_drawn=_redrawn),)
_TRACED = Rewrite(
    "it is traced, as it has one colour",
    lambda image, setting: stand_ins.for_image(image, setting.area),
    approximates=True,
    method="tracing",
)

RULES = (
    Rule("display-none", "display: none", _SET_ASIDE, as_written=_is_hidden),
    Rule("visibility-hidden", "visibility: hidden", _SET_ASIDE, as_written=_is_invisible),
    Rule(
        "clips-outside-defs",
        "a <clipPath> outside <defs>",
        (Rewrite("it moves into <defs>", of_written=lambda _, t: [t.new("defs").holding([t])]),),
        as_written=lambda editor, e: editor.document.tag(e) == "clipPath" and not _is_in_defs(e),
    ),
    Rule(
        "links",
        "a link",
        (Rewrite("it becomes a group", of_written=lambda _, tag: [tag.renamed("g")]),),
        as_written=lambda editor, element: editor.document.tag(element) == "a",
    ),
    Rule(
        "switches",
        "a <switch>",
        (Rewrite("it becomes a group of the child that is drawn", of_written=_chosen),),
        as_written=lambda editor, e: (
            editor.document.tag(e) == "switch" and e in editor.drawing.items
        ),
    ),
    Rule("uses", "a <use>", _WRITTEN_OUT, as_drawn=lambda _, item: _is_use(item)),
    Rule("forward-uses", "a <use> of what comes later", _WRITTEN_OUT, as_drawn=_looks_ahead),
    Rule(
        "use-opacity",
        "opacity on a <use>",
        _WRITTEN_OUT,
        as_drawn=lambda _, item: _is_use(item) and item.context.style["opacity"] < 1,
    ),
    Rule(
        "symbols",
        "a <symbol>",
        _WRITTEN_OUT,
        as_drawn=lambda _, item: _is_use(item) and item.children[0].kind in ("symbol", "svg"),
    ),
    Rule(
        "unsized-symbols",
        "a <symbol> that is given no size",
        _WRITTEN_OUT,
        as_drawn=_is_unsized_symbol,
    ),
    Rule(
        "nested-svg",
        "a nested <svg>",
        (
            Rewrite(
                "it becomes a group, with a clip if its viewport hides anything",
                of_drawn=lambda editor, tag, item: [expansion.viewport_as_group(editor, tag, item)],
            ),
        ),
        as_drawn=lambda _, item: item.kind == "svg" and not (item.parent and _is_use(item.parent)),
    ),
    Rule(
        "relative-root-size",
        "a size in em or percent",
        (Rewrite("it is stated in pixels", of_written=_in_pixels),),
        as_written=_has_relative_size,
    ),
    Rule(
        "root-aspect-ratio",
        "a viewBox of another shape than the picture",
        (Rewrite("the viewBox becomes all that shows", of_written=_to_frame),),
        as_written=lambda editor, element: element is editor.document.root and _shown_box(editor),
    ),
    Rule(
        "image-aspect-ratio", "an image that is fitted into its box", _REDRAWN, as_drawn=_is_fitted
    ),
    Rule("image-alpha", "the transparent pixels of an image", as_drawn=_has_alpha),
    Rule(
        "images",
        "an image",
        (_TRACED,),
        in_art=lambda node: isinstance(node, Image),
        as_drawn=lambda _, item: item.kind == "image",
        left_out=lambda _: [],
        advice="trace it in the editor",
    ),
    Rule(
        "markers",
        "a marker",
        _REDRAWN,
        as_drawn=lambda _, item: (
            item.kind in TAGS and len(own_shapes(item)) < len(item.content.nodes)
        ),
    ),
)
