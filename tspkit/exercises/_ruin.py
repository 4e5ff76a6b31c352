"""The exercises of lecture 11b."""

from itertools import combinations, count, pairwise

from tspkit.exercises._catalogue import Cases, draws, exercise, length, matrix


@exercise()
def fewest_trips() -> Cases:
    for n, rng in draws(range(1, 8), 25):
        capacity = rng.randint(1, 9)
        demands = [rng.randint(1, capacity) for _ in range(n)]
        enough = (
            trips
            for trips in count(1)
            for cuts in combinations(range(1, n), trips - 1)
            if all(sum(demands[a:b]) <= capacity for a, b in pairwise([0, *cuts, n]))
        )
        yield (demands, capacity), next(enough)


@exercise()
def joining_saves() -> Cases:
    for n, rng in draws(range(3, 8), 10):
        dist, order, cut = matrix(n, rng), rng.sample(range(1, n), n - 1), rng.randint(1, n - 2)
        first, second = order[:cut], order[cut:]
        apart = length(dist, [0, *first, 0, *second, 0])
        yield (dist, first, second), apart - length(dist, [0, *order, 0])


@exercise()
def dearest_item() -> Cases:
    for n, rng in draws(range(1, 6), 30):
        dist, items = matrix(2 * n + 1, rng), rng.sample(2 * list(range(1, n + 1)), 2 * n)
        route = [0, *(item + n * (item in items[:at]) for at, item in enumerate(items)), 0]
        rests = {
            item: length(dist, [stop for stop in route if stop not in (item, item + n)])
            for item in range(1, n + 1)
        }
        yield (dist, route), min(rests, key=lambda item: rests[item])
