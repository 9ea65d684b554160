"""What an engineer should hear about a C file when it is written, and not on the device."""

from contextlib import suppress
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.options import WriteOptions
from maskport.exporters.openvg.c_source import needs
from maskport.exporters.openvg.compiled import Compiled
from maskport.exporters.openvg.cost import cost_of
from maskport.io.bundles import Member
from maskport.ir import Group, Pattern, Scene, Shape
from maskport.ir.paints import colors_of
from maskport.ir.walk import parts, values
from maskport.passes.bake import baked
from maskport.passes.normalize import normalized
from maskport.passes.recolor import with_mask_filters_folded

# Cutting more paths than this takes too long for a hint.
_MOST_PATHS_TRIED = 1000


def _as_flat(scene: Scene, diagnostics: Diagnostics) -> Scene:
    """Near enough to the profile for an estimate."""
    # Path booleans take a while to import.
    from maskport.geometry.booleans import BooleanError
    from maskport.passes.paint_mixing import Inexact
    from maskport.passes.plain_shapes import without_opacity
    from maskport.passes.profiles import with_masks_cut
    from maskport.passes.regions import Cutter

    scene = replace(scene, children=with_mask_filters_folded(scene.children))
    scene = with_masks_cut(normalized(scene, diagnostics), False, diagnostics)
    with suppress(Inexact, BooleanError):
        return replace(scene, children=without_opacity(baked(scene.children), Cutter(scene.box)))
    return scene


def _flattened(art: Compiled, options: WriteOptions) -> Compiled | None:
    """None if the profile fails, or loses something that is kept without it."""
    unheard = Diagnostics()
    try:
        members = [
            Member(member.stem, _as_flat(member.scene, unheard), unheard)
            if program.layers or program.has_masks
            else member._replace(diagnostics=unheard)
            for member, program in zip(art.members, art.programs)
        ]
        flat = Compiled(members, art.name, options, art.is_bundle, shorten=False)
    except MaskportError:
        return None
    known = {found.code for member in art.members for found in member.diagnostics.all()}
    loses_more = any(found.is_loss and found.code not in known for found in unheard.all())
    return None if loses_more else flat


def _flat_saving(art: Compiled, options: WriteOptions) -> str | None:
    flat = _flattened(art, options)
    if flat is None:
        return None
    now, then = cost_of(art), cost_of(flat)
    if then.layers >= now.layers and len(then.needs) >= len(now.needs):
        return None
    savings = [
        f"{before - after} of {before} {unit}"
        for before, after, unit in (
            (now.layers, then.layers, "read-back layers"),
            (now.scratch_bytes, then.scratch_bytes, "bytes of scratch"),
            (now.calls, then.calls, "calls"),
        )
        if after < before
    ]
    if spared := [need.split(" (")[0] for need in needs(art) if need not in needs(flat)]:
        savings.append(f"the need for {' and '.join(spared)}")
    return "save " + ", ".join(savings)


def _note_fixed_colors(member: Member) -> None:
    """C can vary currentColor, but not inside what becomes a bitmap, and no other colour."""
    everything = list(values(member.scene.children))
    in_bitmaps = set(
        values(
            part
            for value in everything
            if (isinstance(value, Group) and value.filters)
            or (isinstance(value, Shape) and isinstance(value.paint, Pattern))
            for part in parts(value)
        )
    )
    for shape in (value for value in everything if isinstance(value, Shape)):
        for color in colors_of(shape.paint):
            css = color.live.css if color.live else ""
            if css and (css.lower() != "currentcolor" or shape in in_bitmaps):
                value = "#" + bytes(round(255 * channel) for channel in color[:3]).hex()
                member.diagnostics.add("color-fixed", css, value)


def advise(art: Compiled, options: WriteOptions, diagnostics: Diagnostics) -> None:
    for member in art.members:
        _note_fixed_colors(member)
    if "clips" in art.features and "mixes" not in art.features:
        diagnostics.add("turn-limit", "cannot be turned on OpenVG 1.0")
    elif "clips" in art.features and not art.needs_mask:
        diagnostics.add("turn-limit", "can be turned only on a surface with a mask")
    if art.probe:
        diagnostics.add("mask-not-restored")
    if not needs(art):
        return
    diagnostics.add("surface-needs", " and ".join(needs(art)))
    worth_trying = options.profile == "faithful" and len(art.tables.paths) <= _MOST_PATHS_TRIED
    if worth_trying and (saving := _flat_saving(art, options)):
        diagnostics.add("flat-saves", saving)
