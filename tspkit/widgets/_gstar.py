"""G*, grown one layer at a time."""

from functools import cache

from ipywidgets import Widget

from tspkit._base.errors import InputError
from tspkit._drawing import gstar, maps, style
from tspkit._drawing.embedding import places
from tspkit.balas import GStar, Node
from tspkit.problems import TSP
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable

# Beyond these, the labels of a layer no longer fit on a projector.
_MOST_CITIES, _MOST_K = 9, 4


class GStarLayers(Explorer):
    """Grow G* for the first n cities of `problem`, and choose a node to see how it is reached."""

    def __init__(self, problem: TSP, *, n: int = 8, k: int = 3, layer: int = 4) -> None:
        require_drawable(problem, TSP)
        if problem.n < 3:
            raise InputError("problem needs at least 3 cities")
        super().__init__(height=430)
        self._problem = problem
        self._solved = cache(self._solve)
        self._graph_ax = self._canvas.axes(4, 34, 700, 394)
        gstar.frame_graph(self._graph_ax, with_path=True)
        most = min(problem.n, _MOST_CITIES)
        self._map = self._canvas.map_axes((712, 34, 244, 350), self._first_cities(most))
        controls = {
            "n": _controls.slider("n", n, 3, most, width=200),
            "k": _controls.slider("k", k, 1, _MOST_K, width=200),
            "layer": _controls.slider("layer", layer, 1, most + 1, width=300),
            "node": _controls.menu("node (i, j, S⁻, S⁺)", [], width=400),
        }
        self._play = _controls.Play(controls["layer"], pause=0.9)
        *sliders, node = controls.values()
        self._start(controls, [[*sliders, self._play], [node]])

    def _first_cities(self, n: int) -> TSP:
        names = [str(city) for city in range(1, n + 1)]
        return TSP(self._problem.dist[:n, :n], coords=places(self._problem)[:n], names=names)

    def _solve(self, n: int, k: int) -> tuple[TSP, GStar, dict[Node, tuple[float, list[Node]]]]:
        problem = self._first_cities(n)
        graph = GStar(n, k)
        return problem, graph, graph.shortest_paths(problem)

    def _adjust(self, changed: Widget | None) -> None:
        n, k, layer, node = self.controls.values()
        if changed is node:
            return
        at_sink = layer.value == layer.max
        layer.max = n.value + 1
        if at_sink:  # a finished graph stays finished when n grows
            layer.value = layer.max
        _, graph, best = self._solved(n.value, k.value)
        node.options = [(repr(each), each) for each in graph.layers[layer.value]]
        node.value = best[graph.sink][1][layer.value - 1]

    def _draw(self, n: int, k: int, layer: int, node: Node) -> str:
        problem, graph, best = self._solved(n, k)
        cost, path = best[node]
        labelled = [max(layer - 1, 1), max(layer, 2)]
        gstar.draw_graph(
            self._graph_ax, graph, built=layer, labelled=labelled, path=path, chosen=node
        )
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, [each.j - 1 for each in path])
        heading = f"best for k = {k}: {cost:.6g}" if node == graph.sink else f"path: {cost:.6g}"
        self._map.text(
            0.5, 1.03, heading, ha="center", size=style.LARGE, transform=self._map.transAxes
        )
        if node == graph.source:
            return f"The source {node}: city 1 in position 1, at cost 0."
        ways = [
            f"{gstar.node_label(tail)} (case {case}): "
            f"{best[tail][0]:.6g} + {problem.dist[tail.j - 1, node.j - 1]:.6g}"
            for tail, _, case in graph.arcs_into(node)
        ]
        cities = " → ".join(str(each.j) for each in path)
        subject = "The sink" if node == graph.sink else "Node"
        return f"{subject} {node} costs {cost:.6g}, by {cities}.\nFrom {';  from '.join(ways)}."
