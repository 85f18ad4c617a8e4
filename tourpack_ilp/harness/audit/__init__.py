"""The audit: ν and τ with their certificate, then every cross-check, on as much of the graph as it can reach."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from tourpack_ilp import api
from tourpack_ilp.api.proving import Folder, Watcher
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit.coin_flips import coin_flips
from tourpack_ilp.harness.audit.cross_checks import CrossChecks
from tourpack_ilp.harness.audit.opinion_checks import MODULES
from tourpack_ilp.harness.audit.paper_checks import early_fas
from tourpack_ilp.harness.audit.reuse import Reuse
from tourpack_ilp.harness.audit.verdicts import opinion
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline, interrupted
from tourpack_ilp.results import Audit, Bounds, Check, CoinFlips
from tourpack_ilp.store import Store
from tourpack_ilp.workers.worker import tell

# The search leaves the checks these seconds and this share of the limit, but no more than the last share or a minute.
# On elections of up to 2,214 vertices, 11 s are enough for all of them to run.
_KEPT_SECONDS, _KEPT_SHARE, _MOST_KEPT_SHARE, _MOST_KEPT_SECONDS = 11.0, 0.05, 0.25, 60.0
_EARLY_VERTICES = 300  # past this the solvers are loaded before the search, which may use all of its time
# A store notes that τ has had its quick search, which is repeated only under a longer limit, if it took more than this
# share of its time. Otherwise every audit of a settled set would search each open τ again.
_TAU_SEARCH, _AMPLE_SHARE = "search for τ", 0.5
_FLIPPING_SECONDS = 10.0  # the coin flips are budgeted by work, and this is a backstop


def audit(
    graph: Any,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Watcher | None = None,
    digraph: bool = False,
    weighted: bool = False,
    triangles: bool = False,
    store: Folder | None = None,
) -> Audit:
    """Prove ν, bound τ, compare every other method with them, and check the paper's bounds.

    `weighted` also proves τ by weight, and `triangles` also ν₃. A `store` is a folder of earlier proofs and checks,
    which are used again. `progress` is called with the bounds on ν as the search goes on. A `digraph` may have loops
    and 2-cycles. They count in ν and τ, and the cross-checks run on what is left without them.

    >>> audit(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).verdict
    'pass'
    """
    goals = api.Goals(nu=True, nu3=triangles, tau=True, quick_tau=True)
    return _audit(
        as_graph(graph, weighted=weighted, digraph=digraph), goals, weighted, time_limit, seed, store, progress
    )


def audit_for_batch(
    graph: Graph,
    time_limit: float,
    seed: int,
    keep_certificate: bool = False,
    watched: bool = False,
    weighted: bool = False,
    triangles: bool = False,
    store: Folder | None = None,
    settle_tau: bool = False,
) -> Audit:
    """An audit in a worker. Its certificates can be large to send, so they are dropped unless they are wanted.

    With `settle_tau`, the search goes on with τ for as long as with ν.
    """
    goals = api.Goals(nu=True, nu3=triangles, tau=True, quick_tau=not settle_tau)
    progress = (lambda nu: tell((graph.name, nu))) if watched else None
    result = _audit(graph, goals, weighted, time_limit, seed, store, progress)
    return result if keep_certificate else replace(result, certificate=None, weighted_certificate=None)


def unaudited(graph: Graph, why: Check) -> Audit:
    """The record of an audit that broke off: it knows only what holds of every graph."""
    bounds = Bounds(0, graph.count_back_arcs(range(graph.n)))
    reason = Evidence(bounds, bounds).reason()
    return Audit(graph, bounds, bounds, (why,), False, False, (), graph.labels, reason, None, 0.0)


def _audit(
    graph: Graph,
    goals: api.Goals,
    weighted: bool,
    time_limit: float,
    seed: int,
    store: Folder | None,
    progress: Watcher | None,
) -> Audit:
    started, deadline = time.monotonic(), Deadline.after(time_limit)
    reuse = Reuse(None if store is None else Store(store), graph, seed, time_limit)
    kept = min(_KEPT_SECONDS + _KEPT_SHARE * time_limit, _MOST_KEPT_SHARE * time_limit, _MOST_KEPT_SECONDS)
    searching = deadline.sparing(kept)
    fas = early_fas(graph.oriented(), deadline) if reuse.is_empty else None
    if graph.n > _EARLY_VERTICES and reuse.is_empty and not searching.expired:
        _load_solvers()
    goals = replace(goals, any_tau=goals.quick_tau and reuse.recall(Bounds, _TAU_SEARCH) is not None)
    ample = searching.share(_AMPLE_SHARE)
    try:
        proof, by_weight = _search(graph, goals, weighted, searching, seed, store, progress)
    except SolverError as error:
        return unaudited(graph, Check("certificate", "fail", str(error)))
    if proof.evidence.tau and not goals.any_tau and not interrupted():
        reuse.note(_TAU_SEARCH, proof.evidence.tau, was_hurried=ample.expired)
    proof = _as_asked(proof, goals, reuse)
    if progress and proof.evidence.nu:
        progress(proof.evidence.nu)
    checks, witness = CrossChecks(graph, proof, by_weight, seed, reuse).run(fas, deadline)
    chance = reuse.recall(CoinFlips, "coin flips")
    if not chance and (chance := coin_flips(graph, deadline.capped(_FLIPPING_SECONDS), seed)):
        reuse.note("coin flips", chance, was_hurried=deadline.expired)
    reuse.keep()
    result = _record(graph, proof, by_weight)
    checks = [*result.checks, *checks]
    return replace(
        result, checks=tuple(checks), theorem_4=witness, coin_flips=chance, seconds=time.monotonic() - started
    )


def _load_solvers() -> None:
    """That takes a second or more, the first time."""
    for module in MODULES.values():
        with suppress(Exception):  # its check loads it again, and says what went wrong
            opinion(module)


def _search(
    graph: Graph,
    goals: api.Goals,
    weighted: bool,
    deadline: Deadline,
    seed: int,
    store: Folder | None,
    progress: Watcher | None,
) -> tuple[api.Proof, api.Proof | None]:
    """τ by weight has a certificate of its own. It gets half of the time first, and then what the rest has left."""
    prove = partial(api.prove, graph, seed=seed, store=store)
    if not weighted:
        return prove(goals, time_limit=deadline.remaining, progress=progress), None
    weighing = api.Goals(tau=True, weighted=True)
    by_weight = prove(weighing, time_limit=deadline.remaining / 2)
    enough = deadline.share(0.8)
    proof = prove(goals, time_limit=deadline.remaining, progress=progress)
    assert by_weight.evidence.tau is not None
    if not by_weight.evidence.tau.exact and not enough.expired:
        by_weight = prove(weighing, time_limit=deadline.remaining, start=[by_weight.certificate])
    return proof, by_weight


def _as_asked(proof: api.Proof, goals: api.Goals, reuse: Reuse) -> api.Proof:
    """A stored certificate may prove ν₃ unasked. It does not hold a τ that is exact and not certified."""
    evidence, name = proof.evidence, "uncertified τ"
    if proof.tau and proof.tau != evidence.tau:
        reuse.note(name, proof.tau, str(evidence.tau))
    tau = reuse.recall(Bounds, name, str(evidence.tau)) or proof.tau
    return replace(proof, evidence=evidence if goals.nu3 else replace(evidence, nu3=None), tau=tau)


def _record(graph: Graph, proof: api.Proof, by_weight: api.Proof | None) -> Audit:
    """With the check `certificate` alone. `prove` returns only what the checker has accepted."""
    evidence = proof.evidence
    assert evidence.nu is not None and proof.tau is not None
    claims = ", ".join(f"{name} = {claim}" for name in ("nu", "nu3", "tau") if (claim := getattr(evidence, name)))
    of_triangles = f", and {evidence.reason(triangles=True)}" if evidence.nu3 and evidence.triangles else ""
    check = Check("certificate", "pass", f"proves {claims}: {evidence.reason()}{of_triangles}")
    result = Audit(
        graph,
        evidence.nu,
        proof.tau,
        (check,),
        certified=True,
        tau_certified=proof.tau == evidence.tau,
        cycles=tuple(map(graph.named, evidence.cycles)),
        order=graph.named(proof.order),
        proof=evidence.reason(),
        theorem_4=None,
        seconds=0.0,
        certificate=proof.certificate,
        nu3=evidence.nu3,
        triangles=tuple(map(graph.named, evidence.packed_triangles)) if evidence.nu3 else (),
    )
    if by_weight is None:
        return result
    assert by_weight.evidence.tau is not None and by_weight.evidence.weights is not None
    tau = api.in_units(by_weight.evidence.tau, by_weight.evidence.weights.scale)
    detail = f"{check.detail}. Another proves weighted tau = {tau}: {by_weight.evidence.tau_reason()}"
    return replace(
        result,
        checks=(replace(check, detail=detail),),
        weighted_tau=tau,
        weighted_order=graph.named(by_weight.order),
        weighted_certificate=by_weight.certificate,
    )
