"""A digraph as a list of arcs, and closed walks on it. What the engine keeps for each arc is a vector over this list.

A *step* is an arc's number a, or ~a for that arc taken backwards. Packings only step forwards. Proofs about rankings
may step either way, since a ranking orders each pair one way or the other.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from tourpack_ilp.native.jit import Array
from tourpack_ilp.wins import is_dense, narrowed


def typical(margins: Array) -> float:
    """The root of their mean square."""
    return float(np.sqrt(np.mean(np.square(margins, dtype=float)))) if len(margins) else 1.0


class Incidence(NamedTuple):
    """Vertex v is left by `steps[i]`, which leads to `others[i]`, for i from `firsts[v]` on. Each list is sorted."""

    firsts: Array
    others: Array
    steps: Array


@dataclass(frozen=True, eq=False)
class Network:
    """Arc a runs from `tails[a]` to `heads[a]`, and it costs `margins[a]` to rank its head first.

    The arcs are sorted, and no two join the same pair.
    """

    n: int
    tails: Array
    heads: Array
    margins: Array

    @classmethod
    def of_arcs(cls, n: int, tails: Array, heads: Array, margins: Array) -> "Network":
        order = np.argsort(tails.astype(np.int64) * n + heads, kind="stable")
        return cls(n, tails[order].astype(np.int32), heads[order].astype(np.int32), margins[order].astype(np.int64))

    @classmethod
    def of_matrix(cls, margins: Array) -> "Network":
        tails, heads = margins.nonzero()
        return cls(len(margins), tails.astype(np.int32), heads.astype(np.int32), margins[tails, heads].astype(np.int64))

    @property
    def m(self) -> int:
        return len(self.tails)

    @property
    def is_dense(self) -> bool:
        return is_dense(self.n, self.m)

    @cached_property
    def firsts(self) -> Array:
        """The arcs that leave v are `firsts[v]` to `firsts[v + 1]` − 1."""
        return np.searchsorted(self.tails, np.arange(self.n + 1, dtype=np.int32))

    @cached_property
    def incidence(self) -> Incidence:
        arcs = np.arange(self.m, dtype=np.int32)
        ends, others = np.concatenate([self.tails, self.heads]), np.concatenate([self.heads, self.tails])
        order = np.argsort(ends.astype(np.int64) * self.n + others)
        firsts = np.searchsorted(ends[order], np.arange(self.n + 1, dtype=np.int32))
        return Incidence(firsts, others[order], np.concatenate([arcs, ~arcs])[order])

    @cached_property
    def path_ends(self) -> Array:
        """For each arc, the last that follows it through vertices with one arc in and one out."""
        is_passed = (np.diff(self.firsts) == 1) & (np.bincount(self.heads, minlength=self.n) == 1)
        ends = np.where(is_passed[self.heads], self.firsts[self.heads], np.arange(self.m))
        for _ in range(self.n.bit_length()):
            ends = ends[ends]
        return ends

    @cached_property
    def typical_margin(self) -> float:
        return typical(self.margins)

    @cached_property
    def spread(self) -> float:
        """How much wider the widest arc is than a usual one, in square roots."""
        roots = np.sqrt(self.margins[self.margins > 0])
        return float(roots.max() / roots.mean()) if len(roots) else 1.0

    def completed(self) -> "Network":
        """With an arc of margin 0 on each pair that has none."""
        joined = np.zeros((self.n, self.n), bool)
        joined[self.tails, self.heads] = joined[self.heads, self.tails] = True
        tails, heads = np.triu(~joined, 1).nonzero()
        margins = np.concatenate([self.margins, np.zeros(len(tails), np.int64)])
        return Network.of_arcs(
            self.n, np.concatenate([self.tails, tails]), np.concatenate([self.heads, heads]), margins
        )

    def matrix(self) -> Array:
        matrix = np.zeros((self.n, self.n), narrowed(self.margins).dtype)
        matrix[self.tails, self.heads] = self.margins
        return matrix

    def numbers(self, tails: Array, heads: Array) -> Array:
        """Of these arcs, which must be there."""
        keys = self.tails.astype(np.int64) * self.n + self.heads
        return np.searchsorted(keys, tails.astype(np.int64) * self.n + heads).astype(np.int32)

    def origins(self, steps: Array) -> Array:
        """The vertex that each step leaves."""
        arcs = np.where(steps < 0, ~steps, steps)
        return np.where(steps < 0, self.heads[arcs], self.tails[arcs])

    def upsets(self, order: Array) -> Array:
        """Marks the arcs that go against a ranking."""
        place = np.argsort(order)
        marks: Array = place[self.tails] > place[self.heads]
        return marks

    def cost(self, order: Array) -> int:
        return int(self.margins @ self.upsets(order))

    def induced(self, members: Array) -> "Network":
        """In which vertex i is `members[i]`. The work follows the arcs from the least member to the greatest."""
        number = np.full(self.n, -1, np.int32)
        number[members] = np.arange(len(members))
        arcs = slice(self.firsts[members.min()], self.firsts[members.max() + 1])
        tails, heads = number[self.tails[arcs]], number[self.heads[arcs]]
        is_inside = (tails >= 0) & (heads >= 0)
        return Network.of_arcs(len(members), tails[is_inside], heads[is_inside], self.margins[arcs][is_inside])


class Lists(NamedTuple):
    """List i is `entries[starts[i] : starts[i + 1]]`."""

    starts: Array
    entries: Array

    @classmethod
    def of(cls, lists: Sequence[Sequence[int]]) -> "Lists":
        return cls(np.cumsum([0, *map(len, lists)], dtype=np.int64), np.fromiter(chain.from_iterable(lists), np.int32))

    def take(self, chosen: Array) -> "Lists":
        firsts = self.starts[:-1][chosen]
        lengths = self.starts[1:][chosen] - firsts
        starts = np.zeros(len(lengths) + 1, np.int64)
        np.cumsum(lengths, out=starts[1:])
        return Lists(starts, self.entries[np.repeat(firsts - starts[:-1], lengths) + np.arange(starts[-1])])

    def joined(self, other: "Lists") -> "Lists":
        starts = np.concatenate([self.starts, other.starts[1:] + self.starts[-1]])
        return Lists(starts, np.concatenate([self.entries, other.entries]))

    def following(self) -> Array:
        """For each entry the next of its list, and for the last the first."""
        following = np.roll(self.entries, -1)
        following[self.starts[1:] - 1] = self.entries[self.starts[:-1]]
        return following

    def sums(self, values: Array) -> Array:
        """For each list, the sum of `values`, which has one for each entry. No list may be empty."""
        return np.add.reduceat(values, self.starts[:-1]) if len(self.entries) else values

    def as_lists(self) -> list[list[int]]:
        flat = self.entries.tolist()
        return [flat[start:stop] for start, stop in pairwise(self.starts.tolist())]


NO_LISTS = Lists(np.zeros(1, np.int64), np.zeros(0, np.int32))


@dataclass(frozen=True)
class Pool:
    """Closed walks on a network. Walk i has the steps `arcs[starts[i] : starts[i + 1]]`."""

    network: Network
    starts: Array
    arcs: Array

    @classmethod
    def of_trails(cls, network: Network, trails: Sequence[Sequence[int]] = ()) -> "Pool":
        return cls(network, *Lists.of(trails))

    @classmethod
    def of_cycles(cls, network: Network, cycles: Lists) -> "Pool":
        """Each is given by its vertices."""
        return cls(network, cycles.starts, network.numbers(cycles.entries, cycles.following()))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __add__(self, other: "Pool") -> "Pool":
        return Pool(self.network, *Lists(self.starts, self.arcs).joined(Lists(other.starts, other.arcs)))

    @property
    def lengths(self) -> Array:
        return self.starts[1:] - self.starts[:-1]

    @cached_property
    def next_arcs(self) -> Array:
        """For each of `arcs`, the one that follows it on its walk."""
        return Lists(self.starts, self.arcs).following()

    def sums(self, values: Array) -> Array:
        """For each walk, the sum of `values`, which has one entry for each of `arcs`."""
        return Lists(self.starts, self.arcs).sums(values)

    def weights(self, by_arc: Array) -> Array:
        return self.sums(by_arc[self.arcs])

    def take(self, chosen: Array) -> "Pool":
        return Pool(self.network, *Lists(self.starts, self.arcs).take(chosen))

    def trails(self) -> list[list[int]]:
        return Lists(self.starts, self.arcs).as_lists()

    def without_repeats(self) -> "Pool":
        """Each walk once, as far as a hash of its steps tells."""
        codes = self.sums((self.arcs.astype(np.int64) * 2654435761 % 2**31) ** 2 // 1024)
        return self.take(np.sort(np.unique(codes, return_index=True)[1]))

    def without_idle_arcs(self) -> "Pool":
        """On a network of only those arcs that lie on a walk."""
        network = self.network
        is_used = np.bincount(self.arcs, minlength=network.m) > 0
        used = Network(network.n, network.tails[is_used], network.heads[is_used], network.margins[is_used])
        return Pool(used, self.starts, (np.cumsum(is_used, dtype=np.int32) - 1)[self.arcs])

    def cycles(self) -> Lists:
        """A simple cycle out of each walk, as vertices. It takes six arcs to visit a vertex twice."""
        walks = Lists(self.starts, self.network.tails[self.arcs])
        long = walks.take(self.lengths >= 6).as_lists()
        return walks.take(self.lengths < 6).joined(Lists.of(list(map(_first_cycle, long))))


def _first_cycle(vertices: list[int]) -> list[int]:
    seen: dict[int, int] = {}
    for place, v in enumerate(vertices):
        if seen.setdefault(v, place) != place:
            return vertices[seen[v] : place]
    return vertices
