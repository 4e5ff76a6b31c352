"""The matching algorithm for vertex cover, one edge at a time."""

from tspkit import approx
from tspkit._base.errors import InputError
from tspkit._drawing import style
from tspkit._drawing.cover import CoverPicture, Graph, Positions, cover_keys
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer


class CoverSteps(Explorer):
    """Step through the matching algorithm for vertex cover. `positions` maps vertices to (x, y)."""

    def __init__(self, graph: Graph, positions: Positions | None = None) -> None:
        self._drawing = CoverPicture(graph, positions)
        self._matching = approx.vertex_cover(self._drawing.graph).matching
        if not self._matching:
            raise InputError("graph needs an edge")
        super().__init__(height=380)
        keys = [style.key("matching", style.ROUTE, lw=7), *cover_keys()]
        self._map = self._canvas.map_axes((100, 44, 760, 326), self._drawing.places, keys, drop=0.4)
        most = len(self._matching)
        taken = _controls.slider("edges taken", min(2, most), 0, most, width=500)
        self._start({"taken": taken}, [[self._player(taken, seconds=1.3), taken]])

    def _draw(self, taken: int) -> str:
        matching = self._matching[:taken]
        chosen = {vertex for edge in matching for vertex in edge}
        self._drawing.draw(self._map, chosen, matching)
        left = sum(not chosen & set(edge) for edge in self._drawing.graph.edges)
        progress = f"Edges still to cover: {left}." if left else "Every edge is covered."
        if not matching:
            return f"Nothing is chosen yet. {progress}"
        u, v = matching[-1]
        return (
            f"Take the edge {u}–{v}, and choose both its ends. {progress}\n"
            f"We have chosen {len(chosen)} vertices. Any cover needs at least {taken}: "
            "one for each edge of the matching."
        )
