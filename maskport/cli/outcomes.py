"""What became of each file and of the whole run: as lines, as JSON and as the exit status."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from maskport.api.conversion import Conversion
from maskport.base.diagnostics import Diagnostic, failing, how_to_allow
from maskport.batch.selection import Reason, Selection
from maskport.cli.printing import Printer, comparison_json, counted, diagnostics_json, error_json

if TYPE_CHECKING:
    from maskport.verification.results import Verification


def _verification_of(result: Conversion | Verification) -> Verification | None:
    return result.verification if isinstance(result, Conversion) else result


def why_strict_fails(diagnostics: Iterable[Diagnostic], arguments: Namespace) -> str:
    losses = failing(diagnostics, arguments.allow or ()) if arguments.strict else []
    return f"--strict allows no loss ({how_to_allow(losses)})" if losses else ""


def _why_not_written(result: Conversion, arguments: Namespace) -> str:
    if not result.refused:
        return "it does not verify"
    return (
        why_strict_fails(result.diagnostics, arguments)
        or "--in-place never writes over a file that met a loss; -o writes a copy"
    )


def show(result: Conversion | Verification, arguments: Namespace, printer: Printer) -> None:
    printer.diagnostics(result.diagnostics)
    if result.error:
        printer.say(str(result.error))
    elif verification := _verification_of(result):
        printer.result(str(verification), verification.ok)
    if isinstance(result, Conversion) and not result.ok and not (result.outputs or result.error):
        own = arguments if result.member else arguments.settings.for_file(result.file)
        printer.say(f"{result.file}: not written, as {_why_not_written(result, own)}")


def note_skipped(skipped: Mapping[str, Reason], printer: Printer) -> str:
    """Name the pointers, and return the end of the total."""
    of = lambda wanted: [path for path, reason in skipped.items() if reason == wanted]
    for path in of("lfs"):
        printer.say(f"{path}: skipped, as it is a Git LFS pointer; `git lfs pull` fetches the file")
    folders = sum(map(os.path.isdir, of("ignored")))
    files = len(of("ignored")) - folders
    ignored = [counted(files, "file")] * bool(files)
    ignored += [f"the files in {counted(folders, 'folder')}"] * bool(folders)
    parts = [f"{' and '.join(ignored)} that git ignores (--no-ignore reads them)"] * bool(ignored)
    parts += [counted(len(of("excluded")), "excluded file")] * bool(of("excluded"))
    parts += [counted(len(of("lfs")), "Git LFS pointer")] * bool(of("lfs"))
    return f"; skipped {', '.join(parts)}" if parts else ""


def skipped_json(skipped: Mapping[str, Reason]) -> list[dict[str, str]]:
    return [{"file": path, "reason": reason} for path, reason in skipped.items()]


def finish(
    results: Sequence[Conversion | Verification],
    arguments: Namespace,
    printer: Printer,
    verb: str,
    selection: Selection | None = None,
    refused: bool = False,
    **fields: Any,
) -> int:
    def strict_fault(result: Conversion | Verification) -> str:
        if isinstance(result, Conversion):
            return ""  # It was refused already.
        return why_strict_fails(result.diagnostics, arguments.settings.for_file(result.file))

    is_good = lambda result: result.ok and not strict_fault(result)
    good, errors = sum(map(is_good, results)), sum(result.error is not None for result in results)
    failed, skipped = len(results) - good - errors, selection.skipped if selection else {}
    for result in results:
        if result.ok and not is_good(result):
            printer.result(f"FAIL {result.file}: {strict_fault(result)}", ok=False)
    if len(results) != 1 or skipped:
        details = f", {failed} failed" * bool(failed)
        details += f", {errors} could not be read or written" * bool(errors)
        details += note_skipped(skipped, printer)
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
    return printer.json(
        status, summary=summary, files=files, skipped=skipped_json(skipped), **fields
    )
