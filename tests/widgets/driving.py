"""Every widget on a course problem, and the means to work it without a browser."""

import json
from xml.etree import ElementTree

import ipywidgets

import tspkit as tk
from tspkit import widgets

MAKERS = {
    "PermutationEditor": lambda: widgets.PermutationEditor([1, 3, 6, 2, 4, 8, 5, 7]),
    "RestrictedTour": lambda: widgets.RestrictedTour(tk.load("twelve-towns")),
    "GStarLayers": lambda: widgets.GStarLayers(tk.load("nine-towns")),
    "WindowWidth": lambda: widgets.WindowWidth(tk.load("deliveries")),
    "ElectricVan": lambda: widgets.ElectricVan(tk.load("santa-catarina"), clock=True),
    "GStarLabels": lambda: widgets.GStarLabels(tk.load("five-errands")),
    "ParetoLabels": lambda: widgets.ParetoLabels(tk.load("santa-catarina"), clock=True),
    "MoveLab": lambda: widgets.MoveLab(tk.load("ten-stops"), [*range(11), 0]),
    "NeighbourhoodMap": lambda: widgets.NeighbourhoodMap(tk.load("ten-stops"), [*range(11), 0]),
    "SearchPlayer": lambda: widgets.SearchPlayer(tk.load("busy-day"), seed=1),
    "Configurations": lambda: widgets.Configurations(tk.load("ten-stops")),
    "LinearProgram": widgets.LinearProgram,
    "CoverSteps": lambda: widgets.CoverSteps([(v, (v + 1) % 7) for v in range(7)]),
    "TourSteps": lambda: widgets.TourSteps(tk.load("sixteen-towns")),
    "SubtourCuts": lambda: widgets.SubtourCuts(tk.load("sixteen-towns")),
    "FleetCapacity": lambda: widgets.FleetCapacity(tk.load("parcels")),
    "ProofRace": lambda: widgets.ProofRace(tk.generate.cvrp(6)),
    "RideTime": lambda: widgets.RideTime(tk.load("minibuses"), clock=True),
    "Lift": lambda: widgets.Lift(tk.load("lift")),
    "StackedTruck": lambda: widgets.StackedTruck(tk.load("pallets")),
    "LoadByHand": lambda: widgets.LoadByHand(tk.load("truck"), [0, 1, 2, 3, 6, 4, 7, 8, 5, 0]),
    "RuinAndRecreate": lambda: widgets.RuinAndRecreate(tk.load("pallets")),
    "CutRounds": lambda: widgets.CutRounds(tk.load("crates")),
    "SearchTree": lambda: widgets.SearchTree(tk.load("crates")),
    "OwnData": widgets.OwnData,
    "BoundTuning": lambda: widgets.BoundTuning(tk.load("wide-windows")),
    "Rerun": widgets.Rerun,
}


def settings(control):
    if isinstance(control, ipywidgets.IntSlider):
        return range(control.min, control.max + 1, control.step)
    if isinstance(control, ipywidgets.Checkbox):
        return [not control.value, control.value]
    if isinstance(control, ipywidgets.Text):
        return ["", "1 2 3", "8,7,6,5,4,3,2,1", "<b>", "9" * 5000, "1 2 3 4 5 6 7 8"]
    return [option[1] if isinstance(option, tuple) else option for option in control.options]


def drive(widget, name, values):
    """Return the different pictures and sentences that the values give."""
    seen = set()
    for value in values:
        widget.controls[name].value = value
        assert widget._error is None, (name, value)
        assert widget._sentence
        seen.add((widget._frame.svg, widget._now, widget._sentence))
    return seen


def marks(widget):
    """Return the attributes of each mark, by its name. The SVG must be well formed for that."""
    shapes = ElementTree.fromstring(f"<svg>{widget._frame.svg}</svg>")
    return {each.get("aria-label"): each.attrib for each in shapes[:0:-1]}


def gesture(widget, kind, name, right=0, down=0):
    """Send what the browser sends, with the hand so many pixels from the middle of the mark."""
    mark = marks(widget)[name]
    x, y = json.loads(mark["data-centre"])
    message = {"type": kind, "thing": mark["data-thing"], "at": [x + right, y + down], "ticket": 0}
    widget._browser.receive(message)
    assert widget._error is None
    return widget._sentence


def click(widget, *names):
    return [gesture(widget, "pick", name) for name in names][-1]


def drag(widget, name, right, down=0):
    return gesture(widget, "drag", name, right, down)
