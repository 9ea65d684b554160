"""Whether a selector or a condition holds, now and later."""

from collections.abc import Iterable
from enum import IntEnum


class Truth(IntEnum):
    """In an order where "and" is the least, "or" the greatest, and "not" the mirror image."""

    NEVER = 0
    LATER = 1
    """Not in the picture that we draw, but in another state, medium or page."""
    UNKNOWN = 2
    NOW = 3
    """In the picture that we draw, but not in every state."""
    ALWAYS = 4

    @property
    def negated(self) -> "Truth":
        return Truth(4 - self)


NEVER, LATER, UNKNOWN, NOW, ALWAYS = Truth


def fixed(holds: object) -> Truth:
    return ALWAYS if holds else NEVER


def changing(holds: object) -> Truth:
    return NOW if holds else LATER


def any_of(truths: Iterable[Truth]) -> Truth:
    best = NEVER
    for truth in truths:
        if truth is ALWAYS:
            return truth
        best = max(best, truth)
    return best


def all_of(truths: Iterable[Truth]) -> Truth:
    worst = ALWAYS
    for truth in truths:
        if truth is NEVER:
            return truth
        worst = min(worst, truth)
    return worst
