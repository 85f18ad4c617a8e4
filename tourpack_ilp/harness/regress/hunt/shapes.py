"""The shapes that can be tournaments. Each breaks something that solvers assume, as its docstring says.

A shape takes a `Maker` and the most vertices, and returns a matrix of weights.
"""

from collections.abc import Callable
from itertools import accumulate, combinations, pairwise
from random import Random

import numpy as np

from tourpack_ilp.corpus import families
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.hunt import cores
from tourpack_ilp.harness.regress.hunt.digraph_shapes import small_sparse, small_stretched, two_way
from tourpack_ilp.harness.regress.hunt.joining import in_a_row, point, spans, with_weights
from tourpack_ilp.harness.regress.hunt.maker import Maker
from tourpack_ilp.native.jit import Array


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
    weights = with_weights(maker, rng.choice(builds)())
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
    return maker.hardest(lambda: with_weights(maker, build()))


def row(maker: Maker, n: int) -> Array:
    """Components are solved apart and put together rightly. One run also tries many cores, and small shapes."""
    parts = _parts(maker, n)
    for i, part in enumerate(parts):
        if len(part) >= 8 and maker.rng.random() < 0.2:
            parts[i] = maker.rng.choice((twins, linked, upsets, dense))(maker, len(part))
    return in_a_row(maker, parts)


def linked(maker: Maker, n: int) -> Array:
    """A thin cut splits the problem: cores in a row, with one or two arcs back from each to the one before."""
    parts = _parts(maker, n)
    weights = in_a_row(maker, parts)
    for first, second in pairwise(spans(parts)):
        for _ in range(maker.rng.choice((1, 1, 2, 3))):
            reach = maker.rng.choice((1, 2, 4, n))  # near the cut, it may be cheaper to keep the arc
            point(maker, weights, maker.rng.choice(second[:reach]), maker.rng.choice(first[-reach:]))
    return weights


def hosted(maker: Maker, n: int) -> Array:
    """The search is right on whatever the heuristic gets right: a small odd graph in one component with a core.

    Alone, the heuristic would settle the small graph. Here it fails on the core, so the search must get both right.
    Where there is room, several such components stand in a row.
    """
    count = max(1, n // (maker.largest_part + 10))
    return in_a_row(maker, [_hosted(maker, n // count) for _ in range(count)])


def _hosted(maker: Maker, n: int) -> Array:
    rng, host = maker.rng, maker.core(min(n - 3, maker.largest_part))
    parts = [host, _oddity(maker, n - len(host))]
    if (left := n - sum(map(len, parts))) >= 3 and rng.random() < 0.3:
        parts.append(_oddity(maker, left))
    rng.shuffle(parts)
    weights, blocks = in_a_row(maker, parts), spans(parts)
    for first, second in pairwise(blocks):
        point(maker, weights, first[-1], second[0])
    point(maker, weights, len(weights) - 1, 0)
    return weights


def padded(maker: Maker, n: int) -> Array:
    """A set of vertices fits a word or an array, and a large component may go to the heuristic.

    A core lies behind or within an easy run of vertices, and one arc back makes the whole strongly connected.
    """
    rng = maker.rng
    if rng.random() < (0.8 if maker.aim.kernel else 0.15):
        hard = in_a_row(maker, [_oddity(maker, n // 4) for _ in range(rng.choice((1, 1, 2, 3)))], joined=True)
    else:
        hard = maker.part(n - 1)
    easy = n - len(hard)
    before = easy if rng.random() < 0.7 else rng.randint(0, easy)
    weights = in_a_row(maker, [maker.random(before, 0), hard, maker.random(easy - before, 0)], joined=True)
    if rng.random() < 0.9:
        point(maker, weights, n - 1 - rng.randrange(len(hard) if before == easy else 1), 0)
    for _ in range(rng.choice((0, 0, 0, 1, 3))):
        point(maker, weights, *rng.sample(range(n), 2))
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
            point(maker, weights, *rng.sample(range(n), 2))
        return weights

    return maker.hardest(blown_up)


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
    shapes = [dense, twins, upsets, *((small_sparse, small_stretched, two_way) if maker.aim.digraph else ())]
    return rng.choice(shapes)(maker, n)
