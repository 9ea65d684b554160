"""Fills and strokes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from maskport.geometry import IDENTITY, Box, Path, Stroke
from maskport.geometry.flatten import path_length
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import Invalid, number
from maskport.importers.svg import live, shapes
from maskport.importers.svg.document import Built, Context, Document, Extent, name_of
from maskport.ir import Geometry, Node, Paint, Shape
from maskport.ir.paints import faded_paint, transformed_paint


def paint_of(
    document: Document, element: Element, context: Context, which: str, extent: Extent
) -> Paint | None:
    """The fill or the stroke paint, before its opacity."""
    url, color = context.style[which]
    if url is not None:
        from maskport.importers.svg.paint_servers import server_paint

        if paint := server_paint(document, url, element, context, extent):
            return paint
    if color in ("context-fill", "context-stroke"):
        return context.context_paint(color[8:]) if context.context_paint else None
    return None if color is None else live.color_of(context.style, color)


def context_paints(
    document: Document, element: Element, context: Context, extent: Extent
) -> Callable[[str], Paint | None]:
    def paint(which: str) -> Paint | None:
        if context.style[which].url is not None:
            document.report("unsupported-property", element, f"context-{which} with a paint server")
            return None
        return paint_of(document, element, context, which, extent)

    return paint


def is_antialiased(context: Context) -> bool:
    return context.style["shape-rendering"] not in ("crispedges", "optimizespeed")


def stroke_width(document: Document, context: Context) -> float:
    return document.measure(context.style["stroke-width"], "", context.style, context.viewport)


def _stroke(document: Document, element: Element, context: Context, path: Path) -> Stroke:
    style = context.style
    measure = lambda text: document.measure(text, "", style, context.viewport)
    stroke = Stroke(
        stroke_width(document, context),
        style["stroke-linecap"],
        style["stroke-linejoin"],
        style["stroke-miterlimit"],
    )
    if not style["stroke-dasharray"]:
        return stroke
    dashes = [measure(text) for text in style["stroke-dasharray"]]
    scale = 1.0
    if text := element.get("pathLength"):
        try:
            scale = path_length(path) / number(text) if number(text) > 0 else 1.0
        except Invalid as error:
            document.complain(element, "pathLength", text, error)
    if not sum(dashes) * scale > 0:
        return stroke
    pattern = tuple(dash * scale for dash in dashes) * (1 + len(dashes) % 2)
    return stroke._replace(dashes=pattern, dash_offset=measure(style["stroke-dashoffset"]) * scale)


def painted_path(
    document: Document,
    element: Element,
    context: Context,
    path: Path,
    extent: Extent,
    name: str = "",
) -> list[Node]:
    style, nodes = context.style, []
    if style["visibility"] != "visible" or not path.verbs:
        return []
    antialias, line = is_antialiased(context), element.sourceline or 0
    hull = None
    for which in style["paint-order"]:
        if which == "markers":
            if style["marker-start"] or style["marker-mid"] or style["marker-end"]:
                from maskport.importers.svg.markers import marker_nodes

                nodes += marker_nodes(document, element, context, extent)
            continue
        paint = paint_of(document, element, context, which, extent) if any(style[which]) else None
        if paint is None:
            continue
        if which == "fill":
            geometry = Geometry(path, style["fill-rule"], None, IDENTITY, antialias)
            hull = geometry.hull
        else:
            outline, placing = path, IDENTITY
            if style["vector-effect"] == "non-scaling-stroke":
                outline, placing = path.transformed(context.ctm), context.ctm.inverse()
                paint, hull = transformed_paint(paint, context.ctm), None
            stroke = _stroke(document, element, context, path)
            geometry = Geometry(outline, "nonzero", stroke, placing, antialias, hull)
        if not geometry.bounds.is_empty:
            paint = faded_paint(paint, style[which + "-opacity"])
            inherits = live.inherits(document.cascade, element, which)
            keeps = which == "stroke" and style["vector-effect"] == "non-scaling-stroke"
            nodes.append(
                Shape(geometry, paint, inherits=inherits, keeps_width=keeps, name=name, line=line)
            )
    return nodes


def extent_of(document: Document, context: Context, box: Callable[[], Box]) -> Extent:
    """It lives until the whole parent is built, so it holds on to no style."""
    width = stroke_width(document, context) if live.paints(context.style["stroke"]) else 0
    return partial(_extent, box, width / 2)


def _extent(box: Callable[[], Box], margin: float, stroked: bool) -> Box:
    return box().grown(margin) if stroked and margin else box()


def painted_shape(document: Document, element: Element, context: Context) -> Built:
    path = shapes.shape_path(document, element, context)
    extent = extent_of(document, context, path.tight_bounds)
    nodes = painted_path(document, element, context, path, extent, name_of(element))
    return Built(tuple(nodes), extent)
