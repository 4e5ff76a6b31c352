"""The part of `check` that decides how much to take at each station, with partial recharging."""

from collections.abc import Sequence

from tspkit.problems import ANYWHERE, ETSPTW


def partial_amount(
    problem: ETSPTW,
    route: Sequence[int],
    legs: Sequence[float],
    times: Sequence[float],
    clock: float,
    charge: float,
) -> float:
    """Return the amount for a vehicle that has just reached the station `route[0]`.

    It takes what it needs to reach the next station. Where it would only wait on the way, it
    spends that time here and takes more. Anything beyond that can be had later, just as fast.
    """
    stations, rate = problem.stations, problem.recharge_time
    last = len(route) if problem.end == ANYWHERE else len(route) - 1  # which is not served
    end = next((at for at in range(1, len(route)) if route[at] in stations), last)
    most = max(0, min(problem.battery, problem.consumption * sum(legs)) - charge)
    needed = min(most, max(0, problem.consumption * sum(legs[:end]) - charge))
    if rate == 0:
        return most
    # `harmless` is the longest further delay that makes nobody late.
    clock, waited, harmless = clock + rate * needed, 0.0, float("inf")
    for at in range(1, end):
        ready, due = problem.windows[route[at]]
        clock += problem.service[route[at - 1]] + times[at - 1]
        waited, clock = waited + max(0, ready - clock), max(clock, ready)
        harmless = min(harmless, waited + max(0, due - clock))
    return float(min(most, needed + min(waited, harmless) / rate))
