"""Graphs with a whole weight on each arc, and on nothing else.

A `Graph` that is made from another has no weights, and two that differ only in their weights are equal. The functions
here keep and compare them. A graph without weights stays without.
"""

import re
from collections.abc import Hashable, Mapping, Sequence
from random import Random

from tourpack_ilp.certificate import whole_weights
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Arc, Graph
from tourpack_ilp.weights import MOST_TOTAL, Weights

_RANGE = re.compile(r"\s*(?:(\d{1,18})\s*(?:\.\.|[-:,])\s*)?(\d{1,18})\s*")


def weighed(n: int, weights: Mapping[Arc, int], name: str = "graph", labels: Sequence[str] = ()) -> Graph:
    """The digraph of these arcs, with these weights."""
    table: dict[int, dict[int, int]] = {}
    for (u, v), weight in sorted(weights.items()):
        table.setdefault(u, {})[v] = weight
    graph = Graph.from_arcs(n, weights, labels, name, digraph=True)
    return graph.described(Weights("arc weights", table, loops=True))


def with_whole_weights(graph: Graph) -> Graph:
    """An arc for each weight that the graph has, scaled to whole numbers. Without any, each arc weighs 1.

    So an election has both arcs of most pairs, each with its votes.
    """
    weights = {(u, v): weight for u, v, weight in whole_weights(graph).entries}
    whole = weighed(graph.n, weights, graph.name, graph.labels)
    return whole.described(whole.weights, graph.reading)


def weights_of(graph: Graph) -> dict[Arc, int]:
    """The weight of each arc of a graph from this module, in increasing order of the arcs."""
    if graph.weights is None:
        return dict.fromkeys(graph.all_arcs(), 1)
    return {(u, v): int(weight) for u, v, weight in graph.weights.entries()}


def with_arcs(like: Graph, n: int, weights: Mapping[Arc, int]) -> Graph:
    """A new digraph, which has its weights only if `like` has any, and the labels of `like` if it is as large."""
    labels = like.labels if n == like.n else ()
    if like.weights is None:
        return Graph.from_arcs(n, weights, labels, like.name, digraph=True)
    return weighed(n, weights, like.name, labels)


def induced(graph: Graph, vertices: Sequence[int]) -> Graph:
    if graph.weights is None:
        return graph.induced(vertices)
    number = {v: i for i, v in enumerate(vertices)}
    weights = {(number[u], number[v]): w for (u, v), w in weights_of(graph).items() if u in number and v in number}
    return weighed(len(vertices), weights, graph.name, graph.named(vertices))


def reversal(graph: Graph) -> Graph:
    if graph.weights is None:
        return graph.reversed()
    return weighed(graph.n, {(v, u): w for (u, v), w in weights_of(graph).items()}, graph.name, graph.labels)


def key(graph: Graph) -> Hashable:
    """The same for two graphs with the same arcs and weights, whatever their labels."""
    return graph.out, graph.short_cycles, graph.weights and tuple(weights_of(graph).values())


def weight_range(given: str | int | Sequence[int]) -> tuple[int, int]:
    """The least and the largest weight.

    >>> weight_range("100..109"), weight_range(9), weight_range((5, 7))
    ((100, 109), (1, 9), (5, 7))
    """
    match = _RANGE.fullmatch("..".join(map(str, given)) if isinstance(given, tuple | list) else str(given))
    if not match or not 1 <= int(match[1] or 1) <= int(match[2]):
        raise InputError(f"the weights are LOW..HIGH or HIGH, in whole numbers with 1 ≤ LOW ≤ HIGH, not {given!r}")
    return int(match[1] or 1), int(match[2])


def with_random_weights(graph: Graph, low: int, high: int, rng: Random) -> Graph:
    weights = {arc: rng.randint(low, high) for arc in graph.all_arcs()}
    if sum(weights.values()) > MOST_TOTAL:
        raise InputError(f"the weights of {len(weights):,} arcs add up to more than {MOST_TOTAL:,}: choose lower ones")
    return weighed(graph.n, weights, graph.name)
