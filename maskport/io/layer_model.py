"""The layer tree. These classes are the JSON's schema, its validator and the Python builders."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

FORMAT_VERSION = 1

Real = Annotated[float, Meta(ge=-3.4e38, le=3.4e38)]
Size = Annotated[float, Meta(ge=0, le=3.4e38)]
Share = Annotated[float, Meta(ge=0, le=1)]
Matrix = tuple[Real, Real, Real, Real, Real, Real]
Corners = tuple[Real, Real, Real, Real]
"""Left, top, right and bottom."""
MaskMode = Literal["geometry", "alpha", "luminance", "linear-luminance", "stroke"]
CssBlend = Literal[
    "normal", "multiply", "screen", "overlay", "darken", "lighten", "color-dodge", "color-burn",
    "hard-light", "soft-light", "difference", "exclusion", "hue", "saturation", "color",
    "luminosity", "plus-lighter",
]  # fmt: skip
BlendMode = Literal[CssBlend, "copy", "source-in", "destination-in", "destination-over", "add"]


class _Strict(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class _Gradient(_Strict, frozen=True, kw_only=True, tag_field="type"):
    stops: Annotated[Sequence[tuple[Share, str]], Meta(min_length=1)]
    spread: Literal["pad", "repeat", "reflect"] = "pad"
    transform: Matrix | None = None
    premultiplied: bool = False


class LinearGradient(_Gradient, frozen=True, tag="linear"):
    x1: Real
    y1: Real
    x2: Real
    y2: Real


class RadialGradient(_Gradient, frozen=True, tag="radial"):
    cx: Real
    cy: Real
    radius: Annotated[float, Meta(gt=0, le=3.4e38)]
    fx: Real | None = None
    fy: Real | None = None
    focal_radius: Size = 0.0


class ConicGradient(_Gradient, frozen=True, tag="conic"):
    """One clockwise turn about the origin, from straight up. `transform` places it."""


class Pattern(_Strict, frozen=True, tag_field="type", tag="pattern"):
    tile: Corners
    children: Sequence[Node]
    transform: Matrix | None = None


Paint = str | LinearGradient | RadialGradient | ConicGradient | Pattern


class _Step(_Strict, frozen=True, kw_only=True, tag_field="type"):
    inputs: Sequence[int] | None = None
    """Earlier steps by index; -1 is the source, -2 its alpha. By default, the step before."""
    region: Corners | None = None
    linear: bool = False


class Blur(_Step, frozen=True, tag="blur"):
    x: Size
    y: Size


class Offset(_Step, frozen=True, tag="offset"):
    dx: Real
    dy: Real


class Flood(_Step, frozen=True, tag="flood"):
    color: str


class ColorMatrix(_Step, frozen=True, tag="color_matrix"):
    values: Annotated[tuple[Real, ...], Meta(min_length=20, max_length=20)]


class Blend(_Step, frozen=True, tag="blend"):
    mode: CssBlend


class Composite(_Step, frozen=True, tag="composite"):
    operator: Literal["over", "in", "out", "atop", "xor", "lighter", "arithmetic"]
    k: tuple[Real, Real, Real, Real] = (0.0, 0.0, 0.0, 0.0)


class Merge(_Step, frozen=True, tag="merge"):
    pass


class Morphology(_Step, frozen=True, tag="morphology"):
    dilate: bool
    x: Size
    y: Size


class ComponentTransfer(_Step, frozen=True, tag="component_transfer"):
    functions: Annotated[
        Sequence[
            tuple[Literal["identity", "table", "discrete", "linear", "gamma"], tuple[Real, ...]]
        ],
        Meta(min_length=4, max_length=4),
    ]


class DropShadow(_Step, frozen=True, tag="drop_shadow"):
    dx: Real
    dy: Real
    x: Size
    y: Size
    color: str


class Turbulence(_Step, frozen=True, tag="turbulence"):
    x: Size
    y: Size
    octaves: Annotated[int, Meta(ge=0, le=255)] = 1
    seed: Annotated[int, Meta(ge=-(2**31), lt=2**31)] = 0
    fractal: bool = False
    stitch: bool = False


class Displacement(_Step, frozen=True, tag="displacement"):
    scale: Real
    x_channel: Literal["R", "G", "B", "A"] = "A"
    y_channel: Literal["R", "G", "B", "A"] = "A"


class Picture(_Step, frozen=True, tag="picture"):
    children: Sequence[Node]
    is_image: bool = False


class Tile(_Step, frozen=True, tag="tile"):
    pass


class Convolution(_Step, frozen=True, tag="convolution"):
    columns: Annotated[int, Meta(ge=1)]
    kernel: tuple[Real, ...]
    divisor: Real
    bias: Real
    target: tuple[int, int]
    edges: Literal["duplicate", "wrap", "none"] = "duplicate"
    keeps_alpha: bool = False
    cell: Annotated[tuple[Size, ...], Meta(max_length=2)] = ()


class Lighting(_Step, frozen=True, tag="lighting"):
    light: tuple[Literal["distant", "point", "spot"], tuple[Real, ...]]
    color: str
    height: Real = 1.0
    strength: Size = 1.0
    shininess: Annotated[float, Meta(ge=1, le=128)] | None = None
    cell: Annotated[tuple[Size, ...], Meta(max_length=2)] = ()


Step = (
    Blur
    | Offset
    | Flood
    | ColorMatrix
    | Blend
    | Composite
    | Merge
    | Morphology
    | ComponentTransfer
    | DropShadow
    | Turbulence
    | Displacement
    | Picture
    | Tile
    | Convolution
    | Lighting
)


class Filter(_Strict, frozen=True):
    region: Corners
    steps: Annotated[Sequence[Step], Meta(min_length=1)]


class _Node(_Strict, frozen=True, kw_only=True, tag_field="type"):
    id: str | None = None
    name: str | None = None
    """What it is called, where that is not its id."""
    visible: bool = True
    opacity: Share = 1.0
    blend: BlendMode = "normal"
    blur: Size = 0.0
    filters: Sequence[Filter] = ()
    transform: Matrix | None = None
    as_mask: MaskMode | None = None
    isolated: bool = False
    label: str = ""
    title: str = ""
    description: str = ""


class _Shape(_Node, frozen=True, kw_only=True):
    fill: Paint = "black"
    fill_rule: Literal["nonzero", "evenodd"] = "nonzero"
    stroke: Paint = "none"
    stroke_width: Size = 1.0
    stroke_cap: Literal["butt", "round", "square"] = "butt"
    stroke_join: Literal["miter", "round", "bevel"] = "miter"
    miter_limit: Annotated[float, Meta(ge=1, le=3.4e38)] = 4.0
    dashes: tuple[Size, ...] = ()
    dash_offset: Real = 0.0
    antialias: bool = True


class Rect(_Shape, frozen=True, tag="rect"):
    x: Real
    y: Real
    width: Size
    height: Size
    radius: Size = 0.0


class Ellipse(_Shape, frozen=True, tag="ellipse"):
    x: Real
    y: Real
    width: Size
    height: Size


class Path(_Shape, frozen=True, tag="path"):
    d: str


class Image(_Node, frozen=True, tag="image"):
    src: str
    """A data URI, a file beside the document, or `#` and a key of the document's `images`."""
    x: Real = 0.0
    y: Real = 0.0
    width: Size | None = None
    height: Size | None = None
    smooth: bool = True


class Group(_Node, frozen=True, tag="group"):
    children: Sequence[Node]


class MaskingGroup(_Node, frozen=True, tag="masking_group"):
    mask: str | Node
    """A node's id, or the node itself."""
    mode: MaskMode
    children: Sequence[Node]


class Coverage(_Node, frozen=True, tag="coverage"):
    """An expression of the mask algebra. It can only be a mask, and is the same in every mode."""

    operation: Literal["constant", "same", "union", "intersect", "subtract", "mix"]
    operands: Sequence[tuple[str, MaskMode]] = ()
    level: Share = 1.0


Node = Rect | Ellipse | Path | Image | Group | MaskingGroup | Coverage


class Document(_Strict, frozen=True, kw_only=True):
    maskport: Annotated[float, Meta(ge=FORMAT_VERSION, le=FORMAT_VERSION)]
    width: Annotated[float, Meta(gt=0)]
    height: Annotated[float, Meta(gt=0)]
    mask_order: Literal["topmost", "bottommost"] = "topmost"
    title: str = ""
    description: str = ""
    view: tuple[Corners, str] | None = None
    defs: Sequence[Node] = ()
    children: Sequence[Node]
    images: dict[str, str] = field(default_factory=dict)
    schema: str | None = field(default=None, name="$schema")
