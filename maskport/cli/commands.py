"""Each command: call the library, print what came of it, and return the exit status."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from maskport.api import conversion
from maskport.api.conversion import Conversion
from maskport.api.idle_options import idle_options
from maskport.base.errors import MaskportError
from maskport.base.keywords import DEFAULTS, checked
from maskport.base.limits import Limits
from maskport.cli.printing import Printer, comparison_json, counted, diagnostics_json, error_json
from maskport.io.files import Input, write_atomically
from maskport.io.formats import by_suffix

if TYPE_CHECKING:
    from maskport.verification.results import Verification


def keywords_of(arguments: Namespace) -> dict[str, Any]:
    given = vars(arguments)
    keywords = {name: given[name] for name in DEFAULTS if name in given}
    return keywords | {
        "defines": dict(given.get("defines") or ()),
        "limits": Limits(*(given[name] for name in Limits._fields)),
    }


def _working_keywords(arguments: Namespace, printer: Printer, **call: Any) -> dict[str, Any]:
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


def _write_pending(pending: Mapping[str, bytes], printer: Printer) -> tuple[str, ...]:
    """Write an output and its companions, and say which files those were."""
    outputs = {"-": pending["-"]} if "-" in pending else dict(pending)
    for path in pending.keys() - outputs.keys():
        printer.say(f"{path} goes with the output, and is not written to standard output")
    paths = tuple(outputs)
    write_outputs(outputs, printer)
    return paths


def _verification_of(result: Conversion | Verification) -> Verification | None:
    return result.verification if isinstance(result, Conversion) else result


def _why_not_written(result: Conversion, strict: bool) -> str:
    if not result.refused:
        return "it does not verify"
    return (
        "--strict allows no loss"
        if strict
        else "--in-place never writes over a file that met a loss; -o writes a copy"
    )


def _show(result: Conversion | Verification, printer: Printer) -> None:
    printer.diagnostics(result.diagnostics)
    if result.error:
        printer.say(str(result.error))
    elif verification := _verification_of(result):
        printer.result(str(verification), verification.ok)
    if isinstance(result, Conversion) and not result.ok and not (result.outputs or result.error):
        printer.say(f"{result.file}: not written, as {_why_not_written(result, printer.strict)}")


def _progress(printer: Printer) -> Callable[[Any, int, int], None]:
    def report(result: Conversion | Verification, done: int, total: int) -> None:
        _show(result, printer)
        printer.progress(done, total)

    return report


def _finish(
    results: Sequence[Conversion | Verification],
    printer: Printer,
    verb: str,
    strict: bool,
    refused: bool = False,
    **fields: Any,
) -> int:
    is_good = lambda result: (
        result.ok and not (strict and any(d.is_loss for d in result.diagnostics))
    )
    good, errors = sum(map(is_good, results)), sum(result.error is not None for result in results)
    failed = len(results) - good - errors
    for result in results:
        if result.ok and not is_good(result):
            printer.result(f"FAIL {result.file}: --strict allows no loss", ok=False)
    if len(results) != 1:
        details = f", {failed} failed" * bool(
            failed
        ) + f", {errors} could not be read or written" * bool(errors)
        printer.result(
            f"{good} of {counted(len(results), 'file')} {verb}{details}", good == len(results)
        )
    files = [
        {
            "file": result.file,
            **({"member": member} if (member := getattr(result, "member", None)) else {}),
            "ok": is_good(result),
            "error": error_json(result.error),
            "outputs": getattr(result, "outputs", ()),
            "diagnostics": diagnostics_json(result.diagnostics),
            "comparisons": list(
                map(comparison_json, getattr(_verification_of(result), "comparisons", ()))
            ),
        }
        for result in results
    ]
    summary = {"total": len(results), "ok": good, "failed": failed, "errors": errors}
    status = 2 if errors else 1 if failed or refused else 0
    return printer.json(status, summary=summary, files=files, **fields)


def _convert_one(
    source: str, arguments: Namespace, printer: Printer, to_format: str | None, **flags: bool
) -> int:
    output = arguments.output
    keywords = _working_keywords(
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
    result = replace(result, outputs=_write_pending(result.pending, printer))
    _show(result, printer)
    return _finish([result], printer, "converted", arguments.strict)


def _bundle(arguments: Namespace, printer: Printer) -> int:
    from maskport.batch import bundling

    output = arguments.output
    if output is None or os.path.isdir(output) or output.endswith(("/", os.sep)):
        raise MaskportError("--bundle writes one file, which -o must name")
    if arguments.shard or arguments.in_place or "-" in arguments.inputs:
        raise MaskportError("--bundle takes no --shard, --in-place or standard input")
    keywords = _working_keywords(
        arguments,
        printer,
        source=arguments.from_format,
        targets=[arguments.to_format or by_suffix(output)],
        compares=arguments.verify,
    )
    result = bundling.prepare(
        arguments.inputs, output, arguments.from_format, arguments.to_format, checked(keywords),
        arguments.verify, arguments.strict, jobs_of(arguments),
    )  # fmt: skip
    result = bundling.marked_written(result, _write_pending(result.pending, printer))
    for member in result.members:
        _show(member, printer)
    printer.diagnostics(result.diagnostics)
    if not result.outputs:
        reason = "--strict allows no loss" if result.refused else "a bundle needs all its members"
        printer.say(f"{output}: not written, as {reason}")
    return _finish(
        result.members, printer, "bundled" if result.outputs else "ready", arguments.strict,
        result.refused, outputs=result.outputs, diagnostics=diagnostics_json(result.diagnostics),
    )  # fmt: skip


def convert(arguments: Namespace, printer: Printer) -> int:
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
    from maskport.batch.many import convert_many

    keywords = _working_keywords(
        arguments,
        printer,
        source=arguments.from_format,
        targets=[arguments.to_format],
        compares=arguments.verify,
    )
    results = convert_many(
        arguments.inputs, output, arguments.to_format, from_format=arguments.from_format, strict=arguments.strict,
        jobs=jobs_of(arguments), shard=arguments.shard, progress=_progress(printer), **flags, **keywords,
    )  # fmt: skip
    return _finish(results, printer, "converted", arguments.strict)


def render(arguments: Namespace, printer: Printer) -> int:
    if by_suffix(arguments.output) not in (None, "png"):
        raise MaskportError("render writes PNG; convert writes the other formats", arguments.output)
    return _convert_one(arguments.input, arguments, printer, "png")


def _refuse_overwriting(inputs: Sequence[str | None], output: str) -> None:
    if any(conversion.is_same_file(name, output) for name in inputs):
        raise MaskportError("the output would overwrite an input", output)


def verify(arguments: Namespace, printer: Printer) -> int:
    from maskport.batch import many
    from maskport.verification import round_trip

    settings = {
        "from_format": arguments.from_format,
        "browser": arguments.browser,
        "pictures": bool(arguments.report),
    }
    routes = round_trip.checked_routes(arguments.via)
    settings |= _working_keywords(arguments, printer, source=arguments.from_format, targets=routes)
    if arguments.browser:
        from maskport.verification.browser import find_chromium

        find_chromium()
    if is_one_file(arguments.inputs) and arguments.inputs[0] == "-":
        results = [round_trip.verify(input_of("-"), arguments.via, **settings)]
        _show(results[0], printer)
    else:
        results = many.verify_many(
            arguments.inputs, arguments.via, jobs=jobs_of(arguments), shard=arguments.shard,
            progress=_progress(printer), **settings,
        )  # fmt: skip
    if arguments.report or arguments.junit:
        from maskport.verification import reports

        outputs = {arguments.junit: reports.junit(results)} if arguments.junit else {}
        outputs |= (
            {os.path.join(arguments.report, "index.html"): reports.page(results)}
            if arguments.report
            else {}
        )
        for path in outputs:
            _refuse_overwriting([result.file for result in results], path)
        write_outputs(outputs, printer)
    return _finish(results, printer, "verified", arguments.strict)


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
    from maskport.api import inspection, scenes

    options = checked(keywords_of(arguments))
    scene = scenes.load_with(input_of(arguments.input), arguments.from_format, options)
    masks, cost = inspection.inspect(scene, options)
    printer.diagnostics(scene.diagnostics)
    printer.result(
        f"{scene.file}: {scene.width:g} x {scene.height:g}{'' if masks else ', no masks'}"
    )
    printer.masks(masks, "  ")
    printer.result(
        f"C: {counted(cost.calls, 'call')}, {counted(cost.layers, 'layer')}, {counted(cost.objects, 'object')}, "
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


COMMANDS: dict[str, Callable[[Namespace, Printer], int]] = {
    function.__name__: function for function in (convert, render, verify, diff, inspect, recorder)
}
