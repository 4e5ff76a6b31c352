"""The packing problem: given the route, find a stack for each item (Pereira, section 3.3.1.1)."""

import math
import time
from collections.abc import Callable, Sequence
from itertools import product
from typing import TYPE_CHECKING

from tspkit._base.wording import listed
from tspkit.problems import PDTSPMS
from tspkit.routes._limits import rounding
from tspkit.routes._report import Loading

if TYPE_CHECKING:
    from tspkit._base.scip import Model, Variable


def pack(problem: PDTSPMS, stops: list[int], time_limit: float) -> tuple[Loading | None, str]:
    """Return a loading, or None and the reason. Each pickup must come before its delivery."""
    packing = _Packing(problem, stops)
    if (loading := packing.greedily()) is not None:
        return loading, ""
    if reason := packing.plain_obstacle():
        return None, f"no loading exists: {reason}"
    if loading := packing.exactly(time_limit):
        return loading, ""
    reason = "each way to share out the items blocks one of them, or overfills a stack"
    return None, f"no loading exists: {reason}"


def room_taken(problem: PDTSPMS, items: Sequence[int]) -> float:
    return math.fsum(problem.sizes[item - 1] for item in items)


class _Packing:
    def __init__(self, problem: PDTSPMS, stops: list[int]) -> None:
        self._problem = problem
        self._stacks = range(1, min(problem.stacks, problem.pairs) + 1)
        self._leaves = {vertex - problem.pairs: at for at, vertex in enumerate(stops)}
        # What the truck holds after each pickup, in the order of loading.
        self._aboard: dict[int, list[int]] = {}
        aboard: list[int] = []
        for at, item in enumerate(stops):
            if item <= problem.pairs:
                aboard = [other for other in aboard if self._leaves[other] > at] + [item]
                self._aboard[item] = aboard

    def _fits(self, items: list[int], stacks: int = 1) -> bool:
        size = room_taken(self._problem, items)
        return size <= stacks * (self._problem.capacity + rounding(size))

    def greedily(self) -> Loading | None:
        """Put each item on the stack whose top leaves soonest after it. This can get stuck."""
        loading: Loading = {}
        for item, aboard in self._aboard.items():
            stacks: dict[int, list[int]] = {stack: [] for stack in self._stacks}
            for other in aboard[:-1]:
                stacks[loading[other]].append(other)
            choices = [
                (self._leaves[below[-1]] if below else math.inf, stack)
                for stack, below in stacks.items()
                if self._fits([*below, item])
            ]
            choices = [(leaves, stack) for leaves, stack in choices if leaves > self._leaves[item]]
            if not choices:
                return None
            loading[item] = min(choices)[1]
        return dict(sorted(loading.items()))

    def plain_obstacle(self) -> str:
        problem = self._problem
        for item, aboard in self._aboard.items():
            if not self._fits([item]):
                return f"item {item} is larger than a stack"
            if not self._fits(aboard, problem.stacks):
                return (
                    f"after {problem.name_of(item)} the truck holds "
                    f"{room_taken(problem, aboard):.10g}, "
                    f"and has room for {problem.stacks * problem.capacity:.10g}"
                )
            if len(crossing := self._most_that_cross(aboard)) > problem.stacks:
                return f"{listed(crossing)} cross one another, and need a stack each"
        return ""

    def _most_that_cross(self, aboard: list[int]) -> list[int]:
        """Return the most of these items that leave in the order in which they came."""
        chains: list[list[int]] = [[]]
        for item in aboard:
            earlier = [c for c in chains if not c or self._leaves[c[-1]] < self._leaves[item]]
            chains.append([*max(earlier, key=len), item])
        return max(chains, key=len)

    def exactly(self, time_limit: float) -> Loading | None:
        """Solve the integer program (3.28) to (3.31)."""
        from tspkit._base import scip  # slow to import, and seldom needed

        deadline = time.perf_counter() + time_limit

        def require_time() -> None:
            if time.perf_counter() >= deadline:
                raise TimeoutError(
                    f"{time_limit:g} s were too few to tell whether the items can be loaded: "
                    "give the loading, or a longer limit with time_limit=SECONDS"
                )

        model = scip.new_model()
        try:
            z = self._write_program(model, require_time)
            while True:
                scip.optimize(model, require_time)
                if model.getStatus() == "infeasible":
                    return None
                loading = {item: k for (item, k), chosen in z.items() if model.getVal(chosen) > 0.5}
                if not (overfull := self._overfull_piles(loading)):
                    return loading
                model.freeTransform()  # SCIP forgives a larger overload than we do
                for pile, k in product(overfull, self._stacks):
                    model.addCons(sum(z[item, k] for item in pile) <= len(pile) - 1)
        finally:
            scip.discard(model)

    def _write_program(
        self, model: "Model", require_time: Callable[[], None]
    ) -> dict[tuple[int, int], "Variable"]:
        """Return the variables: z[item, k] is 1 if the item goes on stack k."""
        items, stacks = sorted(self._aboard), self._stacks
        share = dict(enumerate(self._problem.sizes / self._problem.capacity, 1))
        z = {(item, stack): model.addVar(vtype="B") for item, stack in product(items, stacks)}
        for item in items:
            model.addCons(sum(z[item, stack] for stack in stacks) == 1)
        for (item, aboard), k in product(self._aboard.items(), stacks):
            require_time()
            for other in aboard:
                if self._leaves[other] < self._leaves[item]:
                    model.addCons(z[other, k] + z[item, k] <= 1)
            model.addCons(sum(share[other] * z[other, k] for other in aboard) <= 1)
        return z

    def _overfull_piles(self, loading: Loading) -> list[list[int]]:
        piles = [
            [item for item in aboard if loading[item] == k]
            for aboard, k in product(self._aboard.values(), self._stacks)
        ]
        return [pile for pile in piles if not self._fits(pile)]
