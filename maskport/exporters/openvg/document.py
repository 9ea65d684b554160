"""OpenVG, as a log or as C source."""

import re
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.openvg import c_source
from maskport.exporters.openvg.direct import distributed
from maskport.exporters.openvg.drawing import Drawing
from maskport.exporters.openvg.log_program import Program
from maskport.exporters.openvg.prepare import prepared
from maskport.exporters.text import slug
from maskport.ir import Group, Node, Scene
from maskport.ir.nodes import any_blend
from maskport.raster import picture
from maskport.raster.differences import channel_differences


class Cost(NamedTuple):
    calls: int
    """For each drawing."""
    layers: int
    objects: int
    data_bytes: int
    """Constant path, ramp and pixel data."""
    scratch_bytes: int
    """Images and mask layers that hold intermediate results."""


def _without_layers(
    nodes: tuple[Node, ...], scene: Scene, diagnostics: Diagnostics
) -> tuple[Node, ...]:
    direct = tuple(distributed(nodes))
    errors = channel_differences(
        *(picture(n, scene.box, premultiplied=True) for n in (nodes, direct))
    )
    if errors.max() > 1:
        diagnostics.add("no-layers", int((errors > 1).sum()), int(errors.max()))
    return direct


def _program(
    scene: Scene, options: WriteOptions, diagnostics: Diagnostics, prefix: str | None
) -> tuple[Program, bool]:
    """The program, and whether it changes the surface's mask."""
    nodes = prepared(scene, diagnostics)
    if not options.layers:
        nodes = _without_layers(nodes, scene, diagnostics)
    elif prefix is not None and any_blend(nodes):
        # The art must not blend with whatever the caller has drawn.
        nodes = (Group(nodes, isolated=True),)
    program = Program(scene.box, prefix is not None, prefix or "")
    drawing = Drawing(program, nodes, options.profile == "openvg-1.0", options.layers, diagnostics)
    drawing.draw(nodes, scene.box)
    return program, drawing.masking.is_used


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    program, _ = _program(scene, options, diagnostics, prefix=None)
    lines = ["#pragma maskport surface {} {}".format(*scene.pixel_size), *program.data, ""]
    for made in program.objects:
        lines += [f"VG{made.kind} {made.name} = {made.creation};", *made.setup]
    lines += ["", *program.calls, ""]
    lines += (f"vgDestroy{made.kind}({made.name});" for made in program.objects)
    return "\n".join([*lines, ""]).encode()


def c_name(options: WriteOptions) -> str:
    return slug(options.name or options.output_stem or "", "art", "_")


def header_name(options: WriteOptions) -> str:
    """The output's own name, where that can stand in an #include."""
    plain = re.fullmatch(r"[\w .,+()@=~-]+", options.output_stem or "")
    return f"{options.output_stem if plain else c_name(options)}.h"


def write_c(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    name = c_name(options)
    program, masks = _program(scene, options, diagnostics, prefix=name + "_")
    saves_mask = masks and options.profile != "openvg-1.0"
    if masks and not saves_mask:
        diagnostics.add("mask-not-restored")
    return c_source.source(program, name, header_name(options), saves_mask).encode()


def c_companions(scene: Scene, options: WriteOptions) -> dict[str, bytes]:
    return {header_name(options): c_source.header(c_name(options), *scene.pixel_size).encode()}


def cost(scene: Scene, options: WriteOptions) -> Cost:
    program, _ = _program(scene, options, Diagnostics(), prefix=None)
    scratch = sum(
        s.width * s.height * (4 if s.object.kind == "Image" else 1) for s in program.scratches
    )
    return Cost(
        len(program.calls), program.layers, len(program.objects), program.data_bytes, scratch
    )
