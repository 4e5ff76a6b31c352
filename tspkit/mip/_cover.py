"""Vertex cover as an integer program, and its relaxation."""

import math
from contextlib import suppress
from typing import Any, NamedTuple

import networkx as nx

from tspkit._base import validate
from tspkit._base.scip import SCIP_EVENTTYPE, Model, discard, new_model
from tspkit._search.budget import Budget, Stopped
from tspkit.approx import _cover as matching
from tspkit.mip._formulation import TOLERANCE
from tspkit.mip._relaxation import Relaxation, linear_optimum, relax
from tspkit.mip._running import run


class Cover(NamedTuple):
    """No cover has fewer than `bound` vertices. `status` is "optimal" or "feasible"."""

    vertices: set[Any]
    bound: int
    status: str


def vertex_cover(graph: Any, *, time_limit: float = math.inf) -> Cover:
    """Return a smallest set of vertices that touches every edge of a graph, or of a list of edges.

    The time limit, or Interrupt, gives the best cover so far.

    Examples
    --------
    >>> vertex_cover([(0, 1), (1, 2)])
    Cover(vertices={1}, bound=1, status='optimal')
    """
    graph = matching.checked_graph(graph)
    budget = Budget(validate.number("time_limit", time_limit, most=math.inf))
    vertices, pairs = matching.vertex_cover(graph)
    covers, bounds = [vertices], [len(pairs)]
    with suppress(Stopped, KeyboardInterrupt):
        _search(graph, budget, covers, bounds)
    vertices, bound = min(reversed(covers), key=len), max(bounds)
    return Cover(vertices, bound, "optimal" if len(vertices) == bound else "feasible")


def _search(graph: nx.Graph, budget: Budget, covers: list[set[Any]], bounds: list[int]) -> None:
    """Add each cover and each bound as SCIP finds it, so that the search may stop at any time."""
    scip, x = _model(graph, budget)
    is_over = False

    def note_cover(*_: Any) -> None:
        best = scip.getBestSol()
        covers.append({v for v in graph if scip.getSolVal(best, x[v]) > 0.5})

    def note_bound(*_: Any) -> None:
        if not is_over:  # SCIP announces false bounds while it throws its tree away
            bounds.append(math.ceil(scip.getDualbound() - TOLERANCE))

    scip.attachEventHandlerCallback(note_cover, [SCIP_EVENTTYPE.BESTSOLFOUND])
    scip.attachEventHandlerCallback(note_bound, [SCIP_EVENTTYPE.DUALBOUNDIMPROVED])
    try:
        run(scip, budget, budget.require_time)
        note_cover()
        note_bound()
    finally:
        is_over = True
        discard(scip)


def cover_relaxation(graph: Any) -> Relaxation:
    """Return the best cover that may take fractions of vertices. `x` maps vertices to these.

    Examples
    --------
    >>> cover_relaxation([(0, 1), (1, 2), (2, 0)]).x
    {0: 0.5, 1: 0.5, 2: 0.5}
    """
    scip, x = _model(matching.checked_graph(graph), Budget())
    relax(scip)
    bound = linear_optimum(scip)
    shares = {vertex: round(scip.getVal(variable), 9) for vertex, variable in x.items()}
    return Relaxation(bound, {vertex: share for vertex, share in shares.items() if share})


def _model(graph: nx.Graph, budget: Budget) -> tuple[Model, dict[Any, Any]]:
    scip = new_model()
    x = {u: scip.addVar(vtype="B", obj=1) for u in graph}
    for u, v in graph.edges:
        budget.require_time()
        scip.addCons(x[u] + x[v] >= 1)
    return scip, x
