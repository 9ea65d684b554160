"""Load, draw and export scenes."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Unpack

from maskport.base import limits, progress
from maskport.base.diagnostics import Diagnostic, Diagnostics
from maskport.base.errors import LimitError, MaskportError
from maskport.base.keywords import DrawKeywords, ReadKeywords, WriteKeywords, documented
from maskport.base.options import DrawOptions, Options, ReadOptions, WriteOptions
from maskport.geometry.arrays import Array
from maskport.io.encodings import is_guessed
from maskport.io.files import Input, Source, name_of, open_source
from maskport.ir import Scene
from maskport.pipeline import formats
from maskport.pipeline.idle_options import accepted
from maskport.pipeline.members import open_bundle, read_member
from maskport.rules.targets import targets_for


@dataclass(frozen=True, repr=False)
class Export:
    """A scene in some format."""

    data: bytes
    diagnostics: tuple[Diagnostic, ...] = ()
    """What the importer and the exporter had to say."""
    companions: Mapping[str, bytes] = field(default_factory=dict)
    """Files that belong beside it, by name: a C header, or a page's styles and images."""

    @property
    def text(self) -> str:
        return self.data.decode()

    def __repr__(self) -> str:
        return f"<Export of {len(self.data)} bytes, {len(self.diagnostics)} diagnostics>"


@documented(ReadKeywords)
def load(source: Input, format: str | None = None, **options: Unpack[ReadKeywords]) -> Scene:
    """Read a path, bytes or a file object. The format comes from the suffix, or the content."""
    named = format or formats.by_suffix(name_of(source))
    return load_with(source, format, accepted(options, ReadKeywords, source=named))


def opened_input(source: Input | Source, options: ReadOptions) -> Source:
    if isinstance(source, Source):
        return source
    # By its classes, not by sys.modules: another thread may be half way through that import.
    if not isinstance(source, (str, bytes, os.PathLike)) and any(
        cls.__module__.startswith("svgelements") for cls in type(source).__mro__
    ):
        from maskport.io.svgelements_source import as_svg, is_svgelements

        if is_svgelements(source):
            found = Diagnostics()
            return open_source(as_svg(source, found), options)._replace(diagnostics=found.all())
    return open_source(source, options)


@limits.retried_when_deep
def _read(source: Source, format: str, options: ReadOptions) -> Scene:
    progress.tell("reading")
    with limits.guarded(source.name, limits.current()):
        if options.member is not None:
            return read_member(open_bundle(source, format, options), options)
        return formats.function(format, "reader")(source, options)


def load_with(source: Input | Source, format: str | None, options: Options) -> Scene:
    name = source.name if isinstance(source, Source) else name_of(source)
    bounds = options.limits or limits.DEFAULT
    with limits.guarded(name, bounds):
        opened = opened_input(source, options.read)
        if not opened.data or opened.data.isspace():
            raise MaskportError("the file is empty")
        format = formats.checked_name(format or formats.of_input(opened))
        try:
            scene = _read(opened, format, options.read)
        except MaskportError as error:
            is_about_text = format != "png" and not isinstance(error, LimitError)
            if is_about_text and is_guessed(opened.data, options.read.encoding):
                error.cause += "; the text is not UTF-8, so give its encoding with --encoding"
            raise
        limits.check_size(scene.width, scene.height, "a surface")
    diagnostics = (*opened.diagnostics, *scene.diagnostics)
    return replace(scene, file=name, limits=bounds, diagnostics=diagnostics)


def shown(scene: Scene, options: DrawOptions) -> Scene:
    """The scene at the size that the options ask for; or, with `mask`, that mask alone."""
    scene = scene.resized(options.width, options.height)
    limits.check_size(scene.width, scene.height, "a surface")
    if options.mask is None:
        return scene
    from maskport.passes.named_masks import only_mask

    return only_mask(scene, options.mask)


@documented(DrawKeywords)
def render(scene: Scene, **options: Unpack[DrawKeywords]) -> Array:
    """Draw a scene: uint8, height x width x 4, straight alpha."""
    return render_with(scene, accepted(options, DrawKeywords))


@limits.retried_when_deep
def render_with(scene: Scene, options: Options, premultiplied: bool = False) -> Array:
    from maskport.raster.scenes import pixels

    with limits.guarded(scene.file, options.limits or scene.limits):
        return pixels(shown(scene, options.draw), options.draw, premultiplied)


@documented(WriteKeywords)
def export(scene: Scene, format: str, **options: Unpack[WriteKeywords]) -> Export:
    """Write a scene in a format, to memory."""
    settings = accepted(options, WriteKeywords, targets=[format], compares=False)
    return export_with(scene, format, settings)


def ready_to_write(
    scene: Scene, format: str, options: WriteOptions, diagnostics: Diagnostics
) -> Scene:
    """The scene at its size, and without what its profile and its format lack."""
    if options.profile == "openvg-1.0" and format not in ("openvg", "c"):
        raise MaskportError(f"the profile openvg-1.0 is for openvg and c, not for {format}")
    scene = shown(scene, options.draw)
    for target in targets_for(format, options.profile):
        from maskport.rules.driver import lowered

        scene = lowered(scene, target, diagnostics, options.rasterize and target.is_svg)
    return scene


@limits.retried_when_deep
def export_with(scene: Scene, format: str, options: Options) -> Export:
    diagnostics = Diagnostics(scene.file)
    diagnostics.extend(scene.diagnostics)
    with limits.guarded(scene.file, options.limits or scene.limits):
        progress.tell(f"writing {format}")
        write = formats.function(format, "writer")
        scene = ready_to_write(scene, format, options.write, diagnostics)
        written = write(scene, options.write, diagnostics)
    data, companions = written if isinstance(written, tuple) else (written, {})
    return Export(data, diagnostics.all(), companions)
