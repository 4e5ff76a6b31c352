"""The plain labels: which of them lead somewhere, and that none survives by a rounding error."""

from collections import Counter
from itertools import permutations, product

import tspkit as tk
from tspkit import balas
from tspkit.balas._dead_ends import DeadEnds


def can_be_completed(problem, served, label):
    """Try every order of the other customers, with every chain of stations before each."""
    sizes = range(len(problem.stations) + 1)
    chains = [chain for size in sizes for chain in permutations(problem.stations, size)]
    for order in permutations(set(problem.customers) - served):
        for choice in product(chains, repeat=len(order) + 1):
            ending = [
                v for chain, to in zip(choice, [*order, 0], strict=True) for v in (*chain, to)
            ]
            if tk.check(problem, [*label.route, *ending]).feasible:
                return True
    return False


def test_dead_ends_against_enumeration():
    answers = Counter()
    for name in "time-matters", "two-stations", "arrives-empty", "slow-charger":
        problem = tk.load(name)
        dead_ends = DeadEnds(problem)
        for node, front in balas.pareto_labels(problem).items():
            if node[1] and len(problem.customers) - len(node[0]) <= 1:
                for label in front:
                    is_dead = dead_ends.is_dead(node, label)
                    assert is_dead != can_be_completed(problem, node[0], label), (name, label)
                    answers[is_dead] += 1
    assert min(answers[True], answers[False]) >= 10


def test_a_first_step_is_alive_exactly_if_a_route_exists():
    van = tk.load("santa-catarina")
    for battery, exists in (83, False), (84, True):
        problem = van.replace(battery=battery)
        dead_ends, fronts = DeadEnds(problem), balas.pareto_labels(problem)
        first = [(node, label) for node in fronts if len(node[0]) == 1 for label in fronts[node]]
        assert first and any(not dead_ends.is_dead(*each) for each in first) == exists


def test_no_label_survives_by_a_rounding_error():
    for front in balas.pareto_labels(tk.load("santa-catarina")).values():
        for a, b in permutations(front, 2):
            assert a.cost > b.cost or round(a.time, 6) > round(b.time, 6) or a.charge < b.charge
