"""The maximal packing of triangles from which Theorem 4 starts."""

from collections.abc import Iterator

from tourpack_ilp.graph import Cycle, Graph, members
from tourpack_ilp.orders import score_order
from tourpack_ilp.paper.budget import Budget


def disjoint_triangles(graph: Graph, budget: Budget | None = None) -> Iterator[Cycle]:
    """Arc-disjoint triangles, greedily, until the remaining arcs hold none.

    Every triangle has a back arc in any order, so only the upsets of the ranking by score are tried.
    """
    budget = budget or Budget()
    out, into = list(graph.out), list(graph.into)
    earlier = 0
    for u in score_order(graph):
        budget.poll()
        for v in members(out[u] & earlier):
            if third := out[v] & into[u]:
                w = third.bit_length() - 1
                for tail, head in ((u, v), (v, w), (w, u)):
                    out[tail] ^= 1 << head
                    into[head] ^= 1 << tail
                yield u, v, w
        earlier |= 1 << u
