"""What a local search records about itself."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Step(NamedTuple):
    """One change of the current route, and that route afterwards."""

    restart: int
    iteration: int  # within the restart; 0 is the construction and the first descent
    action: str  # "construction", "perturbation", or the name of a neighbourhood
    route: list[int]
    cost: float
    warp: float  # 0 for a feasible route; missing charge counts as the time to use that much


class Improvement(NamedTuple):
    """A feasible route that was better than all before it."""

    seconds: float
    iteration: int  # counted across the restarts
    cost: float


@dataclass
class Tally:
    """What one neighbourhood tried and achieved."""

    evaluations: int = 0
    moves: int = 0
    gain: float = 0.0  # the sum of the falls in cost
    repair: float = 0.0  # the sum of the falls in time warp

    def add(self, other: "Tally") -> None:
        self.evaluations += other.evaluations
        self.moves += other.moves
        self.gain += other.gain
        self.repair += other.repair


@dataclass(repr=False)
class SearchTrace:
    """The record of a local search.

    Attributes
    ----------
    steps, steps_omitted
        The first `record` steps, and the number of those that followed.
    history
        Each improvement of the best feasible route.
    neighbourhoods
        A `Tally` for each neighbourhood, over the whole search.
    restarts, iterations
        How many restarts were begun, and how many descents were finished in all.
    """

    steps: list[Step] = field(default_factory=list)
    steps_omitted: int = 0
    history: list[Improvement] = field(default_factory=list)
    neighbourhoods: dict[str, Tally] = field(default_factory=dict)
    restarts: int = 0
    iterations: int = 0

    def __repr__(self) -> str:
        steps = len(self.steps) + self.steps_omitted
        return (
            f"<SearchTrace: {self.restarts:,} restarts, {self.iterations:,} iterations, "
            f"{steps:,} steps>"
        )

    def _append(self, later: "SearchTrace", record: int) -> None:
        """Add the trace of the next restart."""
        kept = later.steps[: max(0, record - len(self.steps))]
        self.steps += kept
        self.steps_omitted += later.steps_omitted + len(later.steps) - len(kept)
        for seconds, iteration, cost in list(later.history):
            if not self.history or cost < self.history[-1].cost:
                # On threads a later restart can be quicker. Time must still run forward.
                seconds = max(seconds, self.history[-1].seconds) if self.history else seconds
                self.history.append(Improvement(seconds, self.iterations + iteration, cost))
        for name, tally in list(later.neighbourhoods.items()):
            self.neighbourhoods.setdefault(name, Tally()).add(tally)
        self.restarts += later.restarts
        self.iterations += later.iterations


def shown(warp: float) -> float:
    """Hide the rounding that each window forgives, but never call a late route feasible."""
    return round(warp, 6) or warp
