"""The undominated labels of a node, and the route behind each."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import islice

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit._drawing import front, maps, pareto, style
from tspkit._drawing.embedding import places
from tspkit.balas import DeadEnds, Dominance, Label, State
from tspkit.problems import ETSPTW
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._screen.ahead import give_way
from tspkit.widgets._screen.dials import HAND, Dials

_NODES_PER_LAYER = 8
_LETTERS = "abcdef"  # for the cheapest of the dominated labels


class ParetoLabels(Explorer):
    """Choose a node, see its undominated labels, and follow each label's route on the map.

    The menu offers the nodes with the most labels in each layer, those without a dead end first.
    The widget opens on the layer `served`, or else on `node`, a key of `balas.pareto_labels`.
    With your own `dominates`, the nodes hold the labels that it keeps.
    """

    _hint = (
        "Click one label and then another, to compare them. "
        "A label dominates those that lie in its shade in both plots."
    )

    def __init__(
        self,
        problem: ETSPTW,
        *,
        served: int = 4,
        node: State | None = None,
        clock: bool = False,
        dominates: Dominance | None = None,
    ) -> None:
        require_drawable(problem, ETSPTW)
        labels = balas.pareto_labels(problem, dominates=dominates)
        self._fronts = {each: sorted(kept) for each, kept in labels.items() if each[1]}
        self._dominated = cache(partial(balas.dominated_labels, problem, labels))
        if not self._fronts:
            raise InputError("problem has no labels to show: no first customer can be served")
        self._asked = [each for each in self._fronts if each == node]
        if self._asked:
            served = len(self._asked[0][0])
        elif node is not None:
            raise InputError(
                "node must be (the set of customers served, the last of them), and have a label"
            )
        self._dead_ends = DeadEnds(problem)
        super().__init__(height=420)
        self._problem = problem
        self._clock = clock
        self._dropped = "Dominated" if dominates is None else "Dropped by your rule"
        ring = style.key("served", style.CHOSEN, marker="o", mec=style.INK)
        keys = [*maps.map_keys(problem, with_route=False), ring]
        self._map = self._canvas.map_axes((2, 54, 366, 362), problem)
        self._canvas.figure.legend(
            handles=keys, loc="lower left", borderaxespad=0, ncols=2, frameon=False,
            fontsize=style.NORMAL, columnspacing=1.1, handletextpad=0.4, labelspacing=0.2,
        )  # fmt: skip
        self._table = self._canvas.axes(372, 36, 290, 380)
        self._panels = [self._canvas.axes(742, bottom, 210, 160) for bottom in (254, 82)]
        style.legend_below(self._panels[1], front.front_keys(), drop=2.8)
        self._framed: State | None = None
        self._handles = {"label": "pick"}
        if clock:
            self._canvas.figure.time_text = style.clock_text
        pareto.frame_pareto(self._table)
        deepest = max(len(cities) for cities, _ in self._fronts)
        self._start(
            {
                "served": _controls.slider("served", served, 1, deepest, width=230),
                "node": _controls.menu("node", [], width=330),
                "label": _controls.slider("label", 1, 1, 1, width=240),
            },
            picked=(),
        )

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        served, node, label, picked = dials.values()
        if changed == HAND:
            return
        picked.value = ()
        if changed not in ("node", "label"):
            layer = self._offered(served.value)
            node.options = tuple(
                (f"{rank}. {self._problem.name_of(each[1])}, {self._count(each)}", each)
                for rank, each in enumerate(layer, 1)
            )
            node.value = layer[0]
        if changed != "label":
            label.value, label.max = 1, len(self._fronts[node.value])

    def _pick(self, _: str, rank: int) -> None:
        """The kept labels have the first ranks, and the dominated ones follow."""
        before = [each for each in self._value("picked")[-1:] if each != rank]
        is_kept = rank < len(self._fronts[self._value("node")])
        self._set(picked=(*before, rank), label=rank + 1 if is_kept else self._value("label"))

    def _offered(self, served: int) -> list[State]:
        layer = [each for each in self._fronts if len(each[0]) == served]
        layer.sort(key=lambda each: -len(self._fronts[each]))
        opening = [each for each in self._asked if each in layer]
        sound = islice((each for each in layer if not any(self._dead(each))), _NODES_PER_LAYER)
        return list(dict.fromkeys([*opening, *sound, *layer]))[:_NODES_PER_LAYER]

    def _dead(self, node: State) -> Iterator[bool]:
        for label in self._fronts[node]:
            give_way()
            yield self._dead_ends.is_dead(node, label)

    def _count(self, node: State) -> str:
        return counted(len(self._fronts[node]), "label")

    def _draw(self, served: int, node: State, label: int, picked: tuple[int, ...]) -> str:
        problem, kept, dominated = self._problem, self._fronts[node], self._dominated(node)
        named = {str(rank): each for rank, each in enumerate(kept, 1)}
        named |= dict(zip(_LETTERS, dominated, strict=False))
        ranks = picked or (label - 1,)
        name, chosen = list(named.items())[ranks[-1]]
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, chosen.route)
        points = places(problem)[list(node[0])]
        style.markers(self._map, points, s=100, c=style.CHOSEN, ec=style.INK, zorder=4.5)
        pareto.draw_pareto(self._table, kept, self._clock, chosen=label - 1)
        if node != self._framed:
            front.frame_front(self._panels, list(named.values()))
            self._canvas.forget_background()
            self._framed = node
        front.draw_front(self._panels, named, len(kept), ranks)

        is_dead = ranks[-1] < len(kept) and self._dead_ends.is_dead(node, chosen)
        way = " → ".join(map(problem.name_of, chosen.route))
        way = f"Label {name}{', a dead end' if is_dead else ''}: {way}"
        if picked:
            return f"{_comparison(named, [list(named)[rank] for rank in picked])}\n{way}"
        labels = self._count(node)
        if len(kept) > pareto.ROWS_PER_PAGE:
            labels += f", shown {pareto.ROWS_PER_PAGE} at a time"
        shown = f" ({len(_LETTERS)} are plotted)" if len(dominated) > len(_LETTERS) else ""
        return (
            f"This node has {labels}. {self._dropped}: {len(dominated)}{shown}. "
            f"Dead ends: {sum(self._dead(node)) or 'none'}. "
            f"Ignoring time would lose {len(pareto.lost_without_time(kept))}.\n{way}"
        )


def _comparison(named: dict[str, Label], picked: list[str]) -> str:
    a, b = picked[0], picked[-1]
    if a == b:
        others = [name for name in named if name != a]
        below = ", ".join(name for name in others if named[a].dominates(named[name])) or "none"
        above = ", ".join(name for name in others if named[name].dominates(named[a])) or "none"
        return f"Of the labels plotted, label {a} dominates {below}, and is dominated by {above}."
    for one, other in (a, b), (b, a):
        if named[one].dominates(named[other]):
            edge = _advantages(named[one], named[other]) or "equal in all three"
            return f"Label {one} dominates label {other}: it is {edge}, and in no respect worse."
    return (
        f"Neither dominates: label {a} is {_advantages(named[a], named[b])}, "
        f"but label {b} is {_advantages(named[b], named[a])}."
    )


def _advantages(label: Label, other: Label) -> str:
    words = {"cost": "shorter", "time": "earlier", "charge": "better charged"}
    # With one of its values swapped in, `other` is as good as before unless that value is better.
    better = [
        word
        for field, word in words.items()
        if not other.dominates(other._replace(**{field: getattr(label, field)}))
    ]
    return " and ".join(filter(None, [", ".join(better[:-1]), *better[-1:]]))
