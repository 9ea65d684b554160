"""Layer JSON, which holds every IR value."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

import msgspec
from msgspec.structs import replace

from maskport import ir
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.geometry import IDENTITY, Affine, Box, shapes
from maskport.geometry.pathdata import exact_path
from maskport.io import layer_model as model
from maskport.io.bitmaps import data_uri
from maskport.ir.filters import Picture
from maskport.ir.live import note_fixed_colors
from maskport.ir.nodes import stroke_of
from maskport.ir.walk import masks_missing_from, operands, use_counts, values

_STEPS = {kind.__name__: kind for kind in model.Step.__args__}
_LIST_OF_NUMBERS = re.compile(r'("(?:[^"\\]++|\\.)*+")|\[\s++([-+.\deE,\s]++)\]')


def _plain(value: Any) -> Any:
    """Whole floats as integers, and anything that is numpy's as Python's."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return (
        int(value)
        if isinstance(value, float) and value.is_integer() and abs(value) < 1e15
        else value
    )


def write(scene: ir.Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    note_fixed_colors(scene, diagnostics)
    writer = _Writer(scene, options.mask_order)
    children = writer.nodes(scene.children)
    document = model.Document(
        maskport=1,
        width=scene.width,
        height=scene.height,
        mask_order="bottommost" if options.mask_order == "bottommost" else "topmost",
        title=scene.title,
        description=scene.description,
        view=scene.view,
        defs=writer.defs or (),
        children=children,
        images=dict(writer.images.values()),
    )
    text = json.dumps(_plain(msgspec.to_builtins(document, enc_hook=float)), indent=1)
    one_line = lambda found: found[1] or "[" + " ".join(found[2].split()) + "]"
    return (_LIST_OF_NUMBERS.sub(one_line, text) + "\n").encode()


def _color(color: ir.Color) -> str:
    levels = [round(channel * 255) for channel in color]
    if all(level / 255 == channel for level, channel in zip(levels, color)):
        return "#" + bytes(levels[:3] if color.alpha == 1 else levels).hex()
    return "color(srgb {!r} {!r} {!r} / {!r})".format(*map(float, color))


def _matrix(matrix: Affine) -> model.Matrix | None:
    return None if matrix == IDENTITY else matrix


def _corners(box: Box) -> model.Corners:
    return box if box.is_finite else (0, 0, 0, 0)


def _filter(effect: ir.Filter, writer: _Writer) -> model.Filter:
    steps = []
    for operation, inputs, region, linear in effect.primitives:
        fields: dict[str, Any] = {
            k: _color(v) if k == "color" else v for k, v in operation._asdict().items()
        }
        if isinstance(operation, Picture):
            fields["children"] = writer.nodes(operation.children)
        box = region and _corners(region)
        steps.append(
            _STEPS[type(operation).__name__](**fields, inputs=inputs, region=box, linear=linear)
        )
    return model.Filter(_corners(effect.region), steps)


class _Writer:
    def __init__(self, scene: ir.Scene, order: str) -> None:
        self.defs: list[model.Node] = []
        self.images: dict[ir.Bitmap, tuple[str, str]] = {}
        self._order, self._uses = order, use_counts(scene.children)
        self._source_names = {value.name for value in values(scene.children)}
        self._ids: set[str] = set()
        self._defined: dict[ir.Mask, tuple[str, model.MaskMode]] = {}

    def _naming(self, name: str, needs_id: bool = False) -> dict[str, Any]:
        """Ids must be unique; names need not be."""
        if name and name not in self._ids:
            self._ids.add(name)
            return {"id": name}
        if not needs_id:
            return {"name": name or None}
        number = len(self.defs) + 1
        while f"mask-{number}" in self._ids or f"mask-{number}" in self._source_names:
            number += 1
        self._ids.add(f"mask-{number}")
        return {"id": f"mask-{number}", "name": name}

    def nodes(self, nodes: Sequence[ir.Node]) -> list[model.Node]:
        result: list[model.Node] = []
        for before, node in zip([None, *nodes], nodes):
            if isinstance(node, ir.Shape) and before is not None and stroke_of(before, node):
                result[-1] = replace(result[-1], **self._stroke(node.geometry, node.paint))
            else:
                naming = self._naming(node.name)
                result.append(replace(self._node(node), **naming))
        return result

    def _node(self, node: ir.Node) -> model.Node:
        if isinstance(node, ir.Shape):
            return self._shape(node.geometry, node.paint)
        if isinstance(node, ir.Image):
            if node.bitmap not in self.images:
                self.images[node.bitmap] = f"image-{len(self.images) + 1}", data_uri(node.bitmap)
            return model.Image(
                "#" + self.images[node.bitmap][0],
                smooth=node.smooth,
                transform=_matrix(node.transform),
            )
        assert isinstance(node, ir.Group)
        children = self.nodes(node.children)
        effects = tuple(_filter(effect, self) for effect in node.filters)
        result: model.Node = model.Group(children, filters=effects)
        if node.mask is not None:
            result = self._masked([result] if effects else children, node.mask)
        return replace(
            result, transform=_matrix(node.transform), opacity=node.opacity, blend=node.blend,
            isolated=node.isolated, label=node.label, title=node.title, description=node.description,
        )  # fmt: skip

    def _masked(self, children: list[model.Node], mask: ir.Mask) -> model.Node:
        if self._order == "groups" or not children:
            return model.MaskingGroup(*self._reference(mask), children)
        if self._uses[mask] > 1:
            stencil: model.Node = model.Coverage("same", [self._reference(mask)], as_mask="alpha")
        else:
            stencil, mode = self._mask_node(mask)
            stencil = replace(stencil, as_mask=mode, **self._naming(mask.name))
        return model.Group(
            [*children, stencil] if self._order == "topmost" else [stencil, *children]
        )

    def _reference(self, mask: ir.Mask) -> tuple[str, model.MaskMode]:
        for part in masks_missing_from(self._defined, mask):
            node, mode = self._mask_node(part)
            naming = self._naming(part.name, needs_id=True)
            self.defs.append(replace(node, **naming))
            self._defined[part] = naming["id"], mode
        return self._defined[mask]

    def _mask_node(self, mask: ir.Mask) -> tuple[model.Node, model.MaskMode]:
        if isinstance(mask, ir.Geometry):
            return self._shape(mask, ir.BLACK), "stroke" if mask.stroke else "geometry"
        if isinstance(mask, ir.Content):
            return model.Group(self.nodes(mask.children)), mask.channel
        if isinstance(mask, ir.Constant):
            return model.Coverage("constant", level=mask.level), "alpha"
        references = [self._reference(part) for part in operands(mask)]
        if isinstance(mask, ir.Placed):
            return model.Coverage("same", references, transform=_matrix(mask.transform)), "alpha"
        operation: Any = type(mask).__name__.lower()
        return model.Coverage(operation, references), "alpha"

    def _stroke(self, geometry: ir.Geometry, paint: ir.Paint) -> dict[str, Any]:
        names = (
            "stroke_width",
            "stroke_cap",
            "stroke_join",
            "miter_limit",
            "dashes",
            "dash_offset",
        )
        return {"stroke": self._paint(paint), **dict(zip(names, geometry.stroke or ()))}

    def _shape(self, geometry: ir.Geometry, paint: ir.Paint) -> model.Node:
        fields: dict[str, Any] = {
            "transform": _matrix(geometry.transform),
            "antialias": geometry.antialias,
        }
        if geometry.stroke:
            fields |= {"fill": "none", **self._stroke(geometry, paint)}
        else:
            fields |= {"fill": self._paint(paint), "fill_rule": geometry.rule}
        path = geometry.path
        x, y, width, height = path.hull().xywh
        # Only where the numbers give the very same path back.
        if shapes.as_ellipse(path) and path == shapes.ellipse(
            x + width / 2, y + height / 2, width / 2, height / 2
        ):
            return model.Ellipse(x, y, width, height, **fields)
        radius = (shapes.as_rounded_rectangle(path) or (None, -1.0))[1]
        if radius >= 0 and path == shapes.rounded_rectangle(
            Box.sized(x, y, width, height), [(radius, radius)] * 4
        ):
            return model.Rect(x, y, width, height, float(radius), **fields)
        return model.Path(exact_path(path), **fields)

    def _paint(self, paint: ir.Paint) -> model.Paint:
        if isinstance(paint, ir.Color):
            return _color(paint)
        if isinstance(paint, ir.Pattern):
            return model.Pattern(paint.tile, self.nodes(paint.children), _matrix(paint.transform))
        common: dict[str, Any] = {
            "stops": [(at, _color(color)) for at, color in paint.stops],
            "spread": paint.spread,
            "transform": _matrix(paint.transform),
            "premultiplied": paint.premultiplied,
        }
        if isinstance(paint, ir.LinearGradient):
            return model.LinearGradient(paint.x1, paint.y1, paint.x2, paint.y2, **common)
        if isinstance(paint, ir.RadialGradient):
            return model.RadialGradient(
                paint.cx, paint.cy, paint.radius, paint.fx, paint.fy, paint.focal_radius, **common
            )
        return model.ConicGradient(**common)
