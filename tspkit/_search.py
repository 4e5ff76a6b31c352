"""What `solve` and a solver tell each other: the request, the budget and the outcome."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from threading import Event, Lock
from time import perf_counter
from typing import Any

from tspkit import _background as background
from tspkit import _validate as validate
from tspkit._background import Value
from tspkit._stops import Loading
from tspkit._validate import InputError
from tspkit.problems import TSPTW, Problem

INTERRUPTED = "the search was interrupted"
_SECONDS_BEFORE_PROGRESS_BAR = 1.0
_QUICK_SIZE = 1_500_000  # a step over so many table entries takes about a tenth of a second

# Python interrupts only its main thread. A search in another one is stopped by setting this.
interrupt: ContextVar[Event | None] = ContextVar("interrupt", default=None)


class Stopped(Exception):
    """Raised inside a search to end it early. The text says why."""


class Clock:
    """A stopwatch that stands still while any thread has paused it."""

    def __init__(self) -> None:
        self._started = self._paused_at = perf_counter()
        self._pauses = 0
        self._lock = Lock()

    def read(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else perf_counter()) - self._started

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            if self._pauses == 0:
                self._paused_at = perf_counter()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                if self._pauses == 0:
                    self._started += perf_counter() - self._paused_at


class Budget:
    """The time and memory that a search may use. Solvers consult it between batches of work."""

    def __init__(
        self, time_limit: float = math.inf, memory_mb: float = math.inf, progress: bool = False
    ) -> None:
        self.time_limit = time_limit
        self.memory_mb = memory_mb
        self.clock = Clock()
        self._progress = progress
        self._bar: Any = None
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

    def watch(self, size: int, step: Callable[..., Value], *arguments: Any) -> Value:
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
            from tqdm.auto import tqdm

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


def forgiven(limit: Any) -> Any:
    """Return the rounding error that a search forgives: half of what `check` does."""
    return 5e-10 + 5e-14 * limit


def checked_objective(problem: Problem, objective: Any) -> str:
    validate.one_of("objective", objective, ("distance", "makespan"))
    if objective == "makespan" and not isinstance(problem, TSPTW):
        raise InputError("objective 'makespan' needs a problem with time windows and one vehicle")
    return objective


@dataclass(frozen=True)
class Request:
    """The arguments of `solve` that every method receives."""

    objective: str
    k: Any
    target: float | None
    seed: int
    budget: Budget


@dataclass
class Outcome:
    """What a search knows so far. It is kept current, so that the search may stop at any point."""

    route: list[int] = field(default_factory=list)
    cost: float = math.inf
    bound: float = 0.0
    proved: bool = False  # the route is optimal or, without a route, none exists
    message: str = ""
    trace: Any = None
    loading: Loading | None = None

    def offer(self, route: list[int], cost: float, loading: Loading | None = None) -> None:
        if cost < self.cost:
            self.route, self.cost, self.loading = route, cost, loading

    def report_bound(self, budget: Budget) -> None:
        """Show how near the proof is, and stop the search if its time is up."""
        closed = int(100 * self.bound / self.cost) if self.cost else 0
        budget.advance("bound, in % of the best route", closed, 100)

    def stop_at(self, target: float | None) -> None:
        if target is not None and self.route and self.cost <= target:
            raise Stopped(f"the target of {target:g} was reached")
