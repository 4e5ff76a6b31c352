"""Dial-a-ride on a path: bundle the requests into runs, and serve one run at a time.

The outline is that of Krumke, Rambau and Weider. Lecture 10 proves the ratio of 3 for "layers".
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tspkit._base import validate
from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.approx._chains import Span, cut_at_gaps, first_fit_groups, layered_groups
from tspkit.approx._unit_capacity import serving_order
from tspkit.problems import PathDARP, require_problem


class Run(NamedTuple):
    """One sweep of the vehicle in one direction, and the requests that it serves on the way."""

    origin: float
    destination: float
    requests: tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    """The chains and the runs hold request numbers, from 1. The runs are in the order driven."""

    chains: list[list[int]]
    runs: list[Run]
    route: list[int]
    cost: float
    bound: float  # the flow bound


def lift_plan(problem: PathDARP, grouping: str = "layers") -> Plan:
    """Run the chain-and-group algorithm, and return its steps.

    The grouping "layers" is never more than 3 times the optimum. "first-fit" puts each request
    into the first chain with room and makes one run of each group of chains. It has no guarantee.

    Examples
    --------
    >>> plan = lift_plan(PathDARP([(1, 5), (2, 4), (3, 0)], capacity=2))
    >>> [run.requests for run in plan.runs]
    [(1, 2), (3,)]
    >>> plan.cost, plan.bound
    (10.0, 10.0)
    """
    return _plan(problem, grouping, Budget())


def flow_bound(problem: PathDARP) -> float:
    """Return a lower bound: each stretch is crossed, both ways, as often as its busier way needs.

    Examples
    --------
    >>> flow_bound(PathDARP([(1, 3), (1, 3), (1, 2)], capacity=2))
    8.0
    """
    require_problem(problem, PathDARP)
    stops = np.unique(problem.positions)
    origins, destinations = problem.requests.T[:, :, None]
    up = ((origins <= stops[:-1]) & (stops[1:] <= destinations)).sum(axis=0)
    down = ((destinations <= stops[:-1]) & (stops[1:] <= origins)).sum(axis=0)
    crossings = np.maximum(1, np.ceil(np.maximum(up, down) / problem.capacity))
    return float(2 * crossings @ np.diff(stops))


def solve_chains(
    problem: PathDARP, request: Request, best: Outcome, *, grouping: str = "layers"
) -> None:
    best.trace = plan = _plan(problem, grouping, request.budget)
    best.route, best.cost, best.bound = plan.route, plan.cost, plan.bound
    if plan.cost <= plan.bound:
        best.proved, best.message = True, "the route meets the flow bound"
    elif grouping == "layers":
        best.message = "guaranteed to be at most 3 times the optimum"
    else:
        best.message = f"the grouping {grouping!r} has no guarantee"


def _plan(problem: PathDARP, grouping: str, budget: Budget) -> Plan:
    require_problem(problem, PathDARP)
    validate.one_of("grouping", grouping, ("layers", "first-fit"))
    group = layered_groups if grouping == "layers" else first_fit_groups
    chains, runs = [], []
    for sign in (1, -1):
        mirrored = enumerate((sign * problem.requests).tolist(), 1)
        spans = sorted(Span(start, end, i) for i, (start, end) in mirrored if start < end)
        for members in group(spans, problem.capacity, budget):
            chains += [[span.request for span in chain] for chain in members if chain]
            together = sorted(span for chain in members for span in chain)
            parts = cut_at_gaps(together) if grouping == "layers" else [together]
            for part in parts:
                start, end = part[0].start, max(span.end for span in part)
                runs.append(Run(abs(start), abs(end), tuple(span.request for span in part)))
    order = serving_order([(run.origin, run.destination) for run in runs])
    runs = [runs[index] for index in order]
    route = [0, *(vertex for run in runs for vertex in _stops(problem, run)), 0]
    cost = float(problem.distance(route[:-1], route[1:]).sum())
    return Plan(chains, runs, route, cost, flow_bound(problem))


def _stops(problem: PathDARP, run: Run) -> list[int]:
    """Return the vertices of a run in passing order. At each place, passengers get off first."""
    vertices = [*(request + problem.pairs for request in run.requests), *run.requests]
    direction = np.sign(run.destination - run.origin)
    return sorted(vertices, key=lambda v: direction * problem.positions[v])
