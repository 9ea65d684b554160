"""Text: spelled more plainly where that keeps it text, and otherwise turned into outlines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.editing.outlining import as_outlines
from maskport.editing.paints import number
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import Style, is_standard_font, text_baseline
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.structure import written_out
from maskport.rules.styles import stated

_SPANS = ("{*}tspan", "{*}textPath", "{*}a")
_POSITIONS = ("x", "y", "dx", "dy")
_BASELINES = ("dominant-baseline", "alignment-baseline")
_NUMBER = re.compile(r"[-+\d.e\s,]*")
_LOOSE_SPACE = re.compile(r"^\s|\s$|\s\s|[\n\r\t]", re.ASCII)
_BEYOND_LATIN_1 = re.compile("[^\0-\xff]")
# A size that is rounded by more than this share makes a word of ten letters wrong by half a letter.
_NOTICEABLE = 0.05

OUTLINES = Rewrite(
    "it becomes outlines, with --outline-text", of_written=as_outlines, outlines_text=True
)


def _words(element: Element) -> str:
    """Those that are drawn, as they are written."""
    is_span = lambda child: child.tag.rpartition("}")[2] in ("tspan", "textPath", "a")
    inner = (
        (_words(c) if is_span(c) else "") + (c.tail or "") for c in element.iterchildren("{*}*")
    )
    return (element.text or "") + "".join(inner)


def _is_set(length: str) -> bool:
    """Whether it is other than zero."""
    return bool(re.search("[1-9]|sub|super", length))


def _spans(item: Item) -> Iterator[Element]:
    return item.element.iter("{*}text", *_SPANS)


def _styles(editor: Editor, item: Item) -> Iterator[Style]:
    yield item.context.style
    yield from map(editor.document.style_in_place, item.element.iterdescendants(*_SPANS))


def _text(name: str, summary: str, test: Callable[[Editor, Item], object], *exact: Rewrite) -> Rule:
    def uses(editor: Editor, item: Item) -> object:
        return item.kind == "text" and item.content.nodes and test(editor, item)

    return Rule(name, summary, (*exact, OUTLINES), as_drawn=uses)


def _styled(name: str, summary: str, test: Callable[[Style], object], *exact: Rewrite) -> Rule:
    """A feature of the style of a text, or of any span in it."""
    return _text(name, summary, lambda editor, item: any(map(test, _styles(editor, item))), *exact)


def _marked(name: str, summary: str, test: Callable[[Element], object], *exact: Rewrite) -> Rule:
    """A feature of the markup of a text, or of any span in it."""
    return _text(name, summary, lambda _, item: any(map(test, _spans(item))), *exact)


def _restating(summary: str, values: Callable[[Style], dict[str, str]], *gone: str) -> Rewrite:
    """Each span says for itself what it took from a shorthand, a rule or an ancestor."""

    def restated(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
        styles = dict(zip(_spans(item), _styles(editor, item)))

        def restate(span: Tag) -> list[Tag]:
            if span.element not in styles:
                return [span]
            own = values(styles[span.element])
            span = unset(span, *gone, *own)
            for name, value in own.items():
                span = editor.set(span, name, value)
            return [span]

        return restate(tag.mapped(restate))

    return Rewrite(summary, of_drawn=restated)


def _font_size(style: Style) -> dict[str, str]:
    return {"font-size": number(style["font-size"])}


def _font(style: Style) -> dict[str, str]:
    quoted = (
        f"'{name}'" if re.search(r"[^\w -]|\b\d", name) else name for name in style["font-family"]
    )
    weight = {400: "normal", 700: "bold"}.get(style["font-weight"]) or number(style["font-weight"])
    return _font_size(style) | {
        "font-family": ", ".join(quoted) or "serif",
        "font-weight": weight,
        "font-style": style["font-style"],
    }


def _stated_above(editor: Editor, item: Item, name: str) -> Iterator[str]:
    """What each span of a text states, and then the nearest ancestor that states anything."""
    yield from filter(None, (stated(editor, span, name) for span in _spans(item)))
    if not stated(editor, item.element, name):
        above = (*(each.element for each in item.lineage()), editor.document.root)
        yield next(filter(None, (stated(editor, element, name) for element in above)), "")


def _has_font_shorthand(editor: Editor, item: Item) -> bool:
    is_spelled_out = all(stated(editor, item.element, name) for name in _font(item.context.style))
    return not is_spelled_out and any(_stated_above(editor, item, "font"))


def _has_pixel_size(editor: Editor, item: Item) -> bool:
    return any(text.endswith("px") for text in _stated_above(editor, item, "font-size"))


def _has_relative_size(editor: Editor, item: Item) -> bool:
    sizes = (text.removesuffix("px") for text in _stated_above(editor, item, "font-size"))
    return not all(text and _NUMBER.fullmatch(text) for text in sizes)


def _is_fractional(style: Style) -> bool:
    size = style["font-size"]
    return abs(size - round(size)) > size * _NOTICEABLE


def _has_web_font(editor: Editor, item: Item) -> bool:
    faces = editor.document.cascade.font_faces
    given = {rule.get("font-family", "").strip("\"' ").lower() for rule, _ in faces}
    styles = _styles(editor, item) if given else ()
    return any(name.lower() in given for style in styles for name in style["font-family"][:1])


def _in_user_units(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    styles, viewport = dict(zip(_spans(item), _styles(editor, item))), item.context.viewport

    def restate(span: Tag) -> list[Tag]:
        for name in _POSITIONS if span.element in styles else ():
            if not _NUMBER.fullmatch(text := span.get(name) or ""):
                parts, style = text.replace(",", " ").split(), styles[span.element]
                try:
                    lengths = [editor.document.measure(p, name, style, viewport) for p in parts]
                except ValueError:
                    raise Keep(f"its {name} is invalid") from None
                span = span.set(name, " ".join(map(number, lengths)))
        return [span]

    return restate(tag.mapped(restate))


def _is_list(element: Element) -> bool:
    return any(len(element.get(name, "").replace(",", " ").split()) > 1 for name in _POSITIONS)


def _is_one_run(item: Item) -> bool:
    return len(list(_spans(item))) == 1 and not _is_list(item.element)


def _on_its_baseline(editor: Editor, tag: Tag, item: Item) -> list[Tag]:

    if not _is_one_run(item):
        raise Keep("it has several parts")
    x = sum(editor.document.length(item.element, name, item.context) for name in ("x", "dx"))
    y = text_baseline(editor.document, item.element, item.context)
    tag = unset(tag, "dx", "dy", *_BASELINES).set("x", number(x)).set("y", number(y))
    above = editor.document.style_in_place(item.element.getparent())
    for name in _BASELINES:
        if above[name] != "auto" or name in dict(editor.from_sheets(item.element)):
            tag = editor.set(tag, name, "auto")
    return [tag]


def _keeps_spaces(style: Style) -> bool:
    return style["white-space"].startswith(("pre", "break"))


def _has_loose_spaces(item: Item, kept: bool) -> bool:
    is_loose = _LOOSE_SPACE.search(_words(item.element))
    return bool(is_loose) and _keeps_spaces(item.context.style) == kept


def _collapsed(_: Editor, tag: Tag, item: Item) -> list[Tag]:
    if len(tag.children) != 1 or not isinstance(text := tag.children[0], str):
        raise Keep("it has several parts")
    return [replace(tag, children=(re.sub("[ \n\r\t]+", " ", text).strip(" "),))]


def _is_span(element: Element) -> bool:
    return not element.tag.endswith("text")


def _has_anchored_spans(_: Editor, item: Item) -> bool:
    """Whether one anchor places several spans together."""
    starts = lambda span: span.get("x") or span.get("y")
    return item.context.style["text-anchor"] != "start" and any(
        not starts(span) or (span.tail or "").strip() for span in filter(_is_span, _spans(item))
    )


def _is_translucent(style: Style) -> bool:
    return style["fill-opacity"] < 1


def _shows_text(_: Editor, item: Item) -> bool:
    return item.kind == "use" and any(child.kind == "text" for child in item.children)


_FONT_SIZE = _restating("the size is stated in user units", _font_size)
_ON_ITS_BASELINE = Rewrite("x and y take it in", of_drawn=_on_its_baseline)

RULES = (
    _text("text", "text", lambda *_: True),
    _text("web-fonts", "a font from @font-face", _has_web_font),
    _styled(
        "font-families",
        "a font other than Helvetica, Times and Courier",
        lambda style: not all(map(is_standard_font, style["font-family"][:1])),
    ),
    _text(
        "non-latin-text",
        "a character beyond Latin-1",
        lambda _, item: _BEYOND_LATIN_1.search(_words(item.element)),
    ),
    _styled("fractional-font-sizes", "a small font size with a fraction", _is_fractional),
    _marked("text-length", "textLength", lambda span: span.get("textLength")),
    _styled("letter-spacing", "letter-spacing", lambda style: _is_set(style["letter-spacing"])),
    _styled("word-spacing", "word-spacing", lambda style: _is_set(style["word-spacing"])),
    _text(
        "baseline-shift",
        "baseline-shift",
        lambda editor, item: any(
            _is_set(style["baseline-shift"]) for style in list(_styles(editor, item))[1:]
        ),
    ),
    _marked("glyph-positions", "a position for each character", _is_list),
    _marked("glyph-rotation", "rotated characters", lambda span: _is_set(span.get("rotate", ""))),
    _marked(
        "positioned-spans",
        "a <tspan> with a position of its own",
        lambda span: _is_span(span) and any(map(span.get, _POSITIONS)),
    ),
    _text("anchored-spans", "text-anchor over several spans", _has_anchored_spans),
    _marked("text-paths", "text on a path", lambda span: span.tag.endswith("textPath")),
    _styled(
        "text-decoration",
        "underlined or struck text",
        lambda style: "line" in style["text-decoration"],
    ),
    _styled("text-transform", "text-transform", lambda style: style["text-transform"] != "none"),
    _styled("right-to-left-text", "direction: rtl", lambda style: style["direction"] == "rtl"),
    _styled("stroked-text", "a stroke on text", lambda style: any(style["stroke"])),
    _styled("gradient-text", "a gradient or a pattern on text", lambda style: style["fill"].url),
    _styled("text-fill-opacity", "fill-opacity on text", _is_translucent),
    _text(
        "preserved-spaces",
        "spaces that text keeps",
        lambda _, item: "  " in _words(item.element) and _has_loose_spaces(item, kept=True),
    ),
    # These can stay text. They come last, so that none is restated only to be outlined.
    _text(
        "collapsed-spaces",
        "line breaks and runs of spaces in text",
        lambda _, item: _is_one_run(item) and _has_loose_spaces(item, kept=False),
        Rewrite("they are collapsed", of_drawn=_collapsed),
    ),
    _styled(
        "font-family-lists",
        "a list of font families",
        lambda style: len(style["font-family"]) > 1,
        _restating(
            "the first stands alone",
            lambda style: {"font-family": _font(style)["font-family"].partition(",")[0]},
        ),
    ),
    _text(
        "font-shorthand",
        "the shorthand font",
        _has_font_shorthand,
        _restating("its parts are stated one by one", _font, "font"),
    ),
    _text("pixel-font-sizes", "a font size in px", _has_pixel_size, _FONT_SIZE),
    _text(
        "relative-font-sizes",
        "a font size in em, in percent or by default",
        _has_relative_size,
        _FONT_SIZE,
    ),
    _marked(
        "text-position-units",
        "text that is placed in percent or in units",
        lambda span: not all(_NUMBER.fullmatch(span.get(name, "")) for name in _POSITIONS),
        Rewrite("it is placed in user units", of_drawn=_in_user_units),
    ),
    _text(
        "text-offsets",
        "dx or dy on a <text>",
        lambda _, item: any(_is_set(item.element.get(name, "")) for name in ("dx", "dy")),
        _ON_ITS_BASELINE,
    ),
    _styled(
        "dominant-baseline",
        "a baseline other than the alphabetic one",
        lambda style: any(style[n] not in ("auto", "alphabetic", "baseline") for n in _BASELINES),
        _ON_ITS_BASELINE,
    ),
    Rule(
        "used-text",
        "a <use> of text",
        (Rewrite("a copy of the text takes its place", of_drawn=written_out),),
        as_drawn=_shows_text,
    ),
)
