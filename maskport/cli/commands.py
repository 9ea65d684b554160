"""Each command: call the library, print what came of it, and return the exit status."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import asdict

from maskport.api import conversion
from maskport.base.errors import MaskportError
from maskport.base.keywords import checked
from maskport.cli.common import (
    for_each_file,
    input_of,
    is_one_file,
    keywords_of,
    selection_of,
    spread_of,
    working_keywords,
    write_outputs,
)
from maskport.cli.convert_command import convert, render
from maskport.cli.outcomes import finish, show
from maskport.cli.printing import Printer, comparison_json, counted, diagnostics_json
from maskport.io.files import write_atomically
from maskport.io.own_files import refuse_foreign


def repair(arguments: Namespace, printer: Printer) -> int:
    from maskport.cli import repair_command

    return repair_command.repair(arguments, printer)


def _refuse_overwriting(inputs: Sequence[str | None], output: str) -> None:
    if any(conversion.is_same_file(name, output) for name in inputs):
        raise MaskportError("the output would overwrite an input", output)


def verify(arguments: Namespace, printer: Printer) -> int:
    from maskport.batch import many
    from maskport.verification import round_trip

    def task(own: Namespace) -> many.VerifyTask:
        routes, source = round_trip.checked_routes(own.via), arguments.from_format
        options = checked(working_keywords(own, printer, source=source, targets=routes))
        return many.VerifyTask(routes, source, arguments.browser, bool(arguments.report), options)

    if arguments.browser:
        from maskport.verification.browser import find_chromium

        find_chromium()
    selection = selection_of(arguments)
    if is_one_file(arguments.inputs) and arguments.inputs[0] == "-":
        results = [round_trip.verify_with(input_of("-"), *task(arguments))]
        show(results[0], arguments, printer)
    else:
        spread = spread_of(arguments, printer, lambda result: show(result, arguments, printer))
        task_of = for_each_file(arguments, task)
        results = many.verify_each(arguments.inputs, task_of, spread, selection)
    if arguments.report or arguments.junit:
        from maskport.verification import reports

        outputs = {arguments.junit: reports.junit(results)} if arguments.junit else {}
        if "junit" not in arguments.settings.given:
            refuse_foreign(outputs)
        if arguments.report:
            page = {os.path.join(arguments.report, "index.html"): reports.page(results)}
            refuse_foreign(page)
            outputs |= page
        for path in outputs:
            _refuse_overwriting([result.file for result in results], path)
        write_outputs(outputs, printer)
    return finish(results, arguments, printer, "verified", selection)


def diff(arguments: Namespace, printer: Printer) -> int:
    from maskport.verification import round_trip

    first, second = map(input_of, arguments.pair)
    result = round_trip.diff(
        first, second, pictures=bool(arguments.output), **keywords_of(arguments)
    )
    if result.pictures:
        _refuse_overwriting(arguments.pair, arguments.output)
        write_outputs({arguments.output: result.pictures.difference}, printer)
    printer.diagnostics(result.diagnostics)
    printer.result(
        f"{'ok' if result.ok else 'FAIL'} {' and '.join(arguments.pair)}: {result.verdict}",
        result.ok,
    )
    return printer.json(
        int(not result.ok),
        comparison=comparison_json(result),
        diagnostics=diagnostics_json(result.diagnostics),
    )


def inspect(arguments: Namespace, printer: Printer) -> int:
    from maskport.api import inspection

    options = checked(keywords_of(arguments))
    source = input_of(arguments.input)
    scene, masks, cost, is_estimate = inspection.inspect(source, arguments.from_format, options)
    printer.diagnostics(scene.diagnostics)
    printer.result(
        f"{scene.file}: {scene.width:g} x {scene.height:g}{'' if masks else ', no masks'}"
    )
    printer.masks(masks, "  ")
    printer.result(
        f"C{', if written anew' * is_estimate}: {counted(cost.calls, 'call')}, "
        f"{counted(cost.layers, 'layer')}, {counted(cost.objects, 'object')}, "
        f"{counted(cost.data_bytes, 'byte')} of data, {counted(cost.static_bytes, 'byte')} of variables, "
        f"{counted(cost.scratch_bytes, 'byte')} of scratch pixels"
        + f"; the surface needs {' and '.join(cost.needs)}"
        * bool(cost.needs)
    )
    return printer.json(
        0, file=scene.file, width=scene.width, height=scene.height, masks=list(map(asdict, masks)),
        openvg=cost._asdict(), diagnostics=diagnostics_json(scene.diagnostics),
    )  # fmt: skip


def recorder(arguments: Namespace, printer: Printer) -> int:
    from maskport.io.openvg.recorder import recorder_files

    outputs = {
        os.path.join(arguments.output, name): text.encode()
        for name, text in recorder_files().items()
    }
    write_atomically(outputs)
    printer.result(f"wrote {' and '.join(outputs)}; the first lines of each say how to build it")
    return 0


def rules(arguments: Namespace, printer: Printer) -> int:
    from maskport.cli import rules_command

    return rules_command.rules(arguments, printer)


def probe(arguments: Namespace, printer: Printer) -> int:
    from maskport.cli import probe_command

    return probe_command.probe(arguments, printer)


COMMANDS: dict[str, Callable[[Namespace, Printer], int]] = {
    function.__name__: function
    for function in (repair, convert, render, verify, diff, inspect, recorder, probe, rules)
}
