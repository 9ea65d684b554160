"""Run one function over many jobs, so that no job's failure stops another."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from maskport.base.errors import MaskportError

T = TypeVar("T")
Job = tuple[Any, ...]
Outcomes = Generator[tuple[int, T | MaskportError], None, None]

_IN_FLIGHT_ELSEWHERE = 1024
_QUIET_SECONDS = 0.2


def _attempt(function: Callable[..., T], job: Job) -> T | MaskportError:
    try:
        return function(*job)
    except MaskportError as error:
        return error
    except Exception as error:  # A fault of ours must not cost the rest of the batch.
        return MaskportError(f"internal error, please report it: {type(error).__name__}: {error}")


def _leave_signals_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """An interrupt inside concurrent.futures can leave a lock held, and the pool never ends."""
    on_main = threading.current_thread() is threading.main_thread()
    caught: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: caught.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
        if on_main and callable(signal.getsignal(number))
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in caught:
            signal.raise_signal(received)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _drain(
    executor: Executor,
    function: Callable[..., T],
    jobs: Sequence[Job],
    waiting: deque[int],
    in_flight: int,
    lost: list[int],
    when_quiet: Callable[[], None] = lambda: None,
) -> Outcomes[T]:
    """Run waiting jobs until none is left or the executor breaks. Those that it took down are `lost`."""
    running: dict[Future[T | MaskportError], int] = {}
    broken = False
    try:
        while running or (waiting and not broken):
            outcomes: list[tuple[int, T | MaskportError]] = []
            with _signals_deferred():
                try:
                    while waiting and not broken and len(running) < in_flight:
                        running[executor.submit(_attempt, function, jobs[waiting[0]])] = waiting[0]
                        waiting.popleft()
                except BrokenExecutor:
                    broken = True
                done = wait(running, _QUIET_SECONDS, FIRST_COMPLETED).done
                for future in done:
                    index, failure = running.pop(future), future.exception()
                    if isinstance(failure, BrokenExecutor):
                        broken = True
                        lost.append(index)
                    elif failure:
                        outcomes.append((index, MaskportError(f"its worker failed: {failure}")))
                    else:
                        outcomes.append((index, future.result()))
            if not done:
                when_quiet()
            yield from outcomes
    finally:
        for future in running:
            future.cancel()


def _stop(pool: Any) -> None:
    """Workers write no files, so they can be stopped at any moment."""
    for process in list(pool._processes.values()):
        process.terminate()
    # The pool would wait for ever for the rest of a result that was half sent.
    pool._result_queue._writer.close()


def _stop_if_a_worker_died(pool: Any) -> None:
    """The pool sees that by itself, unless it is reading that worker's result."""
    from multiprocessing import connection

    if connection.wait([process.sentinel for process in list(pool._processes.values())], 0):
        _stop(pool)


def _in_pool(
    function: Callable[..., T], jobs: Sequence[Job], waiting: deque[int], size: int, lost: list[int]
) -> Outcomes[T]:
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(size, initializer=_leave_signals_to_the_parent) as pool:
        try:
            watch = partial(_stop_if_a_worker_died, pool)
            yield from _drain(pool, function, jobs, waiting, 2 * size, lost, watch)
        except BaseException:
            _stop(pool)
            raise


def run(
    function: Callable[..., T],
    jobs: Sequence[Job],
    processes: int | None,
    executor: Executor | None,
) -> Outcomes[T]:
    """Each job's index with its result or its error, as they finish."""
    if processes is not None and processes < 1:
        raise MaskportError(f"the number of jobs must be at least 1, not {processes}")
    waiting, size = deque(range(len(jobs))), min(processes or cores(), len(jobs))
    died: list[int] = []
    if executor is not None:
        yield from _drain(executor, function, jobs, waiting, _IN_FLIGHT_ELSEWHERE, died)
        died += waiting
    elif size <= 1:
        yield from ((index, _attempt(function, job)) for index, job in enumerate(jobs))
    else:
        while waiting:
            suspects: list[int] = []
            yield from _in_pool(function, jobs, waiting, size, suspects)
            # A worker that dies takes the whole pool down. Alone, only the culprit dies again.
            for index in suspects:
                yield from _in_pool(function, jobs, deque([index]), 1, died)
    yield from ((index, MaskportError("its worker process died")) for index in died)
