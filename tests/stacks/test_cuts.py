"""Each family keeps every feasible plan of tiny trucks, and cuts off some point."""

import math
import random
from collections import Counter
from itertools import chain, combinations, pairwise, permutations, product

import numpy as np
import pytest

import tspkit as tk
from tests import stack_oracles as oracles
from tspkit import mip
from tspkit._search.budget import Budget
from tspkit.mip._models import find_model
from tspkit.mip._stacks._flows import minimum_cut
from tspkit.mip._stacks._walk import Walk

TRUCKS = [
    tk.PDTSPMS(np.ones((2 * len(sizes) + 1,) * 2), sizes, stacks, capacity)
    for sizes, stacks, capacity in [
        ([2, 1, 2], 1, 3),
        ([2, 3, 2], 2, 4),
        ([3, 3, 3], 2, 3),
        ([2, 4, 1, 3], 2, 4),
        ([1, 0, 2, 2], 2, 3),
        ([1, 1, 1, 1], 2, None),
    ]
]


def model_of(problem, formulation):
    return find_model(problem, formulation, preprocess=False)[1](problem, Budget())


def as_values(model, cycles, loading):
    legs = [leg for cycle in cycles for leg in pairwise((*cycle, cycle[0]))]
    stacks = [("z", *place) for place in loading.items()]
    stacks += [("y", u, j, loading[j]) for u, j in legs if j in loading]
    return {key: 1 for key in legs + stacks if key in model.variables}


def random_plan(model, rng):
    """Any loading, with stops that are out of order, in subtours, or in a proper order."""
    n, stops = model.n, rng.sample(range(1, 2 * model.n + 1), 2 * model.n)
    if rng.random() < 0.7:
        items = [(stop - 1) % n + 1 for stop in stops]
        stops = [item + n * (item in items[:at]) for at, item in enumerate(items)]
    split = rng.choice([2 * n] * 5 + [rng.randint(1, 2 * n - 2)])
    cycles = filter(None, [[0, *stops[:split]], stops[split:]])
    return as_values(model, cycles, {item: rng.choice(model.K) for item in model.P})


def proposed_cuts(model, rng):
    """Yield what each search finds at random points, with the point and the claimed violation."""
    for family in model.families:
        yield from ((family.cut(*each), None, None) for each in family.at_the_start())
    for _ in range(120):
        plans = [random_plan(model, rng) for _ in range(rng.randint(2, 3))]
        weights = np.random.RandomState(rng.randrange(1000)).dirichlet([1] * len(plans))
        mixture = Counter()
        for plan, weight in zip(plans, weights, strict=True):
            mixture.update(dict.fromkeys(plan, weight))
        walk, point = Walk(plans[0], model.n, model.loading(plans[0])), model.point(mixture)
        for family in model.families:
            yield from ((family.cut(*each), plans[0], 0) for each in family.along(walk))
            for violation, each in family.separate(point):
                yield family.cut(*each), mixture, violation


@pytest.mark.parametrize("formulation", ["arc", "node"])
def test_every_cut_is_valid_and_is_violated_where_it_was_found(formulation):
    seen = set()
    for problem in TRUCKS:
        model = model_of(problem, formulation)
        plans = [as_values(model, [(0, *order)], load) for order, load in oracles.plans(problem)]
        column = {key: index for index, key in enumerate(model.variables)}
        table = np.array([[plan.get(key, 0) for key in column] for plan in plans], dtype=float)
        for cut, point, violation in proposed_cuts(model, random.Random(0)):
            left = table[:, [column[key] for key in cut.terms]] @ list(cut.terms.values())
            assert left.max() <= cut.most + 1e-9, cut
            if point is not None:
                assert cut.excess(point) > max(violation - 1e-5, 1e-6), cut
                seen.add(cut.family)
    only_on_nodes = {"strong lifo", "strong capacity path"} if formulation == "arc" else set()
    assert seen == mip.FAMILIES.keys() - {"cycle break"} - only_on_nodes


def test_a_cycle_break_cuts_off_a_point():
    model = model_of(TRUCKS[0], "node")
    (family,) = (each for each in model.families if each.name == "cycle break")
    assert family.cut(1, 2).excess(as_values(model, [(0, 1, 5, 2, 4, 3, 6)], {})) == 1


@pytest.mark.parametrize("formulation", ["arc", "node"])
def test_walking_objects_to_exactly_the_infeasible_plans(formulation):
    rng, verdicts = random.Random(1), Counter()
    for problem in TRUCKS:
        model = model_of(problem, formulation)
        plans = oracles.plans(problem)
        feasible = {frozenset(as_values(model, [(0, *order)], load)) for order, load in plans}
        for values in (random_plan(model, rng) for _ in range(300)):
            is_accepted = not model.objections(values)
            assert is_accepted == (frozenset(values) in feasible)
            verdicts[is_accepted] += 1
    assert min(verdicts[True], verdicts[False]) > 100


def subsets(vertices):
    return chain.from_iterable(combinations(vertices, size) for size in range(len(vertices) + 1))


def test_the_flow_finds_the_lightest_set():
    rng, light = np.random.RandomState(0), 0
    for _ in range(100):
        x, if_in, if_out = (rng.rand(*s) * (rng.rand(*s) < 0.3) for s in [(6, 6), (6,), (6,)])
        weights = {}
        for others in subsets([3, 4, 5]):
            S = np.isin(range(6), (1, *others))
            weights[tuple(S)] = x[S][:, ~S].sum() + if_in[S].sum() + if_out[~S].sum()
        weight, S = minimum_cut(x, 1, (2, 0, 0), if_in, if_out)
        assert min(weight, 2) == pytest.approx(min(*weights.values(), 2))
        if weight < 2 - 1e-6:
            assert weights[tuple(S)] == pytest.approx(weight)
            light += 1
    assert light > 20


def test_no_subtour_precedence_or_lifo_cut_is_left_violated():
    for seed, formulation in product(range(6), ["arc", "node"]):
        problem = oracles.random_truck(seed, pairs=3).replace(stacks=1 + seed % 2, capacity=None)
        names = ["subtour", "precedence", "lifo"]
        solution = mip.relaxation(problem, formulation, cuts=names, preprocess=False)
        family = {each.name: each for each in model_of(problem, formulation).families}
        cuts = []
        for S in filter(None, subsets(range(1, 7))):
            cuts.append(family["subtour"].cut(S))
            if any(v > 3 and v - 3 not in S for v in S):
                cuts.append(family["precedence"].cut(S))
            for (i, j), k in product(permutations([1, 2, 3], 2), range(1, problem.stacks + 1)):
                if j in S and not {i, i + 3, j + 3} & set(S):
                    cuts.append(family["lifo"].cut(S, i, j, k))
        assert max(cut.excess(solution.x | solution.stacks) for cut in cuts) < 1e-3


def test_dividing_by_one_stacks_capacity_would_lose_a_route():
    """The thesis prints Q in (4.12), where the whole truck's capacity belongs."""
    problem = TRUCKS[2]
    order = (1, 2, 4, 5, 3, 6)  # the set {1, 2} is left once
    assert order in {each for each, _ in oracles.plans(problem)}
    assert math.ceil(problem.sizes[:2].sum() / problem.capacity) == 2
