"""A best ranking of a long, thin graph, by eliminating one vertex after another (Bertelè and Brioschi, 1972).

A vertex with few neighbours is replaced by a table: for each order of those neighbours, what the vertex costs in its
best place among them. They then count as neighbours of each other. Annealing and the LP are both slow on such a graph,
since a choice at one end decides what is best at the other.
"""

import heapq
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter
from itertools import combinations, pairwise, permutations

import numpy as np

from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Network

WIDEST = 5  # neighbours of a vertex that is eliminated: its table has an entry for each of their orders
_VERTEX_WORK = 40_000  # what Python spends on one


def rank(job: Job) -> Slices:
    network = job.part.network
    bags = _bags(network)
    if bags is None:
        yield Found(_VERTEX_WORK // 10 * network.n)
        return
    tables: dict[int, list[tuple[tuple[int, ...], Array]]] = defaultdict(list)  # by the first vertex of their scope
    turn = {bag[0]: i for i, bag in enumerate(bags)}
    for u, v, margin in zip(network.tails.tolist(), network.heads.tolist(), network.margins.tolist(), strict=True):
        pair, by_order = ((u, v), (0, margin)) if turn[u] < turn[v] else ((v, u), (margin, 0))
        tables[pair[0]].append((pair, np.array(by_order)))
    slots = []
    for bag in bags:
        costs = np.zeros(len(_orders(len(bag))), np.int64)
        for scope, table in tables.pop(bag[0], ()):
            costs += table[_restriction(len(bag), tuple(map(bag.index, scope)))]
        by_slot = costs[_insertions(len(bag))]
        slots.append(by_slot.argmin(axis=1).astype(np.int8))
        if len(bag) > 2:
            tables[bag[1]].append((bag[1:], by_slot.min(axis=1)))
        yield Found(_VERTEX_WORK)
    yield Found(_VERTEX_WORK // 4 * network.n, order=_unfolded(bags, slots))


def _bags(network: Network) -> list[tuple[int, ...]] | None:
    """Each vertex with its neighbours at its elimination, all in that order. None if the graph is too wide."""
    near: list[set[int]] = [set() for _ in range(network.n)]
    for u, v in zip(network.tails.tolist(), network.heads.tolist(), strict=True):
        near[u].add(v)
        near[v].add(u)
    waiting, turn = sorted((len(others), v) for v, others in enumerate(near)), dict[int, int]()
    while waiting:
        degree, v = heapq.heappop(waiting)
        if v in turn or degree != len(near[v]):
            continue
        if degree > WIDEST:
            return None
        turn[v] = len(turn)
        for u in near[v]:
            near[u] |= near[v]
            near[u] -= {u, v}
            heapq.heappush(waiting, (len(near[u]), u))
    return [(v, *sorted(near[v], key=turn.__getitem__)) for v in turn]


def _unfolded(bags: list[tuple[int, ...]], slots: list[Array]) -> Array:
    """Put the vertices back, the last one first, each in the best slot for the order that its neighbours have taken."""
    before: set[tuple[int, int]] = set()
    sorter = TopologicalSorter[int]({bag[0]: () for bag in bags})
    for (v, *others), slot in zip(reversed(bags), reversed(slots), strict=True):
        order = sorted(range(len(others)), key=lambda i: sum((u, others[i]) in before for u in others))
        ranked = [others[i] for i in order]
        ranked.insert(slot[_orders(len(others))[tuple(order)]], v)
        before.update(combinations(ranked, 2))
        for earlier, later in pairwise(ranked):
            sorter.add(later, earlier)
    return np.array(list(sorter.static_order()))


@cache
def _orders(size: int) -> dict[tuple[int, ...], int]:
    """The entry of a table for each order of its scope."""
    return {order: i for i, order in enumerate(permutations(range(size)))}


@cache
def _restriction(size: int, scope: tuple[int, ...]) -> Array:
    """For each order of a bag, the entry for the order that it gives to these of its members."""
    entry = _orders(len(scope))
    return np.array([entry[tuple(scope.index(i) for i in order if i in scope)] for order in _orders(size)])


@cache
def _insertions(size: int) -> Array:
    """For each order of a bag without its first member, the entries with that member in each slot."""
    rests = ([i + 1 for i in order] for order in _orders(size - 1))
    return np.array([[_orders(size)[(*rest[:slot], 0, *rest[slot:])] for slot in range(size)] for rest in rests])
