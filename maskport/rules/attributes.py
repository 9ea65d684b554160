"""Paint and transforms, spelled so that a reader needs no cascade and hardly any grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator

from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.exporters.svg.numbers import significant
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import ATTRIBUTES, TAGS, color_of, is_paint
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.structure import written_out
from maskport.rules.styles import stated

_FILL = ("fill", "fill-opacity", "fill-rule")
_STROKE = (
    "stroke", "stroke-opacity", "stroke-width", "stroke-linecap", "stroke-linejoin",
    "stroke-miterlimit", "stroke-dasharray", "stroke-dashoffset",
)  # fmt: skip
_KEYWORDS = "none|inherit|initial|unset|revert|currentcolor|transparent"
_COMMON_NAMES = "black|white|red|green|blue|yellow|gray"
_LATE_ROTATION_ABOUT_A_POINT = re.compile(r"\)[\s,]*rotate\s*\(\s*[^\s,)]+[\s,]+[^\s)]")
_ONE_MATRIX = re.compile(r"\s*matrix\s*\([^()]*\)\s*")


def _in_style(editor: Editor, element: Element) -> dict[str, str]:
    """What its `style` declares that an attribute could say as well."""
    if not element.get("style"):
        return {}
    declared = dict(editor.document.cascade.declarations(element))
    ruled = {name for name, _ in editor.from_sheets(element)}
    return {
        name: text.strip()
        for name, text in declared.items()
        if name in ATTRIBUTES and name not in ruled and "var(" not in text
    }


def _as_attributes(editor: Editor, tag: Tag) -> list[Tag]:
    for name, text in _in_style(editor, tag.element).items():
        tag = unset(tag, name).set(name, text)
    return [tag]


def _is_stated_twice(editor: Editor, element: Element) -> bool:
    return any(element.get(name, text) != text for name, text in _in_style(editor, element).items())


def _handed_down(editor: Editor, item: Item) -> Iterator[tuple[str, str, Element]]:
    """Each property of paint that a shape inherits, its value, and the element that states it."""
    if item.kind not in TAGS:
        return
    line = [above.element for above in item.lineage()]
    line += line[-1].iterancestors()
    has_stroke = is_paint(item.context.style["stroke"])
    for name in (*_FILL, *(_STROKE if has_stroke else ())):
        for element in line:
            declared = dict(editor.document.cascade.declarations(element))
            text = declared.get(name, element.get(name, "")).strip()
            if text not in ("", "inherit", "unset"):
                if element is not item.element:
                    yield name, text, element
                break


def _inheriting(name: str, summary: str, only_from_root: bool) -> Rule:
    def found(editor: Editor, item: Item) -> dict[str, str]:
        counts = lambda element: not only_from_root or element is editor.document.root
        return {key: text for key, text, element in _handed_down(editor, item) if counts(element)}

    def restated(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
        for key, text in found(editor, item).items():
            tag = editor.set(tag, key, text)
        return [tag]

    rewrite = Rewrite("each shape states it itself", of_drawn=restated)
    return Rule(name, summary, (rewrite,), as_drawn=found)


def _has_default_fill(editor: Editor, item: Item) -> bool:
    if item.kind not in TAGS or item.kind == "line" or stated(editor, item.element, "fill"):
        return False
    return all(name != "fill" for name, _, _ in _handed_down(editor, item))


def _inherits_through_use(editor: Editor, item: Item) -> bool:
    def takes(inner: Item, own: set[Element]) -> bool:
        own = own | {inner.element}
        found = (element for _, _, element in _handed_down(editor, inner))
        return any(e not in own for e in found) or any(
            takes(child, own) for child in inner.children
        )

    return item.kind == "use" and any(takes(child, set()) for child in item.children)


def _early_opacities(_: Editor, element: Element) -> list[str]:
    names = list(element.attrib)
    pairs = ((f"{which}-opacity", which) for which in ("fill", "stroke"))
    return [a for a, b in pairs if a in names and b in names and names.index(a) < names.index(b)]


def _with_opacities_last(editor: Editor, tag: Tag) -> list[Tag]:
    for name in _early_opacities(editor, tag.element):
        tag = tag.without(name).set(name, tag.element.get(name))
    return [tag]


def _colors(name: str, summary: str, pattern: str) -> Rule:
    def names(editor: Editor, element: Element) -> list[str]:
        kinds = ("fill", "stroke", "stop-color")
        return [kind for kind in kinds if re.fullmatch(pattern, stated(editor, element, kind))]

    def restated(editor: Editor, tag: Tag) -> list[Tag]:
        style = editor.document.style_in_place(tag.element)
        for kind in names(editor, tag.element):
            value = style[kind] if kind == "stop-color" else style[kind][1]
            if value is None:
                raise Keep("it is no colour")
            channels = color_of(style, value)[:3]
            tag = editor.set(tag, kind, "#" + "".join(f"{round(255 * c):02x}" for c in channels))
        return [tag]

    rewrite = Rewrite("it becomes six hex digits", of_written=restated)
    return Rule(name, summary, (rewrite,), as_written=names)


def _has_transform_functions(_: Editor, item: Item) -> bool:
    text = item.element.get("transform")
    return bool(text) and not _ONE_MATRIX.fullmatch(text)


def _as_matrix(_: Editor, tag: Tag, item: Item) -> list[Tag]:
    bare = unset(tag, "transform-origin", "transform-box")
    bare = bare.without("x", "y") if item.kind == "use" else bare
    return [bare.set("transform", f"matrix({' '.join(map(significant, item.matrix))})")]


_AS_ATTRIBUTES = (Rewrite("its properties become attributes", of_written=_as_attributes),)
_AS_MATRIX = (Rewrite("it becomes one matrix", of_drawn=_as_matrix),)

RULES = (
    Rule("style-attribute", "the style attribute", _AS_ATTRIBUTES, as_written=_in_style),
    Rule(
        "style-over-attribute",
        "a style that overrides an attribute",
        _AS_ATTRIBUTES,
        as_written=_is_stated_twice,
    ),
    _inheriting("inherited-paint", "paint that a shape inherits", only_from_root=False),
    _inheriting("root-paint", "paint that a shape inherits from the root", only_from_root=True),
    Rule(
        "use-inheritance",
        "paint that a shape inherits through a <use>",
        (Rewrite("a copy of what it refers to takes its place", of_drawn=written_out),),
        as_drawn=_inherits_through_use,
    ),
    Rule(
        "opacity-before-paint",
        "fill-opacity or stroke-opacity that is written before its paint",
        (Rewrite("it moves behind that", of_written=_with_opacities_last),),
        as_written=_early_opacities,
    ),
    Rule(
        "default-fill",
        "a shape that is black by default",
        (
            Rewrite(
                "its fill is stated",
                of_drawn=lambda editor, tag, _: [editor.set(tag, "fill", "#000000")],
            ),
        ),
        as_drawn=_has_default_fill,
    ),
    _colors("color-names", "a colour by name", f"(?!(?:{_KEYWORDS})$)[a-z]+"),
    _colors(
        "rare-color-names",
        "a colour by name, but for the most common",
        f"(?!(?:{_KEYWORDS}|{_COMMON_NAMES})$)[a-z]+",
    ),
    _colors(
        "color-notations",
        "a colour as rgb() or as three hex digits",
        r"#\w{3}|rgb\([\d\s%.]+,[\d\s%.]+,[\d\s%.]+\)",
    ),
    Rule(
        "transform-functions",
        "a transform other than one matrix()",
        _AS_MATRIX,
        as_drawn=_has_transform_functions,
    ),
    Rule(
        "chained-rotations",
        "a rotation about a point, after another transform in the same list",
        _AS_MATRIX,
        as_drawn=lambda _, i: _LATE_ROTATION_ABOUT_A_POINT.search(i.element.get("transform", "")),
    ),
)
