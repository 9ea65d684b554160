"""Ways to spell a file or a style that a tool does not read, written as plain attributes."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from maskport.editing.declarations import styled, unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Attribute, Tag
from maskport.exporters.svg.numbers import hex_color, transform_text
from maskport.geometry import IDENTITY
from maskport.geometry.pathdata import format_number
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import ATTRIBUTES, INHERITED, SVG, color_of
from maskport.ir import BLACK, Color
from maskport.rules.rule import Rewrite, Rule

_OPACITIES = {
    "fill": "fill-opacity",
    "stroke": "stroke-opacity",
    "stop-color": "stop-opacity",
    "flood-color": "flood-opacity",
}
_CURRENT = re.compile("currentcolor")
_ENTITY = re.compile("&(?!#|(?:amp|lt|gt|quot|apos);)")
_NEW_COLOR = re.compile(
    r"(?!url\(|rgb\([\d\s%.]+,[\d\s%.]+,[\d\s%.]+\)).*\(|#(?:\w{4}|\w{8})$|transparent|rebeccapurple"
)
_COMMENT = re.compile(r"/\*.*?\*/", re.S)
_BEFORE_BRACKET = re.compile(r"\s\(")
_AROUND_BRACKETS = re.compile(r"(?<=\()\s+|\s+(?=[,()])")
_SELECTORS = re.compile(r"(?:^|(?<=[{};]))([^{};]+)\{")
_QUOTED_URL = re.compile(r"""url\(\s*(["'])(#[\w.:-]+)\1\s*\)""")


def stated(editor: Editor, element: Element, name: str) -> str:
    declared = dict(editor.document.cascade.declarations(element))
    return declared.get(name, element.get(name, "")).strip().lower()


def all_stated(editor: Editor, element: Element) -> dict[str, str]:
    """Its attributes, under what is declared for it; as written."""
    return dict(element.items()) | dict(editor.document.cascade.declarations(element))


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
    return [name for name in names if stated(editor, element, name).endswith("%")]


def _as_fractions(editor: Editor, tag: Tag) -> list[Tag]:
    style = editor.document.style_in_place(tag.element)
    for name in _percent_opacities(editor, tag.element):
        tag = editor.set(tag, name, format_number(style[name], 4))
    return [tag]


def _has_sheets(editor: Editor, element: Element) -> bool:
    return element is editor.document.root and any(
        editor.from_sheets(member) for member in element.iter("{*}*") if editor.live.has_states
    )


def _inlined(editor: Editor, tag: Tag) -> list[Tag]:
    if any(editor.live.possible(element) for element in editor.drawing.tags):
        raise Keep("it has state or media rules")

    def inline(inner: Tag) -> list[Tag]:
        if inner.local_name == "style":
            return []
        if inner.local_name == "defs" and not inner.tags and not inner.attributes:
            return []
        ruled = {name for name, _ in editor.from_sheets(inner.element)}
        declared = editor.document.cascade.declarations(inner.element) if ruled else ()
        for name, text in dict(declared).items():
            if name in ruled and name in ATTRIBUTES and "var(" not in text:
                inner = unset(inner, name).set(name, text)
            elif name in ruled:
                inner = styled(inner, name, text)
        return [inner]

    return inline(tag.mapped(inline))


_INLINED = Rewrite("all the file's rules become attributes", of_written=_inlined)


def _sheets(name: str, summary: str, has: Callable[[Editor], object]) -> Rule:
    """A tool reads rules up to a point. Past that, all of them become attributes."""
    test = lambda editor, element: _has_sheets(editor, element) and has(editor)
    advice = "write its styles as attributes"
    return Rule(name, summary, (_INLINED,), as_written=test, advice=advice)


def _text(editor: Editor) -> str:
    return "\n".join("".join(sheet.itertext()) for sheet in editor.document.root.iter("{*}style"))


def _selects_otherwise(editor: Editor, plain: str) -> bool:
    lists = _SELECTORS.findall(_COMMENT.sub("", _text(editor)))
    return not all(re.fullmatch(plain, part.strip()) for text in lists for part in text.split(","))


def _ruled(editor: Editor) -> list[Element]:
    return [member for member in editor.drawing.order if editor.from_sheets(member)]


def _needs_the_cascade(editor: Editor) -> bool:
    """Whether it takes more than reading one sheet of paint properties from top to bottom."""
    document, order, ruled = editor.document, editor.drawing.order, _ruled(editor)

    def has_rival_classes(element: Element) -> bool:
        names = [found.name for found in document.cascade.possible(element)]
        return len(element.get("class", "").split()) > 1 and len(set(names)) < len(names)

    sheets = list(document.root.iter("{*}style"))
    return (
        len(sheets) > 1
        or any(order[sheet] > order[ruled[0]] for sheet in sheets)
        or any(sign in _text(editor) for sign in ("!", "/*", "display"))
        or "stop" in map(document.tag, ruled)
        or any(map(has_rival_classes, ruled))
    )


def _quoted(editor: Editor, element: Element) -> list[tuple[str, str]]:
    return [pair for pair in element.items() if _QUOTED_URL.search(pair[1])]


def _unquoted(editor: Editor, tag: Tag) -> list[Tag]:
    for name, text in _quoted(editor, tag.element):
        tag = tag.set(name, _QUOTED_URL.sub(r"url(\2)", text))
    return [tag]


def _colors(
    name: str, summary: str, is_lacking: re.Pattern[str], only_if_set: bool = False
) -> Rule:
    def names(editor: Editor, element: Element) -> list[str]:
        found = [name for name in _OPACITIES if is_lacking.match(stated(editor, element, name))]
        if (
            found
            and only_if_set
            and editor.document.style_in_place(element)["color"].stated == BLACK
        ):
            return []
        return found

    def restated(editor: Editor, tag: Tag) -> list[Tag]:
        style = editor.document.style_in_place(tag.element)
        for name in names(editor, tag.element):
            is_paint = name in ("fill", "stroke")
            url, value = style[name] if is_paint else (None, style[name])
            color = Color(0, 0, 0, 0) if value is None else color_of(style, value)
            if url or (color.live and color.live.kind == "inherited"):
                text = f"url({url})" if url else "#000"
            else:
                text = hex_color(color) if color.alpha or not is_paint else "none"
            tag = editor.set(tag, name, text)
            if color.alpha < 1 and text[0] == "#":
                opacity = color.alpha * style[_OPACITIES[name]]
                tag = editor.set(tag, _OPACITIES[name], format_number(opacity, 4))
        return [tag]

    rewrite = Rewrite(
        "it becomes a hex colour, which no longer follows a page", of_written=restated
    )
    return Rule(name, summary, (rewrite,), as_written=names)


def _inherit_keywords(editor: Editor, element: Element) -> list[str]:
    """Where it says no more than to leave the property out."""
    declared = all_stated(editor, element)
    names = [name for name, text in declared.items() if text.strip().lower() == "inherit"]
    ruled = dict(editor.from_sheets(element)) if names else {}
    return [name for name in names if name in INHERITED and name not in ruled]


def _tidied(name: str, text: str) -> str:
    if name == "style":
        return _COMMENT.sub("", text) if "url(" not in text else text
    if name == "transform":
        return _AROUND_BRACKETS.sub("", text).strip() if _BEFORE_BRACKET.search(text) else text
    is_color = name in _OPACITIES and "url(" not in text.lower() and "--" not in text
    if not is_color or text.strip().startswith("#") or _CURRENT.search(text.lower()):
        return text.strip() if is_color else text
    return _AROUND_BRACKETS.sub("", text.strip().lower())


def _loose_values(editor: Editor, element: Element) -> dict[str, str]:
    tidied = {name: _tidied(name, text) for name, text in element.items()}
    changed = {name: text for name, text in tidied.items() if text != element.get(name)}
    return changed if editor.document.tag(element) else {}


def _with_values_tidied(editor: Editor, tag: Tag) -> list[Tag]:
    for name, text in _loose_values(editor, tag.element).items():
        tag = tag.set(name, text)
    return [tag]


def _unmasking(editor: Editor, element: Element) -> list[str]:
    return [name for name in ("clip-path", "mask") if stated(editor, element, name) == "none"]


def _has_css_transform(editor: Editor, item: Item) -> bool:
    return item.matrix != IDENTITY and bool(
        stated(editor, item.element, "transform-origin")
        or "transform" in dict(editor.document.cascade.declarations(item.element))
    )


def _with_transform_attribute(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    names = ("transform", "transform-origin", "transform-box")
    if editor.live.moves(item) or any(k in names for k, _ in editor.from_sheets(item.element)):
        raise Keep("a rule or an animation sets it")
    bare = unset(tag, *names, *(("x", "y") if item.kind == "use" else ()))
    return [bare.set("transform", transform_text(item.matrix))]


RULES = (
    Rule(
        "xml-entities",
        "an XML entity",
        (Rewrite("it is spelled out", of_written=_without_entities),),
        as_written=_has_entities,
        is_of_file=True,
    ),
    Rule(
        "namespace-prefixes",
        "a namespace prefix on SVG's elements",
        (Rewrite("SVG becomes the default namespace", of_written=_without_prefix),),
        as_written=lambda editor, element: element is editor.document.root and element.prefix,
    ),
    Rule(
        "percent-opacity",
        "an opacity in percent",
        (Rewrite("it becomes a fraction", of_written=_as_fractions),),
        as_written=_percent_opacities,
    ),
    _sheets("style-sheets", "a stylesheet", lambda _: True),
    _sheets(
        "untyped-sheets",
        "a <style> that has attributes, but no type",
        lambda editor: any(
            sheet.attrib and not sheet.get("type") for sheet in editor.document.elements("style")
        ),
    ),
    _sheets(
        "non-class-selectors",
        "a rule for anything but one class",
        lambda editor: _selects_otherwise(editor, r"\.[\w-]+"),
    ),
    _sheets(
        "complex-selectors",
        "a selector of more than a name and a class",
        lambda editor: _selects_otherwise(editor, r"[\w-]*(?:\.[\w-]+)?|@.*"),
    ),
    _sheets(
        "css-cascade",
        "a second or late stylesheet, or one with comments, !important, rival classes, "
        "display or rules for stops",
        _needs_the_cascade,
    ),
    _sheets(
        "cdata-sheets",
        "a stylesheet in a CDATA section",
        lambda editor: any(
            "<![CDATA[" in tag.text()
            for tag in editor.drawing.markup.walk()
            if tag.local_name == "style"
        ),
    ),
    Rule(
        "quoted-urls",
        "a URL in quotes",
        (Rewrite("the quotes are removed", of_written=_unquoted),),
        as_written=_quoted,
    ),
    Rule(
        "inherit-keyword",
        "the keyword inherit",
        (
            Rewrite(
                "it is removed",
                of_written=lambda editor, tag: [
                    unset(tag, *_inherit_keywords(editor, tag.element))
                ],
            ),
        ),
        as_written=_inherit_keywords,
    ),
    Rule(
        "loosely-written-values",
        "a colour in capitals, spaces around a value's brackets, or a comment in a style attribute",
        (Rewrite("it is written plainly", of_written=_with_values_tidied),),
        as_written=_loose_values,
    ),
    _colors("css-colors", "a colour of CSS 3 or later, or var()", _NEW_COLOR),
    _colors("color-property", "the property color", _CURRENT, only_if_set=True),
    _colors("current-color", "currentColor", _CURRENT),
    Rule(
        "css-transforms",
        "a transform in a style, or transform-origin",
        (Rewrite("it becomes a transform attribute", of_drawn=_with_transform_attribute),),
        as_drawn=_has_css_transform,
    ),
    Rule(
        "clip-path-none",
        "clip-path: none or mask: none",
        (
            Rewrite(
                "it is removed",
                of_written=lambda editor, tag: [unset(tag, *_unmasking(editor, tag.element))],
            ),
        ),
        as_written=_unmasking,
    ),
)
