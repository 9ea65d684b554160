"""One or more scenes as the tables of one C file, and what its player has to be able to do."""

from collections.abc import Sequence
from functools import cached_property

from maskport.base import limits
from maskport.base.options import WriteOptions
from maskport.exporters.openvg.drawing import Drawing
from maskport.exporters.openvg.prepare import prepared
from maskport.exporters.openvg.program import Scratch
from maskport.exporters.openvg.short_paths import rounding_divisors
from maskport.exporters.openvg.steps import DRAWS
from maskport.exporters.openvg.table_program import TableProgram
from maskport.exporters.openvg.tables import Tables
from maskport.exporters.openvg.template import own_names
from maskport.exporters.text import Names
from maskport.geometry import Box
from maskport.geometry.shapes import rectangle
from maskport.io.bundles import Member
from maskport.io.openvg.enums import CONSTANTS
from maskport.ir import BLACK, Color, Group, Image, Node, Shape
from maskport.ir.nodes import any_blend
from maskport.ir.value import Value
from maskport.ir.walk import postorder, values

PLAYER = ("objects.c.in", "state.c.in", "areas.c.in", "player.c.in", "drawing.c.in")
_TEMPLATES = ("header.h.in", "opening.c.in", *PLAYER)
# A tile is as large as the smallest scratch, within these bounds. Small art lowers the first.
_LEAST_TILE, _TINY_TILE, _LARGEST_TILE = 48, 16, 128


def _states_no_color(nodes: Sequence[Node]) -> bool:
    """Whether it is an icon that leaves all of its colour, and none of its masks, to its page."""

    def is_unstated(value: Value) -> bool:
        live = isinstance(value, Shape) and isinstance(value.paint, Color) and value.paint.live
        return bool(live and live.kind == "inherited")

    shown = set(postorder(nodes, lambda node: node.children if isinstance(node, Group) else ()))
    leaves = (value for value in values(nodes) if isinstance(value, Shape | Image))
    return all(is_unstated(leaf) == (leaf in shown) for leaf in leaves)


class Compiled:
    def __init__(
        self,
        members: Sequence[Member],
        name: str,
        options: WriteOptions,
        bundle: bool = False,
        shorten: bool = True,
    ) -> None:
        self.name, self.members, self.is_bundle = name, members, bundle
        self._is_old = options.profile == "openvg-1.0"
        taken = own_names(*_TEMPLATES)
        self.tables = Tables(name, taken)
        macro = name.upper() + "_"
        ids = Names(
            "_",
            taken | {known.removeprefix(macro) for known in CONSTANTS if known.startswith(macro)},
        )
        self.ids = [macro + ids.unique(member.stem.upper(), "ART") for member in members]
        self.programs: list[TableProgram] = []
        for member, own in zip(members, self.ids):
            label = own.removeprefix(macro).lower() if bundle else ""
            with limits.guarded(member.scene.file, member.scene.limits):
                self.programs.append(self._program(member, label, options, shorten))
        self.probe = self._mask_probe() if self._is_old and self.needs_mask else None

    def _program(
        self, member: Member, name: str, options: WriteOptions, shorten: bool
    ) -> TableProgram:
        box = member.scene.box
        nodes = prepared(member.scene, options.layers, member.diagnostics)
        if options.layers and any_blend(nodes):
            # The art must not blend with whatever the caller has drawn.
            nodes = (Group(nodes, isolated=True),)
        divisors = rounding_divisors(nodes, box) if shorten else {}
        program = TableProgram(box, self.tables, name, divisors)
        program.tints_unstated = _states_no_color(nodes)
        Drawing(program, nodes, self._is_old, options.layers, member.diagnostics).draw(nodes, box)
        return program

    def _mask_probe(self) -> TableProgram:
        """OpenVG 1.0 has no mask layers, whose absence would show that the surface has no mask."""
        box = Box(0, 0, 1, 1)
        probe = TableProgram(box, self.tables, "probe", {})
        probe.mask(None, "VG_CLEAR_MASK", box)
        probe.set("VG_MASKING", "VG_TRUE")
        probe.use_paint(BLACK, "FILL")
        probe.draw_path(probe.path(rectangle(box), ""), "VG_FILL_PATH")
        return probe

    @property
    def all_programs(self) -> list[TableProgram]:
        return self.programs + ([self.probe] if self.probe else [])

    @cached_property
    def needs_alpha(self) -> bool:
        return any(program.layers for program in self.programs)

    @cached_property
    def needs_mask(self) -> bool:
        return any(program.has_masks for program in self.programs)

    @cached_property
    def features(self) -> set[str]:
        """The ops in use, and the other conditions that the templates ask for."""
        tables, programs = self.tables, self.all_programs
        ops = {"end", "paint"}.union(*(program.ops for program in programs))
        mixes = not self._is_old and (self.needs_mask or "clip" in ops)
        cells = any(program.is_scissored for program in programs)
        scratch = self.needs_alpha or "mask_bitmap" in ops
        conditions = {
            "area": cells,
            "bundle": self.is_bundle,
            "layers": self.needs_alpha,
            "masks": self.needs_mask,
            "clips": "clip" in ops,
            "cells": cells,
            "mixes": mixes,
            "mask_layers": mixes,
            "tiles": mixes or scratch,
            "probe": self.needs_alpha or self.probe,
            "mask_probe": self.probe,
            "draws": ops & DRAWS.keys(),
            "current": any(program.color for program in programs),
            "paths": tables.paths,
            "shorts": any(outline.divisor for outline in tables.paths),
            "floats": not all(outline.divisor for outline in tables.paths),
            "gradients": tables.gradients,
            "bitmaps": tables.bitmaps,
            "scratch_images": scratch,
            "images": tables.bitmaps or scratch,
        }
        return ops | {name for name, holds in conditions.items() if holds}

    @property
    def scratch_images(self) -> list[Scratch]:
        """The art's own, and two tiles with which the player turns a bitmap mask."""
        slots = [slot for slot in self.tables.scratches if slot.kind == "Image"]
        if "mask_bitmap" in self.features:
            slots.append(Scratch("Image", f"{self.name}_under_bitmap"))
            slots.append(Scratch("Image", f"{self.name}_grey_bitmap", format="VG_sL_8"))
        return slots

    @property
    def scratch_masks(self) -> list[Scratch]:
        """The art's own, and two for the player: as large as any art that edits the mask."""
        if "mixes" not in self.features:
            return []
        frames = Box.around([Box(0, 0, 1, 1), *(p.box for p in self.programs if p.has_masks)])
        players = (f"{self.name}_{use}_mask" for use in ("callers", "spare"))
        return [
            *(slot for slot in self.tables.scratches if slot.kind == "MaskLayer"),
            *(Scratch("MaskLayer", name, *frames.ints()[2:]) for name in players),
        ]

    @property
    def tile(self) -> tuple[int, int]:
        def side(art: int, scratch: list[int]) -> int:
            smallest = max(min(scratch, default=0), min(art, _LEAST_TILE), _TINY_TILE)
            return min(smallest, _LARGEST_TILE)

        _, _, width, height = Box.around(program.box for program in self.programs).ints()
        slots = self.tables.scratches
        return side(width, [s.width for s in slots]), side(height, [s.height for s in slots])


def largest_operand(art: Compiled, op: str, index: int) -> int:
    steps = (step for program in art.programs for step in program.steps if step.op == op)
    return max((int(str(step.operands[index])) for step in steps), default=0)
