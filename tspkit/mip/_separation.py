"""Separation: among exponentially many sets of vertices, find those that break a constraint."""

from collections.abc import Callable

import networkx as nx
import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit.mip._formulation import Values

VIOLATION = 1e-4  # less is rounding, or not worth a cut
MOST_FOR_ENUMERATION = 14
_MOST_PER_ROUND = 30


def violated_subtours(x: Values) -> list[tuple[int, ...]]:
    """Return sets of vertices across whose border `x` sums to less than 2.

    `x` maps the legs (i, j) of a TSP to their values. The sets are the pieces of a disconnected
    solution, or else the smaller side of a minimum cut. An empty list means that there is none.

    Examples
    --------
    >>> violated_subtours(dict.fromkeys([(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)], 1))
    [(0, 1, 2), (3, 4, 5)]
    """
    support = _support_graph(validate.leg_values("x", x))
    pieces = sorted(tuple(sorted(piece)) for piece in nx.connected_components(support))
    if len(pieces) != 1:
        return pieces
    crossing, sides = nx.stoer_wagner(support)
    return [tuple(sorted(min(sides, key=len)))] if crossing < 2 - VIOLATION else []


def _support_graph(values: Values) -> nx.Graph:
    """Return the legs in use as edges. The two directions of an edge add up to its weight."""
    support = nx.Graph()
    for (i, j), use in values.items():
        if use > 0:
            support.add_edge(i, j, weight=use + values.get((j, i), 0))
    return support


def customer_groups(values: Values) -> list[set[int]]:
    """Return the sets of customers that hang together without the depot: trips, and subtours."""
    support = _support_graph(values)
    support.remove_nodes_from([0])
    return list(nx.connected_components(support))


def overloaded_sets(
    values: Values, demands: Floats, trips: Callable[[Floats], Floats]
) -> list[set[int]]:
    """Return sets S of customers with x(S) > |S| - trips(demand of S), the most violated first."""
    between = np.zeros((len(demands), len(demands)))
    for leg, use in values.items():
        between[leg] = use
    between = (between + between.T)[1:, 1:]
    search = _every_set if len(between) <= MOST_FOR_ENUMERATION else _grown_sets
    members, inside = search(between)
    excess = inside - members.sum(axis=1) + trips(members @ demands[1:])
    found: dict[bytes, set[int]] = {}
    for row in np.argsort(-excess.round(6), kind="stable"):
        if excess[row] < VIOLATION or len(found) == _MOST_PER_ROUND:
            break
        found[members[row].tobytes()] = set((1 + np.flatnonzero(members[row])).tolist())
    return list(found.values())


def _every_set(between: Floats) -> tuple[Floats, Floats]:
    """Return each non-empty set as a row of zeros and ones, and x(S) for each."""
    count = len(between)
    members = (np.arange(1, 2**count)[:, None] >> np.arange(count) & 1).astype(float)
    return members, np.einsum("si,si->s", members @ between, members) / 2


def _grown_sets(between: Floats) -> tuple[Floats, Floats]:
    """Grow a set from each customer, always by the customer that is tied to it most strongly."""
    seeds = np.arange(len(between))
    members = np.eye(len(seeds), dtype=bool)  # a row for the set of each seed
    ties = between.copy()  # of each customer to that set
    inside = np.zeros(len(seeds))
    stages = [(members.copy(), inside)]
    for _ in seeds[1:]:
        chosen = np.where(members, -1, ties).argmax(axis=1)
        inside = inside + ties[seeds, chosen]
        members[seeds, chosen] = True
        ties += between[chosen]
        stages.append((members.copy(), inside))
    return np.concatenate([each for each, _ in stages]), np.concatenate([x for _, x in stages])
