"""Workers for the long jobs."""

import os
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import current_process, get_context
from sys import platform
from threading import active_count

WORKERS = min(os.cpu_count() or 1, 8)


def pool(workers: int = WORKERS) -> Executor:
    """Forked processes where that is safe, else threads. Spawning would rerun the caller's script."""
    if platform == "linux" and active_count() == 1 and not current_process().daemon:
        return ProcessPoolExecutor(workers, get_context("fork"))
    return ThreadPoolExecutor(workers)
