"""Theorem 13: Rules 1 and 2 reduce (T, k) to an instance with at most 12(k−1) vertices."""

from dataclasses import replace

from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.reduction import Reduction, by_theorem_4, renumbered
from tourpack_ilp.paper.safe_partition import crossing_triangles, safe_partition
from tourpack_ilp.words import counted


def linear_kernel(tournament: Graph, k: int, budget: Budget | None = None) -> Reduction:
    """Apply the rules until neither applies. Then n ≤ 2|B| ≤ 12(k−1), by Lemma 11 and Theorem 4.

    Unless the answer is yes, ν of the input is ν of the kernel plus the number of cycles set aside.
    """
    budget = budget or Budget()
    instance = Reduction.of(tournament, k)
    if k == 0:
        return instance.taking(())
    while (instance := rule_1(instance)).answer is None:
        instance, order = by_theorem_4(instance, budget)
        if order is None or (reduced := rule_2(instance, order, budget)) is None:
            break
        instance = reduced
    return instance


def rule_1(instance: Reduction) -> Reduction:
    """Delete the vertices that are on no cycle."""
    components = instance.tournament.strong_components()
    kept = sorted(v for component in components if len(component) > 1 for v in component)
    if deleted := instance.tournament.n - len(kept):
        step = f"Rule 1 deletes {counted(deleted, 'vertex', 'vertices')} on no cycle, leaving {len(kept)}."
        return instance.keeping(kept).noting(step)
    return instance


def rule_2(instance: Reduction, order: list[int], budget: Budget) -> Reduction | None:
    """Reverse the back arcs between the intervals of Lemma 11 and lower k by their number. None if there are none.

    Every cycle then lies within an interval, so it shares no arc with the triangles set aside.
    """
    ordered = instance.tournament.induced(order)
    starts = safe_partition(ordered, budget)
    triangles = renumbered(crossing_triangles(ordered, starts, budget), order)
    if not triangles:
        return None
    reduced = replace(instance, tournament=instance.tournament.flipped((u, v) for u, v, _ in triangles))
    reduced = reduced.taking(triangles)
    return reduced.noting(
        f"Rule 2 reverses {counted(len(triangles), 'back arc')} between {len(starts)} intervals and sets aside "
        f"{counted(len(triangles), 'triangle')}, leaving k = {reduced.k}."
    )
