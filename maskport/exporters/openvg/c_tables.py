"""The tables of a C file, as text."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from maskport.exporters.openvg.compiled import Compiled
from maskport.exporters.openvg.program import boolean, rows
from maskport.exporters.openvg.steps import OPS, PlayerStep
from maskport.exporters.openvg.table_program import TableProgram
from maskport.exporters.openvg.tables import SETTINGS, StoredPath
from maskport.io.openvg.enums import SPREADS

_LARGEST_SHORT_WORD = 65535


def comment(text: str) -> str:
    """Any text as a comment, which it cannot end, nest, continue or turn into a trigraph."""
    plain = re.sub(r"[^ -\[\]-~\n]", "?", text.replace("\t", " ").replace("©", "(c)"))
    plain = re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", plain)
    return "/* " + "\n * ".join(line.strip() for line in plain.strip().splitlines()) + " */"


def _label(text: str) -> str:
    return comment(" ".join(text.split())[:100])


def _array(declaration: str, lines: Iterable[str], about: str = "") -> str:
    body = textwrap.indent("\n".join(lines), "    ")
    return (
        f"{comment(about) + chr(10) if about else ''}static const {declaration} = {{\n{body}\n}};"
    )


def _enum(names: Iterable[str]) -> str:
    body = textwrap.fill(", ".join(names), 100, initial_indent="    ", subsequent_indent="    ")
    return f"enum {{\n{body}\n}};"


def _entry(name: str, *fields: object) -> str:
    return f"{{{', '.join(map(str, fields))}}}, /* {name} */"


def _runs(runs: Iterable[tuple[str, Sequence[str]]], per_row: int) -> Iterator[str]:
    for name, items in runs:
        yield f"/* {name} */"
        yield from (row + "," for row in rows(items, per_row))


def step_words(program: TableProgram) -> int:
    return 1 + sum(OPS[step.op].length for step in program.steps if step.op)


def word_bytes(art: Compiled) -> int:
    """The size of the one integer type in which all tables count."""
    tables = art.tables
    largest = max(
        tables.number_count,
        sum(map(step_words, art.all_programs)),
        *(max(len(outline.coords), len(outline.segments)) for outline in tables.paths),
        *(max(pixels.words.shape) for pixels in tables.bitmaps.values()),
        *(max(program.box) for program in art.programs),
    )
    return 2 if largest <= _LARGEST_SHORT_WORD else 4


def _paths(name: str, paths: dict[StoredPath, str]) -> Iterator[str]:
    yield _enum(paths.values())
    yield _array(
        f"{name}_path_entry {name}_path_table[]",
        (_entry(own, len(p.segments), len(p.coords), p.divisor) for p, own in paths.items()),
    )
    yield _array(
        f"VGubyte {name}_segments[]", _runs(((own, p.segments) for p, own in paths.items()), 7)
    )
    for kind, short, per_row in (("VGshort", True, 12), ("VGfloat", False, 6)):
        if runs := [(own, p.coords) for p, own in paths.items() if bool(p.divisor) == short]:
            yield _array(f"{kind} {name}_{kind[2:]}s[]", _runs(runs, per_row))


def _objects(art: Compiled) -> Iterator[str]:
    name, tables = art.name, art.tables
    if tables.paths:
        yield from _paths(name, tables.paths)
    yield _enum([*tables.gradients.values(), tables.ink])
    if tables.gradients:
        entries = (
            _entry(
                own, f"VG_PAINT_TYPE_{ramp.kind}_GRADIENT", SPREADS[ramp.spread],
                boolean(ramp.premultiplied), tables.numbers[ramp.numbers], ramp.stop_count,
            )
            for ramp, own in tables.gradients.items()
        )  # fmt: skip
        yield _array(f"{name}_gradient_entry {name}_gradient_table[]", entries)
    if "images" in art.features:
        yield _enum([*tables.bitmaps, *(slot.name for slot in art.scratch_images)])
    if tables.bitmaps:
        yield from (pixels.array(own + "_pixels") for own, pixels in tables.bitmaps.items())
        entries = (
            _entry(own, own + "_pixels", pixels.format, *pixels.words.shape[::-1])
            for own, pixels in tables.bitmaps.items()
        )
        yield _array(f"{name}_bitmap_entry {name}_bitmap_table[]", entries)
    if art.scratch_images:
        entries = (_entry(s.name, s.format, s.width, s.height) for s in art.scratch_images)
        yield _array(f"{name}_scratch_entry {name}_scratch_table[]", entries)
    if art.scratch_masks:
        yield _enum(slot.name for slot in art.scratch_masks)
        entries = (_entry(slot.name, slot.width, slot.height) for slot in art.scratch_masks)
        yield _array(f"{name}_mask_entry {name}_mask_table[]", entries)


def _step(name: str, step: PlayerStep) -> str:
    words = [f"{name}_op_{step.op}", *map(str, step.operands)] if step.op else []
    return " ".join([*(word + "," for word in words), *[_label(step.comment)] * bool(step.comment)])


def _steps(art: Compiled) -> Iterator[str]:
    for program in art.all_programs:
        if program is not art.programs[0]:
            yield ""
        if program.name:
            yield f"/* ---- {program.name} ---- */"
        yield from (_step(art.name, step) for step in [*program.steps, PlayerStep("end")])


def _arts(art: Compiled) -> Iterator[str]:
    start = 0
    for program in art.all_programs:
        traits = {
            "layers": program.layers,
            "masks": program.has_masks,
            "clips": "clip" in program.ops,
        }
        held = " | ".join(f"{art.name}_has_{trait}" for trait, holds in traits.items() if holds)
        size = program.box.ints()[2:]
        yield _entry(program.name or art.name, program.color_word, start, *size, held or 0)
        start += step_words(program)


def used_settings(art: Compiled) -> list[str]:
    return [key for key in SETTINGS if key in art.tables.settings or key == "VG_BLEND_MODE"]


def tables_text(art: Compiled) -> str:
    name, tables = art.name, art.tables
    ops = {op: about for op, about in OPS.items() if op in art.features}
    codes = [
        f"    {name}_op_{op}{',' * (k + 1 < len(ops))}"
        + f" /* {about.operands} */" * (about.length > 1)
        for k, (op, about) in enumerate(ops.items())
    ]
    parts = list(_objects(art))
    if tables.numbers:
        runs = ((str(at), items) for items, at in tables.numbers.items())
        parts.append(_array(f"VGfloat {name}_numbers[]", _runs(runs, 9)))
    parts += [
        _array(
            f"{name}_word {name}_settings[][2]",
            (f"{{{key}, {SETTINGS[key]}}}," for key in used_settings(art)),
            "The state that each run starts from.",
        ),
        "/* A step is one of these, and its operands. @ marks a place among the numbers. */\n"
        + "\n".join(["enum {", *codes, "};"]),
        _array(
            f"VGubyte {name}_step_lengths[]", [", ".join(str(op.length) for op in ops.values())]
        ),
        _array(f"{name}_word {name}_steps[]", _steps(art)),
        _array(f"{name}_art {name}_arts[]", _arts(art)),
    ]
    return "\n\n".join(parts)
