"""Theorem 2: a tournament has k arc-disjoint cycles or a feedback arc set of at most (2k+1)(k−1) arcs."""

from tourpack_ilp.graph import Cycle, Graph, cycle_arcs, members
from tourpack_ilp.paper.short_cycles import shorten_in_place
from tourpack_ilp.paper.witness import FeedbackArcSet, Packing, require_instance, subgraph_of


def cycles_or_fas(tournament: Graph, k: int) -> Packing | FeedbackArcSet:
    """k cycles, or the arcs of a maximal packing of fewer, each of length at most 2k+1.

    Lemma 1 frees arcs, which can close new cycles. So extend and shorten in turn until neither applies.
    """
    require_instance(tournament, k)
    packing: list[Cycle] = []
    unused = list(tournament.out)
    while True:
        order = _extend(packing, unused, k)
        if len(packing) == k:
            return tuple(packing)
        if not shorten_in_place(packing, unused):
            return FeedbackArcSet(subgraph_of(tournament, packing), order, tuple(packing))


def _extend(packing: list[Cycle], unused: list[int], k: int) -> tuple[int, ...]:
    """Add cycles of unused arcs, depth first. If they run out before the k-th, return a topological order."""
    finished: list[int] = []
    path: list[int] = []
    on_path = 0
    unfinished = (1 << len(unused)) - 1
    while unfinished and len(packing) < k:
        ahead = unused[path[-1]] & unfinished if path else unfinished
        if ahead & on_path:
            start = next(i for i in reversed(range(len(path))) if ahead >> path[i] & 1)
            packing.append(tuple(path[start:]))
            for u, v in cycle_arcs(packing[-1]):
                unused[u] ^= 1 << v
            while len(path) > start + 1:
                on_path ^= 1 << path.pop()
        elif ahead:
            path.append(next(members(ahead)))
            on_path |= 1 << path[-1]
        else:
            finished.append(path.pop())
            on_path ^= 1 << finished[-1]
            unfinished ^= 1 << finished[-1]
    return tuple(reversed(finished))
