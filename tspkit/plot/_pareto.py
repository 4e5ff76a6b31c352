"""The labels of one node, side by side."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from tspkit._validate import InputError
from tspkit.balas._labels import Label
from tspkit.plot import _style as style
from tspkit.plot._lettering import stamp


def pareto(labels: Sequence[Label], *, clock: bool = False, ax: Axes | None = None) -> Axes:
    """Draw a row for each label, cheapest first: its distance, its time and its charge."""
    if not labels:
        raise InputError("labels must hold at least one label")
    ax = style.axes(ax, 6.4, 1.2 + 0.4 * len(labels))
    frame_pareto(ax)
    draw_pareto(ax, sorted(labels), clock)
    return ax


def frame_pareto(ax: Axes) -> None:
    ax.set(xlim=(-0.4, 3), ylim=(0, 1))
    ax.set_axis_off()
    style.legend_below(ax, [style.key("lost if time is ignored", style.TROUBLE, marker="X")])


def lost_without_time(labels: Sequence[Label]) -> list[Label]:
    """Return the labels, given cheapest first, that another beats on distance and charge alone."""
    return [
        label
        for rank, label in enumerate(labels)
        if any(
            (other.cost, -other.charge, index) < (label.cost, -label.charge, rank)
            and other.charge >= label.charge
            for index, other in enumerate(labels)
        )
    ]


def draw_pareto(ax: Axes, labels: Sequence[Label], clock: bool, chosen: int | None = None) -> None:
    points_high = style.size_in_points(ax)[1]
    row = min(30 / points_high, 1 / (len(labels) + 1))
    size = min(style.LARGE, 0.8 * row * points_high)
    y = 1 - row * (np.arange(len(labels)) + 1.5)

    def bars(left: float, lengths: Sequence[float], heights: Sequence[float], fill: str) -> None:
        corners = np.array([(0, -0.44), (1, -0.44), (1, 0.44), (0, 0.44)])
        boxes = [
            corners * (length, row) + (left, h) for length, h in zip(lengths, heights, strict=True)
        ]
        ax.add_collection(PolyCollection(boxes, fc=fill, lw=0), autolim=False)

    if chosen is not None:
        bars(-0.4, [0.37], [y[chosen]], style.CHOSEN)
    costs, times, charges, _ = zip(*labels, strict=True)
    columns = [
        ("distance", costs, "#8fc3e6"),
        ("time", times, style.FAINT),
        ("charge", charges, "#8fd9c1"),
    ]
    for x, (heading, values, fill) in enumerate(columns):
        # The differences are what matters, so a bar shows the excess over the column's least.
        lengths = 0.04 + 0.44 * (np.array(values) - min(values)) / (np.ptp(values) or 1)
        bars(x + 0.46, lengths.tolist(), y.tolist(), fill)
        texts = [style.clock_text(v) if clock and heading == "time" else f"{v:.4g}" for v in values]
        stamp(ax, [(x + 0.22, height) for height in y], texts, size=size)
        stamp(ax, [(x + 0.45, 1 - row / 2)], [heading], size=style.LARGE)
    stamp(ax, [(-0.28, height) for height in y], [str(i + 1) for i in range(len(y))], size=size)
    lost = y[[labels.index(label) for label in lost_without_time(labels)]]
    ax.plot([-0.11] * len(lost), lost, "X", color=style.TROUBLE, ms=0.8 * size)
