from types import SimpleNamespace

import pytest

from tourpack_ilp import limits
from tourpack_ilp.limits import Deadline


@pytest.fixture
def wall(monkeypatch):
    time = SimpleNamespace(seconds=100.0, monotonic=lambda: time.seconds)
    monkeypatch.setattr(limits, "time", time)
    monkeypatch.setattr(limits, "clock", limits._Clock())
    return time


def test_compiling_counts_against_no_deadline(wall):
    deadline = Deadline.after(10)
    wall.seconds += 3
    with limits.clock.stopped():
        wall.seconds += 20
        with limits.clock.stopped():  # a callee, or another thread
            wall.seconds += 20
        wall.seconds += 20
        assert deadline.remaining == 7
    wall.seconds += 2
    assert deadline.remaining == 5


def test_the_clock_runs_on_after_a_compilation_that_fails(wall):
    deadline = Deadline.after(10)
    with pytest.raises(ZeroDivisionError), limits.clock.stopped():
        wall.seconds /= 0
    wall.seconds += 10
    assert deadline.expired


def test_time_is_spared_but_never_more_than_is_left(wall):
    assert [Deadline.after(10).sparing(seconds).remaining for seconds in (0, 4, 11)] == [10, 6, 0]
    assert Deadline().sparing(4) == Deadline()
