"""One strong component, and what is known of it so far."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.ordering import best_order, by_score, count_upsets, improve_order
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json


@dataclass
class Part:
    """Vertices are numbered along a good ranking, and vertex v is the graph's `names[v]`.

    In a search for a weighted τ, `adjacent` holds the margins and `upsets` their sum.
    """

    names: Array
    adjacent: Array
    rng: Array
    cycles: list[Cycle]
    order: Array  # the best ranking met, which has `upsets` upsets
    upsets: int
    tau_lower: int = 0  # on the word of the subset recurrence, which the checker cannot confirm
    tau_proved: int = 0  # by the part's tree
    proof: Json | None = None  # that ν ≤ `proved`
    proved: int = 0
    relaxation: Relaxation | None = field(default=None, repr=False)

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def needs_proof(self) -> bool:
        """Whether `proof` says more than the ranking."""
        return self.proof is not None and self.proved < self.upsets

    @property
    def upper(self) -> int:
        return self.proved if self.needs_proof else self.upsets

    @property
    def gap(self) -> int:
        return self.upper - len(self.cycles)

    @property
    def certified_tau(self) -> int:
        return max(len(self.cycles), self.tau_proved)

    @property
    def least_tau(self) -> int:
        return max(self.certified_tau, self.tau_lower)

    @property
    def ranked_names(self) -> list[int]:
        names: list[int] = self.names[self.order].tolist()
        return names

    def named(self, cycles: list[Cycle]) -> list[Cycle]:
        name = self.names.tolist().__getitem__
        return [tuple(map(name, cycle)) for cycle in cycles]

    def offer_packing(self, cycles: list[Cycle]) -> None:
        if len(cycles) > len(self.cycles):
            self.cycles = cycles

    def offer_proof(self, proof: Json, bound: int) -> None:
        if bound < self.upper:
            self.proof, self.proved = proof, bound

    def offer_order(self, order: Array) -> None:
        count = count_upsets(self.adjacent, order)
        if count < self.upsets:
            self.order, self.upsets = order, count


def ranked_part(adjacent: Array, names: Array, rng: Array, deadline: Deadline) -> Part:
    """The part along a quickly found ranking, with no cycles yet."""
    n = len(names)
    if n <= tuning.SMALL:
        order = best_order(adjacent)
    else:
        order = improve_order(
            adjacent,
            by_score(adjacent),
            max(8, min(60, 3_000_000 // n**2)),
            0.2 * (n < tuning.WARM_START_BELOW),
            rng,
            deadline,
        )
    ranked = adjacent.take(order, 0).take(order, 1)
    part = Part(names[order], ranked, rng, [], np.arange(n), count_upsets(adjacent, order))
    if n <= tuning.SMALL:
        part.tau_lower = part.upsets
    return part


def components(graph: Graph) -> list[list[int]]:
    """The strong components in order. A small graph is left whole, since cutting it up costs more than it saves."""
    return [list(range(graph.n))] if 3 <= graph.n <= tuning.SMALL else graph.strong_components()


def turns(
    parts: list[Part], steps: Callable[[Part], Iterator[None]], is_open: Callable[[Part], bool]
) -> Iterator[bool]:
    """Give each open part one of its steps in turn, until none is open or has a step left."""
    waiting = deque((part, steps(part)) for part in parts if is_open(part))
    while waiting:
        part, its_steps = waiting.popleft()
        if next(its_steps, True) is None and is_open(part):
            waiting.append((part, its_steps))
        yield True
