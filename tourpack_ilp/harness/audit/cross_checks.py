"""The list of an audit's cross-checks, each with its share of the time, and the loop that runs or reuses them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from tourpack_ilp import api
from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.harness.audit.bound_checks import nu_at_most_tau, triangle_bounds
from tourpack_ilp.harness.audit.cases import WHOLE_SHARE
from tourpack_ilp.harness.audit.opinion_checks import Claim, opinion_check
from tourpack_ilp.harness.audit.paper_checks import NAMES, TRIANGLE_NAMES, PaperChecks
from tourpack_ilp.harness.audit.reuse import Reuse
from tourpack_ilp.harness.audit.self_tests import memory
from tourpack_ilp.harness.audit.sparse_check import sparse_check
from tourpack_ilp.harness.audit.tau_checks import TauClaim, tau_check
from tourpack_ilp.harness.audit.verdicts import judged
from tourpack_ilp.limits import Deadline, clock, interrupted
from tourpack_ilp.paper.witness import FeedbackArcSet
from tourpack_ilp.results import Bounds, Check, FasWitness

_PAPER_SHARE = 0.6  # of the time, for all of the paper's checks together
_CYCLES_SHARE = 0.7  # of the time, for the checks of ν and τ where those of ν₃ follow
_ORACLE_SECONDS = 10.0  # for ν of a kernel or a part. It is budgeted by work, and this is a backstop.
_LISTED_FIRST = ("nu-at-most-tau", "cp-sat", "mip", *NAMES)


@dataclass(frozen=True)
class _Planned:
    """A check, and when it must end. `run` returns None where the check does not apply.

    `held_to` has the bounds that it depends on beside ν and τ. `variant` tells it from others of its name in a store.
    """

    name: str
    limit: Deadline
    run: Callable[[Deadline], Check | None]
    held_to: object = None
    variant: str = ""
    takes_short_cycles: bool = False


class CrossChecks:
    """Most run on the graph without its loops and 2-cycles, each of which adds exactly one to ν and to τ."""

    def __init__(self, graph: Graph, proof: api.Proof, weighted: api.Proof | None, seed: int, reuse: Reuse) -> None:
        evidence, short = proof.evidence, len(graph.short_cycles)
        assert evidence.nu is not None and proof.tau is not None
        self._graph, self._proof, self._weighted, self._seed = graph, proof, weighted, seed
        cycles = [cycle for cycle in evidence.cycles if len(cycle) > 2]
        self._claim = Claim(graph.oriented(), _less(evidence.nu, short), cycles, proof.order)
        self._tau = TauClaim(self._claim.graph, _less(proof.tau, short), proof.order, None, proof.tau == evidence.tau)
        self._reuse = reuse
        self._kind = graph.n, evidence.nu3 is None
        self._self_tests = memory.due(self._kind)

    def run(self, fas: FeedbackArcSet | Exception | None, deadline: Deadline) -> tuple[list[Check], FasWitness | None]:
        """The checks, and Theorem 4's witness. `fas` is its set, if that was built early."""
        of_cycles = deadline.share(_CYCLES_SHARE) if self._proof.evidence.nu3 else deadline
        paper = replace(self._paper(self._claim, of_cycles.share(_PAPER_SHARE)), fas=fas)
        plans = self._of_cycles(paper, of_cycles), self._of_triangles(deadline)
        checks = [check for plan in plans for planned in plan if (check := self._reused_or_run(planned))]
        memory.note(self._kind, all(check.verdict == "pass" and not check.reused for check in checks))
        if paper.witness:
            self._reuse.note("witness", paper.witness)
        checks.sort(key=lambda check: (*_LISTED_FIRST, check.name).index(check.name))
        return checks, paper.witness or self._reuse.recall(FasWitness, "witness")

    def _of_cycles(self, paper: PaperChecks, deadline: Deadline) -> Iterator[_Planned]:
        """In the order in which they run. Each share is of the time that is left when its turn comes."""
        claim, tau, nu3 = self._claim, self._tau, self._proof.evidence.nu3
        yield _at_once("nu-at-most-tau", lambda: nu_at_most_tau(claim, tau.tau, tau.mark))
        yield from _of_the_paper(paper, sorted(NAMES, key=lambda name: name != "theorem-4"))
        yield self._opinion("cp-sat", claim, deadline.share(0.6))
        yield self._of_tau(deadline.share(0.5))
        yield self._opinion("mip", claim, deadline.share(0.8))
        if claim.graph.is_tournament:
            yield _Planned("sparse", Deadline(), lambda _: sparse_check(claim, nu3, self._self_tests), nu3)

    def _of_triangles(self, deadline: Deadline) -> Iterator[_Planned]:
        """A triangle may use an arc of a 2-cycle. The paper's checks leave those out, and so find ν₃ of the rest."""
        evidence, tau, oriented = self._proof.evidence, self._proof.tau, self._claim.graph
        if (nu3 := evidence.nu3) is None:
            return
        nu = evidence.nu
        assert nu is not None and tau is not None
        claim = Claim(self._graph, nu3, evidence.packed_triangles, self._proof.order, triangles=True)
        bounds = _at_once("triangle-bounds", lambda: triangle_bounds(claim, nu, tau, self._tau.mark))
        yield replace(bounds, held_to=nu3, takes_short_cycles=True)
        yield replace(
            self._opinion("triangle-cp-sat", claim, deadline.share(0.5)), held_to=nu3, takes_short_cycles=True
        )
        if self._graph.short_cycles:
            kept = [cycle for cycle in claim.cycles if all(oriented.has_arc(*arc) for arc in cycle_arcs(cycle))]
            claim = replace(claim, graph=oriented, nu=Bounds(len(kept), nu3.upper), cycles=kept)
        for planned in _of_the_paper(self._paper(claim, deadline.share(0.9)), TRIANGLE_NAMES):
            yield replace(planned, held_to=nu3)

    def _paper(self, claim: Claim, deadline: Deadline) -> PaperChecks:
        seed, triangles = self._seed, claim.triangles

        def oracle(smaller: Graph) -> Bounds:
            seconds = deadline.share(0.15).capped(_ORACLE_SECONDS).remaining
            return api.solve(smaller, time_limit=seconds, seed=seed, triangles=triangles).nu

        known = claim.graph, claim.cycles, claim.nu, self._tau.tau
        return PaperChecks(*known, deadline, seed, oracle, claim.order, None, self._self_tests, triangles)

    def _opinion(self, method: str, claim: Claim, limit: Deadline) -> _Planned:
        return _Planned(
            method, limit, partial(opinion_check, method, claim, seed=self._seed, self_tests=self._self_tests)
        )

    def _of_tau(self, limit: Deadline) -> _Planned:
        claims, variant = [self._tau], ""
        if self._weighted:
            evidence = self._weighted.evidence
            assert evidence.tau is not None
            claims.append(TauClaim(self._graph, evidence.tau, self._weighted.order, evidence.weights))
            variant = self._reuse.weights_key()
        run = partial(tau_check, claims, seed=self._seed, self_tests=self._self_tests)
        return _Planned("tau-ilp", limit, run, claims[-1], variant)

    def _reused_or_run(self, planned: _Planned) -> Check | None:
        key, basis = f"{planned.name} {planned.variant}".strip(), f"{self._claim.nu}; {self._tau}; {planned.held_to}"
        if check := self._reuse.check(key, basis):
            return check
        started, seconds = clock.now(), planned.limit.remaining
        if (check := planned.run(planned.limit)) is None:
            return None
        if self._graph.short_cycles and not planned.takes_short_cycles:
            check = replace(check, detail=f"without loops and 2-cycles, {check.detail}")
        if check.verdict == "pass" and not interrupted():
            was_hurried = clock.now() - started >= WHOLE_SHARE * seconds
            self._reuse.note(key, check, basis, was_hurried and check.scope == "part")
        else:
            self._reuse.forget(key)
        return check


def _at_once(name: str, check: Callable[[], str]) -> _Planned:
    return _Planned(name, Deadline(), lambda _: judged(name, lambda _: check()))


def _of_the_paper(paper: PaperChecks, names: Sequence[str]) -> Iterator[_Planned]:
    return (_Planned(name, paper.deadline, partial(lambda name, _: paper.run(name), name)) for name in names)


def _less(bounds: Bounds, short: int) -> Bounds:
    return Bounds(max(0, bounds.lower - short), bounds.upper - short)
