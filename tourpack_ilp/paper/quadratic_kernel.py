"""Theorem 10: (T, k) has a kernel with at most 12(k−1)(2k+2) vertices, which is a subtournament of T."""

from itertools import islice

from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.reduction import Reduction, by_theorem_4
from tourpack_ilp.words import counted


def quadratic_kernel(tournament: Graph, k: int, budget: Budget | None = None) -> Reduction:
    """Keep S, the ends of the feedback arcs, and for each v in S its first 2k+1 out-neighbours R(v) in D = T − S.

    A cycle that leaves S at x and returns at y can go by one z in R(x) instead: k cycles use at most 2k of the arcs
    x → z and z → y.
    """
    instance, order = by_theorem_4(Reduction.of(tournament, k), budget or Budget())
    if order is None:
        return instance
    s = {v for arc in tournament.back_arcs(order) for v in arc}
    delta = [v for v in order if v not in s]
    r = {z for v in s for z in islice((z for z in delta if tournament.has_arc(v, z)), min(2 * k + 1, len(delta)))}
    return instance.keeping(sorted(s | r)).noting(
        f"Theorem 10 keeps the {len(s)} ends of those arcs and {counted(len(r), 'other vertex', 'other vertices')}, "
        f"the first 2k+1 = {2 * k + 1} out-neighbours of each end, and deletes {len(delta) - len(r)}."
    )
