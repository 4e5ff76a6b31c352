"""The controls for one configuration of GILS-RVND."""

from collections.abc import Iterable, Mapping

from ipywidgets import Widget

from tspkit._base.own_code import require_function
from tspkit.ils import ALL_NEIGHBOURHOODS, Kick, Moves, checked_neighbourhoods
from tspkit.widgets import _controls
from tspkit.widgets._screen.dials import Dials

SearchOptions = tuple[tuple[str, object], ...]  # keywords for `solve`, in a form that can be cached
Neighbourhoods = Iterable[str | Moves]


class SearchControls:
    """A tick box for each neighbourhood and for a student's kick, and four sliders.

    The given `neighbourhoods` are ticked. Each key of `controls` begins with `prefix`.
    """

    def __init__(
        self,
        neighbourhoods: Neighbourhoods | None,
        kick: Kick | None,
        patience: int,
        prefix: str = "",
    ) -> None:
        ticked, own = checked_neighbourhoods(neighbourhoods)
        self._kick, self._prefix = kick, prefix
        self._moves: dict[str, str | Moves] = {name: name for name in ALL_NEIGHBOURHOODS}
        boxes = {name: _controls.tick_box(name, name in ticked) for name in ALL_NEIGHBOURHOODS}
        own_boxes = {}
        for name, moves in own.items():
            self._moves[f"own {name}"] = moves
            own_boxes[f"own {name}"] = _controls.tick_box(name, True)
        if kick is not None:
            require_function("kick", kick)
            own_boxes["kick"] = _controls.tick_box("your kick", True)
        sliders = {
            "k": _among("Balas k", [2, 3, 4, 5, 6], 4, 200),
            "alpha": _among("α", [0, 0.1, 0.25, 0.5, 1], 0.25, 165),
            "patience": _among("patience", [1, 2, 5, 10, 20], patience, 215),
            "restarts": _among("restarts", [1, 2, 3, 5], 1, 200),
        }
        self.controls = {prefix + key: each for key, each in (boxes | sliders | own_boxes).items()}
        k, *others = sliders.values()
        self.rows = [[*boxes.values(), k], others]
        if own_boxes:
            self.rows.insert(0, list(own_boxes.values()))

    def options(self, values: Mapping[str, object]) -> SearchOptions:
        """Return the arguments of `solve` that these values stand for."""
        prefix = self._prefix
        ticked = tuple(moves for key, moves in self._moves.items() if values[prefix + key])
        numbers = ["alpha", "patience", "restarts"]
        if "balas" in ticked:
            numbers.append("k")
        return (
            ("neighbourhoods", ticked),
            ("kick", self._kick if values.get(prefix + "kick") else None),
            *((name, values[prefix + name]) for name in numbers),
        )

    def adjust(self, dials: Dials, changed: str | None) -> None:
        """Whoever moves k wants to see it act."""
        if changed == self._prefix + "k":
            dials[self._prefix + "balas"].value = True


def _among(label: str, values: list[float], value: float, width: int) -> Widget:
    slider = _controls.labelled_slider(label, [(str(v), v) for v in values], value, width)
    slider.continuous_update = False  # each value costs a whole search
    return slider
