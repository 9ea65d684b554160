"""The one place where bytes come in and go out."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import re
import stat
import zlib
from binascii import a2b_base64
from collections.abc import Mapping
from typing import IO, Any, NamedTuple

from maskport.base import limits, process
from maskport.base.diagnostics import Diagnostic, Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.options import ReadOptions, StrPath
from maskport.io.encodings import decode as decode
from maskport.io.encodings import opening as opening

Input = StrPath | bytes | bytearray | IO[Any]

LFS_POINTER = "version https://git-lfs.github.com/spec/"
"""How the file starts that stands for a large one until `git lfs pull`."""

_GZIP = b"\x1f\x8b"
_START, _LONG = 1 << 16, 1 << 20
_LOG = re.compile(rb"(?:\xef\xbb\xbf)?\s*+(?=[#/vV])(?:.*\n)?#pragma maskport ", re.DOTALL)
_SCHEME = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]+:|[/\\]{2}")


class Source(NamedTuple):
    """An input's bytes, and where the files that it links to may be read."""

    data: bytes
    name: str | None = None
    folder: str | None = None
    """What relative links start from."""
    roots: tuple[str, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()
    """What was lost in making these bytes from an object."""
    beside: Mapping[str, bytes] | None = None
    """For an output that is read back before it is written: its companions, by name."""
    path: str | None = None
    """Of a long OpenVG log. `data` is then only its start, and `stream` has all of it."""
    packed: bytes | None = None
    """The input as it was given, if that was gzip."""

    def stream(self) -> io.BufferedIOBase:
        import gzip

        if self.path is None:
            return io.BytesIO(self.data)
        with open(self.path, "rb") as file:
            is_compressed = file.read(2) == _GZIP
        return gzip.GzipFile(self.path) if is_compressed else open(self.path, "rb")

    def text(self, diagnostics: Diagnostics, encoding: str | None = None) -> str:
        return decode(self.data, diagnostics, encoding)

    def linked(self, url: str) -> Source:
        """Follow a link: a data URI, or a file inside the allowed folders. Never the network."""
        from urllib.parse import unquote, unquote_to_bytes

        url = url.strip()
        if url[:5].lower() == "data:":
            header, _, payload = url.partition(",")
            data = unquote_to_bytes(payload) if "%" in payload else payload.encode()
            if header.lower().rstrip().endswith("base64"):
                try:
                    data = a2b_base64(data + b"==")
                except ValueError:
                    raise MaskportError("its base64 data is damaged") from None
            return Source(_inflated(data))
        if _SCHEME.match(url):
            raise MaskportError("only data URIs and local files are read")
        relative = unquote(re.split("[?#]", url)[0]).replace("\\", "/")
        if self.beside and (companion := relative.removeprefix("./")) in self.beside:
            return Source(self.beside[companion], relative, beside=self.beside)
        if not self.roots:
            raise MaskportError("this input has no folder; --resource-dir gives it one")
        if "\0" in relative:
            raise MaskportError("it is not a file name")
        starts = [*filter(None, [self.folder]), *self.roots]
        paths = [os.path.realpath(os.path.join(start, relative)) for start in starts]
        roots = tuple(os.path.join(os.path.realpath(root), "") for root in self.roots)
        allowed = [path for path in paths if path.startswith(roots)]
        if not allowed:
            raise MaskportError("it is outside the input's folder; --resource-dir allows another")
        for path in allowed:
            if os.path.isfile(path):
                return Source(_inflated(_read(path)), relative, os.path.dirname(path), self.roots)
        raise MaskportError("no such file")


def name_of(source: Input) -> str | None:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else None


def open_source(source: Input, options: ReadOptions) -> Source:
    folder = None
    if isinstance(source, str | os.PathLike):
        path = os.fspath(source)
        if not path.endswith(".svg") and (start := _start_of_long_log(path)):
            return Source(start, path, path=path)
        data, folder = _read(path), os.path.dirname(path)
        folder = folder if os.path.isabs(folder) else os.path.join(os.getcwd(), folder)
    elif isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    else:
        data = source.read(limits.current().max_input_bytes + 1)
        if isinstance(data, str):
            data = codecs.BOM_UTF8 + data.encode(errors="replace")
    limits.check("max_input_bytes", len(data), "the size of the input")
    if data.startswith(LFS_POINTER.encode()):
        raise MaskportError("it is a Git LFS pointer; `git lfs pull` fetches the file")
    roots: tuple[str, ...] = (folder,) if folder else ()
    if options.resource_dir:
        roots += (os.path.realpath(options.resource_dir),)
    packed = data if data[:2] == _GZIP else None
    return Source(_inflated(data), name_of(source), folder, roots, packed=packed)


def _start_of_long_log(path: str) -> bytes | None:
    """A recording may be far larger than the part of it that is wanted."""
    with contextlib.suppress(OSError, ValueError, zlib.error):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                start = file.read(_START)
            is_compressed = start[:2] == _GZIP
            if is_compressed or os.path.getsize(path) > _LONG:
                inflate = zlib.decompressobj(wbits=31).decompress
                start = inflate(start, _START) if is_compressed else start
                return start if _LOG.match(start) else None
    return None


def peek(path: str) -> str:
    """How a file starts, as text; nothing if it cannot be read."""
    try:
        with open(path, "rb") as file:
            data = file.read(1 << 16)
        return opening(
            zlib.decompressobj(wbits=31).decompress(data, 1 << 16) if data[:2] == _GZIP else data
        )
    except (OSError, zlib.error):
        return ""


def _read(path: str) -> bytes:
    try:
        with io.FileIO(path) as file:
            status = os.fstat(file.fileno())
            limits.check("max_input_bytes", status.st_size, "the size of the input")
            if stat.S_ISREG(status.st_mode):
                return file.readall()
            with io.BufferedReader(file) as stream:
                return stream.read(limits.current().max_input_bytes + 1)
    except FileNotFoundError:
        raise MaskportError("no such file") from None
    except (OSError, ValueError) as error:
        raise MaskportError(f"cannot be read: {getattr(error, 'strerror', error)}") from None


def _inflated(data: bytes) -> bytes:
    if data[:2] != _GZIP:
        return data
    pieces, size = [], 0
    try:
        while data[:2] == _GZIP:
            member = zlib.decompressobj(wbits=31)
            while not member.eof:
                pieces.append(member.decompress(data, 1 << 24))
                data = member.unconsumed_tail
                size += len(pieces[-1])
                limits.check("max_input_bytes", size, "the size of the input after decompression")
                if not pieces[-1] and not member.eof:
                    raise zlib.error("it ends early")
            data = member.unused_data
    except zlib.error as error:
        raise MaskportError(f"the gzip data is damaged: {error}") from None
    return b"".join(pieces)


def holds(path: str, data: bytes) -> bool:
    try:
        with open(path, "rb") as file:
            return file.read(len(data) + 1) == data
    except OSError:
        return False


def refuse_read_only(path: str) -> None:
    """A rename would replace it all the same, and root may write anything."""
    if os.path.isfile(path) and not (os.stat(path).st_mode & 0o222 and os.access(path, os.W_OK)):
        raise MaskportError("it is read-only, and was left as it is", path)


def _can_replace(target: str, temporary: str) -> bool:
    """Give a new file the old one's owner, mode and attributes. A hard link cannot be given."""
    import shutil

    old, new = os.stat(target), os.stat(temporary)
    if old.st_nlink > 1:
        return False
    if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        try:
            os.chown(temporary, old.st_uid, old.st_gid)
        except PermissionError:
            return False
    shutil.copystat(target, temporary)
    os.utime(temporary)
    return True


def _overwrite(target: str, data: bytes) -> None:
    """In the same inode. If that fails or is interrupted, the old bytes go back."""
    with open(target, "r+b", buffering=0) as file:
        old = file.readall()

        def put(content: bytes) -> None:
            done = file.seek(0)
            while done < len(content):
                done += file.write(content[done:])
            file.truncate()

        try:
            put(data)
        except BaseException:
            put(old)
            raise


def write_atomically(outputs: Mapping[str, bytes]) -> None:
    """Each file appears whole or not at all, and none appears unless all could be written.

    A file that is replaced keeps its mode, its owner and the links to it.
    """
    staged: dict[str, tuple[str, str]] = {}
    path = ""
    try:
        for path in outputs:
            refuse_read_only(path)
        for path, data in outputs.items():
            if os.path.exists(path) and not os.path.isfile(path):
                with open(path, "wb") as device:
                    device.write(data)
                continue
            folder = os.path.dirname(target := os.path.realpath(path))
            if not os.path.isdir(folder):
                os.makedirs(folder, exist_ok=True)
            temporary = os.path.join(folder, f".maskport-{os.urandom(6).hex()}")
            staged[temporary] = path, target
            with open(temporary, "xb") as file:
                file.write(data)
        # A page and its stylesheet, say, change together or not at all.
        with process.signals_deferred():
            for temporary, (path, target) in list(staged.items()):
                if not os.path.exists(target) or _can_replace(target, temporary):
                    os.replace(temporary, target)
                    del staged[temporary]
                else:
                    _overwrite(target, outputs[path])
    except OSError as error:
        raise MaskportError(f"cannot be written: {error.strerror}", path) from None
    finally:
        for temporary in staged:
            with contextlib.suppress(OSError):
                os.unlink(temporary)
