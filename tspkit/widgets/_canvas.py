"""A figure that redraws quickly: axes, ticks and legends are painted once and reused."""

import io
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from tspkit._drawing import style

WIDTH = 960  # with the controls, this fits a 1280 × 720 projector
_DPI = 100


class Canvas:
    def __init__(self, height: int) -> None:
        self.figure = Figure(figsize=(WIDTH / _DPI, height / _DPI), dpi=_DPI, facecolor="white")
        self._agg = FigureCanvasAgg(self.figure)
        self._height = height
        self._background: Any = None

    def axes(self, left: int, bottom: int, width: int, height: int) -> Axes:
        """Add axes, placed in pixels."""
        across, up = WIDTH, self._height
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))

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
        return self.snapshot(), sentence

    def forget_background(self) -> None:
        """Have it painted again, after a change to the axes themselves."""
        self._background = None

    def snapshot(self) -> Image.Image:
        return Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB")

    def _artists(self) -> list[Any]:
        return [artist for ax in self.figure.axes for artist in ax.get_children()]


def png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=1)  # the picture goes no further than the browser
    return buffer.getvalue()


def gif(frames: Sequence[Image.Image], milliseconds: float) -> bytes:
    size = WIDTH, max(frame.height for frame in frames)
    padded = [ImageOps.pad(frame, size, color="white", centering=(0, 0)) for frame in frames]
    # One palette for all frames keeps the colours steady and the file small.
    samples = np.vstack([np.asarray(padded[at]) for at in (0, len(padded) // 2, -1)])
    palette = Image.fromarray(samples).quantize(method=Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in padded)
    buffer = io.BytesIO()
    first.save(buffer, "gif", save_all=True, append_images=rest, duration=milliseconds, loop=0)
    return buffer.getvalue()


def captioned(image: Image.Image, paragraphs: Sequence[str]) -> Image.Image:
    """Return `image` with text under it."""
    lines = [line for text in paragraphs for line in textwrap.wrap(text, 106)]
    canvas = Canvas(24 * len(lines) + 12)
    canvas.figure.text(
        0.01,
        0.5,
        "\n".join(lines),
        va="center",
        size=style.NORMAL,
        linespacing=1.3,
        parse_math=False,
    )
    strip, _ = canvas.render(str)
    result = Image.new("RGB", (WIDTH, image.height + strip.height))
    result.paste(image)
    result.paste(strip, (0, image.height))
    return result
