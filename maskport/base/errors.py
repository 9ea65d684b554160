"""The one exception that bad input raises."""

from collections.abc import Iterable

_MOST_LISTED = 12


class MaskportError(Exception):
    """Bad input or usage, with the file and line where they are known."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        where = place(self.file, self.line)
        return f"{where}: {self.cause}" if where else self.cause


class LimitError(MaskportError):
    """The input is beyond a limit. Unlike a broken image or font, this is never skipped."""


def place(file: str | None, line: int | None) -> str:
    if file and line:
        return f"{file}:{line}"
    return file or (f"line {line}" if line else "")


def excerpt(text: object, length: int = 60) -> str:
    """Users' text made fit for a one-line message."""
    line = "".join(c if c.isprintable() else " " for c in str(text)[: length + 1]).strip()
    return line if len(line) <= length else line[: length - 3] + "..."


def nearest(name: object, valid: Iterable[str]) -> str:
    """For a message about a name that is not valid."""
    from difflib import get_close_matches

    names, text = sorted(valid), str(name).strip().lower().replace("_", "-").lstrip("-")
    if close := get_close_matches(text, names, 1):
        return f'did you mean "{close[0]}"?'
    if len(names) <= _MOST_LISTED:
        return f"it can be {', '.join(names)}"
    return f'the nearest name is "{get_close_matches(text, names, 1, 0)[0]}"'
