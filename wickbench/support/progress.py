"""Progress bars on standard error, which leave standard output to the results."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, float], None]  # of a stage's name, and the share of it that is done
_listener: ContextVar[Listener] = ContextVar("listener", default=lambda description, share: None)


@contextmanager
def reported_to(listener: Listener) -> Iterator[None]:
    """Tell the listener of this thread's progress as well."""
    before = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(before)


@contextmanager
def progress_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yields a function that advances the bar."""
    from rich.console import Console
    from rich.progress import Progress

    # No refresh thread: worker processes are started while a bar is open.
    with Progress(console=Console(stderr=True), auto_refresh=False, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=total)
        drawn = 0.0
        _listener.get()(description, 0.0)

        def advance(amount: float) -> None:
            nonlocal drawn
            bar.advance(task, amount)
            if bar.get_time() - drawn > 0.1:
                bar.refresh()
                drawn = bar.get_time()
                _listener.get()(description, bar.tasks[0].percentage / 100)

        yield advance


@contextmanager
def stage(description: str) -> Iterator[None]:
    """Name a part of a long job that has no steps to count."""
    with progress_bar(description, 1) as advance:
        yield
        advance(1)


def track(items: Iterable[Item], description: str) -> Iterator[Item]:
    if isinstance(items, Sized) and not len(items):
        return
    with progress_bar(description, len(items) if isinstance(items, Sized) else None) as advance:
        for item in items:
            yield item
            advance(1)
