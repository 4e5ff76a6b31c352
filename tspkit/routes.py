"""Results, and `check`, which replays a route and shares no code with any solver."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from html import escape
from typing import Any, Literal

import numpy as np

from tspkit import _validate as validate
from tspkit._charging import partial_amount
from tspkit._console import printable
from tspkit._fleet_check import Fleet, replay_fleet, split_trips
from tspkit._saving import FileName, write_whole
from tspkit._schedule_table import schedule_csv
from tspkit._stack_check import checked_loading, replay_stacks
from tspkit._stops import Loading, Stop, lateness, rounding
from tspkit._validate import InputError
from tspkit.problems import ETSPTW, PDTSPMS, TSPTW, Problem, require_problem

__all__ = ["Result", "check"]

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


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
        return printable("\n  ".join([headline, *_shortened(self.violations, 12)]))


@dataclass(frozen=True, kw_only=True)
class Result:
    """The answer of `solve`.

    Attributes
    ----------
    status
        "optimal" and "infeasible" are proofs about the problem as given. A search that was cut
        short says "feasible" if it has a route and "unknown" if not.
    message
        Why the status is what it is.
    route
        The vertices in order, stations included, with 0 at both ends and between vehicles.
        Empty without a route.
    loading
        For a PDTSPMS with a route, {item: its stack}, both counted from 1. Otherwise None.
    cost
        The value of the objective; infinite without a route.
    bound
        No route of the problem costs less than this. It is 0 where nothing better is known.
    seconds
        The running time, not counting compilation.
    trace
        The method's record of its search, or None.
    """

    problem: Problem
    objective: str
    status: Status
    message: str
    route: list[int]
    cost: float
    bound: float
    seconds: float
    trace: Any = None
    loading: Loading | None = None

    @property
    def gap(self) -> float:
        """The proof gap, 100 × (cost − bound) / cost: the most that any route saves, in per cent.

        The excess over the optimum, as a share of the optimum, is the reference gap. It can be
        larger: a cost of 100 and a bound of 80 have a proof gap of 20%, and allow up to 25%.
        """
        if not self.route:
            return math.inf
        return 100 * (self.cost - self.bound) / self.cost if self.cost else 0.0

    @property
    def trips(self) -> list[list[int]]:
        """The route of each vehicle that goes out."""
        if isinstance(self.problem, Fleet):
            return split_trips(self.route)
        return [self.route] if self.route else []

    def to_csv(
        self, path: FileName | None = None, *, clock: bool | None = None, decimal: str = "."
    ) -> str | None:
        """Save the schedule for a spreadsheet, or return its text if there is no `path`.

        `clock` shows minutes as times of day. By default it does if the problem's file did.
        With `decimal=","`, cells are separated by semicolons, as Excel in Brazil expects.
        """
        if not self.route:
            raise InputError("there is no route, and so no schedule")
        trips = [
            check(self.problem, trip, self.loading).schedule for trip in self.trips or [[0, 0]]
        ]
        clock = self.problem._has_clock if clock is None else clock
        text = schedule_csv(
            self.problem,
            trips,
            self.loading,
            clock,
            validate.one_of("decimal", decimal, (".", ",")),
        )
        if path is None:
            return text
        write_whole(path, text.encode("utf-8-sig", "replace"))  # by this mark Excel knows UTF-8
        return None

    def _summary(self) -> dict[str, str]:
        rows = {"status": f"{self.status} ({self.seconds:.3f} s)"}
        if self.route:
            rows[self.objective] = f"{self.cost:.7g}"
            rows["route"] = " → ".join(_shortened(list(map(self.problem.name_of, self.route)), 40))
        if self.loading:
            places = [f"{item} on {stack}" for item, stack in self.loading.items()]
            rows["loading"] = ", ".join(_shortened(places, 20))
        if self.status in ("feasible", "unknown") and self.bound > 0:
            rows["bound"] = f"{self.bound:.7g}"
            if self.route and self.bound < self.cost:
                rows["bound"] += f", so the optimum is between {self.bound:.7g} and {self.cost:.7g}"
            if self.route:
                rows["bound"] += f" (proof gap {self.gap:.1f}%)"
        return rows | {"message": self.message}

    def __repr__(self) -> str:
        lines = [f"{label + ':':10}{text}" for label, text in self._summary().items()]
        return printable("\n".join(lines))

    def _repr_html_(self) -> str:
        # The classes stop Jupyter from reading a name with dollar signs as mathematics.
        cell = 'style="text-align: left"'
        rows = "".join(
            f"<tr><th {cell}>{label}</th><td {cell}>{escape(text)}</td></tr>"
            for label, text in self._summary().items()
        )
        return (
            f'<table class="tex2jax_ignore mathjax_ignore" style="font-size: 1.1em">{rows}</table>'
        )


def check(
    problem: Problem,
    route: Iterable[int],
    loading: Mapping[int, int] | None = None,
    *,
    time_limit: float = 60,
) -> Report:
    """Drive along `route` and report its distance, its schedule and every rule that it breaks.

    The makespan is the time of return, on a clock that starts at the depot's ready time.
    In a fleet, each 0 ends one vehicle's trip and starts the next one's, on its own clock, and
    the makespan is the last return. A dial-a-ride trip gets the earliest timetable that keeps all
    its limits, if there is one.

    With partial recharging, `check` chooses amounts that keep the windows if any do, and that
    bring the vehicle back soonest.

    For a PDTSPMS, `loading` maps each item to its stack, both counted from 1. Without it, `check`
    decides whether any loading suits the route. That is NP-hard: if `time_limit` seconds do not
    settle it, `check` raises `TimeoutError` and does not guess.

    Examples
    --------
    >>> problem = TSPTW([[0, 5], [5, 0]], windows=[(0, 100), (0, 3)])
    >>> check(problem, [0, 1, 0])
    not feasible: distance 10, makespan 10
      1 is reached at 5, after its window closes at 3
    """
    require_problem(problem)
    time_limit = validate.number("time_limit", time_limit, most=math.inf)
    vertices = validate.integers("route", route, most=problem.n - 1)
    path = np.array(vertices, dtype=int)
    legs = np.where(path[:-1] == path[1:], 0.0, problem.distance(path[:-1], path[1:])).tolist()
    distance, violations = sum(legs, 0.0), list(_visit_violations(problem, vertices))
    if isinstance(problem, PDTSPMS):
        given = None if loading is None else checked_loading(problem, loading)
        driven = _drive(problem, vertices, legs)
        schedule, used, broken = replay_stacks(problem, driven, given, time_limit)
        return Report(distance, distance, violations + broken, schedule.copy, used)
    if loading is not None:
        raise InputError(f"loading is for a PDTSPMS: a {type(problem).__name__} has no stacks")
    if isinstance(problem, Fleet):
        schedule, broken = replay_fleet(problem, vertices)
        makespan = max((stop.arrival for stop in schedule), default=0.0)
        return Report(distance, makespan, violations + broken, schedule.copy)
    if not isinstance(problem, TSPTW):  # nothing depends on the schedule, which may be very long
        return Report(distance, distance, violations, partial(_drive, problem, vertices, legs))
    schedule = _drive(problem, vertices, legs)
    violations += [*_window_violations(problem, schedule), *_battery_violations(problem, schedule)]
    return Report(distance, schedule[-1].arrival if schedule else 0.0, violations, schedule.copy)


def _drive(problem: Problem, route: list[int], legs: list[float]) -> list[Stop]:
    timed = problem if isinstance(problem, TSPTW) else None
    electric = problem if isinstance(problem, ETSPTW) else None
    clock = float(timed.windows[0, 0]) if timed else 0.0
    charge = electric.battery if electric else 0.0
    schedule = []
    for position, (vertex, leg) in enumerate(zip(route, [0.0, *legs], strict=False)):
        arrival = start = clock = clock + (leg / timed.speed if timed else leg)
        charge_in = charge = charge - (leg * electric.consumption if electric else 0.0)
        if position < len(route) - 1:
            if electric and vertex in electric.stations:
                goal = electric.battery
                if electric.recharge == "partial":
                    ahead = route[position:], legs[position:]
                    goal = charge + partial_amount(electric, *ahead, clock, charge)
                clock, charge = clock + electric.recharge_time * (goal - charge), goal
            elif timed:
                start = clock = max(arrival, float(timed.windows[vertex, 0]))
            clock += float(timed.service[vertex]) if timed else 0.0
        charges = (charge_in, charge) if electric else (None, None)
        schedule.append(Stop(vertex, arrival, start, clock, *charges))
    return schedule


def _visit_violations(problem: Problem, route: list[int]) -> Iterable[str]:
    if len(route) < 2 or route[0] != 0 or route[-1] != 0:
        yield f"the route must start and end at {problem.name_of(0)}"
    recharges_at_depot = isinstance(problem, ETSPTW) and 0 in problem.stations
    if 0 in route[1:-1] and not (recharges_at_depot or isinstance(problem, Fleet)):
        yield f"the route passes through {problem.name_of(0)} before its end"
    visits = Counter(route)
    for customer in problem.customers:
        if visits[customer] != 1:
            how = f"visited {visits[customer]} times" if visits[customer] else "never visited"
            yield f"{problem.name_of(customer)} is {how}"


def _window_violations(problem: TSPTW, schedule: list[Stop]) -> Iterable[str]:
    customers = set(problem.customers)
    for stop in schedule:
        due = problem.windows[stop.vertex, 1]
        has_window = stop.vertex in customers or (stop is schedule[-1] and stop.vertex == 0)
        if has_window and stop.arrival > due + rounding(due):
            yield lateness(problem.name_of(stop.vertex), stop.arrival, due)


def _battery_violations(problem: Problem, schedule: list[Stop]) -> Iterable[str]:
    if not isinstance(problem, ETSPTW):
        return
    for stop in schedule:
        if stop.charge_in is not None and stop.charge_in < -rounding(problem.battery):
            yield (
                f"the battery runs out before {problem.name_of(stop.vertex)}, "
                f"{-stop.charge_in:.7g} short"
            )


def _shortened(parts: list[str], most: int) -> list[str]:
    if len(parts) <= most:
        return parts
    return [*parts[: most - 2], f"… {len(parts) - most + 1} more …", parts[-1]]
