"""Who can come first in a best ranking, and whether only one ranking is best.

A ranking is best when it is so within each part, and has no upset between parts. So each question is about one part: is
any ranking there as good in which v is first, or in which two neighbours have changed places? Such a case is the part
with other margins, and a tree either finds that ranking or refutes it.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine.ranking.prover import Prover
from tourpack_ilp.engine.shared.budget import Budget, Load
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.leaf import Leaf
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.engine.whole import Whole
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json
from tourpack_ilp.wins import Wins

TOO_LARGE = "the proof of who can come first has reached the largest size that the checker takes"
Case = tuple[int, ...]  # in a part's numbering: (v,) has v first, and (u, v) has u before v


def add_winners(whole: Whole, evidence: Evidence, wins: Wins, is_weighted: bool, budget: Budget) -> None:
    """Add to the evidence for τ, which must be proved, each answer that is found in time."""
    questions = _Questions(whole, budget, Load.of_ranking(wins.n, wins.count * is_weighted), [evidence.order])
    questions.ask_who_is_first()
    unique = questions.ask_if_unique(wins)
    for part, entry in zip(whole.parts, evidence.ranking, strict=True):
        if refuted := questions.refuted.get(id(part)):
            entry["refuted"] = refuted
    winners = sorted({v for order in questions.best for v in order[:1]})
    evidence.optima = {"orders": questions.best[1:], "winners": winners, "losers": sorted(questions.losers)}
    evidence.optima["unique"] = unique
    is_open = unique is None or len(winners) + len(questions.losers) < wins.n
    if is_open and budget.is_full:
        evidence.why_open = TOO_LARGE


@dataclass
class _Questions:
    whole: Whole
    budget: Budget
    witness: Load  # of each ranking in `best`
    best: list[list[int]]
    losers: set[int] = field(default_factory=set)
    refuted: dict[int, list[Json]] = field(default_factory=dict)

    def ask_who_is_first(self) -> None:
        order, into = self.best[0], self.whole.majority.into
        own = {v: mask for part in self.whole.parts for mask in [_mask(part)] for v in part.names.tolist()}
        self.losers |= {v for v in order if into[v] & ~own.get(v, 0)}
        for v in order[1:]:
            if not into[v] and not self.budget.deadline.expired and self.budget.take(self.witness):
                self.best.append(_led_by(v, order))
        for part in self.whole.parts:
            names = part.names.tolist()
            settled = {order[0], *self.losers}
            cases: list[Case] = [(v,) for v in part.order.tolist() if into[names[v]] and names[v] not in settled]
            for (v,), found in self._answers(part, cases, enough=len(cases)).items():
                if found is None:
                    self.losers.add(names[v])
                else:
                    self.best.append(_led_by(names[v], found))

    def ask_if_unique(self, wins: Wins) -> bool | None:
        if len(self.best) == 1 and (rival := wins.rival(self.best[0])):
            self.best.append(rival)
        is_known = True
        for part in self.whole.parts:
            if len(self.best) == 1:
                cases: list[Case] = [(v, u) for u, v in pairwise(part.order.tolist())]
                answers = self._answers(part, cases, enough=1)
                self.best += filter(None, answers.values())
                is_known &= len(answers) == len(cases)
        return False if len(self.best) > 1 else is_known or None

    def _answers(self, part: Part, cases: list[Case], enough: int) -> dict[Case, list[int] | None]:
        """A best ranking of the whole graph for each case that has one, up to `enough`, and None for each refuted."""
        answers: dict[Case, list[int] | None] = dict.fromkeys(self._refute_at_once(part, cases))
        for by_tree in (False, True):  # a local search finds most rankings, and sooner
            for case in cases:
                if case in answers or self.budget.deadline.expired:
                    continue
                network, goal = _under(case, part)
                order = self._by_tree(part, case, network, goal) if by_tree else self._by_moves(part, network, goal)
                if order is _REFUTED:
                    answers[case] = None
                elif order is not None:
                    if not self.budget.take(self.witness):
                        return answers
                    answers[case] = self.whole.order_with(self.whole.parts, {id(part): part.names[order].tolist()})
                    if not (enough := enough - 1):
                        return answers
        return answers

    def _refute_at_once(self, part: Part, cases: list[Case]) -> list[Case]:
        """The cases that give up more of what the part's own packing leaves free than lies between it and τ."""
        if not cases or self.budget.deadline.expired:
            return []
        leaf = self._root_leaf(part)
        free, gap = leaf.room(part.network), part.upsets * leaf.scale - int(leaf.amounts.sum())
        tails, by_head = part.network.tails, np.argsort(part.network.heads)
        starts = np.searchsorted(part.network.heads[by_head], np.arange(part.n + 1))
        stated: dict[Case, Case] = {}
        for case in cases:
            arcs = by_head[starts[case[0]] : starts[case[0] + 1]]
            arcs = arcs if len(case) == 1 else arcs[tails[arcs] == case[1]]
            if free[arcs].sum() <= gap:
                continue
            freest = arcs[free[arcs].argmax()]
            if free[freest] > gap:  # the checker then looks at one pair, and not at the whole part
                stated[case] = case[0], int(tails[freest])
            elif self.budget.take(Load.of_case(part.n)):
                stated[case] = case
        fields = {"proof": leaf.proof(part.names)}
        if not stated or not self.budget.take(Load.of_tree(fields, len(stated))):
            return []
        self._record(part, list(stated.values()), fields)
        return list(stated)

    def _root_leaf(self, part: Part) -> Leaf:
        """The best packing of the part itself. For a tree from an earlier certificate, the LP is solved again."""
        if part.tree is None or part.tree.value <= part.nu.size:
            return Leaf.of_packing(part.nu.cycles)
        if part.tree.root:
            return part.tree.root()
        prover = Prover(part.network, part.order, part.upsets, part.improver)
        while prover.can_grow and not prover.has_solved_its_root and not self.budget.deadline.expired:
            prover.advance(self.budget.deadline)
        return prover.root_leaf

    def _by_moves(self, part: Part, network: Network, goal: int) -> Array | None:
        order = Improver(network, part.rng).improved(part.order, self.budget.deadline)
        return order if network.cost(order) < goal else None

    def _by_tree(self, part: Part, case: Case, network: Network, goal: int) -> Array | None:
        prover = Prover(network, part.order, goal, Improver(network, part.rng))
        while prover.goal == goal and prover.can_grow and not (left := self.budget.deadline_with(prover.load)).expired:
            prover.advance(left)
        prover.close()
        if prover.bound == goal:
            self.budget.hold(prover.load)
            self._record(part, [case], prover.proof(part.names, goal))
            return _REFUTED
        return prover.order if prover.goal < goal else None

    def _record(self, part: Part, cases: list[Case], proof: Json) -> None:
        named = [part.names[list(case)].tolist() for case in cases]
        self.refuted.setdefault(id(part), []).append({"cases": named, **proof})


_REFUTED = np.zeros(0, np.int64)


def _given_up(case: Case, network: Network) -> Array:
    """Marks the arcs that the case makes upsets."""
    marks: Array = (network.heads == case[0]) & (len(case) == 1 or network.tails == case[1])
    return marks


def _under(case: Case, part: Part) -> tuple[Network, int]:
    """Margins on which a ranking costs less than the number returned just where it gives a best one of the case."""
    network, u = part.network, case[0]
    is_paid = _given_up(case, network)
    is_kept = ~is_paid & ~((network.tails == u) & (len(case) == 1 or network.heads == case[1]))
    arcs = [column[is_kept] for column in (network.tails, network.heads, network.margins)]
    if len(case) == 2:
        arcs = [np.append(column, value) for column, value in zip(arcs, (*case, part.upsets + 1), strict=True)]
    return Network.of_arcs(part.n, *arcs), part.upsets + 1 - int(network.margins @ is_paid)


def _led_by(v: int, order: list[int]) -> list[int]:
    return [v, *(u for u in order if u != v)]


def _mask(part: Part) -> int:
    return sum(1 << v for v in part.names.tolist())
