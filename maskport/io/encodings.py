"""From bytes to text."""

import codecs
import re
from contextlib import suppress

import webencodings

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# On the web, these names mean the vendors' supersets. webencodings knows the labels of each, but
# picks Python's narrow codec for some.
_AS_ON_THE_WEB = {
    "shift_jis": ("cp932",),
    "gbk": ("gb18030",),
    "big5": ("cp950", "big5hkscs"),
    "euc-kr": ("cp949",),
    "euc-jp": ("euc_jp", "euc_jis_2004"),
    "windows-1252": ("cp1252",),
    "windows-1254": ("cp1254",),
    "windows-874": ("cp874",),
}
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


def as_rough_text(data: bytes) -> str:
    """Good enough to search for names, whatever the encoding is."""
    return data.decode(_marked_encoding(data) or "utf-8", "replace")


def opening(data: bytes) -> str:
    """The first few thousand characters, good enough to tell the format."""
    return (
        data[:65536]
        .decode(_marked_encoding(data) or "latin-1", "replace")
        .lstrip("\ufeff")
        .replace("\r", "\n")
    )


def _codec(label: str) -> str:
    """Python's name for an encoding, by its label there or on the web."""
    try:
        return codecs.lookup(label).name
    except LookupError:
        web = webencodings.lookup(label)
        if web is None or web.name in ("replacement", "x-user-defined"):
            raise
        return web.codec_info.name


def _decoded(data: bytes, codec: str, label: str) -> str:
    """As a browser reads the label, if the bytes allow; else as Python does."""
    web = None if codec.startswith(("utf", "ascii")) else webencodings.lookup(label)
    for wider in _AS_ON_THE_WEB.get(web.name, ()) if web else ():
        with suppress(UnicodeDecodeError):
            return data.decode(wider)
    return data.decode(codec)


def is_guessed(data: bytes, encoding: str | None) -> bool:
    """Whether `decode` has nothing to go by, and falls back to Windows-1252."""
    said = Diagnostics()
    with suppress(MaskportError):
        decode(data, said, encoding)
    return bool(said.all())


def decode(data: bytes, diagnostics: Diagnostics, encoding: str | None = None) -> str:
    """Text with LF line ends, and without padding at its end."""
    text = decode_as_written(data, diagnostics, encoding)
    if "\r" in text:
        text = re.sub("\r\r?\n|\r", "\n", text)
    return text.rstrip("\0\x1a")


def decode_as_written(data: bytes, diagnostics: Diagnostics, encoding: str | None = None) -> str:
    """Text by byte-order mark, option, declaration or UTF-8, in that order."""
    certain = _marked_encoding(data) or encoding
    head = data[:1024].lower()
    declared = _DECLARED.search(data[:1024]) if b"encoding" in head or b"charset" in head else None
    encoding = label = certain or (declared[1].decode() if declared else "utf-8")
    try:
        encoding = _codec(label)
        if not certain and encoding.startswith(("utf-16", "utf-32", "ascii")):
            encoding = label = (
                "utf-8"  # The declaration was legible as bytes, so it is out of date.
            )
        text = _decoded(data, encoding, label)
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
    return text.lstrip("\ufeff")
