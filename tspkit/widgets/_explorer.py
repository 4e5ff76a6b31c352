"""What all widgets share: controls on top, one picture, and a sentence about it."""

import io
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from typing import Any

import ipywidgets
from ipywidgets import Widget
from PIL import Image

from tspkit.widgets._canvas import WIDTH, Canvas
from tspkit.widgets._controls import Play, shown_value
from tspkit.widgets._images import captioned, gif, png

_SECONDS_TO_DRAW = 0.1
_STYLE = """<style>
.tspkit-widget { --jp-widgets-font-size: 16px; --jp-widgets-inline-width-tiny: 56px; }
.tspkit-widget .widget-readout { flex: 0 0 60px; min-width: 0;
    padding-left: 8px; text-align: left; }
.tspkit-widget .widget-hbox { align-items: center; }
.tspkit-caption { font-size: 16px; line-height: 1.35; min-height: 2.7em; white-space: pre-line; }
</style>"""


class Explorer(ipywidgets.VBox):
    """A subclass sets up its axes on the canvas, calls `_start`, and implements `_draw`.

    Drawing happens inside the control's callback. The browser holds back a control's next value
    until the kernel is idle and then sends only the latest, so stale values are never drawn.
    """

    def __init__(self, height: int) -> None:
        super().__init__(layout={"max_width": f"{WIDTH + 4}px", "overflow": "visible"})
        self.add_class("tspkit-widget")
        self.controls: dict[str, Widget] = {}
        self._canvas = Canvas(height)
        self._picture = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "0"})
        self._caption = ipywidgets.HTML()
        self._play: Play | None = None
        self._sentence = ""
        self._error: Exception | None = None
        self._updating = False
        self._frame = lru_cache(maxsize=128)(self._render)

    def still(self) -> bytes:
        """Return the picture as PNG, with its sentence and the controls' values under it."""
        lines = [*self._sentence.splitlines(), f"[ Run the cell to change: {self._settings()} ]"]
        return png(captioned(Image.open(io.BytesIO(self._picture.value)), lines))

    def animation(self) -> bytes | None:
        """Return what Play would show, as a GIF. Without a Play button, return None."""
        if self._play is None:
            return None
        frames = []
        seconds = _SECONDS_TO_DRAW
        for pause in self._play.steps():
            seconds = pause + _SECONDS_TO_DRAW
            picture = Image.open(io.BytesIO(self._picture.value))
            frames.append(captioned(picture, self._sentence.splitlines()))
        return gif(frames, 1000 * seconds)

    def _settings(self) -> str:
        return ", ".join(
            f"{control.description} = {shown_value(control)}" for control in self.controls.values()
        )

    def _draw(self, *args: Any, **values: Any) -> str:
        """Add the artists for these control values, and return a sentence about them."""
        raise NotImplementedError

    def _adjust(self, changed: Widget | None) -> None:
        """Bring other controls in line with the one that changed."""

    def _start(self, controls: dict[str, Widget], rows: Sequence[Sequence[Widget]] = ()) -> None:
        self.controls = controls
        wrap = {"flex_flow": "row wrap", "overflow": "visible"}
        bars = [ipywidgets.HBox(row, layout=wrap) for row in rows or [list(controls.values())]]
        self.children = [*bars, self._picture, self._caption]
        self._update()
        for control in controls.values():
            control.observe(lambda change: self._update(change["owner"]), "value")

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _update(self, changed: Widget | None = None) -> None:
        if self._updating:  # `_adjust` moved a control: one picture at the end is enough
            return
        self._updating = True
        self._error = None
        try:
            self._adjust(changed)
            self._picture.value, sentence = self._frame(**self._values())
        except Exception as error:  # in a callback, a traceback would vanish into the log
            self._error = error
            sentence = f"This setting could not be drawn: {error}"
            self._picture.value = png(self._canvas.repaint())
        finally:
            self._updating = False
        self._say(sentence)

    def _redraw(self) -> None:
        """Draw again, after a button has changed something that no control holds."""
        self._frame.cache_clear()
        self._update()

    def _render(self, **values: Any) -> tuple[bytes, str]:
        image, sentence = self._canvas.render(lambda: self._draw(**values))
        return png(image), sentence

    def _say(self, sentence: str) -> None:
        self._sentence = sentence
        self._caption.value = f'{_STYLE}<div class="tspkit-caption">{escape(sentence)}</div>'

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        # Viewers without a kernel, such as GitHub, fall back on the still picture.
        bundle = super()._repr_mimebundle_(**options)
        return bundle | {"text/plain": f"<{type(self).__name__}>", "image/png": self.still()}
