"""Clips, and the forms of them that renderers trip over."""

from __future__ import annotations

from collections.abc import Callable

from maskport.editing.cut_space import holds_filters
from maskport.geometry import EVERYWHERE, IDENTITY, Path
from maskport.importers.svg.for_editing import inherits
from maskport.ir import WHITE, Geometry, Shape
from maskport.ir.walk import values
from maskport.passes.bake import baked_mask
from maskport.rules.applied_mask import AppliedMask
from maskport.rules.masks import CUT, PLAIN_FORM
from maskport.rules.rule import Rule
from maskport.rules.splicing import cutter_for, has_gradient, own_shapes
from maskport.rules.styles import stated

_IGNORED_IN_CLIPS = ("mask-image", "filter", "marker-start", "marker-mid", "marker-end")


def _clip(name: str, summary: str, test: Callable[[AppliedMask], object]) -> Rule:
    return Rule(name, summary, (CUT, PLAIN_FORM), on_clip=test)


def _is_even_odd(clip: AppliedMask) -> bool:
    return any(style["clip-rule"] == "evenodd" for _, _, style in clip.members) and any(
        tag in ("path", "polygon", "polyline") for _, tag, _ in clip.members
    )


def _inherits_its_rule(clip: AppliedMask) -> bool:
    cascade = clip.document.cascade
    return _is_even_odd(clip) and any(inherits(cascade, e, "clip-rule") for e, _, _ in clip.members)


def _is_transformed(clip: AppliedMask) -> bool:
    definition = clip.definition
    return definition is not None and bool(stated(clip.editor, definition, "transform"))


def _is_more_than_paths(clip: AppliedMask) -> bool:
    return (
        clip.definition is None
        or bool(clip.document.style_in_place(clip.definition)["clip-path"])
        or any(tag == "text" or style["clip-path"] for _, tag, style in clip.members)
    )


def _has_round_corners(clip: AppliedMask) -> bool:
    return any(tag == "rect" and (e.get("rx") or e.get("ry")) for e, tag, _ in clip.members)


def _cancels_out(clip: AppliedMask) -> bool:
    """Whether its shapes, joined into one path, leave a hole where they overlap."""
    if len(clip.children) < 2:
        return False
    mask = baked_mask(clip.use.mask(clip.editor, EVERYWHERE)[0], IDENTITY)
    shapes = [value for value in values([mask]) if isinstance(value, Geometry)]
    if len(shapes) < 2:
        return False
    cutter = cutter_for([Shape(shape, WHITE) for shape in shapes])
    paths = (shape.path.transformed(shape.transform) for shape in shapes)
    joined = cutter.region(Geometry(Path.joined(paths)))
    return not all(joined.holds(cutter.region(shape)) for shape in shapes)


def _is_faded(clip: AppliedMask) -> bool:
    return any(min(style["opacity"], style["fill-opacity"]) < 1 for _, _, style in clip.members)


def _is_repeated(clip: AppliedMask) -> bool:
    own, *above = (item.context.style["clip-path"] for item in clip.item.lineage())
    return own in above


def _is_degenerate(clip: AppliedMask) -> bool:
    ignored = (style[name] for _, _, style in clip.members for name in _IGNORED_IN_CLIPS)
    return any(value not in (None, "none") for value in ignored) or clip.is_degenerate


RULES = (
    _clip("clips", "a clip", lambda _: True),
    _clip("group-clips", "a clip on a group", lambda clip: clip.is_on_group),
    _clip("clipped-filters", "a clip over a filter", lambda clip: holds_filters(clip.item)),
    _clip("multi-shape-clips", "a clip of several shapes", lambda clip: len(clip.children) > 1),
    _clip(
        "opposite-winding-clips",
        "a clip of shapes that overlap and run opposite ways",
        _cancels_out,
    ),
    _clip(
        "use-in-clips",
        "a clip that holds a <use>",
        lambda clip: "use" in map(clip.document.tag, clip.children),
    ),
    _clip(
        "bounding-box-clips",
        "a clip that is measured on a bounding box",
        lambda clip: clip.has_box_units("clipPathUnits", False),
    ),
    _clip(
        "clipped-gradients",
        "a clip on a shape with a gradient",
        lambda clip: has_gradient(own_shapes(clip.item)),
    ),
    _clip(
        "clips-on-shifted-use", "a clip on a <use> with x or y", lambda clip: clip.is_on_shifted_use
    ),
    _clip(
        "opacity-in-clips", "a clip whose shapes have an opacity, which is to be ignored", _is_faded
    ),
    _clip("repeated-clips", "a clip that is applied again inside what it clips", _is_repeated),
    _clip("even-odd-clips", "a clip with the even-odd rule", _is_even_odd),
    _clip(
        "inherited-clip-rule", "a clip whose shapes inherit the even-odd rule", _inherits_its_rule
    ),
    _clip("transformed-clips", "a <clipPath> with a transform", _is_transformed),
    _clip("rounded-rect-clips", "a clip that is a <rect> with round corners", _has_round_corners),
    _clip(
        "non-path-clips",
        "a clip that is clipped itself, or is text or a CSS shape",
        _is_more_than_paths,
    ),
    _clip(
        "degenerate-clips",
        "a clip that is empty, hidden or invalid in part, or refers to itself",
        _is_degenerate,
    ),
)
