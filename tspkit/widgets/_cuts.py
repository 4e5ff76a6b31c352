"""Subtour cuts, found and added by hand."""

from tspkit import mip
from tspkit._base.errors import InputError
from tspkit._base.own_code import SECONDS_FOR_A_CALL, name_of, require_function
from tspkit._base.wording import counted
from tspkit._drawing import bounds, edges, style
from tspkit.mip import VIOLATION
from tspkit.problems import TSP
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live
from tspkit.widgets._screen.dials import Dials

_CUTS_IN_VIEW = 8


class SubtourCuts(Explorer):
    """Choose a set that breaks its subtour constraint, add the cut, and see the bound rise.

    With your own `separate`, "Find a set" asks that.
    """

    _hint = "Click a city to put it into S, or to take it out."

    def __init__(self, problem: TSP, *, separate: mip.Separator | None = None) -> None:
        require_drawable(problem, TSP)
        if separate is not None:
            require_function("separate", separate)
        super().__init__(height=410)
        # The set is typed by number, so the map must show numbers.
        self._problem = problem.replace(names=None)
        self._separate = separate
        self._handles = {"vertex": "pick"}
        self._best = solve_live(problem, "mip")
        self._sets: list[set[int]] = []
        self._solutions = [mip.relaxation(problem, sets=[])]
        keys = [*edges.support_keys(), edges.ring_key("your set S")]
        self._map = self._canvas.map_axes((10, 40, 560, 364), self._problem, keys, drop=0.2)
        self._chart = self._canvas.axes(660, 56, 290, 340)
        self._frame_chart()
        cities = _controls.text_box("cities in S", "", 400)
        self._add = _controls.button("Add the cut", self._add_cut)
        self._find = _controls.button("Find a set", self._suggest)
        self._undo = _controls.button("Undo", self._remove_cut)
        self._start({"cities": cities}, [[cities, self._add, self._find, self._undo]])

    def _settings(self) -> str:
        return "the set S, and the cuts added"

    def _frame_chart(self) -> None:
        cuts = range(max(_CUTS_IN_VIEW, len(self._sets)) + 1)
        low, goal = self._solutions[0].bound, self._best.cost
        name = "optimum" if self._best.status == "optimal" else "best tour found"
        self._chart.clear()
        bounds.frame_bound(self._chart, "cuts added", cuts, low, goal, name)
        style.whole_ticks(self._chart.xaxis)
        self._canvas.forget_background()

    def _words(self) -> list[str]:
        return self.controls["cities"].value.translate(str.maketrans(",;{}()[]", " " * 8)).split()

    def _pick(self, _: str, city: int) -> None:
        words = self._words()
        others = [word for word in words if word != str(city)]
        self.controls["cities"].value = " ".join([*words, str(city)] if others == words else others)

    def _typed(self) -> set[int] | None:
        """Return the cities in the text box, if they are some but not all."""
        words = self._words()
        cities = {str(city): city for city in range(self._problem.n)}
        if words and set(words) < set(cities):
            return {cities[word] for word in words}
        return None

    def _crossing(self, cities: set[int]) -> float:
        return sum(
            use for (i, j), use in self._solutions[-1].x.items() if (i in cities) != (j in cities)
        )

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        # A text box is never tried ahead, so the buttons can be set here.
        typed = self._typed()
        self._add.disabled = typed is None or self._crossing(typed) >= 2 - VIOLATION
        self._find.disabled = not mip.violated_subtours(self._solutions[-1].x)
        self._undo.disabled = not self._sets

    def _add_cut(self) -> None:
        cities = self._typed()
        if cities and not self._add.disabled:
            self._solutions.append(mip.relaxation(self._problem, sets=[*self._sets, cities]))
            self._sets.append(cities)
            self._show_new_solution()

    def _remove_cut(self) -> None:
        if self._sets:
            del self._sets[-1], self._solutions[-1]
            self._show_new_solution()

    def _show_new_solution(self) -> None:
        self._frame_chart()
        self._frames.clear()  # or emptying the box would flash an old picture
        self.controls["cities"].value = ""
        self._redraw()

    def _suggest(self) -> None:
        x, n = self._solutions[-1].x, self._problem.n
        found = mip.violated_subtours(x)
        if self._separate is not None:
            try:
                found = mip.own_sets(self._separate, x, n, seconds=SECONDS_FOR_A_CALL)
            except InputError as error:
                return self._say(f"No set was found: {error}.")
            if not found:
                return self._say(f"{name_of(self._separate)} yields no set, but there is one.")
        if found:  # the smallest of those that are violated, if any is
            best = min(found, key=lambda S: (self._crossing(set(S)) >= 2 - VIOLATION, len(S)))
            self.controls["cities"].value = " ".join(map(str, best))

    def _draw(self, cities: str) -> str:
        now = self._solutions[-1]
        typed = self._typed()
        edges.draw_support(self._map, self._problem, now.x)
        bounds.draw_bound(self._chart, [solution.bound for solution in self._solutions], aside=14)
        if typed:
            edges.ring(self._map, self._problem, typed)
        cuts = counted(len(self._sets), "cut")
        return f"With {cuts}, the bound is {now.bound:.6g}.\n{self._advice(cities, typed)}"

    def _advice(self, text: str, typed: set[int] | None) -> str:
        x = self._solutions[-1].x
        if typed:
            crossing = (
                f"The values that cross the border of S add up to {self._crossing(typed):.3g}"
            )
            if self._add.disabled:
                return f"{crossing}, so its constraint holds."
            return f"{crossing}, less than 2: add its cut."
        if text.strip():
            return f"S must hold some of the cities 0 to {self._problem.n - 1}, but not all."
        if not self._find.disabled:
            return "Click or type the cities of a set that is joined too weakly to the rest."
        if all(use == round(use) for use in x.values()):
            return "This is a tour, and it meets the bound: it is optimal."
        return "Every subtour constraint holds, yet this is no tour. It is time to branch."
