"""Lemma 11, which the paper quotes from the kernel for feedback arc sets in tournaments.

Take an ordered tournament in which every vertex is on a cycle, with back arcs B and n ≥ 2|B|+1. It splits into
intervals so that some back arcs join different intervals, and these arcs lie on as many arc-disjoint cycles that
use only arcs between intervals.

Here the order is 0 … n−1. For a run I of consecutive intervals, |I| counts them and ω(I) counts the back arcs
that join two of them.
"""

from bisect import bisect_right

from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Cycle, Graph, members
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.witness import Packing


def safe_partition(tournament: Graph, budget: Budget) -> list[int]:
    """The first vertex of each interval, such that 2ω(I) < |I| for every run I.

    Vertices join from the left, each as an interval, and a shortest run with 2ω(I) ≥ |I| is merged into one. A merged
    interval thus has at most twice as many vertices as back arcs. If no back arc joins two intervals and every vertex
    is on a cycle, all intervals are merged ones, so n ≤ 2|B|.
    """
    starts: list[int] = []
    entering: list[int] = []  # for each interval, the back arcs into it from later ones
    for u in range(tournament.n):
        budget.poll()
        starts.append(u)
        entering.append(0)
        heads = tournament.out[u] & (1 << u) - 1
        for v in members(heads):
            entering[bisect_right(starts, v) - 1] += 1
        while heads and (first := _dense_suffix(entering)) is not None:
            del starts[first + 1 :]
            entering[first:] = [0]
    return starts


def _dense_suffix(entering: list[int]) -> int | None:
    """Where the shortest run that ends with the last interval and has 2ω(I) ≥ |I| begins."""
    omega = 0
    for length, count in enumerate(reversed(entering), 1):
        omega += count
        if 2 * omega >= length:
            return len(entering) - length
    return None


def crossing_triangles(tournament: Graph, starts: list[int], budget: Budget) -> Packing:
    """Arc-disjoint triangles (u, v, z) on three intervals, one for each back arc u → v between intervals.

    The arcs are taken by their tail from left to right, the shorter first, and each gets the leftmost z between its
    intervals for which v → z and z → u are unused. There always is one. If not, go from the stuck arc to the widest
    earlier arc whose z is its head, and on from that one in the same way. Each of them was kept out of all intervals
    left of its z. Charge the run that they cover to the back arcs within it: an arc pays for at most two of the
    intervals of its u, v and z. So 2ω(I) ≥ |I|, which the partition rules out.
    """
    out, into = list(tournament.out), list(tournament.into)
    triangles: list[Cycle] = []
    for u in range(tournament.n):
        budget.poll()
        earlier = (1 << starts[bisect_right(starts, u) - 1]) - 1
        for v in reversed(list(members(tournament.out[u] & earlier))):
            after_v = starts[bisect_right(starts, v)]
            z = next(members((out[v] & into[u] & earlier) >> after_v << after_v), None)
            if z is None:
                raise SolverError("Lemma 11 found no triangle for a back arc between intervals")
            for tail, head in ((v, z), (z, u)):
                out[tail] ^= 1 << head
                into[head] ^= 1 << tail
            triangles.append((u, v, z))
    return tuple(triangles)
