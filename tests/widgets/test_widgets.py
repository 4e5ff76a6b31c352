import base64
import datetime
import io
import math
from itertools import pairwise, permutations

import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

import tspkit as tk
from tests.widgets.driving import MAKERS, drive, marks, settings
from tspkit import widgets
from tspkit._drawing import pareto
from tspkit.widgets import _player


def test_every_widget_is_driven():
    assert set(MAKERS) == set(widgets.__all__)


@pytest.mark.parametrize("name", MAKERS)
def test_every_control_at_both_ends(name):
    widget = MAKERS[name]()
    assert marks(widget)
    for key, control in reversed(widget.controls.items()):  # the first may limit the later ones
        opening, (first, *_, last) = control.value, settings(control)
        assert len(drive(widget, key, dict.fromkeys([first, last, opening]))) > 1, key
        control.value = opening
    assert Image.open(io.BytesIO(widget.still())).width == 960


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", MAKERS)
def test_every_control_through_its_range(name):
    for control in MAKERS[name]().controls:
        widget = MAKERS[name]()
        assert len(drive(widget, control, settings(widget.controls[control]))) > 1, control
        assert Image.open(io.BytesIO(widget.still())).width == 960
    assert pyplot.get_fignums() == []


def test_a_picture_owes_nothing_to_the_one_before():
    direct, roundabout = MAKERS["ElectricVan"](), MAKERS["ElectricVan"]()
    artists = len(roundabout._canvas._artists())
    drive(roundabout, "battery", [300, 60])
    assert drive(roundabout, "battery", [100]) == drive(direct, "battery", [100])
    assert len(roundabout._canvas._artists()) == artists


def test_the_sink_shows_the_best_tour_for_every_n_and_k():
    widget, towns = MAKERS["GStarLayers"](), tk.load("nine-towns")
    widget.controls["layer"].value = 9
    for n in (3, 9, 5, 4, 6, 7, 8):
        for k in range(1, 5):
            drive(widget, "n", [n])
            drive(widget, "k", [k])
            cost = tk.solve(tk.TSP(towns.dist[:n, :n]), k=k).cost
            assert f"The sink ({n + 1}, 1, ∅, ∅) costs {cost:g}," in widget._sentence


@pytest.mark.parametrize("clock", [True, False])
def test_no_row_appears_to_dominate_another_at_any_setting(clock, monkeypatch):
    def number(text):
        return sum(float(part) / 60**place for place, part in enumerate(text.split(":")))

    stamped = []
    monkeypatch.setattr(pareto, "stamp", lambda ax, points, texts, size: stamped.append(texts))
    widget = widgets.ParetoLabels(tk.load("santa-catarina"), clock=clock)
    served, node, _ = widget.controls.values()
    table = Figure().add_subplot()
    for layer in settings(served):
        served.value = layer
        assert "Dead ends: none" in widget._sentence
        for choice in settings(node):
            front, rows = widget._fronts[choice], []
            for first in range(0, len(front), pareto.ROWS_PER_PAGE):
                pareto.draw_pareto(table, front, clock, chosen=first)
                _, costs, _, times, _, charges, _ = stamped[-7:]
                rows += [tuple(map(number, row)) for row in zip(costs, times, charges, strict=True)]
            assert len(rows) == len(front) and widget._error is None
            for a, b in permutations(rows, 2):
                assert a[0] > b[0] or a[1] > b[1] or a[2] < b[2], (choice, a, b)


def test_dead_ends_are_named():
    van, too_late_for_apiuna = tk.load("santa-catarina"), ({4, 10, 1}, 1)
    widget = widgets.ParetoLabels(van, node=too_late_for_apiuna)
    assert widget.controls["node"].value == too_late_for_apiuna
    assert f"Dead ends: {widget.controls['label'].max}." in widget._sentence
    assert "Label 1, a dead end: Blumenau" in widget._sentence


def test_a_chosen_node_shows_its_predecessors():
    widget = MAKERS["GStarLayers"]()
    drive(widget, "node", [tk.balas.Node(4, 3, frozenset({4}), frozenset({3}))])
    assert "(4, 3, {4}, {3}) costs 117" in widget._sentence
    assert "(case 5): 120 + 82" in widget._sentence
    assert "(case 2): 94 + 23" in widget._sentence


@pytest.mark.parametrize(
    ("name", "control", "value", "sentence"),
    [
        ("PermutationEditor", "k", 4, "2 must precede 6."),
        ("PermutationEditor", "text", "1 2 3 4 5 6 7", "Missing: {8}"),
        ("PermutationEditor", "text", "2 1 3 4 5 6 7 8", "City 1 must come first"),
        ("RestrictedTour", "k", 10, "345: the best route that respects k = 10"),
        ("RestrictedTour", "k", 11, "345: proved optimal"),
        ("WindowWidth", "width", 20, "No route exists: customers"),
        ("WindowWidth", "order", "city number", "max k = 11"),
        ("WindowWidth", "objective", "makespan", "Makespan 438: proved optimal"),
        ("ElectricVan", "battery", 60, "No route exists: customer Barra Velha is out of reach"),
        ("ElectricVan", "battery", 60, "a battery below 80, and a whole route may need more."),
        ("ElectricVan", "recharge_time", 0.8, "Distance 526"),
        ("ElectricVan", "k", 6, "486: the best route that respects k = 6"),
        ("LinearProgram", "profit", 12, "(7, 0), with a profit of 84"),
        ("LinearProgram", "whole", True, "The best whole point is (4, 3), with 51"),
        ("LinearProgram", "ordered", 6, "the order needs 42 boards, and the stock is 35"),
        ("CoverSteps", "taken", 3, "Every edge is covered"),
        ("TourSteps", "step", 32, "448 long: 1.280 times the optimum"),
        ("SubtourCuts", "cities", "{2, 3, 9}", "add up to 0, less than 2"),
        ("SubtourCuts", "cities", "2 3", "add up to 2, so its constraint holds"),
        ("SubtourCuts", "cities", "2 16", "some of the cities 0 to 15"),
        ("FleetCapacity", "capacity", 7, "No route exists: customer 4 needs 8"),
        ("FleetCapacity", "vehicles", 3, "Distance 484: proved optimal"),
        ("RideTime", "limit", math.inf, "Distance 112: proved optimal"),
        ("RideTime", "limit", 17, "takes at least 18, more than the limit of 17; a whole route"),
        ("Lift", "plan", "optimum", "travels 28: 1.00 times the optimum"),
        ("Lift", "time", 0, "Floors so far: 0. Aboard: 5."),
        ("ElectricVan", "is_partial", True, "filled to"),
        ("BoundTuning", "step", 99, "The proof needs no label"),
        ("StackedTruck", "stacks", 1, "Distance 305: proved optimal"),
        ("StackedTruck", "capacity", 3, "No route exists: item 4 has size 4"),
        ("LoadByHand", "item 2", 2, "At 4+, item 4 fills stack 1 to 6"),
        ("CutRounds", "step", 99, "The bound is 203, and these families find no more"),
        ("SearchTree", "families", "all", "No node is left, so 222 is optimal"),
    ],
)
def test_sentences(name, control, value, sentence):
    widget = MAKERS[name]()
    drive(widget, control, [value])
    assert sentence in widget._sentence


@pytest.mark.parametrize("name", ["MoveLab", "NeighbourhoodMap"])
def test_both_ends_of_the_sliders_in_every_neighbourhood(name):
    widget = MAKERS[name]()
    for neighbourhood in tk.ils.NEIGHBOURHOODS:
        drive(widget, "neighbourhood", [neighbourhood])
        for control in list(widget.controls)[1:]:
            drive(widget, control, [widget.controls[control].min, widget.controls[control].max])
        ending = "local optimum" if name == "NeighbourhoodMap" else "nothing moves"
        assert ending in widget._sentence


@pytest.mark.parametrize("problem", [tk.load("ten-stops"), tk.generate.tsptw(5)])
def test_the_opening_swap_is_no_other_kind_of_move(problem):
    route = [*range(problem.n), 0]
    kind, i, j = (each.value for each in widgets.MoveLab(problem, route).controls.values())
    opening = tk.ils.neighbour(route, kind, i, j)
    kinds = {
        other
        for other in tk.ils.NEIGHBOURHOODS
        for move in tk.ils.neighbours(problem, route, other)
        if tk.ils.neighbour(route, other, *move) == opening
    }
    assert kinds == {"swap"}


def test_the_player_shows_each_kick_from_the_route_that_was_kicked():
    problem = tk.load("busy-day")
    steps = tk.solve(problem, "gils-rvnd", restarts=2).trace.steps
    kicks = [index for index, step in enumerate(steps) if step.action == "perturbation"]
    assert len(kicks) > 20
    for index in kicks:
        kicked = _player._starting_point(steps[: index + 1]).route
        assert 1 <= len(set(pairwise(steps[index].route)) - set(pairwise(kicked))) <= 4


@pytest.mark.parametrize(("name", "prefix"), [("SearchPlayer", ""), ("Configurations", "B ")])
def test_a_search_with_nothing_ticked_says_that_it_failed(name, prefix):
    widget = getattr(widgets, name)(tk.load("busy-day"))
    for box in tk.ils.NEIGHBOURHOODS:
        drive(widget, prefix + box, [False])
    assert "B: 0 of 8 runs" in widget._sentence or "No route so far" in widget._sentence


def test_cuts_are_found_added_and_undone():
    widget = MAKERS["SubtourCuts"]()
    first = widget._frame.svg
    drive(widget, "cities", ["2 3"])
    widget._add.click()
    assert "With 0 cuts" in widget._sentence
    while not widget._find.disabled:
        widget._find.click()
        widget._add.click()
    assert "the bound is 349.\nEvery subtour constraint holds" in widget._sentence
    while not widget._undo.disabled:
        widget._undo.click()
    assert widget._frame.svg == first


def test_the_race_calls_optimal_only_what_is_proved():
    widget = widgets.ProofRace(tk.generate.cvrp(22))
    drive(widget, "seconds", [1])
    widget._solve.click()
    assert "MTZ: no proof" in widget._sentence
    for vehicles, ending in (None, "proved"), (1, "a total demand"):
        widget = widgets.ProofRace(tk.generate.cvrp(6, capacity=12).replace(vehicles=vehicles))
        widget._solve.click()
        assert widget._sentence.count(f": {ending}") == 2
        assert not widget._solve.disabled


@pytest.mark.parametrize(
    ("kind", "problem"),
    [
        (widgets.TourSteps, tk.generate.tsp(2)),
        (widgets.TourSteps, tk.TSP(coords=[(0, 0)] * 4, names=["$", "<img>", "", "a\nb"])),
        (widgets.TourSteps, tk.generate.tsp(3).replace(dist=[[0, 1, 9], [2, 0, 1], [1, 5, 0]])),
        (widgets.SubtourCuts, tk.generate.tsp(2)),
        (widgets.SubtourCuts, tk.generate.tsp(3).replace(dist=[[0, 1, 9], [2, 0, 1], [1, 5, 0]])),
        (widgets.FleetCapacity, tk.CVRP(coords=[(0, 0), (0, 0)], demands=[0, 0], capacity=1)),
        (widgets.FleetCapacity, tk.generate.cvrp(4).replace(demands=[0, 0.1, 0.2, 40.5])),
        (widgets.RideTime, tk.DARP(coords=[(0, 0)] * 3, capacity=1)),
        (widgets.RideTime, tk.generate.darp(3, max_ride=1)),
        (widgets.Lift, tk.PathDARP([(0.1, 0.3)], 1)),
        (widgets.Lift, tk.PathDARP([(0, 1)] * 6 + [(999, 1000)] * 6, 4)),
        (widgets.StackedTruck, tk.PDTSPMS(coords=[(0, 0)] * 3, sizes=[0])),
        (widgets.StackedTruck, tk.generate.pdtspms(2).replace(sizes=[0.1, 0.25], capacity=0.2)),
        (widgets.CutRounds, tk.PDTSPMS(coords=[(0, 0)] * 3)),
        (widgets.SearchTree, tk.generate.pdtspms(2)),
    ],
)
def test_odd_problems_at_both_ends_of_each_control(kind, problem):
    widget = kind(problem)
    for name, control in widget.controls.items():
        drive(widget, name, [settings(control)[0], settings(control)[-1]])
        assert "<img" not in widget._frame.svg


def test_save_gif(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "van-1.gif").write_text("mine")
    widget = widgets.ElectricVan(tk.load("depot-charger"))
    widget._save.click()
    assert "van-2.gif" in widget._sentence
    assert (tmp_path / "van-1.gif").read_text("utf-8") == "mine"
    assert Image.open(tmp_path / "van-2.gif").n_frames > 20
    drive(widget, "battery", settings(widget.controls["battery"])[:1])
    widget._save.click()
    assert "Nothing was saved: there is no route" in widget._sentence


def test_an_error_shows_in_the_widget_and_passes(monkeypatch):
    widget = MAKERS["RestrictedTour"]()
    with monkeypatch.context() as patch:
        patch.setattr(tk.balas, "count_tours", lambda n, k: 1 / 0)
        widget.controls["k"].value = 2
    assert "could not be drawn: division by zero" in widget._sentence
    assert len(drive(widget, "k", [3, 2])) == 2


@pytest.mark.parametrize("kind", [widgets.ElectricVan, widgets.ParetoLabels, widgets.WindowWidth])
def test_an_odd_problem_with_odd_names(kind):
    problem = tk.ETSPTW(
        coords=[(0, 0), (0, 0), (5, 0), (9, 0)],
        windows=[(0, math.inf)] * 4,
        names=["$\\oops$", "<img src=x>", "", "a very long name " * 5],
        stations=[2],
        battery=10,
    )
    widget = kind(problem)
    for name, control in widget.controls.items():
        drive(widget, name, [settings(control)[-1], settings(control)[0]])
        assert "<img" not in widget._frame.svg
    assert widget.still().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: widgets.ElectricVan(tk.load("deliveries")), "ETSPTW"),
        (lambda: widgets.ParetoLabels(tk.load("time-matters"), node=({1}, 2)), "node must be"),
        (lambda: widgets.RestrictedTour(tk.generate.tsp(500)), "at most 40"),
        (lambda: widgets.GStarLayers(tk.generate.tsp(2)), "at least 3"),
        (lambda: widgets.PermutationEditor([0, 1, 2]), "tour"),
        (lambda: widgets.MoveLab(tk.load("ten-stops"), [0, 1, 0]), "every customer once"),
        (lambda: widgets.SearchPlayer(tk.load("santa-catarina")), "a TSP or a TSPTW"),
        (lambda: widgets.Configurations(tk.generate.tsp(3)), "at least 4 customers"),
        (lambda: widgets.CoverSteps([]), "no vertices"),
        (lambda: widgets.CoverSteps([(0, 1)], {0: (0, 0)}), "every vertex"),
        (lambda: widgets.SubtourCuts(tk.load("parcels")), "must be a TSP"),
        (lambda: widgets.FleetCapacity(tk.load("minibuses")), "must be a CVRP"),
        (lambda: widgets.ProofRace(tk.load("minibuses")), "a TSP or a CVRP"),
        (lambda: widgets.Lift(tk.generate.path_darp(13)), "1 to 12 requests"),
        (lambda: widgets.StackedTruck(tk.generate.pdtspms(11)), "1 to 10 requests"),
        (lambda: widgets.LoadByHand(tk.generate.pdtspms(1), [0, 2, 1, 0]), "1− is visited before"),
        (lambda: widgets.SearchTree(tk.load("crates").replace(capacity=1)), "No route exists"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(tk.InputError, match=message):
        make()


def test_own_data_is_uploaded_solved_and_downloaded():
    def upload(name, text):
        content, now = memoryview(text.encode()), datetime.datetime.now(datetime.UTC)
        file = {"name": name, "type": "", "size": len(content), "last_modified": now}
        widget._upload.value = [file | {"content": content}]

    widget = widgets.OwnData()
    widget._solve.click()
    assert "proved optimal" in widget._sentence
    drive(widget, "speed", ["5 km/h"])
    widget._solve.click()
    assert "No route exists" in widget._sentence and not widget._link.value
    drive(widget, "speed", ["40 km/h"])
    upload("<b>.csv", "name,lat,lon,due\n=$x$,0,0,\n<img>,0,0.1,9:00")
    assert "need a speed" in widget._sentence and widget._solve.disabled
    drive(widget, "speed", ["30 km/h"])
    widget._solve.click()
    table = base64.b64decode(widget._link.value.split("base64,")[1].split('"')[0])
    assert "'=$x$" in table.decode() and "00:22:14" in table.decode()
    assert widget.result.status == "optimal" and "<img>" in marks(widget)


def test_a_rerun_repeats_the_stored_costs():
    widget = widgets.Rerun()
    before = widget._frame.svg
    widget._rerun.click()
    assert "4 of 4 runs are done, and 4 ended at the stored cost" in widget._sentence
    assert widget._frame.svg != before and not widget._rerun.disabled


def test_an_animation_has_every_step_and_leaves_the_widget_as_it_was():
    widget = MAKERS["CutRounds"]()
    before = widget.still()
    assert Image.open(io.BytesIO(widget.animation())).n_frames == widget.controls["step"].max + 1
    assert widget.still() == before and MAKERS["LinearProgram"]().animation() is None
