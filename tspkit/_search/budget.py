"""The time and memory that a search may use, and how it is stopped."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import Event
from typing import TYPE_CHECKING

from tspkit._base import background
from tspkit._base.background import Value
from tspkit._search.clock import Clock

if TYPE_CHECKING:
    from tqdm.auto import tqdm

INTERRUPTED = "the search was interrupted"
_SECONDS_BEFORE_PROGRESS_BAR = 1.0
_QUICK_SIZE = 1_500_000  # a step over so many table entries takes about a tenth of a second

# Python interrupts only its main thread. A search in another one is stopped by setting this.
interrupt: ContextVar[Event | None] = ContextVar("interrupt", default=None)


class Stopped(Exception):
    """Raised inside a search to end it early. The text says why."""


class Budget:
    """The time and memory that a search may use. Solvers consult it between batches of work."""

    def __init__(
        self, time_limit: float = math.inf, memory_mb: float = math.inf, progress: bool = False
    ) -> None:
        self.time_limit = time_limit
        self.memory_mb = memory_mb
        self.clock = Clock()
        self._progress = progress
        self._bar: tqdm | None = None
        self._interrupt = interrupt.get()

    @property
    def seconds(self) -> float:
        return self.clock.read()

    def share(self, workers: int) -> "Budget":
        """Return the budget of one of so many workers: on the same clock, and with no bar."""
        share = Budget(self.time_limit, self.memory_mb / workers)
        share.clock = self.clock
        return share

    def fits(self, size_in_bytes: float) -> bool:
        return size_in_bytes <= self.memory_mb * 1e6

    def require_memory(self, size_in_bytes: float) -> None:
        if not self.fits(size_in_bytes):
            raise Stopped(f"the memory budget of {self.memory_mb:g} MB stopped the search")

    def require_time(self) -> None:
        if self._interrupt and self._interrupt.is_set():
            raise KeyboardInterrupt
        if self.seconds >= self.time_limit:
            raise Stopped(f"the time limit of {self.time_limit:g} s stopped the search")

    def watch(self, size: int, step: Callable[..., Value], *arguments: object) -> Value:
        """Return the result of a step that goes over `size` table entries and watches no clock.

        A long one gets a thread, and is left to finish alone if the search is stopped. So it
        may change nothing that the answer depends on.
        """
        if size <= _QUICK_SIZE:
            return step(*arguments)
        self.require_time()
        return background.wait_for(background.start(step, *arguments), self.require_time)

    def advance(self, task: str, done: int, total: int) -> None:
        """Show progress once the run is long, and stop the search if its time is up."""
        self.require_time()
        if not self._progress or self.seconds < _SECONDS_BEFORE_PROGRESS_BAR:
            return
        if self._bar is None:
            from tqdm.auto import tqdm  # slow to import

            layout = "{desc} {bar} {n}/{total} [{elapsed}]"
            self._bar = tqdm(desc=task, total=total, leave=False, miniters=0, bar_format=layout)
        self._bar.desc, self._bar.total = task, total
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            # In Jupyter, a bar that is closed while incomplete turns red and stays.
            self._bar.n = self._bar.total
            self._bar.close()


@contextmanager
def phase(share: float, budget: Budget) -> Iterator[None]:
    """Run one phase, which ends quietly when it is stopped or this share of the time is gone."""
    time_limit = budget.time_limit
    budget.time_limit *= share
    try:
        with suppress(Stopped, MemoryError):
            yield
    finally:
        budget.time_limit = time_limit
