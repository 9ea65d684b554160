"""Whether a box that is alone on a line lies where it would as a block, whatever the font."""

from maskport.importers.css.blocks import Block
from maskport.importers.style.values import Invalid, length, number
from maskport.importers.svg.document import Document

# Bounds, in ems, for the common fonts: `line-height: normal`, and how far the baseline and the
# middle of the small letters lie below the middle of a line.
_NORMAL_LINE, _BASELINE_DROP, _MIDDLE_DROP = 1.2, 0.38, 0.17


def _line_height(document: Document, block: Block) -> float:
    text, size = block.style["line-height"], block.style["font-size"]
    if text == "normal":
        return size * _NORMAL_LINE
    try:
        return size * number(text)
    except Invalid:
        return length(text, size, document.units(block.style))


def tops_its_line(document: Document, box: Block, parent: Block) -> bool:
    """It starts at the line's top, unless the font reaches higher."""
    height = box.border_box.height + box.margin[0] + box.margin[2]
    line, size = _line_height(document, parent), parent.style["font-size"]
    alignment = box.keyword("vertical-align", "baseline")
    if alignment == "top" or (document.cascade.quirks and not box.children):
        return True
    if alignment in ("middle", "bottom"):
        return height >= line + 2 * _MIDDLE_DROP * size * (alignment == "middle")
    try:
        raised = length(alignment.replace("baseline", "0"), line, document.units(box.style))
    except Invalid:
        return height >= 2 * max(line, size)
    return height + raised >= line / 2 + _BASELINE_DROP * size


def ends_its_line(document: Document, box: Block, parent: Block) -> bool:
    """Below a box on the baseline there is room for descenders, but not in quirks mode."""
    line = _line_height(document, parent)
    is_flush = box.keyword("vertical-align", "") in ("top", "middle", "bottom")
    return document.cascade.quirks or not line or (is_flush and box.border_box.height >= line)
