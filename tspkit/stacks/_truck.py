"""The problem as the compiled code sees it, and how a state is written down.

A state is a row of integers. Entry 0 is the truck's vertex. Entry i says where item i is: WAITING,
DELIVERED, on the FLOOR, or on top of the item with that number. No stack is named, so two trucks
that differ only in the order of their stacks have the same state.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspkit._base.arrays import Floats
from tspkit.problems import PDTSPMS
from tspkit.stacks._rules import binding_rules

State = NDArray[np.int16]
DELIVERED, WAITING, FLOOR = -2, -1, 0

SURELY_LESS = 1 - 1e-14  # or else it may be the same route again, summed in another order
TITLE = "the stack program"  # for the user, while it is compiled


class Truck(NamedTuple):
    n: int  # the number of items
    dist: Floats
    sizes: Floats  # from index 1
    stacks: int
    room: float


def truck_for(problem: PDTSPMS) -> Truck:
    rules = binding_rules(problem)
    sizes = np.append(0, problem.sizes)
    return Truck(problem.pairs, problem.dist.copy(), sizes, rules.stacks, rules.room)
