"""Repair many files."""

from __future__ import annotations

import os
import zlib
from collections.abc import Sequence

from maskport.api.repairing import Repair, RepairOptions, is_packed, packed, repair_with
from maskport.base.errors import MaskportError
from maskport.base.options import Options
from maskport.batch.inputs import find_inputs, in_shard, output_paths
from maskport.batch.many import Progress, collect
from maskport.io import formats
from maskport.io.files import write_atomically


def stored_as(result: Repair, output: str) -> bytes:
    """A file under another name is compressed as that name says."""
    if output in ("-", result.file) or is_packed(result.data) == output.lower().endswith("gz"):
        return result.data
    return zlib.decompress(result.data, wbits=31) if is_packed(result.data) else packed(result.data)


def repair_many(
    inputs: Sequence[str],
    folder: str | None,
    in_place: bool,
    wanted: RepairOptions,
    options: Options,
    strict: bool,
    jobs: int,
    shard: tuple[int, int] | None,
    progress: Progress,
) -> tuple[list[Repair], dict[str, str]]:
    """The results, and where each input was written. With no folder, and not in place, none is."""
    found = [
        item
        for item in find_inputs(inputs, folder)
        if item.path in inputs or formats.by_suffix(item.path) == "svg"
    ]
    if not found:
        raise MaskportError("it holds no SVG file", inputs[0])
    output_paths(found, folder, "svg")  # It refuses outputs that would collide.
    place = lambda item: item.path if folder is None else os.path.join(folder, item.relative)
    outputs, written = {item.path: place(item) for item in found}, {}

    def finish(result: Repair) -> Repair:
        output = outputs[result.file or ""]
        is_input = os.path.exists(output) and os.path.samefile(output, result.file or "")
        if is_input and folder is not None and not in_place:
            raise MaskportError("the output would overwrite the input; --in-place allows that")
        is_refused = strict and any(diagnostic.is_loss for diagnostic in result.diagnostics)
        if not is_refused and (in_place and result.changed if is_input else True):
            write_atomically({output: result.data})
            written[result.file or ""] = output
        return result

    paths = [found[index].path for index in in_shard(found, shard)]
    work = [(path, wanted.for_file(path, options), options) for path in paths]
    failure = lambda file, error: Repair(file=file, error=error)
    return collect(repair_with, work, finish, failure, jobs, None, progress), written
