"""A figure that redraws quickly: axes, ticks and legends are painted once and reused."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

from tspkit._drawing import maps, style
from tspkit.problems import Problem

WIDTH = 960  # with the controls, this fits a 1280 × 720 projector
_DPI = 100


class Canvas:
    def __init__(self, height: int) -> None:
        self.figure = Figure(figsize=(WIDTH / _DPI, height / _DPI), dpi=_DPI, facecolor="white")
        self._agg = FigureCanvasAgg(self.figure)
        self._height = height
        self._background: object = None  # the saved pixels, once they are painted

    def axes(self, left: int, bottom: int, width: int, height: int) -> Axes:
        """Add axes, placed in pixels."""
        across, up = WIDTH, self._height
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

    def render(self, draw: Callable[[], str]) -> tuple[Image.Image, str]:
        """Paint the artists that `draw` adds over the background, and take them away again."""
        lasting = set(self._artists())
        try:
            sentence = draw()
            added = [artist for artist in self._artists() if artist not in lasting]
            if self._background is None:
                for artist in added:
                    artist.set_animated(True)  # which a full draw leaves out
                self._agg.draw()
                self._background = self._agg.copy_from_bbox(self.figure.bbox)
            self._agg.restore_region(self._background)
            for artist in sorted(added, key=lambda artist: artist.zorder):
                self.figure.draw_artist(artist)
        finally:
            for artist in set(self._artists()) - lasting:
                artist.remove()
        return Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB"), sentence

    def repaint(self) -> Image.Image:
        """Paint the figure afresh, with nothing added."""
        self.forget_background()
        image, _ = self.render(lambda: "")
        return image

    def forget_background(self) -> None:
        """Have it painted again, after a change to the axes themselves."""
        self._background = None

    def _artists(self) -> list[Artist]:
        return [artist for ax in self.figure.axes for artist in ax.get_children()]
