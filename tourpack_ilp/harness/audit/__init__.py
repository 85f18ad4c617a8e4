"""The audit: ν with its certificate, then every cross-check that is in reach."""

import time
from dataclasses import replace
from typing import Any

from tourpack_ilp import api
from tourpack_ilp.certificate import Evidence, judge
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit.paper_checks import paper_checks
from tourpack_ilp.harness.audit.verdicts import OutOfReach, judged, require
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Audit, Bounds, Check

_SEARCH_SHARE = 0.9  # of the time limit; the rest is kept for the cross-checks
_MOST_SECONDS = 10.0  # for one cross-check. They are budgeted by work, and this is a backstop.


def audit(graph: Any, *, time_limit: float = DEFAULT_TIME_LIMIT, seed: int = 0) -> Audit:
    """Prove ν, compare every other method with it, and check the paper's bounds.

    >>> audit(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).verdict
    'pass'
    """
    graph = as_graph(graph)
    api.warm_up()
    started, deadline = time.monotonic(), Deadline.after(time_limit)
    try:
        evidence, tau = _search(graph, deadline, seed)
    except SolverError as error:
        return unaudited(graph, Check("certificate", "fail", str(error)))
    assert evidence.nu is not None
    nu, certificate = evidence.nu, evidence.certificate(graph)
    verdict = judge(certificate)
    if not verdict:  # nothing that the search said can be used, but the rest can still be checked
        nu, tau, evidence = _trivial(graph)

    def oracle(smaller: Graph) -> Bounds:
        return api.solve(smaller, time_limit=deadline.capped(_MOST_SECONDS).remaining, seed=seed).nu

    of_paper, witness = paper_checks(graph, evidence.cycles, nu, tau, deadline.share(0.6), seed, oracle)
    checks = (
        Check("certificate", "pass", f"{verdict.reason}: {evidence.reason()}")
        if verdict
        else Check("certificate", "fail", f"the checker rejected the proof: {verdict.reason}"),
        judged("nu-at-most-tau", lambda: (_nu_at_most_tau(graph, evidence, nu, tau), 0)),
        judged("cp-sat", lambda: (_agrees("cp-sat", graph, nu, deadline.share(0.5), seed), 0)),
        judged("mip", lambda: (_agrees("mip", graph, nu, deadline, seed), 0)),
        *of_paper,
    )
    return replace(
        _record(graph, evidence, nu, tau, checks),
        certified=verdict.valid,
        tau_certified=verdict.valid and tau == evidence.tau,
        theorem_4=witness,
        seconds=time.monotonic() - started,
        certificate=certificate if verdict else None,
    )


def audit_for_batch(graph: Graph, time_limit: float, seed: int) -> Audit:
    """An audit without its certificate, which is large to send from a worker and which the checker has seen."""
    return replace(audit(graph, time_limit=time_limit, seed=seed), certificate=None)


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


def _search(graph: Graph, deadline: Deadline, seed: int) -> tuple[Evidence, Bounds]:
    engine, _ = api.start(graph, deadline.remaining, seed)
    engine.pack(deadline.share(_SEARCH_SHARE))
    engine.rank(deadline.share(0.3).capped(_MOST_SECONDS), quick=True)
    return engine.evidence(nu=True, tau=True), engine.tau


def _nu_at_most_tau(graph: Graph, evidence: Evidence, nu: Bounds, tau: Bounds) -> str:
    upsets = graph.count_back_arcs(evidence.order)
    require(upsets == tau.upper, f"the ranking has {upsets} upsets, but τ = {tau}")
    require(nu.lower <= tau.lower, f"ν = {nu}, but τ = {tau}")
    if nu.upper > tau.lower:
        raise OutOfReach(f"the intervals overlap: ν = {nu} and τ = {tau}")
    return f"ν = {nu} ≤ τ = {tau}"


def _agrees(method: str, graph: Graph, nu: Bounds, deadline: Deadline, seed: int) -> str:
    if deadline.expired:
        raise OutOfReach("no time was left")
    outcome = api.run_method(method, graph, None, deadline.capped(_MOST_SECONDS).remaining, seed, quick=True)
    require(outcome.nu.overlaps(nu), f"it says ν = {outcome.nu}, but the certificate proves ν = {nu}")
    if not outcome.nu.exact:
        raise OutOfReach(f"within the audit's budget it says only ν = {outcome.nu}: {outcome.detail}")
    if not nu.exact:
        raise OutOfReach(f"it says ν = {outcome.nu}, which the proved ν = {nu} can neither confirm nor refute")
    return f"ν = {outcome.nu} too: {outcome.detail}"
