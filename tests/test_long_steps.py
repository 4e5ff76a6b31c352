"""A step that watches no clock must not hold up the time limit or Interrupt.

Each such step is made to hang here. A search that waited for it would end only when it gives up.
"""

import _thread
import threading
from pkgutil import resolve_name

import numpy as np
import pytest

import tspkit as tk
from tests.clock import pass_time
from tspkit import generate
from tspkit._search.budget import Budget

OPEN_DAY = tk.TSPTW(coords=np.random.RandomState(0).rand(12, 2), windows=[(0, 99)] * 12)
VAN = generate.etsptw(12, width=2000)
BOUNDS = {"method": "balas", "bounds": True}
STEPS = {
    "balas._fast._relaxation:find_ways": (OPEN_DAY, BOUNDS),
    "balas._fast._relaxation:tabulate": (OPEN_DAY, BOUNDS | {"tuning_steps": 0}),
    "balas._fast._relaxation:earliest_starts": (OPEN_DAY, BOUNDS | {"tuning_steps": 0}),
    "balas._fast._relaxation:roads_back": (OPEN_DAY, BOUNDS | {"tuning_steps": 0}),
    "balas._fast._legs:_direct_legs": (OPEN_DAY, BOUNDS),
    "balas._fast._relaxation:potentials": (OPEN_DAY, BOUNDS),
    "balas._fast._tightening:_earliest_starts": (OPEN_DAY, BOUNDS),
    "balas._fast._passes:has_whole_costs": (OPEN_DAY, BOUNDS),
    "balas._fast._reasons:window_conflict": (VAN, BOUNDS),
    "balas._fast._reasons:battery_shortfall": (VAN, BOUNDS),
    "balas._windows:best_order": (VAN, BOUNDS),
    "balas._fast._solvers:label_network": (VAN, BOUNDS),
    "balas._fast._layers:_smallest": (OPEN_DAY, {"method": "balas", "beam": 2}),
    "ils._fast._tuned:local_search_network": (VAN, {"method": "ils", "iterations": 50}),
    "ils._fast._tuned:iterate": (VAN, {"method": "ils", "iterations": 50}),
    "ils._fast._walker:best_move": (OPEN_DAY, {"method": "gils-rvnd", "workers": 2, "restarts": 2}),
    "_search.first_routes:_cheapest_gap": (
        VAN,
        {"method": "ils", "iterations": 5, "start": "cheapest-insertion"},
    ),
    "_search.simple_bound:_cheapest_arcs": (VAN, {}),
    "mip._timetable:_direct_times": (generate.darp(3), {"method": "mip"}),
    "stacks._layers:_joined": (generate.pdtspms(4), {"method": "dp"}),
    "stacks._layers:_rows": (generate.pdtspms(4), {"method": "dp"}),
}


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("cause", ["time limit", "interrupted"])
def test_a_search_does_not_wait_for_a_long_step(monkeypatch, step, cause):
    budgets, is_over, has_given_up = [], threading.Event(), threading.Event()
    watch, first = Budget.watch, threading.Lock()

    def noting(budget, *arguments):
        budgets.append(budget)
        return watch(budget, *arguments)

    def hang(*arguments):
        if cause == "time limit":
            pass_time(budgets[-1], 1000)
        elif first.acquire(blocking=False):
            _thread.interrupt_main()
        if not is_over.wait(20):
            has_given_up.set()

    hang.overloads = True  # as a kernel that is compiled
    module, name = step.split(":")
    monkeypatch.setattr(resolve_name(f"tspkit.{module}"), name, hang)
    monkeypatch.setattr(Budget, "watch", noting)
    monkeypatch.setattr("tspkit._search.budget._QUICK_SIZE", 0)  # as if the problem were large
    problem, options = STEPS[step]
    try:
        result = tk.solve(problem, time_limit=500, progress=False, **options)
    finally:
        is_over.set()
    assert not has_given_up.is_set()
    assert cause in result.message
    assert result.status in ("feasible", "unknown")


@pytest.mark.parametrize(
    ("problem", "options"),
    [*{repr(case): case for case in STEPS.values()}.values(), (generate.cvrp(7), {})],
)
def test_large_problems_take_another_way_to_the_same_route(monkeypatch, problem, options):
    small = tk.solve(problem, progress=False, **options)
    monkeypatch.setattr("tspkit._search.budget._QUICK_SIZE", 0)
    monkeypatch.setattr("tspkit.mip._timetable._MOST_FOR_LISTS", 0)
    large = tk.solve(problem, progress=False, **options)
    assert (large.status, large.route) == (small.status, small.route)
