"""The arguments that hold for each file: the flags, over the settings that are nearest to it."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from typing import Any

from maskport.base.errors import MaskportError, excerpt, nearest
from maskport.base.keywords import DEFAULTS
from maskport.base.limits import Limits
from maskport.base.options import StrPath
from maskport.batch.inputs import base_of
from maskport.cli.arguments import flags_by_command
from maskport.cli.settings_file import NAMES, SettingsFile, key_of, read_settings

# `for` is not meant to narrow the list of rules, nor `width` to size a probe.
_NOT_ABOUT_ART = ("rules", "probe")


def _settings_in(folder: str) -> SettingsFile | None:
    paths = (os.path.join(folder, name) for name in NAMES)
    return next(filter(None, map(read_settings, filter(os.path.isfile, paths))), None)


def _folders_above(path: str) -> list[str]:
    """The nearest first."""
    folders = [os.path.abspath(path if os.path.isdir(path) else os.path.dirname(path))]
    while (parent := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(parent)
    return folders


class Settings:
    """Of one run of one command. `given` names the arguments that its command line set."""

    def __init__(self, arguments: Namespace, given: Collection[str]) -> None:
        self._arguments, self.given = arguments, given
        self._flags = {key_of(flag): flag for flag in flags_by_command()[arguments.command]}
        if arguments.command in _NOT_ABOUT_ART:
            self._flags = {k: v for k, v in self._flags.items() if k in ("quiet", "json")}
        self._in = (lambda folder: None) if arguments.no_config else cache(_settings_in)
        self._merged: dict[tuple[int, ...], Namespace] = {}

    def _nearest(self, path: str) -> SettingsFile | None:
        """A file with none above it, and standard input, get those of the current folder."""
        folders = (*_folders_above(path), *_folders_above("."))
        return next(filter(None, map(self._in, folders)), None)

    def for_file(self, path: str | None) -> Namespace:
        """Files with the same settings get the same object. A folder gets no overrides."""
        path = path or "."
        tables = []
        if found := self._nearest(path):
            overrides = [] if os.path.isdir(path) else found.overrides
            tables = [found.values, *(values for globs, values in overrides if globs.match(path))]
        key = tuple(map(id, tables))
        if key not in self._merged:
            merged = self._merged[key] = Namespace(**vars(self._arguments), settings=self)
            for name, value in (item for table in tables for item in table.items()):
                if name == "allow" and name in self._flags:
                    merged.allow = [*(merged.allow or ()), *value]
                elif name in self._flags and self._flags[name].dest not in self.given:
                    setattr(merged, self._flags[name].dest, value)
        return self._merged[key]

    def for_run(self) -> Namespace:
        """Those of the one input, or of the folder that holds all of them."""
        named = vars(self._arguments)
        inputs = named.get("inputs") or named.get("pair", [named.get("input", ".")])[:1]
        try:
            return self.for_file(os.path.commonpath([os.path.abspath(base_of(i)) for i in inputs]))
        except ValueError:  # They are on several drives.
            return self.for_file(".")

    def excludes(self, path: str) -> bool:
        """An outer file's `exclude` holds too, so vendored code may have settings of its own."""
        for folder in reversed(_folders_above(path)):
            with suppress(MaskportError):  # It is reported if it is the nearest.
                if (found := self._in(folder)) and found.exclude.match(path):
                    return True
        return bool((found := self._nearest(path)) and found.exclude.match(path))


def settings_for(path: StrPath, command: str = "repair") -> dict[str, Any]:
    """The keywords that the nearest settings file gives a file, for the function named `command`.

    The library reads no settings unless asked: `maskport.repair(path, **settings_for(path))`.
    """
    from maskport.api.repairing import RepairKeywords

    functions = ("repair", "convert", "verify")
    if command not in functions:
        raise MaskportError(
            f'"{excerpt(command)}" takes no settings; {nearest(command, functions)}'
        )
    flags = {flag.dest: flag.default for flag in flags_by_command()[command]}
    found = vars(Settings(Namespace(**flags, command=command), ()).for_file(os.fspath(path)))
    own = {"repair": ("tool",), "convert": ("verify", "strict"), "verify": ("via",)}[command]
    takes = (*own, *(RepairKeywords.__annotations__ if command == "repair" else DEFAULTS))
    keywords = {name: found[name] for name in takes if found.get(name) != flags.get(name)}
    if "defines" in keywords:
        keywords["defines"] = dict(keywords["defines"])
    limits = Limits(*(found[name] for name in Limits._fields))
    return keywords | ({} if limits == Limits() else {"limits": limits})
