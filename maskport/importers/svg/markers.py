"""Markers, expanded into ordinary nodes."""

from __future__ import annotations

import cmath
import math
from functools import partial
from typing import NamedTuple

from maskport.geometry import Affine, Box, Path
from maskport.geometry.pathdata import CommandPen
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import Invalid, angle
from maskport.importers.svg import painting, shapes, structure
from maskport.importers.svg.document import Context, Document, Extent, aspect_of
from maskport.ir import Group, Node

MARKABLE = ("path", "line", "polyline", "polygon")


class _Vertex(NamedTuple):
    point: complex
    arriving: complex | None = None
    leaving: complex | None = None

    @property
    def degrees(self) -> float:
        angles = [cmath.phase(way) for way in (self.arriving, self.leaving) if way is not None]
        if len(angles) == 2 and abs(angles[0] - angles[1]) > math.pi:
            angles[0] += 2 * math.pi
        return math.degrees(sum(angles) / len(angles)) if angles else 0.0


def _vertices(path: Path, arc_parts: set[int]) -> list[_Vertex]:
    vertices: list[_Vertex] = []
    start = 0
    for index, (verb, coords) in enumerate(path.segments()):
        points = [complex(x, y) for x, y in zip(coords[0::2], coords[1::2])]
        if verb == "M":
            start = len(vertices)
            vertices.append(_Vertex(points[0]))
            continue
        points = [vertices[-1].point, *(points or [vertices[start].point])]
        leaving = next((p - points[0] for p in points if p != points[0]), 0j)
        arriving = next((points[-1] - p for p in reversed(points) if p != points[-1]), 0j)
        if verb == "Z" and not arriving:
            leaving = arriving = vertices[-1].arriving or 0j
        vertices[-1] = vertices[-1]._replace(leaving=leaving)
        if index - 1 in arc_parts:
            vertices.pop()
        vertices.append(_Vertex(points[-1], arriving))
        if verb == "Z":
            vertices[-1] = vertices[-1]._replace(leaving=vertices[start].leaving)
            vertices[start] = vertices[start]._replace(arriving=arriving)
    return vertices


def marker_nodes(
    document: Document, element: Element, context: Context, extent: Extent
) -> list[Node]:
    if document.tag(element) not in MARKABLE:
        return []
    pen = CommandPen()
    vertices = _vertices(shapes.shape_path(document, element, context, pen), pen.arc_parts)
    paints = painting.context_paints(document, element, context, extent)
    nodes: list[Node] = []
    for end, chosen in (("start", vertices[:1]), ("mid", vertices[1:-1]), ("end", vertices[-1:])):
        url = context.style["marker-" + end]
        marker = document.find(url, element, "marker") if url and chosen else None
        if marker is None:
            continue
        own = Context(document.style_in_place(marker), context.viewport, context.ctm, paints)
        variant = (context.viewport, *(context.style[k] for k in ("fill", "stroke", "color")))
        in_user_units = marker.get("markerUnits") == "userSpaceOnUse"
        scale = 1 if in_user_units else painting.stroke_width(document, context)
        for vertex in chosen:
            content = document.once(marker, variant, partial(_content, document, marker, own))
            turn = Affine.rotate(_orientation(document, marker, vertex, end))
            at = Affine.translate(vertex.point.real, vertex.point.imag)
            if content and scale:
                nodes.append(Group(content, Affine.scale(scale, scale).then(turn).then(at)))
    return nodes


def _orientation(document: Document, marker: Element, vertex: _Vertex, end: str) -> float:
    text = marker.get("orient", "0").strip()
    if text in ("auto", "auto-start-reverse"):
        return vertex.degrees + (180 if end == "start" and text != "auto" else 0)
    try:
        return angle(text)
    except Invalid as error:
        document.complain(marker, "orient", text, error)
        return 0


def _content(document: Document, marker: Element, context: Context) -> tuple[Node, ...]:
    """What a marker draws, with its reference point at the origin."""
    size = lambda name, default: document.length(marker, name, context, default)
    port, view = (
        Box(0, 0, size("markerWidth", "3"), size("markerHeight", "3")),
        document.view_box(marker),
    )
    if port.is_empty or (view and view.is_empty):
        return ()
    matrix = (view or port).fitted_into(port, aspect_of(marker))
    x, y = matrix.apply(size("refX", "0"), size("refY", "0"))
    nodes = structure.children(document, marker, context).nodes
    matrix = matrix.then(Affine.translate(-x, -y))
    return structure.overflow_clipped(nodes, matrix, port.moved(-x, -y), context)
