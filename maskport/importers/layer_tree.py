"""Layer trees, from JSON or from the builders. Both authoring models lower to the same IR."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import msgspec
import numpy as np

from maskport import ir
from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError, excerpt
from maskport.base.options import ReadOptions
from maskport.geometry import IDENTITY, Affine, Box, Stroke, shapes
from maskport.geometry.pathdata import parse_path
from maskport.importers.style.colors import parse_color
from maskport.importers.style.values import Invalid
from maskport.io import layer_model as model
from maskport.io.bitmaps import decode_bitmap
from maskport.io.files import Source
from maskport.ir import filters, masks
from maskport.ir.nodes import transformed
from maskport.ir.walk import postorder

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"')
_OPERANDS = {"constant": 0, "same": 1, "union": 2, "intersect": 2, "subtract": 2, "mix": 3}
_COMBINATIONS: dict[str, Any] = {
    "union": ir.Union,
    "intersect": ir.Intersect,
    "subtract": ir.Subtract,
    "mix": ir.Mix,
}
_FILTER_OPERATIONS = {kind.__name__: kind for kind in filters.Operation.__args__}


def read(source: Source, options: ReadOptions) -> ir.Scene:
    diagnostics = Diagnostics(source.name)
    data = source.text(diagnostics, options.encoding).encode()
    marks = np.frombuffer(
        _STRING.sub(b"", data).translate(None, bytes(set(range(256)) - set(b"{}[]"))), np.uint8
    )
    limits.check("max_nodes", int((marks == ord("{")).sum()), "the number of JSON objects")
    for opening, closing, share in ((b"{", b"}", 1), (b"[", b"]", 2)):
        depth = ((marks == ord(opening)).astype(np.int8) - (marks == ord(closing))).cumsum(
            dtype=np.int32
        )
        limits.check("max_depth", depth.max(initial=0) / share, "the nesting of JSON")
    try:
        document = msgspec.json.decode(data, type=model.Document)
    except msgspec.ValidationError as error:
        raise _invalid(error) from None
    except msgspec.DecodeError as error:
        byte = re.search(r" \(byte (\d+)\)", str(error))
        line = data.count(b"\n", 0, int(byte[1]) if byte else len(data)) + 1
        cause = str(error).replace(byte[0] if byte else "", "").removeprefix("JSON is malformed: ")
        raise MaskportError(f"malformed JSON: {cause}", line=line) from None
    return _Lowering(document, source).scene(diagnostics).resized(options.width, options.height)


def from_builders(document: model.Document, source: Source) -> ir.Scene:
    try:
        checked = msgspec.convert(msgspec.to_builtins(document, enc_hook=float), model.Document)
    except (msgspec.ValidationError, TypeError) as error:
        raise _invalid(error) from None
    return _Lowering(checked, source).scene(Diagnostics())


def _invalid(error: Exception) -> MaskportError:
    cause, _, path = str(error).partition(" - at `")
    if path == "$.maskport`":
        cause = f"this release reads format version {model.FORMAT_VERSION}"
    return MaskportError(
        f"{excerpt(path.rstrip('`'), 400) or '$'}: {excerpt(cause[:1].lower() + cause[1:], 160)}"
    )


def _matrix(values: model.Matrix | None) -> Affine:
    return Affine(*values) if values else IDENTITY


class _Lowering:
    def __init__(self, document: model.Document, source: Source) -> None:
        self._document, self._source = document, source
        self._paths: dict[int, str] = {}
        self._by_id: dict[str, list[model.Node]] = {}
        for key in ("defs", "children"):
            for node in self._walk(getattr(document, key), f"$.{key}"):
                self._by_id.setdefault(node.id or "", []).append(node)
        self._masks: dict[tuple[int, str], tuple[ir.Mask, int]] = {}
        self._bitmaps: dict[str, ir.Bitmap] = {}
        self._open: list[int] = []
        self._count = 0

    def _walk(
        self, nodes: Sequence[model.Node], path: str, listed: bool = True
    ) -> Iterator[model.Node]:
        for index, node in enumerate(nodes):
            self._paths[id(node)] = here = f"{path}[{index}]" if listed else path
            yield node
            yield from self._walk(getattr(node, "children", ()), here + ".children")
            if isinstance(node, model.MaskingGroup) and not isinstance(node.mask, str):
                yield from self._walk([node.mask], here + ".mask", listed=False)
            for k, effect in enumerate(node.filters):
                for n, step in enumerate(effect.steps):
                    inner = f"{here}.filters[{k}].steps[{n}].children"
                    yield from self._walk(getattr(step, "children", ()), inner)
            for key in ("fill", "stroke"):
                yield from self._walk(
                    getattr(getattr(node, key, None), "children", ()), f"{here}.{key}.children"
                )

    def _error(self, node: model.Node, key: str, cause: str) -> MaskportError:
        return MaskportError(f"{self._paths[id(node)]}.{key}: {cause}")

    def scene(self, diagnostics: Diagnostics) -> ir.Scene:
        document = self._document
        limits.check_size(document.width, document.height, "a surface")
        view = (Box(*document.view[0]), document.view[1]) if document.view else None
        if view and view[0].is_empty:
            raise MaskportError("$.view: the box is empty")
        nodes = self._siblings(document.children, outlines=None)
        return ir.Scene(
            document.width,
            document.height,
            nodes,
            document.title,
            document.description,
            view,
            diagnostics.all(),
        )

    def _siblings(self, nodes: Sequence[model.Node], outlines: str | None) -> tuple[ir.Node, ...]:
        """Cut a list into scopes. With `outlines`, paint is ignored and that outline is drawn."""
        topmost = self._document.mask_order == "topmost"
        result: list[ir.Node] = []
        run: list[ir.Node] = []
        # In either order, a mask closes the run of siblings on its own side.
        for node in nodes if topmost else reversed(nodes):
            if node.visible and node.as_mask:
                mask = self._mask(node, "geometry" if outlines else node.as_mask)
                result += [ir.Group(tuple(run if topmost else run[::-1]), mask=mask)] if run else []
                run = []
            elif node.visible:
                lowered = self._node(node, outlines)
                run += lowered if topmost else lowered[::-1]
        result += run
        return tuple(result if topmost else result[::-1])

    def _find(self, user: model.Node, key: str, identifier: str) -> model.Node:
        found = self._by_id.get(identifier, []) if identifier else []
        if len(found) != 1:
            raise self._error(
                user, key, f'{len(found) or "no"} nodes have the id "{excerpt(identifier)}"'
            )
        return found[0]

    def _counted(self, nodes: int) -> None:
        self._count += nodes
        limits.check("max_nodes", self._count, "the number of nodes after expanding masks")

    def _mask(self, node: model.Node, mode: model.MaskMode) -> ir.Mask:
        key = (id(node), "" if isinstance(node, model.Coverage) else mode)
        if key in self._masks:
            self._counted(self._masks[key][1])
        elif isinstance(node, model.Coverage):
            self._expressions(node)
        else:
            before = self._count
            if mode == "geometry" or mode == "stroke":
                mask = _outline(self._node(node, outlines=mode))
            else:
                nodes = self._node(node, outlines=None)
                only = nodes[0] if len(nodes) == 1 else None
                if (
                    isinstance(only, ir.Group)
                    and not (only.is_layer or only.is_described)
                    and only.transform == IDENTITY
                ):
                    nodes = only.children
                mask = ir.Content(nodes, mode)
            self._masks[key] = masks.named(mask, _name(node)), self._count - before
        return self._masks[key][0]

    def _expressions(self, root: model.Coverage) -> None:
        """Expressions can be thousands long, so this follows them without recursion."""
        pending = {id(root): root}

        def operands(key: int) -> list[int]:
            node = pending[key]
            found = [self._find(node, "operands", identifier) for identifier, _ in node.operands]
            fresh = [
                n for n in found if isinstance(n, model.Coverage) and (id(n), "") not in self._masks
            ]
            pending.update((id(n), n) for n in fresh)
            return [id(n) for n in fresh]

        for key in postorder([id(root)], operands):
            node = pending[key]
            if len(node.operands) != _OPERANDS[node.operation]:
                raise self._error(
                    node, "operands", f"{node.operation} takes {_OPERANDS[node.operation]} operands"
                )
            if operands(key):
                raise self._error(node, "operands", "the mask depends on itself")
            parts = [
                self._mask(self._find(node, "operands", name), mode) for name, mode in node.operands
            ]
            mask = (
                parts[0]
                if len(parts) == 1
                else _COMBINATIONS[node.operation](*parts)
                if parts
                else ir.Constant(node.level)
            )
            mask = masks.intersect(
                masks.placed(mask, _matrix(node.transform)), ir.Constant(node.opacity)
            )
            self._masks[key, ""] = masks.named(mask, _name(node)), 1

    def _node(self, node: model.Node, outlines: str | None) -> tuple[ir.Node, ...]:
        if id(node) in self._open:
            raise self._error(
                node, "id", "the node is masked by itself, or by a node that holds it"
            )
        self._open.append(id(node))
        limits.check("max_depth", len(self._open), "the nesting of nodes and masks")
        self._counted(1)
        nodes = self._content(node, outlines)
        self._open.pop()
        matrix, is_leaf = (
            _matrix(node.transform),
            not isinstance(node, model.Group | model.MaskingGroup),
        )
        group = ir.Group(nodes, matrix, name=_name(node))
        if not outlines:
            effects = [self._filter(node, effect) for effect in node.filters]
            if node.blur:
                bounds = effects[-1].region if effects else group.content_bounds
                effects.append(filters.filter_around(bounds, filters.Blur(node.blur, node.blur)))
            group = replace(
                group, opacity=node.opacity, blend=node.blend, filters=tuple(effects), isolated=node.isolated,
                label=node.label, title=node.title, description=node.description,
            )  # fmt: skip
        if is_leaf and not (group.is_layer or group.is_described):
            return tuple(transformed(leaf, matrix) for leaf in nodes)
        scope = nodes[0] if len(nodes) == 1 and not is_leaf else None
        if (
            isinstance(scope, ir.Group)
            and scope.mask
            and not group.filters
            and _is_bare_scope(scope)
        ):
            return (replace(group, children=scope.children, mask=scope.mask),)
        return (group,)

    def _content(self, node: model.Node, outlines: str | None) -> tuple[ir.Node, ...]:
        if isinstance(node, model.Group):
            return self._siblings(node.children, outlines)
        if isinstance(node, model.MaskingGroup):
            source = (
                self._find(node, "mask", node.mask) if isinstance(node.mask, str) else node.mask
            )
            children = self._siblings(node.children, outlines)
            if not source.visible:
                return children
            return (
                ir.Group(children, mask=self._mask(source, "geometry" if outlines else node.mode)),
            )
        if isinstance(node, model.Coverage):
            raise self._error(
                node, "type", "a coverage cannot be drawn; it belongs in defs, or needs as_mask"
            )
        return (
            (self._image(node),) if isinstance(node, model.Image) else self._shapes(node, outlines)
        )

    def _image(self, node: model.Image) -> ir.Image:
        if node.src not in self._bitmaps:
            try:
                url = (
                    self._document.images.get(node.src[1:], node.src)
                    if node.src[:1] == "#"
                    else node.src
                )
                self._bitmaps[node.src] = decode_bitmap(self._source.linked(url).data)[0]
            except LimitError:
                raise
            except MaskportError as error:
                raise self._error(node, "src", error.cause) from None
        bitmap = self._bitmaps[node.src]
        x, y = (
            1.0 if size is None else size / own
            for size, own in zip((node.width, node.height), bitmap.box[2:])
        )
        return ir.Image(bitmap, Affine(x, 0, 0, y, node.x, node.y), node.smooth, name=_name(node))

    def _shapes(
        self, node: model.Rect | model.Ellipse | model.Path, outlines: str | None
    ) -> tuple[ir.Node, ...]:
        if isinstance(node, model.Path):
            path, valid = parse_path(node.d)
            if not valid:
                raise self._error(
                    node, "d", f"the path data is invalid after {len(path.verbs)} segments"
                )
        elif isinstance(node, model.Rect):
            box = Box.sized(node.x, node.y, node.width, node.height)
            path = shapes.rounded_rectangle(box, [(node.radius, node.radius)] * 4)
        else:
            rx, ry = node.width / 2, node.height / 2
            path = shapes.ellipse(node.x + rx, node.y + ry, rx, ry)
        dashes = node.dashes * (1 + len(node.dashes) % 2) if sum(node.dashes) else ()
        stroke = Stroke(
            node.stroke_width,
            node.stroke_cap,
            node.stroke_join,
            node.miter_limit,
            dashes,
            node.dash_offset,
        )
        result = []
        for key, mode, pen in (("fill", "geometry", None), ("stroke", "stroke", stroke)):
            paint = (
                self._paint(node, key) if not outlines else ir.BLACK if outlines == mode else None
            )
            if paint is not None:
                geometry = ir.Geometry(
                    path, "nonzero" if pen else node.fill_rule, pen, antialias=node.antialias
                )
                result.append(ir.Shape(geometry, paint, name=_name(node)))
        return tuple(result)

    def _color(self, node: model.Node, key: str, text: str) -> ir.Color:
        try:
            return parse_color(text.strip())
        except Invalid:
            raise self._error(node, key, f'"{excerpt(text)}" is not a CSS colour') from None

    def _paint(self, node: model.Node, key: str) -> ir.Paint | None:
        paint = getattr(node, key)
        if isinstance(paint, str):
            return None if paint.strip().lower() == "none" else self._color(node, key, paint)
        if isinstance(paint, model.Pattern):
            if Box(*paint.tile).is_empty:
                raise self._error(node, key + ".tile", "the tile is empty")
            return ir.Pattern(
                self._siblings(paint.children, None), Box(*paint.tile), _matrix(paint.transform)
            )
        stops = tuple(
            ir.Stop(at, self._color(node, key + ".stops", color)) for at, color in paint.stops
        )
        if any(a.offset > b.offset for a, b in zip(stops, stops[1:])):
            raise self._error(node, key + ".stops", "the offsets must not fall")
        common = {
            "stops": stops,
            "spread": paint.spread,
            "transform": _matrix(paint.transform),
            "premultiplied": paint.premultiplied,
        }
        if isinstance(paint, model.LinearGradient):
            ends = paint.x1, paint.y1, paint.x2, paint.y2
            return stops[-1].color if ends[:2] == ends[2:] else ir.LinearGradient(*ends, **common)
        if isinstance(paint, model.RadialGradient):
            focus = (
                paint.cx if paint.fx is None else paint.fx,
                paint.cy if paint.fy is None else paint.fy,
            )
            return ir.RadialGradient(
                paint.cx, paint.cy, paint.radius, *focus, paint.focal_radius, **common
            )
        return ir.ConicGradient(**common)

    def _filter(self, node: model.Node, effect: model.Filter) -> ir.Filter:
        primitives = []
        for index, step in enumerate(effect.steps):
            kind = _FILTER_OPERATIONS[type(step).__name__]
            values = {name: getattr(step, name) for name in kind._fields}
            if "color" in values:
                values["color"] = self._color(node, "filters", values["color"])
            if "functions" in values:
                values["functions"] = tuple(
                    filters.Transfer(*function) for function in values["functions"]
                )
            if "light" in values:
                values["light"] = filters.Light(*values["light"])
            if "children" in values:
                values["children"] = self._siblings(values["children"], None)
            if fault := filters.fault_of(kind(**values)):
                raise self._error(node, "filters", fault)
            wanted = filters.input_count(kind)
            inputs = (index - 1,) * wanted if step.inputs is None else tuple(step.inputs)
            if (kind is not filters.Merge and len(inputs) != wanted) or not all(
                -2 <= k < index for k in inputs
            ):
                raise self._error(
                    node, "filters", f"step {index} takes {wanted} inputs, from earlier steps"
                )
            region = Box(*step.region) if step.region else None
            primitives.append(ir.Primitive(kind(**values), inputs, region, step.linear))
        return ir.Filter(Box(*effect.region), tuple(primitives))


def _name(node: model.Node) -> str:
    return (node.id or "") if node.name is None else node.name


def _is_bare_scope(group: ir.Group) -> bool:
    plain = group.opacity == 1 and group.blend == "normal" and group.transform == IDENTITY
    return plain and not (group.name or group.filters or group.isolated or group.is_described)


def _outline(nodes: Sequence[ir.Node]) -> ir.Mask:
    def outline(node: ir.Node) -> ir.Mask:
        if isinstance(node, ir.Group):
            return masks.placed(
                masks.intersect(_outline(node.children), node.mask or ir.ONE), node.transform
            )
        assert isinstance(node, ir.Shape | ir.Image)
        return node.geometry if isinstance(node, ir.Shape) else node.outline

    return masks.union_of(map(outline, nodes))
