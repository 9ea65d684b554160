"""What the command prints. Results go to standard output; diagnostics and errors to standard error."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, TextIO

from maskport.base.diagnostics import Diagnostic
from maskport.base.errors import MaskportError
from maskport.cli.repeats import Repeats
from maskport.cli.status_line import StatusLine

if TYPE_CHECKING:
    from maskport.api.inspection import MaskInfo

JSON_VERSION = 1
_COLORS = {"ok": 32, "FAIL": 31}


class Printer:
    def __init__(self, arguments: Namespace) -> None:
        self._command, self._quiet = arguments.command, arguments.quiet
        self.as_json = getattr(arguments, "json", False)
        self._said: set[str] = set()
        self.results: TextIO = sys.stdout
        self._bar: Any = None
        self._status = StatusLine()
        self._repeats = Repeats()

    def showing_progress(self) -> AbstractContextManager[None]:
        """Of the file that this process works on. A batch has a bar of its own."""
        return self._status.shown() if sys.stderr.isatty() and not self._quiet else nullcontext()

    def _print(self, text: str, stream: TextIO) -> None:
        # A file name can hold escape codes, or bytes that the terminal's encoding lacks.
        if not text.isprintable():
            text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
        text = text.encode(stream.encoding or "utf-8", "backslashreplace").decode(
            stream.encoding or "utf-8"
        )
        word, _, rest = text.partition(" ")
        if word in _COLORS and stream.isatty() and not os.environ.get("NO_COLOR"):
            text = f"\x1b[{_COLORS[word]}m{word}\x1b[0m {rest}"
        self._status.clear()
        if self._bar is None:
            print(text, file=stream, flush=True)
        else:
            self._bar.write(text, file=stream)

    def say(self, text: str) -> None:
        self._print(f"maskport: {text}", sys.stderr)

    def say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self.say(text)

    def result(self, text: str, ok: bool = True) -> None:
        if not self.as_json and not (ok and self._quiet):
            self._print(text, self.results)

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Those of one file."""
        if not self.as_json:
            wanted = (each for each in diagnostics if each.is_loss or not self._quiet)
            for line in self._repeats.lines_of_file(wanted):
                self._print(line, sys.stderr)

    def total(self, text: str, ok: bool = True) -> None:
        """The last line of a batch."""
        self._count_repeats()
        self.result(text, ok)

    def _count_repeats(self) -> None:
        for line in self._repeats.lines_at_end():
            self._print(line, sys.stderr)

    def progress(self, done: int, total: int, unit: str = "file") -> None:
        if self._bar is None and total > 1 and sys.stderr.isatty() and not self._quiet:
            from tqdm import tqdm

            self._status.stop()
            self._bar = tqdm(total=total, unit=unit, leave=False)
        if self._bar is not None:
            self._bar.update()
            if done == total:
                self._bar.close()
                self._bar = None

    def json(self, status: int, **fields: Any) -> int:
        self._status.clear()
        self._count_repeats()
        if self.as_json:
            import json

            whole = {
                "maskport": JSON_VERSION,
                "command": self._command,
                "ok": not status,
                "status": status,
            }
            print(json.dumps(whole | fields, indent=1), file=self.results)
        return status

    def stop(self, error: MaskportError) -> int:
        self.say(str(error))
        return self.json(2, error=error_json(error))

    def masks(self, masks: Sequence[MaskInfo], indent: str = "") -> None:
        for mask in masks:
            line = f", line {mask.line}" if mask.line else ""
            names = f" ({', '.join(mask.covers[:6])})" if mask.covers else ""
            where = " in {2:g} x {3:g} at ({0:g}, {1:g})".format(*mask.box) if mask.box else ""
            self.result(f"{indent}{mask.name or '(unnamed)'}: {mask.kind}{line}")
            self.result(f"{indent}  | units    {mask.units}")
            self.result(f"{indent}  | covers   {counted(mask.draws, 'draw')}{names}{where}")
            self.result(
                f"{indent}  | hides    {'part of them' if mask.hides_anything else 'nothing'}"
            )
            self.result(f"{indent}  | rewrite  {'; '.join(mask.rewrites)}")
            self.masks(mask.children, indent + "    ")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def error_json(error: MaskportError | None) -> dict[str, Any] | None:
    return {"cause": error.cause, "file": error.file, "line": error.line} if error else None


def diagnostics_json(diagnostics: Iterable[Diagnostic]) -> list[dict[str, Any]]:
    return [each._asdict() | ({"rule": each.rule} if each.rule else {}) for each in diagnostics]


def comparison_json(comparison: object) -> dict[str, Any]:
    keys = ("via", "ok", "identical", "rule", "differing", "max_difference", "box", "problem")
    return {key: getattr(comparison, key) for key in keys}
