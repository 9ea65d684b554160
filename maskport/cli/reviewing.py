"""What `repair` gives a reviewer: a patch, annotations for a pull request, and a report."""

from __future__ import annotations

import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence

from maskport.api.repairing import Repair
from maskport.cli.printing import Printer
from maskport.io.files import write_atomically
from maskport.io.own_files import refuse_foreign

WOULD_CHANGE = "would change"
_CONTROL = re.compile(rb"[\x00-\x08\x0b-\x1f\x7f]")


def _report_path(arguments: Namespace) -> str:
    return os.path.join(arguments.report, "index.html")


def prepare(arguments: Namespace) -> None:
    """Fail before any file is written, if the review cannot be had."""
    if arguments.report:
        refuse_foreign({_report_path(arguments): b""})
    if arguments.browser:
        from maskport.verification.browser import find_chromium

        find_chromium()


def _in_repository(file: str | None) -> str:
    """As git names it: from the root of the work tree that the command runs in, and through links."""
    from maskport.batch.ignoring import repository_of

    path = os.path.realpath(file or "-")
    for root in (repository_of("."), os.path.realpath("."), repository_of(os.path.dirname(path))):
        if root and path.startswith(os.path.join(root, "")):
            return os.path.relpath(path, root).replace(os.sep, "/")
    return os.path.splitdrive(path)[1].replace(os.sep, "/").lstrip("/")


def _patch(result: Repair) -> bytes:
    from maskport.verification.patches import patch

    if not result.changed or result.refused:
        return b""
    return patch(os.fsencode(_in_repository(result.file)), result.source, result.data)


def patch_text(result: Repair) -> str:
    return _patch(result).decode(errors="surrogateescape")


def _print_patches(results: Sequence[Repair]) -> None:
    for data in map(_patch, results):
        # A file can hold escape codes, which a terminal would obey.
        sys.stdout.buffer.write(_CONTROL.sub(b"", data) if sys.stdout.isatty() else data)
    sys.stdout.flush()


def _annotation(kind: str, file: str | None, lines: Sequence[int | None], text: str) -> str:
    """A workflow command of GitHub Actions."""
    escaped = lambda text, signs: re.sub(f"[%\r\n{signs}]", lambda s: f"%{ord(s[0]):02X}", text)
    facts = {
        "file": _in_repository(file),
        "line": lines[0],
        "endLine": lines[-1],
        "title": "maskport",
    }
    listed = ",".join(f"{key}={escaped(str(v), ':,')}" for key, v in facts.items() if v)
    return f"::{kind} {listed}::{escaped(text, '')}"


def _annotations(result: Repair, fault: str) -> Iterator[str]:
    from maskport.verification.patches import changed_lines

    if result.error:
        yield _annotation("error", result.file, [result.error.line], result.error.cause)
    elif fault and fault != WOULD_CHANGE:
        yield _annotation("error", result.file, [None], fault)
    elif fault:
        edits = ", ".join(f"{count} {word}" for word, count in result.done.items())
        text = f"`maskport repair --in-place` would change this ({edits} in the file)"
        for span in changed_lines(result.source, result.data):
            yield _annotation("error", result.file, span, text)
    for each in result.diagnostics:
        text = f"{each.message} [{each.code}]"
        yield _annotation("warning" if each.is_loss else "notice", result.file, [each.line], text)


def deliver(
    results: Sequence[Repair], faults: Sequence[str], arguments: Namespace, printer: Printer
) -> None:
    if arguments.diff and not printer.as_json:
        _print_patches(results)
    if arguments.annotate:
        for result, fault in zip(results, faults):
            for line in _annotations(result, fault):
                printer.result(line, ok=False)
    if arguments.report:
        from maskport.batch.repair_report import page

        write_atomically({_report_path(arguments): page(results, faults)})
        printer.result(f"the report is {_report_path(arguments)}")
