"""The terms in which repair says what can change after loading, and why a mask stays."""

from __future__ import annotations

ANYTHING = "*"
"""In the place of a property's name."""


class Reason(str):
    """Text for a message, which carries the user's next step with it."""

    advice: str

    def __new__(cls, text: str, advice: str = "") -> Reason:
        reason = super().__new__(cls, text)
        reason.advice = advice
        return reason


def advice_in(why: str) -> str:
    return why.advice if isinstance(why, Reason) else ""


Changes = dict[str, str]
"""For each property or attribute of an element, what can change it."""
