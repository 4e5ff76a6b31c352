"""What all widgets share: controls on top, one picture, and a sentence about it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets
from ipywidgets import Widget
from PIL import Image

from tspkit._base.errors import InputError
from tspkit._drawing.marks import Thing, identity
from tspkit.widgets._browser import Browser
from tspkit.widgets._controls import shown_value
from tspkit.widgets._screen import dials, view
from tspkit.widgets._screen.canvas import Canvas, Sentences
from tspkit.widgets._screen.dials import HAND, Dial, Dials
from tspkit.widgets._screen.frames import Frame, Frames
from tspkit.widgets._screen.images import captioned, gif, png
from tspkit.widgets._screen.overlay import overlay


class Explorer(ipywidgets.VBox):
    """A subclass sets up its axes on the canvas, calls `_start`, and implements `_draw`.

    A picture depends on the dials alone: the controls, and the state that the reader's hand has
    changed. So it can be kept, and drawn ahead. `_handles` says what a hand can do to each kind
    of thing: "pick", "drag", "slide" (sideways), "place" and "remove" call the methods of those
    names, and "scrub" moves the clock.
    """

    _hint = "Point at something to see its numbers."
    _zooms = False

    def __init__(self, height: int, *, keeps_axes: bool = True) -> None:
        super().__init__(layout={"overflow": "visible"})
        self.add_class("tspkit-widget")
        self.controls: dict[str, Widget] = {}
        self._handles: dict[str, str] = {}
        self._canvas = Canvas(height, keeps_axes)
        self._frames = Frames()
        self._played: tuple[Widget, float] | None = None
        self._clock_name = ""
        self._notice = ""
        self._error: BaseException | None = None
        self._is_updating = False

    def still(self) -> bytes:
        """Return the picture as PNG, with its sentence and the controls' values under it."""
        lines = [*self._sentence.splitlines(), f"[ Run the cell to change: {self._settings()} ]"]
        return png(captioned(self._image(), lines))

    def animation(self) -> bytes | None:
        """Return what Play would show, as a GIF. Without a Play button, return None."""
        if self._played is None:
            return None
        slider, seconds = self._played
        trait, before, frames = dials.trait_of(slider), self._dials, []
        try:
            for step in dials.steps_of(slider):
                setattr(slider, trait, step)
                frames.append(captioned(self._image(), self._sentence.splitlines()))
        finally:
            self._set(**{name: dial.value for name, dial in before.items()})
        return gif(frames, 1000 * seconds)

    # What a subclass implements.

    def _draw(self, *args: Any, **values: Any) -> Sentences:
        """Add the artists for these values of the dials, and say what they show."""
        raise NotImplementedError

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        """Bring other dials in line with the one that changed. Touch nothing else."""

    def _handles_of(self, thing: Thing, **values: Any) -> str:
        return self._handles.get(thing[0], "")

    def _settings(self) -> str:
        return ", ".join(
            f"{control.description} = {shown_value(control)}" for control in self.controls.values()
        )

    # What a subclass calls.

    def _player(self, slider: Widget, seconds: float) -> Widget:
        self._played = slider, seconds
        return view.player(slider, seconds)

    def _start(
        self,
        controls: dict[str, Widget],
        rows: Sequence[Sequence[Widget]] = (),
        clock: str = "",
        **state: object,
    ) -> None:
        """`clock` names the slider that things move with. `_draw` does not get its value."""
        self.controls, self._clock_name, self._opening = controls, clock, state
        self._dials = dials.read(controls) | {name: Dial(value) for name, value in state.items()}
        self._framed_controls = {name: each for name, each in controls.items() if name != clock}
        self._browser = None if view.is_plain() else Browser(self)
        self._view = self._browser.view if self._browser else view.PlainView()
        wrap = {"flex_flow": "row wrap", "overflow": "visible"}
        bars = [ipywidgets.HBox(row, layout=wrap) for row in rows or [list(controls.values())]]
        self.children = [*bars, self._view]
        self._update()
        for name, control in controls.items():
            control.observe(lambda _, name=name: self._update(name), "value")

    def _value(self, name: str) -> Any:
        return self._dials[name].value

    def _set(self, **values: object) -> None:
        self._update(HAND, **values)

    def _reset(self) -> None:
        self._set(**self._opening)

    def _redraw(self) -> None:
        """Draw again, after a button has changed something that no dial holds."""
        self._frames.clear()
        self._update(HAND)

    def _say(self, notice: str) -> None:
        self._notice = notice
        self._view.say(self._sentence, is_notice=bool(notice))

    @contextmanager
    def _refusals_shown(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._say(f"That cannot be done: {error}.")

    # From a change to a picture.

    @property
    def _sentence(self) -> str:
        if self._notice:
            return self._notice
        return self._frame.sentences[min(self._now, len(self._frame.sentences) - 1)]

    @property
    def _now(self) -> int:
        return self._dials[self._clock_name].position if self._clock_name else 0

    def _values(self, setting: Dials) -> dict[str, Any]:
        return {name: dial.value for name, dial in setting.items() if name != self._clock_name}

    def _positions(self, setting: Dials) -> list[object]:
        return [setting[name].position for name in self._framed_controls]

    def _update(self, changed: str | None = None, /, **values: object) -> None:
        if self._is_updating:  # one picture is enough, when the other controls have followed
            return
        setting = {name: Dial(dial.value) for name, dial in self._dials.items()}
        setting |= dials.read(self.controls)
        for name, value in values.items():
            setting[name].value = value
        self._is_updating, self._error = True, None
        try:
            self._adjust(setting, changed)
            dials.write(self.controls, setting)
            self._frame = self._frame_for(setting)
        except (Exception, KeyboardInterrupt) as error:  # it would vanish into the log
            self._error = error
            setting |= dials.read(self.controls)
            sentence = f"This setting could not be drawn: {str(error) or 'it was interrupted'}"
            self._frame = Frame(self._positions(setting), "", [sentence])
        finally:
            self._is_updating = False
        self._dials = setting
        self._view.show(self._frame, lambda: png(self._image()))
        self._say("")
        if self._browser and changed != self._clock_name:
            self._browser.look_ahead(changed)
        if isinstance(self._error, KeyboardInterrupt):
            raise self._error

    def _frame_for(self, setting: Dials) -> Frame:
        values = self._values(setting)
        key = tuple(values.values())
        if frame := self._frames.get(key):
            return frame
        shapes, said = self._canvas.svg(partial(self._draw, **values))
        figure = self._canvas.figure
        marks = overlay(figure, partial(self._handles_of, **values))
        frame = Frame(
            self._positions(setting),
            f'<g aria-hidden="true">{shapes}</g>{marks}',
            [said] if isinstance(said, str) else said,
            {identity(mark.thing): (mark.thing, ax) for ax, mark in figure.marks},
        )
        self._frames.keep(key, frame)
        return frame

    def _image(self) -> Image.Image:
        if self._error:
            return self._canvas.image()
        return self._canvas.image(partial(self._draw, **self._values(self._dials)), self._now)

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        # Viewers without a kernel, such as GitHub, fall back on the still picture.
        bundle = super()._repr_mimebundle_(**options)
        return bundle | {"text/plain": f"<{type(self).__name__}>", "image/png": self.still()}
