"""Many inputs into one file."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Unpack

from maskport.api.conversion import Conversion, files_of, is_same_file, named_after
from maskport.base import limits
from maskport.base.diagnostics import Diagnostic, Diagnostics, failing
from maskport.base.errors import MaskportError
from maskport.base.keywords import Keywords, documented
from maskport.base.options import Options, StrPath
from maskport.batch import workers
from maskport.batch.inputs import Found, find_inputs
from maskport.batch.selection import Selection
from maskport.io.bundles import Bundled, Member
from maskport.io.own_files import write_with_companions
from maskport.ir import Scene
from maskport.pipeline import formats
from maskport.pipeline.idle_options import accepted
from maskport.pipeline.scenes import load_with, ready_to_write, shown


@dataclass(frozen=True)
class Bundle:
    """What became of many inputs that go into one file."""

    members: tuple[Conversion, ...]
    """One for each input. Its `member` is its name in the bundle."""
    outputs: tuple[str, ...] = ()
    """The files that were written: none if an input was bad, or `strict` met a loss."""
    diagnostics: tuple[Diagnostic, ...] = ()
    """Those of the file as a whole."""
    refused: bool = False
    """Whether `strict` met a loss."""
    pending: Mapping[str, bytes] = field(default_factory=dict, repr=False)

    @property
    def ok(self) -> bool:
        return not self.refused and all(member.ok for member in self.members)


def _stems(found: Sequence[Found]) -> list[str]:
    """Files of one name in different folders are told apart by their folders."""
    paths = [formats.split_name(item.relative)[0] for item in found]
    uses = Counter(map(os.path.basename, paths))
    return [
        os.path.basename(path) if uses[os.path.basename(path)] == 1 else path.replace(os.sep, "-")
        for path in paths
    ]


@limits.retried_when_deep
def _loaded(
    path: str, stem: str, from_format: str | None, to_format: str, options: Options
) -> tuple[Scene, Member]:
    """An input at its size, and as the writer gets it."""
    scene, diagnostics = load_with(path, from_format, options), Diagnostics(path)
    diagnostics.extend(scene.diagnostics)
    with limits.guarded(path, scene.limits):
        ready = ready_to_write(scene, to_format, options.write, diagnostics)
        return shown(scene, options.draw), Member(stem, ready, diagnostics)


@limits.retried_when_deep
def _joined(
    members: Sequence[Member], to_format: str, options: Options, diagnostics: Diagnostics
) -> Bundled:
    with limits.guarded(diagnostics.file, options.limits or limits.Limits()):
        return formats.function(to_format, "bundle_writer")(members, options.write, diagnostics)


def prepare(
    inputs: StrPath | Iterable[StrPath],
    output: str,
    from_format: str | None,
    to_format: str | None,
    options: Options,
    verify: bool = False,
    strict: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    selection: Selection | None = None,
) -> Bundle:
    """Do everything but write: `pending` holds the bytes of each output."""
    to_format = formats.checked_bundle(to_format or formats.of_output(output))
    options, found = named_after(output, options), find_inputs(inputs, None, selection)
    if not found:
        raise MaskportError("a bundle needs at least one input", output)
    _refuse_overwriting(found, [output])
    work = [
        (item.path, stem, from_format, to_format, options)
        for item, stem in zip(found, _stems(found))
    ]
    with closing(workers.run(_loaded, work, jobs, executor)) as running:
        outcomes = [outcome for _, outcome in sorted(running, key=lambda done: done[0])]
    loaded = [outcome for outcome in outcomes if not isinstance(outcome, MaskportError)]
    if len(loaded) < len(found):
        return Bundle(tuple(map(_unbundled, found, outcomes)))

    scenes, members = [scene for scene, _ in loaded], [member for _, member in loaded]
    diagnostics = Diagnostics(None if output == "-" else output)
    written = _joined(members, to_format, options, diagnostics)
    is_refused = lambda said: strict and bool(failing(said.all(), options.allow))
    results = [
        Conversion(
            m.scene.file, (), m.diagnostics.all(), None, is_refused(m.diagnostics), member=name
        )
        for m, name in zip(members, written.names, strict=True)
    ]
    if verify:
        from maskport.verification.bundles import verify_members

        checks = verify_members(scenes, members, written, to_format, options)
        results = [replace(result, verification=check) for result, check in zip(results, checks)]
    refused = is_refused(diagnostics) or any(result.refused for result in results)
    pending = {} if refused else files_of(output, written.data, written.companions or {})
    _refuse_overwriting(found, pending)
    return Bundle(tuple(results), (), diagnostics.all(), refused, pending)


def _unbundled(item: Found, outcome: tuple[Scene, Member] | MaskportError) -> Conversion:
    if not isinstance(outcome, MaskportError):
        return Conversion(item.path, diagnostics=outcome[1].diagnostics.all())
    outcome.file = outcome.file or item.path
    return Conversion(item.path, error=outcome.with_traceback(None))


def _refuse_overwriting(found: Sequence[Found], outputs: Iterable[str]) -> None:
    for output in filter(os.path.exists, outputs):
        if any(is_same_file(item.path, output) for item in found):
            raise MaskportError("this is one of the inputs; write the bundle elsewhere", output)


def marked_written(result: Bundle, outputs: Iterable[str]) -> Bundle:
    paths = tuple(outputs)
    members = tuple(replace(member, outputs=paths) for member in result.members)
    return replace(result, members=members, outputs=paths, pending={})


@documented(Keywords)
def bundle(
    inputs: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    verify: bool = False,
    strict: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[Keywords],
) -> Bundle:
    """Write files, folders and globs into one sprite (.svg), stylesheet (.css) or table (.c).

    Members are named after their files. If one cannot be read, it has an `error` and nothing is
    written. `load(output, member=name)` reads one back.
    """
    path = os.fspath(output)
    target = to_format or formats.by_suffix(path)
    settings = accepted(options, source=from_format, targets=[target], compares=verify)
    result = prepare(inputs, path, from_format, to_format, settings, verify, strict, jobs, executor)
    write_with_companions(result.pending)
    return marked_written(result, result.pending)
