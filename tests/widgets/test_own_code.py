"""A student's function behind the controls."""

import pytest

import tspkit as tk
from tests.exercises.solutions import solutions
from tests.widgets.driving import click, drive, settings
from tspkit import widgets
from tspkit.balas import Node


def own(name):
    return solutions()[name].names[name]


def cheapest(a, b):
    return a.cost <= b.cost


def overtaking(node, k, n):
    return [head for head in own("successors")(node, k + 1, n) if head.j != 3 or head.i != 3]


def van_solver(problem, k):
    return own("best_route")(solutions()["best_route"].names["van_of"](problem), k)


ERRANDS, TOWNS = tk.load("five-errands"), tk.load("sixteen-towns")
MAKERS = {
    "GStarLayers": lambda f=overtaking: widgets.GStarLayers(TOWNS, successors=f),
    "GStarLabels": lambda f=cheapest: widgets.GStarLabels(ERRANDS, dominates=f),
    "ElectricVan": lambda f=cheapest: widgets.ElectricVan(ERRANDS, dominates=f),
    "solver": lambda f=van_solver: widgets.ElectricVan(ERRANDS, solver=f),
    "WindowWidth": lambda f=cheapest: widgets.WindowWidth(tk.load("deliveries"), dominates=f),
    "SearchPlayer": lambda f=None: widgets.SearchPlayer(
        tk.load("ten-stops"), neighbourhoods=[f or own("or_opt_moves")], kick=own("double_bridge")
    ),
    "Configurations": lambda f=None: widgets.Configurations(
        tk.load("nine-towns"), neighbourhoods=[own("two_opt_moves")], kick=f or own("double_bridge")
    ),
}


@pytest.mark.parametrize("name", MAKERS)
def test_every_control_works_and_nothing_is_called_optimal(name):
    widget = MAKERS[name]()
    for key, control in widget.controls.items():
        if not control.disabled and not (name == "Configurations" and key[-1] not in "ks"):
            values = list(settings(control))
            seen = drive(widget, key, [values[0], values[-1], control.value])
            assert not any("optimal" in sentence for _, _, sentence in seen)


@pytest.mark.parametrize("name", MAKERS)
def test_an_exception_shows_in_the_widget(name):
    def mine(*arguments):
        return [][0]

    sentence = MAKERS[name](mine)._sentence
    assert "mine(" in sentence and "raises IndexError" in sentence and "return [][0]" in sentence


def test_wrong_arcs_are_named():
    widget = widgets.GStarLayers(TOWNS, n=5, k=2, layer=2, successors=overtaking)
    assert "Missing arcs: 3. Extra arcs: 15 (11 of them not drawn)" in widget._sentence
    assert (
        "your rule misses 3" in click(widget, str(Node(2, 2)))
        and "wrongly adds 5" in widget._sentence
    )
    assert "No tour that respects k passes" in click(widget, str(Node(2, 4)))
    assert "No path of yours" in MAKERS["GStarLayers"](lambda *_: [])._sentence


def test_the_van_drives_what_the_students_code_finds():
    assert (
        "Your solver finds distance 209, which is the proved optimum"
        in MAKERS["solver"]()._sentence
    )
    assert (
        "finds no route, but the proved optimum is 209"
        in MAKERS["solver"](lambda *_: None)._sentence
    )
    assert "the battery runs out" in MAKERS["solver"](lambda *_: [0, 1, 2, 3, 4, 5, 0])._sentence
    assert "but the proved optimum is 209" in MAKERS["ElectricVan"](lambda a, b: True)._sentence


def test_labels_that_a_rule_drops_wrongly_are_shown():
    widget = MAKERS["GStarLabels"]()
    widget.controls["layer"].value = 3
    stories = {each[2] for each in drive(widget, "label", settings(widget.controls["label"]))}
    assert any("though no label here is as good" in story for story in stories)
    assert (
        "1 label. Dropped by your rule"
        in widgets.ParetoLabels(ERRANDS, dominates=cheapest)._sentence
    )


def test_own_moves_can_be_unticked():
    widget = MAKERS["SearchPlayer"]()
    for is_on in True, False:
        widget.controls["own or_opt_moves"].value = widget.controls["kick"].value = is_on
        story = str(
            {each[2] for each in drive(widget, "step", settings(widget.controls["step"])[-8:])}
        )
        assert ("or_opt_moves leads" in story) == ("your kick" in story) == is_on


@pytest.mark.parametrize(
    ("separate", "sentence"),
    [
        (None, "add its cut"),
        (lambda x: [], "yields no set, but there is one"),
        (lambda x: [{0}], "its constraint holds"),
        (lambda x: [{99}], "No set was found: <lambda>("),
    ],
)
def test_the_button_asks_the_students_separator(separate, sentence):
    widget = widgets.SubtourCuts(TOWNS, separate=separate or own("find_sets"))
    widget._find.click()
    assert sentence in widget._sentence


def test_the_students_separator_joins_the_race():
    widget = widgets.ProofRace(tk.load("nine-towns"), separate=own("find_sets"))
    assert "your cuts: proved" in widget._sentence
