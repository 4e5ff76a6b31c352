"""The table from problem and formulation to model. Each problem's first is its default."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tspkit import _validate as validate
from tspkit._search import Budget
from tspkit._validate import InputError
from tspkit.mip._cvrp import CapacityCuts, LoadsSoFar
from tspkit.mip._darp import ThreeIndex
from tspkit.mip._formulation import Formulation
from tspkit.mip._tsp import Subtours, TourPositions
from tspkit.problems import CVRP, DARP, TSP, Problem, require_problem

Builder = Callable[[Any, Budget], Formulation]

_MODELS: dict[type[Problem], dict[str, Any]] = {
    TSP: {"subtour": Subtours, "mtz": TourPositions},
    CVRP: {"capacity": CapacityCuts, "mtz": LoadsSoFar},
    DARP: {"three-index": ThreeIndex},
}


def find_model(problem: Problem, formulation: str | None, preprocess: bool) -> tuple[str, Builder]:
    require_problem(problem, *_MODELS)
    kind = next(kind for kind in _MODELS if isinstance(problem, kind))
    models = _MODELS[kind]
    name = next(iter(models)) if formulation is None else formulation
    build = models[validate.one_of(f"{kind.__name__} formulation", name, models)]
    if preprocess:
        return name, build
    if kind is not DARP:
        raise InputError("preprocess is an option of the dial-a-ride model only")
    return name, partial(build, preprocess=False)
