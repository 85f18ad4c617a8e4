"""The audit: ν with its certificate, then every cross-check, on as much of the graph as it can reach."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tourpack_ilp import api
from tourpack_ilp.certificate import Evidence, judge
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.harness.audit.coin_flips import coin_flips
from tourpack_ilp.harness.audit.opinion_checks import Claim, load_solvers, opinion_check
from tourpack_ilp.harness.audit.paper_checks import early_fas, paper_checks
from tourpack_ilp.harness.audit.verdicts import judged, require
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.paper.witness import FeedbackArcSet
from tourpack_ilp.results import Audit, Bounds, Check, FasWitness
from tourpack_ilp.workers.worker import tell

# The search leaves the checks these seconds and this share of the limit, but no more than the last share or a minute.
# On elections of up to 2,214 vertices, 8 s are enough for all of them to run.
_KEPT_SECONDS, _KEPT_SHARE, _MOST_KEPT_SHARE, _MOST_KEPT_SECONDS = 8.0, 0.05, 0.25, 60.0
_MOST_SLOWED = 1.6  # times as long is kept where the search had to share its cores. τ then still has a few seconds.
_EARLY_VERTICES = 300  # past this the solvers are loaded before the search, which may use all of its time
_NU_SHARE = 0.75  # of the search's time. If ν is still open then, τ has its turn.
_MOST_SECONDS = 10.0  # for a quick τ, and for ν of a kernel. They are budgeted by work, and this is a backstop.
_MOST_TRACED = 50_000  # cycles that are each matched with an upset. More are only counted.


def audit(
    graph: Any,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Callable[[Bounds], None] | None = None,
    digraph: bool = False,
) -> Audit:
    """Prove ν, compare every other method with it, and check the paper's bounds.

    `progress` is called with the bounds on ν as the search goes on. A `digraph` may have loops and 2-cycles. They
    count in ν and τ, and the cross-checks run on what is left without them.

    >>> audit(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).verdict
    'pass'
    """
    graph = as_graph(graph, digraph=digraph)
    started, deadline = time.monotonic(), Deadline.after(time_limit)
    oriented = graph.oriented()
    fas = early_fas(oriented, deadline)
    try:
        evidence, tau, order = _search(graph, deadline, seed, progress)
    except SolverError as error:
        return unaudited(graph, Check("certificate", "fail", str(error)))
    assert evidence.nu is not None
    nu, certificate = evidence.nu, evidence.certificate(graph)
    verdict = judge(certificate)
    if not verdict:  # nothing that the search said can be used, but the rest can still be checked
        nu, tau, evidence = _trivial(graph)
        order = evidence.order
    of_the_proof = (
        Check("certificate", "pass", f"{verdict.reason}: {evidence.reason()}")
        if verdict
        else Check("certificate", "fail", f"the checker rejected the proof: {verdict.reason}")
    )
    short = len(graph.short_cycles)
    claim = Claim(oriented, _less(nu, short), [cycle for cycle in evidence.cycles if len(cycle) > 2], order)
    checks, witness = _cross_checks(claim, _less(tau, short), fas, deadline, seed)
    if short:
        checks = [replace(check, detail=f"without loops and 2-cycles, {check.detail}") for check in checks]
    return replace(
        _record(graph, evidence, nu, tau, (of_the_proof, *checks)),
        order=graph.named(order),
        certified=verdict.valid,
        tau_certified=verdict.valid and tau == evidence.tau,
        theorem_4=witness,
        coin_flips=coin_flips(graph, deadline.capped(_MOST_SECONDS), seed) if verdict else None,
        seconds=time.monotonic() - started,
        certificate=certificate if verdict else None,
    )


def _cross_checks(
    claim: Claim, tau: Bounds, fas: FeedbackArcSet | None, deadline: Deadline, seed: int
) -> tuple[list[Check], FasWitness | None]:
    def oracle(smaller: Graph) -> Bounds:
        return api.solve(smaller, time_limit=deadline.share(0.1).capped(_MOST_SECONDS).remaining, seed=seed).nu

    of_paper, witness = paper_checks(
        claim.graph, claim.cycles, claim.nu, tau, deadline.share(0.7), seed, oracle, claim.order, fas
    )
    checks = [
        judged("nu-at-most-tau", lambda _: _nu_at_most_tau(claim, tau)),
        opinion_check("cp-sat", claim, deadline.share(0.75), seed),
        opinion_check("mip", claim, deadline.share(0.8), seed),
    ]
    return checks + of_paper, witness


def _less(bounds: Bounds, short: int) -> Bounds:
    """Each loop and 2-cycle adds exactly one to ν and to τ."""
    return Bounds(max(0, bounds.lower - short), bounds.upper - short)


def audit_for_batch(
    graph: Graph, time_limit: float, seed: int, keep_certificate: bool = False, watched: bool = False
) -> Audit:
    """An audit in a worker. Its certificate can be large to send, so it is dropped unless it is wanted."""
    progress = (lambda nu: tell((graph.name, nu))) if watched else None
    result = audit(graph, time_limit=time_limit, seed=seed, progress=progress)
    return result if keep_certificate else replace(result, certificate=None)


def unaudited(graph: Graph, why: Check) -> Audit:
    """The record of an audit that broke off: it knows only what holds of every graph."""
    nu, tau, evidence = _trivial(graph)
    return _record(graph, evidence, nu, tau, (why,))


def _record(graph: Graph, evidence: Evidence, nu: Bounds, tau: Bounds, checks: tuple[Check, ...]) -> Audit:
    cycles, order = tuple(map(graph.named, evidence.cycles)), graph.named(evidence.order)
    return Audit(graph, nu, tau, checks, False, False, cycles, order, evidence.reason(), None, 0.0)


def _trivial(graph: Graph) -> tuple[Bounds, Bounds, Evidence]:
    bounds = Bounds(0, graph.count_back_arcs(range(graph.n)))
    return bounds, bounds, Evidence(bounds, bounds, [], list(range(graph.n)))


def _search(
    graph: Graph, deadline: Deadline, seed: int, progress: Callable[[Bounds], None] | None
) -> tuple[Evidence, Bounds, list[int]]:
    """The evidence, τ as far as the engine knows it, and the ranking to show."""
    limit = deadline.remaining
    kept = min(_KEPT_SECONDS + _KEPT_SHARE * limit, _MOST_KEPT_SHARE * limit, _MOST_KEPT_SECONDS)
    searching = deadline.sparing(kept)
    if graph.n > _EARLY_VERTICES and not searching.expired:
        load_solvers()
    started, worked = time.monotonic(), time.process_time()
    engine, _ = api.start(graph, searching.remaining, seed)
    engine.pack(searching.share(_NU_SHARE), watcher=progress)
    slowed = (time.monotonic() - started) / max(time.process_time() - worked, 1e-3)
    searching = deadline.sparing(kept * min(max(slowed, 1), _MOST_SLOWED))
    if progress:
        progress(engine.nu)
    if engine.nu.exact:
        engine.rank(searching.capped(_MOST_SECONDS), quick=True)
    else:
        engine.rank(searching)
        engine.pack(searching, watcher=progress)
    evidence = engine.evidence(nu=True, tau=True)
    order = api.sensible_ranking(graph, evidence)
    assert evidence.tau is not None
    return evidence, Bounds(engine.tau.lower, evidence.tau.upper), order


def _nu_at_most_tau(claim: Claim, tau: Bounds) -> str:
    """Each cycle of the packing needs an upset of its own in the ranking, however open ν and τ may be."""
    graph, nu, cycles = claim.graph, claim.nu, claim.cycles
    require(sorted(claim.order) == list(range(graph.n)), "the ranking does not hold each vertex once")
    upsets = graph.count_back_arcs(claim.order)
    require(upsets == tau.upper, f"the ranking has {upsets} upsets, but τ = {tau}")
    require(len(cycles) == nu.lower, f"the packing has {len(cycles)} cycles, but ν = {nu}")
    if len(cycles) <= _MOST_TRACED:
        place = {v: i for i, v in enumerate(claim.order)}
        climbs = {(cycle[(i := _first(cycle, place)) - 1], cycle[i]) for cycle in cycles}
        own = sum(graph.has_arc(*arc) for arc in climbs)
        require(own == len(cycles), f"only {own} of the {len(cycles)} cycles have an upset of their own")
    require(nu.lower <= tau.lower and nu.upper <= tau.upper, f"ν = {nu}, but τ = {tau}")
    if nu.upper <= tau.lower:
        return f"ν = {nu} ≤ τ = {tau}"
    return f"the packing's {nu.lower:,} cycles ≤ the ranking's {upsets:,} upsets; ν = {nu} and τ = {tau} overlap"


def _first(cycle: Cycle, place: dict[int, int]) -> int:
    """Where the cycle has its best-ranked vertex, which it enters by an upset."""
    return cycle.index(min(cycle, key=place.__getitem__))
