"""The record of a branch-and-cut search."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from tspkit.mip._formulation import Cut


class Progress(NamedTuple):
    """The bound and the best route's cost, after so many seconds, nodes and cuts."""

    seconds: float
    nodes: int
    cuts: int
    bound: float
    cost: float


class AddedCut(NamedTuple):
    family: str
    vertices: tuple[int, ...]
    node: int


@dataclass(repr=False)
class CutTrace:
    """`progress` has an entry for each better bound or route. `cuts` has ours, not SCIP's own."""

    formulation: str
    nodes: int = 0
    progress: list[Progress] = field(default_factory=list)
    cuts: list[AddedCut] = field(default_factory=list)

    @property
    def root_bound(self) -> float:
        """The bound before the first branching, with SCIP's presolving and cuts."""
        return max((each.bound for each in self.progress if each.nodes <= 1), default=0.0)

    @property
    def families(self) -> dict[str, int]:
        """How many cuts of each family were added."""
        return dict(Counter(cut.family for cut in self.cuts))

    def record(self, seconds: float, nodes: int, bound: float, cost: float) -> None:
        if not self.progress or (self.progress[-1].bound, self.progress[-1].cost) != (bound, cost):
            self.progress.append(Progress(seconds, nodes, len(self.cuts), bound, cost))

    def add_cut(self, cut: Cut, node: int) -> None:
        self.cuts.append(AddedCut(cut.family, cut.vertices, node))

    def __repr__(self) -> str:
        return f"<CutTrace of {self.formulation!r}: {self.nodes:,} nodes, {len(self.cuts):,} cuts>"
