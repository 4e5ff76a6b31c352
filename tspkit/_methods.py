"""Which solver runs each method for each kind of problem, and which options it takes."""

import inspect
from collections.abc import Callable, Collection
from pkgutil import resolve_name

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP, Problem

# Solvers are named and not imported here, so that numba loads only when one of them runs.
_SOLVERS: dict[tuple[type[Problem], str], str] = {
    (TSP, "balas"): "tspkit.balas._fast:solve_tsp",
    (TSPTW, "balas"): "tspkit.balas._fast:solve_tsptw",
    (ETSPTW, "balas"): "tspkit.balas._fast:solve_etsptw",
    (TSP, "ils"): "tspkit.ils:solve_ils",
    (TSPTW, "ils"): "tspkit.ils:solve_ils",
    (ETSPTW, "ils"): "tspkit.ils:solve_ils",
    (CVRP, "ils"): "tspkit.fleets:solve_fleet",
    (DARP, "ils"): "tspkit.fleets:solve_fleet",
    (TSP, "gils-rvnd"): "tspkit.ils:solve_gils",
    (TSPTW, "gils-rvnd"): "tspkit.ils:solve_gils",
    (TSP, "mip"): "tspkit.mip:solve_mip",
    (CVRP, "mip"): "tspkit.mip:solve_mip",
    (DARP, "mip"): "tspkit.mip:solve_mip",
    (PDTSPMS, "mip"): "tspkit.mip:solve_mip",
    (PDTSPMS, "dp"): "tspkit.stacks:solve_dp",
    (PDTSPMS, "lns"): "tspkit.stacks:solve_lns",
    (TSP, "double-tree"): "tspkit.approx:solve_double_tree",
    (TSP, "christofides"): "tspkit.approx:solve_christofides",
    (PathDARP, "chains"): "tspkit.approx:solve_chains",
    (PathDARP, "a-star"): "tspkit.approx:solve_exactly",
    (TSP, "auto"): "tspkit._auto:solve_auto",
    (TSPTW, "auto"): "tspkit._auto:solve_auto",
    (ETSPTW, "auto"): "tspkit._auto:solve_auto",
    (CVRP, "auto"): "tspkit.mip:solve_mip",
    (DARP, "auto"): "tspkit.mip:solve_mip",
    (PDTSPMS, "auto"): "tspkit._auto:solve_truck",
    (PathDARP, "auto"): "tspkit.approx:solve_exactly",
}
_METHODS_WITH_K = ("balas", "ils", "gils-rvnd")

_OPTIONS_OF_EVERY_METHOD = "objective k time_limit target seed recharge memory_mb progress"


def find_solver(
    problem: Problem, method: str, has_k: bool, options: Collection[str]
) -> Callable[..., None]:
    """Return the solver, or say why the method or an option does not suit the problem."""
    kind = next(cls for cls in type(problem).__mro__ if (cls, "auto") in _SOLVERS)
    paths = {name: path for (cls, name), path in _SOLVERS.items() if cls is kind}
    validate.one_of("method", method, list(dict.fromkeys(name for _, name in _SOLVERS)))
    if method not in paths:
        raise InputError(f"{method!r} does not solve the {kind.__name__}: use {', '.join(paths)}")
    if method == "auto" and "balas" in paths:
        # These ask for a restricted search, which local search would not respect.
        is_restricted = has_k or any(option in _options_of(paths["balas"]) for option in options)
        method = "balas" if is_restricted else method
    if has_k and (method not in _METHODS_WITH_K or kind in (CVRP, DARP)):
        raise InputError(f"k does not apply to {method!r} for the {kind.__name__}")
    if method == "mip":
        from tspkit._base.scip import require_scip  # slow to import

        require_scip()
    known = _OPTIONS_OF_EVERY_METHOD.split() + _options_of(paths[method])
    for option in options:
        if option in known:
            continue
        if owners := [repr(name) for name in paths if option in _options_of(paths[name])]:
            raise InputError(f"{option} is an option of {' and '.join(owners)}, not of {method!r}")
        validate.one_of(f"{kind.__name__} option", option, known)
    return resolve_name(paths[method])


def _options_of(path: str) -> list[str]:
    return inspect.getfullargspec(resolve_name(path)).kwonlyargs
