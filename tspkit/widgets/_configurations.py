"""Two configurations of GILS-RVND, side by side."""

from functools import lru_cache
from statistics import fmean
from typing import Any

import ipywidgets
from ipywidgets import Widget
from matplotlib.axes import Axes

from tspkit import plot
from tspkit._base import validate
from tspkit.compare import Comparison, Row, tabulate
from tspkit.ils import THESIS_NEIGHBOURHOODS, Kick
from tspkit.problems import TSP, TSPTW
from tspkit.routes import Result
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_searchable
from tspkit.widgets._live import solve_live
from tspkit.widgets._screen.dials import Dials
from tspkit.widgets._settings import Neighbourhoods, SearchControls, SearchOptions


class Configurations(Explorer):
    """Compare two configurations of GILS-RVND over several seeds.

    Reference gaps are measured from `known`, or without it from the best of the runs shown.
    `neighbourhoods` and `kick`, as in `solve`, are those of A.
    """

    def __init__(
        self,
        problem: TSP | TSPTW,
        *,
        known: float | None = None,
        neighbourhoods: Neighbourhoods | None = None,
        kick: Kick | None = None,
    ) -> None:
        require_searchable(problem, TSP, TSPTW)
        super().__init__(height=290, keeps_axes=False)
        self._problem = problem
        self._search = lru_cache(maxsize=512)(self._solve)
        self._known = {} if known is None else {"": validate.number("known", known)}
        boxes = (62, 52, 280, 232), (412, 52, 230, 232), (768, 52, 182, 232)
        self._panels = [self._canvas.axes(*box) for box in boxes]
        controls: dict[str, Widget] = {}
        rows = []
        if neighbourhoods is None and kick is None:
            neighbourhoods = ["swap"]
        self._setups = {
            "A": SearchControls(neighbourhoods, kick, patience=10, prefix="A "),
            "B": SearchControls(THESIS_NEIGHBOURHOODS, None, patience=10, prefix="B "),
        }
        for side, setup in self._setups.items():
            controls |= setup.controls
            rows += [[_heading("" if at else side), *row] for at, row in enumerate(setup.rows)]
        seeds = _controls.slider("seeds", 8, 2, 12, step=2, width=190)
        seeds.continuous_update = False
        self._start(controls | {"seeds": seeds}, [*rows[:-1], [*rows[-1], seeds]])

    def _solve(self, options: SearchOptions, seed: int) -> Result:
        self._say(f"Running seed {seed}…")  # the largest settings take some seconds
        return solve_live(self._problem, "gils-rvnd", seed=seed, record=0, **dict(options))

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        for setup in self._setups.values():
            setup.adjust(dials, changed)

    def _settings(self) -> str:
        return "the neighbourhoods, k, α, patience and restarts of A and B, and the seeds"

    def _draw(self, **values: Any) -> str:
        results = {
            ("", side): [
                self._search(setup.options(values), seed) for seed in range(values["seeds"])
            ]
            for side, setup in self._setups.items()
        }
        comparison = Comparison(tabulate(results, self._known), interrupted=False)
        charts = plot.convergence, plot.gaps, plot.gains
        for chart, ax in zip(charts, self._panels, strict=True):
            _wipe(ax)
            chart(comparison, ax=ax)
        return "\n".join(map(_summary, comparison.rows))


def _wipe(ax: Axes) -> None:
    """Like `clear`, but keep the ticks, which are slow to make."""
    for artist in filter(None, [*ax.lines, *ax.patches, ax.get_legend()]):
        artist.remove()
    ax.containers.clear()
    ax.relim()
    ax.autoscale()


def _heading(text: str) -> Widget:
    return ipywidgets.HTML(f"<b>{text}</b>", layout={"width": "18px"})


def _summary(row: Row) -> str:
    tallies = [result.trace.neighbourhoods.values() for result in row.results]
    evaluations = fmean(sum(tally.evaluations for tally in each) for each in tallies)
    found = f"{row.found} of {len(row.results)} runs found a route"
    if row.found:
        found += f"; best {row.best:.6g}, mean reference gap {row.gap:z.2f}%"
    if any(result.message.startswith("the time limit") for result in row.results):
        found += ", with some runs cut short"
    effort = f"{1000 * row.seconds:.0f} ms and {evaluations:,.0f} evaluations"
    return f"{row.method}: {found}. A run took {effort}."
