"""What a conversion could not keep, as data. Every code is worded here and nowhere else."""

import re
from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

from maskport.base.errors import excerpt, place

Effect = Literal["dropped", "approximated", "rasterized", "note"]

CATALOGUE: dict[str, tuple[Effect, str]] = {
    "script": (
        "dropped",
        "{} is a script, which is never run or written; `maskport repair` keeps it",
    ),
    "animation": (
        "dropped",
        "{} is animation; the picture before it starts is kept; `maskport repair` keeps it moving",
    ),
    "foreign-object": ("dropped", "<foreignObject> is not drawn; `maskport repair` keeps it"),
    "unsupported-element": ("dropped", "{} is not supported"),
    "unsupported-property": ("dropped", "{} is not supported"),
    "unreadable-resource": ("dropped", "{} was not read: {}"),
    "html-text": ("dropped", "the text in {} is not drawn"),
    "html-layout": ("approximated", "{} needs {} layout; only explicit boxes are placed"),
    "missing-font": ("approximated", "the font {} was not found; {} stands in"),
    "missing-glyph": ("dropped", "no font has a glyph for {}"),
    "text-layout": ("approximated", "{} is not applied to text"),
    "invalid-value": ("note", "{} is invalid, and ignored as in a browser"),
    "broken-reference": ("note", "{} refers to nothing usable, and is treated as in a browser"),
    "reference-cycle": ("note", "{} refers back to itself; the cycle is cut"),
    "link": ("note", "the link to {} is left out; its content is kept"),
    "repaired-input": ("note", "{}"),
    "openvg-error": ("note", "{} raises {} and changes nothing"),
    "openvg-pixels": ("note", "{} is worked out as pixels, at the size of the surface"),
    "rasterized": ("rasterized", "{} became a bitmap: {}"),
    "no-layers": ("approximated", "without layers, {} pixels differ by up to {} of 255"),
    "mask-too-long": ("dropped", "{} has so many edits that browsers will ignore its layers"),
    "mask-kept": ("note", "{} stays a mask or clip: {}"),
    "mask-not-restored": ("note", "OpenVG 1.0 cannot read the mask, so drawing overwrites it"),
    "art-omitted": ("note", "a stylesheet holds only the masks, not the art under them"),
    "engine-limit": ("note", "{}: more than {}"),
    "repair-undone": ("note", "the repair of {} was taken back: {}"),
    "tool-cannot-draw": ("dropped", "{} cannot draw {}"),
    "tool-draws-wrong": ("dropped", "{} draws {} wrong: {} pixels differ, in {}"),
    "tool-fails": ("dropped", "{} gives no picture of the file: it {}"),
    "not-confirmed": ("dropped", "the tool's picture cannot be judged in full: {}"),
    "not-kept": ("dropped", "{} is not kept; `maskport repair` edits the file itself and keeps it"),
    "color-fixed": ("note", "{} is written as the colour it has now, {}"),
    "flowed-text": (
        "note",
        "<flowRoot> is skipped, as in a browser; in Inkscape, Text > Convert to Text keeps it",
    ),
    "text-outlined": ("approximated", "text became outlines, as {}; {}"),
    "target-lacks": ("dropped", "{} is left out: {}"),
    "target-approximates": ("approximated", "{} is approximated: {}"),
    "shadow-tree": (
        "note",
        "art that needs ids and follows the page is in a shadow tree; "
        "insert copies with setHTMLUnsafe(), as with innerHTML they depend on the first",
    ),
    "target-note": ("note", "{}"),
    "unresolved-resource": ("approximated", "{} is defined outside this file; {} stands in"),
    "recording-cut": (
        "note",
        "the recording ends in the middle of frame {}; the last whole frame is shown",
    ),
    "not-recorded": ("dropped", "the recorder could not follow {}"),
    "surface-needs": ("note", "the C needs a surface with {}"),
    "flat-saves": ("note", "--profile flat would {}"),
    "turn-limit": (
        "note",
        "art is cut to its frame or to a rectangle, so the C {}",
    ),
}

# What to do about each, unless whoever reports it knows something better.
ADVICE = {
    "unsupported-element": "delete it, or replace it with plain shapes",
    "unsupported-property": "take it out of the file if the picture does not need it",
    "unreadable-resource": "embed it, or take out the reference",
    "html-text": "put the text into an inline <svg>",
    "html-layout": "give it `position: absolute` and a size",
    "missing-font": "give its folder with --font-dir, or convert the text to outlines in the editor",
    "missing-glyph": "give a font that has it with --font-dir",
    "text-layout": "convert the text to outlines in the editor",
    "rasterized": "--width sets its resolution",
    "no-layers": "try --profile flat, or leave out --no-layers if the surface has alpha",
    "mask-too-long": "try --profile flat, or write SVG",
    "target-lacks": "change it in the editor",
    "target-approximates": "look at the result, and change it in the editor if it will not do",
    "unresolved-resource": "give the app's res folder with --resource-dir, or state the value",
}

_RULE = re.compile(r" \(rule: ([a-z-]+)\)(?:; [^;]*)?$")


class Diagnostic(NamedTuple):
    code: str
    effect: Effect
    message: str
    file: str | None = None
    line: int | None = None

    @property
    def is_loss(self) -> bool:
        return self.effect != "note"

    @property
    def rule(self) -> str | None:
        """For a feature that the target lacks: its name, which `maskport rules` explains."""
        # No field, as programs unpack the five that there are.
        found = _RULE.search(self.message)
        return found[1] if found else None

    def __str__(self) -> str:
        where = place(self.file, self.line)
        return f"{where + ': ' if where else ''}{self.effect}: {self.message} [{self.code}]"


def failing(diagnostics: Iterable[Diagnostic], allow: Collection[str]) -> list[Diagnostic]:
    """The losses that are not allowed."""
    return [each for each in diagnostics if each.is_loss and each.code not in allow]


def how_to_allow(losses: Iterable[Diagnostic]) -> str:
    codes = dict.fromkeys(each.code for each in losses)
    return " ".join(f"--allow {code}" for code in codes) + " accepts that"


class Diagnostics:
    """Collects the diagnostics of one file, each once, in order."""

    def __init__(self, file: str | None = None, rule: str | None = None) -> None:
        """`rule` is named in each loss."""
        self.file, self._rule = file, rule
        self._found: dict[Diagnostic, None] = {}

    def add(
        self, code: str, *details: object, line: int | None = None, advice: str | None = None
    ) -> None:
        """`advice` is the next step: a flag, or what to change in the editor. It ends the message,
        in place of the code's own; "" says that there is none."""
        effect, wording = CATALOGUE[code]
        message = wording.format(*(excerpt(detail, 160) for detail in details))
        if effect != "note" and self._rule:
            message += f" (rule: {self._rule})"
        advice = ADVICE.get(code) if advice is None else advice
        message += f"; {advice}" if advice else ""
        self._found[Diagnostic(code, effect, message, self.file, line or None)] = None

    def of_rule(self, rule: str | None) -> "Diagnostics":
        """The same collection, for losses that are due to one rule."""
        other = Diagnostics(self.file, rule)
        other._found = self._found
        return other

    def extend(self, others: tuple[Diagnostic, ...]) -> None:
        self._found.update(dict.fromkeys(others))

    def adopt(self, others: tuple[Diagnostic, ...], where: str, line: int | None) -> None:
        """Take over those of a document inside this one."""
        for other in others:
            message = f"{where}: {other.message}"
            self._found[other._replace(message=message, file=self.file, line=line)] = None

    def all(self) -> tuple[Diagnostic, ...]:
        return tuple(self._found)
