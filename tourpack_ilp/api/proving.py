"""`prove`: the one way from a graph to a certificate that the checker has accepted."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tourpack_ilp.api import searching
from tourpack_ilp.api.ranking import fas, sensible_ranking
from tourpack_ilp.certificate import Evidence, Goals, whole_weights
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds, Json


@dataclass(frozen=True)
class Proof:
    """The checker has accepted `certificate`, which holds `evidence`. Weights count in whole units there.

    `order` is the ranking to show. `tau` is that of the evidence, or an exact value by the subset recurrence.
    """

    evidence: Evidence
    certificate: Json
    order: list[int]
    tau: Bounds | None


def prove(
    graph: Graph,
    goals: Goals,
    *,
    time_limit: float,
    seed: int = 0,
    start: Sequence[Json] = (),
    store: str | os.PathLike[str] | None = None,
    progress: Callable[[Bounds], None] | None = None,
) -> Proof:
    """Raises SolverError where the checker rejects what the search found."""
    from tourpack_ilp.engine.triangles.driver import triangle_evidence

    if goals.weighted or goals.winners or goals.places:
        found = fas(
            graph, weighted=goals.weighted, winners=goals.winners, places=goals.places, time_limit=time_limit, seed=seed
        )
        assert found.certificate is not None
        evidence = Evidence(tau=Bounds(**found.certificate["tau"]), order=found.certificate["order"])
        evidence.ranking = found.certificate.get("ranking", [])
        evidence.weights = whole_weights(graph) if goals.weighted else None
        return Proof(evidence, found.certificate, list(map(graph.labels.index, found.order)), evidence.tau)
    if not (goals.nu or goals.tau):
        evidence = triangle_evidence(graph, goals.k, Deadline.after(time_limit), seed, progress)
        return Proof(evidence, searching.accepted(graph, evidence), evidence.order, None)
    engine, deadline = searching.start(graph, time_limit, seed)
    if goals.nu:
        engine.pack(deadline.share(0.75 if goals.tau else 1), goals.k, progress)
    if goals.tau:
        engine.rank(deadline, quick=goals.quick_tau and engine.nu.exact)
    if goals.nu:
        engine.pack(deadline, goals.k, progress)
    evidence = engine.evidence(nu=goals.nu, tau=goals.tau)
    order = sensible_ranking(graph, evidence) if goals.tau else evidence.order
    if goals.nu3:
        evidence.nu3 = Bounds(sum(len(cycle) == 3 for cycle in evidence.cycles), (evidence.nu or engine.tau).upper)
    tau = evidence.tau and Bounds(engine.tau.lower, evidence.tau.upper)
    return Proof(evidence, searching.accepted(graph, evidence), order, tau)


def quick_upsets(graph: Graph, *, time_limit: float, seed: int) -> int:
    """The upsets of the search's first ranking."""
    return searching.start(graph, time_limit, seed)[0].tau.upper
