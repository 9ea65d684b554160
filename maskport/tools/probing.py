"""Find out what a tool lacks, by having it draw each rule's probe."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from maskport.base.errors import MaskportError
from maskport.base.options import Options, ReadOptions, StrPath
from maskport.geometry.arrays import Array, nonzero_box
from maskport.io.files import write_atomically
from maskport.ir import Scene
from maskport.pipeline.scenes import load_with, render_with
from maskport.rules.catalogue import FAMILIES, RULES
from maskport.rules.implications import implied_by
from maskport.tools.pictures import Picture, Size, on_white, picture_of
from maskport.tools.programs import Hang, Refusal
from maskport.tools.renderer import (
    CONTROL,
    LARGER_SIDE,
    OWN_SIDE,
    Habits,
    ToolRenderer,
    habits_in,
    judged,
)
from maskport.tools.tool_files import Tool

Progress = Callable[[int, int], None]

_CONTROL_NAME = "control"
# Without its feature, a probe looks clearly different. Less than this is the tool's own roughness.
_WRONG_SHARE = 1 / 400
# For text: how far its box may move, as a share of the picture, and how much more ink it may have.
_TEXT_SHIFT, _TEXT_INK = 0.12, 0.4
_SIDES = range(64, 2049)


def _scene(name: str, size: Size | tuple[()] = ()) -> Scene:
    return load_with(RULES[name].probe.encode(), "svg", Options(ReadOptions(*size)))


def _has_like_ink(drawn: Array, wanted: Array) -> bool:
    """For text, as each tool picks its own font: about as much of each colour, in about that place."""
    inks = [(255 - on_white(pixels)[..., :3]) / 255 for pixels in (drawn, wanted)]
    boxes = [nonzero_box(ink.max(axis=2) > 0.1) for ink in inks]
    if not (boxes[0] and boxes[1]):
        return boxes[0] == boxes[1]
    corners = [
        np.array([x, y, x + width, y + height]) for x, y, width, height in filter(None, boxes)
    ]
    got, want = (ink.sum(axis=(0, 1)) for ink in inks)
    return bool(
        np.abs(corners[0] - corners[1]).max() <= _TEXT_SHIFT * len(wanted)
        and np.abs(got - want).max() <= _TEXT_INK * want.max()
    )


def _is_right(name: str, picture: Picture, habits: Habits) -> bool:
    wanted = render_with(_scene(name, picture.size), Options(), premultiplied=True)
    if "<text" in RULES[name].probe:
        return _has_like_ink(picture.pixels, wanted)
    return judged(picture, wanted, habits).errors <= _WRONG_SHARE * wanted[..., 0].size


def draws(renderer: ToolRenderer, name: str) -> bool:
    """Whether the tool has a rule's feature. It is asked once."""
    if name not in renderer.answers:
        side = LARGER_SIDE if renderer.habits.scales else round(_scene(name).width)
        try:
            picture = renderer.draw(RULES[name].probe.encode(), (side, side), is_probe=True)
        except Hang:
            # The special cases of this feature would each cost the same wait.
            renderer.answers |= dict.fromkeys({name} | implied_by(frozenset({name})), False)
        except Refusal:
            renderer.answers[name] = False
        else:
            renderer.answers[name] = _is_right(name, picture, renderer.habits)
    return renderer.answers[name]


def _tool(name: str, version: str, ask: Callable[[str], bool], progress: Progress | None) -> Tool:
    right = set()
    for done, rule in enumerate(RULES, 1):
        right.update([rule] * ask(rule))
        if progress:
            progress(done, len(RULES))
    return Tool(name, version, frozenset(RULES.keys() - right), frozenset(right))


def probed(renderer: ToolRenderer, progress: Progress | None = None) -> Tool:
    tool = _tool(renderer.title, renderer.version, lambda name: draws(renderer, name), progress)
    try:
        habits_in(renderer.draw(CONTROL, (OWN_SIDE, OWN_SIDE)))
    except Refusal as refusal:
        cause = f"the renderer stopped working: on the control picture, it now {refusal}"
        raise MaskportError(cause) from None
    return tool


def write_probes(folder: StrPath) -> list[str]:
    files = {_CONTROL_NAME: CONTROL} | {name: rule.probe.encode() for name, rule in RULES.items()}
    outputs = {os.path.join(folder, f"{name}.svg"): data for name, data in files.items()}
    control = Path(folder, f"{_CONTROL_NAME}.svg")
    if not (control.is_file() and control.read_bytes() == CONTROL):
        for path in filter(os.path.lexists, outputs):
            raise MaskportError("a probe would overwrite this file; choose an empty folder", path)
    write_atomically(outputs)
    return list(outputs)


def _picture_in(folder: StrPath, name: str, size: Size | None) -> Picture | None:
    for ending in (".png", ".pdf", ".svg.png", ".svg.pdf"):
        if (path := Path(folder, name + ending)).is_file():
            try:
                return picture_of(path.read_bytes(), size)
            except OSError as error:
                raise MaskportError(f"cannot be read: {error.strerror}", str(path)) from None
    return None


def read_probes(folder: StrPath, progress: Progress | None = None) -> tuple[Tool, list[str]]:
    """From the pictures that a tool drew of the probes. Also, the rules that have no picture."""
    place, missing = os.fspath(folder), []
    if not os.path.isdir(folder):
        raise MaskportError("no such folder", place)
    try:
        control = _picture_in(folder, _CONTROL_NAME, None)
        if control is None:
            cause = f"it has no {_CONTROL_NAME}.png; have the tool draw each NAME.svg as NAME.png"
            raise MaskportError(f"{cause} or NAME.pdf", place)
        if (side := min(control.size)) not in _SIDES:
            raise Refusal("drew {} x {} pixels; 200 x 200 is best".format(*control.size))
        habits = habits_in(control.at((side, side)))
    except Refusal as refusal:
        raise MaskportError(f"on the control picture, the tool {refusal}", place) from None

    def ask(name: str) -> bool:
        try:
            picture = _picture_in(folder, name, (side, side))
            missing.extend([name] * (picture is None))
            if picture is None:
                return False
            # A tool that does not scale draws each probe at the probe's own size.
            own = round(_scene(name).width)
            is_at_own = side == OWN_SIDE and abs(picture.size[0] - own) <= 1
            return _is_right(name, picture.at((own, own) if is_at_own else (side, side)), habits)
        except Refusal:
            return False

    return _tool(os.path.basename(os.path.abspath(folder)), "", ask, progress), missing


def in_plain_words(tool: Tool) -> Iterator[tuple[str, list[str]]]:
    """What it lacks of each family of rules. Of a tool without masks, that says it all."""
    lacks = tool.target.lacks
    for family, rules in FAMILIES.items():
        if lacking := [rule.summary for rule in rules if rule.name in lacks]:
            yield family.replace("_", " "), lacking
