"""What a solver tells `solve`: its best route, and what it has proved."""

import math
from dataclasses import dataclass, field
from threading import RLock
from typing import Any

from tspkit._search.budget import Budget, Stopped
from tspkit.routes import Loading

_OFFERING = RLock()  # a helper's thread may offer a route at the same time


@dataclass
class Outcome:
    """What a search knows so far. It is kept current, so that the search may stop at any point."""

    route: list[int] = field(default_factory=list)
    cost: float = math.inf
    bound: float = 0.0
    proved: bool = False  # the route is optimal or, without a route, none exists
    message: str = ""
    trace: Any = None  # each method has its own kind
    loading: Loading | None = None

    def offer(self, route: list[int], cost: float, loading: Loading | None = None) -> None:
        with _OFFERING:
            if cost < self.cost:
                self.route, self.cost, self.loading = route, cost, loading

    def report_bound(self, budget: Budget) -> None:
        """Show how near the proof is, and stop the search if its time is up."""
        closed = int(100 * self.bound / self.cost) if self.cost else 0
        budget.advance("bound, in % of the best route", closed, 100)

    def stop_at(self, target: float | None) -> None:
        if target is not None and self.route and self.cost <= target:
            raise Stopped(f"the target of {target:g} was reached")
