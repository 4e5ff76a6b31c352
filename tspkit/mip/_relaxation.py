"""Linear relaxations: the same models, with x free to be fractional."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from tspkit import _validate as validate
from tspkit._search import Budget
from tspkit._validate import InputError
from tspkit.mip._cvrp import CapacityCuts
from tspkit.mip._formulation import Cut, Formulation
from tspkit.mip._models import find_model
from tspkit.mip._running import run
from tspkit.mip._tsp import Subtours
from tspkit.problems import Problem


class Round(NamedTuple):
    """The sets whose cuts were added, and the bound after that."""

    sets: list[tuple[int, ...]]
    bound: float


@dataclass(frozen=True)
class Relaxation:
    """The optimum of a linear program: its value, and the variables that are not 0.

    Without a solution, `bound` is infinite. `rounds` has an entry for each program solved.
    """

    bound: float
    x: dict[Any, float]
    rounds: list[Round] = field(default_factory=list)

    def __repr__(self) -> str:
        cuts = sum(len(each.sets) for each in self.rounds)
        return f"<Relaxation: bound {self.bound:.7g}, with {cuts} cut{'s' * (cuts != 1)}>"


def relaxation(
    problem: Problem,
    formulation: str | None = None,
    *,
    sets: Iterable[Iterable[int]] | None = None,
    preprocess: bool = True,
) -> Relaxation:
    """Solve the linear relaxation of a model of a TSP, a CVRP or a DARP.

    In the answer, `x` maps legs (i, j) to their use by all vehicles together. The formulations
    "subtour" and "capacity" have edges, with i < j, if the distances are symmetric.

    Parameters
    ----------
    formulation, preprocess
        As in `tspkit.solve`.
    sets
        For "subtour" and "capacity": add the cuts of these sets of vertices, and no others. By
        default, cuts are added until none is found. With more than 14 customers, the search for
        capacity cuts can miss some, which leaves the bound valid but lower.

    Examples
    --------
    >>> from tspkit import TSP
    >>> two_villages = TSP(coords=[(x, 0) for x in (0, 1, 2, 10, 11, 12)])
    >>> relaxation(two_villages, sets=[]).bound, relaxation(two_villages, sets=[{0, 1, 2}]).bound
    (8.0, 24.0)
    """
    name, build = find_model(problem, formulation, preprocess)
    if not problem.customers:
        raise InputError("problem has no customers, so its model has no variables")
    model = build(problem, Budget())
    cuts = [] if sets is None else _cuts_of(model, name, sets)
    relax(model.scip)
    rounds = []
    while True:
        for cut in cuts:
            model.require(quicksum(weight * var for var, weight in model.terms(cut)) <= cut.most)
        bound = linear_optimum(model.scip) * model.unit
        values = model.values(model.scip.getBestSol()) if bound < math.inf else {}
        rounds.append(Round([cut.vertices for cut in cuts], bound))
        cuts = model.cuts(values) if values and sets is None else []
        if not cuts:
            return Relaxation(bound, {leg: round(use, 9) for leg, use in values.items()}, rounds)
        model.scip.freeTransform()


def relax(scip: Model) -> None:
    scip.relax()
    scip.setPresolve(SCIP_PARAMSETTING.OFF)
    scip.setHeuristics(SCIP_PARAMSETTING.OFF)  # so that the answer is a corner


def linear_optimum(scip: Model) -> float:
    run(scip, Budget(), report=lambda: None)
    return float(scip.getObjVal()) if scip.getStatus() == "optimal" else math.inf


def _cuts_of(model: Formulation, name: str, sets: Any) -> list[Cut]:
    if not isinstance(model, Subtours | CapacityCuts):
        raise InputError(f"the formulation {name!r} has no cuts for sets")
    n = model.problem.n
    first = int(isinstance(model, CapacityCuts))  # its sets leave the depot out
    cuts = []
    for index, given in enumerate(validate.items("sets", sets)):
        members = set(validate.integers(f"sets[{index}]", given, least=first, most=n - 1))
        if not 0 < len(members) < n:
            raise InputError(f"sets[{index}] must hold some vertices, but not all")
        cuts.append(model.cut_for(members))
    return cuts
