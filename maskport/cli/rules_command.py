"""`maskport rules`: the catalogue, or one rule of it."""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any

from maskport.base.errors import MaskportError, excerpt
from maskport.base.target import Target
from maskport.cli.printing import Printer
from maskport.rules.catalogue import FAMILIES, RULES
from maskport.rules.rule import Rule
from maskport.rules.targets import PROFILES_AND_FORMATS
from maskport.tools import known


def rules(arguments: Namespace, printer: Printer) -> int:
    target = _target(arguments.tool) if arguments.tool else None
    if arguments.name:
        found = [_described(_rule(arguments.name), target)]
        lines = _one(found[0], target)
    else:
        lacking = (rule for rule in RULES.values() if not target or rule.name in target.lacks)
        found = [_described(rule, target) for rule in lacking]
        lines = _all(found, target)
    for line in lines:
        printer.result(line)
    return printer.json(0, rules=found)


def _target(name: str) -> Target:
    """With all that it lacks, also what follows from the rest."""
    found = PROFILES_AND_FORMATS.get(name) or known.find(name)
    return found if isinstance(found, Target) else Target(found.title, found.lacks)


def _rule(name: str) -> Rule:
    if name in RULES:
        return RULES[name]
    near = get_close_matches(name, RULES, 3) or [other for other in RULES if name in other][:3]
    hint = f"did you mean {' or '.join(near)}?" if near else "`maskport rules` lists them"
    raise MaskportError(f'unknown rule "{excerpt(name)}"; {hint}')


def _described(rule: Rule, target: Target | None) -> dict[str, Any]:
    def lacking(targets: Mapping[str, Target]) -> list[str]:
        return [name for name, each in targets.items() if rule.name in each.lacks]

    return {
        "name": rule.name,
        "summary": rule.summary,
        "family": next(name for name, members in FAMILIES.items() if rule in members),
        "rewrites": [
            {"summary": rewrite.summary, "exact": not rewrite.approximates}
            for rewrite in rule.rewrites
            if not target or rewrite.method not in target.declines
        ],
        "tools": lacking({name: _target(name) for name in known.NAMES}),
        "exporters": lacking(PROFILES_AND_FORMATS),
        "probe": rule.probe,
    }


def _all(found: list[dict[str, Any]], target: Target | None) -> Iterator[str]:
    if target:
        yield f"{target.title} lacks {len(found)} of {len(RULES)}:"
    width = max((len(rule["name"]) for rule in found), default=0)
    for family in FAMILIES:
        members = [rule for rule in found if rule["family"] == family]
        yield from [family] if members else ()
        yield from (f"  {rule['name']:{width}}  {rule['summary']}" for rule in members)


def _one(rule: dict[str, Any], target: Target | None) -> Iterator[str]:
    yield f"{rule['name']}: {rule['summary']}"
    if target:
        yield f"{target.title} {'lacks' if rule['name'] in target.lacks else 'has'} it"
    yield f"tools that lack it: {', '.join(rule['tools']) or 'none'}"
    if rule["exporters"]:
        yield f"also rewritten for: {', '.join(rule['exporters'])}"
    yield "rewrites, in order:" if rule["rewrites"] else "rewrites: none; it is reported"
    for rewrite in rule["rewrites"]:
        yield f"  {'exact' if rewrite['exact'] else 'approximate'}: {rewrite['summary']}"
    yield "probe:"
    yield from (f"  {line}" for line in rule["probe"].splitlines())
