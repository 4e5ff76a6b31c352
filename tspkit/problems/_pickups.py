"""Requests with a pickup and a delivery, and the truck that keeps them in stacks."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit.problems._fields import positive
from tspkit.problems._problem import Problem


class PickupDelivery(Problem):
    """Request i is picked up at vertex i and delivered at vertex `pairs` + i, by one vehicle."""

    capacity: float

    @property
    def pairs(self) -> int:
        """The number of requests."""
        return self.n // 2

    def name_of(self, vertex: int) -> str:
        """Return the name of a vertex. Without names, request 3 goes from "3+" to "3−"."""
        if self.names or vertex == 0:
            return super().name_of(vertex)
        return f"{vertex}+" if vertex <= self.pairs else f"{vertex - self.pairs}−"

    def _per_request(self, field: str, values: ArrayLike | None) -> Floats:
        if self.n % 2 == 0:
            raise InputError(
                f"{'coords' if self._matrix is None else 'dist'} has {self.n} rows, but a depot "
                "with pickups and their deliveries makes an odd number"
            )
        amounts = validate.table(field, np.ones(self.pairs) if values is None else values)
        validate.require_shape(field, amounts, (self.pairs,), "one per request")
        return amounts


class PDTSPMS(PickupDelivery):
    """Pickup and delivery with multiple stacks, by one truck. Only a stack's top can be unloaded.

    Vertex 0 is the depot, 1 to n are pickups, and n + i is the delivery of item i. The defaults
    give the plain PDTSP, which has no loading rule, and `stacks=1` gives the PDTSPL.

    Parameters
    ----------
    sizes
        The room that each of the n items takes in its stack. One each by default.
    stacks
        How many there are. By default, one for each item.
    capacity
        The room in one stack. No limit by default.

    Examples
    --------
    >>> PDTSPMS(coords=[(x, 0) for x in range(5)], sizes=[2, 3], stacks=1, capacity=4).pairs
    2
    """

    sizes: Floats
    stacks: int

    def __init__(
        self,
        dist: ArrayLike | None = None,
        sizes: ArrayLike | None = None,
        stacks: int | None = None,
        capacity: float | None = None,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name)
        unlimited = capacity is None or (isinstance(capacity, float) and capacity == np.inf)
        if stacks is None:
            stacks = max(1, self.pairs)
        self._set(
            sizes=self._per_request("sizes", sizes),
            stacks=validate.integer("stacks", stacks, least=1),
            capacity=np.inf if unlimited else positive("capacity", capacity),
        )
