"""The list of an audit's cross-checks, each with its share of the time, and the loop that runs or reuses them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from tourpack_ilp import api, store
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit.cases import WHOLE_SHARE
from tourpack_ilp.harness.audit.opinion_checks import Claim, opinion_check
from tourpack_ilp.harness.audit.order_check import nu_at_most_tau
from tourpack_ilp.harness.audit.paper_checks import NAMES, PaperChecks
from tourpack_ilp.harness.audit.reuse import Reuse
from tourpack_ilp.harness.audit.self_tests import SelfTests, memory
from tourpack_ilp.harness.audit.tau_checks import TauClaim, tau_check
from tourpack_ilp.harness.audit.verdicts import judged
from tourpack_ilp.limits import Deadline, clock, interrupted
from tourpack_ilp.paper.witness import FeedbackArcSet
from tourpack_ilp.results import Bounds, Check, FasWitness

_PAPER_SHARE = 0.6  # of the time, for all of the paper's checks together
_ORACLE_SECONDS = 10.0  # for ν of a kernel or a part. It is budgeted by work, and this is a backstop.
_LISTED_FIRST = ("nu-at-most-tau", "cp-sat", "mip", *NAMES)


@dataclass(frozen=True)
class _Planned:
    """A check, with its share of the time that is left when its turn comes.

    `held_to` has the bounds that it depends on beside ν and τ. `variant` tells it from others of its name in a store.
    """

    name: str
    share: float
    run: Callable[[Deadline], Check]
    held_to: object = None
    variant: str = ""


class CrossChecks:
    """On a graph without its loops and 2-cycles, each of which adds exactly one to ν and to τ."""

    def __init__(self, graph: Graph, proof: api.Proof, weighted: api.Proof | None, seed: int) -> None:
        evidence, short = proof.evidence, len(graph.short_cycles)
        assert evidence.nu is not None and proof.tau is not None
        self._graph, self._weighted, self._seed = graph, weighted, seed
        cycles = [cycle for cycle in evidence.cycles if len(cycle) > 2]
        self._claim = Claim(graph.oriented(), _less(evidence.nu, short), cycles, proof.order)
        self._tau = TauClaim(self._claim.graph, _less(proof.tau, short), proof.order, None, proof.tau == evidence.tau)

    def run(
        self, fas: FeedbackArcSet | Exception | None, reuse: Reuse, deadline: Deadline
    ) -> tuple[list[Check], FasWitness | None]:
        """The checks, and Theorem 4's witness. `fas` is its set, if that was built early."""
        claim, tau, seed = self._claim, self._tau.tau, self._seed

        def oracle(smaller: Graph) -> Bounds:
            return api.solve(smaller, time_limit=deadline.share(0.1).capped(_ORACLE_SECONDS).remaining, seed=seed).nu

        self_tests, limit = memory.due(claim.graph.n), deadline.share(_PAPER_SHARE)
        paper = PaperChecks(claim.graph, claim.cycles, claim.nu, tau, limit, seed, oracle, claim.order, fas, self_tests)
        checks = [self._reused_or_run(planned, reuse, deadline) for planned in self._plan(paper, self_tests)]
        memory.note(claim.graph.n, all(check.verdict == "pass" and not check.reused for check in checks))
        if paper.witness:
            reuse.note("witness", paper.witness)
        checks.sort(key=lambda check: (*_LISTED_FIRST, check.name).index(check.name))
        return checks, paper.witness or reuse.recall(FasWitness, "witness")

    def _plan(self, paper: PaperChecks, self_tests: SelfTests) -> Iterator[_Planned]:
        """In the order in which they run. Theorem 4 is early, since it runs even after the time limit."""
        claim, tau, seed = self._claim, self._tau, self._seed
        mark = "*" * (not tau.is_certified)
        yield _Planned(
            "nu-at-most-tau", 1, lambda _: judged("nu-at-most-tau", lambda _: nu_at_most_tau(claim, tau.tau, mark))
        )
        for name in sorted(NAMES, key=lambda name: name != "theorem-4"):
            yield _Planned(name, _PAPER_SHARE, partial(lambda name, _: paper.run(name), name))
        yield _Planned("cp-sat", 0.6, lambda limit: opinion_check("cp-sat", claim, limit, seed, self_tests))
        yield self._of_tau(self_tests)
        yield _Planned("mip", 0.8, lambda limit: opinion_check("mip", claim, limit, seed, self_tests))

    def _of_tau(self, self_tests: SelfTests) -> _Planned:
        claims, variant = [self._tau], ""
        if self._weighted:
            evidence = self._weighted.evidence
            assert evidence.tau is not None
            claims.append(TauClaim(self._graph, evidence.tau, self._weighted.order, evidence.weights))
            variant = store.key(self._graph, weighted=True)
        return _Planned(
            "tau-ilp", 0.5, lambda limit: tau_check(claims, limit, self._seed, self_tests), claims[-1], variant
        )

    def _reused_or_run(self, planned: _Planned, reuse: Reuse, deadline: Deadline) -> Check:
        key, basis = f"{planned.name} {planned.variant}".strip(), f"{self._claim.nu}; {self._tau}; {planned.held_to}"
        if check := reuse.check(key, basis):
            return check
        limit = deadline.share(planned.share)
        started, seconds = clock.now(), limit.remaining
        check = planned.run(limit)
        if self._graph.short_cycles:
            check = replace(check, detail=f"without loops and 2-cycles, {check.detail}")
        if check.verdict == "pass" and not interrupted():
            was_hurried = clock.now() - started >= WHOLE_SHARE * seconds
            reuse.note(key, check, basis, was_hurried and check.scope == "part")
        return check


def _less(bounds: Bounds, short: int) -> Bounds:
    return Bounds(max(0, bounds.lower - short), bounds.upper - short)
