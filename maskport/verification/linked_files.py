"""An SVG or a page with the files that it links to inside it: the browser may load none."""

import html
import re
from base64 import b64encode

from maskport.base.errors import MaskportError
from maskport.io.encodings import opening
from maskport.io.files import Source
from maskport.pipeline.formats import by_content

_LINK = re.compile(
    rb"""<(?:\w+:)?(?:image|feImage)\b[^<>]*?\s(?:\w+:)?href\s*=\s*(?P<quote>["'])(?P<href>[^<>#]+?)(?P=quote)"""
    rb"""|(?:@import\s*(?:url\(\s*)?["']?|<link rel="stylesheet" href=")(?P<sheet>[^"'()<>#;\s]+)"""
    rb"""|url\(\s*["']?(?P<url>[^"'()<>#]+?)["']?\s*\)"""
)
_DEEPEST_IMPORT = 4


def with_links_embedded(source: Source, depth: int = 0) -> bytes:
    """Only what maskport itself may read is embedded. Other links stay, and load nothing."""

    def embedded(link: re.Match[bytes]) -> bytes:
        part = link.lastgroup or ""
        url = html.unescape(link[part].decode(errors="replace")).strip()
        if url.lower().startswith("data:") or depth > _DEEPEST_IMPORT:
            return link[0]
        try:
            linked = source.linked(url)
        except MaskportError:
            return link[0]
        if part == "sheet":
            kind, data = b"text/css", with_links_embedded(linked, depth + 1)
        else:
            # A browser tells bitmaps and fonts by their content, but not SVG.
            is_svg = by_content(opening(linked.data)) == "svg"
            kind, data = b"image/svg+xml" if is_svg else b"image/png", linked.data
        start, end = (index - link.start() for index in link.span(part))
        return link[0][:start] + b"data:" + kind + b";base64," + b64encode(data) + link[0][end:]

    return _LINK.sub(embedded, source.data)
