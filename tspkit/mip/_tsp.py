"""Two models of the TSP. x says which legs the tour uses."""

from collections.abc import Iterable
from itertools import permutations

from tspkit._base.own_code import name_of
from tspkit._search.budget import Budget, Stopped
from tspkit.mip._formulation import Cut, Formulation, Values, is_symmetric
from tspkit.mip._own_sets import Separator, own_sets
from tspkit.mip._separation import VIOLATION, customer_groups, violated_subtours
from tspkit.problems import TSP


class Subtours(Formulation):
    """Dantzig, Fulkerson and Johnson: x(S) <= |S| - 1 for each proper subset S, added on demand."""

    def __init__(self, problem: TSP, budget: Budget, separate: Separator | None = None) -> None:
        super().__init__(problem, budget, directed=not is_symmetric(problem, budget))
        self._separate = separate
        self.visit_each_customer(vehicles=1)

    def cuts(self, values: Values) -> list[Cut]:
        if self._separate is None:
            cuts = list(map(self.cut_for, violated_subtours(values)))
        else:
            sets = own_sets(self._separate, values, self.problem.n, self._require_a_caller)
            named = (self.cut_for(S)._replace(family=name_of(self._separate)) for S in sets)
            # A cut that holds already would be found again and again.
            cuts = [cut for cut in named if 2 * cut.excess(values) > VIOLATION]
        return list({cut.vertices: cut for cut in cuts}.values())

    def _require_a_caller(self) -> None:
        if self.scip.data.is_stopped:
            raise Stopped("the search is over")

    def objections(self, values: Values) -> list[Cut]:
        return [self.cut_for(cut.vertices) for cut in subtours(self, values)]

    def cut_for(self, vertices: Iterable[int]) -> Cut:
        # Given the degrees, a set and its complement say the same. The smaller has fewer terms.
        sides = sorted(vertices), sorted(set(range(self.problem.n)) - set(vertices))
        return self.inside("subtour", min(sides, key=lambda side: (len(side), side)))


class TourPositions(Formulation):
    """Miller, Tucker and Zemlin: u[i] is the position of i, and must grow along each arc."""

    def __init__(self, problem: TSP, budget: Budget) -> None:
        super().__init__(problem, budget)
        n = problem.n
        x = self.visit_each_customer(vehicles=1)
        u = {i: self.scip.addVar(lb=1, ub=n - 1) for i in problem.customers}
        for i, j in permutations(problem.customers, 2):
            self.require(u[i] - u[j] + (n - 1) * x[i, j] <= n - 2)

    def objections(self, values: Values) -> list[Cut]:
        return subtours(self, values)


def subtours(model: Formulation, values: Values) -> list[Cut]:
    """Return a cut for each cycle of an integer solution that misses the depot."""
    next_to_depot = {vertex for leg in values if 0 in leg for vertex in leg}
    return [model.inside("subtour", S) for S in customer_groups(values) if not S & next_to_depot]
