"""A random walk over packings that lists no cycles, and aims at one cycle through each upset.

Vertices are numbered in ranking order, so that u → v is an upset when u > v. A step takes a free upset and a cycle
with no other, and either adds that cycle or swaps it for the one cycle that it hits: the packing never shrinks.

The packing is a matrix: `after[u, v]` is the vertex that follows v on the cycle that uses u → v.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.native.jit import SLOWDOWN, Array, below, compiled

_FREE, _NO_ARC = -1, -2
_HIT = 1 << 20  # the cost of a used arc, above that of any path of free ones
_SHORT_SPAN = 40
_RESTARTS = 25  # of 5·n·upsets cells each. On 9 vertices 20 such walks missed no tight packing in 9,576 tournaments
_SLICE = 10_000_000 // SLOWDOWN
_CELL = 3  # a cell of the walk takes as long as this many of the LP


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
def _walk(packing: _Packing, wanted: int, only_triangles: bool, work: int, rng: Array) -> int:
    """Walk until `wanted` cycles are gained or `work` cells are read. Returns the gain."""
    after, tails, heads = packing.after, packing.tails, packing.heads
    n = len(after)
    cost = np.empty(n, np.int64)
    following = np.empty(n, np.int64)
    gain = 0
    i = below(rng, len(tails))
    while work > 0 and gain < wanted:
        i = i + 1 if i + 1 < len(tails) else 0
        u, v = int(np.int64(tails[i])), int(np.int64(heads[i]))
        work -= 1
        if after[u, v] != _FREE:
            continue
        span = u - v - 1
        z, hits = _triangle(after, u, v, v + 1, span, rng)
        work -= span
        if hits > 0 and (z < 0 or span <= _SHORT_SPAN) and not only_triangles:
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
def _packing_of(adjacent: Array, order: Array, cycles: Lists) -> tuple[_Packing, int]:
    """Along this ranking, with those of the cycles that have a single upset in it, and their number."""
    n, count, size = len(adjacent), 0, 0
    after, place = np.empty((n, n), np.int16), np.empty(n, np.int64)
    for u in range(n):
        place[order[u]] = u
        for v in range(n):
            after[u, v] = _FREE if adjacent[order[u], order[v]] else _NO_ARC
            count += after[u, v] == _FREE and u > v
    tails, heads = np.empty(count, np.int16), np.empty(count, np.int16)
    for u in range(n):
        for v in range(u):
            if after[u, v] == _FREE:
                count -= 1
                tails[count], heads[count] = u, v
    for c in range(len(cycles.starts) - 1):
        cycle, upsets = cycles.entries[cycles.starts[c] : cycles.starts[c + 1]], 0
        for i in range(len(cycle)):
            upsets += place[cycle[i - 1]] > place[cycle[i]]
        for i in range(len(cycle) if upsets == 1 else 0):
            after[place[cycle[i - 2]], place[cycle[i - 1]]] = place[cycle[i]]
        size += upsets == 1
    return _Packing(after, tails, heads), size


@compiled
def _listed(packing: _Packing, names: Array, size: int) -> Lists:
    """Its `size` cycles, with vertex v called `names[v]`."""
    after, tails, heads = packing
    starts, visits, count = np.zeros(size + 1, np.int64), np.empty(4 * size + len(names), np.int32), 0
    for i in range(len(tails)):
        a, b, end = tails[i], heads[i], starts[count]
        if after[a, b] >= 0:
            if end + len(names) > len(visits):
                visits = np.concatenate((visits, visits))
            while end == starts[count] or a != tails[i]:
                visits[end], end, a, b = names[b], end + 1, b, after[a, b]
            count += 1
            starts[count] = end
    return Lists(starts, visits[: starts[count]])


def walk(job: Job) -> Slices:
    """From the part's best packing. It starts again from there when that or the ranking has become better."""
    part, side = job.part, job.side
    assert part.adjacent is not None
    while True:
        order, work = part.order, 0
        packing, size = _packing_of(part.adjacent, order, side.cycles)
        yield Found(_CELL * part.n**2)
        while work < 30 * part.n**2 or (part.order is order and size >= side.size):
            cells = min(job.work // _CELL, _SLICE)
            size += _walk(packing, job.most - size, side.only_triangles, cells, job.rng)
            work += _CELL * cells
            yield Found(_CELL * cells, size, partial(_listed, packing, order, size))


@compiled
def walk_afresh(adjacent: Array, order: Array, only_triangles: bool, best: Lists, rng: Array) -> tuple[Lists, int]:
    """The best of several short walks, and the number of upsets, which they try to reach. `best` has no cycles.

    A walk on a dozen vertices is soon trapped, and a new one does better than a long one.
    """
    none = best
    for _ in range(_RESTARTS):
        packing, size = _packing_of(adjacent, order, none)
        upsets = len(packing.tails)
        size = _walk(packing, upsets, only_triangles, 5 * len(order) * upsets, rng) if upsets else 0
        if size >= len(best.starts):
            best = _listed(packing, order, size)
        if size == upsets:
            break
    return best, upsets
