"""Bounds on the work that an input can ask for."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import NamedTuple, ParamSpec, TypeVar

from maskport.base import process
from maskport.base.errors import LimitError, MaskportError

P = ParamSpec("P")
T = TypeVar("T")

_FRAMES_PER_LEVEL = 40
_ORDINARY_DEPTH = 48


class Limits(NamedTuple):
    """Each field has a flag of the same name: `max_nodes` is `--max-nodes`."""

    max_input_bytes: int = 128 * 2**20
    max_depth: int = 256
    max_nodes: int = 1_000_000
    max_dashes: int = 1_000_000
    max_side: int = 16_384
    max_pixels: int = 100_000_000
    max_steps: int = 20_000_000


DEFAULT = Limits()
_current: ContextVar[Limits] = ContextVar("limits", default=DEFAULT)


def current() -> Limits:
    return _current.get()


def check(limit: str, amount: float, what: str, line: int | None = None) -> None:
    allowed = getattr(_current.get(), limit)
    if not amount <= allowed:
        flag = "--" + limit.replace("_", "-")
        raise LimitError(f"{what} exceeds the limit of {allowed:,}; {flag} raises it", line=line)
    # Early, so that the stack does not run out inside a library that reports it as bad data.
    if limit == "max_depth" and amount > _ORDINARY_DEPTH:
        process.allow_frames(_frames(_current.get()))


def check_size(width: float, height: float, what: str, line: int | None = None) -> None:
    allowed = _current.get()
    if max(width, height) <= allowed.max_side and width * height <= allowed.max_pixels:
        return
    size = f"{what} of {width:g} x {height:g} pixels"
    check("max_side", max(width, height), f"a side of {size}", line)
    check("max_pixels", width * height, size, line)


class _OutOfFrames(LimitError):
    """The host's recursion limit was reached before ours."""

    frames = 0


def _frames(limits: Limits) -> int:
    return min(1000 + _FRAMES_PER_LEVEL * limits.max_depth, 100_000)


@contextmanager
def guarded(file: str | None, limits: Limits) -> Iterator[None]:
    """Work on one file: its limits apply, and errors get its name."""
    import numpy as np

    process.call_begins()
    has_room = sys.getrecursionlimit() >= _frames(limits)
    token = _current.set(limits)
    try:
        # Degenerate input divides by zero and overflows; the results are handled as values.
        with np.errstate(all="ignore"):
            yield
    except MaskportError as error:
        error.file = error.file or file
        raise
    except RecursionError:
        cause = f"nesting exceeds the limit of {limits.max_depth}; --max-depth raises it"
        if has_room:
            raise LimitError(cause, file) from None
        shortage = _OutOfFrames(cause, file)
        shortage.frames = _frames(limits)
        raise shortage from None
    except MemoryError:
        raise LimitError("there is not enough memory for this picture", file) from None
    finally:
        _current.reset(token)
        process.call_ends()


def retried_when_deep(work: Callable[P, T]) -> Callable[P, T]:
    """For guarded work that can be repeated. If it runs into the host's recursion limit, it runs
    again under a higher one; so ordinary input never touches that limit."""

    @wraps(work)
    def attempt(*arguments: P.args, **keywords: P.kwargs) -> T:
        process.call_begins()
        try:
            try:
                return work(*arguments, **keywords)
            except _OutOfFrames as shortage:
                process.allow_frames(shortage.frames)
            return work(*arguments, **keywords)
        finally:
            process.call_ends()

    return attempt
