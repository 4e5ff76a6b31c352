"""The sets of visited cities in the label program, compiled.

A visited set is a row of integers: the lowest unvisited city, then a bit for each of the k cities
from there on. The bits wrap around, so the row's length depends on k and not on n.
"""

from tspkit._base.arrays import Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.balas._fast._network import LabelNetwork


@inner_kernel
def _word(visited: Integers, city: int) -> int:
    return 1 + ((city >> 6) & (len(visited) - 2))  # the number of words is a power of two


@inner_kernel
def is_visited(net: LabelNetwork, visited: Integers, city: int) -> bool:
    if city < visited[0] or city >= visited[0] + net.k[visited[0]]:
        return city < visited[0]
    return visited[_word(visited, city)] >> (city & 63) & 1 == 1


@inner_kernel
def visit(visited: Integers, city: int, result: Integers) -> None:
    """Write into `result` the set `visited` with `city` added."""
    for word in range(len(visited)):
        result[word] = visited[word]
    result[_word(result, city)] |= 1 << (city & 63)
    while result[_word(result, result[0])] >> (result[0] & 63) & 1:
        result[_word(result, result[0])] ^= 1 << (result[0] & 63)
        result[0] += 1


@kernel
def link_groups(
    visited: Integers, table: Integers, following: Integers, start: int, stop: int
) -> None:
    """Enter labels in a hash table that keeps one linked list for each visited set."""
    for label in range(start, stop):
        code = 0
        for word in range(visited.shape[1]):
            code = (code ^ visited[label, word]) * 0x2545F4914F6CDD1D
            code = (code ^ (code >> 32)) * 0x2545F4914F6CDD1D
        slot = (code >> 24) & (len(table) - 1)
        word = 0
        while table[slot] >= 0 and word < visited.shape[1]:
            if visited[table[slot], word] == visited[label, word]:
                word += 1
            else:
                slot, word = (slot + 1) & (len(table) - 1), 0
        following[label], table[slot] = table[slot], label


@inner_kernel
def list_unvisited(net: LabelNetwork, visited: Integers, cities: Integers) -> tuple[int, float]:
    """List in `cities` the unvisited ones within k of the lowest. Return their count, and a
    lower bound on the cost of entering and leaving all unvisited cities."""
    beyond = visited[0] + net.k[visited[0]]
    count, rest = 0, net.rest_from[beyond]
    for city in range(visited[0], beyond):
        if not visited[_word(visited, city)] >> (city & 63) & 1:
            cities[count] = city
            count += 1
            rest += net.enter[city] + net.leave[city]
    return count, rest
