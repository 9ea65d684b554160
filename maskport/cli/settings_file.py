"""One settings file, checked. Its keys are the names of flags, so a new flag is a key at once."""

from __future__ import annotations

import os
import re
from argparse import Action, ArgumentTypeError, _AppendAction
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt, nearest
from maskport.base.keywords import DEFAULTS, checked
from maskport.batch.selection import Globs
from maskport.cli.arguments import flags_by_command
from maskport.io.encodings import decode, is_guessed
from maskport.pipeline import formats

NAMES = ("maskport.toml", "pyproject.toml")

# A file in a repository decides neither that files are written, nor which.
_ONLY_ON_THE_COMMAND_LINE = ("output", "in-place", "check", "diff", "bundle", "no-config")
_FOR_THE_WHOLE_RUN = (
    "annotate", "browser", "exclude", "from", "jobs", "json", "junit", "no-ignore", "quiet",
    "report", "shard", "to",
)  # fmt: skip
_PATHS = ("DIR", "FILE", "PATH")
_TYPES: dict[object, tuple[Any, str]] = {
    int: (int, "a whole number"),
    float: (int | float, "a number"),
}
_LARGEST = 1 << 20

Values = dict[str, Any]
"""By key, as the flag would give it."""
_Place = tuple[str | int, ...]


class SettingsFile(NamedTuple):
    values: Values
    exclude: Globs
    overrides: list[tuple[Globs, Values]]


def key_of(flag: Action) -> str:
    long = next((name for name in flag.option_strings if name.startswith("--")), "--" + flag.dest)
    return long[2:]


def _line_of(text: str, place: _Place) -> int | None:
    """tomllib keeps no lines. A key starts after the longest valid start of the file without it."""
    import tomllib

    lines, lacking = text.split("\n"), 0
    for count in range(1, len(lines) + 1):
        try:
            value: Any = tomllib.loads("\n".join(lines[:count]) + "\n")
            for step in place:
                value = value[step]
        except tomllib.TOMLDecodeError:
            continue
        except (LookupError, TypeError):
            lacking = count
            continue
        return lacking + 1
    return None


def _typed(flag: Action, value: object, folder: str) -> object:
    wanted, words = _TYPES.get(flag.type, (str, "text in quotes"))
    if isinstance(value, bool) or not isinstance(value, wanted):
        raise MaskportError(f"must be {words}, not {excerpt(repr(value))}")
    if isinstance(value, str):
        if not value.isprintable():
            raise MaskportError("holds a control character; write a backslash as / or as \\\\")
        if flag.metavar in _PATHS or (flag.dest == "tool" and value.lower().endswith(".toml")):
            value = os.path.normpath(os.path.join(folder, value.replace("\\", "/")))
    try:
        value = flag.type(value) if callable(flag.type) else value  # type: ignore[arg-type]
    except (ArgumentTypeError, ValueError) as error:
        raise MaskportError(f"is wrong: {error}") from None
    if flag.choices and value not in flag.choices:
        raise MaskportError(f'cannot be "{excerpt(value)}"; {nearest(value, flag.choices)}')
    return value


def _check_meaning(flag: Action, value: Any) -> None:
    """What the command would refuse later, when the line is no longer known."""
    if flag.dest in DEFAULTS:
        checked({flag.dest: dict(value) if flag.dest == "defines" else value})
    elif flag.dest in ("from_format", "to_format", "via"):
        for name in value.split(","):
            if name.strip() not in formats.FORMATS:
                raise MaskportError(
                    f'"{excerpt(name)}" is no format; {nearest(name, formats.FORMATS)}'
                )
    elif flag.dest == "exclude":
        Globs(value)
    elif flag.dest == "used_by":
        for path in value:
            if not os.path.exists(path):
                raise MaskportError("no such file or folder", path)
    elif flag.dest == "tool":
        from maskport.api.repairing import repair_options

        repair_options(value)
    elif flag.type is int and value < 1:
        raise MaskportError(f"it must be at least 1, not {value}")


def _check_inside(path: str, folder: str) -> None:
    """Settings can come with the art, and must not let that embed the user's other files."""
    from maskport.batch.ignoring import repository_of

    root = os.path.join(repository_of(folder) or os.path.realpath(folder), "")
    if not os.path.join(os.path.realpath(path), "").startswith(root):
        raise MaskportError("it is outside the repository; only --resource-dir can allow that")


def _converted(flag: Action, value: object, folder: str) -> object:
    if flag.nargs == 0:
        if not isinstance(value, bool):
            raise MaskportError(f"must be true or false, not {excerpt(repr(value))}")
        return flag.const if value else flag.default
    items = value if isinstance(value, list) else [value]
    if isinstance(flag, _AppendAction):
        result: object = [_typed(flag, item, folder) for item in items]
    elif flag.dest == "via":
        result = ",".join(str(_typed(flag, item, folder)) for item in items)
    else:
        result = _typed(flag, value, folder)
    try:
        _check_meaning(flag, result)
        if flag.dest == "resource_dir":
            _check_inside(str(result), folder)
    except MaskportError as error:
        raise MaskportError(f"is wrong: {error}") from None
    return result


class _Reader:
    def __init__(self, path: str, text: str) -> None:
        self._path, self._text, self._folder = path, text, os.path.dirname(path) or "."
        commands = flags_by_command()
        # Where commands share a flag, it has one type. The first command is repair.
        self._flags = {
            key_of(flag): flag
            for name in reversed(commands)
            for flag in commands[name]
            if name != "probe"
        }

    def _error(self, place: _Place, cause: str) -> MaskportError:
        return MaskportError(cause, self._path, _line_of(self._text, place))

    def _values(self, table: Mapping[str, Any], place: _Place, own_key: str) -> Values:
        values = {}
        for key, value in table.items():
            if key == own_key:
                continue
            flag = self._flags.get(key)
            try:
                if refusal := self._refusal(key):
                    raise MaskportError(refusal)
                if flag is None:
                    keys = [key for key in self._flags if not self._refusal(key)]
                    raise MaskportError(f"is no setting; {nearest(key, [*keys, own_key])}")
                if own_key == "files" and key in _FOR_THE_WHOLE_RUN:
                    raise MaskportError("holds for a whole run; move it above [[overrides]]")
                values[key] = _converted(flag, value, self._folder)
            except MaskportError as error:
                raise self._error((*place, key), f'"{excerpt(key)}" {error.cause}') from None
        return values

    def _refusal(self, key: str) -> str | None:
        if key == "renderer" or getattr(self._flags.get(key), "metavar", "") == "COMMAND":
            return f"names a command, which a settings file never can; give --{key} on the command line"
        if key in _ONLY_ON_THE_COMMAND_LINE:
            return f"says what one run does; give --{key} on the command line"
        return None

    def _override(self, table: Mapping[str, Any], place: _Place) -> tuple[Globs, Values]:
        values = self._values(table, place, "files")
        if "files" not in table:
            raise self._error(place, 'an override needs "files", such as files = ["reports/**"]')
        try:
            patterns: Any = _converted(self._flags["exclude"], table["files"], self._folder)
        except MaskportError as error:
            raise self._error((*place, "files"), f'"files" {error.cause}') from None
        return Globs(patterns, self._folder), values

    def settings(self, table: object, place: _Place) -> SettingsFile:
        if not isinstance(table, dict):
            raise self._error(place, "the settings must be a table")
        values, overrides = self._values(table, place, "overrides"), table.get("overrides", [])
        place = (*place, "overrides")
        if not (isinstance(overrides, list) and all(isinstance(each, dict) for each in overrides)):
            raise self._error(place, f"write each override as [[{'.'.join(map(str, place))}]]")
        return SettingsFile(
            values,
            Globs(values.pop("exclude", ()), self._folder),
            [self._override(each, (*place, index)) for index, each in enumerate(overrides)],
        )


def _shown(path: str) -> str:
    """As short as it can be said from here: it starts the paths that the settings give."""
    with suppress(ValueError):
        return min(os.path.relpath(path), path, key=len)
    return path


def read_settings(path: str) -> SettingsFile | None:
    """None for a pyproject.toml that says nothing to maskport."""
    import tomllib

    path, is_shared = _shown(path), os.path.basename(path) == "pyproject.toml"
    try:
        with open(path, "rb") as file:
            data = file.read(_LARGEST + 1)
        if len(data) > _LARGEST:
            raise MaskportError("it is too large for a settings file")
        text = re.sub("\r\n?", "\n", decode(data, Diagnostics()))
    except (OSError, MaskportError) as error:
        if is_shared:
            return None
        raise MaskportError(f"cannot be read: {getattr(error, 'strerror', error)}", path) from None
    if is_shared and not re.search(r"tool\W+maskport|^\W*maskport\W*[=.]", text, re.M):
        return None
    if is_guessed(data, None):
        known = data.decode(errors="replace").partition("\ufffd")[0]
        raise MaskportError("this is not UTF-8; save the file as that", path, known.count("\n") + 1)
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cause, _, where = str(error).partition(" (at ")
        line = int(found[1]) if (found := re.match(r"line (\d+)", where)) else text.count("\n") or 1
        raise MaskportError(f"not valid TOML: {cause}", path, line) from None
    tools = table.get("tool")
    # A table that was moved over from pyproject.toml may keep its heading.
    if isinstance(tools, dict) and "maskport" in tools and (is_shared or len(table) == 1):
        return _Reader(path, text).settings(tools["maskport"], ("tool", "maskport"))
    return None if is_shared else _Reader(path, text).settings(table, ())
