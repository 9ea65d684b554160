"""Bounds on the work that an input can ask for."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from maskport.base.errors import LimitError, MaskportError

_FRAMES_PER_LEVEL = 40


class Limits(NamedTuple):
    """Each field has a flag of the same name: `max_nodes` is `--max-nodes`."""

    max_input_bytes: int = 128 * 2**20
    max_depth: int = 256
    max_nodes: int = 1_000_000
    max_dashes: int = 1_000_000
    max_side: int = 16_384
    max_pixels: int = 100_000_000
    max_steps: int = 20_000_000


_current: ContextVar[Limits] = ContextVar("limits", default=Limits())  # noqa: B039 (immutable)


def current() -> Limits:
    return _current.get()


def check(limit: str, amount: float, what: str, line: int | None = None) -> None:
    allowed = getattr(_current.get(), limit)
    if not amount <= allowed:
        flag = "--" + limit.replace("_", "-")
        raise LimitError(f"{what} exceeds the limit of {allowed:,}; {flag} raises it", line=line)


def check_size(width: float, height: float, what: str, line: int | None = None) -> None:
    size = f"{what} of {width:g} x {height:g} pixels"
    check("max_side", max(width, height), f"a side of {size}", line)
    check("max_pixels", width * height, size, line)


@contextmanager
def guarded(file: str | None, limits: Limits) -> Iterator[None]:
    """Work on one file: its limits apply, and errors get its name."""
    import numpy as np

    frames = 1000 + _FRAMES_PER_LEVEL * limits.max_depth
    if sys.getrecursionlimit() < frames:
        sys.setrecursionlimit(min(frames, 100_000))
    token = _current.set(limits)
    # Scenes are many small objects without cycles; tracing them again and again is quadratic.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        # Degenerate input divides by zero and overflows; the results are handled as values.
        with np.errstate(all="ignore"):
            yield
    except MaskportError as error:
        error.file = error.file or file
        raise
    except RecursionError:
        cause = f"nesting exceeds the limit of {limits.max_depth}; --max-depth raises it"
        raise LimitError(cause, file) from None
    except MemoryError:
        raise LimitError("there is not enough memory for this picture", file) from None
    finally:
        _current.reset(token)
        if was_collecting:
            gc.enable()
