"""The best tour that respects k, as k grows."""

from functools import lru_cache
from itertools import pairwise

from matplotlib.ticker import MaxNLocator

from tspkit import balas
from tspkit._drawing import edges, maps, marks, style
from tspkit._drawing.marks import Thing
from tspkit.problems import TSP
from tspkit.routes import Result, check
from tspkit.widgets import _controls, _editing
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_MOST_K = 11


class RestrictedTour(Explorer):
    """Drag k or a city, and see the best tour that respects k. Click a tour of your own."""

    def __init__(self, problem: TSP, *, k: int = 1) -> None:
        require_drawable(problem, TSP)
        super().__init__(height=420)
        self._ks = ks = range(1, min(problem.n - 1, _MOST_K) + 1)
        self._results = lru_cache(maxsize=8)(self._solve)
        self._optimum = lru_cache(maxsize=8)(lambda problem: solve_live(problem, "auto"))
        self._editor = _editing.MapEditor(problem)
        self._handles = {"vertex": "pick drag" if self._editor.can_move else "pick", "k": "pick"}
        self._hint = "Click the cities one after another to make your own tour. "
        self._hint += "Drag a city to move it." if self._editor.can_move else _editing.FIXED_MAP

        keys = [*maps.map_keys(problem, with_route=True), style.key("yours", style.INK, lw=4)]
        self._map = self._canvas.map_axes((10, 36, 500, 378), problem, keys)
        self._lengths = self._canvas.axes(610, 250, 335, 160)
        self._sizes = self._canvas.axes(610, 52, 335, 160)
        self._states = [(each, balas.count_nodes(problem.n, each)) for each in ks]
        self._sizes.semilogy(*zip(*self._states, strict=True), "s-", c=style.INK)
        self._sizes.yaxis.set_major_formatter("{x:,.0f}")
        self._sizes.minorticks_off()
        self._sizes.margins(y=0.12)
        for ax, labels in [(self._lengths, ("", "tour length")), (self._sizes, ("k", "states"))]:
            style.frame(ax, *labels)
            ax.set(xticks=ks, xlim=(0.4, ks[-1] + 0.6), ylim=ax.get_ylim())
        slider = _controls.slider("k", k, 1, ks[-1], width=500)
        self._clear = _controls.button("Clear my tour", lambda: self._set(own=()))
        self._undo = _controls.button("Reset", self._reset)
        self._start({"k": slider}, [[slider, self._clear, self._undo]], problem=problem, own=())

    @property
    def problem(self) -> TSP:
        """The problem as it is shown, with the cities where the reader has put them."""
        return self._value("problem")

    def _solve(self, problem: TSP) -> dict[int, Result]:
        return {k: solve_live(problem, k=k) for k in self._ks}

    def _drag(self, thing: Thing, x: float, y: float) -> None:
        self._set(problem=self._editor.moved(self.problem, thing[1], (x, y)))

    def _pick(self, kind: str, number: int) -> None:
        own = self._value("own")
        if kind == "k":
            self._set(k=number)
        elif number not in own:
            self._set(own=tuple(dict.fromkeys([0, *own, number])))
        elif number:  # the last city is taken back, and an earlier one becomes the last
            self._set(own=own[:-1] if number == own[-1] else own[: own.index(number) + 1])

    def _draw(self, k: int, problem: TSP, own: tuple[int, ...]) -> str:
        results = self._results(problem)
        result, nodes = results[k], balas.count_nodes(problem.n, k)
        self._draw_charts([(each, found.cost) for each, found in results.items()], k)
        maps.draw_vertices(self._map, problem)
        colour = style.PALE_ROUTE if own else style.ROUTE
        maps.draw_arcs(self._map, problem, list(pairwise(result.route)), color=colour)
        if not own:
            tours = balas.count_tours(problem.n, k)
            allowed = f"{tours:,} tours" if tours > 1 else "one tour"
            size = f"k = {k} allows {allowed}, and the search has {nodes:,} states."
            return f"{verdict(result)}\n{size}"

        route = [*own, 0] if len(own) == problem.n else own
        maps.draw_arcs(self._map, problem, list(pairwise(route)), 0.35, color=style.INK, weight=1.5)
        if len(own) < problem.n:
            edges.ring(self._map, problem, own[-1:])
        return f"{verdict(result)}\n{self._judge(problem, own)}"

    def _draw_charts(self, lengths: list[tuple[int, float]], k: int) -> None:
        low, high = min(cost for _, cost in lengths), max(cost for _, cost in lengths)
        room = 0.1 * (high - low) or 1
        ticks = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low - room, high + room)
        if (ticks[0], ticks[-1]) != self._lengths.get_ylim():  # round limits seldom change
            self._lengths.set_ylim(ticks[0], ticks[-1])
            self._canvas.forget_background()
        self._lengths.plot(*zip(*lengths, strict=True), "o-", c=style.ROUTE)
        for ax, points in (self._lengths, lengths), (self._sizes, self._states):
            ax.plot(*points[k - 1], "o", ms=15, mfc=style.CHOSEN, mec=style.INK, mew=2)
            marks.add_points(ax, "k", points, x="k =")

    def _judge(self, problem: TSP, own: tuple[int, ...]) -> str:
        rest = [city for city in range(problem.n) if city not in own]
        k = balas.least_k([city + 1 for city in (*own, *rest)])
        if rest:
            length = sum(problem.distance(*leg) for leg in pairwise(own))
            return f"Your path is {length:.6g} long, with {len(rest)} to go, and needs k = {k}."
        length, best = check(problem, [*own, 0]).distance, self._optimum(problem)
        text = f"Your tour is {length:.6g} long, and needs k = {k}."
        name = "the optimum" if best.status == "optimal" else "the best tour found"
        if length <= best.cost * (1 + 1e-9):
            return f"{text} It is as good as {name}."
        share = f" ({100 * (length / best.cost - 1):.3g}%)" if best.cost else ""
        return f"{text} It is {length - best.cost:.6g}{share} above {name}, {best.cost:.6g}."
