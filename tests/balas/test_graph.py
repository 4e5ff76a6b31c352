import random
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tspkit import balas
from tspkit.balas import GStar, Node, path_of
from tspkit.balas._fast._restricted import build_template

FIGURE_1 = [1, 3, 4, 1, 3, 2, 1]


def random_rules():
    for seed in range(60):
        rng = random.Random(seed)
        n = rng.randint(1, 7)
        k = [1] + [rng.randint(1, 5) for _ in range(n - 1)]
        yield n, k, [[city + 1 for city in tour] for tour in oracles.restricted_tours(n, k)]


@pytest.mark.parametrize("test", ["slow", "kthresh"])
@pytest.mark.parametrize(
    ("n", "k", "sizes", "arcs", "tours"),
    [
        (8, 2, "1 2 3 3 3 3 3 2 1", 30, 21),
        (8, 3, "1 3 7 8 8 8 7 3 1", 82, 124),
        (10, 4, "1 4 13 19 20 20 20 19 13 4 1", 300, 3132),
        (12, 5, "1 5 21 39 47 48 48 48 47 39 21 5 1", 1002, 116_620),
        (7, FIGURE_1, "1 3 6 5 7 7 3 1", 54, 48),
    ],
)
def test_known_sizes(n, k, sizes, arcs, tours, test):
    graph = GStar(n, k, test=test)
    assert graph.layer_sizes == [int(size) for size in sizes.split()]
    assert (len(graph.arcs), graph.count_tours()) == (arcs, tours)


@pytest.mark.parametrize("options", [{"trim": False}, {"test": "kthresh"}])
def test_arcs_are_exactly_the_steps_of_the_legal_tours(options):
    for n, k, tours in random_rules():
        graph = GStar(n, k, **options)
        steps = {step for tour in tours for step in pairwise(path_of(tour))}
        assert {(arc.tail, arc.head) for arc in graph.arcs} == steps
        assert graph.count_tours() == len(tours)


def test_each_arc_knows_its_case():
    graph = GStar(9, 4)
    for tail, head, case in graph.arcs:
        l, p = tail.j, tail.i
        early = p in tail.minus
        conditions = [
            l < p and early,
            l < p and not early,
            l == p,
            l > p and early,
            l > p and not early,
        ]
        assert conditions.index(True) + 1 == case
        assert head.visited == tail.visited | {l}
    assert {arc.case for arc in graph.arcs} == {1, 2, 3, 4, 5}


def test_ranges_are_tight():
    for n, k, tours in random_rules():
        assert list(balas.tours(n, k)) == tours
        for j in range(1, n + 1):
            assert set(balas.position_range(j, k, n)) == {tour.index(j) + 1 for tour in tours}
            later = {l for tour in tours for l in tour[tour.index(j) :] if l < j}
            assert balas.overtakable(j, k, n) == later
            holders = [tour[j - 1] for tour in tours]
            assert balas.candidate_range(j, k, n) == range(min(holders), max(holders) + 1)


def test_both_node_tests_and_broken_pairs_agree_on_every_permutation():
    legal = list(balas.tours(7, FIGURE_1))
    for rest in permutations(range(2, 8)):
        tour = [1, *rest]
        nodes = path_of(tour)[:-1]
        assert (not balas.broken_pairs(tour, FIGURE_1)) == (tour in legal)
        assert all(balas.passes_slow_test(node, FIGURE_1, 7) for node in nodes) == (tour in legal)
        assert all(balas.kthresh(node) <= FIGURE_1[node.j - 1] for node in nodes) == (tour in legal)


def test_looking_at_s_plus_alone_admits_an_illegal_tour():
    tour = [1, 2, 3, 5, 4, 6, 7]
    for node in path_of(tour)[:-1]:
        assert node.j in balas.candidate_range(node.i, FIGURE_1, 7)
        assert all(node.j < l + FIGURE_1[l - 1] for l in node.plus)
    assert balas.broken_pairs(tour, FIGURE_1) == [(4, 5)]


def test_kthresh_leaves_dead_ends_that_trimming_removes():
    rough = GStar(7, FIGURE_1, test="kthresh", trim=False)
    assert set(rough.nodes) > set(GStar(7, FIGURE_1).nodes)
    assert rough.count_tours() == 48


@pytest.mark.parametrize("k", range(2, 8))
def test_widest_layer_and_in_degree(k):
    graph = GStar(2 * k + 3, k)
    assert max(graph.layer_sizes) == (k + 1) * 2 ** (k - 2) == len(build_template(k).shift)
    assert max(len(graph.arcs_into(node)) for node in graph.nodes) == k
    assert max(len(node.minus) for node in graph.nodes) == k // 2


def test_counting_without_building():
    for n in range(1, 10):
        for k in range(1, 11):
            graph = GStar(n, k)
            assert balas.count_nodes(n, k) == len(graph.nodes)
            assert balas.count_tours(n, k) == graph.count_tours()


def test_networkx_export():
    problem = tk.generate.tsp(9)
    graph = GStar(9, 3)
    exported = graph.to_networkx(problem)
    length = nx.shortest_path_length(exported, graph.source, graph.sink, weight="weight")
    assert length == pytest.approx(tk.solve(problem, k=3).cost)
    assert all(exported.edges[tail, head]["case"] == case for tail, head, case in graph.arcs)
    assert graph.to_networkx().nodes[graph.sink]["layer"] == 10


def test_window_k_cuts_no_feasible_route():
    for seed in range(100):
        problem = oracles.random_tsptw(seed)
        k = balas.window_k(problem)
        cut = oracles.optimum(problem, allowed=lambda served, k=k: not oracles.respects(served, k))
        assert cut == np.inf, seed


def test_window_order_shrinks_k():
    problem = tk.generate.tsptw(40, width=100)
    assert max(balas.window_k(problem, balas.window_order(problem))) <= 6
    assert max(balas.window_k(problem)) > 30


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GStar(60, 40), "too many to build"),
        (lambda: GStar(0, 2), "n must be at least 1"),
        (lambda: GStar(4, [1, 2]), "one for each of the 4"),
        (lambda: GStar(4, 2, test="fast"), "unknown test"),
        (lambda: GStar(4, 2).shortest_paths(tk.generate.tsp(5)), "5 cities"),
        (lambda: GStar(4, 2).arcs_into(Node(9, 9)), "not in this graph"),
        (lambda: balas.broken_pairs([1, 2, 2], 2), "once"),
        (lambda: balas.window_k(tk.generate.tsp(3)), "time windows"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(tk.InputError, match=message):
        call()
