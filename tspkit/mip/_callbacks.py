"""Branch-and-cut for any formulation: SCIP branches, and calls back here for our cuts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tspkit._base.scip import SCIP_EVENTTYPE, SCIP_RESULT, Conshdlr, Event, Model, Solution
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.mip._formulation import Cut, Formulation, Key
from tspkit.mip._running import run
from tspkit.mip._scale import PRECISION
from tspkit.mip._trace import CutTrace

Verdict = dict[str, int]  # how a callback answers: {"result": one of SCIP_RESULT}

_LAST = -9_999_999  # after SCIP's own handlers, so that only integer solutions reach ours
_LARGEST_EXACT = 1 / PRECISION  # from ten times this, SCIP takes costs that differ by 1 for equal
_SAFETY = 1000  # times the blur, off a bound from an unsuitable scale


def branch_and_cut(model: Formulation, request: Request, best: Outcome, trace: CutTrace) -> None:
    """Improve the route and the bound of `best` to the end, or raise what stopped the search."""
    likely_cost = best.cost if best.route else model.distances.longest
    if not model.suits(likely_cost):
        model.rescale(likely_cost)
    scip = model.scip
    proof = _Proof(model, request, best, trace)
    model.tune()
    handler = _Cuts(proof)
    scip.includeConshdlr(
        handler, "cuts", "", sepapriority=1, enfopriority=_LAST, chckpriority=_LAST, sepafreq=1
    )
    scip.addPyCons(scip.createCons(handler, "cuts"))
    events = [SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.DUALBOUNDIMPROVED]
    scip.attachEventHandlerCallback(proof.take_note, events)
    # Both would reason from the written constraints alone, as if there were no others.
    scip.setParams({"misc/usesymmetry": 0, "constraints/components/maxprerounds": 0})
    if model.scale.loses_a_distance(model.distances):  # SCIP would scale all but that one
        scip.setParam("misc/scaleobj", False)
    for cut in model.first_cuts:
        trace.add_cut(cut, node=0)
    if best.route:  # only better routes are of interest, so "infeasible" will prove this one
        scip.setObjlimit(best.cost / model.scale.unit)
    try:
        run(scip, request.budget, proof.report)
    finally:
        proof.is_over = True
        trace.nodes = scip.getNTotalNodes()
    if proof.error is not None:
        raise proof.error
    if scip.getNSols():  # a solution that SCIP was given beforehand raises no event
        proof.take_best_route()
    proof.raise_bound(best.cost)
    proof.record()


class _Proof:
    """The state of one search, which the callbacks share and keep current."""

    def __init__(
        self, model: Formulation, request: Request, best: Outcome, trace: CutTrace
    ) -> None:
        self.model = model
        self.request = request
        self.best = best
        self.trace = trace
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

    def take_note(self, scip: Model, event: Event) -> None:
        """Take over each better route and bound, so that the search may be stopped at any time."""
        # Nothing that SCIP concludes after a failure can be trusted. Nor can the bounds that it
        # announces while it throws an unfinished search tree away.
        if self.error is not None or self.is_over:
            return
        with self.guarded():
            if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
                self.take_best_route()
            elif not scip.isInfinity(scip.getDualbound()):
                self.raise_bound(scip.getDualbound() * self.model.scale.unit)
            self.record()
            self.best.stop_at(self.request.target)

    def integers(self, solution: Solution | None) -> dict[Key, float]:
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
        nodes = self.model.scip.getNTotalNodes()
        self.trace.record(self.request.budget.seconds, nodes, self.best.bound, self.best.cost)


class _Cuts(Conshdlr):
    """One constraint that stands for all the cuts which the model has not written down.

    SCIP names the methods that begin with "cons", and sets `self.model` to its own model.
    """

    def __init__(self, proof: _Proof) -> None:
        self._proof = proof
        self._formulation = proof.model

    def conslock(self, constraint: object, locktype: int, nlockspos: int, nlocksneg: int) -> None:
        """Warn presolving that a change to any variable, up or down, may violate a cut."""
        with self._proof.guarded():
            locks = nlockspos + nlocksneg
            for variables in self._formulation.variables.values():
                for variable in variables:
                    self.model.addVarLocksType(variable, locktype, locks, locks)

    def conscheck(self, constraints: object, solution: Solution | None, *_: object) -> Verdict:
        """Judge the solution that SCIP passes in, which is often not that of the linear program."""
        return self._judge(solution)

    def consenfops(
        self, constraints: object, useful: int, is_infeasible: bool, is_too_dear: bool
    ) -> Verdict:
        """Judge what SCIP falls back on when a linear program fails, if its own handlers did."""
        if is_too_dear:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        if is_infeasible:
            return {"result": SCIP_RESULT.INFEASIBLE}
        return self._judge(None)

    def consenfolp(self, *_: object) -> Verdict:
        """Cut off an integer solution of the linear program, unless it is a route."""
        return self._add(lambda: self._objections(None), SCIP_RESULT.FEASIBLE)

    def conssepalp(self, *_: object) -> Verdict:
        """Cut off a fractional solution of the linear program, if a cut is found."""
        return self._separate(None)

    def conssepasol(self, constraints: object, useful: int, solution: Solution | None) -> Verdict:
        return self._separate(solution)

    def _objections(self, solution: Solution | None) -> list[Cut]:
        return self._formulation.objections(self._proof.integers(solution))

    def _separate(self, solution: Solution | None) -> Verdict:
        model = self._formulation
        return self._add(lambda: model.cuts(model.values(solution)), SCIP_RESULT.DIDNOTFIND)

    def _judge(self, solution: Solution | None) -> Verdict:
        with self._proof.guarded():
            if not self._objections(solution):
                return {"result": SCIP_RESULT.FEASIBLE}
        return {"result": SCIP_RESULT.INFEASIBLE}

    def _add(self, find: Callable[[], list[Cut]], otherwise: int) -> Verdict:
        with self._proof.guarded():
            cuts = [] if self._proof.is_over else find()
            empties_the_node = [self._add_row(cut) for cut in cuts]
            if not any(empties_the_node):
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
        if not self._proof.is_over:  # or else the caller has the trace already
            self._proof.trace.add_cut(cut, scip.getNTotalNodes())
        return bool(is_empty)
