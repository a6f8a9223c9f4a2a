"""Workers for the long jobs."""

import gc
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import current_process, get_context, parent_process
from sys import platform
from threading import Thread, active_count
from typing import Any, TypeVar

from wickbench.support.progress import track

Result = TypeVar("Result")

WORKERS = min(os.cpu_count() or 1, 8)


@contextmanager
def bulk_work() -> Iterator[None]:
    """Pause the cycle collector, which would walk a million live rows again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _end_with_parent() -> None:
    """A worker that outlived a killed import would keep its connection open, and with it the write lock."""

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()


def _start_worker() -> None:
    from threadpoolctl import threadpool_limits

    threadpool_limits(1)  # the workers already take every core
    _end_with_parent()


def pool(workers: int = WORKERS) -> Executor:
    """Forked processes where that is safe, else threads. Spawning would rerun the caller's script."""
    if platform == "linux" and active_count() == 1 and not current_process().daemon:
        return ProcessPoolExecutor(workers, get_context("fork"), initializer=_start_worker)
    return ThreadPoolExecutor(workers)


def run_all(
    function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], description: str
) -> list[Result]:
    """Call the function with each job's arguments on every core, and return the results in order."""
    if len(jobs) < 2:
        return [function(*arguments) for arguments in jobs]
    with pool() as workers:
        futures = [workers.submit(function, *arguments) for arguments in jobs]
        return [future.result() for future in track(futures, description)]
