"""Masks as lists of CSS mask layers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.css.clips import Lengths
from maskport.exporters.css.gradients import as_gradient
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.writer import SVG, Writer
from maskport.exporters.text import Tag
from maskport.ir import BLACK, Content, Mask, Mix, Node, Subtract, Union
from maskport.ir.masks import (
    Combination,
    chain_parent,
    intersect,
    is_one,
    pixel_rectangles,
    united_geometries,
)
from maskport.ir.nodes import label_of
from maskport.ir.value import Value
from maskport.passes.paint_masks import MaskPainter, View
from maskport.passes.rasterize import without_conic_gradients

Declarations = dict[str, str]

_PREFIXED = {
    "add": "source-over",
    "intersect": "source-in",
    "subtract": "source-out",
    "exclude": "xor",
}
# Browsers drop a value that var() makes longer than this.
_LONGEST_VARIABLE = 1 << 21
_WORTH_A_VARIABLE = 2000


class Layer(NamedTuple):
    """One layer; or, for a variable, several. Its fields are items of the three lists."""

    image: str
    mode: str = "alpha"
    composite: str = "add"

    @property
    def is_variable(self) -> bool:
        return self.image.startswith("var(")


class LayerWriter:
    """Masks must be baked. Each edit of a mask is one more layer on top."""

    def __init__(
        self,
        lengths: Lengths,
        uses: Counter[Value],
        precision: int | None,
        stretches: bool,
        diagnostics: Diagnostics,
    ) -> None:
        self.variables: Declarations = {}
        """Layer lists that several masks start with, so that a long chain is written once."""
        self._lengths, self._uses, self._precision = lengths, uses, precision
        self._stretches, self._diagnostics = stretches, diagnostics
        self._view = View(lengths.box)
        self._painter = MaskPainter(self._view)
        self._shared: dict[Mask, Layer] = {}
        self._sizes: dict[Layer, int] = {}

    def _image(self, nodes: Sequence[Node]) -> str:
        box = self._lengths.box
        nodes = self._painter.nodes(
            without_conic_gradients(nodes, box, self._diagnostics), self._view
        )
        body = Writer(Ids(None, hashed=False), box, self._precision).content(nodes, self._view)
        frame = {
            "xmlns": SVG,
            "viewBox": f"0 0 {box.width} {box.height}",
            "preserveAspectRatio": "none",
        }
        markup = Tag("svg", frame, body).compact().replace("'", "&apos;").replace('"', "'")
        return f'url("data:image/svg+xml,{quote(markup, safe=" /:=,;()+-._" + chr(39))}")'

    def layer(self, mask: Mask, composite: str = "add") -> Layer:
        found = as_gradient(mask, self._lengths, self._stretches)
        if found and (box := found[1].as_rectangle()) and box.contains(self._lengths.box, 1e-6):
            return Layer(found[0], "alpha", composite)
        if isinstance(mask, Content) and mask.channel != "linear-luminance":
            return Layer(self._image(mask.children), mask.channel, composite)
        if isinstance(mask, Subtract | Mix):
            return Layer(
                self._image(self._painter.painting(mask, self._view)), "luminance", composite
            )
        parts: Sequence[Mask] = united_geometries(mask, 64) or [mask]
        return Layer(
            self._image([self._painter.cover(part, BLACK, self._view) for part in parts]),
            "alpha",
            composite,
        )

    def _hole(self, mask: Mask) -> Layer:
        return Layer(self._image(self._painter.inverse(mask, self._view)), "luminance", "intersect")

    def _is_edit(self, mask: Mask) -> bool:
        if isinstance(mask, Mix):
            return bool(pixel_rectangles(mask.selector, 1))
        return isinstance(mask, Combination) and not united_geometries(mask, 64)

    def _edit(self, mask: Mask) -> list[Layer]:
        if isinstance(mask, Mix):
            return [self.layer(intersect(mask.inside, mask.selector)), self._hole(mask.selector)]
        assert isinstance(mask, Combination)
        if isinstance(mask, Subtract):
            return [self._hole(mask.b)]
        return [self.layer(mask.b, "add" if isinstance(mask, Union) else "intersect")]

    def _base(self, mask: Mask) -> list[Layer]:
        if (
            isinstance(mask, Mix)
            and isinstance(mask.inside, Subtract)
            and is_one(mask.inside.a)
            and mask.inside.b is mask.outside
        ):
            return [self.layer(mask.outside, "exclude"), *self.layers(mask.selector)]
        return [self.layer(mask)]

    def layers(self, mask: Mask) -> list[Layer]:
        """From the top down."""
        edits: list[Mask] = []
        while mask not in self._shared and self._is_edit(mask) and (parent := chain_parent(mask)):
            edits.append(mask)
            mask = parent
        if (
            edits
            and isinstance(first := edits[-1], Subtract)
            and mask not in self._shared
            and not isinstance(mask, Mix)
        ):
            # CSS subtracts what lies below from the top layer, which suits a first edit only.
            layers = self._kept(edits.pop(), [self.layer(mask, "subtract"), self.layer(first.b)])
        else:
            layers = (
                [self._shared[mask]] if mask in self._shared else self._kept(mask, self._base(mask))
            )
        for edit in reversed(edits):
            layers = self._kept(edit, self._edit(edit) + layers)
        return layers

    def _size(self, layers: list[Layer]) -> int:
        return sum(self._sizes.get(layer) or len(layer.image) + 2 for layer in layers)

    def _kept(self, mask: Mask, layers: list[Layer]) -> list[Layer]:
        size = self._size(layers)
        alone_too_long = size > _LONGEST_VARIABLE and not any(layer.is_variable for layer in layers)
        if self._uses[mask] < 2 or size < _WORTH_A_VARIABLE or alone_too_long:
            return layers
        names = [f"--mask-{len(self._shared) + 1}-{field}" for field in Layer._fields]
        self.variables.update((name, ", ".join(items)) for name, items in zip(names, zip(*layers)))
        self._shared[mask] = variable = Layer(*(f"var({name})" for name in names))
        self._sizes[variable] = size
        return [variable]

    def declarations(self, layers: list[Layer], mask: Mask) -> Declarations:
        images, modes, composites = (", ".join(items) for items in zip(*layers))
        shared = any(layer.is_variable for layer in layers)
        if shared and self._size(layers) > _LONGEST_VARIABLE:
            self._diagnostics.add("mask-too-long", label_of(mask), line=mask.line)
        values = {"image": images, "position": "0 0", "size": "100% 100%", "repeat": "no-repeat"}
        result: Declarations = {}
        if not shared and _WORTH_A_VARIABLE < len(images) < _LONGEST_VARIABLE // 2:
            result["--mask-image"], values["image"] = images, "var(--mask-image)"
        if not shared:
            result |= {f"-webkit-mask-{key}": value for key, value in values.items()}
            if len(layers) > 1:
                result["-webkit-mask-composite"] = ", ".join(
                    _PREFIXED[layer.composite] for layer in layers
                )
            if "luminance" in modes:
                result["-webkit-mask-source-type"] = modes
        result |= {f"mask-{key}": value for key, value in values.items()} | {"mask-mode": modes}
        return result | ({"mask-composite": composites} if shared or len(layers) > 1 else {})


def rule(selector: str, declarations: Declarations) -> list[str]:
    return [selector + " {", *(f"  {name}: {value};" for name, value in declarations.items()), "}"]
