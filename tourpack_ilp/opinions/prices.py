"""The packing LP in OR-Tools' PDLP, for the sake of its prices.

If all arcs together cost W and the lightest cycle D, no more than W / D cycles are disjoint. That holds of any prices,
so nothing rests on PDLP's accuracy or on which cycles the LP holds: only on D, which is found in whole numbers.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

import numpy as np
from ortools.linear_solver import linear_solver_pb2  # type: ignore[import-untyped]
from ortools.pdlp import solve_log_pb2, solvers_pb2  # type: ignore[import-untyped]
from ortools.pdlp.python import pdlp  # type: ignore[import-untyped]

from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable
from tourpack_ilp.opinions.cycles import Array, Priced, arc_numbers
from tourpack_ilp.opinions.libraries import calling, in_time

UNIT = 2**24  # the whole price that stands for the LP's 1

_FIRST_TOLERANCE, _LAST_TOLERANCE = 1e-3, 1e-6
_ROUND_WORK = 60_000_000  # entries of the matrix times iterations: about half a second, during which Ctrl-C waits
_MOST_ADDED = 5_000  # cycles in a round
_MOST_ROUNDS = 200


class Relaxation:
    """The LP over `cycles`, to which each round adds those that its prices make too light."""

    def __init__(self, adjacent: Array, cycles: Iterable[Cycle], deadline: Deadline, strict: bool) -> None:
        self.cycles: list[Cycle] = []
        self.value = 0.0  # of the fractional packing, to within the tolerance
        self._adjacent, self._deadline = adjacent, deadline
        self._strict = strict
        self._model = linear_solver_pb2.MPModelProto(maximize=True)
        self._row_of: dict[int, int] = {}
        self._rows: list[list[int]] = []  # of each cycle
        self._shares, self._duals = np.zeros(0), np.zeros(0)
        self._add(cycles)

    def rounds(self) -> Iterator[Priced]:
        """Prices after each round, until the LP is solved."""
        tolerance, deadline = _FIRST_TOLERANCE, self._deadline
        for _ in range(_MOST_ROUNDS):
            converged = not self.cycles or self._improve(tolerance, deadline)
            priced = Priced(self._adjacent, self._whole_prices(), deadline)
            yield priced
            missing = priced.lighter_than(int(UNIT * (1 - tolerance)), _MOST_ADDED)
            if converged and not missing and tolerance <= _LAST_TOLERANCE:
                return
            if converged and len(missing) <= len(self.cycles) // 50:
                tolerance = max(tolerance / 10, _LAST_TOLERANCE)
            self._add(missing)

    def _add(self, cycles: Iterable[Cycle]) -> None:
        model, row_of = self._model, self._row_of
        entries: dict[int, list[int]] = {}
        for column, cycle in enumerate(cycles, len(self.cycles)):
            in_time(self._deadline, "while the LP was built")
            self.cycles.append(cycle)
            self._rows.append([row_of.setdefault(arc, len(row_of)) for arc in arc_numbers(cycle, len(self._adjacent))])
            model.variable.add(lower_bound=0, objective_coefficient=1)
            for row in self._rows[-1]:
                entries.setdefault(row, []).append(column)
        for row, columns in entries.items():
            constraint = model.constraint[row] if row < len(model.constraint) else model.constraint.add(upper_bound=1)
            constraint.var_index.extend(columns)
            constraint.coefficient.extend([1] * len(columns))
        self._entries = np.fromiter(chain.from_iterable(self._rows), np.intp)
        self._lengths = np.fromiter(map(len, self._rows), np.intp)
        self._shares = np.pad(self._shares, (0, len(self.cycles) - len(self._shares)))
        self._duals = np.pad(self._duals, (0, len(row_of) - len(self._duals)))

    def _improve(self, tolerance: float, deadline: Deadline) -> bool:
        """Go on from the last solution, and say whether the tolerance was met."""
        in_time(deadline, "before the LP was solved")
        with calling("PDLP", self._strict):
            parameters = solvers_pb2.PrimalDualHybridGradientParams()
            criteria = parameters.termination_criteria
            criteria.simple_optimality_criteria.eps_optimal_relative = tolerance
            criteria.simple_optimality_criteria.eps_optimal_absolute = tolerance
            criteria.iteration_limit = min(20_000, max(200, _ROUND_WORK // len(self._entries)))
            criteria.time_sec_limit = deadline.remaining
            start = pdlp.PrimalAndDualSolution()
            start.primal_solution, start.dual_solution = self._shares, self._duals
            program = pdlp.qp_from_mpmodel_proto(self._model, False)
            solve = partial(pdlp.primal_dual_hybrid_gradient, program, parameters, start)
            result = stoppable(solve, lambda: None, deadline)  # it has no way to be stopped, but keeps to its limits
            reason = result.solve_log.termination_reason
            if len(result.dual_solution) != len(self._duals) or not np.isfinite(result.dual_solution).all():
                name = solve_log_pb2.TerminationReason.Name(reason)
                raise SolverError(f"PDLP ended with {name} and no prices: {result.solve_log.termination_string}")
        self._shares, self._duals = np.array(result.primal_solution), np.array(result.dual_solution)
        self.value = float(self._shares.sum())
        return bool(reason == solve_log_pb2.TERMINATION_REASON_OPTIMAL)

    def _whole_prices(self) -> Array:
        """The duals, raised where one of the LP's cycles falls short of 1. That costs less than raising them all."""
        prices = np.abs(self._duals)
        if self.cycles:
            weights = np.add.reduceat(prices[self._entries], self._lengths.cumsum() - self._lengths)
            raised = np.zeros_like(prices)
            np.maximum.at(raised, self._entries, np.repeat((1 - weights) / self._lengths, self._lengths))
            prices += raised
        whole = np.ones(self._adjacent.shape, np.int32)
        whole.ravel()[list(self._row_of)] += (np.minimum(prices, 1) * UNIT).astype(np.int32)
        return whole
