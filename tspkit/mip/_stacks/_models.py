"""The three formulations. They share x, and differ in how they say where an item goes."""

import math
from collections.abc import Sequence
from itertools import permutations, product

from tspkit._base.scip import SCIP_PARAMSETTING, Variable, quicksum
from tspkit._search.budget import Budget
from tspkit.mip._formulation import TOLERANCE, Cut, Formulation, Values
from tspkit.mip._stacks._families import DEFINING
from tspkit.mip._stacks._family import Family
from tspkit.mip._stacks._point import Point, compile_kernels
from tspkit.mip._stacks._walk import Walk
from tspkit.problems import PDTSPMS
from tspkit.routes import Loading
from tspkit.stacks import binding_rules

_MOST_PER_FAMILY = 5  # in one round


class StackModel(Formulation):
    """The route, and the search for cuts. A subclass adds the variables for the stacks."""

    problem: PDTSPMS
    on_arcs = False

    def __init__(
        self, problem: PDTSPMS, budget: Budget, preprocess: bool, families: Sequence[type[Family]]
    ) -> None:
        super().__init__(problem, budget)
        self.n = problem.pairs
        self.rules = binding_rules(problem)
        self.P = range(1, self.n + 1)
        self.K = range(1, self.rules.stacks + 1)
        per_arc = 1 + len(self.K) if self.on_arcs and self.rules.bind else 1
        self.require_room(problem.n**2 * per_arc)
        self._add_route(preprocess)
        self._add_order()
        if self.rules.bind:
            self._add_stacks()
        self.families = self._set_up(families)
        self._defining = self._set_up(DEFINING)
        self.first_cuts = [f.cut(*each) for f in self.families for each in f.at_the_start()]
        for cut in self.first_cuts:
            self.require_cut(cut)
        compile_kernels(budget)  # now, since SCIP's clock cannot be paused

    def _add_route(self, preprocess: bool) -> None:
        n = self.n
        useless = {leg for i in self.P for leg in [(0, n + i), (i, 0), (n + i, i)]}  # section 4.4
        self.x = self.visit_each_customer(1, useless if preprocess else ())  # (3.2) and (3.3)
        for variable in self.x.values():  # section 4.7: first a route, and then its loading
            self.scip.chgVarBranchPriority(variable, 1)

    def _add_order(self) -> None:
        """Unless a formulation says otherwise, cuts alone see to the order of the stops."""

    def _add_stacks(self) -> None:
        raise NotImplementedError

    def _choice(self, *key: str | int) -> Variable:
        self.variables[key] = [self.scip.addVar(vtype="B")]
        return self.variables[key][0]

    def _set_up(self, kinds: Sequence[type[Family]]) -> list[Family]:
        families = [kind(self.problem, self.rules, self.variables, self.on_arcs) for kind in kinds]
        return [family for family in families if family.can_bind]

    def tune(self) -> None:
        """As in section 4.7, without the solver's own help. That also halves the time."""
        for switch in self.scip.setPresolve, self.scip.setHeuristics, self.scip.setSeparating:
            switch(SCIP_PARAMSETTING.OFF)
        # Separating in Python takes over a third of the time, so below the root we branch sooner.
        self.scip.setParams({"separating/maxrounds": 1, "branching/relpscost/maxreliable": 1})

    def loading(self, values: Values) -> Loading:
        if not self.rules.bind:
            return {item: item for item in self.P}
        return dict(sorted(key[-2:] for key in values if len(key) > 2))

    def point(self, values: Values) -> Point:
        return Point(values, self.n, len(self.K), self.budget)

    def cuts(self, values: Values) -> list[Cut]:
        if all(value > 1 - TOLERANCE for value in values.values()):  # an integer solution
            cuts = self._cuts_along(Walk(values, self.n, self.loading(values)))
            if cuts:
                return cuts
        point = self.point(values)
        cuts = []
        for family in self.families:
            found = sorted(family.separate(point), key=lambda each: -round(each[0], 6))
            distinct = list(dict.fromkeys(arguments for _, arguments in found))
            cuts += [family.cut(*arguments) for arguments in distinct[:_MOST_PER_FAMILY]]
        return _without_repeats(cuts)

    def objections(self, values: Values) -> list[Cut]:
        walk = Walk(values, self.n, self.loading(values))
        if not any(True for family in self._defining for _ in family.along(walk)):
            return []
        # With the family switched off that knows what is wrong, forbid this one solution.
        only_this = Cut("no-good", (), dict.fromkeys(values, 1), len(values) - 1)
        return self._cuts_along(walk) or [only_this]

    def _cuts_along(self, walk: Walk) -> list[Cut]:
        cuts = [family.cut(*each) for family in self.families for each in family.along(walk)]
        return _without_repeats(cuts)


class ArcModel(StackModel):
    """Section 3.4.1: y[u, j, k] says that the truck comes from u to load j on the stack k."""

    on_arcs = True

    def _add_stacks(self) -> None:
        to_pickups = [(u, j) for u, j in self.x if j in self.P]
        y = {(u, j, k): self._choice("y", u, j, k) for (u, j), k in product(to_pickups, self.K)}
        for u, j in to_pickups:
            self.require(self.x[u, j] == quicksum(y[u, j, k] for k in self.K))  # (3.40)
        self.require(quicksum(y[0, j, 1] for j in self.P) == 1)  # (4.17): the stacks are alike


class NodeModel(StackModel):
    """Section 3.4.2: z[i, k] says that item i goes on the stack k."""

    def _add_stacks(self) -> None:
        self.z = z = {(i, k): self._choice("z", i, k) for i, k in product(self.P, self.K)}
        for i in self.P:
            self.require(quicksum(z[i, k] for k in self.K) == 1)  # (3.45)
            self.require(self.x[0, i] <= z[i, 1])  # (4.18): the stacks are alike


class FlowModel(NodeModel):
    """Section 3.4.3, which is complete without any cut.

    r[i, j] says that i comes before j. f[i, j, k] is the load of the stack k between i and j, as a
    share of its capacity.
    """

    def _add_order(self) -> None:
        stops, x = self.problem.customers, self.x
        self.require_room(len(stops) ** 3)
        self.r = r = {pair: self.scip.addVar(ub=1) for pair in permutations(stops, 2)}
        for i, j in r:
            if i < j:
                self.require(r[i, j] + r[j, i] == 1)  # (3.58)
            if (i, j) in x:
                self.require(r[i, j] >= x[i, j])  # (3.59)
        for i, v, j in permutations(stops, 3):
            if (v, j) in x:
                self.require(r[i, j] >= r[i, v] + x[v, j] - 1)  # (3.60)
        for i in self.P:
            self.require(r[self.n + i, i] == 0)  # (3.61)

    def _add_stacks(self) -> None:
        super()._add_stacks()
        n, r, z = self.n, self.r, self.z
        if self.rules.lifo:
            for (i, j), k in product(permutations(self.P, 2), self.K):
                crossing = r[i, j] + r[j, n + i] + r[n + i, n + j]
                self.require(z[i, k] + z[j, k] + crossing <= 4)  # (3.62)
        if self.rules.room < math.inf:
            for k in self.K:
                self._add_flow(k)

    def _add_flow(self, k: int) -> None:
        V = range(self.problem.n)
        f = {leg: self.scip.addVar() for leg in self.x}
        for leg, load in f.items():
            self.require(load <= self.x[leg])  # (3.57)
        for item, size in enumerate(self.problem.sizes / self.rules.room, 1):
            for i, change in (item, size), (self.n + item, -size):
                gain = quicksum(f.get((i, j), 0) - f.get((j, i), 0) for j in V)
                self.require(gain == change * self.z[item, k])  # (3.56)


def _without_repeats(cuts: list[Cut]) -> list[Cut]:
    """Two families can arrive at one inequality. The first gets the credit."""
    distinct: dict[object, Cut] = {}
    for cut in cuts:
        distinct.setdefault((frozenset(cut.terms.items()), cut.most), cut)
    return list(distinct.values())
