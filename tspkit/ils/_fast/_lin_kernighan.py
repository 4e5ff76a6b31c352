"""The deep move for long symmetric tours: Lin and Kernighan's chain, with Helsgaun's larger links.

A link exchanges up to `_WIDTH` edges. If none shortens the tour, the most promising is made anyway,
and the next link begins by removing the edge that closed it. A chain that never gains is undone.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.ils._fast._exchange import Exchange, Ring, are_joined, beside, copy, gives_a_tour, make

_WIDTH = 5
_MOST_LINKS = 10
_WALK = 25  # steps from one cut of a kick to the next
_BATCH = 300_000  # evaluations between two looks at the clock

STATE = np.dtype(
    [
        *((name, "i8") for name in ("iteration", "waiting", "evaluations", "moves")),
        ("gain", "f8"),  # of all chains
        ("since_kept", "f8"),  # the gain of the present kick, and of the chains after it
    ],
    align=True,
)


class Chains(NamedTuple):
    dist: Floats
    penalties: Floats  # of the 1-tree bound: they change no tour's rank, but they guide a chain
    neighbours: Integers
    tour: Ring
    unchained: Ring  # the tour before the present chain
    kept: Ring  # the tour before the kick
    move: Exchange
    best_ends: Integers
    tried: Integers  # for each edge of the link, the number of choices so far
    gains: Floats  # after each removal
    waiting: Integers  # cities to start a chain from
    is_waiting: np.ndarray
    state: np.ndarray


def new_chains(dist: Floats, penalties: Floats, neighbours: Integers, route: list[int]) -> Chains:
    n, cities = len(dist), np.array(route[:-1], np.int64)
    tour, unchained, kept = (Ring(cities.copy(), cities.argsort()) for _ in range(3))
    ends, keys, in_order, far_end, best_ends, tried = np.zeros((6, 2 * _WIDTH), np.int64)
    move = Exchange(ends, keys, in_order, far_end, np.zeros(n, np.int64))
    link = move, best_ends, tried, np.zeros(_WIDTH)
    state = np.zeros(1, STATE)
    state["waiting"] = n
    queue = cities, np.ones(n, bool), state
    return Chains(dist, penalties, neighbours, tour, unchained, kept, *link, *queue)


@kernel
def kick_and_descend(work: Chains, until: int, noise: float, seed: int) -> bool:
    """Do a batch of work, and say whether `work.kept` is shorter. A gain below `noise` is none."""
    np.random.seed(seed)
    state, is_shorter = work.state[0], False
    enough = state.evaluations + _BATCH
    while state.iteration < until and state.evaluations < enough:
        if not state.waiting:
            state.since_kept = _double_bridge(work)
        state.waiting -= 1
        city = work.waiting[state.waiting]
        work.is_waiting[city] = False
        state.since_kept += _chain(work, city, noise)
        if not state.waiting:
            state.iteration += 1
            is_shorter |= state.since_kept > noise
            if state.since_kept > -noise:
                copy(work.tour, work.kept)
            else:
                copy(work.kept, work.tour)
    return is_shorter


@inner_kernel
def _double_bridge(work: Chains) -> float:
    """Cut near one place, and turn the pieces A B C D into A D C B. Return the gain."""
    tour, ends, spare = work.tour, work.move.ends, work.move.spare
    cuts, gain, count = work.tried[:4], 0.0, 0
    _choose_cuts(work, cuts)
    for at in range(4):
        ends[2 * at] = tour.cities[cuts[at]]
        ends[2 * at + 1] = beside(tour, ends[2 * at], 0)
    for end in range(0, 8, 2):
        gain += work.dist[ends[end], ends[end + 1]] - work.dist[ends[end], ends[(end + 5) % 8]]
    _wake(work, 4)
    for piece in range(2, -1, -1):
        for city in tour.cities[cuts[piece] + 1 : cuts[piece + 1] + 1]:
            spare[count], count = city, count + 1
    for at, city in enumerate(spare[:count], cuts[0] + 1):
        tour.cities[at], tour.position[city] = city, at
    return gain


@inner_kernel
def _choose_cuts(work: Chains, cuts: Integers) -> None:
    """Fill `cuts` with positions of the tour in order, from a random walk among neighbours."""
    tour, city = work.tour, np.random.randint(len(work.dist))
    for count in range(4):
        for _ in range(_WALK):
            city = work.neighbours[city, np.random.randint(work.neighbours.shape[1])]
            city = beside(tour, city, np.random.randint(2))
        while tour.position[city] in cuts[:count]:
            city = beside(tour, city, 0)
        at = count
        while at and cuts[at - 1] > tour.position[city]:
            cuts[at] = cuts[at - 1]
            at -= 1
        cuts[at] = tour.position[city]


@inner_kernel
def _chain(work: Chains, first: int, noise: float) -> float:
    """Return the gain of the first chain from this city that has one, or 0."""
    tour, ends, state = work.tour, work.move.ends, work.state[0]
    for side in range(2):
        ends[0], ends[1] = first, beside(tour, first, side)
        if state.iteration and are_joined(work.kept, first, ends[1]):
            continue  # an edge that has survived a descent is a poor place to begin
        work.gains[0] = _cost(work, first, ends[1])
        waiting_before, links = state.waiting, 0
        while links < _MOST_LINKS:
            k = _link(work, work.unchained if links else tour, noise)
            if not k:
                break
            if not links:
                copy(tour, work.unchained)
            make(tour, work.move, k)
            _wake(work, k)
            ends[1], links = ends[2 * k - 1], links + 1
            closed = work.gains[0] - _cost(work, first, ends[1])
            if closed > noise:
                state.moves += 1
                state.gain += closed
                return closed
        if links:
            copy(work.unchained, tour)
        for city in work.waiting[waiting_before : state.waiting]:
            work.is_waiting[city] = False
        state.waiting = waiting_before
    return 0.0


@inner_kernel
def _link(work: Chains, unchained: Ring, noise: float) -> int:
    """Search depth first, while the edges removed outweigh those added.

    Return the number of edges of the link that is then in `work.move`, or 0. The gain of
    the chain so far, without its closing edge, is in `work.gains[0]` before and after.
    """
    tour, move, tried, gains = work.tour, work.move, work.tried, work.gains
    ends, most, depth = move.ends, 0.0, 1
    tried[1] = 0
    while depth:
        choice, last = tried[depth], ends[2 * depth - 1]
        if choice == 2 * work.neighbours.shape[1]:
            depth -= 1
            continue
        near = work.neighbours[last, choice // 2]
        gain = gains[depth - 1] - _cost(work, last, near)
        if gain <= noise or are_joined(tour, last, near):
            tried[depth] += 2
            continue
        tried[depth] += 1
        freed = beside(tour, near, choice % 2)
        if _is_removed(ends, depth, near, freed):
            continue
        work.state[0].evaluations += 1
        ends[2 * depth], ends[2 * depth + 1] = near, freed
        gains[depth] = gain = gain + _cost(work, near, freed)
        if gain - _cost(work, freed, ends[0]) > noise and gives_a_tour(tour, move, depth + 1):
            gains[0] = gain
            return depth + 1
        if depth + 1 < _WIDTH:
            depth += 1
            tried[depth] = 0
        elif (
            gain > most and are_joined(unchained, near, freed) and gives_a_tour(tour, move, _WIDTH)
        ):
            most = gain
            for end in range(2 * _WIDTH):
                work.best_ends[end] = ends[end]
    if not most:
        return 0
    for end in range(2 * _WIDTH):
        ends[end] = work.best_ends[end]
    gives_a_tour(tour, move, _WIDTH)
    gains[0] = most
    return _WIDTH


@inner_kernel
def _cost(work: Chains, one: int, other: int) -> float:
    return work.dist[one, other] + work.penalties[one] + work.penalties[other]


@inner_kernel
def _is_removed(ends: Integers, edges: int, one: int, other: int) -> bool:
    for end in range(2 * edges):  # noqa: SIM110, since numba has no any() of a generator
        if ends[end] == one and ends[end ^ 1] == other:
            return True
    return False


@inner_kernel
def _wake(work: Chains, k: int) -> None:
    state = work.state[0]
    for city in work.move.ends[: 2 * k]:
        if not work.is_waiting[city]:
            work.is_waiting[city], work.waiting[state.waiting] = True, city
            state.waiting += 1
