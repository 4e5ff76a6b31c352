"""G*, grown one layer at a time."""

from functools import cache
from itertools import pairwise, takewhile

from tspkit._base.errors import InputError
from tspkit._base.own_code import require_function
from tspkit._base.wording import shortened
from tspkit._drawing import gstar, maps, marks, style
from tspkit._drawing.embedding import places
from tspkit.balas import GStar, Node, Review, Successors, set_text
from tspkit.problems import TSP
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._screen.dials import HAND, Dials

# Beyond these, the labels of a layer no longer fit on a projector.
_MOST_CITIES, _MOST_K = 9, 4

Path = tuple[Node, ...]


class GStarLayers(Explorer):
    """Grow G* for the first n cities of `problem`. Click a node, or a whole path through it.

    With your own `successors`, it marks the arcs that they miss and those that they add.
    """

    _hint = (
        "Click a node, and then one of its successors in each layer, to build a tour. "
        "Zoom with + and −, and drag to look round."
    )
    _zooms = True

    def __init__(
        self,
        problem: TSP,
        *,
        n: int = 8,
        k: int = 3,
        layer: int = 4,
        successors: Successors | None = None,
    ) -> None:
        require_drawable(problem, TSP)
        if problem.n < 3:
            raise InputError("problem needs at least 3 cities")
        super().__init__(height=430)
        self._problem = problem
        self._successors = successors
        if successors is not None:
            require_function("successors", successors)
            self._hint = "Click a node, to read which of its arcs are missing or extra."
        self._reviewed = cache(self._review)
        self._solved = cache(self._solve)
        self._handles = {"node": "pick"}
        self._graph_ax = self._canvas.axes(4, 34, 700, 394)
        gstar.frame_graph(self._graph_ax, with_path=True, is_own=successors is not None)
        most = min(problem.n, _MOST_CITIES)
        self._map = self._canvas.map_axes((712, 34, 244, 350), self._first_cities(most))
        controls = {
            "n": _controls.slider("n", n, 3, most, width=210),
            "k": _controls.slider("k", k, 1, _MOST_K, width=210),
            "layer": _controls.slider("layer", layer, 1, most + 1, width=500),
            "node": _controls.menu("node (i, j, S⁻, S⁺)", [], width=380),
        }
        n_slider, k_slider, layers, node = controls.values()
        rows = [[n_slider, k_slider, node], [self._player(layers, seconds=1), layers]]
        self._start(controls, rows, walked=(), grown=0)

    def _first_cities(self, n: int) -> TSP:
        names = [str(city) for city in range(1, n + 1)]
        return TSP(self._problem.dist[:n, :n], coords=places(self._problem)[:n], names=names)

    def _solve(self, n: int, k: int) -> tuple[TSP, GStar, dict[Node, tuple[float, list[Node]]]]:
        problem = self._first_cities(n)
        if self._successors is not None:
            own, review = self._reviewed(n, k)
            return problem, review.shown, own.shortest_paths(problem)
        graph = GStar(n, k)
        return problem, graph, graph.shortest_paths(problem)

    def _review(self, n: int, k: int) -> tuple[GStar, Review]:
        own = GStar(n, k, successors=self._successors, trim=False)
        return own, Review(own)

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        n, k, layer, node, walked, grown = dials.values()
        if changed != HAND:
            walked.value, grown.value = (), 0
        if changed == "node":
            return
        at_sink = layer.value == layer.max
        layer.limit(n.value + 1)
        if at_sink:  # a finished graph stays finished when n grows
            layer.value = layer.max
        _, graph, best = self._solved(n.value, k.value)
        node.options = tuple((repr(each), each) for each in graph.layers[layer.value])
        if self._successors is None:
            node.value = (walked.value or best[graph.sink][1])[layer.value - 1]
        elif changed != HAND:  # go where the rule is wrong, or else where its best path goes
            _, review = self._reviewed(n.value, k.value)
            wanted = [arc.tail for arc in [*review.extra, *review.missing]]
            wanted += best[graph.sink][1] if graph.sink in best else []
            here = graph.layers[layer.value]
            node.value = next(each for each in [*wanted, *here] if each in here)

    def _pick(self, _: str, node: Node) -> None:
        """Go on from the reader's path if an arc allows it, and else from the node's best path."""
        n, k, layer, grown = map(self._value, ("n", "k", "layer", "grown"))
        _problem, graph, best = self._solved(n, k)
        if self._successors is not None:
            return self._set(layer=node.i, node=node)
        before = self._value("walked")[: node.i - 1]
        if before and any(arc.tail == before[-1] for arc in graph.arcs_into(node)):
            walked = (*before, node)
        else:
            walked = tuple(best[node][1])
        self._set(layer=node.i, walked=walked, grown=max(grown, layer, min(node.i, n) + 1))

    def _draw(self, n: int, k: int, layer: int, node: Node, walked: Path, grown: int) -> str:
        if self._successors is not None:
            return self._draw_review(n, k, layer, node)
        problem, graph, best = self._solved(n, k)
        cost, path = best[node]
        first = min(layer, n) if walked else max(layer - 1, 1)  # a walker looks ahead
        gstar.draw_graph(
            self._graph_ax,
            graph,
            built=max(layer, grown),
            labelled=[first, first + 1],
            path=walked or path,
            chosen=node,
        )
        marks.remark(self._graph_ax, ((("node", v), f"costs {best[v][0]:.6g}") for v in best))
        lengths = ((a, b, problem.dist[a.j - 1, b.j - 1]) for a, b, _ in graph.arcs)
        marks.remark(self._graph_ax, ((("arc", a, b), f"length {d:.6g}") for a, b, d in lengths))
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, [each.j - 1 for each in path])
        own = [(a.j - 1, b.j - 1) for a, b in pairwise(walked)]
        if walked and list(walked) != path:
            maps.draw_arcs(self._map, problem, own, 0.35, color=style.TROUBLE, dashed=True)
        heading = f"best for k = {k}: {cost:.6g}" if node == graph.sink else f"path: {cost:.6g}"
        self._map.text(
            0.5, 1.03, heading, ha="center", size=style.LARGE, transform=self._map.transAxes
        )
        lines = [_arrival(node, cost, path, graph)]
        ways = [
            f"{gstar.node_label(tail)} (case {case}): "
            f"{best[tail][0]:.6g} + {problem.dist[tail.j - 1, node.j - 1]:.6g}"
            for tail, _, case in graph.arcs_into(node)
        ]
        if ways:
            lines.append(f"From {';  from '.join(ways)}.")
        if walked:
            length = sum(problem.dist[leg] for leg in own)
            lines.append(_walk_text(walked, length, cost, graph))
        return "\n".join(lines)

    def _draw_review(self, n: int, k: int, layer: int, node: Node) -> str:
        (problem, graph, best), (_, review) = self._solved(n, k), self._reviewed(n, k)
        cost, path = best.get(graph.sink, (0, []))
        first, nodes = min(layer, n), set(graph.nodes)
        drawn = list(takewhile(nodes.__contains__, path))
        gstar.draw_graph(
            self._graph_ax,
            graph,
            built=n + 1,
            labelled=[first, first + 1],
            path=drawn,
            chosen=node,
            review=review,
        )
        maps.draw_vertices(self._map, problem)
        maps.draw_arcs(
            self._map, problem, [(a.j - 1, b.j - 1) for a, b in pairwise(path) if a.j != b.j]
        )
        outcome = (
            f"Your shortest path, {_cities(path)}, costs {cost:.6g}."
            if path
            else "No path of yours reaches the sink."
        )
        return f"{review.summary()} {outcome}\n{_faults(node, review, node in best)}"


def _faults(node: Node, review: Review, is_reached: bool) -> str:
    if not is_reached:
        return f"Your rule never reaches {node}."
    if node not in review.true.nodes:
        return f"No tour that respects k passes {node}."
    parts = [
        f"{verb} {',  '.join(shortened(heads, 4))}"
        for verb, arcs in (("misses", review.missing), ("wrongly adds", review.extra))
        if (heads := [gstar.node_label(arc.head) for arc in arcs if arc.tail == node])
    ]
    return f"From {node}, your rule {' and '.join(parts) or 'is right'}."


def _cities(path: Path | list[Node]) -> str:
    return " → ".join(str(each.j) for each in path)


def _arrival(node: Node, cost: float, path: list[Node], graph: GStar) -> str:
    if node == graph.source:
        return f"The source {node}: city 1 in position 1, at cost 0."
    if node == graph.sink:
        return f"The sink {node} costs {cost:.6g}, by {_cities(path)}."
    before = f"Before city {node.j} it has visited {set_text(node.visited)}."
    return f"Node {node} costs {cost:.6g}, by {_cities(path)}. {before}"


def _walk_text(walked: Path, length: float, least: float, graph: GStar) -> str:
    node = walked[-1]
    is_best = length <= least + 1e-9 * abs(least)
    if node == graph.sink:
        verdict = "none in G* is shorter" if is_best else f"{length - least:.6g} above the shortest"
        return f"Your tour {_cities(walked)} costs {length:.6g}: {verdict}."
    onward = [arc for arc in graph.arcs if arc.tail == node]
    heads = ",  ".join(gstar.node_label(arc.head) for arc in onward)
    own = "" if is_best else f"Your path {_cities(walked)}, dashed, costs {length:.6g}. "
    return f"{own}Case {onward[0].case} leads on to {heads}."
