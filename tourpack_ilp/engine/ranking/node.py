"""One node of the tree: the rankings that keep some pairs in a fixed order, and their LP.

With u fixed before v, the arc u → v can never be an upset, so it has room for any number of cycles. The arc v → u
always is one, so it is paid for and gone. What is left is a packing LP, whose prices say how far each is an upset.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.ascent import ENDLESS, FINE, Ascent, arc_prices, ascend, whole_amounts
from tourpack_ilp.engine.shared.cycles import Pool
from tourpack_ilp.engine.shared.jit import Array, compiled
from tourpack_ilp.graph import Arc
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json


class Leaf(NamedTuple):
    """Cycles that overload no arc when each is taken `amounts` / `scale` times. Kept small, since a tree has many."""

    scale: int
    amounts: Array
    lengths: Array
    vertices: Array

    @classmethod
    def of(cls, pool: Pool, amounts: Array, scale: int) -> "Leaf":
        used = pool.take(np.flatnonzero(amounts))
        return cls(scale, amounts[amounts > 0], used.lengths.astype(np.int16), (used.arcs // pool.n).astype(np.int16))

    def room(self, margins: Array) -> Array:
        """What the cycles leave of each arc, in units of 1 / `scale`."""
        ends = np.cumsum(self.lengths)
        heads = np.roll(self.vertices, -1)
        heads[ends - 1] = self.vertices[ends - self.lengths]
        room: Array = margins * self.scale
        np.subtract.at(room, (self.vertices, heads), np.repeat(self.amounts, self.lengths))
        return room

    def proof(self, names: Array) -> Json:
        starts = np.concatenate([[0], np.cumsum(self.lengths)])
        flat = np.insert(names[self.vertices], starts[:-1], self.amounts).tolist()
        cuts = (starts + np.arange(len(starts))).tolist()
        return {"scale": self.scale, "sequences": [flat[start:stop] for start, stop in pairwise(cuts)]}


@compiled
def _fix(capacity: Array, u: int, v: int) -> int:
    """Put u and all that is before it before v and all that is after it. Returns the weight that this gives up."""
    n, paid = len(capacity), 0
    for a in range(n):
        if a == u or capacity[a, u] == ENDLESS:
            for b in range(n):
                if (b == v or capacity[v, b] == ENDLESS) and capacity[a, b] != ENDLESS:
                    paid += capacity[b, a]
                    capacity[a, b], capacity[b, a] = ENDLESS, 0
    return paid


@compiled
def _stir(capacity: Array, prices: Array, u: int, v: int) -> float:
    """How far the prices must move if u is put before v, counting the pairs that this fixes as well."""
    n, moved = len(capacity), 0.0
    for a in range(n):
        if a == u or capacity[a, u] == ENDLESS:
            for b in range(n):
                if b == v or capacity[v, b] == ENDLESS:
                    moved += max(capacity[a, b], 0) * prices[a * n + b]
                    moved += max(capacity[b, a], 0) * max(1 - prices[b * n + a], 0.0)
    return moved


@compiled
def _rounded(capacity: Array, prices: Array) -> Array:
    """The ranking in which the next vertex is always the one that the prices hold back least."""
    n = len(capacity)
    held, order = np.zeros(n), np.empty(n, np.int64)
    for place in range(-n, n):
        u, sign = place + n, 1
        if place >= 0:
            u, sign = 0, -1
            for v in range(n):
                u = v if held[v] < held[u] else u
            order[place], held[u] = u, np.inf
        for v in range(n):
            held[v] += sign * (capacity[u, v] != 0) * max(1 - prices[u * n + v], 0.0)
    return order


@dataclass
class Relaxed:
    """A node while its LP is worked on. It costs at least `paid` + `packed` / FINE, and about `paid` + `guess`."""

    capacity: Array
    paid: int
    ascent: Ascent
    packed: int = 0
    guess: float = 0.0
    work: int = 0

    @classmethod
    def at(cls, margins: Array, path: tuple[Arc, ...], ascent: Ascent, guess: float = 0.0) -> "Relaxed":
        capacity = margins.copy()
        return cls(capacity, sum(_fix(capacity, u, v) for u, v in path), ascent, guess=guess)

    @property
    def value(self) -> float:
        return self.paid + self.packed / FINE

    @property
    def bound(self) -> int:
        return self.paid - (-self.packed // FINE)

    def child(self, u: int, v: int) -> "Relaxed":
        capacity = self.capacity.copy()
        return Relaxed(capacity, self.paid + _fix(capacity, u, v), self.ascent)

    def step(self, sweeps: int) -> None:
        self.ascent, self.packed, self.guess = ascend(self.ascent, self.capacity, sweeps, 0.0)
        n = len(self.capacity)
        self.work += len(self.ascent.arcs) * (2 * sweeps + 10) + min(n**3 // 3, 20_000_000) + 5 * n * n

    def settle(self, goal: int, patience: int, deadline: Deadline) -> None:
        """Ascend until the bound is `goal`, or `patience` more rounds at the present pace would not get it there."""
        for _ in range(tuning.ROUNDS_OF_PATIENCE * patience):
            before = self.packed
            self.step(tuning.SWEEPS)
            short = goal - 1 - self.value
            is_slow = abs(self.packed - before) / FINE * patience < short and self.paid + self.guess < goal - 1
            if short < -tuning.LEAF_MARGIN or is_slow or deadline.expired:
                break

    def leaf(self, bound: int) -> Leaf:
        """The coarsest amounts that prove `bound`, which must be at most the node's. Coarse ones use fewer cycles."""
        for scale in tuning.LEAF_SCALES:
            amounts = whole_amounts(self.ascent, self.capacity, scale)
            if amounts.sum() > (bound - self.paid - 1) * scale:
                break
        return Leaf.of(Pool(len(self.capacity), self.ascent.starts, self.ascent.arcs), amounts, scale)

    def rounded(self) -> Array:
        return _rounded(self.capacity, arc_prices(self.ascent, self.capacity))

    def undecided(self) -> tuple[Array, Array]:
        """The arcs worth a branch, and for each how far the prices must move to keep it and to give it up."""
        prices, is_free = arc_prices(self.ascent, self.capacity), self.capacity.ravel() > 0
        arcs = np.flatnonzero(is_free & (np.abs(prices - 0.5) < 0.48))
        if not len(arcs):  # the LP has not converged, so any arc will do that helps it on
            arcs = np.flatnonzero(is_free)
        if len(arcs) > tuning.MOST_CANDIDATES:
            arcs = arcs[np.argsort(np.abs(prices[arcs] - 0.5), kind="stable")[: tuning.MOST_CANDIDATES]]
        return arcs, _stirs(self.capacity, prices, arcs)


@compiled
def _stirs(capacity: Array, prices: Array, arcs: Array) -> Array:
    n, stirs = len(capacity), np.empty((2, len(arcs)))
    for i in range(len(arcs)):
        u, v = arcs[i] // n, arcs[i] % n
        stirs[0, i], stirs[1, i] = _stir(capacity, prices, u, v) + 0.01, _stir(capacity, prices, v, u) + 0.01
    return stirs
