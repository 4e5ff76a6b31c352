"""What the export records of a widget is what the live widget shows."""

from itertools import islice, product

import ipywidgets
import pytest
from pages import recording

from tests.widgets.driving import MAKERS
from tspkit.widgets._screen.dials import trait_of


def test_every_widget_says_what_to_record():
    assert set(recording.GRIDS) == set(MAKERS)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", MAKERS)
def test_a_recorded_setting_is_one_that_the_controls_reach(name):
    widget = MAKERS[name]()
    grids, opening = recording.grids_of(widget), widget._dials
    assert [", ".join(grid) for grid in grids] == recording.GRIDS[name]
    sliders = ipywidgets.IntSlider, ipywidgets.SelectionSlider
    if name not in ("OwnData", "ProofRace"):  # their slider only sets the time for a button
        assert grids or not any(isinstance(each, sliders) for each in widget.controls.values())
    for grid in grids[:1]:
        for setting in islice(recording.settings(widget, opening, grid), 1, 9, 7):
            for control in grid:
                widget.controls[control].value = setting[control].value
            shown = [widget.controls[control] for control in grid]
            positions = [setting[control].position for control in grid]
            assert [getattr(each, trait_of(each)) for each in shown] == positions
            assert widget._error is None


@pytest.mark.parametrize("name", ["ElectricVan", "GStarLabels"])
def test_the_whole_grid_of_k_and_battery_is_recorded(name):
    widget = MAKERS[name]()
    battery, k = widget._dials["battery"], widget._dials["k"]
    settings = recording.settings(widget, widget._dials, recording.grids_of(widget)[0])
    recorded = {(each["battery"].value, each["k"].value) for each in settings}
    assert recorded == set(product(battery.choices, range(1, k.max + 1)))
