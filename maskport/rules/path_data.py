"""The grammar of path data. Every reader knows M, L, C and Z with spaces between their numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import Decimal

from maskport.editing import shapes
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.markup import Tag
from maskport.geometry import Path
from maskport.geometry.pathdata import parse_path
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, shape_path
from maskport.ir import Shape
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.splicing import own_shapes

# Of the path's own size. The direction of a short segment decides how a wide stroke ends.
_DIGITS = 5
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_GAP = r"[\s,]*"
_ARC_COMMAND = re.compile(r"([aA])([\d\s,.eE+-]*)")
_ARC = re.compile(
    _GAP.join(["", *[f"((?>{_NUMBER}))"] * 3, *["([01])"] * 2, *[f"((?>{_NUMBER}))"] * 2])
)
_PLAIN = re.compile(
    rf"(?:\s*+(?:[ML](?:{_GAP}(?>{_NUMBER})){{2}}|C(?:{_GAP}(?>{_NUMBER})){{6}}|Z))*+\s*"
)


def plain_path_data(path: Path) -> str:
    """
    >>> plain_path_data(parse_path("m.5-1e1h2v.25z")[0])
    'M 0.5 -10 L 2.5 -10 L 2.5 -9.75 Z'
    """
    hull = path.hull()
    size = max(hull.width, hull.height, 1e-9)
    decimals = max(_DIGITS - math.floor(math.log10(size)), 0) if math.isfinite(size) else 0
    text = lambda value: f"{Decimal(f'{round(value, decimals) + 0.0:.{decimals}f}').normalize():f}"
    return " ".join(" ".join([verb, *map(text, values)]) for verb, values in path.segments())


def _data(editor: Editor, element: Element) -> str:
    return element.get("d", "") if editor.document.tag(element) == "path" else ""


def _spelled_out(_: Editor, tag: Tag) -> list[Tag]:
    return [tag.set("d", plain_path_data(parse_path(tag.get("d") or "")[0]))]


def _grammar(name: str, summary: str, test: Callable[[str], object]) -> Rule:
    rewrite = Rewrite("it is spelled out with M, L, C and Z", of_written=_spelled_out)
    return Rule(name, summary, (rewrite,), as_written=lambda *place: test(_data(*place)))


def _is_joined(arc: re.Match[str]) -> bool:
    is_before_number = arc.end(5) == arc.start(6) and arc[6][0] not in "+-"
    return arc.end(4) == arc.start(5) or is_before_number


def _has_joined_flags(editor: Editor, element: Element) -> bool:
    commands = _ARC_COMMAND.finditer(_data(editor, element))
    return any(_is_joined(arc) for found in commands for arc in _ARC.finditer(found[2]))


def _with_flags_apart(_: Editor, tag: Tag) -> list[Tag]:
    apart = lambda arc: f" {' '.join(arc.groups())}"
    spaced = lambda found: found[1] + _ARC.sub(apart, found[2]).lstrip()
    return [tag.set("d", _ARC_COMMAND.sub(spaced, tag.get("d") or ""))]


def _as_path(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    path = shape_path(editor.document, item.element, item.context)
    return [shapes.as_path(editor, tag, plain_path_data(path))]


def _is_open(path: Path) -> bool:
    return len(path.verbs) > 2 and not path.verbs.endswith("Z")


def _has_open_fill(_: Editor, item: Item) -> bool:
    fills = (shape for shape in own_shapes(item) if not shape.geometry.stroke)
    return any(_is_open(part) for shape in fills for part in shape.geometry.path.subpaths())


def _closed(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    def piece(shape: Shape) -> shapes.Piece:
        if shape.geometry.stroke:
            return shapes.Piece(shape)
        parts = shape.geometry.path.subpaths()
        path = Path.joined(part._replace(verbs=part.verbs + "Z" * _is_open(part)) for part in parts)
        return shapes.Piece(shape, plain_path_data(path))

    return shapes.in_pieces(editor, tag, item, list(map(piece, own_shapes(item))))


def _shapes(name: str, summary: str, *kinds: str) -> Rule:
    rewrite = Rewrite("it becomes a path", of_drawn=_as_path)
    return Rule(name, summary, (rewrite,), as_drawn=lambda _, i: i.kind in kinds and own_shapes(i))


RULES = (
    _shapes(
        "basic-shapes",
        "a <rect>, a <circle>, an <ellipse> or a <line>",
        *(kind for kind in TAGS if not kind.startswith("p")),
    ),
    Rule(
        "fractional-rects",
        "a <rect> whose sides do not lie on whole units",
        (Rewrite("it becomes a path", of_drawn=_as_path),),
        as_drawn=lambda _, item: (
            item.kind == "rect"
            and any(side % 1 for shape in own_shapes(item) for side in shape.geometry.path.hull())
        ),
    ),
    _shapes("polygons", "a <polygon> or a <polyline>", "polygon", "polyline"),
    Rule(
        "open-subpaths",
        "the fill of a subpath that is not closed",
        (Rewrite("it is closed, and a stroke gets an element of its own", of_drawn=_closed),),
        as_drawn=_has_open_fill,
    ),
    Rule(
        "joined-arc-flags",
        "an arc whose flags are written without spaces",
        (Rewrite("they are set apart", of_written=_with_flags_apart),),
        as_written=_has_joined_flags,
    ),
    _grammar("exponents", "a number with an exponent in path data", re.compile("[eE]").search),
    _grammar(
        "packed-numbers",
        "numbers in path data that nothing separates, or that start with a point",
        re.compile(r"\d-|(?<!\d)\.|\.\d+\.").search,
    ),
    _grammar(
        "path-shorthands",
        "relative, repeated, smooth or quadratic commands in path data",
        lambda data: not _PLAIN.fullmatch(_ARC_COMMAND.sub("", data)),
    ),
)
