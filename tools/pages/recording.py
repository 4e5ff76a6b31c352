"""Draw a widget's frames ahead, in the lecture's kernel, for a page that has none."""

import base64
import gzip
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import ipywidgets
from ipywidgets import Widget

from tspkit.widgets._explorer import Explorer
from tspkit.widgets._screen.canvas import WIDTH
from tspkit.widgets._screen.dials import Dial, Dials

MIME_TYPE = "application/x-tspkit-recording"

# A grid is some controls, with a frame for each of their combinations. The other controls stay as
# the lecture has them. A control may set the range of those after it.
GRIDS: dict[str, list[str]] = {
    "BoundTuning": ["step"],
    "Configurations": [
        "A swap, A balas, A k",
        "A reinsertion, A or-opt2, A or-opt3, A 2-opt",
        "A patience, A restarts",
        *("A alpha", "B patience, B restarts", "B alpha", "seeds"),
    ],
    "CoverSteps": ["taken"],
    "CutRounds": ["families, step, cut"],
    "ElectricVan": ["battery, k", "recharge_time, is_partial", "battery, is_partial"],
    "FleetCapacity": ["capacity, vehicles"],
    "GStarLabels": ["battery, k, layer", "layer, node, label"],
    "GStarLayers": ["n, k, layer", "layer, node"],
    "Lift": ["plan, capacity"],
    "LinearProgram": ["profit, boards, whole", "ordered, whole"],
    "LoadByHand": ["item 1, item 2, item 3, item 4"],
    "MoveLab": ["neighbourhood, i, j"],
    "NeighbourhoodMap": ["neighbourhood, made"],
    "OwnData": [],
    "ParetoLabels": ["served, label", "served, node"],
    "PermutationEditor": ["k, position"],
    "ProofRace": [],
    "Rerun": ["instance"],
    "RestrictedTour": ["k"],
    "RideTime": ["limit, vehicles"],
    "RuinAndRecreate": ["item 1, item 2, item 3, item 4, item 5, item 6, back", "order, back"],
    "SearchPlayer": ["seed, step"],
    "SearchTree": ["families, node"],
    "StackedTruck": ["stacks, capacity"],
    "SubtourCuts": [],
    "TourSteps": ["algorithm, step"],
    "WindowWidth": ["width, order", "width, objective"],
}


def record_widgets() -> None:
    """From now on, a cell that shows a widget gives its recording."""
    Explorer._repr_mimebundle_ = lambda widget, **_: {MIME_TYPE: packed(recording(widget))}


def packed(content: object) -> str:
    text = json.dumps(content, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()


def grids_of(widget: Explorer) -> list[list[str]]:
    grids = [grid.split(", ") for grid in GRIDS.get(type(widget).__name__, [])]
    usable = [name for name, control in widget.controls.items() if not control.disabled]
    return [[name for name in grid if name in usable] for grid in grids]


def recording(widget: Explorer) -> dict[str, Any]:
    """Return what `controls.js` needs. The first frame is the one that the lecture opens with."""
    grids = grids_of(widget)
    shapes: dict[str, int] = {}  # most are in many frames
    frames: dict[str, dict[str, object]] = {}
    for grid in [[], *grids]:
        for setting in settings(widget, widget._dials, grid):
            key = json.dumps(widget._positions(setting))
            if key in frames:
                continue
            frame = widget._frame_for(setting)
            parts = re.findall("<[^<]*", frame.svg)
            frames[key] = {
                "setting": frame.setting,
                "sentences": frame.sentences,
                "shapes": [shapes.setdefault(part, len(shapes)) for part in parts],
                "dials": {name: _state(setting[name]) for name in widget.controls},
            }
    about = {
        "name": f"Picture of {type(widget).__name__}",
        "size": [WIDTH, widget._canvas.height],
        "zooms": widget._zooms,
    }
    return {
        "about": about,
        "clock": widget._clock_name,
        "framed": list(widget._framed_controls),
        "grids": grids,
        "hasGestures": bool(set(widget._handles.values()) - {"scrub"}),
        "rows": [
            [_described(widget, part) for part in row.children] for row in widget.children[:-1]
        ],
        "shapes": list(shapes),
        "frames": list(frames.values()),
    }


def settings(widget: Explorer, start: Dials, names: list[str]) -> Iterator[Dials]:
    """Yield what the dials read after each way to set these controls, one after the other."""
    if not names:
        yield start
        return
    name, *later = names
    for value in _values(widget.controls[name], start[name]):
        setting = {key: replace(dial) for key, dial in start.items()}
        setting[name].value = value
        widget._adjust(setting, name)
        yield from settings(widget, setting, later)


def _values(control: Widget, dial: Dial) -> list[Any]:
    if isinstance(control, ipywidgets.Checkbox):
        return [False, True]
    if isinstance(control, ipywidgets.IntSlider):
        return list(range(control.min, dial.max + 1, control.step))
    return dial.choices


def _state(dial: Dial) -> dict[str, object]:
    if dial.options is None:
        return {"position": dial.position, "max": dial.max}
    labels = [each[0] if isinstance(each, tuple) else str(each) for each in dial.options]
    return {"position": dial.position, "max": len(labels) - 1, "labels": labels}


def _described(widget: Explorer, part: Widget) -> dict[str, object]:
    names = {control: name for name, control in widget.controls.items()}
    if hasattr(part, "slider") and widget._played:
        slider, seconds = widget._played
        return {"kind": "Player", "name": names[slider], "seconds": seconds}
    is_heading = isinstance(part, ipywidgets.HTML)
    return {
        "kind": type(part).__name__,
        "name": names.get(part, ""),
        "text": re.sub("<.*?>", "", part.value) if is_heading else getattr(part, "description", ""),
        "min": getattr(part, "min", 0),
        "step": getattr(part, "step", 1),
        "width": part.layout.width or "auto",
    }
