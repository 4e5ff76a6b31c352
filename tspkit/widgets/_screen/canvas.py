"""A figure that redraws quickly: axes, ticks and legends are painted once and reused."""

import base64
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.lines import Line2D
from PIL import Image

from tspkit._drawing import maps, style
from tspkit._drawing.marks import LiveFigure
from tspkit._drawing.svg import SvgRenderer
from tspkit.problems import Problem
from tspkit.widgets._screen.ahead import give_way
from tspkit.widgets._screen.overlay import motion_attributes

WIDTH = 960  # with the controls, this fits a 1280 × 720 projector
_DPI = 100

Sentences = str | list[str]  # where things move with a slider, there may be one for each step
Draw = Callable[[], Sentences]


class Canvas:
    """Without `keeps_axes`, a drawing clears the axes itself, and all is painted each time."""

    def __init__(self, height: int, keeps_axes: bool = True) -> None:
        self.figure = LiveFigure(figsize=(WIDTH / _DPI, height / _DPI), dpi=_DPI, facecolor="white")
        self.figure.give_way = give_way
        self.height = height
        self.keeps_axes = keeps_axes
        self.is_crowded = False  # with more shapes than a browser takes in at once
        self._agg = FigureCanvasAgg(self.figure)
        self._svg = SvgRenderer(WIDTH, height, _DPI, give_way)
        self.forget_background()

    def axes(self, left: int, bottom: int, width: int, height: int) -> Axes:
        """Add axes, placed in pixels."""
        across, up = WIDTH, self.height
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))

    def map_axes(
        self,
        box: tuple[int, int, int, int],
        problem: Problem,
        keys: Sequence[Line2D] = (),
        drop: float = 0,
    ) -> Axes:
        """Add axes that fit the map of `problem`, with any `keys` as a legend below."""
        ax = self.axes(*box)
        maps.frame_map(ax, problem)
        if keys:
            style.legend_below(ax, keys, drop=drop)
        return ax

    def forget_background(self) -> None:
        """Have it painted again, after a change to the axes themselves."""
        self._pixels: object = None
        self._shapes = ""

    def svg(self, draw: Draw) -> tuple[str, Sentences]:
        """Return the shapes of the picture, for all times, and what `draw` says."""
        self._svg.take()  # what an interrupted drawing left
        with self._drawn(draw) as (artists, sentences):
            if self.is_crowded:
                return self._as_bitmap(), sentences
            if not self._shapes:
                self._svg.attributes = ""
                self.figure.draw(self._svg)
                self._shapes = self._svg.take()
            for artist in artists:
                self._svg.attributes = motion_attributes(self.figure.motions.get(artist))
                artist.draw(self._svg)
        return self._shapes + self._svg.take(), sentences

    def image(self, draw: Draw = str, now: int = 0) -> Image.Image:
        """Return the picture as a bitmap, with all that moves where it is at the step `now`."""
        self.figure.now = now
        with self._drawn(draw) as (artists, _):
            if self._pixels is None:
                self._agg.draw()
                self._pixels = self._agg.copy_from_bbox(self.figure.bbox)
            self._agg.restore_region(self._pixels)
            for artist in artists:
                if motion := self.figure.motions.get(artist):
                    motion.apply(artist, now)
                self.figure.draw_artist(artist)
        return Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB")

    def _as_bitmap(self) -> str:
        file = io.BytesIO()
        self.figure.savefig(file, format="png", dpi=2 * _DPI)
        source = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
        return f'<image href="{source}" width="{WIDTH}" height="{self.height}"/>'

    @contextmanager
    def _drawn(self, draw: Draw) -> Iterator[tuple[list[Artist], Sentences]]:
        """Yield the artists that `draw` adds, from the back to the front, and then remove them."""
        self.figure.forget_marks()
        if not self.keeps_axes:
            self.forget_background()
            yield [], draw()
            return
        lasting = set(self._artists())
        try:
            sentences = draw()
            added = [artist for artist in self._artists() if artist not in lasting]
            for artist in added:
                artist.set_animated(True)  # which the background leaves out
            yield sorted(added, key=lambda artist: artist.zorder), sentences
        finally:
            for artist in set(self._artists()) - lasting:
                artist.remove()

    def _artists(self) -> list[Artist]:
        return [artist for ax in self.figure.axes for artist in ax.get_children()]
