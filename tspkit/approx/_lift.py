"""Dial-a-ride on a path: bundle the requests into runs, and serve one run at a time.

The outline is that of Krumke, Rambau and Weider. Lecture 10 proves the ratio of 3 for "layers".
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tspkit._base import validate
from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.approx._unit_capacity import serving_order
from tspkit.problems import PathDARP, require_problem


class _Span(NamedTuple):
    """A request as an interval. Downward requests are mirrored, so that all point upward."""

    start: float
    end: float
    request: int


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
    chains, runs = [], []
    for sign in (1, -1):
        mirrored = enumerate((sign * problem.requests).tolist(), 1)
        spans = sorted(_Span(start, end, i) for i, (start, end) in mirrored if start < end)
        group = _layered_groups if grouping == "layers" else _first_fit_groups
        for members in group(spans, problem.capacity, budget):
            chains += [[span.request for span in chain] for chain in members if chain]
            together = sorted(span for chain in members for span in chain)
            for part in _cut_at_gaps(together) if grouping == "layers" else [together]:
                start, end = part[0].start, max(span.end for span in part)
                runs.append(Run(abs(start), abs(end), tuple(span.request for span in part)))
    runs = [runs[index] for index in serving_order([run[:2] for run in runs])]
    route = [0, *(vertex for run in runs for vertex in _stops(problem, run)), 0]
    cost = float(problem.distance(route[:-1], route[1:]).sum())
    return Plan(chains, runs, route, cost, flow_bound(problem))


def _layered_groups(
    spans: list[_Span], capacity: int, budget: Budget
) -> Iterator[list[list[_Span]]]:
    """Peel off layers. Every other request of one forms a chain; `capacity` chains, a group."""
    layers = []
    while spans:
        budget.require_time()
        layers.append(_thin_cover(spans))
        spans = sorted(set(spans) - set(layers[-1]))
    for first in range(0, len(layers), capacity):
        band = layers[first : first + capacity]
        yield [layer[0::2] for layer in band]
        yield [layer[1::2] for layer in band]


def _thin_cover(spans: list[_Span]) -> list[_Span]:
    """Cover all that the sorted `spans` cover, so that only neighbours in the answer overlap."""
    cover, reached = [], -np.inf
    while ahead := [span for span in spans if span.end > reached]:
        reached = max(reached, ahead[0].start)
        cover.append(
            max((span for span in ahead if span.start <= reached), key=lambda span: span.end)
        )
        reached = cover[-1].end
    return cover


def _first_fit_groups(
    spans: list[_Span], capacity: int, budget: Budget
) -> Iterator[list[list[_Span]]]:
    chains: list[list[_Span]] = []
    for span in spans:
        budget.require_time()
        if free := next((chain for chain in chains if chain[-1].end <= span.start), None):
            free.append(span)
        else:
            chains.append([span])
    for first in range(0, len(chains), capacity):
        yield chains[first : first + capacity]


def _cut_at_gaps(spans: Iterable[_Span]) -> list[list[_Span]]:
    """Start a new run wherever the vehicle is empty."""
    parts: list[list[_Span]] = []
    reached = -np.inf
    for span in spans:
        if span.start >= reached:
            parts.append([])
        parts[-1].append(span)
        reached = max(reached, span.end)
    return parts


def _stops(problem: PathDARP, run: Run) -> list[int]:
    """Return the vertices of a run in passing order. At each place, passengers get off first."""
    vertices = [*(request + problem.pairs for request in run.requests), *run.requests]
    return sorted(
        vertices, key=lambda v: np.sign(run.destination - run.origin) * problem.positions[v]
    )
