"""Run a program that may crash, hang, flood its output or leave children behind."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

from maskport.base.errors import excerpt

_ERROR = re.compile(r"(?:error|exception)\w*(?: \[\w+\])?:", re.I)
_KEPT_BYTES = 2048
# A child that left the process group may hold the pipe open for ever.
_SECONDS_FOR_LAST_WORDS = 0.2


class Refusal(Exception):
    """The tool gave no usable picture. The text completes the sentence "The tool ..."."""


class Hang(Refusal):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"did not finish in {seconds:.3g} seconds")


class Program:
    """A child in a process group of its own, so that its children end with it."""

    def __init__(self, words: Sequence[str], converses: bool = False) -> None:
        """With `converses`, its standard input and output are pipes. It may raise OSError."""
        channel = subprocess.PIPE if converses else subprocess.DEVNULL
        self.process = subprocess.Popen(
            words,
            bufsize=0,
            stdin=channel,
            stdout=channel,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        self._errors = b""
        self._listener = threading.Thread(
            target=self._listen, args=[self.process.stderr], daemon=True
        )
        self._listener.start()

    def _listen(self, stream: IO[bytes]) -> None:
        with stream:
            while piece := stream.read(1 << 16):
                self._errors = (self._errors + piece)[-_KEPT_BYTES:]

    def kill(self) -> None:
        with suppress(OSError):
            if sys.platform == "win32":
                whole_tree = ["taskkill", "/F", "/T", "/PID", str(self.process.pid)]
                subprocess.run(whole_tree, capture_output=True, check=False)
            else:
                os.killpg(self.process.pid, signal.SIGKILL)

    def stop(self) -> None:
        self.kill()
        self.process.wait()
        self._listener.join(_SECONDS_FOR_LAST_WORDS)
        for stream in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                stream.close()

    def last_words(self) -> str:
        """The last line of its standard error that names an error, or else the very last."""
        self._listener.join(_SECONDS_FOR_LAST_WORDS)
        lines = self._errors.decode(errors="replace").strip().splitlines()
        lines = [line for line in lines if _ERROR.search(line)] or lines
        return f": {excerpt(lines[-1], 120)}" if lines else ""

    def ending(self) -> Refusal:
        """How it failed, once it has ended."""
        status = self.process.returncode
        if status >= 0:
            return Refusal(f"ended with status {status}{self.last_words()}")
        return Refusal(f"crashed ({signal.strsignal(-status) or -status}){self.last_words()}")
