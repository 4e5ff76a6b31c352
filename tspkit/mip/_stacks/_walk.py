"""An integer solution, as the truck would drive it."""

from collections.abc import Iterator

from tspkit.mip._formulation import Values, legs_of
from tspkit.routes import Loading


class Walk:
    """`stops` is the way from the depot back to it, and `subtours` are the other cycles."""

    def __init__(self, values: Values, n: int, loading: Loading) -> None:
        self.n = n
        self.loading = loading
        from_the_depot, *self.subtours = _cycles(values)
        self.stops = from_the_depot[1:]
        place = {vertex: at for at, vertex in enumerate(self.stops)}
        self.too_early = [  # the places of the deliveries whose item has not been picked up
            at for at, v in enumerate(self.stops) if v > n and place.get(v - n, at) >= at
        ]

    def rides(self) -> Iterator[tuple[int, list[int]]]:
        """If this is a route, yield each item with the stops that it rides past."""
        if not self.subtours and not self.too_early:
            for item in range(1, self.n + 1):
                yield item, self.stops[self.stops.index(item) + 1 : self.stops.index(self.n + item)]

    def blocks(self) -> Iterator[tuple[int, int, list[int]]]:
        """Yield each item i, the last item j that blocks it, and the stops from j until n + i."""
        for i, between in self.rides():
            for at, j in reversed(list(enumerate(between))):
                if j <= self.n and self.n + j not in between and self.loading[j] == self.loading[i]:
                    yield i, j, between[at:]
                    break

    def piles(self) -> Iterator[list[int]]:
        """If this is a route, yield the stack that each pickup adds to, from the bottom up."""
        if not self.subtours and not self.too_early:
            aboard: list[int] = []
            for vertex in self.stops:
                if vertex > self.n:
                    aboard.remove(vertex - self.n)
                else:
                    aboard.append(vertex)
                    yield [item for item in aboard if self.loading[item] == self.loading[vertex]]


def _cycles(values: Values) -> list[list[int]]:
    """Return the cycles that the legs form, each from its lowest vertex, and the lowest first."""
    following = dict(legs_of(values).keys())
    cycles = []
    while following:
        vertex = min(following)
        cycle = []
        while vertex in following:
            cycle.append(vertex)
            vertex = following.pop(vertex)
        cycles.append(cycle)
    return cycles
