"""What an <img> shows, by its `src`, its `srcset` or a <source>, and how large an <svg> is."""

import re

from maskport.geometry import Box
from maskport.importers.css.page import describe
from maskport.importers.style.cascade import Element
from maskport.importers.style.conditions import media_holds
from maskport.importers.style.image_layers import Picture, at_density
from maskport.importers.style.layer_lists import is_readable_type, nearest_density
from maskport.importers.style.truth import NOW, UNKNOWN
from maskport.importers.style.values import tokenize
from maskport.importers.svg.document import Context, Document
from maskport.importers.svg.images import picture_at

# An address ends at white space, so it may hold commas, as a data URI does.
_CANDIDATE = re.compile(r"[\s,]*+(\S++)(?:(?<=,)|([^,]*+))")
_DENSITY = re.compile(r"((?:\d*+\.)?\d++)x")


def _chosen_source(document: Document, image: Element) -> Element:
    window = document.options.width, document.options.height
    earlier = (
        image.itersiblings("source", preceding=True) if image.getparent().tag == "picture" else ()
    )
    for source in reversed(list(earlier)):
        if source.get("srcset", "").strip() and is_readable_type(source.get("type") or "image/png"):
            truth = media_holds(tokenize(source.get("media", "")), window)
            if truth is UNKNOWN:
                document.report("unsupported-property", source, f'media="{source.get("media")}"')
            elif truth >= NOW:
                return source
    return image


def picture_of(document: Document, image: Element) -> Picture | None:
    source = _chosen_source(document, image)
    for name in ("width", "height") if {"width", "height"} & set(source.attrib) else ():
        size = source.get(name)
        image.attrib.pop(name, None)
        image.attrib.update({name: size} if size else {})
    urls, densities = [], []
    for url, descriptor in _CANDIDATE.findall(source.get("srcset", "")):
        found = _DENSITY.fullmatch(descriptor.strip() or "1x")
        if found is None or not float(found[1]):
            what = f'"{descriptor.strip()}" in the srcset of {describe(source)}'
            document.report("unsupported-property", source, what)
        else:
            urls.append(url.rstrip(","))
            densities.append(float(found[1]))
    if image.get("src") and (source is image or not urls):
        urls.append(image.get("src"))
        densities.append(1.0)
    if not urls:
        return picture_at(document, "", image)
    index = nearest_density(densities)
    picture = picture_at(document, urls[index], image)
    return picture and at_density(picture, densities[index])


def svg_outline(document: Document, svg: Element) -> Picture:
    """The natural size of an inline <svg>, which only its attributes give."""
    style = document.style_in_place(svg).without()
    style.own = ()
    context = Context(style, Box(0, 0, 0, 0))
    sizes = (document.optional_length(svg, name, context) for name in ("width", "height"))
    width, height = (size if size and size > 0 else None for size in sizes)
    shape = Box(0, 0, width, height) if width and height else document.view_box(svg)
    ratio = shape.width / shape.height if shape and not shape.is_empty else None
    return Picture(lambda *_: (), width, height, ratio)
