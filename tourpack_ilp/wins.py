"""Who beat whom and by how much, as arrays. A large election has millions of entries, too many for a Python loop.

A dense graph is kept as a matrix and a sparse one as a list, so that memory stays near the size of the input.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.weights import MOST_TOTAL, WholeWeights

Numbers = NDArray[Any]
Order = Sequence[int] | Numbers
Entries = tuple[Numbers, Numbers, Numbers]  # tails, heads and weights

_ALWAYS_DENSE = 200  # vertices: up to here a matrix is small, however few the arcs
_CELLS_PER_ARC = 32  # above that, a matrix with more cells for each arc is larger than the lists
_BLOCK = 256  # rows of a matrix that are worked on at once


def is_dense(n: int, m: int) -> bool:
    """Whether an n × n matrix is about as small as the list of m arcs."""
    return n <= _ALWAYS_DENSE or n * n <= _CELLS_PER_ARC * m


def places_in(order: Order) -> Numbers:
    """The place of each vertex, counted from 0."""
    place = np.empty(len(order), np.int64)
    place[np.asarray(order, np.int64)] = np.arange(len(order))
    return place


def narrowed(numbers: Numbers) -> Numbers:
    """In the smallest type that also holds their differences. None may be negative."""
    return numbers.astype(np.min_scalar_type(-1 - int(numbers.max(initial=0))), copy=False)


class Wins(ABC):
    """`tails[i]` beat `heads[i]` by `weights[i]`, in whole units. No entry stands twice."""

    n: int

    @staticmethod
    def of(graph: Graph, weights: WholeWeights | None) -> Wins:
        """The weights, or else 1 for each arc of the graph."""
        if weights is not None:
            numbers = np.fromiter(chain.from_iterable(weights.entries), np.int64, 3 * len(weights.entries))
            return Wins.of_entries(graph.n, *numbers.reshape(-1, 3).T.copy())
        short = np.array([arc for cycle in graph.short_cycles for arc in cycle_arcs(cycle)], np.int64).reshape(-1, 2)
        if is_dense(graph.n, graph.m):
            matrix = graph.matrix()
            matrix[short[:, 0], short[:, 1]] = True
            return Table(matrix)
        tails, heads = np.concatenate(
            [np.fromiter(chain.from_iterable(graph.arcs()), np.int64).reshape(-1, 2), short]
        ).T
        return Wins.of_entries(graph.n, tails, heads, np.ones(len(tails), np.int64))

    @staticmethod
    def of_entries(n: int, tails: Numbers, heads: Numbers, weights: Numbers) -> Wins:
        if not is_dense(n, len(tails)):
            return _Listed(n, tails, heads, weights)
        matrix = np.zeros((n, n), narrowed(weights).dtype)
        matrix[tails, heads] = weights
        return Table(matrix)

    @staticmethod
    def of_counts(graph: Graph) -> Table | None:
        """The graph's weights where they are a matrix of counts, without the list that a certificate needs."""
        weights = graph.weights
        if not weights or weights.refusal or not isinstance(weights.table, np.ndarray):
            return None
        counts = weights.table
        if counts.dtype.kind not in "iu" or counts.min(initial=0) < 0 or counts.sum(dtype=float) > MOST_TOTAL:
            return None
        matrix = narrowed(counts).copy()
        np.fill_diagonal(matrix, matrix.diagonal() * weights.loops)
        return Table(matrix)

    @property
    def tails(self) -> Numbers:
        return self.entries[0]

    @property
    def heads(self) -> Numbers:
        return self.entries[1]

    @property
    def weights(self) -> Numbers:
        return self.entries[2]

    @cached_property
    @abstractmethod
    def entries(self) -> Entries: ...

    @cached_property
    @abstractmethod
    def count(self) -> int:
        """Of the entries."""

    @cached_property
    @abstractmethod
    def records(self) -> tuple[Numbers, Numbers]:
        """What each vertex won from the others, and what it lost to them."""

    @abstractmethod
    def margins(self) -> Wins:
        """For each pair that is not level, by how much its winner leads."""

    @abstractmethod
    def leads(self, v: int) -> tuple[Numbers, Numbers]:
        """Those with whom v is not level, and its margin over each, which is negative where v loses."""

    @abstractmethod
    def are_level(self, firsts: Numbers, seconds: Numbers) -> Numbers: ...

    @abstractmethod
    def upsets(self, order: Order) -> Entries:
        """The entries that go against this ranking, from its top down. A loop always does."""

    @abstractmethod
    def costs(self, order: Order, groups: Numbers | None = None) -> Numbers:
        """What each vertex won against the ranking. With `groups`, only from those in its own group."""

    def cost(self, order: Order) -> int:
        return int(self.costs(order).sum())

    def rival(self, order: list[int]) -> list[int] | None:
        """Another ranking of the same cost, where moving one vertex leads to it. Level neighbours are tried first."""
        ranked, place = np.array(order, np.int64), places_in(order)
        for i in np.flatnonzero(self.are_level(ranked[:-1], ranked[1:]))[:1]:
            return [*order[:i], order[i + 1], order[i], *order[i + 2 :]]
        for old in range(self.n if self.cost(order) else 0):
            others, leads = self.leads(order[old])
            by_place = np.zeros(self.n, np.int64)
            by_place[place[others]] = leads
            for step, passed in ((1, by_place[old + 1 :]), (-1, by_place[:old][::-1])):
                if len(level := np.flatnonzero(passed.cumsum() == 0)):
                    moved = order.copy()
                    moved.insert(old + step * (int(level[0]) + 1), moved.pop(old))
                    return moved
        return None


class Table(Wins):
    """The row beat the column by what `matrix` holds."""

    def __init__(self, matrix: Numbers) -> None:
        self.n, self.matrix = len(matrix), matrix
        self._signed = matrix.view(np.int8) if matrix.dtype == bool else matrix
        self._blocks = [slice(start, start + _BLOCK) for start in range(0, max(self.n, 1), _BLOCK)]

    @cached_property
    def entries(self) -> Entries:
        tails, heads = self.matrix.nonzero()
        return tails, heads, self.matrix[tails, heads].astype(np.int64)

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.matrix))

    @cached_property
    def records(self) -> tuple[Numbers, Numbers]:
        loops = self._signed.diagonal()
        return self.matrix.sum(axis=1) - loops, self.matrix.sum(axis=0) - loops

    @cached_property
    def signed_margins(self) -> Numbers:
        """The margin of the row over the column. It is made in tiles, which is several times as fast."""
        margins = np.empty_like(self._signed)
        for rows in self._blocks:
            for columns in self._blocks:
                np.subtract(self._signed[rows, columns], self._signed[columns, rows].T, out=margins[rows, columns])
        return margins

    def margins(self) -> Table:
        return Table(narrowed(np.maximum(self.signed_margins, 0)))

    def leads(self, v: int) -> tuple[Numbers, Numbers]:
        others = (self.signed_margins[v] != 0).nonzero()[0]
        return others, self.signed_margins[v].take(others)

    def are_level(self, firsts: Numbers, seconds: Numbers) -> Numbers:
        return np.equal(self.matrix[firsts, seconds], self.matrix[seconds, firsts])

    def upsets(self, order: Order) -> Entries:
        ranked, found = narrowed(np.asarray(order, np.int64)), []
        for rows in self._blocks:
            block = np.tril(self._signed[ranked[rows]].take(ranked[: rows.stop], 1), rows.start)
            lower, upper = block.nonzero()
            found.append((ranked[rows][lower], ranked[upper], block[lower, upper]))
        tails, heads, weights = map(np.concatenate, zip(*found, strict=True))
        return tails, heads, weights

    def costs(self, order: Order, groups: Numbers | None = None) -> Numbers:
        place, costs = narrowed(places_in(order)), np.empty(self.n, np.int64)
        groups = None if groups is None else narrowed(groups)
        for rows in self._blocks:
            counts = place <= place[rows, None]
            if groups is not None:
                counts &= groups == groups[rows, None]
            costs[rows] = (self._signed[rows] * counts).sum(axis=1)
        return costs


class _Listed(Wins):
    def __init__(self, n: int, tails: Numbers, heads: Numbers, weights: Numbers) -> None:
        self.n, self._entries = n, (tails, heads, weights)

    @cached_property
    def entries(self) -> Entries:
        return self._entries

    @cached_property
    def count(self) -> int:
        return len(self.tails)

    @cached_property
    def records(self) -> tuple[Numbers, Numbers]:
        weights = self.weights * (self.tails != self.heads)
        return self._totals(self.tails, weights), self._totals(self.heads, weights)

    def _totals(self, vertices: Numbers, weights: Numbers) -> Numbers:
        return np.bincount(vertices, weights, self.n).astype(np.int64)  # a total is below 2⁵³, so the floats are exact

    @cached_property
    def _pairs(self) -> tuple[Numbers, Numbers, list[int]]:
        """Each pair that is not level, as u·n + v both ways and sorted; its margin; and where each u starts."""
        pairs = np.concatenate([self.tails * self.n + self.heads, self.heads * self.n + self.tails])
        by_pair = np.argsort(pairs, kind="stable")
        pairs, signed = pairs[by_pair], np.concatenate([self.weights, -self.weights])[by_pair]
        firsts = np.flatnonzero(np.diff(pairs, prepend=-1))
        leads = np.add.reduceat(signed, firsts)
        pairs = pairs[firsts[leads != 0]]
        return pairs, leads[leads != 0], np.searchsorted(pairs, np.arange(self.n + 1) * self.n).tolist()

    def margins(self) -> Wins:
        pairs, leads, _ = self._pairs
        return _Listed(self.n, *np.divmod(pairs[leads > 0], self.n), leads[leads > 0])

    def leads(self, v: int) -> tuple[Numbers, Numbers]:
        pairs, leads, starts = self._pairs
        return pairs[starts[v] : starts[v + 1]] - v * self.n, leads[starts[v] : starts[v + 1]]

    def are_level(self, firsts: Numbers, seconds: Numbers) -> Numbers:
        return np.isin(firsts * self.n + seconds, self._pairs[0], invert=True)

    def upsets(self, order: Order) -> Entries:
        place = places_in(order)
        against = np.flatnonzero(place[self.tails] >= place[self.heads])
        against = against[np.argsort(place[self.tails[against]] * self.n + place[self.heads[against]])]
        return self.tails[against], self.heads[against], self.weights[against]

    def costs(self, order: Order, groups: Numbers | None = None) -> Numbers:
        place = places_in(order)
        counts = place[self.tails] >= place[self.heads]
        if groups is not None:
            counts &= groups[self.tails] == groups[self.heads]
        return self._totals(self.tails[counts], self.weights[counts])
