"""The controls for one configuration of GILS-RVND."""

from collections.abc import Mapping

from ipywidgets import Widget

from tspkit.ils import ALL_NEIGHBOURHOODS
from tspkit.widgets import _controls
from tspkit.widgets._screen.dials import Dials

SearchOptions = tuple[tuple[str, object], ...]  # keywords for `solve`, in a form that can be cached


def search_controls(
    ticked: tuple[str, ...], *, patience: int, prefix: str = ""
) -> dict[str, Widget]:
    """Return a tick box for each neighbourhood and then four sliders, with `prefix` on each key."""

    def among(label: str, values: list[float], value: float, width: int) -> Widget:
        slider = _controls.labelled_slider(label, [(str(v), v) for v in values], value, width)
        slider.continuous_update = False  # each value costs a whole search
        return slider

    controls = {name: _controls.tick_box(name, name in ticked) for name in ALL_NEIGHBOURHOODS} | {
        "k": among("Balas k", [2, 3, 4, 5, 6], 4, 200),
        "alpha": among("α", [0, 0.1, 0.25, 0.5, 1], 0.25, 165),
        "patience": among("patience", [1, 2, 5, 10, 20], patience, 215),
        "restarts": among("restarts", [1, 2, 3, 5], 1, 200),
    }
    return {prefix + name: control for name, control in controls.items()}


def search_options(values: Mapping[str, object], prefix: str = "") -> SearchOptions:
    """Return the arguments of `solve` that these values stand for."""
    ticked = tuple(name for name in ALL_NEIGHBOURHOODS if values[prefix + name])
    numbers = ["alpha", "patience", "restarts"]
    if "balas" in ticked:
        numbers.append("k")
    return (("neighbourhoods", ticked), *((name, values[prefix + name]) for name in numbers))


def tick_balas_with_k(dials: Dials, changed: str | None, prefix: str = "") -> None:
    """Whoever moves k wants to see it act."""
    if changed == prefix + "k":
        dials[prefix + "balas"].value = True
