"""Each lecture's folded solutions, and one typical slip in each, through the checkers."""

import ast
import re

import nbformat
import pytest

import tspkit as tk
from tests.oracles import ROOT
from tspkit import exercises
from tspkit.exercises._catalogue import EXERCISES

SLIPS = {  # (part of the solution, what a student might write instead)
    "route_length": ("dist[a][b]", "dist[b][a]"),
    "number_of_tours": ("factorial(n - 1)", "factorial(n)"),
    "shortest_length": ("[0, *order, 0]", "[0, *order]"),
    "respects": ("j < l + k", "j <= l + k"),
    "early_and_overdue": ("tour[: i - 1]", "tour[:i]"),
    "smallest_k": ("highest - city + 1", "highest - city"),
    "visited_cities": ("range(1, i)", "range(1, i + 1)"),
    "cases_along": ("p in tour[: p - 1]", "l in tour[: p - 1]"),
    "count_paths": ("+ paths[tail]", "+ 1"),
    "service_starts": ("max(opens, time + leg)", "max(opens, time) + leg"),
    "k_from_windows": ("<= windows[i][1]", "< windows[i][1]"),
    "best_by_deadline": ("<= due", "< due"),
    "leave_station": ("(charge - leg)", "charge"),
    "least_battery": ("used = 0\n    return", "pass\n    return"),
    "undominated": ("a[2] >= b[2]", "a[2] <= b[2]"),
    "fate": ("charge < 0", "charge <= 0"),
    "stations_in_reach": ("waiting += new", "pass"),
    "ready_to_leave": ("max(0, needed - charge)", "(needed - charge)"),
    "reversed_or_opt": ("block[::-1]", "block"),
    "two_opt_change": ("ends + inside", "ends"),
    "clock_after": ("D - TW", "D"),
    "cheapest_insertion_step": (" - dist[a][b]", ""),
    "descents_made": ("cost < best", "cost <= best"),
    "mean_gap": ("(mean - known) / known", "(mean - known) / mean"),
    "proved_bound": ("a >= profit[0]", "a == profit[0]"),
    "longest_first": (", reverse=True", ""),
    "rounded_cover": (">= 0.5", "> 0.5"),
    "odd_cities": ("degree % 2 == 1", "degree == 1"),
    "shortcut_saving": ("fromkeys(walk), 0]", "fromkeys(walk)]"),
    "subtour_violation": ("(i in S) != (j in S)", "i in S and j not in S"),
    "loads_so_far": ("if vertex else 0", ""),
    "capacity_violation": ("math.ceil", ""),
    "fewest_vehicles": ("permutations(demands)", "[sorted(demands)[::-1]]"),
    "delivery_window": ("+ service + limit", "+ limit"),
    "seats_needed": ("max(most, load)", "max(seats)"),
    "lift_bound": ("max(1, ", "max("),
    "blockers": ("loading[j] == loading[i]", "True"),
    "room_needed": ("room = max(room, loads[stack])", "room = max(room, sum(loads.values()))"),
    "fewest_stacks": ("loading[i - 1] != loading[j - 1]", "loading[i - 1] <= loading[j - 1]"),
    "branching_arc": ("abs(x[arc] - 0.5)", "x[arc] - 0.5"),
    "precedence_violation": ("i != 0 and ", ""),
    "times_left": ("stacks * capacity", "capacity"),
    "tour_value": ("tour[1:-1]", "set(tour[1:-1])"),
    "is_ng_route": (" & near[city]", ""),
    "is_proved": ("math.ceil", "round"),
    "typical_ratio": ("statistics.geometric_mean", "statistics.mean"),
    "share_within": ("time < math.inf and ", ""),
    "penalised_mean": ("10 * limit", "limit"),
    "minutes_of": ("60 * ", "100 * "),
    "km_per_degree": ("math.radians(latitude)", "latitude"),
    "as_text": (', "@"', ""),
}


@pytest.fixture(scope="module")
def solutions():
    """Return {name: (source, what the lecture has defined by then)}."""
    found = {}
    for path in (ROOT / "notebooks").glob("*.ipynb"):
        namespace, count = {}, 0
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "code":
                tree = ast.parse(cell.source)
                kinds = ast.FunctionDef, ast.Import, ast.ImportFrom
                tree.body = [node for node in tree.body if isinstance(node, kinds)]
                exec(compile(tree, path.name, "exec"), namespace)
            for source in re.findall(
                r"Solution</summary>\s*```python\n(.*?)```", cell.source, re.S
            ):
                name = re.match(r"def (\w+)", source)[1]
                assert "not answered yet" in exercises.check(namespace[name]).message
                exec(source, namespace)
                found[name], count = (source, namespace), count + 1
        assert count >= 3, path.name
    return found


def test_every_exercise_has_a_solution_and_a_slip(solutions):
    assert set(solutions) == set(SLIPS) == set(EXERCISES)


@pytest.mark.parametrize("name", SLIPS)
def test_the_solution_passes_and_the_slip_fails(solutions, name):
    source, namespace = solutions[name]
    assert exercises.check(namespace[name]).passed
    exec(source.replace(*SLIPS[name]), scratch := dict(namespace))
    feedback = exercises.check(scratch[name])
    assert not feedback.passed
    assert feedback.message.startswith(f"✗ {name}(")
    assert "should return" in feedback.message


def test_the_smallest_failing_input_is_reported():
    def smallest_k(tour):
        return 1

    assert exercises.check(smallest_k).message.startswith("✗ smallest_k([1, 3, 2]) should return 2")


def test_a_crash_is_reported_with_the_input_as_it_was():
    def smallest_k(tour):
        tour.clear()
        return tour[0]

    assert "smallest_k([1, 2]) raises IndexError" in exercises.check(smallest_k).message


def test_a_forgotten_return_is_not_an_unanswered_exercise():
    def smallest_k(tour):
        max(tour)

    assert "but returns None" in exercises.check(smallest_k).message


@pytest.mark.parametrize("mistake", [None, lambda: 0])
def test_only_exercises_are_checked(mistake):
    with pytest.raises(tk.InputError):
        exercises.check(mistake)
