"""Numbers, characters and strings as C spells them."""

import re

from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c.operations import Value, constant, converted
from maskport.importers.openvg.c.types import DOUBLE, FLOAT, ULONG, Number

_INTEGER = re.compile(r"(0[xX][0-9a-fA-F]+|0[bB][01]+|0[0-7]*|[1-9][0-9]{0,40})([uUlL]{0,3})")
_ESCAPE = re.compile(rb"\\(x[0-9a-fA-F]+|[0-7]{1,3}|.)", re.DOTALL)
_CONTROLS = dict(zip(b"abfnrtv", b"\a\b\f\n\r\t\v"))


def number(text: str) -> Value:
    if whole := _INTEGER.fullmatch(text):
        digits, suffix = whole[1], whole[2].lower()
        value = int(digits, 8 if digits[0] == "0" and digits.isdigit() else 0) & (2**64 - 1)
        codes = "IQ" if "u" in suffix else "iIqQ" if digits[0] == "0" else "iq"
        kinds = (Number(code) for code in codes if code in "qQ" or "l" not in suffix)
        return constant(next((k for k in kinds if value - k.lowest < 256**k.size), ULONG), value)
    try:
        if "_" in text or text.isdigit():
            raise ValueError
        real = (float.fromhex if text[:2] in ("0x", "0X") else float)(text.rstrip("fFlL"))
    except (ValueError, OverflowError):
        raise MaskportError(f'"{excerpt(text)}" is not a number') from None
    return converted(constant(DOUBLE, real), FLOAT if text[-1] in "fF" else DOUBLE)


def _unescaped(found: re.Match[bytes]) -> bytes:
    code = found[1]
    if code[1:] or code in b"01234567":
        return bytes([(int(code[1:], 16) if code[:1] == b"x" else int(code, 8)) & 255])
    return b"" if code == b"\n" else bytes([_CONTROLS.get(code[0], code[0])])


def characters(text: str) -> bytes:
    """What stands between the quotes."""
    return _ESCAPE.sub(_unescaped, text[1:-1].encode())
