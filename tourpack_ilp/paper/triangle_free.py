"""Lemma 3: a triangle-free oriented graph has a feedback arc set of at most Λ arcs, Λ its non-adjacent pairs."""

from functools import reduce
from itertools import chain
from operator import or_

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph, members
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.paper.witness import FeedbackArcSet


def triangle_free_fas(graph: Graph, budget: Budget | None = None) -> FeedbackArcSet:
    """Split at a vertex u with first(u) ≤ mid(u) into I ∪ R, u and O, cut the arcs from O to R, and go on in both.

    I and O are u's in- and out-neighbours, and R the rest. No arc leads from O to I: it would close a triangle.

    >>> triangle_free_fas(Graph.from_arcs(4, [(0, 1), (1, 2), (2, 3), (3, 0)])).size
    1
    """
    budget = budget or Budget()
    for triangle in disjoint_triangles(graph, budget):
        raise InputError(f"not triangle-free: {' → '.join(graph.named(triangle))} is a triangle", graph.name)
    cut = [0] * graph.n
    order: list[int] = []
    parts = [(1 << graph.n) - 1]  # the vertex sets still to order, the leftmost last
    u = 0
    while parts:
        part = parts.pop()
        if part.bit_count() <= 1:
            order += members(part)
            continue
        u = pivot(graph, part, u, budget)
        after = part & graph.out[u]
        before = part ^ after ^ 1 << u
        rest = before & ~graph.into[u]
        if after.bit_count() < rest.bit_count():  # in a sparse graph, the few arcs out of O reach little of R
            rest &= reduce(or_, (graph.out[x] for x in members(after)), 0)
        for y in members(rest):
            cut[y] |= graph.into[y] & after
        parts += after, 1 << u, before
    return FeedbackArcSet(Graph(tuple(cut), graph.labels, graph.name).reversed(), tuple(order))


def pivot(graph: Graph, part: int, start: int, budget: Budget) -> int:
    """A vertex with first(u) ≤ mid(u) in the part. There is one: both sum to the number of induced paths x → y → z.

    The scan begins at `start` and wraps around, so that the vertices that failed last time are tried last.
    """

    def is_pivot(u: int) -> bool:
        budget.poll()
        inward, outward = part & graph.into[u], part & graph.out[u]
        first = _arcs_between(graph, outward, part ^ inward ^ outward ^ 1 << u)
        return first == 0 or first <= inward.bit_count() * outward.bit_count() - _arcs_between(graph, inward, outward)

    later = part >> start << start
    return next(filter(is_pivot, chain(members(later), members(part ^ later))))


def _arcs_between(graph: Graph, tails: int, heads: int) -> int:
    if tails.bit_count() <= heads.bit_count():
        return sum((graph.out[u] & heads).bit_count() for u in members(tails))
    return sum((graph.into[v] & tails).bit_count() for v in members(heads))
