"""Frames that are drawn ahead, their memory, and the plain pictures."""

import io
import threading
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pytest
from PIL import Image

import tspkit as tk
from tests.widgets.driving import MAKERS, drag, drive, marks
from tspkit import widgets
from tspkit._search.budget import interrupt
from tspkit.widgets._screen import dials, frames


def offers(widget):
    sent = []
    widget._view.send = sent.append
    widget._view.forget_offers()
    for _ in widget._browser.offer_neighbours():
        pass
    return sent


@pytest.mark.parametrize("name", sorted(set(MAKERS) - {"Configurations", "OwnData", "ProofRace"}))
def test_a_frame_drawn_ahead_is_the_one_that_the_control_gives(name):
    widget = MAKERS[name]()
    moved, now = [], widget._frame
    for control in widget.controls.values():
        control.observe(moved.append)
    sent = [each for each in offers(widget) if each["from"] == now.id]
    assert not moved and widget._frame is now
    assert bool(sent) == (name not in ("SubtourCuts", "LoadByHand", "Rerun"))
    for offer in sent[:: 1 + len(sent) // 3]:
        fresh = MAKERS[name]()
        changes = zip(fresh._framed_controls.values(), now.setting, offer["setting"], strict=True)
        ((control, position),) = [(each, new) for each, old, new in changes if new != old]
        setattr(control, dials.trait_of(control), position)
        assert fresh._frame.for_browser() | {"id": offer["to"]} == offer["frame"]


def test_work_ahead_that_is_dropped_leaves_no_trace():
    class WantedSoon(threading.Event):
        def is_set(self):
            return next(looks, None) is None

    widget, expected = MAKERS["ElectricVan"](), offers(MAKERS["ElectricVan"]())
    for patience in 0, 1, 3, 9, 20:
        looks = iter(range(patience))
        token = interrupt.set(WantedSoon())
        with pytest.raises(KeyboardInterrupt):
            offers(widget)
        interrupt.reset(token)
    pictures = [[each["frame"]["svg"] for each in sent] for sent in (offers(widget), expected)]
    assert pictures[0] == pictures[1]


@pytest.mark.parametrize(("bound", "most"), [("MOST_FRAMES", 5), ("MOST_CHARACTERS", 50_000)])
def test_the_frames_that_are_held_have_a_bound(monkeypatch, bound, most):
    monkeypatch.setattr(frames, bound, most)
    widget = MAKERS["PermutationEditor"]()
    for k in range(1, 9):
        drive(widget, "k", [k])
        assert all(1 <= len(offer["kept"]) <= 7 for offer in offers(widget))
        assert widget._frames.characters() <= frames.MOST_CHARACTERS


def test_names_are_text_in_the_picture():
    name = '<b>&"$x$'
    van = tk.load("santa-catarina")
    widget = widgets.ElectricVan(van.replace(names=[name, "a\0\ud800'", *van.names[2:]]))
    texts = [each.text for each in ElementTree.fromstring(f"<a>{widget._frame.svg}</a>").iter()]
    assert texts.count(name) == 2 and name in marks(widget)


@pytest.mark.parametrize("name", ["ElectricVan", "Lift", "StackedTruck"])
def test_time_needs_no_new_frame_and_still_moves_the_still(name):
    widget = MAKERS[name]()
    time, frame, stills = widget.controls["time"], widget._frame, set()
    for step in 0, 5, 13:
        setattr(time, dials.trait_of(time), step)
        stills.add(widget._image().tobytes())
    assert widget._frame is frame and len(stills) == 3


def test_the_van_is_drawn_before_every_name():
    widget = MAKERS["ElectricVan"]()
    shapes = list(ElementTree.fromstring(f"<a>{widget._frame.svg}</a>")[0].iter())
    (van,) = [at for at, shape in enumerate(shapes) if shape.get("fill") == "#f0e442"]
    assert set(widget.problem.names) <= {shape.text for shape in shapes[van:]}


def test_an_animation_keeps_the_readers_edits():
    widget = MAKERS["SearchTree"]()
    widget._pick("node", 2)
    before = widget._frame.svg
    assert widget.animation() and widget._frame.svg == before


@pytest.mark.parametrize("name", ["ElectricVan", "GStarLayers", "OwnData"])
def test_plain_pictures_need_no_anywidget(monkeypatch, name):
    def parts(widget):
        yield widget
        for child in getattr(widget, "children", ()):
            yield from parts(child)

    monkeypatch.setenv("TSPKIT_PICTURES", "plain")
    widget = MAKERS[name]()
    assert {part._model_module for part in parts(widget)} <= {
        "@jupyter-widgets/controls",
        "@jupyter-widgets/output",
    }
    assert any(isinstance(part, ipywidgets.Play) for part in parts(widget)) == (name != "OwnData")
    assert np.array_equal(Image.open(io.BytesIO(widget._view.picture.value)), widget._image())
    widget._say("<b>")
    assert "&lt;b&gt;" in widget._view.caption.value


def test_a_map_of_very_many_stops_stays_small(tmp_path):
    tk.write(tk.generate.tsp(20_000), tmp_path / "many.json")
    widget = widgets.OwnData(tmp_path / "many.json")
    assert widget._error is None
    assert "<image" in widget._frame.svg and len(widget._frame.svg) < 2_000_000


def test_a_misspelt_setting_is_refused(monkeypatch):
    monkeypatch.setenv("TSPKIT_PICTURES", "plane")
    with pytest.raises(tk.InputError, match="did you mean 'plain'"):
        widgets.LinearProgram()


def test_an_interrupted_drawing_says_so_and_passes(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    widget = MAKERS["RestrictedTour"]()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(tk.balas, "count_tours", interrupted)
        drag(widget, "5", 20)
    assert "it was interrupted" in widget._view.frame["sentences"][0]
    assert len(drive(widget, "k", [3, 2])) == 2
