"""`maskport repair`: what it writes, what it prints and its exit status."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from maskport.api.conversion import is_same_file
from maskport.api.repairing import Repair, repair_options
from maskport.api.tools import Renderers
from maskport.base.diagnostics import failing
from maskport.base.errors import MaskportError
from maskport.base.keywords import checked
from maskport.batch import repairs
from maskport.batch.selection import Reason, Selection
from maskport.cli import reviewing
from maskport.cli.common import (
    for_each_file,
    input_of,
    is_one_file,
    keywords_of,
    selection_of,
    spread_of,
    write_outputs,
)
from maskport.cli.outcomes import note_skipped, skipped_json, why_strict_fails
from maskport.cli.printing import Printer, comparison_json, counted, diagnostics_json, error_json

if TYPE_CHECKING:
    from maskport.verification.results import Comparison

_BASES = {
    "predicted": "predicted for",
    "confirmed": "confirmed in",
    "uncertain": "not confirmed in",
    "wrong": "still wrong in",
}


def _task(own: Namespace, run: Namespace, renderers: Renderers) -> repairs.RepairTask:
    """`own` are the arguments of one file, with the settings that hold for it."""
    wanted = repair_options(own.tool, own.standalone, own.used_by)
    wanted = wanted._replace(outline_text=own.outline_text, approximate=own.approximate)
    if own.confirm or own.renderer is not None:
        wanted = wanted._replace(renderer=renderers.get(own.renderer, own.tool, own.timeout))
    options = checked(keywords_of(own))
    return repairs.RepairTask(wanted, options, own.strict, run.browser, bool(run.report))


def _writes(arguments: Namespace) -> bool:
    return bool(arguments.output or arguments.in_place)


def _fault(result: Repair, arguments: Namespace) -> str:
    """Why a file makes the run fail, if it does."""
    if result.refused:
        own = arguments.settings.for_file(result.file)
        return why_strict_fails(result.diagnostics, own) or (
            "Chromium draws the repair otherwise; <!-- maskport: keep --> protects the file"
        )
    if result.changed and (arguments.check or arguments.diff):
        return reviewing.WOULD_CHANGE
    if not (result.tool and result.is_wrong):
        return ""
    losses = failing(result.diagnostics, arguments.settings.for_file(result.file).allow or ())
    is_allowed = not any(loss.code in ("tool-draws-wrong", "tool-fails") for loss in losses)
    return "" if is_allowed else f"{result.tool.title} draws it wrong"


def _basis(result: Repair) -> str:
    """How it is known what the tool makes of the file."""
    return (
        f", {_BASES[result.verdict]} {result.tool.title}" if result.tool and result.verdict else ""
    )


def _tally(results: Sequence[Repair]) -> str:
    counts = sum((Counter(result.done) for result in results), Counter[str]())
    codes = Counter(diagnostic.code for result in results for diagnostic in result.diagnostics)
    counts.update({"kept": codes["mask-kept"], "not mended": codes["tool-cannot-draw"]})
    words = ", ".join(f"{count} {word}" for word, count in counts.items() if count)
    return f" ({words})" if words else ""


def _opinions(result: Repair) -> list[Comparison]:
    """The other comparisons are only pictures for the report."""
    return [each for each in result.comparisons if each.via == "Chromium"]


def _show(result: Repair, arguments: Namespace, printer: Printer) -> None:
    printer.diagnostics(result.diagnostics)
    if result.error:
        printer.say(str(result.error))
        return
    if result.original:
        printer.say(
            f"{result.file}: a part is approximated, so the original is kept as {result.original}"
        )
    fault = _fault(result, arguments)
    changed = "repaired" if _writes(arguments) else "would change"
    state = fault if fault and (result.refused or not result.is_wrong) else ""
    state = (
        (state or (changed if result.changed else "unchanged")) + _tally([result]) + _basis(result)
    )
    opinions = "".join(f"; {each}" for each in _opinions(result))
    printer.result(f"{'FAIL' if fault else 'ok'} {result.file}: {state}{opinions}", not fault)


def _one(arguments: Namespace, printer: Printer, renderers: Renderers) -> Repair:
    (source,), output = arguments.inputs, arguments.output
    task = _task(arguments, arguments, renderers)
    if output and is_same_file(source, output) and not arguments.in_place:
        raise MaskportError("the output would overwrite the input; --in-place allows that", source)
    result = repairs.reviewed(input_of(source), task)
    if output == "-":
        write_outputs({output: b"" if result.refused else result.data}, printer)
        result = replace(result, outputs=() if result.refused else (output,))
    elif output:
        result = repairs.store(result, output, repairs.stored_as(result, output), task, True)
    _show(result, arguments, printer)
    return result


def _many(
    arguments: Namespace, printer: Printer, selection: Selection, renderers: Renderers
) -> list[Repair]:
    output = arguments.output
    if output == "-" or arguments.inputs == ["-"] or (output and os.path.isfile(output)):
        raise MaskportError(
            "-o must name a folder for several inputs, and a file or - for standard input"
        )
    task_of = for_each_file(arguments, lambda own: _task(own, arguments, renderers))
    spread = spread_of(arguments, printer, lambda result: _show(result, arguments, printer))
    return repairs.repair_each(
        arguments.inputs, output, arguments.in_place, task_of, spread, selection
    )


def _is_single(arguments: Namespace, selection: Selection) -> bool:
    """One file to one file is done whatever is excluded, as a build needs that output."""
    output, source = arguments.output, arguments.inputs[0]
    if not is_one_file(arguments.inputs):
        return False
    if output:
        return not (os.path.isdir(output) or output.endswith(("/", os.sep)))
    return not arguments.in_place and selection.takes(source, None)


def repair(arguments: Namespace, printer: Printer) -> int:
    checks = arguments.check or arguments.diff
    if checks == _writes(arguments) and (checks or "report" not in arguments.settings.given):
        raise MaskportError("give an output with -o, or --in-place, or else --check or --diff")
    if arguments.diff and not printer.as_json:
        printer.results = sys.stderr
    reviewing.prepare(arguments)
    in_tree = not arguments.output
    selection = selection_of(arguments, in_tree and not arguments.no_ignore, checks=in_tree)
    is_single = _is_single(arguments, selection)
    with Renderers() as renderers:
        if is_single:
            results = [_one(arguments, printer, renderers)]
        else:
            results = _many(arguments, printer, selection, renderers)
    if "approximate" in arguments.settings.given and not any(
        result.tool or result.error for result in results
    ):
        printer.say("--approximate does nothing here: it needs --for or --renderer")
    faults = [_fault(result, arguments) for result in results]
    reviewing.deliver(results, faults, arguments, printer)
    return _finish(results, faults, selection.skipped, arguments, printer)


def _finish(
    results: Sequence[Repair],
    faults: Sequence[str],
    skipped: Mapping[str, Reason],
    arguments: Namespace,
    printer: Printer,
) -> int:
    errors, failed = sum(result.error is not None for result in results), sum(map(bool, faults))
    changed = sum(result.changed for result in results)
    if len(results) != 1 or skipped:
        done = [result for result in results if not (result.refused and _writes(arguments))]
        verb = "repaired" if _writes(arguments) else "would change"
        total = f"{sum(r.changed for r in done)} of {counted(len(results), 'file')} {verb}{_tally(done)}"
        total += f", {len(results) - len(done)} not written" * (len(done) < len(results))
        verdicts = Counter(str(result.verdict) for result in results)
        for verdict, words in (("confirmed", "confirmed"), ("wrong", "still wrong")):
            total += f", {verdicts[verdict]} {words}" * bool(verdicts[verdict])
        total += f", {errors} could not be read or written" * bool(errors)
        printer.total(total + note_skipped(skipped, printer), not (errors or failed))
    files = [
        {
            "file": result.file,
            "ok": result.ok and not fault,
            "error": error_json(result.error),
            "outputs": result.outputs,
            "diagnostics": diagnostics_json(result.diagnostics),
            "changed": result.changed,
            "done": result.done,
            "tool": result.tool
            and {"name": result.tool.name, "version": result.tool.version or None},
            "verdict": result.verdict,
            "confirmed": result.confirmed,
            "original": result.original,
            "comparisons": list(map(comparison_json, _opinions(result))),
        }
        | ({"patch": reviewing.patch_text(result)} if arguments.diff and printer.as_json else {})
        for result, fault in zip(results, faults)
    ]
    good = len(results) - failed - errors
    summary = {"total": len(results), "ok": good, "failed": failed, "errors": errors}
    status = 2 if errors else 1 if failed else 0
    return printer.json(
        status, summary=summary | {"changed": changed}, files=files, skipped=skipped_json(skipped)
    )
