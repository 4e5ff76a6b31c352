import _thread
import math
from itertools import permutations, product

import numpy as np
import pytest

import tspkit as tk
from tests import stack_oracles as oracles
from tspkit._base import scip
from tspkit._cli import main
from tspkit.routes import _packing

TRUCK = tk.PDTSPMS(np.ones((9, 9)), sizes=[2, 4, 1, 3], stacks=2, capacity=4)
ROUTE = [0, 1, 2, 3, 6, 4, 7, 8, 5, 0]


def test_a_loading_is_replayed():
    report = tk.check(TRUCK, ROUTE, {1: 2, 2: 1, 3: 2, 4: 1})
    assert report.feasible
    assert (report.schedule[3].stacks, report.schedule[3].load) == (((2,), (1, 3)), 7)
    assert tk.check(
        TRUCK.replace(capacity=None), ROUTE, dict.fromkeys(range(1, 5), 1)
    ).violations == [
        "at 2−, item 2 is blocked by item 3 in stack 1",
        "at 3−, item 3 is blocked by item 4 in stack 1",
    ]
    assert "fills stack 1 to 6" in tk.check(TRUCK, ROUTE, {1: 1, 2: 1, 3: 2, 4: 1}).violations[0]


@pytest.mark.parametrize(
    ("changes", "route", "reason"),
    [
        ({"stacks": 1, "capacity": None}, ROUTE, "items 2 and 3 cross one another"),
        ({"capacity": 3}, ROUTE, "item 2 is larger than a stack"),
        ({}, [*range(9), 0], "items 1, 2 and 3 cross"),
        ({}, [0, 2, 4, 1, 5, 8, 6, 3, 7, 0], "after 1+ the truck holds 9, and has room for 8"),
        ({}, [0, 5, 1, 2, 6, 3, 7, 4, 8, 0], "1− is visited before 1+"),
        ({}, [0, 1, 5, 0], "2+ is never visited"),
    ],
)
def test_why_a_bare_route_fails(changes, route, reason):
    report = tk.check(TRUCK.replace(**changes), route)
    assert report.loading is None and reason in report.violations[0]


@pytest.mark.parametrize("loading", [[1, 1, 1, 1], {1: 1}, {1: 0, 2: 1, 3: 1, 4: 1}])
def test_a_malformed_loading(loading):
    with pytest.raises(tk.InputError, match="loading"):
        tk.check(TRUCK, ROUTE, loading)


def test_every_route_and_loading_of_three_items():
    for problem in (oracles.random_truck(seed, pairs=3).replace(stacks=2) for seed in range(3)):
        plans = {(order, tuple(loading.values())) for order, loading in oracles.plans(problem)}
        for order, stacks in product(permutations(range(1, 7)), product((1, 2), repeat=3)):
            report = tk.check(problem, [0, *order, 0], dict(enumerate(stacks, 1)))
            assert report.feasible == ((order, stacks) in plans)


def test_packing_agrees_with_enumeration(monkeypatch):
    exactly, answers = _packing._Packing.exactly, []
    monkeypatch.setattr(
        _packing._Packing, "exactly", lambda *given: answers.append(exactly(*given)) or answers[-1]
    )
    orders = {order for order, _ in oracles.plans(TRUCK.replace(stacks=4))}
    for problem in TRUCK, TRUCK.replace(sizes=[0.1, 0.2, 0.1, 0.2], capacity=0.3):
        loadable = {order for order, _ in oracles.plans(problem)}
        for order in sorted(orders)[::5]:
            report = tk.check(problem, [0, *order, 0])
            assert report.feasible == (order in loadable)
            assert not report.feasible or (order, report.loading) in oracles.plans(problem)
    assert None in answers and any(answers)


def tight_loading():
    """All 24 items are aboard at once, and leave next to no room. SCIP needs minutes for this."""
    sizes = np.random.RandomState(0).randint(250, 450, 24)
    truck = tk.generate.pdtspms(24).replace(sizes=sizes, stacks=8, capacity=sizes.sum() // 8 + 3)
    return truck, [0, *range(1, 25), *range(48, 24, -1), 0]


@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_a_hard_packing_gives_up_and_claims_nothing(time_limit):
    with pytest.raises(TimeoutError, match="give the loading, or a longer limit"):
        tk.check(*tight_loading(), time_limit=time_limit)


def test_interrupt_ends_a_hard_packing_without_a_word(monkeypatch, capfd):
    class Model(scip.Model):
        def optimizeNogil(self):
            assert not self.getParam("misc/catchctrlc")
            _thread.interrupt_main()
            super().optimizeNogil()

    monkeypatch.setattr(scip, "Model", Model)
    with pytest.raises(KeyboardInterrupt):
        tk.check(*tight_loading(), time_limit=math.inf)
    assert capfd.readouterr() == ("", "")


def test_the_command_has_the_limit_too(tmp_path, capsys):
    truck, route = tight_loading()
    tk.write(truck, file := tmp_path / "truck.json")
    assert main(["check", str(file), str(route), "--time-limit", "0"]) == 2
    assert capsys.readouterr().err.endswith("a longer limit with --time-limit SECONDS\n")
