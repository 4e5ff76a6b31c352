"""Random inputs for the lectures' exercises. They share no code with the checkers' own.

Each function takes random numbers and a size from 1 to 9.
"""

import math
from itertools import pairwise


def numbers(rng, n, low=1, high=20):
    return [rng.randint(low, high) for _ in range(n)]


def dist(rng, n):
    return [[rng.randint(1, 30) * (a != b) for b in range(n)] for a in range(n)]


def route(rng, n):
    return [0, *rng.sample(range(1, n), n - 1), 0]


def tour(rng, n):
    return [1, *rng.sample(range(2, n + 2), n)]


def subset(rng, items):
    return set(rng.sample(list(items), rng.randint(1, len(items))))


def window(rng):
    return tuple(sorted(numbers(rng, 2, 0, 30)))


def triples(rng, n):
    return list({tuple(numbers(rng, 3, 0, 6)): None for _ in range(n)})


def pickups(rng, n):
    items = rng.sample(2 * list(range(1, n + 1)), 2 * n)
    return [0, *(item + n * (item in items[:at]) for at, item in enumerate(items)), 0]


def by_item(rng, n, high):
    return dict(enumerate(numbers(rng, n, 1, high), 1))


def fractions(rng, n, undirected=False):
    """Mix several ways to cover the vertices with cycles."""
    x = {}
    for share in rng.choice([[1], [0.5, 0.5], [0.125, 0.25, 0.625]]):
        order, cut = rng.sample(range(n), n), rng.choice([0, *range(3, n - 2)])
        for cycle in order[:cut], order[cut:]:
            for leg in pairwise(cycle + cycle[:1]):
                leg = tuple(sorted(leg)) if undirected else leg
                x[leg] = x.get(leg, 0) + share
    return x


def wandering(rng, n):
    cities = numbers(rng, n + 2, 1, n)
    return [0, *(b for a, b in pairwise([0, *cities]) if a != b), 0]


def times(rng, n):
    return [rng.choice([math.inf, rng.randint(1, 40) / 4, rng.randint(1, 9)]) for _ in range(n)]


def _visited_cities(rng, n):
    i = rng.randint(2, n + 1)
    size = rng.randint(0, i - 2)
    return i, set(rng.sample(range(i, i + 9), size)), set(rng.sample(range(2, i), size))


def _stations_in_reach(rng, n):
    start, *others = rng.sample(range(n + 1), n + 1)
    return dist(rng, n + 1), subset(rng, others), start, rng.randint(3, 15)


def _reversed_or_opt(rng, n):
    length = rng.randint(1, n)
    return route(rng, n + 1), *numbers(rng, 2, 1, n - length + 1), length


def _shortcut_saving(rng, n):
    walk = [0]
    for city in rng.sample(range(1, n + 1), n):
        at = rng.randrange(len(walk))
        walk[at : at + 1] = [walk[at], city, walk[at]]
    points = numbers(rng, n + 1, 0, 50), numbers(rng, n + 1, 0, 50)
    return [
        [sum(abs(p[a] - p[b]) for p in points) for b in range(n + 1)] for a in range(n + 1)
    ], walk


def _loads_so_far(rng, n):
    stops = [stop for city in route(rng, n + 1)[1:-2] for stop in [city, 0][: rng.randint(1, 2)]]
    last = set(range(1, n + 1)) - set(stops)
    return [0, *stops, *last, 0], [0, *numbers(rng, n)]


def _delivery_window(rng, n):
    pickup, service, direct = window(rng), rng.randint(0, 5), rng.randint(1, 9)
    start = rng.randint(*pickup) + service + direct
    delivery = start - rng.randint(0, 20), start + rng.randint(0, 40)
    return pickup, delivery, service, direct, direct + rng.randint(0, 20)


def _lift_bound(rng, n):
    return [tuple(rng.sample(range(8), 2)) for _ in range(n)], rng.randint(1, 4)


def _ready_to_leave(rng, n):
    return rng.randint(0, 50), *window(rng), rng.choice([0, 0.5, 3]), rng.randint(0, 30)


def _joining_saves(rng, n):
    order, cut = route(rng, n + 2)[1:-1], rng.randint(1, n)
    return dist(rng, n + 2), order[:cut], order[cut:]


def _precedence_violation(rng, n):
    return fractions(rng, 2 * n + 1), subset(rng, range(2, 2 * n + 1)) | {n + 1}


SAMPLES = {
    "route_length": lambda r, n: (dist(r, n + 1), route(r, n + 1)),
    "number_of_tours": lambda r, n: (n + r.randint(1, 9),),
    "shortest_length": lambda r, n: (dist(r, 2 + n % 6),),
    "respects": lambda r, n: (tour(r, n), r.randint(1, n + 1)),
    "early_and_overdue": lambda r, n: (tour(r, n), r.randint(1, n + 1)),
    "smallest_k": lambda r, n: (tour(r, n),),
    "visited_cities": _visited_cities,
    "cases_along": lambda r, n: (tour(r, n),),
    "count_paths": lambda r, n: (n + 1, r.randint(1, 5)),
    "service_starts": lambda r, n: (numbers(r, n), numbers(r, n, 0, 99)),
    "k_from_windows": lambda r, n: ([(0, 30), *(window(r) for _ in range(n))],),
    "best_by_deadline": lambda r, n: ([tuple(numbers(r, 2)) for _ in range(n)], *numbers(r, 2)),
    "leave_station": lambda r, n: (r.randint(0, 50), *window(r)[::-1], 30 + n, r.randint(0, 6) / 2),
    "undominated": lambda r, n: (triples(r, n),),
    "fate": lambda r, n: (tuple(numbers(r, 3, -1, 7)), r.randint(2, 7), triples(r, n - 1)),
    "least_battery": lambda r, n: (numbers(r, n), [r.random() < 0.4 for _ in range(n)]),
    "stations_in_reach": _stations_in_reach,
    "ready_to_leave": _ready_to_leave,
    "reversed_or_opt": _reversed_or_opt,
    "two_opt_change": lambda r, n: (
        dist(r, n + 2),
        route(r, n + 2),
        *sorted(r.sample(range(1, n + 2), 2)),
    ),
    "clock_after": lambda r, n: (r.randint(9, 40), *window(r), r.randint(0, 9), r.randint(0, 40)),
    "cheapest_insertion_step": lambda r, n: (dist(r, n + 2), route(r, n + 1), n + 1),
    "descents_made": lambda r, n: (numbers(r, 60, 1, 9), r.randint(1, 5)),
    "mean_gap": lambda r, n: (numbers(r, n, 80, 200), r.randint(50, 120)),
    "proved_bound": lambda r, n: (
        tuple(numbers(r, 2, 0, 4 * n)),
        triples(r, 9 * n)[:n],
        numbers(r, n, 0, 3),
    ),
    "longest_first": lambda r, n: (numbers(r, n + r.randint(0, 4)), r.randint(1, 5)),
    "rounded_cover": lambda r, n: ({v: r.randint(0, 100) / 100 for v in range(n)},),
    "odd_cities": lambda r, n: ([(r.randrange(v), v) for v in range(1, n + r.randint(1, 9))],),
    "shortcut_saving": _shortcut_saving,
    "subtour_violation": lambda r, n: (fractions(r, n + 3, True), subset(r, range(n + 2))),
    "loads_so_far": _loads_so_far,
    "capacity_violation": lambda r, n: (
        fractions(r, n + 2),
        subset(r, range(1, n + 2)),
        [0, *numbers(r, n + 1)],
        r.randint(20, 40),
    ),
    "fewest_vehicles": lambda r, n: (numbers(r, 1 + n % 6, 1, 12), r.randint(12, 20)),
    "delivery_window": _delivery_window,
    "seats_needed": lambda r, n: (pickups(r, n), numbers(r, n, 1, 5)),
    "lift_bound": _lift_bound,
    "blockers": lambda r, n: (pickups(r, n), by_item(r, n, 3), r.randint(1, n)),
    "room_needed": lambda r, n: (pickups(r, n), by_item(r, n, 3), by_item(r, n, 9)),
    "fewest_stacks": lambda r, n: (pickups(r, min(n, 5)),),
    "fewest_trips": lambda r, n: (numbers(r, n + 2, 1, 12), r.randint(12, 25)),
    "joining_saves": _joining_saves,
    "dearest_item": lambda r, n: (dist(r, 2 * n + 1), pickups(r, n)),
    "branching_arc": lambda r, n: (fractions(r, n + 2),),
    "precedence_violation": _precedence_violation,
    "times_left": lambda r, n: (
        subset(r, range(1, 2 * n + 1)),
        by_item(r, n, 6),
        r.randint(1, 3),
        r.randint(6, 9),
    ),
    "tour_value": lambda r, n: (dist(r, n + 1), wandering(r, n), by_item(r, n, 30)),
    "is_ng_route": lambda r, n: (
        wandering(r, n),
        {v: subset(r, range(1, n + 1)) - {v} for v in range(1, n + 1)},
    ),
    "is_proved": lambda r, n: (10 * n - r.randint(0, 30) / 10, 10 * n),
    "minutes_of": lambda r, n: (f"{r.randrange(24):02}:{r.randrange(60):02}",),
    "km_per_degree": lambda r, n: (r.randint(-89, 89),),
    "as_text": lambda r, n: ("".join(r.choices("=+-@?a1 '", k=n - 1)),),
    "typical_ratio": lambda r, n: (numbers(r, n), numbers(r, n)),
    "share_within": lambda r, n: ({s: times(r, n) for s in "wxyz"}, "y", r.randint(2, 12) / 2),
    "penalised_mean": lambda r, n: (times(r, n), r.randint(10, 99)),
}
