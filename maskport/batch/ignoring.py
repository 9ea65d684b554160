"""What git ignores: by .gitignore files at any depth, .git/info/exclude and the user's own list."""

import os
import re
import subprocess
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from maskport.base.diagnostics import Diagnostics
from maskport.io.encodings import decode

# pathspec lets a pattern for a folder match all that is in it, while git asks about each folder on
# the way down. A last segment that no file can have makes it match the path itself alone.
_END = "/\0"
_CLASSES = {"digit": "0-9", "alpha": "a-zA-Z", "alnum": "a-zA-Z0-9", "upper": "A-Z", "lower": "a-z"}
_GIT_SECONDS = 60


class _Rule(NamedTuple):
    spec: GitIgnoreSpec
    ignores: bool
    only_folders: bool


def _rule(line: str, ignores_case: bool) -> _Rule | None:
    text = re.sub(r"(?<!\\) +$", "", line.lower() if ignores_case else line)
    body = text.removeprefix("!").removesuffix("/")
    if not body or text[0] == "#":
        return None
    body = re.sub(r"\[:(\w+):\]", lambda found: _CLASSES.get(found[1], found[0]), body)
    anchored = "/" + body.removeprefix("/") if "/" in body else "**/" + body
    try:
        spec = GitIgnoreSpec.from_lines([re.sub(r"/\*\*$", "/**/*", anchored) + _END])
    except (ValueError, re.error):
        return None  # Git passes over an invalid pattern too.
    return _Rule(spec, text[0] != "!", text[-1] == "/")


def _lines(path: str) -> list[str]:
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError:
        return []
    # PowerShell writes UTF-16. Git cannot read that, but its author's wish is plain.
    is_wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = decode(data, Diagnostics()) if is_wide else os.fsdecode(data)
    return re.split("\r?\n", text.removeprefix("\ufeff"))


def _upwards(folder: str) -> Iterator[str]:
    yield folder
    while folder != (folder := os.path.dirname(folder)):
        yield folder


def repository_of(folder: str) -> str | None:
    """The root of the work tree that holds a folder."""
    places = _upwards(os.path.realpath(folder))
    return next((place for place in places if os.path.exists(os.path.join(place, ".git"))), None)


class _Tree:
    """One work tree. Paths are relative to its root, with forward slashes."""

    def __init__(self, root: str) -> None:
        self.root, self._is_repository = root, os.path.exists(os.path.join(root, ".git"))
        self._ignores_case = self._git("config", "--type=bool", "core.ignoreCase") == "true"
        self._rules_in = cache(self._read_rules)

    def _git(self, *arguments: str) -> str:
        """Nothing, where git is not installed: the .gitignore files then decide alone."""
        if not self._is_repository:
            return ""
        # A repository's settings can name a program for watching files; it is not needed here.
        call = ["git", "-c", "core.fsmonitor=false", "-C", self.root, *arguments]
        # Inside a hook, these point at the repository that is being committed to.
        own = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
        environment = {name: text for name, text in os.environ.items() if name not in own}
        try:
            ran = subprocess.run(
                call,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_GIT_SECONDS,
                env=environment,
            )
        except (OSError, subprocess.SubprocessError):
            return ""
        return os.fsdecode(ran.stdout).removesuffix("\n")

    def _read_rules(self, folder: str) -> list[_Rule]:
        """The weakest first."""
        files = [os.path.join(folder, ".gitignore")]
        if not folder and self._is_repository:
            home = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
            files[:0] = (
                self._git("config", "--path", "core.excludesFile") or f"{home}/git/ignore",
                self._git("rev-parse", "--git-path", "info/exclude") or ".git/info/exclude",
            )
        lines = (line for name in files for line in _lines(os.path.join(self.root, name)))
        return [rule for line in lines if (rule := _rule(line, self._ignores_case))]

    @cached_property
    def tracked(self) -> set[str]:
        """Files that were added though a pattern matches them, and the folders that they are in."""
        listed = self._git("ls-files", "-z", "--cached", "--ignored", "--exclude-standard")
        paths = (path.split("/") for path in listed.split("\0") if path)
        return {"/".join(parts[: end + 1]) for parts in paths for end in range(len(parts))}

    def matches(self, parts: list[str], is_folder: bool, shallowest: int = 0) -> bool:
        """Whether the last pattern that matches this very path ignores it."""
        for depth in reversed(range(shallowest, len(parts))):
            path = "/".join(parts[depth:]) + _END
            path = path.lower() if self._ignores_case else path
            for rule in reversed(self._rules_in("/".join(parts[:depth]))):
                if (is_folder or not rule.only_folders) and rule.spec.match_file(path):
                    return rule.ignores
        return False

    def parts(self, path: str) -> list[str]:
        relative = os.path.relpath(path, self.root)
        return [] if relative == "." else relative.split(os.sep)


class GitIgnores:
    """For what lies under folders that were named. Those are read even if git ignores them."""

    def __init__(self) -> None:
        self._tree_at, self._tree_of = cache(_Tree), cache(self._find_tree)
        self._is_in_ignored = cache(self._look_at_folder)
        self._shallowest = cache(self._first_depth)

    def _find_tree(self, folder: str, named: str) -> _Tree:
        """Outside a repository, the rules start at the current folder, or else the named one."""
        here = os.path.realpath(".")
        return self._tree_at(repository_of(folder) or (here if here in _upwards(named) else named))

    def _first_depth(self, tree: _Tree, named: str) -> int:
        """The rules above a named folder that is ignored do not hold in it."""
        parts = tree.parts(named) if tree.root in _upwards(named) else []
        is_ignored = any(tree.matches(parts[: end + 1], True) for end in range(len(parts)))
        return len(parts) if is_ignored else 0

    def _matches(self, path: str, is_folder: bool, named: str) -> bool:
        folder = os.path.dirname(path)
        tree = self._tree_of(folder, named)
        return self._is_in_ignored(folder, named) or tree.matches(
            tree.parts(path), is_folder, self._shallowest(tree, named)
        )

    def _look_at_folder(self, folder: str, named: str) -> bool:
        is_under = folder != named and named in _upwards(folder)
        return is_under and self._matches(folder, True, named)

    def ignores(self, path: str, named: str) -> bool:
        """Whether a file or folder, met under the folder `named`, is to be passed over."""
        folder, name = os.path.split(os.path.abspath(path))
        folder, named = os.path.realpath(folder), os.path.realpath(named)
        path = os.path.join(folder, name)
        if named not in _upwards(folder) or not self._matches(path, os.path.isdir(path), named):
            return False
        tree = self._tree_of(folder, named)
        return "/".join(tree.parts(path)) not in tree.tracked

    def is_emptied(self, named: str) -> bool:
        """Whether a folder is ignored by way of its content, as with `dist/*`."""
        named = os.path.realpath(named)
        is_root = self._tree_of(named, named).root == named and repository_of(named) == named
        return not is_root and self.ignores(os.path.join(named, "any-name"), named)
