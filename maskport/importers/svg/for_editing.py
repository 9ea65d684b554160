"""All that the code which edits a source text may use of the SVG importer.

`lint-imports` keeps `editing`, `rules` and `repair` to this module, so the rest can change freely.
"""

from maskport.importers.svg.document import (
    Built,
    Context,
    Document,
    aspect_of,
    holder,
    uses_box_units,
)
from maskport.importers.svg.font_names import is_standard as is_standard_font
from maskport.importers.svg.live import color_of, css_text, inherits
from maskport.importers.svg.live import paints as is_paint
from maskport.importers.svg.markers import MARKABLE
from maskport.importers.svg.markup import SVG
from maskport.importers.svg.masks import clip_of, mask_of
from maskport.importers.svg.page_facts import is_void, licence_comments
from maskport.importers.svg.properties import ATTRIBUTES, INHERITED, INITIAL_STYLE, Style
from maskport.importers.svg.root import image_nodes, open_document, own_size
from maskport.importers.svg.root import view_of as root_view
from maskport.importers.svg.shapes import TAGS, shape_path
from maskport.importers.svg.structure import build as build_element
from maskport.importers.svg.structure import built_text, passes_conditions, text_baseline
from maskport.importers.svg.structure import children as build_children

__all__ = [  # noqa: RUF022
    # Reading a file, while a watcher hears of each element that is drawn.
    "Built", "Context", "Document", "build_children", "build_element", "image_nodes",
    "open_document", "own_size",
    # What one element comes to.
    "aspect_of", "clip_of", "holder", "mask_of", "passes_conditions", "root_view", "shape_path",
    "uses_box_units",
    # Styles and colours.
    "ATTRIBUTES", "INHERITED", "INITIAL_STYLE", "Style", "color_of", "css_text", "inherits",
    "is_paint",
    # Text.
    "built_text", "is_standard_font", "text_baseline",
    # The markup.
    "MARKABLE", "SVG", "TAGS", "is_void", "licence_comments",
]  # fmt: skip
