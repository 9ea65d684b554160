"""SVG path data, read and written."""

import re
from collections.abc import Callable, Sequence

from maskport.geometry.path import Path, PathBuilder

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
ARITY = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}

_GAP = r"[\s,]*"
_NUMBERS = re.compile(NUMBER)
_VALID_NUMBERS = re.compile(rf"(?:{_GAP}(?>{NUMBER}))*+{_GAP}")
_COMMAND = re.compile(r"([MmLlHhVvCcSsQqTtAaZz])([^MmLlHhVvCcSsQqTtAaZz]*)")
# An arc's flags are single digits that need no separator.
_ARC = re.compile(
    _GAP + _GAP.join([f"((?>{NUMBER}))"] * 3 + ["([01])"] * 2 + [f"((?>{NUMBER}))"] * 2) + _GAP
)


def leading_numbers(text: str) -> tuple[list[float], bool]:
    """The numbers before the first error, and whether there was none."""
    valid = _VALID_NUMBERS.match(text)
    end = valid.end() if valid else 0
    return list(map(float, _NUMBERS.findall(text, 0, end))), end == len(text)


def _arc_numbers(text: str) -> tuple[list[float], bool]:
    numbers: list[float] = []
    at = 0
    while arc := _ARC.match(text, at):
        numbers += map(float, arc.groups())
        at = arc.end()
    return numbers, at == len(text)


class CommandPen(PathBuilder):
    """Draws SVG's commands. It also notes which verbs only continue an arc, for markers."""

    def __init__(self, shared_reflection: bool = False) -> None:
        super().__init__()
        self.arc_parts: set[int] = set()
        # In OpenVG a smooth segment reflects either kind of control point; in SVG only its own.
        self._shared = shared_reflection
        self._control: tuple[str, float, float] = ("", 0.0, 0.0)

    def _reflected(self, kind: str) -> tuple[float, float]:
        last, x, y = self._control
        if last == kind or (last and self._shared):
            return 2 * self.x - x, 2 * self.y - y
        return self.x, self.y

    def draw(self, command: str, relative: bool, v: Sequence[float]) -> None:
        x, y = (self.x, self.y) if relative else (0.0, 0.0)
        control = ("", 0.0, 0.0)
        if command == "C":
            control = ("C", x + v[2], y + v[3])
            self.cubic(x + v[0], y + v[1], control[1], control[2], x + v[4], y + v[5])
        elif command == "L":
            self.line(x + v[0], y + v[1])
        elif command == "H":
            self.line(x + v[0], self.y)
        elif command == "V":
            self.line(self.x, y + v[0])
        elif command == "M":
            self.move(x + v[0], y + v[1])
        elif command == "Z":
            self.close()
        elif command == "S":
            control = ("C", x + v[0], y + v[1])
            self.cubic(*self._reflected("C"), control[1], control[2], x + v[2], y + v[3])
        elif command == "A":
            first = len(self.verbs) + (not self._open)
            self.arc(v[0], v[1], v[2], bool(v[3]), bool(v[4]), x + v[5], y + v[6])
            self.arc_parts.update(range(first, len(self.verbs) - 1))
        else:
            cx, cy = self._reflected("Q") if command == "T" else (x + v[0], y + v[1])
            control = ("Q", cx, cy)
            self.quad(cx, cy, x + v[-2], y + v[-1])
        self._control = control


def parse_path(data: str, pen: CommandPen | None = None) -> tuple[Path, bool]:
    """The path up to its first error, as browsers draw it, and whether it had none.

    >>> parse_path("M0 0h5v5 oops")
    (Path(verbs='MLL', coords=(0.0, 0.0, 5.0, 0.0, 5.0, 5.0)), False)
    """
    pen = pen or CommandPen()
    data = data.strip()
    if data[:1] not in "Mm":
        return Path(), False
    valid = True
    for letter, rest in _COMMAND.findall(data):
        command = letter.upper()
        relative, arity = letter != command, ARITY[command]
        numbers, valid = _arc_numbers(rest) if command == "A" else leading_numbers(rest)
        if len(numbers) == arity:
            pen.draw(command, relative, numbers)
        elif not arity:
            pen.draw(command, relative, ())
            valid = False
        else:
            for at in range(0, len(numbers) - arity + 1, arity):
                pen.draw(
                    "L" if at and command == "M" else command, relative, numbers[at : at + arity]
                )
            valid = valid and bool(numbers) and not len(numbers) % arity
        if not valid:
            break
    path = pen.path()
    return path, valid and len(path.verbs) == len(pen.verbs)


def format_number(value: float, decimals: int) -> str:
    """
    >>> format_number(-0.50001, 3), format_number(-0.0001, 3), format_number(20, 0)
    ('-.5', '0', '20')
    """
    if abs(value) >= 1e15:
        return f"{value:.9g}"
    text = f"{value:.{decimals}f}"
    if decimals:
        text = text.rstrip("0").rstrip(".")
    if text[0] == "0":
        return text[1:] or "0"
    return ("-" + text[2:] if len(text) > 2 else "0") if text[:2] == "-0" else text


def _joined(numbers: list[str]) -> str:
    return " ".join(numbers).replace(" -", "-")


def format_path(path: Path, decimals: int) -> str:
    """Short path data. Relative steps run between rounded points, so no error builds up.

    >>> format_path(Path("MLLZ", (100, 100, 101, 100, 102, 99.5)), 3)
    'M100 100h1l1-.5z'
    """
    number: Callable[[float], str] = lambda value: format_number(value, decimals)
    rounded = Path(path.verbs, tuple(round(value, decimals) for value in path.coords))
    near = 0.4 * 10.0**-decimals
    parts: list[str] = []
    x = y = start_x = start_y = 0.0
    mirrored = (0.0, 0.0)
    previous = ""
    for verb, at in rounded.segments():
        if verb == "Z":
            parts.append(previous := "z")
            x, y = start_x, start_y
            continue
        origin: tuple[float, ...] = (x, y) * 3
        values = at
        if verb == "L" and at[1] == y:
            verb, values = "H", at[:1]
        elif verb == "L" and at[0] == x:
            verb, values, origin = "V", at[1:], (y,)
        elif verb == "C" and abs(at[0] - mirrored[0]) + abs(at[1] - mirrored[1]) < near:
            verb, values = "S", at[2:]
        text = _joined([number(value) for value in values])
        if verb == "M":
            start_x, start_y = at
        elif abs(x) + abs(y) < 1e9:
            steps = _joined([number(value - base) for value, base in zip(values, origin)])
            if len(steps) < len(text):
                verb, text = verb.lower(), steps
        repeats = verb == previous and verb != "M"
        parts.append((("" if text[0] == "-" else " ") if repeats else verb) + text)
        previous, x, y = verb, at[-2], at[-1]
        mirrored = (2 * x - at[2], 2 * y - at[3]) if len(at) == 6 else (x, y)
    return "".join(parts)


def exact_path(path: Path) -> str:
    """Path data that reads back bit for bit."""
    number: Callable[[float], str] = lambda value: repr(float(value)).removesuffix(".0")
    return "".join(verb + " ".join(map(number, at)) for verb, at in path.segments())
