"""Long work in a thread of its own, so that a page can show its stage and a click cannot cut it short."""

from collections.abc import Callable
from threading import Event, Thread
from typing import Generic, TypeVar

from wickbench import Database
from wickbench.support import progress

Result = TypeVar("Result")


class Job(Generic[Result]):
    def __init__(self, work: Callable[[], Result]) -> None:
        self.stage = "Starting"
        self.share = 0.0  # of the stage that is done
        self.has_begun = Event()  # it has named a stage, or has ended
        self.has_ended = Event()
        self._error: BaseException | None = None
        Thread(target=self._run, args=(work,), daemon=True).start()

    def _note(self, stage: str, share: float) -> None:
        self.stage = stage
        self.share = min(share, 1.0)
        self.has_begun.set()

    def _run(self, work: Callable[[], Result]) -> None:
        try:
            with progress.reported_to(self._note):
                self._result = work()
        except BaseException as error:  # `result` raises it in the thread that waits
            self._error = error
        self.has_ended.set()
        self.has_begun.set()

    def result(self) -> Result:
        self.has_ended.wait()
        if self._error:
            raise self._error
        return self._result


# `serve` opens the database as a job, since the first build and an upgrade take a minute.
opening: Job[Database] | None = None
