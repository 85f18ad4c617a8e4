"""Theorem 4: a tournament has k arc-disjoint triangles or a feedback arc set of at most 6(k−1) arcs."""

from itertools import islice

from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.triangle_free import triangle_free_fas
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.paper.witness import FeedbackArcSet, Packing, minus, require_instance, subgraph_of, union


def triangles_or_fas(tournament: Graph, k: int, budget: Budget | None = None) -> Packing | FeedbackArcSet:
    """k triangles, or a feedback arc set whose `packing` is a maximal one of fewer.

    >>> triangle = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])
    >>> triangles_or_fas(triangle, 1), triangles_or_fas(triangle, 2).size
    (((2, 0, 1),), 3)
    """
    require_instance(tournament, k)
    triangles = tuple(islice(disjoint_triangles(tournament, budget), min(k, tournament.m)))
    return triangles if len(triangles) == k else _fas_around(tournament, triangles, budget)


def tightest_fas(graph: Graph, budget: Budget | None = None) -> FeedbackArcSet:
    """The set for k = t+1, where t is the size of its `packing`. It serves every larger k too.

    The proof carries over to an oriented graph with Λ missing pairs, and gives 6(k−1) + Λ arcs. At most two arcs of
    each triangle point backwards in the set's `order`, which therefore has at most 5(k−1) + Λ upsets.

    >>> tightest_fas(Graph.from_arcs(4, [(0, 1), (1, 2), (2, 3), (3, 0)])).size
    1
    """
    return _fas_around(graph, tuple(disjoint_triangles(graph, budget)), budget)


def _fas_around(graph: Graph, triangles: Packing, budget: Budget | None) -> FeedbackArcSet:
    used = subgraph_of(graph, triangles)
    # What remains is triangle-free and lacks at most 3(k−1) + Λ arcs, so Lemma 3 cuts at most as many more.
    rest = triangle_free_fas(minus(graph, used), budget)
    return FeedbackArcSet(union(used, rest.subgraph), rest.order, triangles)
