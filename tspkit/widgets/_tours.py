"""Double tree and Christofides' algorithm, step by step."""

from tspkit import approx
from tspkit._drawing import edges, maps, marks, style, tours
from tspkit._drawing.lettering import stamp
from tspkit._drawing.marks import Mark
from tspkit.approx import Steps
from tspkit.problems import TSP
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live
from tspkit.widgets._screen.dials import Dials

_TREE, _ODD, _EVEN = range(3)  # the steps before the walk
_SLASH = (2, 2, -40)  # a line, in matplotlib's terms for markers
_BARS = ["tree", "Euler\ntour", "tour"]


class TourSteps(Explorer):
    """Step or play through double tree and Christofides, from the tree to the last shortcut."""

    def __init__(self, problem: TSP) -> None:
        require_drawable(problem, TSP)
        super().__init__(height=430)
        self._problem = problem
        self._best = solve_live(problem, "mip")
        self._runs = {
            "double tree": approx.double_tree(problem),
            "Christofides": approx.christofides(problem),
        }
        keys = tours.tour_keys("odd, or here")
        self._map = self._canvas.map_axes((10, 72, 560, 354), problem, keys, drop=0.1)
        self._bars = self._canvas.axes(640, 96, 310, 324)
        style.frame(self._bars, "")
        top = max(max(tours.lengths(problem, run).values()) for run in self._runs.values())
        labels = [*_BARS, "optimum" if self._best.status == "optimal" else "best\nfound"]
        self._bars.set(
            xlim=(-0.6, 3.6), ylim=(0, 1.1 * top or 1), xticks=range(4), xticklabels=labels
        )
        self._strip = self._canvas.axes(10, 2, 940, 32)
        self._strip.set(xlim=(-0.5, 2 * problem.n - 1.5), ylim=(-1, 1))
        self._strip.set_axis_off()
        algorithm = _controls.menu("algorithm", list(self._runs), 230)
        step = _controls.slider("step", _EVEN + problem.n, 0, 10**3, width=420)
        play = self._player(step, seconds=0.9)
        self._start({"algorithm": algorithm, "step": step}, [[algorithm, play, step]])

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        run = self._runs[dials["algorithm"].value]
        dials["step"].limit(_EVEN + len(run.euler_tour) - 1)

    def _draw(self, algorithm: str, step: int) -> str:
        problem = self._problem
        run = self._runs[algorithm]
        walked = step - _EVEN
        is_done = walked == len(run.euler_tour) - 1
        maps.draw_vertices(self._map, problem)
        tours.draw_tree(self._map, problem, run, faint=walked > 0)
        lengths = list(tours.lengths(problem, run).values())
        if step < _EVEN:
            self._draw_bars(lengths[:1])
        else:
            self._draw_bars(lengths if is_done else lengths[:2])
        if step == _TREE:
            return f"A minimum spanning tree weighs {run.bound:.5g}. No tour is shorter."
        if step < _EVEN or (step == _EVEN and run.added != run.tree):
            edges.ring(self._map, problem, run.odd)
        if step == _ODD:
            return f"{len(run.odd)} cities have odd degree, so the tree has no Euler tour."
        tours.draw_added(self._map, problem, run, faint=walked > 0)
        self._draw_strip(run, walked)
        if step == _EVEN:
            how = "Doubling each edge" if algorithm == "double tree" else "Matching the odd cities"
            return f"{how} makes every degree even. An Euler tour is written below the map."

        here = run.euler_tour[walked]
        name = problem.name_of
        route = run.route if is_done else list(dict.fromkeys(run.euler_tour[: walked + 1]))
        tours.draw_tour(self._map, problem, run, route)
        if is_done:
            ratio = run.cost / self._best.cost if self._best.cost else 1
            best = "the optimum" if self._best.status == "optimal" else "the best tour found"
            promise = run.message[0].upper() + run.message[1:]
            return f"The tour is {run.cost:.5g} long: {ratio:.3f} times {best}.\n{promise}."
        edges.ring(self._map, problem, [here])
        if here in run.euler_tour[:walked]:
            return f"The Euler tour returns to {name(here)}, which has been visited: skip it."
        how = "by a shortcut" if (route[-2], here) in run.shortcuts else "along the same edge"
        return f"{name(here)} is new. The tour goes there from {name(route[-2])}, {how}."

    def _draw_bars(self, known: list[float]) -> None:
        heights = dict(enumerate(known))
        heights[3] = self._best.cost
        colours = [style.INK, tours.ADDED, style.ROUTE, style.FAINT]
        self._bars.vlines(
            list(heights), 0, list(heights.values()), [colours[bar] for bar in heights], lw=38
        )
        texts = [f"{height:.5g}" for height in heights.values()]
        stamp(self._bars, list(heights.items()), texts, offsets=[(0, 9)] * len(texts))
        for bar, height in heights.items():
            name = self._bars.get_xticklabels()[bar].get_text().replace("\n", " ")
            box = [(bar - 0.35, 0), (bar + 0.35, height)]
            marks.add(self._bars, [Mark(("bar", bar), name, f"length {height:.6g}", "box", box)])

    def _draw_strip(self, run: Steps, walked: int) -> None:
        """Write the Euler tour, and strike out the cities that were skipped."""
        tour = run.euler_tour
        places = [(at, 0) for at in range(len(tour))]
        skipped = [
            places[at] for at in range(min(walked + 1, len(tour) - 1)) if tour[at] in tour[:at]
        ]
        style.markers(
            self._strip, [places[walked]], s=400, c=style.CHOSEN, ec=style.INK, clip_on=False
        )
        style.markers(self._strip, skipped, s=330, marker=_SLASH, c=style.TROUBLE, lw=1.4, zorder=6)
        size = min(style.NORMAL, 250 / self._problem.n)
        names = [self._problem.name_of(city) for city in tour]
        if max(map(len, names)) > 2:
            names = list(map(str, tour))
        stamp(self._strip, places, names, size=size)
        for place, city in zip(places, tour, strict=True):
            name, numbers = f"stop {place[0] + 1} of the Euler tour", self._problem.name_of(city)
            stop = Mark(("stop", *place), name, numbers, "dot", place, lights=[("vertex", city)])
            marks.add(self._strip, [stop])
