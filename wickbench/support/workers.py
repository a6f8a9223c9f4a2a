"""Workers for the long jobs."""

import gc
import os
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import current_process, get_context, parent_process
from sys import platform
from threading import Thread, active_count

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


def pool(workers: int = WORKERS) -> Executor:
    """Forked processes where that is safe, else threads. Spawning would rerun the caller's script."""
    if platform == "linux" and active_count() == 1 and not current_process().daemon:
        return ProcessPoolExecutor(workers, get_context("fork"), initializer=_end_with_parent)
    return ThreadPoolExecutor(workers)
