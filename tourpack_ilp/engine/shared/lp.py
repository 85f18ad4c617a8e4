"""The packing LP, solved by HiGHS over a growing set of cycles, and its prices as exact integer weights.

The LP is: maximise Σ x(C) with Σ{x(C) : e in C} ≤ 1 for each arc e. Its duals price the arcs, and it is optimal over
all cycles once none is lighter than 1. Floating point only guides: a bound comes from `Weights`, which is exact.
"""

from dataclasses import dataclass

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.cycles import Pool, triangles
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.highs import quiet_highs, run
from tourpack_ilp.native.threads import Overrun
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
    """A solution of the LP over `pool`. No cycle at all is lighter than `lightest` under the prices."""

    pool: Pool
    shares: Array
    prices: Array
    value: float
    lightest: float

    @property
    def bound(self) -> float:
        return float(self.prices.sum()) / self.lightest if self.lightest > TOLERANCE else np.inf

    @property
    def floor(self) -> int:
        return int(self.value + 1e-4)

    def rounded(self) -> Pool:
        """The cycles with more than half a share, which no arc has room for twice."""
        return self.pool.take(np.flatnonzero(self.shares > 0.501))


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
    return PackingLP(columns if listed is None else listed + columns).solve(Multigraph(adjacent), deadline)


class PackingLP:
    """One HiGHS model for a graph and all that splits make of it. An arc gets its row when a cycle first uses it."""

    def __init__(self, columns: Pool, *, central: bool | None = None) -> None:
        self.pool = Pool.of_trails(columns.n, [])
        self._row_of = np.full(columns.n**2, -1, np.int32)
        self._arc_of = np.empty(0, np.int64)
        self._central = central
        self._highs = quiet_highs(presolve="off", run_crossover="off")
        self._add(columns)

    def _add(self, columns: Pool) -> None:
        new = np.unique(columns.arcs[self._row_of[columns.arcs] < 0])
        self._row_of[new] = np.arange(len(self._arc_of), len(self._arc_of) + len(new))
        self._arc_of = np.concatenate([self._arc_of, new])
        self._highs.addRows(len(new), np.full(len(new), -np.inf), np.ones(len(new)), 0, [], [], [])
        count, rows = len(columns), self._row_of[columns.arcs]
        limits = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, -np.ones(count), *limits, len(rows), columns.starts[:-1], rows, np.ones(len(rows)))
        self.pool += columns

    def _run(self, deadline: Deadline) -> tuple[Array, Array] | None:
        """Shares and prices over the present columns, or None where HiGHS gives none."""
        highs, n = self._highs, self.pool.n
        prices = np.zeros(n * n)
        if not len(self.pool):
            return np.zeros(0), prices.reshape(n, n)
        central = len(self.pool) >= tuning.INTERIOR_FROM if self._central is None else self._central
        highs.setOptionValue("solver", "ipm" if central else "simplex")
        try:
            run(highs, deadline, brief=len(self.pool) < tuning.BRIEF_BELOW)
        except Overrun:
            return None
        solution = highs.getSolution()
        if deadline.expired or not (solution.value_valid and solution.dual_valid):
            return None
        prices[self._arc_of] = np.clip(np.nan_to_num(-np.array(solution.row_dual)), 0, 1)
        return np.nan_to_num(np.array(solution.col_value)), prices.reshape(n, n)

    def solve(self, graph: Multigraph, deadline: Deadline, enough: float = 0) -> Relaxation | None:
        """Price until no cycle is lighter than 1, or the bound is under `enough`. At the deadline, the best so far."""
        if graph.is_split:
            count = len(self.pool)
            upper = np.where(graph.holds(self.pool), np.inf, 0.0)
            self._highs.changeColsBounds(count, np.arange(count, dtype=np.int32), np.zeros(count), upper)
        best = None
        for _ in range(tuning.MOST_PRICING_ROUNDS):
            if (solved := self._run(deadline)) is None:
                break
            shares, prices = solved[0], solved[1] * graph.present
            # A trace of weight on every arc makes the shortest of the equally light cycles come first.
            if (priced := graph.price(prices + 1e-10, 1 - TOLERANCE, 20, deadline)) is None:
                break
            latest = Relaxation(self.pool, shares, prices, float(shares.sum()), priced[1])
            if not len(priced[0]):
                return latest
            if best is None or latest.bound <= best.bound:
                best = latest
            if best.bound < enough:
                break
            self._add(priced[0])
        return best
