"""Of some ordered pairs, how few can a best ranking have in that order?

Charge a ranking its cost, and a small *rate* for each such pair. That is a network with other margins, so the search
for τ can prove its least cost. The rate should be as high as it can be, since the LP must see one pair's worth. Where
it is too high, the search meets a ranking that pays more in upsets to save pairs, and that shows how far to lower it.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.prover import Prover
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.budget import Budget
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.leaf import NO_LEAF
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json
from tourpack_ilp.weights import MOST_TOTAL

_MOST_WEIGHT = 4 * MOST_TOTAL  # of all margins: times the LP's finest scale, it still fits in 63 bits


class Answer(NamedTuple):
    """Either a best ranking with fewer of the pairs, or `fields` of a certificate that prove `least` of them."""

    better: Array | None = None
    least: int = 0
    fields: Json | None = None
    is_final: bool = False  # whether more work would be of no use


@dataclass
class Count:
    """The pairs are `firsts[i]` before `seconds[i]`. `order` is a best ranking, and v is the graph's `names[v]`."""

    network: Network
    names: Array
    order: Array
    firsts: Array
    seconds: Array
    rate: Fraction

    def of(self, order: Array) -> int:
        place = np.argsort(order)
        return int(np.count_nonzero(place[self.firsts] < place[self.seconds]))

    def answer(self, wanted: int, work: int, rng: Array, budget: Budget) -> Answer:
        """After about so much work. A proof of fewer than `wanted` pairs is of no use."""
        count, cost = self.of(self.order), self.network.cost(self.order)
        while not budget.deadline.expired:
            times, charge = (1, int(self.rate)) if self.rate >= 1 else (math.ceil(1 / self.rate), 1)
            if times * int(self.network.margins.sum()) + charge * len(self.firsts) > _MOST_WEIGHT:
                return Answer(is_final=True)
            network = self._charged(times, charge)
            goal = network.cost(self.order) - charge + 1  # a best ranking with fewer of the pairs costs less
            prover = self._searched(network, goal, work, rng, budget)
            if prover.goal == goal:
                lacking = max(0, math.ceil(Fraction(goal - prover.bound, charge)))
                if count - lacking < wanted:
                    return Answer(is_final=prover.is_finished)
                bound = goal - lacking * charge
                fields = prover.proof(self.names, bound) if bound > 0 else {"proof": NO_LEAF.proof(self.names)}
                _rescale(fields["proof"], times)
                return Answer(None, count - lacking, fields, prover.is_finished)
            if (dearer := self.network.cost(prover.order) - cost) == 0:
                return Answer(prover.order)
            self.rate = Fraction(dearer, count - self.of(prover.order))
        return Answer()

    def _searched(self, network: Network, goal: int, work: int, rng: Array, budget: Budget) -> Prover:
        prover = Prover(network, self.order, goal, Improver(network, rng))
        if goal > 0:
            prover.offer(Annealer(network).cooled(self.order, tuning.PLACE_SWEEPS, 0.0, rng, budget.deadline)[0])
        while prover.goal == goal and prover.can_grow and prover.work < work:
            if (left := budget.deadline_with(prover.load)).expired:
                break
            prover.advance(left)
        prover.close()
        return prover

    def _charged(self, times: int, charge: int) -> Network:
        """The margins so many times, and each pair's second vertex beating its first by `charge` more."""
        network = self.network
        tails, heads = np.append(network.tails, self.seconds), np.append(network.heads, self.firsts)
        weights = np.append(times * network.margins, np.full(len(self.firsts), charge))
        keys = np.minimum(tails, heads).astype(np.int64) * network.n + np.maximum(tails, heads)
        pairs: Array = np.unique(keys)
        pair_of = np.searchsorted(pairs, keys)
        leads = np.bincount(pair_of, np.where(tails < heads, weights, -weights))  # exact, being below 2⁵³
        pairs, leads = pairs[leads != 0], leads[leads != 0]
        low, high = pairs // network.n, pairs % network.n
        return Network.of_arcs(network.n, np.where(leads > 0, low, high), np.where(leads > 0, high, low), abs(leads))


def _rescale(proof: Json, times: int) -> None:
    """From margins that were multiplied, back to the graph's own."""
    if "pair" in proof:
        _rescale(proof["before"], times)
        _rescale(proof["after"], times)
    else:
        proof["scale"] *= times
