"""The best tour that respects k, as k grows."""

from tspkit import balas
from tspkit._drawing import maps, style
from tspkit.problems import TSP
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_MOST_K = 11


class RestrictedTour(Explorer):
    """Drag k, and see the best tour that respects it, its length and the size of the search."""

    def __init__(self, problem: TSP, *, k: int = 1) -> None:
        require_drawable(problem, TSP)
        super().__init__(height=420)
        self._problem = problem
        ks = range(1, min(problem.n - 1, _MOST_K) + 1)
        self._results = {each: solve_live(problem, k=each) for each in ks}

        keys = maps.map_keys(problem, with_route=True)
        self._map = self._canvas.map_axes((10, 36, 500, 378), problem, keys)
        self._lengths = self._canvas.axes(610, 250, 335, 160)
        self._sizes = self._canvas.axes(610, 52, 335, 160)
        self._lengths.plot(ks, [self._results[each].cost for each in ks], "o-", c=style.ROUTE)
        self._sizes.semilogy(
            ks, [balas.count_nodes(problem.n, each) for each in ks], "s-", c=style.INK
        )
        self._sizes.yaxis.set_major_formatter("{x:,.0f}")
        self._sizes.minorticks_off()
        for ax, labels in [(self._lengths, ("", "tour length")), (self._sizes, ("k", "states"))]:
            style.frame(ax, *labels)
            ax.margins(0.06, 0.12)
            ax.set(xticks=ks, xlim=ax.get_xlim(), ylim=ax.get_ylim())
        self._start({"k": _controls.slider("k", k, 1, ks[-1], width=500)})

    def _draw(self, k: int) -> str:
        n = self._problem.n
        result = self._results[k]
        nodes = balas.count_nodes(n, k)
        maps.draw_vertices(self._map, self._problem)
        maps.draw_route(self._map, self._problem, result.route)
        for ax, value in [(self._lengths, result.cost), (self._sizes, nodes)]:
            ax.plot(k, value, "o", ms=15, mfc=style.CHOSEN, mec=style.INK, mew=2)
        tours = balas.count_tours(n, k)
        allowed = f"{tours:,} tours" if tours > 1 else "one tour"
        return f"{verdict(result)}\nk = {k} allows {allowed}, and the search has {nodes:,} states."
