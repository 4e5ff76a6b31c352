"""The marks of a figure, as clear shapes that lie over the drawing and answer the pointer."""

import json
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from tspkit._drawing.marks import LiveFigure, Mark, Thing, identity
from tspkit._drawing.motion import Motion
from tspkit._drawing.svg import quoted

_BACK_TO_FRONT = ["area", "line", "box", "dot"]
_PIXELS_PER_KEY = 8


def overlay(figure: LiveFigure, handles: Callable[[Thing], str]) -> str:
    """`handles` gives the words for what the reader can do to a thing: see `Explorer`."""

    def depth(entry: tuple[Axes, Mark]) -> tuple[int, bool]:
        mark = entry[1]
        return _BACK_TO_FRONT.index(mark.shape), bool(handles(mark.thing))

    shapes = []
    for ax, mark in sorted(figure.marks, key=depth):
        figure.give_way()
        pixels = ax.transData.transform(np.reshape(mark.points, (-1, 2)))
        across = np.ptp(ax.transData.transform([(0, 0), (mark.step, 0)])[:, 0]) if mark.step else 0
        pixels[:, 1] = figure.bbox.height - pixels[:, 1]
        words = handles(mark.thing)
        lines = filter(None, [mark.numbers, figure.remarks.get(mark.thing)])
        attributes = {
            "role": "button" if words else "img",
            "aria-label": mark.name,
            "aria-description": "\n".join(lines),
            "class": f"tspkit-mark tspkit-{mark.shape}",
            "data-thing": identity(mark.thing),
            "data-kind": mark.thing[0],
            "data-lights": json.dumps([identity(thing) for thing in mark.lights]),
            "data-handles": words,
            "data-centre": "[{:.1f},{:.1f}]".format(*pixels.mean(axis=0)),
            "data-step": f"{across or _PIXELS_PER_KEY:.1f}",
        }
        text = "".join(f' {name}="{quoted(value)}"' for name, value in attributes.items())
        shape = _shape(mark, pixels.tolist(), figure.dpi / 72)
        shapes.append(f"<{shape}{text}{motion_attributes(mark.motion)}/>")
    return "".join(shapes)


def _shape(mark: Mark, pixels: list[list[float]], pixels_per_point: float) -> str:
    x, y = pixels[0]
    if mark.shape == "dot":
        return f'circle cx="{x:.1f}" cy="{y:.1f}" r="{mark.radius * pixels_per_point:.1f}"'
    if mark.shape == "line":  # a band, so that it has an inside even where it is level
        points = np.array(pixels)
        along = np.gradient(points, axis=0)
        aside = 4 * along[:, ::-1] * (1, -1) / np.hypot(*along.T).clip(min=1e-9)[:, None]
        band = np.vstack([points + aside, (points - aside)[::-1]]).tolist()
        return 'polygon points="{}"'.format(" ".join(f"{x:.1f},{y:.1f}" for x, y in band))
    right, far = pixels[1]
    return f'path d="M{x:.1f} {y:.1f}H{right:.1f}V{far:.1f}H{x:.1f}Z"'


def motion_attributes(motion: Motion | None) -> str:
    if motion is None:
        return ""
    text = f' data-during="{json.dumps([motion.start, motion.end])}"'
    if motion.track is not None:
        track = (motion.shifts() * (1, 1, -1)).round(3).tolist()
        text += f' data-track="{json.dumps(track, separators=(",", ":"))}"'
    return text
