"""Export, read the written bytes back with the ordinary importer, draw both, and compare."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Unpack

from maskport.base import limits
from maskport.base.diagnostics import Diagnostic, failing, how_to_allow
from maskport.base.errors import MaskportError
from maskport.base.keywords import CompareKeywords, Keywords, documented
from maskport.base.options import DrawOptions, Options, ReadOptions
from maskport.geometry.arrays import Array
from maskport.io.files import Input, Source, name_of
from maskport.ir import Scene
from maskport.pipeline import formats
from maskport.pipeline.idle_options import accepted
from maskport.pipeline.scenes import (
    Export,
    export_with,
    load_with,
    opened_input,
    render_with,
    shown,
)
from maskport.raster.differences import channel_differences
from maskport.raster.scenes import pixels
from maskport.verification.bitmap_rule import still_different_step_by_step
from maskport.verification.compare import compared, size_mismatch, still_different_up_close
from maskport.verification.in_page import lost_from_root, lost_from_theme
from maskport.verification.results import Comparison, Verification, lost_on_import

_WEB = ("svg", "css", "stylesheet")
DEFAULT_ROUTES = ("svg", "css", "openvg")


def checked_routes(via: Sequence[str]) -> list[str]:
    routes = [
        formats.checked_name(name.strip())
        for name in (via.split(",") if isinstance(via, str) else via)
    ]
    if not routes:
        raise MaskportError("there is no format to verify through")
    return routes


def _round_trip(
    scene: Scene, picture: Array, via: str, written: Export, options: Options, pictures: bool
) -> Comparison:
    own = tuple(d for d in written.diagnostics if d not in scene.diagnostics)
    reading = Options(limits=options.limits or scene.limits)
    if via == "stylesheet":
        from maskport.passes.named_masks import masks_by_name, showing

        scene = showing(scene, list(masks_by_name(scene).values()))
        picture, reading = (
            pixels(scene, options.draw, premultiplied=True),
            reading._replace(read=ReadOptions(scene.box.x1, scene.box.y1)),
        )
    source = Source(written.data, beside=written.companions)
    read_back = partial(load_with, source, via, reading)
    return compared_with_output(scene, picture, via, read_back, own, options, pictures, False)


def _wrong_pixels(
    scenes: Sequence[Scene], drawn: Sequence[Array], via: str, options: Options
) -> tuple[Array, str]:
    """Where a source and its result differ, and by which rule."""
    source, result = scenes
    wrong = channel_differences(drawn[0], drawn[1]) > options.tolerance
    if options.write.profile not in ("portable", "flat") and not formats.FORMATS[via].cuts:
        return wrong, "pixels"
    wrong = still_different_up_close(wrong, source, result, options.tolerance)
    if options.write.profile == "flat" and options.write.rasterize and wrong.any():
        wrong = still_different_step_by_step(wrong, source, result, options.tolerance)
    return wrong, "edges"


def _lost_in_a_page(scene: Scene, result: Scene, via: str, options: Options) -> str | None:
    def differ(*scenes: Scene) -> bool:
        drawn = [pixels(side, options.draw, premultiplied=True) for side in scenes]
        return bool(_wrong_pixels(scenes, drawn, via, options)[0].any())

    return lost_from_theme(scene, result, differ)


def compared_with_output(
    scene: Scene,
    picture: Array,
    via: str,
    read_back: Callable[[], Scene],
    own: tuple[Diagnostic, ...],
    options: Options,
    pictures: bool = False,
    is_member: bool = True,
) -> Comparison:
    """A scene and its picture against what was written of it. `own` is what the writer said."""
    try:
        result = read_back()
    except MaskportError as error:
        return Comparison(via, problem=f"the output cannot be read back: {error}", diagnostics=own)
    # A PNG has been through the rasterizer's modes already.
    drawn = pixels(result, DrawOptions() if via == "png" else options.draw, premultiplied=True)
    if mismatch := size_mismatch(via, picture, drawn):
        return replace(mismatch, diagnostics=own)
    wrong, rule = _wrong_pixels((scene, result), (picture, drawn), via, options)
    dropped = (d for d in own if d.effect == "dropped")
    lost = failing([*result.diagnostics, *dropped], options.allow)
    problem = None
    if lost:
        problem = f"the output loses something: {lost[0].message} ({how_to_allow(lost)})"
    # A bitmap holds no live colour, and is reported as a loss already.
    if via in _WEB and not (problem or wrong.any() or any(d.is_loss for d in own)):
        problem = _lost_in_a_page(scene, result, via, options)
    if via == "svg" and not (problem or is_member):
        problem = lost_from_root(scene, result)
    return replace(
        compared(via, rule, picture, drawn, wrong, pictures), problem=problem, diagnostics=own
    )


@limits.retried_when_deep
def verify_export(scene: Scene, via: str, written: Export, options: Options) -> Verification:
    with limits.guarded(scene.file, options.limits or scene.limits):
        scene = shown(scene, options.draw)
        comparison = _round_trip(
            scene, pixels(scene, options.draw, premultiplied=True), via, written, options, False
        )
    return Verification(scene.file, (comparison,), scene.diagnostics, allow=options.allow)


def verify_with(
    source: Input | Scene,
    via: Sequence[str],
    from_format: str | None,
    browser: bool,
    pictures: bool,
    options: Options,
) -> Verification:
    routes, original = checked_routes(via), None
    if isinstance(source, Scene):
        scene = source
    else:
        with limits.guarded(name_of(source), options.limits or limits.Limits()):
            original = opened_input(source, options.read)
        scene = load_with(original, from_format, options)
    is_svg = original is not None and (from_format or formats.of_input(original)) == "svg"
    return _verified(scene, original if is_svg else None, routes, browser, pictures, options)


@limits.retried_when_deep
def _verified(
    scene: Scene,
    svg: Source | None,
    routes: Sequence[str],
    browser: bool,
    pictures: bool,
    options: Options,
) -> Verification:
    with limits.guarded(scene.file, options.limits or scene.limits):
        scene, options = (
            shown(scene, options.draw),
            options.writing(draw=options.draw._replace(mask=None)),
        )
        picture = pixels(scene, options.draw, premultiplied=True)
        exports = {route: export_with(scene, route, options) for route in routes}
        comparisons = [
            _round_trip(scene, picture, route, exports[route], options, pictures)
            for route in exports
        ]
        if browser:
            from maskport.verification.browser import browser_comparisons

            comparisons += browser_comparisons(svg, picture, exports, options, pictures)
    return Verification(scene.file, tuple(comparisons), scene.diagnostics, allow=options.allow)


@documented(Keywords)
def verify(
    source: Input | Scene,
    via: Sequence[str] = DEFAULT_ROUTES,
    *,
    from_format: str | None = None,
    browser: bool = False,
    pictures: bool = False,
    **options: Unpack[Keywords],
) -> Verification:
    """Whether a file keeps its picture through each format. `pictures` keeps them in the result."""
    settings = accepted(options, targets=checked_routes(via))
    return verify_with(source, via, from_format, browser, pictures, settings)


@documented(CompareKeywords)
def diff(
    a: Input | Scene,
    b: Input | Scene,
    *,
    pictures: bool = False,
    **options: Unpack[CompareKeywords],
) -> Comparison:
    """Compare the pictures of two files, of any formats."""
    settings = accepted(options, CompareKeywords)
    scenes = [
        side if isinstance(side, Scene) else load_with(side, None, settings) for side in (a, b)
    ]
    drawn = [render_with(scene, settings, premultiplied=True) for scene in scenes]
    diagnostics = scenes[0].diagnostics + scenes[1].diagnostics
    result = size_mismatch("diff", *drawn)
    if result is None:
        wrong = channel_differences(*drawn) > settings.tolerance
        lost = lost_on_import(diagnostics, settings.allow)
        result = replace(
            compared("diff", "pixels", drawn[0], drawn[1], wrong, pictures), problem=lost
        )
    return replace(result, diagnostics=diagnostics)
