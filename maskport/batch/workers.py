"""Run one function over many jobs, so that no job's failure stops another."""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from maskport.base import process
from maskport.base.errors import MaskportError

T = TypeVar("T")
Job = tuple[Any, ...]
Outcomes = Generator[tuple[int, T | MaskportError], None, None]

_IN_FLIGHT_ELSEWHERE = 1024
_QUIET_SECONDS = 0.2
# To hand a job to a process costs a millisecond, and an icon takes only a few.
_LARGEST_BATCH = 6
_MOST_ON_WINDOWS = 61  # It waits for at most 63 handles, and the pool has two of its own.


def _attempt(function: Callable[..., T], job: Job) -> T | MaskportError:
    try:
        return function(*job)
    except MaskportError as error:
        return error
    except Exception as error:  # A fault of ours must not cost the rest of the batch.
        return MaskportError(f"internal error, please report it: {type(error).__name__}: {error}")
    finally:
        process.tidy_up()


def _attempts(function: Callable[..., T], jobs: Sequence[Job]) -> list[T | MaskportError]:
    return [_attempt(function, job) for job in jobs]


def _start_worker() -> None:
    process.take_over()
    # The parent answers an interrupt.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pool_size(wanted: int) -> int:
    if wanted > 1:
        from multiprocessing import current_process

        if current_process().daemon:  # It may have no children.
            return 1
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def _drain(
    executor: Executor,
    function: Callable[..., T],
    jobs: Sequence[Job],
    waiting: deque[int],
    in_flight: int,
    lost: list[int],
    when_quiet: Callable[[], None] = lambda: None,
    largest_batch: int = 1,
) -> Outcomes[T]:
    """Run waiting jobs until none is left or the executor breaks.

    Those that it took down are `lost`, and so is a batch that fails as a whole.
    """
    running: dict[Future[list[T | MaskportError]], list[int]] = {}
    # Unlike `concurrent.futures.wait`, this queue can be interrupted at any moment.
    finished: SimpleQueue[Future[list[T | MaskportError]]] = SimpleQueue()
    broken = False
    try:
        while running or (waiting and not broken):
            outcomes: list[tuple[int, T | MaskportError]] = []
            # An interrupt in concurrent.futures can leave a lock held, and the pool never ends.
            with process.signals_deferred():
                try:
                    while waiting and not broken and len(running) < in_flight:
                        # Batches shrink towards the end, so that the workers finish together.
                        count = min(len(waiting) // (4 * in_flight) + 1, largest_batch)
                        work = [jobs[index] for index in islice(waiting, count)]
                        future = executor.submit(_attempts, function, work)
                        running[future] = [waiting.popleft() for _ in work]
                        future.add_done_callback(finished.put)
                except BrokenExecutor:
                    broken = True
                done = []
                with suppress(Empty):
                    done.append(finished.get(timeout=_QUIET_SECONDS))
                for future in done:
                    batch, failure = running.pop(future), future.exception()
                    if isinstance(failure, BrokenExecutor):
                        broken = True
                        lost += batch
                    elif failure and len(batch) > 1:
                        lost += batch
                    elif failure:
                        outcomes.append((batch[0], MaskportError(f"its worker failed: {failure}")))
                    else:
                        outcomes += zip(batch, future.result())
            if not done:
                when_quiet()
            yield from outcomes
    finally:
        for future in running:
            future.cancel()


def _stop(pool: Any) -> None:
    """Workers write no files, so they can be stopped at any moment."""
    for worker in list(pool._processes.values()):
        worker.terminate()
    # The pool would wait for ever for the rest of a result that was half sent.
    pool._result_queue._writer.close()


def _stop_if_a_worker_died(pool: Any) -> None:
    """The pool sees that by itself, unless it is reading that worker's result."""
    from multiprocessing import connection

    if connection.wait([worker.sentinel for worker in list(pool._processes.values())], 0):
        _stop(pool)


def _in_pool(
    function: Callable[..., T], jobs: Sequence[Job], waiting: deque[int], size: int, lost: list[int]
) -> Outcomes[T]:
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(size, initializer=_start_worker) as pool:
        try:
            watch = partial(_stop_if_a_worker_died, pool)
            yield from _drain(pool, function, jobs, waiting, 2 * size, lost, watch, _LARGEST_BATCH)
        except BaseException:
            _stop(pool)
            raise


def run(
    function: Callable[..., T],
    jobs: Sequence[Job],
    processes: int | None,
    executor: Executor | None,
) -> Outcomes[T]:
    """Each job's index with its result or its error, as they finish.

    Without a number of processes or an executor, the jobs run here, one by one.
    """
    if processes is not None and processes < 1:
        raise MaskportError(f"the number of jobs must be at least 1, not {processes}")
    waiting, size = deque(range(len(jobs))), _pool_size(min(processes or 1, len(jobs)))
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
