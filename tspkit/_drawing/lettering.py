"""Many short texts drawn as one artist.

Matplotlib takes about a millisecond for each Text, which a slider cannot afford a hundred times.
Cached outlines in one collection cost next to nothing, and are never read as mathematics.
"""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats
from tspkit._drawing import style
from tspkit._drawing.marks import LiveFigure
from tspkit._drawing.svg import SvgRenderer, paint, quoted

_MIDDLE = 0.36  # of a line of text above its baseline, in font sizes


@lru_cache(maxsize=4096)
def _outline(text: str, size: float) -> Path:
    """Return the outline of `text` in points, centred on the origin."""
    vertices, codes = text_to_path.get_text_path(
        FontProperties(), re.sub(r"[\0-\x1f\ud800-\udfff]", " ", text)
    )
    if not text.strip() or not len(vertices):
        return Path([(0, 0)], [Path.MOVETO])
    points = np.array(vertices) * size / text_to_path.FONT_SCALE
    x = points[np.array(codes) != Path.CLOSEPOLY, 0]
    return Path(points - ((x.min() + x.max()) / 2, _MIDDLE * size), codes)


def clipped(name: str, most: int = 18) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def text_size(text: str, size: float = style.NORMAL) -> tuple[float, float]:
    """Return the width and the height of `text` in points."""
    return 2 * float(np.max(np.asarray(_outline(text, size).vertices)[:, 0])), 1.15 * size


@dataclass(eq=False, repr=False)
class Lettering(Artist):
    """Texts at points: outlines in a bitmap or a file, and real text in the live picture."""

    points: Floats
    texts: Sequence[str]
    size: float
    colours: Sequence[str]
    offsets: Floats
    halo: bool = False
    centred: bool = True
    in_turn: bool = False  # all texts are for one point, one for each step of a slider

    def __post_init__(self) -> None:
        super().__init__()
        self.set(zorder=5, clip_on=False, in_layout=False)
        self._things: Sequence[str | None] = [None] * len(self.texts)

    def set_urls(self, things: Sequence[str | None]) -> None:
        self._things = things

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible() or not len(self.points):
            return
        if isinstance(renderer, SvgRenderer):
            self._write(renderer)
        else:
            self._trace(renderer)

    def _write(self, renderer: SvgRenderer) -> None:
        look = ' text-anchor="middle"' if self.centred else ""
        if self.halo:
            look += ' class="tspkit-halo"'
        if self.in_turn:
            look += f' data-texts="{quoted(json.dumps(list(self.texts)))}"'
        baselines = renderer.points_to_pixels(self.offsets - (0, _MIDDLE * self.size))
        pixels = self.get_transform().transform(self.points) + baselines
        for at, (x, y) in enumerate(pixels.tolist()):
            fill = paint("fill", to_rgba(self.colours[at]))
            text, thing = self.texts[at], self._things[at]
            renderer.write(x, renderer.height - y, text, self.size, look + fill, thing)

    def _trace(self, renderer: RendererBase) -> None:
        texts = self.texts
        if self.in_turn and isinstance(self.figure, LiveFigure):
            texts = [texts[self.figure.now]]
        outlines = []
        for text, offset in zip(texts, self.offsets, strict=True):
            outline = _outline(text, self.size)
            indent = 0 if self.centred else text_size(text, self.size)[0] / 2
            outlines.append(Path(outline.vertices + offset + (indent, 0), outline.codes))
        coats = [(self.colours, 0.25)]
        if self.halo:
            coats.insert(0, (["white"], 3.5))
        for colours, width in coats:
            letters = PathCollection(
                outlines,
                sizes=[1],
                offsets=self.points,
                offset_transform=self.get_transform(),
                transform=IdentityTransform(),
                color=colours,
                linewidths=width,
                snap=False,
                antialiaseds=style.SMOOTH,
                figure=self.figure,
            )
            letters.draw(renderer)


def stamp(
    ax: Axes,
    points: ArrayLike,
    texts: Sequence[str],
    *,
    size: float = style.NORMAL,
    color: str | Sequence[str] = style.INK,
    offsets: Sequence[tuple[float, float]] | None = None,
    halo: bool = False,
) -> Artist:
    """Centre each text on its point, moved by its offset in points. A halo clears what is under."""
    places = np.reshape(points, (-1, 2))
    colours = [color] * len(texts) if isinstance(color, str) else color
    shifts = np.zeros(places.shape) if offsets is None else np.reshape(offsets, (-1, 2))
    return ax.add_artist(Lettering(places, texts, size, colours, shifts, halo))


def stamp_in_turn(
    ax: Axes, point: tuple[float, float], texts: Sequence[str], size: float, centred: bool = True
) -> None:
    """Write one of the texts at each step of the slider that things move with."""
    at, no_shift = np.array([point]), np.zeros((1, 2))
    ax.add_artist(Lettering(at, texts, size, [style.INK], no_shift, centred=centred, in_turn=True))


def room_for_names(names: Sequence[str]) -> int:
    """Return the pixels that `name_rows` needs, at 100 to the inch."""
    return round(max(text_size(clipped(name))[0] for name in names) * 100 / 72) + 10


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """Name the rows where tick labels would be, for a widget whose rows change."""
    size = min(style.NORMAL, 0.9 * style.size_in_points(ax)[1] / len(names))
    texts = list(map(clipped, names))
    offsets = [(-5 - text_size(text, size)[0] / 2, 0.0) for text in texts]
    points = [(ax.get_xlim()[0], row) for row in range(len(texts))]
    stamp(ax, points, texts, offsets=offsets, size=size)
