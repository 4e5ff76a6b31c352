"""The deep move and the 1-tree bound."""

import random
from itertools import pairwise, permutations

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit.ils._fast import _deep, _exchange, _tuned
from tspkit.ils._fast._one_tree import raise_bound


def optimum(problem):
    orders = permutations(range(1, problem.n))
    return min(oracles.tour_length(problem, (0, *order)) for order in orders)


def edges_of(cities):
    return [frozenset(edge) for edge in pairwise([*cities, cities[0]])]


@pytest.mark.parametrize("seed", range(300))
def test_an_exchange_is_made_just_when_it_leaves_one_cycle(seed):
    rng = random.Random(seed)
    n, k = rng.randint(6, 12), rng.randint(2, 5)
    cities = rng.sample(range(n), n)
    removed = rng.sample(edges_of(cities), k)
    ends = [city for edge in removed for city in rng.sample(sorted(edge), 2)]
    added = list(zip(ends[1::2], [*ends[2::2], ends[0]], strict=True))
    edges = [*(edge for edge in edges_of(cities) if edge not in removed), *map(frozenset, added)]
    reached = {0}
    for _ in range(n):
        reached |= {city for edge in edges if edge & reached for city in edge}

    ring = _exchange.Ring(np.array(cities), np.argsort(cities))
    move = _exchange.Exchange(np.array(ends), *np.zeros((4, 12), int))
    assert _exchange.gives_a_tour(ring, move, k) == (len(reached) == n)
    if len(reached) == n:
        _exchange.make(ring, move, k)
        assert set(edges_of(ring.cities.tolist())) == set(edges)
        assert ring.cities[ring.position].tolist() == list(range(n))


@pytest.mark.parametrize("seed", range(150))
def test_the_bound_is_never_above_the_optimum(seed):
    rng = random.Random(seed)
    scale = rng.choice([1, 1, 1e-6, 1e9])
    problem = tk.TSP(scale * np.array(oracles.random_matrix(rng, rng.randint(3, 7))))
    found = Outcome()  # since `solve` would cut a false bound down to its route's cost
    raise_bound(np.minimum(problem.dist, problem.dist.T), Budget(), found)
    assert 0 <= found.bound <= optimum(problem)
    assert tk.solve(problem, "ils", iterations=1).bound == found.bound


@pytest.mark.parametrize("seed", range(40))
def test_the_deep_move_finds_the_optimum_of_a_small_tour(seed, monkeypatch):
    monkeypatch.setattr(_tuned, "LONG_TOUR", 8)
    monkeypatch.setattr(_tuned, "_BEFORE_THE_DEEP_MOVE", 1)
    rng = random.Random(seed)
    dist = np.array(oracles.random_matrix(rng, 8))
    problem = tk.TSP(np.maximum(dist, dist.T))
    result = tk.solve(problem, "ils", iterations=200, seed=seed)
    assert result.cost == pytest.approx(optimum(problem))
    assert result.trace.neighbourhoods["lin-kernighan"].evaluations


def test_a_long_tour_comes_close_to_its_bound():
    result = tk.solve(tk.generate.tsp(300), "ils", iterations=400)
    assert 0 < result.gap < 1.5 and result.trace.iterations == 400
    assert result.trace.neighbourhoods.keys() > {"2-opt", "lin-kernighan"}
    assert result.trace.history[-1].cost == pytest.approx(result.cost)


def test_the_workers_do_not_change_the_tour():
    problem = tk.generate.tsp(_deep.LONG_TOUR)
    one, two = (tk.solve(problem, "ils", iterations=400, workers=count) for count in (1, 2))
    assert one.route == two.route and one.trace.restarts == 3


def test_an_asymmetric_tour_gets_a_bound_and_no_deep_move():
    dist = tk.generate.tsp(160).dist + np.tri(160)
    result = tk.solve(tk.TSP(dist), "ils", iterations=200)
    assert result.bound > 0.8 * result.cost and "lin-kernighan" not in result.trace.neighbourhoods


@pytest.mark.parametrize("places", [1, 2, 5])
def test_many_cities_at_a_few_places(places):
    problem = tk.TSP(coords=[(city % places, 0) for city in range(160)])
    assert tk.solve(problem, "ils", iterations=300).cost == 2 * (places - 1)


@pytest.mark.parametrize(
    "options",
    [{"k": 3}, *({"method": name} for name in ("gils-rvnd", "double-tree", "christofides"))],
    ids=str,
)
def test_every_method_gives_the_bound(options):
    problem = tk.generate.tsp(30)
    best = tk.solve(problem).cost
    assert 0.97 * best < tk.solve(problem, **options).bound <= best
