"""What `solve` answers."""

import math
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

from tspkit._base import validate
from tspkit._base.console import printable
from tspkit._base.errors import InputError
from tspkit._base.saving import FileName, write_whole
from tspkit._base.wording import shortened
from tspkit.problems import Problem
from tspkit.routes._check import check
from tspkit.routes._fleet import Fleet, split_trips
from tspkit.routes._report import Loading
from tspkit.routes._schedule_table import schedule_csv
from tspkit.routes._written import solution_text, tour_text

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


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
        If the problem has another `end`, each trip begins with 0 and stops there.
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
            return split_trips(self.route, self.problem.end)
        return [self.route] if self.route else []

    def to_csv(
        self, path: FileName | None = None, *, clock: bool | None = None, decimal: str = "."
    ) -> str | None:
        """Save the schedule for a spreadsheet, or return its text if there is no `path`.

        `clock` shows minutes as times of day. By default it does if the problem's file did.
        With `decimal=","`, cells are separated by semicolons, as Excel in Brazil expects.
        """
        self._require_route("schedule")
        trips = [
            check(self.problem, trip, self.loading).schedule for trip in self.trips or [self.route]
        ]
        clock = self.problem._has_clock if clock is None else clock
        validate.one_of("decimal", decimal, (".", ","))
        text = schedule_csv(self.problem, trips, self.loading, clock, decimal)
        if path is None:
            return text
        write_whole(path, text.encode("utf-8-sig", "replace"))  # by this mark Excel knows UTF-8
        return None

    def to_tour(self, path: FileName | None = None) -> str | None:
        """Save one vehicle's route as a TSPLIB tour, or return its text if there is no `path`."""
        self._require_route("tour")
        if len(self.trips) > 1:
            raise InputError("a TSPLIB tour holds one trip: save a CVRPLIB solution")
        distance = check(self.problem, self.route, self.loading).distance
        return _saved(tour_text(self.problem.name or "tour", self.route, distance), path)

    def to_solution(self, path: FileName | None = None) -> str | None:
        """Save the trips as a CVRPLIB solution, or return its text if there is no `path`."""
        self._require_route("solution")
        return _saved(solution_text(self.trips or [self.route], self.cost), path)

    def _require_route(self, what: str) -> None:
        if not self.route:
            raise InputError(f"there is no route, and so no {what}")

    def _summary(self) -> dict[str, str]:
        findings = "; and ".join(doubt.finding for doubt in self.problem.reading._doubts)
        status = f"{self.status} as read, but {findings}" if findings else self.status
        rows = {"status": f"{status} ({self.seconds:.3f} s)"}
        if self.route:
            rows[self.objective] = f"{self.cost:.7g}"
            parts = self.trips if self.problem.end and self.trips else [self.route]
            named = (shortened(list(map(self.problem.name_of, part)), 40) for part in parts)
            rows["route"] = " | ".join(shortened([" → ".join(part) for part in named], 10))
        if self.loading:
            places = [f"{item} on {stack}" for item, stack in self.loading.items()]
            rows["loading"] = ", ".join(shortened(places, 20))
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


def _saved(text: str, path: FileName | None) -> str | None:
    if path is None:
        return text
    write_whole(path, text.encode("utf-8", "replace"))
    return None
