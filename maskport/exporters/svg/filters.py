"""Filters as SVG elements."""

from collections.abc import Callable, Iterable

from maskport.exporters.svg.numbers import color_attributes, significant
from maskport.exporters.text import Tag
from maskport.geometry import Box
from maskport.io.bitmaps import data_uri
from maskport.ir import Filter, Image
from maskport.ir import filters as f

_TRANSFER_FIELDS = {"linear": ("slope", "intercept"), "gamma": ("amplitude", "exponent", "offset")}
_LIGHT_FIELDS = {
    "distant": ("azimuth", "elevation"),
    "point": ("x", "y", "z"),
    "spot": (
        *"xyz",
        "pointsAtX",
        "pointsAtY",
        "pointsAtZ",
        "specularExponent",
        "limitingConeAngle",
    ),
}

Define = Callable[[f.Picture, Box], str]
"""Defines art with a box's corner as its origin, and returns its URL."""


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


def _stated(**attributes: tuple[str, str]) -> dict[str, str]:
    """Of attributes given as their value and their default, those that differ."""
    return {name: value for name, (value, default) in attributes.items() if value != default}


def _turbulence(noise: f.Turbulence) -> Tag:
    attributes = _stated(
        type=("fractalNoise" if noise.fractal else "", ""),
        baseFrequency=(_pair(noise.x, noise.y), "0"),
        numOctaves=(str(noise.octaves), "1"),
        seed=(str(noise.seed), "0"),
        stitchTiles=("stitch" if noise.stitch else "", ""),
    )
    return Tag("feTurbulence", attributes)


def _convolution(operation: f.Convolution) -> Tag:
    columns, rows = operation.columns, len(operation.kernel) // operation.columns
    attributes = _stated(
        order=(_pair(columns, rows), "3"),
        kernelMatrix=(_list(operation.kernel), ""),
        divisor=(significant(operation.divisor), significant(sum(operation.kernel))),
        bias=(significant(operation.bias), "0"),
        targetX=(str(operation.target[0]), str(columns // 2)),
        targetY=(str(operation.target[1]), str(rows // 2)),
        edgeMode=(operation.edges, "duplicate"),
        preserveAlpha=("true" if operation.keeps_alpha else "", ""),
        kernelUnitLength=(_list(operation.cell), ""),
    )
    return Tag("feConvolveMatrix", attributes)


def _lighting(lighting: f.Lighting) -> Tag:
    kind = "diffuse" if lighting.shininess is None else "specular"
    attributes = color_attributes(lighting.color, "lighting-color", "opacity")
    attributes.pop("opacity", None)
    attributes |= _stated(
        surfaceScale=(significant(lighting.height), "1"),
        **{kind + "Constant": (significant(lighting.strength), "1")},
        specularExponent=(significant(lighting.shininess or 1), "1"),
        kernelUnitLength=(_list(lighting.cell), ""),
    )
    source, values = lighting.light
    fields = dict(zip(_LIGHT_FIELDS[source], map(significant, values)))
    if fields.get("limitingConeAngle") == "90":
        del fields["limitingConeAngle"]
    return Tag(f"fe{kind.title()}Lighting", attributes, [Tag(f"fe{source.title()}Light", fields)])


def _picture(art: f.Picture, region: Box, define: Define) -> list[Tag]:
    """One <feImage>; and, where that has a box of its own, a step that sets the region."""
    image = art.children[0] if len(art.children) == 1 else None
    if not isinstance(image, Image) or not image.transform.is_upright or _is_mirror(image):
        return [Tag("feImage", {"href": define(art, region)})]
    box = box_attributes(image.bounds)
    tag = Tag("feImage", box | {"preserveAspectRatio": "none", "href": data_uri(image.bitmap)})
    return (
        [tag] if box == box_attributes(region) else [tag, Tag("feOffset", box_attributes(region))]
    )


def _is_mirror(image: Image) -> bool:
    return min(image.transform.a, image.transform.d) < 0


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
        case f.Turbulence():
            return _turbulence(operation)
        case f.Displacement(scale, across, down):
            channels = _stated(xChannelSelector=(across, "A"), yChannelSelector=(down, "A"))
            return Tag("feDisplacementMap", {"scale": significant(scale), **channels})
        case f.Tile():
            return Tag("feTile")
        case f.Convolution():
            return _convolution(operation)
        case f.Lighting():
            return _lighting(operation)
    return Tag("feMerge")


def filter_tag(effect: Filter, define: Define) -> Tag:
    names = {f.SOURCE: "SourceGraphic", f.SOURCE_ALPHA: "SourceAlpha"}
    tags: list[Tag] = []
    results: list[Tag] = []

    def name(index: int) -> str:
        return (
            names[index]
            if index < 0
            else results[index].attributes.setdefault("result", f"r{index}")
        )

    for index, step in enumerate(effect.primitives):
        if isinstance(step.operation, f.Picture):
            tags += _picture(step.operation, step.region or effect.region, define)
        else:
            tags.append(_operation(step.operation))
        tag = tags[-1]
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
        results.append(tag)
    attributes = {"filterUnits": "userSpaceOnUse", **box_attributes(effect.region)}
    return Tag("filter", attributes | {"color-interpolation-filters": "sRGB"}, tags)
