"""`maskport convert` and `render`: one file, a folder or a bundle."""

from __future__ import annotations

import os
from argparse import Namespace
from dataclasses import replace

from maskport.api import conversion
from maskport.base.errors import MaskportError
from maskport.base.keywords import checked
from maskport.cli.common import (
    for_each_file,
    input_of,
    is_one_file,
    jobs_of,
    selection_of,
    spread_of,
    working_keywords,
    write_pending,
)
from maskport.cli.outcomes import finish, show
from maskport.cli.printing import Printer, diagnostics_json
from maskport.pipeline.formats import by_suffix


def _convert_one(
    source: str, arguments: Namespace, printer: Printer, to_format: str | None, **flags: bool
) -> int:
    output = arguments.output
    keywords = working_keywords(
        arguments,
        printer,
        source=arguments.from_format or by_suffix(source),
        targets=[to_format or by_suffix(output)],
        compares=flags.get("verify", False),
    )
    result = conversion.prepare(
        input_of(source),
        output,
        arguments.from_format,
        to_format,
        checked(keywords),
        strict=arguments.strict,
        **flags,
    )
    result = replace(result, outputs=write_pending(result.pending, printer))
    show(result, arguments, printer)
    return finish([result], arguments, printer, "converted")


def _bundle(arguments: Namespace, printer: Printer) -> int:
    from maskport.batch import bundling

    output = arguments.output
    if output is None or os.path.isdir(output) or output.endswith(("/", os.sep)):
        raise MaskportError("--bundle writes one file, which -o must name")
    if arguments.shard or arguments.in_place or "-" in arguments.inputs:
        raise MaskportError("--bundle takes no --shard, --in-place or standard input")
    keywords = working_keywords(
        arguments,
        printer,
        source=arguments.from_format,
        targets=[arguments.to_format or by_suffix(output)],
        compares=arguments.verify,
    )
    selection = selection_of(arguments, checks=False)
    result = bundling.prepare(
        arguments.inputs, output, arguments.from_format, arguments.to_format, checked(keywords),
        arguments.verify, arguments.strict, jobs_of(arguments), None, selection,
    )  # fmt: skip
    result = bundling.marked_written(result, write_pending(result.pending, printer))
    for member in result.members:
        show(member, arguments, printer)
    printer.diagnostics(result.diagnostics)
    if not result.outputs:
        reason = "--strict allows no loss" if result.refused else "a bundle needs all its members"
        printer.say(f"{output}: not written, as {reason}")
    return finish(
        result.members, arguments, printer, "bundled" if result.outputs else "ready", selection,
        result.refused, outputs=result.outputs, diagnostics=diagnostics_json(result.diagnostics),
    )  # fmt: skip


def convert(arguments: Namespace, printer: Printer) -> int:
    if "to_format" not in arguments.settings.given and by_suffix(arguments.output):
        arguments.to_format = None  # The name of the output outweighs a setting.
    if arguments.bundle:
        return _bundle(arguments, printer)
    output, flags = arguments.output, {"verify": arguments.verify, "in_place": arguments.in_place}
    into_folder = output is None or os.path.isdir(output) or output.endswith(("/", os.sep))
    if is_one_file(arguments.inputs) and not into_folder:
        return _convert_one(arguments.inputs[0], arguments, printer, arguments.to_format, **flags)
    if output == "-" or arguments.inputs == ["-"] or (output and os.path.isfile(output)):
        raise MaskportError(
            "-o must name a folder for several inputs, and a file or - for standard input"
        )
    from maskport.batch.many import ConvertTask, convert_each

    def task(own: Namespace) -> ConvertTask:
        call = {"source": source, "targets": [target], "compares": own.verify}
        return ConvertTask(checked(working_keywords(own, printer, **call)), own.verify, own.strict)

    source, target = arguments.from_format, arguments.to_format
    spread = spread_of(arguments, printer, lambda result: show(result, arguments, printer))
    selection = selection_of(arguments, checks=False)
    results = convert_each(
        arguments.inputs, output, source, target, for_each_file(arguments, task),
        arguments.in_place, spread, selection,
    )  # fmt: skip
    return finish(results, arguments, printer, "converted", selection)


def render(arguments: Namespace, printer: Printer) -> int:
    if by_suffix(arguments.output) not in (None, "png"):
        raise MaskportError("render writes PNG; convert writes the other formats", arguments.output)
    return _convert_one(arguments.input, arguments, printer, "png")
