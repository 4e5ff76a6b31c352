"""Missing roads, other ends, own travel times and fleets with windows, against enumeration."""

import math
import pickle
import random
from itertools import pairwise, permutations, product

import numpy as np
import pytest

import tspkit as tk
from tests import fleet_oracles, oracles

pytestmark = pytest.mark.filterwarnings("ignore::tspkit.InputWarning")
SEEDS = range(120)


def varied(problem, rng):
    """Take away roads, end elsewhere, and give the roads times of their own, each by chance."""
    n, changes = problem.n, {}
    if rng.random() < 0.6:
        gone = np.array([[rng.random() < 0.25 for _ in range(n)] for _ in range(n)])
        changes["dist"] = np.where(gone, np.inf, problem.dist)
    if getattr(problem, "windows", None) is not None and rng.random() < 0.6:
        changes |= {"times": oracles.random_matrix(rng, n), "speed": 1}
    end = rng.choice([0, "anywhere", rng.randrange(n)])
    if isinstance(problem, tk.CVRP) and end != "anywhere":
        changes["demands"] = np.where(np.arange(n) == end, 0, problem.demands)
    if end != "anywhere" and getattr(problem, "windows", None) is not None:
        end = end if problem.windows[end, 1] >= problem.windows[0, 0] else 0
    return problem.replace(end=end, **changes)


def trip_costs(problem, stops):
    """Return the distance and the finish of one vehicle that calls at `stops`, or infinities."""
    end, n = problem.end, problem.n
    has_windows = getattr(problem, "windows", None) is not None
    windows = problem.windows if has_windows else np.array([(0, math.inf)] * n)
    service = problem.service if has_windows else np.zeros(n)
    times = problem.dist / getattr(problem, "speed", 1) if problem.times is None else problem.times
    stations, battery = getattr(problem, "stations", ()), getattr(problem, "battery", math.inf)
    route = [0, *stops] if end == "anywhere" else [0, *stops, end]
    length, clock, charge = 0, windows[0, 0] + service[0], battery
    for at, (a, b) in enumerate(pairwise(route), 1):
        leg, time = (problem.dist[a, b], times[a, b]) if a != b else (0, 0)
        if leg == math.inf:
            return math.inf, math.inf
        length, clock = length + leg, clock + time
        charge -= leg * getattr(problem, "consumption", 0)
        is_end = at > len(stops)
        is_late = (is_end or b not in stations) and clock > windows[b, 1] + oracles.ROUNDING
        if is_late or charge < -oracles.ROUNDING:
            return math.inf, math.inf
        if not is_end and b in stations:
            clock, charge = clock + problem.recharge_time * (battery - charge) + service[b], battery
        elif not is_end:
            clock = max(clock, windows[b, 0]) + service[b]
    return (length, clock) if clock <= windows[0, 1] + oracles.ROUNDING else (math.inf, math.inf)


def one_vehicle_optimum(problem, objective):
    stations = getattr(problem, "stations", ())
    chains = [chain for size in range(len(stations) + 1) for chain in permutations(stations, size)]
    costs = []
    for order in permutations(problem.customers):
        for gaps in product(chains, repeat=len(order) + 1):
            stops = [
                v for gap, city in zip(gaps, (*order, None), strict=True) for v in (*gap, city)
            ]
            costs.append(trip_costs(problem, stops[:-1])[objective == "makespan"])
    return min(costs)


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [[items[0]], *rest]
        yield from ([*rest[:at], [items[0], *rest[at]], *rest[at + 1 :]] for at in range(len(rest)))


def fleet_optimum(problem):
    def cost(group):
        if problem.demands[group].sum() > problem.capacity + oracles.ROUNDING:
            return math.inf
        return min(trip_costs(problem, order)[0] for order in permutations(group))

    most = problem.max_vehicles or problem.n
    plans = [p for p in partitions(problem.customers) if problem.vehicles in (None, len(p))]
    return min((sum(map(cost, plan)) for plan in plans if len(plan) <= most), default=math.inf)


def assert_right(problem, optimum, exact, heuristics, **options):
    for method in *exact, *heuristics:
        more = {"iterations": 60} if method == "ils" else {}
        more |= {"restarts": 2} if method == "gils-rvnd" else {}
        result = tk.solve(problem, method, progress=False, **options, **more)
        assert result.bound <= optimum + 1e-6 and result.cost >= optimum - 1e-6, method
        if method in exact or result.status in ("optimal", "infeasible"):
            assert result.status == ("optimal" if optimum < math.inf else "infeasible"), method
            assert result.cost == pytest.approx(optimum), method
        assert not result.route or tk.check(problem, result.trips or result.route).feasible


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tour(seed):
    rng = random.Random(seed)
    problem = varied(tk.TSP(oracles.random_matrix(rng, rng.randint(1, 7))), rng)
    heuristics = "ils", "gils-rvnd", "double-tree", "christofides"
    assert_right(
        problem, one_vehicle_optimum(problem, "distance"), ("auto", "balas", "mip"), heuristics
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_time_windows(seed):
    rng = random.Random(seed)
    n, objective = rng.randint(1, 7), rng.choice(["distance", "makespan"])
    problem = varied(tk.TSPTW(**oracles.random_time_fields(rng, n, 22 * n)), rng)
    optimum = one_vehicle_optimum(problem, objective)
    assert_right(problem, optimum, ("auto", "balas"), ("ils", "gils-rvnd"), objective=objective)
    assert_right(problem, optimum, ["balas"], [], objective=objective, bounds=True)


@pytest.mark.parametrize("seed", range(200))
def test_a_van(seed):
    rng = random.Random(seed)
    van, objective = oracles.random_etsptw(seed), rng.choice(["distance", "makespan"])
    problem = varied(van.replace(stations=van.stations[-2:]) if len(van.stations) < 3 else van, rng)
    if len(problem.customers) + 2 * len(problem.stations) > 7:
        problem = varied(oracles.random_etsptw(1), rng)
    optimum = one_vehicle_optimum(problem, objective)
    assert_right(problem, optimum, ("auto", "balas"), ["ils"], objective=objective)
    assert_right(problem, optimum, ["balas"], [], objective=objective, bounds=True)
    partly = tk.solve(problem, recharge="partial", objective=objective)
    assert partly.cost <= optimum + 1e-6 and partly.status in ("optimal", "infeasible")


@pytest.mark.parametrize("seed", range(200))
def test_a_fleet(seed):
    rng = random.Random(seed)
    problem = fleet_oracles.random_cvrp(seed)
    if rng.random() < 0.8:
        problem = problem.replace(**oracles.random_time_fields(rng, problem.n, 70))
    if rng.random() < 0.3:
        problem = problem.replace(vehicles=None, max_vehicles=rng.randint(1, 3))
    problem = varied(problem, rng)
    optimum = fleet_optimum(problem)
    assert_right(problem, optimum, ["auto"], ["ils"])
    formulation = rng.choice(["capacity", "mtz"])
    assert_right(problem, optimum, ["mip"], [], formulation=formulation, warm_start=False)


@pytest.mark.parametrize("seed", range(40))
def test_rides_and_stacks_without_some_roads(seed):
    """`check` is the referee here, and has its own tests against enumeration."""
    rng = random.Random(seed)
    for problem, exact in (
        (tk.generate.darp(3, seed=seed).replace(vehicles=1), ["mip"]),
        (tk.generate.pdtspms(3, seed=seed), ["dp", "mip"]),
    ):
        gone = np.array([[rng.random() < 0.2 for _ in range(7)] for _ in range(7)])
        changes = (
            {"times": problem.dist * rng.uniform(0.2, 1.2), "speed": 1} if exact == ["mip"] else {}
        )
        problem = problem.replace(dist=np.where(gone, np.inf, problem.dist), **changes)
        reports = [
            tk.check(problem, [0, *order, 0])
            for order in permutations(range(1, 7))
            if all(order.index(v) < order.index(v + 3) for v in (1, 2, 3))
        ]
        optimum = min((report.distance for report in reports if report.feasible), default=math.inf)
        assert_right(problem, optimum, ["auto", *exact], [])


@pytest.mark.parametrize("seed", range(30))
def test_the_new_fields_are_saved_and_drawn(seed, tmp_path):
    rng = random.Random(seed)
    plain = fleet_oracles.random_cvrp(seed) if seed % 2 else oracles.random_etsptw(seed)
    problem = varied(plain.replace(**oracles.random_time_fields(rng, plain.n, 90)), rng)
    tk.write(problem, tmp_path / "saved.json")
    assert tk.read(tmp_path / "saved.json") == problem == pickle.loads(pickle.dumps(problem))
    result = tk.solve(problem)
    assert tk.plot.route(problem, result).get_title()
    if result.route:
        assert result.to_csv().count("\n") > len(problem.customers)
        assert tk.check(problem, result.to_solution()).distance == pytest.approx(result.cost)


def test_format_1_is_written_where_it_will_do(tmp_path):
    for problem, version in (tk.load("parcels"), 1), (tk.load("parcels").replace(speed=2), 2):
        tk.write(problem, tmp_path / "saved.json")
        assert f'"format": {version}' in (tmp_path / "saved.json").read_text("utf-8")


LINE = tk.TSP(coords=[(0, 0), (5, 0), (1, 0), (3, 0)], names=["home", "far", "near", "mill, old"])


@pytest.mark.parametrize(
    ("end", "route", "cost"),
    [(0, None, 10), ("anywhere", [0, 2, 3, 1], 5), ("near", [0, 3, 1, 2], 9)],
)
def test_where_a_route_ends(end, route, cost):
    result = tk.solve(LINE.replace(end=end))
    assert result.cost == cost and (route is None or result.route[-1] == route[-1])


@pytest.mark.parametrize(
    ("changes", "route", "violation"),
    [
        (
            {"dist": [[0, None, 1, 1], *np.ones((3, 4)).tolist()]},
            [0, 1, 2, 3, 0],
            "there is no road from home to far",
        ),
        ({"end": "anywhere"}, [0, 1, 2, 3, 0], "the route must not return to home"),
        ({"end": "near"}, [0, 1, 2, 3], "the route must end at near"),
    ],
)
def test_check_names_the_fault(changes, route, violation):
    assert violation in tk.check(LINE.replace(**changes), route).violations


@pytest.mark.parametrize(
    "route",
    [
        ["home", "near", "mill, old", "far", "home"],
        [["near", "mill, old", "far"]],
        'home,near,"mill, old",far,home',
        "home → near → mill, old → far → home",
        "home\nnear\nmill, old\nfar\nhome\n",
        "TYPE : TOUR\nTOUR_SECTION\n4 2\n1 3\n-1\n-1\nEOF",
        "Route #1: 2 3 1\nCost 10",
    ],
)
def test_a_route_in_any_form(route):
    report = tk.check(LINE, route)
    assert report.feasible and [stop.vertex for stop in report.schedule] == [0, 2, 3, 1, 0]


@pytest.mark.parametrize(
    "route", [["home", "nera"], "TOUR_SECTION 1 x", "Route #1: 9", [[0], 1], "{"]
)
def test_a_route_that_cannot_be_read(route):
    with pytest.raises(tk.InputError):
        tk.check(LINE, route)


def test_a_fleet_of_over_a_thousand_customers():
    problem = tk.generate.cvrp(1300)
    result = tk.solve(problem, "ils", iterations=20, time_limit=None)
    alone = (problem.dist[0] + problem.dist[:, 0]).sum()
    assert tk.check(problem, result.route).feasible and result.cost < alone / 2


def test_exactly_and_at_most():
    parcels = tk.load("parcels")
    exactly, at_most = (
        tk.solve(parcels.replace(**{key: 6})) for key in ("vehicles", "max_vehicles")
    )
    assert len(exactly.trips) == 6 > len(at_most.trips) and "exactly 6 vehicles" in exactly.message
    assert len(tk.solve(parcels.replace(vehicles=6), "ils", iterations=200).trips) == 6
    assert "at most 2 may go out" in str(tk.check(parcels.replace(max_vehicles=2), exactly.trips))


@pytest.mark.parametrize(
    "call",
    [
        lambda problem: tk.widgets.RestrictedTour(problem),
        lambda problem: tk.mip.relaxation(problem),
        lambda problem: tk.approx.christofides(problem),
        lambda problem: tk.ils.construct(problem),
        lambda problem: tk.solve(problem, "balas", order=[0, 1, 3]),
    ],
)
def test_what_knows_only_closed_routes_says_so(call):
    with pytest.raises(tk.InputError, match=r"returns|ends at"):
        call(LINE.replace(end="near"))
