"""The few successors of each vertex to which the tuned search confines its moves."""

import numpy as np

from tspkit._base.arrays import Integers
from tspkit._search.budget import Budget
from tspkit._search.network import Network

_NEAREST = 8
_WEIGHT_OF_WAITING = 0.5
_WEIGHT_OF_LATENESS = 1e6


def likeliest_successors(net: Network, budget: Budget) -> Integers:
    """For each place, list the few that are near it in both space and time, nearest first."""
    heads = np.arange(1, net.end + 1)
    ready, due, count = net.ready[heads], net.due[heads], min(_NEAREST, net.end - 1)
    blocks = []
    for tails in np.array_split(np.arange(len(net.vertex)), 1 + net.end // 256):
        budget.require_time()
        dist = net.dist[tails, 1 : net.end + 1]
        travel = net.drive[tails, 1 : net.end + 1] + net.service[tails, None]
        wait = np.maximum(ready - travel - net.due[tails, None], 0)
        late = np.maximum(net.ready[tails, None] + travel - due, 0)
        remoteness = dist + (_WEIGHT_OF_WAITING * wait + _WEIGHT_OF_LATENESS * late) / net.pace
        remoteness[tails[:, None] == heads] = np.inf
        # Unlike argpartition, this breaks ties alike on every machine.
        last = np.partition(remoteness, count - 1)[:, [count - 1]]
        side = (remoteness > last).astype(np.int8) - (remoteness < last)
        likeliest = np.argsort(side, axis=1, kind="stable")[:, :count]
        by_distance = np.argsort(np.take_along_axis(dist, likeliest, axis=1), axis=1, kind="stable")
        blocks.append(heads[np.take_along_axis(likeliest, by_distance, axis=1)])
    return np.concatenate(blocks)
