"""How a fleet's best trips depend on the capacity."""

import math

from tspkit._base.wording import counted
from tspkit._drawing import fleets, maps
from tspkit.problems import CVRP
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_MOST_SETTINGS = 70
_PROVED_AT_ONCE = 13  # vertices; up to here, a first route costs more time than it saves


class FleetCapacity(Explorer):
    """Drag the capacity, and see the best trips and what each carries."""

    def __init__(self, problem: CVRP) -> None:
        require_drawable(problem, CVRP)
        super().__init__(height=420)
        self._problem = problem
        keys = maps.map_keys(problem, with_route=True)
        self._map = self._canvas.map_axes((4, 36, 560, 380), problem, keys)
        self._loads = self._canvas.axes(610, 56, 335, 352)
        self._framed = 0.0
        total = max(problem.demands.sum(), problem.capacity)
        step = math.ceil(total / _MOST_SETTINGS) if total >= 10 else total / 20
        # From too small for the largest demand to large enough for all, through the problem's own.
        low, high = (
            math.ceil((end - problem.capacity) / step) for end in (problem.demands.max(), total)
        )
        capacities = [problem.capacity + step * count for count in range(min(low - 1, 0), high + 1)]
        options = [(f"{each:.5g}", each) for each in capacities if each > step / 1000]
        sizes = sorted({*range(1, min(problem.n, 9)), problem.vehicles or 1})
        vehicles = _controls.menu(
            "vehicles", [("any number", 0), *((f"exactly {k}", k) for k in sizes)], 230
        )
        vehicles.value = problem.vehicles or 0
        capacity = _controls.labelled_slider("capacity", options, problem.capacity, 540)
        self._start({"capacity": capacity, "vehicles": vehicles})

    def _draw(self, capacity: float, vehicles: int) -> str:
        problem = self._problem.replace(capacity=capacity, vehicles=vehicles or None)
        result = solve_live(problem, "mip", warm_start=problem.n > _PROVED_AT_ONCE)
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, result.route)
        # The load axis follows the capacity in steps, since painting it again is slow.
        room = 1.5 ** math.ceil(math.log(capacity, 1.5) + 1e-9)
        if room != self._framed:
            self._canvas.forget_background()
            self._framed = room
        fleets.draw_loads(self._loads, problem, result.route, room)
        if not result.route:
            return verdict(result)
        total = problem.demands.sum()
        return (
            f"{verdict(result)}\n{counted(len(result.trips), 'vehicle')} out. "
            f"The total demand of {total:g} would fill {total / capacity:.2f}."
        )
