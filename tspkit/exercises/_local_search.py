"""The exercises of lectures 5 and 6."""

from itertools import combinations, product

from tspkit import ils
from tspkit.compare import gap
from tspkit.exercises._catalogue import Cases, draws, exercise, matrices, routes
from tspkit.problems import TSP
from tspkit.routes import check


@exercise("neighbour")
def reversed_or_opt() -> Cases:
    for customers, length in [(3, 2), (4, 1), (4, 2), (5, 3)]:
        route = [0, *range(customers, 0, -1), 0]
        for i, j in product(range(1, customers - length + 2), repeat=2):
            carried = ils.neighbour(route, ils.NEIGHBOURHOODS[length], i, j)
            yield (route, i, j, length), ils.neighbour(carried, "2-opt", j, j + length - 1)


@exercise("neighbours")
def two_opt_change() -> Cases:
    for dist in matrices(5):
        route = routes(len(dist))[-1]
        for i, j in combinations(range(1, len(dist)), 2):
            old = check(TSP(dist), route)
            new = check(TSP(dist), ils.neighbour(route, "2-opt", i, j))
            yield (dist, route, i, j), round(new.distance - old.distance)


@exercise()
def clock_after() -> Cases:
    for warp, (earliest, latest), t in product([0, 2], [(3, 7), (5, 5), (2, 12)], [5, 1, 9, 14]):
        least = 7 + latest + warp
        duration = least + max(earliest - t, 0)
        all_warp = warp + max(t - latest, 0)
        yield (least, earliest, latest, warp, t), t + duration - all_warp


@exercise()
def cheapest_insertion_step() -> Cases:
    for dist in matrices(5):
        customer = len(dist) - 1
        if customer == 1:  # there is no route to insert it into
            continue
        for route in routes(customer):
            grown = [[*route[:at], customer, *route[at:]] for at in range(1, len(route))]
            yield (dist, route, customer), min(grown, key=lambda r: check(TSP(dist), r).distance)


@exercise()
def descents_made() -> Cases:
    for size, patience in product(range(1, 7), range(1, 4)):
        for costs in product((3, 2, 1), repeat=size):
            ends = [n for n in range(1, size + 1) if n - costs.index(min(costs[:n])) == patience]
            if ends and ends[0] >= size - 1:
                yield (list(costs), patience), ends[0]


@exercise("gap")
def mean_gap() -> Cases:
    for count, rng in draws(range(1, 6), 6):
        costs, known = [rng.randint(45, 70) for _ in range(count)], rng.choice([40, 50, 60])
        yield (costs, known), gap(sum(costs) / count, known)
