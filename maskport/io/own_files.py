"""Files that the user did not name, such as a C header, replace only those that maskport wrote."""

import os
import re
from collections.abc import Mapping

from maskport.base.errors import MaskportError
from maskport.io.files import write_atomically

SIGNATURE = "/* Written by maskport. */"
"""The first line of a header or a stylesheet."""

_REPORT = re.compile(
    r"<!doctype html>\n(?:<[^\n]*>\n){1,6}<title>maskport \w+</title>"
    r'|<\?xml [^\n]*\n<testsuites>\s*<testsuite name="maskport"'
)
# The first release with --external signed no stylesheet, but each has this rule, and only
# selectors of these forms. Its classes end in one hash, unless --id-prefix was given.
_LAYER_RULE = re.compile(
    r"^\.([\w-]+?(-[0-9a-f]{8})?) div, \.\1 svg \{\n  position: absolute;\n  left: 0;\n  top: 0;\n",
    re.M,
)
_SELECTOR = r"(?:(?::where\()?\.[\w-]+{0}\)?(?: div, \S+ svg| > svg:first-child)?|@media print)"
_BODY_RULE = "body {\n  margin: 0;\n}\n"


def _is_unsigned_stylesheet(text: str) -> bool:
    if not (found := _LAYER_RULE.search(text)):
        return False
    line = re.compile(_SELECTOR.format(found[2] or "") + r" \{|  .*|\}")
    return all(map(line.fullmatch, text.removeprefix(_BODY_RULE).splitlines()))


def _text(data: bytes) -> str:
    """Git may have changed the line ends."""
    return data.decode(errors="surrogateescape").replace("\r\n", "\n")


def _may_replace(path: str, data: bytes) -> bool:
    try:
        if not os.path.isfile(path):
            return not os.path.exists(path)
        with open(path, "rb") as file:
            old = _text(file.read())
    except OSError:
        return False
    # An image is named after its content, so ours is the same file.
    if old in ("", _text(data)) or old.startswith(SIGNATURE) or _REPORT.match(old):
        return True
    return path.endswith(".css") and _is_unsigned_stylesheet(old)


def refuse_foreign(files: Mapping[str, bytes]) -> None:
    for path, data in files.items():
        if not _may_replace(path, data):
            raise MaskportError(
                "the output needs this name, and maskport did not write the file that has it; "
                "move that file, or name the output otherwise",
                path,
            )


def write_with_companions(files: Mapping[str, bytes]) -> None:
    """The first is the output that was named, and the others go beside it."""
    refuse_foreign(dict(list(files.items())[1:]))
    write_atomically(files)
