"""How the width of the time windows decides k."""

import numpy as np

from tspkit import balas
from tspkit._drawing import maps, marks, style, timelines
from tspkit._drawing.lettering import name_rows, room_for_names, stamp
from tspkit._drawing.marks import Thing
from tspkit.problems import TSPTW
from tspkit.routes import check
from tspkit.widgets import _controls, _editing
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_ORDERS = {
    "window midpoint": (1, 1),
    "ready time": (1, 0),
    "due time": (0, 1),
    "city number": (0, 0),
}

Dragged = tuple[tuple[int, tuple[float, float]], ...]  # customers, and their windows


class WindowWidth(Explorer):
    """Give every customer's window one width around its midpoint, and see k(i) and the route.

    A window that the reader has dragged keeps its ends, whatever the width. `dominates` is your
    own rule.
    """

    _hint = "Drag a window, or either of its ends. It then stays as you left it, until Reset."

    def __init__(
        self, problem: TSPTW, *, width: int = 100, dominates: balas.Dominance | None = None
    ) -> None:
        require_drawable(problem, TSPTW)
        super().__init__(height=430)
        self._problem, self._dominates = problem, dominates
        end = timelines.horizon(problem)
        self._day = problem.windows[0, 0], end
        self._handles = dict.fromkeys(("window", "opens", "closes"), "slide")
        self._midpoints = np.minimum(problem.windows, end).mean(axis=1)
        keys = maps.map_keys(problem, with_route=False)
        self._map = self._canvas.map_axes((4, 36, 380, 388), problem, keys)
        self._names = [problem.name_of(vertex) for vertex in range(problem.n)]
        left = 400 + room_for_names(self._names)
        self._rows = self._canvas.axes(left, 82, 880 - left, 342)
        timelines.frame_rows(self._rows, problem, len(problem.customers) + 1, end, clock=False)
        style.legend_below(self._rows, timelines.schedule_keys(), drop=2.9)
        step = max(1, round((end - problem.windows[0, 0]) / 40))
        controls = {
            "width": _controls.slider("window width", width, step, 20 * step, step=step, width=330),
            "order": _controls.menu("sort by", list(_ORDERS), 230),
            "objective": _controls.menu("minimise", ["distance", "makespan"], 200),
        }
        self._undo = _controls.button("Reset", self._reset)
        self._start(controls, [[*controls.values(), self._undo]], dragged=())
        self._opening |= {"width": self._value("width")}

    @property
    def problem(self) -> TSPTW:
        """The problem with the windows that are shown."""
        return self._widened(self._value("width"), self._value("dragged"))

    def _widened(self, width: int, dragged: Dragged) -> TSPTW:
        windows, customers = self._problem.windows.copy(), self._problem.customers
        around = self._midpoints[customers, None] + (-width / 2, width / 2)
        windows[customers] = np.maximum(around, 0)
        for customer, window in dragged:
            windows[customer] = window
        return self._problem.replace(windows=windows)

    def _drag(self, thing: Thing, x: float, y: float) -> None:
        part, customer = thing
        window = _editing.dragged_window(self.problem.windows[customer], part, x, self._day)
        self._set(dragged=tuple((dict(self._value("dragged")) | {customer: window}).items()))

    def _draw(self, width: int, order: str, objective: str, dragged: Dragged) -> str:
        problem = self._widened(width, dragged)
        cities = [0, *sorted(problem.customers, key=lambda c: problem.windows[c] @ _ORDERS[order])]
        k = balas.window_k(problem, cities)
        result = solve_live(problem, objective=objective, order=cities, dominates=self._dominates)
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, result.route)
        timelines.draw_windows(self._rows, problem, cities)
        timelines.draw_handles(self._rows, problem, cities)
        name_rows(self._rows, [self._names[city] for city in cities])
        points = [(self._rows.get_xlim()[1], row) for row in range(len(k))]
        texts = [f"k = {value}" for value in k]
        stamp(self._rows, points, texts, offsets=[(27, 0)] * len(k))
        marks.remark(self._rows, zip(map(timelines.window_thing, cities), texts, strict=True))
        sentence = f"{verdict(result)}\nIn this order, max k = {max(k)}."
        if not result.route:
            return sentence
        report = check(problem, result.route)
        timelines.draw_progress(self._rows, problem, cities, report.schedule)
        return (
            f"{sentence} The route is {report.distance:.6g} long and ends at {report.makespan:.6g}."
        )
