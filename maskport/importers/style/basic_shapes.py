"""The shapes of `clip-path`, and `border-radius`."""

import math
from collections.abc import Callable

from maskport.geometry import Affine, Box, Path, shapes
from maskport.geometry.pathdata import CommandPen, parse_path
from maskport.importers.style.values import (
    Invalid,
    Token,
    Tokens,
    Units,
    Unsupported,
    angle,
    around_keyword,
    four_sides,
    function,
    length,
    not_understood,
    only,
    point_in,
    significant,
    size_of,
    split,
    tokenize,
    word,
)
from maskport.ir import Geometry
from maskport.ir.masks import FillRule

BOXES = (
    "margin-box", "border-box", "padding-box", "content-box", "fill-box", "stroke-box", "view-box"
)  # fmt: skip

ReferenceBoxes = Callable[[str], tuple[Box, shapes.Radii]]
SQUARE: shapes.Radii = ((0.0, 0.0),) * 4


def clip_shape(text: str, boxes: ReferenceBoxes, units: Units) -> Geometry:
    """A basic shape, a geometry box, or both."""
    tokens = tokenize(text)
    names = [word(token) for token in tokens if word(token) in BOXES]
    rest = [token for token in tokens if word(token) not in BOXES]
    box, radii = boxes(only(names) if names else "border-box")
    if names and not rest:
        return Geometry(shapes.rounded_rectangle(box, radii))
    shape = only(rest)
    name = function(shape)
    if name in ("circle", "ellipse"):
        return Geometry(_ellipse(name, shape.arguments, box, units))
    if name in ("inset", "rect", "xywh"):
        return Geometry(_rectangle(name, shape.arguments, box, units))
    if name not in ("polygon", "path", "shape"):
        raise not_understood(shape)
    parts = split(shape.arguments)
    rule: FillRule = "nonzero"
    if name == "polygon" and "round" in map(word, parts[0]):
        raise Unsupported("a rounded polygon")
    if parts[0] and word(parts[0][0]) in ("nonzero", "evenodd"):
        rule = "evenodd" if word(parts[0].pop(0)) == "evenodd" else "nonzero"
        parts = parts if parts[0] else parts[1:]
    if name == "polygon":
        if not parts:
            raise Invalid("a point is expected")
        path = shapes.polyline([v for part in parts for v in _pair(part, box, units)], closed=True)
    elif name == "path":
        data = only(only(parts))
        path, valid = parse_path(data.value if data.type == "string" else "?")
        if not valid or not data.value.strip():
            raise Invalid("path data is expected")
    else:
        try:
            path = _shape(parts, Box(0, 0, box.width, box.height), units)
        except Invalid as error:
            raise Unsupported(str(error)) from None  # Its grammar is still growing.
    return Geometry(path.transformed(Affine.translate(box.x0, box.y0)), rule)


def corner_radii(tokens: Tokens, box: Box, units: Units) -> shapes.Radii:
    halves = split(tokens, "/")
    if len(halves) > 2:
        raise Invalid("one slash at most")
    xs = [size_of(token, box.width, units) for token in four_sides(halves[0])]
    ys = [size_of(token, box.height, units) for token in four_sides(halves[-1])]
    return list(zip(xs, ys))


def _pair(tokens: Tokens, box: Box, units: Units) -> tuple[float, float]:
    if len(tokens) != 2:
        raise Invalid("two coordinates are expected")
    return length(tokens[0], box.width, units), length(tokens[1], box.height, units)


def _diagonal(box: Box) -> float:
    return math.hypot(box.width, box.height) / math.sqrt(2)


def _ellipse(name: str, arguments: Tokens, box: Box, units: Units) -> Path:
    sizes, at = around_keyword(arguments, "at")
    x, y = point_in(at, box, units)
    across, down = [abs(x - box.x0), abs(box.x1 - x)], [abs(y - box.y0), abs(box.y1 - y)]

    def radius(token: Token | None, distances: list[float], basis: float) -> float:
        if token is None or word(token) == "closest-side":
            return min(distances)
        if word(token).endswith("-corner"):
            raise Unsupported(word(token))
        return max(distances) if word(token) == "farthest-side" else size_of(token, basis, units)

    ends_early = not at and len(sizes) < len(significant(arguments))
    if ends_early or len(sizes) not in (0, 1 if name == "circle" else 2):
        raise Invalid("the number of radii")
    first, second = [*sizes, None, None][:2]
    if name == "circle":
        size = radius(first, across + down, _diagonal(box))
        return shapes.ellipse(x, y, size, size)
    return shapes.ellipse(x, y, radius(first, across, box.width), radius(second, down, box.height))


def _rectangle(name: str, arguments: Tokens, box: Box, units: Units) -> Path:
    sides, rounding = around_keyword(arguments, "round")
    if name != "inset" and len(sides) != 4:
        raise Invalid("four values are expected")
    width, height = box.width, box.height
    if name == "xywh":
        size = size_of(sides[2], width, units), size_of(sides[3], height, units)
        inner = Box.sized(*_pair(sides[:2], box, units), *size)
    else:
        top, right, bottom, left = (
            edge if name == "rect" and word(token) == "auto" else length(token, basis, units)
            for token, basis, edge in zip(
                four_sides(sides), (height, width) * 2, (0, width, height, 0)
            )
        )
        if name == "inset":
            right, bottom = width - right, height - bottom
        inner = Box(left, top, right, bottom)
    radii = corner_radii(rounding, box, units) if rounding else SQUARE
    return (
        Path() if inner.is_empty else shapes.rounded_rectangle(inner.moved(box.x0, box.y0), radii)
    )


def _shape(commands: list[list[Token]], box: Box, units: Units) -> Path:
    if not commands or not commands[0] or word(commands[0][0]) != "from":
        raise Invalid("shape() starts with from")
    pen = CommandPen()
    pen.draw("M", False, point_in(commands[0][1:], box, units))
    for tokens in commands[1:]:
        verb = word(tokens[0]) if tokens else ""
        if verb == "close":
            pen.draw("Z", False, ())
            continue
        if len(tokens) < 3 or word(tokens[1]) not in ("to", "by"):
            raise Invalid("to or by is expected")
        _shape_command(pen, verb, word(tokens[1]) == "by", tokens[2:], box, units)
    return pen.path()


def _shape_command(
    pen: CommandPen, verb: str, relative: bool, tokens: Tokens, box: Box, units: Units
) -> None:
    if verb in ("hline", "vline"):
        value, across = only(tokens), verb == "hline"
        if word(value):
            size = point_in([value], box, units)[not across]
        else:
            size = length(value, box.width if across else box.height, units)
        pen.draw("H" if across else "V", relative, [size])
        return
    target, details = around_keyword(tokens, "of" if verb == "arc" else "with")
    start = pen.x, pen.y
    x, y = point_in(target, box, units)
    end = (start[0] + x, start[1] + y) if relative else (x, y)

    def control(part: Tokens) -> tuple[float, float]:
        offset, anchor = around_keyword(part, "from")
        name = word(only(anchor)) if anchor else "start" if relative else "origin"
        base = {"start": start, "end": end}.get(name, (0.0, 0.0))
        dx, dy = point_in(offset, box, units)
        return base[0] + dx, base[1] + dy

    if verb == "arc":
        details, turn = around_keyword(details, "rotate")
        flags = {word(token) for token in (*details, *turn)}
        sizes = [token for token in details if not word(token)]
        single = len(sizes) == 1
        radii = (
            [length(sizes[0], _diagonal(box), units)] * 2 if single else _pair(sizes, box, units)
        )
        degrees = angle(turn[0]) if turn else 0
        pen.draw("A", False, [*radii, degrees, "large" in flags, "cw" in flags, *end])
        return
    controls = [v for part in split(details, "/") if part for v in control(part)]
    letters = {"move": "M", "line": "L", "curve": " QC", "smooth": "TS"}.get(verb, "")
    letter = letters[len(controls) // 2 :][:1].strip()
    if not letter:
        raise Invalid(verb)
    pen.draw(letter, False, [*controls, *end])
