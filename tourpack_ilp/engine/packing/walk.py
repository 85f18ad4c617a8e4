"""A random walk over packings that lists no cycles, for the cheap proof and for graphs too large for anything else.

Vertices are numbered in ranking order, so that u → v is an upset when u > v. A step takes a free upset and a cycle
with no other, and either adds that cycle or swaps it for the one cycle that it hits: the packing never shrinks.

The packing is a matrix: `after[u, v]` is the vertex that follows v on the cycle that uses u → v.
"""

from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine.shared.jit import Array, below, compiled
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline

_FREE, _NO_ARC = -1, -2
_HIT = 1 << 20  # the cost of a used arc, above that of any path of free ones
_SHORT_SPAN = 40
_RESTARTS = 25  # of 5·n·upsets cells each. On 9 vertices 20 such walks missed no tight packing in 9,576 tournaments
_SLICE = 10_000_000


class _Packing(NamedTuple):
    """The matrix, and the upsets `tails[i]` → `heads[i]`."""

    after: Array
    tails: Array
    heads: Array


@compiled
def _triangle(after: Array, u: int, v: int, first: int, count: int, rng: Array) -> tuple[int, int]:
    """A third vertex among first … first+count−1 for the arc u → v, and the number of used arcs that it brings."""
    choice, hits = -1, 2
    offset = below(rng, count)
    for i in range(count):
        z = first + (i + offset if i + offset < count else i + offset - count)
        if after[v, z] != _NO_ARC and after[z, u] != _NO_ARC:
            used = (after[v, z] >= 0) + (after[z, u] >= 0)
            if used < hits:
                choice, hits = z, used
                if used == 0:
                    break
    return choice, hits


@compiled
def _forward_path(after: Array, u: int, v: int, cost: Array, following: Array, rng: Array) -> int:
    """Fill `following` with a random short path from v to u without upsets. Returns its number of used arcs."""
    cost[u] = 0
    for x in range(u - 1, v - 1, -1):
        cost[x] = 2 * _HIT
        for y in range(x + 1, u + 1):
            if after[x, y] != _NO_ARC and cost[y] < cost[x]:
                through = cost[y] + 1 + below(rng, 16) + (_HIT if after[x, y] >= 0 else 0)
                if through < cost[x]:
                    cost[x], following[x] = through, y
    return int(cost[v] // _HIT)


@compiled
def _walk(packing: _Packing, wanted: int, work: int, rng: Array) -> int:
    """Walk until `wanted` cycles are gained or `work` cells are read. Returns the gain."""
    after, tails, heads = packing.after, packing.tails, packing.heads
    n = len(after)
    cost = np.empty(n, np.int64)
    following = np.empty(n, np.int64)
    gain = 0
    i = below(rng, len(tails))
    while work > 0 and gain < wanted:
        i = i + 1 if i + 1 < len(tails) else 0
        u, v = tails[i], heads[i]
        work -= 1
        if after[u, v] != _FREE:
            continue
        span = u - v - 1
        z, hits = _triangle(after, u, v, v + 1, span, rng)
        work -= span
        if hits > 0 and (z < 0 or span <= _SHORT_SPAN):
            hits = _forward_path(after, u, v, cost, following, rng)
            work -= span * span // 2
        elif z >= 0:
            following[v], following[z] = z, u
        if hits > 1:
            continue
        gain += 1 - hits
        following[u] = v
        x = u
        while True:
            a, b = x, following[x]
            while after[a, b] >= 0:  # free the cycle that was hit
                c = after[a, b]
                after[a, b] = _FREE
                a, b = b, c
            after[x, following[x]] = following[following[x]]
            x = following[x]
            if x == u:
                break
    return gain


@compiled
def _empty_packing(adjacent: Array) -> _Packing:
    n = len(adjacent)
    after = np.empty((n, n), np.int16)
    count = 0
    for u in range(n):
        for v in range(n):
            after[u, v] = _FREE if adjacent[u, v] else _NO_ARC
            count += adjacent[u, v] and u > v
    tails, heads = np.empty(count, np.int64), np.empty(count, np.int64)
    for u in range(n):
        for v in range(u):
            if adjacent[u, v]:
                count -= 1
                tails[count], heads[count] = u, v
    return _Packing(after, tails, heads)


@compiled
def _drain(packing: _Packing, names: Array, room: int) -> Array:
    """Empty the packing into one list of vertex names, with −1 after each cycle."""
    after, tails, heads = packing.after, packing.tails, packing.heads
    listed = np.empty(room, np.int64)
    size = 0
    for i in range(len(tails)):
        a, b = tails[i], heads[i]
        if after[a, b] >= 0:
            while after[a, b] >= 0:
                listed[size] = names[b]
                size += 1
                c = after[a, b]
                after[a, b] = _FREE
                a, b = b, c
            listed[size] = -1
            size += 1
    return listed[:size]


class Walk:
    """A walk on one graph along one ranking, which must have an upset."""

    def __init__(self, adjacent: Array, order: Array, rng: Array) -> None:
        self._order, self._rng = order, rng
        self._arcs = int(np.count_nonzero(adjacent))
        self._packing = _empty_packing(adjacent.take(order, 0).take(order, 1))
        self.upsets = len(self._packing.tails)
        self.size = 0

    def run(self, goal: int, work: int, deadline: Deadline) -> None:
        """Walk towards `goal` cycles.

        One slice of the work is done even after the deadline, so that a time-out has a packing to show.
        """
        while work > 0 and self.size < goal:
            self.size += _walk(self._packing, goal - self.size, min(work, _SLICE), self._rng)
            work = 0 if deadline.expired else work - _SLICE

    def cycles(self) -> list[Cycle]:
        spare = self._packing._replace(after=self._packing.after.copy())
        return cut_up(_drain(spare, self._order, 2 * self._arcs).tolist())


def cut_up(listed: list[int]) -> list[Cycle]:
    """The cycles of a list of vertices that has −1 after each."""
    cycles, start = [], 0
    while start < len(listed):
        end = listed.index(-1, start)
        cycles.append(tuple(listed[start:end]))
        start = end + 1
    return cycles


@compiled
def walk_afresh(adjacent: Array, names: Array, rng: Array) -> tuple[Array, int]:
    """The best of several short walks, as `cut_up` takes it, and the number of upsets, which it tries to reach.

    A walk on a dozen vertices is soon trapped, and a new one does better than a long one.
    """
    n, packing = len(adjacent), _empty_packing(adjacent)
    upsets, most, best = len(packing.tails), 0, names[:0]
    for _ in range(_RESTARTS):
        if most == upsets:
            break
        size = _walk(packing, upsets, 5 * n * upsets, rng)
        listed = _drain(packing, names, n * n)
        if size > most:
            most, best = size, listed
    return best, upsets
