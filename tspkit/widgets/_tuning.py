"""The penalties of a lower bound, tuned step by step."""

from collections import Counter
from itertools import pairwise

import numpy as np

from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit._drawing import bounds, edges, maps, marks, style
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import stamp
from tspkit.problems import TSPTW
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_MOST_STEPS = 80


class BoundTuning(Explorer):
    """Tune the penalties step by step: the relaxed tour, its bound, and the labels left."""

    def __init__(self, problem: TSPTW) -> None:
        require_drawable(problem, TSPTW)
        self._problem = problem
        self._full = solve_live(problem, bounds=True, tuning_steps=_MOST_STEPS)
        if not (self._full.route and self._full.trace and self._full.trace.tuning):
            raise InputError(f"there is no bound to tune. {verdict(self._full)}")
        super().__init__(height=400)
        self._steps = self._full.trace.tuning
        keys = [style.key("relaxed tour", style.ROUTE), edges.ring_key("not visited just once")]
        self._map = self._canvas.map_axes((10, 40, 446, 354), problem, keys, drop=0.2)
        self._bounds = self._canvas.axes(560, 252, 390, 140)
        self._labels = self._canvas.axes(560, 52, 390, 140)
        self._frame_charts()
        step = _controls.slider("step", min(16, len(self._steps)), 1, len(self._steps), width=620)
        self._start({"step": step}, [[self._player(step, seconds=0.6), step]])

    def _frame_charts(self) -> None:
        steps = range(1, len(self._steps) + 1)
        low, goal = self._steps[0].bound, self._full.cost
        bounds.frame_bound(self._bounds, "step", steps, low, goal, "best route", room=0.3)
        ax = self._labels
        plain = solve_live(self._problem, bounds=False).trace.layer_sizes
        style.frame(ax, "layer", "labels")
        ax.plot(plain, color=style.INK, ls="--", lw=2.2)
        ax.set(xlim=(0, len(self._problem.customers) + 1), ylim=(0, 1.5 * max(plain)))
        keys = [
            style.key("without", style.INK, ls="--"),
            style.key("with the bound", style.ROUTE),
        ]
        ax.legend(
            handles=keys,
            ncols=2,
            frameon=False,
            fontsize=style.NORMAL,
            loc="upper center",
            borderpad=0,
        )

    def _draw(self, step: int) -> str:
        problem = self._problem
        steps = self._steps[:step]
        visits = Counter(steps[-1].tour)
        wrong = [customer for customer in problem.customers if visits[customer] != 1]
        maps.draw_vertices(self._map, problem)
        maps.draw_arcs(self._map, problem, list(dict.fromkeys(pairwise(steps[-1].tour))))
        edges.ring(self._map, problem, wrong)
        counts = [f"×{visits[v]}" for v in wrong]
        corners = places(problem)[wrong] + np.ptp(self._map.get_xlim()) * np.array([0.045, 0.04])
        style.markers(self._map, corners, s=330, c=style.INK, lw=0, zorder=4.8, clip_on=False)
        stamp(self._map, corners, counts, color="white", size=style.SMALL)
        numbers = np.arange(1, step + 1)
        self._bounds.plot(numbers, [each.bound for each in steps], color=style.ROUTE, lw=2.6)
        values = [(number, each.value) for number, each in enumerate(steps, 1)]
        style.markers(self._bounds, values, s=16, c=style.GREY)
        floor = self._bounds.get_ylim()[0]
        too_low = [(number, floor) for number, value in values if value < floor]
        style.markers(self._bounds, too_low, marker="v", s=36, c=style.GREY, clip_on=False)
        marks.add_points(self._bounds, "step", values)
        sizes = solve_live(problem, bounds=True, tuning_steps=step).trace.layer_sizes
        self._labels.fill_between(
            range(len(sizes)), sizes, fc=style.PALE_ROUTE, ec=style.ROUTE, lw=2
        )
        marks.add_points(self._labels, "layer", enumerate(sizes))
        skipped = sum(visits[v] == 0 for v in wrong)
        left = sum(sizes) - 1
        return (
            f"This tour skips {skipped} and repeats {len(wrong) - skipped} of the customers. The "
            f"best bound so far is {steps[-1].bound:.5g}.\n"
            + (
                f"The proof takes {counted(left, 'label')}."
                if left
                else "The proof needs no label at all."
            )
        )
