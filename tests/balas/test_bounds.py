"""No bound exceeds the enumerated optimum, and pruning by one never loses it."""

import math
import random
from itertools import pairwise, permutations

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tests.clock import on_batch, pass_time
from tspkit._search.budget import Budget
from tspkit._search.simple_bound import simple_bound
from tspkit.balas._fast import _completions, _passes, _relaxation, _tightening

MAKERS = [oracles.random_tsptw, oracles.random_etsptw]


def coincident(seed):
    """Cities that are no time apart, so that time does not end the cycles of the relaxation."""
    problem, rng = oracles.random_tsptw(seed), random.Random(seed)
    places = [0, *rng.choices(range(problem.n // 2, problem.n), k=problem.n - 1)]
    dist = problem.dist[places][:, places] * np.not_equal.outer(places, places)
    return problem.replace(dist=dist, service=None)


def always_open(seed):
    problem = oracles.random_tsptw(seed)
    return problem.replace(windows=[(0, math.inf)] * problem.n)


@pytest.mark.parametrize("objective", ["distance", "makespan"])
@pytest.mark.parametrize("make", [*MAKERS, coincident, always_open])
def test_narrow_guided_beams_reach_the_optimum(monkeypatch, make, objective):
    monkeypatch.setattr(_passes, "_FIRST_BEAM", 1)
    monkeypatch.setattr(_passes, "_FIRST_GUIDED_BEAM", 1)
    monkeypatch.setattr(_relaxation, "_MOST_WAYS", 3000)
    for seed in range(120):
        problem = make(seed)
        best = oracles.optimum(problem, objective)
        result = tk.solve(problem, "balas", objective=objective, bounds=True)
        assert result.cost == pytest.approx(best), seed
        assert result.status == ("optimal" if best < math.inf else "infeasible"), seed
        beam = tk.solve(problem, "balas", objective=objective, bounds=True, beam=1)
        assert max(beam.bound, simple_bound(problem, objective, Budget())) <= best + 1e-9, seed
        for step in getattr(beam.trace, "tuning", []):
            assert max(step.value, step.bound) <= best + 1e-6, seed


def test_bounds_respect_k():
    for problem in map(oracles.random_tsptw, range(60)):
        plain, bounded = (tk.solve(problem, "balas", k=2, bounds=each) for each in (False, True))
        assert bounded.cost == pytest.approx(plain.cost)
        assert bounded.bound <= oracles.optimum(problem) + 1e-9


@pytest.mark.parametrize("objective", ["distance", "makespan"])
def test_with_and_without_bounds_agree_beyond_enumeration(monkeypatch, objective):
    monkeypatch.setattr(_passes, "_FIRST_BEAM", 2)
    monkeypatch.setattr(_passes, "_FIRST_GUIDED_BEAM", 2)
    for seed in range(8):
        for problem in (
            tk.generate.tsptw(16, width=400, seed=seed),
            tk.generate.etsptw(10, seed=seed),
        ):
            problem = problem.replace(dist=np.ceil(problem.dist / 4)) if seed % 2 else problem
            plain, bounded = (
                tk.solve(problem, "balas", objective=objective, bounds=each)
                for each in (False, True)
            )
            assert (bounded.status, bounded.cost) == (plain.status, pytest.approx(plain.cost))


def cities_from(problem):
    places = [*range(problem.n), 0]
    dist = problem.dist[np.ix_(places, places)]
    usable = ~np.eye(len(places), dtype=bool)
    usable[-1, :] = usable[:, 0] = usable[0, -1] = False
    ready, due = problem.windows[places].T.copy()
    return _completions.Cities(dist, dist.copy(), usable, ready, due + 1e-9)


def test_tightening_keeps_every_route_and_removes_something():
    removed = 0
    for problem in (p for p in map(oracles.random_tsptw, range(80)) if 2 < p.n < 8):
        cities = cities_from(problem := problem.replace(service=None, speed=1))
        tight, _, before = _tightening._tightened(cities, Budget())
        for order in permutations(range(1, problem.n)):
            if (report := tk.check(problem, [0, *order, 0])).feasible:
                places = [0, *order, problem.n]
                assert all(tight.usable[arc] and not before[arc[::-1]] for arc in pairwise(places))
                for place, stop in zip(places[:-1], report.schedule, strict=False):
                    assert tight.ready[place] - 1e-9 <= stop.start <= tight.due[place]
        removed += cities.usable.sum() - tight.usable.sum()
    assert removed > 100


def test_the_compiled_ways_are_the_cheapest_ng_routes():
    def cheapest(place, time, memory):
        """Forwards and by recursion, where the kernel goes backwards with labels."""
        options = [0.0] if place == 5 else []
        for head in set(np.flatnonzero(cities.usable[place])) - memory - {place}:
            arrival = max(time + cities.travel[place, head], cities.ready[head])
            if arrival <= cities.due[head]:
                rest = cheapest(head, arrival, (memory | {place}) & set(neighbours[head]))
                options.append(cities.dist[place, head] - penalty[head] + rest)
        return min(options, default=math.inf)

    rng, ways = np.random.RandomState(0), np.empty(10**4, _completions.WAY)
    for size in [0, 1, 2, 3] * 5:
        windows = [(0, 45), *((ready, ready + 20) for ready in rng.randint(0, 20, 4))]
        cities = cities_from(tk.TSPTW(rng.randint(4, 12, (5, 5)), windows))
        penalty, neighbours = np.array([0, *rng.uniform(0, 15, 4), 0]), np.full((6, 3), -1)
        for city in range(1, 5):
            neighbours[city, :size] = rng.permutation(list({1, 2, 3, 4} - {city}))[:size]
        found = ways[: _completions.find_ways(cities, penalty, neighbours, ways)]
        assert found["cost"][found["place"] == 0].min() == pytest.approx(cheapest(0, 0, set()))


@pytest.mark.parametrize("method", ["auto", "balas", "ils", "gils-rvnd"])
@pytest.mark.parametrize("objective", ["distance", "makespan"])
def test_an_unfinished_search_reports_a_bound(monkeypatch, method, objective):
    problem = tk.generate.tsptw(18, width=900)
    best = tk.solve(problem, objective=objective).cost
    on_batch(monkeypatch, 3, lambda budget: pass_time(budget, 1000))
    result = tk.solve(problem, method, objective=objective, time_limit=500, progress=False)
    assert result.status != "optimal" and 0 < result.bound <= best
    assert result.gap >= 100 * (1 - best / result.cost)
