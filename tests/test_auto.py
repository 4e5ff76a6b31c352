import math
import threading
import time

import pytest

import tspkit as tk
from tests import oracles
from tests.clock import on_batch, pass_time
from tspkit import _auto, ils


@pytest.mark.parametrize("objective", ["distance", "makespan"])
@pytest.mark.parametrize("make", [oracles.random_tsptw, oracles.random_etsptw])
def test_a_proof_that_starts_from_a_searched_route_is_right(monkeypatch, make, objective):
    monkeypatch.setattr(_auto, "_FEW_CUSTOMERS", 0)
    monkeypatch.setattr(_auto, "_QUICK_BEAM", 1)
    monkeypatch.setattr(ils, "default_iterations", lambda problem: 4)
    for seed in range(100):
        problem = make(seed)
        result, best = tk.solve(problem, objective=objective), oracles.optimum(problem, objective)
        assert result.cost == pytest.approx(best)
        assert result.status == ("optimal" if best < math.inf else "infeasible")


def test_a_tour_of_nineteen_cities_is_proved():
    problem = tk.generate.tsp(19)
    result = tk.solve(problem, time_limit=500, progress=False)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(tk.solve(problem, "balas", progress=False).cost)


def test_local_search_goes_on_when_the_proof_runs_out_of_memory():
    problem = tk.generate.tsptw(30, width=2500)
    result = tk.solve(problem, time_limit=math.inf, memory_mb=2.2, progress=False)
    beam = tk.solve(problem, beam=256)
    assert (result.status, result.trace.iterations) == ("feasible", 1500 + 6000)
    assert 0 < result.bound < result.cost <= beam.cost


def test_a_tsp_too_large_for_a_matrix_still_gets_a_tour():
    problem = tk.generate.tsp(1500)
    result = tk.solve(problem, memory_mb=20, progress=False)
    assert "memory budget" in result.message
    assert result.cost < tk.check(problem, tk.ils.construct(problem, "nearest-neighbour")).distance


@pytest.mark.parametrize(
    "problem", [tk.generate.tsp(200), tk.generate.tsptw(60, width=2500)], ids=repr
)
def test_auto_has_a_time_limit(monkeypatch, problem):
    on_batch(monkeypatch, 70, lambda budget: pass_time(budget, 1000))
    result = tk.solve(problem, progress=False)
    assert (result.status, result.message) == (
        "feasible",
        "the time limit of 10 s stopped the search",
    )


def test_k_means_the_restricted_search():
    problem = tk.generate.tsp(40)
    assert tk.solve(problem, k=3).route == tk.solve(problem, "balas", k=3).route


def test_with_workers_the_search_goes_on_beside_the_proof(monkeypatch):
    van = tk.generate.etsptw(24, width=400)
    alone, real = tk.solve(van, time_limit=500), _auto._Auto.dynamic_program

    def after_a_helpers_route(auto, beam=None):
        while beam is None and not auto.best.route:
            time.sleep(0.01)
            auto.request.budget.require_time()
        if beam is None:
            real(auto)

    monkeypatch.setattr(_auto._Auto, "dynamic_program", after_a_helpers_route)
    monkeypatch.setitem(_auto.PLANS, "van with workers", _auto.PLANS["van with workers"][2:])
    before = threading.active_count()
    helped = tk.solve(van, time_limit=60, workers=2)
    assert (helped.status, helped.cost) == ("optimal", pytest.approx(alone.cost))
    for _ in range(500):  # the helper winds up by itself
        if threading.active_count() > before:
            time.sleep(0.01)
    assert threading.active_count() <= before
