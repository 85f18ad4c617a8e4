"""τ of a whole graph: its parts take turns, and their trees become a certificate."""

import functools
from collections.abc import Callable
from itertools import chain

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.leaf import Leaf
from tourpack_ilp.engine.ranking.steps import Forest, close_tau
from tourpack_ilp.engine.shared.jit import generator
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.ordering import rival
from tourpack_ilp.engine.shared.part import Part, induced, ranked_part, turns
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline, collector_paused, interrupted
from tourpack_ilp.results import Bounds, Json
from tourpack_ilp.weights import WholeWeights


class Ranker:
    """`pieces` are in ranking order, and a plain list has no cycle. `majority` has the arcs that a ranking should keep.

    `floor` is what every ranking costs, since it goes against the lighter direction of each pair at least.
    """

    def __init__(
        self, majority: Graph, pieces: list[Part | list[int]], floor: int, short_cycles: tuple[Cycle, ...] = ()
    ) -> None:
        self._short_cycles = short_cycles
        self.majority, self._pieces, self._floor = majority, pieces, floor
        self.parts = [piece for piece in pieces if isinstance(piece, Part)]
        self.forest = Forest()

    @classmethod
    def weighted(cls, n: int, weights: WholeWeights, seed: int, deadline: Deadline) -> "Ranker":
        network, floor = _margins(n, weights)
        if network.is_dense:
            majority = Graph.from_matrix(network.matrix())
        else:
            majority = Graph.from_arcs(n, zip(network.tails.tolist(), network.heads.tolist(), strict=True))
        components = majority.strong_components()
        cyclic = induced(network, [component for component in components if len(component) >= 3])
        pieces: list[Part | list[int]] = [
            ranked_part(next(cyclic), np.array(names), generator(seed, stream), deadline) if len(names) >= 3 else names
            for stream, names in enumerate(components)
        ]
        return cls(majority, pieces, floor)

    @property
    def certified_tau(self) -> Bounds:
        return self._bounds(sum(part.certified_tau for part in self.parts))

    @property
    def tau(self) -> Bounds:
        """An exact value may rest on the subset recurrence. An interval is always one that can be certified."""
        bounds = self._bounds(sum(part.least_tau for part in self.parts))
        return bounds if bounds.exact else self.certified_tau

    def _bounds(self, lower: int) -> Bounds:
        return Bounds(self._floor + lower, self._floor + sum(part.upsets for part in self.parts))

    @property
    def order(self) -> list[int]:
        return self.order_with(None, [])

    def order_with(self, part: Part | None, its_order: list[int]) -> list[int]:
        """The best ranking, but with this order within that part."""
        order: list[int] = []
        for piece in self._pieces:
            order += its_order if piece is part else piece if isinstance(piece, list) else piece.ranked_names
        return order

    def rival(self) -> list[int] | None:
        """Another ranking that is as good, where one move leads to it."""
        order = self.order
        for place in range(len(order) - 1):
            u, v = order[place : place + 2]
            if not (self.majority.has_arc(u, v) or self.majority.has_arc(v, u)):
                return [*order[:place], v, u, *order[place + 2 :]]
        for part in self.parts:
            if (other := rival(part.graph, part.order)) is not None:
                return self.order_with(part, part.names[other].tolist())
        return None

    def rank(self, deadline: Deadline, *, quick: bool = False, watcher: Callable[[Bounds], None] | None = None) -> None:
        """Work on τ until it is proved."""
        if self.certified_tau.exact:
            return
        deadline = self.time_to_search(deadline)
        steps = functools.partial(close_tau, forest=self.forest, deadline=deadline, quick=quick)
        turn = turns(self.parts, steps, lambda part: part.certified_tau < part.upsets)
        while not deadline.expired and next(turn, None):
            if watcher:
                watcher(self.tau)

    def time_to_search(self, deadline: Deadline) -> Deadline:
        """What is left once the checker has its time. Cycles of an open part that it has no time for are dropped."""
        room = (deadline.remaining + tuning.LATE_SECONDS) / tuning.CHECK_SECONDS
        if (count := sum(len(part.cycles) for part in self.parts)) > room and not interrupted():
            for part in self.parts:
                part.cycles = part.cycles[: int(len(part.cycles) * room / count)] if part.gap else part.cycles
        return deadline.sparing(count * tuning.CHECK_SECONDS)

    def root_leaf(self, part: Part) -> Leaf:
        """The best packing of the part itself."""
        if part.tau_proved > len(part.cycles):
            return self.forest.provers[id(part)].root_leaf
        return Leaf.of_packing(part.cycles)

    @collector_paused()
    def proofs(self) -> list[Json]:
        """Each part's proof, as the field `ranking` of a certificate holds it."""
        return stretches(self.order, [(part, self._proof(part)) for part in self.parts])

    def _proof(self, part: Part) -> Json:
        if part.tau_proved > len(part.cycles):
            return self.forest.provers[id(part)].proof(part.names, part.tau_proved)
        return {"proof": self.root_leaf(part).proof(part.names)}

    @collector_paused()
    def witnesses(self) -> Evidence:
        """The cycles and the ranking, with no claim."""
        cycles = [cycle for part in self.parts for cycle in part.named(part.cycles)]
        return Evidence(cycles=[*self._short_cycles, *cycles], order=self.order)

    def evidence(self) -> Evidence:
        """All that the checker needs for τ."""
        evidence = self.witnesses()
        evidence.tau = self.certified_tau
        if any(part.tau_proved > len(part.cycles) for part in self.parts):
            evidence.ranking = self.proofs()
        evidence.why_open = next((part.why_tau_is_open for part in self.parts if part.certified_tau < part.upsets), "")
        return evidence


def stretches(order: list[int], proofs: list[tuple[Part, Json]]) -> list[Json]:
    """The fields of each part's proof, with the places that the part takes in the order."""
    place = {v: i for i, v in enumerate(order)}
    starts = [place[part.names[part.order[0]]] for part, _ in proofs]
    return [{"start": i, "stop": i + part.n, **fields} for i, (part, fields) in zip(starts, proofs, strict=True)]


def _margins(n: int, weights: WholeWeights) -> tuple[Network, int]:
    """By how much each side of a pair outweighs the other, and the weight of the loops and of the lighter sides."""
    tails, heads, values = np.fromiter(chain.from_iterable(weights.entries), np.int64).reshape(-1, 3).T
    places = np.searchsorted(tails * n + heads, heads * n + tails) % max(1, len(tails))
    against = np.where((tails[places] == heads) & (heads[places] == tails), values[places], 0)
    leads = values > against
    network = Network.of_arcs(n, tails[leads], heads[leads], (values - against)[leads])
    return network, int(np.minimum(values, against)[tails <= heads].sum())
