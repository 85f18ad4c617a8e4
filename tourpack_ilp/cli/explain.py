"""`tourpack solve --explain`: a run, as a reader of the paper would follow it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tourpack_ilp.graph import Graph
    from tourpack_ilp.limits import Deadline
    from tourpack_ilp.paper.budget import Budget
    from tourpack_ilp.results import Solution

_DECIDERS = {
    "triangles": "triangles",
    "fas": "a feedback arc set, since each cycle needs a different arc of it",
    "kernel": "the kernel",
    "search": "the search",
}


def explain(solution: Solution, deadline: Deadline | None = None) -> list[str]:
    """The paper's steps on this instance, whether the run took them, and what decided."""
    from tourpack_ilp.paper.methods import CUT_SHORT, METHODS, NO_SHORTCUTS

    if not solution.graph.is_tournament:
        return ["The paper's results hold in tournaments alone, and this is not one.", _decision(solution)]
    if solution.method not in METHODS:
        heading = f"The paper's first steps on this instance (method {solution.method} did not take them):"
    elif solution.detail.startswith(NO_SHORTCUTS):
        heading = "The paper's first steps on this instance (--no-shortcuts skipped them):"
    elif not solution.is_settled or solution.detail.startswith(CUT_SHORT):
        heading = "The paper's first steps on this instance (a limit cut the run short):"
    else:
        heading = "The run, in the paper's steps:"
    return [heading, *(f"  {step}" for step in _steps(solution, deadline)), _decision(solution)]


def _steps(solution: Solution, deadline: Deadline | None) -> Iterator[str]:
    from tourpack_ilp.paper.budget import Budget, Exhausted

    k = solution.nu.upper + 1 if solution.k is None else solution.k
    if solution.k is None:
        yield f"The kernel's rules are the same for every k > ν. Take k = {k}."
    try:
        yield from _kernel_steps(solution.graph, k, Budget(deadline))
    except Exhausted:
        yield "No time was left to tell the rest: raise --time-limit."


def _kernel_steps(tournament: Graph, k: int, budget: Budget) -> Iterator[str]:
    """The linear kernel has no random choices, so building it again retraces the run."""
    from tourpack_ilp.paper.budget import Exhausted
    from tourpack_ilp.paper.linear_kernel import linear_kernel
    from tourpack_ilp.paper.reduction import Reduction, by_theorem_4

    start, order = by_theorem_4(Reduction.of(tournament, k), budget)
    if order is None:
        yield from start.trace
        return
    try:
        kernel = linear_kernel(tournament, k, budget)
    except Exhausted:
        yield from start.trace
        raise
    if kernel.trace[:1] != start.trace:
        yield from (f"For comparison, before any rule: {step}" for step in start.trace)
    yield from kernel.trace
    if kernel.answer is None:
        n, bound = kernel.tournament.n, 12 * (kernel.k - 1)
        yield f"No rule applies. The kernel has {n} ≤ 12(k−1) = {bound} vertices, with k = {kernel.k}."
    else:
        yield "Nothing is left to find: yes." if kernel.answer == "yes" else f"No cycle is left, so ν < {k}."


def _decision(solution: Solution) -> str:
    from tourpack_ilp.paper.methods import METHODS

    if not solution.is_settled:
        return f"Undecided, with ν = {solution.nu}: {solution.detail}."
    if solution.method in METHODS and solution.decided_by:
        return f"Decided by {_DECIDERS[solution.decided_by]}: {solution.detail}."
    return f"Decided by method {solution.method}: {solution.detail}."
