"""What the commands share: from arguments to the library's terms, and from bytes to files."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from maskport.base.errors import MaskportError
from maskport.base.keywords import DEFAULTS, checked
from maskport.base.limits import Limits
from maskport.batch.selection import Selection
from maskport.cli.printing import Printer
from maskport.io.files import Input, write_atomically
from maskport.io.own_files import refuse_foreign
from maskport.pipeline.idle_options import idle_options

if TYPE_CHECKING:
    from maskport.batch.many import Spread

T = TypeVar("T")


def keywords_of(arguments: Namespace) -> dict[str, Any]:
    given = vars(arguments)
    keywords = {name: given[name] for name in DEFAULTS if name in given}
    return keywords | {
        "defines": dict(given.get("defines") or ()),
        "limits": Limits(*(given[name] for name in Limits._fields)),
    }


def working_keywords(arguments: Namespace, printer: Printer, **call: Any) -> dict[str, Any]:
    """Without those that do nothing in this call, each of which gets a line if it is a flag.

    Settings are for all commands, so many of them do nothing in any one.
    """
    keywords = keywords_of(arguments)
    checked(keywords)
    for key, reason in idle_options(keywords, **call).items():
        name = f"no-{key}" if keywords.pop(key) is False else key
        flag = "-D" if key == "defines" else "--" + name.replace("_", "-")
        if key in arguments.settings.given:
            printer.say_once(f"{flag} does nothing here: {reason}")
    return keywords


def jobs_of(arguments: Namespace) -> int:
    from maskport.batch.workers import cores

    return cores() if arguments.jobs is None else arguments.jobs


def spread_of(arguments: Namespace, printer: Printer, show: Callable[[Any], None]) -> Spread:
    from maskport.batch.many import Spread

    def progress(result: object, done: int, total: int) -> None:
        show(result)
        printer.progress(done, total)

    return Spread(jobs_of(arguments), None, arguments.shard, progress)


def for_each_file(arguments: Namespace, make: Callable[[Namespace], T]) -> Callable[[str], T]:
    """From a file to what `make` makes of its arguments, which is once for each set of them."""
    made: dict[int, T] = {}

    def of_file(path: str) -> T:
        own = arguments.settings.for_file(path)
        if id(own) not in made:
            made[id(own)] = make(own)
        return made[id(own)]

    return of_file


def selection_of(arguments: Namespace, follows_git: bool = False, checks: bool = True) -> Selection:
    """A command that `checks` files may pass over one that is not there yet; one that builds, not."""
    return Selection(arguments.exclude or (), follows_git, arguments.settings.excludes, checks)


def input_of(name: str) -> Input:
    return sys.stdin.buffer if name == "-" else name


def is_one_file(inputs: Sequence[str]) -> bool:
    if len(inputs) > 1 and "-" in inputs:
        raise MaskportError("standard input cannot be one of several inputs")
    looks_like_glob = any(mark in inputs[0] for mark in "*?[") and not os.path.exists(inputs[0])
    return len(inputs) == 1 and not os.path.isdir(inputs[0]) and not looks_like_glob


def write_outputs(outputs: dict[str, bytes], printer: Printer) -> None:
    if "-" in outputs:
        printer.results = sys.stderr
        sys.stdout.buffer.write(outputs.pop("-"))
        sys.stdout.flush()
    write_atomically(outputs)


def write_pending(pending: Mapping[str, bytes], printer: Printer) -> tuple[str, ...]:
    """Write an output and its companions, and say which files those were."""
    outputs = {"-": pending["-"]} if "-" in pending else dict(pending)
    for path in pending.keys() - outputs.keys():
        printer.say(f"{path} goes with the output, and is not written to standard output")
    paths = tuple(outputs)
    refuse_foreign({path: outputs[path] for path in paths[1:]})
    write_outputs(outputs, printer)
    return paths
