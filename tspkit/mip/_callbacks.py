"""Branch-and-cut for any formulation: the only code that SCIP calls back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from tspkit._base.scip import SCIP_EVENTTYPE, SCIP_RESULT, Conshdlr, Eventhdlr
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.mip._formulation import Cut, Formulation, Key
from tspkit.mip._running import run
from tspkit.mip._scale import PRECISION
from tspkit.mip._trace import CutTrace

_LAST = -9_999_999  # after SCIP's own handlers, so that only integer solutions reach ours
_LARGEST_EXACT = 1 / PRECISION  # from ten times this, SCIP takes costs that differ by 1 for equal
_SAFETY = 1000  # times the blur, off a bound from an unsuitable scale


def branch_and_cut(model: Formulation, request: Request, best: Outcome, trace: CutTrace) -> None:
    """Improve the route and the bound of `best` to the end, or raise what stopped the search."""
    likely_cost = best.cost if best.route else model.distances.longest
    if not model.suits(likely_cost):
        model.rescale(likely_cost)
    scip, search = model.scip, _Proof(model, request, best, trace)
    model.tune()
    handler = _Cuts(search)
    scip.includeConshdlr(
        handler, "cuts", "", sepapriority=1, enfopriority=_LAST, chckpriority=_LAST, sepafreq=1
    )
    scip.addPyCons(scip.createCons(handler, "cuts"))
    scip.includeEventhdlr(_Watcher(search), "watcher", "")
    # Both would reason from the written constraints alone, as if there were no others.
    scip.setParams({"misc/usesymmetry": 0, "constraints/components/maxprerounds": 0})
    if model.scale.loses_a_distance(model.distances):  # SCIP would scale all but that one
        scip.setParam("misc/scaleobj", False)
    for cut in model.first_cuts:
        trace.add_cut(cut, node=0)
    if best.route:  # only better routes are of interest, so "infeasible" will prove this one
        scip.setObjlimit(best.cost / model.scale.unit)
    try:
        run(scip, request.budget, search.report)
    finally:
        search.is_over = True
        trace.nodes = scip.getNTotalNodes()
    if search.error is not None:
        raise search.error
    if scip.getNSols():  # a solution that SCIP was given beforehand raises no event
        search.take_best_route()
    search.raise_bound(best.cost)
    search.record()


class _Proof:
    """What the callbacks share."""

    def __init__(
        self, model: Formulation, request: Request, best: Outcome, trace: CutTrace
    ) -> None:
        self.model, self.request, self.best, self.trace = model, request, best, trace
        self.error: BaseException | None = None
        self.is_over = False

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Keep an exception for the caller. Inside SCIP it would be printed and then lost."""
        try:
            yield
        except BaseException as error:
            self.error = self.error or error
            self.model.scip.interruptSolve()

    def report(self) -> None:
        if self.error is not None:
            raise self.error
        self.best.report_bound(self.request.budget)

    def integers(self, solution: Any) -> dict[Key, float]:
        return {key: round(use) for key, use in self.model.values(solution).items() if use > 0.5}

    def take_best_route(self) -> None:
        values = self.integers(self.model.scip.getBestSol())
        route = self.model.route(values)
        cost = float(self.model.problem.distance(route[:-1], route[1:]).sum())
        self.best.offer(route, cost, self.model.loading(values))

    def raise_bound(self, bound: float) -> None:
        bound = min(bound, self.best.cost)
        if not self.model.suits(bound):
            bound -= _SAFETY * self.model.scale.blur(self.model.distances)
        elif bound > _LARGEST_EXACT:
            bound *= 1 - PRECISION
        self.best.bound = max(self.best.bound, bound)

    def record(self) -> None:
        nodes, best = self.model.scip.getNTotalNodes(), self.best
        self.trace.record(self.request.budget.seconds, nodes, best.bound, best.cost)


class _Watcher(Eventhdlr):
    """Keeps the best route and bound current, so that the search may be stopped at any time."""

    def __init__(self, search: _Proof) -> None:
        self._search = search

    def eventinit(self) -> None:
        for event in SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.DUALBOUNDIMPROVED:
            self.model.catchEvent(event, self)

    def eventexec(self, event: Any) -> None:
        search, scip = self._search, self.model
        # Nothing that SCIP concludes after a failure can be trusted. Nor can the bounds that it
        # announces while it throws an unfinished search tree away.
        if search.error is not None or search.is_over:
            return
        with search.guarded():
            if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
                search.take_best_route()
            elif not scip.isInfinity(bound := scip.getDualbound()):
                search.raise_bound(bound * search.model.scale.unit)
            search.record()
            search.best.stop_at(search.request.target)


class _Cuts(Conshdlr):
    """One constraint that stands for all the cuts which the model has not written down."""

    def __init__(self, search: _Proof) -> None:
        self._search, self._formulation = search, search.model

    def conslock(self, constraint: Any, locktype: int, nlockspos: int, nlocksneg: int) -> None:
        """Warn presolving that a change to any variable, up or down, may violate a cut."""
        with self._search.guarded():
            locks = nlockspos + nlocksneg
            for variables in self._formulation.variables.values():
                for variable in variables:
                    self.model.addVarLocksType(variable, locktype, locks, locks)

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        """Judge the solution that SCIP passes in, which is often not that of the linear program."""
        return self._judge(solution)

    def consenfops(
        self, constraints: Any, useful: int, is_infeasible: bool, is_too_dear: bool
    ) -> dict[str, Any]:
        """Judge what SCIP falls back on when a linear program fails, if its own handlers did."""
        if is_too_dear:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        return {"result": SCIP_RESULT.INFEASIBLE} if is_infeasible else self._judge(None)

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        """Cut off an integer solution of the linear program, unless it is a route."""
        return self._add(lambda: self._objections(None), SCIP_RESULT.FEASIBLE)

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return self._add(lambda: self._fractional_cuts(None), SCIP_RESULT.DIDNOTFIND)

    def conssepasol(self, constraints: Any, useful: int, solution: Any) -> dict[str, Any]:
        return self._add(lambda: self._fractional_cuts(solution), SCIP_RESULT.DIDNOTFIND)

    def _objections(self, solution: Any) -> list[Cut]:
        return self._formulation.objections(self._search.integers(solution))

    def _fractional_cuts(self, solution: Any) -> list[Cut]:
        return self._formulation.cuts(self._formulation.values(solution))

    def _judge(self, solution: Any) -> dict[str, Any]:
        with self._search.guarded():
            if not self._objections(solution):
                return {"result": SCIP_RESULT.FEASIBLE}
        return {"result": SCIP_RESULT.INFEASIBLE}

    def _add(self, find: Callable[[], list[Cut]], otherwise: Any) -> dict[str, Any]:
        with self._search.guarded():
            cuts = [] if self._search.is_over else find()
            if not any([self._add_row(cut) for cut in cuts]):  # noqa: C419 (each must be added)
                return {"result": SCIP_RESULT.SEPARATED if cuts else otherwise}
        return {"result": SCIP_RESULT.CUTOFF}

    def _add_row(self, cut: Cut) -> bool:
        """Add a cut, and say whether it leaves this node of the search without a solution."""
        scip = self.model
        row = scip.createEmptyRowUnspec(cut.family, lhs=None, rhs=cut.most, local=False)
        scip.cacheRowExtensions(row)
        for variable, weight in self._formulation.terms(cut):
            scip.addVarToRow(row, variable, weight)
        scip.flushRowExtensions(row)
        is_empty = scip.addCut(row, forcecut=True)
        scip.addPoolCut(row)  # other nodes can use it too
        scip.releaseRow(row)
        if not self._search.is_over:  # or else the caller has the trace already
            self._search.trace.add_cut(cut, scip.getNTotalNodes())
        return bool(is_empty)
