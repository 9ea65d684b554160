"""Inline SVG whose ids are its own, in a declarative shadow tree."""

from collections.abc import Sequence

from maskport.exporters.css.images import stretched_over
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.writer import Writer
from maskport.exporters.text import Tag
from maskport.geometry import Box
from maskport.ir import Node
from maskport.passes.paint_masks import Visible

# No rule of the fragment's stylesheet reaches the tree.
_FILLING = {"width": "100%", "height": "100%", "display": "block"}
_TREE = {"shadowrootmode": "open", "shadowrootclonable": ""}


def in_shadow_tree(
    nodes: Sequence[Node], writer: Writer, box: Box, precision: int | None
) -> list[Tag]:
    """The nodes must have been through the MaskPainter.

    `innerHTML` makes no tree, and then the host shows its child: the same art, by the page's ids.
    The definitions for that stand beside the host, where they work for every copy.
    """
    inner = Writer(Ids(None, hashed=False), box, precision)
    inner.handed_down = writer.handed_down
    svg = Tag("svg", stretched_over(box) | _FILLING, inner.content(nodes, Visible(box)))
    for tag in svg.descendants():
        if names := tag.attributes.pop("class", ""):
            tag.attributes["part"] = f"{tag.attributes.get('part', '')} {names}".lstrip()
    tags = writer.content(nodes, Visible(box))
    definitions = [tag for tag in tags if tag.name in ("defs", "mask")]
    fallback = Tag("svg", stretched_over(box), tags[len(definitions) :])
    host = Tag("div", children=[Tag("template", dict(_TREE), [svg]), fallback])
    return [Tag("svg", stretched_over(box), definitions), host] if definitions else [host]
