"""`check` against a linear program for the amounts, and the solvers against enumeration."""

import math
import random
from itertools import chain, pairwise, permutations, product

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tspkit._base.scip import new_model
from tspkit.ils._fast import _tour
from tspkit.ils._fast._network import local_search_network, places_of


def slow_charger(seed):
    problem, rng = oracles.random_etsptw(seed), random.Random(seed)
    return problem.replace(recharge="partial", recharge_time=rng.choice([0, 0.5, 1, 2, 3]))


def routes(problem):
    """Every route that repeats no station within one gap."""
    stations = problem.stations
    chains = [c for size in range(len(stations) + 1) for c in permutations(stations, size)]
    for order in permutations(problem.customers):
        for gaps in product(chains, repeat=len(order) + 1):
            route = [0, *chain(*((*gap, to) for gap, to in zip(gaps, (*order, 0), strict=True)))]
            if all(a != b for a, b in pairwise(route)):
                yield route


def earliest_return(problem, route):
    model, customers = new_model(), problem.customers
    model.hideOutput()
    time, charge = problem.windows[0, 0], problem.battery
    for position, (a, b) in enumerate(pairwise(route), 2):
        is_last, start, left = position == len(route), model.addVar(), model.addVar()
        model.addCons(start >= time + problem.service[a] + problem.dist[a, b] / problem.speed)
        model.addCons(left == charge - problem.consumption * problem.dist[a, b])
        time, charge = start, left
        if b in customers or is_last:
            model.chgVarLb(start, problem.windows[b, 0])
            model.chgVarUb(start, min(problem.windows[b, 1], 1e9))
        else:
            amount = model.addVar()
            model.addCons(left + amount <= problem.battery)
            time, charge = start + problem.recharge_time * amount, left + amount
    model.setObjective(time)
    model.optimize()
    return model.getObjVal() if model.getStatus() == "optimal" else math.inf


SMALL = [p for p in map(slow_charger, range(400)) if 0 < len(p.customers) * len(p.stations) <= 4]


def test_check_chooses_the_best_amounts():
    rng, only_partial = random.Random(0), 0
    for problem in SMALL:
        everything = list(routes(problem))
        unhurried = problem.replace(recharge_time=0)
        sample = rng.sample(everything, min(len(everything), 40))
        for route in [each for each in sample if tk.check(unhurried, each).feasible][:4]:
            report = tk.check(problem, route)
            found = report.makespan if report.feasible else math.inf
            assert found == pytest.approx(earliest_return(problem, route), abs=1e-4)
            assert all(stop.charge_out <= problem.battery + 1e-9 for stop in report.schedule)
            full = tk.check(problem.replace(recharge="full"), route)
            assert report.feasible or not full.feasible
            only_partial += report.feasible and not full.feasible
    assert only_partial > 20


def test_the_solvers_find_the_best_of_all_routes():
    gains = 0
    for problem in SMALL:
        reports = [r for route in routes(problem) if (r := tk.check(problem, route)).feasible]
        for objective, bounds in product(["distance", "makespan"], [False, True]):
            best = min((getattr(report, objective) for report in reports), default=math.inf)
            result = tk.solve(problem, "balas", objective=objective, bounds=bounds)
            assert result.cost == pytest.approx(best)
            assert result.status == ("optimal" if reports else "infeasible")
        searched = tk.solve(problem, "ils", objective="makespan", iterations=10)
        assert searched.cost >= best - 1e-9
        gains += best < tk.solve(problem, objective="makespan", recharge="full").cost - 1e-6
    assert gains > 10


def test_the_local_search_prices_a_change_as_check_does():
    rng, only_partial = random.Random(0), 0
    for problem in SMALL:
        net, everything = local_search_network(problem, "makespan"), list(routes(problem))
        tour = _tour.empty_tour(net, 30)
        tour = tour._replace(stops=tour.stops.view(np.recarray))
        for route in rng.sample(everything, min(len(everything), 25)):
            old, new = (places_of(net, each) for each in (rng.choice(everything), route))
            _tour.load(net, tour, old)
            sizes = range(1, min(len(old), len(new)))
            same = max(size for size in sizes if np.array_equal(old[-size:], new[-size:]))
            drive = _tour.price(net, tour, 1, len(old) - same, new[1:-same], math.inf)
            report = tk.check(problem, route)
            assert (_tour.excess(drive) < 1e-9) == report.feasible
            if report.feasible:
                assert drive.time == pytest.approx(report.makespan, abs=1e-5)
                only_partial += not tk.check(problem.replace(recharge="full"), route).feasible
    assert only_partial > 20


def test_the_amounts_are_in_the_schedule():
    coords, windows = [(0, 0), (30, 0), (20, 0)], [(0, 75), (0, 99), (0, 99)]
    problem = tk.ETSPTW(coords=coords, windows=windows, stations=[2], battery=50, recharge_time=1)
    assert tk.solve(problem).status == "infeasible"
    result = tk.solve(problem, recharge="partial")
    stops = tk.check(result.problem, result.route).schedule
    assert sum(stop.charge_out - stop.charge_in for stop in stops) == 10
    with pytest.raises(tk.InputError, match="unknown recharge"):
        tk.solve(problem, recharge="half")
