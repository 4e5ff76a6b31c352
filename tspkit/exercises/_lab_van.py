"""The steps of lab 2. A leg of length d takes the time d, and uses the charge d."""

from functools import partial
from itertools import product
from random import Random
from typing import Any, NamedTuple

from tspkit import balas
from tspkit._base.own_code import written
from tspkit.balas import Label, Vehicle
from tspkit.exercises._catalogue import Cases, draws, exercise, matrix
from tspkit.exercises._sameness import same
from tspkit.formats import load
from tspkit.problems import ETSPTW
from tspkit.routes import check
from tspkit.solve import solve

_LABELS = "pareto_labels", "Label.dominates", "insert", "check"
_TRAPS = "arrives-empty", "depot-charger", "two-stations", "two-paths", "time-matters"


class Van(NamedTuple):
    """The lab defines the same, so that a failing input can be pasted into a cell."""

    dist: list[list[float]]
    windows: list[list[float]]
    service: list[float]
    customers: list[int]
    stations: list[int]
    battery: float
    recharge_time: float

    def problem(self) -> ETSPTW:
        equipment: dict[str, Any] = {"battery": self.battery, "recharge_time": self.recharge_time}
        return ETSPTW(self.dist, self.windows, self.service, stations=self.stations, **equipment)


def _van(customers: int, stations: int, rng: Random, day: int) -> Van:
    n = 1 + customers + stations
    opens = [rng.randint(0, day // 2) for _ in range(customers)]
    windows = [[ready, ready + rng.randint(0, day // 2)] for ready in opens]
    depot = [rng.randint(0, 2), day]
    return Van(
        dist=[list(row) for row in matrix(n, rng)],
        windows=[list(each) for each in (depot, *windows, *[depot] * stations)],
        service=[rng.randint(0, 2) for _ in range(n)],
        customers=rng.sample(range(1, customers + 1), customers),
        stations=[0] * (rng.random() < 0.3) + list(range(customers + 1, n)),
        battery=rng.randint(6, 14),
        recharge_time=rng.choice([0, 0.5, 1, 2]),
    )


def _label(van: Van, rng: Random) -> Label:
    route = (0, *van.customers[:1])
    return Label(rng.randint(1, 9), rng.randint(2, 12), rng.randint(2, int(van.battery)), route)


def _judge_label(right: Label | None, answer: Any) -> str:
    if not same(answer, right):
        return f"should return {right}, but returns {written(answer)}"
    if right and not isinstance(answer.route, tuple):
        return f"returns the route {answer.route}, which must be a tuple"
    return ""


@exercise(*_LABELS, form="a Label, or None")
def extend(seed: int = 0) -> Cases:
    for customers, rng in draws(range(2, 4), 150, seed):
        van = _van(customers, 0, rng, day=rng.choice([16, 30]))
        label, to = _label(van, rng), rng.choice([0, *van.customers[1:]])
        yield (
            (van, label, to),
            partial(_judge_label, next(Vehicle(van.problem()).drive(label, to), None)),
        )


@exercise(*_LABELS, form="a Label, or None")
def recharge(seed: int = 0) -> Cases:
    for stations, rng in draws(range(1, 3), 100, seed):
        van = _van(1, stations, rng, day=rng.choice([16, 99]))
        label, to = _label(van, rng), rng.choice(van.stations)
        yield (
            (van, label, to),
            partial(
                _judge_label, next(Vehicle(van.problem()).drive(label, to, recharge=True), None)
            ),
        )


@exercise(*_LABELS)
def dominates(seed: int = 0) -> Cases:
    middle = Label(5 + seed, 20, 9, (0, 1, 2, 3))
    for steps in sorted(product((0, -1, 1, -4, 4), repeat=3), key=lambda s: sum(map(abs, s))):
        cost, time, charge = (value + step for value, step in zip(middle[:3], steps, strict=True))
        other = Label(cost, time, charge, (0, 2, 1, 3))
        yield (middle, other), middle.dominates(other)
        yield (other, middle), other.dominates(middle)


@exercise(*_LABELS, form="a list of Labels")
def add_label(seed: int = 0) -> Cases:
    def judge(kept: list[Label], answer: Any) -> str:
        if not isinstance(answer, list):
            raise TypeError
        if sorted(answer) == sorted(kept):
            return ""
        return f"should return {kept}, in any order, but returns {written(answer)}"

    for size, rng in draws(range(12), 25, seed):
        front: list[Label] = []
        for number in range(1, size + 2):
            label = Label(rng.randint(1, 4), rng.randint(1, 4), rng.randint(1, 4), (0, number))
            before = list(front)
            balas.insert(front, label)
        yield (before, label), partial(judge, front)


@exercise(*_LABELS, form="a list of Labels")
def departures(seed: int = 0) -> Cases:
    def judge(van: Van, label: Label, answer: list[Any]) -> str:
        vehicle = Vehicle(van.problem())
        useful = {(*each[:3], each.route[-1]): each for each in vehicle.with_recharges([label])}
        for given in answer:
            replayed = [label]
            for station in given.route[len(label.route) :]:
                replayed = [
                    n for old in replayed for n in vehicle.drive(old, station, recharge=True)
                ]
            if replayed != [given]:
                return f"gives {given}, which is not what driving along its route gives"
            if not useful.pop((*given[:3], given.route[-1]), None):
                return f"gives {given}, though another label at that station is as good"
        return next((f"does not give {each}" for each in useful.values()), "")

    for stations, rng in draws(range(6), 30, seed):
        van = _van(1, stations, rng, day=99)._replace(battery=rng.randint(4, 8))
        van = van._replace(service=[rng.choice([0, 0, 9]) for _ in van.service])
        label = _label(van, rng)
        yield (van, label), partial(judge, van, label)


@exercise(*_LABELS, form="a route of vertex numbers, or None")
def best_route(seed: int = 0) -> Cases:
    def judge(van: Van, k: int, route: Any) -> str:
        problem = van.problem()
        best = solve(problem, "balas", k=k, order=[0, *van.customers], progress=False)
        goal = f"{best.route} has the distance {best.cost:g}" if best.route else "none respects k"
        if route is None:
            return f"returns None, but {goal}" if best.route else ""
        report = check(problem, route)
        if not report.feasible:
            return f"returns {written(route)}, but {report.violations[0]}"
        if report.distance > best.cost:
            return f"returns {written(route)}, of distance {report.distance:g}, but {goal}"
        is_allowed = report.distance == best.cost
        return "" if is_allowed else f"returns {written(route)}, which does not respect k"

    for customers, rng in draws(range(1, 6), 30, seed):
        van = _van(customers, rng.randint(0, 3), rng, day=rng.randint(14, 24) * (customers + 1))
        van.customers.sort(key=lambda each: sum(van.windows[each]) + rng.randint(0, 20))
        k = rng.randint(1, customers)
        yield (van, k), partial(judge, van, k)
    for problem in map(load, _TRAPS):
        assert isinstance(problem, ETSPTW)
        tables = problem.dist.tolist(), problem.windows.tolist(), problem.service.tolist()
        equipment = list(problem.stations), problem.battery, problem.recharge_time
        van = Van(*tables, problem.customers, *equipment)
        yield (van, problem.n), partial(judge, van, problem.n)
    # Without fronts, this one has millions of labels.
    van = _van(24, 0, Random(seed), day=999)._replace(
        windows=[[0, 999]] * 25, stations=[], battery=999
    )
    yield (van, 3), partial(judge, van, 3)
