"""Reduce a scene to what OpenVG can draw, in the surface's coordinates with y up."""

from collections.abc import Sequence
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.openvg.direct import distributed
from maskport.geometry import Affine, Box
from maskport.geometry.flatten import as_polygons
from maskport.io.openvg.enums import BLENDS, LEAST_DASH_COUNT, LEAST_RAMP_STOPS
from maskport.ir import (
    Bitmap,
    Color,
    Content,
    Geometry,
    Group,
    Image,
    LinearGradient,
    Node,
    Paint,
    Pattern,
    RadialGradient,
    Scene,
    Shape,
    Stop,
)
from maskport.ir.nodes import label_of
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder, with_parts
from maskport.passes.bake import baked
from maskport.passes.normalize import normalized
from maskport.passes.rasterize import rasterized, with_bitmap_paint
from maskport.passes.simplify import spliced
from maskport.raster import picture
from maskport.raster.color import packed, unpacked
from maskport.raster.differences import channel_differences
from maskport.raster.images import sampled_size, texture

# No implementation that we know of allows more stops or dashes than this.
_MOST_ENTRIES = 256
_MOST_CURVES = 1024


def prepared(scene: Scene, layers: bool, diagnostics: Diagnostics) -> tuple[Node, ...]:
    box = scene.box
    nodes = normalized(scene, diagnostics, operators=True, conic_gradients=True, bake=True).children
    root: Value = Group(nodes, isolated=True)
    done: dict[Value, Value] = {}
    for value in postorder([root], _drawn_as_vectors):
        inner = [done[part] for part in _drawn_as_vectors(value)]
        rebuilt = with_parts(value, inner) if inner else value
        done[value] = _drawable(rebuilt, box, diagnostics)
    result = done[root]
    assert isinstance(result, Group)
    nodes = baked(result.children, Affine(1, 0, 0, -1, 0, box.height))
    return nodes if layers else _without_layers(nodes, scene, diagnostics)


def _without_layers(
    nodes: tuple[Node, ...], scene: Scene, diagnostics: Diagnostics
) -> tuple[Node, ...]:
    direct = tuple(distributed(nodes))
    errors = channel_differences(
        *(picture(n, scene.box, premultiplied=True) for n in (nodes, direct))
    )
    if errors.max() > 1:
        diagnostics.add("no-layers", int((errors > 1).sum()), int(errors.max()))
    return direct


def _drawn_as_vectors(value: Value) -> Sequence[Value]:
    """Its parts, unless they are inside a pattern or a filter and become pixels with it."""
    opaque = isinstance(value, Shape) or (isinstance(value, Group) and value.filters)
    return () if opaque else parts(value)


def _drawable(value: Value, window: Box, diagnostics: Diagnostics) -> Value:
    if isinstance(value, Shape):
        return _shape(value, window, diagnostics)
    if isinstance(value, Geometry):
        return _fillable(value, value, diagnostics)
    if isinstance(value, Image):
        return _image(value)
    if isinstance(value, Group) and value.filters:
        diagnostics.add(
            "rasterized", label_of(value), "OpenVG cannot run its filter", line=value.line
        )
        return rasterized([value], window)
    if isinstance(value, Content) or (isinstance(value, Group) and value.is_layer):
        return replace(value, children=_siblings(value.children, window, diagnostics))
    return value


def _siblings(nodes: Sequence[Node], window: Box, diagnostics: Diagnostics) -> tuple[Node, ...]:
    result: list[Node] = []
    for node in _unwrapped(nodes):
        if isinstance(node, Group) and node.blend not in BLENDS and node.blend != "plus-lighter":
            why = f"OpenVG has no blend mode {node.blend}"
            diagnostics.add(
                "rasterized", f"{label_of(node)} with what lies under it", why, line=node.line
            )
            box = node.bounds.intersection(window).on_pixels()
            image = rasterized([*result, node], box)
            node = Group((image,), mask=Geometry.of_box(box), blend="copy")
        result.append(node)
    return spliced(result)


def _unwrapped(nodes: Sequence[Node]) -> list[Node]:
    """Without the groups that are no layers. A nameless child takes the group's name."""
    result: list[Node] = []
    for node in nodes:
        if isinstance(node, Group) and not node.is_layer:
            inner = _unwrapped(node.children)
            result += (child if child.name else replace(child, name=node.name) for child in inner)
        else:
            result.append(node)
    return result


def _image(image: Image) -> Image:
    """A bitmap far finer than the surface is averaged down: devices sample only bilinearly."""
    width, height = sampled_size(image.bitmap, image.transform, image.smooth)
    box = Box(0, 0, width, height)
    if box == image.bitmap.box:
        return image
    bitmap = Bitmap(unpacked(packed(texture(image.bitmap, width, height))))
    return replace(
        image,
        bitmap=bitmap,
        transform=box.fitted_into(image.bitmap.box, "none").then(image.transform),
    )


def _native_paint(paint: Paint) -> Paint | None:
    if isinstance(paint, Color):
        return paint
    if isinstance(paint, Pattern) or len(paint.stops) > _MOST_ENTRIES:
        return None
    if not isinstance(paint, RadialGradient):
        return paint if isinstance(paint, LinearGradient) else None
    apart, start = (
        abs(complex(paint.fx - paint.cx, paint.fy - paint.cy)),
        paint.focal_radius / paint.radius,
    )
    if not start:
        return paint if apart < 0.999 * paint.radius else None
    if apart or start >= 1 or paint.spread != "pad":
        return None
    stops = tuple(Stop(start + at * (1 - start), color) for at, color in paint.stops)
    return replace(paint, stops=stops, focal_radius=0.0)


def _fillable(geometry: Geometry, owner: Shape | Geometry, diagnostics: Diagnostics) -> Geometry:
    """The Khronos implementation spends 256 edges on any curve, and runs out of them."""
    curves = geometry.path.verbs.count("C")
    if curves <= _MOST_CURVES or geometry.stroke or geometry.bounds.is_empty:
        return geometry
    what = f"{curves} curves in {label_of(owner)}, now lines"
    limit = f"the {_MOST_CURVES} that the Khronos implementation can fill"
    diagnostics.add("engine-limit", what, limit, line=owner.line)
    return replace(geometry, path=as_polygons(geometry.path, geometry.transform))


def _shape(shape: Shape, window: Box, diagnostics: Diagnostics) -> Node:
    paint, stroke, what = _native_paint(shape.paint), shape.geometry.stroke, label_of(shape)
    if stroke and len(stroke.dashes) > _MOST_ENTRIES:
        diagnostics.add(
            "rasterized", what, "its dash pattern is too long for OpenVG", line=shape.line
        )
        return rasterized([shape], window)
    if paint is None:
        diagnostics.add(
            "rasterized", f"the paint of {what}", "OpenVG has no such paint", line=shape.line
        )
        return with_bitmap_paint(shape, window)
    for count, least, noun in (
        (len(getattr(paint, "stops", ())), LEAST_RAMP_STOPS, "gradient stops"),
        (len(stroke.dashes if stroke else ()), LEAST_DASH_COUNT, "dash lengths"),
    ):
        if count > least:
            limit = f"the {least} that every OpenVG allows"
            diagnostics.add("engine-limit", f"{count} {noun} in {what}", limit, line=shape.line)
    geometry = _fillable(shape.geometry, shape, diagnostics)
    unchanged = paint is shape.paint and geometry is shape.geometry
    return shape if unchanged else replace(shape, geometry=geometry, paint=paint)
