"""`maskport probe`: what it writes and what it prints."""

from __future__ import annotations

import os
import sys
import textwrap
from argparse import Namespace

from maskport.api import tools
from maskport.base.errors import MaskportError
from maskport.cli.common import write_outputs
from maskport.cli.printing import Printer, counted
from maskport.io.files import refuse_read_only
from maskport.rules.catalogue import RULES
from maskport.tools import probing
from maskport.tools.tool_files import FORMAT_KEY, Tool

# Where there is no terminal for a bar, a line tells of this many probes.
_PROBES_IN_A_LINE = 25
_MOST_NAMES = 5


def _check_output(path: str) -> None:
    """Before the probing, which can take minutes."""
    if os.path.isdir(path):
        raise MaskportError("it is a folder; -o names the tool file, such as mytool.toml", path)
    if os.path.isfile(path) and os.path.getsize(path):
        refuse_read_only(path)
        with open(path, "rb") as file:
            if FORMAT_KEY.encode() not in file.read(1 << 16):
                raise MaskportError("it is not a tool file, and would be overwritten", path)


def _write(arguments: Namespace, printer: Printer) -> int:
    if arguments.output:
        raise MaskportError("--write makes no tool file; give -o with --read, afterwards")
    paths = probing.write_probes(arguments.write)
    printer.result(f"wrote {counted(len(paths), 'file')} into {arguments.write}")
    printer.result(
        "Have the tool draw each NAME.svg at 200 x 200, as NAME.png or NAME.pdf beside it."
    )
    printer.result(f"Then: maskport probe --read {arguments.write} -o mytool.toml")
    return printer.json(0, outputs=paths)


def _found(arguments: Namespace, printer: Printer) -> Tool:
    def progress(done: int, total: int) -> None:
        printer.progress(done, total, "probe")
        if not (
            sys.stderr.isatty() or arguments.quiet or (done % _PROBES_IN_A_LINE and done < total)
        ):
            printer.say(f"{done} of {total} probes")

    if not arguments.read:
        renderer, timeout = arguments.renderer, arguments.timeout
        return tools.probe(renderer, tool=arguments.tool, timeout=timeout, progress=progress)
    tool, missing = probing.read_probes(arguments.read, progress)
    if missing:
        some = ", ".join(missing[:_MOST_NAMES]) + ", ..." * (len(missing) > _MOST_NAMES)
        printer.say(f"no picture of {counted(len(missing), 'probe')}, taken as refused: {some}")
    return tool


def probe(arguments: Namespace, printer: Printer) -> int:
    ways = arguments.renderer, arguments.tool, arguments.write, arguments.read
    if sum(way is not None for way in ways) != 1:
        raise MaskportError("give one of --renderer, --for, --write and --read")
    if arguments.write is not None:
        return _write(arguments, printer)
    output = arguments.output
    if output:
        _check_output(output)
    found = _found(arguments, printer)
    is_nameless = arguments.tool is None and output not in (None, "-")
    stem = os.path.splitext(os.path.basename(output))[0] if is_nameless else None
    tool = tools.named(found, arguments.name or stem, arguments.tool_version)
    if output:
        write_outputs({output: tool.text.encode()}, printer)
    lacking = dict(probing.in_plain_words(tool))
    wrote = f"; wrote {output}" if output else ""
    printer.result(f"ok {tool.title}: draws {len(tool.draws)} of {len(RULES)} probes right{wrote}")
    printer.result("It cannot draw:" if lacking else "It lacks nothing that maskport knows of.")
    for family, summaries in lacking.items():
        text = f"{family}: {'; '.join(summaries)}"
        for line in textwrap.wrap(text, 100, initial_indent="  ", subsequent_indent="    "):
            printer.result(line)
    lacks = [{"name": name, "summary": RULES[name].summary} for name in sorted(tool.lacks)]
    return printer.json(
        0, name=tool.name, version=tool.version, lacks=lacks, outputs=[output] * bool(output)
    )
