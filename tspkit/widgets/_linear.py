"""A linear program in two variables, and its best whole point."""

import numpy as np

from tspkit._drawing import marks, style
from tspkit._drawing.marks import Mark
from tspkit.mip import best_point
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer

_PROCESSORS = 7
_SERVER_PROFIT = 9
_BOARDS_EACH = 3, 7
_VIEW = np.array([-0.4, 10.4])
_BOARDS, _ORDER = style.AMBER, style.PURPLE


class LinearProgram(Explorer):
    """A workshop builds x desktops and y servers. Change its data, and see the optimum."""

    def __init__(self) -> None:
        super().__init__(height=400)
        self._plane = ax = self._canvas.axes(70, 52, 520, 340)
        style.frame(ax, "desktops x", "servers y")
        ax.set(xlim=_VIEW, ylim=(-0.4, 7.6), xticks=range(11), yticks=range(8))
        keys = [
            style.key("feasible", style.WINDOW, lw=12),
            style.key("processors: x + y ≤ 7", style.GREY),
            style.key("boards: 3x + 7y ≤ stock", _BOARDS, ls="-."),
            style.key("order: y ≥ ordered", _ORDER, ls=":"),
            style.key("points of equal profit", style.INK, ls="--"),
            style.key("best point", style.CHOSEN, marker="*", mec=style.INK, markersize=20),
            style.key("best whole point", style.ROUTE, marker="s", markersize=12),
        ]
        ax.legend(
            handles=keys, loc=(1.04, 0.1), frameon=False, fontsize=style.LARGE, labelspacing=1
        )
        controls = {
            "profit": _controls.slider("desktop profit", 6, 1, 12, width=400),
            "boards": _controls.slider("boards in stock", 35, 7, 56, width=400),
            "ordered": _controls.slider("servers ordered", 0, 0, 7, width=400),
            "whole": _controls.tick_box("whole computers", False),
        }
        row = list(controls.values())
        self._start(controls, [row[:2], row[2:]])

    def _draw(self, profit: int, boards: int, ordered: int, whole: bool) -> str:
        ax = self._plane
        gains = (profit, _SERVER_PROFIT)
        limits = [(1, 1, _PROCESSORS), (*_BOARDS_EACH, boards), (0, -1, -ordered)]
        looks = (style.GREY, "-"), (_BOARDS, "-."), (_ORDER, ":")
        for (a, b, c), (colour, dashes) in zip(limits, looks, strict=True):
            ax.plot(_VIEW, (c - a * _VIEW) / b, color=colour, ls=dashes, lw=2.5)
        best = best_point(gains, limits, whole=False)
        if best is None:
            needed = _BOARDS_EACH[1] * ordered
            return (
                f"No point is feasible: the order needs {needed} boards, and the stock is {boards}."
            )

        xs = np.linspace(0, _PROCESSORS, 1401)
        roof = np.min([(c - a * xs) / b for a, b, c in limits[:2]], axis=0)
        ax.fill_between(xs, ordered, roof, where=roof >= ordered, color=style.WINDOW, zorder=1)
        value = float(np.dot(gains, best))
        ax.plot(_VIEW, (value - profit * _VIEW) / _SERVER_PROFIT, color=style.INK, ls="--", lw=2)
        style.markers(ax, [best], marker="*", s=620, c=style.CHOSEN, ec=style.INK, zorder=5)
        self._mark("best point", [best], gains)
        sentence = (
            f"The best point is ({best[0]:.3g}, {best[1]:.3g}), with a profit of {value:.4g}."
        )
        if not whole:
            return sentence

        grid = np.indices((_PROCESSORS + 1, _PROCESSORS + 1)).reshape(2, -1).T
        inside = np.all([grid @ (a, b) <= c for a, b, c in limits], axis=0)
        style.markers(ax, grid[inside], s=40, c=style.ROUTE, zorder=3)
        self._mark("whole point", grid[inside].tolist(), gains)
        x, y = best_point(gains, limits, whole=True) or (0, 0)
        style.markers(ax, [(x, y)], marker="s", s=300, c=style.ROUTE, ec=style.INK, zorder=4)
        return (
            f"{sentence}\nThe best whole point is ({x:g}, {y:g}), with {np.dot(gains, (x, y)):g}."
        )

    def _mark(self, kind: str, points: list[tuple[float, float]], gains: tuple[int, int]) -> None:
        for x, y in points:
            name, profit = f"{kind} ({x:.3g}, {y:.3g})", f"profit {np.dot(gains, (x, y)):.4g}"
            marks.add(self._plane, [Mark((kind, x, y), name, profit, "dot", (x, y))])
