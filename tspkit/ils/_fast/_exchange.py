"""Exchange k edges of a tour, for any k.

`ends` lists the cities that are touched. The edges (0, 1), (2, 3), ... of that list are removed.
The edges (1, 2), (3, 4), ... are added, and so is the one from the last city to the first.
"""

from typing import NamedTuple

from tspkit._base.arrays import Integers
from tspkit._base.kernels import inner_kernel


class Ring(NamedTuple):
    """A tour without a start or a direction."""

    cities: Integers
    position: Integers


class Exchange(NamedTuple):
    ends: Integers
    keys: Integers  # for each end: twice the position of its cut, and 1 more if it lies after it
    in_order: Integers  # the ends, along the tour
    far_end: Integers  # for each end, the other one of its piece of the tour
    spare: Integers


@inner_kernel
def beside(ring: Ring, city: int, side: int) -> int:
    """Return the next city for side 0, and the one before for side 1."""
    at = ring.position[city] + 1 - 2 * side
    return ring.cities[0 if at == len(ring.cities) else at]


@inner_kernel
def are_joined(ring: Ring, one: int, other: int) -> bool:
    apart = abs(ring.position[one] - ring.position[other])
    return apart == 1 or apart == len(ring.cities) - 1


@inner_kernel
def copy(source: Ring, target: Ring) -> None:
    for at in range(len(source.cities)):
        target.cities[at] = source.cities[at]
    for city in range(len(source.cities)):
        target.position[city] = source.position[city]


@inner_kernel
def gives_a_tour(ring: Ring, move: Exchange, k: int) -> bool:
    """Follow the added edges from piece to piece. A subtour closes before it has met all k."""
    ends, keys, in_order = move.ends, move.keys, move.in_order
    for end in range(2 * k):
        is_before = beside(ring, ends[end], 0) == ends[end ^ 1]
        keys[end] = 2 * ring.position[ends[end if is_before else end ^ 1]] + (not is_before)
        at = end
        while at and keys[in_order[at - 1]] > keys[end]:
            in_order[at] = in_order[at - 1]
            at -= 1
        in_order[at] = end
    for at in range(0, 2 * k, 2):
        head, tail = in_order[at - 1 if at else 2 * k - 1], in_order[at]
        move.far_end[head], move.far_end[tail] = tail, head
    end, pieces = move.far_end[_across(0, k)], 1
    while end:
        end, pieces = move.far_end[_across(end, k)], pieces + 1
    return pieces == k


@inner_kernel
def make(ring: Ring, move: Exchange, k: int) -> None:
    """Make the move that `gives_a_tour` has just approved. The longest piece stays in place."""
    n, position, ends = len(ring.cities), ring.position, move.ends
    tail, longest = 0, -1
    for at in range(0, 2 * k, 2):
        end = move.in_order[at]
        length = (position[ends[end]] - position[ends[move.far_end[end]]]) % n
        if length > longest:
            tail, longest = end, length
    end, count = tail, 0
    for _ in range(k - 1):
        entry = _across(end, k)
        end, city, side = move.far_end[entry], ends[entry], 1 - move.keys[entry] % 2
        while True:
            move.spare[count], count = city, count + 1
            if city == ends[end]:
                break
            city = beside(ring, city, side)
    at = position[ends[tail]]
    for city in move.spare[:count]:
        at = at + 1 if at + 1 < n else 0
        ring.cities[at], position[city] = city, at


@inner_kernel
def _across(end: int, k: int) -> int:
    """Return the other end of the edge that is added at this one."""
    if end % 2:
        return end + 1 if end + 1 < 2 * k else 0
    return end - 1 if end else 2 * k - 1
