"""The best rankings met so far, and how near to each end they let a vertex come.

Keep the arcs that a best ranking keeps. Every order of that acyclic graph is a best ranking too. So a vertex can rise
until only those are ahead of it from which a kept path leads to it, and one ranking speaks for all vertices at once.
"""

from collections.abc import Iterable
from functools import reduce
from operator import or_

import numpy as np

from tourpack_ilp.engine.shared.network import Lists, Network
from tourpack_ilp.native.jit import Array

ENDS = TOP, BOTTOM = 0, 1
Neighbours = list[list[int]]


def neighbours(n: int, tails: Array, heads: Array) -> tuple[Neighbours, Neighbours]:
    """For each end and vertex, those that these arcs put nearer to that end."""

    def by(vertices: Array, others: Array) -> Neighbours:
        order = np.argsort(vertices, kind="stable")
        return Lists(np.searchsorted(vertices[order], np.arange(n + 1)), others[order]).as_lists()

    return by(heads, tails), by(tails, heads)


def closure(nearer: Neighbours, order: Iterable[int]) -> list[int]:
    """For each vertex, the bit set of itself and of all that lead to it by steps forwards in this order."""
    closed = [0] * len(nearer)
    for v in order:
        closed[v] = reduce(or_, map(closed.__getitem__, nearer[v]), 1 << v)
    return closed


def from_end(order: Array, end: int) -> Array:
    return order[::-1] if end == BOTTOM else order


def others_in(closed: list[int]) -> Array:
    return np.fromiter(map(int.bit_count, closed), np.int64, len(closed)) - 1


def as_marks(bits: int, n: int) -> Array:
    packed = np.frombuffer(bits.to_bytes(n // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, count=n, bitorder="little").view(bool)


class BestKnown:
    """Some best ranking has only `fewest[end, v]` vertices between v and that end.

    `always[v]` is the bit set of v and of those that were bound to stay ahead of it in each ranking met.
    """

    def __init__(self, network: Network) -> None:
        """The network's vertices are numbered along a best ranking."""
        self.nearer = neighbours(network.n, network.tails, network.heads)
        self.fewest = np.full((2, network.n), network.n)
        self.always = [-1] * network.n
        self._sources: dict[tuple[int, int], tuple[Array, int]] = {}  # a ranking, and the set that goes to the end
        self.offer(np.arange(network.n))

    def offer(self, order: Array) -> bool:
        """Take in a best ranking. Returns whether it showed anything new."""
        is_new = False
        for end in ENDS:
            closed = closure(self.nearer[end], from_end(order, end).tolist())
            counts = others_in(closed)
            for v in np.flatnonzero(counts < self.fewest[end]).tolist():
                self.fewest[end, v], self._sources[end, v] = counts[v], (order, closed[v])
                is_new = True
            if end == TOP:
                always = list(map(int.__and__, self.always, closed))
                self.always, is_new = always, is_new or always != self.always
        return is_new

    def witness(self, end: int, v: int) -> Array:
        """A best ranking that has v as near to that end as is known."""
        source, bits = self._sources[end, v]
        order = from_end(source, end)
        goes_first = as_marks(bits, len(order))[order]
        return from_end(np.concatenate([order[goes_first], order[~goes_first]]), end)
