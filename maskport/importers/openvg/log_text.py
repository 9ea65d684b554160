"""A log's text a block at a time, so that reading can stop at a frame."""

import gzip
import zlib
from collections.abc import Iterator

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.io.encodings import decode
from maskport.io.files import Source

_BLOCK = 1 << 18


class LogText:
    def __init__(self, source: Source, diagnostics: Diagnostics, encoding: str | None) -> None:
        self._source, self._diagnostics, self._encoding = source, diagnostics, encoding
        self._size, self._is_compressed = 0, False
        self.length = 0
        """Of the text so far."""
        self.is_damaged = False
        """Whether compressed data broke off."""

    def end_frame(self) -> None:
        """The limit on size is for each frame, unless a small file can inflate to any number."""
        self._size *= self._is_compressed

    def blocks(self) -> Iterator[str]:
        lines, has_note = 0, False
        for data in self._statements():
            noted = Diagnostics()
            try:
                text = decode(data, noted, self._encoding)
            except MaskportError as error:
                error.line = error.line and error.line + lines
                raise
            for note in () if has_note else noted.all():
                self._diagnostics.add(note.code, note.message, line=(note.line or 1) + lines)
                has_note = True
            lines, self.length = lines + text.count("\n"), self.length + len(text)
            yield text

    def _statements(self) -> Iterator[bytes]:
        """Blocks that end where a statement and a line do, which no list of numbers crosses."""
        start = self._source.data[:4]
        is_wide = 0 in start or start[:1] in (b"\xfe", b"\xff")
        pieces: list[bytes] = []
        for piece in self._pieces():
            ends = (piece.rfind(end) + len(end) for end in (b";\n", b";\r\n") if end in piece)
            if cut := 0 if is_wide else max(ends, default=0):
                block, pieces = b"".join([*pieces, piece[:cut]]), []
                yield block
            pieces.append(piece[cut:])
        if rest := b"".join(pieces):
            yield rest

    def _pieces(self) -> Iterator[bytes]:
        try:
            with self._source.stream() as stream:
                self._is_compressed = isinstance(stream, gzip.GzipFile)
                while piece := stream.read1(_BLOCK):
                    self._size += len(piece)
                    limits.check("max_input_bytes", self._size, "the size of the input")
                    yield piece
        except EOFError:
            self.is_damaged = True
        except (zlib.error, gzip.BadGzipFile) as error:
            raise MaskportError(f"the gzip data is damaged: {error}") from None
        except OSError as error:
            raise MaskportError(f"cannot be read: {error.strerror}") from None
