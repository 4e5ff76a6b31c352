"""Sliders, menus and buttons, sized alike."""

from collections.abc import Callable, Iterable, Sequence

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


def scale(label: str, given: float, factors: Iterable[float], width: int) -> Widget:
    """Return a slider over rounded multiples of a value, which stands at the value itself."""
    values = {float(f"{(given or 1) * factor:.3g}") for factor in factors if factor != 1}
    options = [(f"{value:.4g}", value) for value in sorted(values | {given})]
    return labelled_slider(label, options, given, width)


def menu(label: str, options: Sequence[object], width: int) -> Widget:
    return ipywidgets.Dropdown(options=options, description=label, **_look(width))


def tick_box(label: str, value: bool) -> Widget:
    layout = {"width": "auto", "margin": "2px 14px 2px 2px"}
    return ipywidgets.Checkbox(value, description=label, indent=False, layout=layout)


def text_box(label: str, value: str, width: int) -> Widget:
    return ipywidgets.Text(value, description=label, **_look(width))


def button(label: str, action: Callable[[], None]) -> Widget:
    control = ipywidgets.Button(description=label, layout={"width": "auto"})
    control.on_click(lambda _: action())
    return control


def shown_value(control: Widget) -> str:
    if isinstance(control, ipywidgets.Checkbox):
        return "on" if control.value else "off"
    if not hasattr(control, "options"):
        return str(control.value)
    option = control.options[control.index]
    return option[0] if isinstance(option, tuple) else option
