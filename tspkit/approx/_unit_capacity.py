"""Atallah and Kosaraju's exact algorithm for a vehicle on a line that carries one job at a time."""

from collections.abc import Sequence
from itertools import pairwise

import networkx as nx


def serving_order(jobs: Sequence[tuple[float, float]]) -> list[int]:
    """Return the indices of the (origin, destination) jobs along a shortest round trip from 0."""
    if not jobs:
        return []
    moves = nx.MultiDiGraph()
    for index, (origin, destination) in enumerate(jobs):
        moves.add_edge(origin, destination, job=index)
    moves.add_node(0.0)
    stretches = list(pairwise(sorted(moves)))

    # A round trip crosses each stretch as often upward as downward: make up for it, empty.
    surplus = 0
    balancing = []
    for low, high in stretches:
        surplus += moves.out_degree(low) - moves.in_degree(low)
        balancing += [(high, low) if surplus > 0 else (low, high)] * abs(surplus)
    moves.add_edges_from(balancing)

    # It is also in one piece: join the pieces by a minimum spanning tree, driven there and back.
    pieces = nx.weakly_connected_components(moves)
    piece = {place: number for number, places in enumerate(pieces) for place in places}
    links = nx.MultiGraph()
    for low, high in stretches:
        links.add_edge(piece[low], piece[high], weight=high - low, ends=(low, high))
    for *_, link in nx.minimum_spanning_edges(links):
        moves.add_edges_from([link["ends"], link["ends"][::-1]])

    driven = (moves.edges[move] for move in nx.eulerian_circuit(moves, source=0.0, keys=True))
    return [move["job"] for move in driven if "job" in move]
