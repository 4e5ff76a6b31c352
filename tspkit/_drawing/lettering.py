"""Many short texts drawn as one artist.

Matplotlib takes about a millisecond for each Text, which a slider cannot afford a hundred times.
Cached outlines in one collection cost next to nothing, and are never read as mathematics.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from tspkit._drawing import style


@lru_cache(maxsize=4096)
def _outline(text: str, size: float) -> Path:
    """Return the outline of `text` in points, centred on the origin."""
    vertices, codes = text_to_path.get_text_path(FontProperties(), re.sub(r"[\0-\x1f]", " ", text))
    if not text.strip() or not len(vertices):
        return Path([(0, 0)], [Path.MOVETO])
    points = np.array(vertices) * size / text_to_path.FONT_SCALE
    x = points[np.array(codes) != Path.CLOSEPOLY, 0]
    return Path(points - ((x.min() + x.max()) / 2, 0.36 * size), codes)


def clipped(name: str, most: int = 18) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def text_size(text: str, size: float = style.NORMAL) -> tuple[float, float]:
    """Return the width and the height of `text` in points."""
    return 2 * float(np.max(np.asarray(_outline(text, size).vertices)[:, 0])), 1.15 * size


def stamp(
    ax: Axes,
    points: ArrayLike,
    texts: Sequence[str],
    *,
    size: float = style.NORMAL,
    color: str | Sequence[str] = style.INK,
    offsets: Sequence[tuple[float, float]] | None = None,
    halo: bool = False,
) -> None:
    """Centre each text on its point, moved by its offset in points. A halo clears what is under."""
    outlines = [_outline(text, size) for text in texts]
    if offsets is not None:
        outlines = [
            Path(np.add(outline.vertices, offset), outline.codes)
            for outline, offset in zip(outlines, offsets, strict=True)
        ]
    coats = [(color, 0.25)]
    if halo:
        coats.insert(0, ("white", 3.5))
    for colour, width in coats:
        letters = PathCollection(
            outlines,
            sizes=[1],
            offsets=np.reshape(points, (-1, 2)),
            offset_transform=ax.transData,
            transform=IdentityTransform(),
            color=colour,
            linewidths=width,
            zorder=5,
            clip_on=False,
            snap=False,
            antialiaseds=style.SMOOTH,
            in_layout=False,
        )
        ax.add_collection(letters, autolim=False)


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
