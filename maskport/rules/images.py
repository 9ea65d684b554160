"""The <image> element, and the forms of it that renderers trip over."""

from __future__ import annotations

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.expansion import links_of
from maskport.editing.markup import Tag
from maskport.geometry import IDENTITY, Affine
from maskport.io.bitmaps import PNG_SIGNATURE, data_uri
from maskport.ir import Bitmap, Image
from maskport.ir.walk import values
from maskport.passes import stand_ins
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.structure import REDRAWN

_PNG_DEPTH = 24  # The byte of its header that gives the bits of a channel.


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


def _is_svg(editor: Editor, item: Item) -> bool:
    url = editor.document.href(item.element) if item.kind == "image" else None
    return bool(url and item.content.nodes) and url not in editor.document.bitmaps


def _in_rare_format(editor: Editor, item: Item) -> Bitmap | None:
    """An embedded bitmap, unless it is a PNG of 8 bits or a JPEG, and says so."""
    url = (editor.document.href(item.element) or "") if item.kind == "image" else ""
    if url not in editor.document.bitmaps or not url.lstrip().startswith("data:"):
        return None
    bitmap = editor.document.bitmaps[url][0]
    media_type, data = bitmap.encoded or ("", b"")
    is_named = bool(media_type) and url.startswith(f"data:{media_type};base64,")
    return None if is_named and not _is_deep_png(data) else bitmap


def _is_deep_png(data: bytes) -> bool:
    return data.startswith(PNG_SIGNATURE) and data[_PNG_DEPTH] > 8


def _encoded_anew(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    bitmap = _in_rare_format(editor, item)
    assert bitmap
    if bitmap.encoded and _is_deep_png(bitmap.encoded[1]):
        bitmap = Bitmap(bitmap.pixels)
    for name in links_of(tag):
        tag = tag.set(name, data_uri(bitmap))
    return [tag]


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
    Rule("svg-images", "an image that is an SVG", REDRAWN, as_drawn=_is_svg),
    Rule(
        "image-formats",
        "an embedded image that is no PNG of 8 bits and no JPEG, or does not say so",
        (Rewrite("it is embedded anew, as one of those", of_drawn=_encoded_anew),),
        as_drawn=_in_rare_format,
    ),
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
