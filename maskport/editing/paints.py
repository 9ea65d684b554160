"""Paint, written so that it looks the same on a cut shape."""

from __future__ import annotations

from dataclasses import replace

from maskport.editing.changes import Reason
from maskport.editing.declarations import styled
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep, copied
from maskport.editing.live import BY_VARIABLE
from maskport.editing.markup import Tag
from maskport.editing.pages.influence import IF_STANDALONE, OUTSIDE_USE
from maskport.exporters import text
from maskport.exporters.svg import geometry
from maskport.exporters.svg.numbers import significant, transform_text
from maskport.geometry import IDENTITY, Box
from maskport.geometry.pathdata import format_number
from maskport.importers.svg.for_editing import color_of, css_text, holder, uses_box_units
from maskport.ir import Color, Gradient, LinearGradient, Paint, Pattern, RadialGradient, Stop
from maskport.passes.paint_mixing import linear_axis

SERVERS = ("linearGradient", "radialGradient", "pattern")
_PLACING = ("x1", "y1", "x2", "y2", "cx", "cy", "r", "fx", "fy", "fr", "gradientTransform")


def number(value: float) -> str:
    return significant(value, 6)


def _written(paint: Gradient) -> text.Tag:
    """By the SVG writer, in user space; without a transform where none is needed, as tools misread it."""
    matrix = paint.transform
    if isinstance(paint, LinearGradient):
        start, end = linear_axis(paint)
        paint = replace(paint, x1=start.real, y1=start.imag, x2=end.real, y2=end.imag)
    elif isinstance(paint, RadialGradient) and matrix.is_similarity:
        (cx, cy), (fx, fy) = matrix.apply(paint.cx, paint.cy), matrix.apply(paint.fx, paint.fy)
        radius, focal = paint.radius * matrix.stretch, paint.focal_radius * matrix.stretch
        paint = replace(paint, cx=cx, cy=cy, fx=fx, fy=fy, radius=radius, focal_radius=focal)
    else:
        return geometry.gradient_tag(paint, digits=6)
    return geometry.gradient_tag(replace(paint, transform=IDENTITY), digits=6)


def placing(paint: Gradient) -> dict[str, str]:
    attributes = _written(paint).attributes
    units = attributes.pop("gradientUnits")
    return attributes | {"gradientUnits": units}


def gradient_tag(like: Tag, paint: Gradient, css: str = "") -> Tag:
    """With `css`, every stop has that colour, and only its opacity is the gradient's."""
    made, stops = _written(paint), []
    for stop in made.children:
        tag, color = like.new("stop", stop.attributes), css or stop.attributes["stop-color"]
        stops.append((styled if "var(" in color else Tag.set)(tag, "stop-color", color))
    return like.new(made.name, placing(paint)).holding(stops)


def _steady(editor: Editor, item: Item, *names: str) -> None:
    changes = editor.live.in_effect(item)
    for name in names:
        cause = changes.get(name)
        if cause and (cause != BY_VARIABLE or name.endswith("opacity")):
            raise Keep(editor.live.said(name, cause, item.element))


def paint_css(editor: Editor, item: Item, which: str) -> str:
    """The fill or the stroke as the file writes it, for another property to take."""
    _steady(editor, item, which)
    url, color = item.context.style[which]
    if isinstance(color, str) and color.startswith("context-"):
        raise Keep(f"a {which} under it is {color}")
    line = list(item.lineage())
    for element in (*(above.element for above in line), *line[-1].element.iterancestors()):
        stated = dict(editor.document.cascade.declarations(element)).get(which, element.get(which))
        if stated and stated.strip() not in ("inherit", "unset"):
            if "var(" not in stated:
                return stated.strip()
            break
    css = f"url({url})" if url else css_text(color_of(item.context.style, color))
    if not css:
        raise Keep(f"{editor.live.named(item.element)} inherits its fill from the page")
    return css


def stroke_as_fill(editor: Editor, item: Item) -> dict[str, str]:
    """The properties with which an outline looks like the stroke that it replaces."""
    # The outline states a fill of its own, so one that it would inherit can change freely.
    own = ["fill"] * ("fill" in editor.live.changes(item.element))
    _steady(editor, item, "stroke-opacity", "fill-opacity", *own)
    style = item.context.style
    properties = {"fill": paint_css(editor, item, "stroke")}
    has_handle = editor.live.influence.handle_on(editor.document.root)
    if has_handle or style["stroke-opacity"] != style["fill-opacity"]:
        properties["fill-opacity"] = format_number(style["stroke-opacity"], 4)
    return properties


def faded(editor: Editor, tag: Tag, item: Item, which: str, ramp: Gradient) -> str:
    """The URL of a gradient in the item's own colour, with the opacities of `ramp`."""
    _steady(editor, item, "color")
    css, style = paint_css(editor, item, which), item.context.style
    color = color_of(style, style[which].color) if style[which].color else None
    if color and color.live and editor.drawing.page.reaches_in:
        # A gradient takes live colours from where it is defined, and all copies use the first.
        why = f"it is a gradient, and {editor.live.named(item.element)} follows the page's colours"
        raise Keep(Reason(why, IF_STANDALONE))
    if color and isinstance(style[which].color, str):
        css = css_text(color)  # The text colour here may not be the root's.
    return editor.define(gradient_tag(replace(tag, indent=""), ramp, css), None, "fade")


def restated(
    editor: Editor, tag: Tag, item: Item, which: str, paint: Gradient, in_box: bool = False
) -> str:
    """The URL of a new gradient that links to no other. The element keeps its own opacity."""
    _steady(editor, item, which)
    opacity = item.context.style[f"{which}-opacity"]
    stops = tuple(Stop(at, color.faded(1 / (opacity or 1))) for at, color in paint.stops)
    to_box = item.content.extent(False).from_unit.inverse() if in_box else IDENTITY
    paint = replace(paint, stops=stops, transform=paint.transform.then(to_box))
    gradient = gradient_tag(replace(tag, indent=""), paint)
    gradient = gradient.without("gradientUnits") if in_box else gradient
    return editor.define(gradient, None, (item.context.style[which].url or "")[1:])


def pinned(editor: Editor, item: Item, which: str, paint: Paint, box: Box) -> str | None:
    """The URL of a copy in user space, if the paint depends on a bounding box that is now `box`."""
    document, url = editor.document, item.context.style[which].url
    old = item.content.extent(False)
    if url is None or isinstance(paint, Color) or _same_box(old, box):
        return None
    server = document.find(url, item.element, *SERVERS)
    assert server is not None
    chain = document.templates(
        server, *(SERVERS[2:] if isinstance(paint, Pattern) else SERVERS[:2])
    )
    in_box = lambda name, default: uses_box_units(holder(chain, name), name, default)
    has_view = holder(chain, "viewBox").get("viewBox") is not None
    content_in_box = in_box("patternContentUnits", False) and not has_view
    if not (
        content_in_box
        or in_box(f"{'pattern' if isinstance(paint, Pattern) else 'gradient'}Units", True)
    ):
        return None
    _steady(editor, item, which)
    is_live = any(editor.live.changes(element).keys() - {OUTSIDE_USE} for element in chain)
    if is_live or any(element not in editor.drawing.tags for element in chain):
        where = editor.live.named(item.element)
        raise Keep(f'the paint "{url}" can change, and depends on the box of {where}')
    tag = copied(editor.drawing.tags[server])
    if isinstance(paint, Pattern):
        tag = _pinned_pattern(tag, paint, old if content_in_box else None)
    else:
        attributes = placing(paint)
        tag = tag.without(*(name for name in _PLACING if name not in attributes))
        if len(chain) > 1 and isinstance(paint, RadialGradient):
            centre = {"fx": attributes["cx"], "fy": attributes["cy"], "fr": "0"}
            attributes = {
                k: v for k, v in centre.items() if holder(chain[1:], k).get(k)
            } | attributes
        if holder(chain[1:] or chain, "gradientTransform").get("gradientTransform") and chain[1:]:
            attributes.setdefault("gradientTransform", "scale(1)")
        for name, value in attributes.items():
            tag = tag.set(name, value)
    return editor.define(tag, server, server.get("id"))


def _same_box(a: Box, b: Box) -> bool:
    slack = 1e-4 * min(a.width, a.height)
    return a.contains(b, slack) and b.contains(a, slack)


def _pinned_pattern(tag: Tag, paint: Pattern, content_box: Box | None) -> Tag:
    tile = paint.tile
    attributes = {
        "patternUnits": "userSpaceOnUse",
        "x": "0",
        "y": "0",
        "width": number(tile.width),
        "height": number(tile.height),
        "patternTransform": transform_text(paint.transform) or "scale(1)",
    }
    if content_box:
        size = number(tile.width / content_box.width), number(tile.height / content_box.height)
        attributes |= {"viewBox": "0 0 " + " ".join(size), "preserveAspectRatio": "none"}
    for name, value in attributes.items():
        tag = tag.set(name, value)
    return tag.without("patternContentUnits") if content_box else tag
