"""A picture or a mask as regions that do not overlap, each with one colour or gradient.

`regions.py` does this for a few flat levels. With gradients, soft masks and blend modes can be
worked into the paint of the art as well.
"""

from collections.abc import Sequence

from maskport.geometry.booleans import Region
from maskport.ir import TRANSPARENT, WHITE, Color, Content, Geometry, Group, Mask, Node, Shape
from maskport.ir.paints import colors_of
from maskport.ir.ramps import between
from maskport.passes.paint_mixing import Inexact, Plain, Rule, mixed, placed_paint
from maskport.passes.regions import Cutter

Patchwork = list[tuple[Region, Plain]]
"""It is clear outside its regions. A mask's coverage is its alpha."""

_MOST_PATCHES = 48


def over(under: Color, top: Color) -> Color:
    return between(under, top.with_alpha(1.0), top.alpha, premultiplied=True)


def through(color: Color, fade: Color) -> Color:
    return color.faded(fade.alpha)


def combined(a: Patchwork, b: Patchwork, rule: Rule) -> Patchwork:
    regions: dict[Plain, Region] = {}

    def add(paint: Plain, region: Region, without: Patchwork) -> None:
        if not any(color.alpha > 1e-9 for color in colors_of(paint)):
            return
        for other, _ in without:
            region -= other
        if not region.is_empty:
            regions[paint] = regions[paint] | region if paint in regions else region

    for first, mine in a:
        add(mixed(mine, TRANSPARENT, rule), first, b)
        for second, theirs in b:
            if not (both := first & second).is_empty:
                add(mixed(mine, theirs, rule), both, [])
    for second, theirs in b:
        add(mixed(TRANSPARENT, theirs, rule), second, a)
    if len(regions) > _MOST_PATCHES:
        raise Inexact("it has too many parts")
    return [(region, paint) for paint, region in regions.items()]


def uniform(opacity: float, cutter: Cutter) -> Patchwork:
    return [(cutter.everywhere, WHITE.with_alpha(opacity))]


def of_nodes(nodes: Sequence[Node], cutter: Cutter, within: Region) -> Patchwork:
    """What baked nodes draw inside a region."""
    total: Patchwork = []
    for node in nodes:
        if not cutter.box(node.bounds).bounds.overlaps(within.bounds):
            continue
        if isinstance(node, Shape):
            drawn = [(cutter.region(node.geometry) & within, placed_paint(node))]
        elif isinstance(node, Group) and not node.filters and not node.reads_backdrop:
            drawn = of_nodes(node.children, cutter, within)
            if node.mask:
                drawn = combined(drawn, of_mask(node.mask, cutter, within), through)
            if node.opacity < 1:
                drawn = combined(drawn, uniform(node.opacity, cutter), through)
        else:
            raise Inexact("a filter, a bitmap or a blend mode is part of it")
        total = combined(total, drawn, over)
    return total


def of_mask(mask: Mask, cutter: Cutter, within: Region) -> Patchwork:
    """The masks that the portable profile leaves: clips and pictures."""
    if isinstance(mask, Geometry):
        return [(cutter.region(mask), WHITE)]
    if not isinstance(mask, Content) or mask.channel == "linear-luminance":
        raise Inexact("its parts could not be combined")
    by_alpha = mask.channel == "alpha"
    level: Rule = lambda c, _: WHITE.with_alpha(round(c.alpha * (by_alpha or c.luminance), 6))
    return combined(of_nodes(mask.children, cutter, within), [], level)
