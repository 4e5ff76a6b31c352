"""How the width of the time windows decides k."""

import numpy as np

from tspkit import balas
from tspkit._drawing import maps, style, timelines
from tspkit._drawing.lettering import name_rows, room_for_names, stamp
from tspkit.problems import TSPTW
from tspkit.routes import check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_ORDERS = {
    "window midpoint": (1, 1),
    "ready time": (1, 0),
    "due time": (0, 1),
    "city number": (0, 0),
}


class WindowWidth(Explorer):
    """Give every customer's window one width around its midpoint, and see k(i) and the route."""

    def __init__(self, problem: TSPTW, *, width: int = 100) -> None:
        require_drawable(problem, TSPTW)
        super().__init__(height=430)
        self._problem = problem
        end = timelines.horizon(problem)
        self._midpoints = np.minimum(problem.windows, end).mean(axis=1)
        keys = maps.map_keys(problem, with_route=False)
        self._map = self._canvas.map_axes((4, 36, 380, 388), problem, keys)
        self._names = [problem.name_of(vertex) for vertex in range(problem.n)]
        left = 400 + room_for_names(self._names)
        self._rows = self._canvas.axes(left, 82, 880 - left, 342)
        timelines.frame_rows(self._rows, problem, len(problem.customers) + 1, end, clock=False)
        style.legend_below(self._rows, timelines.schedule_keys(), drop=2.9)
        step = max(1, round((end - problem.windows[0, 0]) / 40))
        self._start(
            {
                "width": _controls.slider(
                    "window width", width, step, 20 * step, step=step, width=340
                ),
                "order": _controls.menu("sort by", list(_ORDERS), 240),
                "objective": _controls.menu("minimise", ["distance", "makespan"], 210),
            }
        )

    def _widened(self, width: int) -> TSPTW:
        windows, customers = self._problem.windows.copy(), self._problem.customers
        around = self._midpoints[customers, None] + (-width / 2, width / 2)
        windows[customers] = np.maximum(around, 0)
        return self._problem.replace(windows=windows)

    def _draw(self, width: int, order: str, objective: str) -> str:
        problem = self._widened(width)
        cities = [0, *sorted(problem.customers, key=lambda c: problem.windows[c] @ _ORDERS[order])]
        k = balas.window_k(problem, cities)
        result = solve_live(problem, objective=objective, order=cities)
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, result.route)
        timelines.draw_windows(self._rows, problem, cities)
        name_rows(self._rows, [self._names[city] for city in cities])
        points = [(self._rows.get_xlim()[1], row) for row in range(len(k))]
        stamp(self._rows, points, [f"k = {value}" for value in k], offsets=[(27, 0)] * len(k))
        sentence = f"{verdict(result)}\nIn this order, max k = {max(k)}."
        if not result.route:
            return sentence
        report = check(problem, result.route)
        timelines.draw_progress(self._rows, problem, cities, report.schedule)
        return (
            f"{sentence} The route is {report.distance:.6g} long and ends at {report.makespan:.6g}."
        )
