"""Pictures of a repair before and after: the tool's and ours for a report, and Chromium's opinion."""

import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from maskport.api.repairing import Repair
from maskport.base import limits
from maskport.base.options import Options
from maskport.geometry.arrays import Array
from maskport.io.files import Input, Source, open_source
from maskport.pipeline.scenes import load_with, render_with
from maskport.tools.programs import Refusal
from maskport.tools.renderer import ToolRenderer
from maskport.verification.browser import screenshots
from maskport.verification.compare import compared, different_between_renderers
from maskport.verification.linked_files import with_links_embedded
from maskport.verification.results import Comparison

_SIDE = 384
# Chromium puts the edge of a mask on whole pixels, and that of a path not. Drawn larger and then
# reduced, such an edge is a faint line, while a real difference keeps its size.
_FINER = 3
_INEXACT = ("approximated", "rasterized")
CHROMIUM, IN_TOOL = "Chromium", "tool"


def _both_sides(result: Repair, source: Input, options: Options) -> tuple[Source, Source]:
    """The result finds its linked files where the source does."""
    is_path = isinstance(source, str | os.PathLike)
    before = open_source(source if is_path else result.source, options.read)
    return before, before._replace(data=open_source(result.data, options.read).data)


def _compared(renderer: str, drawn: list[Array], pictures: bool) -> Comparison:
    before, after = drawn
    # The outermost pixels depend on how the size was rounded, and the rule would count them thrice.
    inner = (slice(1, -1),) * 2 if min(before.shape[:2]) > 2 else (slice(None),) * 2
    wrong = np.zeros(before.shape[:2], bool)
    wrong[inner] = different_between_renderers(before[inner], after[inner])
    return compared(renderer, "browser", before, after, wrong, pictures)


def _in_tool(renderer: ToolRenderer, sides: Sequence[Source], size: tuple[int, int]) -> Comparison:
    """Here a difference is what the repair is for."""
    drawn, refusals = [], []
    for when, side in zip(("before", "after"), sides):
        try:
            drawn.append(renderer.draw(with_links_embedded(side), size).pixels)
        except Refusal as refusal:
            drawn.append(np.zeros((*size[::-1], 4), np.uint8))
            refusals.append(f"{when} the repair it {refusal}")
    found = _compared(f"{renderer.title} {renderer.version}".strip(), drawn, True)
    return replace(found, rule=IN_TOOL, problem="; ".join(refusals) or None)


def with_opinions(
    result: Repair,
    source: Input,
    options: Options,
    renderer: ToolRenderer | None,
    browser: bool,
    pictures: bool,
) -> Repair:
    """A difference in Chromium refuses the repair, unless it has said that it is not exact."""
    with limits.guarded(result.file, options.limits or limits.Limits()):
        sides = _both_sides(result, source, options)
        reading = Options(options.read._replace(width=None, height=None), limits=options.limits)
        scenes = [load_with(side, "svg", reading) for side in sides]
        scale = _SIDE / max(scenes[0].width, scenes[0].height)
        width, height = (
            max(round(side * scale), 1) for side in (scenes[0].width, scenes[0].height)
        )
        found = []
        if pictures and renderer:
            size = (width, height) if renderer.habits.scales else scenes[0].pixel_size
            found.append(_in_tool(renderer, sides, size))
        if pictures:
            drawn = [render_with(scene.resized(width, height), Options(), True) for scene in scenes]
            found.append(_compared("maskport", drawn, pictures))
        refused = result.refused
        if browser:
            files = [("svg", with_links_embedded(side)) for side in sides]
            large = screenshots(files, width * _FINER, height * _FINER, options.read.font_dirs)
            blocks = (shot.reshape(height, _FINER, width, _FINER, 4) for shot in large)
            drawn = [block.mean(axis=(1, 3)).round().astype(np.uint8) for block in blocks]
            found.append(_compared(CHROMIUM, drawn, pictures))
            is_exact = not any(each.effect in _INEXACT for each in result.diagnostics)
            refused |= is_exact and not found[-1].ok
    return replace(result, comparisons=tuple(found), refused=refused)
