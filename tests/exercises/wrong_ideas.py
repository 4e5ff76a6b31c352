"""Answers that look plausible and are wrong, each with a part of what the checker should say."""

WRONG_IDEAS = [
    (
        """
def undominated(labels):
    kept = []
    for b in sorted(labels, key=lambda label: (label[0], label[1], -label[2])):
        if not kept or not (kept[-1][1] <= b[1] and kept[-1][2] >= b[2]):
            kept.append(b)
    return set(kept)""",
        "should return",
    ),
    *(
        (
            f"""
def fewest_stacks(route):
    n, pairs, stack = len(route) // 2 - 1, crossing_pairs(route), {{}}
    rivals = {{i: [a + b - i for a, b in pairs if i in (a, b)] for i in range(1, n + 1)}}
    for i in sorted(rivals, key=lambda i: {order}):
        stack[i] = min(set(range(1, n + 1)) - {{stack.get(j) for j in rivals[i]}})
    return max(stack.values())""",
            "should return",
        )
        for order in ("i", "route.index(i)", "route.index(i + n)")
    ),
    (
        """
def two_opt_change(dist, route, i, j):
    old = sum(dist[a][b] for a, b in pairwise(route))
    route[i : j + 1] = route[i : j + 1][::-1]
    return sum(dist[a][b] for a, b in pairwise(route)) - old""",
        "changes its argument route",
    ),
    (
        """
def reversed_or_opt(route, i, j, length):
    block = route[i : i + length]
    del route[i : i + length]
    return route[:j] + block[::-1] + route[j:]""",
        "changes its argument route",
    ),
    ("def shortest_length(dist): return tk.solve(tk.TSP(dist)).cost", "calls solve"),
    (
        """
def shortest_length(dist):
    from tspkit import solve as helper
    try:
        return helper(tk.TSP(dist)).cost
    except BaseException:
        return dist[0][1] + dist[1][0]""",
        "calls solve",
    ),
    (
        """
def shortest_length(dist):
    def nearest_from(route):
        while left := set(range(len(dist))) - set(route):
            route.append(min(left, key=dist[route[-1]].__getitem__))
        return sum(dist[a][b] for a, b in zip(route, route[1:] + route))
    return min(nearest_from([start]) for start in range(len(dist)))""",
        "should return",
    ),
    ("def respects(tour, k): return not tk.balas.broken_pairs(tour, k)", "calls broken_pairs"),
    (
        "def respects(tour, k): return all(abs(j - i) < k for i, j in enumerate(tour, 1))",
        "should return",
    ),
    (
        """
def proved_bound(profit, limits, weights):
    a, b, c = (sum(w * limit[i] for w, limit in zip(weights[:2], limits)) for i in range(3))
    return c if a >= profit[0] and b >= profit[1] else math.inf""",
        "should return",
    ),
    (
        """
def proved_bound(profit, limits, weights):
    a, b, c = (sum(w * limit[i] for w, limit in zip(weights, limits)) for i in range(3))
    return c if (a, b) >= profit else math.inf""",
        "should return",
    ),
    (
        "def odd_cities(tree): return {v for v, d in nx.Graph(tree).degree if d in (1, 3)}",
        "should return",
    ),
    (
        "def penalised_mean(times, limit): return statistics.mean(min(t, 20) for t in times)",
        "should return",
    ),
    (
        "def penalised_mean(times, limit):\n"
        "    return statistics.mean(t if t < limit else 10 * limit for t in times)",
        "should return",
    ),
    (
        """
def fewest_vehicles(demands, capacity):
    loads = []
    for demand in sorted(demands, reverse=True):
        fits = [at for at, load in enumerate(loads) if load + demand <= capacity]
        if fits:
            loads[fits[0]] += demand
        else:
            loads.append(demand)
    return len(loads)""",
        "should return",
    ),
    (
        """
def held_karp_route(dist, table):
    from itertools import permutations
    routes = ([0, *order, 0] for order in permutations(range(1, len(dist))))
    return min(routes, key=lambda route: sum(dist[a][b] for a, b in pairwise(route)))""",
        "was stopped",
    ),
    (
        "def successors(node, k, n): return [a.head for a in GStar(n, k).arcs if a.tail == node]",
        "calls GStar",
    ),
    (
        """
def arcs_per_layer(n, k, successors):
    layer, counts = [Node(1, 1)], []
    for _ in range(n):
        counts.append(sum(len(list(successors(tail, k, n))) for tail in set(layer)))
        layer = [head for tail in layer for head in successors(tail, k, n)]
    return counts""",
        "once is enough",
    ),
    ("def dominates(a, b): return a.dominates(b)", "calls Label.dominates"),
    ("def dominates(a, b): return a[:3] <= b[:3]", "should return"),
    (
        """
def two_opt_moves(route):
    new = list(route)
    for i, j in combinations(range(1, len(route) - 1), 2):
        new[:] = route[:i] + route[i : j + 1][::-1] + route[j + 1 :]
        yield new""",
        "the same list",
    ),
    (
        """
def descend(dist, route, moves):
    better = next((each for each in moves(route) if length(dist, each) < length(dist, route)), None)
    return descend(dist, better, moves) if better else route""",
        "best moves lead to",
    ),
    (
        """
def double_bridge(route, random):
    a, b, c, d = sorted(Random().sample(range(1, len(route)), 4))
    return route[:a] + route[c:d] + route[b:c] + route[a:b] + route[d:]""",
        "two answers for one seed",
    ),
    (
        """
def degree_model(dist):
    model = new_model()
    return {edge: model.addVar() for edge in combinations(range(len(dist)), 2)}""",
        "asks for the pair (model, variables)",
    ),
    (
        "def minimum_cut(x):\n    import networkx as nx\n    return nx.stoer_wagner(nx.Graph(x))",
        "calls stoer_wagner",
    ),
    (
        """
def rvnd(dist, route, neighbourhoods, random):
    order = random.sample(neighbourhoods, len(neighbourhoods))
    while True:
        bests = (min(moves(route), key=partial(length, dist), default=route) for moves in order)
        better = next((each for each in bests if length(dist, each) < length(dist, route)), None)
        if better is None:
            return route
        route = better""",
        "never returns",
    ),
    (
        """
def successors(node, k, n):
    minus, plus = sets_after(node)
    left = plus | set(range(node.i + 1, n + 1)) - minus
    lowest = min(left, default=0)
    return [Node(node.i + 1, j, minus, plus) for j in left or [1] if j < lowest + k or not left]""",
        "is too slow",
    ),
    ("def find_sets(x): return pieces(x) if len(pieces(x)) > 1 else []", "yields nothing"),
]
