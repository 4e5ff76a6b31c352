"""Narrower windows and fewer arcs, from what the windows imply about the order of the cities."""

from typing import Any

import numpy as np

from tspkit._search import Budget
from tspkit._shortest import shortest_paths
from tspkit._validate import Floats
from tspkit.balas._completions import Cities, no_completions
from tspkit.balas._network import Network, potentials, sums_from
from tspkit.balas._windows import k_along

_MOST_ROUNDS = 4


def mirrored(cities: Cities) -> Cities:
    """Return the same problem with time running backwards, from the return to the start."""
    dist, travel, usable = (table[::-1, ::-1].T.copy() for table in cities[:3])
    return Cities(dist, travel, usable, -cities.due[::-1], -cities.ready[::-1])


def narrowed(net: Network, cities: Cities, budget: Budget) -> tuple[Network, Cities, Any]:
    """Tighten `cities`, and give the network their windows and arcs. Also return `before`."""
    cities, shortest, before = _tightened(cities, budget)
    size = net.end + 1
    tables = {name: getattr(net, name).copy() for name in ("usable", "shortest", "ready", "due")}
    tables["usable"][:size, :size] = cities.usable
    tables["shortest"][:size, :size] = shortest.clip(max=1e300)  # or else ∞ - ∞ could arise
    tables["ready"][:size], tables["due"][:size] = cities.ready, cities.due
    k = np.minimum(net.k, k_along(np.arange(size), before))
    return net._replace(k=k, **tables), cities, before


def backwards(net: Network, cities: Cities, before: Any) -> Network:
    """Return the network of the mirrored cities, without a battery, to be searched by time."""
    size, mirror = net.end + 1, mirrored(cities)
    leave, enter = potentials(mirror.travel, mirror.usable, net.end)
    return Network(
        end=net.end,
        vertex=net.vertex[:size][::-1].copy(),
        k=k_along(np.arange(size), before[::-1, ::-1].T),
        shortest=net.shortest[:size, :size][::-1, ::-1].T.copy(),
        reserve=np.zeros(size),
        enter=enter,
        leave=leave,
        rest_from=sums_from(enter + leave),
        completions=no_completions(),
        makespan=True,
        **mirror._asdict(),
    )


def _tightened(cities: Cities, budget: Budget) -> tuple[Cities, Floats, Any]:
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


def _order_and_windows(cities: Cities, shortest: Floats) -> tuple[Any, Floats, Floats]:
    before = _must_precede(cities, shortest)
    ready = _earliest_starts(cities, shortest, before)
    flipped = (table[::-1, ::-1].T for table in (shortest, before))
    return before, ready, -_earliest_starts(mirrored(cities), *flipped)[::-1]


def _must_precede(cities: Cities, shortest: Floats) -> Any:
    """True at [i, j] if i cannot be reached in time after j."""
    before = (cities.ready + shortest.T > cities.due[:, None]) | np.isinf(shortest.T)
    before[0] = before[:, -1] = True
    np.fill_diagonal(before, False)
    return before


def _earliest_starts(cities: Cities, shortest: Floats, before: Any) -> Floats:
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


def _usable_arcs(cities: Cities, shortest: Floats, before: Any, budget: Budget) -> Any:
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
