"""After a cut, a file's rules must match what they matched before, and nothing new.

A cut renames elements, adds pieces and deletes siblings, and rules select by all three. Where a rule
always applies, the element's `style` puts things right. Where it depends on a state, nothing can.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from maskport.editing.declarations import SPELLINGS, from_sheets
from maskport.editing.drawing import Drawing
from maskport.editing.markup import Tag
from maskport.editing.pages.influence import Influence
from maskport.editing.shapes import GEOMETRY
from maskport.importers.style.cascade import Cascade, Element
from maskport.importers.style.rules import Declaration, parse_block
from maskport.importers.svg.for_editing import ATTRIBUTES, INHERITED

_OF_MASKS = frozenset(name for names in SPELLINGS.values() for name in names)
# Setting one of a family resets the others, so they are written together, in their order.
_SHORTHANDS = ("animation", "transition", "font", "marker")
_INITIAL = dict.fromkeys(("filter", "transform", "animation", "transition", *_OF_MASKS), "none")
_INITIAL |= {"opacity": "1", "stop-opacity": "1", "display": "inline"}


class _Pair(NamedTuple):
    """An element after the edit, and the one whose rules it should have."""

    tag: Tag
    element: Element
    origin: Element | None


def _pairs(after: Drawing) -> Iterator[_Pair]:
    for element, tag in after.written_from.items():
        yield _Pair(tag, element, None if tag.is_bare else tag.element)


def _in_states(cascade: Cascade, element: Element | None) -> list[Declaration]:
    found = () if element is None else cascade.possible(element)
    return [(name, value) for name, value, conditional in found if conditional]


def _family(name: str) -> str:
    stem = name.removeprefix("-webkit-").partition("-")[0]
    return stem if stem in _SHORTHANDS else name


def _differences(before: Drawing, after: Drawing, pair: _Pair) -> Iterator[tuple[str, str | None]]:
    """Each property that the rules now give another value, and the value that they gave it."""
    old = dict(from_sheets(before.document.cascade, pair.origin))
    new = dict(from_sheets(after.document.cascade, pair.element))
    if old == new:
        return
    inline = {name for block in parse_block(pair.tag.get("style") or "") for name, _ in block}
    has_geometry = pair.tag.local_name not in ("g", "path")
    names = [
        name
        for name in (*(name for name in new if name not in old), *old)
        if name not in inline
        and not (name in _OF_MASKS and name in old)
        and (has_geometry or name not in GEOMETRY[1:])
    ]
    families = {_family(name) for name in names if old.get(name) != new.get(name)}
    yield from ((name, old.get(name)) for name in names if _family(name) in families)


def shielded(before: Drawing, tree: Tag, after: Drawing) -> Tag:
    """The edited tree, with a style wherever the rules no longer give an element what they did."""
    styles: dict[Tag, str] = {}
    cascade = after.document.cascade
    important = {name for rule in cascade.rules for name, _ in rule.block[1]}
    for pair in _pairs(after) if before.document.cascade.rules else ():
        # A style would outweigh the rules of other states too.
        busy = {_family(name) for name, _ in _in_states(cascade, pair.element)}
        parts = [
            f"{name}:{text}{'!important' * (name in important)}"
            for name, value in _differences(before, after, pair)
            if _family(name) not in busy and (text := value or _unruled(after, pair, name))
        ]
        if parts:
            styles[pair.tag] = ";".join(filter(None, (*parts, pair.tag.get("style"))))
    return _with_styles(tree, styles) if styles else tree


def _with_styles(tree: Tag, styles: Mapping[Tag, str]) -> Tag:
    def visit(tag: Tag) -> list[Tag]:
        inner = tag.edited(visit)
        return [inner.set("style", styles[tag]) if tag in styles else inner]

    return tree.edited(visit)


def _unruled(after: Drawing, pair: _Pair, name: str) -> str:
    """The value that the element has without any rule; nothing if a style cannot say that."""
    if (stated := pair.tag.get(name)) is not None:
        return stated if name in ATTRIBUTES else ""
    if name not in INHERITED and name[:2] != "--" and name not in ("font", "marker"):
        return _INITIAL.get(name, "initial")
    # Few tools read `inherit`, and none needs it, as no page changes what they inherit.
    for above in () if after.page.is_browser else pair.element.iterancestors():
        if stated := dict((*above.items(), *after.document.cascade.declarations(above))).get(name):
            return stated
    return "inherit"


def rules_difference(before: Drawing, after: Drawing) -> str:
    """How the rules of the file, or of the site, match otherwise after an edit, if they do."""
    old, new = before.document.cascade, after.document.cascade
    if not (old.rules or before.page.usage):
        return ""
    theirs = Influence(before), Influence(after)
    for pair in _pairs(after):
        where = f"the <{pair.tag.local_name}> on line {pair.element.sourceline}"
        if _in_states(old, pair.origin) != _in_states(new, pair.element):
            return f"a state or media rule would match {where} otherwise"
        for name, _ in _differences(before, after, pair):
            return f"a rule would give {where} another {name}"
        for rule, _ in theirs[0].matches(pair.origin) ^ theirs[1].matches(pair.element):
            return f"the rule at {rule.place} would match {where} otherwise"
    return ""
