"""One line of a schedule, and when a limit counts as broken."""

from typing import NamedTuple


class Stop(NamedTuple):
    """One line of a schedule. `load` is what the vehicle carries as it leaves.

    The charges are None for a vehicle without a battery, and the load for one without a capacity.
    """

    vertex: int
    arrival: float
    start: float
    departure: float
    charge_in: float | None = None
    charge_out: float | None = None
    load: float | None = None


def rounding(size: float) -> float:
    """Return the excess to forgive, so that 0.1 + 0.2 is on time for a window that ends at 0.3."""
    return 1e-9 + 1e-13 * size


def lateness(name: str, arrival: float, due: float) -> str:
    return f"{name} is reached at {arrival:.10g}, after its window closes at {due:.10g}"
