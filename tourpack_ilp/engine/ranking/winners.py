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
from tourpack_ilp.engine.ranking.ranker import Ranker
from tourpack_ilp.engine.ranking.room import Load, Room
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json
from tourpack_ilp.weights import WholeWeights

TOO_LARGE = "the proof of who can come first has reached the largest size that the checker takes"
Case = tuple[int, ...]  # in a part's numbering: (v,) has v first, and (u, v) has u before v


def with_winners(ranker: Ranker, weights: WholeWeights | None, deadline: Deadline) -> tuple[Evidence, Load]:
    """The evidence for τ, which must be proved, and for each answer that is found in time.

    Also returns what it holds beside the ranker's proofs.
    """
    witness = Load.of_ranking(ranker.majority.n, len(weights.entries) if weights else 0)
    questions = _Questions(ranker, deadline, Room.beside(ranker.forest, deadline, Load()), witness)
    questions.ask_who_is_first()
    unique = questions.ask_if_unique()
    evidence = ranker.evidence()
    evidence.ranking = evidence.ranking or ranker.proofs()
    for part, entry in zip(ranker.parts, evidence.ranking, strict=True):
        if refuted := questions.refuted.get(id(part)):
            entry["refuted"] = refuted
    winners = sorted({v for order in questions.best for v in order[:1]})
    evidence.optima = {"orders": questions.best[1:], "winners": winners, "losers": sorted(questions.losers)}
    evidence.optima["unique"] = unique
    is_open = unique is None or len(winners) + len(questions.losers) < ranker.majority.n
    if is_open and (questions.room.is_full or ranker.forest.is_full):
        evidence.why_open = TOO_LARGE
    return evidence, questions.taken


@dataclass
class _Questions:
    ranker: Ranker
    deadline: Deadline
    room: Room
    witness: Load  # of each ranking in `best`
    taken: Load = field(default_factory=Load)
    best: list[list[int]] = field(default_factory=list)
    losers: set[int] = field(default_factory=set)
    refuted: dict[int, list[Json]] = field(default_factory=dict)

    def ask_who_is_first(self) -> None:
        order, into = self.ranker.order, self.ranker.majority.into
        self.best.append(order)
        own = {v: mask for part in self.ranker.parts for mask in [_mask(part)] for v in part.names.tolist()}
        self.losers |= {v for v in order if into[v] & ~own.get(v, 0)}
        for v in order[1:]:
            if not into[v] and not self.deadline.expired and self._take(self.witness):
                self.best.append(_led_by(v, order))
        for part in self.ranker.parts:
            names = part.names.tolist()
            settled = {order[0], *self.losers}
            cases: list[Case] = [(v,) for v in part.order.tolist() if into[names[v]] and names[v] not in settled]
            for (v,), found in self._answers(part, cases, enough=len(cases)).items():
                if found is None:
                    self.losers.add(names[v])
                else:
                    self.best.append(_led_by(names[v], found))

    def ask_if_unique(self) -> bool | None:
        if len(self.best) == 1 and (rival := self.ranker.rival()):
            self.best.append(rival)
        is_known = True
        for part in self.ranker.parts:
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
                if case in answers or self.ranker.forest.time_to_grow(self.deadline).expired:
                    continue
                network, goal = _under(case, part)
                order = self._by_tree(part, case, network, goal) if by_tree else self._by_moves(part, network, goal)
                if order is _REFUTED:
                    answers[case] = None
                elif order is not None:
                    if not self._take(self.witness):
                        return answers
                    answers[case] = self.ranker.order_with(part, part.names[order].tolist())
                    if not (enough := enough - 1):
                        return answers
        return answers

    def _take(self, load: Load) -> bool:
        """Whether there was room. The time to check it is then kept back from the search."""
        if has_room := self.room.take(load):
            self.taken, self.deadline = self.taken.plus(load), self.deadline.sparing(load.seconds)
        return has_room

    def _refute_at_once(self, part: Part, cases: list[Case]) -> list[Case]:
        """The cases that give up more of what the part's own packing leaves free than lies between it and τ."""
        if not cases or self.deadline.expired:
            return []
        leaf = self.ranker.root_leaf(part)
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
            elif self._take(Load.of_case(part.n)):
                stated[case] = case
        fields = {"proof": leaf.proof(part.names)}
        if not stated or not self._take(Load.of_tree(fields, len(stated))):
            return []
        self._record(part, list(stated.values()), fields)
        return list(stated)

    def _by_moves(self, part: Part, network: Network, goal: int) -> Array | None:
        order = Improver(network, part.rng).improved(part.order, self.deadline)
        return order if network.cost(order) < goal else None

    def _by_tree(self, part: Part, case: Case, network: Network, goal: int) -> Array | None:
        forest = self.ranker.forest
        prover = forest.provers[id(part), case] = Prover(network, part.order, goal, Improver(network, part.rng))
        while prover.goal == goal and prover.can_grow and not (left := forest.time_to_grow(self.deadline)).expired:
            prover.advance(left)
        prover.close()
        if prover.bound == goal:
            self._record(part, [case], prover.proof(part.names, goal))
            return _REFUTED
        del forest.provers[id(part), case]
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
