"""What each gesture does to a widget. tests/browser makes the same gestures with a real pointer."""

import json
import random
import re
from itertools import pairwise, permutations

import numpy as np
import pytest

import tspkit as tk
from tests import fleet_oracles
from tests.widgets.driving import MAKERS, click, drag, drive, gesture, marks
from tspkit import balas, widgets
from tspkit.widgets._editing import MapEditor


def test_every_path_clicked_through_g_star_has_the_cost_of_its_tour():
    towns = tk.load("nine-towns")
    widget, small = widgets.GStarLayers(towns, n=5, k=3, layer=2), tk.TSP(towns.dist[:5, :5])
    best = tk.solve(small, k=3).cost
    for tour in balas.tours(5, 3):
        sentence = click(widget, *map(str, balas.path_of(tour)))
        cost = tk.check(small, balas.to_route(tour)).distance
        verdict = f"{cost - best:g} above the shortest" if cost > best else "none in G* is shorter"
        assert f"Your tour {' → '.join(map(str, [*tour, 1]))} costs {cost:g}: {verdict}" in sentence


def test_a_clicked_node_tells_all_and_a_slider_ends_the_walk():
    widget = MAKERS["GStarLayers"]()
    drive(widget, "layer", [9])
    sentence = click(widget, "(4, 3, {4}, {3})")
    for part in (
        "costs 117",
        "Before city 3 it has visited {1, 2, 4}",
        "(case 2): 94 + 23",
        "Case 1 leads on to 5",
    ):
        assert part in sentence
    assert widget.controls["layer"].value == 4 and "(9, 1, ∅, ∅)" in marks(widget)
    drive(widget, "k", [2])
    assert "leads on" not in widget._sentence and "(9, 1, ∅, ∅)" not in marks(widget)


def test_cities_are_dragged_into_another_order():
    widget = MAKERS["PermutationEditor"]()
    step = float(marks(widget)["city 6"]["data-step"])
    assert "5 must precede 8. Its least k is 4." in drag(widget, "city 6", 2 * step)
    assert widget.controls["text"].value == "1 3 2 4 6 8 5 7"
    assert "respects k = 3. Its least k is 2." in drag(widget, "city 8", 9999)
    assert "City 1 must come first" in drag(widget, "city 7", -9999)


def test_the_least_k_is_the_first_that_allows_the_tour():
    for rest in permutations(range(2, 6)):
        tour = [1, *rest]
        assert balas.least_k(tour) == next(k for k in range(1, 6) if tour in balas.tours(5, k))


def test_a_clicked_tour_is_judged():
    problem = tk.generate.tsp(6, seed=3)
    widget, best = widgets.RestrictedTour(problem), fleet_oracles.tsp_optimum(problem)
    assert "with 3 to go, and needs k = 4" in click(widget, "4", "1")
    assert "with 4 to go" in click(widget, "1")
    length = tk.check(problem, [0, 4, 2, 1, 3, 5, 0]).distance
    sentence = click(widget, "2", "1", "3", "5")
    assert f"Your tour is {length:.6g} long, and needs k = 4" in sentence
    assert f"({100 * (length / best - 1):.3g}%) above the optimum, {best:.6g}" in sentence
    widget._clear.click()
    assert "as good as the optimum" in click(widget, *map(str, tk.solve(problem).route[1:-1]))
    click(widget, "k = 3")
    assert widget.controls["k"].value == 3


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("RestrictedTour", "5"),
        ("WindowWidth", "4 closes"),
        ("WindowWidth", "4 opens"),
        ("WindowWidth", "window of 4"),
        ("ElectricVan", "Tijucas"),
        ("ElectricVan", "Brusque"),
        ("ElectricVan", "Corupá opens"),
        ("ElectricVan", "window of Corupá"),
    ],
)
def test_an_edit_is_solved_saved_and_reset(name, mark, tmp_path):
    widget = MAKERS[name]()
    drive(widget, *(("k", [11]) if name == "RestrictedTour" else (next(iter(widget.controls)), [])))
    original, picture = widget.problem, widget._frame.svg
    x, _ = json.loads(marks(widget)[mark]["data-centre"])
    sentence = drag(widget, mark, -20, 10)
    assert json.loads(marks(widget)[mark]["data-centre"])[0] == pytest.approx(x - 20, abs=1.5)
    assert widget.problem != original
    assert f"Distance {tk.solve(widget.problem).cost:g}: proved optimal" in sentence
    tk.write(widget.problem, tmp_path / "edited.json")
    assert tk.read(tmp_path / "edited.json") == widget.problem
    for right, down in (-9999, -9999), (9999, 9999):
        drag(widget, mark, right, down)
        x, y = json.loads(marks(widget)[mark]["data-centre"])
        assert 0 <= x <= 960 and 0 <= y <= 440
    widget._undo.click()
    assert widget.problem == original and widget._frame.svg == picture


def test_the_vans_problem_has_the_sliders_values_until_reset():
    widget = MAKERS["ElectricVan"]()
    drive(widget, "battery", [100])
    drive(widget, "is_partial", [True])
    assert widget.problem == tk.load("santa-catarina").replace(battery=100, recharge="partial")
    widget._undo.click()
    assert widget.problem == tk.load("santa-catarina")


def test_a_wider_window_raises_k_with_it():
    widget = MAKERS["ElectricVan"]()
    drag(widget, "Apiúna closes", 999)
    assert "proved optimal" in drag(widget, "Itajaí opens", -999)
    assert widget.controls["k"].value == widget.controls["k"].max > 7


def test_stations_are_added_and_removed():
    widget, van = MAKERS["ElectricVan"](), tk.load("santa-catarina")
    widget._take.click()
    assert "First click the station" in widget._sentence
    gesture(widget, "place", "map", 20, 20)
    widget._add.click()
    assert widget.problem.names[-2:] == ("Station 1", "Station 2")
    assert np.array_equal(widget.problem.dist[:-2, :-2], van.dist)
    assert widget.problem.customers == van.customers
    widget._take.click()
    gesture(widget, "remove", "Station 1")
    gesture(widget, "remove", "Tijucas")  # which is a customer
    assert widget.problem == van
    for station in van.stations:
        click(widget, van.names[station])
        widget._take.click()
    assert (widget.problem.stations, widget.problem.n) == ((), 11)
    assert widget._sentence.startswith("No route exists")


def test_there_is_a_last_station():
    widget = widgets.ElectricVan(tk.generate.etsptw(37, width=20))
    widget._add.click()
    assert "at most 40 vertices" in widget._sentence and widget.problem.n == 40


@pytest.mark.parametrize("rounding", [np.positive, np.ceil, np.round, np.floor])
def test_a_moved_city_has_distances_like_the_others(rounding):
    exact = tk.generate.tsp(9, seed=1).replace(dist=None)
    problem = exact.replace(dist=rounding(exact.dist))
    moved = MapEditor(problem).moved(problem, 4, (12.3, 45.6))
    assert moved.dist == pytest.approx(rounding(moved.replace(dist=None).dist))


@pytest.mark.parametrize("kind", [widgets.RestrictedTour, widgets.ElectricVan])
@pytest.mark.parametrize("change", ["one long road", "no coordinates"])
def test_a_map_that_does_not_give_the_distances_cannot_be_dragged(kind, change):
    problem = tk.load("twelve-towns" if kind is widgets.RestrictedTour else "santa-catarina")
    dist = problem.dist.copy()
    dist[1, 2] += 9
    problem = problem.replace(**{"dist": dist} if "road" in change else {"coords": None})
    widget = kind(problem)
    assert "distances do not come from the map" in widget._view.about["hint"]
    assert "drag" not in marks(widget)[problem.names[2]]["data-handles"]
    drag(widget, problem.names[2], 30)
    assert widget.problem == problem


def test_every_two_labels_are_compared_rightly():
    van = tk.load("time-matters")
    fronts = balas.pareto_labels(van)
    node = max(
        fronts, key=lambda n: n[1] and len(fronts[n]) * len(balas.dominated_labels(van, fronts, n))
    )
    named = {str(rank): label for rank, label in enumerate(sorted(fronts[node]), 1)}
    named |= dict(zip("ab", balas.dominated_labels(van, fronts, node), strict=False))
    widget, seen = widgets.ParetoLabels(van, node=node), set()
    assert "label a dominates" in click(widget, "label a")
    for (a, one), (b, other) in permutations(named.items(), 2):
        sentence = click(widget, f"label {a}", f"label {b}")
        better = [one.cost < other.cost, one.time < other.time, one.charge > other.charge]
        worse = [one.cost > other.cost, one.time > other.time, one.charge < other.charge]
        seen.add(any(worse))
        if not any(worse):
            assert f"Label {a} dominates label {b}" in sentence
        elif any(better):
            claim = sentence.partition(f"Neither dominates: label {a} is")[2].partition("but")[0]
            assert [word in claim for word in ("shorter", "earlier", "charged")] == better
    assert seen == {True, False}


@pytest.mark.parametrize("name", ["MoveLab", "NeighbourhoodMap"])
@pytest.mark.parametrize("neighbourhood", tk.ils.NEIGHBOURHOODS)
def test_two_stops_show_a_move_and_another_click_makes_it(name, neighbourhood):
    widget, route = MAKERS[name](), [*range(11), 0]
    drive(widget, "neighbourhood", [neighbourhood])
    for i, j in (6, 2), (3, 7):
        assert "click a second stop" in click(widget, str(route[i]))
        assert "Click again" in click(widget, str(route[j]))
        sentence = click(widget, str(route[j]))
        route = tk.ils.neighbour(route, neighbourhood, i, j)
        assert sentence.startswith(f"Distance {tk.check(tk.load('ten-stops'), route).distance:g}")
        assert list(widget._present_route()) == route
    assert ("does not fit" in click(widget, str(route[10]))) == neighbourhood.startswith("or-opt")
    widget._undo.click()
    assert "Distance 450" in widget._sentence


def test_a_cell_is_clicked_twice_after_a_descent():
    widget = MAKERS["NeighbourhoodMap"]()
    drive(widget, "made", [1])
    route = widget._present_route()
    assert "Yours is i = 2, j = 5" in click(widget, "i = 5, j = 2", "i = 2, j = 5")
    click(widget, "i = 2, j = 5")
    assert list(widget._present_route()) == tk.ils.neighbour(route, "reinsertion", 2, 5)


def test_a_set_an_item_a_node_and_a_step_are_picked():
    assert "add up to 0, less than 2" in click(MAKERS["SubtourCuts"](), "2", "5", "3", "9", "5")
    truck = MAKERS["LoadByHand"]()
    drag(truck, "item 2", 45)
    assert "This loading works" in drag(truck, "item 4", 9999)
    assert "Node 6:" in click(MAKERS["SearchTree"](), "node 2", "node 6")
    assert "a new route is built" in click(MAKERS["SearchPlayer"](), "step 0")


@pytest.mark.parametrize("name", MAKERS)
def test_a_random_hand_breaks_nothing(name):
    widget, chance = MAKERS[name](), random.Random(0)
    for _ in range(15):
        handles = {label: mark["data-handles"].split() for label, mark in marks(widget).items()}
        for label, mark in marks(widget).items():
            assert (mark["role"] == "button") == bool(handles[label])
            x, y = json.loads(mark["data-centre"])
            assert 0 <= x <= 960 and 0 <= y <= widget._canvas.height, label
        if live := [
            (label, kind) for label, kinds in handles.items() for kind in kinds if kind != "scrub"
        ]:
            label, kind = chance.choice(live)
            shift = chance.gauss(0, 90), chance.gauss(0, 90)
            assert gesture(widget, kind.replace("slide", "drag"), label, *shift)
    assert widget.still().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "mark", "numbers"),
    [
        ("ElectricVan", "Campo Alegre", "station at"),
        ("ElectricVan", "recharging at Campo Alegre", "from 2 to 150"),
        ("GStarLayers", "(4, 3, {4}, {3})", "after {1, 2, 4} costs 117"),
        ("MoveLab", "window of 1", "reached too late"),
        ("FleetCapacity", "load of 4", "demand 8, of 18 on trip"),
        ("RideTime", "passenger 2", "aboard from 8:41 to 9:21"),
        ("CutRounds", "3+ → 2−", "x = 1"),
        ("TourSteps", "tree", "length 272"),
    ],
)
def test_the_numbers_of_a_mark(name, mark, numbers):
    assert numbers in marks(MAKERS[name]())[mark]["aria-description"]


def test_an_uploaded_window_is_told_as_the_time_of_day():
    told = [mark["aria-description"] for mark in marks(MAKERS["OwnData"]()).values()]
    assert any(re.search(r"open from \d+:\d\d to \d+:\d\d", text) for text in told)


def test_the_van_is_at_each_stop_when_the_schedule_says():
    widget = MAKERS["ElectricVan"]()
    van, found = widget.problem, marks(widget)
    track = np.array(json.loads(found["van"]["data-track"]))
    for before, stop in pairwise(tk.check(van, tk.solve(van).route).schedule):
        for time, vertex in (before.departure, before.vertex), (stop.arrival, stop.vertex):
            step = np.interp(time, widget._moments, range(len(widget._moments)))
            shift = [np.interp(step, track[:, 0], track[:, axis]) for axis in (1, 2)]
            place = np.add(json.loads(found["van"]["data-centre"]), shift)
            town = json.loads(found[van.names[vertex]]["data-centre"])
            assert place == pytest.approx(town, abs=0.3)
