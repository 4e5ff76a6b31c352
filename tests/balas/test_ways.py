"""The relaxation's ways, in both directions, against recursion and against enumerated routes."""

import math
import random
from functools import cache

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tspkit._search.budget import Budget
from tspkit._search.shortest_paths import shortest_paths
from tspkit.balas import _windows
from tspkit.balas._fast import _completions, _legs, _network, _ways


def network_and_legs(problem):
    order = np.array([0, *problem.customers])
    times, dist = shortest_paths(_windows.travel_times(problem)), shortest_paths(problem.dist)
    net = _network.label_network(problem, order, order + 1, "distance", times, dist)
    return net, _legs.legs_of(net, _network.cities_of(net, Budget()), Budget())


def search(roads, penalty, neighbours, known=None, cutoff=0.0):
    """Return the bound, and the table of the ways."""
    known, useful = known or _completions.no_completions(), np.zeros(len(roads.legs), bool)
    task = _ways.Task(roads, penalty, neighbours, known, cutoff - penalty.sum(), useful)
    ways = np.empty(10**5, _ways.WAY)
    count = _ways.find_ways(task, ways)
    assert count != _ways.TOO_MANY
    ways, goal = ways[:count], len(penalty) - 1 - roads.start
    bound = ways["cost"][ways["place"] == goal].min(initial=math.inf) + penalty.sum()
    rules = neighbours, roads.battery, roads.recharge_time
    return bound, _completions.tabulate(ways, penalty, *rules)


def bounds(problem, penalty, neighbours):
    """Forwards, backwards, and each of them guided by the other."""
    net, legs = network_and_legs(problem)
    both = _legs.roads_out(net, legs), _legs.roads_back(net, legs)[0]
    found = [search(roads, penalty, neighbours) for roads in both]
    cutoff = min(found[0][0], found[1][0], 1e9) + 1e-6
    guided = [
        search(roads, penalty, neighbours, known, max(cutoff, min(bound, 1e9) + 1e-6))
        for roads, (bound, known) in zip(both, found[::-1], strict=True)
    ]
    return [bound for bound, _ in found + guided]


def some_neighbours(rng, customers, size):
    table = np.full((customers + 2, 8), -1)
    for city in range(1, customers + 1):
        others = [other for other in range(1, customers + 1) if other != city]
        chosen = rng.sample(others, min(size, len(others)))
        table[city, : len(chosen)] = chosen
    return table


@pytest.mark.parametrize("seed", range(40))
def test_the_ways_are_the_cheapest_ng_routes_that_keep_the_battery(seed):
    @cache
    def cheapest(place, time, used, memory):
        options = [0.0] if place == 5 else []
        for head in set(range(1, 6)) - memory - {place} if place < 5 else ():
            direct, there, on = dist[place, head % 5], dist[place, 5], dist[5, head % 5]
            legs = [(direct, direct, used + direct)]
            if used + there <= battery:
                legs.append((there + on, there + (used + there) / 4 + on, on))
            for length, duration, new_used in legs if (place, head) != (0, 5) else ():
                start = max(time + duration, windows[head % 5][0])
                if start <= windows[head % 5][1] and new_used <= battery:
                    kept = (memory | {place}) & set(neighbours[head].tolist())
                    options.append(length - penalty[head] + cheapest(head, start, new_used, kept))
        return min(options, default=math.inf)

    rng = random.Random(seed)
    dist, battery = np.random.RandomState(seed).randint(3, 12, (6, 6)), rng.randint(12, 30)
    windows = [(0, 70), *((ready, ready + 30) for ready in rng.sample(range(25), 4)), (0, 70)]
    van = tk.ETSPTW(dist, windows, stations=[5], battery=battery, recharge_time=0.25)
    penalty = np.array([0, *(rng.uniform(0, 18) for _ in range(4)), 0])
    neighbours = some_neighbours(rng, 4, seed % 4)
    expected = penalty.sum() + cheapest(0, 0, 0, frozenset())
    assert bounds(van, penalty, neighbours) == pytest.approx([expected] * 4)


def vans(recharge):
    """Asymmetric, without the triangle inequality, with chains and with the depot as a station."""
    for seed in range(400):
        if (van := oracles.random_etsptw(seed).replace(recharge=recharge)).customers:
            # Partial recharging has its own tests against enumeration.
            is_full = recharge == "full"
            yield (
                seed,
                van,
                oracles.optimum(van)
                if is_full
                else tk.solve(van, bounds=False, method="balas").cost,
            )


@pytest.mark.parametrize("recharge", ["full", "partial"])
def test_no_penalties_lift_the_bound_above_the_optimum(recharge):
    equal = above_no_battery = 0
    for seed, van, best in vans(recharge):
        rng, customers = random.Random(seed), len(van.customers)
        # With full memory and huge penalties, a way is a route, and only the legs are relaxed.
        penalty = np.array([0.0, *(rng.uniform(1000, 1100) for _ in range(customers)), 0])
        neighbours = some_neighbours(rng, customers, customers)
        found = bounds(van, penalty, neighbours)
        assert max(found) <= best + 1e-6, seed
        if best < math.inf:
            equal += min(found) == pytest.approx(best)
            free = bounds(van.replace(consumption=0), penalty, neighbours)
            above_no_battery += min(found) > max(free) + 1e-6
    assert equal > 80 and above_no_battery > 20
