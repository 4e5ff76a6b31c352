from collections import Counter
from itertools import pairwise

import numpy as np

from tspkit._base.errors import InputError
from tspkit._drawing import edges, maps, style
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import stamp
from tspkit.problems import TSPTW
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer, require_drawable, solve_live, verdict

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
        self._map = self._canvas.axes(10, 40, 446, 354)
        maps.frame_map(self._map, problem)
        keys = [style.key("relaxed tour", style.ROUTE), edges.ring_key("not visited just once")]
        style.legend_below(self._map, keys, drop=0.2)
        self._bounds = self._canvas.axes(560, 252, 390, 140)
        self._labels = self._canvas.axes(560, 52, 390, 140)
        self._frame_charts()
        step = _controls.slider("step", min(10, len(self._steps)), 1, len(self._steps), width=640)
        self._play = _controls.Play(step, pause=0.5)
        self._start({"step": step}, [[self._play, step]])

    def _frame_charts(self) -> None:
        ax, high, low = self._bounds, self._full.cost, self._steps[0].bound
        margin = 0.3 * (high - low) or 1
        style.frame(ax, "step", "lower bound")
        ax.set(xlim=(0.5, len(self._steps) + 0.5), ylim=(low - margin, high + margin))
        ax.axhline(high, color=style.GREY, ls=":", lw=2)
        ax.text(1, high + margin / 5, f"best route {high:.5g}", size=style.NORMAL)
        ax, plain = self._labels, solve_live(self._problem, bounds=False).trace.layer_sizes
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
        problem, steps = self._problem, self._steps[:step]
        visits = Counter(steps[-1].tour)
        wrong = [customer for customer in problem.customers if visits[customer] != 1]
        maps.draw_vertices(self._map, problem)
        maps.draw_arcs(self._map, problem, list(dict.fromkeys(pairwise(steps[-1].tour))))
        edges.ring(self._map, problem, wrong)
        counts, above = [f"×{visits[v]}" for v in wrong], [(22, 14)] * len(wrong)
        stamp(self._map, places(problem)[wrong], counts, offsets=above, halo=True)
        numbers = np.arange(1, step + 1)
        self._bounds.plot(numbers, [each.bound for each in steps], color=style.ROUTE, lw=2.6)
        style.markers(
            self._bounds,
            [*zip(numbers, (each.value for each in steps), strict=True)],
            s=16,
            c=style.GREY,
        )
        sizes = solve_live(problem, bounds=True, tuning_steps=step).trace.layer_sizes
        self._labels.fill_between(
            range(len(sizes)), sizes, fc=style.PALE_ROUTE, ec=style.ROUTE, lw=2
        )
        skipped, left = sum(not visits[v] for v in wrong), sum(sizes) - 1
        return (
            f"This tour skips {skipped} and repeats {len(wrong) - skipped} of the customers. The "
            f"best bound so far is {steps[-1].bound:.5g}.\n"
            + (f"{left:,} labels are left." if left else "No label is left: the route is proved.")
        )
