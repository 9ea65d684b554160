"""Repair a file in rounds, each checked against the one before, until none changes anything.

A round makes all the edits of one kind at once. If the picture does not survive, halving finds the
edits at fault, and the others are kept. As the last rounds find nothing to do, neither does a second
repair.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError
from maskport.repair import bitmaps, checking, features, mask_forms
from maskport.repair.cutting import without_masks
from maskport.repair.drawing import Drawing
from maskport.repair.editor import LOSSES, RASTERIZED, Edit, Editor, Keep, Outcome
from maskport.repair.finishing import finished
from maskport.repair.markup import Tag
from maskport.repair.plain_forms import in_plain_forms
from maskport.repair.tools import Tool

# Each kind of edit can make work for another, but only so many times.
_MOST_CYCLES = 12


class Round(NamedTuple):
    edit: Callable[[Editor], Tag]
    check: Callable[[Drawing, Drawing], str] = checking.difference


class Repaired(NamedTuple):
    data: bytes
    done: Counter[str]
    """How often each thing was done."""


class _Rounds:
    def __init__(self, drawing: Drawing, tool: Tool) -> None:
        self.drawing, self._tool = drawing, tool
        self.done: Counter[str] = Counter()
        self.left: dict[Edit, Outcome] = {}
        """What the rounds since the last change had to leave."""
        self.undone: dict[Edit, Outcome] = {}
        self.losses: dict[Edit, Outcome] = {}

    def _attempt(
        self, step: Round, allows: Callable[[Edit], bool]
    ) -> tuple[dict[Edit, Outcome], Drawing | None, str]:
        """The outcomes; the file after them, if it changed; and what is wrong with it."""
        editor = Editor(self.drawing, self._tool, allows)
        tree = finished(editor, step.edit(editor))
        if tree is self.drawing.markup:
            return editor.outcomes, None, ""
        try:
            after = self.drawing.after(tree)
        except MaskportError as error:
            cause = "the result is beyond a limit" if isinstance(error, LimitError) else error.cause
            return editor.outcomes, None, cause
        if after.source.data == self.drawing.source.data:
            return editor.outcomes, None, ""
        return editor.outcomes, after, step.check(self.drawing, after)

    def run(self, step: Round) -> bool:
        """Whether the file changed."""
        outcomes, after, fault = self._attempt(step, lambda _: True)
        if fault:
            tried = {edit: outcome for edit, outcome in outcomes.items() if outcome.done}
            faults = dict(self._faults(step, list(tried), fault))
            outcomes, after, fault = self._attempt(step, lambda edit: edit not in faults)
            if fault:
                faults, after = dict.fromkeys(tried, fault) | faults, None
            self.undone |= {edit: tried[edit]._replace(why=why) for edit, why in faults.items()}
        if after is None:
            self.left = {edit: o for edit, o in outcomes.items() if not o.done} | self.left
            return False
        self.done.update(outcome.done for outcome in outcomes.values() if outcome.done)
        self.losses |= {edit: o for edit, o in outcomes.items() if o.done in LOSSES}
        self.drawing, self.left, self.undone = after, {}, {}
        return True

    def _faults(self, step: Round, edits: Sequence[Edit], fault: str) -> Iterator[tuple[Edit, str]]:
        if len(edits) < 2:
            yield from ((edit, fault) for edit in edits)
            return
        halves = edits[: len(edits) // 2], edits[len(edits) // 2 :]
        faults = [self._attempt(step, set(half).__contains__)[2] for half in halves]
        for half, found in zip(halves, faults):
            yield from self._faults(step, half, found) if found else ()
        if not any(faults):  # They fail only together. The next round tries these on their own.
            yield from ((edit, fault) for edit in halves[1])


def _steps(tool: Tool) -> list[Round]:
    if tool.is_page:
        return [Round(without_masks), Round(in_plain_forms)]
    # No page styles a file in a tool, and some mends are there to fix its colours.
    in_tool = partial(checking.difference, in_a_page=False)

    def mend(name: str) -> Round:
        check = checking.difference_of_tiles if features.FEATURES[name].resamples else in_tool
        return Round(partial(features.mended, name), check)

    early, late = features.mends_for(tool)
    cut = Round(without_masks, checking.difference_of_lines if tool.draws_lines else in_tool)
    return [*map(mend, early), cut, Round(in_plain_forms, in_tool), *map(mend, late)]


def repaired(
    drawing: Drawing, tool: Tool, bitmap_side: float | None, diagnostics: Diagnostics
) -> Repaired:
    """With `bitmap_side`, what cannot be edited becomes a bitmap, for a picture of that size."""
    rounds, steps = _Rounds(drawing, tool), _steps(tool)
    _settle(rounds, steps, tool)
    if bitmap_side:
        on_white = "image-alpha" in tool.lacks
        check = partial(checking.difference_of_bitmaps, side=bitmap_side, on_white=on_white)
        for edit in (without_masks, _with_bitmaps):
            rounds.run(Round(partial(_allowing_bitmaps, edit, bitmap_side), check))
            _settle(rounds, steps, tool)
    _report(rounds, tool, diagnostics)
    return Repaired(rounds.drawing.source.data, rounds.done)


def _allowing_bitmaps(edit: Callable[[Editor], Tag], side: float, editor: Editor) -> Tag:
    editor.bitmap_side = side
    return edit(editor)


def _with_bitmaps(editor: Editor) -> Tag:
    wanted = {edit.element: (what, why) for edit, what, why in mask_forms.remaining(editor)}
    if not editor.tool.is_page:
        for edit, what in features.remaining(editor):
            wanted.setdefault(edit.element, (what, f"{editor.tool.title} cannot draw it"))
    if "images" in editor.tool.lacks:
        return editor.drawing.markup

    def visit(tag: Tag) -> list[Tag]:
        items, edit = editor.drawing.items.get(tag.element, []), Edit(tag.element, "")
        if tag.element in wanted and len(items) == 1 and editor.allows(edit):
            with suppress(Keep):
                result = bitmaps.whole_bitmap(editor, tag, items[0])
                editor.outcomes[edit] = Outcome(
                    wanted[tag.element][0], RASTERIZED, wanted[tag.element][1]
                )
                return result
        return [tag if tag.local_name == "mask" else tag.edited(visit)]

    return editor.drawing.markup.edited(visit)


def _settle(rounds: _Rounds, steps: Sequence[Round], tool: Tool) -> None:
    idle = 0
    for step in list(steps) * _MOST_CYCLES:
        if idle == len(steps) or (tool.is_page and not mask_forms.may_have_masks(rounds.drawing)):
            break
        idle = 0 if rounds.run(step) else idle + 1


def _report(rounds: _Rounds, tool: Tool, diagnostics: Diagnostics) -> None:
    for edit, outcome in rounds.losses.items():
        diagnostics.add(
            LOSSES[outcome.done], outcome.what, outcome.why, line=edit.element.sourceline
        )
    for edit, outcome in rounds.undone.items():
        diagnostics.add("repair-undone", outcome.what, outcome.why, line=edit.element.sourceline)
    editor = Editor(rounds.drawing, tool)
    for edit, what, why in mask_forms.remaining(editor):
        if edit in rounds.undone:
            why = "its repair was taken back"
        elif edit in rounds.left:
            why = rounds.left[edit].why
        if tool.is_page:
            diagnostics.add("mask-kept", what, why, line=edit.element.sourceline)
        else:
            what = f"{what}, and {why}"
            diagnostics.add("tool-cannot-draw", tool.title, what, line=edit.element.sourceline)
    if not tool.is_page:
        for edit, what in features.remaining(editor):
            why = (rounds.left.get(edit) or Outcome("")).why
            what += f", and {why}" if why else ""
            diagnostics.add("tool-cannot-draw", tool.title, what, line=edit.element.sourceline)
