"""What a C file costs on the device."""

import re
from typing import Any, NamedTuple

from maskport.exporters.openvg.c_tables import step_words, used_settings, word_bytes
from maskport.exporters.openvg.compiled import Compiled, largest_operand
from maskport.exporters.openvg.program import Scratch
from maskport.exporters.openvg.steps import COVER, DRAWS, ON_AREA, OPS
from maskport.exporters.openvg.table_program import TableProgram

_SAVED = 256
# The calls that save, set up and restore the state: always, and for each feature.
_BASE_CALLS = 32
_FEATURE_CALLS = {"set_real": 6, "dashes": 2, "layers": 1, "scratch_images": 2, "cells": 1}


class Cost(NamedTuple):
    calls: int
    """That NAME_draw makes when the caller has set nothing; in a bundle, the most of any member."""
    layers: int
    objects: int
    data_bytes: int
    """Constant tables."""
    scratch_bytes: int
    """Images and mask layers that hold intermediate results."""
    static_bytes: int
    """Variables: handles, and room for the caller's scissors and dashes."""
    needs: tuple[str, ...]
    """What the surface must have, of "alpha" and "mask"."""


_LINES = {
    "calls": "calls of OpenVG in a draw",
    "layers": "layers that are read back",
    "objects": "OpenVG objects",
    "data_bytes": "bytes of constant tables",
    "scratch_bytes": "bytes of scratch pixels",
    "static_bytes": "bytes of variables",
}
_STATED = re.compile(
    r"^/\* Cost.*\n"
    + "".join(rf" \* +(\d{{1,15}}) {words}\r?\n" for words in _LINES.values())
    + r" \* +The surface needs (.*)",
    re.M,
)


def cost_comment(cost: Cost, is_bundle: bool) -> str:
    """For the C and its header."""
    title = (
        "Cost of the whole bundle, with the calls of its costliest member" if is_bundle else "Cost"
    )
    lines = (f" * {getattr(cost, name):9} {words}" for name, words in _LINES.items())
    needs = " and ".join(cost.needs) or "nothing"
    return "\n".join([f"/* {title}:", *lines, f" * The surface needs {needs}. */"])


def stated_cost(text: str) -> Cost | None:
    """What `cost_comment` wrote into a C file."""
    if not (found := _STATED.search(text)):
        return None
    *numbers, needs = found.groups()
    counts: dict[str, Any] = dict(zip(_LINES, map(int, numbers)))
    return Cost(**counts, needs=tuple(need for need in ("alpha", "mask") if need in needs))


def _calls(art: Compiled, program: TableProgram) -> int:
    features, frame = art.features, program.box.ints()
    total = _BASE_CALLS + 3 * len(used_settings(art))
    total += sum(count for feature, count in _FEATURE_CALLS.items() if feature in features)
    total += 2 * (program.has_masks and "mixes" in features)
    total += len({step.operands[1] for step in program.steps if step.op == "paint"})
    area, covered = frame, "cells" not in features
    for op, operands, _ in program.steps:
        total += OPS[op].calls if op else 0
        if op == "area":
            x, y, width, height = (int(str(value)) for value in operands)
            area = x, y, x + width, y + height
        elif op == "mask_outside":
            total -= sum(a == b for a, b in zip(area, frame))
        elif op == "matrix":
            total -= str(operands[1]).endswith("TO_USER")
        elif op in DRAWS and not covered:
            total, covered = total + 2, True
        covered = covered and op not in COVER and op not in ON_AREA
    return total


def _data_bytes(art: Compiled) -> int:
    tables = art.tables
    words = sum(step_words(program) + 4 for program in art.all_programs)
    words += 3 * len(tables.paths) + 5 * len(tables.gradients) + 3 * len(tables.bitmaps)
    words += 3 * len(art.scratch_images) + 2 * (len(art.scratch_masks) + len(used_settings(art)))
    return (
        words * word_bytes(art)
        + sum(len(p.segments) + len(p.coords) * (2 if p.divisor else 4) for p in tables.paths)
        + sum(pixels.words.nbytes + 4 for pixels in tables.bitmaps.values())
        + 4 * (tables.number_count + len(art.all_programs))
        + len(art.features & OPS.keys())
    )


def _pixel_bytes(slot: Scratch) -> int:
    return 4 if slot.kind == "Image" and slot.format.endswith("8888") else 1


def cost_of(art: Compiled) -> Cost:
    tables, (width, height) = art.tables, art.tile
    slots = art.scratch_images + art.scratch_masks
    objects = len(tables.paths) + len(tables.gradients) + 1 + len(tables.bitmaps) + len(slots)
    variables = objects + 1 + 4 * largest_operand(art, "clip", 1) + largest_operand(art, "tint", 2)
    variables += _SAVED * (4 * ("cells" in art.features) + ("dashes" in art.features))
    return Cost(
        calls=max(_calls(art, program) for program in art.programs),
        layers=sum(program.layers for program in art.programs),
        objects=objects,
        data_bytes=_data_bytes(art),
        scratch_bytes=sum(
            max(slot.width, width) * max(slot.height, height) * _pixel_bytes(slot) for slot in slots
        ),
        static_bytes=4 * variables,
        needs=("alpha",) * art.needs_alpha + ("mask",) * art.needs_mask,
    )
