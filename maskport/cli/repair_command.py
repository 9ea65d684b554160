"""`maskport repair`: what it writes, what it prints and its exit status."""

from __future__ import annotations

import os
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping, Sequence

from maskport.api.conversion import is_same_file
from maskport.api.repairing import Repair, RepairOptions, repair_options, repair_with
from maskport.base.errors import MaskportError
from maskport.base.keywords import checked
from maskport.batch import repairs
from maskport.cli.common import input_of, is_one_file, jobs_of, keywords_of, write_outputs
from maskport.cli.printing import Printer, counted, diagnostics_json, error_json


def _fails(result: Repair, arguments: Namespace) -> str:
    """Why a file makes the run fail, if it does."""
    if arguments.strict and any(diagnostic.is_loss for diagnostic in result.diagnostics):
        return "--strict allows no loss"
    return "would change" if arguments.check and result.changed else ""


def _tally(results: Sequence[Repair]) -> str:
    counts = sum((Counter(result.done) for result in results), Counter[str]())
    codes = Counter(diagnostic.code for result in results for diagnostic in result.diagnostics)
    counts.update({"kept": codes["mask-kept"], "not mended": codes["tool-cannot-draw"]})
    return ", ".join(f"{count} {word}" for word, count in counts.items() if count)


def _show(result: Repair, arguments: Namespace, printer: Printer) -> None:
    printer.diagnostics(result.diagnostics)
    if result.error:
        printer.say(str(result.error))
        return
    fault = _fails(result, arguments)
    state = fault or ("repaired" if result.changed else "unchanged")
    details = f" ({tally})" if (tally := _tally([result])) else ""
    printer.result(f"{'FAIL' if fault else 'ok'} {result.file}: {state}{details}", not fault)


def _wanted(arguments: Namespace) -> RepairOptions:
    return repair_options(arguments.tool, arguments.standalone, arguments.used_by)


def _one(arguments: Namespace, printer: Printer) -> tuple[list[Repair], dict[str, str]]:
    (source,), output = arguments.inputs, arguments.output
    if output and is_same_file(source, output) and not arguments.in_place:
        raise MaskportError("the output would overwrite the input; --in-place allows that", source)
    result = repair_with(input_of(source), _wanted(arguments), checked(keywords_of(arguments)))
    written = {}
    if output == "-":
        write_outputs({output: b""}, printer)  # From here on, messages go to standard error.
    if output and not _fails(result, arguments):
        write_outputs({output: repairs.stored_as(result, output)}, printer)
        written[result.file or ""] = output
    _show(result, arguments, printer)
    return [result], written


def _many(arguments: Namespace, printer: Printer) -> tuple[list[Repair], dict[str, str]]:
    output = arguments.output
    if output == "-" or arguments.inputs == ["-"] or (output and os.path.isfile(output)):
        raise MaskportError(
            "-o must name a folder for several inputs, and a file or - for standard input"
        )

    def progress(result: Repair, done: int, total: int) -> None:
        _show(result, arguments, printer)
        printer.progress(done, total)

    return repairs.repair_many(
        arguments.inputs, output, arguments.in_place, _wanted(arguments), checked(keywords_of(arguments)),
        arguments.strict, jobs_of(arguments), arguments.shard, progress,
    )  # fmt: skip


def repair(arguments: Namespace, printer: Printer) -> int:
    output = arguments.output
    if arguments.check == bool(output or arguments.in_place):
        raise MaskportError("give an output with -o, or --in-place, or --check alone")
    into_folder = output and (os.path.isdir(output) or output.endswith(("/", os.sep)))
    is_single = is_one_file(arguments.inputs) and not into_folder and (output or arguments.check)
    results, written = (_one if is_single else _many)(arguments, printer)
    return _finish(results, written, arguments, printer)


def _finish(
    results: Sequence[Repair], written: Mapping[str, str], arguments: Namespace, printer: Printer
) -> int:
    errors = sum(not result.ok for result in results)
    failed = sum(bool(_fails(result, arguments)) for result in results)
    changed = sum(result.changed for result in results)
    if len(results) != 1:
        verb = "would change" if arguments.check else "repaired"
        details = f" ({tally})" if (tally := _tally(results)) else ""
        details += f", {errors} could not be read or written" * bool(errors)
        total = f"{changed} of {counted(len(results), 'file')} {verb}{details}"
        printer.result(total, not (errors or failed))
    files = [
        {
            "file": result.file,
            "ok": result.ok and not _fails(result, arguments),
            "error": error_json(result.error),
            "outputs": [written[result.file or ""]] if (result.file or "") in written else [],
            "diagnostics": diagnostics_json(result.diagnostics),
            "changed": result.changed,
            "done": result.done,
        }
        for result in results
    ]
    good = len(results) - failed - errors
    summary = {"total": len(results), "ok": good, "failed": failed, "errors": errors}
    status = 2 if errors else 1 if failed else 0
    return printer.json(status, summary=summary | {"changed": changed}, files=files)
