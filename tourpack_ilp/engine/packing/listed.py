"""A graph whose only cycles are its listed triangles. With it, the LP, the dives and the split tree pack triangles.

A split that lets one arc follow another takes their triangle, which becomes a chain of three arcs.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.ascent import FORWARDS, Ascent, Round, as_columns, ascend_with
from tourpack_ilp.engine.shared.cycles import Priced
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array, compiled

_CHECK_STEPS = 15  # that the checker counts for each triangle at each node


@compiled
def _light(rows: Array, weights: Array, limit: float) -> tuple[Array, float]:
    """Triangles that weigh less than `limit`, and the least weight up to that.

    Each triangle applies to one of its arcs, and each arc takes one of the lightest.
    """
    chosen, best = np.empty(len(weights), np.int64), np.zeros(len(weights))
    lightest = limit
    for t in range(len(rows)):
        weight = weights[rows[t, 0]] + weights[rows[t, 1]] + weights[rows[t, 2]]
        if weight < limit:
            lightest = min(lightest, weight)
            mixed = t * 2654435761 >> 12
            arc, lack = rows[t, mixed % 3], (limit - weight) * (1 + tuning.PRICING_NOISE * (mixed % 1024) / 1024)
            if lack > best[arc]:
                chosen[arc], best[arc] = t, lack
    return chosen[best > 0], lightest


@dataclass(frozen=True)
class Triangles(Multigraph):
    """Each of `rows` has the three arcs of one triangle of the network, in their order."""

    rows: Array = field(kw_only=True)

    @classmethod
    def among(cls, listed: Pool) -> "Triangles":
        return cls(listed.network, np.ones(listed.network.m, bool), rows=listed.arcs.reshape(-1, 3))

    def joined(self, e: int, f: int) -> "Triangles":
        network = self.network
        third = network.numbers(network.heads[[f]], network.tails[[e]])
        return replace(self, chains=self.chains | {e: (e, f, int(third[0]))})

    def gathered(self, weights: Array) -> Array:
        """Without the weights of the triangles taken. A proof counts each of those as 1, which is no more."""
        gathered: Array = weights * self._free
        return gathered

    def ascend(self, ascent: Ascent, capacity: Array, sweeps: int, greed: float = 0.0) -> Round:
        found = self._pool(_light(self.rows, np.where(capacity > 0, ascent.prices, np.inf), 1 - 1e-7)[0])
        done = ascend_with(ascent, as_columns(found.starts, found.arcs), capacity, sweeps, greed, FORWARDS)
        return done._replace(work=done.work + self.rows.size)

    def price(self, weights: Array, limit: float, most: int, deadline: Deadline) -> Priced:
        """One look at each triangle is so quick that it needs no deadline."""
        light, lightest = _light(self.rows, np.where(self._free, weights, np.inf), limit)
        taken = Pool.of_trails(self.network, list(self.chains.values()))
        own = taken.weights(weights)
        cycles = self._pool(light) + taken.take(np.flatnonzero(own < limit))
        return Priced(cycles, min([lightest, *own]), _CHECK_STEPS * len(self.rows), self.rows.size)

    def lightest_through(self, e: int, weights: Array) -> dict[int, float]:
        """For each triangle that is left on e, the arc that follows e and the triangle's weight."""
        places = np.flatnonzero(self.rows.ravel() == e)
        rows = self.rows[places // 3]
        following, is_left = rows[np.arange(len(rows)), (places + 1) % 3], self._free[rows].all(axis=1)
        return dict(zip(following[is_left].tolist(), weights[rows[is_left]].sum(axis=1).tolist(), strict=True))

    @cached_property
    def _free(self) -> Array:
        """Marks the arcs that are there, and on no triangle that is taken."""
        free: Array = self.present.copy()
        free[[arc for chain in self.chains.values() for arc in chain]] = False
        return free

    def _pool(self, chosen: Array) -> Pool:
        return Pool(self.network, np.arange(0, 3 * len(chosen) + 1, 3), self.rows[chosen].ravel())
