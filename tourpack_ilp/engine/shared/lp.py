"""The packing LP from both sides, and its prices as exact integer weights.

The LP is: maximise Σ x(C) with Σ{x(C) : e in C} ≤ 1 for each arc e. Its duals price the arcs, and where no cycle is
lighter than 1 their sum bounds ν. Floating point only guides: a bound comes from `Weights`, which is exact.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared import ascent as lp
from tourpack_ilp.engine.shared.ascent import FINE, Ascent
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.network import NO_LISTS, Lists, Network, Pool
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Weights:
    """Integer weights on the arcs of the graph, under which no cycle weighs less than `lightest`."""

    by_arc: Array
    lightest: int

    @property
    def total(self) -> int:
        return int(self.by_arc.sum())

    @property
    def bound(self) -> int:
        return self.total // self.lightest


@dataclass(frozen=True)
class Relaxation:
    """The LP lies between `value` and `bound`. No cycle at all is lighter than `lightest` under the prices.

    The checker would take about `check_work` steps to confirm that.
    """

    graph: Multigraph
    ascent: Ascent
    prices: Array
    value: float
    lightest: float = 0.0
    check_work: int = 0

    @property
    def network(self) -> Network:
        return self.graph.network

    @property
    def pool(self) -> Pool:
        return lp.pool_of(self.network, self.ascent)

    @property
    def shares(self) -> Array:
        return self.ascent.amounts

    @property
    def bound(self) -> float:
        return float(self.prices.sum()) / self.lightest if self.lightest > TOLERANCE else np.inf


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
        by_arc = np.rint(prices * scale)  # sums of such floats are exact
        priced = graph.price(by_arc, 2.0 * scale, 0, Deadline())
        if priced is not None and priced.lightest > 0:
            weights = Weights(by_arc, int(priced.lightest))
            if best is None or weights.bound <= best.bound:
                best = weights
            if best.bound <= wanted:
                break
    return best


def weights_proof(weights: Weights, graph: Multigraph, names: Array) -> Json:
    """The weights rule as a certificate holds it, with vertex v called `names[v]`."""
    by_arc, network = graph.gathered(weights.by_arc).astype(np.int64), graph.network
    arcs = np.flatnonzero(by_arc)
    entries = np.column_stack([names[network.tails[arcs]], names[network.heads[arcs]], by_arc[arcs]])
    return {"rule": "weights", "lightest": weights.lightest, "weights": entries.tolist()}


def first_ascent(network: Network, known: Lists, deadline: Deadline) -> Ascent:
    """A start for the LP of a whole graph: its triangles where they are few enough, and the known cycles."""
    listed = triangles(network, tuning.MOST_LP_TRIANGLES, deadline)
    columns = Pool.of_cycles(network, known if listed is None else known.take(np.diff(known.starts) > 3))
    return lp.starting_from(columns if listed is None else listed + columns)


class PackingLP:
    """The LP of a graph or of what splits have made of it, from an earlier solution. `work` counts cells read."""

    def __init__(self, graph: Multigraph, start: Ascent) -> None:
        self.graph, self._network, self._capacity = graph, graph.network, graph.present.astype(np.int64)
        self.ascent = start
        if graph.chains:
            self.ascent = lp.restricted(graph.network, start, graph.holds(lp.pool_of(graph.network, start)))
        self.value = self.guess = 0.0
        self.work = self.pricing_work = 0  # the latter for one look at all cycles

    def advance(self, deadline: Deadline, sweeps: int = tuning.LP_SWEEPS) -> int:
        """One round, whose work it returns.

        Afterwards `value` is that of a fractional packing, and `guess` is near the LP's, on either side.
        """
        graph, capacity = self.graph, self._capacity
        if not graph.chains:
            done = graph.ascend(self.ascent, capacity, sweeps)
        elif priced := graph.price(self._prices() + 1e-9, 1 - TOLERANCE, self._new_cycles, deadline):
            found = lp.as_columns(priced.cycles.starts, priced.cycles.arcs)
            done = lp.ascend_with(self.ascent, found, capacity, sweeps, 0.0, lp.FORWARDS)
        else:
            return 0
        self.ascent, self.value, self.guess = done.ascent, done.packed / FINE, done.guess
        self.work += (work := (tuning.ROUND_WORK + done.work) * (1 + 2 * bool(graph.chains)))
        return work

    def looks(self, deadline: Deadline, enough: float = 0) -> Iterator[tuple[Relaxation, int]]:
        """Go on until the bound is under `enough`, or as low as it will get.

        After each round it yields the solution with the best bound so far, and the work.
        """
        best, gaps = self.rough(), [np.inf] * tuning.STALL_LOOKS
        for look in range(tuning.MOST_LP_LOOKS):
            for _ in range(2 + look // 2):
                work = self.advance(deadline)
                yield best if best.lightest else self.rough(), work
            before = self.work
            if (latest := self._bounded(deadline)) is None:
                return
            best = latest if latest.bound <= best.bound else best
            yield best, self.work - before
            is_decided = self.value >= (enough or np.floor(best.bound))
            gaps.append(best.bound - self.value)
            is_stalled = gaps[-1] > 0.7 * gaps[-1 - tuning.STALL_LOOKS]
            if (
                best.bound < enough
                or is_stalled
                or gaps[-1] < (max(tuning.ROUGH_GAP, 1e-4 * self.value) if is_decided else tuning.FINE_GAP)
            ):
                return

    def rough(self) -> Relaxation:
        """The present solution, with no bound from above."""
        return Relaxation(self.graph, self.ascent, self._prices(), self.value)

    def gathered(self) -> tuple[Pool, Array]:
        """Cycles with their shares in a solution that is whole where it can be, and so shows where it cannot."""
        none = lp.as_columns(*NO_LISTS)
        done = lp.ascend_with(self.ascent, none, self._capacity, tuning.GATHER_SWEEPS, tuning.GATHER_GREED, lp.FORWARDS)
        self.work += tuning.ROUND_WORK + done.work
        used = np.flatnonzero(done.ascent.amounts > 0.01)
        return lp.pool_of(self._network, done.ascent).take(used), done.ascent.amounts[used]

    @property
    def _new_cycles(self) -> int:
        return tuning.NEW_CYCLES * self._network.n

    def _prices(self) -> Array:
        prices: Array = self.ascent.prices * self.graph.present
        return prices

    def _bounded(self, deadline: Deadline) -> Relaxation | None:
        """The prices, with what each light cycle lacks added to its arcs. To scale them all up would cost more."""
        prices, light = self._prices(), lp.pool_of(self._network, self.ascent)
        for _ in range(3):
            lack = np.maximum(1 - light.weights(prices), 0) / light.lengths
            raised = np.zeros(len(prices))
            np.maximum.at(raised, light.arcs, np.repeat(lack, light.lengths))
            prices += raised
            if (priced := self.graph.price(prices, 1 - 1e-9, self._new_cycles, deadline)) is None:
                return None
            light, lightest, check_work, self.pricing_work = priced
            self.work += priced.work + 30 * len(prices)
            if not len(light):
                break
        return Relaxation(self.graph, self.ascent, prices, self.value, lightest, check_work)
