import threading

import pytest

from tests.support import hard
from tourpack_ilp import Bounds, fas, solve
from tourpack_ilp.engine import tuning
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs, threads
from tourpack_ilp.opinions import cpsat


def test_a_solver_is_stopped_at_the_deadline():
    stopped = threading.Event()
    assert threads.stoppable(lambda: stopped.wait(60), stopped.set, Deadline.after(0)) is True


def test_a_deaf_solver_is_left_behind():
    released = threading.Event()
    with pytest.raises(threads.Overrun):
        threads.stoppable(lambda: released.wait(60), lambda: None, Deadline.after(0))
    released.set()


def test_an_overrun_leaves_true_bounds(monkeypatch):
    def overrun(*_):
        raise threads.Overrun

    for module in (highs, cpsat):
        monkeypatch.setattr(module, "stoppable", overrun)
    assert fas(hard("lp-gap-30"), time_limit=1).tau.overlaps(Bounds(49, 49))
    for method in ("cp-sat", "mip"):
        assert solve(hard("lp-gap-10a"), 12, method=method).answer == "unknown"
    monkeypatch.setattr(tuning, "BRIEF_BELOW", 0)
    assert solve(hard("lp-gap-10a"), 12, time_limit=0.2).answer == "unknown"
