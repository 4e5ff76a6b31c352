"""What every routing model has: variables on legs, and the cuts that it adds only when needed."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from itertools import combinations, permutations
from typing import Any, NamedTuple, TypeVar

import networkx as nx
import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.scip import SCIP_PARAMSETTING, ExprCons, Solution, Variable, new_model, quicksum
from tspkit._search.budget import Budget
from tspkit.mip._scale import Distances, Scale
from tspkit.problems import Problem
from tspkit.routes import Loading

Value = TypeVar("Value")
Amount = TypeVar("Amount", float, Floats)  # for one set of vertices, or for many at once
Leg = tuple[int, int]
Key = tuple[Any, ...]  # of a variable: a leg, or a letter with indices, as in ("z", item, stack)
Values = Mapping[Key, float]  # the variables that are not 0

TOLERANCE = 1e-6  # SCIP's own, for integrality and for constraints
_BYTES_PER_VARIABLE = 5000  # with its constraints, in Python and in SCIP


class Cut(NamedTuple):
    """The sum of `terms[key]` × the variable `key` is at most `most`."""

    family: str
    vertices: tuple[int, ...]
    terms: Mapping[Key, float]
    most: float

    def excess(self, values: Values) -> float:
        """Return the left side less the right side."""
        return sum(weight * values.get(key, 0) for key, weight in self.terms.items()) - self.most


class Formulation:
    """A subclass writes its model in `__init__`, and says in two methods what it left out."""

    def __init__(self, problem: Problem, budget: Budget, *, directed: bool = True) -> None:
        self.problem = problem
        self.budget = budget
        self.directed = directed
        self.scip = new_model()
        self.variables: dict[Key, list[Variable]] = {}  # several, where each vehicle has its own
        self.scale = Scale()
        self.first_cuts: list[Cut] = []  # those that are part of the model from the start

    def cuts(self, values: Values) -> list[Cut]:
        """Return cuts that a fractional solution violates. They only tighten the bound."""
        return []

    def objections(self, values: Values) -> list[Cut]:
        """Return cuts that an integer solution violates: at least one, unless it is a route."""
        raise NotImplementedError

    def loading(self, values: Values) -> Loading | None:
        """Return the stack of each item in an integer solution, if the problem has stacks."""
        return None

    def tune(self) -> None:
        """Choose SCIP's settings. On routing models, these parts cost more time than they save."""
        self.scip.setParams({"separating/aggregation/freq": -1, "presolving/maxrestarts": 0})
        self.scip.setHeuristics(SCIP_PARAMSETTING.FAST)

    def require_room(self, variables: int) -> None:
        self.budget.require_memory(variables * _BYTES_PER_VARIABLE)

    def drive(self, i: int, j: int, most: int = 1) -> Variable:
        """Add a variable that counts how often the leg from i to j is driven, at its distance."""
        self.budget.require_time()
        cost = float(self.problem.distance(i, j))
        variable = self.scip.addVar(vtype="B" if most == 1 else "I", ub=most, obj=cost)
        self.variables.setdefault((i, j), []).append(variable)
        return variable

    def suits(self, cost: float) -> bool:
        """Say whether SCIP can be trusted with an answer of this size, at the present scale."""
        return self.scale.suits(cost, self.distances)

    def rescale(self, cost: float) -> None:
        """Write the objective again, for an answer of about this size."""
        self.scale = Scale.around(cost)
        self.scip.freeTransform()
        for leg in legs_of(self.variables):
            self.budget.require_time()
            price = self.scale.price(float(self.problem.distance(*leg)))
            self.scip.setObjective(price * quicksum(self.variables[leg]), clear=False)

    @cached_property
    def distances(self) -> Distances:
        return Distances.of(self.problem)

    def require(self, constraint: ExprCons) -> None:
        self.budget.require_time()
        self.scip.addCons(constraint)

    def require_cut(self, cut: Cut) -> None:
        self.require(quicksum(weight * var for var, weight in self.terms(cut)) <= cut.most)

    def visit_each_customer(
        self, vehicles: int | None, useless: Collection[Leg] = ()
    ) -> dict[Leg, Variable]:
        """Add x and its degree constraints, with a variable for each arc or for each edge.

        The `useless` arcs get none. Without a number of `vehicles`, the depot may have any degree.
        """
        n = self.problem.n
        self.require_room(n * n if self.directed else n * n // 2)
        if self.directed:
            x = {arc: self.drive(*arc) for arc in permutations(range(n), 2) if arc not in useless}
        else:  # a trip to one customer drives its edge twice
            at_depot = 2 if vehicles != 1 or n == 2 else 1
            edges = combinations(range(n), 2)
            x = {(i, j): self.drive(i, j, most=at_depot if i == 0 else 1) for i, j in edges}
        for i in range(n):
            visits = vehicles if i == 0 else 1
            if visits is None:
                continue
            leaving = [x[i, j] for j in range(n) if (i, j) in x]
            entering = [x[j, i] for j in range(n) if (j, i) in x]
            if self.directed:
                self.require(quicksum(leaving) == visits)
                self.require(quicksum(entering) == visits)
            else:
                self.require(quicksum(entering + leaving) == 2 * visits)
        return x

    def inside(self, family: str, vertices: Iterable[int], trips: int = 1) -> Cut:
        """Return x(S) <= |S| - trips, which says that the set S is left at least so often."""
        members = tuple(sorted(vertices))
        legs = [leg for leg in permutations(members, 2) if leg in self.variables]
        return Cut(family, members, dict.fromkeys(legs, 1), len(members) - trips)

    def terms(self, cut: Cut) -> list[tuple[Variable, float]]:
        return [(var, weight) for key, weight in cut.terms.items() for var in self.variables[key]]

    def values(self, solution: Solution | None) -> dict[Key, float]:
        """Read one of SCIP's solutions. None stands for that of the current linear program."""
        values: dict[Key, float] = {}
        for key, variables in self.variables.items():
            use = sum([self.scip.getSolVal(solution, var) for var in variables])
            if use > TOLERANCE:
                values[key] = use
        return values

    def route(self, values: Values) -> list[int]:
        """Return the route of an integer solution, or [] if its legs do not form one."""
        graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.add_edges_from(leg for leg, use in legs_of(values).items() for _ in range(round(use)))
        if 0 not in graph or not nx.is_eulerian(graph):
            return []
        return [0, *(head for _, head in nx.eulerian_circuit(graph, source=0))]


def legs_of(values: Mapping[Key, Value]) -> dict[Leg, Value]:
    return {key: use for key, use in values.items() if len(key) == 2}


def is_symmetric(problem: Problem, budget: Budget) -> bool:
    return budget.watch(problem.n**2, lambda: np.array_equal(problem.dist, problem.dist.T))
