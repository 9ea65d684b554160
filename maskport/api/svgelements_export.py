"""Hand the visible shapes to programs that are built on svgelements."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Unpack

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.keywords import ReadKeywords, documented
from maskport.base.options import Options
from maskport.exporters import plain_svg
from maskport.io.files import Input
from maskport.ir import Scene
from maskport.pipeline.idle_options import accepted
from maskport.pipeline.scenes import load_with, shown
from maskport.rules.driver import lowered
from maskport.rules.targets import SVGELEMENTS

if TYPE_CHECKING:
    import svgelements


@documented(ReadKeywords)
def to_svgelements(
    source: Input | Scene,
    *,
    from_format: str | None = None,
    ppi: float = 96.0,
    reify: bool = True,
    strict: bool = False,
    **options: Unpack[ReadKeywords],
) -> svgelements.SVG:
    """What shows of a source, with no mask or clip left. A cut line stays a line.

    The result's `diagnostics` say what could not be kept; with `strict`, a loss is an error.
    `ppi` and `reify` are those of `svgelements.SVG.parse`.
    """
    settings = accepted(options, ReadKeywords)
    if not 0 < ppi < float("inf"):
        raise MaskportError(f"ppi must be positive, not {ppi}")
    scene = source if isinstance(source, Scene) else load_with(source, from_format, settings)
    return _parsed(scene, settings, ppi, reify, strict)


@limits.retried_when_deep
def _parsed(
    scene: Scene, settings: Options, ppi: float, reify: bool, strict: bool
) -> svgelements.SVG:
    import svgelements

    diagnostics = Diagnostics(scene.file)
    diagnostics.extend(scene.diagnostics)
    with limits.guarded(scene.file, settings.limits or scene.limits):
        data = plain_svg.write(
            lowered(shown(scene, settings.draw), SVGELEMENTS, diagnostics), diagnostics
        )
        for found in diagnostics.all():
            if strict and found.is_loss:
                raise MaskportError(found.message, line=found.line)
        svg = svgelements.SVG.parse(io.BytesIO(data), reify, ppi, on_error="raise")
    svg.diagnostics = diagnostics.all()
    return svg
