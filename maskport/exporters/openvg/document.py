"""OpenVG, as a log or as C source."""

import re
from collections.abc import Sequence

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.openvg import c_source
from maskport.exporters.openvg.advice import advise
from maskport.exporters.openvg.compiled import Compiled
from maskport.exporters.openvg.cost import Cost, cost_of
from maskport.exporters.openvg.drawing import Drawing
from maskport.exporters.openvg.log_program import LogProgram
from maskport.exporters.openvg.prepare import prepared
from maskport.exporters.text import slug
from maskport.io.bundles import Bundled, Member
from maskport.ir import Scene

__all__ = ["Cost", "cost", "cost_of_bundle", "write", "write_bundle", "write_c"]

_Files = tuple[bytes, dict[str, bytes]]
"""The C, and its header by name."""


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    nodes, program = prepared(scene, options.layers, diagnostics), LogProgram(scene.box)
    drawing = Drawing(program, nodes, options.profile == "openvg-1.0", options.layers, diagnostics)
    drawing.draw(nodes, scene.box)
    return program.text().encode()


def c_name(options: WriteOptions) -> str:
    return slug(options.name or options.output_stem or "", "art", "_")


def header_name(options: WriteOptions) -> str:
    """The output's own name, where that can stand in an #include."""
    plain = re.fullmatch(r"[\w .,+()@=~-]+", options.output_stem or "")
    return f"{options.output_stem if plain else c_name(options)}.h"


def _files(art: Compiled, options: WriteOptions, diagnostics: Diagnostics) -> _Files:
    advise(art, options, diagnostics)
    header = header_name(options)
    return c_source.source(art, header).encode(), {header: c_source.header(art).encode()}


def write_c(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> _Files:
    art = Compiled([Member("", scene, diagnostics)], c_name(options), options)
    return _files(art, options, diagnostics)


def write_bundle(
    members: Sequence[Member], options: WriteOptions, diagnostics: Diagnostics
) -> Bundled:
    art = Compiled(members, c_name(options), options, bundle=True)
    data, companions = _files(art, options, diagnostics)
    return Bundled(data, art.ids, companions)


def cost(scene: Scene, options: WriteOptions) -> Cost:
    return cost_of(Compiled([Member("", scene, Diagnostics())], c_name(options), options))


def cost_of_bundle(members: Sequence[Member], options: WriteOptions) -> Cost:
    return cost_of(Compiled(members, c_name(options), options, bundle=True))
