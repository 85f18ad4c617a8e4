"""τ by a 0/1 variable for each arc, which says that it is an upset. Every cycle needs one.

Cycles are added as they are found to lack one: first to the LP, and where its optimum is fractional, to the integer
program. A model with only some cycles bounds τ from below, and a solution that leaves no cycle is a best ranking.
HiGHS solves both. The method is told nothing of the engine's ranking or bounds.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

import highspy
import numpy as np

from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs
from tourpack_ilp.opinions.cycles import Array, Priced, arc_numbers
from tourpack_ilp.opinions.libraries import NoAnswer, calling, in_time

_UNIT = 2**20  # the whole price of an arc whose variable is 1
_FEW_CYCLES = 50  # a round adds all that it finds up to here
_MOST_SHARING = 2  # of its cycles on one arc, beyond that. On elections this makes the LP a third of the size.
_LACKING = int(0.999 * _UNIT)  # a lighter cycle lacks an upset
_SLACK, _SLACK_SHARE = 1e-4, 1e-7  # a bound in doubles may be this much too high, and this share of all weights


@dataclass(frozen=True)
class Effort:
    """Limits for one strong component."""

    most_vertices: int = 600
    most_added: int = 5_000  # cycles that a round looks at
    most_pricing: int = 2 * 10**9  # rounds times the cube of the vertices: about a second
    most_pivoting: int = 3 * 10**7  # simplex iterations times cycles in the model: about a second
    most_integer_cycles: int = 220  # in a model that is solved in integers. With more, one run can take seconds.
    most_integer_rounds: int = 6
    most_nodes: int = 50


@dataclass(frozen=True)
class Ranked:
    """No ranking costs less than `lower`. `order` is a best one, or None where a limit came first."""

    lower: int
    order: list[int] | None
    detail: str


def solve(weights: Array, deadline: Deadline, seed: int = 0) -> Ranked:
    """`weights` is a square matrix of whole numbers, with at most one of each pair's two above 0."""
    return solve_within(Effort(), weights, deadline, seed)


def solve_within(effort: Effort, weights: Array, deadline: Deadline, seed: int) -> Ranked:
    model = _Model(weights, deadline, seed, effort)
    try:
        with calling("HiGHS", strict=True):
            order = highs.in_own_thread(model.best_order, deadline)
    except NoAnswer as reason:
        return Ranked(model.lower, None, str(reason))
    return Ranked(model.lower, order, f"the model needed {model.cycles:,} of the cycles")


def _spread(cycles: list[Cycle]) -> list[Cycle]:
    """Some that overlap little. One upset on a shared arc would serve all the others."""
    uses = Counter[Arc]()
    kept = []
    for cycle in cycles:
        if all(uses[arc] < _MOST_SHARING for arc in cycle_arcs(cycle)):
            uses.update(cycle_arcs(cycle))
            kept.append(cycle)
    return kept


class _Model:
    def __init__(self, weights: Array, deadline: Deadline, seed: int, effort: Effort) -> None:
        self.lower = self.cycles = 0
        self._deadline, self._effort = deadline, effort
        self._adjacent = weights > 0
        self._arcs = np.flatnonzero(self._adjacent)  # in the order of their variables
        self._upsets = np.zeros(weights.shape)  # the last solution
        self._slack = _SLACK + _SLACK_SHARE * int(weights.sum())
        self._pricing = self._pivoting = 0
        self._highs = highspy.Highs()
        options = {"output_flag": False, "random_seed": seed % 2**31, "mip_max_nodes": effort.most_nodes}
        for name, value in (options | highs.SMALL_MIP_OPTIONS).items():
            self._highs.setOptionValue(name, value)
        count = len(self._arcs)
        self._highs.addCols(count, weights.ravel()[self._arcs], np.zeros(count), np.ones(count), 0, [], [], [])

    def best_order(self, is_stopped: Callable[[], bool]) -> list[int]:
        self._is_stopped = is_stopped
        while self._add(self._lacking()):
            self._solve_lp()
        if not np.allclose(self._upsets, self._upsets.round(), atol=1e-6):
            self._solve_in_integers()
        kept = Graph.from_matrix(self._adjacent & (self._upsets < 0.5)).strong_components()
        if len(kept) < len(self._adjacent):
            raise SolverError("the arcs that its solution keeps still have a cycle")
        return [v for [v] in kept]

    def _lacking(self) -> list[Cycle]:
        """Cycles whose variables add up to less than 1."""
        n = len(self._adjacent)
        self._pricing += n**3
        if n > self._effort.most_vertices or self._pricing > self._effort.most_pricing:
            raise NoAnswer(f"it reached its limit on looking for cycles among {n:,} vertices")
        prices = 1 + (self._upsets.clip(0, 1) * _UNIT).astype(np.int32)
        lacking = Priced(self._adjacent, prices, self._deadline).lighter_than(_LACKING, self._effort.most_added)
        return lacking if len(lacking) <= _FEW_CYCLES else _spread(lacking)

    def _add(self, cycles: list[Cycle]) -> bool:
        if cycles:
            arcs = np.fromiter(chain.from_iterable(arc_numbers(c, len(self._adjacent)) for c in cycles), np.intp)
            starts = np.cumsum([0, *map(len, cycles[:-1])])
            least, most = np.ones(len(cycles)), np.full(len(cycles), highspy.kHighsInf)
            columns = np.searchsorted(self._arcs, arcs)
            self._highs.addRows(len(cycles), least, most, len(arcs), starts, columns, np.ones(len(arcs)))
            self.cycles += len(cycles)
        return bool(cycles)

    def _solve_lp(self) -> None:
        left = max(0, self._effort.most_pivoting - self._pivoting)
        self._highs.setOptionValue("simplex_iteration_limit", left // self.cycles)
        self._run()
        self._keep_solution("an LP")
        info = self._highs.getInfo()
        self._pivoting += max(1, info.simplex_iteration_count) * self.cycles
        self.lower = max(self.lower, math.ceil(info.objective_function_value - self._slack))

    def _solve_in_integers(self) -> None:
        count = len(self._arcs)
        self._highs.changeColsIntegrality(count, np.arange(count), np.full(count, highspy.HighsVarType.kInteger))
        self._highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
        for _ in range(self._effort.most_integer_rounds):
            if self.cycles > self._effort.most_integer_cycles:
                break
            self._run()
            self.lower = max(self.lower, highs.least_objective(self._highs, self._slack) or 0)
            self._keep_solution("an integer program")
            if not self._add(self._lacking()):
                return
        raise NoAnswer(f"it reached its limit on integer programs, with {self.cycles:,} cycles")

    def _run(self) -> None:
        in_time(self._deadline, "before HiGHS began")
        highs.run(self._highs, self._deadline, self._is_stopped)

    def _keep_solution(self, model: str) -> None:
        if not highs.is_optimal(self._highs):
            raise NoAnswer(f"the time or the work ran out in {model} of {self.cycles:,} cycles")
        self._upsets.ravel()[self._arcs] = self._highs.getSolution().col_value
