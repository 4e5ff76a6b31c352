"""Whatever ends a search early, the answer claims no more than was proved."""

import _thread
import threading

import pytest

import tspkit as tk
from tests import fleet_oracles as oracles
from tests.clock import pass_time
from tspkit._base import scip as scip_module
from tspkit._base.scip import SCIP_PARAMSETTING
from tspkit.mip import _callbacks, _cvrp, _formulation, _trace

PROBLEM = tk.generate.cvrp(19, capacity=25, seed=3)


@pytest.fixture(scope="module")
def optimum():
    result = tk.solve(PROBLEM, "mip", progress=False)
    assert result.status == "optimal"
    return result.cost


def on_call(monkeypatch, owner, method, number, action):
    original, calls = getattr(owner, method), iter(range(1, 10**9))
    # An earlier test's search may still be ending, and its calls must not count.
    earlier = set(threading.enumerate()) - {threading.current_thread()}

    def counted(self, *arguments, **options):
        if threading.current_thread() not in earlier and next(calls) == number:
            action(self)
        return original(self, *arguments, **options)

    monkeypatch.setattr(owner, method, counted)


def raising(error):
    def action(_):
        raise error

    return action


@pytest.mark.parametrize("warm_start", [False, True])
@pytest.mark.parametrize(
    ("owner", "method", "number"),
    [
        (_cvrp.CapacityCuts, "cuts", 1),
        (_cvrp.CapacityCuts, "cuts", 4),
        (_cvrp.CapacityCuts, "objections", 1),
        (_formulation.Formulation, "terms", 3),
        (_trace.CutTrace, "record", 3),
    ],
)
def test_an_exception_in_a_callback_reaches_the_caller(
    monkeypatch, capfd, owner, method, number, warm_start
):
    on_call(monkeypatch, owner, method, number, raising(ZeroDivisionError("mine")))
    with pytest.raises(ZeroDivisionError, match="mine"):
        tk.solve(PROBLEM, "mip", warm_start=warm_start, progress=False)
    assert capfd.readouterr() == ("", "")


def wait_for_the_stop(monkeypatch, number, cause):
    """Hold the search in a callback until the request to stop has reached it."""
    asked = threading.Event()

    class Model(scip_module.Model):
        def interruptSolve(self):
            super().interruptSolve()
            asked.set()

    def action(model):
        cause(model)
        assert asked.wait(60)

    monkeypatch.setattr(scip_module, "Model", Model)
    on_call(monkeypatch, _cvrp.CapacityCuts, "cuts", number, action)


@pytest.mark.parametrize("number", [2, 4])
@pytest.mark.parametrize(
    ("cause", "message"),
    [
        (lambda model: _thread.interrupt_main(), "interrupted"),
        (lambda model: pass_time(model.budget, 10**4), "time limit"),
        (raising(MemoryError()), "out of memory"),
    ],
)
def test_a_stopped_search_has_a_route_and_a_true_bound(
    monkeypatch, optimum, cause, message, number
):
    wait_for_the_stop(monkeypatch, number, cause)
    result = tk.solve(PROBLEM, "mip", time_limit=1000, progress=False)
    assert result.status == "feasible" and message in result.message
    assert 0 < result.bound < optimum - 1 and optimum <= result.cost + 1e-9
    assert result.trace.progress[-1].bound == result.bound


def test_a_target_and_the_memory_budget_stop_the_search(optimum):
    result = tk.solve(PROBLEM, "mip", target=2 * optimum, warm_start=False, progress=False)
    assert (result.status, "target" in result.message) == ("feasible", True)
    result = tk.solve(PROBLEM, "mip", memory_mb=0.5, progress=False)
    assert (result.status, "memory budget" in result.message) == ("feasible", True)


@pytest.mark.parametrize("problem", [PROBLEM, tk.generate.darp(5), tk.generate.tsp(9)], ids=repr)
def test_no_time_at_all(problem):
    assert tk.solve(problem, "mip", time_limit=0).status == "unknown"


class _Unconstrained(_formulation.Formulation):
    """Only a cut asks for a leg, so without locks presolving would fix them all at 0."""

    def __init__(self, problem, budget):
        super().__init__(problem, budget, directed=False)
        self.drive(0, 1, most=2)

    def tune(self):
        self.scip.setHeuristics(SCIP_PARAMSETTING.OFF)

    def objections(self, values):
        return [_formulation.Cut("go", (1,), {(0, 1): -1}, -2)] * (values.get((0, 1), 0) < 2)


def test_locks_keep_presolving_from_cutting_off_the_optimum(monkeypatch):
    monkeypatch.setattr("tspkit.mip._solvers.find_model", lambda *_: ("bare", _Unconstrained))
    problem = tk.TSP([[0, 3], [3, 0]])
    assert tk.solve(problem, "mip", warm_start=False).cost == 6
    monkeypatch.setattr(_callbacks._Cuts, "conslock", lambda *_: None)
    assert tk.solve(problem, "mip", warm_start=False).status == "infeasible"


def test_the_check_judges_the_solution_that_it_is_given(monkeypatch):
    """Offer two triangles, which cost less than any tour, before there is a linear program."""
    problem = tk.TSP(coords=[(0, 0), (1, 0), (0, 1), (9, 0), (10, 0), (9, 1)])
    run, verdicts = _callbacks.run, []
    models = []
    on_call(monkeypatch, _formulation.Formulation, "drive", 1, models.append)

    def offer_then_run(scip, *arguments):
        for legs in (
            [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)],
            [(0, 1), (1, 3), (3, 4), (4, 5), (2, 5), (0, 2)],
        ):
            solution = scip.createSol()
            for leg in legs:
                scip.setSolVal(solution, models[0].variables[leg][0], 1)
            verdicts.append(scip.checkSol(solution, printreason=False, original=True))
            scip.addSol(solution)
        run(scip, *arguments)

    monkeypatch.setattr(_callbacks, "run", offer_then_run)
    result = tk.solve(problem, "mip", warm_start=False)
    assert verdicts == [False, True]
    assert result.cost == pytest.approx(oracles.tsp_optimum(problem))
