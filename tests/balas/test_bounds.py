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
from tspkit.balas._fast import _network, _passes, _relaxation, _tightening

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


@pytest.mark.parametrize("make", [*MAKERS, coincident, always_open])
def test_penalties_from_rough_ways_give_valid_bounds(monkeypatch, make):
    monkeypatch.setattr(_passes, "_FIRST_BEAM", 1)
    monkeypatch.setattr(_passes, "_FIRST_GUIDED_BEAM", 1)
    monkeypatch.setattr(_passes, "_FIRST_STEPS", 13)
    monkeypatch.setattr(_relaxation, "_FEW_WAYS", 0)
    monkeypatch.setattr(_relaxation, "_MOST_WAYS", 3000)
    for seed in range(120, 200):
        best = oracles.optimum(problem := make(seed))
        result = tk.solve(problem, "balas", bounds=True)
        assert result.cost == pytest.approx(best), seed
        assert result.status == ("optimal" if best < math.inf else "infeasible"), seed
        for step in getattr(result.trace, "tuning", []):
            assert step.bound <= best + 1e-6, seed


def test_a_small_memory_budget_does_without_the_bounds():
    problem = tk.generate.tsptw(60, width=100)
    result = tk.solve(problem, "balas", bounds=True, memory_mb=1)
    assert (result.status, result.trace.tuning) == ("optimal", [])
    assert result.cost == pytest.approx(tk.solve(problem).cost)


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
            tk.generate.etsptw(11, width=600, seed=seed),
            tk.generate.etsptw(9, width=600, seed=seed).replace(recharge="partial"),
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
    return _network.Cities(dist, dist.copy(), usable, ready, due + 1e-9)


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


@pytest.mark.parametrize("method", ["auto", "balas", "ils", "gils-rvnd"])
@pytest.mark.parametrize("objective", ["distance", "makespan"])
def test_an_unfinished_search_reports_a_bound(monkeypatch, method, objective):
    problem = tk.generate.tsptw(18, width=900)
    best = tk.solve(problem, objective=objective).cost
    on_batch(monkeypatch, 3, lambda budget: pass_time(budget, 1000))
    result = tk.solve(problem, method, objective=objective, time_limit=500, progress=False)
    assert result.status != "optimal" and 0 < result.bound <= best
    assert result.gap >= 100 * (1 - best / result.cost)
