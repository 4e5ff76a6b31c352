"""The labels of one node as points: time against distance, and charge against distance."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp
from tspkit._drawing.marks import Mark
from tspkit._drawing.pareto import label_text
from tspkit.balas import Label

_SHADE = "#fdf6b2"


def frame_front(panels: Sequence[Axes], labels: Sequence[Label]) -> None:
    values = np.array([label[:3] for label in labels])
    margins = 0.1 * np.ptp(values, axis=0) + 1e-2 * abs(values).max(axis=0) + 1e-9
    distance, *others = np.column_stack(
        [values.min(axis=0) - margins, values.max(axis=0) + margins]
    )
    for ax, name, limits in zip(panels, ("time", "charge"), others, strict=True):
        style.frame(ax, "distance" if name == "charge" else "", name)
        ax.set(xlim=distance, ylim=limits)
        ax.xaxis.set_major_locator(MaxNLocator(4))
        ax.yaxis.set_major_locator(MaxNLocator(3))
    times = panels[0]
    times.tick_params(labelbottom=False)
    times.yaxis.set_major_formatter(FuncFormatter(lambda time, _: marks.time_text(times, time)))


def front_keys() -> list[Line2D]:
    return [
        style.key("kept", "white", marker="o", mec=style.INK),
        style.key("dominated", style.FAINT, marker="s", mec=style.GREY),
    ]


def draw_front(
    panels: Sequence[Axes], named: Mapping[str, Label], kept: int, picked: Sequence[int]
) -> None:
    """The first `kept` labels are the front. Shade all that the last picked one dominates."""
    labels, names = list(named.values()), list(named)
    for column, ax in enumerate(panels, 1):
        points = np.array([(label.cost, label[column]) for label in labels])
        worst = ax.get_xlim()[1], ax.get_ylim()[1 if column == 1 else 0]  # late, or empty
        corner = points[picked[-1]]
        ax.add_artist(Rectangle(corner, *(worst - corner), fc=_SHADE, zorder=0.5))
        style.markers(ax, points[kept:], marker="s", s=150, c=style.FAINT, ec=style.GREY, zorder=2)
        stamp(ax, points[kept:], names[kept:], size=10).set_zorder(2.1)
        # One by one, so that a label hides the number of one that it covers.
        for layer, at in enumerate(dict.fromkeys([*range(kept), *picked])):
            fill = style.CHOSEN if at in picked else "white"
            zorder = (4 if at in picked else 3) + layer / 1000
            marker = "o" if at < kept else "s"
            ax.plot(*points[at], marker, ms=15, mfc=fill, mec=style.INK, zorder=zorder)
            stamp(ax, points[at], [names[at]], size=10).set_zorder(zorder)
        for at in [*range(kept, len(labels)), *range(kept)]:
            numbers = label_text(ax, labels[at])
            marks.add(
                ax, [Mark(("label", at), f"label {names[at]}", numbers, "dot", points[at], 8)]
            )
