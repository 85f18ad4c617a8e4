"""`fas`: τ with a ranking."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from tourpack_ilp.api.searching import accepted, start
from tourpack_ilp.certificate import Evidence, whole_weights
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, Json, Ranking
from tourpack_ilp.weights import WholeWeights

if TYPE_CHECKING:
    from tourpack_ilp.engine.ranking.ranker import Ranker


def fas(
    graph: Any,
    *,
    weighted: bool = False,
    winners: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Callable[[Bounds], None] | None = None,
) -> Ranking:
    """The size τ of a smallest feedback arc set, with a ranking that has that many upsets.

    With `weighted`, τ is the least total weight against a ranking: of games won, votes, matrix entries or the edge
    attribute "weight". With `winners`, the result also says who can come first, and whether one ranking alone is best.
    At the time limit τ is a certified interval.

    >>> sorted(fas(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), winners=True).winners)
    ['0', '1', '2']
    >>> fas([[0, 5, 0], [1, 0, 4], [2, 0, 0]], weighted=True).tau
    Bounds(lower=3, upper=3)
    """
    from tourpack_ilp.engine import tuning
    from tourpack_ilp.engine.ranking.ranker import Ranker
    from tourpack_ilp.engine.ranking.winners import with_winners

    graph = as_graph(graph, weighted=weighted)
    if weighted:
        deadline, weights = Deadline.after(time_limit), whole_weights(graph)
        deadline = deadline.sparing(len(weights.entries) * tuning.WEIGHT_SECONDS)
        ranker = Ranker.weighted(graph.n, weights, seed)
    else:
        engine, deadline = start(graph, time_limit, seed)
        ranker, weights = engine.ranker, None
    scale = weights.scale if weights else 1
    ranker.rank(deadline, watcher=progress and (lambda tau: progress(_in_units(tau, scale))))
    evidence = with_winners(ranker, deadline) if winners and ranker.certified_tau.exact else ranker.evidence()
    evidence.weights = weights
    ranking = as_ranking(graph, ranker, evidence, accepted(graph, evidence))
    return _with_claims(ranking, evidence) if winners else ranking


def as_ranking(graph: Graph, ranker: Ranker, evidence: Evidence, certificate: Json) -> Ranking:
    tau, order, weights = ranker.tau, evidence.order, evidence.weights
    certified, detail = tau == evidence.tau, evidence.tau_reason()
    if not certified:
        detail = f"the lower bound is the word of the subset recurrence; the checker confirms {evidence.tau}"
    rival = next(iter(evidence.optima["orders"]), None) if evidence.optima else ranker.rival()
    if rival and _cost(graph, weights, rival) != tau.upper:
        raise SolverError(f"{graph.name}: the search's second ranking is not as good as its first")
    ranking = Ranking(graph, tau, graph.named(order), (), certified, detail, certificate)
    ranking = replace(ranking, rival=graph.named(rival) if rival else None)
    if weights is None:
        return replace(ranking, arcs=tuple(map(graph.named, graph.back_arcs(order))))
    place = {v: i for i, v in enumerate(order)}
    against = sorted((place[u], place[v], w) for u, v, w in weights.entries if place[u] >= place[v])
    return replace(
        ranking,
        tau=_in_units(tau, weights.scale),
        arcs=tuple((ranking.order[u], ranking.order[v]) for u, v, _ in against),
        weighted=True,
        weights=tuple(_number(w, weights.scale) for *_, w in against),
    )


def _cost(graph: Graph, weights: WholeWeights | None, order: list[int]) -> int:
    if weights is None:
        return graph.count_back_arcs(order)
    place = {v: i for i, v in enumerate(order)}
    return sum(w for u, v, w in weights.entries if place[u] >= place[v])


def _with_claims(ranking: Ranking, evidence: Evidence) -> Ranking:
    """Only what the certificate claims, and the checker has so accepted. Vertices come in the order of the ranking."""
    claims = evidence.optima or {"winners": [], "losers": [], "unique": None}
    winners, losers = set(claims["winners"]), set(claims["losers"])
    return replace(
        ranking,
        winners=ranking.graph.named(v for v in evidence.order if v in winners),
        undecided=ranking.graph.named(v for v in evidence.order if v not in winners and v not in losers),
        unique=claims["unique"],
    )


def _number(units: int, scale: int) -> float:
    return units // scale if units % scale == 0 else units / scale


def _in_units(tau: Bounds, scale: int) -> Bounds:
    """Weights have at most 13 digits, so a float prints as the exact decimal."""
    return Bounds(cast(int, _number(tau.lower, scale)), cast(int, _number(tau.upper, scale)))
