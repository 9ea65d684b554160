"""From files, folders and globs to a list of inputs, and from those to outputs."""

import glob
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from maskport.base.errors import MaskportError
from maskport.base.options import StrPath
from maskport.batch.selection import Selection
from maskport.io.files import peek
from maskport.pipeline import formats

_WILDCARD = re.compile(r"[*?\[]")
_LAYER_SIGN = re.compile(r'"maskport"\s*:')


class Found(NamedTuple):
    path: str
    relative: str
    """Its place under the output folder."""


def _is_art(path: str) -> bool:
    """Whether a file in a folder is meant for us. Most JSON, XML, CSS, C and PNG are not."""
    name = formats.by_suffix(path)
    if name == "android":
        return formats.by_content(peek(path)) == "android"
    if name != "layers":
        return name in ("svg", "css", "openvg")
    return bool(_LAYER_SIGN.search(peek(path)))


def is_svg(path: str) -> bool:
    return formats.by_suffix(path) == "svg"


def _under(
    folder: str, outputs: str | None, is_wanted: Callable[[str], bool], takes: Callable[[str], bool]
) -> Iterator[str]:
    for parent, folders, names in os.walk(folder):
        folders[:] = (
            name
            for name in sorted(folders)
            if name[0] != "."
            and os.path.realpath(os.path.join(parent, name)) != outputs
            and takes(os.path.join(parent, name))
        )
        paths = (os.path.join(parent, name) for name in sorted(names) if name[0] != ".")
        yield from (
            path for path in paths if os.path.isfile(path) and is_wanted(path) and takes(path)
        )


def is_pattern(path: str) -> bool:
    return bool(_WILDCARD.search(path)) and not os.path.exists(path)


def _common_folders(files: list[str]) -> dict[str, str]:
    """For each file, the folder that it shares with all on its drive. Two drives share none."""
    folders = {file: os.path.dirname(os.path.abspath(file)) for file in files}
    drive = lambda folder: os.path.normcase(os.path.splitdrive(folder)[0])
    on_drive: dict[str, list[str]] = {}
    for folder in folders.values():
        on_drive.setdefault(drive(folder), []).append(folder)
    shared = {name: os.path.commonpath(group) for name, group in on_drive.items()}
    return {file: shared[drive(folder)] for file, folder in folders.items()}


def base_of(item: str) -> str:
    """The folder that a glob starts in; anything else as it is."""
    return os.path.dirname(_WILDCARD.split(item)[0]) or "." if is_pattern(item) else item


def _expanded(
    item: str, outputs: str | None, selection: Selection, only: Callable[[str], bool] | None
) -> list[str]:
    """The files of a folder or a glob."""
    takes = lambda path: selection.takes(path, base_of(item))
    paths: list[str] = []
    for match in sorted(glob.glob(item, recursive=True)) if is_pattern(item) else [item]:
        if os.path.isdir(match):
            if match == item or takes(match):
                paths += _under(match, outputs, only or _is_art, takes)
        elif (only is None or only(match)) and takes(match):
            paths.append(match)
    return paths


def find_inputs(
    inputs: StrPath | Iterable[StrPath],
    output_dir: str | None = None,
    selection: Selection | None = None,
    only: Callable[[str], bool] | None = None,
) -> list[Found]:
    """A folder's or a glob's files keep their place under it; named files, under their common folder.

    `only` narrows what folders and globs give. One of them may then give nothing.
    """
    given = [
        os.fspath(path) for path in ([inputs] if isinstance(inputs, str | os.PathLike) else inputs)
    ]
    selection = selection or Selection(skips_pointers=False)
    outputs = os.path.realpath(output_dir) if output_dir else None
    common = _common_folders([p for p in given if not os.path.isdir(p) and not is_pattern(p)])
    found: dict[str, Found] = {}
    for item in given:
        if item in common:
            base, paths = common[item], [item] * selection.takes(item, None)
        else:
            base = base_of(item)
            paths = selection.under(base, partial(_expanded, item, outputs, selection, only))
            if not paths and is_pattern(item) and not glob.glob(item, recursive=True):
                raise MaskportError("no file matches", item)
            if not (paths or only or selection.skipped):
                raise MaskportError("it holds no file that maskport reads", item)
        for path in paths:
            found.setdefault(os.path.abspath(path), Found(path, os.path.relpath(path, base)))
    for path in [path for path in selection.skipped if os.path.abspath(path) in found]:
        del selection.skipped[path]
    return list(found.values())


def in_shard(found: list[Found], shard: tuple[int, int] | None) -> list[int]:
    """The indices of one shard's inputs, whatever order the inputs were given in."""
    index, count = shard or (1, 1)
    if not 1 <= index <= count:
        raise MaskportError(f"a shard is K/N with K from 1 to N, not {index}/{count}")
    ranked = sorted(
        range(len(found)), key=lambda k: (found[k].relative.replace(os.sep, "/"), found[k].path)
    )
    return sorted(ranked[index - 1 :: count])


def output_paths(found: list[Found], folder: str | None, to_format: str | None) -> list[str]:
    """With no folder, the inputs themselves. Refuses, before any work, what would lose a file."""
    if folder is None:
        return [item.path for item in found]
    suffix = formats.FORMATS[formats.checked_name(to_format or "")].suffixes[0]
    valid = formats.function(to_format or "", "file_name") or str
    places = (os.path.split(formats.split_name(item.relative)[0]) for item in found)
    outputs = [os.path.join(folder, parent, valid(stem) + suffix) for parent, stem in places]
    # Some file systems tell neither case nor Unicode forms apart.
    identity = lambda place: unicodedata.normalize("NFC", place).casefold()
    inputs = {os.path.realpath(item.path): item.path for item in found}
    owners: dict[str, str] = {}
    for item, output in zip(found, outputs):
        place = os.path.realpath(output)
        other = owners.setdefault(identity(place), item.path)
        if other != item.path:
            raise MaskportError(f"{other} and {item.path} would both be written here", output)
        if inputs.get(place, item.path) != item.path:
            raise MaskportError(f"the output of {item.path} would overwrite this input", output)
    return outputs
