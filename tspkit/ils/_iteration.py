"""Iterated local search: descend, kick the best route, and descend again (Passeti's Algorithm 2).

GILS-RVND restarts this from several first routes, and keeps the best feasible route that it saw.
"""

from collections.abc import Callable, Sequence
from random import Random

from tspkit._base.arrays import Integers
from tspkit.ils._descent import Walker, descend
from tspkit.ils._moves import applied, double_bridge
from tspkit.ils._trace import SearchTrace


def bridged(route: Integers, random: Random) -> Integers:
    return applied(route, double_bridge(len(route) - 2, random))


def iterated_local_search(
    walker: Walker,
    first_route: Integers,
    neighbourhoods: Sequence[str],
    kick: Callable[[Integers, Random], Integers],
    patience: int,
    random: Random,
    trace: SearchTrace,
) -> None:
    """Stop after `patience` descents, counted from the last one that found a better route."""
    customers = len(first_route) - 2
    walker.go_to(first_route, "construction")
    best_route, best_value = walker.route, walker.value
    descents = 0
    while True:
        descend(walker, neighbourhoods, random)
        trace.iterations += 1
        if walker.value < best_value:
            best_route, best_value = walker.route, walker.value
            descents = 0
        descents += 1
        if descents >= patience or customers < 2:
            return
        walker.go_to(kick(best_route, random), "perturbation")
