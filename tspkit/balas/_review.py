"""A student's G* beside the true one."""

from collections import defaultdict

from tspkit.balas._graph import GStar
from tspkit.balas._proposition import Node

_SPARE_ROWS = 4  # for wrong nodes, in each layer


class Review:
    """`shown` is the true graph, with as many of the first steps away from it as have room."""

    def __init__(self, own: GStar) -> None:
        self.true = true = GStar(own.n, own._k_of.values())
        right, made = set(true.arcs), set(own._untrimmed)
        self.missing = [arc for arc in true.arcs if arc not in made]
        self.extra = [arc for arc in own._untrimmed if arc not in right]
        heads: dict[Node, list[Node]] = defaultdict(list)
        for tail, head, _ in true.arcs:
            heads[tail].append(head)
        rows = {i: set(layer) for i, layer in true.layers.items()}
        most = max(true.layer_sizes) + _SPARE_ROWS
        for tail, head, _ in self.extra:
            if tail in heads and (head in rows[head.i] or len(rows[head.i]) < most):
                rows[head.i].add(head)
                heads[tail].append(head)
        self.shown = GStar(own.n, 1, successors=lambda node, *_: heads.get(node, []), trim=False)

    def summary(self) -> str:
        if not self.missing and not self.extra:
            return f"All {len(self.true.arcs)} arcs of G* are there, and no others."
        undrawn = len(set(self.extra) - set(self.shown.arcs))
        remark = f" ({undrawn:,} of them not drawn)" if undrawn else ""
        return f"Missing arcs: {len(self.missing)}. Extra arcs: {len(self.extra):,}{remark}."
