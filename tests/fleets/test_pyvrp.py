"""PyVRP's routes against proved optima, and at the edges of its whole numbers."""

import _thread
import math

import numpy as np
import pytest

import tspkit as tk
from tests import fleet_oracles as oracles
from tests.clock import on_batch, pass_time
from tspkit import fleets
from tspkit.mip import _first_route

pytest.importorskip("pyvrp")


def without_ride_limits(seed):
    return oracles.random_darp(seed).replace(max_ride=None)


@pytest.mark.parametrize("make", [oracles.random_cvrp, without_ride_limits])
def test_it_reaches_nearly_every_optimum(make):
    possible = reached = 0
    for seed in range(60):
        problem = make(seed)
        best, result = tk.solve(problem, warm_start=False), tk.solve(problem, "ils", iterations=300)
        assert result.cost >= best.cost - 1e-9 and result.status in ("feasible", "unknown"), seed
        possible += best.cost < math.inf
        reached += best.cost < math.inf and result.cost <= best.cost * 1.001
    assert possible > 25 and reached >= possible - 2


@pytest.mark.parametrize("excess", [1e-3, 1e-6, 1e-8])
def test_rounding_lets_no_infeasible_route_through(excess):
    line = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]
    heavy = tk.CVRP(coords=line[:3], demands=[0, 0.5, 0.5 + excess], capacity=1)
    assert len(tk.solve(heavy, "ils", iterations=50).trips) == 2
    late = tk.CVRP(coords=line[:2], demands=[0, 1], capacity=1, windows=[(0, 9), (0, 1 - excess)])
    long = tk.DARP(coords=line, capacity=2, max_duration=8 - excess)
    for problem in late, long:
        assert tk.solve(problem, "ils", iterations=50).status == "unknown"
    assert tk.solve(long.replace(max_duration=8), "ils", iterations=50).cost == 8


def test_only_a_ride_limit_that_can_bind_rules_it_out():
    rides = tk.DARP(coords=[(0, 0), (1, 0), (2, 0)], capacity=1, windows=[(0, 99), (5, 9), (0, 30)])
    assert fleets.suits_pyvrp(rides) and fleets.suits_pyvrp(rides.replace(max_ride=25))
    assert fleets.suits_pyvrp(rides.replace(max_ride=20, max_duration=20))
    with pytest.raises(tk.InputError, match="cannot keep max_ride"):
        tk.solve(rides.replace(max_ride=24), "ils")


@pytest.mark.parametrize(("max_ride", "calls"), [(None, 0), (150, 1)])
def test_branch_and_cut_starts_from_it_where_it_can(monkeypatch, max_ride, calls):
    annealed = []
    monkeypatch.setattr(_first_route, "anneal", lambda *arguments: annealed.append(arguments))
    assert tk.solve(tk.generate.darp(4).replace(max_ride=max_ride)).status == "optimal"
    assert len(annealed) == calls


LARGE = [tk.generate.cvrp(60), tk.generate.darp(25, vehicles=25).replace(max_ride=None)]


@pytest.mark.parametrize("problem", LARGE, ids=["CVRP", "DARP"])
def test_the_seed_decides_the_route(problem):
    first, again, other = (tk.solve(problem, "ils", iterations=5, seed=s).route for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("problem", LARGE, ids=["CVRP", "DARP"])
@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda budget: pass_time(budget, 1000), "time limit of 500 s"),
        (lambda budget: _thread.interrupt_main(), "interrupted"),
    ],
)
def test_it_can_be_stopped(monkeypatch, problem, action, message):
    on_batch(monkeypatch, 10, action)
    assert message in tk.solve(problem, "ils", time_limit=500, progress=False).message


def test_a_vehicle_without_a_limit_takes_everything():
    parcels = tk.load("parcels").replace(capacity=1e15)
    result = tk.solve(parcels, "ils", iterations=200)
    assert result.cost == tk.solve(tk.TSP(parcels.dist)).cost and np.isfinite(result.cost)
