"""The labels that reach a node and are thrown away there, which a picture of dominance needs."""

from tspkit.balas._labels import Label, State, Vehicle
from tspkit.problems import TSPTW


def dominated_labels(problem: TSPTW, fronts: dict[State, list[Label]], node: State) -> list[Label]:
    """Return them cheapest first. `fronts` is the answer of `pareto_labels`."""
    van = Vehicle(problem)
    served, last = node
    before = served - {last}
    arrivals = {
        arrival
        for previous in before or [0]
        for label in van.with_recharges(fronts.get((before, previous), []))
        for arrival in van.drive(label, last)
    }
    front = fronts[node]
    return sorted(new for new in arrivals - set(front) if any(old.dominates(new) for old in front))
