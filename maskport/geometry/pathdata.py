"""SVG path data, read and written."""

import re
from collections.abc import Callable, Sequence
from itertools import chain

from maskport.geometry.path import LARGEST, Path, PathBuilder

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
ARITY = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}

_GAP = r"[\s,]*"
_NUMBERS = re.compile(NUMBER)
_NO_NUMBER = re.compile(r"[^-+0-9.eE, \t\r\n]")
_VALID_NUMBERS = re.compile(rf"(?:{_GAP}(?>{NUMBER}))*+{_GAP}")
_COMMAND = re.compile(r"([MmLlHhVvCcSsQqTtAaZz])([^MmLlHhVvCcSsQqTtAaZz]*)")
# An arc's flags are single digits that need no separator.
_ARC = re.compile(
    _GAP + _GAP.join([f"((?>{NUMBER}))"] * 3 + ["([01])"] * 2 + [f"((?>{NUMBER}))"] * 2) + _GAP
)
_BEFORE_ANOTHER_POINT = re.compile(r"(\.[0-9]*+)(?=\.)")
_LETTERS = {
    letter: (command, letter != command, arity)
    for command, arity in ARITY.items()
    for letter in (command, command.lower())
}
_NUMBER_CHARACTERS = b"0123456789.eE+-, \t\r\n"
_PATH_CHARACTERS = "".join(_LETTERS).encode() + _NUMBER_CHARACTERS
_GOES_ON_AFTER_CLOSING = re.compile(b"Z[^M]")
_LETTER_TO_BAR = str.maketrans("MLCZz", "|||||")
_LETTER_TO_ARITY = bytes.maketrans(b"MLCZ", bytes((2, 2, 6, 0)))
_NO_CONTROL = ("", 0.0, 0.0)


def leading_numbers(text: str) -> tuple[list[float], bool]:
    """The numbers before the first error, and whether there was none."""
    if not _NO_NUMBER.search(text):
        try:
            return [*map(float, text.replace(",", " ").split())], True
        except ValueError:
            pass  # They may still be valid, without gaps: 1-2.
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
        self._control = _NO_CONTROL

    def draw(self, command: str, relative: bool, values: Sequence[float]) -> None:
        """One command, as many times as it has values for. After a move, the rest are lines."""
        if command == "Z":
            self.close()
            self._control = _NO_CONTROL
            return
        if command == "M" and len(values) >= 2:
            x, y = (self.x, self.y) if relative else (0.0, 0.0)
            self.move(x + values[0], y + values[1])
            self._control, command, values = _NO_CONTROL, "L", values[2:]
        arity = ARITY[command]
        if len(values) < arity:
            return
        segments = (values,) if len(values) == arity else zip(*[iter(values)] * arity)
        if command in "QTA":
            for segment in segments:
                self._draw_as_cubics(command, relative, segment)
            return
        # Most of reading an SVG is spent here, so this appends for itself.
        if not self._open:
            self.move(self.x, self.y)
        coords, x, y = self.coords, self.x, self.y
        if command == "C":
            for x1, y1, x2, y2, x3, y3 in segments:
                if relative:
                    x1, y1, x2, y2, x3, y3 = x + x1, y + y1, x + x2, y + y2, x + x3, y + y3
                coords += (x1, y1, x2, y2, x := x3, y := y3)
        elif command == "S":
            x1, y1 = self._reflected("C")
            for x2, y2, x3, y3 in segments:
                if relative:
                    x2, y2, x3, y3 = x + x2, y + y2, x + x3, y + y3
                coords += (x1, y1, x2, y2, x := x3, y := y3)
                x1, y1 = 2 * x - x2, 2 * y - y2
        elif command == "L":
            for x1, y1 in segments:
                coords += (x := x + x1, y := y + y1) if relative else (x := x1, y := y1)
        elif command == "H":
            for (x1,) in segments:
                coords += (x := x + x1 if relative else x1, y)
        else:
            for (y1,) in segments:
                coords += (x, y := y + y1 if relative else y1)
        curved = command in "CS"
        self.verbs += ("C" if curved else "L") * (len(values) // arity)
        self.x, self.y, self._control = x, y, ("C", x2, y2) if curved else _NO_CONTROL

    def _reflected(self, kind: str) -> tuple[float, float]:
        last, x, y = self._control
        if last == kind or (last and self._shared):
            return 2 * self.x - x, 2 * self.y - y
        return self.x, self.y

    def _draw_as_cubics(self, command: str, relative: bool, v: Sequence[float]) -> None:
        x, y = (self.x, self.y) if relative else (0.0, 0.0)
        if command == "A":
            first = len(self.verbs) + (not self._open)
            self.arc(v[0], v[1], v[2], bool(v[3]), bool(v[4]), x + v[5], y + v[6])
            self.arc_parts.update(range(first, len(self.verbs) - 1))
            self._control = _NO_CONTROL
        else:
            cx, cy = self._reflected("Q") if command == "T" else (x + v[0], y + v[1])
            self.quad(cx, cy, x + v[-2], y + v[-1])
            self._control = ("Q", cx, cy)


def _spaced(data: str) -> str | None:
    """The data with blanks between its numbers, or None if it holds more than they and commands do.

    Splitting that is several times faster than matching each number.
    """
    if data.encode(errors="replace").translate(None, _PATH_CHARACTERS):
        return None
    data = data.replace(",", " ").replace("-", " -").replace("e -", "e-").replace("E -", "E-")
    if b".." not in data.encode().translate(None, b"0123456789"):
        return data
    parts = _BEFORE_ANOTHER_POINT.split(data)
    parts[1::2] = [part + " " for part in parts[1::2]]
    return "".join(parts)


def _spelled_out(spaced: str) -> Path | None:
    """The path, if each segment is absolute and has its own letter, as plotting libraries write.

    Its numbers are then its coordinates, and need no pen.
    """
    letters = spaced.encode().translate(None, _NUMBER_CHARACTERS).replace(b"z", b"Z")
    if letters.translate(None, b"MLCZ") or _GOES_ON_AFTER_CLOSING.search(letters):
        return None
    numbers = [*map(str.split, spaced.translate(_LETTER_TO_BAR).split("|")[1:])]
    try:
        if bytes(map(len, numbers)) != letters.translate(_LETTER_TO_ARITY):
            return None
        coords = tuple(map(float, chain.from_iterable(numbers)))
    except ValueError:
        return None
    return Path(letters.decode(), coords) if sum(map(abs, coords)) <= LARGEST else None


def parse_path(data: str, pen: CommandPen | None = None) -> tuple[Path, bool]:
    """The path up to its first error, as browsers draw it, and whether it had none.

    >>> parse_path("M0 0h5v5 oops")
    (Path(verbs='MLL', coords=(0.0, 0.0, 5.0, 0.0, 5.0, 5.0)), False)
    """
    data = data.strip()
    if data[:1] not in "Mm":
        return Path(), False
    valid, spaced = True, _spaced(data)
    if spaced and not pen and (path := _spelled_out(spaced)):
        return path, True
    pen = pen or CommandPen()
    for letter, rest in _COMMAND.findall(spaced or data):
        command, relative, arity = _LETTERS[letter]
        if command == "A":
            numbers, valid = _arc_numbers(rest)
        elif spaced:
            try:
                numbers = [*map(float, rest.split())]
            except ValueError:
                numbers, valid = leading_numbers(rest)
        else:
            numbers, valid = leading_numbers(rest)
        pen.draw(command, relative, numbers)
        count = len(numbers)
        if not valid or (count != arity and not (count and arity and count % arity == 0)):
            valid = False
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
