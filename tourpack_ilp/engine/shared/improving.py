"""Ever better rankings of one graph: anneal the best so far, at one heat after another and for ever longer.

On a sparse network half of the work goes to dives, which keep most upsets of that ranking and choose the rest anew.
"""

from collections.abc import Iterator

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.ascent import GONE, starting_from
from tourpack_ilp.engine.shared.cutting import diving
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.engine.shared.ordering import by_prices, cost_of, crossed
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array, below, generator


class Improver:
    """It has a random stream of its own, so that it can run beside other steps. `work` counts the cells read."""

    def __init__(self, graph: Network | Array, rng: Array) -> None:
        self._graph, self._annealer = graph, Annealer(graph)
        self._is_sparse = isinstance(graph, Network) and not graph.is_dense
        self._rng = generator(below(rng, 1 << 30))
        self._tries = self._diving_work = 0
        self._try: Iterator[tuple[Array, int]] | None = None  # the try in hand
        self.work = 0
        self.gained_at = 0  # the work at the last gain

    def improved(self, order: Array, deadline: Deadline, work: int = 0) -> Array:
        """A ranking that is no worse, after so much work, or with none given at the end of one try."""
        until = self.work + work
        while not deadline.expired:
            self._try = self._try or self._next_try(order)
            for latest, spent in self._try:
                self._latest, self.work = latest, self.work + spent
                if deadline.expired or (work and self.work >= until):
                    return order
            graph = self._graph
            better = crossed(graph, order, self._latest) if isinstance(graph, Network) else self._latest
            gain, self._try = cost_of(graph, order) - cost_of(graph, better), None
            self.work += 3 * graph.m if isinstance(graph, Network) else 2 * graph.size
            self.gained_at = self.work if gain > 0 else self.gained_at
            order = better if gain >= 0 else order
            if self.work >= until:
                break
        return order

    def _next_try(self, order: Array) -> Iterator[tuple[Array, int]]:
        """A long cooling beats many short ones, so each is a fixed share of all the work before it."""
        if self._is_sparse and 2 * self._diving_work < self.work:
            return self._diving(order)
        heats = tuning.SPARSE_HEATS if self._is_sparse else tuning.DENSE_HEATS
        first = min(tuning.FIRST_SWEEPS * len(order), tuning.FIRST_ANNEALING // self._annealer.sweep_work)
        work = min(self.work // tuning.ANNEALING_GROWTH, tuning.MOST_ANNEALING)
        heat, sweeps = (
            heats[self._tries % len(heats)],
            max(20 if len(order) < 3_000 else 8, first, work // self._annealer.sweep_work),
        )
        self._tries += 1
        return self._annealer.cooling(order, sweeps, heat, self._rng)

    def _diving(self, order: Array) -> Iterator[tuple[Array, int]]:
        network, seed = self._graph, below(self._rng, 1 << 30)
        assert isinstance(network, Network)
        rng = np.random.default_rng(seed)
        is_kept = network.upsets(order) & (rng.random(network.m) > rng.uniform(*tuning.CUTTING_REGION))
        capacity, prices = np.where(is_kept, GONE, network.margins), np.zeros(network.m)
        for step in diving(network, starting_from(Pool.of_trails(network)), capacity, seed):
            prices, work = step
            self._diving_work += work
            yield order, work
        yield self.near(network, prices, seed, Deadline()), tuning.DESCENT_SWEEPS * self._annealer.sweep_work

    def near(self, network: Network, prices: Array, salt: int, deadline: Deadline) -> Array:
        """A ranking that follows an LP's prices, after a short descent. Any thread may ask."""
        rounded = by_prices(network, prices)
        return self._annealer.cooled(rounded, tuning.DESCENT_SWEEPS, 0.0, generator(salt), deadline)[0]
