"""Workers for the long jobs."""

import atexit
import gc
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from multiprocessing import current_process
from threading import Thread
from typing import Any, TypeVar

from wickbench.support.errors import WickbenchError
from wickbench.support.progress import track

Result = TypeVar("Result")

MOST_WORKERS = 8
IDLE_SECONDS = 60  # after which a worker ends, and frees its memory
# The workers already take every core.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
FEW_FLUIDS = 50  # starting the workers takes longer than the work on this many
_is_alone = ContextVar("is_alone", default=False)


@cache
def count() -> int:
    """Return the number of workers, within this process's affinity and its container's limit."""
    from loky import cpu_count

    return int(min(cpu_count(), MOST_WORKERS))


@contextmanager
def unless_few(fluids: int) -> Iterator[None]:
    """Keep the jobs in this process, if they concern only a few fluids."""
    before = _is_alone.set(fluids <= FEW_FLUIDS)
    try:
        yield
    finally:
        _is_alone.reset(before)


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


def _start_worker(parent: int) -> None:
    """A worker ends with its parent, so that a killed import leaves none behind."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    Thread(target=watch, daemon=True).start()


@cache
def _executor(owner: int) -> Executor:
    """Start fresh interpreters: a fork would copy other threads' locks, and a spawn rerun the script."""
    if current_process().daemon:  # which may have no children
        return ThreadPoolExecutor(count())
    from loky import ProcessPoolExecutor

    executor: Executor = ProcessPoolExecutor(
        count(), timeout=IDLE_SECONDS, initializer=_start_worker, initargs=(owner,), env=ONE_THREAD
    )
    return executor


atexit.register(_executor.cache_clear)  # while loky can still tidy up


@contextmanager
def pool() -> Iterator[Executor]:
    """Yield this process's workers, which stay for the next job."""
    try:
        yield _executor(os.getpid())
    except BrokenExecutor:
        _executor(os.getpid()).shutdown()
        _executor.cache_clear()
        raise WickbenchError(
            "a worker process ended abruptly: memory ran out, or a file is damaged"
        ) from None


def _load(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)


def warm_up(*modules: str) -> None:
    """Have the workers load these while the caller does something else."""
    if _is_alone.get():
        return
    with pool() as workers:
        for _ in range(count()):
            workers.submit(_load, modules)


def _in_bulk(function: Callable[..., Result], *arguments: Any) -> Result:
    with bulk_work():
        return function(*arguments)


def run_all(
    function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], description: str
) -> list[Result]:
    """Call the function with each job's arguments on every core, and return the results in order."""
    if len(jobs) < 2 or _is_alone.get():
        return [function(*arguments) for arguments in track(jobs, description)]
    with pool() as workers:
        futures = [workers.submit(_in_bulk, function, *arguments) for arguments in jobs]
        return [future.result() for future in track(futures, description)]
