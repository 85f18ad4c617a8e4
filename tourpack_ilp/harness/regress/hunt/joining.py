"""Putting matrices of weights together."""

from itertools import pairwise

import numpy as np

from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.hunt.maker import Maker
from tourpack_ilp.native.jit import Array


def with_weights(maker: Maker, graph: Graph) -> Array:
    arcs = np.zeros((graph.n, graph.n), bool)
    for arc in graph.all_arcs():
        arcs[arc] = True
    return maker.weights(arcs)


def point(maker: Maker, weights: Array, u: int, v: int) -> None:
    """Make u → v the only arc of its pair."""
    weights[u, v], weights[v, u] = maker.weight(), 0


def spans(parts: list[Array]) -> list[range]:
    """The vertices that each part gets when they are put together."""
    return [range(start, end) for start, end in pairwise(np.cumsum([0, *map(len, parts)]).tolist())]


def side_by_side(parts: list[Array]) -> Array:
    n = sum(map(len, parts))
    weights = np.zeros((n, n), np.int64)
    for block, part in zip(spans(parts), parts, strict=True):
        weights[block.start : block.stop, block.start : block.stop] = part
    return weights


def in_a_row(maker: Maker, parts: list[Array], joined: bool = False) -> Array:
    """Each part beats all later ones. In a digraph most of those arcs may be missing, unless it must be `joined`."""
    block = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    between = block[:, None] < block
    if maker.aim.digraph and not joined:
        between &= maker.draw.random(between.shape) < maker.rng.choice((1.0, 0.2, 0.03))
    return side_by_side(parts) + maker.weights(between)
