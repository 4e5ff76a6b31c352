"""Each solution, one typical slip in it, and some wrong ideas, through the checkers."""

import re
from collections import Counter

import pytest

from tests.exercises.solutions import solutions
from tests.exercises.wrong_ideas import WRONG_IDEAS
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
    "k_from_windows": ("<= windows[i][1]", "< windows[i][1] or j == i"),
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
    "fewest_trips": ("> capacity", ">= capacity"),
    "joining_saves": ("dist[0][j]", "dist[j][0]"),
    "dearest_item": ("(item, item + n)", "(item,)"),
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
    "held_karp_table": ("dist[last][j]", "dist[j][last]"),
    "held_karp_route": (" + dist[j][route[0]]", ""),
    "sets_after": ("j < i", "j <= i"),
    "successors": ("min(plus, default=i)", "i"),
    "shortest_path": ("backwards[::-1]", "backwards"),
    "arcs_per_layer": ("len(heads)", "len(set(heads))"),
    "extend": ("service[here]", "service[to]"),
    "recharge": ("there.charge", "label.charge"),
    "dominates": ("a.time <= b.time and ", ""),
    "add_label": (" if not dominates(label, other)", ""),
    "departures": ("waiting.append(new)", "pass"),
    "best_route": ("add_label(following[node], new)", "[min([*following[node], new])]"),
    "two_opt_moves": ("len(route) - 1", "len(route) - 2"),
    "or_opt_moves": ("j != i", "j > i"),
    "descend": ("        route = best", "        return best"),
    "rvnd": ("random.choice(untried)", "untried[0]"),
    "double_bridge": ("range(1, len(route))", "range(1, max(5, len(route) - 1))"),
    "iterate": ("best, failures = new, 0", "best = new"),
    "chance_to_win": ("for a in mine for b in theirs", "for a, b in zip(mine, theirs)"),
    "degree_model": ("ub=1, ", ""),
    "pieces": ("> EPSILON", "> 0"),
    "subtour_cut": (">= 2", ">= 1"),
    "minimum_cut": ("ties[group] += ", "ties[group] = "),
    "find_sets": ("2 - EPSILON", "2"),
    "cutting_planes": ("== value", "<= value"),
    "branch_and_cut": ("for value in (0, 1)", "for value in (1,)"),
}


def test_every_exercise_has_a_solution_and_a_slip():
    assert set(solutions()) == set(SLIPS) == set(EXERCISES)
    counts = Counter(solution.path for solution in solutions().values())
    assert len(counts) == 22 and min(counts.values()) >= 3


@pytest.mark.parametrize("name", SLIPS)
def test_the_solution_passes_and_the_slip_fails(name):
    solution = solutions()[name]
    assert "not answered yet" in exercises.check(solution.stub).message
    assert exercises.check(solution.names[name]).passed
    feedback = exercises.check(solution.variant(solution.source.replace(*SLIPS[name])))
    assert not feedback.passed
    assert feedback.message.startswith(f"✗ {name}(")
    assert not re.search("raises|task asks for|was stopped", feedback.message)


@pytest.mark.parametrize(("source", "complaint"), WRONG_IDEAS, ids=lambda text: text.split("(")[0])
def test_a_wrong_idea_fails(source, complaint):
    solution = solutions()[re.search(r"def (\w+)", source)[1]]
    feedback = exercises.check(solution.variant(source))
    assert not feedback.passed and complaint in feedback.message
