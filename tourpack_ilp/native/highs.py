"""Running HiGHS within a deadline, and reading what a MIP run has shown."""

import math
import threading
from typing import Any

import highspy

from tourpack_ilp.errors import SolverError
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable

_ANY = 0  # threads: as many as the scheduler has, or for a new one, as the machine has cores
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
    if brief:
        _run_here(highs, threads=1)
        return
    stopped = threading.Event()

    def listen(event: Any) -> None:  # highspy's own `cancelSolve` would stop every later run of the model too
        event.interrupt(stopped.is_set())

    def solve() -> None:
        polls = highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt
        for poll in polls:
            poll.subscribe(listen)
        try:
            _run_here(highs, threads=_ANY)
        finally:
            for poll in polls:
                poll.unsubscribe(listen)

    stoppable(solve, stopped.set, deadline)


def _run_here(highs: highspy.Highs, threads: int) -> None:
    """Run in this thread, and leave its scheduler as it was.

    That is HiGHS's only state in a thread. The first run makes it, and it refuses every later run that asks for
    another number of threads. So we borrow one that the caller has made, and else make one for this run alone. With
    one thread that takes about a microsecond.
    """
    borrowed = highs.getThreadSchedulerNumThreads() > 0
    highs.setOptionValue("threads", _ANY if borrowed else threads)
    try:
        highs.run()
    finally:
        if not borrowed:
            highs.resetThreadScheduler(False)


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
