"""Ever better rankings of one network: anneal the best so far, at one heat after another and for ever longer."""

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.jit import Array, below, generator
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.ordering import by_prices, crossed
from tourpack_ilp.limits import Deadline


class Improver:
    """It has a random stream of its own, so that it can run beside other steps. `work` counts the cells read."""

    def __init__(self, network: Network, rng: Array) -> None:
        self._network, self._annealer = network, Annealer(network)
        self._rng = generator(below(rng, 1 << 30))
        self._tries = 0
        self.work = 0
        self.gained_at = 0  # the work at the last gain

    @property
    def next_work(self) -> int:
        """About what the next try takes."""
        return self._sweeps * self._annealer.sweep_work

    @property
    def _sweeps(self) -> int:
        """A long cooling beats many short ones, so each try is a fixed share of all before it."""
        first = min(tuning.FIRST_SWEEPS * self._network.n, tuning.FIRST_ANNEALING // self._annealer.sweep_work)
        work = min(self.work // tuning.ANNEALING_GROWTH, tuning.MOST_ANNEALING)
        return max(20, first, work // self._annealer.sweep_work)

    def improved(self, order: Array, deadline: Deadline, work: int = 0) -> Array:
        """A ranking that is no worse, after one try, or as many as fit in the work."""
        until, cost = self.work + work, self._network.cost(order)
        while True:
            heats = tuning.DENSE_HEATS if self._network.is_dense else tuning.SPARSE_HEATS
            heat = heats[self._tries % len(heats)]
            other, spent = self._annealer.cooled(order, self._sweeps, heat, self._rng, deadline)
            self.work += spent + self._network.m
            order = crossed(self._network, order, other)
            self._tries += 1
            if self.work + self.next_work > until or deadline.expired:
                break
        if self._network.cost(order) < cost:
            self.gained_at = self.work
        return order

    def near(self, network: Network, prices: Array, salt: int, deadline: Deadline) -> Array:
        """A ranking that follows an LP's prices, after a short descent. Any thread may ask."""
        rounded = by_prices(network, prices)
        return self._annealer.cooled(rounded, tuning.DESCENT_SWEEPS, 0.0, generator(salt), deadline)[0]
