from collections.abc import Mapping
from typing import Any

from tspkit import approx
from tspkit._base.errors import InputError
from tspkit._drawing import maps, style
from tspkit._drawing.cover import CoverPicture, cover_keys
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer


class CoverSteps(Explorer):
    """Step through the matching algorithm for vertex cover. `positions` maps vertices to (x, y)."""

    def __init__(self, graph: Any, positions: Mapping[Any, Any] | None = None) -> None:
        self._drawing = CoverPicture(graph, positions)
        self._matching = approx.vertex_cover(self._drawing.graph).matching
        if not self._matching:
            raise InputError("graph needs an edge")
        super().__init__(height=380)
        self._map = self._canvas.axes(100, 44, 760, 326)
        maps.frame_map(self._map, self._drawing.places)
        style.legend_below(
            self._map, [style.key("matching", style.ROUTE, lw=7), *cover_keys()], drop=0.4
        )
        most = len(self._matching)
        taken = _controls.slider("edges taken", min(2, most), 0, most, width=500)
        self._play = _controls.Play(taken, pause=1.2)
        self._start({"taken": taken}, [[self._play, taken]])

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
