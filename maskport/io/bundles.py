"""What the readers and writers of bundles share: many pictures in one file, each with a name."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import ReadOptions
from maskport.ir import Scene


class Member(NamedTuple):
    stem: str
    """The user's text. It may be empty, invalid as a name, or the same as another's."""
    scene: Scene
    diagnostics: Diagnostics
    """Takes what the writer has to say of this member."""


class Bundled(NamedTuple):
    """What a format's bundle writer returns."""

    data: bytes
    names: Sequence[str]
    """Each member's name, in order: valid in the format, and unlike the others."""
    companions: Mapping[str, bytes] | None = None
    expected: Mapping[str, Scene] | None = None
    """By name, what a member reads back as, where that is not its scene by design."""


MemberReaders = Mapping[str, Callable[[ReadOptions], Scene]]
"""What a format's bundle reader returns: by name, a function that loads that member."""
