"""Two models of the CVRP. The numbers are those of Santos and Lintzmayer's equations."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np

from tspkit._base.scip import quicksum
from tspkit._search.budget import Budget
from tspkit._search.tolerance import forgiven
from tspkit.mip._formulation import Amount, Cut, Formulation, Values, is_symmetric
from tspkit.mip._lateness import Lateness
from tspkit.mip._separation import customer_groups, overloaded_sets
from tspkit.problems import CVRP


class _Capacitated(Formulation):
    """Both models cut off subtours and overloaded trips by capacity cuts, and late paths."""

    problem: CVRP

    def __init__(self, problem: CVRP, budget: Budget, *, directed: bool) -> None:
        super().__init__(problem, budget, directed=directed or problem.windows is not None)
        self.require_room(problem.n**2 // 2)
        self._lateness = None if problem.windows is None else Lateness(problem, budget)
        useless = self._lateness.useless if self._lateness else ()
        self.x = self.visit_each_customer(problem.vehicles, useless)  # (15) to (18), (21) to (24)
        if problem.max_vehicles:
            at_depot = quicksum(variable for leg, variable in self.x.items() if 0 in leg)
            self.require(at_depot <= 2 * problem.max_vehicles)

    def cuts(self, values: Values) -> list[Cut]:
        return self._lateness.cuts(values) if self._lateness else []

    def objections(self, values: Values) -> list[Cut]:
        cuts = map(self.cut_for, customer_groups(values))
        return [cut for cut in cuts if cut.excess(values) > 0] or _Capacitated.cuts(self, values)

    def cut_for(self, customers: Iterable[int]) -> Cut:
        """(19): S is left at least as often as its demand fills a vehicle."""
        members = list(customers)
        demand = math.fsum(self.problem.demands[members])
        return self.inside("capacity", members, int(_trips_needed(self.problem, demand)))


class CapacityCuts(_Capacitated):
    """A capacity constraint for each set of customers, added on demand.

    With symmetric distances there is a variable per edge, not per arc. The bound is the same,
    and the search need not try each trip in both directions.
    """

    def __init__(self, problem: CVRP, budget: Budget) -> None:
        super().__init__(problem, budget, directed=not is_symmetric(problem, budget))

    def cuts(self, values: Values) -> list[Cut]:
        self.budget.require_memory(10 * self.problem.n**3)  # n² sets are tried at once
        sets = overloaded_sets(values, self.problem.demands, partial(_trips_needed, self.problem))
        return [*map(self.cut_for, sets), *super().cuts(values)]


class LoadsSoFar(_Capacitated):
    """Miller, Tucker and Zemlin: u[i] is what the vehicle has delivered when it leaves i.

    The model alone lets customers without a demand form a subtour, and forgives an overload
    within SCIP's tolerance. The objections catch both.
    """

    def __init__(self, problem: CVRP, budget: Budget) -> None:
        super().__init__(problem, budget, directed=True)
        Q = 1  # loads count in vehicles
        q = (problem.demands / problem.capacity).tolist()
        u = {i: self.scip.addVar(ub=Q) for i in problem.customers}
        for i in problem.customers:
            self.require(u[i] >= q[i])  # (26)
        for (i, j), x in self.x.items():
            if i and j:
                self.require(u[i] - u[j] + Q * x <= Q - q[j])  # (25)


def _trips_needed(problem: CVRP, demand: Amount) -> Amount:
    """Even customers without a demand need a vehicle."""
    return np.maximum(1, np.ceil(demand / (problem.capacity + forgiven(problem.capacity))))


def obstacle(problem: CVRP) -> str:
    """Return a plain reason why no route exists, or ""."""
    heaviest = int(problem.demands.argmax())
    if _trips_needed(problem, problem.demands[heaviest]) > 1:
        return (
            f"customer {problem.name_of(heaviest)} needs {problem.demands[heaviest]:g}, "
            f"more than the capacity of {problem.capacity:g}"
        )
    fleet = problem.vehicles or problem.max_vehicles
    if fleet is None:
        return ""
    if problem.vehicles and problem.vehicles > len(problem.customers):
        return f"every vehicle must go out, and there are fewer customers than {problem.vehicles}"
    total = math.fsum(problem.demands)
    needed = _trips_needed(problem, total)
    if needed > fleet:
        return (
            f"a total demand of {total:g} needs at least {needed:g} vehicles of "
            f"{problem.capacity:g}, perhaps more, and the fleet has {fleet}"
        )
    return ""
