"""Running HiGHS within a deadline, and reading what a MIP run has shown."""

import math
import threading
from typing import Any

import highspy

from tourpack_ilp.errors import SolverError
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable

_Status = highspy.HighsModelStatus
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit, _Status.kIterationLimit, _Status.kUnknown)


def run(highs: highspy.Highs, deadline: Deadline) -> None:
    """Solve. The run has a thread of its own.

    HiGHS fixes its number of threads for each calling thread at the first run there, and refuses another number later.
    So nothing that we set can reach the caller, nor the other way round.
    """
    highs.setOptionValue("time_limit", highs.getRunTime() + deadline.remaining)  # its clock runs on across solves
    stopped = threading.Event()

    def listen(event: Any) -> None:  # highspy's own `cancelSolve` would stop every later run of the model too
        event.interrupt(stopped.is_set())

    def solve() -> None:
        polls = highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt
        for poll in polls:
            poll.subscribe(listen)
        try:
            highs.run()
        finally:
            highs.resetThreadScheduler(False)
            for poll in polls:
                poll.unsubscribe(listen)

    stoppable(solve, stopped.set, deadline)


def has_solution(highs: highspy.Highs) -> bool:
    return bool(highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)


def least_objective(highs: highspy.Highs) -> int | None:
    """HiGHS's lower bound on the whole-numbered objective of a feasible MIP that it minimised, if it has one."""
    status = highs.getModelStatus()
    if status != _Status.kOptimal and status not in _CUT_SHORT:
        raise SolverError(f"HiGHS ended with the status {status.name} on a model that has a solution")
    bound = highs.getInfo().mip_dual_bound
    usable = status != _Status.kUnknown and math.isfinite(bound) and has_solution(highs)
    return math.ceil(bound - 1e-4) if usable else None
