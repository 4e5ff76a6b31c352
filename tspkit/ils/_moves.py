"""Every move of the local searches is one thing: two blocks of the route trade places."""

import math
from random import Random
from typing import NamedTuple

from tspkit._base.arrays import Integers
from tspkit._base.kernels import inner_kernel

# An or-opt neighbourhood's number is the length of the block that it moves.
NEIGHBOURHOODS = ("swap", "reinsertion", "or-opt2", "or-opt3", "2-opt")
SWAP, REINSERTION, TWO_OPT = 0, 1, 4


class Move(NamedTuple):
    """Exchange route[a:b] and route[c:d], with a <= b <= c <= d. `flip` reverses the first."""

    a: int
    b: int
    c: int
    d: int
    flip: bool


@inner_kernel
def block_length(neighbourhood: int) -> int:
    return 1 if neighbourhood in (SWAP, TWO_OPT) else neighbourhood


@inner_kernel
def directions(neighbourhood: int) -> int:
    """A block can move either way, but (j, i) is the same swap or reversal as (i, j)."""
    return 1 if neighbourhood in (SWAP, TWO_OPT) else 2


def neighbourhood_size(neighbourhood: int, customers: int) -> int:
    starts = max(0, customers - block_length(neighbourhood) + 1)
    return directions(neighbourhood) * math.comb(starts, 2)


@inner_kernel
def move_at(neighbourhood: int, i: int, j: int) -> Move:
    """Swap positions i and j, reverse i to j, or move the block that starts at i to start at j."""
    low, high = min(i, j), max(i, j)
    if neighbourhood == SWAP:
        return Move(low, low + 1, high, high + 1, False)
    if neighbourhood == TWO_OPT:
        return Move(low, high + 1, high + 1, high + 1, True)
    split = i + neighbourhood if i < j else i
    return Move(low, split, split, high + neighbourhood, False)


@inner_kernel
def rearrange(route: Integers, move: Move, out: Integers) -> int:
    """Write to `out` what replaces route[a:d], and return its length."""
    a, b, c, d, flip = move
    for index in range(d - c):
        out[index] = route[c + index]
    for index in range(c - b):
        out[d - c + index] = route[b + index]
    for index in range(b - a):
        out[d - b + index] = route[b - 1 - index if flip else a + index]
    return d - a


def applied(route: Integers, move: Move) -> Integers:
    """Return a copy of `route` with `move` made."""
    result = route.copy()
    rearrange(route, move, result[move.a : move.d])
    return result


def double_bridge(customers: int, random: Random) -> Move:
    """Exchange two random blocks, each of up to a tenth of the customers.

    Where some customer stays between the blocks, four arcs change, and they cross like bridges.
    """
    longest = min(max(2, customers // 10), customers // 2)
    first, second = random.randint(1, longest), random.randint(1, longest)
    before, after = sorted(random.randint(0, customers - first - second) for _ in range(2))
    a, c = 1 + before, 1 + after + first
    return Move(a, a + first, c, c + second, False)
