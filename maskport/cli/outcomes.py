"""What became of each file and of the whole run: as lines, as JSON and as the exit status."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from maskport.api.conversion import Conversion
from maskport.cli.printing import Printer, comparison_json, counted, diagnostics_json, error_json

if TYPE_CHECKING:
    from maskport.verification.results import Verification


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


def show(result: Conversion | Verification, printer: Printer) -> None:
    printer.diagnostics(result.diagnostics)
    if result.error:
        printer.say(str(result.error))
    elif verification := _verification_of(result):
        printer.result(str(verification), verification.ok)
    if isinstance(result, Conversion) and not result.ok and not (result.outputs or result.error):
        printer.say(f"{result.file}: not written, as {_why_not_written(result, printer.strict)}")


def progress_of(printer: Printer) -> Callable[[Any, int, int], None]:
    def report(result: Conversion | Verification, done: int, total: int) -> None:
        show(result, printer)
        printer.progress(done, total)

    return report


def finish(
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
        printer.total(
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
