"""The part of `check` that loads and unloads a truck with stacks."""

import math
from collections.abc import Mapping

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.wording import listed
from tspkit.problems import PDTSPMS
from tspkit.routes._limits import rounding
from tspkit.routes._packing import pack, room_taken
from tspkit.routes._report import Loading, Stop


def checked_loading(problem: PDTSPMS, loading: object) -> Loading:
    items = range(1, problem.pairs + 1)
    if not isinstance(loading, Mapping) or set(loading) != set(items):
        raise InputError(f"loading must map each of the items 1 to {problem.pairs} to its stack")
    return {
        item: validate.integer(f"loading[{item}]", loading[item], least=1, most=problem.stacks)
        for item in items
    }


def replay_stacks(
    problem: PDTSPMS, schedule: list[Stop], loading: Loading | None, time_limit: float
) -> tuple[list[Stop], Loading | None, list[str]]:
    """Return the schedule with its loads, the loading, and the rules that are broken.

    Without a loading, one is sought. If there is none, the schedule stays as it is.
    """
    route, name, pairs = [stop.vertex for stop in schedule], problem.name_of, problem.pairs
    place = {vertex: at for at, vertex in enumerate(route)}
    violations = [
        f"{name(pairs + item)} is visited before {name(item)}"
        for item in range(1, pairs + 1)
        if place.get(pairs + item, math.inf) < place.get(item, -1)
    ]
    if loading is None:
        stops = [vertex for vertex in route if vertex]
        if violations or sorted(stops) != problem.customers:
            return schedule, None, violations
        loading, obstacle = pack(problem, stops, time_limit)
        if loading is None:
            return schedule, None, [obstacle]
    stacks: list[tuple[int, ...]] = [()] * max(loading.values(), default=0)
    loaded = []
    for stop in schedule:
        if stop.vertex:
            violations += _serve(problem, stop.vertex, loading, stacks)
        load = room_taken(problem, [item for stack in stacks for item in stack])
        loaded.append(stop._replace(load=load, stacks=tuple(stacks)))
    return loaded, loading, violations


def _serve(
    problem: PDTSPMS, vertex: int, loading: Loading, stacks: list[tuple[int, ...]]
) -> list[str]:
    """Load or unload, by force if need be, and return what is wrong with that."""
    item = vertex if vertex <= problem.pairs else vertex - problem.pairs
    number, where = loading[item], f"at {problem.name_of(vertex)}"
    stack = stacks[number - 1]
    if vertex == item:
        stacks[number - 1] = (*stack, item)
        if (load := room_taken(problem, (*stack, item))) > problem.capacity + rounding(load):
            return [
                f"{where}, item {item} fills stack {number} to {load:.10g}, "
                f"above the capacity of {problem.capacity:.10g}"
            ]
    elif item in stack:
        stacks[number - 1] = tuple(other for other in stack if other != item)
        if above := stack[stack.index(item) + 1 :]:
            return [f"{where}, item {item} is blocked by {listed(above)} in stack {number}"]
    return []
