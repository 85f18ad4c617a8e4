"""An instance (T, k) on its way to a kernel, with what it takes to go back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from tourpack_ilp import orders
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.linear_bound import triangles_or_fas
from tourpack_ilp.paper.witness import FeedbackArcSet, Packing, require_instance
from tourpack_ilp.words import counted


@dataclass(frozen=True)
class Reduction:
    """(`tournament`, `k`) has the same answer as the input.

    Vertex i is the input's `vertices[i]`. `set_aside` holds the cycles of the input by which k has dropped, and
    `trace` says what was done, a line for each step.
    """

    tournament: Graph
    k: int
    vertices: tuple[int, ...]
    set_aside: Packing = ()
    trace: tuple[str, ...] = ()

    @classmethod
    def of(cls, tournament: Graph, k: int) -> Reduction:
        require_instance(tournament, k)
        return cls(tournament, k, tuple(range(tournament.n)))

    @property
    def answer(self) -> Literal["yes", "no"] | None:
        """The answer, where the instance has become a trivial one."""
        return "yes" if self.k == 0 else "no" if self.tournament.n == 0 else None

    def lift(self, cycles: Iterable[Cycle]) -> Packing:
        """The packing of the input made of the cycles set aside and these cycles of `tournament`."""
        return self.set_aside + renumbered(cycles, self.vertices)

    def noting(self, step: str) -> Reduction:
        return replace(self, trace=(*self.trace, step))

    def keeping(self, vertices: Sequence[int]) -> Reduction:
        kept = tuple(self.vertices[v] for v in vertices)
        return replace(self, tournament=self.tournament.induced(vertices), vertices=kept)

    def taking(self, cycles: Packing) -> Reduction:
        """Set these cycles aside. Once k is 0, what is left is the trivial yes-instance, without vertices."""
        reduction = replace(self, k=max(0, self.k - len(cycles)), set_aside=self.lift(cycles))
        return reduction if reduction.k else reduction.keeping(())


def renumbered(cycles: Iterable[Cycle], vertices: Sequence[int]) -> Packing:
    return tuple(tuple(vertices[v] for v in cycle) for cycle in cycles)


def by_theorem_4(instance: Reduction, budget: Budget) -> tuple[Reduction, list[int] | None]:
    """The trivial yes-instance, or else the same instance and an order with at most 6(k−1) back arcs."""
    tournament, k = instance.tournament, instance.k
    found = triangles_or_fas(tournament, k, budget)
    if not isinstance(found, FeedbackArcSet):
        return instance.taking(found).noting(f"Theorem 4 finds k = {counted(k, 'arc-disjoint triangle')}."), None
    order = orders.improved(tournament, found.order, budget.poll)
    step = (
        f"Theorem 4 finds {counted(len(found.packing), 'triangle')}, fewer than k = {k}, and a feedback arc set of "
        f"{found.size} ≤ 6(k−1) = {6 * (k - 1)} arcs. Reordering leaves {tournament.count_back_arcs(order)}."
    )
    return instance.noting(step), order
