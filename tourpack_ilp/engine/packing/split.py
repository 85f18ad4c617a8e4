"""The split rule as a search: prove that a graph has fewer than `goal` arc-disjoint cycles, or find that many."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from tourpack_ilp.checker import MAX_DEPTH
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.budget import NOTHING, Load
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.lp import PackingLP, Relaxation, Weights, integer_weights, rounded, weights_proof
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.engine.shared.part import Bound
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json


class Reached(Exception):
    """There is a packing of the size that was to be refuted."""

    def __init__(self, packing: Pool) -> None:
        self.packing = packing


class Stuck(Exception):
    """The tree cannot be finished: no time, depth, room or precision is left."""


@dataclass(frozen=True)
class Child:
    successor: int | None
    lp: PackingLP


def split(job: Job) -> Slices:
    """Trees that lower the bound by one at a time."""
    side = job.side
    while side.relaxation is not None:
        tree = _Tree(job, side.upper)
        try:
            proof = yield from tree.prove(PackingLP(side.relaxation.graph, side.relaxation.ascent), 0)
            load = tree.load.plus(side.proof.load if side.proof and side.only_triangles else NOTHING)
            yield Found(0, proof=Bound(tree.goal - 1, load, {"proof": proof}.copy))
        except Reached as reached:
            yield Found(0, len(reached.packing), reached.packing.cycles)
        except Stuck:
            if side.upper >= tree.goal:
                return


class _Tree:
    """A depth-first proof that there are fewer than `goal` cycles. `load` is what the checker needs for it so far."""

    def __init__(self, job: Job, goal: int) -> None:
        self.goal, self.load = goal, NOTHING
        self._job, self._names = job, job.part.names
        self._costs: dict[int, float] = {}  # of each arc, when it was last tried

    def _relax(self, lp: PackingLP) -> Generator[Found, None, Relaxation]:
        for look in lp.looks(self._job.deadline, self.goal - tuning.SPLIT_MARGIN):
            yield Found(look[1])
        if len(packing := rounded(look[0].pool, look[0].shares)) >= self.goal:
            raise Reached(packing)
        return look[0]

    def _try(self, graph: Multigraph, parent: Relaxation) -> Generator[Found, None, PackingLP]:
        lp = PackingLP(graph, parent.ascent)
        for _ in range(tuning.TRIAL_ROUNDS):
            yield Found(lp.advance(self._job.deadline))
        return lp

    def _make_room(self, steps: int) -> None:
        budget, side = self._job.budget, self._job.side
        self.load = self.load.plus(Load.of_weights(steps))
        if (
            side.upper < self.goal
            or budget.deadline_with(self.load, side.proof.load if side.proof else NOTHING).expired
        ):
            raise Stuck

    def prove(self, lp: PackingLP, depth: int) -> Generator[Found, None, Json]:
        graph, relaxation = lp.graph, (yield from self._relax(lp))
        if relaxation.bound < self.goal - tuning.SPLIT_MARGIN:
            weights = integer_weights(relaxation.prices, graph, self.goal - 1)
        else:
            weights = integer_weights(relaxation.prices, graph, self.goal - 1, (tuning.SPLIT_SCALE,))
        if weights is None or depth > MAX_DEPTH:
            raise Stuck
        proof = weights_proof(weights, graph, self._names)
        self._make_room(tuning.STEPS_PER_WEIGHT * len(proof["weights"]) + 20 * graph.network.m + relaxation.check_work)
        if weights.bound < self.goal:
            return proof
        e, children = yield from self._choose(lp, relaxation, weights)
        tails, heads = graph.network.tails, graph.network.heads
        proof |= {"rule": "split", "arc": self._names[[tails[e], heads[e]]].tolist(), "without": None, "then": []}
        for child in sorted(children, key=lambda child: -child.lp.guess):  # a packing would be in the first
            below = yield from self.prove(child.lp, depth + 1)
            if child.successor is None:
                proof["without"] = below
            else:
                proof["then"].append([int(self._names[heads[child.successor]]), below])
        return proof

    def _open_cases(self, graph: Multigraph, e: int, weights: Weights) -> list[int | None]:
        """The successors of e, and None for no use of e, that the node's own weights do not rule out."""
        slack = weights.total - self.goal * weights.lightest
        unused = [None] if weights.by_arc[list(graph.chain(e))].sum() <= slack else []
        through = graph.lightest_through(e, weights.by_arc)
        return [*unused, *(f for f, weight in through.items() if weight - weights.lightest <= slack)]

    def _choose(
        self, lp: PackingLP, relaxation: Relaxation, weights: Weights
    ) -> Generator[Found, None, tuple[int, list[Child]]]:
        """Strong branching: the arc whose children stay least above the goal, with those children."""
        before, graph, (pool, shares) = lp.work, lp.graph, lp.gathered()
        yield Found(lp.work - before)
        if len(packing := rounded(pool, shares)) >= self.goal:
            raise Reached(packing)
        undecided = _undecided(graph, pool, shares, relaxation.prices)
        undecided = undecided or _undecided(graph, relaxation.pool, relaxation.shares, relaxation.prices)
        cases = {e: self._open_cases(graph, e, weights) for e in undecided[: 6 * tuning.SPLIT_TRIALS]}
        best, least = None, np.inf
        room = relaxation.bound - self.goal + tuning.OPEN_COST
        for e in sorted(cases, key=lambda e: self._costs.get(e, 0) + 0.3 * len(cases[e]))[: tuning.SPLIT_TRIALS]:
            children, cost = [], 0.0
            for f in cases[e]:
                below = graph.without(e) if f is None else graph.joined(e, f)
                children.append(Child(f, (yield from self._try(below, relaxation))))
                if (bound := max(children[-1].lp.guess, children[-1].lp.value)) >= self.goal - tuning.OPEN_COST:
                    cost += (bound - self.goal + tuning.OPEN_COST) / room
                if cost >= least:
                    break
            else:
                best, least = (e, children), cost
            self._costs[e] = cost
            if least == 0:
                break
        if best is None:
            raise Stuck
        return best


def _undecided(graph: Multigraph, pool: Pool, shares: Array, prices: Array) -> list[int]:
    """The arcs whose successor the LP leaves in doubt, the dearest and most doubtful first."""
    size = graph.network.m
    pairs, which = np.unique(pool.arcs.astype(np.int64) * size + pool.next_arcs, return_inverse=True)
    flows = np.bincount(which, np.repeat(shares, pool.lengths))
    likeliest, load = np.zeros(size), np.bincount(pairs // size, flows, size)
    np.maximum.at(likeliest, pairs // size, flows)
    doubt = 1 - np.maximum(likeliest, 1 - load)
    for name, chain in graph.chains.items():
        doubt[name] = 0 if graph.head(name) == graph.tail(name) else doubt[chain[-1]]
    arcs = np.flatnonzero(graph.names() & (doubt > 0.03))
    scores = doubt[arcs] * (graph.gathered(prices)[arcs] + 0.01)
    ranked: list[int] = arcs[np.argsort(-scores, kind="stable")].tolist()
    return ranked
