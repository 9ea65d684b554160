"""Repair with the tool at hand: it draws each attempt, and the best one is kept.

Each rung starts from what the rungs below it achieved, and edits only where the picture is wrong.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Literal, NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.target import Target, names
from maskport.editing.drawing import Drawing
from maskport.editing.editor import RASTERIZED, Edit, Editor
from maskport.importers.style.cascade import Element
from maskport.repair import mending
from maskport.repair.confirming import suspects
from maskport.repair.confirming.trials import (
    Flaws,
    Trials,
    box_of,
    image_boxes,
    is_in_place,
    size_near,
)
from maskport.repair.reporting import report, report_unknown_art
from maskport.repair.rounds import OF_NO_RULE, Repaired, Round, Rounds, Within
from maskport.rules.catalogue import FAMILIES, RULES, remedies
from maskport.rules.implications import implied_by
from maskport.tools import probing
from maskport.tools.renderer import ToolRenderer
from maskport.tools.tool_files import Tool
from maskport.verification.linked_files import with_links_embedded

Guess = tuple[str, ...]

# The families of rules to suspect, together. Those that change the file least come first.
_GUESSES: tuple[Guess, ...] = (
    ("clips", "masks"),
    ("root", "definitions", "styles", "structure", "attributes"),
    ("gradients",),
    ("filters", "patterns", "layers"),
    ("path_data",),
    ("text",),
    ("tessellation", "outlines"),
    ("paint",),
)
# These serve one kind of reader, and would undo the rewrites of others or only cost time.
_NEVER_GUESSED = names(
    "fill-rule-property unpainted-shapes opposite-windings masked-filters user-space-stop-opacity",
    "gradients-on-transformed-shapes elliptical-gradients",
)
# An attempt that is still wrong must be this much better to be worth its edits.
_GAIN = 0.9
# If more of the picture than this is wrong, the fault is likely in how the whole file is written.
_LOCAL_SHARE = 0.02
_MANY_SEAMS, _PILE = 1 / 500, 2
_MOST_SINGLE_BITMAPS, _MOST_ENCLOSING_GROUPS = 6, 2
_BEYOND_GUESSING = {"images", *(rule.name for rule in (*FAMILIES["text"], *FAMILIES["filters"]))}
_SPELLING_OF_BITMAPS = ("transforms", "transform-functions")
# We draw such text all the same, so a tool that sets it otherwise is seen to be wrong.
_SEEN_IN_THE_PICTURE = ("missing-font", "text-layout")


class Attempt(NamedTuple):
    rounds: Rounds
    flaws: Flaws

    @property
    def is_right(self) -> bool:
        return not self.flaws.severity

    @property
    def is_clean(self) -> bool:
        """Once there are bitmaps anyway, a larger one is better than a picture full of seams,
        and than a pile of them that covers the picture more than once."""
        drawing = self.rounds.drawing
        boxes = (box.intersection(drawing.frame) for box in image_boxes(drawing))
        covered = sum(box.width * box.height for box in boxes if not box.is_empty)
        area = drawing.frame.width * drawing.frame.height
        is_pile = self.rounds.done[RASTERIZED] > _PILE and covered > _PILE * area
        return self.is_right and self.flaws.seams < _MANY_SEAMS and not is_pile

    def concerns(self, drawing: Drawing, edit: Edit) -> bool:
        return not self.is_right and self.flaws.concerns(drawing, edit)


def _better(old: Attempt, new: Attempt) -> Attempt:
    return new if new.flaws.severity < _GAIN * old.flaws.severity else old


def _lacking(target: Target, more: Iterable[str]) -> Target:
    lacks = target.lacks.union(more)
    return target._replace(lacks=lacks - implied_by(lacks))


def _exactly_mended(target: Target, families: Iterable[str]) -> set[str]:
    rules = (rule.name for family in families for rule in FAMILIES.get(family, ()))
    found = remedies(target._replace(lacks=frozenset(rules) - _NEVER_GUESSED))
    return {rule.name for rule, rewrites in found if any(not r.approximates for r in rewrites)}


class _Ladder:
    def __init__(
        self, source: Drawing, target: Target, untried: Iterable[str], renderer: ToolRenderer
    ) -> None:
        self._source, self._untried, self._renderer = source, set(untried), renderer
        self._trials = Trials(source, renderer)
        self.row = target._replace(title=f"{renderer.title} {renderer.version}".strip())
        """What the tool is known to lack, as opposed to what is only suspected."""

    def tried(self, rounds: Rounds) -> Attempt:
        return Attempt(rounds, self._trials.of(rounds.drawing))

    def _learn(self, rules: Iterable[str]) -> bool:
        """Probes those that the row does not know. Says whether the tool lacks any."""
        before = self.row
        for name in rules:
            if name in self._untried and name not in implied_by(self.row.lacks):
                self._untried.remove(name)
                if not probing.draws(self._renderer, name):
                    self.row = _lacking(self.row, [name])
        return self.row is not before

    def _used(self, drawing: Drawing) -> Iterator[str]:
        editor, elements = Editor(drawing, self.row), list(drawing.order)
        for name, rule in RULES.items():
            is_open = name in self._untried and not self._renderer.answers.get(name)
            if is_open and any(mending.uses(editor, element, rule) for element in elements):
                yield name

    def by_row(self) -> Attempt:
        self._learn(self._used(self._source))
        while True:
            rounds = Rounds(self._source, self.row).settled()
            # The rewrites may have brought in something else that the tool lacks.
            if not self._learn(self._used(rounds.drawing)):
                return self.tried(rounds)

    def _also_lacking(self, start: Attempt, more: Iterable[str], **changes: bool) -> Rounds:
        target = _lacking(start.rounds.tool, more)._replace(**changes)  # type: ignore[arg-type]
        return start.rounds.continued(target, start.flaws.concerns)

    def by_guessing(self, start: Attempt) -> Attempt:
        best, target, unexplained = start, start.rounds.tool, self._unexplained(start)
        has_text_only = not unexplained.wrong.any()

        def tried(base: Attempt, guesses: Iterable[Guess], within: Within | None) -> Attempt:
            more = _exactly_mended(target, chain.from_iterable(guesses))
            lacking = _lacking(base.rounds.tool, more)
            rounds = (
                base.rounds.continued(lacking, within) if within else base.rounds.continued(lacking)
            )
            return _better(best, self.tried(rounds.settled()))

        for guess in _GUESSES:
            if best.is_right or self._trials.is_stalling:
                break
            if guess == ("text",):
                best = tried(best, [guess], best.flaws.concerns)
            elif not has_text_only:
                best = tried(best, [guess], unexplained.concerns)
        # Faults that hide each other go only together, which ends in plain paths.
        is_local = unexplained.wrong.mean() < _LOCAL_SHARE
        for guesses in (_GUESSES[:-1], _GUESSES):
            if not (best.is_right or has_text_only):
                best = tried(start, guesses, unexplained.concerns if is_local else None)
        return best

    def _unexplained(self, attempt: Attempt) -> Flaws:
        """Without the flaws in text, and under what the tool lacks and no exact edit mends."""
        drawing, flaws = attempt.rounds.drawing, attempt.flaws
        if flaws.refusal:
            return flaws
        flaws = flaws._replace(wrong=flaws.wrong.copy())
        left = mending.remaining(Editor(drawing, self.row))
        lost = {edit.element for edit, rule in left if rule.name in _BEYOND_GUESSING}
        for item in chain.from_iterable(drawing.items.values()):
            if item.kind == "text" and is_in_place(drawing, item):
                # In another font, or placed otherwise, it takes other room.
                box = box_of(item)
                flaws.window(box.grown(box.width / 2, box.height))[:] = False
            elif item.element in lost:
                flaws.window(box_of(item))[:] = False
        return flaws

    def by_outlining(self, start: Attempt, *more: str) -> Attempt:
        rounds = self._also_lacking(start, more, outlines_text=True).settled()
        # Later rungs must not outline text for what they only suspect.
        return _better(start, self.tried(rounds.continued(start.rounds.tool)))

    def by_approximating(self, start: Attempt) -> Attempt:
        best = start
        # First for what the tool is known to lack, and then for all that has a stand-in.
        for more in ((), ("filters", "masks", "patterns", "group-opacity")):
            if not best.is_right:
                rounds = self._also_lacking(start, more, approximates=True).approximated()
                best = _better(best, self.tried(rounds))
        return best

    def by_bitmaps(self, start: Attempt, side: float, outlines_text: bool) -> list[Attempt]:
        if not (self._source.options.width or self._source.options.height):
            side = max(size_near(self._source.frame, round(side)))
        sharp, shown = self._with_bitmaps(start, side, outlines_text), max(self._trials.size)
        if sharp.is_right or "images" in self.row.lacks or round(side) == shown:
            return [sharp]
        # Some tools shift or roughen a bitmap that they have to scale.
        unscaled = self._with_bitmaps(start, shown, outlines_text)
        return [sharp, *[unscaled] * unscaled.is_right]

    def _with_bitmaps(self, start: Attempt, side: float, outlines_text: bool) -> Attempt:
        self._learn(["images", "image-alpha", "blend-modes", *_SPELLING_OF_BITMAPS])
        if "images" in self.row.lacks:
            return start
        target = _lacking(start.rounds.tool, self.row.lacks)._replace(outlines_text=outlines_text)
        known = self.row._replace(outlines_text=outlines_text)
        rounds = (
            start.rounds.continued(known, start.flaws.concerns).rasterized(side).past_text(side)
        )
        best = _better(start, self.tried(rounds))
        start = start if best.is_right else best

        def with_bitmaps(rounds: Rounds, elements: Iterable[Element]) -> Attempt:
            why, label = (
                f"{self.row.title} draws it wrong",
                partial(suspects.label_of, rounds.drawing),
            )
            parts = {
                element: (Edit(element, OF_NO_RULE), label(element), why) for element in elements
            }
            return self.tried(rounds.continued(target).rasterized(side, parts))

        def keep(attempt: Attempt) -> Attempt:
            return attempt if attempt.is_clean else _better(best, attempt)

        passed: set[Element] = set()
        while (
            not (best.is_right or self._trials.is_stalling) and len(passed) < _MOST_SINGLE_BITMAPS
        ):
            found = suspects.likeliest(best.rounds.drawing, best.flaws)
            if (element := next((each for each in found if each not in passed), None)) is None:
                break
            passed.add(element)
            best = keep(with_bitmaps(best.rounds, [element]))
        drawing = start.rounds.drawing
        groups = suspects.enclosing(drawing, start.flaws)[:_MOST_ENCLOSING_GROUPS]
        for elements in (suspects.likeliest(drawing, start.flaws), *([group] for group in groups)):
            best = best if best.is_clean else keep(with_bitmaps(start.rounds, elements))
        if not best.is_clean:
            rounds = Rounds(self._source, target._replace(lacks=frozenset({"text"}))).settled()
            rounds.run(Round(suspects.in_one_group))
            best = keep(with_bitmaps(rounds, rounds.drawing.document.root.findall("{*}g")))
        return best

    def report_flaws(self, best: Attempt, diagnostics: Diagnostics, advice: str) -> None:
        rounds, flaws = best
        if flaws.refusal:
            line = rounds.drawing.document.root.sourceline
            diagnostics.add("tool-fails", self.row.title, flaws.refusal, line=line, advice=advice)
        elif not best.is_right:
            found = suspects.likeliest(rounds.drawing, flaws) or [rounds.drawing.document.root]
            x, y, width, height = flaws.box
            where = f"{width} x {height} at ({x}, {y}) of " + "{} x {}".format(
                *flaws.wrong.shape[::-1]
            )
            details = suspects.label_of(rounds.drawing, found[0]), int(flaws.wrong.sum()), where
            line = found[0].sourceline
            diagnostics.add("tool-draws-wrong", self.row.title, *details, line=line, advice=advice)


def confirmed(
    source: Drawing,
    target: Target,
    row: Tool | None,
    renderer: ToolRenderer,
    bitmap_side: float | None,
    diagnostics: Diagnostics,
) -> tuple[Repaired, Literal["confirmed", "uncertain", "wrong"]]:
    """`row` is what is known of the tool, which may be nothing. It is None for a target that asks
    for more than the right picture, such as `tiny`: all its rewrites are then made first."""
    if row is None:
        ladder = _Ladder(source, target, (), renderer)
        rounds = Rounds(source, target).completed(bitmap_side).past_text(bitmap_side)
        best = exact = ladder.tried(rounds)
    else:
        plain = target._replace(approximates=False, outlines_text=False)
        ladder = _Ladder(source, plain, RULES.keys() - row.lacks - row.draws, renderer)
        best = ladder.tried(Rounds(source, plain))
        exact = best if best.is_right else ladder.by_row()
    if not exact.is_right and target.outlines_text:
        # No guess mends the text that the tool is known to draw wrong, and that would hide what one gains.
        exact = ladder.by_outlining(exact)
    if not exact.is_right:
        exact = ladder.by_guessing(exact)
    if not exact.is_right and target.outlines_text:
        exact = ladder.by_outlining(exact, "text")
    attempts = [exact]
    if not exact.is_right and target.approximates:
        attempts.append(ladder.by_approximating(exact))
    if not attempts[-1].is_right and bitmap_side:
        attempts += ladder.by_bitmaps(exact, bitmap_side, target.outlines_text)
    best = min(best, *attempts, key=lambda attempt: attempt.flaws.severity)

    if row is None:
        report(best.rounds.continued(target), diagnostics)
    else:
        known = ladder.row._replace(
            approximates=target.approximates, outlines_text=target.outlines_text
        )
        report(best.rounds.continued(known), diagnostics, best.concerns)
    ladder.report_flaws(best, diagnostics, _advice(source, target, ladder.row, bitmap_side))
    if with_links_embedded(source.source) != source.source.data:
        diagnostics.add("target-note", "the tool drew a copy with the linked files embedded")
    is_uncertain = report_unknown_art(source, diagnostics, *_SEEN_IN_THE_PICTURE)
    if not best.is_right:
        return best.rounds.result, "wrong"
    return best.rounds.result, "uncertain" if is_uncertain else "confirmed"


def _advice(source: Drawing, target: Target, row: Target, bitmap_side: float | None) -> str:
    has_text = any(items[0].kind == "text" for items in source.items.values() if items)
    flags = ["--outline-text"] * (has_text and not target.outlines_text)
    flags += ["--approximate"] * (not target.approximates)
    flags += ["--rasterize"] * (not bitmap_side and "images" not in row.lacks)
    return f"try {' or '.join(flags)}" if flags else "change it in the editor"
