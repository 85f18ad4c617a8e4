"""The audit's checks of the paper. Each witness is judged from the definitions, never by the code that built it."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

import numpy as np

from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.harness.audit import lemma_checks
from tourpack_ilp.harness.audit.cases import WHOLE_SHARE, Case, Oracle, Samples, described, sample, thinned_cases, timed
from tourpack_ilp.harness.audit.completion import completion_case, cyclic_part, is_too_sparse
from tourpack_ilp.harness.audit.kernel_checks import kernel_check
from tourpack_ilp.harness.audit.search_checks import search_check
from tourpack_ilp.harness.audit.self_tests import SelfTests
from tourpack_ilp.harness.audit.verdicts import Fault, Trial, judged, require, require_time
from tourpack_ilp.limits import Deadline
from tourpack_ilp.orders import score_order
from tourpack_ilp.paper import linear_bound, quadratic_bound, short_cycles
from tourpack_ilp.paper.witness import FeedbackArcSet
from tourpack_ilp.results import Bounds, Check, FasWitness, Scope

NAMES = ("lemma-1", "theorem-2", "theorem-4", "linear-kernel", "quadratic-kernel", "colour-coding", "dag-paths")
TRIANGLE_NAMES = ("triangle-kernel", "triangle-colours")

# Lemma 1 and Theorem 2 never look at the clock, so they are given no more cycles than there is time for.
_CYCLES_A_SECOND, _FEW_CYCLES = 20_000, 5_000
_UNTIMED_VERTICES, _GRACE_SECONDS = 300, 0.3  # for Theorem 4, which is to run even after the time limit
_TOO_SPARSE = "The graph is large and sparse, so only a part of it was completed to a tournament"
_COMPLETION_SECONDS = 3.0  # to solve it. An interval serves the checks too.


@dataclass
class PaperChecks:
    """The checks of `NAMES` on one graph. Theorem 4 is checked on the graph as it is, and the rest on its completion.

    `cycles`, `nu`, `tau` and `order` are the engine's, and `oracle` gives its bounds on ν for a smaller tournament.
    `fas` is Theorem 4's set, if that was built early. Once that check has run, `witness` is the set's.
    With `triangles`, the engine's word is about ν₃, and the checks are those of `TRIANGLE_NAMES`.
    """

    graph: Graph
    cycles: Sequence[Cycle]
    nu: Bounds
    tau: Bounds
    deadline: Deadline
    seed: int
    oracle: Oracle
    order: Sequence[int] = ()
    fas: FeedbackArcSet | Exception | None = None
    self_tests: SelfTests | None = None
    triangles: bool = False
    witness: FasWitness | None = field(default=None, init=False)

    def run(self, name: str) -> Check:
        if name == "theorem-4":
            return judged(name, self._theorem_4, "whole", self.self_tests)
        check = judged(name, partial(self._on_the_tournament, name), self._scope, self.self_tests)
        return replace(check, detail=f"{check.detail}. {_TOO_SPARSE}") if self._scope == "part" else check

    def _theorem_4(self, trial: Trial) -> str:
        if isinstance(self.fas, Exception):
            raise self.fas
        graph = self.graph
        fas = self.fas or _built(graph, self.deadline)
        missing = graph.n * (graph.n - 1) // 2 - graph.m
        self.witness = FasWitness(len(fas.packing) + 1, fas.subgraph.m, missing, graph.count_back_arcs(fas.order))
        detail = _judge_theorem_4(graph, fas, self.witness, self.nu, self.tau)
        trial.further(lambda: lemma_checks.lemma_3(graph, random.Random(self.seed)))
        return detail

    def _on_the_tournament(self, name: str, trial: Trial) -> str:
        whole, deadline, seed = self._whole, self.deadline, self.seed
        if name == "lemma-1":
            return _lemma_1(trial, whole, deadline, seed)
        if name == "theorem-2":
            return _theorem_2(trial, whole, lambda: self._samples, self.tau, deadline, seed)
        if name == "triangle-colours":
            name = "colour-coding"
        check = kernel_check if name.endswith("kernel") else search_check
        return check(name, trial, whole, lambda: self._samples, deadline, seed)

    @property
    def _scope(self) -> Scope:
        return "whole" if self.graph.is_tournament else "part" if is_too_sparse(self.graph) else "completion"

    @cached_property
    def _whole(self) -> Case:
        graph, cycles, oracle = self.graph, self.cycles, cache(self.oracle)
        if graph.is_tournament:
            return Case(graph, "whole", oracle, self.nu, tuple(cycles), tuple(self.order), self.triangles)
        limit = self.deadline.share(WHOLE_SHARE).capped(_COMPLETION_SECONDS)
        ranking = self.order or score_order(graph)
        if self._scope == "completion":
            return completion_case(graph, ranking, cycles, oracle, limit, self.seed, self.triangles)
        case = completion_case(
            *cyclic_part(graph, ranking, cycles, self.seed), oracle, limit, self.seed, self.triangles
        )
        return replace(case, kind=f"completion of {case.tournament.n} of the vertices")

    @cached_property
    def _samples(self) -> list[Case]:
        return sample(self._whole, self.seed)


def _affordable(deadline: Deadline) -> float:
    return max(_FEW_CYCLES, deadline.remaining * WHOLE_SHARE * _CYCLES_A_SECOND)


def _lemma_1(trial: Trial, whole: Case, deadline: Deadline, seed: int) -> str:
    graph, cycles, which = whole.tournament, whole.cycles, ""
    if graph.n > _UNTIMED_VERTICES:
        require_time(deadline)
    if len(cycles) > (most := _affordable(deadline)):
        trial.scope, cycles, which = "part", cycles[: int(most)], f" of the {len(cycles):,} cycles"
    require(_is_packing(graph, cycles), "the cycles given are not a packing")
    short = short_cycles.shorten(graph, cycles)
    k = len(cycles)
    require(len(short) == k, f"shortening turned {k} cycles into {len(short)}")
    require(_is_packing(graph, short), "the shortened cycles are not a packing")
    longest = max(map(len, short), default=0)
    require(longest <= 2 * k + 1, f"a shortened cycle has {longest} arcs, more than 2k+1 = {2 * k + 1}")
    trial.further(lambda: lemma_checks.lemma_1(whole, random.Random(seed)))
    return f"with k = {k}{which}, the longest shortened cycle has {longest} arcs ≤ 2k+1 = {2 * k + 1}"


def _theorem_2(trial: Trial, whole: Case, samples: Samples, tau: Bounds, deadline: Deadline, seed: int) -> str:
    if whole.tournament.n > _UNTIMED_VERTICES:
        require_time(deadline)
    if whole.nu.upper <= _affordable(deadline):
        detail = _maximal_packing(whole, whole.nu if whole.scope == "part" else tau)
    else:
        require_time(deadline)
        trial.scope = "part"
        for case in samples():
            _maximal_packing(case, case.nu)
        detail = f"it holds on {described(samples(), whole)}. The {whole.title} has too many cycles for the time left"
    trial.further(lambda: _at_other_k(whole, samples, deadline, seed))
    return detail


def _at_other_k(whole: Case, samples: Samples, deadline: Deadline, seed: int) -> None:
    require_time(deadline)
    for case in (*samples(), *thinned_cases(whole, seed)):
        for k in sorted({1, 2, *case.questions}):
            _cycles_or_fas(case, k)


def _cycles_or_fas(case: Case, k: int) -> None:
    """At any k, either witness will do. Where k is small against n, only short cycles keep the set within its bound."""
    tournament, at = case.tournament, case.at(k)
    found = quadratic_bound.cycles_or_fas(tournament, k)
    if not isinstance(found, FeedbackArcSet):
        require(len(found) == k and tournament.is_packing(found), f"{at} it returns no packing of k cycles")
        return
    require(len(found.packing) < k, f"{at} it returns a feedback arc set, though it has k cycles")
    try:
        _judge_fas(tournament, found, "(2k+1)(k−1)", _quadratic_bound(found), case.nu, case.nu)
    except Fault as fault:
        raise Fault(f"{at} it fails for {fault}") from None


def _quadratic_bound(fas: FeedbackArcSet) -> int:
    k = len(fas.packing) + 1
    return (2 * k + 1) * (k - 1)


def _maximal_packing(case: Case, tau: Bounds) -> str:
    nu = case.nu
    fas = quadratic_bound.cycles_or_fas(case.tournament, nu.upper + 1)
    require(isinstance(fas, FeedbackArcSet), f"it claims {nu.upper + 1} cycles, but ν = {nu}")
    assert isinstance(fas, FeedbackArcSet)
    detail = _judge_fas(case.tournament, fas, "(2k+1)(k−1)", _quadratic_bound(fas), nu, tau)
    outside = case.tournament.count_back_arcs(fas.order) - fas.subgraph.count_back_arcs(fas.order)
    require(not outside, "its order has an upset that is not in its set")
    return detail


def early_fas(graph: Graph, deadline: Deadline) -> FeedbackArcSet | Exception | None:
    """Theorem 4's set where it may take seconds. Built before the search for ν, it cannot be crowded out by it."""
    try:
        return _built(graph, deadline) if graph.n > _UNTIMED_VERTICES else None
    except Exception as error:  # for the check to report
        return error


def _built(graph: Graph, deadline: Deadline) -> FeedbackArcSet:
    grace = Deadline.after(max(deadline.remaining * 0.6, _GRACE_SECONDS))  # judging the set takes time too
    return timed(linear_bound.tightest_fas, graph, deadline=grace, beyond=_UNTIMED_VERTICES)


def _judge_theorem_4(graph: Graph, fas: FeedbackArcSet, witness: FasWitness, nu: Bounds, tau: Bounds) -> str:
    missing, upsets = witness.missing_pairs, witness.upsets
    assert upsets is not None
    plus, where = (" + Λ", f", where Λ = {missing}") if missing else ("", "")
    require(all(len(cycle) == 3 for cycle in fas.packing), "its packing has a cycle that is no triangle")
    of_set = _judge_fas(graph, fas, f"6(k−1){plus}", witness.bound, nu, tau)
    five = f"5(k−1){plus} = {witness.upsets_bound}"
    require(upsets <= witness.upsets_bound, f"k = {witness.k}: its order has {upsets} upsets, more than {five}")
    require(upsets >= tau.lower, f"its order has {upsets} upsets, but τ = {tau}")
    require(upsets == fas.subgraph.count_back_arcs(fas.order), "its order has an upset that is not in its set")
    trivial = f". The bound is trivially met, as the graph has only {graph.m} arcs" * witness.is_trivial(graph.m)
    return f"{of_set}, and a ranking with {upsets} upsets ≤ {five}{where}{trivial}"


def _judge_fas(graph: Graph, fas: FeedbackArcSet, formula: str, bound: int, nu: Bounds, tau: Bounds) -> str:
    """The k−1 cycles are real, so that k is not inflated, and the set is a feedback arc set within the bound."""
    k, size = len(fas.packing) + 1, fas.subgraph.m
    require(_is_packing(graph, fas.packing), f"the {k - 1} cycles that fix k are not a packing")
    require(k - 1 <= nu.upper, f"it found {k - 1} disjoint cycles, but ν = {nu}")
    rows = list(zip(graph.out, fas.subgraph.out, strict=True))
    require(not any(cut & ~row for row, cut in rows), "the set has an arc that the graph has not")
    rest = Graph(tuple(row & ~cut for row, cut in rows))
    require(len(rest.strong_components()) == graph.n, f"k = {k}: a cycle avoids the set of {size} arcs")
    require(size <= bound, f"k = {k}: the set has {size} arcs, more than {formula} = {bound}")
    require(size >= tau.lower, f"it found a feedback arc set of {size} arcs, but τ = {tau}")
    require(sorted(fas.order) == list(range(graph.n)), "its order is no ranking of the vertices")
    return f"at k = {k} it builds a feedback arc set of {size} arcs ≤ {formula} = {bound}"


def _is_packing(graph: Graph, cycles: Sequence[Cycle]) -> bool:
    """`Graph.is_packing`, but fit for a million cycles."""
    if len(cycles) <= _FEW_CYCLES:
        return graph.is_packing(cycles)
    if not all(len(set(cycle)) == len(cycle) >= 3 for cycle in cycles):
        return False
    tails = np.fromiter((v for cycle in cycles for v in cycle), dtype=np.intp)
    heads = np.fromiter((v for cycle in cycles for v in (*cycle[1:], cycle[0])), dtype=np.intp)
    if ((tails < 0) | (tails >= graph.n)).any():
        return False
    unused = graph.matrix()
    unused[tails, heads] = False
    return int(np.count_nonzero(unused)) == graph.m - len(tails)
