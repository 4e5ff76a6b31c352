"""Random tiny problems, and their optima by enumeration. Nothing here uses a solver or `check`."""

import math
import random
from functools import cache
from itertools import combinations, permutations
from pathlib import Path

import tspkit as tk

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
ROUNDING = 1e-7  # the data are in tenths, so a real excess is far larger


def respects(order, k):
    """`order` is a permutation of 0..n-1, and `k` has a value for each."""
    return not any(j >= i + k[i] for j, i in combinations(order, 2))


def restricted_tours(n, k):
    return [(0, *rest) for rest in permutations(range(1, n)) if respects((0, *rest), k)]


def tour_length(problem, order):
    return sum(problem.dist[a, b] for a, b in zip(order, (*order[1:], 0), strict=True) if a != b)


@cache
def optimum(problem, objective="distance", *, allowed=None, longest_chain=math.inf):
    """Try every route that repeats no station within one gap."""
    dist, service, speed = problem.dist.tolist(), problem.service.tolist(), problem.speed
    windows = [(ready, due + ROUNDING) for ready, due in problem.windows.tolist()]
    stations = getattr(problem, "stations", ())
    battery, consumption, recharge_time = (
        getattr(problem, field, 0) for field in ("battery", "consumption", "recharge_time")
    )
    best = math.inf

    def visit(here, left, served, chain, length, clock, charge):
        nonlocal best
        if (clock if objective == "makespan" else length) >= best:
            return
        options = [(city, False) for city in left or [0]]
        if len(chain) < longest_chain:
            options += [(s, True) for s in stations if s not in chain and s != here]
        for to, recharging in options:
            leg = dist[here][to] if here != to else 0
            arrival, rest = clock + service[here] + leg / speed, charge - consumption * leg
            if rest < -ROUNDING or (not recharging and arrival > windows[to][1]):
                continue
            if recharging:
                done = arrival + recharge_time * (battery - rest)
                visit(to, left, served, (*chain, to), length + leg, done, battery)
            elif left:
                start = max(arrival, windows[to][0])
                if all(start <= windows[city][1] for city in left):
                    visit(to, left - {to}, (*served, to), (), length + leg, start, rest)
            elif allowed is None or allowed(served):
                best = min(best, arrival if objective == "makespan" else length + leg)

    visit(0, frozenset(problem.customers), (0,), (), 0, windows[0][0], battery)
    return float(best)


def random_matrix(rng, n):
    """Metric or wildly not, symmetric or not, whole or in tenths, with rubbish on the diagonal."""
    style = rng.choice(["plane", "symmetric", "asymmetric", "shortcuts"])
    if style == "plane":
        points = [(rng.uniform(0, 25), rng.uniform(0, 25)) for _ in range(n)]
        dist = [[math.dist(a, b) for b in points] for a in points]
    elif style == "shortcuts":
        dist = [[rng.uniform(0, rng.choice([3, 40])) for _ in range(n)] for _ in range(n)]
    else:
        dist = [[rng.uniform(0, 25) for _ in range(n)] for _ in range(n)]
    if style == "symmetric":
        dist = [[dist[min(a, b)][max(a, b)] for b in range(n)] for a in range(n)]
    digits, diagonal = rng.choice([0, 1]), rng.choice([0, 7, 99999])
    return [[diagonal if a == b else round(dist[a][b], digits) for b in range(n)] for a in range(n)]


def random_time_fields(rng, n, horizon):
    start, width = rng.choice([0, 0, 12.5]), rng.choice([0.2, 0.5, 1]) * horizon
    windows = [(start, rng.choice([start + 1.2 * horizon, start + 2 * horizon, math.inf]))]
    for _ in range(n - 1):
        ready = round(rng.uniform(0, 0.7 * horizon))
        windows.append((ready, ready + round(rng.uniform(0.3, 1) * width)))
    return {
        "dist": random_matrix(rng, n),
        "windows": windows,
        "service": rng.choice([None, [rng.choice([0, 0.3, 4]) for _ in range(n)]]),
        "speed": rng.choice([1, 1, 2, 0.8]),
    }


def random_tsptw(seed):
    rng = random.Random(seed)
    n = rng.choice([1, 2, 2, 4, 5, 6, 7, 7, 8])
    return tk.TSPTW(**random_time_fields(rng, n, horizon=18 * n))


def random_etsptw(seed):
    rng = random.Random(seed)
    customers, stations = rng.choice([0, 1, 2, 3, 3, 4, 4]), rng.choice([0, 1, 2, 2, 3])
    stations = min(stations, 2) if customers > 2 else stations  # keeps enumeration quick
    n = 1 + customers + stations
    return tk.ETSPTW(
        **random_time_fields(rng, n, horizon=45 * (customers + 1)),
        stations=rng.sample(range(1, n), stations) + rng.choice([[], [0]]),
        battery=rng.randint(10, 45),
        consumption=rng.choice([1, 1, 0.7, 1.5]),
        recharge_time=rng.choice([0, 0.1, 1]),
    )
