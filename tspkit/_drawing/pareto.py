"""The labels of one node, side by side."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp, text_size
from tspkit._drawing.marks import Mark
from tspkit._search.tolerance import forgiven
from tspkit.balas import Label

ROWS_PER_PAGE = 12
_COLUMNS = {"distance": style.PALE_ROUTE, "time": style.FAINT, "charge": style.PALE_BATTERY}


def frame_pareto(ax: Axes) -> None:
    ax.set(xlim=(-0.42, 3), ylim=(0, 1))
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


def _column_texts(values: Sequence[float], clock: bool) -> list[str]:
    """Write the values just finely enough that rounding hides no difference between them."""
    steps = [(a, b) for a, b in pairwise(sorted(values)) if b - a > forgiven(b)]
    write = _clock_text if clock else _number_text
    extra = next((n for n in range(13) if all(write(a, n) != write(b, n) for a, b in steps)), 13)
    return [write(value, extra) for value in values]


def _number_text(value: float, extra: int) -> str:
    return f"{value:.{4 + extra}g}"


def _clock_text(minutes: float, extra: int) -> str:
    """The first extra place is the seconds, and the others are their decimals."""
    if not extra:
        return style.clock_text(minutes)
    whole, seconds = divmod(round(60 * minutes, extra - 1), 60)
    return f"{style.clock_text(whole)}:{'0' if seconds < 10 else ''}{seconds:.{extra - 1}f}"


def label_text(ax: Axes, label: Label) -> str:
    time = marks.time_text(ax, label.time)
    return f"distance {label.cost:.6g}, time {time}, charge {label.charge:.6g}"


def draw_pareto(ax: Axes, labels: Sequence[Label], clock: bool, chosen: int | None = None) -> None:
    """Draw all labels or, with a `chosen` one, the page of them that holds it."""
    shown = range(len(labels))
    if chosen is not None:
        first = chosen - chosen % ROWS_PER_PAGE
        shown = shown[first : first + ROWS_PER_PAGE]
    points_wide, points_high = style.size_in_points(ax)
    row = min(30 / points_high, 1 / (min(len(labels), max(len(shown), ROWS_PER_PAGE)) + 1))
    size = min(13, 0.8 * row * points_high)
    y = {rank: 1 - row * (rank - shown.start + 1.5) for rank in shown}

    def bars(left: float, lengths: dict[int, float], fill: str) -> None:
        corners = np.array([(0, -0.44), (1, -0.44), (1, 0.44), (0, 0.44)])
        boxes = [corners * (length, row) + (left, y[rank]) for rank, length in lengths.items()]
        ax.add_collection(PolyCollection(boxes, fc=fill, lw=0), autolim=False)

    def column(x: float, texts: list[str]) -> None:
        page = [texts[rank] for rank in shown]
        room = 0.6 * points_wide / np.ptp(ax.get_xlim())
        fitting = size * min(1, room / max(text_size(text, size)[0] for text in page))
        stamp(ax, [(x, y[rank]) for rank in shown], page, size=fitting)

    for rank in shown:
        box = [(-0.42, y[rank] - row / 2), (3, y[rank] + row / 2)]
        name, numbers = f"row {rank + 1}", label_text(ax, labels[rank])
        marks.add(ax, [Mark(("label", rank), name, numbers, "box", box)])
    if chosen is not None:
        bars(-0.42, {chosen: 0.42}, style.CHOSEN)
    column(-0.3, [str(rank + 1) for rank in range(len(labels))])
    lost = lost_without_time(labels)
    crosses = [(-0.09, y[rank]) for rank in shown if labels[rank] in lost]
    style.markers(ax, crosses, marker="X", c=style.TROUBLE, s=0.6 * size**2, zorder=3)
    for x, (heading, fill) in enumerate(_COLUMNS.items()):
        values = np.array([label[x] for label in labels])
        # The differences are what matters, so a bar shows the excess over the column's least.
        lengths = 0.03 + 0.3 * (values - values.min()) / (np.ptp(values) or 1)
        bars(x + 0.64, {rank: lengths[rank] for rank in shown}, fill)
        column(x + 0.32, _column_texts(values.tolist(), clock and heading == "time"))
        stamp(ax, [(x + 0.45, 1 - row / 2)], [heading], size=13)
