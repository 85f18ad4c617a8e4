"""Who beat whom and by how much, as arrays. A large election has a million entries, too many for a Python loop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.weights import WholeWeights

Numbers = NDArray[np.int64]


class Margins(NamedTuple):
    """Each pair that is not level, from both sides: `sides[i]` beats `others[i]` by `leads[i]`, which may be negative.

    The entries of vertex v are those from `starts[v]` to before `starts[v + 1]`.
    """

    sides: Numbers
    others: Numbers
    leads: Numbers
    starts: list[int]


@dataclass(frozen=True, eq=False)
class Wins:
    """`tails[i]` beat `heads[i]` by `weights[i]`. No entry stands twice."""

    n: int
    tails: Numbers
    heads: Numbers
    weights: Numbers

    @classmethod
    def of(cls, graph: Graph, weights: WholeWeights | None) -> Wins:
        """The weights, or else 1 for each arc of the graph."""
        if weights is not None:
            numbers = np.fromiter(chain.from_iterable(weights.entries), np.int64, 3 * len(weights.entries))
            return cls(graph.n, *numbers.reshape(-1, 3).T.copy())
        short = np.array([arc for cycle in graph.short_cycles for arc in cycle_arcs(cycle)], np.int64).reshape(-1, 2)
        tails, heads = map(np.concatenate, zip(_oriented_arcs(graph), short.T, strict=True))
        return cls(graph.n, tails, heads, np.ones(len(tails), np.int64))

    def upsets(self, order: Sequence[int]) -> tuple[Numbers, Numbers, Numbers]:
        """The entries that go against this ranking, from its top down. A loop always does."""
        place = places_in(order)
        against = np.flatnonzero(place[self.tails] >= place[self.heads])
        against = against[np.argsort(place[self.tails[against]] * self.n + place[self.heads[against]])]
        return self.tails[against], self.heads[against], self.weights[against]

    def cost(self, order: Sequence[int]) -> int:
        place = places_in(order)
        return int(self.weights[place[self.tails] >= place[self.heads]].sum())

    def with_level_neighbours_swapped(self, order: list[int]) -> list[int] | None:
        """The ranking after the first two neighbours that are level have changed places, if there are any."""
        place = places_in(order)
        uppers = place[self.margins.sides]
        is_level = np.ones(max(0, self.n - 1), bool)
        is_level[uppers[uppers + 1 == place[self.margins.others]]] = False
        if not is_level.any():
            return None
        i = int(is_level.argmax())
        return [*order[:i], order[i + 1], order[i], *order[i + 2 :]]

    @cached_property
    def records(self) -> tuple[Numbers, Numbers]:
        """What each vertex won from the others, and what it lost to them."""
        weights = self.weights * (self.tails != self.heads)
        won, lost = (np.bincount(ends, weights, self.n) for ends in (self.tails, self.heads))
        return won.astype(np.int64), lost.astype(np.int64)  # a total is below 2⁵³, so the floats were exact

    @cached_property
    def margins(self) -> Margins:
        pairs = np.concatenate([self.tails * self.n + self.heads, self.heads * self.n + self.tails])
        by_pair = np.argsort(pairs, kind="stable")
        pairs, signed = pairs[by_pair], np.concatenate([self.weights, -self.weights])[by_pair]
        firsts = np.flatnonzero(np.diff(pairs, prepend=-1))
        leads = np.add.reduceat(signed, firsts)
        sides, others = np.divmod(pairs[firsts[leads != 0]], max(1, self.n))
        return Margins(sides, others, leads[leads != 0], np.searchsorted(sides, np.arange(self.n + 1)).tolist())


def places_in(order: Sequence[int] | Numbers) -> Numbers:
    """The place of each vertex, counted from 0."""
    place = np.empty(len(order), np.int64)
    place[np.asarray(order, np.int64)] = np.arange(len(order))
    return place


def _oriented_arcs(graph: Graph) -> tuple[Numbers, Numbers]:
    """Only the bytes that hold an arc are unpacked, so a sparse graph needs no n × n matrix."""
    width = graph.n // 8 + 1
    packed = np.frombuffer(b"".join(row.to_bytes(width, "little") for row in graph.out), np.uint8)
    used = np.flatnonzero(packed)
    bits = np.flatnonzero(np.unpackbits(packed[used], bitorder="little"))
    return np.divmod(8 * used[bits >> 3] + (bits & 7), 8 * width)
