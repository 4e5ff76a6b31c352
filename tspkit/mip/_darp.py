"""Cordeau's three-index model. The numbers are those of Santos and Lintzmayer's equations."""

from itertools import groupby, pairwise, permutations

from tspkit._base.scip import Expr, quicksum
from tspkit._search.budget import Budget
from tspkit.mip._formulation import Cut, Formulation, Values
from tspkit.mip._timetable import Timetable
from tspkit.mip._tsp import subtours
from tspkit.problems import DARP

_DAY = 1000  # the model's clock is scaled to this, since SCIP's tolerances are absolute


class ThreeIndex(Formulation):
    """x[i, j, k] says that vehicle k drives from i to j. It starts at 0 and ends at 2n + 1."""

    def __init__(self, problem: DARP, budget: Budget, preprocess: bool = True) -> None:
        super().__init__(problem, budget)
        self._table = table = Timetable(problem, budget)
        self._fleet = range(min(problem.vehicles, problem.pairs))
        self._arcs = sorted(table.usable_arcs(budget)) if preprocess else self._every_arc()
        self.require_room(2 * len(self._arcs) * len(self._fleet))
        self._x = {
            (i, j, k): self.drive(i, j % table.end) for i, j in self._arcs for k in self._fleet
        }
        self._add_routes()
        self._add_times(*(table.tight_windows() if preprocess else table.finite_windows()))
        self._add_loads()

    def _every_arc(self) -> list[tuple[int, int]]:
        n, end = self._table.pairs, self._table.end
        return [
            *((0, i) for i in range(1, n + 1)),
            *permutations(range(1, end), 2),
            *((i, end) for i in range(n + 1, end)),
        ]

    def _add_routes(self) -> None:
        n, end = self._table.pairs, self._table.end
        P, K = self._table.requests, self._fleet
        leaves = {(i, k): Expr() for i in range(end + 1) for k in K}
        enters = {(i, k): Expr() for i in range(end + 1) for k in K}
        for (i, j, k), x in self._x.items():
            leaves[i, k] += x
            enters[j, k] += x
        for i in P:
            self.require(quicksum(leaves[i, k] for k in K) == 1)  # (29)
        for k in K:
            for i in P:
                self.require(leaves[i, k] - leaves[n + i, k] == 0)  # (30)
            for i in range(1, end):
                self.require(enters[i, k] - leaves[i, k] == 0)  # (32)
            self.require(leaves[0, k] <= 1)  # (31), but a vehicle may stay; (33) follows
            # The vehicles are alike, so number them in the order of their first requests.
            for i in P[:k]:
                self.require(leaves[i, k] == 0)

    def _add_times(self, ready: list[float], due: list[float]) -> None:
        """B[i] is the start of service at i. Here t[i][j] and the spans include that service."""
        table = self._table
        n, end = table.pairs, table.end
        dawn = min(ready)
        tick = (max(due) - dawn) / _DAY or 1
        e = [(time - dawn) / tick for time in ready]
        l = [(time - dawn) / tick for time in due]
        for k in self._fleet:
            B = [self.scip.addVar(lb=e[i], ub=l[i]) for i in range(end + 1)]  # (37)
            for i, j in self._arcs:
                t = min(table.direct[i][j] / tick, 2 * _DAY)
                M = max(0, l[i] + t - e[j])
                self.require(B[j] >= B[i] + t - M * (1 - self._x[i, j, k]))  # (42)
            self.require(B[end] - B[0] <= min(table.span[0] / tick, _DAY))  # (36)
            for i in table.requests:  # (35) and (38)
                self.require(B[n + i] - B[i] >= table.fastest[i][n + i] / tick)
                self.require(B[n + i] - B[i] <= min(table.span[i] / tick, _DAY))

    def _add_loads(self) -> None:
        """Q[i] is the load after i, as a share of the capacity."""
        q = [change / self._table.capacity for change in self._table.change]
        for k in self._fleet:
            Q = [self.scip.addVar(ub=1) for _ in q]
            for i, change in enumerate(q):  # (40)
                self.require(Q[i] >= change if change >= 0 else Q[i] <= 1 + change)
            for i, j in self._arcs:
                W = min(1, 1 + q[i])
                self.require(Q[j] >= Q[i] + q[j] - W * (1 - self._x[i, j, k]))  # (43)

    def objections(self, values: Values) -> list[Cut]:
        """The clock forbids nothing between stops that are no time apart, and big M is inexact."""
        table = self._table
        cuts = subtours(self, values)
        runs = groupby(self.route(values), key=lambda vertex: vertex == 0)
        trips = [list(run) for is_depot, run in runs if not is_depot]
        for stops in trips:
            if not table.allows([0, *stops, table.end], table.direct):
                legs = dict.fromkeys(pairwise([0, *stops, 0]), 1)
                cuts.append(Cut("infeasible trip", tuple(stops), legs, len(legs) - 1))
        return cuts


def obstacle(problem: DARP, budget: Budget) -> str:
    """Return a plain reason why no route exists, or ""."""
    table = Timetable(problem, budget)
    for i in table.requests:
        if any(table.orders(i)):
            continue
        ride = f"the ride from {problem.name_of(i)} to {problem.name_of(i + table.pairs)}"
        if table.change[i] > table.capacity:
            return f"{ride} needs {table.change[i]:g} seats, and a vehicle has {table.capacity:g}"
        least = table.fastest[i][i + table.pairs] - problem.service[i]
        if least > problem.ride_limit(i):
            return (
                f"{ride} takes at least {least:.6g}, more than the limit of "
                f"{problem.ride_limit(i):g}; a whole route may need a higher limit still"
            )
        return f"{ride} does not fit the windows and limits, even with a vehicle to itself"
    return ""
