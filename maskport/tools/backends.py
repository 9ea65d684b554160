"""The three ways to have a tool draw: a command, a built-in adapter and a function."""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

from maskport.base.errors import MaskportError, excerpt
from maskport.tools import adapters
from maskport.tools.pictures import Size, require_pdf_reader
from maskport.tools.programs import Hang, Program, Refusal

DrawFunction = Callable[[bytes, int, int], object]
"""From an SVG, a width and a height to a PNG or PDF as bytes, a Pillow image or a uint8 array."""

_PLACEHOLDER = re.compile(r"\{(svg|png|pdf|width|height)\}")
_LARGEST_OUTPUT = 1 << 28
_SECONDS_BETWEEN_LOOKS = 0.25
_SECONDS_TO_START = 120


class Backend(Protocol):
    title: str
    version: str
    """Empty if it is not known."""

    def draw(self, svg: bytes, size: Size, seconds: float) -> object:
        """What `picture_of` takes. It raises Refusal if the tool gives nothing."""

    def close(self) -> None: ...


@contextmanager
def _files_for(svg: bytes, suffix: str) -> Iterator[tuple[Path, Path]]:
    """Absolute paths with plain names, which no tool takes for a flag."""
    with TemporaryDirectory(prefix="maskport-", ignore_cleanup_errors=True) as folder:
        source = Path(folder, "art.svg").absolute()
        source.write_bytes(svg)
        try:
            yield source, source.with_suffix(suffix)
        except Refusal as refusal:
            # The folder's name differs in each run, and is gone when the message is read.
            refusal.args = (str(refusal).replace(f"{source.parent}{os.sep}", ""),)
            raise


def _check_size(output: Path) -> None:
    with suppress(OSError):
        if output.stat().st_size > _LARGEST_OUTPUT:
            raise Refusal(f"wrote more than {_LARGEST_OUTPUT >> 20} MB")


def _taken(output: Path, program: Program) -> bytes:
    _check_size(output)
    if not output.is_file() or not (data := output.read_bytes()):
        raise Refusal(f"wrote no output{program.last_words()}")
    return data


def _words_of(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""  # A backslash is part of a path.
    try:
        return list(lexer)
    except ValueError as error:
        raise MaskportError(f"the renderer's command cannot be split into words: {error}") from None


class Command:
    version = ""

    def __init__(self, command: str | Sequence[str | os.PathLike[str]]) -> None:
        is_text = isinstance(command, str)
        self._words = _words_of(str(command)) if is_text else [os.fspath(w) for w in command]
        named = {name for word in self._words for name in _PLACEHOLDER.findall(word)}
        if "svg" not in named or len(named & {"png", "pdf"}) != 1:
            raise MaskportError("the renderer's command needs {svg}, and one of {png} and {pdf}")
        if operator := next((word for word in self._words if word in ("<", ">", "|", "&&")), ""):
            raise MaskportError(f'the renderer is run with no shell, so "{operator}" cannot work')
        self._suffix = ".pdf" if "pdf" in named else ".png"
        if "pdf" in named:
            require_pdf_reader()
        opening = self._words[: next(k for k, w in enumerate(self._words) if "{" in w) or 1]
        names = (os.path.basename(word) for word in opening[:2] if not word.startswith("-"))
        self.title = excerpt(" ".join(names), 40)

    def draw(self, svg: bytes, size: Size, seconds: float) -> bytes:
        with _files_for(svg, self._suffix) as (source, output):
            values = {"svg": source, "png": output, "pdf": output}
            values_of_size = {"width": size[0], "height": size[1]}
            fill = lambda found: str((values | values_of_size)[found[1]])
            try:
                program = Program([_PLACEHOLDER.sub(fill, word) for word in self._words])
            except FileNotFoundError:
                raise Refusal(f"was not found: {excerpt(self._words[0], 120)}") from None
            except (OSError, ValueError) as error:
                raise Refusal(f"cannot be run: {getattr(error, 'strerror', error)}") from None
            try:
                self._wait(program, output, seconds)
            finally:
                program.stop()
            if program.process.returncode:
                raise program.ending()
            return _taken(output, program)

    @staticmethod
    def _wait(program: Program, output: Path, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            with suppress(subprocess.TimeoutExpired):
                program.process.wait(min(left, _SECONDS_BETWEEN_LOOKS))
                return
            _check_size(output)
        raise Hang(seconds)

    def close(self) -> None:
        pass


class Adapted:
    """One child draws file after file. Another takes its place if it crashes or hangs."""

    def __init__(self, name: str) -> None:
        self._name, self.title, self.version = name, adapters.ADAPTERS[name].title, ""
        self._program: Program | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[object, ...]:
        return Adapted, (self._name,), {"version": self.version}

    def _ask(self, request: object, seconds: float) -> dict[str, str]:
        program, is_late = self._program, threading.Event()
        assert program and program.process.stdin and program.process.stdout

        def give_up() -> None:
            is_late.set()
            program.kill()

        timer, line = threading.Timer(seconds, give_up), b""
        timer.start()
        try:
            with suppress(OSError):
                if request:
                    program.process.stdin.write(json.dumps(request).encode() + b"\n")
                line = program.process.stdout.readline()
        finally:
            timer.cancel()
            if not line or is_late.is_set():
                self.close()
        if is_late.is_set():
            raise Hang(seconds)
        if not line:
            raise program.ending()
        return json.loads(line)

    def _started(self) -> Program:
        if self._program is None:
            # With -P, the files beside adapters.py hide no module of the tool's.
            self._program = Program([sys.executable, "-P", adapters.__file__, self._name], True)
            greeting = self._ask(None, _SECONDS_TO_START)
            if "error" in greeting:
                self.close()
                raise MaskportError(
                    f"{self.title} cannot be loaded ({excerpt(greeting['error'], 120)}); "
                    f'pip install "maskport[{self._name}]"'
                )
            self.version = greeting["version"]
        assert self._program
        return self._program

    def draw(self, svg: bytes, size: Size, seconds: float) -> bytes:
        with self._lock, _files_for(svg, ".out") as (source, output):
            program = self._started()
            answer = self._ask([str(source), *size, str(output), seconds], seconds)
            if "error" in answer:
                raise Refusal(f"refused it: {excerpt(answer['error'], 120)}")
            return _taken(output, program)

    def close(self) -> None:
        if self._program:
            self._program.stop()
        self._program = None


class Function:
    """It runs in the caller's own thread, so nothing can limit its time."""

    version = ""

    def __init__(self, function: DrawFunction) -> None:
        self._function = function
        name = getattr(function, "__name__", "")
        self.title = name if name.isidentifier() else "the renderer"

    def draw(self, svg: bytes, size: Size, seconds: float) -> object:
        try:
            return self._function(svg, *size)
        except Exception as error:
            raise Refusal(f"raised {type(error).__name__}: {excerpt(error, 120)}") from None

    def close(self) -> None:
        pass
