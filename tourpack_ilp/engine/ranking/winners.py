"""Who can come first in a best ranking, and whether only one ranking is best.

A ranking is best when it is so within each part, and has no upset between parts. So each question is about one part: is
any ranking there as good in which v is first, or in which two neighbours have changed places? Such a case is the part
with other margins, and a tree either finds that ranking or refutes it.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine.ranking.moves import improved
from tourpack_ilp.engine.ranking.ranker import Ranker
from tourpack_ilp.engine.ranking.tree import Tree
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.ordering import count_upsets
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json

Case = tuple[int, ...]  # in a part's numbering: (v,) has v first, and (u, v) has u before v


def with_winners(ranker: Ranker, deadline: Deadline) -> Evidence:
    """The evidence for τ, which must be proved, and for each answer that is found in time."""
    questions = _Questions(ranker, deadline)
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
    return evidence


@dataclass
class _Questions:
    ranker: Ranker
    deadline: Deadline
    best: list[list[int]] = field(default_factory=list)
    losers: set[int] = field(default_factory=set)
    refuted: dict[int, list[Json]] = field(default_factory=dict)

    def ask_who_is_first(self) -> None:
        order, into = self.ranker.order, self.ranker.majority.into
        self.best.append(order)
        own = {v: mask for part in self.ranker.parts for mask in [_mask(part)] for v in part.names.tolist()}
        self.losers |= {v for v in order if into[v] & ~own.get(v, 0)}
        for v in order[1:]:
            if not into[v] and not self.deadline.expired:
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
                margins, goal = _under(case, part)
                order = self._by_tree(part, case, margins, goal) if by_tree else self._by_moves(part, margins, goal)
                if order is _REFUTED:
                    answers[case] = None
                elif order is not None:
                    answers[case] = self.ranker.order_with(part, part.names[order].tolist())
                    if not (enough := enough - 1):
                        return answers
        return answers

    def _refute_at_once(self, part: Part, cases: list[Case]) -> list[Case]:
        """The cases that give up more of what the part's own packing leaves free than lies between it and τ."""
        if not cases or self.deadline.expired:
            return []
        leaf = self.ranker.root_leaf(part)
        room, gap = leaf.room(part.adjacent.astype(np.int64)), part.upsets * leaf.scale - int(leaf.amounts.sum())
        refuted = [case for case in cases if room[case[1:] or slice(None), case[0]].sum() > gap]
        if refuted:
            self._record(part, refuted, leaf.proof(part.names))
        return refuted

    def _by_moves(self, part: Part, margins: Array, goal: int) -> Array | None:
        order = improved(margins, part.order, part.rng, self.deadline)
        return order if count_upsets(margins, order) < goal else None

    def _by_tree(self, part: Part, case: Case, margins: Array, goal: int) -> Array | None:
        forest = self.ranker.forest
        tree = forest.trees[id(part), case] = Tree(margins, goal, forest.time_to_grow(self.deadline).share(0.6))
        while tree.found is None and tree.can_grow and not (left := forest.time_to_grow(self.deadline)).expired:
            tree.offer(improved(margins, part.order, part.rng, left))
            tree.grow(left)
        if tree.found is None and tree.bound == goal:
            self._record(part, [case], tree.proof(part.names, goal))
            return _REFUTED
        del forest.trees[id(part), case]
        return tree.found

    def _record(self, part: Part, cases: list[Case], proof: Json) -> None:
        named = [part.names[list(case)].tolist() for case in cases]
        self.refuted.setdefault(id(part), []).append({"cases": named, "proof": proof})


_REFUTED = np.zeros(0, np.int64)


def _under(case: Case, part: Part) -> tuple[Array, int]:
    """Margins on which a ranking costs less than the number returned just where it gives a best one of the case."""
    margins, u = part.adjacent.astype(np.int64), case[0]
    if len(case) == 1:
        paid = int(margins[:, u].sum())
        margins[:, u] = margins[u] = 0
    else:
        paid = int(margins[case[1], u])
        margins[case[1], u], margins[case] = 0, part.upsets + 1
    return margins, part.upsets + 1 - paid


def _led_by(v: int, order: list[int]) -> list[int]:
    return [v, *(u for u in order if u != v)]


def _mask(part: Part) -> int:
    return sum(1 << v for v in part.names.tolist())
