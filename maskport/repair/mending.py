"""A round of edits for one rule: each element that uses the feature gets the first rewrite that works."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from maskport.editing.drawing import Item
from maskport.editing.editor import APPROXIMATED, OUTLINED, Edit, Editor, Keep, Outcome
from maskport.editing.markup import Tag
from maskport.editing.mask_uses import mask_uses_of
from maskport.editing.outlining import KEEPS_WORDS
from maskport.geometry.booleans import BooleanError
from maskport.importers.style.cascade import Element
from maskport.passes.paint_mixing import Inexact
from maskport.rules import structure
from maskport.rules.applied_mask import AppliedMask
from maskport.rules.catalogue import AFTER_MASKS, Remedy, remedies
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.splicing import own_art, spliced

FAILURES = (Keep, Inexact, BooleanError)
"""How a test or a rewrite gives up."""


class _Varies(Keep):
    """The element is drawn several times, and each needs an edit of its own."""


def uses(editor: Editor, element: Element, rule: Rule) -> bool:
    """Whether an element uses the feature, or may. Any rule can be asked, lacking or not."""
    try:
        if rule.as_written:
            return bool(rule.as_written(editor, element))
        return any(_draws(editor, item, rule) for item in editor.drawing.items.get(element, ()))
    except FAILURES:
        return True  # What cannot be judged is not known to be drawn right.


def _draws(editor: Editor, item: Item, rule: Rule) -> bool:
    if rule.on_clip or rule.on_mask:
        return any(has_form(AppliedMask(editor, use), rule) for use in mask_uses_of(item))
    if rule.as_drawn:
        return bool(rule.as_drawn(editor, item))
    return bool(rule.in_art and any(map(rule.in_art, own_art(item))))


def has_form(mask: AppliedMask, rule: Rule) -> bool:
    test = rule.on_mask if mask.use.name == "mask" else rule.on_clip
    try:
        return bool(test and test(mask))
    except FAILURES:
        return True


def _users(editor: Editor, rule: Rule) -> dict[Element, None]:
    """Most rounds find none, and the report asks the same of the same drawing again."""
    drawing, key = editor.drawing, (rule.name, editor.tool)
    if key not in drawing.users_of_rules:
        elements = drawing.order if rule.as_written else list(drawing.items)
        drawing.users_of_rules[key] = dict.fromkeys(e for e in elements if uses(editor, e, rule))
    return drawing.users_of_rules[key]


def remaining(editor: Editor) -> Iterator[tuple[Edit, Rule]]:
    """All that the tool lacks and the file still uses, but for masks."""
    rules = [remedy.rule for remedy in remedies(editor.tool, "content", *AFTER_MASKS)]
    found = [(Edit(element, rule.name), rule) for rule in rules for element in _users(editor, rule)]
    return iter(sorted(found, key=lambda pair: editor.drawing.order[pair[0].element]))


def _applied(rewrite: Rewrite, rule: Rule, editor: Editor, tag: Tag) -> list[Tag]:
    if rewrite.of_written:
        return rewrite.of_written(editor, tag)
    edit = rewrite.of_drawn or partial(spliced, rewrite, picks=rule.in_art)
    items = editor.drawing.unlike(tag.element)
    reasons = (editor.live.of_art(i) or editor.live.of_patterns_and_markers(i) for i in items)
    if why_unknown := next(filter(None, reasons), ""):
        raise Keep(why_unknown)
    results = [edit(editor, tag, item) if _draws(editor, item, rule) else [tag] for item in items]
    if len({"".join(part.text() for part in result) for result in results}) > 1:
        raise _Varies("it is drawn several times, in different styles")
    return results[0] if results else [tag]


def _outcome(editor: Editor, rule: Rule, rewrite: Rewrite, causes: list[str]) -> Outcome:
    if rewrite.outlines_text and not editor.tool.wants_only_outlines:
        return Outcome(f"{editor.tool.title} cannot draw {rule.summary}", OUTLINED, KEEPS_WORDS)
    done = APPROXIMATED if rewrite.approximates else "mended"
    return Outcome(rule.summary, done, rewrite.told_after(causes))


def mended(remedy: Remedy, editor: Editor) -> Tag:
    rule, users, varying = remedy.rule, _users(editor, remedy.rule), []
    if not users:
        return editor.drawing.markup

    def rewritten(tag: Tag, edit: Edit) -> list[Tag] | None:
        causes: list[str] = []
        for rewrite in remedy.rewrites:
            try:
                result = _applied(rewrite, rule, editor, tag)
            except FAILURES as error:
                causes.append(error.args[0])
                if isinstance(error, _Varies):
                    varying.append(edit)
                    break
            else:
                editor.outcomes[edit] = _outcome(editor, rule, rewrite, causes)
                return result
        editor.outcomes[edit] = Outcome(rule.summary, why=causes[-1])
        return None

    def visit(tag: Tag, deeper: bool = True) -> list[Tag]:
        edit = Edit(tag.element, rule.name)
        is_due = tag.element in users and editor.allows(edit)
        if not is_due or (result := rewritten(tag, edit)) is None:
            return [tag.edited(visit) if deeper else tag]
        # What is still there unchanged is mended now; the rest in the next round.
        is_old = lambda child: editor.drawing.tags.get(child.element) is child
        again = lambda child: visit(child) if is_old(child) else [child]
        return [part.edited(again) for part in result] if deeper else result

    tree = editor.drawing.markup
    if rule.is_of_file:
        (file,) = visit(replace(tree, element=editor.document.root), deeper=False)
        return replace(file, element=None) if editor.outcomes else editor.drawing.markup
    tree = tree.edited(visit)
    return _with_uses_written_out(editor, varying) if tree is editor.drawing.markup else tree


def _with_uses_written_out(editor: Editor, varying: list[Edit]) -> Tag:
    """So that each time that an element is drawn can be mended on its own."""
    users = {
        above.element: edit
        for edit in varying
        for item in editor.drawing.items[edit.element]
        for above in item.lineage()
        if above.kind == "use"
    }

    def visit(tag: Tag) -> list[Tag]:
        if tag.element not in users:
            return [tag.edited(visit)]
        try:
            result = structure.written_out(editor, tag, editor.drawing.items[tag.element][0])
        except Keep:
            return [tag]
        editor.outcomes[users[tag.element]] = Outcome("a <use>", "mended")
        return result

    return editor.drawing.markup.edited(visit) if users else editor.drawing.markup
