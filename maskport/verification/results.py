"""What verification finds."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostic, failing, how_to_allow
from maskport.base.errors import MaskportError


def lost_on_import(diagnostics: Iterable[Diagnostic], allow: Collection[str]) -> str | None:
    lost = failing(diagnostics, allow)
    return f"lost on import: {lost[0].message} ({how_to_allow(lost)})" if lost else None


class Pictures(NamedTuple):
    """PNG files."""

    source: bytes
    result: bytes
    difference: bytes


@dataclass(frozen=True)
class Comparison:
    """Two pictures, held against each other."""

    via: str
    rule: str = "pixels"
    """`pixels`, `edges` or `browser`; docs/verification.md defines them."""
    differing: int = 0
    """How many pixels break the rule."""
    max_difference: int = 0
    """The greatest difference of any premultiplied channel, of 255."""
    box: tuple[int, int, int, int] | None = None
    """The x, y, width and height around the differing pixels."""
    problem: str | None = None
    """Why the pictures could not be compared, or prove nothing."""
    diagnostics: tuple[Diagnostic, ...] = ()
    pictures: Pictures | None = field(default=None, repr=False)

    @property
    def ok(self) -> bool:
        return not self.differing and self.problem is None

    @property
    def identical(self) -> bool:
        return self.ok and not self.max_difference

    @property
    def verdict(self) -> str:
        rule = {
            "edges": " (edge rule: point samples at 4x)",
            "browser": " (browser rule: 5x5 means)",
        }.get(self.rule, "")
        if self.differing and self.box:
            x, y, width, height = self.box
            count = "1 pixel differs" if self.differing == 1 else f"{self.differing} pixels differ"
            return f"{count}, by up to {self.max_difference} of 255, in {width} x {height} at ({x}, {y}){rule}"
        if self.problem:
            return self.problem
        if self.identical:
            return "identical" + rule
        return "same" + rule if rule else f"within {self.max_difference} of 255"

    def __str__(self) -> str:
        return f"{self.via}: {self.verdict}"


@dataclass(frozen=True)
class Verification:
    """One input through each format."""

    file: str | None
    comparisons: tuple[Comparison, ...] = ()
    import_diagnostics: tuple[Diagnostic, ...] = ()
    error: MaskportError | None = None
    """In a batch, why the file could not be read."""
    allow: Collection[str] = ()
    """The codes of the losses that do not fail it."""

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        later = (
            diagnostic for comparison in self.comparisons for diagnostic in comparison.diagnostics
        )
        return tuple(dict.fromkeys((*self.import_diagnostics, *later)))

    @property
    def losses(self) -> tuple[Diagnostic, ...]:
        """What the importer lost. It is missing from both pictures, so they cannot show it."""
        return tuple(diagnostic for diagnostic in self.import_diagnostics if diagnostic.is_loss)

    @property
    def ok(self) -> bool:
        return not (self.error or failing(self.losses, self.allow)) and all(
            comparison.ok for comparison in self.comparisons
        )

    @property
    def verdict(self) -> str:
        if self.error:
            return self.error.cause
        lost = lost_on_import(self.losses, self.allow)
        return "; ".join(filter(None, [lost, *map(str, self.comparisons)]))

    def __str__(self) -> str:
        return f"{'ok' if self.ok else 'FAIL'} {self.file or '<input>'}: {self.verdict}"
