"""The replay of one vehicle, with its clock and its battery."""

from collections.abc import Iterable
from itertools import accumulate

from tspkit.problems import ETSPTW, TSPTW, Problem
from tspkit.routes._charging import partial_amount
from tspkit.routes._limits import lateness, rounding
from tspkit.routes._report import Stop


def drive(problem: Problem, route: list[int], legs: list[float]) -> list[Stop]:
    """Return the schedule. Without windows, the time is the distance."""
    if not isinstance(problem, TSPTW):
        times = accumulate(legs, initial=0.0)
        return [Stop(vertex, t, t, t) for vertex, t in zip(route, times, strict=False)]
    van = problem if isinstance(problem, ETSPTW) else None
    clock = float(problem.windows[0, 0])
    charge = van.battery if van else 0.0
    schedule = []
    for position, (vertex, leg) in enumerate(zip(route, [0.0, *legs], strict=False)):
        clock += leg / problem.speed
        if van:
            charge -= leg * van.consumption
        arrival, start, charge_in = clock, clock, charge
        if position < len(route) - 1:
            if van and vertex in van.stations:
                charge = van.battery
                if van.recharge == "partial":
                    ahead = route[position:], legs[position:]
                    charge = charge_in + partial_amount(van, *ahead, clock, charge_in)
                clock += van.recharge_time * (charge - charge_in)
            else:
                start = clock = max(arrival, float(problem.windows[vertex, 0]))
            clock += float(problem.service[vertex])
        charges = (charge_in, charge) if van else (None, None)
        schedule.append(Stop(vertex, arrival, start, clock, *charges))
    return schedule


def window_violations(problem: TSPTW, schedule: list[Stop]) -> Iterable[str]:
    customers = set(problem.customers)
    for stop in schedule:
        due = problem.windows[stop.vertex, 1]
        has_window = stop.vertex in customers or (stop is schedule[-1] and stop.vertex == 0)
        if has_window and stop.arrival > due + rounding(due):
            yield lateness(problem.name_of(stop.vertex), stop.arrival, due)


def battery_violations(problem: Problem, schedule: list[Stop]) -> Iterable[str]:
    if not isinstance(problem, ETSPTW):
        return
    for stop in schedule:
        if stop.charge_in is not None and stop.charge_in < -rounding(problem.battery):
            yield (
                f"the battery runs out before {problem.name_of(stop.vertex)}, "
                f"{-stop.charge_in:.7g} short"
            )
