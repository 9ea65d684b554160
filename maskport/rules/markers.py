"""Markers, and the context paint that they and a <use> can hand to their content."""

from __future__ import annotations

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.live import MARKERS
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import MARKABLE
from maskport.ir import Group
from maskport.rules.rule import Rule
from maskport.rules.structure import REDRAWN
from maskport.rules.styles import stated


def _markers_of(editor: Editor, item: Item) -> list[Element]:
    urls = (item.context.style[name] for name in MARKERS) if item.kind in MARKABLE else ()
    found = (editor.document.ids.get(url[1:]) for url in urls if url)
    return [each for each in found if each is not None and editor.document.tag(each) == "marker"]


def _takes_context_paint(editor: Editor, item: Item) -> bool:
    members = [e for marker in _markers_of(editor, item) for e in marker.iter("{*}*")]
    members += [inner.element for inner in item.walk()] if item.kind == "use" else ()
    return any(
        stated(editor, e, which).startswith("context-")
        for e in members
        for which in ("fill", "stroke")
    )


def _has_complex_markers(editor: Editor, item: Item) -> bool:
    markers = _markers_of(editor, item)
    placed = [node for node in item.content.nodes if isinstance(node, Group)] if markers else []
    is_plain = lambda marker: (
        marker.get("orient") == "auto"
        and marker.get("markerUnits") != "userSpaceOnUse"
        and not any(_markers_of(editor, i) for e in marker for i in editor.drawing.items.get(e, ()))
    )
    is_cut = any(isinstance(part, Group) and part.mask for node in placed for part in node.children)
    return bool(markers) and (is_cut or not placed or not all(map(is_plain, markers)))


RULES = (
    Rule("context-paint", "context-fill or context-stroke", REDRAWN, as_drawn=_takes_context_paint),
    Rule("markers", "a marker", REDRAWN, as_drawn=_markers_of),
    Rule(
        "complex-markers",
        "a marker that is cut off, empty, at a fixed angle, in user units or holds another",
        REDRAWN,
        as_drawn=_has_complex_markers,
    ),
)
