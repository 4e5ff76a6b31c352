"""The labels that GStarLabels shows, against enumeration and against `check`."""

import math
import re

import pytest

import tspkit as tk
from tests.oracles import optimum, random_etsptw
from tests.widgets.driving import MAKERS, click, drive, marks
from tspkit import widgets


@pytest.mark.parametrize("seed", [seed for seed in range(40) if random_etsptw(seed).customers])
def test_the_sink_holds_the_optimum_and_each_fate_is_true(seed):
    problem = random_etsptw(seed)
    widget = widgets.GStarLabels(problem)
    assert widget._error is None
    shown = widget._problem
    graph, reached = widget._solve(problem.battery, k=problem.n)
    costs = [each.label.cost for each in reached[graph.sink] if each.fate == "kept"]
    assert min(costs, default=math.inf) == pytest.approx(optimum(problem))
    for node in graph.nodes[1:]:
        kept = [each.label for each in reached[node] if each.fate == "kept"]
        for label, _, fate in reached[node]:
            last = tk.check(shown, label.route).schedule[-1]
            assert label.charge == pytest.approx(last.charge_in)
            assert (fate == "empty") == (last.charge_in < -1e-9)
            if fate != "empty":
                assert (fate == "late") == (last.arrival > shown.windows[last.vertex, 1] + 1e-9)
            if fate in ("kept", "dominated"):
                is_beaten = any(other != label and other.dominates(label) for other in kept)
                assert is_beaten == (fate == "dominated")


def test_the_sentence_gives_what_the_solver_finds_for_each_battery_and_k():
    widget, van = MAKERS["GStarLabels"](), tk.load("five-errands")
    for battery in 40, 70, 80, 110:
        for k in range(1, 5):
            drive(widget, "battery", [battery])
            drive(widget, "k", [k])
            result = tk.solve(van.replace(battery=battery), k=k)
            said = re.findall(r"(?:optimum|k = \d) is (\d+)", widget._sentence)
            assert said == ([f"{result.cost:g}"] if result.route else [])
            assert ("optimum" in widget._sentence) == (k == 4 and bool(result.route))
            assert ("No route exists" in widget._sentence) == (k == 4 and not result.route)


def test_a_click_says_why_a_label_lives_or_dies():
    widget = MAKERS["GStarLabels"]()
    assert "1→2→B→4→6 is dominated by 1→2→4→B→6" in click(widget, "1→2→B→4→6")
    assert "1→2→4→6 runs out of charge: it lacks 15" in click(widget, "row 6")
    assert "it arrives at 169.75, and 2 closes at 100" in click(widget, "(4, 2, {4}, {2})")
    assert "recharging at A" in marks(widget) and "A → 2" in marks(widget)
    assert "Layer 3 gets" in click(widget, "1→2→4") and "1→2→4 is kept" in widget._sentence


def test_long_names_give_way_to_numbers_and_a_large_k_is_not_called_optimal():
    names = [f"<town {number}>" for number in range(9)]
    widget = widgets.GStarLabels(tk.generate.etsptw(7, stations=2, width=5000).replace(names=names))
    assert {"1", "7", "A", "B"} <= set(marks(widget))
    assert "The best route for k = 4" in widget._sentence


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (tk.load("santa-catarina"), "at most 6 customers"),
        (tk.load("five-errands").replace(recharge="partial"), "full recharging"),
        (tk.load("deliveries"), "ETSPTW"),
    ],
)
def test_what_cannot_be_drawn_is_refused(problem, message):
    with pytest.raises(tk.InputError, match=message):
        widgets.GStarLabels(problem)
