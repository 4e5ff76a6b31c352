"""The steps of lab 4."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import chain, combinations, pairwise
from random import Random
from typing import Any

import networkx as nx
import numpy as np

from tspkit import mip
from tspkit._base.arrays import Floats
from tspkit._base.own_code import written
from tspkit._base.scip import new_model, quicksum
from tspkit.exercises._catalogue import Cases, Matrix, draws, exercise, matrix
from tspkit.problems import TSP
from tspkit.solve import solve

_CUTS = "relaxation", "violated_subtours"
_ROUNDING = 1e-6


def _villages(n: int, rng: Random) -> Matrix:
    """Return symmetric distances that are short within groups of three, which invites subtours."""
    dist, village = matrix(n, rng, 30, symmetric=True), rng.sample(range(n), n)
    toll = rng.choice([0, 10, 30])
    return [
        [d + toll * (village[a] // 3 != village[b] // 3) for b, d in enumerate(row)]
        for a, row in enumerate(dist)
    ]


def _differ(value: float, right: float) -> bool:
    return not math.isclose(value, right, abs_tol=_ROUNDING)


def _optimum(model: Any) -> float:
    model.hideOutput()
    model.optimize()
    return float(model.getObjVal()) if model.getStatus() == "optimal" else math.inf


@exercise(*_CUTS, form="the pair (model, variables)")
def degree_model(seed: int = 0) -> Cases:
    def judge(dist: Matrix, answer: Any) -> str:
        model, x = answer
        if set(x) != set(combinations(range(len(dist)), 2)):
            return f"has variables for {written(list(x))}, and not one for each (i, j) with i < j"
        if any(variable.vtype() != "CONTINUOUS" for variable in x.values()):
            return "has integer variables, but this is a linear program"
        bound, right = _optimum(model), mip.relaxation(TSP(dist), sets=[]).bound
        if _differ(bound, right):
            return f"gives a model whose optimum is {bound:g}, and not {right:g}"
        if _differ(sum(dist[i][j] * model.getVal(x[i, j]) for i, j in x), right):
            return "gives a model whose objective is not the length of the edges in x"
        return ""

    for n, rng in draws(range(3, 9), 5, seed):
        dist = _villages(n, rng)
        yield (dist,), partial(judge, dist)


@exercise(*_CUTS, form="a constraint, such as quicksum(...) >= 2")
def subtour_cut(seed: int = 0) -> Cases:
    def judge(model: Any, dist: Matrix, S: set[int], constraint: Any) -> str:
        added = model.addCons(constraint)
        used = {name for name, weight in model.getValsLinear(added).items() if weight}
        border = {f"x{i}{j}" for i, j in combinations(range(len(dist)), 2) if len({i, j} & S) == 1}
        advice = "Compare its right side with the text"
        if used != border:
            advice = f"It should sum {', '.join(sorted(border))}, and not {', '.join(sorted(used))}"
        bound, right = _optimum(model), mip.relaxation(TSP(dist), sets=[S]).bound
        if _differ(bound, right):
            return f"gives a cut that leads to the bound {bound:g}, and not {right:g}. {advice}"
        return ""

    for n, rng in draws(range(6, 9), 12, seed):
        dist, model = _villages(n, rng), new_model()
        edges = combinations(range(n), 2)
        x = {(i, j): model.addVar(f"x{i}{j}", ub=1, obj=dist[i][j]) for i, j in edges}
        for city in range(n):
            model.addCons(quicksum(x[edge] for edge in x if city in edge) == 2)
        violated = mip.violated_subtours(mip.relaxation(TSP(dist), sets=[]).x)
        any_set = tuple(rng.sample(range(n), rng.randint(1, n - 1)))
        S = set(rng.choice([*violated, *violated, any_set]))
        yield (x, S), partial(judge, model, dist, S)


def _point(n: int, rng: Random) -> Floats:
    """Return a mixture of tours and of unions of subtours. Each row sums to 2."""
    x, order = np.zeros((n, n)), rng.sample(range(n), n)
    for share in rng.choice([[1.0], [0.5, 0.5], [0.75, 0.25], [0.95, 0.05], [0.5, 0.25, 0.25]]):
        cuts = rng.choice(
            [[0, n], *([0, at, n] for at in range(3, n - 2)), [0, 3, 6, n] if n > 8 else [0, n]]
        )
        for start, stop in pairwise(cuts):
            cycle = rng.sample(order[start:stop], stop - start)
            x[cycle, np.roll(cycle, 1)] += share
    return (x + x.T).round(9)


def _graph(x: Floats) -> nx.Graph:
    return nx.from_numpy_array(x)


def _lightest(x: Floats) -> tuple[float, set[int]]:
    if not nx.is_connected(graph := _graph(x)):
        return 0.0, next(nx.connected_components(graph))
    weight, sides = nx.stoer_wagner(graph)
    return weight, set(min(sides, key=len))


def _border(x: Floats, S: Any) -> float:
    """Return the weight of the border of S, or NaN unless S has some of the cities but not all."""
    if not set() < set(S) < set(range(len(x))):
        return math.nan
    return float(x[np.ix_(list(set(S)), list(set(range(len(x))) - set(S)))].sum())


@exercise(*_CUTS, form="a list of sets")
def pieces(seed: int = 0) -> Cases:
    def judge(x: Floats, answer: Any) -> str:
        if not isinstance(answer, list):
            raise TypeError
        right = list(nx.connected_components(_graph(x.round(6))))
        if sorted(map(sorted, answer)) == sorted(map(sorted, right)):
            return ""
        return f"should return {right}, in any order, but returns {written(answer)}"

    for n, rng in draws(range(3, 11), 12, seed):
        x = _point(n, rng)
        if n > 6 and rng.random() < 0.3:
            x = np.where(x + np.eye(n) == 0, 1e-9, x)  # as a solver leaves it
        yield (x,), partial(judge, x)


@exercise(
    *_CUTS, "stoer_wagner", "minimum_cut", "gomory_hu_tree", form="the pair (weight, set of cities)"
)
def minimum_cut(seed: int = 0) -> Cases:
    def judge(x: Floats, answer: Any) -> str:
        (weight, S), (least, lightest) = answer, _lightest(x)
        if math.isnan(border := _border(x, S)):
            return f"returns the set {written(S)}, which must hold some cities, but not all"
        if _differ(weight, border):
            return (
                f"returns the weight {weight:g} with {written(S)}, whose border weighs {border:g}"
            )
        if _differ(weight, least):
            return (
                f"returns the weight {weight:g}, but {lightest} has a lighter border, of {least:g}"
            )
        return ""

    # The last has too many sets to try them all.
    for n, rng in chain(draws(range(2, 10), 25, seed), draws(range(26, 27), 1, seed)):
        x = np.array(matrix(n, rng, 8, symmetric=True), dtype=float)
        village = np.array([rng.randrange(3) for _ in range(n)])
        x = np.where(village[:, None] == village, x, x // rng.choice([1, 6, 8])) / 4
        yield (x,), partial(judge, x)


@exercise(*_CUTS, yields=True, form="one set of cities at a time")
def find_sets(seed: int = 0) -> Cases:
    def judge(x: Floats, answer: list[Any]) -> str:
        for S in answer:
            if math.isnan(border := _border(x, S)):
                return f"yields {written(S)}, but a set must hold some cities, and not all"
            if border > 2 - _ROUNDING / 2:
                return f"yields {written(S)}, whose border of {border:.12g} breaks no constraint"
        least, lightest = _lightest(x)
        if least < 2 - _ROUNDING and not answer:
            return f"yields nothing, but the border of {lightest} weighs only {least:g}"
        apart = list(nx.connected_components(_graph(x))) if least == 0 else []
        return next(
            (f"does not yield the piece {S}" for S in apart if S not in map(set, answer)), ""
        )

    for n, rng in draws(range(4, 11), 16, seed):
        x = _point(n, rng) * (1 - 1e-9 * (n > 7))  # as a solver leaves it
        yield (x,), partial(judge, x)


class _Separator:
    """A right `find_sets`, which notes what it is asked."""

    def __init__(self) -> None:
        self.asked: list[Floats] = []
        self.first_sets: list[tuple[int, ...]] = []

    def find_sets(self, x: Floats) -> Iterator[set[int]]:
        self.asked.append(np.array(x))
        used = {(i, j): x[i, j] for i, j in combinations(range(len(x)), 2) if x[i, j] > _ROUNDING}
        found = mip.violated_subtours(used)
        self.first_sets += found[:1]
        return map(set, found)


@exercise(*_CUTS, form="the pair (list of bounds, array x)")
def cutting_planes(seed: int = 0) -> Cases:
    def judge(dist: Matrix, fixed: dict[Any, int], separator: _Separator, answer: Any) -> str:
        (bounds, x), asked, sets = answer, separator.asked, separator.first_sets
        solved = partial(mip.relaxation, TSP(dist), fixed=fixed)
        right, last = [solved(sets=sets[:m]).bound for m in range(len(sets) + 1)], solved().bound
        if right[0] < math.inf and not asked:
            return "never calls the find_sets that it is given"
        if len(bounds) != len(right) or any(map(_differ, bounds, right)):
            how = f"with fixed, and the cuts of {sets} one by one" if sets else "with fixed"
            return f"returns the bounds {written(bounds)}, but {how}, they are {right}"
        if _differ(bounds[-1], last):
            return f"stops at {bounds[-1]:g}, though further cuts lead to {last:g}"
        if last == math.inf:
            return "" if x is None else "returns an x, though the program has no solution"
        return "" if np.allclose(x, asked[-1]) else f"returns {written(x)}, and not the last x"

    for n, rng in chain(draws(range(4, 10), 4, seed), draws(range(12, 13), 3, seed)):
        dist, separator = _villages(n, rng), _Separator()
        edges = rng.sample(list(combinations(range(n), 2)), rng.choice([0, 0, 1, 3]))
        fixed = {edge: rng.randint(0, 1) for edge in edges}
        yield (dist, fixed, separator.find_sets), partial(judge, dist, fixed, separator)
    for edges in [(0, 1), (0, 2), (0, 3)], [(0, 1), (0, 2), (1, 2)]:  # no tour has these
        dist, fixed, separator = _villages(6, Random(seed)), dict.fromkeys(edges, 1), _Separator()
        yield (dist, fixed, separator.find_sets), partial(judge, dist, fixed, separator)


@exercise(*_CUTS, form="the pair (length, array x)")
def branch_and_cut(seed: int = 0) -> Cases:
    def judge(dist: Matrix, asked: list[Floats], answer: Any) -> str:
        (cost, x), least = answer, solve(TSP(dist), "balas", progress=False).cost
        if _differ(cost, least):
            return f"returns the length {cost:g}, but the shortest tour has {least:g}"
        whole = np.round(x)
        is_tour = np.allclose(x, whole, atol=_ROUNDING) and nx.is_connected(_graph(whole))
        if not is_tour or (whole.sum(axis=1) != 2).any() or (whole * dist).sum() != 2 * least:
            return f"returns {written(x)}, which is no tour of the length {least:g}"
        return "" if asked else "does not call the find_sets that it is given"

    for n, rng in chain(draws(range(5, 9), 8, seed), draws(range(9, 13), 16, seed)):
        dist, separator = _villages(n, rng), _Separator()
        if n > 5:  # two triangles with three short links, so that halves beat every tour
            a, b = np.reshape(rng.sample(range(n), 6), (2, 3)).tolist()
            dist = [[d + 60 * (d > 0) for d in row] for row in matrix(n, rng, 30, symmetric=True)]
            for i, j in [*combinations(a, 2), *combinations(b, 2), *zip(a, b, strict=True)]:
                dist[i][j] = dist[j][i] = rng.randint(20, 29) if (i in a) == (j in a) else 1
        yield (dist, separator.find_sets), partial(judge, dist, separator.asked)
