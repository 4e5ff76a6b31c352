"""Two formulations of one problem, racing for the proof."""

from typing import Any

import ipywidgets

from tspkit import plot
from tspkit._base.wording import counted
from tspkit._search.budget import INTERRUPTED
from tspkit.mip import Separator
from tspkit.problems import CVRP, TSP, require_problem
from tspkit.routes import Result
from tspkit.solve import solve
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer


class ProofRace(Explorer):
    """Give a TSP or a CVRP to both its formulations, and see their bounds rise.

    It opens with a race of two seconds each. Press Solve for a longer one. With your own
    `separate`, that races too.
    """

    def __init__(self, problem: TSP | CVRP, *, separate: Separator | None = None) -> None:
        require_problem(problem, TSP, CVRP)
        super().__init__(height=360, keeps_axes=False)
        cuts = "capacity" if isinstance(problem, CVRP) else "subtour"
        self._problem = problem
        self._formulations: dict[str, dict[str, Any]] = {
            f"{cuts} cuts": {"formulation": cuts},
            "MTZ": {"formulation": "mtz"},
        }
        if separate is not None:
            self._formulations["your cuts"] = {"separate": separate}
        self._results = {name: self._race(name, 2, False) for name in self._formulations}
        self._chart = self._canvas.axes(90, 56, 840, 294)
        self._progress = ipywidgets.Output()
        self._solve = _controls.button("Solve", self._run)
        seconds = _controls.slider("seconds for each", 5, 1, 60, width=480)
        self._start({"seconds": seconds}, [[seconds, self._solve], [self._progress]])

    def _race(self, name: str, seconds: int, progress: bool = True) -> Result:
        options = self._formulations[name]
        return solve(self._problem, "mip", time_limit=seconds, progress=progress, **options)

    def _run(self) -> None:
        self._solve.disabled = True
        self._results = {}
        try:
            for name in self._formulations:
                self._say(f"Solving with {name}…")
                with self._progress:  # which is where the progress bar, or an error, appears
                    self._results[name] = self._race(name, self.controls["seconds"].value)
                    self._progress.clear_output()
                self._redraw()
                if name not in self._results or self._results[name].message == INTERRUPTED:
                    break
        finally:
            self._solve.disabled = False

    def _draw(self, seconds: int) -> str:
        self._chart.clear()
        if self._results:
            plot.bounds(self._results, ax=self._chart)
        endings = [f"{name}: {_ending(each)}" for name, each in self._results.items()]
        return "\n".join([*endings, f"Press Solve to give each formulation up to {seconds} s."])


def _ending(result: Result) -> str:
    effort = f"{result.seconds:.1f} s and {counted(result.trace.nodes, 'node')}"
    if result.status == "optimal":
        return f"proved {result.cost:.6g} optimal in {effort}."
    if result.status == "infeasible":
        return f"{result.message}."
    route = f"a route of {result.cost:.6g}" if result.route else "no route"
    return f"no proof after {effort}. It has {route}, and a bound of {result.bound:.6g}."
