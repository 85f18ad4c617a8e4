"""The matching in the triangle kernel, held to a plain one of our own.

The kernel keeps its answers with a matching that is too small, on all but rare tournaments. So only this would show it.
"""

import random
from collections.abc import Collection, Sequence
from itertools import combinations

from tourpack_ilp.graph import Arc, Graph, cycle_arcs
from tourpack_ilp.harness.audit.verdicts import require
from tourpack_ilp.paper import triangle_kernel
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.triangles import disjoint_triangles

_TOURNAMENTS, _VERTICES, _OUTSIDE = 40, 13, 8  # for the self-test: arcs among 5 vertices compete for the other 8


def judge_kept(tournament: Graph, kept: Collection[int], at: str) -> None:
    """The kernel's vertices must be those of the greedy packing, and those of a largest matching with its arcs."""
    packing = list(disjoint_triangles(tournament))
    inside, arcs = {v for triangle in packing for v in triangle}, [a for cycle in packing for a in cycle_arcs(cycle)]
    require(inside <= set(kept), f"{at} the kernel deletes a vertex of its own packing")
    others = set(kept) - inside
    matched, most = _most(tournament, arcs, others), _most(tournament, arcs, set(range(tournament.n)) - inside)
    counts = f"{len(others)} vertices beside its packing, of which {matched} can be matched"
    require(len(others) == matched == most, f"{at} the kernel keeps {counts}, where a largest matching has {most}")


def self_test() -> None:
    """On random tournaments, where a greedy matching is often too small."""
    rng, outside = random.Random(0), range(_OUTSIDE)
    for _ in range(_TOURNAMENTS):
        pairs = combinations(range(_VERTICES), 2)
        tournament = Graph.from_arcs(_VERTICES, (rng.choice([(u, v), (v, u)]) for u, v in pairs))
        arcs = [arc for arc in tournament.arcs() if min(arc) >= _OUTSIDE]
        found = triangle_kernel.largest_matching(tournament, arcs, (1 << _OUTSIDE) - 1, Budget())
        is_matching = set(found) <= set(outside) and len(set(found.values()) & set(arcs)) == len(found)
        is_matching &= tournament.is_packing((*arc, w) for w, arc in found.items())
        on = f"on {tournament.digraph6()}, with the first {_OUTSIDE} vertices outside,"
        require(is_matching, f"{on} its matching makes no arc-disjoint triangles")
        most = _most(tournament, arcs, outside)
        require(len(found) == most, f"{on} it matches {len(found)} vertices, where {most} can be matched")


def _most(tournament: Graph, arcs: Sequence[Arc], vertices: Collection[int]) -> int:
    """How many of the vertices can each have an arc of their own that closes a triangle with them (Kuhn)."""
    closing = {w: [(u, v) for u, v in arcs if tournament.has_arc(v, w) and tournament.has_arc(w, u)] for w in vertices}
    owner: dict[Arc, int] = {}

    def place(w: int, seen: set[Arc]) -> bool:
        for arc in closing[w]:
            if arc not in seen:
                seen.add(arc)
                if arc not in owner or place(owner[arc], seen):
                    owner[arc] = w
                    return True
        return False

    return sum(place(w, set()) for w in vertices)
