import subprocess
import sys
import threading

import pytest

from tests.support import ROOT, hard
from tourpack_ilp import Bounds, fas, solve
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs, threads
from tourpack_ilp.opinions import cpsat


def test_a_solver_is_stopped_at_the_deadline(monkeypatch):
    monkeypatch.setattr(threads, "_GRACE_SECONDS", 600)
    stopped = threading.Event()
    assert threads.stoppable(lambda: stopped.wait(), stopped.set, Deadline.after(0)) is True


def test_a_deaf_solver_is_left_behind():
    released = threading.Event()
    with pytest.raises(threads.Overrun):
        threads.stoppable(lambda: released.wait(), lambda: None, Deadline.after(0))
    released.set()


def test_an_overrun_leaves_true_bounds(monkeypatch):
    def overrun(*_):
        raise threads.Overrun

    for module in (highs, cpsat):
        monkeypatch.setattr(module, "stoppable", overrun)
    assert fas(hard("lp-gap-30"), time_limit=1).tau.overlaps(Bounds(49, 49))
    for method in ("cp-sat", "mip"):
        assert solve(hard("lp-gap-10a"), 12, method=method).answer == "unknown"
    assert solve(hard("lp-gap-10a"), 12).answer == "no"  # the engine calls no native solver


def test_a_solvers_exception_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        threads.stoppable(lambda: 1 / 0, lambda: None, Deadline())


def test_solvers_that_overrun_one_deadline_share_its_grace():
    assert Deadline(at=1).share(0.5) == Deadline(at=1).capped(9) == Deadline(at=1)


CALLER = """
import sys, threading, time
import highspy, numpy as np
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs, threads

def market_split(seconds):
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("time_limit", seconds)
    model.addCols(60, np.zeros(60), np.zeros(60), np.ones(60), 0, [], [], [])
    model.changeColsIntegrality(60, np.arange(60), np.full(60, highspy.HighsVarType.kInteger))
    for row in np.random.default_rng(0).integers(0, 100, (8, 60)):
        model.addRow(row.sum() // 2, row.sum() // 2, 60, np.arange(60), row)
    return model

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.6)

polling = market_split(600.0)
polling.HandleUserInterrupt = True
# One never comes back. One calls Python while that shuts down, and one returns to it.
for solve in (threading.Event().wait, polling.run, market_split(0.4).run):
    try:
        threads.stoppable(solve, lambda: None, Deadline(at=0))
    except threads.Overrun:
        print("left behind")
sys.slow = SlowToGo()
sys.exit(7)
"""


def test_a_program_ends_as_it_chose_while_solvers_run_on():
    done = subprocess.run([sys.executable, "-c", CALLER], capture_output=True, text=True, timeout=500, cwd=ROOT)
    assert (done.returncode, done.stderr) == (7, "")
    assert done.stdout.count("left behind") >= 2
