"""Things that move with a slider. One drawing holds them for all times, so Play needs no kernel.

A time is a position of the slider, and may lie between two steps.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats
from tspkit._drawing.marks import LiveFigure

_FOR_EVER = 1e9
_ROUNDING = 1e-9  # so that what happens at a step is seen at that step


class Motion(NamedTuple):
    ax: Axes
    start: float
    end: float
    track: Floats | None  # rows of time, x and y

    def shifts(self) -> Floats:
        """Return rows of time, and of the pixels right and up from the first point."""
        assert self.track is not None
        pixels = self.ax.transData.transform(self.track[:, 1:])
        return np.column_stack([self.track[:, 0], pixels - pixels[0]])

    def apply(self, artist: Artist, now: float) -> None:
        """Do for a still what the browser does for the live picture."""
        artist.set_visible(self.start <= now < self.end)
        if self.track is not None:
            times, right, up = self.shifts().T
            shift = Affine2D().translate(np.interp(now, times, right), np.interp(now, times, up))
            artist.set_transform(Artist.get_transform(artist) + shift)


@contextmanager
def moving(
    ax: Axes, *, start: float = 0, end: float = math.inf, track: ArrayLike | None = None
) -> Iterator[None]:
    """What is drawn inside shows from `start` until `end`. Draw it at the track's first point."""
    figure = ax.figure
    assert isinstance(figure, LiveFigure)
    rows = None if track is None else np.asarray(track, dtype=float)
    motion = Motion(ax, start - _ROUNDING, min(end - _ROUNDING, _FOR_EVER), rows)
    before, marked = set(ax.get_children()), len(figure.marks)
    yield
    figure.motions |= {artist: motion for artist in ax.get_children() if artist not in before}
    for _, mark in figure.marks[marked:]:
        mark.motion = motion
