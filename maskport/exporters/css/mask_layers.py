"""Masks as lists of CSS mask layers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.css.clips import Lengths
from maskport.exporters.css.gradients import as_gradient, level_color
from maskport.exporters.css.images import picture_url
from maskport.exporters.css.sheet import LONGEST_VARIABLE, Declarations
from maskport.geometry.pathdata import format_number
from maskport.ir import BLACK, Constant, Content, Geometry, Mask, Mix, Node, Subtract, Union
from maskport.ir.masks import (
    Combination,
    chain_parent,
    factors,
    intersect,
    is_one,
    pixel_rectangles,
    united_geometries,
)
from maskport.ir.nodes import label_of
from maskport.ir.value import Value
from maskport.passes.paint_masks import MaskPainter, Visible
from maskport.passes.rasterize import without_conic_gradients

_PREFIXED = {
    "add": "source-over",
    "intersect": "source-in",
    "subtract": "source-out",
    "exclude": "xor",
}
_WORTH_A_VARIABLE = 2000
_MOST_BOXES = 8


class MaskLayer(NamedTuple):
    """One layer; or, for a variable, several. Its fields are items of the lists."""

    image: str
    mode: str = "alpha"
    composite: str = "add"
    position: str = "0 0"
    size: str = "100% 100%"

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
        self._view = Visible(lengths.box)
        self._painter = MaskPainter(self._view)
        self._shared: dict[Mask, MaskLayer] = {}
        self._sizes: dict[MaskLayer, int] = {}

    def _image(self, nodes: Sequence[Node]) -> str:
        box = self._lengths.box
        nodes = self._painter.nodes(
            without_conic_gradients(nodes, box, self._diagnostics), self._view
        )
        return picture_url(nodes, box, self._precision)

    def _rectangle(self, mask: Mask) -> tuple[MaskLayer, float] | None:
        """One level in a box, with that level. Browsers snap a layer's box to whole pixels."""
        lengths, whole = self._lengths, self._lengths.box
        box, level = whole, 1.0
        for factor in factors(mask, 4):
            if isinstance(factor, Constant):
                level *= factor.level
                continue
            found = factor.as_rectangle() if isinstance(factor, Geometry) else None
            if found is None or not (found := found.intersection(whole)).is_on_pixels:
                return None
            box = box.intersection(found.on_pixels())
        if box.is_empty:
            box, level = whole, 0.0
        layer = MaskLayer(f"linear-gradient({level_color(level)} 0 0)")
        if box == whole:
            return layer, level
        position = lengths.pair(box.x0, box.y0)
        if lengths.scaling:
            # A percentage in a position is of the room that the layer leaves.
            rooms = (box.x0, whole.width - box.width), (box.y0, whole.height - box.height)
            position = " ".join(
                format_number(100 * at / (room or 1), 5) + "%" for at, room in rooms
            )
        return layer._replace(position=position, size=lengths.pair(box.width, box.height)), level

    def layer(self, mask: Mask, composite: str = "add") -> MaskLayer:
        if plain := self._rectangle(mask):
            return plain[0]._replace(composite=composite)
        found = as_gradient(mask, self._lengths, self._stretches)
        if found and (box := found[1].as_rectangle()) and box.contains(self._lengths.box, 1e-6):
            return MaskLayer(found[0], "alpha", composite)
        if isinstance(mask, Content) and mask.channel != "linear-luminance":
            return MaskLayer(self._image(mask.children), mask.channel, composite)
        if isinstance(mask, Subtract | Mix):
            return MaskLayer(
                self._image(self._painter.painting(mask, self._view)), "luminance", composite
            )
        parts: Sequence[Mask] = united_geometries(mask, 64) or [mask]
        return MaskLayer(
            self._image([self._painter.cover(part, BLACK, self._view) for part in parts]),
            "alpha",
            composite,
        )

    def _hole(self, mask: Mask) -> list[MaskLayer]:
        if (plain := self._rectangle(mask)) and plain[1] == 1:
            # CSS cannot subtract an upper layer; but filled first, the box then excludes itself.
            return [plain[0]._replace(composite="exclude"), plain[0]]
        image = self._image(self._painter.inverse(mask, self._view))
        return [MaskLayer(image, "luminance", "intersect")]

    def _is_edit(self, mask: Mask) -> bool:
        if isinstance(mask, Mix):
            return bool(pixel_rectangles(mask.selector, 1))
        if not isinstance(mask, Combination) or self._rectangle(mask):
            return False
        parts = united_geometries(mask, 64)
        return not parts or (len(parts) <= _MOST_BOXES and all(map(self._rectangle, parts)))

    def _edit(self, mask: Mask) -> list[MaskLayer]:
        if isinstance(mask, Mix):
            return [self.layer(intersect(mask.inside, mask.selector)), *self._hole(mask.selector)]
        assert isinstance(mask, Combination)
        if isinstance(mask, Subtract):
            return self._hole(mask.b)
        return [self.layer(mask.b, "add" if isinstance(mask, Union) else "intersect")]

    def _base(self, mask: Mask) -> list[MaskLayer]:
        if (
            isinstance(mask, Mix)
            and isinstance(mask.inside, Subtract)
            and is_one(mask.inside.a)
            and mask.inside.b is mask.outside
        ):
            return [self.layer(mask.outside, "exclude"), *self.layers(mask.selector)]
        return [self.layer(mask)]

    def layers(self, mask: Mask) -> list[MaskLayer]:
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

    def _size(self, layers: list[MaskLayer]) -> int:
        return sum(self._sizes.get(layer) or len(layer.image) + 2 for layer in layers)

    def _kept(self, mask: Mask, layers: list[MaskLayer]) -> list[MaskLayer]:
        size = self._size(layers)
        alone_too_long = size > LONGEST_VARIABLE and not any(layer.is_variable for layer in layers)
        if self._uses[mask] < 2 or size < _WORTH_A_VARIABLE or alone_too_long:
            return layers
        names = [f"--mask-{len(self._shared) + 1}-{field}" for field in MaskLayer._fields]
        self.variables.update((name, ", ".join(items)) for name, items in zip(names, zip(*layers)))
        self._shared[mask] = variable = MaskLayer(*(f"var({name})" for name in names))
        self._sizes[variable] = size
        return [variable]

    def declarations(self, layers: list[MaskLayer], mask: Mask) -> Declarations:
        lists = dict(zip(MaskLayer._fields, zip(*layers)))
        shared = any(layer.is_variable for layer in layers)
        if shared and self._size(layers) > LONGEST_VARIABLE:
            self._diagnostics.add("mask-too-long", label_of(mask), line=mask.line)
        # A short list repeats, so one place says it for all layers.
        values = {
            key: ", ".join(
                items[:1] if key in ("position", "size") and len(set(items)) == 1 else items
            )
            for key, items in lists.items()
        } | {"repeat": "no-repeat"}
        if len(layers) == 1 and not shared:
            del values["composite"]
        result: Declarations = {}
        if not shared:
            same = ("image", "position", "size", "repeat")
            result |= {f"-webkit-mask-{key}": values[key] for key in same}
            if "composite" in values:
                prefixed = (_PREFIXED[item] for item in values["composite"].split(", "))
                result["-webkit-mask-composite"] = ", ".join(prefixed)
            if "luminance" in values["mode"]:
                result["-webkit-mask-source-type"] = values["mode"]
        return result | {f"mask-{key}": value for key, value in values.items()}
