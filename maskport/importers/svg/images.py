"""Linked and embedded images, bitmap or SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError
from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.style.image_layers import Picture, concrete_size
from maskport.importers.svg import root
from maskport.importers.svg.document import Built, Context, Document, aspect_of, name_of
from maskport.io.bitmaps import decode_bitmap, is_bitmap
from maskport.io.encodings import opening
from maskport.io.files import Source
from maskport.ir import Group, Image, Node
from maskport.ir.nodes import any_blend, clipped, transformed

_HARD_PIXELS = ("pixelated", "crisp-edges", "optimizespeed")


def picture_at(document: Document, url: str, user: Element) -> Picture | None:
    what = "an embedded image" if url.lstrip()[:5].lower() == "data:" else f'the image "{url[:80]}"'
    smooth = document.style_in_place(user)["image-rendering"] not in _HARD_PIXELS

    def load() -> Picture:
        if url not in document.bitmaps:
            source = document.source.linked(url)
            if not is_bitmap(source.data) and "<" in opening(source.data)[:1000]:
                if "#" in url and source.name:
                    raise MaskportError("a part of another document cannot be used")
                return _svg_picture(document, source, user, what)
            document.bitmaps[url] = decode_bitmap(source.data)
        bitmap, animated = document.bitmaps[url]
        document.count_pixels(bitmap.box)
        if animated:
            document.report("animation", user, what)

        def draw(width: float, height: float) -> list[Node]:
            return [Image(bitmap, bitmap.box.fitted_into(Box(0, 0, width, height), "none"), smooth)]

        return Picture(
            draw, bitmap.box.width, bitmap.box.height, bitmap.box.width / bitmap.box.height
        )

    try:
        if (url, smooth) not in document.pictures:
            document.pictures[url, smooth] = load()
        return document.pictures[url, smooth]
    except LimitError as error:
        error.line = user.sourceline
        raise
    except MaskportError as error:
        document.report("unreadable-resource", user, what, error.cause)
        return None


def _svg_picture(outer: Document, source: Source, user: Element, what: str) -> Picture:
    found = Diagnostics()
    # As in a browser, an SVG that is used as an image can load no files of its own.
    document = root.open_document(Source(source.data), outer.options, found, outer)

    def make(width: float, height: float) -> Sequence[Node]:
        nodes = root.image_nodes(document, width, height)
        outer.diagnostics.adopt(found.all(), f"in {what}", user.sourceline)
        nodes = (Group(nodes, isolated=True),) if any_blend(nodes) else nodes
        return clipped(nodes, Box(0, 0, width, height))

    def draw(width: float, height: float) -> Sequence[Node]:
        return outer.once(user, (document, width, height), lambda: make(width, height))

    width, height, ratio = root.natural_size(document, document.root)
    # As in Chromium, the viewBox of a picture that stretches gives it no ratio.
    stretches = aspect_of(document.root).startswith("none") and not (width and height)
    return Picture(draw, width, height, None if stretches else ratio)


def image_element(document: Document, element: Element, context: Context) -> Built:
    url = document.href(element)
    picture = picture_at(document, url, element) if url else None
    if picture is None:
        return Built()
    given = (document.optional_length(element, name, context) for name in ("width", "height"))
    width, height = (None if size is None or size < 0 else size for size in given)
    x, y = (document.length(element, name, context) for name in ("x", "y"))
    port = Box.sized(x, y, *concrete_size(picture, width, height, Box(0, 0, 300, 150)))
    if port.is_empty or context.style["visibility"] != "visible":
        return Built((), lambda _: port)
    nodes = fitted(picture, port, aspect_of(element))
    if len(nodes) == 1 and isinstance(nodes[0], Image):
        nodes = (replace(nodes[0], name=name_of(element), line=element.sourceline or 0),)
    return Built(clipped(nodes, port) if "slice" in aspect_of(element) else nodes, lambda _: port)


def fitted(picture: Picture, port: Box, aspect: str) -> tuple[Node, ...]:
    """The picture placed in a viewport, and not yet cut to it."""
    natural = Box(0, 0, *concrete_size(picture, None, None, port))
    if natural.is_empty or port.is_empty:
        return ()
    matrix = natural.fitted_into(port, aspect)
    return tuple(transformed(node, matrix) for node in picture.draw(natural.width, natural.height))
