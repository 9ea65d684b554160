"""Rules on their way to text: with or without prefixes, and each image once or in a file."""

import re
import zlib
from base64 import b64decode
from collections import Counter
from urllib.parse import quote, unquote_to_bytes

from maskport.base.options import WriteOptions
from maskport.exporters.text import Tag

Declarations = dict[str, str]

LONGEST_VARIABLE = 1 << 21
"""Browsers drop a value that var() makes longer than this."""
PRINTED = {"-webkit-print-color-adjust": "exact", "print-color-adjust": "exact"}
"""Without it, Chromium prints neither backgrounds nor mask images."""

_IMAGE = re.compile(r'url\("(data:[^"]*)"\)')
_SUFFIXES = {"svg+xml": "svg", "jpeg": "jpg"}


def image_url(svg: Tag) -> str:
    markup = svg.compact().replace("'", "&apos;").replace('"', "'")
    return f'url("data:image/svg+xml,{quote(markup, safe=" /:=,;()+-._" + chr(39))}")'


def comment(text: str) -> str:
    """One that minifiers keep, and that ends neither early nor the <style> around it."""
    return "/*!" + text.removeprefix("!").replace("*/", "* /").replace("</", "< /") + " */"


def _can_go_through_variables(value: str) -> bool:
    return len(value) < LONGEST_VARIABLE // 2


class Sheet:
    def __init__(self, options: WriteOptions) -> None:
        self.files: dict[str, bytes] = {}
        """With `external`, the images that belong beside the sheet."""
        self.stem = options.output_stem or options.name or "art"
        self._external, self._prefixes = options.external, options.prefixes
        self._rules: list[tuple[str, Declarations]] = []
        self._media_lines: list[str] = []

    def add(self, selector: str, declarations: Declarations) -> None:
        kept = {k: v for k, v in declarations.items() if self._prefixes or k[:8] != "-webkit-"}
        if self._external:
            as_file = lambda found: f'url("{self.file(found[1])}")'
            kept = {name: _IMAGE.sub(as_file, value) for name, value in kept.items()}
        elif "url(" in (images := kept.get("-webkit-mask-image", "")):
            if _can_go_through_variables(images):
                through = dict.fromkeys(("-webkit-mask-image", "mask-image"), "var(--mask-image)")
                kept = {"--mask-image": images} | kept | through
            else:
                kept = {k: v for k, v in kept.items() if not k.startswith("-webkit-mask")}
        if kept:
            self._rules.append((selector, kept))

    def add_for(self, media: str, selector: str, declarations: Declarations) -> None:
        """A short rule without images. It follows all those for any medium."""
        body = " ".join(f"{name}: {value};" for name, value in declarations.items())
        self._media_lines += f"@media {media} {{", f"  {selector} {{ {body} }}", "}"

    def file(self, uri: str) -> str:
        """The URL of a file with a data URI's content. The hash keeps it off the user's files."""
        head, _, body = uri.partition(",")
        data = b64decode(body) if head.endswith(";base64") else unquote_to_bytes(body)
        kind = head.removeprefix("data:image/").partition(";")[0]
        number = zlib.crc32(data)
        while True:
            name = f"{self.stem}-{number:08x}.{_SUFFIXES.get(kind, kind)}"
            if self.files.setdefault(name, data) == data:
                return quote(name)
            number += 1

    def _with_images_shared(self) -> list[tuple[str, Declarations]]:
        """An image that is named more than once goes into a custom property of its users."""
        shareable = [
            (selector, image[0])
            for selector, declarations in self._rules
            for value in filter(_can_go_through_variables, declarations.values())
            for image in _IMAGE.finditer(value)
        ]
        counts = Counter(image for _, image in shareable)
        users: dict[str, dict[str, None]] = {}
        for selector, image in shareable:
            if counts[image] > 1:
                users.setdefault(image, {})[selector] = None
        names = {image: f"--image-{number}" for number, image in enumerate(users, 1)}
        holders: dict[str, Declarations] = {}
        for image, selectors in users.items():
            holders.setdefault(", ".join(selectors), {})[names[image]] = image

        def shared(value: str) -> str:
            by_name = lambda found: f"var({names[found[0]]})" if found[0] in names else found[0]
            return _IMAGE.sub(by_name, value) if _can_go_through_variables(value) else value

        rules = (
            (selector, {k: shared(v) for k, v in own.items()}) for selector, own in self._rules
        )
        return [*holders.items(), *rules]

    def lines(self) -> list[str]:
        return [
            line
            for selector, declarations in self._with_images_shared()
            for line in (
                selector + " {",
                *(f"  {name}: {value};" for name, value in declarations.items()),
                "}",
            )
        ] + self._media_lines
