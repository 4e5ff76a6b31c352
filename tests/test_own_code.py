"""A student's function inside the solvers: it acts, earns no proof, and cannot hang them."""

import _thread
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from random import Random

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tests.exercises.solutions import solutions
from tspkit import balas, ils, mip
from tspkit._search.budget import INTERRUPTED
from tspkit.balas import GStar, Node

TOWNS, VAN = tk.load("sixteen-towns"), tk.load("five-errands")
HOOKS = {
    "successors": lambda f: (tk.load("nine-towns"), "balas", {"k": 3, "successors": f}),
    "dominates": lambda f: (VAN, "balas", {"dominates": f}),
    "neighbourhoods": lambda f: (TOWNS, "gils-rvnd", {"neighbourhoods": ["swap", f]}),
    "kick": lambda f: (TOWNS, "gils-rvnd", {"kick": f}),
    "kick on threads": lambda f: (TOWNS, "gils-rvnd", {"kick": f, "workers": 2}),
    "separate": lambda f: (TOWNS, "mip", {"separate": f}),
}
each_hook = pytest.mark.parametrize("hook", HOOKS)


def own(name):
    return solutions()[name].names[name]


def solve_with(hook, function, **more):
    problem, method, options = HOOKS[hook](function)
    return tk.solve(problem, method, **options, **more)


@pytest.mark.parametrize(("n", "k"), [(1, 1), (2, 3), (8, 3), (10, 4)])
def test_right_successors_give_g_star(n, k):
    assert set(GStar(n, k, successors=own("successors")).arcs) == set(GStar(n, k).arcs)


def test_successors_get_k_as_it_was_given():
    k = [1, 3, 4, 1, 3, 2, 1]
    arcs = GStar(7, k).to_networkx()

    def rule(node, given, n):
        assert (given, n) == (k, 7)
        return [(i, j, set(minus), list(plus)) for i, j, minus, plus in arcs.successors(node)] * 2

    assert GStar(7, iter(k), successors=rule).count_tours() == 48


def test_a_wrong_graph_is_reviewed():
    def rule(node, k, n):
        yield from (head for head in own("successors")(node, k, n) if head != Node(2, 3))
        if node == Node(2, 2):
            yield Node(3, 2)

    review = balas.Review(GStar(4, 2, successors=rule))
    assert review.missing[0][:2] == (Node(1, 1), Node(2, 3))
    assert review.extra[0][:2] == (Node(2, 2), Node(3, 2))
    assert tk.plot.gstar(GStar(4, 2, successors=rule)).get_title() == review.summary()
    nothing = GStar(4, 2, successors=lambda *_: [])
    assert nothing.count_tours() == 0
    assert tk.plot.gstar(nothing).get_title() == "Missing arcs: 10. Extra arcs: 0."


@pytest.mark.parametrize("seed", range(20))
def test_successors_solve_but_prove_nothing(seed):
    rng = Random(seed)
    n = rng.randint(1, 7)
    problem, k = tk.TSP(oracles.random_matrix(rng, n)), rng.choice([None, 1, 2, 3])
    options = {"k": k, "order": [0, *rng.sample(range(1, n), n - 1)]}
    result = tk.solve(problem, "balas", successors=own("successors"), **options)
    assert result.cost == pytest.approx(tk.solve(problem, "balas", **options).cost)
    assert result.status == "feasible"
    assert tk.solve(problem, successors=lambda *_: []).status == "unknown"


def test_a_path_that_is_no_tour_is_refused():
    with pytest.raises(tk.InputError, match="is no tour"):
        solve_with("successors", lambda node, k, n: [Node(node.i + 1, 1)])


@pytest.mark.parametrize("objective", ["distance", "makespan"])
@pytest.mark.parametrize("draw", [oracles.random_tsptw, oracles.random_etsptw])
def test_dominance_against_enumeration(draw, objective):
    wrong_rules = [lambda a, b: True, lambda a, b: a.cost <= b.cost, lambda a, b: a.time > b.time]
    for seed in range(60):
        problem = draw(seed)
        optimum = oracles.optimum(problem, objective)
        solve = partial(tk.solve, problem, "balas", objective=objective)
        assert solve(dominates=own("dominates")).cost == pytest.approx(optimum)
        assert solve(k=2, dominates=own("dominates")).cost == pytest.approx(solve(k=2).cost)
        for result in (solve(dominates=rule) for rule in [own("dominates"), *wrong_rules]):
            assert result.bound <= optimum + 1e-9 and result.cost >= optimum - 1e-9
            assert result.status != "optimal" or not problem.customers
            assert result.status != "infeasible" or optimum == np.inf


def test_a_wrong_dominance_loses_the_optimum():
    van = tk.load("time-matters")
    result = tk.solve(van, dominates=lambda a, b: a.cost <= b.cost and a.charge >= b.charge)
    assert result.cost > tk.solve(van).cost and "your rule" in result.message


def test_a_rule_that_keeps_everything_meets_the_memory_budget():
    result = tk.solve(tk.load("santa-catarina"), dominates=lambda a, b: False, memory_mb=1)
    assert "memory budget" in result.message


@pytest.mark.parametrize("objective", ["distance", "makespan"])
@pytest.mark.parametrize("seed", range(8))
def test_own_moves_descend_as_the_built_in_ones(seed, objective):
    problem = tk.generate.tsptw(9, seed=seed).replace(service=np.arange(9.0), speed=1.3)
    options = {"restarts": 1, "patience": 1, "objective": objective, "seed": seed, "penalty": 3}
    mine = tk.solve(problem, "gils-rvnd", neighbourhoods=[own("two_opt_moves")], **options)
    steps = mine.trace.steps
    for step, following in zip(steps, [*steps[1:], steps[-1]], strict=True):
        prices = [step[-2:], *ils.neighbours(problem, step.route, "2-opt", objective).values()]
        least = min(cost + 3 * warp for cost, warp in prices)
        assert following.cost + 3 * following.warp == pytest.approx(least)
    assert mine.trace.neighbourhoods["two_opt_moves"].evaluations == 28 * len(steps)


def test_functions_may_change_their_route_and_share_a_name():
    def swap(route):
        route[1], route[2] = route[2], route[1]
        yield route

    def kick(route, random):
        route[1:-1] = random.sample(route[1:-1], len(route) - 2)
        return np.array(route)

    options = {"neighbourhoods": ["swap", swap, partial(swap)], "kick": kick, "patience": 4}
    alone, together = (tk.solve(TOWNS, "gils-rvnd", workers=w, **options) for w in (1, 2))
    assert alone.trace.steps == together.trace.steps and alone.status == "feasible"
    assert list(alone.trace.neighbourhoods) == ["swap", "swap'", "swap''"]


@pytest.mark.parametrize("seed", range(12))
def test_the_proof_holds_whatever_the_separator_does(seed):
    rng = Random(seed)
    problem = tk.generate.tsp(12, seed=seed) if seed % 2 else tk.TSP(oracles.random_matrix(rng, 9))

    def any_sets(x):
        assert np.allclose(x, x.T) and np.allclose(x.sum(axis=1), 2)
        x[:] = 0
        return [rng.sample(range(len(x)), rng.randint(1, len(x) - 1)) for _ in range(9)]

    optimum = tk.solve(problem, "balas").cost
    for separate in own("find_sets"), any_sets, lambda x: []:
        result = tk.solve(problem, "mip", separate=separate, warm_start=False)
        assert (result.status, result.cost) == ("optimal", pytest.approx(optimum))
    bound = mip.relaxation(problem, separate=own("find_sets")).bound
    assert bound == pytest.approx(mip.relaxation(problem).bound)


def test_the_trace_names_the_separators_cuts():
    assert solve_with("separate", own("find_sets")).trace.families["find_sets"] > 0


@each_hook
def test_an_exception_is_told_with_name_line_and_input(hook):
    def mine(*arguments):
        return 1 / 0

    with pytest.raises(tk.InputError) as caught:
        solve_with(hook, mine)
    line = mine.__code__.co_firstlineno + 1
    assert caught.match(r"^mine\((\(1, 1|Label\(cost=|\[0, |np\.array\(\[\[0)")
    assert caught.match(
        rf"raises ZeroDivisionError: division by zero \(line {line}: return 1 / 0\)"
    )


@each_hook
@pytest.mark.parametrize(
    "answer",
    [None, 7, "abc", [None], [[0, 0]] * 2 + [[99]], [Node(2, 2, None)], [range(16)], [0.5]],
)
def test_a_bad_answer_is_told_with_name_line_and_input(hook, answer):
    def mine(*arguments):
        return answer

    with pytest.raises(tk.InputError, match=rf"^mine\(.*line {mine.__code__.co_firstlineno}: "):
        solve_with(hook, mine)


def test_a_bad_item_is_told_with_the_line_that_yields_it():
    def moves(route):
        yield route
        yield route[1:]

    with pytest.raises(tk.InputError, match=r"must begin and end at 0.*: yield route\[1:\]\)"):
        solve_with("neighbourhoods", moves)


@each_hook
def test_what_is_no_function_is_refused(hook):
    with pytest.raises(tk.InputError, match=r"must be a function|unknown neighbourhood"):
        solve_with(hook, 3)


@pytest.mark.parametrize(
    ("problem", "method", "options"),
    [
        (VAN, "balas", {"dominates": max, "beam": 5}),
        (VAN, "balas", {"dominates": max, "recharge": "partial"}),
        (TOWNS, "ils", {"kick": max}),
        (TOWNS, "mip", {"separate": max, "formulation": "mtz"}),
        (tk.load("parcels"), "mip", {"separate": max}),
    ],
)
def test_a_function_is_never_ignored(problem, method, options):
    with pytest.raises(tk.InputError, match=r"dominat|dominance|kick|separate"):
        tk.solve(problem, method, **options)


@each_hook
@pytest.mark.parametrize("stop", ["time limit", "interrupt"])
def test_an_endless_loop_is_stopped(hook, stop):
    threads, once = set(), threading.Lock()

    def endless(*arguments):
        threads.add(threading.current_thread())
        if stop == "interrupt" and once.acquire(blocking=False):
            _thread.interrupt_main()
        while True:
            pass

    result = solve_with(hook, endless, time_limit=1 if stop == "time limit" else None)
    assert result.message.startswith("the time limit" if stop == "time limit" else INTERRUPTED)
    assert result.status in ("feasible", "unknown")
    for thread in threads:
        thread.join(60)
        assert not thread.is_alive()


def test_an_endless_generator_is_stopped():
    result = solve_with("neighbourhoods", lambda route: (route for _ in count()), time_limit=0.3)
    assert result.status == "feasible" and result.message.startswith("the time limit")


@pytest.mark.parametrize("threads", [False, True])
def test_compare_takes_functions(threads):
    methods = {
        "mine": {"method": "gils-rvnd", "neighbourhoods": [own("two_opt_moves")], "restarts": 1},
        "kick": {"method": "gils-rvnd", "kick": own("double_bridge"), "restarts": 1},
        "cuts": {"method": "mip", "separate": own("find_sets")},
    }
    with ThreadPoolExecutor(2) as pool:
        table = tk.compare(TOWNS, methods, 2, pool if threads else None)
    assert [(row.found, row.best) for row in table.rows] == [(2, 350)] * 3
