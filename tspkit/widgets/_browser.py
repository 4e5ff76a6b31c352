"""A widget's dealings with the browser: it takes the gestures, and sends frames ahead."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from tspkit.widgets._screen import ahead, dials
from tspkit.widgets._screen.canvas import WIDTH
from tspkit.widgets._screen.view import LiveView

if TYPE_CHECKING:
    import asyncio

    from tspkit.widgets._explorer import Explorer


class Browser:
    def __init__(self, widget: "Explorer") -> None:
        self._widget = widget
        self._is_seen = False
        self._last_changed: str | None = None
        self._work: asyncio.Task[None] | None = None
        self.view = LiveView(
            list(widget._framed_controls.values()),
            widget.controls.get(widget._clock_name),
            name=f"Picture of {type(widget).__name__}",
            hint=widget._hint,
            size=[WIDTH, widget._canvas.height],
            zooms=widget._zooms,
        )
        self.view.on_msg(lambda _, message, __: self.receive(message))

    def receive(self, message: dict[str, Any]) -> None:
        if message["type"] == "seen":
            self._is_seen = True
            self.view.forget_offers()  # a new view holds no frames
            self.look_ahead(self._last_changed)
            return
        try:
            with self._widget._refusals_shown():
                self._act(message["type"], message["thing"], *message["at"])
        finally:
            self.view.send({"type": "done", "ticket": message["ticket"]})

    def _act(self, gesture: str, name: str, right: float, down: float) -> None:
        widget = self._widget
        if name not in widget._frame.things:  # the picture has moved on
            return
        thing, ax = widget._frame.things[name]
        handles = widget._handles_of(thing, **widget._values(widget._dials))
        if gesture not in handles.replace("slide", "drag").split():
            return
        act = getattr(widget, f"_{gesture}")
        if gesture in ("pick", "remove"):
            act(*thing)
        else:
            inside = np.clip((right, widget._canvas.height - down), *ax.bbox.get_points())
            act(thing, *ax.transData.inverted().transform(inside).tolist())

    def look_ahead(self, changed: str | None) -> None:
        self._last_changed = changed
        if self._work:
            self._work.cancel()
        # A widget that paints all anew runs long searches, or has nothing to draw ahead.
        if self._is_seen and self._widget._canvas.keeps_axes and not self._widget._error:
            self._work = ahead.start(self.offer_neighbours, after_a_hand=changed == dials.HAND)

    def offer_neighbours(self) -> Iterator[None]:
        """Send the frames one step away on each control, and two on the one last moved."""
        widget = self._widget
        names = sorted(widget._framed_controls, key=lambda name: name != self._last_changed)
        reached = [(widget._frame, widget._dials, name, way) for name in names for way in (1, -1)]
        for number, (frame, start, name, way) in enumerate(reached):  # it grows as we go
            if setting := dials.turned(start, name, widget.controls[name], way):
                positions = widget._positions(setting)
                with suppress(Exception):  # it will show, if the reader does go there
                    widget._adjust(setting, name)
                    following = widget._frame_for(setting)
                    self.view.offer(following, frame, positions, widget._frames.ids())
                    if number < 2:
                        reached.append((following, setting, name, way))
                yield
