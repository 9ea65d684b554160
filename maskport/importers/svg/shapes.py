"""The geometry of SVG's shape elements."""

from maskport.geometry import Box, Path, shapes
from maskport.geometry.pathdata import CommandPen, leading_numbers, parse_path
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import function, significant, tokenize
from maskport.importers.svg.document import Context, Document

TAGS = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon")


def path_data(element: Element, context: Context) -> str:
    if context.style["d"] is None:
        return element.get("d", "")
    calls = [token for token in tokenize(context.style["d"]) if function(token) == "path"]
    return "".join(t.value for c in calls for t in significant(c.arguments) if t.type == "string")


def shape_path(
    document: Document, element: Element, context: Context, pen: CommandPen | None = None
) -> Path:
    tag = document.tag(element)
    size = lambda name: document.length(element, name, context)
    if tag == "path":
        data = path_data(element, context)
        if pen or data not in document.paths:
            document.paths[data] = parse_path(data, pen)
        path, valid = document.paths[data]
        if not valid and data.strip() != "none":
            document.cut_short.add(element)
            document.report("invalid-value", element, f"path data after {len(path.verbs)} segments")
        return path
    if tag in ("polyline", "polygon"):
        coords, valid = leading_numbers(element.get("points", ""))
        if not valid or len(coords) % 2:
            document.cut_short.add(element)
            document.report(
                "invalid-value", element, f"the list of points after {len(coords) // 2}"
            )
        return shapes.polyline(coords, closed=tag == "polygon")
    if tag == "line":
        return shapes.polyline([size(name) for name in ("x1", "y1", "x2", "y2")], closed=False)
    if tag == "circle":
        rx = ry = size("r")
    else:
        given = (document.optional_length(element, name, context) for name in ("rx", "ry"))
        radii = [radius for radius in given if radius is not None and radius >= 0] or [0.0]
        rx, ry = radii[0], radii[-1]
    if tag != "rect":
        return shapes.ellipse(size("cx"), size("cy"), rx, ry) if rx > 0 and ry > 0 else Path()
    box = Box.sized(size("x"), size("y"), size("width"), size("height"))
    if box.is_empty:
        return Path()
    if not (rx and ry):
        return shapes.rectangle(box)
    return shapes.rounded_rectangle(box, [(min(rx, box.width / 2), min(ry, box.height / 2))] * 4)
