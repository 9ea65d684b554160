"""Filters as SVG elements."""

from collections.abc import Iterable

from maskport.exporters.svg.numbers import color_attributes, significant
from maskport.exporters.text import Tag
from maskport.geometry import Box
from maskport.ir import Filter
from maskport.ir import filters as f

_TRANSFER_FIELDS = {"linear": ("slope", "intercept"), "gamma": ("amplitude", "exponent", "offset")}


def box_attributes(box: Box) -> dict[str, str]:
    return dict(zip(("x", "y", "width", "height"), map(significant, box.xywh)))


def _list(values: Iterable[float]) -> str:
    return " ".join(map(significant, values))


def _pair(x: float, y: float) -> str:
    return _list((x,) if x == y else (x, y))


def _transfer(channel: str, function: f.Transfer) -> Tag:
    fields = dict(zip(_TRANSFER_FIELDS.get(function.kind, ()), map(significant, function.values)))
    return Tag(
        "feFunc" + channel,
        {"type": function.kind} | (fields or {"tableValues": _list(function.values)}),
    )


def _operation(operation: f.Operation) -> Tag:
    match operation:
        case f.Blur(x, y):
            return Tag("feGaussianBlur", {"stdDeviation": _pair(x, y)})
        case f.Offset(dx, dy):
            return Tag("feOffset", {"dx": significant(dx), "dy": significant(dy)})
        case f.Flood(color):
            return Tag("feFlood", color_attributes(color, "flood-color", "flood-opacity"))
        case f.ColorMatrix(values):
            return Tag("feColorMatrix", {"values": _list(values)})
        case f.Blend(mode):
            return Tag("feBlend", {"mode": mode})
        case f.Composite(operator, k):
            factors = {f"k{index}": significant(value) for index, value in enumerate(k, 1) if value}
            return Tag("feComposite", {"operator": operator, **factors})
        case f.Morphology(dilate, x, y):
            return Tag(
                "feMorphology", {"operator": "dilate" if dilate else "erode", "radius": _pair(x, y)}
            )
        case f.ComponentTransfer(functions):
            changed = (pair for pair in zip("RGBA", functions) if pair[1].kind != "identity")
            return Tag("feComponentTransfer", children=(_transfer(*pair) for pair in changed))
        case f.DropShadow(dx, dy, x, y, color):
            shape = {"dx": significant(dx), "dy": significant(dy), "stdDeviation": _pair(x, y)}
            return Tag(
                "feDropShadow", shape | color_attributes(color, "flood-color", "flood-opacity")
            )
    return Tag("feMerge")


def filter_tag(effect: Filter) -> Tag:
    names = {f.SOURCE: "SourceGraphic", f.SOURCE_ALPHA: "SourceAlpha"}
    tags: list[Tag] = []

    def name(index: int) -> str:
        return (
            names[index] if index < 0 else tags[index].attributes.setdefault("result", f"r{index}")
        )

    for index, step in enumerate(effect.primitives):
        tag = _operation(step.operation)
        if isinstance(step.operation, f.Merge):
            tag.children = [Tag("feMergeNode", {"in": name(source)}) for source in step.inputs]
        else:
            for key, source in zip(("in", "in2"), step.inputs):
                if key == "in2" or source != index - 1:
                    tag.attributes[key] = name(source)
        # A subregion is inherited from the inputs, so one that returns to the whole says so.
        if step.region or any(k >= 0 and effect.primitives[k].region for k in step.inputs):
            tag.attributes |= box_attributes(step.region or effect.region)
        if step.linear:
            tag.attributes["color-interpolation-filters"] = "linearRGB"
        tags.append(tag)
    attributes = {"filterUnits": "userSpaceOnUse", **box_attributes(effect.region)}
    return Tag("filter", attributes | {"color-interpolation-filters": "sRGB"}, tags)
