"""Simple reasons why no route exists. Each rests on shortest paths, and so is a proof."""

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._search.tolerance import deadlines, forgiven
from tspkit.balas._windows import must_precede
from tspkit.problems import ETSPTW, TSPTW


def window_conflict(problem: TSPTW, shortest_time: Floats) -> str | None:
    ready, due = problem.windows.T
    deadline = deadlines(problem)
    for customer in problem.customers:
        name = problem.name_of(customer)
        arrival = ready[0] + shortest_time[0, customer]
        if arrival > deadline[customer]:
            return (
                f"customer {name} cannot be reached before {arrival:.10g}, "
                f"and its window closes at {due[customer]:.10g}"
            )
        back = max(arrival, ready[customer]) + shortest_time[customer, 0]
        if back > deadline[0]:
            return (
                f"after customer {name} the vehicle cannot be back before {back:.10g}, "
                f"and the depot closes at {due[0]:.10g}; a whole route may take longer still"
            )
    before = must_precede(problem, shortest_time)[np.ix_(problem.customers, problem.customers)]
    clashes = before & before.T
    if clashes.any():
        pair = divmod(int(clashes.argmax()), len(clashes))
        first, second = (problem.name_of(problem.customers[index]) for index in pair)
        return (
            f"customers {first} and {second} clash: serving either one first makes the other late"
        )
    return None


def battery_shortfall(problem: ETSPTW, shortest_dist: Floats) -> str | None:
    energy = problem.consumption * shortest_dist
    chargers = sorted({0, *problem.stations})
    hops = energy[np.ix_(chargers, chargers)]
    outward, homeward = _least_battery_from_depot(hops), _least_battery_from_depot(hops.T)

    def least_battery(customer: int) -> float:
        # Reach some charger, pass the customer on the way to another, and get home from there.
        visit = energy[chargers, customer][:, None] + energy[customer, chargers]
        return float(np.maximum(visit, np.maximum.outer(outward, homeward)).min())

    hardest = max(problem.customers, key=least_battery)
    needed = least_battery(hardest)
    if needed <= problem.battery + forgiven(problem.battery):
        return None
    return (
        f"customer {problem.name_of(hardest)} is out of reach with a battery below {needed:.10g}, "
        "and a whole route may need more"
    )


def _least_battery_from_depot(hops: Floats) -> Floats:
    """Return, for each charger, the longest hop of the path to it whose longest hop is least."""
    needed = hops[0]
    while True:
        improved = np.maximum(needed[:, None], hops).min(axis=0)
        if np.array_equal(improved, needed):
            return needed
        needed = improved
