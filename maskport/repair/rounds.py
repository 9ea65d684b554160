"""Repair a file in rounds, each checked against the one before, until none changes anything.

A round makes all the edits of one kind at once. If the picture does not survive, halving finds the
edits at fault, and the others are kept. As the last rounds find nothing to do, neither does a second
repair.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import partial
from typing import NamedTuple, Self

from maskport.base import progress
from maskport.base.errors import LimitError, MaskportError
from maskport.base.target import Target
from maskport.editing.drawing import Drawing, Item
from maskport.editing.editor import (
    LOSSES,
    RASTERIZED,
    Edit,
    Editor,
    Keep,
    Outcome,
)
from maskport.editing.markup import Tag
from maskport.editing.outlining import with_outlines
from maskport.importers.style.cascade import Element
from maskport.repair import bitmaps, checking, mask_forms, mending
from maskport.repair.cutting import with_cut_text_outlined, without_masks
from maskport.repair.finishing import finished
from maskport.repair.plain_forms import in_plain_forms
from maskport.repair.shielding import shielded
from maskport.repair.stand_in_check import difference_of_stand_ins
from maskport.rules.catalogue import AFTER_MASKS, FAMILIES, RULES, Remedy, remedies

# Each kind of edit can make work for another, but only so many times.
_MOST_CYCLES = 12

OF_NO_RULE = "picture"
"""The subject of an edit for a fault that was seen in the tool, and that no rule explains."""
Check = Callable[[Drawing, Drawing], str]
Within = Callable[[Drawing, Edit], bool]
Parts = dict[Element, tuple[Edit, str, str]]
"""Elements that are to become bitmaps, each with what a message calls it, and why."""


def anywhere(_: Drawing, __: Edit) -> bool:
    return True


def _allows_both(first: Callable[[Edit], bool], second: Callable[[Edit], bool], edit: Edit) -> bool:
    return first(edit) and second(edit)


class Round(NamedTuple):
    edit: Callable[[Editor], Tag]
    check: Check = checking.difference


class Repaired(NamedTuple):
    data: bytes
    done: Counter[str]
    """How often each thing was done."""


class Rounds:
    """A file on its way, with the record of what was done to it."""

    def __init__(self, drawing: Drawing, tool: Target, within: Within = anywhere) -> None:
        self.drawing, self.tool, self._within = drawing, tool, within
        self.done: Counter[str] = Counter()
        self.left: dict[Edit, Outcome] = {}
        """What the rounds since the last change had to leave."""
        self.undone: dict[Edit, Outcome] = {}
        self.losses: dict[Edit, Outcome] = {}
        self.has_tried_bitmaps = False

    @property
    def result(self) -> Repaired:
        return Repaired(self.drawing.source.data, self.done)

    def continued(self, tool: Target, within: Within = anywhere) -> Rounds:
        """A copy that goes on for another target, or only with some edits."""
        other = Rounds(self.drawing, tool, within)
        other.done, other.losses = self.done.copy(), self.losses.copy()
        other.left, other.undone = self.left.copy(), self.undone.copy()
        return other

    def settled(self) -> Self:
        """After all the exact edits."""
        steps, idle = _steps(self.tool), 0
        for step in steps * _MOST_CYCLES:
            is_done = self.tool.is_page and not mask_forms.may_have_masks(self.drawing)
            if is_done or idle == len(steps):
                break
            idle = 0 if self.run(step) else idle + 1
        return self

    def approximated(self) -> Self:
        for stand_in in list(_stand_ins(self.tool)) * 2:  # One may hold what needs an earlier one.
            if self.run(stand_in):
                self.settled()
        return self

    def rasterized(self, side: float, parts: Parts | None = None) -> Self:
        """With bitmaps of these parts, or else of all that the target still cannot draw."""
        on_white, self.has_tried_bitmaps = "image-alpha" in self.tool.lacks, True
        check = partial(checking.difference_of_bitmaps, side=side, on_white=on_white)
        edits: list[Callable[[Editor], Tag]] = [partial(_with_bitmaps, parts=parts)]
        for edit in [_with_shadows_as_bitmaps, without_masks, *edits] if parts is None else edits:
            if self.run(Round(partial(_allowing_bitmaps, edit, side), check)):
                self.settled()
        return self

    def completed(self, bitmap_side: float | None) -> Self:
        """After all the edits that are allowed. With `bitmap_side`, what cannot be edited becomes
        a bitmap, for a picture of that size."""
        self.settled().approximated()
        return self.rasterized(bitmap_side) if bitmap_side else self

    def past_text(self, bitmap_side: float | None) -> Rounds:
        """What is left may be left for the text in it. If outlines do not help, that stays text."""
        if not self.tool.outlines_text or (self.tool.is_page and not bitmap_side):
            return self
        trial = self.continued(self.tool, self._within)
        check = partial(checking.difference, in_a_page=self.tool.is_page)
        if not trial.run(Round(partial(_with_text_outlined, bool(bitmap_side)), check)):
            return self
        outlined = trial.drawing
        return self if trial.completed(bitmap_side).drawing is outlined else trial

    def _attempt(
        self, step: Round, allows: Callable[[Edit], bool]
    ) -> tuple[dict[Edit, Outcome], Drawing | None, str]:
        """The outcomes; the file after them, if it changed; and what is wrong with it."""
        if self._within is not anywhere:
            allows = partial(_allows_both, allows, partial(self._within, self.drawing))
        editor = Editor(self.drawing, self.tool, allows)
        progress.tell(f"repairing, {self.done.total():,} edits made")
        tree = finished(editor, step.edit(editor))
        if tree is self.drawing.markup:
            return editor.outcomes, None, ""
        progress.tell(f"checking {len(editor.outcomes):,} edits")
        try:
            after = self.drawing.after(tree)
            if editor.keeps_rules and (restyled := shielded(self.drawing, tree, after)) is not tree:
                after = self.drawing.after(restyled)
        except MaskportError as error:
            cause = "the result is beyond a limit" if isinstance(error, LimitError) else error.cause
            return editor.outcomes, None, cause
        if after.source.data == self.drawing.source.data:
            return editor.outcomes, None, ""
        fault = checking.protected_difference(self.drawing, after)
        return editor.outcomes, after, fault or step.check(self.drawing, after)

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


def _steps(tool: Target) -> list[Round]:
    if tool.is_page:
        text = [Round(with_cut_text_outlined), Round(without_masks)] * tool.outlines_text
        return [Round(without_masks), *text, Round(in_plain_forms)]
    # No page styles a file in a tool, and some mends are there to fix its colours.
    in_tool = partial(checking.difference, in_a_page=False)

    def mends(*stages: str) -> Iterator[Round]:
        for remedy in _with_only(remedies(tool, *stages), stand_ins=False):
            is_soft = any(rewrite.resamples for rewrite in remedy.rewrites)
            check: Check = checking.difference_of_tiles if is_soft else in_tool
            if any(rewrite.deletes for rewrite in remedy.rewrites):
                check = partial(_ignoring_definitions, check)
            yield Round(partial(mending.mended, remedy), check)

    cut = Round(without_masks, checking.difference_of_lines if tool.draws_lines else in_tool)
    # After the plain forms, as text stays text under a mask that the tool can draw.
    text = [Round(with_cut_text_outlined, in_tool), cut] * tool.outlines_text
    return [*mends("content"), cut, Round(in_plain_forms, in_tool), *text, *mends(*AFTER_MASKS)]


def _stand_ins(tool: Target) -> Iterator[Round]:
    """The rounds that approximate, for what the exact ones have left."""
    if tool.approximates and not tool.is_page:
        # A mask is best traced as a whole, before the filters in it are.
        yield Round(partial(in_plain_forms, approximate=True), difference_of_stand_ins)
        for remedy in _with_only(remedies(tool, "content", *AFTER_MASKS), stand_ins=True):
            yield Round(partial(mending.mended, remedy), difference_of_stand_ins)


def _with_only(found: Iterable[Remedy], stand_ins: bool) -> Iterator[Remedy]:
    for rule, rewrites in found:
        kept = tuple(
            r for r in rewrites if stand_ins == (r.approximates and not r.is_always_allowed)
        )
        if kept:
            yield Remedy(rule, kept)


def _allowing_bitmaps(edit: Callable[[Editor], Tag], side: float, editor: Editor) -> Tag:
    editor.bitmap_side = side
    return edit(editor)


def _what_is_left(editor: Editor) -> Parts:
    parts = {left.edit.element: left[:3] for left in mask_forms.remaining(editor)}
    for edit, rule in mending.remaining(editor):
        parts.setdefault(edit.element, (edit, rule.summary, f"{editor.tool.title} cannot draw it"))
    return parts


def _with_text_outlined(allows_bitmaps: bool, editor: Editor) -> Tag:
    """That under the masks that are left, and under all else that could yet be drawn anew."""
    may_redraw = allows_bitmaps or editor.tool.approximates
    left = {
        element: what
        for element, (edit, what, _) in _what_is_left(editor).items()
        if edit.subject not in RULES or (may_redraw and not RULES[edit.subject].as_written)
    }
    texts = (i for items in editor.drawing.items.values() for i in items if i.kind == "text")
    reasons = {
        item.element: f"it is under {left[above.element]}"
        for item in texts
        for above in item.lineage()
        if above.element in left
    }
    return with_outlines(editor, reasons)


def _with_shadows_as_bitmaps(editor: Editor) -> Tag:
    """So that the art that casts them stays sharp at every size."""
    parts = {
        element: (edit, "what a filter adds to its art", why)
        for element, (edit, _, why) in _what_is_left(editor).items()
        if RULES.get(edit.subject) in FAMILIES["filters"]
    }
    return _with_bitmaps(editor, parts, bitmaps.added_layers_as_bitmaps)


def _with_bitmaps(
    editor: Editor,
    parts: Parts | None = None,
    redrawn: Callable[[Editor, Tag, Item], list[Tag]] = bitmaps.whole_bitmap,
) -> Tag:
    if "images" in editor.tool.lacks:
        return editor.drawing.markup
    wanted = _what_is_left(editor) if parts is None else parts

    def visit(tag: Tag) -> list[Tag]:
        items = editor.drawing.items.get(tag.element, [])
        if tag.element in wanted and len(items) == 1 and editor.allows(wanted[tag.element][0]):
            with suppress(Keep):
                result = redrawn(editor, tag, items[0])
                edit, what, why = wanted[tag.element]
                editor.outcomes[edit] = Outcome(what, RASTERIZED, why)
                return result
        return [tag if tag.local_name == "mask" else tag.edited(visit)]

    return editor.drawing.markup.edited(visit)


def _ignoring_definitions(check: Check, before: Drawing, after: Drawing) -> str:
    """Those that only another file could use."""
    shown = copy(before)
    shown.pictures = {name: art for name, art in before.pictures.items() if not name}
    return check(shown, after)
