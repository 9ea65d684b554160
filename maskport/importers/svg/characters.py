"""The characters of a <text>, each with its style and its own position attributes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from maskport.importers.style.cascade import Element
from maskport.importers.style.values import Invalid, length
from maskport.importers.svg import structure
from maskport.importers.svg.document import Context, Document
from maskport.importers.svg.text_path import Track, track_of

_NOT_APPLIED = {
    "writing-mode": ("horizontal-tb", "lr", "lr-tb", "rl", "rl-tb"),
    "text-shadow": ("none",),
    "font-variation-settings": ("normal",),
}


@dataclass(eq=False)
class Span:
    element: Element
    context: Context
    parent: Span | None = None
    shift: float = 0.0
    """Its baseline, below that of the text."""
    track: Track | None = None
    """The path of the <textPath> that it is, or is in."""


@dataclass
class Character:
    text: str
    span: Span
    given: dict[str, float] = field(default_factory=dict)
    """Its x, y, dx, dy and rotate, where the markup has them."""


class _Collector:
    def __init__(self) -> None:
        self.characters: list[Character] = []
        self.ranges: list[tuple[Span, int, int]] = []

    def _add(self, text: str | None, span: Span) -> None:
        style, characters = span.context.style, self.characters
        text = re.sub("[\n\r\t]", " ", text or "")
        cases = {"uppercase": str.upper, "lowercase": str.lower, "capitalize": str.title}
        for letter in cases.get(style["text-transform"], str)(text):
            collapses = letter == " " and not style["white-space"].startswith(("pre", "break"))
            if not (collapses and (not characters or characters[-1].text == " ")):
                characters.append(Character(letter, span))

    def visit(self, document: Document, span: Span) -> None:
        start = len(self.characters)
        _report_unapplied(document, span)
        self._add(span.element.text, span)
        with document.inside(span.element):
            for child in span.element:
                tag = document.tag(child)
                # Browsers take a <textPath> only directly in the text, or in a link there.
                on_path = tag == "textPath" and not span.track
                on_path &= document.tag(span.element) != "tspan"
                if (on_path or tag in ("tspan", "a")) and structure.passes_conditions(child):
                    inner = span.context._replace(style=document.styled(child, span.context.style))
                    if inner.style["display"] != "none":
                        shift = span.shift + _baseline_shift(document, child, inner)
                        track = track_of(document, child, inner) if on_path else span.track
                        if track or not on_path:
                            self.visit(document, Span(child, inner, span, shift, track))
                elif tag == "textPath" and not on_path:
                    document.report("invalid-value", child, "a nested <textPath>")
                elif tag == "tref":
                    document.report("unsupported-element", child, f"<{tag}>")
                self._add(child.tail, span)
        self.ranges.append((span, start, len(self.characters)))


def characters_of(document: Document, element: Element, context: Context) -> list[Character]:
    collector = _Collector()
    collector.visit(document, Span(element, context))
    characters = collector.characters
    last = characters[-1] if characters else None
    if last and last.text == " " and not last.span.context.style["white-space"].startswith("pre"):
        characters.pop()
    document.count(len(characters), element)
    # Inner spans come first, and their values win.
    for span, start, stop in collector.ranges:
        for name in ("x", "y", "dx", "dy", "rotate"):
            values = [] if _is_text_path(span) else _values(document, span, name)
            if name == "rotate" and values:
                values += values[-1:] * (stop - start)
            for character, value in zip(characters[start:stop], values):
                character.given.setdefault(name, value)
    return characters


def _is_text_path(span: Span) -> bool:
    return span.parent is not None and span.track is not span.parent.track


def _values(document: Document, span: Span, name: str) -> list[float]:
    text = span.element.get(name, "")
    try:
        return [
            document.measure(part, name, span.context.style, span.context.viewport)
            for part in text.replace(",", " ").split()
        ]
    except Invalid as error:
        document.complain(span.element, name, text, error)
        return []


def _baseline_shift(document: Document, element: Element, context: Context) -> float:
    text, size = context.style["baseline-shift"], context.style["font-size"]
    named = {"baseline": "0", "super": "60%", "sub": "-60%"}
    try:
        return -length(named.get(text, text), size, document.units(context.style))
    except Invalid as error:
        document.complain(element, "baseline-shift", text, error)
        return 0.0


def _report_unapplied(document: Document, span: Span) -> None:
    style = span.context.style
    names = [name for name, plain in _NOT_APPLIED.items() if style[name] not in plain]
    if span.parent and span.element.get("textLength") and not _is_text_path(span):
        names.append("textLength on a <tspan>")
    for name in names:
        document.report("text-layout", span.element, name)
