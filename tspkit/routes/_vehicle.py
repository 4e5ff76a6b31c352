"""The replay of one vehicle, with its clock and its battery."""

from collections.abc import Iterable
from itertools import accumulate

from tspkit.problems import ANYWHERE, ETSPTW, Problem
from tspkit.routes._charging import partial_amount
from tspkit.routes._legs import durations, lengths
from tspkit.routes._limits import lateness, rounding
from tspkit.routes._report import Stop


def drive(problem: Problem, route: list[int]) -> list[Stop]:
    """Return the schedule. Without windows, the time is the distance."""
    legs, times = lengths(problem, route), durations(problem, route)
    windows, service = getattr(problem, "windows", None), getattr(problem, "service", None)
    if windows is None or service is None:
        clocks = accumulate(legs, initial=0.0)
        return [Stop(vertex, t, t, t) for vertex, t in zip(route, clocks, strict=False)]
    van = problem if isinstance(problem, ETSPTW) else None
    clock = float(windows[0, 0])
    charge = van.battery if van else 0.0
    schedule = []
    for position, (vertex, leg, time) in enumerate(
        zip(route, [0.0, *legs], [0.0, *times], strict=False)
    ):
        clock += time
        if van:
            charge -= leg * van.consumption
        arrival, start, charge_in = clock, clock, charge
        if position < len(route) - 1 or problem.end == ANYWHERE:
            if van and vertex in van.stations:
                charge = van.battery
                if van.recharge == "partial":
                    ahead = route[position:], legs[position:], times[position:]
                    charge = charge_in + partial_amount(van, *ahead, clock, charge_in)
                clock += van.recharge_time * (charge - charge_in)
            else:
                start = clock = max(arrival, float(windows[vertex, 0]))
            clock += float(service[vertex])
        charges = (charge_in, charge) if van else (None, None)
        schedule.append(Stop(vertex, arrival, start, clock, *charges))
    return schedule


def window_violations(problem: Problem, schedule: list[Stop]) -> Iterable[str]:
    windows = getattr(problem, "windows", None)
    if windows is None or not schedule:
        return
    stations = problem.stations if isinstance(problem, ETSPTW) else ()
    finish, dusk = schedule[-1].departure, windows[0, 1]
    if problem.end != 0 and finish > dusk + rounding(dusk):
        yield f"the route ends at {finish:.10g}, after the depot's window closes at {dusk:.10g}"
    for stop in schedule:
        due = windows[stop.vertex, 1]
        is_end = stop is schedule[-1] and stop.vertex == problem.end
        has_window = is_end or stop.vertex not in (0, problem.end, *stations)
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
