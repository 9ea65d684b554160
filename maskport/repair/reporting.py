"""What a repair lost, and what it had to leave, each with its reason and a next step."""

from __future__ import annotations

from maskport.base.diagnostics import ADVICE, Diagnostics
from maskport.base.target import Target
from maskport.editing.changes import Reason, advice_in
from maskport.editing.drawing import Drawing
from maskport.editing.editor import APPROXIMATED, FONT_REPLACED, LOSSES, Edit, Editor, Outcome
from maskport.repair import mask_forms, mending
from maskport.repair.rounds import OF_NO_RULE, Repaired, Rounds, Within, anywhere
from maskport.rules.catalogue import RULES
from maskport.rules.rule import Rule

_NOT_OF_A_STILL_PICTURE = ("script", "animation")


def repaired(
    drawing: Drawing, tool: Target, bitmap_side: float | None, diagnostics: Diagnostics
) -> Repaired:
    """A repair that goes by the target's row alone, with its report."""
    if bitmap_side and not tool.approximates and "images" not in tool.lacks:
        # A bitmap has no seams, and it was asked for.
        tool = tool._replace(declines=tool.declines | {"fading-bands"})
    rounds = Rounds(drawing, tool).completed(bitmap_side).past_text(bitmap_side)
    report(rounds, diagnostics)
    if not tool.is_page:
        report_unknown_art(rounds.drawing, diagnostics)
    return rounds.result


def report_unknown_art(drawing: Drawing, diagnostics: Diagnostics, *but: str) -> bool:
    """What we cannot draw, we cannot vouch for in a tool. Says whether there is any, `but` for
    the losses with these codes."""
    skipped = (*_NOT_OF_A_STILL_PICTURE, *but)
    # Each renderer cuts a cycle in another place, and some never do.
    is_unknown = lambda found: found.is_loss or found.code == "reference-cycle"
    losses = [d for d in drawing.diagnostics.all() if is_unknown(d) and d.code not in skipped]
    for loss in losses:
        advice = ADVICE.get(loss.code, "look at it in the tool")
        what = loss.message.partition(";")[0]
        diagnostics.add("not-confirmed", what, line=loss.line, advice=advice)
    return bool(losses)


def _rule_of(edit: Edit) -> str | None:
    """The subject of an edit is a rule, or else a mask's attribute."""
    if edit.subject == OF_NO_RULE:
        return None
    return (
        edit.subject
        if edit.subject in RULES
        else "clips"
        if edit.subject == "clip-path"
        else "masks"
    )


def report(rounds: Rounds, diagnostics: Diagnostics, within: Within = anywhere) -> None:
    """What was lost, and of the things `within`, what the target is still not expected to draw."""
    tool = rounds.tool
    for edit, outcome in rounds.losses.items():
        code, line = LOSSES[outcome.done], edit.element.sourceline
        advice = "look at it before you use it" if outcome.done == APPROXIMATED else None
        rule = "text" if outcome.done == FONT_REPLACED else _rule_of(edit)
        diagnostics.of_rule(rule).add(code, outcome.what, outcome.why, line=line, advice=advice)
    for edit, (what, _, why) in rounds.undone.items():
        if within(rounds.drawing, edit):
            diagnostics.add("repair-undone", what, why, line=edit.element.sourceline)
    editor = Editor(rounds.drawing, tool)

    def cannot_draw(edit: Edit, rule: Rule, what: str, why: str) -> None:
        if not within(rounds.drawing, edit):
            return
        # No other flag helps a mask while there is text under it.
        is_for_text = "--outline-text" in (advice_in(why) or "")
        is_for_text |= "--font-dir" in advice_in(why)
        advice = advice_in(why) if is_for_text else _advice(rule, tool)
        what, line = f"{what}, and {why}" if why else what, edit.element.sourceline
        diagnostics.of_rule(rule.name).add(
            "tool-cannot-draw", tool.title, what, line=line, advice=advice
        )

    for edit, what, why, form in mask_forms.remaining(editor):
        if edit in rounds.undone:
            why = "its repair was taken back"
        elif edit in rounds.left:
            why = rounds.left[edit].why
        if form:
            cannot_draw(edit, form, what, why)
        else:
            advice = advice_in(why) or _advice_for_kept(editor, edit, why, rounds.has_tried_bitmaps)
            diagnostics.add("mask-kept", what, why, line=edit.element.sourceline, advice=advice)
    for edit, lacked in mending.remaining(editor):
        cannot_draw(edit, lacked, lacked.summary, (rounds.left.get(edit) or Outcome("")).why)


def _advice_for_kept(editor: Editor, edit: Edit, why: str, has_tried_bitmaps: bool) -> str:
    """Where the reason brings none of its own."""
    items = editor.drawing.items.get(edit.element, ())
    if isinstance(why, Reason):
        return "leave it if that is wanted; else take that out, and repair again"
    has_text = next(edit.element.iter("{*}text"), None) is not None
    if len(items) == 1 and not (has_text or has_tried_bitmaps or editor.live.of_art(items[0])):
        return "browsers draw it right, and for other tools try --for TOOL or --rasterize"
    return (
        "browsers draw it right, and for other tools try --for TOOL, or cut the art in the editor"
    )


def _advice(rule: Rule, tool: Target) -> str:
    """The flags that are still to be tried, if they can help."""
    if rule.advice:
        return rule.advice
    if any(rewrite.outlines_text for rewrite in rule.rewrites):
        return (
            "convert it to outlines in the editor" if tool.outlines_text else "try --outline-text"
        )
    has_stand_in = any(r.approximates and r.method not in tool.declines for r in rule.rewrites)
    flags = ["--approximate"] * (has_stand_in and not tool.approximates)
    flags += ["--rasterize"] * (not rule.as_written and "images" not in tool.lacks)
    return f"try {' or '.join(flags)}" if flags else "change it in the editor"
