"""Running HiGHS within a deadline, and reading what a MIP run has shown."""

import math

import highspy

from tourpack_ilp.errors import SolverError
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable

_Status = highspy.HighsModelStatus
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit, _Status.kIterationLimit, _Status.kUnknown)


def quiet_highs(**options: object) -> highspy.Highs:
    highs = highspy.Highs()
    for option, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(option, value)
    return highs


def run(highs: highspy.Highs, deadline: Deadline, *, brief: bool = False) -> None:
    """Solve. A `brief` run ends before anyone would miss Ctrl-C, and is spared the thread that listens for it."""
    highs.setOptionValue("time_limit", highs.getRunTime() + deadline.remaining)  # its clock runs on across solves
    highs.HandleUserInterrupt = not brief
    if brief:
        highs.run()
    else:
        stoppable(highs.run, highs.cancelSolve, deadline)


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
