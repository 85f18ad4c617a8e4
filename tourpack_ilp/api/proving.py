"""`prove`: the one way from a graph to a certificate that the checker has accepted."""

from __future__ import annotations

import gc
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from tourpack_ilp import checker
from tourpack_ilp.certificate import Evidence, Goals, Start, is_weighted, whole_weights
from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline, collector_paused
from tourpack_ilp.results import Bounds, Json
from tourpack_ilp.store import Store

if TYPE_CHECKING:
    from tourpack_ilp.engine.driver import Search
    from tourpack_ilp.engine.planner import Tallies
    from tourpack_ilp.weights import WholeWeights
    from tourpack_ilp.wins import Wins

WEIGHT_SECONDS = 3.5e-6  # to write down and check one weight of a weighted instance
_LARGE = 2_000_000  # arcs

Watcher = Callable[[Bounds], None]
Folder = str | os.PathLike[str]
Earlier = list[tuple[Json, Evidence]]  # accepted certificates, each with its evidence


@dataclass(frozen=True)
class Proof:
    """The checker has accepted `certificate`, which holds `evidence`. Weights count in whole units there.

    `order` is the ranking to show. `tau` is that of the evidence, or an exact value by the subset recurrence.
    `searched` says that the floor was not enough, and `tallies` what each step of the search did.
    `wins` is what a ranking is measured by, where τ is a goal.
    """

    evidence: Evidence
    certificate: Json
    order: list[int]
    tau: Bounds | None
    searched: bool = False
    tallies: Tallies = field(default_factory=dict)
    wins: Wins | None = None


def prove(
    graph: Graph,
    goals: Goals,
    *,
    time_limit: float,
    seed: int = 0,
    start: Sequence[Json] = (),
    store: Folder | None = None,
    progress: Watcher | None = None,
) -> Proof:
    """Search for the goals, and check what was found. Raises SolverError where the checker rejects that.

    `start` has certificates of this numbered graph that the checker has accepted, and the `store` adds its own. The
    search goes on from them, and no bound is worse than theirs. Where one says all, it is the result as it stands, with
    any other claims that it has. `progress` is told the bounds on the first of ν, ν₃ and τ that is asked for.
    """
    from tourpack_ilp.wins import Wins

    limit, shelf = Deadline.after(time_limit), None if store is None else Store(store)
    weights = whole_weights(graph) if goals.weighted else None
    wins = Wins.of(graph, weights) if goals.tau else None
    given = (*start, *(shelf.recall(graph, goals.weighted) if shelf else ()))
    earlier = [(each, Evidence.of(each, weights)) for each in given if is_weighted(each) == goals.weighted]
    proof = _settled(graph, goals, wins, earlier) or _searched(
        graph, goals, wins, weights, earlier, limit, seed, progress
    )
    if shelf:
        shelf.keep(graph, proof.certificate)
    return proof


def _settled(graph: Graph, goals: Goals, wins: Wins | None, earlier: Earlier) -> Proof | None:
    from tourpack_ilp.api.sensible import sensible_order

    for certificate, evidence in earlier:
        if evidence.settles(goals) and _may_stand(graph, wins, evidence):
            order = sensible_order(wins, evidence.order) if wins else evidence.order
            is_as_claimed = not wins or (evidence.tau and wins.cost(order) == evidence.tau.upper)
            if is_as_claimed:
                return Proof(evidence, _renamed(certificate, graph), order, evidence.tau, wins=wins)
    return None


def _may_stand(graph: Graph, wins: Wins | None, evidence: Evidence) -> bool:
    return evidence.claims_all_it_shows(wins.cost(evidence.order) if wins else graph.count_back_arcs(evidence.order))


def _searched(
    graph: Graph,
    goals: Goals,
    wins: Wins | None,
    weights: WholeWeights | None,
    earlier: Earlier,
    limit: Deadline,
    seed: int,
    progress: Watcher | None,
) -> Proof:
    from tourpack_ilp.api.combining import combined
    from tourpack_ilp.api.recalling import start_of
    from tourpack_ilp.api.sensible import adopt_sensible_order

    found = search(graph, goals, wins, limit, seed, [start_of(graph, *each, goals.nu3) for each in earlier], progress)
    evidence, olds = found.evidence, [old for _, old in earlier]
    evidence.weights, evidence.least_version = weights, max((old.least_version for old in olds), default=1)
    if any(old.has_more_than(evidence, goals) for old in olds):
        evidence = combined(graph, goals, [evidence, *olds], earlier[0][0])
    order = adopt_sensible_order(evidence, wins) if wins else evidence.order
    for certificate, old in earlier:
        is_as_good = not evidence.has_more_than(old, goals) and (not wins or old.tau == evidence.tau)
        if is_as_good and _may_stand(graph, wins, old):
            evidence, certificate = replace(old, why_open=evidence.why_open), _renamed(certificate, graph)
            break
    else:
        certificate = accepted(graph, evidence)
    return Proof(evidence, certificate, order, found.tau_beside(evidence), found.searched, found.tallies, wins)


def search(
    graph: Graph,
    goals: Goals,
    wins: Wins | None,
    limit: Deadline,
    seed: int,
    start: Sequence[Start] = (),
    progress: Watcher | None = None,
    *,
    is_checked: bool = True,
) -> Search:
    """What the engine finds, in time to show it and, if it `is_checked`, to check it."""
    from tourpack_ilp.engine import driver
    from tourpack_ilp.engine.shared.budget import Budget, Load
    from tourpack_ilp.wins import is_dense

    budget, arcs = Budget(limit, seed), wins.count if wins else graph.m
    # Seconds to write the instance down and for the checker to read it, and then to sort a ranking and list its upsets.
    stating = 5e-6 * graph.n + 2.5e-8 * graph.n**2 * is_dense(graph.n, arcs) + WEIGHT_SECONDS * arcs * goals.weighted
    showing = 5e-5 * graph.n + min(4e-7 * arcs, 1 + 5e-8 * arcs)
    budget.hold(Load(seconds=stating * is_checked + showing * bool(wins)))
    found = driver.prove(graph, goals, budget, start, wins, progress)
    if arcs > _LARGE:
        gc.collect()  # the parts are in cycles of references, and their matrices should go before the checker's come
    return found


@collector_paused()
def accepted(graph: Graph, evidence: Evidence) -> Json:
    certificate = evidence.certificate(graph)
    try:
        checker.check(certificate)
    except checker.Invalid as reason:
        raise SolverError(f"{graph.name}: the checker rejected the search's proof: {reason}") from None
    return certificate


def _renamed(certificate: Json, graph: Graph) -> Json:
    return certificate | {"instance": certificate["instance"] | {"name": graph.name, "labels": list(graph.labels)}}


def quick_upsets(graph: Graph, *, time_limit: float, seed: int) -> int:
    """The upsets of the search's first ranking."""
    from tourpack_ilp.engine import driver
    from tourpack_ilp.engine.shared.budget import Budget

    return driver.first_upsets(graph, Budget(Deadline.after(time_limit), seed))
