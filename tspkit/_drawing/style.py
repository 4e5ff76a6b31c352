"""One look for the whole course. The colours are Okabe and Ito's, safe for colour-blind readers."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import Collection, PathCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator
from matplotlib.typing import LineStyleType
from numpy.typing import ArrayLike

Look = dict[str, Any]  # keyword arguments for matplotlib, such as color and lw

INK = "#1a1a1a"
GREY = "#6b6b6b"
FAINT = "#d4d4d4"
ROUTE = "#0072b2"
WINDOW = "#bfe0f5"
WINDOW_EDGE = "#7fb5d9"
BATTERY = "#009e73"
PALE_ROUTE = "#8fc3e6"
PALE_BATTERY = "#8fd9c1"
TROUBLE = "#d55e00"
AMBER = "#c98700"
PURPLE = "#b8548c"
CHOSEN = "#f0e442"
EARLY = "#e69f00"  # S-
OVERDUE = "#cc79a7"  # S+

DASHES = (0, (2, 1.2))

# Each of the proposition's cases has a colour and a dash pattern, so colour is not the only signal.
CASES: dict[int, tuple[str, LineStyleType]] = {
    1: ("#009e73", (0, (5, 1.5))),
    2: (PURPLE, (0, (1, 1.2))),
    3: (GREY, "solid"),
    4: ("#3a9bd3", (0, (4, 1.2, 1, 1.2))),
    5: (AMBER, (0, (2.2, 1.2))),
}

# The look of the first, second, ... curve of a chart.
SERIES: list[Look] = [
    {"color": ROUTE, "marker": "o", "ls": "-"},
    {"color": INK, "marker": "s", "ls": "--", "mfc": "none", "ms": 9},
    {"color": EARLY, "marker": "^", "ls": "-."},
    {"color": OVERDUE, "marker": "D", "ls": ":"},
]

# The first, second, ... vehicle of a fleet.
VEHICLES = [ROUTE, AMBER, PURPLE, BATTERY, "#3aa5e0", GREY]

SMALL, NORMAL, LARGE = 11, 12, 14
# Two values keep matplotlib off its route for a collection of one shape, which measures every
# curve of that shape in Python: 25 ms for one line of text.
SMOOTH = [True, True]
_LINE: Look = {"linewidth": 2.5, "solid_capstyle": "butt"}
_MARKER: Look = {"linestyle": "none", "markersize": 10}


def size_in_points(ax: Axes) -> tuple[float, float]:
    across, up = ax.figure.bbox.size
    share = ax.get_position(original=True)
    scale = 72 / ax.figure.dpi
    return share.width * across * scale, share.height * up * scale


def markers(ax: Axes, points: ArrayLike, **look: Any) -> PathCollection:
    """Scatter (x, y) pairs, of which there may be none."""
    x, y = np.reshape(points, (-1, 2)).T
    return ax.scatter(x, y, antialiased=SMOOTH, **look)


def bars(
    ax: Axes, spans: Iterable[tuple[float, float, int]], half: float, **look: Any
) -> Collection:
    """Draw a horizontal bar for each (start, end, row), `half` its height to either side."""
    boxes = [[(a, y - half), (b, y - half), (b, y + half), (a, y + half)] for a, b, y in spans]
    return ax.add_collection(PolyCollection(boxes, **look), autolim=False)


def frame(ax: Axes, xlabel: str, ylabel: str = "") -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=NORMAL)
    ax.set_xlabel(xlabel, size=NORMAL, parse_math=False)
    ax.set_ylabel(ylabel, size=NORMAL, parse_math=False)


def whole_ticks(axis: Axis, bins: int | Literal["auto"] = "auto", whole: bool = True) -> None:
    """Tick `axis` as matplotlib would, but at whole numbers and with at most `bins` gaps."""
    axis.set_major_locator(MaxNLocator(bins, integer=whole, steps=[1, 2, 2.5, 5, 10]))


def time_frame(ax: Axes, start: float, end: float, clock: bool, ylabel: str = "") -> None:
    """Give `ax` a time axis. With `clock`, times are minutes after midnight."""
    frame(ax, "time of day" if clock else "time", ylabel)
    margin = 0.015 * (end - start) or 1
    ax.set_xlim(start - margin, end + margin)
    if clock:
        ax.xaxis.set_major_locator(MultipleLocator(60 * max(1, round((end - start) / 240)), start))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda minutes, _: clock_text(minutes)))


def clock_text(minutes: float) -> str:
    return "{}:{:02}".format(*divmod(round(minutes), 60))


def vehicle(index: int) -> str:
    return VEHICLES[index % len(VEHICLES)]


def title(ax: Axes, text: str) -> None:
    # A given height spares matplotlib a slow search for a free one.
    ax.set_title(text, size=LARGE, color=INK, parse_math=False, y=1.0)


def key(label: str, color: str, **look: Any) -> Line2D:
    """Return one entry of a legend: a line, or a marker alone if one is given."""
    default = _MARKER if "marker" in look else _LINE
    return Line2D([], [], label=label, color=color, **(default | look))


def legend(ax: Axes, loc: Literal["best", "upper right"] | None = None) -> None:
    """List the labelled curves of `ax`. Their labels stay text."""
    for text in ax.legend(fontsize=NORMAL, loc=loc).get_texts():
        text.set_parse_math(False)


def legend_below(ax: Axes, keys: Sequence[Line2D], *, drop: float = 0) -> None:
    """Put a legend under `ax`, lower by `drop` font sizes to clear an axis."""
    ax.legend(
        handles=keys,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=drop,
        ncols=len(keys),
        frameon=False,
        fontsize=NORMAL,
        columnspacing=1.1,
        handletextpad=0.4,
        handlelength=2 if any(each.is_dashed() for each in keys) else 1.2,
    )
