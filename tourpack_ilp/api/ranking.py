"""`fas`: τ with a ranking."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from tourpack_ilp.api.searching import accepted, start
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Bounds, Json, Ranking
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from tourpack_ilp.engine.driver import Engine


def fas(
    graph: Any,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Callable[[Bounds], None] | None = None,
) -> Ranking:
    """The size τ of a smallest feedback arc set, with a ranking that has that many upsets.

    `certified` is false where the lower bound rests on the subset recurrence or on a solver. The certificate then
    claims the weaker bound that the checker can confirm.

    >>> fas(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).tau
    Bounds(lower=1, upper=1)
    """
    graph = as_graph(graph)
    engine, deadline = start(graph, time_limit, seed)
    engine.rank(deadline, watcher=progress)
    evidence = engine.evidence(nu=False, tau=True)
    return as_ranking(graph, engine, evidence, accepted(graph, evidence))


def as_ranking(graph: Graph, engine: Engine, evidence: Evidence, certificate: Json) -> Ranking:
    tau, arcs = engine.tau, tuple(map(graph.named, graph.back_arcs(evidence.order)))
    return Ranking(
        graph, tau, graph.named(evidence.order), arcs, tau == evidence.tau, _tau_reason(engine, evidence), certificate
    )


def _tau_reason(engine: Engine, evidence: Evidence) -> str:
    """Why no ranking has fewer upsets than the lower bound on τ."""
    if engine.tau != evidence.tau:
        return f"the lower bound is the word of {' and '.join(engine.tau_sources)}; the checker confirms {evidence.tau}"
    if evidence.fractional:
        return f"it takes {counted(engine.tau.lower, 'arc')} to meet a fractional packing of cycles"
    return f"it takes {counted(engine.tau.lower, 'arc')} to meet as many arc-disjoint cycles"
