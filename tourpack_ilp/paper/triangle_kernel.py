"""A kernel with fewer than 4k vertices for "are there k arc-disjoint triangles?".

The result is from Bessy, Bougeret, Krithika, Sahu, Saurabh, Thiebaut and Zehavi, Algorithmica 83 (2021).
"""

from collections.abc import Sequence
from itertools import islice

from tourpack_ilp.graph import Arc, Graph, cycle_arcs, members
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.reduction import Reduction
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.words import counted


def triangle_kernel(tournament: Graph, k: int, budget: Budget | None = None) -> Reduction:
    """Keep the vertices of a maximal packing X, and those outside it that a largest matching pairs with its arcs.

    Every triangle uses an arc of X, so it has at most one vertex outside. By König's theorem, some set of matched arcs
    and vertices, one of each pair, meets every triangle with such a vertex. A triangle whose vertex is not in that set
    has its arc in it, and can move to the arc's own partner. No other triangle then has that partner, so all can move
    at once. Unless the answer is yes, the kernel therefore has the input's ν₃, on at most 3(k−1) + (k−1) vertices.

    >>> upset = Graph.from_arcs(6, [(u, v) for v in range(6) for u in range(v)]).flipped([(0, 5)])
    >>> triangle_kernel(upset, 2).tournament.n
    4
    """
    budget = budget or Budget()
    instance = Reduction.of(tournament, k)
    packing = tuple(islice(disjoint_triangles(tournament, budget), min(k, tournament.m)))
    if len(packing) == k:
        return instance.taking(packing).noting(f"A greedy packing has k = {counted(k, 'arc-disjoint triangle')}.")
    inside = {v for triangle in packing for v in triangle}
    instance = instance.noting(
        f"A maximal packing has {counted(len(packing), 'triangle')}, fewer than k = {k}, on {len(inside)} vertices."
    )
    outside = sum(1 << v for v in range(tournament.n) if v not in inside)
    arcs = [arc for triangle in packing for arc in cycle_arcs(triangle)]
    partners = largest_matching(tournament, arcs, outside, budget)
    if len(partners) >= k:  # two of these triangles differ in their arc of X, and in the vertex of their other arcs
        matched = tuple((u, v, w) for w, (u, v) in islice(partners.items(), k))
        step = f"A matching of its arcs with other vertices makes k = {counted(k, 'arc-disjoint triangle')}."
        return instance.taking(matched).noting(step)
    kept = sorted(inside | partners.keys())
    return instance.keeping(kept).noting(
        f"A largest matching of its arcs with other vertices makes {counted(len(partners), 'triangle')}. The vertices "
        f"of both sets stay and {tournament.n - len(kept)} go, leaving {len(kept)} ≤ 4(k−1) = {4 * (k - 1)}."
    )


def largest_matching(tournament: Graph, arcs: Sequence[Arc], outside: int, budget: Budget) -> dict[int, Arc]:
    """As many vertices of `outside` as can each have an arc of its own with which it forms a triangle.

    Each arc in turn looks for an augmenting path, breadth first. Vertices from which one search found no path have
    none for the next either, until the matching changes.
    """
    arc_of: dict[int, Arc] = {}
    vertex_of: dict[Arc, int] = {}
    unmatched = unseen = outside
    for first in arcs:
        budget.poll()
        reached_from: dict[int, Arc] = {}
        queue = [first]
        for u, v in queue:
            thirds = tournament.out[v] & tournament.into[u] & unseen
            if ends := thirds & unmatched:
                end = next(members(ends))
                reached_from[end] = u, v
                _augment(end, reached_from, arc_of, vertex_of)
                unmatched ^= 1 << end
                unseen = outside
                break
            unseen ^= thirds
            for w in members(thirds):
                reached_from[w] = u, v
                queue.append(arc_of[w])
    return arc_of


def _augment(end: int, reached_from: dict[int, Arc], arc_of: dict[int, Arc], vertex_of: dict[Arc, int]) -> None:
    """Give each vertex of the path the arc from which it was reached."""
    w: int | None = end
    while w is not None:
        arc = arc_of[w] = reached_from[w]
        freed = vertex_of.get(arc)
        vertex_of[arc] = w
        w = freed
