"""The van's labels, carried along the arcs of G*. Each arrival is kept, with what became of it."""

from typing import Literal, NamedTuple

from tspkit.balas._graph import GStar
from tspkit.balas._labels import Dominance, Label, Vehicle, insert
from tspkit.balas._proposition import Node
from tspkit.problems import ETSPTW

Fate = Literal["kept", "dominated", "late", "empty"]


class Arrival(NamedTuple):
    """A label that has reached a node, by an arc from `tail`."""

    label: Label
    tail: Node | None
    fate: Fate


def arrivals(
    problem: ETSPTW, graph: GStar, dominates: Dominance = Label.dominates
) -> dict[Node, list[Arrival]]:
    """Return what reaches each node, with full recharging. City j is the vertex j - 1."""
    van = Vehicle(problem)
    reached = {graph.source: [Arrival(van.start, None, "kept")]}
    departures = {graph.source: van.with_recharges([van.start])}
    for node in graph.nodes[1:]:
        city = node.j - 1
        came = [
            (van.arrive(label, city), arc.tail)
            for arc in graph.arcs_into(node)
            for label in departures[arc.tail]
            if label.route[-1] != city  # a van that recharges at home was home already
        ]
        front: list[Label] = []
        for label, _ in came:
            if not van.fault(label):
                insert(front, label, dominates)
        reached[node] = [
            Arrival(label, tail, van.fault(label) or ("kept" if label in front else "dominated"))
            for label, tail in came
        ]
        departures[node] = van.with_recharges(front)
    return reached
