"""A widget's picture as a file: PNG or GIF, with its sentence under it."""

import io
import textwrap
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageOps

from tspkit._drawing import style
from tspkit.widgets._screen.canvas import WIDTH, Canvas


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
    strip = canvas.image()
    result = Image.new("RGB", (WIDTH, image.height + strip.height))
    result.paste(image)
    result.paste(strip, (0, image.height))
    return result
