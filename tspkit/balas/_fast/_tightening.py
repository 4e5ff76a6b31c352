"""Narrower windows and fewer arcs, from what the windows imply about the order of the cities."""

from typing import TypeVar

import numpy as np

from tspkit._base.arrays import Flags, Floats
from tspkit._search.budget import Budget
from tspkit._search.shortest_paths import shortest_paths
from tspkit.balas._fast._completions import no_completions
from tspkit.balas._fast._network import Cities, LabelNetwork, potentials, sums_from
from tspkit.balas._windows import k_along

_MOST_ROUNDS = 4

Table = TypeVar("Table", Floats, Flags)


def _flipped(table: Table) -> Table:
    """Number the places from the other end, and turn each arc round."""
    return table[::-1, ::-1].T


def mirrored(cities: Cities) -> Cities:
    """Return the same problem with time running backwards, from the return to the start."""
    dist, travel = _flipped(cities.dist).copy(), _flipped(cities.travel).copy()
    usable = _flipped(cities.usable).copy()
    return Cities(dist, travel, usable, -cities.due[::-1], -cities.ready[::-1])


def narrowed(
    net: LabelNetwork, cities: Cities, budget: Budget
) -> tuple[LabelNetwork, Cities, Flags]:
    """Tighten `cities`, and give the network their windows and arcs. Also return `before`."""
    cities, shortest, before = _tightened(cities, budget)
    size = net.end + 1
    tables = {name: getattr(net, name).copy() for name in ("usable", "shortest", "ready", "due")}
    tables["usable"][:size, :size] = cities.usable
    tables["shortest"][:size, :size] = shortest.clip(max=1e300)  # or else ∞ - ∞ could arise
    tables["ready"][:size], tables["due"][:size] = cities.ready, cities.due
    k = np.minimum(net.k, k_along(np.arange(size), before))
    return net._replace(k=k, **tables), cities, before


def backwards(net: LabelNetwork, cities: Cities, before: Flags) -> LabelNetwork:
    """Return the network of the mirrored cities, without a battery, to be searched by time."""
    size, mirror = net.end + 1, mirrored(cities)
    leave, enter = potentials(mirror.travel, mirror.usable, net.end)
    return LabelNetwork(
        end=net.end,
        vertex=net.vertex[:size][::-1].copy(),
        k=k_along(np.arange(size), _flipped(before)),
        shortest=_flipped(net.shortest[:size, :size]).copy(),
        reserve=np.zeros(size),
        enter=enter,
        leave=leave,
        rest_from=sums_from(enter + leave),
        completions=no_completions(),
        makespan=True,
        **mirror._asdict(),
    )


def _tightened(cities: Cities, budget: Budget) -> tuple[Cities, Floats, Flags]:
    """Return the cities, the least travel times, and which city must precede which.

    No route is lost. If there is none, the result may have no arcs.
    """
    shortest = shortest_paths(np.where(cities.usable, cities.travel, np.inf), budget)
    for _ in range(_MOST_ROUNDS):
        budget.require_time()
        arcs = cities.usable.sum()
        before, ready, due = budget.watch(shortest.size, _order_and_windows, cities, shortest)
        if not (np.isfinite(ready) & (ready <= due)).all() or (before & before.T).any():
            return cities._replace(usable=np.zeros_like(before)), shortest, before
        cities = cities._replace(ready=ready, due=due)
        cities = cities._replace(usable=_usable_arcs(cities, shortest, before, budget))
        if cities.usable.sum() == arcs:
            break
    return cities, shortest, before


def _order_and_windows(cities: Cities, shortest: Floats) -> tuple[Flags, Floats, Floats]:
    before = _must_precede(cities, shortest)
    ready = _earliest_starts(cities, shortest, before)
    due = -_earliest_starts(mirrored(cities), _flipped(shortest), _flipped(before))[::-1]
    return before, ready, due


def _must_precede(cities: Cities, shortest: Floats) -> Flags:
    """True at [i, j] if i cannot be reached in time after j."""
    before = (cities.ready + shortest.T > cities.due[:, None]) | np.isinf(shortest.T)
    before[0] = before[:, -1] = True
    np.fill_diagonal(before, False)
    return before


def _earliest_starts(cities: Cities, shortest: Floats, before: Flags) -> Floats:
    """A city is reached by some arc, and only after each of the cities that must precede it."""
    by_arcs = np.where(cities.usable, cities.travel, np.inf)
    by_paths = np.where(before & np.isfinite(shortest), shortest, 0)
    ready = cities.ready.copy()
    with np.errstate(invalid="ignore"):  # in the mirror, an open window starts at minus infinity
        for city in range(1, len(ready)):
            first_arrival = np.fmin.reduce(ready + by_arcs[:, city], initial=np.inf)
            after_all = (ready + by_paths[:, city])[before[:, city]].max(initial=-np.inf)
            ready[city] = max(ready[city], first_arrival, after_all)
    return ready


def _usable_arcs(cities: Cities, shortest: Floats, before: Flags, budget: Budget) -> Flags:
    """Keep an arc if it is in time, and each third city fits either before or after it."""
    dist, travel, usable, ready, due = cities
    usable = usable & ~before.T & (ready[:, None] + travel <= due)
    for i in range(len(dist)):
        budget.require_time()
        heads = np.flatnonzero(usable[i])
        leg, start = travel[i, heads, None], np.maximum(ready + shortest[:, i], ready[i])
        fits_before = ~before[i] & (start <= due[i]) & (start + leg <= due[heads, None])
        arrival = np.maximum(ready[i] + leg, ready[heads, None])
        fits_after = ~before.T[heads] & (arrival + shortest[heads] <= due)
        fits = fits_before | fits_after
        fits[:, i] = fits[np.arange(len(heads)), heads] = True
        usable[i, heads] = fits.all(axis=1)
    return usable
