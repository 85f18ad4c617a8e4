"""Running HiGHS within a deadline, and reading what a MIP run has shown."""

import math
import threading
from collections.abc import Callable
from typing import Any, TypeVar

import highspy

from tourpack_ilp.errors import SolverError
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable

Status = highspy.HighsModelStatus
_Result = TypeVar("_Result")
_Callback = highspy.cb.HighsCallbackType

# The callbacks in which a run can be interrupted.
POLLS = [_Callback.kCallbackSimplexInterrupt, _Callback.kCallbackIpmInterrupt, _Callback.kCallbackMipInterrupt]
# Feasibility jump takes some milliseconds however small the model is, and ours are never short of a solution.
MIP_OPTIONS: dict[str, object] = {"mip_rel_gap": 0.0, "mip_heuristic_run_feasibility_jump": False}
# On the small models of an audit, these steps take two thirds of the time.
SMALL_MIP_OPTIONS = MIP_OPTIONS | {
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "presolve": "off",
}

_CUT_SHORT = (Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit, Status.kIterationLimit, Status.kUnknown)


def in_own_thread(solve: Callable[[Callable[[], bool]], _Result], deadline: Deadline) -> _Result:
    """Call `solve`, which runs HiGHS and interrupts it once its argument says so.

    HiGHS fixes its number of threads for each calling thread at the first run there, and refuses another number later.
    So nothing that we set can reach the caller, nor the other way round.
    """
    stopped = threading.Event()

    def work() -> _Result:
        try:
            return solve(stopped.is_set)
        finally:
            highspy.Highs.resetThreadScheduler(False)

    return stoppable(work, stopped.set, deadline)


def run(highs: highspy.Highs, deadline: Deadline, is_stopped: Callable[[], bool]) -> None:
    """Solve. Call this within `in_own_thread`, which one method can share among all its runs."""
    highs.setOptionValue("time_limit", highs.getRunTime() + deadline.remaining)  # its clock runs on across solves

    def listen(event: Any) -> None:  # highspy's own `cancelSolve` would stop every later run of the model too
        event.interrupt(is_stopped())

    polls = highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt
    for poll in polls:
        poll.subscribe(listen)
    try:
        highs.run()
    finally:
        for poll in polls:
            poll.unsubscribe(listen)


def is_optimal(highs: highspy.Highs) -> bool:
    """Of a run on a model that has a solution. Raises unless it was solved or cut short by a limit."""
    status = highs.getModelStatus()
    if status == Status.kMemoryLimit:
        raise MemoryError(f"HiGHS ended with the status {status.name}")
    if status != Status.kOptimal and status not in _CUT_SHORT:
        raise SolverError(f"HiGHS ended with the status {status.name} on a model that has a solution")
    return bool(status == Status.kOptimal)


def has_solution(highs: highspy.Highs) -> bool:
    return bool(highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)


def least_objective(highs: highspy.Highs, tolerance: float = 1e-4) -> int | None:
    """HiGHS's lower bound on the whole-numbered objective of a feasible MIP that it minimised, if it has one."""
    is_known = is_optimal(highs) or highs.getModelStatus() != Status.kUnknown
    bound = highs.getInfo().mip_dual_bound
    return math.ceil(bound - tolerance) if is_known and math.isfinite(bound) and has_solution(highs) else None
