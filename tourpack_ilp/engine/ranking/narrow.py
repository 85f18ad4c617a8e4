"""Ranking a thin graph by eliminating one vertex after another (Bertelè and Brioschi, 1972).

A vertex with few neighbours is replaced by a table: for each order of those neighbours, what the vertex costs in its
best place among them. They then count as neighbours of each other. If no vertex is left, that gives a best ranking.
Annealing and the LP are both slow on such a graph, since a choice at one end decides what is best at the other.

Otherwise only vertices with two neighbours go. A table of two is a margin, so what is left is a smaller network, the
*core*. Annealing does far better there, since it need not drag a path along one vertex at a time.
"""

import heapq
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter
from itertools import chain, combinations, pairwise, permutations

import numpy as np

from tourpack_ilp.engine.packing.greedy import pack_along
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.native.jit import Array

WIDEST = 5  # neighbours of a vertex that is eliminated: its table has an entry for each of their orders
_VERTEX_WORK = 40_000  # what Python spends on one


Bag = tuple[int, ...]  # a vertex and its neighbours at its elimination, all in the order of elimination


def rank(job: Job) -> Slices:
    """Elimination eats a chain from its ends. So its order is also the best one in which to take cycles greedily."""
    network = job.part.network
    if len(bags := _bags(network, WIDEST)) == network.n:
        yield Found(_VERTEX_WORK * network.n, order=_Eliminated(network, bags).unfolded(np.zeros(0, np.int64)))
        yield from pack_along(job, np.array([bag[0] for bag in bags]), forwards=False)


def anneal_the_core(job: Job) -> Slices:
    part, network = job.part, job.part.network
    if not 0.2 * network.n < len(bags := _bags(network, 2)) < network.n:
        return
    rest = _Eliminated(network, bags)
    improver, order = Improver(rest.core, job.rng), rest.folded(part.order)
    yield Found(_VERTEX_WORK * len(bags))
    while True:
        before = improver.work
        order = improver.improved(min(order, rest.folded(part.order), key=rest.core.cost), job.deadline, job.work)
        if rest.paid + rest.core.cost(order) < part.upsets:
            yield Found(_VERTEX_WORK // 4 * len(bags), order=rest.unfolded(order))
        yield Found(improver.work - before)


def _bags(network: Network, widest: int) -> list[Bag]:
    """Of as many vertices as can go with so many neighbours, the one with the fewest first."""
    near: list[set[int]] = [set() for _ in range(network.n)]
    for u, v in zip(network.tails.tolist(), network.heads.tolist(), strict=True):
        near[u].add(v)
        near[v].add(u)
    waiting, turn = sorted((len(others), v) for v, others in enumerate(near)), dict[int, int]()
    while waiting and waiting[0][0] <= widest:
        degree, v = heapq.heappop(waiting)
        if v not in turn and degree == len(near[v]):
            turn[v] = len(turn)
            for u in near[v]:
                near[u] |= near[v]
                near[u] -= {u, v}
                heapq.heappush(waiting, (len(near[u]), u))
    return [(v, *sorted(near[v], key=lambda u: turn.get(u, network.n + u))) for v in turn]


class _Eliminated:
    """A ranking of the `core` unfolds into one of the network that costs `paid` more."""

    def __init__(self, network: Network, bags: list[Bag]) -> None:
        self._bags, self._slots, self.paid = bags, list[Array](), 0
        gone = [bag[0] for bag in bags]
        self._left = np.setdiff1d(np.arange(network.n), gone)
        turn = np.argsort(np.concatenate([gone, self._left])).tolist()
        tables: dict[int, list[tuple[Bag, Array]]] = defaultdict(list)  # by the first vertex of their scope
        for u, v, margin in zip(network.tails.tolist(), network.heads.tolist(), network.margins.tolist(), strict=True):
            pair, by_order = ((u, v), (0, margin)) if turn[u] < turn[v] else ((v, u), (margin, 0))
            tables[pair[0]].append((pair, np.array(by_order)))
        for bag in bags:
            costs = np.zeros(len(_orders(len(bag))), np.int64)
            for scope, table in tables.pop(bag[0], ()):
                costs += table[_restriction(len(bag), tuple(map(bag.index, scope)))]
            by_slot = costs[_insertions(len(bag))]
            self._slots.append(by_slot.argmin(axis=1).astype(np.int8))
            if len(bag) > 2:
                tables[bag[1]].append((bag[1:], by_slot.min(axis=1)))
            else:
                self.paid += int(by_slot.min())
        pairs: dict[Bag, Array] = {}
        for scope, table in chain.from_iterable(tables.values()):
            pairs[scope] = pairs.get(scope, 0) + table
        self.paid += sum(int(table.min()) for table in pairs.values())
        arcs = [(u, v, b - a) if a < b else (v, u, a - b) for (u, v), (a, b) in pairs.items() if a != b]
        tails, heads, margins = np.array(arcs, np.int64).reshape(-1, 3).T
        number = self._left.searchsorted
        self.core = Network.of_arcs(len(self._left), number(tails), number(heads), margins)

    def folded(self, order: Array) -> Array:
        return np.argsort(np.argsort(order)[self._left])

    def unfolded(self, of_core: Array) -> Array:
        """Put the vertices back, the last one first, each in the best slot for the order of its neighbours."""
        place = {v: i for i, v in enumerate(self._left[of_core].tolist())}
        before: set[tuple[int, int]] = set()
        sorter = TopologicalSorter[int](dict.fromkeys((*place, *(bag[0] for bag in self._bags)), ()))

        def is_before(u: int, v: int) -> bool:
            return place[u] < place[v] if u in place and v in place else (u, v) in before

        for (v, *others), slots in zip(reversed(self._bags), reversed(self._slots), strict=True):
            order = sorted(range(len(others)), key=lambda i: sum(is_before(u, others[i]) for u in others))
            ranked = [others[i] for i in order]
            ranked.insert(slots[_orders(len(others))[tuple(order)]], v)
            before.update(combinations(ranked, 2))
        for earlier, later in (*pairwise(place), *before):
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
