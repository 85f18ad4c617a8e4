"""Rankings without a search: by the subset recurrence, by scores, by prices, and out of two others."""

import numpy as np

from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.native.jit import Array, compiled
from tourpack_ilp.wins import Table


@compiled
def best_order(adjacent: Array) -> Array:
    """A ranking with τ upsets, in time and memory 2ⁿ.

    fewest[S] is the least number of upsets within S. Whoever ranks last in S upsets all that it beats there.
    """
    n = len(adjacent)
    beats = np.zeros(n, np.int64)
    for u in range(n):
        for v in range(n):
            if adjacent[u, v]:
                beats[u] |= 1 << v
    size = np.zeros(1 << n, np.uint8)
    fewest = np.zeros(1 << n, np.uint8)  # below half of the arcs, so a byte serves up to n = 32
    for subset in range(1, 1 << n):
        size[subset] = size[subset >> 1] + (subset & 1)
        least = 255
        rest = subset
        while rest:
            last = rest & -rest
            rest ^= last
            least = min(least, fewest[subset ^ last] + size[beats[size[last - 1]] & subset])
        fewest[subset] = least
    order = np.empty(n, np.int64)
    subset = (1 << n) - 1
    for place in range(n - 1, -1, -1):
        for v in range(n):
            if subset >> v & 1 and fewest[subset] == fewest[subset ^ (1 << v)] + size[beats[v] & subset]:
                order[place] = v
                subset ^= 1 << v
                break
    return order


def cost_of(graph: Network | Array, order: Array) -> int:
    return graph.cost(order) if isinstance(graph, Network) else Table(graph).cost(order)


def by_score(margins: Array) -> Array:
    return np.argsort(margins.sum(axis=0) - margins.sum(axis=1), kind="stable")


def by_prices(network: Network, prices: Array) -> Array:
    """The ranking in which the next vertex is always the one that its arcs hold back least.

    An arc holds its head back as far as its price is below 1. With whole prices, all that cost 0 are kept.
    """
    return _least_held(network.firsts, network.heads, np.maximum(1 - prices, 0) * (network.margins > 0))


@compiled
def _least_held(firsts: Array, heads: Array, holds: Array) -> Array:
    """Vertices stand in groups that each know their least, so that a sparse graph takes no n² steps."""
    n, size = len(firsts) - 1, 64
    held, order = np.zeros(n), np.empty(n, np.int64)
    for arc in range(len(heads)):
        held[heads[arc]] += holds[arc]
    least = np.full(n // size + 1, np.inf)
    for v in range(n):
        least[v // size] = min(least[v // size], held[v])
    for place in range(n):
        group = 0
        for other in range(len(least)):
            group = other if least[other] < least[group] else group
        u = group * size
        while held[u] > least[group]:
            u += 1
        order[place], held[u], least[group] = u, np.inf, np.inf
        for v in range(group * size, min(n, group * size + size)):
            least[group] = min(least[group], held[v])
        for arc in range(firsts[u], firsts[u + 1]):
            v = heads[arc]
            held[v] -= holds[arc]
            least[v // size] = min(least[v // size], held[v])
    return order


def crossed(network: Network, one: Array, other: Array) -> Array:
    """Cut both rankings wherever they have the same vertices above, and take the better of each two pieces.

    So a gain in one place is kept, though the same search lost as much in another. A tie goes to `other`.
    """
    place, its_place = np.argsort(one), np.argsort(other)
    is_cut = np.maximum.accumulate(place[other]) == np.arange(network.n)
    pieces = np.cumsum(is_cut) - is_cut
    gains = _gains(network.tails, network.heads, network.margins, place, its_place, pieces)
    return np.where(gains[pieces] >= 0, other, one)


@compiled
def _gains(tails: Array, heads: Array, margins: Array, place: Array, its_place: Array, pieces: Array) -> Array:
    gains = np.zeros(len(place), np.int64)
    for arc in range(len(tails)):
        u, v = tails[arc], heads[arc]
        if (place[u] > place[v]) != (its_place[u] > its_place[v]):
            gains[pieces[place[u]]] += margins[arc] if place[u] > place[v] else -margins[arc]
    return gains
