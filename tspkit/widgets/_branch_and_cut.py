"""Branch-and-cut for a truck with stacks: the rounds of cuts, and the search tree."""

from typing import Any

from tspkit import mip
from tspkit._base.errors import InputError
from tspkit._drawing import bounds, edges, style
from tspkit.mip import DEFINING, Round, TreeNode, search_tree
from tspkit.problems import PDTSPMS
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict
from tspkit.widgets._screen.dials import HAND, Dials

_MOST_REQUESTS = 7
_FAMILIES = {"the four needed": [family.name for family in DEFINING], "all": None}


def _solved(problem: PDTSPMS) -> float:
    require_drawable(problem, PDTSPMS)
    if problem.pairs > _MOST_REQUESTS:
        raise InputError(f"this widget takes at most {_MOST_REQUESTS} requests")
    result = solve_live(problem, "dp")
    if result.status != "optimal":
        raise InputError(verdict(result))
    return result.cost


class CutRounds(Explorer):
    """Step through the rounds of cuts at the root: each solution, its violated sets, the bound."""

    def __init__(self, problem: PDTSPMS) -> None:
        self._optimum = _solved(problem)
        super().__init__(height=410)
        self._problem = problem
        choices = {"subtour": ["subtour"], "subtour, precedence": ["subtour", "precedence"]}
        self._rounds: dict[str, list[Round]] = {
            name: mip.relaxation(problem, cuts=cuts).rounds
            for name, cuts in (choices | _FAMILIES).items()
        }
        keys = [*edges.support_keys(), edges.ring_key("the set S")]
        self._map = self._canvas.map_axes((10, 40, 570, 364), problem, keys, drop=0.2)
        self._chart = self._canvas.axes(660, 56, 290, 340)
        self._frame_chart()
        families = _controls.menu("families", list(self._rounds), 280)
        families.value = "subtour, precedence"
        step = _controls.slider("round", 1, 0, 99, width=210)
        cut = _controls.slider("cut", 1, 1, 99, width=180)
        play = self._player(step, seconds=1.3)
        self._start({"families": families, "step": step, "cut": cut}, [[families, play, step, cut]])

    def _frame_chart(self) -> None:
        low = min(rounds[0].bound for rounds in self._rounds.values())
        longest = max(map(len, self._rounds.values()))
        bounds.frame_bound(self._chart, "round", range(longest + 1), low, self._optimum, "optimum")
        style.whole_ticks(self._chart.xaxis, 6)

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        families, step, cut = dials.values()
        rounds = self._rounds[families.value]
        step.limit(len(rounds) - 1)
        cut.limit(len(rounds[step.value + 1].sets) if step.value < step.max else 1)

    def _draw(self, families: str, step: int, cut: int) -> str:
        rounds = self._rounds[families]
        now = rounds[step]
        edges.draw_support(self._map, self._problem, now.x)
        bounds.draw_bound(self._chart, [each.bound for each in rounds[: step + 1]], aside=20)
        if now is rounds[-1]:
            return f"The bound is {now.bound:.6g}, and these families find no more cuts."
        found = rounds[step + 1]
        S = found.sets[cut - 1]
        family = found.families[cut - 1]
        violation = found.violations[cut - 1]
        edges.ring(self._map, self._problem, S)
        leaving = sum(use for (i, j), use in now.x.items() if i in S and j not in S)
        evidence = f"the arcs that leave S add up to {leaving:.3g}"
        if family == "precedence":
            entering = sum(use for (i, j), use in now.x.items() if i and i not in S and j in S)
            evidence = f"the arcs into S, but not from the depot, add up to {entering:.3g}"
        return (
            f"The bound is {now.bound:.6g}. Cut {cut} of the {len(found.sets)} found here is of "
            f"the family “{family}”, and is violated by {violation:.3g}.\n"
            f"S = {{{', '.join(map(self._problem.name_of, S))}}}, and {evidence}."
        )


class SearchTree(Explorer):
    """Watch a plain branch-and-cut grow its tree, beside the solution at each node."""

    _hint = "Click a node of the tree to see its solution."

    def __init__(self, problem: PDTSPMS) -> None:
        _solved(problem)
        super().__init__(height=410)
        self._problem = problem
        self._trees = {name: search_tree(problem, cuts) for name, cuts in _FAMILIES.items()}
        self._map = self._canvas.map_axes(
            (10, 40, 430, 364), problem, edges.support_keys(), drop=0.2
        )
        self._tree = self._canvas.axes(450, 40, 480, 364)
        self._tree.set(xlim=(0, 1), ylim=(0, 1))
        self._tree.set_axis_off()
        style.legend_below(self._tree, bounds.tree_keys(), drop=0.2)
        families = _controls.menu("families", list(self._trees), 270)
        node = _controls.slider("node", 999, 1, 999, width=400)
        self._handles = {"node": "pick"}
        row = [families, self._player(node, seconds=1.3), node]
        self._start({"families": families, "node": node}, [row], grown=0)

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        families, node, grown = dials.values()
        if changed != HAND:
            grown.value = 0
        if changed not in ("node", HAND):  # a new tree is first shown whole
            node.value = node.max = len(self._trees[families.value])

    def _pick(self, _: str, number: int) -> None:
        self._set(node=number, grown=max(self._value("grown"), self._value("node")))

    def _draw(self, families: str, node: int, grown: int) -> str:
        nodes = self._trees[families]
        now = nodes[node - 1]
        edges.draw_support(self._map, self._problem, now.solution.x)
        bounds.draw_search_tree(self._tree, nodes, node - 1, max(node, grown), self._name)
        decisions = ", ".join(f"{self._name(key)} = {value}" for key, value in now.fixed.items())
        sentence = f"Node {node}: {decisions or 'the root'}.\n{self._ending(now, nodes[node:])}"
        if node == len(nodes):
            sentence += f" No node is left, so {now.best:.6g} is optimal."
        return sentence

    def _name(self, key: tuple[Any, ...]) -> str:
        """Name a variable, whose key is a leg (i, j) or ("z", item, stack)."""
        if len(key) == 2:
            return f"x({', '.join(map(self._problem.name_of, key))})"
        return f"z({key[1]}, {key[2]})"

    def _ending(self, node: TreeNode, later: list[TreeNode]) -> str:
        bound = node.solution.bound
        if node.ending == "branch":
            return f"The bound is {bound:.6g}. Branch on {self._name([*later[0].fixed][-1])}."
        if node.ending == "route":
            return f"Every variable is whole: a route of {bound:.6g}, the best so far."
        if not node.solution.x:
            return "The linear program has no solution."
        return f"The bound of {bound:.6g} cannot beat the route of {node.best:.6g}."
