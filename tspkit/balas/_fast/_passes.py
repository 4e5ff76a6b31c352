"""Ever wider beams, each pruned by the best route so far, until one loses nothing.

Between two beams, a hard problem gets a round of work on its bounds.
"""

import math
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit._search.simple_bound import has_whole_costs
from tspkit._search.tolerance import forgiven
from tspkit.balas._fast._layers import Pass
from tspkit.balas._fast._legs import BYTES_PER_LEG
from tspkit.balas._fast._network import LabelNetwork, bytes_needed, cities_of
from tspkit.balas._fast._relaxation import NgRelaxation, RelaxedTour
from tspkit.balas._fast._tightening import backwards, narrowed
from tspkit.problems import Problem
from tspkit.routes import check

_FIRST_BEAM = 256
_BEAM_GROWTH = 16
_EASY_WIDTH = 32_768  # layers that fit into this are searched faster than bounds are tuned
_FIRST_GUIDED_BEAM = 1024
_WAYS_PER_LABEL = 5000  # the beam grows with the work on the bounds
_BOLDNESS = 32  # a search that gives up when it overflows may be so much wider than the beam
_FIRST_STEPS = 50
_STEPS_FOR_ONE_BEAM = 300
# Searching the labels pays if the bound is within so many mean legs, or its ways are so few.
_NEAR = 2.0
_CHEAP_WAYS = 200_000


class Tuning(NamedTuple):
    """One subgradient step: the bound of its penalties, the best so far, and the arcs left.

    `tour` is the relaxation's cheapest, which may skip customers and repeat them.
    """

    value: float
    bound: float
    arcs: int
    tour: list[int]


@dataclass
class LabelTrace:
    """The city order, the k of each place in it, and the labels kept per layer in the last pass.

    `layer_sizes` is empty when a TSP was solved by sweeping all of G*. `tuning` is empty when
    the relaxation was not needed.
    """

    order: list[int]
    k: list[int]
    layer_sizes: list[int] = field(default_factory=list)
    tuning: list[Tuning] = field(default_factory=list)


class Passes:
    """Each search returns whether it was complete. `is_free` says that k rules out no route."""

    def __init__(
        self, problem: Problem, net: LabelNetwork, request: Request, best: Outcome, is_free: bool
    ) -> None:
        self._problem, self._net, self._request, self._best = problem, net, request, best
        self._is_free, self._held = is_free, bytes_needed(problem)
        budget = request.budget
        self._is_whole = budget.watch(problem.n**2, has_whole_costs, problem, request.objective)
        order, k = net.vertex[: net.end], net.k[: net.end]
        self._trace = best.trace = LabelTrace(order.tolist(), k.tolist())

    def plain(self, beam: float | None) -> bool:
        widths = [beam] if beam else (_FIRST_BEAM * _BEAM_GROWTH**power for power in count())
        return any(self._run(self._net, width) for width in widths)

    def first_route(self, beam: int | None) -> bool:
        return self._run(self._net, min(beam or _FIRST_BEAM, _FIRST_BEAM))

    def if_easy(self) -> bool:
        return self._run(self._net, _EASY_WIDTH, give_up=True)

    def pruned(self, beam: int | None, most_steps: int) -> bool:
        if self._net.makespan:
            return self._with_deadlines(beam)
        return self._with_bounds(beam, most_steps)

    def _with_bounds(self, beam: int | None, most_steps: int) -> bool:
        """For the distance. Given a `beam`, tune once and run only that one."""
        budget, held = self._request.budget, self._held
        if not budget.fits(held + 2 * BYTES_PER_LEG * int(self._net.usable.sum())):
            return self.plain(beam)
        relaxation = NgRelaxation(self._net, cities_of(self._net, budget), budget, held)
        width, is_last = _FIRST_GUIDED_BEAM, False
        while not is_last:
            steps = relaxation.steps
            steps += max(steps // 3, min(max(steps, _FIRST_STEPS), 2 * _FIRST_STEPS))
            steps = min(_STEPS_FOR_ONE_BEAM if beam else steps, most_steps)
            is_last = bool(beam) or steps == most_steps
            self._tune(relaxation, steps, is_last)
            is_last |= relaxation.is_tuned
            is_near = self._cutoff - relaxation.bound <= _NEAR * relaxation.mean_leg
            is_worth_a_search = is_last or is_near or relaxation.ways <= _CHEAP_WAYS
            if is_worth_a_search and relaxation.bound < self._cutoff:
                relaxation.prune(self._cutoff)
            if relaxation.bound >= self._cutoff:
                self._trace.layer_sizes = [1, 0]  # the bound alone drops the first label
                return True
            self._held = held + relaxation.nbytes
            if is_worth_a_search:
                if self._run(relaxation.network, beam or width):
                    return True
                if not beam and self._run(relaxation.network, _BOLDNESS * width, give_up=True):
                    return True
                width = max(width, min(2 * width, relaxation.work // _WAYS_PER_LABEL))
        wider = (width * 3**power for power in count(1))
        return not beam and any(self._run(relaxation.network, each) for each in wider)

    def _tune(self, relaxation: NgRelaxation, steps: int, is_last: bool) -> None:
        while relaxation.steps < steps and not relaxation.is_tuned:
            self._best.report_bound(self._request.budget)
            tour = relaxation.step(self._best.cost)
            if not relaxation.is_rough:
                self._note(relaxation, tour)
            if relaxation.bound >= self._cutoff:
                return
        tour = relaxation.certify(is_last or relaxation.is_tuned)
        if relaxation.is_rough:  # its steps gave no bounds
            self._note(relaxation, tour)
        self._raise_bound(relaxation.bound)

    def _note(self, relaxation: NgRelaxation, tour: RelaxedTour) -> None:
        self._raise_bound(relaxation.bound)
        bound, path = min(relaxation.bound, self._best.cost), self._net.vertex[tour.path].tolist()
        self._trace.tuning.append(Tuning(tour.value, bound, relaxation.arcs, path))

    def _with_deadlines(self, beam: int | None) -> bool:
        """For the makespan: a better route must be back earlier, which narrows every window.

        What decides the makespan is mostly the end of the day. So the search also runs backwards,
        where it meets that part first.
        """
        budget, best = self._request.budget, self._best
        cities, width = cities_of(self._net, budget), beam or _FIRST_BEAM
        while True:
            previous = best.cost
            if best.route:
                cities.due[-1] = min(cities.due[-1], self._cutoff, previous - forgiven(previous))
            net, cities, before = narrowed(self._net, cities, budget)
            if not cities.usable.any():
                return True
            if best.route and self._is_free:
                mirror = budget.watch(before.size, backwards, net, cities, before)
                if self._run_back(mirror, width):
                    return True
            is_complete = self._run(net, width)
            if is_complete or beam:
                return is_complete
            if best.cost == previous:  # the windows stay as they are, so the beam must grow
                width *= 4

    def _run_back(self, net: LabelNetwork, width: int) -> bool:
        search = Pass(net, width, math.inf, self._request.budget, self._held)
        route = search.run()[0][::-1]
        if route and (report := check(self._problem, route)).feasible:  # it knows no battery
            self._best.offer(route, report.makespan)
        return not route and search.least_dropped == math.inf

    def _run(self, net: LabelNetwork, width: float, give_up: bool = False) -> bool:
        search = Pass(net, width, self._cutoff, self._request.budget, self._held)
        self._trace.layer_sizes = search.layer_sizes
        self._best.offer(*search.run(give_up))
        if search.least_dropped >= self._cutoff:
            return True
        if self._is_free:
            self._raise_bound(search.least_dropped)
        self._best.stop_at(self._request.target)
        return False

    @property
    def _cutoff(self) -> float:
        """A better route costs less than this. With whole numbers, it is better by at least 1."""
        cost = self._best.cost
        return cost - max(0, 1 - _noise(cost)) if self._is_whole else cost

    def _raise_bound(self, bound: float) -> None:
        if self._is_whole and math.isfinite(bound):
            bound = float(np.ceil(bound - _noise(bound)))
        self._best.bound = max(self._best.bound, min(bound, self._best.cost))


def _noise(cost: float) -> float:
    """Return more than the rounding error of a bound of this size."""
    return 1e-6 + 1e-12 * cost
