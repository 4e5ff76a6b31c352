"""Sliders, menus and a Play button, sized alike."""

import asyncio
from collections.abc import Callable, Iterator, Sequence

import ipywidgets
from ipywidgets import Widget


def _look(width: int) -> dict[str, dict[str, str]]:
    return {"style": {"description_width": "initial"}, "layout": {"width": f"{width}px"}}


def slider(label: str, value: int, low: int, high: int, *, step: int = 1, width: int) -> Widget:
    return ipywidgets.IntSlider(
        value, min=low, max=high, step=step, description=label, **_look(width)
    )


def labelled_slider(
    label: str, options: Sequence[tuple[str, float]], value: float, width: int
) -> Widget:
    """Return a slider over (text, value) pairs."""
    return ipywidgets.SelectionSlider(
        options=options, value=value, description=label, **_look(width)
    )


def menu(label: str, options: Sequence[object], width: int) -> Widget:
    return ipywidgets.Dropdown(options=options, description=label, **_look(width))


def tick_box(label: str, value: bool) -> Widget:
    layout = {"width": "auto", "margin": "2px 14px 2px 2px"}
    return ipywidgets.Checkbox(value, description=label, indent=False, layout=layout)


def text_box(label: str, value: str, width: int) -> Widget:
    return ipywidgets.Text(value, description=label, **_look(width))


def button(label: str, action: Callable[[], None], width: int = 120) -> Widget:
    control = ipywidgets.Button(description=label, layout={"width": f"{width}px"})
    control.on_click(lambda _: action())
    return control


def shown_value(control: Widget) -> str:
    if isinstance(control, ipywidgets.Checkbox):
        return "on" if control.value else "off"
    if not hasattr(control, "options"):
        return str(control.value)
    option = control.options[control.index]
    return option[0] if isinstance(option, tuple) else option


class Play(ipywidgets.ToggleButton):
    """Steps a slider to its end.

    ipywidgets' own Play ticks in the browser, however slow the drawing. This one schedules the
    next step only when the last has been drawn.
    """

    def __init__(self, slider: Widget, pause: float) -> None:
        super().__init__(description="Play", icon="play", layout={"width": "100px"})
        self._slider = slider
        self._pause = pause
        self._timer: asyncio.TimerHandle | None = None
        self._paused_at: int | None = None
        self.observe(self._toggle, "value")

    def steps(self) -> Iterator[float]:
        """Move the slider through its range and back to where it was. Yield each step's pause."""
        trait, first, last = self._range()
        position = getattr(self._slider, trait)
        try:
            for step in range(first, last + 1):
                setattr(self._slider, trait, step)
                yield self._pause
        finally:
            setattr(self._slider, trait, position)

    def _range(self) -> tuple[str, int, int]:
        """Return the name of the slider's integer trait, and its first and last value."""
        if isinstance(self._slider, ipywidgets.SelectionSlider):
            return "index", 0, len(self._slider.options) - 1
        return "value", self._slider.min, self._slider.max

    def _toggle(self, _: object) -> None:
        self.description, self.icon = ("Pause", "pause") if self.value else ("Play", "play")
        trait, first, last = self._range()
        position = getattr(self._slider, trait)
        if self.value:
            if position != self._paused_at or position == last:
                setattr(self._slider, trait, first)
            self._schedule()
        else:
            self._paused_at = position
            if self._timer:
                self._timer.cancel()

    def _schedule(self) -> None:
        trait, _, last = self._range()
        if getattr(self._slider, trait) >= last:
            self.value = False
            return
        try:
            self._timer = asyncio.get_running_loop().call_later(self._pause, self._step)
        except RuntimeError:  # outside Jupyter, nothing would run the next step
            self.value = False

    def _step(self) -> None:
        trait, _, last = self._range()
        setattr(self._slider, trait, min(last, getattr(self._slider, trait) + 1))
        self._schedule()
