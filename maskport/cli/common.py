"""What the commands share: from arguments to the library's terms, and from bytes to files."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Mapping, Sequence
from typing import Any

from maskport.api.idle_options import idle_options
from maskport.base.errors import MaskportError
from maskport.base.keywords import DEFAULTS, checked
from maskport.base.limits import Limits
from maskport.cli.printing import Printer
from maskport.io.files import Input, write_atomically
from maskport.io.own_files import refuse_foreign


def keywords_of(arguments: Namespace) -> dict[str, Any]:
    given = vars(arguments)
    keywords = {name: given[name] for name in DEFAULTS if name in given}
    return keywords | {
        "defines": dict(given.get("defines") or ()),
        "limits": Limits(*(given[name] for name in Limits._fields)),
    }


def working_keywords(arguments: Namespace, printer: Printer, **call: Any) -> dict[str, Any]:
    """Without those that do nothing in this call, each of which gets a line."""
    keywords = keywords_of(arguments)
    checked(keywords)
    for key, reason in idle_options(keywords, **call).items():
        name = f"no-{key}" if keywords.pop(key) is False else key
        flag = "-D" if key == "defines" else "--" + name.replace("_", "-")
        printer.say(f"{flag} does nothing here: {reason}")
    return keywords


def jobs_of(arguments: Namespace) -> int:
    from maskport.batch.workers import cores

    return cores() if arguments.jobs is None else arguments.jobs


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
