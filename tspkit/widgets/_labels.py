"""The undominated labels of a node, and the route behind each."""

from collections.abc import Iterator
from itertools import islice

from ipywidgets import Widget

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit._drawing import maps, pareto, style
from tspkit._drawing.embedding import places
from tspkit.balas import DeadEnds, State
from tspkit.problems import ETSPTW
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable

_NODES_PER_LAYER = 8


class ParetoLabels(Explorer):
    """Choose a node, see its undominated labels, and follow each label's route on the map.

    The menu offers the nodes with the most labels in each layer, those without a dead end first.
    The widget opens on the layer `served`, or else on `node`, a key of `balas.pareto_labels`.
    """

    def __init__(
        self, problem: ETSPTW, *, served: int = 4, node: State | None = None, clock: bool = False
    ) -> None:
        require_drawable(problem, ETSPTW)
        self._fronts = {
            each: sorted(front) for each, front in balas.pareto_labels(problem).items() if each[1]
        }
        if not self._fronts:
            raise InputError("problem has no labels to show: no first customer can be served")
        self._opening = [each for each in self._fronts if each == node]
        if self._opening:
            served = len(self._opening[0][0])
        elif node is not None:
            raise InputError(
                "node must be (the set of customers served, the last of them), and have a label"
            )
        self._dead_ends = DeadEnds(problem)
        super().__init__(height=420)
        self._problem = problem
        self._clock = clock
        ring = style.key("served", style.CHOSEN, marker="o", mec=style.INK)
        keys = [*maps.map_keys(problem, with_route=False), ring]
        self._map = self._canvas.map_axes((20, 36, 480, 380), problem, keys)
        self._table = self._canvas.axes(510, 36, 445, 380)
        pareto.frame_pareto(self._table)
        deepest = max(len(cities) for cities, _ in self._fronts)
        self._start(
            {
                "served": _controls.slider("served", served, 1, deepest, width=230),
                "node": _controls.menu("node", [], width=330),
                "label": _controls.slider("label", 1, 1, 1, width=240),
            }
        )

    def _adjust(self, changed: Widget | None) -> None:
        served, node, label = self.controls.values()
        if changed not in (node, label):
            layer = self._offered(served.value)
            node.options = [
                (f"{rank}. {self._problem.name_of(each[1])}, {self._count(each)}", each)
                for rank, each in enumerate(layer, 1)
            ]
            node.value = layer[0]
        if changed is not label:
            label.value = 1
            label.max = len(self._fronts[node.value])

    def _offered(self, served: int) -> list[State]:
        layer = [each for each in self._fronts if len(each[0]) == served]
        layer.sort(key=lambda each: -len(self._fronts[each]))
        opening = [each for each in self._opening if each in layer]
        sound = islice((each for each in layer if not any(self._dead(each))), _NODES_PER_LAYER)
        return list(dict.fromkeys([*opening, *sound, *layer]))[:_NODES_PER_LAYER]

    def _dead(self, node: State) -> Iterator[bool]:
        return (self._dead_ends.is_dead(node, label) for label in self._fronts[node])

    def _count(self, node: State) -> str:
        return counted(len(self._fronts[node]), "label")

    def _draw(self, served: int, node: State, label: int) -> str:
        problem = self._problem
        front = self._fronts[node]
        route = front[label - 1].route
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, route)
        points = places(problem)[list(node[0])]
        style.markers(self._map, points, s=100, c=style.CHOSEN, ec=style.INK, zorder=4.5)
        pareto.draw_pareto(self._table, front, self._clock, chosen=label - 1)
        lost = len(pareto.lost_without_time(front))
        labels = self._count(node)
        if len(front) > pareto.ROWS_PER_PAGE:
            labels += f", shown {pareto.ROWS_PER_PAGE} at a time"
        dead = list(self._dead(node))
        return (
            f"This node has {labels}. Dead ends: {sum(dead) or 'none'}. "
            f"Ignoring time would lose {lost}.\n"
            f"Label {label}{', a dead end' if dead[label - 1] else ''}: "
            f"{' → '.join(map(problem.name_of, route))}"
        )
