"""Plain copies of the controls, so that a setting can be tried without moving a slider."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import ipywidgets
from ipywidgets import Widget

HAND = "hand"  # in place of a control's name, when the reader has changed something in the picture


@dataclass
class Dial:
    """A control, or with a `value` alone, something that the reader has done to the picture."""

    value: Any
    max: int = 0
    options: tuple[Any, ...] | None = None  # each a value, or (text, value)

    def limit(self, most: int) -> None:
        self.max, self.value = most, min(self.value, most)

    @property
    def choices(self) -> list[Any]:
        return [each[1] if isinstance(each, tuple) else each for each in self.options or ()]

    @property
    def position(self) -> Any:
        """Return what the browser knows of the value."""
        if self.options is None or self.value is None:
            return self.value
        return self.choices.index(self.value)


Dials = dict[str, Dial]


def trait_of(control: Widget) -> str:
    """Return the name under which the browser has the position of a control."""
    return "index" if hasattr(control, "options") else "value"


def steps_of(slider: Widget) -> range:
    if isinstance(slider, ipywidgets.SelectionSlider):
        return range(len(slider.options))
    return range(slider.min, slider.max + 1, slider.step)


def read(controls: Mapping[str, Widget]) -> Dials:
    return {
        name: Dial(control.value, getattr(control, "max", 0), getattr(control, "options", None))
        for name, control in controls.items()
    }


def write(controls: Mapping[str, Widget], dials: Dials) -> None:
    for name, control in controls.items():
        dial = dials[name]
        if dial.options is not None:
            control.options = dial.options
        elif hasattr(control, "max"):
            control.max = dial.max
        control.value = dial.value


def turned(dials: Dials, name: str, control: Widget, direction: int) -> Dials | None:
    """Return the setting one step away along a slider or a tick box, if there is one."""
    dial = dials[name]
    values: list[Any] = []
    if isinstance(control, ipywidgets.Checkbox):
        values = [False, True]
    elif isinstance(control, ipywidgets.SelectionSlider):
        values = dial.choices
    elif isinstance(control, ipywidgets.IntSlider):
        values = list(range(control.min, dial.max + 1, control.step))
    beyond = [value for value in values[::direction] if direction * value > direction * dial.value]
    if not beyond:
        return None
    copies = {key: replace(each) for key, each in dials.items()}
    return copies | {name: replace(dial, value=beyond[0])}
