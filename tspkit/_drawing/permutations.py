"""Tours as rows of cities, numbered from 1."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc

from tspkit import balas
from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp
from tspkit._drawing.marks import Mark
from tspkit.balas import K


def frame_permutation(ax: Axes, n: int, with_sets: bool) -> None:
    ax.set(xlim=(-0.5, n + 0.7), ylim=(-1.05, 1.9))
    ax.set_axis_off()
    stamp(ax, [(0, 0), (0, -0.75)], ["city", "position"], color=style.GREY, size=13)
    places = range(1, n + 1)
    stamp(ax, [(i, -0.75) for i in places], list(map(str, places)), color=style.GREY, size=13)
    keys = [style.key("a pair that breaks the rule", style.TROUBLE)]
    if with_sets:
        keys.append(style.key("S⁻: early", style.EARLY, marker="s"))
        keys.append(style.key("S⁺: overdue", style.OVERDUE, marker="D"))
    style.legend_below(ax, keys)


def draw_permutation(ax: Axes, tour: Sequence[int], k: K, position: int | None) -> None:
    place = {city: i for i, city in enumerate(tour, 1)}
    for low, high in balas.broken_pairs(tour, k):
        span = place[low] - place[high]
        height = 2 * (0.25 + 1.25 * span / len(tour))
        middle = ((place[low] + place[high]) / 2, 0.3)
        ax.add_artist(Arc(middle, span, height, theta2=180, color=style.TROUBLE, lw=3))
        angles = np.linspace(0, np.pi, 17)
        arch = middle + np.column_stack([span * np.cos(angles), height * np.sin(angles)]) / 2
        name, rule = f"pair {low}, {high}", f"{low} must precede {high}"
        pair = [("city", low), ("city", high)]
        marks.add(ax, [Mark(("pair", low, high), name, rule, "line", arch, lights=pair)])
    minus, plus = (set(), set()) if position is None else balas.displaced(tour, position)
    for cities, marker, fill in [
        (set(tour) - minus - plus, "o", "white"),
        (minus, "s", style.EARLY),
        (plus, "D", style.OVERDUE),
    ]:
        points = [(place[city], 0) for city in cities]
        area = min(1000, 90_000 / len(tour) ** 2) * (0.8 if marker == "D" else 1)
        shapes = style.markers(ax, points, s=area, marker=marker, c=fill, ec=style.INK, zorder=4)
        marks.attach(shapes, (("city", city) for city in cities))
    row, size = [(i, 0) for i in place.values()], min(18, 170 / len(tour))
    marks.attach(stamp(ax, row, list(map(str, tour)), size=size), (("city", city) for city in tour))
    marks.add(
        ax,
        (
            Mark(("city", city), f"city {city}", f"position {i}", "dot", (i, 0), size + 2, step=1)
            for city, i in place.items()
        ),
    )
    if position is not None:
        ax.plot([position - 0.5] * 2, [-0.95, 1.55], color=style.INK, ls="--", lw=1.5)
        stamp(ax, [(position - 0.5, 1.72)], [f"i = {position}"], size=style.LARGE)
