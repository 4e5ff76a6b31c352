"""The guarantees, against exact optima."""

import math
import random
from collections import Counter
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np
import pytest

import tspkit as tk
from tests import fleet_oracles as oracles
from tests.clock import on_batch, pass_time
from tspkit import approx, mip
from tspkit._search.shortest_paths import shortest_paths
from tspkit.approx import _tours
from tspkit.approx._unit_capacity import serving_order


def is_cover(graph, vertices):
    return all(u in vertices or v in vertices for u, v in graph.edges)


def test_vertex_cover_three_ways():
    for seed in range(60):
        graph = nx.gnp_random_graph(seed % 10, 0.15 + seed % 7 / 10, seed=seed)
        sets = (S for size in range(len(graph) + 1) for S in combinations(graph, size))
        least = len(next(S for S in sets if is_cover(graph, S)))
        exact, relaxed = mip.vertex_cover(graph), mip.cover_relaxation(graph)
        greedy = approx.vertex_cover(graph)
        assert is_cover(graph, exact.vertices) and is_cover(graph, greedy.vertices)
        assert (len(exact.vertices), exact.bound, exact.status) == (least, least, "optimal")
        assert nx.is_maximal_matching(graph, set(greedy.matching))
        assert len(greedy.matching) - 1e-9 <= relaxed.bound <= least + 1e-9
        assert len(greedy.vertices) <= 2 * least
        assert set(relaxed.x.values()) <= {0.5, 1} and is_cover(graph, relaxed.x)


def test_a_cover_without_time_is_still_a_cover():
    graph = nx.petersen_graph()
    cover = mip.vertex_cover(graph, time_limit=0)
    assert is_cover(graph, cover.vertices) and cover.bound <= 6 and cover.status == "feasible"


@pytest.mark.parametrize("graph", [5, "ab", [(1, 2, 3)], [([], 1)], [(1, 1)], [(None, 1)]])
@pytest.mark.parametrize("solver", [approx.vertex_cover, mip.vertex_cover, mip.cover_relaxation])
def test_a_bad_graph_is_refused(solver, graph):
    with pytest.raises(tk.InputError, match="graph"):
        solver(graph)


@pytest.mark.parametrize(
    ("algorithm", "ratio"), [(approx.double_tree, 2), (approx.christofides, 1.5)]
)
def test_tours_on_a_metric(algorithm, ratio):
    for seed in range(150):
        dist = oracles.random_tsp(seed).dist
        problem = tk.TSP(shortest_paths(np.minimum(dist, dist.T)))
        steps, best = algorithm(problem), oracles.tsp_optimum(problem)
        assert steps.ratio == ratio
        assert steps.bound - 1e-9 <= best <= steps.cost + 1e-9 <= ratio * best + 2e-9
        assert tk.check(problem, steps.route).distance == pytest.approx(steps.cost)
        if problem.n > 1:
            walked = Counter(tuple(sorted(leg)) for leg in pairwise(steps.euler_tour))
            assert walked == Counter(steps.tree + steps.added)
            assert set(pairwise(steps.route)) <= {*pairwise(steps.euler_tour), *steps.shortcuts}


def test_the_matching_is_the_lightest():
    for seed in range(20):
        problem = tk.generate.tsp(8, seed=seed)
        steps = approx.christofides(problem)
        pairings = (problem.dist[p[::2], p[1::2]].sum() for p in permutations(steps.odd))
        assert sum(problem.dist[edge] for edge in steps.added) == pytest.approx(min(pairings))


@pytest.mark.parametrize("method", ["double-tree", "christofides"])
def test_the_guarantee_is_claimed_only_on_a_metric(method):
    flaws = Counter()
    for problem in map(oracles.random_tsp, range(60)):
        result, d, cities = tk.solve(problem, method), problem.dist, range(problem.n)
        assert result.status == "feasible"
        assert result.bound <= oracles.tsp_optimum(problem) + 1e-9
        if any(d[i, j] != d[j, i] for i, j in combinations(cities, 2)):
            flaw = "does not hold, since the distances are asymmetric"
        elif any(d[i, j] > d[i, v] + d[v, j] + 1e-9 for i, v, j in permutations(cities, 3)):
            flaw = "does not hold, since the triangle inequality fails"
        else:
            flaw = "guaranteed"
        assert flaw in result.message
        assert (result.trace.ratio is None) == (flaw != "guaranteed")
        flaws[flaw] += 1
    assert len(flaws) == 3


def test_a_matching_that_runs_out_of_time_leaves_the_double_tree(monkeypatch):
    problem, matching = tk.generate.tsp(30), nx.max_weight_matching

    def late(graph, **options):
        pass_time(graph.graph["budget"], 1000)
        return matching(graph, **options)

    monkeypatch.setattr(_tours.nx, "max_weight_matching", late)
    result = tk.solve(problem, "christofides", time_limit=500)
    assert "time limit" in result.message and result.route == approx.double_tree(problem).route


def test_the_unit_capacity_step_is_exact():
    def length(jobs):
        return sum(abs(a - b) for a, b in pairwise([0, *np.ravel(jobs), 0]))

    for seed in range(300):
        jobs = [tuple(job) for job in oracles.random_lift(seed, most=5).requests.tolist()]
        order = serving_order(jobs)
        assert sorted(order) == list(range(len(jobs)))
        assert length([jobs[i] for i in order]) == min(map(length, permutations(jobs))), seed


def test_the_exact_lift_against_enumeration():
    for problem in map(oracles.random_lift, range(80)):
        result = tk.solve(problem)
        assert (result.status, result.cost) == ("optimal", oracles.pickup_optimum(problem))


def test_the_lift_keeps_its_ratio_and_the_lemmas_behind_it():
    for seed in range(300):
        problem = oracles.random_lift(seed, most=7)
        plan, best = approx.lift_plan(problem), tk.solve(problem, "a-star").cost
        assert plan.bound <= best <= plan.cost <= 3 * best, seed
        assert tk.solve(problem, "chains", grouping="first-fit").cost >= best


def test_a_crowded_lift_stays_within_three_flow_bounds():
    for seed in range(60):
        problem = oracles.random_lift(seed, most=60).replace(
            capacity=random.Random(seed).randint(1, 6)
        )
        plan = approx.lift_plan(problem)
        assert tk.check(problem, plan.route).feasible and plan.cost <= 3 * plan.bound
        for low, high in pairwise(np.unique(problem.positions)):
            for a, b, sign in (low, high, 1), (-high, -low, -1):
                flow = sum(s <= a and b <= t for s, t in sign * problem.requests)
                runs = sum(sign * s <= a and b <= sign * t for s, t, _ in plan.runs)
                assert runs <= 2 * math.ceil(flow / problem.capacity)


def test_the_grouping_as_sketched_has_no_ratio():
    problem = tk.PathDARP([(0, 1)] * 10 + [(99, 100)] * 10, capacity=2)
    best = tk.solve(problem, "chains")
    assert (best.status, best.cost) == ("optimal", 216)
    assert approx.lift_plan(problem, "first-fit").cost == 1000 > 3 * best.cost


def test_a_stopped_exact_search_has_a_route_and_a_true_bound(monkeypatch):
    problem = tk.generate.path_darp(9, capacity=3, seed=4)
    best = tk.solve(problem, "a-star", progress=False).cost
    on_batch(monkeypatch, 1, lambda budget: pass_time(budget, 1000))
    result = tk.solve(problem)
    assert result.status == "feasible" and 0 < result.bound <= best <= result.cost


@pytest.mark.parametrize("seed", range(30))
def test_the_tree_is_the_one_that_networkx_finds(seed):
    weights = np.random.RandomState(seed).randint(0, 4, (9, 9))  # with many ties
    problem = tk.TSP(weights + weights.T)
    graph = nx.complete_graph(9)
    nx.set_edge_attributes(graph, {edge: problem.dist[edge] for edge in graph.edges}, "weight")
    expected = nx.minimum_spanning_edges(graph, "prim", data=False)
    assert approx.double_tree(problem).tree == sorted(tuple(sorted(edge)) for edge in expected)


@pytest.mark.parametrize("graph", [nx.Graph, nx.MultiGraph])
def test_networkx_does_not_swallow_an_interrupt(monkeypatch, graph):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(graph, "add_edges_from", interrupted)
    assert "interrupted" in tk.solve(tk.generate.tsp(9), "christofides").message
    if graph is nx.Graph:
        with pytest.raises(KeyboardInterrupt):
            approx.vertex_cover([(0, 1)])
