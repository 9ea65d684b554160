"""From one file to another."""

from __future__ import annotations

import os
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Unpack

from maskport.base.diagnostics import Diagnostic, failing
from maskport.base.errors import MaskportError
from maskport.base.keywords import Keywords, documented
from maskport.base.options import Options, StrPath
from maskport.io.files import Input, name_of, peek
from maskport.io.own_files import write_with_companions
from maskport.pipeline import formats
from maskport.pipeline.idle_options import accepted
from maskport.pipeline.scenes import export_with, load_with

if TYPE_CHECKING:
    from maskport.verification.results import Verification


@dataclass(frozen=True)
class Conversion:
    """What became of one input."""

    file: str | None
    outputs: tuple[str, ...] = ()
    """The files that were written."""
    diagnostics: tuple[Diagnostic, ...] = ()
    verification: Verification | None = None
    refused: bool = False
    """Whether a loss kept it from being written: under `strict`, or over its own input."""
    error: MaskportError | None = None
    """In a batch, why the file could not be converted."""
    pending: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    member: str | None = None
    """Its name in a bundle."""

    @property
    def ok(self) -> bool:
        return not (self.error or self.refused) and (
            self.verification is None or self.verification.ok
        )


def is_same_file(a: str | None, b: str) -> bool:
    return a is not None and os.path.exists(a) and os.path.exists(b) and os.path.samefile(a, b)


def named_after(output: str, options: Options) -> Options:
    if output != "-":
        return options.writing(output_stem=formats.split_name(os.path.basename(output))[0])
    if options.write.external:
        raise MaskportError("--external writes several files, so -o must name one")
    return options


def files_of(output: str, data: bytes, companions: Mapping[str, bytes]) -> dict[str, bytes]:
    """An output and its companions, by path."""
    folder, name = os.path.split(output)
    if name in companions:
        raise MaskportError("a file that goes with the output needs this name", output)
    if name.lower().endswith((".svgz", ".gz")):
        data = zlib.compress(data, 9, wbits=31)
    return {output: data} | {os.path.join(folder, key): value for key, value in companions.items()}


def prepare(
    source: Input,
    output: str,
    from_format: str | None,
    to_format: str | None,
    options: Options,
    verify: bool = False,
    strict: bool = False,
    in_place: bool = False,
) -> Conversion:
    """Do everything but write: `pending` holds the bytes of each output."""
    name = name_of(source)
    overwrites = is_same_file(name, output)
    if overwrites and not to_format and formats.by_suffix(output) == "android":
        to_format = formats.by_content(peek(output))  # An SVG that is named .xml stays one.
    to_format = formats.checked_name(to_format) if to_format else formats.of_output(output)
    if overwrites and not in_place:
        raise MaskportError("the output would overwrite the input; --in-place allows that", name)
    options = named_after(output, options)
    scene = load_with(source, from_format, options)
    result = export_with(scene, to_format, options)
    verification = None
    if verify:
        from maskport.verification.round_trip import verify_export

        verification = verify_export(scene, to_format, result, options)
    refused = (strict or overwrites) and bool(failing(result.diagnostics, options.allow))
    conversion = Conversion(name, (), result.diagnostics, verification, refused)
    if refused or (overwrites and not conversion.ok):
        return conversion
    pending = files_of(output, result.data, result.companions)
    for path in pending.keys() - {output}:
        if is_same_file(name, path):
            raise MaskportError(f"{path} goes with the output, and would overwrite the input", name)
    return replace(conversion, pending=pending)


def written(conversion: Conversion) -> Conversion:
    write_with_companions(conversion.pending)
    return replace(conversion, outputs=tuple(conversion.pending), pending={})


@documented(Keywords)
def convert(
    source: Input,
    output: StrPath,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    verify: bool = False,
    strict: bool = False,
    in_place: bool = False,
    **options: Unpack[Keywords],
) -> Conversion:
    """Convert a file. The output appears whole or not at all."""
    path = os.fspath(output)
    settings = accepted(
        options,
        source=from_format or formats.by_suffix(name_of(source)),
        targets=[to_format or formats.by_suffix(path)],
        compares=verify,
    )
    return written(
        prepare(source, path, from_format, to_format, settings, verify, strict, in_place)
    )
