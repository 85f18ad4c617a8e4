"""Hill climbing on bit sets, after Stinson's method for triple systems. It lists no triangles, so any number will do.

A step takes a free arc and a triangle through it that has at most one used arc. It adds that triangle, or swaps it for
the one that it hits, so the packing never shrinks. The arc is chosen by the bound that is to be met:

- A ranking's bound needs a triangle on each upset. So the arc is an upset, and the third vertex lies between its ends.
  A triangle with two upsets wastes one, so it is swapped out where that is free.
- The bound of the degrees needs each vertex to use up its arcs in or its arcs out. So the arc leaves a vertex that has
  free arcs of both kinds.

Vertices are numbered in ranking order.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine.packing.greedy import IN, OUT, bit_sets, lowest, within
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.native.jit import SLOWDOWN, Array, below, compiled
from tourpack_ilp.wins import Table

_SLICE = 20_000_000 // SLOWDOWN
_STEP_WORK = 100  # of a step that finds a free arc, apart from the words that it reads


class _Packing(NamedTuple):
    """`arcs[OUT, v]` and `arcs[IN, v]` are the neighbours of v as bits, and `free` those by an unused arc."""

    arcs: Array
    free: Array
    counts: Array  # of the bits of each set in `free`
    third: Array  # for a used arc, the other vertex of its triangle


@compiled
def _common(these: Array, those: Array, start: int, stop: int, rng: Array) -> int:
    """A random member of both sets from `start` to `stop` − 1, or −1 for none."""
    if start >= stop:
        return -1
    first, last = start >> 6, stop - 1 >> 6
    at = first + below(rng, last - first + 1)
    for _ in range(last - first + 1):
        at = first if at == last else at + 1
        word = within(these[at] & those[at], at, start, stop)
        if word:
            turn = below(rng, 64)
            return 64 * at + (turn + lowest(word >> np.uint64(turn) | word << np.uint64(-turn & 63)) & 63)
    return -1


@compiled
def _flip(free: Array, counts: Array, third: Array, u: int, v: int, w: int, change: int) -> None:
    """Take the triangle's arcs, with a change of −1, or free them, with 1."""
    for tail, head, other in ((u, v, w), (v, w, u), (w, u, v)):
        free[OUT, tail, head >> 6] ^= np.uint64(1) << np.uint64(head & 63)
        free[IN, head, tail >> 6] ^= np.uint64(1) << np.uint64(tail & 63)
        counts[OUT, tail] += change
        counts[IN, head] += change
        third[tail, head] = other + 1 if change < 0 else 0


@compiled
def _release_other_upset(free: Array, counts: Array, third: Array, u: int, v: int, rng: Array) -> None:
    """The triangle on the upset u → v holds a second upset. Swap it for one that holds only this, if one is free."""
    w = _common(free[OUT, v], free[IN, u], v + 1, u, rng)
    if w >= 0:
        _flip(free, counts, third, u, v, third[u, v] - 1, 1)
        _flip(free, counts, third, u, v, w, -1)


@compiled
def _climb(packing: _Packing, upsets: Array, wanted: int, work: int, rng: Array) -> int:
    """Go on until `wanted` triangles are gained or the work is done. With no `upsets` it aims at the degrees' bound."""
    arcs, free, counts, third = packing
    n, gain = len(third), 0
    while work > 0 and gain < wanted:
        work -= 5
        if len(upsets):
            i = below(rng, len(upsets))
            u, v = int(np.int64(upsets[i, 0])), int(np.int64(upsets[i, 1]))
            if third[u, v]:
                if not v < third[u, v] - 1 < u:
                    work -= _STEP_WORK + (u - v) // 32
                    _release_other_upset(free, counts, third, u, v, rng)
                continue
            start, stop = (v + 1, u) if below(rng, 16) else (0, n)  # some upsets have no triangle in between
        else:
            u = below(rng, n)
            if not (counts[OUT, u] and counts[IN, u]):
                continue
            v, start, stop = _common(free[OUT, u], free[OUT, u], 0, n, rng), 0, n
        work -= _STEP_WORK + (stop - start) // 32
        w = _common(free[OUT, v], free[IN, u], start, stop, rng)
        if w >= 0:
            gain += 1
        else:
            last_is_used = below(rng, 2)
            heads, tails = (free[OUT, v], arcs[IN, u]) if last_is_used else (arcs[OUT, v], free[IN, u])
            w = _common(heads, tails, start, stop, rng)
            if w < 0:
                continue
            tail, head = (w, u) if last_is_used else (v, w)
            _flip(free, counts, third, tail, head, third[tail, head] - 1, 1)
        _flip(free, counts, third, u, v, w, -1)
    return gain


@compiled
def _take(packing: _Packing, triangles: Array) -> None:
    for u, v, w in triangles:
        _flip(packing.free, packing.counts, packing.third, u, v, w, -1)


@compiled
def _triangles(third: Array, names: Array, size: int) -> Lists:
    visits, count = np.empty(3 * size, np.int32), 0
    for u in range(len(third)):
        for v in range(u):
            if 0 < third[u, v] <= u:
                visits[count], visits[count + 1], visits[count + 2] = names[u], names[v], names[third[u, v] - 1]
                count += 3
    return Lists(np.arange(0, 3 * size + 1, 3), visits)


def climb(job: Job) -> Slices:
    """From the triangles of the part's best packing. It ends where another step has left it behind."""
    part, side, order = job.part, job.side, job.part.order
    assert part.adjacent is not None
    upsets = np.zeros((0, 2), np.int16)
    if not side.needs_proof:
        upsets = np.argsort(order).astype(np.int16)[np.column_stack(Table(part.adjacent).upsets(order)[:2])]
    arcs = bit_sets(part.graph, order)
    counts = np.bitwise_count(arcs).sum(axis=2, dtype=np.int64)
    packing = _Packing(arcs, arcs.copy(), counts, np.zeros((part.n, part.n), np.int16))
    known = np.argsort(order)[side.cycles.take(np.diff(side.cycles.starts) == 3).entries].reshape(-1, 3)
    _take(packing, known)
    size, work = len(known), 0
    yield Found(3 * part.n**2)
    while size >= side.size or work < 1_000 * side.upper:
        work += (cells := min(job.work, _SLICE))
        size += _climb(packing, upsets, job.most - size, cells, job.rng)
        yield Found(cells, size, partial(_triangles, packing.third, order, size))
