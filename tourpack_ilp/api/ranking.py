"""`fas`: τ with a ranking."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from tourpack_ilp.api.searching import accepted, start
from tourpack_ilp.certificate import Evidence, whole_weights
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, Json, Ranking

if TYPE_CHECKING:
    from tourpack_ilp.engine.ranking.ranker import Ranker
    from tourpack_ilp.wins import Numbers, Wins

_ENTRY_SECONDS = 4e-7  # kept back from the search for each arc or weight, to sort the ranking and list its upsets
_VERTEX_SECONDS = 5e-5  # the same for each vertex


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
) -> Ranking:
    """The size τ of a smallest feedback arc set, with a ranking that has that many upsets.

    Among equally good rankings, the better record goes first. With `weighted`, τ is the least total weight against a
    ranking: of games won, votes, matrix entries or the edge attribute "weight". With `winners`, the result also says
    who can come first, and whether one ranking alone is best. With `places`, it has each vertex's best and worst place
    over all best rankings. A `digraph` may have loops and 2-cycles: each loop is an upset, and so is one arc of each
    2-cycle. At the time limit τ is a certified interval.

    >>> sorted(fas(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), winners=True).winners)
    ['0', '1', '2']
    >>> fas([[0, 5, 0], [1, 0, 4], [2, 0, 0]], weighted=True).tau
    Bounds(lower=3, upper=3)
    >>> fas([("a", "b"), ("a", "c")], places=True).places
    {'a': (1, 1), 'b': (2, 3), 'c': (2, 3)}
    """
    from tourpack_ilp.api.sensible import adopt_sensible_order
    from tourpack_ilp.engine import tuning
    from tourpack_ilp.engine.ranking.ranker import Ranker
    from tourpack_ilp.engine.ranking.room import Load
    from tourpack_ilp.wins import Wins

    graph = as_graph(graph, weighted=weighted, digraph=digraph)
    if weighted:
        deadline, weights = Deadline.after(time_limit), whole_weights(graph)
        deadline = deadline.sparing(len(weights.entries) * tuning.WEIGHT_SECONDS)
        ranker = Ranker.weighted(graph.n, weights, seed, deadline)
    else:
        engine, deadline = start(graph, time_limit, seed)
        ranker, weights = engine.ranker, None
    wins = Wins.of(graph, weights)
    deadline = deadline.sparing(len(wins.weights) * _ENTRY_SECONDS + graph.n * _VERTEX_SECONDS)
    scale = weights.scale if weights else 1
    ranker.rank(deadline, watcher=progress and (lambda tau: progress(_in_units(tau, scale))))
    is_proved = ranker.certified_tau.exact
    if winners and is_proved:
        from tourpack_ilp.engine.ranking.winners import with_winners

        evidence, taken = with_winners(ranker, weights, deadline.share(0.5) if places else deadline)
    else:
        evidence, taken = ranker.evidence(), Load()
    evidence.weights = weights
    if places and is_proved:
        from tourpack_ilp.engine.ranking.places import add_places

        add_places(ranker, evidence, wins, seed, deadline, taken)
    found = evidence.order
    order = adopt_sensible_order(evidence, wins)
    if evidence.optima:
        _add_witnesses(evidence.optima, evidence.order, [order, found])
    ranking = _ranking(graph, wins, order, ranker, evidence, accepted(graph, evidence))
    ranking = _with_winners(ranking, evidence.optima) if winners else ranking
    return _with_places(ranking, evidence.places) if places else ranking


def sensible_ranking(graph: Graph, evidence: Evidence) -> list[int]:
    """The ranking to show for this evidence, with the better record first wherever that costs nothing.

    It may cost less than the search's own. `evidence` is changed to match, so call this before making its certificate.
    """
    from tourpack_ilp.api.sensible import adopt_sensible_order
    from tourpack_ilp.wins import Wins

    return adopt_sensible_order(evidence, Wins.of(graph, evidence.weights))


def _add_witnesses(optima: Json, first: list[int], others: list[list[int]]) -> None:
    orders = dict.fromkeys(map(tuple, [first, *others, *optima["orders"]]))
    optima["orders"] = list(map(list, orders))[1:]
    optima["winners"] = sorted({v for order in orders for v in order[:1]})
    optima["unique"] = False if len(orders) > 1 else optima["unique"]


def as_ranking(graph: Graph, ranker: Ranker, evidence: Evidence, certificate: Json) -> Ranking:
    """The record of the search's own order."""
    from tourpack_ilp.wins import Wins

    return _ranking(graph, Wins.of(graph, evidence.weights), evidence.order, ranker, evidence, certificate)


def _ranking(
    graph: Graph, wins: Wins, order: list[int], ranker: Ranker, evidence: Evidence, certificate: Json
) -> Ranking:
    assert evidence.tau is not None
    tau = Bounds(ranker.tau.lower, evidence.tau.upper)
    if sorted(order) != list(range(graph.n)) or wins.cost(order) != tau.upper:
        raise SolverError(f"{graph.name}: the ranking is not as good as the one that the checker saw")
    certified, detail = tau == evidence.tau, evidence.tau_reason()
    if not certified:
        detail = f"the lower bound is the word of the subset recurrence; the checker confirms {evidence.tau}"
    elif evidence.why_open:
        detail += f"; {evidence.why_open}"
    scale = evidence.weights.scale if evidence.weights else 1
    tails, heads, weights = wins.upsets(order)
    won, lost = (_numbers(totals[order], scale) for totals in wins.records)
    rival = _rival(wins, order, ranker, evidence)
    return Ranking(
        graph,
        _in_units(tau, scale),
        graph.named(order),
        tuple(zip(graph.named(tails.tolist()), graph.named(heads.tolist()), strict=True)),
        certified,
        detail,
        certificate,
        weighted=evidence.weights is not None,
        weights=tuple(_numbers(weights, scale)) if evidence.weights else (),
        rival=graph.named(rival) if rival else None,
        records=dict(zip(graph.named(order), zip(won, lost, strict=True), strict=True)),
    )


def _rival(wins: Wins, order: list[int], ranker: Ranker, evidence: Evidence) -> list[int] | None:
    """Another ranking that is as good, and if possible one that differs only in two neighbours."""

    def candidates() -> Iterator[list[int] | None]:
        yield wins.with_level_neighbours_swapped(order)
        yield from (other for claims in (evidence.optima, evidence.places) if claims for other in claims["orders"])
        yield ranker.order
        yield ranker.rival()

    cost = wins.cost(order)
    return next((other for other in candidates() if other and other != order and wins.cost(other) == cost), None)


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


def _number(units: int, scale: int) -> float:
    return units // scale if units % scale == 0 else units / scale


def _numbers(units: Numbers, scale: int) -> list[float]:
    numbers: list[Any] = units.tolist()
    return numbers if scale == 1 else [_number(number, scale) for number in numbers]


def _in_units(tau: Bounds, scale: int) -> Bounds:
    """Weights have at most 13 digits, so a float prints as the exact decimal."""
    return Bounds(cast(int, _number(tau.lower, scale)), cast(int, _number(tau.upper, scale)))
