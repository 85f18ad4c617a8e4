"""The immutable labelled graph. A tournament has exactly one arc between each two vertices.

Vertices are 0 … n−1, and labels matter only at the edges of the program. A set of vertices is an int with bit v set
for each member v, which keeps a 10-vertex graph cheap to build and a 10,000-vertex one at 25 MB.
"""

from __future__ import annotations

import binascii
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import TYPE_CHECKING, Any

from tourpack_ilp.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from tourpack_ilp.provenance import Reading
    from tourpack_ilp.weights import Weights

Arc = tuple[int, int]
Cycle = tuple[int, ...]

# digraph6 is base64 with the alphabet chr(63) … chr(126).
BASE64_ALPHABET = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_TO_DIGRAPH6 = bytes.maketrans(BASE64_ALPHABET, bytes(range(63, 127)))
_BIT_COST = 100  # to move one set bit takes as long as to move this many cells of a matrix as text


def members(vertices: int) -> Iterator[int]:
    """The vertices of a bit set, in increasing order."""
    while vertices:
        lowest = vertices & -vertices
        yield lowest.bit_length() - 1
        vertices ^= lowest


def cycle_arcs(cycle: Sequence[int]) -> list[Arc]:
    return list(zip(cycle, (*cycle[1:], cycle[0]), strict=True))


def _cells(rows: Sequence[int], n: int) -> str:
    """Each bit set as n characters, vertex 0 first."""
    return "".join(map(format, reversed(rows), repeat(f"0{n}b")))[::-1]


def _columns(rows: Sequence[int], n: int, wanted: Iterable[int]) -> tuple[int, ...]:
    """The wanted columns, as bit sets, of the matrix with these rows of n bits."""
    if n > _BIT_COST and _BIT_COST * sum(map(int.bit_count, rows)) < len(rows) * n:
        columns = [0] * n
        for u, row in enumerate(rows):
            for v in members(row):
                columns[v] |= 1 << u
        return tuple(columns[v] for v in wanted)
    cells = _cells(rows, n)
    return tuple(int(cells[v::n][::-1], 2) for v in wanted)


def transposed(rows: Sequence[int]) -> Sequence[int]:
    return _columns(rows, len(rows), range(len(rows)))


@dataclass(frozen=True, repr=False)
class Graph:
    """An oriented graph, which has at most one arc between two vertices, and perhaps loops and 2-cycles beside it.

    `out[u]` has bit v set when u → v is an arc of the oriented graph, and `into[v]` then has bit u. `short_cycles` has
    each loop as (v,) and each 2-cycle as (u, v) with u < v. Their arcs are not in `out`, and so not in `m`, `arcs`,
    `has_arc`, `matrix` or `strong_components`.

    Graphs are equal when their arcs and labels are. One that was read has its `reading`, and its `weights` where the
    file says more than who beat whom. A graph made from another has neither.

    >>> triangle = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])
    >>> triangle.is_tournament, triangle.labels, triangle.digraph6()
    (True, ('0', '1', '2'), '&BP_')
    """

    out: tuple[int, ...]
    labels: tuple[str, ...] = ()
    name: str = field(default="graph", compare=False)
    into: tuple[int, ...] = field(init=False, compare=False)
    short_cycles: tuple[Cycle, ...] = field(default=(), kw_only=True)
    weights: Weights | None = field(default=None, compare=False, kw_only=True)
    reading: Reading | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        out = tuple(self.out)
        n = len(out)
        labels = tuple(map(str, self.labels or range(n)))
        if len(labels) != n:
            raise InputError(f"{len(labels)} labels for {n} vertices")
        if len(set(labels)) != n:
            raise InputError(f"two vertices have the label {Counter(labels).most_common(1)[0][0]!r}")
        if any(row >> n for row in out):
            raise InputError(f"an arc leaves the vertices 0 to {n - 1}")
        into = _columns(out, n, range(n))
        for u in range(n):
            if both := out[u] & into[u]:
                v = next(members(both))
                if u == v:
                    raise InputError(f"{labels[u]!r} has an arc to itself")
                raise InputError(f"there are arcs in both directions between {labels[u]!r} and {labels[v]!r}")
        for attribute, value in (("out", out), ("labels", labels), ("into", into)):
            object.__setattr__(self, attribute, value)
        if self.short_cycles != ():
            object.__setattr__(self, "short_cycles", self._checked_short_cycles())

    def _checked_short_cycles(self) -> tuple[Cycle, ...]:
        cycles = sorted({tuple(sorted(map(int, cycle))) for cycle in self.short_cycles})
        for cycle in cycles:
            if not (len(set(cycle)) == len(cycle) in (1, 2) and cycle[0] >= 0 and cycle[-1] < self.n):
                raise InputError(f"{cycle} is no loop or 2-cycle on the vertices 0 to {self.n - 1}")
            if (self.out[cycle[0]] | self.into[cycle[0]]) >> cycle[-1] & 1:
                raise InputError(f"the 2-cycle {cycle} repeats an arc")
        return tuple(cycles)

    @classmethod
    def _from_rows(cls, out: Sequence[int], labels: Sequence[str], name: str, digraph: bool) -> Graph:
        if not digraph:
            return cls(tuple(out), tuple(labels), name)
        both = list(map(int.__and__, out, transposed(out)))
        short = tuple((u, v) if u < v else (u,) for u, row in enumerate(both) for v in members(row) if u <= v)
        return cls(tuple(map(int.__xor__, out, both)), tuple(labels), name, short_cycles=short)

    @classmethod
    def from_arcs(
        cls, n: int, arcs: Iterable[Arc], labels: Sequence[str] = (), name: str = "graph", *, digraph: bool = False
    ) -> Graph:
        """Loops and 2-cycles are refused unless it is a `digraph`."""
        out = [0] * n
        for u, v in arcs:
            if not (0 <= u < n and 0 <= v < n):
                raise InputError(f"the arc ({u}, {v}) leaves the vertices 0 to {n - 1}")
            out[u] |= 1 << int(v)
        return cls._from_rows(out, labels, name, digraph)

    @classmethod
    def from_matrix(
        cls, matrix: NDArray[Any], labels: Sequence[str] = (), name: str = "graph", *, digraph: bool = False
    ) -> Graph:
        """The graph with an arc from row to column wherever the square matrix is not zero."""
        import numpy as np

        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
        packed = np.packbits(np.asarray(matrix, dtype=bool), axis=1, bitorder="little")
        return cls._from_rows([int.from_bytes(row.tobytes(), "little") for row in packed], labels, name, digraph)

    def described(self, weights: Weights | None, reading: Reading | None = None) -> Graph:
        """This graph with these weights and this reading. Unlike `dataclasses.replace`, it checks no arc again."""
        other = object.__new__(Graph)
        other.__dict__.update(self.__dict__, weights=weights, reading=reading)
        return other

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {self.n} vertices, {self.m + sum(map(len, self.short_cycles))} arcs>"

    @property
    def n(self) -> int:
        return len(self.out)

    @property
    def m(self) -> int:
        return sum(map(int.bit_count, self.out))

    @property
    def is_tournament(self) -> bool:
        return self.m == self.n * (self.n - 1) // 2 and not self.short_cycles

    def oriented(self) -> Graph:
        """The graph without its loops and 2-cycles."""
        return Graph(self.out, self.labels, self.name) if self.short_cycles else self

    @property
    def _all_out(self) -> Sequence[int]:
        """`out`, with the loops and 2-cycles."""
        if not self.short_cycles:
            return self.out
        out = list(self.out)
        for cycle in self.short_cycles:
            for u, v in cycle_arcs(cycle):
                out[u] |= 1 << v
        return out

    def all_arcs(self) -> Iterator[Arc]:
        """The arcs, with those of loops and 2-cycles, in increasing order."""
        return ((u, v) for u, row in enumerate(self._all_out) for v in members(row))

    def has_arc(self, u: int, v: int) -> bool:
        return bool(self.out[u] >> v & 1)

    def arcs(self) -> Iterator[Arc]:
        return ((u, v) for u, row in enumerate(self.out) for v in members(row))

    def matrix(self) -> NDArray[Any]:
        """A fresh boolean adjacency matrix."""
        import numpy as np

        width = (self.n + 7) // 8
        packed = np.frombuffer(b"".join(row.to_bytes(width, "little") for row in self.out), dtype=np.uint8)
        return np.unpackbits(packed.reshape(self.n, width), axis=1, count=self.n, bitorder="little").view(bool)

    def digraph6(self) -> str:
        n = len(self.out)
        size = chr(63 + n) if n <= 62 else "~" + "".join(chr(63 + (n >> shift & 63)) for shift in (12, 6, 0))
        cells = _cells(self._all_out, n)
        padding = -len(cells) % 24
        packed = (int(cells or "0", 2) << padding).to_bytes((len(cells) + padding) // 8, "big")
        body = binascii.b2a_base64(packed).translate(_TO_DIGRAPH6)[: (n * n + 5) // 6]
        return f"&{size}{body.decode()}"

    def induced(self, vertices: Sequence[int]) -> Graph:
        """The subgraph in which vertex i is `vertices[i]`, label included. A permutation renumbers the graph."""
        out = _columns([self.into[v] for v in vertices], self.n, vertices)
        number = {v: i for i, v in enumerate(vertices)}
        short = tuple(tuple(number[v] for v in cycle) for cycle in self.short_cycles if number.keys() >= set(cycle))
        return Graph(out, tuple(self.labels[v] for v in vertices), self.name, short_cycles=short)

    def without(self, arcs: Iterable[Arc]) -> Graph:
        out = list(self._all_out)
        for u, v in arcs:
            out[u] &= ~(1 << v)
        return Graph._from_rows(out, self.labels, self.name, digraph=bool(self.short_cycles))

    def flipped(self, arcs: Iterable[Arc]) -> Graph:
        """The graph with these arcs reversed."""
        out = list(self.out)
        for u, v in arcs:
            out[u] &= ~(1 << v)
            out[v] |= 1 << u
        return Graph(tuple(out), self.labels, self.name, short_cycles=self.short_cycles)

    def reversed(self) -> Graph:
        return Graph(self.into, self.labels, self.name, short_cycles=self.short_cycles)

    def back_arcs(self, order: Iterable[int]) -> list[Arc]:
        """The upsets of a ranking: arcs from a later vertex to an earlier one, and loops."""
        arcs: list[Arc] = []
        out, so_far = self._all_out, 0
        for u in order:
            so_far |= 1 << u
            arcs += ((u, v) for v in members(out[u] & so_far))
        return arcs

    def count_back_arcs(self, order: Iterable[int]) -> int:
        out = self._all_out
        count = so_far = 0
        for u in order:
            so_far |= 1 << u
            count += (out[u] & so_far).bit_count()
        return count

    def strong_components(self) -> list[list[int]]:
        """The strong components, each sorted, in an order in which no arc leads to an earlier one (Kosaraju)."""
        finished: list[int] = []
        unseen = everything = (1 << self.n) - 1
        path: list[int] = []
        while unseen or path:
            if ahead := (self.out[path[-1]] & unseen if path else unseen):
                path.append(next(members(ahead)))
                unseen ^= 1 << path[-1]
            else:
                finished.append(path.pop())
        components = []
        unseen = everything
        for root in finished[::-1]:
            if unseen >> root & 1:
                unseen ^= 1 << root
                component = [root]
                for v in component:
                    component += members(self.into[v] & unseen)
                    unseen &= ~self.into[v]
                components.append(sorted(component))
        return components

    def is_packing(self, cycles: Iterable[Sequence[int]]) -> bool:
        """Whether these are simple cycles of the graph, no two with an arc in common."""
        used: set[Arc] = set()
        out = self._all_out
        for cycle in cycles:
            if len(cycle) == 0 or len(set(cycle)) != len(cycle) or min(cycle) < 0 or max(cycle) >= self.n:
                return False
            for u, v in cycle_arcs(cycle):
                if (u, v) in used or not out[u] >> v & 1:
                    return False
                used.add((u, v))
        return True

    def named(self, vertices: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.labels.__getitem__, vertices))
