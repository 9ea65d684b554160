"""One line on a terminal that says what is being done, once a file has taken two seconds."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from maskport.base import progress

_PATIENCE, _TICK = 2.0, 0.25


class StatusLine:
    """A thread writes it, so that its clock also runs during one long step."""

    def __init__(self) -> None:
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._thread: threading.Thread | None = None
        self._process = os.getpid()
        self._doing, self._since, self._length = "", 0.0, 0

    @contextmanager
    def shown(self) -> Iterator[None]:
        try:
            with progress.watched_by(self._hear):
                yield
        finally:
            self.stop()

    def stop(self) -> None:
        self._stopped.set()
        self.clear()

    def clear(self) -> None:
        """Before anything else is printed. The two seconds then start anew."""
        with self._lock:
            self._doing = ""
            if self._length:
                self._write("")

    def _hear(self, doing: str) -> None:
        if os.getpid() != self._process:  # A batch's workers inherit the watcher.
            return
        if not self._doing:
            self._since = time.monotonic()
        self._doing = doing
        if self._thread is None:
            self._thread = threading.Thread(target=self._tick, daemon=True)
            self._thread.start()

    def _tick(self) -> None:
        while not self._stopped.wait(_TICK):
            with self._lock:
                seconds = time.monotonic() - self._since
                if self._doing and not self._stopped.is_set() and seconds > _PATIENCE:
                    self._write(f"{seconds:.0f} s: {self._doing}")

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # The terminal has gone.
            # A line that wraps could not be written over.
            text = text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            sys.stderr.write(f"\r{text.ljust(self._length)}\r")
            sys.stderr.flush()
        self._length = len(text)
