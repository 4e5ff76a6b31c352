"""The dynamic program and the three formulations, against enumeration and against each other."""

import _thread
import csv
import math
import tracemalloc
from collections import Counter
from itertools import product

import numpy as np
import pytest

import tspkit as tk
from tests import stack_oracles as oracles
from tests.clock import on_batch, pass_time
from tests.oracles import CASES
from tspkit import mip
from tspkit.mip._stacks._families import DEFINING
from tspkit.mip._stacks._tree import search_tree
from tspkit.stacks import _fewer_items, _heap, _layers, _lns, _solvers

ROWS = csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines())
EXPECTED = {row["file"]: float(row["optimum"]) for row in ROWS if "pdtspms" in row["file"]}
FORMULATIONS = ["arc", "node", "flow"]
MODELS = [{"method": "mip", "formulation": name, "warm_start": False} for name in FORMULATIONS]
WAYS = [{}, {"method": "dp"}, {"method": "mip"}, *MODELS]


def assert_solves(problem, best, **options):
    result = tk.solve(problem, progress=False, **options)
    assert result.status == ("optimal" if best < math.inf else "infeasible")
    assert result.cost == pytest.approx(best)
    assert not result.route or tk.check(problem, result.route, result.loading).feasible
    assert (result.loading is None) == (not result.route)
    return result


@pytest.mark.parametrize("options", WAYS, ids=str)
@pytest.mark.parametrize("file", EXPECTED)
def test_expected_cases(file, options):
    assert_solves(tk.read(CASES / file), EXPECTED[file], **options)


@pytest.mark.parametrize("options", [*WAYS, *(m | {"preprocess": False} for m in MODELS)], ids=str)
def test_against_enumeration(options):
    endings = Counter()
    for problem in map(oracles.random_truck, range(70)):
        best = oracles.optimum(problem)
        result = assert_solves(problem, best, **options)
        assert all(each.bound <= best + 1e-6 for each in getattr(result.trace, "progress", []))
        endings[result.status] += 1
    assert endings["optimal"] > 50 and endings["infeasible"] > 1


@pytest.fixture
def poor_first_route(monkeypatch):
    """Or else the program would hardly ever have a better route to find."""
    monkeypatch.setattr(
        _lns, "_search", lambda problem, _, best, __: _lns._one_by_one(problem, best)
    )


@pytest.mark.parametrize(("most_for_heap", "kept"), [(0, 4), (23, 1), (23, 2), (23, 4)])
def test_narrow_beams_and_small_batches(monkeypatch, poor_first_route, most_for_heap, kept):
    monkeypatch.setattr(_solvers, "MOST_REQUESTS", most_for_heap)
    monkeypatch.setattr(_fewer_items, "_ALWAYS_KEPT", kept)
    monkeypatch.setattr(_heap, "_BATCH", 3)
    monkeypatch.setattr(_solvers, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(_layers, "_BATCH", 5)
    monkeypatch.setattr(_fewer_items, "_ROWS_PER_BATCH", 5)
    for problem in map(oracles.random_truck, range(70)):
        best = oracles.optimum(problem)
        assert_solves(problem, best, method="dp")
        beam = tk.solve(problem, "dp", beam=2)
        assert beam.bound <= best + 1e-9 and best <= beam.cost + 1e-9
        assert beam.status != "feasible" or "a beam of 2" in beam.message


@pytest.mark.parametrize("kind", ["C1", "C2"])
def test_the_heap_and_its_look_ahead_lose_no_route(monkeypatch, kind):
    """From a route that is just too long, against the program without either."""
    monkeypatch.setattr(_fewer_items, "_ALWAYS_KEPT", 4)
    monkeypatch.setattr(_lns, "_default_iterations", lambda problem: 3)
    improved = 0
    for seed in range(30):
        truck = tk.generate.pdtspms(7, kind=kind, seed=seed).replace(stacks=1 + seed % 3)
        if seed % 2:  # asymmetric, and without the triangle inequality
            truck = truck.replace(dist=np.random.RandomState(seed).rand(15, 15))
        with monkeypatch.context() as patch:
            patch.setattr(_solvers, "MOST_REQUESTS", 0)
            best = tk.solve(truck, "dp").cost
        assert_solves(truck, best, method="dp")
        improved += tk.solve(truck, "lns").cost > best + 1e-9
    assert improved > 15


def test_the_packing_table_is_exact():
    rng = np.random.RandomState(0)
    for stacks in [1, 2, 3] * 10:
        sizes = rng.randint(1, 10, 6).astype(float)
        fits = np.zeros(64, bool)
        for places in product(range(stacks + 1), repeat=6):
            if np.bincount(places, sizes, stacks + 1)[1:].max() <= 10:
                fits[sum(1 << item for item in range(6) if places[item])] = True
        assert (_fewer_items._packs(sizes, stacks, 10.0) == fits).all()


def test_rounding_in_the_tables_loses_no_optimum(poor_first_route):
    for problem in (oracles.random_truck(seed, pairs=3) for seed in range(30)):
        nearly_equal = problem.replace(dist=problem.dist.round() + 1e9)
        assert tk.solve(nearly_equal, "dp").cost == oracles.optimum(nearly_equal)


@pytest.mark.parametrize("kind", ["C1", "C2"])
def test_the_methods_agree_beyond_enumeration(kind):
    for seed in range(4):
        problem = tk.generate.pdtspms(6, kind=kind, seed=seed).replace(stacks=1 + seed % 2)
        best = tk.solve(problem, "dp").cost
        for options in MODELS[:2]:
            assert_solves(problem, best, **options)


@pytest.mark.parametrize("options", MODELS, ids=str)
def test_switching_families_off_never_changes_the_answer(options):
    for seed, name in enumerate([*mip.FAMILIES] * 2):
        problem = oracles.random_truck(seed, pairs=3)
        best = oracles.optimum(problem)
        assert name not in assert_solves(problem, best, without=[name], **options).trace.families
        only = assert_solves(problem, best, cuts=[name], **options)
        assert set(only.trace.families) <= {name, "no-good"}


def test_the_flow_model_is_complete_without_cuts():
    for problem in (oracles.random_truck(seed, pairs=3) for seed in range(40)):
        result = assert_solves(problem, oracles.optimum(problem), **MODELS[2], cuts=[])
        assert result.trace.families == {}


def test_rules_that_cannot_bind_are_left_out():
    problem = tk.generate.pdtspms(6, kind="C2")
    assert mip.relaxation(problem.replace(stacks=6)).stacks == {}
    unlimited = tk.solve(problem.replace(stacks=2, capacity=None), **MODELS[1])
    assert "lifo" in unlimited.trace.families
    assert not any("capacity" in name for name in unlimited.trace.families)
    one_each = tk.solve(problem.replace(sizes=[8] * 6, stacks=2), **MODELS[1])
    assert not {"lifo", "successor"} & one_each.trace.families.keys()


def test_the_plain_search_tree_finds_the_optimum():
    branched = 0
    for problem in (oracles.random_truck(seed, pairs=3) for seed in range(15)):
        nodes = search_tree(problem, [family.name for family in DEFINING])
        assert nodes[-1].best == pytest.approx(oracles.optimum(problem))
        branched += len(nodes) > 1
    assert branched >= 3


def test_auto_turns_to_cuts_when_the_dynamic_program_stops(monkeypatch):
    problem = tk.generate.pdtspms(6)
    best = tk.solve(problem).cost
    monkeypatch.setattr(_solvers, "heap_graph", lambda _, __, budget: budget.require_memory(1e99))
    assert assert_solves(problem, best, time_limit=1000).trace.formulation == "node"


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda budget: pass_time(budget, 1000), "time limit of 500 s"),
        (lambda budget: _thread.interrupt_main(), "interrupted"),
    ],
)
def test_a_stopped_program_has_a_route(monkeypatch, action, message):
    on_batch(monkeypatch, 100, action)
    result = tk.solve(tk.generate.pdtspms(20), "dp", time_limit=500, progress=False)
    assert result.status == "feasible" and message in result.message
    assert 0 < result.bound < result.cost


def test_the_memory_budget_holds():
    tracemalloc.start()
    try:
        result = tk.solve(
            tk.generate.pdtspms(21).replace(stacks=2), "dp", memory_mb=20, progress=False
        )
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.status == "feasible" and "memory budget" in result.message and peak <= 20e6


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: tk.solve(p, "mip", cuts=["subtuor"]), "did you mean 'subtour'"),
        (lambda p: tk.solve(p, "mip", without="lifo"), "without must be a list"),
        (lambda p: tk.solve(p, "mip", formulation="mtz"), "node, arc, flow"),
        (lambda p: tk.solve(p, cuts=[]), "an option of 'mip'"),
        (lambda p: tk.solve(tk.generate.tsp(4), "mip", cuts=[]), "with stacks only"),
        (lambda p: mip.relaxation(p, fixed={(0, 3): 1}), "no variable"),
        (lambda p: mip.relaxation(p, fixed=[(0, 1)]), "must be a dictionary"),
        (lambda p: p.replace(sizes=[1]), "one per request"),
        (lambda p: p.replace(stacks=0), "stacks must be at least 1"),
        (lambda p: tk.generate.pdtspms(3, kind="C3"), "unknown kind"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(tk.InputError, match=message):
        call(tk.generate.pdtspms(2))


def test_the_generator_follows_the_recipe():
    c1, c2 = ([tk.generate.pdtspms(9, kind=k, seed=s) for s in range(80)] for k in ("C1", "C2"))
    assert {p.stacks for p in c1} == {p.stacks for p in c2} == {2, 3, 4}
    assert {p.capacity for p in c1} == {size for p in c2 for size in p.sizes} == set(range(1, 11))
    assert {p.capacity for p in c2} == set(range(10, 16))
    assert {size for p in c1 for size in p.sizes} == {1}
    assert c2[3] == tk.generate.pdtspms(9, kind="C2", seed=3)
