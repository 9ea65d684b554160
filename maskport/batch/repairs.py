"""Repair many files, and store each result without losing anything."""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import count
from typing import NamedTuple, Unpack

from maskport.api.conversion import is_same_file
from maskport.api.repairing import (
    OWN_DEFAULTS,
    Repair,
    RepairKeywords,
    RepairOptions,
    ToolSpec,
    from_keywords,
    is_packed,
    packed,
    repair_with,
)
from maskport.api.tools import Renderers
from maskport.base.diagnostics import failing
from maskport.base.errors import MaskportError
from maskport.base.keywords import checked, documented
from maskport.base.options import Options, StrPath
from maskport.batch.inputs import Found, find_inputs, in_shard, is_svg, output_paths
from maskport.batch.many import Progress, Spread, collect
from maskport.batch.selection import Selection
from maskport.io.files import Input, holds, refuse_read_only, write_atomically


class RepairTask(NamedTuple):
    """All that is asked for one file."""

    wanted: RepairOptions
    options: Options
    strict: bool = False
    browser: bool = False
    pictures: bool = False
    """Whether to keep pictures of before and after, for a report."""


def reviewed(source: Input, task: RepairTask) -> Repair:
    """A repair with the opinions that were asked for. Nothing is written."""
    result = repair_with(source, task.wanted, task.options)
    if result.changed and (task.browser or task.pictures):
        from maskport.batch.review import with_opinions

        result = with_opinions(
            result, source, task.options, task.wanted.renderer, task.browser, task.pictures
        )
    has_loss = task.strict and bool(failing(result.diagnostics, task.options.allow))
    return replace(result, refused=True) if has_loss else result


def stored_as(result: Repair, output: str) -> bytes:
    """A file under another name is compressed as that name says."""
    if output in ("-", result.file) or is_packed(result.data) == output.lower().endswith("gz"):
        return result.data
    return zlib.decompress(result.data, wbits=31) if is_packed(result.data) else packed(result.data)


def _keep_original(result: Repair, path: str) -> str:
    """As NAME.svg.orig; or, where other bytes have that name, as NAME.svg.2.orig and so on."""
    import shutil

    for number in count(1):
        name = f"{path}.orig" if number == 1 else f"{path}.{number}.orig"
        if not os.path.lexists(name):
            write_atomically({name: result.source})
            shutil.copymode(path, name)
            break
        if os.path.isfile(name) and holds(name, result.source) and not is_same_file(name, path):
            break
    return name


def store(result: Repair, output: str, data: bytes, task: RepairTask, in_place: bool) -> Repair:
    """Write a result, unless it was refused or its file would stay as it is."""
    is_input = is_same_file(result.file, output)
    if is_input and not in_place:
        raise MaskportError("the output would overwrite the input; --in-place allows that")
    if result.refused or (is_input and not result.changed):
        return result
    if is_input:
        refuse_read_only(output)
        if not holds(output, result.source):
            raise MaskportError("it changed while it was being repaired, and was left as it is")
        is_inexact = any(each.effect == "approximated" for each in result.diagnostics)
        if is_inexact and not task.wanted.approximate:
            result = replace(result, original=_keep_original(result, output))
    write_atomically({output: data})
    return replace(result, outputs=(output,))


def _each_once(found: Sequence[Found], by_inode: bool) -> list[Found]:
    """Without further names of one file. Its own name goes before that of a symbolic link."""

    def identity(path: str) -> object:
        status = os.stat(path) if by_inode and os.path.isfile(path) else None
        return (
            (status.st_dev, status.st_ino) if status and status.st_ino else os.path.realpath(path)
        )

    first: dict[object, Found] = {}
    for item in sorted(found, key=lambda item: os.path.islink(item.path)):
        first.setdefault(identity(item.path), item)
    kept = set(first.values())
    return [item for item in found if item in kept]


def repair_each(
    inputs: StrPath | Iterable[StrPath],
    folder: str | None,
    in_place: bool,
    task_of: Callable[[str], RepairTask],
    spread: Spread,
    selection: Selection,
) -> list[Repair]:
    """With no folder, and not in place, nothing is written."""
    given = [inputs] if isinstance(inputs, str | os.PathLike) else list(inputs)
    found = find_inputs(given, folder, selection, is_svg)
    if given and not found and not selection.skipped:
        raise MaskportError("it holds no SVG file", os.fspath(given[0]))
    if folder is None:
        found = _each_once(found, by_inode=in_place)
    output_paths(found, folder, "svg")  # It refuses outputs that would collide.
    place = lambda item: item.path if folder is None else os.path.join(folder, item.relative)
    outputs = {item.path: place(item) for item in found}
    tasks = {found[k].path: task_of(found[k].path) for k in in_shard(found, spread.shard)}

    if spread.executor or (spread.jobs or 1) > 1:
        # Loaded once here, and not by every worker that is forked.
        import maskport.repair.reporting  # noqa: F401

        for renderer in {task.wanted.renderer for task in tasks.values()}:
            if renderer:
                renderer.close()  # It has passed the control picture. Each worker starts its own.

    def finish(result: Repair) -> Repair:
        if folder is None and not in_place:
            return result
        path = result.file or ""
        return store(result, outputs[path], result.data, tasks[path], in_place)

    work = [
        (path, task._replace(wanted=task.wanted.for_file(path, task.options)))
        for path, task in tasks.items()
    ]
    return collect(
        reviewed, work, finish, lambda file, error: Repair(file=file, error=error), spread
    )


@documented(RepairKeywords, **OWN_DEFAULTS)
def repair_many(
    inputs: StrPath | Iterable[StrPath],
    output_dir: StrPath | None = None,
    tool: ToolSpec | None = None,
    *,
    in_place: bool = False,
    strict: bool = False,
    allow: Collection[str] = (),
    browser: bool = False,
    exclude: Iterable[str] = (),
    ignore: bool = True,
    jobs: int | None = None,
    executor: Executor | None = None,
    shard: tuple[int, int] | None = None,
    progress: Progress | None = None,
    **options: Unpack[RepairKeywords],
) -> list[Repair]:
    """Repair files, folders and globs into a folder, or in place. With neither, write nothing.

    A file that fails has an `error`. `exclude` has globs of files to leave alone. Without a folder,
    what git ignores is left alone too, unless `ignore` is false. `jobs` and `executor` work as in
    `convert_many`.
    """
    folder = None if output_dir is None else os.fspath(output_dir)
    globs = [exclude] if isinstance(exclude, str) else exclude
    selection = Selection(globs, follows_git=ignore and folder is None)
    spread = Spread(jobs, executor, shard, progress)
    with Renderers() as renderers:
        wanted, settings = from_keywords(tool, options, renderers)
        settings = settings._replace(allow=checked({"allow": allow}).allow)
        task = RepairTask(wanted, settings, strict, browser)
        return repair_each(inputs, folder, in_place, lambda _: task, spread, selection)
