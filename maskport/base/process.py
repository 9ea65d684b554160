"""The state of the process. It belongs to the host, unless the process is maskport's own."""

import gc
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# A scene is many small objects without cycles. By default, Python traces them again and again.
_OBJECTS_PER_COLLECTION = 1_000_000
# Once a block this large has been freed, glibc keeps smaller ones for reuse. Otherwise each
# picture's arrays are mapped and zeroed anew, which takes a tenth of the time for a folder of icons.
_KEPT_BYTES = 16 << 20


class _State:
    is_ours = False
    lock = threading.Lock()
    running_calls = 0
    hosts_limit: int | None = None
    raised_limit: int | None = None


def take_over() -> None:
    """For the command and its workers only: tune the collector, and allow signal handlers."""
    _State.is_ours = True
    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    bytes(_KEPT_BYTES)


def is_ours() -> bool:
    return _State.is_ours


def tidy_up() -> None:
    """After each file of a batch, as a parsed document is a cycle that holds its bitmaps."""
    if _State.is_ours:
        gc.collect(1)


class _Terminated(BaseException):
    pass


def _raise_terminated(*_: object) -> None:
    raise _Terminated


@contextmanager
def unwound_if_terminated() -> Iterator[None]:
    """A worker that is told to end first runs the `finally` blocks inside, which stop its child."""
    is_main = threading.current_thread() is threading.main_thread()
    if not (_State.is_ours and is_main and signal.getsignal(signal.SIGTERM) is signal.SIG_DFL):
        yield
        return
    signal.signal(signal.SIGTERM, _raise_terminated)
    try:
        try:
            yield
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
    except _Terminated:
        signal.raise_signal(signal.SIGTERM)


def call_begins() -> None:
    with _State.lock:
        _State.running_calls += 1


def call_ends() -> None:
    """Put a raised recursion limit back when the last call ends.

    All threads share the limit, so any call may have gone deep under it. To lower it beneath
    such a thread can abort the interpreter.
    """
    with _State.lock:
        _State.running_calls -= 1
        if not _State.running_calls and _State.hosts_limit:
            if sys.getrecursionlimit() == _State.raised_limit:
                sys.setrecursionlimit(_State.hosts_limit)
            _State.hosts_limit = _State.raised_limit = None


@contextmanager
def signals_deferred() -> Iterator[None]:
    """Ctrl-C takes effect after a short step that must not be left half done.

    A host's handlers are not ours to change, even for a moment.
    """
    may_defer = _State.is_ours and threading.current_thread() is threading.main_thread()
    caught: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: caught.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
        if may_defer and callable(signal.getsignal(number))
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in caught:
            signal.raise_signal(received)


def allow_frames(frames: int) -> None:
    """Raise the recursion limit, for as long as calls are running."""
    with _State.lock:
        limit = sys.getrecursionlimit()
        if _State.running_calls and limit < frames:
            if limit != _State.raised_limit:
                _State.hosts_limit = limit
            _State.raised_limit = frames
            sys.setrecursionlimit(frames)
