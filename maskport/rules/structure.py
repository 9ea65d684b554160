"""Elements that a tool does not read, written as plain groups and shapes."""

from __future__ import annotations

from maskport.editing import expansion
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.live import GRAPHICS, LEAVES
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.redrawing import redrawn
from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, passes_conditions, root_view
from maskport.ir import Group
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.styles import stated

_PAINTS = ("fill", "stroke")
_CONDITIONS = ("systemLanguage", "requiredFeatures")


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


def _hides_in_vain(editor: Editor, element: Element) -> bool:
    """Whether it states that it is hidden, and all that it draws says otherwise."""
    if stated(editor, element, "visibility") not in ("hidden", "collapse"):
        return False
    inside = (inner for item in editor.drawing.items.get(element, ()) for inner in item.walk())
    return {i.context.style["visibility"] for i in inside if i.kind in LEAVES} == {"visible"}


def _without_visibility(editor: Editor, tag: Tag) -> list[Tag]:
    if _hides_in_vain(editor, tag.element):
        return [editor.set(tag, "visibility", "visible")]
    return _set_aside(editor, tag)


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


def _has_conditions(editor: Editor, element: Element) -> bool:
    """On a <foreignObject>, one makes a tool take the plain text that follows it."""
    is_art = editor.document.tag(element) not in ("", "foreignObject")
    return is_art and any(element.get(name) is not None for name in _CONDITIONS)


def _as_in_a_browser(_: Editor, tag: Tag) -> list[Tag]:
    return [tag.without(*_CONDITIONS)] if passes_conditions(tag.element) else []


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


def _redrawn(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if any(inner.kind == "text" for inner in item.walk()):
        raise Keep("its text would become outlines")
    return redrawn(editor, tag, item, item.content.nodes)


def _is_use(item: Item) -> bool:
    return item.kind == "use" and bool(item.children)


def _is_cut_by_viewport(_: Editor, item: Item) -> bool:
    viewport = item.children[0] if _is_use(item) else item
    if viewport.kind not in ("svg", "symbol") or (
        item.parent and _is_use(item.parent) and viewport is item
    ):
        return False
    return any(isinstance(node, Group) and node.mask for node in viewport.content.nodes)


def _as_clipped_group(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if _is_use(item):
        return written_out(editor, tag, item)
    return [expansion.viewport_as_group(editor, tag, item)]


def _hands_color_down(editor: Editor, item: Item) -> bool:
    document = editor.document
    return _is_use(item) and any(
        "currentcolor" in (str(inner.context.style[which].color).lower() for which in _PAINTS)
        and inner.context.style["color"].stated
        != document.style_in_place(inner.element)["color"].stated
        for inner in item.walk()
        if inner.kind in TAGS
    )


def _is_unsized_symbol(_: Editor, item: Item) -> bool:
    is_sized = item.element.get("width") and item.element.get("height")
    return (
        _is_use(item)
        and not is_sized
        and any(child.kind == "symbol" and child.element.get("viewBox") for child in item.children)
    )


_SET_ASIDE = (Rewrite("it moves into <defs>", of_written=_set_aside),)
_WRITTEN_OUT = (Rewrite("a copy of what it refers to takes its place", of_drawn=written_out),)
REDRAWN = (Rewrite("it is drawn anew, of plain elements", of_drawn=_redrawn),)

RULES = (
    Rule("display-none", "display: none", _SET_ASIDE, as_written=_is_hidden),
    Rule(
        "visibility-hidden",
        "visibility: hidden",
        (Rewrite("what it hides moves into <defs>", of_written=_without_visibility),),
        as_written=lambda *place: _is_invisible(*place) or _hides_in_vain(*place),
    ),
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
    Rule(
        "conditional-attributes",
        "systemLanguage or requiredFeatures",
        (Rewrite("what a browser set to English shows is kept", of_written=_as_in_a_browser),),
        as_written=_has_conditions,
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
        "color-through-use",
        "currentColor that a shape takes from a <use>",
        _WRITTEN_OUT,
        as_drawn=_hands_color_down,
    ),
    Rule(
        "viewport-clips",
        "a <symbol> or a nested <svg> that cuts off what it holds",
        (Rewrite("it becomes a group with a clip", of_drawn=_as_clipped_group),),
        as_drawn=_is_cut_by_viewport,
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
)
