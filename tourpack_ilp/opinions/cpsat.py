"""`--method cp-sat`: a 0/1 variable for each cycle of length at most 2k+1, and at most one cycle on each arc.

By Lemma 1 a tournament with k arc-disjoint cycles has k that short, so the cap loses nothing up to k. For the optimum,
k is the number of upsets of a ranking. Other graphs get no cap. The model holds all the cycles while they are few.

Otherwise the LP sets prices. Where every cycle weighs D or more and all arcs W, a packing of t has W − t·D to spare.
So none of its cycles weighs more than that above D, and it covers every arc that costs more than that. CP-SAT decides
whether the cycles that this leaves in play hold such a packing. Where they are too many to list, the bound stays.
"""

import random
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from ortools.sat.python import cp_model

from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable
from tourpack_ilp.opinions import cycles, packings
from tourpack_ilp.opinions.componentwise import Component, by_component
from tourpack_ilp.opinions.libraries import NoAnswer, calling, in_time
from tourpack_ilp.opinions.prices import Relaxation
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted

_FEW_VERTICES = 300  # up to here the model may hold all cycles
_FEW_ARCS = 40  # with more, the cycles are mostly too many. They are then not listed for a hint that meets the goal.
_MOST_UPSETS = 20_000  # of a component: past this the LP outlasts a usual time limit
_COSTLY_LP, _NEAR = 5_000, 0.1  # with more cycles, the LP ends this near its value once the bound cannot drop

# Each round doubles these: cycles that the local search looks at for each that it has, and deterministic seconds.
_SWAP_WORK, _SAT_WORK = 20, 0.5
_QUICK_ROUNDS, _IDLE_ROUNDS = 2, 9  # the most in a row that gain nothing, where CP-SAT has no model to go on with


@dataclass(frozen=True)
class Effort:
    """How far the method goes. A `quick` run is an audit's: a few seconds of work for each component, and strict.

    Without `shortcuts`, every packing beyond the hint comes from the prices and the model of the cycles in play. A
    local search is nearly always there first, so only this shows whether those two are right.
    """

    quick: bool = False
    shortcuts: bool = True
    few_cycles: int = 1_000  # up to here the model holds all cycles
    most_cycles: int = 30_000  # in play
    most_triangles: int = 150_000  # that the LP and the local search start from
    most_vertices: int = 3_000  # of a component that gets the LP: pricing is cubic, and takes about 0.1 s at 600
    swaps_first_from: int = 45  # vertices: from here a search under the ranking's or degrees' prices may spare the LP
    parameters: Mapping[str, float] = field(default_factory=dict)  # of CP-SAT, over our own


THOROUGH, QUICK = Effort(), Effort(quick=True, most_vertices=600)


def solve(
    graph: Graph, k: int | None, deadline: Deadline, seed: int = 0, *, quick: bool = False, hint: Sequence[Cycle] = ()
) -> Outcome:
    """`hint` is a packing to confirm and try to beat."""
    return solve_within(QUICK if quick else THOROUGH, graph, k, deadline, seed, hint)


def solve_within(
    effort: Effort, graph: Graph, k: int | None, deadline: Deadline, seed: int, hint: Sequence[Cycle]
) -> Outcome:
    def method(part: Component, k: int, limit: Deadline) -> Outcome:
        return _Attempt(part, k, limit, seed, effort).run()

    return by_component(graph, k, deadline, seed, method, hint, effort.shortcuts)


def modelled_cycles(graph: Graph, k: int, deadline: Deadline) -> list[Cycle] | None:
    """The cycles in the model for k, each from its lowest vertex. None where they are too many or the time runs out."""
    whole = Component(graph, list(range(graph.n)), graph.m, [])
    try:
        return _Attempt(whole, k, deadline, 0, QUICK).all_cycles()
    except NoAnswer:
        return None


class _Attempt:
    """On one strong component, for `k` cycles or else a largest packing. At every moment `best` ≤ ν ≤ `upper`."""

    def __init__(self, part: Component, k: int, deadline: Deadline, seed: int, effort: Effort) -> None:
        self._part, self._graph, self._k, self._deadline = part, part.graph, k, deadline
        self._effort, self._quick, self._shortcuts = effort, effort.quick, effort.shortcuts
        self._rng = random.Random(seed)
        self._adjacent = part.graph.matrix()
        self._longest = 2 * k + 1 if part.graph.is_tournament else part.graph.n
        self._confirmed = False
        self.best: list[Cycle] = []
        self.upper, self._why = part.upsets, f"a ranking of its own has only {counted(part.upsets, 'upset')}"

    @property
    def _goal(self) -> int:
        return min(self._k, self.upper)

    @property
    def _is_done(self) -> bool:
        return len(self.best) >= self._goal

    def run(self) -> Outcome:
        try:
            if not (self._shortcuts and self._by_all_cycles()):
                self._by_prices()
        except NoAnswer as reason:
            self._why += f", and {reason}"
        confirmed = "CP-SAT confirms the given cycles; " if self._confirmed else ""
        return Outcome(tuple(self.best), self.upper, "search", confirmed + self._why)

    def _offer(self, packing: list[Cycle]) -> None:
        self.best = max(self.best, packing, key=len)

    def _bound(self, upper: int, why: str) -> None:
        if upper <= self.upper:
            self.upper, self._why = upper, why

    def _held(self, pool: list[Cycle]) -> str:
        cap = f"of length ≤ {self._longest}" if self._graph.is_tournament else "of any length (no 2k+1 cap applies)"
        every = "the only cycle" if len(pool) == 1 else f"all {len(pool):,} cycles"
        return f"the model held {every} {cap}"

    def all_cycles(self) -> list[Cycle] | None:
        by_length = cycles.Priced(self._adjacent, 1, self._deadline)
        return by_length.all_up_to(self._longest, self._longest, self._effort.few_cycles, self._deadline)

    def _by_all_cycles(self) -> bool:
        if self._graph.n > _FEW_VERTICES or self._part.upsets > self._effort.few_cycles:
            return False
        if len(self._part.hint) >= self._k and self._graph.m > _FEW_ARCS:
            return False
        if (pool := self.all_cycles()) is None:
            return False
        if (bound := self._most(pool, self._k, 2 * _SAT_WORK if self._quick else np.inf)) < self._k:
            self._bound(bound, self._held(pool))
        if self._is_done:
            self._why = self._held(pool)
        return self._is_done

    def _by_prices(self) -> None:
        graph, deadline = self._graph, self._deadline
        if self._part.upsets > _MOST_UPSETS and self._quick:
            raise NoAnswer(f"a component with {self._part.upsets:,} upsets is too large")
        if hint := [cycle for cycle in self._part.hint if graph.is_packing([cycle])]:
            self._most(hint, len(hint), np.inf)
            self._confirmed = len(self.best) >= len(self._part.hint)
        if not self._is_done and not hint and self._shortcuts:
            self._offer(packings.greedy(graph, self._goal, deadline))
        wins, losses = self._adjacent.sum(axis=1), self._adjacent.sum(axis=0)
        if (by_degrees := int(np.minimum(wins, losses).sum()) // 3) < self.upper:  # a cycle passes three vertices
            self._bound(by_degrees, f"the vertex degrees allow at most {counted(by_degrees, 'cycle')}")
        if self._is_done:
            return
        if self._part.upsets > _MOST_UPSETS or graph.n > self._effort.most_vertices:
            raise NoAnswer(f"a component of {graph.n:,} vertices is too large for the LP")
        triangles = cycles.triangles(graph, self._effort.most_triangles, self._rng, deadline)
        if graph.n >= self._effort.swaps_first_from and not hint and self._shortcuts:
            loses = (losses > wins).astype(float)
            plain = (1 + loses[:, None] - loses) / 3 if self.upper < self._part.upsets else np.tri(graph.n)
            swaps = packings.Swaps(triangles, plain, self._rng)
            self._offer(swaps.run(self._goal, 4 * _SWAP_WORK * len(triangles), deadline.share(0.3)))
        if not self._is_done:
            relaxation = Relaxation(self._adjacent, triangles, deadline, strict=self._quick)
            priced = self._price(relaxation)
            while not self._is_done:
                self._settle_goal(priced, relaxation.cycles)

    def _price(self, relaxation: Relaxation) -> cycles.Priced:
        """The best prices that a share of the time gives."""
        rounds, enough = relaxation.rounds(), self._deadline.share(0.7)
        best = next(rounds)
        for priced in chain([best], rounds):
            best = min(best, priced, key=lambda prices: prices.total / prices.lightest)
            bound = best.total // best.lightest
            self._bound(bound, f"its own LP allows at most {counted(bound, 'cycle')}")
            is_final = bound < relaxation.value > best.total / best.lightest - _NEAR
            if self._is_done or enough.expired or (is_final and len(relaxation.cycles) > _COSTLY_LP):
                break
        return best

    def _settle_goal(self, priced: cycles.Priced, known: list[Cycle]) -> None:
        """Find a packing of the goal's size, or lower the bound below it."""
        goal, deadline = self._goal, self._deadline
        spare = priced.total - goal * priced.lightest
        in_play = priced.all_up_to(priced.lightest + spare, self._longest, self._effort.most_cycles, deadline)
        dear = set(np.flatnonzero(self._adjacent & (priced.prices > spare)).tolist())
        pools = packings.promising(priced, known, in_play, self._rng, deadline) if self._shortcuts else []
        in_time(deadline, "while cycles were listed")
        searches = [packings.Swaps(pool, priced.prices / priced.lightest, self._rng) for pool in pools]
        scale, idle = 1, 0
        while not deadline.expired:
            had = len(self.best)
            for swaps, pool in zip(searches, pools, strict=True):
                if not self._is_done:
                    self._offer(swaps.run(goal, scale * _SWAP_WORK * len(pool), deadline))
            if self._is_done:
                return
            if in_play is not None and (found := self._reaches(in_play, goal, dear, scale * _SAT_WORK)) is not None:
                self._bound(self.upper if found else goal - 1, f"{self._held(in_play)} that the LP does not rule out")
                return
            scale, idle = 2 * scale, 0 if len(self.best) > had and not self._quick else idle + 1
            if in_play is None and idle == (1 if self._quick else _IDLE_ROUNDS):
                raise NoAnswer("the LP leaves too many cycles for a model")
            if self._quick and idle == _QUICK_ROUNDS:
                raise NoAnswer(f"CP-SAT reached its work limit on a model of {len(in_play or ()):,} cycles")
        raise NoAnswer("the time ran out")

    def _most(self, pool: list[Cycle], goal: int, work: float) -> int:
        """Pack up to `goal` cycles of the pool. Returns CP-SAT's bound on how many, or `goal` where it has none."""
        with calling("CP-SAT", strict=self._quick):
            model, chosen = self._model(pool, ())
            size = model.new_int_var(0, goal, "size")
            model.add(cp_model.LinearExpr.sum(chosen) >= size)
            model.maximize(size)
            solver, found = self._solve(model, chosen, pool, work)
        if found is False:
            raise SolverError("CP-SAT calls a model infeasible that the empty packing satisfies")
        return int(solver.best_objective_bound + 1e-6) if found else goal

    def _reaches(self, pool: list[Cycle], goal: int, dear: set[int], work: float) -> bool | None:
        """Whether `goal` cycles of the pool are disjoint and cover the dear arcs. None where CP-SAT cannot say."""
        with calling("CP-SAT", strict=self._quick):
            model, chosen = self._model(pool, dear)
            model.add(cp_model.LinearExpr.sum(chosen) >= goal)
            return self._solve(model, chosen, pool, work)[1]

    def _model(self, pool: list[Cycle], dear: Container[int]) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
        model = cp_model.CpModel()
        chosen: list[cp_model.IntVar] = []
        users: dict[int, list[cp_model.IntVar]] = {}
        for cycle in pool:
            in_time(self._deadline, "while the model was built")
            chosen.append(model.new_bool_var(""))
            for arc in cycles.arc_numbers(cycle, self._graph.n):
                users.setdefault(arc, []).append(chosen[-1])
        for arc, variables in users.items():
            if arc in dear:
                model.add_exactly_one(variables)
            elif len(variables) > 1:
                model.add_at_most_one(variables)
        return model, chosen

    def _solve(
        self, model: cp_model.CpModel, chosen: list[cp_model.IntVar], pool: list[Cycle], work: float
    ) -> tuple[cp_model.CpSolver, bool | None]:
        """The solver and whether the model has a solution, whose packing is kept."""
        in_time(self._deadline, "before CP-SAT began")
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.num_workers = 1  # more would make the packing depend on timing
        parameters.linearization_level = 2
        parameters.cp_model_probing_level = parameters.symmetry_level = 0  # they cost more than they save here
        parameters.random_seed = self._rng.getrandbits(31)
        parameters.catch_sigint_signal = False
        parameters.max_time_in_seconds = self._deadline.remaining
        parameters.max_deterministic_time = work
        for name, value in self._effort.parameters.items():
            setattr(parameters, name, value)
        status = stoppable(lambda: solver.solve(model), solver.stop_search, self._deadline)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._offer([cycle for cycle, x in zip(pool, chosen, strict=True) if solver.boolean_value(x)])
            return solver, True
        if status not in (cp_model.INFEASIBLE, cp_model.UNKNOWN):
            raise SolverError(f"CP-SAT ended with the status {status}")
        return solver, False if status == cp_model.INFEASIBLE else None
