"""Distances and coordinates that are valid, and very likely not what was meant."""

from collections.abc import Iterator, Sequence

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.earth import kilometres_to
from tspkit._base.wording import quoted
from tspkit.problems._reading import Doubt

_FEWEST = 4  # with fewer vertices, any pattern may be chance


def empty_half(is_empty: np.ndarray) -> bool:
    """Say whether all is empty on one side of the diagonal, and most is filled on the other."""
    half = len(is_empty) * (len(is_empty) - 1) // 2
    fewer, more = sorted(
        np.count_nonzero(side) for side in (np.triu(is_empty, 1), np.tril(is_empty, -1))
    )
    return bool(more == half > 1 and 2 * fewer < half)


def matrix_slips(dist: Floats) -> Iterator[Doubt]:
    n, is_zero = len(dist), dist == 0
    np.fill_diagonal(is_zero, False)
    zeros = np.count_nonzero(is_zero)
    if n < _FEWEST or not zeros:
        return
    if empty_half(is_zero):
        advice = "If the roads are two-way, pass dist + dist.T"
        yield Doubt("one triangle of the matrix is all zeros, and was taken as it is", advice)
        return
    # Stops at one address are rightly 0 apart, and then they are alike far from all the others.
    twins = is_zero.argmax(axis=1)
    odd = sum(not np.allclose(dist[v], dist[twins[v]]) for v in np.flatnonzero(is_zero.any(axis=1)))
    share = 0.1 if np.array_equal(is_zero, is_zero.T) else 0.25
    if odd and zeros >= share * n * (n - 1):
        advice = "A road that does not exist is written as a blank, inf or NaN, and not as zero"
        yield Doubt(f"{zeros:,} of the {n * (n - 1):,} roads have length 0", advice)


def look_like_degrees(points: Floats, is_on_earth: bool = False) -> bool:
    """With `is_on_earth`, as when a speed is in km/h, a wider spread counts too."""
    low, high = sorted(abs(points).max(axis=0))
    has_decimals = np.mean(abs(points.round(2) - points) > 1e-9) > 0.7
    spread, centre = np.ptp(points, axis=0).max(), np.hypot(*points.mean(axis=0))
    is_afar = centre > (1 if is_on_earth else 3) * spread and high > 1.5
    is_west = (points[:, 0] < -30).all() or (points[:, 1] < -30).all()
    return bool(
        len(points) > 2 and low <= 90 and high <= 180 and has_decimals and (is_afar or is_west)
    )


def outliers(degrees: Floats, names: Sequence[str]) -> Iterator[Doubt]:
    if len(degrees) < _FEWEST:
        return
    away = kilometres_to(np.median(degrees, axis=0), degrees)
    usual = np.quantile(away, 0.75, method="lower")
    far = np.flatnonzero(away > max(500, min(40 * usual, max(3000, 5 * usual))))
    if len(far):
        places = quoted([names[vertex] for vertex in far.tolist()])
        verb = "lies" if len(far) == 1 else "lie"
        finding = f"{places} {verb} {away[far].min():,.0f} km from the other places"
        yield Doubt(
            finding, "Look for a lost sign, a failed geocode, or latitude and longitude swapped"
        )
