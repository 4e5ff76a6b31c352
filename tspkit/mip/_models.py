"""The table from problem and formulation to model. Each problem's first is its default."""

from collections.abc import Callable, Iterable
from functools import partial

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.own_code import require_function
from tspkit._search.budget import Budget
from tspkit.mip._cvrp import CapacityCuts, LoadsSoFar
from tspkit.mip._darp import ThreeIndex
from tspkit.mip._formulation import Formulation
from tspkit.mip._own_sets import Separator
from tspkit.mip._stacks._families import chosen_families
from tspkit.mip._stacks._models import ArcModel, FlowModel, NodeModel
from tspkit.mip._tsp import Subtours, TourPositions
from tspkit.problems import CVRP, DARP, PDTSPMS, TSP, Problem, require_problem

Builder = Callable[[Problem, Budget], Formulation]

_MODELS: dict[type[Problem], dict[str, Callable[..., Formulation]]] = {
    TSP: {"subtour": Subtours, "mtz": TourPositions},
    CVRP: {"capacity": CapacityCuts, "mtz": LoadsSoFar},
    DARP: {"three-index": ThreeIndex},
    PDTSPMS: {"node": NodeModel, "arc": ArcModel, "flow": FlowModel},
}


def find_model(
    problem: Problem,
    formulation: str | None,
    preprocess: bool,
    cuts: Iterable[str] | None = None,
    without: Iterable[str] = (),
    separate: Separator | None = None,
) -> tuple[str, Builder]:
    """Check the options. Return the name of the formulation, and what builds its model."""
    require_problem(problem, *_MODELS)
    kind = next(kind for kind in _MODELS if isinstance(problem, kind))
    models = _MODELS[kind]
    name = next(iter(models)) if formulation is None else formulation
    build = models[validate.one_of(f"{kind.__name__} formulation", name, models)]
    if separate is not None:
        require_function("separate", separate)
        if build is not Subtours:
            raise InputError("separate is an option of the TSP's formulation 'subtour' only")
        build = partial(build, separate=separate)
    if kind is PDTSPMS:
        return name, partial(build, preprocess=preprocess, families=chosen_families(cuts, without))
    if cuts is not None or validate.items("without", without):
        raise InputError("cuts and without are options of the models with stacks only")
    if kind is DARP:
        return name, partial(build, preprocess=preprocess)
    if not preprocess:
        raise InputError("preprocess is an option of the pickup and delivery models only")
    return name, build
