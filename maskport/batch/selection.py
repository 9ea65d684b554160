"""Which of the files that were found are left alone, and why."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from maskport.base.errors import MaskportError
from maskport.io.files import LFS_POINTER, peek

if TYPE_CHECKING:
    from maskport.batch.ignoring import GitIgnores

Reason = Literal["ignored", "excluded", "lfs"]


def _as_typed(path: str) -> str:
    """Whatever the locale made of its bytes, and whichever form of an accent the disk keeps."""
    return unicodedata.normalize(
        "NFC", path.encode(errors="surrogateescape").decode(errors="surrogateescape")
    )


class Globs:
    """Patterns as in .gitignore, relative to a folder."""

    def __init__(self, patterns: Iterable[str], folder: str = ".") -> None:
        self._folder, self._specs = os.path.realpath(folder), []
        if lines := [self._relative(pattern) for pattern in patterns]:
            from pathspec import GitIgnoreSpec

            try:
                self._specs.append(GitIgnoreSpec.from_lines(lines))
            except (ValueError, re.error) as error:
                raise MaskportError(f"a glob is not valid: {error}") from None

    def _relative(self, pattern: str) -> str:
        if pattern.startswith(os.path.join(self._folder, "")):
            pattern = pattern[len(self._folder) :]
        pattern = _as_typed(pattern)
        # A backslash before a letter escapes nothing: it is how Windows users write a path.
        return re.sub(r"^(!?)\./", r"\1/", re.sub(r"\\(?=\w|\*\*)", "/", pattern))

    def match(self, path: str, start: str | None = None) -> bool:
        if not self._specs:
            return False
        folder, name = os.path.split(os.path.abspath(path))
        place = os.path.join(os.path.realpath(folder), name)
        try:
            relative = os.path.relpath(place, os.path.realpath(start) if start else self._folder)
        except ValueError:  # On another drive.
            relative = name
        return self._specs[0].match_file(_as_typed(relative))


class Selection:
    """Passed to `find_inputs`, it takes note of what it turns down."""

    def __init__(
        self,
        exclude: Iterable[str] = (),
        follows_git: bool = False,
        also_excluded: Callable[[str], bool] = lambda path: False,
        skips_pointers: bool = True,
    ) -> None:
        self.skipped: dict[str, Reason] = {}
        """Files, and whole folders that git ignores."""
        self._globs, self._also_excluded = Globs(exclude), also_excluded
        self._follows_git, self._skips_pointers = follows_git, skips_pointers

    @cached_property
    def _git(self) -> "GitIgnores":
        from maskport.batch.ignoring import GitIgnores

        return GitIgnores()

    def _is_excluded(self, path: str, named: str | None) -> bool:
        return (
            self._globs.match(path)
            or bool(named and self._globs.match(path, named))
            or self._also_excluded(path)
        )

    def _reason(self, path: str, named: str | None) -> Reason | None:
        # What is written through a link is the file that it leads to.
        names = [path, os.path.realpath(path)] if os.path.islink(path) else [path]
        if named and self._follows_git and any(self._git.ignores(name, named) for name in names):
            return "ignored"
        if os.path.isdir(path):
            return None
        if any(self._is_excluded(name, named) for name in names):
            return "excluded"
        is_pointer = (
            self._skips_pointers and os.path.isfile(path) and peek(path).startswith(LFS_POINTER)
        )
        return "lfs" if is_pointer else None

    def takes(self, path: str, named: str | None) -> bool:
        """`named` is the folder under which it was met; None if it was named itself."""
        if reason := self._reason(path, named):
            self.skipped[path] = reason
        return reason is None

    def under(self, named: str, walk: Callable[[], list[str]]) -> list[str]:
        """The files of a named folder. If git ignores all that it holds, it is read whole."""
        before = dict(self.skipped)
        paths = walk()
        if paths or not self._follows_git or not self._git.is_emptied(named):
            return paths
        self.skipped, self._follows_git = before, False
        try:
            return walk()
        finally:
            self._follows_git = True
