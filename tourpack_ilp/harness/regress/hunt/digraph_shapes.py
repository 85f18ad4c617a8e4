"""The shapes for a solver that takes any digraph. Each breaks something that solvers assume, as its docstring says."""

from itertools import pairwise

import numpy as np

from tourpack_ilp.corpus import sparse_digraphs
from tourpack_ilp.harness.regress.hunt import cores
from tourpack_ilp.harness.regress.hunt.joining import point, side_by_side, with_weights
from tourpack_ilp.harness.regress.hunt.maker import Maker
from tourpack_ilp.native.jit import Array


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
    return maker.hardest(lambda: with_weights(maker, sparse_digraphs.random(n, rng, arcs)))


def islands(maker: Maker, n: int) -> Array:
    """The same, on many small digraphs side by side, so that one run tries them all."""
    sizes: list[int] = []
    while (left := n - sum(sizes)) >= 4:
        sizes.append(min(left, maker.rng.randint(5, max(5, min(14, maker.largest_part)))))
    shapes = maker.rng.choices((small_sparse, small_sparse, small_stretched), k=len(sizes))
    return side_by_side([shape(maker, size) for shape, size in zip(shapes, sizes, strict=True)])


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
    weights = with_weights(maker, build(n, rng))
    for _ in range(rng.randrange(4)):
        point(maker, weights, *rng.sample(range(n), 2))
    return weights


def small_sparse(maker: Maker, n: int) -> Array:
    arcs = min(n * (n - 1) // 2, round(n * maker.rng.uniform(1.3, 2.4)))
    return with_weights(maker, sparse_digraphs.random(n, maker.rng, arcs))


def small_stretched(maker: Maker, n: int) -> Array:
    return _stretched(maker, maker.random(maker.rng.randint(3, max(3, n // 2)), density=0.9), n)


def _stretched(maker: Maker, frame: Array, n: int) -> Array:
    """The new vertices come first, so that the frame has the highest numbers."""
    rng, used = maker.rng, 0
    new = n - len(frame)
    weights = side_by_side([np.zeros((new, new), np.int64), frame])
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
