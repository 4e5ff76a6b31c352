from itertools import combinations

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.transforms import Bbox

import tspkit as tk
from tspkit import balas, plot
from tspkit._drawing import embedding, lettering, pareto, placement, style, van

VAN = tk.load("santa-catarina")
ODD = tk.load("depot-charger").replace(names=["$\\oops$", "$", "a\nb", " ", "<i>"])
ROUTE = [0, 3, 0, 2, 1, 0]
STOPS, IN_ORDER = tk.load("ten-stops"), [*range(11), 0]
PARCELS, MINIBUSES, LIFT = map(tk.load, ["parcels", "minibuses", "lift"])


def comparison():
    methods = {"$\\oops$": {"neighbourhoods": []}, "thesis": {}}
    problems = [STOPS, tk.generate.tsp(6).replace(name="$")]
    return tk.compare(problems, methods, 2, method="gils-rvnd", restarts=1, progress=False)


PICTURES = {
    "move": lambda ax: plot.move(ODD, ROUTE, [0, 2, 1, 0], ax=ax),
    "neighbourhood": lambda ax: plot.neighbourhood(
        tk.ils.neighbours(STOPS, IN_ORDER, "swap"), 400, ax=ax
    ),
    "warp": lambda ax: plot.schedule(STOPS, IN_ORDER[::-1], warp=True, ax=ax),
    "steps": lambda ax: plot.steps(tk.solve(VAN, "ils", iterations=5), ax=ax),
    "convergence": lambda ax: plot.convergence(comparison(), ax=ax),
    "gaps": lambda ax: plot.gaps(comparison(), ax=ax),
    "gains": lambda ax: plot.gains(comparison(), ax=ax),
    "route": lambda ax: plot.route(ODD, ROUTE, ax=ax, title="$\\oops$", lengths=True),
    "no route": lambda ax: plot.route(ODD, tk.solve(ODD.replace(battery=1)), ax=ax),
    "one city": lambda ax: plot.route(tk.generate.tsp(1), [0, 0], ax=ax),
    "many cities": lambda ax: plot.route(tk.generate.tsp(300), [*range(300), 0], ax=ax),
    "windows": lambda ax: plot.windows(ODD, ax=ax),
    "schedule": lambda ax: plot.schedule(ODD, ROUTE, clock=True, ax=ax),
    "empty schedule": lambda ax: plot.schedule(ODD, [], ax=ax),
    "charge": lambda ax: plot.charge(ODD, ROUTE, ax=ax),
    "pareto": lambda ax: plot.pareto(balas.pareto_labels(ODD)[frozenset({1, 2}), 2], ax=ax),
    "permutation": lambda ax: plot.permutation([1, 4, 2, 3], 2, position=3, ax=ax),
    "positions": lambda ax: plot.position_table(5, 2, ax=ax),
    "case": lambda ax: plot.case(balas.Node(2, 4), 5, ax=ax),
    "gstar": lambda ax: plot.gstar(balas.GStar(4, 2), path=balas.path_of([1, 3, 2, 4]), ax=ax),
    "dead ends": lambda ax: plot.gstar(
        balas.GStar(4, [1, 1, 3, 1], test="kthresh", trim=False), ax=ax
    ),
    "trips": lambda ax: plot.route(PARCELS, tk.solve(PARCELS), ax=ax),
    "loads": lambda ax: plot.loads(PARCELS, [*range(12), 0], ax=ax),
    "rides": lambda ax: plot.rides(MINIBUSES, tk.solve(MINIBUSES), clock=True, ax=ax),
    "broken rides": lambda ax: plot.rides(tk.generate.darp(2), [0, 3, 1, 0, 2, 0], ax=ax),
    "support": lambda ax: plot.support(PARCELS, tk.mip.relaxation(PARCELS, "mtz").x, ax=ax),
    "cover": lambda ax: plot.cover([("$", 1), (1, 2)], {"$": 0.5, 2: 1}, title="$\\oops$", ax=ax),
    "bounds": lambda ax: plot.bounds({"$\\oops$": tk.solve(PARCELS)}, ax=ax),
    "curves": lambda ax: plot.curves(
        [1, 2], {"$\\oops$": [np.inf, 1]}, xlabel="$", ylabel="y", ax=ax
    ),
}


def test_a_leg_bends_round_a_vertex_that_it_does_not_visit():
    ax = plot.route(tk.TSP(coords=[(0, 0), (5, 0), (10, 0)]), [0, 1, 2, 0])
    (lines,) = [each for each in ax.collections if hasattr(each, "get_segments")]
    assert [abs(leg[:, 1]).max() > 0 for leg in lines.get_segments()] == [False, False, True]


@pytest.mark.parametrize("name", PICTURES)
def test_a_plot_draws_on_its_own_axes_or_on_ours(name):
    ours = pyplot.figure().add_subplot()
    assert PICTURES[name](ours) is ours
    for ax in ours, PICTURES[name](None):
        ax.figure.canvas.draw()
        assert np.asarray(ax.figure.canvas.buffer_rgba()).min() < 100


def test_routes_side_by_side():
    left, right = plot.routes(ODD, {"one": ROUTE, "two": tk.solve(ODD)})
    assert (left.get_title(), right.get_title()) == ("one", "two")


@pytest.mark.parametrize(
    ("draw", "titles"),
    [
        (lambda: plot.jobs({"$\\oops$": [[1, 2], []], "b": [[4]]}), ["$\\oops$: 3", "b: 4"]),
        (lambda: plot.lift(LIFT), [""]),
        (lambda: plot.lift(LIFT, tk.solve(LIFT), title="$\\oops$"), ["", "$\\oops$"]),
        (
            lambda: plot.tour_steps(
                towns := tk.load("sixteen-towns"), tk.approx.christofides(towns)
            ),
            ["tree: 272", "Euler tour: 408", "tour: 371"],
        ),
    ],
)
def test_pictures_with_several_panels(draw, titles):
    row = draw()
    row[0].figure.canvas.draw()
    assert [ax.get_title() for ax in row] == titles


def test_town_names_overlap_nothing():
    ax = tk.widgets.ElectricVan(VAN)._map
    room = style.size_in_points(ax)
    points = ax.transLimits.transform(VAN.coords) * room
    centres = points + placement.place_names(tuple(map(tuple, points)), VAN.names, room)
    sizes = np.array([lettering.text_size(name, style.SMALL) for name in VAN.names])
    names = [Bbox([c - size / 2, c + size / 2]) for c, size in zip(centres, sizes, strict=True)]
    markers = [Bbox([point - 5, point + 5]) for point in points]
    assert not any(a.overlaps(b) for a, b in combinations(names + markers, 2))
    assert all((box.p0 >= 0).all() and (box.p1 <= room).all() for box in names)


def test_what_the_van_is_doing():
    problem = tk.ETSPTW(
        coords=[(0, 0), (10, 0), (20, 0)],
        windows=[(0, 99), (0, 99), (40, 99)],
        service=[0, 0, 5],
        stations=[1],
        battery=30,
        recharge_time=1,
    )
    stops = tk.check(problem, [0, 1, 2, 0]).schedule
    times = 5, 14, 35, 42, 80
    assert np.interp(times, *van.charge_curve(problem, stops)).tolist() == [25, 24, 20, 20, 0]
    assert [van.activity(problem, stops, time) for time in times] == [
        "driving to station 1",
        "recharging at station 1",
        "waiting at customer 2",
        "serving customer 2",
        "back at the depot",
    ]


@pytest.mark.parametrize(
    ("values", "clock", "texts"),
    [
        ([600, 661.2], True, ["10:00", "11:01"]),
        ([1111.2, 1111, 599.999], True, ["18:31:12", "18:31:00", "10:00:00"]),
        ([60, 60.002], True, ["1:00:00.0", "1:00:00.1"]),
        ([1111.2, 1111], False, ["1111.2", "1111"]),
        ([955.8, 955.8000000000001, 1 / 3], False, ["955.8", "955.8", "0.3333"]),
    ],
)
def test_a_column_of_labels_is_as_fine_as_its_differences(values, clock, texts):
    assert pareto._column_texts(values, clock) == texts


def test_labels_lost_without_time():
    front = sorted(balas.pareto_labels(tk.load("time-matters"))[frozenset({2, 3, 4}), 2])
    assert [label.cost for label in pareto.lost_without_time(front)] == [62, 67, 71]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plot.route(VAN, [0, 99]), "route"),
        (lambda: plot.schedule(tk.generate.tsp(3), [0, 1, 2, 0]), "time windows"),
        (lambda: plot.charge(tk.load("deliveries"), []), "battery"),
        (lambda: plot.gstar(balas.GStar(12, 5)), "too large to read"),
        (lambda: plot.pareto([]), "at least one"),
        (lambda: plot.jobs({"a": [[-1]]}), "duration"),
        (lambda: plot.support(PARCELS, {(0, 99): 1}), "x"),
        (lambda: plot.cover([(0, 1)], {2}), "vertices of the graph"),
        (lambda: plot.bounds({"a": tk.solve(VAN)}), "method 'mip'"),
        (lambda: plot.tour_steps(tk.generate.tsp(3), None), "steps must come from"),
        (lambda: plot.rides(PARCELS, []), "must be a DARP"),
        (lambda: plot.curves([1, 2], {"y": [1]}, xlabel="", ylabel=""), "one value for each"),
    ],
)
def test_refusals(draw, message):
    with pytest.raises(tk.InputError, match=message):
        draw()


@pytest.mark.parametrize("n", [5, 300])
def test_a_matrix_alone_is_drawn_from_an_embedding_that_says_so(n):
    problem = tk.TSP(tk.generate.tsp(n).dist)
    assert tk.TSP(coords=embedding.places(problem)).dist == pytest.approx(problem.dist, abs=1e-6)
    assert "estimated from the distances" in plot.route(problem).texts[0].get_text()
    for flat in tk.load("seven-windows"), tk.TSP([[0]]), tk.TSP([[0, 1, 2], [1, 0, 1], [2, 1, 0]]):
        assert np.isfinite(plot.route(flat).get_xlim()).all()
