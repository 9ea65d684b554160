"""Convert and verify many files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, Unpack

from maskport.api.conversion import Conversion, prepare, written
from maskport.base.errors import MaskportError
from maskport.base.keywords import Keywords, documented
from maskport.base.options import Options, StrPath
from maskport.batch import workers
from maskport.batch.inputs import find_inputs, in_shard, output_paths
from maskport.batch.selection import Selection
from maskport.io.own_files import refuse_foreign
from maskport.pipeline.idle_options import accepted

if TYPE_CHECKING:
    from maskport.verification.results import Verification

T = TypeVar("T")
Progress = Callable[[Any, int, int], None]
"""Called with each result, how many are done, and how many there are."""


class Spread(NamedTuple):
    """Where a batch runs, which part of it, and who hears of each result."""

    jobs: int | None = None
    executor: Executor | None = None
    shard: tuple[int, int] | None = None
    progress: Progress | None = None


class ConvertTask(NamedTuple):
    """What settings can choose for each file, in the order of `prepare`."""

    options: Options
    verify: bool
    strict: bool


class VerifyTask(NamedTuple):
    """In the order of `verify_with`."""

    via: Sequence[str]
    from_format: str | None
    browser: bool
    pictures: bool
    options: Options


def collect(
    function: Callable[..., T],
    jobs: Sequence[workers.Job],
    finish: Callable[[T], T],
    failure: Callable[[str, MaskportError], T],
    spread: Spread,
) -> list[T]:
    results: dict[int, T] = {}
    with closing(workers.run(function, jobs, spread.jobs, spread.executor)) as outcomes:
        for index, outcome in outcomes:
            try:
                if isinstance(outcome, MaskportError):
                    raise outcome
                results[index] = finish(outcome)
            except MaskportError as error:
                error.file = error.file or jobs[index][0]
                results[index] = failure(jobs[index][0], error.with_traceback(None))
            if spread.progress:
                spread.progress(results[index], len(results), len(jobs))
    return [results[index] for index in range(len(jobs))]


def _writer(inputs: Iterable[str]) -> Callable[[Conversion], Conversion]:
    """Writes conversions. Their companions are known only now, and may take no other file's place."""
    owners = {os.path.realpath(path): path for path in inputs}

    def write(conversion: Conversion) -> Conversion:
        places = {os.path.realpath(path): path for path in conversion.pending}
        for place, path in places.items():
            if (owner := owners.get(place, conversion.file)) != conversion.file:
                raise MaskportError(f"its output needs {path}, which belongs to {owner}")
        owners.update(dict.fromkeys(places, conversion.file or ""))
        return written(conversion)

    return write


def _refuse_foreign_companions(work: Sequence[workers.Job], to_format: str | None) -> None:
    """Before any output is written, for the companions whose names are known by now."""
    inputs = {os.path.realpath(path) for path, *_ in work}
    for _, output, _, _, options, *_ in work:
        suffix = {"c": ".h", "css": ".css" * options.write.external}.get(to_format or "")
        beside = os.path.splitext(output)[0] + (suffix or "")
        if suffix and os.path.realpath(beside) not in inputs:
            refuse_foreign({beside: b""})


@documented(Keywords)
def convert_many(
    inputs: StrPath | Iterable[StrPath],
    output_dir: StrPath | None,
    to_format: str | None = None,
    *,
    from_format: str | None = None,
    verify: bool = False,
    strict: bool = False,
    in_place: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    shard: tuple[int, int] | None = None,
    progress: Progress | None = None,
    **options: Unpack[Keywords],
) -> list[Conversion]:
    """Convert files, folders and globs into a folder. A file that fails has an `error`.

    The work is done in this process, unless `jobs` asks for processes or `executor` is given.
    """
    settings = accepted(options, source=from_format, targets=[to_format], compares=verify)
    task = ConvertTask(settings, verify, strict)
    spread = Spread(jobs, executor, shard, progress)
    return convert_each(
        inputs, output_dir, from_format, to_format, lambda _: task, in_place, spread
    )


def convert_each(
    inputs: StrPath | Iterable[StrPath],
    output_dir: StrPath | None,
    from_format: str | None,
    to_format: str | None,
    task_of: Callable[[str], ConvertTask],
    in_place: bool,
    spread: Spread,
    selection: Selection | None = None,
) -> list[Conversion]:
    folder = None if output_dir is None else os.fspath(output_dir)
    if folder is None and not in_place:
        raise MaskportError("give an output with -o, or --in-place")
    if folder is not None and to_format is None:
        raise MaskportError("--to must name the format to write into this folder", folder)
    found = find_inputs(inputs, folder, selection)
    outputs = output_paths(found, folder, to_format)
    work = [
        (found[k].path, outputs[k], from_format, to_format, *task_of(found[k].path), in_place)
        for k in in_shard(found, spread.shard)
    ]
    _refuse_foreign_companions(work, to_format)
    failure = lambda file, error: Conversion(file, error=error)
    return collect(prepare, work, _writer(item.path for item in found), failure, spread)


@documented(Keywords)
def verify_many(
    inputs: StrPath | Iterable[StrPath],
    via: Sequence[str] = ("svg", "css", "openvg"),
    *,
    from_format: str | None = None,
    browser: bool = False,
    pictures: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    shard: tuple[int, int] | None = None,
    progress: Progress | None = None,
    **options: Unpack[Keywords],
) -> list[Verification]:
    """Verify files, folders and globs. A file that cannot be read has an `error`.

    `jobs` and `executor` work as in `convert_many`.
    """
    from maskport.verification.round_trip import checked_routes

    routes = checked_routes(via)
    settings = accepted(options, source=from_format, targets=routes)
    task = VerifyTask(routes, from_format, browser, pictures, settings)
    return verify_each(inputs, lambda _: task, Spread(jobs, executor, shard, progress))


def verify_each(
    inputs: StrPath | Iterable[StrPath],
    task_of: Callable[[str], VerifyTask],
    spread: Spread,
    selection: Selection | None = None,
) -> list[Verification]:
    from maskport.verification.results import Verification
    from maskport.verification.round_trip import verify_with

    found = find_inputs(inputs, None, selection)
    work = [(found[k].path, *task_of(found[k].path)) for k in in_shard(found, spread.shard)]
    failure = lambda file, error: Verification(file, error=error)
    return collect(verify_with, work, lambda result: result, failure, spread)
