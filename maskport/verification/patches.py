"""The change to a file as a patch that `git apply` takes."""

import hashlib
import re
import zlib
from base64 import b85encode
from collections.abc import Iterator
from difflib import SequenceMatcher, diff_bytes, unified_diff

_BYTES_IN_A_LINE = 52
_LENGTH_LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"


def _lines(data: bytes) -> list[bytes]:
    """To git, only a line feed ends a line."""
    return re.findall(rb"[^\n]*\n|[^\n]+", data)


def is_binary(data: bytes) -> bool:
    """Compressed, or in UTF-16."""
    return b"\0" in data


def _quoted(name: bytes) -> bytes:
    escaped = re.sub(rb'[^ -~]|["\\]', lambda found: b"\\%03o" % found[0][0], name)
    return name if escaped == name else b'"' + escaped + b'"'


def _blob_name(data: bytes) -> bytes:
    return hashlib.sha1(b"blob %d\0" % len(data) + data, usedforsecurity=False).hexdigest().encode()


def _literal(data: bytes) -> Iterator[bytes]:
    yield b"literal %d\n" % len(data)
    packed = zlib.compress(data)
    for start in range(0, len(packed), _BYTES_IN_A_LINE):
        piece = packed[start : start + _BYTES_IN_A_LINE]
        yield bytes([_LENGTH_LETTERS[len(piece) - 1]]) + b85encode(piece, pad=True) + b"\n"
    yield b"\n"


def patch(path: bytes, before: bytes, after: bytes) -> bytes:
    """`path` is relative to the root of the repository, with forward slashes."""
    old, new = _quoted(b"a/" + path), _quoted(b"b/" + path)
    lines = [b"diff --git %s %s\n" % (old, new)]
    if is_binary(before) or is_binary(after):
        lines += b"index %s..%s\n" % (_blob_name(before), _blob_name(after)), b"GIT binary patch\n"
        return b"".join([*lines, *_literal(after), *_literal(before)])
    end = b"\t" * (b" " in path)
    for line in diff_bytes(unified_diff, _lines(before), _lines(after), old + end, new + end):
        lines.append(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n")
    return b"".join(lines)


def changed_lines(before: bytes, after: bytes) -> list[tuple[int, int]]:
    """The first and the last line of each stretch of `before` that changes, counted from 1."""
    if is_binary(before):
        return [(1, 1)]
    old = _lines(before)
    steps = SequenceMatcher(None, old, _lines(after)).get_opcodes()
    spans = [(start + 1, end) for kind, start, end, _, _ in steps if kind != "equal"]
    # Where lines are only added, the place is the line before them.
    return [(first, last) if first <= last else (max(last, 1),) * 2 for first, last in spans]
