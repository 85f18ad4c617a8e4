"""`fas`: τ with a ranking."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from tourpack_ilp.api.proving import WEIGHT_SECONDS, Folder, Proof, Watcher, prove, search
from tourpack_ilp.certificate import Goals, whole_weights
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline, collector_paused
from tourpack_ilp.results import Bounds, Json, Ranking
from tourpack_ilp.results.ranking import ManyArcs

if TYPE_CHECKING:
    from tourpack_ilp.wins import Numbers, Wins

_ALWAYS_CHECKED = 15.0  # seconds that the checker may take for the weights, however short the time limit
_SHOWN_SECONDS = 1e-7  # for each weight, to write out the many of them that are upsets
_MOST_LISTED = 3_000_000  # upsets that are named at once. Each takes 64 bytes


def fas(
    graph: Any,
    *,
    weighted: bool = False,
    winners: bool = False,
    places: bool = False,
    digraph: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Callable[[Bounds], None] | None = None,
    store: Folder | None = None,
) -> Ranking:
    """The size τ of a smallest feedback arc set, with a ranking that has that many upsets.

    Among equally good rankings, the better record goes first. With `weighted`, τ is the least total weight against a
    ranking: of games won, votes, matrix entries or the edge attribute "weight". With `winners`, the result also says
    who can come first, and whether one ranking alone is best. With `places`, it has each vertex's best and worst place
    over all best rankings. A `digraph` may have loops and 2-cycles: each loop is an upset, and so is one arc of each
    2-cycle. At the time limit τ is a certified interval. `store` names a folder of what has been proved. The search
    goes on from there, and adds its result.

    >>> sorted(fas(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), winners=True).winners)
    ['0', '1', '2']
    >>> fas([[0, 5, 0], [1, 0, 4], [2, 0, 0]], weighted=True).tau
    Bounds(lower=3, upper=3)
    >>> fas([("a", "b"), ("a", "c")], places=True).places
    {'a': (1, 1), 'b': (2, 3), 'c': (2, 3)}
    """
    graph = as_graph(graph, weighted=weighted, digraph=digraph)
    ranking = _unchecked(graph, time_limit, seed, progress) if weighted else None
    claims: Json = {}
    if ranking is None:
        scale = whole_weights(graph).scale if weighted and progress else 1
        watcher = progress and (lambda tau: progress(in_units(tau, scale)))
        goals = Goals(tau=True, winners=winners, places=places, weighted=weighted)
        proof = prove(graph, goals, time_limit=time_limit, seed=seed, store=store, progress=watcher)
        ranking, claims = as_ranking(graph, proof), proof.certificate
    ranking = _with_winners(ranking, claims.get("optima")) if winners else ranking
    return _with_places(ranking, claims.get("places")) if places else ranking


def _unchecked(graph: Graph, time_limit: float, seed: int, progress: Watcher | None) -> Ranking | None:
    """The search's own word, where the weights are so many that the checker alone would pass the time limit."""
    from tourpack_ilp.api.sensible import adopt_sensible_order
    from tourpack_ilp.wins import Wins

    limit, allowed = Deadline.after(time_limit), max(time_limit, _ALWAYS_CHECKED)
    wins = Wins.of_counts(graph) if graph.n**2 * WEIGHT_SECONDS > allowed else None
    if wins is None or wins.count * WEIGHT_SECONDS <= allowed:
        return None
    limit = limit.sparing(wins.count * _SHOWN_SECONDS)
    evidence = search(graph, Goals(tau=True, weighted=True), wins, limit, seed, (), progress, is_checked=False).evidence
    order = adopt_sensible_order(evidence, wins)
    assert evidence.tau is not None
    seconds = math.ceil(wins.count * WEIGHT_SECONDS)
    detail = f"the checker would take about {seconds} s for {wins.count:,} weights, which is more than the time limit"
    return _record(graph, wins, order, evidence.tau, 1, detail)


def as_ranking(graph: Graph, proof: Proof) -> Ranking:
    evidence, order, wins = proof.evidence, proof.order, proof.wins
    assert wins is not None and proof.tau is not None
    certified, detail = proof.tau == evidence.tau, evidence.tau_reason()
    if not certified:
        detail = f"the lower bound is the word of the subset recurrence; the checker confirms {evidence.tau}"
    elif evidence.why_open:
        detail += f"; {evidence.why_open}"
    ranking = _record(graph, wins, order, proof.tau, evidence.weights and evidence.weights.scale, detail)
    rival = wins.rival(order)
    if rival is None:
        witnesses = (other for claims in (evidence.optima, evidence.places) if claims for other in claims["orders"])
        others = (other for other in (*witnesses, evidence.order) if other != order)
        rival = next((other for other in others if wins.cost(other) == proof.tau.upper), None)
    return replace(
        ranking, certified=certified, certificate=proof.certificate, rival=graph.named(rival) if rival else None
    )


@collector_paused()
def _record(graph: Graph, wins: Wins, order: list[int], tau: Bounds, scale: int | None, detail: str) -> Ranking:
    """Not yet certified. Without weights there is no `scale`."""
    import numpy as np

    tails, heads, weights = wins.upsets(order)
    if sorted(order) != list(range(graph.n)) or weights.sum() != tau.upper:
        raise SolverError(f"{graph.name}: the ranking is not as good as the one that the checker saw")
    labels = np.array(graph.labels, object)
    arcs = ManyArcs(labels, tails, heads, weights if (scale or 1) == 1 else None)
    won, lost = (_numbers(totals[order], scale or 1) for totals in wins.records)
    return Ranking(
        graph,
        in_units(tau, scale or 1),
        graph.named(order),
        arcs if len(arcs) > _MOST_LISTED else arcs[:],
        False,
        detail,
        weighted=scale is not None,
        weights=tuple(_numbers(weights, scale)) if scale else (),
        records=dict(zip(graph.named(order), zip(won, lost, strict=True), strict=True)),
    )


def _with_winners(ranking: Ranking, optima: Json | None) -> Ranking:
    """Only what the certificate claims, and the checker has so accepted. Vertices come in the order of the ranking."""
    claims = optima or {"winners": [], "losers": [], "unique": None}
    winners, losers = (set(ranking.graph.named(claims[name])) for name in ("winners", "losers"))
    return replace(
        ranking,
        winners=tuple(side for side in ranking.order if side in winners),
        undecided=tuple(side for side in ranking.order if side not in winners and side not in losers),
        unique=claims["unique"],
    )


def _with_places(ranking: Ranking, places: Json | None) -> Ranking:
    """The same for places. With no claim, each range is 1 to n."""
    graph = ranking.graph
    claims = places or {"ranges": [(1, graph.n)] * graph.n, "open": range(graph.n)}
    ranges, is_open = dict(zip(graph.labels, claims["ranges"], strict=True)), set(graph.named(claims["open"]))
    return replace(
        ranking,
        places={side: tuple(ranges[side]) for side in ranking.order},
        open_places=tuple(side for side in ranking.order if side in is_open),
    )


def number_in_units(units: int, scale: int) -> float:
    return units // scale if units % scale == 0 else units / scale


def _numbers(units: Numbers, scale: int) -> list[float]:
    numbers: list[Any] = units.tolist()
    return numbers if scale == 1 else [number_in_units(number, scale) for number in numbers]


def in_units(tau: Bounds, scale: int) -> Bounds:
    """Weights have at most 13 digits, so a float prints as the exact decimal."""
    return Bounds(cast(int, number_in_units(tau.lower, scale)), cast(int, number_in_units(tau.upper, scale)))
