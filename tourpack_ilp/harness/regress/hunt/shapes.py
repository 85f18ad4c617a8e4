"""The families of a hunt. Each breaks something that solvers assume, and its docstring says what.

A shape takes a `Maker` and the most vertices, and returns a matrix of weights.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from random import Random

import numpy as np

from tourpack_ilp.corpus import families, sparse_digraphs
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.hunt import cores
from tourpack_ilp.harness.regress.hunt.maker import Aim, Maker


def core(maker: Maker, n: int) -> Array:
    """A bound, a memo or a dominance rule is right: here the search has something to find."""
    return maker.core(n)


def dense(maker: Maker, n: int) -> Array:
    """A search may stop early, and a near tie is a tie: these take long, and have many best rankings."""
    rng, odd = maker.rng, n - 1 + n % 2
    builds: list[Callable[[], Graph]] = [
        lambda: families.random(n, rng),
        lambda: families.random(n, rng),
        lambda: families.voters(n, rng, rng.choice((3, 5, 9))),
        lambda: families.regular(odd, rng),
        lambda: _circulant(odd, rng),
    ]
    weights = _weighed(maker, rng.choice(builds)())
    if maker.kind == cores.WEIGHTED and rng.getrandbits(1):  # a few arcs then outweigh all the others
        weights = weights << maker.draw.integers(0, rng.choice((4, 10, 16)), weights.shape)
    return maker.hardened(weights) if rng.getrandbits(1) else weights


def upsets(maker: Maker, n: int) -> Array:
    """A vertex on few cycles may go, and a cycle is short or stays close: nearly transitive, so such rules fire."""
    rng = maker.rng
    builds: list[Callable[[], Graph]] = [
        lambda: families.upsets(n, rng, rng.randint(1, min(6, n))),
        lambda: families.upsets(n, rng, rng.randint(n // 2, 2 * n)),
        lambda: families.sparse(n, rng, rng.randint(1, n // 2)),
        lambda: families.banded(n, rng, rng.randint(2, 6)),
        lambda: _few_wild_vertices(n, rng),
        lambda: _among_few(n, rng),
    ]
    build = rng.choice(builds)
    return maker.hardest(lambda: _weighed(maker, build()))


def row(maker: Maker, n: int) -> Array:
    """Components are solved apart and put together rightly. One run also tries many cores, and small shapes."""
    parts = _parts(maker, n)
    for i, part in enumerate(parts):
        if len(part) >= 8 and maker.rng.random() < 0.2:
            parts[i] = maker.rng.choice((twins, linked, upsets, dense))(maker, len(part))
    return _in_a_row(maker, parts)


def linked(maker: Maker, n: int) -> Array:
    """A thin cut splits the problem: cores in a row, with one or two arcs back from each to the one before."""
    parts = _parts(maker, n)
    weights = _in_a_row(maker, parts)
    for first, second in pairwise(_blocks(parts)):
        for _ in range(maker.rng.choice((1, 1, 2, 3))):
            reach = maker.rng.choice((1, 2, 4, n))  # near the cut, it may be cheaper to keep the arc
            _point(maker, weights, maker.rng.choice(second[:reach]), maker.rng.choice(first[-reach:]))
    return weights


def hosted(maker: Maker, n: int) -> Array:
    """The search is right on whatever the heuristic gets right: a small odd graph in one component with a core.

    Alone, the heuristic would settle the small graph. Here it fails on the core, so the search must get both right.
    Where there is room, several such components stand in a row.
    """
    count = max(1, n // (maker.largest_part + 10))
    return _in_a_row(maker, [_hosted(maker, n // count) for _ in range(count)])


def _hosted(maker: Maker, n: int) -> Array:
    rng, host = maker.rng, maker.core(min(n - 3, maker.largest_part))
    parts = [host, _oddity(maker, n - len(host))]
    if (left := n - sum(map(len, parts))) >= 3 and rng.random() < 0.3:
        parts.append(_oddity(maker, left))
    rng.shuffle(parts)
    weights, blocks = _in_a_row(maker, parts), _blocks(parts)
    for first, second in pairwise(blocks):
        _point(maker, weights, first[-1], second[0])
    _point(maker, weights, len(weights) - 1, 0)
    return weights


def padded(maker: Maker, n: int) -> Array:
    """A set of vertices fits a word or an array, and a large component may go to the heuristic.

    A core lies behind or within an easy run of vertices, and one arc back makes the whole strongly connected.
    """
    rng = maker.rng
    if rng.random() < (0.8 if maker.aim.kernel else 0.15):
        hard = _in_a_row(maker, [_oddity(maker, n // 4) for _ in range(rng.choice((1, 1, 2, 3)))], joined=True)
    else:
        hard = maker.part(n - 1)
    easy = n - len(hard)
    before = easy if rng.random() < 0.7 else rng.randint(0, easy)
    weights = _in_a_row(maker, [maker.random(before, 0), hard, maker.random(easy - before, 0)], joined=True)
    if rng.random() < 0.9:
        _point(maker, weights, n - 1 - rng.randrange(len(hard) if before == easy else 1), 0)
    for _ in range(rng.choice((0, 0, 0, 1, 3))):
        _point(maker, weights, *rng.sample(range(n), 2))
    return weights


def twins(maker: Maker, n: int) -> Array:
    """Vertices with the same neighbours merge, or stay together. They may differ in their weights, or in one arc."""
    rng = maker.rng
    frame = maker.part(n - 1) if rng.getrandbits(1) else maker.random(rng.randint(3, min(n - 1, maker.largest_part, 8)))
    n = min(n, len(frame) + rng.choice((1, 2, 3, n, n)))  # with few twins, a core stays hard

    def blown_up() -> Array:
        copied = rng.sample(range(len(frame)), rng.randint(1, len(frame)))
        source = np.sort([*range(len(frame)), *rng.choices(copied, k=n - len(frame))])
        weights = frame.take(source, 0).take(source, 1)
        if rng.getrandbits(1):
            is_copy = np.diff(source, prepend=-1) == 0
            weights = np.where(is_copy[:, None] | is_copy, maker.weights(weights), weights)
        density = rng.choice((1.0, 0.0)) if maker.aim.digraph else 1.0
        weights += maker.random(n, rng.choice((0, 0.5)), density) * (source[:, None] == source)
        for _ in range(rng.choice((0, 0, 1, 2))):
            _point(maker, weights, *rng.sample(range(n), 2))
        return weights

    return maker.hardest(blown_up)


def thinned(maker: Maker, n: int) -> Array:
    """Every pair has an arc: a core that lacks some."""
    return maker.thinned_core(n)


def two_way(maker: Maker, n: int) -> Array:
    """Of two opposite arcs only the heavier counts, and a loop counts for nothing: a core with loops and 2-cycles."""
    rng = maker.rng
    weights = maker.core(n) if rng.getrandbits(1) else maker.random(n, density=rng.choice((0.3, 0.6, 1.0)))
    pairs = np.triu(maker.draw.random(weights.shape) < rng.choice((0.03, 0.1, 0.3)), rng.randrange(2))
    extra = maker.weights(pairs)
    if maker.kind == cores.WEIGHTED:  # the margins stay as they were
        return weights + np.maximum(extra, extra.T)
    return np.where(weights > 0, weights, np.maximum(extra, extra.T))


def sparse(maker: Maker, n: int) -> Array:
    """A vertex of low degree is bypassed, or some arc is always safe: random, with 1.2n to 3n arcs."""
    rng = maker.rng
    arcs = min(n * (n - 1) // 2, round(n * rng.choice((1.2, 1.4, 1.6, 1.8, 2, 2, 2.5, 3))))
    return maker.hardest(lambda: _weighed(maker, sparse_digraphs.random(n, rng, arcs)))


def islands(maker: Maker, n: int) -> Array:
    """The same, on many small digraphs side by side, so that one run tries them all."""
    sizes: list[int] = []
    while (left := n - sum(sizes)) >= 4:
        sizes.append(min(left, maker.rng.randint(5, max(5, min(14, maker.largest_part)))))
    shapes = maker.rng.choices((_small_sparse, _small_sparse, _small_stretched), k=len(sizes))
    return _side_by_side([shape(maker, size) for shape, size in zip(shapes, sizes, strict=True)])


def stretched(maker: Maker, n: int) -> Array:
    """Cycles are short, and a path contracts to an arc: a core whose arcs become paths, some of them parallel."""
    return _stretched(maker, maker.part(n - 1), n)


def grids(maker: Maker, n: int) -> Array:
    """Some vertex has a low degree, or the search stays shallow: tori, de Bruijn graphs, long chains and paths."""
    rng = maker.rng
    build = rng.choice(
        [sparse_digraphs.paths, sparse_digraphs.long_chain, sparse_digraphs.de_bruijn, sparse_digraphs.torus]
    )
    if build == sparse_digraphs.torus and sparse_digraphs.torus_width(n) < 2:
        n -= 1
    weights = _weighed(maker, build(n, rng))
    for _ in range(rng.randrange(4)):
        _point(maker, weights, *rng.sample(range(n), 2))
    return weights


@dataclass(frozen=True)
class Shape:
    """A family with its sizes, and its share of the time. `has_parts` if it is built of smaller cores.

    One that has `few_cycles` for its size gets more time from a kernel.
    """

    build: Callable[[Maker, int], Array]
    smallest: int
    largest: int | None = None
    share: float = 1.0
    has_parts: bool = False
    digraph: bool = False
    few_cycles: bool = False


SHAPES = {
    "core": Shape(core, 8, 42, share=2),
    "dense": Shape(dense, 6, 80),
    "upsets": Shape(upsets, 8, few_cycles=True),
    "row": Shape(row, 20, share=1.5, has_parts=True),
    "linked": Shape(linked, 10, 135, has_parts=True),
    "hosted": Shape(hosted, 14, 140, share=1.5, has_parts=True),
    "padded": Shape(padded, 18, share=1.5, has_parts=True, few_cycles=True),
    "twins": Shape(twins, 6, 52, has_parts=True),
    "thinned": Shape(thinned, 8, 42, digraph=True),
    "two-way": Shape(two_way, 6, 30, digraph=True),
    "sparse": Shape(sparse, 6, share=1.5, digraph=True),
    "islands": Shape(islands, 20, has_parts=True, digraph=True),
    "stretched": Shape(stretched, 6, has_parts=True, digraph=True),
    "grids": Shape(grids, 8, share=0.5, digraph=True),
}


@dataclass(frozen=True)
class Recipe:
    """All that one instance follows from. Its name has it too."""

    aim: Aim
    shape: str
    n: int
    largest_part: int
    seed: int
    number: int

    def graph(self) -> Graph:
        part = f"-part{self.largest_part}" * SHAPES[self.shape].has_parts
        name = f"hunt/{self.shape}-upto{self.n}{part}-seed{self.seed}-{self.number}"
        maker = Maker(self.aim, self.largest_part, Random(name))
        return maker.finished(SHAPES[self.shape].build(maker, self.n), name)


def _weighed(maker: Maker, graph: Graph) -> Array:
    arcs = np.zeros((graph.n, graph.n), bool)
    for arc in graph.all_arcs():
        arcs[arc] = True
    return maker.weights(arcs)


def _circulant(n: int, rng: Random) -> Graph:
    steps = [rng.choice((step, -step)) for step in range(1, n // 2 + 1)]
    return Graph.from_arcs(n, ((v, (v + step) % n) for v in range(n) for step in steps))


def _few_wild_vertices(n: int, rng: Random) -> Graph:
    """Transitive, but for a few vertices that beat a stretch of those above them. So the upsets share their ends."""
    pairs = set()
    for v in rng.sample(range(n), rng.randint(1, 4)):
        start, length = rng.randrange(n), rng.randint(1, min(n, 8))
        pairs |= {(min(u, v), max(u, v)) for u in range(start, min(n, start + length)) if u != v}
    return families.transitive(n, rng).flipped(sorted(pairs))


def _among_few(n: int, rng: Random) -> Graph:
    """Transitive, but for some pairs among a few vertices. Those stand in clusters, with few others or many between."""
    steps = (rng.choice((1, 1, 1, 2, 2, 3, n // 4)) for _ in range(rng.randint(3, 8)))
    few = [v for v in accumulate(steps, initial=rng.randrange(n // 2)) if v < n]
    return families.transitive(n, rng).flipped(pair for pair in combinations(few, 2) if rng.random() < 0.35)


def _point(maker: Maker, weights: Array, u: int, v: int) -> None:
    weights[u, v], weights[v, u] = maker.weight(), 0


def _parts(maker: Maker, n: int) -> list[Array]:
    parts = [maker.part(n - min(n // 2, maker.largest_part))]
    while (left := n - sum(map(len, parts))) >= 3:
        parts.append(maker.part(left))
    maker.rng.shuffle(parts)
    return parts


def _oddity(maker: Maker, most: int) -> Array:
    """A small graph on which some shortcut may fail."""
    rng, n = maker.rng, min(most, maker.rng.randint(3, 10))
    traps = [trap for trap in cores.traps() if len(trap) <= most]
    if traps and rng.random() < (0.5 if maker.kind.longest else 0.2):
        return maker.weights(rng.choice(traps))
    if n < 6:
        return maker.random(n)
    shapes = [dense, twins, upsets, *((_small_sparse, _small_stretched, two_way) if maker.aim.digraph else ())]
    return rng.choice(shapes)(maker, n)


def _blocks(parts: list[Array]) -> list[range]:
    return [range(start, end) for start, end in pairwise(np.cumsum([0, *map(len, parts)]).tolist())]


def _side_by_side(parts: list[Array]) -> Array:
    n = sum(map(len, parts))
    weights = np.zeros((n, n), np.int64)
    for block, part in zip(_blocks(parts), parts, strict=True):
        weights[block.start : block.stop, block.start : block.stop] = part
    return weights


def _in_a_row(maker: Maker, parts: list[Array], joined: bool = False) -> Array:
    """Each part beats all later ones. In a digraph most of those arcs may be missing, unless it must be `joined`."""
    block = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    between = block[:, None] < block
    if maker.aim.digraph and not joined:
        between &= maker.draw.random(between.shape) < maker.rng.choice((1.0, 0.2, 0.03))
    return _side_by_side(parts) + maker.weights(between)


def _small_sparse(maker: Maker, n: int) -> Array:
    arcs = min(n * (n - 1) // 2, round(n * maker.rng.uniform(1.3, 2.4)))
    return _weighed(maker, sparse_digraphs.random(n, maker.rng, arcs))


def _small_stretched(maker: Maker, n: int) -> Array:
    return _stretched(maker, maker.random(maker.rng.randint(3, max(3, n // 2)), density=0.9), n)


def _stretched(maker: Maker, frame: Array, n: int) -> Array:
    """The new vertices come first, so that the frame has the highest numbers."""
    rng, used = maker.rng, 0
    new = n - len(frame)
    weights = _side_by_side([np.zeros((new, new), np.int64), frame])
    arcs = np.argwhere(weights).tolist() or [[new, n - 1]]
    longest = rng.choice((1, 3, new))
    while used < new:
        u, v = rng.choice(arcs)
        inner = range(used, min(new, used + rng.randint(1, longest)))
        weight, way = int(weights[u, v]) or maker.weight(), rng.random()
        if way < 0.7:
            weights[u, v] = 0
        elif way < 0.8:
            u, v = v, u
        steps = list(pairwise([u, *inner, v]))
        for step in steps:
            weights[step] = max(weight, maker.weight())
        weights[rng.choice(steps)] = weight
        used = inner.stop
    return weights
