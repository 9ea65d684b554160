"""The mask IR: immutable values, with no CSS, units, references or inheritance left in them."""

from maskport.ir.bitmap import Bitmap
from maskport.ir.filters import Filter, Primitive
from maskport.ir.masks import (
    ONE,
    ZERO,
    Constant,
    Content,
    Geometry,
    Intersect,
    Mask,
    Mix,
    Placed,
    Subtract,
    Union,
)
from maskport.ir.nodes import Group, Image, Node, Shape
from maskport.ir.paints import (
    BLACK,
    TRANSPARENT,
    WHITE,
    Color,
    ConicGradient,
    Gradient,
    LinearGradient,
    Paint,
    Pattern,
    RadialGradient,
    Stop,
)
from maskport.ir.scene import Scene

__all__ = [
    "BLACK",
    "ONE",
    "TRANSPARENT",
    "WHITE",
    "ZERO",
    "Bitmap",
    "Color",
    "ConicGradient",
    "Constant",
    "Content",
    "Filter",
    "Geometry",
    "Gradient",
    "Group",
    "Image",
    "Intersect",
    "LinearGradient",
    "Mask",
    "Mix",
    "Node",
    "Paint",
    "Pattern",
    "Placed",
    "Primitive",
    "RadialGradient",
    "Scene",
    "Shape",
    "Stop",
    "Subtract",
    "Union",
]
