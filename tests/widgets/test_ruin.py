"""Ruin and recreate by hand."""

from itertools import product

import ipywidgets
import pytest

import tspkit as tk
from tests.widgets.driving import MAKERS, click, drive
from tspkit import widgets


def press(widget, label):
    buttons = [each for row in widget.children[:-1] for each in row.children]
    next(b for b in buttons if isinstance(b, ipywidgets.Button) and b.description == label).click()


def test_a_click_on_a_stop_or_an_item_takes_it_off():
    widget = MAKERS["RuinAndRecreate"]()
    click(widget, "3−", "item 5", "1+", "0")
    assert [i for i in range(1, 7) if widget.controls[f"item {i}"].value] == [2, 3, 5]
    assert widget.controls["back"].max == 3


def test_every_plan_that_is_kept_is_feasible_and_as_long_as_it_says():
    widget, pallets = MAKERS["RuinAndRecreate"](), tk.load("pallets")
    opening = widget._value("plan")
    for items in [(1, 2, 3), (4,), (2, 5, 6), (1, 2, 3, 4, 5, 6)]:
        for item in range(1, 7):
            drive(widget, f"item {item}", [item in items])
        drive(widget, "back", range(len(items) + 1))
        promised = widget._sentence
        press(widget, "Keep")
        route, loading = widget._value("plan")
        report = tk.check(pallets, route, dict(loading))
        assert report.feasible and f"The new plan is {report.distance:g} long" in promised
        assert widget._sentence.startswith(f"This plan is {report.distance:g} long")
    press(widget, "Reset")
    assert widget._value("plan") == opening


@pytest.mark.parametrize(("requests", "capacity"), product([1, 8], [10, None]))
def test_the_smallest_and_the_largest_truck(requests, capacity):
    truck = tk.generate.pdtspms(requests, kind="C2").replace(capacity=capacity)
    widget = widgets.RuinAndRecreate(truck)
    assert len(drive(widget, "back", [0, 1])) == 2


@pytest.mark.parametrize(
    ("truck", "message"),
    [
        (tk.generate.pdtspms(9), "1 to 8 requests"),
        (tk.generate.pdtspms(5).replace(stacks=5), "up to 4 stacks"),
        (tk.load("pallets").replace(capacity=3), "no route exists"),
    ],
)
def test_refusals(truck, message):
    with pytest.raises(tk.InputError, match=message):
        widgets.RuinAndRecreate(truck)
