"""What `check` answers: a report, with a line for each stop."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from tspkit._base.console import printable
from tspkit._base.wording import shortened

Loading = dict[int, int]  # the stack of each item, both counted from 1


class Stop(NamedTuple):
    """One line of a schedule. `load` is what the vehicle carries as it leaves.

    The charges are None for a vehicle without a battery, and the load for one without a capacity.
    `stacks` has the items in each stack of a truck as it leaves, from the bottom up.
    """

    vertex: int
    arrival: float
    start: float
    departure: float
    charge_in: float | None = None
    charge_out: float | None = None
    load: float | None = None
    stacks: tuple[tuple[int, ...], ...] | None = None


@dataclass(frozen=True)
class Report:
    """What `check` found. Each violation is a sentence, and the schedule has a `Stop` per visit.

    For a truck with stacks, `loading` is the one given, or one that works, or else None.
    """

    distance: float
    makespan: float
    violations: list[str]
    _replay: Callable[[], list[Stop]] = field(compare=False)
    loading: Loading | None = None

    @cached_property
    def schedule(self) -> list[Stop]:
        return self._replay()

    @property
    def feasible(self) -> bool:
        return not self.violations

    def __repr__(self) -> str:
        verdict = "feasible" if self.feasible else "not feasible"
        headline = f"{verdict}: distance {self.distance:.7g}, makespan {self.makespan:.7g}"
        return printable("\n  ".join([headline, *shortened(self.violations, 12)]))
