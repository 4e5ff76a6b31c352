"""One line of a schedule, and when a limit counts as broken."""

from collections.abc import Sequence
from typing import NamedTuple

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


def rounding(size: float) -> float:
    """Return the excess to forgive, so that 0.1 + 0.2 is on time for a window that ends at 0.3."""
    return 1e-9 + 1e-13 * size


def lateness(name: str, arrival: float, due: float) -> str:
    return f"{name} is reached at {arrival:.10g}, after its window closes at {due:.10g}"


def listed(items: Sequence[int]) -> str:
    *others, last = map(str, items)
    return f"items {', '.join(others)} and {last}" if others else f"item {last}"
