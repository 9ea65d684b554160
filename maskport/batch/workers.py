"""Run one function over many jobs, so that no job's failure stops another."""

import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from typing import Any, TypeVar

from maskport.errors import MaskportError

T = TypeVar("T")
Job = tuple[Any, ...]
Outcomes = Generator[tuple[int, T | MaskportError], None, None]

_IN_FLIGHT_ELSEWHERE = 1024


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


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _drain(
    executor: Executor,
    function: Callable[..., T],
    jobs: Sequence[Job],
    waiting: deque[int],
    in_flight: int,
    lost: list[int],
) -> Outcomes[T]:
    """Run waiting jobs until none is left or the executor breaks. Those that it took down are `lost`."""
    running: dict[Future[T | MaskportError], int] = {}
    broken = False
    try:
        while running or (waiting and not broken):
            try:
                while waiting and not broken and len(running) < in_flight:
                    running[executor.submit(_attempt, function, jobs[waiting[0]])] = waiting[0]
                    waiting.popleft()
            except BrokenExecutor:
                broken = True
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index, failure = running.pop(future), future.exception()
                if isinstance(failure, BrokenExecutor):
                    broken = True
                    lost.append(index)
                else:
                    yield (
                        index,
                        MaskportError(f"its worker failed: {failure}")
                        if failure
                        else future.result(),
                    )
    finally:
        for future in running:
            future.cancel()


def _in_pool(
    function: Callable[..., T], jobs: Sequence[Job], waiting: deque[int], size: int, lost: list[int]
) -> Outcomes[T]:
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(size, initializer=_leave_signals_to_the_parent) as pool:
        try:
            yield from _drain(pool, function, jobs, waiting, 2 * size, lost)
        except BaseException:
            # Workers write no files, so they can be stopped at any moment.
            for process in list(pool._processes.values()):
                process.terminate()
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
