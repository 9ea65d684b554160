"""A <vector> as a scene: groups, clips and paths."""

import math

import numpy as np

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.base.options import ReadOptions
from maskport.geometry import IDENTITY, Affine, Box, Path, Stroke
from maskport.geometry.stroke_style import Cap, Join
from maskport.geometry.tracks import tracks
from maskport.importers.android import tints
from maskport.importers.android.elements import Element
from maskport.importers.android.paints import paints_of
from maskport.importers.android.resources import Resources
from maskport.importers.svg.markup import parse_xml
from maskport.io.files import Source
from maskport.ir import ONE, Geometry, Group, Mask, Node, Scene, Shape
from maskport.ir.masks import FillRule, intersect
from maskport.ir.paints import faded_paint

_RULES: dict[str, FillRule] = {"nonZero": "nonzero", "evenOdd": "evenodd"}
_CAPS: dict[str, Cap] = {"butt": "butt", "round": "round", "square": "square"}
_JOINS: dict[str, Join] = {"miter": "miter", "round": "round", "bevel": "bevel"}


def read(source: Source, options: ReadOptions) -> Scene:
    diagnostics = Diagnostics(source.name)
    root = parse_xml(source.text(diagnostics, options.encoding), diagnostics)
    vector = _vector_in(Element(root, Resources(source), diagnostics))
    vector.require("viewportWidth", "viewportHeight", "width", "height")
    across, down = (vector.number(f"viewport{side}", 24) for side in ("Width", "Height"))
    if min(across, down) <= 0:
        raise vector.error("needs a viewport of positive size")
    width, height = vector.size("width", across), vector.size("height", down)
    limits.check_size(width, height, "a surface", vector.line)
    placing = Affine.scale(width / across, height / down)
    nodes, alpha, name = _content(vector, 0), vector.fraction("alpha"), vector.text("name") or ""
    if placing != IDENTITY or alpha < 1 or name:
        nodes = (Group(nodes, placing, alpha, name=name, line=vector.line),)
    mode = vector.choice("tintMode", tints.MODES)
    if tint := vector.color("tint"):
        nodes = tints.tinted(nodes, tint, mode, Box(0, 0, width, height))
    if vector.choice("autoMirrored", {"false": False, "true": True}):
        vector.report("unsupported-property", "android:autoMirrored, for right-to-left layouts,")
    vector.report_unread_attributes()
    return Scene(width, height, nodes, diagnostics=diagnostics.all())


def _vector_in(root: Element) -> Element:
    if root.tag == "vector":
        return root
    if root.tag != "animated-vector":
        cause = f"the root element is <{excerpt(root.tag, 80)}>, not Android's <vector>"
        raise MaskportError(cause, line=root.line)
    root.report("animation", "<animated-vector>")
    for inner in (inner for child in root.children() for inner in child.children()):
        if inner.tag == "vector":
            return inner
    raise root.error("holds no <vector>; convert the drawable that it names")


def _content(parent: Element, depth: int) -> tuple[Node, ...]:
    """A clip holds for what follows it in its group, together with the clips before it."""
    limits.check("max_depth", depth, "the nesting of elements", parent.line)
    runs: list[tuple[Mask, list[Node]]] = [(ONE, [])]
    for child in parent.children():
        clip, nodes = runs[-1]
        if child.tag == "clip-path":
            runs.append((intersect(clip, _clip(child)), []))
        elif child.tag == "group":
            nodes.append(_group(child, depth + 1))
        elif child.tag == "path":
            nodes += _shapes(child)
        else:
            child.report_as_unknown()
            continue
        child.report_unread_attributes()
    clipped = (Group(tuple(nodes), mask=clip, line=clip.line) for clip, nodes in runs[1:] if nodes)
    return (*runs[0][1], *clipped)


def _group(element: Element, depth: int) -> Group:
    number = element.number
    matrix = (
        Affine.scale(number("scaleX", 1), number("scaleY", 1))
        .then(Affine.rotate(number("rotation")))
        .about(number("pivotX"), number("pivotY"))
        .then(Affine.translate(number("translateX"), number("translateY")))
    )
    name = element.text("name") or ""
    return Group(_content(element, depth), matrix, name=name, line=element.line)


def _clip(element: Element) -> Geometry:
    if element.choice("fillType", _RULES) == "evenodd":
        element.report("target-note", "the platform ignores android:fillType on a <clip-path>")
    for child in element.children():
        child.report_as_unknown()
    return Geometry(element.path(), name=element.text("name") or "", line=element.line)


def _shapes(element: Element) -> list[Shape]:
    path, paints = _trimmed(element), paints_of(element)
    pen = Stroke(
        element.number("strokeWidth"),
        element.choice("strokeLineCap", _CAPS),
        element.choice("strokeLineJoin", _JOINS),
        max(element.number("strokeMiterLimit", 4), 1),
    )
    rule, name = element.choice("fillType", _RULES), element.text("name") or ""
    shapes = []
    for part, geometry in (("fill", Geometry(path, rule)), ("stroke", Geometry(path, stroke=pen))):
        paint, alpha = paints[part + "Color"], element.fraction(part + "Alpha")
        if paint is None or getattr(paint, "alpha", 1) * alpha == 0:
            continue
        if geometry.stroke and pen.width <= 0:
            element.report(
                "target-note", "a stroke without width is left out, as in Android Studio"
            )
        else:
            shapes.append(Shape(geometry, faded_paint(paint, alpha), name=name, line=element.line))
    return shapes


def _trimmed(element: Element) -> Path:
    """As on a device, a trimmed path is a stretch of its first subpath alone."""
    path, offset = element.path(), element.number("trimPathOffset")
    start, end = element.number("trimPathStart"), element.number("trimPathEnd", 1)
    if (start, end) == (0, 1):
        return path
    for track in tracks(path) if start != end else ():
        distances, places = track.ruler()
        if distances[-1]:
            start, end = (math.fmod(share + offset, 1) for share in (start, end))
            shares = [(start, end)] if start <= end else [(start, 1), (0, end)]
            spans = np.interp(shares, distances / distances[-1], places).tolist()
            return Path.joined(track.stretch(a, b) for a, b in spans if a < b)
    return Path()
