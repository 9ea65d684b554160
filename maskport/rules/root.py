"""The opening of a file and its root element, which small readers parse with the least care."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from maskport.editing.editor import Editor, Keep
from maskport.editing.live import GRAPHICS
from maskport.editing.markup import Tag, codec_for
from maskport.editing.paints import number
from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import root_view
from maskport.rules.rule import Rewrite, Rule

# LVGL looks for the picture's size in this many bytes.
_HEAD_BYTES = 512
_SIZES = ("width", "height")


def _of_root(test: Callable[[Editor, Element], object]) -> Callable[[Editor, Element], object]:
    return lambda editor, element: element is editor.document.root and test(editor, element)


def _prologue(file: Tag) -> list[str]:
    return [str(text) for text in file.children[: file.children.index(file.tags[0])]]


def _has_prologue(editor: Editor, _: Element) -> bool:
    texts = _prologue(editor.drawing.markup)
    starts_late = bool(texts) and not texts[0].startswith("<?xml")
    return starts_late or any(text.startswith("<!") for text in texts)


def _without_prologue(editor: Editor, file: Tag) -> list[Tag]:
    """Its comments may hold a licence, so they move into the root."""
    texts, svg = _prologue(file), file.tags[0]
    if codec_for(editor.drawing.source.data)[0] != "utf-8":
        raise Keep("the file is not in UTF-8")
    if any("<!ENTITY" in text for text in texts):
        raise Keep("it declares entities")
    comments = [text for text in texts if text.startswith("<!--")]
    instructions = [f"{text}\n" for text in texts if text.startswith("<?")]
    svg = replace(svg, children=(*comments, *svg.children), indent="")
    return [replace(file, children=(*instructions, svg, *file.children[len(texts) + 1 :]))]


def _head_length(file: Tag) -> int:
    start_tag = replace(file.tags[0], children=(), end="").text()
    return len("".join([*_prologue(file), start_tag]).encode(errors="replace"))


def _with_short_head(editor: Editor, file: Tag) -> list[Tag]:
    (file,) = _without_prologue(editor, file)
    svg = file.tags[0]
    is_foreign = lambda name: ":" in name and not name.startswith(("xml:", "xmlns:xlink"))
    declarations = [a for a in svg.attributes if is_foreign(a.name) and a.name[:6] == "xmlns:"]

    def declaring(child: Tag) -> list[Tag]:
        text = child.text()
        for _, name, _, value in declarations:
            if f"{name[6:]}:" in text and child.get(name) is None:
                child = child.set(name, value)
        return [child]

    kept = (a._replace(space=" ") for a in svg.attributes if not is_foreign(a.name))
    short = replace(svg, attributes=tuple(kept), tail="").edited(declaring)
    file = file.edited(lambda _: [short])
    if _head_length(file) >= _HEAD_BYTES:
        raise Keep("the root's own attributes are too long")
    return [file]


def _size_first(svg: Tag) -> Tag:
    view = svg.get("viewBox")
    return svg if view is None else svg.without("viewBox").set("viewBox", view)


def _in_pixels(editor: Editor, svg: Tag) -> list[Tag]:
    frame, was_sized = editor.drawing.frame, all(map(svg.get, _SIZES))
    svg = svg.set("width", number(frame.width)).set("height", number(frame.height))
    return [svg if was_sized else _size_first(svg)]


def _has_early_view_box(_: Editor, svg: Element) -> bool:
    names = [name for name in svg.attrib if name in (*_SIZES, "viewBox")]
    return "viewBox" in names[:-1]


def _is_sized_in_units(_: Editor, svg: Element) -> bool:
    sizes = (svg.get(name, "1").strip() for name in _SIZES)
    return any(size.endswith(("pt", "pc", "mm", "cm", "in")) for size in sizes)


def _with_view_box(svg: Tag, box: Box) -> Tag:
    return svg.set("viewBox", " ".join(map(number, box.xywh)))


def _view_box(editor: Editor) -> Box:
    return root_view(editor.document)[0] or editor.drawing.frame


def _moved_into(editor: Editor, svg: Tag, box: Box) -> list[Tag]:
    """With another viewBox, and its art in a group that makes up for that."""
    old, is_art = _view_box(editor), lambda tag: tag.local_name in GRAPHICS
    matrix = old.fitted_into(box, root_view(editor.document)[1])
    art = list(filter(is_art, svg.tags))
    group = svg.new("g", {"transform": transform_text(matrix)}).holding(art)
    svg = svg.edited(lambda tag: [group] * (tag is art[-1]) if is_art(tag) else [tag])
    return [_with_view_box(svg, box)]


def _at_origin(editor: Editor, svg: Tag) -> list[Tag]:
    view = _view_box(editor)
    return _moved_into(editor, svg, Box(0, 0, view.width, view.height))


def _is_scaled(editor: Editor, _: Element) -> bool:
    view, frame = _view_box(editor), editor.drawing.frame
    return max(abs(view.width / frame.width - 1), abs(view.height / frame.height - 1)) > 1e-4


_STATED = (Rewrite("it is stated in pixels", of_written=_in_pixels),)

RULES = (
    Rule(
        "prologue",
        "a comment, a DOCTYPE or a space before the root",
        (
            Rewrite(
                "it is removed, and its comments move into the root", of_written=_without_prologue
            ),
        ),
        as_written=_of_root(_has_prologue),
        is_of_file=True,
    ),
    Rule(
        "missing-root-size",
        "a root without width and height",
        _STATED,
        as_written=_of_root(lambda _, svg: not all(map(svg.get, _SIZES))),
    ),
    Rule(
        "root-size-units",
        "a size in points, millimetres or inches",
        _STATED,
        as_written=_of_root(_is_sized_in_units),
    ),
    Rule(
        "missing-viewbox",
        "a root without a viewBox, at another size than its own",
        (
            Rewrite(
                "it gets one of its own size",
                of_written=lambda editor, svg: [_with_view_box(svg, editor.drawing.frame)],
            ),
        ),
        as_written=_of_root(lambda _, svg: svg.get("viewBox") is None),
    ),
    Rule(
        "viewbox-before-size",
        "a viewBox that is written before the width and the height",
        (Rewrite("it moves behind them", of_written=lambda _, svg: [_size_first(svg)]),),
        as_written=_of_root(_has_early_view_box),
    ),
    Rule(
        "viewbox-scale",
        "a viewBox of another size than the picture",
        (
            Rewrite(
                "a group scales the art",
                of_written=lambda editor, svg: _moved_into(editor, svg, editor.drawing.frame),
            ),
        ),
        as_written=_of_root(_is_scaled),
    ),
    Rule(
        "viewbox-origin",
        "a viewBox that does not start at 0 0",
        (Rewrite("a group moves the art", of_written=_at_origin),),
        as_written=_of_root(lambda editor, _: any(_view_box(editor)[:2])),
    ),
    Rule(
        "long-root-tag",
        f"a root tag that ends after the first {_HEAD_BYTES} bytes",
        (
            Rewrite(
                "an editor's attributes go, and its namespaces move to the root's children",
                of_written=_with_short_head,
            ),
        ),
        as_written=_of_root(lambda editor, _: _head_length(editor.drawing.markup) >= _HEAD_BYTES),
        is_of_file=True,
    ),
)
