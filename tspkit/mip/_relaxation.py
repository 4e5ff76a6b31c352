"""Linear relaxations: the same models, with x free to be fractional."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.scip import quicksum
from tspkit._search.budget import Budget
from tspkit.mip._cvrp import CapacityCuts
from tspkit.mip._formulation import Cut, Formulation, Key, Leg, legs_of
from tspkit.mip._models import find_model
from tspkit.mip._own_sets import Separator
from tspkit.mip._running import linear_optimum, relax
from tspkit.mip._tsp import Subtours
from tspkit.problems import Problem, require_plain


class Round(NamedTuple):
    """The cuts that were added, and the `bound` and the `x` after that.

    Each cut has an entry in `sets`, in `families`, and in `violations` by the solution before.
    """

    sets: list[tuple[int, ...]]
    families: list[str]
    violations: list[float]
    bound: float
    x: dict[Leg, float]


@dataclass(frozen=True)
class Relaxation:
    """The optimum of a linear program: its value, and the variables that are not 0.

    Without a solution, `bound` is infinite. `rounds` has an entry for each program solved.
    `stacks` has a PDTSPMS's variables ("z", item, stack) or ("y", stop before, item, stack).
    """

    bound: float
    x: dict[Any, float]  # by leg. For a vertex cover, by whatever names the graph's vertices
    rounds: list[Round] = field(default_factory=list)
    stacks: dict[Key, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        cuts = sum(len(each.sets) for each in self.rounds)
        noun = "cut" if cuts == 1 else "cuts"
        return f"<Relaxation: bound {self.bound:.7g}, with {cuts} {noun}>"


def relaxation(
    problem: Problem,
    formulation: str | None = None,
    *,
    sets: Iterable[Iterable[int]] | None = None,
    preprocess: bool = True,
    cuts: Iterable[str] | None = None,
    without: Iterable[str] = (),
    fixed: Mapping[Key, int] | None = None,
    separate: Separator | None = None,
) -> Relaxation:
    """Solve the linear relaxation of a model of a TSP, a CVRP, a DARP or a PDTSPMS.

    In the answer, `x` maps legs (i, j) to their use by all vehicles together. The formulations
    "subtour" and "capacity" have edges, with i < j, if the distances are symmetric.

    Parameters
    ----------
    formulation, preprocess, cuts, without, separate
        As in `tspkit.solve`. But here nothing makes up for a family of cuts that is left out.
    fixed
        Values for some variables, named as in the answer. This is how a search branches.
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
    name, build = find_model(problem, formulation, preprocess, cuts, without, separate)
    if sets is not None and separate is not None:
        raise InputError("give sets or separate, not both")
    require_plain(problem)
    if not problem.customers:
        raise InputError("problem has no customers, so its model has no variables")
    model = build(problem, Budget())
    _fix(model, {} if fixed is None else fixed)
    added = [] if sets is None else _cuts_of(model, name, sets)
    relax(model.scip)
    rounds: list[Round] = []
    values: dict[Key, float] = {}
    while True:
        for cut in added:
            model.require_cut(cut)
        violations = [cut.excess(values) for cut in added]
        bound = _bound(model)
        values = model.values(model.scip.getBestSol()) if bound < math.inf else {}
        shown = {key: round(use, 9) for key, use in values.items()}
        x = legs_of(shown)
        families = [cut.family for cut in added]
        rounds.append(Round([cut.vertices for cut in added], families, violations, bound, x))
        added = model.cuts(values) if values and sets is None else []
        if not added:
            stacks = {key: use for key, use in shown.items() if key not in x}
            return Relaxation(bound, x, rounds, stacks)
        model.scip.freeTransform()


def _bound(model: Formulation) -> float:
    """Solve the linear program, and again for as long as its value shows the scale to be wrong."""
    while True:
        bound = linear_optimum(model.scip) * model.scale.unit
        if bound < model.scale.blur(model.distances):  # SCIP may even have rounded it to 0
            used = legs_of(model.values(model.scip.getBestSol()))
            bound = sum(use * float(model.problem.distance(*leg)) for leg, use in used.items())
        if model.suits(bound):
            return bound
        model.rescale(bound)


def _fix(model: Formulation, fixed: object) -> None:
    if not isinstance(fixed, Mapping):
        raise InputError("fixed must be a dictionary from variables, such as (0, 1), to values")
    for key, value in fixed.items():
        if key not in model.variables:
            raise InputError(f"fixed names {key!r}, which is no variable of this model")
        model.require(quicksum(model.variables[key]) == validate.integer(f"fixed[{key}]", value))


def _cuts_of(model: Formulation, name: str, sets: object) -> list[Cut]:
    if not isinstance(model, Subtours | CapacityCuts):
        raise InputError(f"the formulation {name!r} has no cuts for sets")
    n = model.problem.n
    first = 1 if isinstance(model, CapacityCuts) else 0  # its sets leave the depot out
    cuts = []
    for index, given in enumerate(validate.items("sets", sets)):
        members = set(validate.integers(f"sets[{index}]", given, least=first, most=n - 1))
        if not 0 < len(members) < n:
            raise InputError(f"sets[{index}] must hold some vertices, but not all")
        cuts.append(model.cut_for(members))
    return cuts
