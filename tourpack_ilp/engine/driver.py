"""The engine's one door: from a graph and goals to evidence, which is still to be checked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tourpack_ilp.certificate import Evidence, Goals, Start
from tourpack_ilp.engine import starts, tuning
from tourpack_ilp.engine.planner import Planner, Tallies
from tourpack_ilp.engine.ranking.places import add_places
from tourpack_ilp.engine.ranking.winners import add_winners
from tourpack_ilp.engine.shared.budget import Budget
from tourpack_ilp.engine.small import small_evidence
from tourpack_ilp.engine.whole import Whole
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Bounds
from tourpack_ilp.wins import Wins


class Search(NamedTuple):
    """`tau_word` is a lower bound on τ that may rest on the subset recurrence. `searched`: the floor was not enough."""

    evidence: Evidence
    tau_word: int
    searched: bool
    tallies: Tallies

    def tau_beside(self, evidence: Evidence) -> Bounds | None:
        """The evidence's bounds on τ, or an exact value where the recurrence gives one."""
        return (
            Bounds(self.tau_word, self.tau_word)
            if evidence.tau and evidence.tau.upper == self.tau_word
            else evidence.tau
        )


def prove(
    graph: Graph,
    goals: Goals,
    budget: Budget,
    start: Sequence[Start] = (),
    wins: Wins | None = None,
    watcher: Callable[[Bounds], None] | None = None,
) -> Search:
    """Weights, winners and places need the graph's `wins`."""
    if not start and graph.n > tuning.TINY and (evidence := small_evidence(graph, goals, budget.seed)):
        if watcher:
            watcher(getattr(evidence, goals.numbers[0]))
        return Search(evidence, 0, False, {})
    whole = Whole(graph, wins if goals.weighted else None, goals, budget)
    for each in start:
        starts.offer(whole, each)
    if goals.winners or goals.places:  # these build on the parts' own proofs
        whole.known.clear()
    planner = Planner(whole, goals, budget, watcher)
    planner.lay_the_floor()
    planner.search()
    evidence = whole.evidence()
    if wins and evidence.tau and evidence.tau.exact:
        if goals.winners:
            with budget.sharing(0.5 if goals.places else 1):
                add_winners(whole, evidence, wins, goals.weighted, budget)
        if goals.places:
            add_places(evidence, wins, goals.weighted, budget)
    return Search(evidence, whole.tau_word, planner.searched, planner.tallies)


def first_upsets(graph: Graph, budget: Budget) -> int:
    """Of the ranking that the floor finds."""
    whole = Whole(graph, None, goals := Goals(tau=True), budget)
    Planner(whole, goals, budget, None).lay_the_floor()
    return whole.bounds("tau").upper
