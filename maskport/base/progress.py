"""What long work is doing, for whoever shows that. Without a watcher, telling costs nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[str], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def tell(doing: str, done: float = 0, total: float = 0) -> None:
    """`doing` is a few words, such as "drawing"."""
    if watcher := _watcher.get():
        watcher(f"{doing}, {done / total:.0%}" if done and total else doing)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
