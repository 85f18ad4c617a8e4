"""Which instances of a set are one graph, perhaps renumbered. A match counts only once its mapping has been checked.

Nearly all graphs are told apart by their degrees, and nearly all the rest by colouring each vertex by its neighbours'
colours. Where that leaves two vertices of one colour, igraph's BLISS gives a numbering that equal graphs share.
"""

from __future__ import annotations

import hashlib
import itertools
import signal
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.certificate import whole_weights
from tourpack_ilp.graph import Graph, cycle_arcs

_MOST_ARCS = 8_000_000  # in a larger graph only an exact copy is looked for: the lists of arcs would take a gigabyte
_MOST_ROUNDS = 8  # of colouring. A long path would need a round for each vertex, and BLISS is faster there.
_MOST_SQUARED = 3_000  # vertices, for the colours by common neighbours, which take a product of matrices
_MOST_SECONDS = 5.0  # for BLISS on one graph


class Match(NamedTuple):
    """The first earlier instance with the same graph. `is_renumbered` is false for an exact copy."""

    name: str
    is_renumbered: bool


class UndecidedError(Exception):
    """A graph is like an earlier one, and too large or too regular to be compared with it in good time."""


class Copies:
    """The graphs seen so far. With `weighted`, equal graphs must have equal weights too."""

    def __init__(self, weighted: bool = False) -> None:
        self._weighted = weighted
        self._by_degrees: defaultdict[int, _Group] = defaultdict(_Group)

    def match(self, graph: Graph) -> Match | None:
        """Remember the graph, and say which earlier one it repeats."""
        degrees = sorted(zip(map(int.bit_count, graph.out), map(int.bit_count, graph.into), strict=True))
        group = self._by_degrees[hash((*degrees, len(graph.short_cycles)))]
        return group.match(_Shape(graph, self._weighted))


class _Group:
    """Graphs with the same degrees. The first is not looked at more closely until a second comes."""

    def __init__(self) -> None:
        self._exactly: dict[object, Match] = {}
        self._uncoloured: list[_Shape] = []
        self._by_colours: defaultdict[bytes, list[_Shape]] = defaultdict(list)

    def match(self, shape: _Shape) -> Match | None:
        if known := self._exactly.get(shape.exactly):
            return known
        is_first = not self._exactly
        self._exactly[shape.exactly] = Match(shape.graph.name, False)
        if is_first:
            self._uncoloured.append(shape)
            return None
        if shape.graph.m > _MOST_ARCS:
            raise UndecidedError(self._uncoloured[0].graph.name)
        while self._uncoloured:
            self._by_colours[self._uncoloured[0].palette].append(self._uncoloured.pop())
        alike = self._by_colours[shape.palette]
        original = next((other for other in alike if shape.is_renumbering_of(other)), None)
        if original:
            self._exactly[shape.exactly] = Match(original.graph.name, True)
            return self._exactly[shape.exactly]
        undecided = next((other for other in alike if other.order is None or shape.order is None), None)
        alike.append(shape)
        if undecided:
            raise UndecidedError(undecided.graph.name)
        return None


class _Shape:
    def __init__(self, graph: Graph, weighted: bool) -> None:
        scale, entries = whole_weights(graph) if weighted else (1, [])
        self.graph = graph.described(None)
        self._scale, self._weights = scale, _array(entries) if weighted else None
        packed = b"" if self._weights is None else self._weights.tobytes()
        self.exactly = graph.out, graph.short_cycles, scale, packed

    def is_renumbering_of(self, other: _Shape) -> bool:
        """Whether the mapping between the two numberings takes each arc, loop and weight to its like."""
        if self.order is None or other.order is None or self._digest != other._digest:
            return False
        ours, theirs = self._renumbered(), other._renumbered()
        return self._scale == other._scale and ours.shape == theirs.shape and bool((ours == theirs).all())

    def _arcs(self) -> NDArray[Any]:
        """Rows of tail, head and mark. The mark is 0 for an arc, and each weight has a row of its own beside it."""
        tails, heads = self.graph.matrix().nonzero()
        short = _array([(u, v, 0) for cycle in self.graph.short_cycles for u, v in cycle_arcs(cycle)])
        arcs = [np.column_stack((tails, heads, np.zeros_like(tails))), short]
        return np.concatenate(arcs if self._weights is None else [*arcs, self._weights])

    def _renumbered(self) -> NDArray[Any]:
        assert self.order is not None and np.array_equal(np.sort(self.order), np.arange(self.graph.n))
        arcs = self._arcs()
        arcs[:, :2] = np.argsort(self.order)[arcs[:, :2]]
        return arcs[np.lexsort((arcs[:, 2], arcs[:, 0] * self.graph.n + arcs[:, 1]))]

    @cached_property
    def _digest(self) -> bytes:
        return hashlib.sha256(self._renumbered().tobytes()).digest()

    @cached_property
    def palette(self) -> bytes:
        """The same for any numbering of this graph."""
        return hashlib.sha256(np.sort(self._colours).tobytes()).digest()

    @cached_property
    def _colours(self) -> NDArray[Any]:
        n, arcs = self.graph.n, self._arcs()
        colours = _refined(_twin_numbers(n, arcs), arcs)
        if len(np.unique(colours)) < n <= _MOST_SQUARED:  # as in a regular graph, where all start alike and stay so
            matrix = self.graph.matrix().astype(np.float32)
            common = (2 * (matrix @ matrix.T) + matrix).astype(np.uint64)
            colours = _refined(colours + _mixed(common).sum(axis=1), arcs)
        return colours

    @cached_property
    def order(self) -> NDArray[Any] | None:
        """The vertices in an order in which equal graphs look the same, or None if that takes too long to find."""
        distinct, classes = np.unique(self._colours, return_inverse=True)
        return np.argsort(classes) if len(distinct) == self.graph.n else _by_bliss(classes, self._arcs())


def _array(rows: list[tuple[int, int, int]]) -> NDArray[Any]:
    return np.array(rows, np.int64).reshape(-1, 3)


def _mixed(numbers: NDArray[Any]) -> NDArray[Any]:
    """A hash of each, with the constants of SplitMix64."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        numbers = (numbers ^ numbers >> shift) * factor + 1
    numbers ^= numbers >> 31
    return numbers


def _refined(colours: NDArray[Any], arcs: NDArray[Any]) -> NDArray[Any]:
    """Each vertex takes a hash of its colour, and of the colours and marks along its arcs, while classes split."""
    count = 0
    for _ in range(_MOST_ROUNDS):
        colours = _mixed(colours) + _surroundings(colours, arcs)
        before, count = count, len(np.unique(colours))
        if count in (before, len(colours)):
            break
    return colours


def _surroundings(colours: NDArray[Any], arcs: NDArray[Any]) -> NDArray[Any]:
    tails, heads, sums = arcs[:, 0], arcs[:, 1], np.zeros_like(colours)
    marks, colours = (4 * arcs[:, 2] + 2 * (tails == heads)).astype(np.uint64), _mixed(colours)
    np.add.at(sums, tails, _mixed(colours[heads] + marks))
    np.add.at(sums, heads, _mixed(colours[tails] + marks + 1))
    return sums


def _twin_numbers(n: int, arcs: NDArray[Any]) -> NDArray[Any]:
    """Vertices with the same neighbours can change places, so any numbering of them will do. BLISS is slow on many."""
    neighbours = _surroundings(np.arange(n, dtype=np.uint64), arcs).tolist()
    counters: defaultdict[int, Iterator[int]] = defaultdict(itertools.count)
    return np.array([next(counters[twins]) for twins in neighbours], np.uint64)


def _by_bliss(classes: NDArray[Any], arcs: NDArray[Any]) -> NDArray[Any] | None:
    """BLISS has colours only for vertices. So the graph is laid out once for each bit of the rank of a pair's marks."""
    import igraph  # slow to load, and rarely needed

    n = len(classes)
    pairs, pair_of = np.unique(arcs[:, 0] * n + arcs[:, 1], return_inverse=True)
    marks = np.zeros(len(pairs), np.int64)
    np.add.at(marks, pair_of, np.where(arcs[:, 2] == 0, 1, 2 * arcs[:, 2]))
    ranks = np.unique(marks, return_inverse=True)[1] + 1
    layers = int(ranks.max(initial=1)).bit_length()
    ends, ladder = np.column_stack(np.divmod(pairs, n)), np.arange(n * (layers - 1))
    edges = [ends[ranks >> layer & 1 == 1] + layer * n for layer in range(layers)]
    layered = igraph.Graph(n * layers, np.concatenate([*edges, np.column_stack((ladder, ladder + n))]), directed=True)
    colours = [int(colour) + layer * n for layer in range(layers) for colour in classes]
    try:
        with _at_most(_MOST_SECONDS):
            permutation = layered.canonical_permutation(color=colours)
    except TimeoutError:
        return None
    layered.vs["was"] = range(n * layers)
    return np.array([v for v in layered.permute_vertices(permutation).vs["was"] if v < n])


@contextmanager
def _at_most(seconds: float) -> Iterator[None]:
    """BLISS has no time limit, but it runs Python's signal handlers. Where there is no alarm, it runs to its end."""

    def ring(*_: object) -> None:
        raise TimeoutError

    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    except SystemError as error:  # in which igraph wraps what a handler raised
        raise error.__cause__ or error from None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
