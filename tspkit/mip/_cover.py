"""Vertex cover as an integer program, and its relaxation."""

import math
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import networkx as nx

from tspkit import approx
from tspkit._base import validate
from tspkit._base.scip import SCIP_EVENTTYPE, Model, Variable, discard, new_model
from tspkit._search.budget import Budget, Stopped
from tspkit.mip._formulation import TOLERANCE
from tspkit.mip._relaxation import Relaxation
from tspkit.mip._running import linear_optimum, relax, run


class Cover(NamedTuple):
    """No cover has fewer than `bound` vertices. `status` is "optimal" or "feasible"."""

    vertices: set[Hashable]
    bound: int
    status: str


def vertex_cover(
    graph: nx.Graph | Iterable[Sequence[Hashable]], *, time_limit: float = math.inf
) -> Cover:
    """Return a smallest set of vertices that touches every edge of a graph, or of a list of edges.

    The time limit, or Interrupt, gives the best cover so far.

    Examples
    --------
    >>> vertex_cover([(0, 1), (1, 2)])
    Cover(vertices={1}, bound=1, status='optimal')
    """
    graph = approx.checked_graph(graph)
    budget = Budget(validate.number("time_limit", time_limit, most=math.inf))
    first = approx.vertex_cover(graph)
    covers = [first.vertices]
    bounds = [len(first.matching)]  # each of its edges needs a vertex of its own
    with suppress(Stopped, KeyboardInterrupt):
        _search(graph, budget, covers, bounds)
    vertices = min(reversed(covers), key=len)
    bound = max(bounds)
    return Cover(vertices, bound, "optimal" if len(vertices) == bound else "feasible")


def _search(
    graph: nx.Graph, budget: Budget, covers: list[set[Hashable]], bounds: list[int]
) -> None:
    """Add each cover and each bound as SCIP finds it, so that the search may stop at any time."""
    scip, x = _model(graph, budget)
    is_over = False

    def note_cover(*_: object) -> None:
        best = scip.getBestSol()
        covers.append({v for v in graph if scip.getSolVal(best, x[v]) > 0.5})

    def note_bound(*_: object) -> None:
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


def cover_relaxation(graph: nx.Graph | Iterable[Sequence[Hashable]]) -> Relaxation:
    """Return the best cover that may take fractions of vertices. `x` maps vertices to these.

    Examples
    --------
    >>> cover_relaxation([(0, 1), (1, 2), (2, 0)]).x
    {0: 0.5, 1: 0.5, 2: 0.5}
    """
    scip, x = _model(approx.checked_graph(graph), Budget())
    relax(scip)
    bound = linear_optimum(scip)
    shares = {vertex: round(scip.getVal(variable), 9) for vertex, variable in x.items()}
    return Relaxation(bound, {vertex: share for vertex, share in shares.items() if share})


def _model(graph: nx.Graph, budget: Budget) -> tuple[Model, dict[Hashable, Variable]]:
    scip = new_model()
    x = {u: scip.addVar(vtype="B", obj=1) for u in graph}
    for u, v in graph.edges:
        budget.require_time()
        scip.addCons(x[u] + x[v] >= 1)
    return scip, x
