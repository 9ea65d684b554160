"""SVG path data, read and written."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from maskport.geometry.path import Path, PathBuilder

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
_BEFORE_ANOTHER_POINT = re.compile(rb"(\.[0-9]*+)(?=\.)")
_LETTERS = {
    letter: (command, letter != command, arity)
    for command, arity in ARITY.items()
    for letter in (command, command.lower())
}
_NUMBER_CHARACTERS = b"0123456789.eE+-, \t\r\n"
_LETTER_CHARACTERS = "".join(_LETTERS).encode()
_TO_BARS_AND_BLANKS = bytes.maketrans(_LETTER_CHARACTERS + b",", b"|" * len(_LETTERS) + b" ")
_GOES_ON_AFTER_CLOSING = re.compile(b"Z[^M]")
_LETTER_TO_ARITY = bytes.maketrans(b"MLCZ", bytes((2, 2, 6, 0)))
_FLAGS = frozenset((b"0", b"1"))
_NO_CONTROL = ("", 0.0, 0.0)

Command = tuple[str, Sequence[float]]
"""A letter, and the numbers after it."""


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
        self.draw_all([(command.lower() if relative else command, values)])

    def draw_all(self, commands: Iterable[Command]) -> bool:
        """Each command as many times as it has values for. After a move, the rest are lines.

        It stops after a command with too few or too many values, and then returns False.
        """
        # Most of reading an SVG is spent here, so this appends for itself.
        coords, verbs = self.coords, self.verbs
        for letter, values in commands:
            command, relative, arity = _LETTERS[letter]
            segments: Iterable[Sequence[float]] = (values,)
            count, spare = 1, 0
            if len(values) != arity:
                count, spare = divmod(len(values), arity) if arity else (1, 1)
                segments = zip(*[iter(values)] * arity)
                if not count:
                    return False
            x, y, control = self.x, self.y, _NO_CONTROL
            if not self._open and command in "CLSHV":
                self.move(x, y)
            if command == "C":
                for x1, y1, x2, y2, x3, y3 in segments:
                    if relative:
                        x1, y1, x2, y2, x3, y3 = x + x1, y + y1, x + x2, y + y2, x + x3, y + y3
                    coords += (x1, y1, x2, y2, x := x3, y := y3)
                control = ("C", x2, y2)
                verbs += "C" * count
            elif command in "LM":
                for x1, y1 in segments:
                    coords += (x := x + x1, y := y + y1) if relative else (x := x1, y := y1)
                verbs += command + "L" * (count - 1)
                if command == "M":
                    self._start, self._open = (coords[-2 * count], coords[1 - 2 * count]), True
            elif command == "H":
                for (x1,) in segments:
                    coords += (x := x + x1 if relative else x1, y)
                verbs += "L" * count
            elif command == "V":
                for (y1,) in segments:
                    coords += (x, y := y + y1 if relative else y1)
                verbs += "L" * count
            elif command == "S":
                x1, y1 = self._reflected("C")
                for x2, y2, x3, y3 in segments:
                    if relative:
                        x2, y2, x3, y3 = x + x2, y + y2, x + x3, y + y3
                    coords += (x1, y1, x2, y2, x := x3, y := y3)
                    x1, y1 = 2 * x - x2, 2 * y - y2
                control = ("C", x2, y2)
                verbs += "C" * count
            elif command == "Z":
                self.close()
                x, y = self.x, self.y
            else:
                for segment in segments:
                    self._draw_as_cubics(command, relative, segment)
                x, y, control = self.x, self.y, self._control
            self.x, self.y, self._control = x, y, control
            if spare:
                return False
        return True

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


def _split(data: str) -> tuple[bytes, list[bytes]]:
    """The letters, and what follows each, with blanks between its numbers.

    Splitting that is several times faster than matching each number.
    """
    text = data.encode("ascii")
    letters = text.translate(None, _NUMBER_CHARACTERS)
    if letters.translate(None, _LETTER_CHARACTERS):
        raise ValueError("neither a command nor a number")
    text = text.translate(_TO_BARS_AND_BLANKS)
    if b"-" in text:
        text = text.replace(b"-", b" -").replace(b"e -", b"e-").replace(b"E -", b"E-")
    if b".." in text.translate(None, b"0123456789"):
        parts = _BEFORE_ANOTHER_POINT.split(text)
        parts[1::2] = [part + b" " for part in parts[1::2]]
        text = b"".join(parts)
    return letters, text.split(b"|")[1:]


def _spelled_out(letters: bytes, rests: list[bytes]) -> Path | None:
    """The path, if each segment is absolute and has its own letter, as plotting libraries write.

    Its numbers are then its coordinates, and need no pen.
    """
    verbs = letters.replace(b"z", b"Z")
    if verbs.translate(None, b"MLCZ") or _GOES_ON_AFTER_CLOSING.search(verbs):
        return None
    numbers = [*map(bytes.split, rests)]
    if [*map(len, numbers)] != [*verbs.translate(_LETTER_TO_ARITY)]:
        return None
    path = Path(verbs.decode(), tuple(map(float, chain.from_iterable(numbers))))
    return path if path.usable_part() is path else None


def _whole_arcs(text: bytes) -> list[float]:
    words = text.split()
    if len(words) % 7 == 0 and _FLAGS.issuperset(words[3::7] + words[4::7]):
        return [*map(float, words)]
    numbers, valid = _arc_numbers(text.decode())
    if not valid:
        raise ValueError("no whole arcs")
    return numbers


def _valid_start(data: str) -> tuple[list[Command], bool]:
    """The commands up to the first thing that is no number, and whether there was none."""
    commands: list[Command] = []
    for letter, rest in _COMMAND.findall(data):
        numbers, valid = _arc_numbers(rest) if letter in "Aa" else leading_numbers(rest)
        commands.append((letter, numbers))
        if not valid:
            return commands, False
    return commands, True


def parse_path(data: str, pen: CommandPen | None = None) -> tuple[Path, bool]:
    """The path up to its first error, as browsers draw it, and whether it had none.

    >>> parse_path("M0 0h5v5 oops")
    (Path(verbs='MLL', coords=(0.0, 0.0, 5.0, 0.0, 5.0, 5.0)), False)
    """
    data = data.strip()
    if data[:1] not in "Mm":
        return Path(), False
    commands: list[Command]
    try:
        letters, rests = _split(data)
        if not pen and (path := _spelled_out(letters, rests)):
            return path, True
        commands, valid = (
            [
                (letter, _whole_arcs(rest) if letter in "Aa" else [*map(float, rest.split())])
                for letter, rest in zip(letters.decode(), rests)
            ],
            True,
        )
    except ValueError:
        commands, valid = _valid_start(data)
    pen = pen or CommandPen()
    valid &= pen.draw_all(commands)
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
