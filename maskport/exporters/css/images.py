"""Art as an SVG image, which no page can reach into and which shares no id with it."""

from collections.abc import Sequence

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.css.sheet import image_url
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.writer import SVG, Writer
from maskport.exporters.text import Tag
from maskport.geometry import Box
from maskport.ir import Node
from maskport.ir.live import fixed, themed_levels
from maskport.ir.value import Value
from maskport.passes.paint_masks import Visible


def stretched_over(box: Box) -> dict[str, str]:
    return {"viewBox": f"0 0 {box.width} {box.height}", "preserveAspectRatio": "none"}


def picture_url(nodes: Sequence[Node], box: Box, precision: int | None) -> str:
    """The nodes must have been through the MaskPainter."""
    body = Writer(Ids(None, hashed=False), box, precision).content(fixed(nodes), Visible(box))
    return image_url(Tag("svg", {"xmlns": SVG} | stretched_over(box), body))


def report_themed_masks(roots: Sequence[Value], diagnostics: Diagnostics) -> None:
    for css, (_, line) in themed_levels(roots).items():
        diagnostics.add("not-kept", f"{css} in a mask", line=line)
