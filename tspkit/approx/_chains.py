"""Two ways to sort requests into chains that share a seat, and chains into groups that fit."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tspkit._search.budget import Budget


class Span(NamedTuple):
    """A request as an interval. Downward requests are mirrored, so that all point upward."""

    start: float
    end: float
    request: int


Chain = list[Span]  # each ends before the next begins


def layered_groups(spans: list[Span], capacity: int, budget: Budget) -> Iterator[list[Chain]]:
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


def _thin_cover(spans: list[Span]) -> list[Span]:
    """Cover all that the sorted `spans` cover, so that only neighbours in the answer overlap."""
    cover = []
    reached = -math.inf
    while ahead := [span for span in spans if span.end > reached]:
        reached = max(reached, ahead[0].start)
        begun = [span for span in ahead if span.start <= reached]
        cover.append(max(begun, key=lambda span: span.end))
        reached = cover[-1].end
    return cover


def first_fit_groups(spans: list[Span], capacity: int, budget: Budget) -> Iterator[list[Chain]]:
    """Put each request into the first chain with room. `capacity` chains form a group."""
    chains: list[Chain] = []
    for span in spans:
        budget.require_time()
        for chain in chains:
            if chain[-1].end <= span.start:
                chain.append(span)
                break
        else:
            chains.append([span])
    for first in range(0, len(chains), capacity):
        yield chains[first : first + capacity]


def cut_at_gaps(spans: Iterable[Span]) -> list[list[Span]]:
    """Start a new run wherever the vehicle is empty."""
    parts: list[list[Span]] = []
    reached = -math.inf
    for span in spans:
        if span.start >= reached:
            parts.append([])
        parts[-1].append(span)
        reached = max(reached, span.end)
    return parts
