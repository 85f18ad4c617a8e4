"""`--method cp-sat`: a 0/1 variable for each cycle of length at most 2k+1, and at most one cycle on each arc.

By Lemma 1 a tournament with k arc-disjoint cycles has k that short, so the cap loses nothing up to k. For the optimum,
k is the number of upsets of a ranking. Other graphs get no cap. The model holds all the cycles while they are few.
Otherwise it holds those that the LP's prices leave in play: where every cycle weighs D or more and all arcs W, a cycle
in a packing of t weighs at most W − (t−1)·D. A model that lacks one of those gives a packing and never a bound.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from ortools.sat.python import cp_model

from tourpack_ilp.engine.packing.search import PLAIN, search
from tourpack_ilp.engine.shared.cycles import Pool, list_cycles
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.lp import Relaxation, Weights, integer_weights, relax
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.engine.shared.relaxing import lp_is_in_reach
from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import Overrun, stoppable
from tourpack_ilp.opinions.componentwise import by_component
from tourpack_ilp.results import Outcome

_FEW_CYCLES = 1_000
_MOST_CYCLES = 20_000
_QUICK_CYCLES, _QUICK_UPSETS = 3_000, 160
_HINT_WORK = 200_000_000
_QUICK_WORK = 0.5  # in CP-SAT's deterministic seconds


def solve(graph: Graph, k: int | None, deadline: Deadline, seed: int = 0, *, quick: bool = False) -> Outcome:
    """`quick` keeps to a second or two of work for each component."""
    return by_component(graph, k, deadline, seed, lambda part, k, limit: _Models(part, k, limit, seed, quick).solve())


@dataclass
class _Models:
    """The models of one strong component, for a packing of `k` cycles or else a largest one."""

    part: Part
    k: int
    deadline: Deadline
    seed: int
    quick: bool
    best: list[Cycle] = field(default_factory=list)

    @property
    def _is_capped(self) -> bool:
        """Lemma 1 holds in tournaments alone."""
        return bool(2 * self.part.adjacent.sum() == self.part.n * (self.part.n - 1))

    @property
    def _longest(self) -> int:
        return min(self.part.n, 2 * self.k + 1) if self._is_capped else self.part.n

    def _describe(self, pool: Pool) -> str:
        cap = f"of length ≤ {2 * self.k + 1}" if self._is_capped else "of any length (no tournament, so no 2k+1 cap)"
        return f"{len(pool):,} cycles {cap}"

    def _outcome(self, upper: int, detail: str) -> Outcome:
        return Outcome(tuple(self.best), upper, "search", detail)

    def solve(self) -> Outcome:
        part = self.part
        if not lp_is_in_reach(part) or (self.quick and part.upsets > _QUICK_UPSETS):
            return self._outcome(part.upsets, f"a component with {part.upsets:,} upsets is too large for the model")
        pool = list_cycles(np.where(part.adjacent, 0.0, np.inf), 1.0, self._longest, _FEW_CYCLES, self.deadline)
        if pool is not None:
            bound = self._pack(pool, self.k)
            return self._outcome(bound if bound < self.k else part.upsets, f"the model held all {self._describe(pool)}")
        relaxation = relax(part.adjacent, [], self.deadline)
        weights = integer_weights(relaxation.prices, Multigraph(part.adjacent), 0) if relaxation else None
        if relaxation is None or weights is None:
            return self._outcome(part.upsets, "the LP was cut short before a model was built")
        return self._solve_priced(relaxation, weights)

    def _solve_priced(self, relaxation: Relaxation, weights: Weights) -> Outcome:
        upper = min(self.part.upsets, weights.bound)
        matrix = np.where(self.part.adjacent, weights.matrix, np.inf)
        most = _QUICK_CYCLES if self.quick else _MOST_CYCLES
        detail = "the LP's prices leave no cycle in play"
        while len(self.best) < (goal := min(self.k, upper)):
            limit = weights.total - (goal - 1) * weights.lightest + 0.5
            pool = list_cycles(matrix, limit, self._longest, most, self.deadline)
            if pool is None or len(pool) > _FEW_CYCLES:  # a part of them often holds a packing, and finds it sooner
                self._pack(self._likeliest(relaxation, weights, limit), goal, relaxation.prices)
                if pool is None or len(self.best) >= goal:
                    held = "the model held only some of the cycles in play, and so gave only the packing"
                    return self._outcome(
                        upper, f"{held}; the bound is {'the LP' if upper < self.part.upsets else 'a ranking'}'s"
                    )
            detail = f"the model held all {self._describe(pool)} that the LP's prices leave in play"
            if self._pack(pool, goal, relaxation.prices) >= goal:
                break
            upper = goal - 1
        return self._outcome(upper, detail)

    def _likeliest(self, relaxation: Relaxation, weights: Weights, limit: float) -> Pool:
        """The LP's own cycles that are in play, and some of the 4-cycles that are."""
        own = relaxation.pool
        own = own.take(np.flatnonzero((own.weights(weights.matrix) < limit) & (own.lengths <= self._longest)))
        matrix = np.where(self.part.adjacent, weights.matrix, np.inf)
        if short := list_cycles(matrix, limit, min(4, self._longest), _MOST_CYCLES, self.deadline):
            own += short.take(np.flatnonzero(short.lengths > 3)[:: 1 + len(short) // _FEW_CYCLES])
        return own.take(np.argsort(own.weights(weights.matrix), kind="stable")[:_MOST_CYCLES])

    def _pack(self, pool: Pool, goal: int, prices: Array | None = None) -> int:
        """Pack up to `goal` cycles of the pool. Returns CP-SAT's bound on how many, or `goal` where it has none.

        CP-SAT is slow to find a tight packing, so with `prices` it starts from that of a short local search.
        """
        model = cp_model.CpModel()
        chosen = [model.new_bool_var("") for _ in range(len(pool))]
        users: dict[int, list[cp_model.IntVar]] = {}
        for variable, trail in zip(chosen, pool.trails(), strict=True):
            for arc in trail:
                users.setdefault(arc, []).append(variable)
        for variables in users.values():
            model.add_at_most_one(variables)
        size = model.new_int_var(0, goal, "size")
        model.add(cp_model.LinearExpr.sum(chosen) >= size)
        model.maximize(size)
        if prices is not None:
            work = min(100 * len(pool) ** 2, _HINT_WORK // (10 if self.quick else 1))
            start = search(pool, prices, PLAIN, goal, work, self.part.rng, self.deadline.share(0.3))
            for variable, is_chosen in zip(chosen, np.isin(np.arange(len(pool)), start).tolist(), strict=True):
                model.add_hint(variable, is_chosen)
            model.add_hint(size, min(len(start), goal))
        solver = self._solver()
        try:
            status = stoppable(lambda: solver.solve(model), solver.stop_search, self.deadline)
        except Overrun:
            return goal
        if status == cp_model.UNKNOWN:
            return goal
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise SolverError(f"CP-SAT ended with the status {status} on a model that has a solution")
        packing = pool.take(np.flatnonzero([solver.boolean_value(variable) for variable in chosen]))
        self.best = max(self.best, packing.cycles(), key=len)
        return math.floor(solver.best_objective_bound + 1e-6)

    def _solver(self) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.num_workers = 1  # more would make the packing depend on timing
        parameters.linearization_level = 2
        parameters.random_seed = self.seed % 2**31
        parameters.catch_sigint_signal = False
        parameters.max_time_in_seconds = self.deadline.remaining
        parameters.max_deterministic_time = _QUICK_WORK if self.quick else math.inf
        return solver
