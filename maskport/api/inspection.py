"""The tree of a scene's masks: what each is, what it does, and what the profiles would do to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import Options, WriteOptions
from maskport.exporters.openvg.cost import stated_cost
from maskport.exporters.openvg.document import Cost, cost, cost_of_bundle
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.booleans import BooleanError
from maskport.io.bundles import Member
from maskport.io.files import Input, Source, name_of
from maskport.ir import Content, Geometry, Group, Image, Mask, Node, Placed, Scene
from maskport.ir.masks import factors, united_geometries
from maskport.ir.walk import values
from maskport.passes.bake import baked, baked_mask
from maskport.passes.idle_masks import hides_nothing
from maskport.passes.named_masks import named_parts
from maskport.passes.recolor import drawn, with_mask_filters_folded
from maskport.passes.regions import Cutter
from maskport.pipeline import formats
from maskport.pipeline.members import open_bundle
from maskport.pipeline.scenes import load_with, opened_input, ready_to_write


@dataclass(frozen=True)
class MaskInfo:
    name: str
    line: int | None
    kind: str
    units: str
    box: tuple[float, float, float, float] | None
    """The x, y, width and height of the art that it is applied to, in pixels."""
    covers: tuple[str, ...]
    """The names of that art."""
    draws: int
    hides_anything: bool
    rewrites: tuple[str, ...]
    children: tuple[MaskInfo, ...]
    """The masks inside it, and inside the art under it."""


def _core(mask: Mask) -> Mask:
    """Without its placing and its region."""
    core = next((part for part in factors(mask, 2) if not isinstance(part, Geometry)), mask)
    return core.mask if isinstance(core, Placed) else core


def _kind(mask: Mask) -> str:
    core = _core(mask)
    if isinstance(core, Content):
        return core.channel
    return (
        "geometry"
        if all(united_geometries(part, 1000) for part in factors(mask))
        else type(core).__name__.lower()
    )


def _filter_count(mask: Mask) -> int:
    return sum(len(value.filters) for value in values([mask]) if isinstance(value, Group))


class _Inspector:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._cutter = scene, Cutter(scene.box)

    def _rewrites(self, mask: Mask, art: Sequence[Node]) -> Iterator[str]:
        (holder,) = with_mask_filters_folded([Group((), mask=mask)])
        assert isinstance(holder, Group) and holder.mask
        if _filter_count(holder.mask) < _filter_count(mask):
            yield "fold its filters"
        try:
            levels = self._cutter.levels(baked_mask(holder.mask, IDENTITY))
        except BooleanError:
            yield "keep it, as a path boolean fails"
            return
        if levels is None or len(levels) > 1:
            yield "portable: white with alpha"
            flat = "a cut for each level" if levels else "a gradient fill"
            yield f"flat: {flat} where the art allows, else kept"
            return
        opaque = all(level == 1 for level in levels)
        yield "portable: one clip path" + ("" if opaque else " and an opacity")
        uncut = any(isinstance(node, Image) or getattr(node, "filters", ()) for node in drawn(art))
        yield "flat: cut the art" + (", but keep the clip on images and filters" if uncut else "")

    def _describe(
        self, mask: Mask, group: Group, matrix: Affine, children: tuple[MaskInfo, ...]
    ) -> MaskInfo:
        art = baked([Group(group.children, filters=group.filters)], matrix)
        placed = baked_mask(mask, matrix)
        hides = not hides_nothing(placed, art, self._scene.box, IDENTITY)
        box = Box.around(node.bounds for node in art).intersection(self._scene.box)
        core = _core(placed)
        inside = self.masks(core.children, IDENTITY) if isinstance(core, Content) else ()
        return MaskInfo(
            mask.name,
            mask.line or group.line or None,
            _kind(mask),
            self._scene.mask_units.get(mask.name, "user space"),
            None
            if box.is_empty
            else (round(box.x0, 2), round(box.y0, 2), round(box.width, 2), round(box.height, 2)),
            tuple(dict.fromkeys(node.name for node in (group, *group.children) if node.name)),
            sum(not isinstance(node, Group) for node in drawn(group.children)),
            hides,
            tuple(self._rewrites(placed, art)) if hides else ("remove it",),
            inside + children,
        )

    def masks(self, nodes: Sequence[Node], matrix: Affine) -> tuple[MaskInfo, ...]:
        found: list[MaskInfo] = []
        for group in (node for node in nodes if isinstance(node, Group)):
            inner = group.transform.then(matrix)
            tree = self.masks(group.children, inner)
            for mask in reversed(named_parts(group.mask)) if group.mask else ():
                tree = (self._describe(mask, group, inner, tree),)
            found += tree
        return tuple(found)


class Inspection(NamedTuple):
    scene: Scene
    masks: tuple[MaskInfo, ...]
    cost: Cost
    """As C, in the profile asked for; of a bundle, as a bundle."""
    is_estimate: bool
    """Whether the input is C, and the cost is that of writing its art anew."""


def _members(source: Source, format: str, scene: Scene, options: Options) -> list[Member]:
    """Those of a bundle, ready to be written. A picture that merely has symbols has none."""
    is_bundle = {
        "c": True,
        "svg": not scene.children,
        "stylesheet": b":where(" in source.data,
    }.get(format)
    if options.read.member is not None or not is_bundle:
        return []
    unheard = Diagnostics()
    return [
        Member(name, ready_to_write(read(options.read), "c", options.write, unheard), unheard)
        for name, read in open_bundle(source, format, options.read).items()
    ]


def _cost(source: Source, format: str, scene: Scene, options: Options) -> tuple[Cost, bool]:
    as_it_is = options.write == WriteOptions() and options.read.member is None
    if format == "c" and as_it_is and (stated := stated_cost(source.text(Diagnostics()))):
        return stated, False
    if members := _members(source, format, scene, options):
        return cost_of_bundle(members, options.write), format == "c"
    written = ready_to_write(scene, "c", options.write, Diagnostics())
    return cost(written, options.write), format == "c"


@limits.retried_when_deep
def _inspected(source: Source, format: str, scene: Scene, options: Options) -> Inspection:
    with limits.guarded(scene.file, scene.limits):
        masks = _Inspector(scene).masks(scene.children, IDENTITY)
        return Inspection(scene, masks, *_cost(source, format, scene, options))


def inspect(source: Input, format: str | None, options: Options) -> Inspection:
    with limits.guarded(name_of(source), options.limits or limits.Limits()):
        opened = opened_input(source, options.read)
    scene = load_with(opened, format, options)
    return _inspected(opened, format or formats.of_input(opened), scene, options)
