"""The van's labels on their way through G*."""

from collections import Counter
from functools import lru_cache, partial
from string import ascii_uppercase

import numpy as np

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit._drawing import arrivals, maps, style, timelines, van
from tspkit._drawing.arrivals import FATES, Reached, way_text
from tspkit._drawing.lettering import stamp
from tspkit.balas import Arrival, Dominance, GStar, Node
from tspkit.problems import ETSPTW
from tspkit.routes import check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import patience_with
from tspkit.widgets._screen.dials import HAND, Dials

# Beyond these, the layers no longer fit on a projector.
_MOST_CUSTOMERS, _MOST_STATIONS, _MOST_K = 6, 4, 4


class GStarLabels(Explorer):
    """Carry the van's labels through G*, and see which are kept, late, empty or dominated.

    The cities are the depot and then the customers, sorted by their windows. Long names give way
    to the numbers of that order, and to letters for the stations. `dominates` is your own rule.
    """

    _hint = (
        "Click a node, a label in it, or a row of the table. "
        "The map and the curve show the chosen label's route and charge."
    )

    def __init__(
        self,
        problem: ETSPTW,
        *,
        layer: int = 4,
        clock: bool = False,
        dominates: Dominance | None = None,
    ) -> None:
        require_drawable(problem, ETSPTW)
        if len(problem.customers) > _MOST_CUSTOMERS or len(problem.stations) > _MOST_STATIONS:
            raise InputError(
                f"G* can be drawn for at most {_MOST_CUSTOMERS} customers "
                f"and {_MOST_STATIONS} stations"
            )
        if problem.recharge == "partial":
            raise InputError("these plain labels are for full recharging: use tspkit.solve")
        super().__init__(height=460)
        self._problem = problem = _in_window_order(problem)
        self._dominates = dominates
        self._names = [problem.name_of(vertex) for vertex in range(problem.n)]
        self._k_of = balas.window_k(problem)
        self._solved = lru_cache(maxsize=64)(self._solve)
        self._handles = {"node": "pick", "label": "pick"}
        self._make_axes(clock)
        most = min(max(self._k_of), _MOST_K)
        controls = {
            "battery": _controls.scale("battery", problem.battery, np.arange(4, 17) / 8, 330),
            "k": _controls.slider("k", most, 1, most, width=200),
            "layer": _controls.slider("layer", layer, 1, len(self._k_of) + 1, width=330),
            "node": _controls.menu("node (i, j, S⁻, S⁺)", [], width=360),
            "label": _controls.slider("label", 1, 1, 1, width=300),
        }
        battery, k, layers, node, label = controls.values()
        self._start(controls, [[battery, k, node], [self._player(layers, 1.5), layers, label]])

    def _make_axes(self, clock: bool) -> None:
        canvas, problem = self._canvas, self._problem
        self._graph_ax = canvas.axes(2, 214, 956, 244)
        across, down = style.size_in_points(self._graph_ax)
        self._graph_ax.set(xlim=(0, across), ylim=(0, down))
        self._graph_ax.set_axis_off()
        style.legend_below(self._graph_ax, arrivals.arrival_keys(), drop=-0.2)
        self._table = canvas.axes(4, 2, 470, 176)
        self._table.set(xlim=(0, 1), ylim=(0, 1))
        self._table.set_axis_off()
        self._map = canvas.map_axes((482, 0, 236, 182), problem)
        self._charge = canvas.axes(776, 48, 170, 114)
        start, end = problem.windows[0, 0], timelines.horizon(problem)
        style.time_frame(self._charge, start, end, clock, "charge")
        self._charge.set(yticks=[])
        self._charge.yaxis.labelpad = 24
        style.whole_ticks(self._charge.xaxis, 2 if clock else 3)
        if clock:
            canvas.figure.time_text = style.clock_text

    def _solve(self, battery: float, k: int) -> tuple[GStar, Reached]:
        graph = GStar(len(self._k_of), [min(k, each) for each in self._k_of])
        search = partial(balas.arrivals, self._problem.replace(battery=battery), graph)
        reached = balas.with_dominance(self._dominates, search, patience_with("your rule"))
        return graph, {node: sorted(here, key=_kept_first) for node, here in reached.items()}

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        battery, k, layer, node, label = dials.values()
        graph, reached = self._solved(battery.value, k.value)
        if changed not in (HAND, "node", "label"):  # go where the best route goes
            node.value = max(graph.layers[layer.value], key=lambda each: len(reached[each]))
            label.value = 1
            if best := _best(graph, reached):
                node.value, rank = _trail(reached, graph.sink, best)[layer.value - 1]
                label.value = rank + 1
        if changed == "node":
            label.value = 1
        node.options = tuple((repr(each), each) for each in graph.layers[layer.value])
        label.limit(max(1, len(reached[node.value])))

    def _pick(self, _: str, node: Node, rank: int = 0) -> None:
        self._set(layer=node.i, node=node, label=rank + 1)

    def _draw(self, battery: float, k: int, layer: int, node: Node, label: int) -> str:
        graph, reached = self._solved(battery, k)
        problem, here = self._problem.replace(battery=battery), reached[node]
        path = [at for at, _ in _trail(reached, node, here[label - 1])] if here else [node]
        picture = arrivals.LabelGraph(self._graph_ax, graph, reached, self._names, layer)
        picture.draw(path, label - 1)
        arrivals.draw_table(self._table, reached, node, self._names, label - 1)
        maps.draw_vertices(self._map, problem)
        tally = _tally(layer, [each for at in graph.layers[layer] for each in reached[at]])
        first = f"{tally} {self._verdict(k, _best(graph, reached))}"
        if not here:
            return f"{first}\nNo label reaches the node {node}."
        self._draw_way(problem, here[label - 1])
        return f"{first}\n{self._story(problem, here[label - 1], here)}"

    def _draw_way(self, problem: ETSPTW, arrival: Arrival) -> None:
        route, ax = arrival.label.route, self._charge
        maps.draw_route(self._map, problem, route)
        ax.set_ylim(min(0, 1.3 * arrival.label.charge), 1.05 * problem.battery or 1)
        left, right = ax.get_xlim()
        levels = [(left, 0), (left, problem.battery)]
        stamp(ax, levels, ["0", f"{problem.battery:.3g}"], offsets=[(-8, 0), (-13, 0)])
        ax.plot([left, right], [0, 0], color=style.GREY, lw=0.8)
        if len(route) > 1:
            ready, due = problem.windows[route[-1]].clip(max=right)
            ax.fill_between([ready, due], *ax.get_ylim(), color=style.WINDOW, alpha=0.6, lw=0)
            stamp(ax, ((ready + due) / 2, ax.get_ylim()[1]), ["open"], offsets=[(0, 7)])
            *stops, last = check(problem, route).schedule
            van.draw_charge(ax, problem, [*stops, last._replace(departure=arrival.label.time)])
        _, marker, colour = FATES[arrival.fate]
        end = min(arrival.label.time, right), arrival.label.charge
        style.markers(ax, end, marker=marker, c=colour, s=110, lw=0, zorder=4, clip_on=False)

    def _verdict(self, k: int, best: Arrival | None) -> str:
        if self._dominates is not None:
            return f"Your rule ends with {f'{best.label.cost:.6g}' if best else 'no route'}."
        is_free = k == max(self._k_of)
        if best is None:
            return "No route exists." if is_free else f"No route respects k = {k}."
        cost = f"{best.label.cost:.6g}"
        return f"The optimum is {cost}." if is_free else f"The best route for k = {k} is {cost}."

    def _story(self, problem: ETSPTW, arrival: Arrival, here: list[Arrival]) -> str:
        label, way = arrival.label, way_text(arrival, self._names)
        city, time_text = label.route[-1], self._canvas.figure.time_text
        if arrival.fate == "empty":
            return f"{way} runs out of charge: it lacks {-label.charge:.4g}."
        if arrival.fate == "late":
            closes = f"{self._names[city]} closes at {time_text(problem.windows[city, 1])}"
            return f"{way} is too late: it arrives at {time_text(label.time)}, and {closes}."
        rivals = [each for each in here if each != arrival and each.label.dominates(label)]
        if arrival.fate == "dominated":
            if not rivals:
                return f"Your rule drops {way}, though no label here is as good in all three."
            rival = way_text(rivals[0], self._names)
            return f"{way} is dominated by {rival}, which is no longer, no later and no emptier."
        if self._dominates is not None:
            return f"Your rule keeps {way}."
        return f"{way} is kept: no other label here is as good in distance, time and charge."


def _in_window_order(problem: ETSPTW) -> ETSPTW:
    """Return the same problem with city j of G* as its vertex j - 1, and with short names."""
    cities = balas.window_order(problem)
    chargers = [station for station in problem.stations if station]
    old = cities + chargers
    names = [*map(str, range(1, len(cities) + 1)), *ascii_uppercase[: len(chargers)]]
    if problem.names and all(len(name) == 1 for name in problem.names):
        names = [problem.names[vertex] for vertex in old]
    return problem.replace(
        dist=problem.dist[np.ix_(old, old)],
        coords=None if problem.coords is None else problem.coords[old],
        windows=problem.windows[old],
        service=problem.service[old],
        stations=[old.index(station) for station in problem.stations],
        names=names,
    )


def _kept_first(arrival: Arrival) -> tuple[int, balas.Label]:
    return list(FATES).index(arrival.fate), arrival.label


def _best(graph: GStar, reached: Reached) -> Arrival | None:
    return next((each for each in reached[graph.sink] if each.fate == "kept"), None)


def _trail(reached: Reached, node: Node, arrival: Arrival) -> list[tuple[Node, int]]:
    """Return the node and the rank of each label from which this one stems, and its own."""
    here = [(node, reached[node].index(arrival))]
    if arrival.tail is None:
        return here
    route = arrival.label.route
    earlier = reached[arrival.tail]
    parent = next(each for each in earlier if route[: len(each.label.route)] == each.label.route)
    return _trail(reached, arrival.tail, parent) + here


def _tally(layer: int, came: list[Arrival]) -> str:
    fates: Counter[str] = Counter(arrival.fate for arrival in came)
    parts = [f"{fates[fate]} {words}" for fate, (words, _, _) in FATES.items() if fates[fate]]
    if not parts:
        return f"No label reaches layer {layer}."
    return f"Layer {layer} gets {counted(len(came), 'label')}: {', '.join(parts)}."
