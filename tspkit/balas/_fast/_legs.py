"""The legs of the relaxation: from one city to another, directly or by way of stations.

One leg stands for all the ways past stations, and takes the best of each of their figures. So
it is at least as good as any of them, and a bound that uses it is valid.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers, Records
from tspkit._search.budget import Budget
from tspkit._search.shortest_paths import shortest_paths
from tspkit._search.tolerance import forgiven
from tspkit.balas._fast._network import Cities, LabelNetwork

LEG = np.dtype(
    [
        ("tail", "i4"),
        ("head", "i4"),
        ("recharges", "i8"),  # 1 if it passes stations
        ("dist", "f8"),
        ("travel", "f8"),  # without the time of recharging
        ("used", "f8"),  # the charge for the whole leg,
        ("before", "f8"),  # for the part up to its first station, or else to its head,
        ("after", "f8"),  # and for the part after its last station
        ("ready", "f8"),  # a window at the head that holds for this leg alone
        ("due", "f8"),
    ]
)
BYTES_PER_LEG = 4 * LEG.itemsize  # they are copied when they are sorted, chosen and turned round


class LegNetwork(NamedTuple):
    """The legs from `place` are legs[first[place] : first[place + 1]], the direct ones first."""

    legs: Records
    first: Integers
    ready: Floats
    due: Floats
    start: int
    battery: float
    recharge_time: float
    fills: bool  # a station always fills the battery


def legs_of(net: LabelNetwork, cities: Cities, budget: Budget) -> Records:
    legs = budget.watch(cities.usable.size, _direct_legs, net, cities)
    if len(net.vertex) > net.end + 1:
        legs = np.concatenate([legs, _legs_past_stations(net, legs, budget)])
    return budget.watch(10 * len(legs), lambda: legs[_order(legs)])


def _direct_legs(net: LabelNetwork, cities: Cities) -> Records:
    tails, heads = np.nonzero(cities.usable)
    legs = np.zeros(len(tails), LEG)
    legs["tail"], legs["head"], legs["ready"], legs["due"] = tails, heads, -np.inf, np.inf
    legs["dist"], legs["travel"] = net.dist[tails, heads], net.travel[tails, heads]
    legs["used"] = legs["before"] = net.consumption * legs["dist"]
    return legs


def _legs_past_stations(net: LabelNetwork, direct: Records, budget: Budget) -> Records:
    legs, tails, heads = direct.copy(), direct["tail"], direct["head"]
    stations = range(net.end + 1, len(net.vertex))
    for name, table in ("dist", net.dist), ("travel", net.travel):
        shortest, legs[name] = shortest_paths(table, budget, stations), np.inf
        for station in stations:
            budget.require_time()
            legs[name] = np.minimum(legs[name], shortest[tails, station] + shortest[station, heads])
    legs["recharges"], legs["used"] = 1, net.consumption * legs["dist"]
    legs["before"] = net.consumption * net.dist[:, stations].min(axis=1)[tails]
    legs["after"] = net.consumption * net.dist[stations].min(axis=0)[heads]
    return legs[np.maximum(legs["before"], legs["after"]) <= net.battery + forgiven(net.battery)]


def roads_out(net: LabelNetwork, legs: Records) -> LegNetwork:
    size, battery = net.end + 1, net.battery + forgiven(net.battery)
    first = np.searchsorted(legs["tail"], np.arange(size + 1))
    ready, due = net.ready[:size], net.due[:size]
    return LegNetwork(legs, first, ready, due, 0, battery, net.recharge_time, not net.partial)


def roads_back(net: LabelNetwork, legs: Records) -> tuple[LegNetwork, Integers]:
    """Turn the legs round and let time run backwards. Also return each leg's index in `legs`."""
    turned, recharges = legs.copy(), legs["recharges"] == 1
    turned["tail"], turned["head"] = legs["head"], legs["tail"]
    turned["before"][recharges] = legs["after"][recharges]
    turned["after"][recharges] = legs["before"][recharges]
    order = _order(turned)
    roads = roads_out(net, turned[order])
    return roads._replace(ready=-roads.due, due=-roads.ready, start=net.end), order


def _order(legs: Records) -> Integers:
    return np.lexsort((legs["recharges"], legs["tail"]))
