"""Every rule, and the order in which a target's rewrites are made."""

from typing import NamedTuple

from maskport.base.target import Target
from maskport.rules import (
    attributes,
    clips,
    definitions,
    filters,
    gradients,
    images,
    layers,
    markers,
    masks,
    outlines,
    paint,
    path_data,
    patterns,
    recovery,
    root,
    structure,
    styles,
    tessellation,
    text,
    tiny,
)
from maskport.rules.rule import Rewrite, Rule

STAGES = {
    # What cannot be cut, or hides from the cutting what it is, goes before the masks do.
    "content": (
        styles,
        recovery,
        root,
        markers,
        structure,
        images,
        definitions,
        text,
        filters,
        patterns,
    ),
    "masks": (clips, masks),
    "layers": (layers,),
    "shapes": (outlines, tessellation, paint, gradients),
    # What the other rewrites write is spelled for the target too.
    "spelling": (attributes, path_data, tiny),
}
AFTER_MASKS = ("layers", "shapes", "spelling")
FAMILIES: dict[str, tuple[Rule, ...]] = {
    family.__name__.rpartition(".")[2]: family.RULES
    for families in STAGES.values()
    for family in families
}
RULES = {rule.name: rule for rules in FAMILIES.values() for rule in rules}


class Remedy(NamedTuple):
    """A rule that a target lacks, with those of its rewrites that the target takes."""

    rule: Rule
    rewrites: tuple[Rewrite, ...]


def _takes(target: Target, rewrite: Rewrite) -> bool:
    is_allowed = target.approximates or rewrite.is_always_allowed or not rewrite.approximates
    is_allowed &= target.outlines_text or target.wants_only_outlines or not rewrite.outlines_text
    return is_allowed and rewrite.method not in target.declines


def remedies(target: Target, *stages: str) -> list[Remedy]:
    """Those of some stages, or else of all, in the order in which they are applied."""
    return [
        Remedy(rule, tuple(rewrite for rewrite in rule.rewrites if _takes(target, rewrite)))
        for stage in stages or STAGES
        for family in STAGES[stage]
        for rule in family.RULES
        if rule.name in target.lacks
    ]
