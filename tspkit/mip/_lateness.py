"""Time windows in a model of the CVRP: the paths that are too late, and the cuts against them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise, permutations

from tspkit._search.budget import Budget
from tspkit._search.tolerance import forgiven
from tspkit.mip._formulation import Cut, Leg, Values
from tspkit.mip._separation import VIOLATION
from tspkit.problems import CVRP


class Lateness:
    def __init__(self, problem: CVRP, budget: Budget) -> None:
        assert problem.windows is not None and problem.service is not None
        self._budget = budget
        self._ready, due = problem.windows[:, 0].tolist(), problem.windows[:, 1]
        self._due = (due + forgiven(due)).tolist()
        self._times = problem.service[:, None] + problem._travel_times()
        self.useless: set[Leg] = set()
        for i, j in permutations(range(problem.n), 2):
            budget.require_time()
            if self._ready[i] + self._times[i, j] > self._due[j]:
                self.useless.add((i, j))

    def cuts(self, values: Values) -> list[Cut]:
        """Follow the arcs in use from each vertex, for as long as a cut could still be violated."""
        onward = defaultdict(list)
        for i, j in values:
            onward[i].append(j)

        def late_paths(path: list[int], clock: float, slack: float) -> Iterator[list[int]]:
            self._budget.require_time()
            for j in onward[path[-1]]:
                tails = [i for i in path if i] if j and path[1:] else path[-1:]
                lacking = slack + 1 - sum(values.get((i, j), 0) for i in tails)
                arrival = clock + self._times[path[-1], j]
                if (j and j in path) or lacking > 1 - VIOLATION:
                    continue
                if arrival > self._due[j]:
                    yield [*path, j]
                elif j:
                    yield from late_paths([*path, j], max(arrival, self._ready[j]), lacking)

        found = [path for i in list(onward) for path in late_paths([i], self._ready[i], 0)]
        shortest = {tuple(path[-2:]): path for path in sorted(found, key=len, reverse=True)}
        return list(map(self._cut_for, shortest.values()))

    def _cut_for(self, path: list[int]) -> Cut:
        """Only the path itself fills so many of the arcs that lead forward among its customers."""
        forward = [*pairwise(path), *combinations(filter(None, path), 2)]
        terms = {arc: 1 for arc in forward if arc not in self.useless}
        return Cut("late path", tuple(path), terms, len(path) - 2)
