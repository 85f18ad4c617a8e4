"""The audit's checks of the paper. Each witness is judged from the definitions, never by the code that built it."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.harness.audit.cases import Case, sample
from tourpack_ilp.harness.audit.kernel_checks import kernel_checks
from tourpack_ilp.harness.audit.search_checks import search_checks
from tourpack_ilp.harness.audit.verdicts import OutOfReach, judged, require
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import linear_bound, quadratic_bound, short_cycles
from tourpack_ilp.paper.witness import FeedbackArcSet
from tourpack_ilp.results import Bounds, Check, FasWitness

NAMES = ("lemma-1", "theorem-2", "theorem-4", "linear-kernel", "quadratic-kernel", "colour-coding", "dag-paths")

_MOST_CYCLES = 40_000  # beyond this, Theorem 2 takes more than a second or two


def paper_checks(
    graph: Graph,
    cycles: Sequence[Cycle],
    nu: Bounds,
    tau: Bounds,
    deadline: Deadline,
    seed: int,
    oracle: Callable[[Graph], Bounds],
) -> tuple[list[Check], FasWitness | None]:
    """One check for each of `NAMES`, and Theorem 4's witness at its tightest k.

    `cycles`, `nu` and `tau` are the exact side's, and `oracle` gives its bounds on ν for a smaller tournament.
    The first three checks ignore the deadline.
    """
    if not graph.is_tournament:
        return [Check(name, "skipped", "the paper's results hold in tournaments alone") for name in NAMES], None
    whole = Case(graph, "the whole", cache(oracle), nu, tuple(cycles))
    samples = cache(lambda: sample(whole, seed))
    witnesses: list[FasWitness] = []
    checks = [
        judged("lemma-1", lambda: (_lemma_1(graph, cycles), 0)),
        judged("theorem-2", lambda: (_theorem_2(graph, nu, tau), 0)),
        judged("theorem-4", lambda: (_theorem_4(graph, nu, tau, witnesses), 0)),
        *kernel_checks(whole, samples, deadline),
        *search_checks(whole, samples, deadline, seed),
    ]
    return checks, next(iter(witnesses), None)


def _lemma_1(graph: Graph, cycles: Sequence[Cycle]) -> str:
    require(_is_packing(graph, cycles), "the cycles given are not a packing")
    short = short_cycles.shorten(graph, cycles)
    k = len(cycles)
    require(len(short) == k, f"shortening turned {k} cycles into {len(short)}")
    require(_is_packing(graph, short), "the shortened cycles are not a packing")
    longest = max(map(len, short), default=0)
    require(longest <= 2 * k + 1, f"a shortened cycle has {longest} arcs, more than 2k+1 = {2 * k + 1}")
    return f"k = {k}: the longest cycle, once shortened, has {longest} arcs ≤ 2k+1 = {2 * k + 1}"


def _theorem_2(graph: Graph, nu: Bounds, tau: Bounds) -> str:
    if min(nu.upper, tau.upper) > _MOST_CYCLES:
        raise OutOfReach(f"a maximal packing may have more than {_MOST_CYCLES:,} cycles")
    fas = quadratic_bound.cycles_or_fas(graph, nu.upper + 1)
    require(isinstance(fas, FeedbackArcSet), f"it claims {nu.upper + 1} cycles, but ν = {nu}")
    assert isinstance(fas, FeedbackArcSet)
    k = len(fas.packing) + 1
    return _judge_fas(graph, fas, "(2k+1)(k−1)", (2 * k + 1) * (k - 1), nu, tau)


def _theorem_4(graph: Graph, nu: Bounds, tau: Bounds, witnesses: list[FasWitness]) -> str:
    fas = linear_bound.tightest_fas(graph)
    witness = FasWitness(len(fas.packing) + 1, fas.subgraph.m)
    witnesses.append(witness)
    require(all(len(cycle) == 3 for cycle in fas.packing), "its packing has a cycle that is no triangle")
    return _judge_fas(graph, fas, "6(k−1)", witness.bound, nu, tau)


def _judge_fas(graph: Graph, fas: FeedbackArcSet, formula: str, bound: int, nu: Bounds, tau: Bounds) -> str:
    """The k−1 cycles are real, so that k is not inflated, and the set is a feedback arc set within the bound."""
    k, size = len(fas.packing) + 1, fas.subgraph.m
    require(_is_packing(graph, fas.packing), f"the {k - 1} cycles that fix k are not a packing")
    require(k - 1 <= nu.upper, f"it found {k - 1} disjoint cycles, but ν = {nu}")
    rows = list(zip(graph.out, fas.subgraph.out, strict=True))
    require(not any(cut & ~row for row, cut in rows), "the set has an arc that the tournament has not")
    rest = Graph(tuple(row & ~cut for row, cut in rows))
    require(len(rest.strong_components()) == graph.n, f"k = {k}: a cycle avoids the set of {size} arcs")
    require(size <= bound, f"k = {k}: the set has {size} arcs, more than {formula} = {bound}")
    require(size >= tau.lower, f"it found a feedback arc set of {size} arcs, but τ = {tau}")
    return f"k = {k}: a feedback arc set of {size} arcs ≤ {formula} = {bound}"


def _is_packing(graph: Graph, cycles: Sequence[Cycle]) -> bool:
    """`Graph.is_packing`, but fit for a million cycles."""
    if not all(len(set(cycle)) == len(cycle) >= 3 for cycle in cycles):
        return False
    tails = np.fromiter((v for cycle in cycles for v in cycle), dtype=np.intp)
    heads = np.fromiter((v for cycle in cycles for v in (*cycle[1:], cycle[0])), dtype=np.intp)
    if ((tails < 0) | (tails >= graph.n)).any():
        return False
    unused = graph.matrix()
    unused[tails, heads] = False
    return int(np.count_nonzero(unused)) == graph.m - len(tails)
