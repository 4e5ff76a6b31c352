"""A second search in a thread of its own, whose routes help the first."""

from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager, suppress
from dataclasses import replace

from tspkit._base import background
from tspkit._search.budget import Stopped
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.routes import Loading

_SECONDS_TO_WIND_UP = 0.2


@contextmanager
def helped_by(
    search: Callable[[Request, Outcome], None], request: Request, best: Outcome
) -> Iterator[None]:
    """Run `search` for as long as the block does. It goes on from the trace of `best`."""
    budget, is_over = request.budget.share(1), False

    class Relay(Outcome):
        def offer(self, route: list[int], cost: float, loading: Loading | None = None) -> None:
            super().offer(route, cost, loading)
            if not is_over:
                best.offer(route, cost, loading)

    def run() -> None:
        with suppress(Stopped, KeyboardInterrupt, MemoryError):
            search(replace(request, budget=budget), found)
        if request.target is not None and found.cost <= request.target and not is_over:
            request.budget.time_limit = 0  # the first search need not go on

    found = Relay(trace=best.trace)
    job = background.start(run)
    try:
        yield
    finally:
        budget.time_limit = 0
        try:
            wait([job], _SECONDS_TO_WIND_UP)
        finally:
            is_over = True
    if job.done():
        job.result()
