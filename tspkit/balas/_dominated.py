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
        for _, arrival in van.onward(before, fronts.get((before, previous), []), [last])
    }
    return sorted(arrivals - set(fronts[node]))
