"""The <image> element, and the forms of it that renderers trip over."""

from __future__ import annotations

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.geometry import IDENTITY, Affine
from maskport.ir import Image
from maskport.ir.walk import values
from maskport.passes import stand_ins
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.structure import REDRAWN


def _placed_image(item: Item) -> tuple[Image, Affine] | None:
    nodes, matrix = item.content.nodes if item.kind == "image" else (), IDENTITY
    while len(nodes) == 1 and not isinstance(nodes[0], Image):
        matrix, nodes = (
            getattr(nodes[0], "transform", IDENTITY).then(matrix),
            getattr(nodes[0], "children", ()),
        )
    return (nodes[0], matrix) if len(nodes) == 1 and isinstance(nodes[0], Image) else None


def _is_fitted(editor: Editor, item: Item) -> bool:
    placed = _placed_image(item)
    if placed is None:
        return False
    box = placed[0].bounds.transformed(placed[1])
    sizes = (editor.document.length(item.element, n, item.context) for n in ("width", "height"))
    return any(abs(size - own) > own / 200 for size, own in zip(sizes, (box.width, box.height)))


def _has_alpha(_: Editor, item: Item) -> bool:
    images = values(item.content.nodes) if item.kind == "image" else ()
    return any(isinstance(image, Image) and not image.bitmap.is_opaque for image in images)


_TRACED = Rewrite(
    "it is traced, as it has one colour",
    lambda image, setting: stand_ins.for_image(image, setting.area),
    approximates=True,
    method="tracing",
)

RULES = (
    Rule(
        "image-aspect-ratio", "an image that is fitted into its box", REDRAWN, as_drawn=_is_fitted
    ),
    Rule("image-alpha", "the transparent pixels of an image", as_drawn=_has_alpha),
    Rule(
        "images",
        "an image",
        (_TRACED,),
        in_art=lambda node: isinstance(node, Image),
        as_drawn=lambda _, item: item.kind == "image",
        left_out=lambda _: [],
        advice="trace it in the editor",
    ),
)
