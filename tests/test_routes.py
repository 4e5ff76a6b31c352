import pytest

import tspkit as tk

VAN = tk.ETSPTW(
    coords=[(0, 0), (10, 0), (20, 0)],
    windows=[(5, 100), (0, 1), (40, 50)],
    service=[1, 2, 3],
    speed=2,
    stations=[1],
    battery=40,
    consumption=2,
    recharge_time=0.5,
)


def test_schedule():
    report = tk.check(VAN, [0, 1, 2, 1, 0])
    assert report.feasible  # although the station's own window has closed
    assert (report.distance, report.makespan) == (40, 75)
    assert report.schedule == [
        (0, 5, 5, 6, 40, 40, None, None),
        (1, 11, 11, 23, 20, 40, None, None),
        (2, 28, 40, 43, 20, 20, None, None),
        (1, 48, 48, 70, 0, 40, None, None),
        (0, 75, 75, 75, 20, 20, None, None),
    ]


def test_a_plain_tour_takes_as_long_as_it_is():
    report = tk.check(tk.TSP(coords=VAN.coords), [0, 2, 1, 0])
    assert report.makespan == report.distance == 40
    assert [stop.arrival for stop in report.schedule] == [0, 20, 30, 40]


@pytest.mark.parametrize(
    ("change", "route", "violation"),
    [
        ({}, [], "must start and end at 0"),
        ({}, [0, 1, 2, 1], "must start and end at 0"),
        ({}, [0, 1, 0], "2 is never visited"),
        ({}, [0, 1, 2, 1, 2, 1, 0], "2 is visited 2 times"),
        ({}, [0, 1, 0, 1, 2, 1, 0], "passes through 0"),
        ({}, [0, 1, 2, 0], "battery runs out before 0, 20 short"),
        ({"recharge_time": 2}, [0, 1, 2, 1, 0], "2 is reached at 58"),
        ({"recharge_time": 1.5}, [0, 1, 2, 1, 0], "0 is reached at 123"),
    ],
)
def test_violations(change, route, violation):
    report = tk.check(VAN.replace(**change), route)
    assert not report.feasible
    assert violation in repr(report)


@pytest.mark.parametrize("route", [[0, 3, 0], [0, -1, 0], [0, 1.5, 0], "010", None])
def test_what_is_not_a_route(route):
    with pytest.raises(tk.InputError, match="route"):
        tk.check(VAN, route)


def test_names_stay_text_in_a_summary():
    result = tk.solve(VAN.replace(names=["<b>home</b>", "$x$", "A & B"]))
    assert "<b>home</b> → $x$ → A & B" in repr(result)
    assert "&lt;b&gt;home&lt;/b&gt; → $x$ → A &amp; B" in result._repr_html_()


def test_a_long_route_is_shortened():
    assert len(repr(tk.solve(tk.generate.tsp(1000), k=2))) < 600
