"""The best and the worst place of each vertex, over all best rankings.

Each end of a range is closed in on from two sides. From inside, by best rankings that are met. From outside, by what is
proved, in this order: the arcs between parts, the arcs on which the proof of τ has slack, one tree for all pairs of
a part that were never seen to change places, and at last a tree for each end that is still open.
"""

import itertools
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.best_known import (
    BOTTOM,
    ENDS,
    TOP,
    BestKnown,
    as_marks,
    closure,
    from_end,
    neighbours,
    others_in,
)
from tourpack_ilp.engine.ranking.counting import Answer, Count
from tourpack_ilp.engine.ranking.slack import always_kept
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.budget import NOTHING, Budget, Load
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.ordering import crossed
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array, generator
from tourpack_ilp.results import Json
from tourpack_ilp.wins import Wins

TOO_LARGE = "the proof of the places has reached the largest size that the checker takes"
BEYOND_THE_CHECKER = "the open places need a deeper proof or larger numbers than the checker takes"
Pair = tuple[int, int]


def add_places(evidence: Evidence, wins: Wins, is_weighted: bool, budget: Budget) -> None:
    """Add to the evidence for τ, which must be proved, what can be proved of the places in time."""
    if not budget.take(Load.of_places(wins.count)) and wins.count > tuning.MOST_LP_ARCS // 10:
        evidence.why_open = TOO_LARGE * budget.is_full
        return
    one_witness = Load.of_ranking(wins.n, wins.count * is_weighted)
    search = _Search(evidence, wins, generator(budget.seed), budget)
    with budget.keeping(one_witness, 2 * wins.n):
        search.run()
    evidence.places = search.claims(one_witness)
    if evidence.places["open"] and budget.is_full:
        evidence.why_open = TOO_LARGE
    elif evidence.places["open"] and search.has_given_up:
        evidence.why_open = BEYOND_THE_CHECKER


class _Search:
    """Vertices are numbered along the ranking of the evidence, so each part is a range of numbers.

    In every best ranking, the bit set `sure[end][v]` lies between v and that end, but for v itself. It is proved that
    `least[end, v]` vertices do.
    """

    def __init__(self, evidence: Evidence, wins: Wins, rng: Array, budget: Budget) -> None:
        self._rng, self._budget = rng, budget
        self._parts = evidence.ranking
        self._names, self._n = np.array(evidence.order, np.int64), wins.n
        number = np.argsort(self._names)
        tails, heads, margins = wins.margins().entries
        self._network = Network.of_arcs(wins.n, number[tails], number[heads], margins)
        self._starts, self._stops = np.arange(wins.n), np.arange(wins.n) + 1  # of each vertex's part, or its own
        for entry in self._parts:
            self._starts[entry["start"] : entry["stop"]] = entry["start"]
            self._stops[entry["start"] : entry["stop"]] = entry["stop"]
        self.known = BestKnown(self._network)
        tails, heads = self._network.tails, self._network.heads
        is_between = self._starts[tails] != self._starts[heads]
        self._settled = neighbours(wins.n, tails[is_between], heads[is_between])
        self.least = np.zeros((2, wins.n), np.int64)
        self._close()
        self._proofs: dict[Pair, tuple[Json, Load]] = {}
        self._rates: dict[object, Fraction] = {}
        self._given_up: set[object] = set()

    def run(self) -> None:
        for entry in self._parts:
            if not self._budget.deadline.expired:
                self._settle_by_slack(entry)
        self._close()
        self._wander(self._budget.deadline.share(tuning.WANDERING_SHARE))
        work = tuning.FIRST_END_WORK
        while self._open_ends() and not self._budget.deadline.expired and not self._budget.is_full:
            for entry in self._parts:
                is_open = (self.least < self.known.fewest)[:, entry["start"] : entry["stop"]]
                self._settle_by_tree(entry, work * max(1, int(is_open.sum()) // 2))
            self._close()
            possible = [self._possible(end) for end in ENDS]
            for end, v in self._open_ends():
                self._prove_end(end, v, possible[end][v], work)
            work *= tuning.END_WORK_GROWTH

    @property
    def has_given_up(self) -> bool:
        """Whether some ends are open, and more time would settle none of them."""
        return bool((self.least < self.known.fewest).any()) and not self._open_ends()

    def claims(self, one_witness: Load) -> Json:
        """The field `places`. Witnesses go to the top of the ranking first, where there is no room for all."""
        n, names = self._n, self._names.astype(object)  # so that the rankings share their numbers
        goals = np.stack([self.least[TOP], n - 1 - self.least[BOTTOM]])
        is_reached = goals == np.arange(n)
        orders = [names.tolist()]
        for v in np.flatnonzero((self.least == self.known.fewest).all(axis=0)).tolist():
            for end in ENDS:
                if not is_reached[end, v] and self._budget.take(one_witness):
                    witness = self.known.witness(end, v)
                    is_reached |= witness[goals] == np.arange(n)
                    orders.append(names[witness].tolist())
        return {
            "ranges": (goals.T[np.argsort(self._names)] + 1).tolist(),
            "open": sorted(names[~is_reached.all(axis=0)]),
            "orders": orders,
            "proofs": [proof for proof, _ in self._proofs.values()],
        }

    def _open_ends(self) -> list[Pair]:
        """From the top of the ranking down."""
        ends = np.argwhere((self.least < self.known.fewest).T).tolist()
        return [(end, v) for v, end in ends if (end, v) not in self._given_up]

    def _close(self) -> None:
        self.sure = [closure(self._settled[end], from_end(np.arange(self._n), end).tolist()) for end in ENDS]
        self.least = np.maximum(self.least, [others_in(sets) for sets in self.sure])

    def _wander(self, deadline: Deadline) -> None:
        """Meet other best rankings, by moves that cost nothing and by short annealings."""
        if not self._open_ends() or deadline.expired:
            return
        annealer, order, idle = Annealer(self._network), np.arange(self._n), 0
        for heat in itertools.cycle(tuning.WANDERING_HEATS):
            if idle == tuning.WANDERING_PATIENCE or deadline.expired or (self.least == self.known.fewest).all():
                return
            other, _ = annealer.cooled(order, tuning.PLACE_SWEEPS, heat, self._rng, deadline)
            order = crossed(self._network, order, other)
            idle = 0 if self.known.offer(order) else idle + 1

    def _settle_by_slack(self, entry: Json) -> None:
        members = np.arange(entry["start"], entry["stop"])
        network = self._network.induced(members)
        fields: Json = {key: entry[key] for key in ("cuts", "proof") if key in entry}
        tau = network.cost(np.arange(network.n))
        is_kept = always_kept(network, self._names[members], tau, fields, self._budget.deadline.share(0.5))
        ahead, _ = neighbours(network.n, network.tails[is_kept], network.heads[is_kept])
        if pairs := list(_covers(closure(ahead, range(network.n)))):
            self._settle(entry, pairs, fields)

    def _settle_by_tree(self, entry: Json, work: int) -> None:
        start, stop = entry["start"], entry["stop"]
        members, mask = np.arange(start, stop), (1 << stop - start) - 1
        while start not in self._given_up and not self._budget.deadline.expired:
            covers = _covers([ahead >> start & mask for ahead in self.known.always[start:stop]])
            pairs = [(u, v) for u, v in covers if not self.sure[TOP][start + v] >> start + u & 1]
            if not pairs:
                return
            answer = self._ask(start, members, members - start, np.array(pairs).T, len(pairs), work)
            if answer.fields:
                self._settle(entry, pairs, answer.fields)
            if answer.better is None:
                return

    def _settle(self, entry: Json, pairs: list[Pair], fields: Json) -> None:
        """Each pair, counted from the start of the part, is in that order in every best ranking."""
        if self._budget.take(Load.of_tree(fields, len(pairs))):
            numbers = np.array(pairs) + entry["start"]
            entry.setdefault("refuted", []).append({"cases": self._names[numbers[:, ::-1]].tolist(), **fields})
            for u, v in numbers.tolist():
                self._settled[TOP][v].append(u)
                self._settled[BOTTOM][u].append(v)

    def _possible(self, end: int) -> list[int]:
        """For each vertex, its part and all from which a path leads there: no other need stay nearer to that end."""
        nearer, possible = self.known.nearer[end], [0] * self._n
        for start in from_end(np.unique(self._starts), end).tolist():
            stop = int(self._stops[start])
            reached = (1 << stop) - (1 << start)
            for u in itertools.chain.from_iterable(nearer[start:stop]):
                reached |= possible[u]
            possible[start:stop] = [reached] * (stop - start)
        return possible

    def _prove_end(self, end: int, v: int, possible: int, work: int) -> None:
        """On the shortest stretch that holds each vertex which may or may not be nearer to that end."""
        if self._budget.deadline.expired:
            return
        in_doubt = np.flatnonzero(as_marks(possible & ~self.sure[end][v] | 1 << v, self._n))
        start, stop = int(self._starts[in_doubt[0]]), int(self._stops[in_doubt[-1]])
        outside = (self.sure[end][v] & ~((1 << stop) - (1 << start))).bit_count()
        matters = as_marks(possible, self._n) | (self._stops - self._starts > 1)
        members = start + np.flatnonzero(matters[start:stop])
        others = np.flatnonzero(members != v)
        pairs = from_end(np.stack([others, np.full_like(others, members.searchsorted(v))]), end)
        while self.least[end, v] < self.known.fewest[end, v]:
            order = np.argsort(np.argsort(self.known.witness(end, v))[members])
            answer = self._ask((end, v), members, order, pairs, self.least[end, v] + 1 - outside, work)
            if answer.fields:
                named: list[list[int]] = [[int(self._names[v])] * (end == each) for each in ENDS]
                proof = {"start": start, "stop": stop, "best": named[TOP], "worst": named[BOTTOM], **answer.fields}
                load, (_, old) = Load.of_tree(proof, stop - start), self._proofs.get((end, v), (None, NOTHING))
                if self._budget.take(load, instead_of=old):
                    self._proofs[end, v], self.least[end, v] = (proof, load), answer.least + outside
            if answer.better is None:
                return

    def _ask(self, key: object, members: Array, order: Array, pairs: Array, wanted: int, work: int) -> Answer:
        """On the network of these vertices, which holds whole parts. The order and the pairs count within it."""
        network = self._network.induced(members)
        rate = self._rates.get(key) or Fraction(tuning.FIRST_RATE * network.typical_margin)
        count = Count(network, self._names[members], order, pairs[0], pairs[1], rate)
        answer = count.answer(int(wanted), work, self._rng, self._budget)
        self._rates[key] = count.rate
        if answer.is_final:
            self._given_up.add(key)
        if answer.better is not None:
            within = np.arange(self._n)
            within[members[answer.better]] = np.arange(len(members))
            self.known.offer(np.lexsort((within, self._starts)))
        return answer


def _covers(closed: list[int]) -> Iterator[Pair]:
    """The fewest pairs (u, v) whose closure has u in `closed[v]` just where this one has. Each u is below its v."""
    for v, ahead in enumerate(closed):
        ahead ^= 1 << v
        while ahead:
            u = ahead.bit_length() - 1
            yield u, v
            ahead &= ~closed[u]
