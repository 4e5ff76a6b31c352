"""The few successors of each vertex to which the tuned search confines its moves."""

import numpy as np

from tspkit._search import Budget
from tspkit._validate import Integers
from tspkit.ils._roads import Roads

_NEAREST = 8
_WEIGHT_OF_WAITING = 0.5
_WEIGHT_OF_LATENESS = 1e6


def likeliest_successors(roads: Roads, budget: Budget) -> Integers:
    """For each place, list the few that are near it in both space and time, nearest first."""
    heads = np.arange(1, roads.end + 1)
    ready, due, count = roads.ready[heads], roads.due[heads], min(_NEAREST, roads.end - 1)
    blocks = []
    for tails in np.array_split(np.arange(len(roads.vertex)), 1 + roads.end // 256):
        budget.require_time()
        dist = roads.dist[tails, 1 : roads.end + 1]
        travel = dist * roads.pace + roads.service[tails, None]
        wait = np.maximum(ready - travel - roads.due[tails, None], 0)
        late = np.maximum(roads.ready[tails, None] + travel - due, 0)
        remoteness = dist + (_WEIGHT_OF_WAITING * wait + _WEIGHT_OF_LATENESS * late) / roads.pace
        remoteness[tails[:, None] == heads] = np.inf
        # Unlike argpartition, this breaks ties alike on every machine.
        last = np.partition(remoteness, count - 1)[:, [count - 1]]
        side = (remoteness > last).astype(np.int8) - (remoteness < last)
        likeliest = np.argsort(side, axis=1, kind="stable")[:, :count]
        by_distance = np.argsort(np.take_along_axis(dist, likeliest, axis=1), axis=1, kind="stable")
        blocks.append(heads[np.take_along_axis(likeliest, by_distance, axis=1)])
    return np.concatenate(blocks)
