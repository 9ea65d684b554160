"""From bytes to text."""

import codecs
import re

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""(?:<\?xml[^>]*encoding|<meta[^>]*charset|^@charset)\s*=?\s*["']?([\w.:-]+)""", re.I
)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and data[:4].count(0) == 2 and data[0::2][:2].count(0) != 1:
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def opening(data: bytes) -> str:
    """The first few thousand characters, good enough to tell the format."""
    return (
        data[:65536]
        .decode(_marked_encoding(data) or "latin-1", "replace")
        .lstrip("\ufeff")
        .replace("\r", "\n")
    )


def decode(data: bytes, diagnostics: Diagnostics, encoding: str | None = None) -> str:
    """Text with LF line ends, by byte-order mark, option, declaration or UTF-8, in that order."""
    certain = _marked_encoding(data) or encoding
    declared = _DECLARED.search(data[:1024])
    encoding = certain or (declared[1].decode() if declared else "utf-8")
    try:
        encoding = codecs.lookup(encoding).name
        if not certain and encoding.startswith(("utf-16", "utf-32", "ascii")):
            encoding = "utf-8"  # The declaration was legible as bytes, so it is out of date.
        text = data.decode(encoding)
        text.encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if certain or encoding != "utf-8":
            cause = f"the text is not valid {encoding}; --encoding names another"
            raise MaskportError(cause, line=line) from None
        said = "the text is not UTF-8 and was read as Windows-1252; --encoding names another"
        diagnostics.add("repaired-input", said, line=line)
        text = data.decode("cp1252", "replace")
    except (LookupError, ValueError):
        cause = f'unknown encoding "{excerpt(encoding)}"; --encoding names another'
        raise MaskportError(cause) from None
    if "\r" in text:
        text = re.sub("\r\r?\n|\r", "\n", text)
    return text.lstrip("\ufeff").rstrip("\0\x1a")
