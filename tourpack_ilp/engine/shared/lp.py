"""The packing LP from both sides, and its prices as exact integer weights.

The LP is: maximise Σ x(C) with Σ{x(C) : e in C} ≤ 1 for each arc e. Its duals price the arcs, and where no cycle is
lighter than 1 their sum bounds ν. Floating point only guides: a bound comes from `Weights`, which is exact.
"""

from dataclasses import dataclass

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.ascent import FINE, Ascent, arc_prices, ascend, ascend_with, restricted, starting_from
from tourpack_ilp.engine.shared.cycles import Pool, triangles
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Weights:
    """Integer weights on the arcs of the graph, under which no cycle weighs less than `lightest`."""

    matrix: Array
    lightest: int

    @property
    def total(self) -> int:
        return int(self.matrix.sum())

    @property
    def bound(self) -> int:
        return self.total // self.lightest


@dataclass(frozen=True)
class Relaxation:
    """The LP lies between `value` and `bound`. No cycle at all is lighter than `lightest` under the prices."""

    ascent: Ascent
    prices: Array
    value: float
    lightest: float

    @property
    def pool(self) -> Pool:
        return Pool(len(self.prices), self.ascent.starts, self.ascent.arcs)

    @property
    def shares(self) -> Array:
        return self.ascent.amounts

    @property
    def bound(self) -> float:
        return float(self.prices.sum()) / self.lightest if self.lightest > TOLERANCE else np.inf

    def rounded(self) -> Pool:
        return rounded(self.pool, self.shares)


def rounded(pool: Pool, shares: Array) -> Pool:
    """The cycles with more than half a share that meet no other such."""
    most = pool.take(np.flatnonzero(shares > 0.501))
    return most.take(np.flatnonzero(most.weights(np.bincount(most.arcs)) == most.lengths))


def integer_weights(
    prices: Array, graph: Multigraph, wanted: int, scales: tuple[int, ...] = tuning.PRICE_SCALES
) -> Weights | None:
    """The prices in the smallest integers that prove `wanted`, or else the best try. None where all leave a 0-cycle."""
    best = None
    for scale in scales:
        matrix = np.rint(prices * scale)  # sums of such floats are exact
        priced = graph.price(matrix, 2.0 * scale, 0, Deadline())
        if priced is not None and priced[1] > 0:
            weights = Weights(matrix, int(priced[1]))
            if best is None or weights.bound <= best.bound:
                best = weights
            if best.bound <= wanted:
                break
    return best


def weights_proof(weights: Weights, graph: Multigraph, names: Array) -> Json:
    """The weights rule as a certificate holds it, with vertex v called `names[v]`."""
    matrix = graph.gathered(weights.matrix)
    tails, heads = np.nonzero(matrix)
    entries = np.column_stack([names[tails], names[heads], matrix[tails, heads].astype(np.int64)])
    return {"rule": "weights", "lightest": weights.lightest, "weights": entries.tolist()}


def relax(adjacent: Array, known: list[Cycle], deadline: Deadline) -> Relaxation | None:
    """The LP of a whole graph, started from its triangles where they are few enough, and from the known cycles."""
    listed = triangles(adjacent, tuning.MOST_LP_TRIANGLES, deadline)
    columns = Pool.of_cycles(len(adjacent), [cycle for cycle in known if listed is None or len(cycle) > 3])
    return PackingLP(Multigraph(adjacent), starting_from(columns if listed is None else listed + columns)).solve(
        deadline
    )


def round_work(ascent: Ascent, n: int, sweeps: int) -> int:
    """In the local search's units, whose cells are read in no order and so cost four times as much."""
    return tuning.ROUND_WORK + len(ascent.arcs) * sweeps // 4 + 2 * n * n


class PackingLP:
    """The LP of a graph or of what splits have made of it, from an earlier solution. `work` counts cells read."""

    def __init__(self, graph: Multigraph, start: Ascent) -> None:
        self.graph, self._capacity = graph, graph.present.astype(np.int64)
        held = graph.holds(Pool(graph.n, start.starts, start.arcs)) if graph.chains else None
        self._ascent = start if held is None else restricted(start, graph.n, np.flatnonzero(held))
        self.value = self.guess = 0.0
        self.work = 0

    def advance(self, rounds: int, deadline: Deadline) -> None:
        """Afterwards `value` is that of a fractional packing, and `guess` is near the LP's, on either side."""
        graph, capacity, sweeps = self.graph, self._capacity, tuning.LP_SWEEPS
        for _ in range(rounds):
            if deadline.expired:
                return
            if not graph.chains:
                self._ascent, packed, self.guess = ascend(self._ascent, capacity, sweeps, 0.0)
            elif priced := graph.price(self._prices() + 1e-9, 1 - TOLERANCE, 20, deadline):
                self._ascent, packed, self.guess = ascend_with(self._ascent, priced[0].room, capacity, sweeps, 0.0)
            else:
                return
            self.value = packed / FINE
            self.work += round_work(self._ascent, graph.n, sweeps) * (1 + bool(graph.chains))

    def solve(self, deadline: Deadline, enough: float = 0) -> Relaxation | None:
        """Go on until the bound is under `enough`, or as low as it will get. At the deadline, the best so far."""
        best, gaps = None, [np.inf] * tuning.STALL_LOOKS
        for look in range(tuning.MOST_LP_LOOKS):
            self.advance(2 + look // 2, deadline)
            if (latest := self._bounded(deadline)) is None:
                break
            if best is None or latest.bound <= best.bound:
                best = latest
            is_decided = self.value >= (enough or np.floor(best.bound))
            gaps.append(best.bound - self.value)
            is_stalled = gaps[-1] > 0.7 * gaps[-1 - tuning.STALL_LOOKS]
            if best.bound < enough or is_stalled or gaps[-1] < (tuning.ROUGH_GAP if is_decided else tuning.FINE_GAP):
                break
        return best

    def gathered(self) -> tuple[Pool, Array]:
        """Cycles with their shares in a solution that is whole where it can be, and so shows where it cannot."""
        none = Pool.of_trails(self.graph.n, []).room
        ascent = ascend_with(self._ascent, none, self._capacity, tuning.GATHER_SWEEPS, tuning.GATHER_GREED)[0]
        self.work += round_work(ascent, self.graph.n, tuning.GATHER_SWEEPS)
        used = np.flatnonzero(ascent.amounts > 0.01)
        return Pool(self.graph.n, ascent.starts, ascent.arcs).take(used), ascent.amounts[used]

    def _prices(self) -> Array:
        return arc_prices(self._ascent, self._capacity).reshape(self._capacity.shape)

    def _bounded(self, deadline: Deadline) -> Relaxation | None:
        """The prices, with what each light cycle lacks added to its arcs. To scale them all up would cost more."""
        prices, light = self._prices(), Pool(self.graph.n, self._ascent.starts, self._ascent.arcs)
        for _ in range(3):
            lack = np.maximum(1 - light.weights(prices), 0) / light.lengths
            raised = np.zeros(prices.size)
            np.maximum.at(raised, light.arcs, np.repeat(lack, light.lengths))
            prices += raised.reshape(prices.shape)
            if (priced := self.graph.price(prices, 1 - 1e-9, 20, deadline)) is None:
                return None
            light, lightest = priced
            if not len(light):
                break
        return Relaxation(self._ascent, prices, self.value, lightest)
