"""Run the restarts of a local search, one after another or on threads.

Each restart has random numbers of its own and learns nothing from the others, and their results
are merged in order. So the answer does not depend on the number of workers.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import islice
from random import Random

from tspkit._base import validate
from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.ils._trace import Improvement, SearchTrace

_MOST_WORKERS = 256
_SECONDS_BETWEEN_LOOKS = 0.02
_SECONDS_TO_WIND_UP = 0.3  # in which a worker that was told to stop writes up its trace


class Restart:
    """What one restart may use, and what it has found."""

    def __init__(self, number: int, request: Request, budget: Budget, record: int) -> None:
        self.number, self.budget, self.record = number, budget, record
        self.random = Random(f"{request.seed}/{number}")
        self.trace = SearchTrace(restarts=1)
        self.best = Outcome()
        self.on_batch: Callable[[], None] = budget.require_time
        self._target = request.target

    def offer(self, route: list[int], cost: float, iteration: int) -> None:
        """Note a feasible route. If it meets the target, the restart ends here."""
        if cost < self.best.cost:
            self.best = Outcome(route, cost)  # in one step, since another thread may read it
            self.trace.history.append(Improvement(self.budget.seconds, iteration, cost))
            self.best.stop_at(self._target)


Job = Callable[[Restart], None]


class Restarts:
    def __init__(self, request: Request, best: Outcome, workers: int, record: int) -> None:
        self.workers = checked_workers(workers)
        self.record = validate.integer("record", record)
        self._request, self._best, self._budget = request, best, request.budget
        self._total: int | None = None
        self._under_way: deque[Restart] = deque()
        if not isinstance(best.trace, SearchTrace):  # "auto" goes on where it left off
            best.trace = SearchTrace()

    def run(self, jobs: Iterator[Job], total: int | None) -> None:
        """Run each job as a restart. `total` is their number, where that is known.

        Without it only the clock ends the search, which then cannot be repeated anyway. So any
        restart that meets the target ends it at once.
        """
        self._total = total
        try:
            if self.workers == 1:
                self._run_in_turn(jobs)
            else:
                self._run_on_threads(jobs)
        finally:
            while self._under_way:
                self._merge_oldest()

    def _run_in_turn(self, jobs: Iterator[Job]) -> None:
        for job in jobs:
            restart = self._begin()
            restart.on_batch = self._show_progress
            job(restart)
            self._merge_oldest()

    def _run_on_threads(self, jobs: Iterator[Job]) -> None:
        pool, futures = ThreadPoolExecutor(self.workers), deque[Future[None]]()
        try:
            while True:
                busy = [future for future in futures if not future.done()]
                for job in islice(jobs, self.workers - len(busy)):
                    futures.append(pool.submit(job, self._begin()))
                    busy.append(futures[-1])
                if not futures:
                    return
                wait(busy, _SECONDS_BETWEEN_LOOKS, return_when="FIRST_COMPLETED")
                self._show_progress()
                while futures and futures[0].done():
                    self._merge_finished(futures.popleft())
                for future in futures:
                    if self._total is None and future.done():
                        future.result()
        finally:
            for restart in self._under_way:
                restart.budget.time_limit = 0
            pool.shutdown(wait=False)
            wait(futures, timeout=_SECONDS_TO_WIND_UP)

    def _merge_finished(self, future: Future[None]) -> None:
        restart = self._merge_oldest()
        target = self._request.target
        if target is not None and restart.best.cost <= target:
            for later in self._under_way:  # a single worker would never have begun these
                later.budget.time_limit = 0
            self._under_way.clear()
        future.result()

    def _begin(self) -> Restart:
        trace = self._best.trace
        number = trace.restarts + len(self._under_way)
        budget = self._budget.share(self.workers)
        self._under_way.append(
            Restart(number, self._request, budget, self.record - len(trace.steps))
        )
        return self._under_way[-1]

    def _merge_oldest(self) -> Restart:
        restart = self._under_way.popleft()
        found = restart.best
        self._best.offer(found.route, found.cost)
        self._best.trace._append(restart.trace, self.record)
        return restart

    def _show_progress(self) -> None:
        budget = self._budget
        cost = min([self._best.cost, *(restart.best.cost for restart in self._under_way)])
        found = f"best {cost:.7g}" if cost < math.inf else "no route yet"
        if self._total is None:
            budget.advance(f"{found}, second", int(budget.seconds), math.ceil(budget.time_limit))
        else:
            budget.advance(f"{found}, restart", self._best.trace.restarts, self._total)


def checked_workers(workers: int) -> int:
    return validate.integer("workers", workers, least=1, most=_MOST_WORKERS)
