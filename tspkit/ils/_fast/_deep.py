"""Go on from a restart's tour with the deep move, where that pays."""

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit.ils._fast._lin_kernighan import kick_and_descend, new_chains
from tspkit.ils._fast._one_tree import likely_neighbours
from tspkit.ils._fast._restarts import Restart
from tspkit.ils._trace import Tally

LONG_TOUR = 151  # cities; a shorter one is solved as quickly by the small moves
_STRIDE = 200  # iterations, since those that evaluate nothing take time too


class DeepSearch:
    def __init__(self, dist: Floats, penalties: Floats, budget: Budget) -> None:
        self._dist, self._penalties = dist, penalties
        self._neighbours = likely_neighbours(dist, penalties, budget)

    def run(self, iterations: int, restart: Restart) -> None:
        work = new_chains(self._dist, self._penalties, self._neighbours, restart.best.route)
        state, trace = work.state[0], restart.trace
        try:
            while state["iteration"] < iterations:
                restart.on_batch()
                until = min(int(state["iteration"]) + _STRIDE, iterations)
                noise = 1e-12 * (restart.best.cost + float(abs(self._penalties).max()))
                arguments = work, until, noise, restart.random.getrandbits(31)
                if run_kernel(restart.budget, "the deep move", kick_and_descend, *arguments):
                    route = np.append(np.roll(work.kept.cities, -work.kept.position[0]), 0)
                    cost = float(self._dist[route[:-1], route[1:]].sum())
                    done = trace.iterations + int(state["iteration"]) - 1
                    restart.offer(route.tolist(), cost, done)
        finally:
            done, moves = int(state["iteration"]), int(state["moves"])
            tally = Tally(int(state["evaluations"]), moves, float(state["gain"]))
            trace.neighbourhoods["lin-kernighan"] = tally
            trace.iterations += done
            trace.steps_omitted += moves + max(0, done - 1)
