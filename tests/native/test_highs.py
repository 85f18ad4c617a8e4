from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

from tests.support import hard
from tourpack_ilp import Bounds, solve
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs, threads

OPTIMAL = highspy.HighsModelStatus.kOptimal


def small_lp(**options):
    rng = np.random.default_rng(0)
    model = highspy.Highs()
    for option, value in {"output_flag": False, "presolve": "off", **options}.items():
        model.setOptionValue(option, value)
    model.addCols(20, -np.ones(20), np.zeros(20), np.ones(20), 0, [], [], [])
    for _ in range(20):
        model.addRow(0, 1, 20, np.arange(20), rng.random(20))
    return model


def run(model):
    highs.in_own_thread(lambda is_stopped: highs.run(model, Deadline(), is_stopped), Deadline())


def callers_own_run(count):
    model = small_lp(threads=count)
    model.run()
    return model.getModelStatus()


def in_a_new_thread(function):
    """HiGHS has seen nothing of it."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(function).result()


@pytest.mark.parametrize(("name", "method"), [("lp-gap-13", "auto"), ("nu-below-tau-1", "mip")])
def test_the_callers_thread_count_is_the_callers_own(name, method):
    def caller():
        nu = solve(hard(name), method=method).nu
        assert nu.exact and nu != Bounds(0, 0)
        assert highspy.Highs.getThreadSchedulerNumThreads() == 0
        assert callers_own_run(3) == OPTIMAL
        assert solve(hard(name), method=method).nu == nu
        assert highspy.Highs.getThreadSchedulerNumThreads() == 3

    in_a_new_thread(caller)


def test_a_model_runs_before_and_after_the_callers():
    def caller():
        model = small_lp()
        for _ in range(2):
            model.clearSolver()
            run(model)
            assert model.getModelStatus() == OPTIMAL
            assert callers_own_run(3) == OPTIMAL

    in_a_new_thread(caller)


def test_a_model_that_was_stopped_can_run_again(monkeypatch):
    model = small_lp()
    monkeypatch.setattr(highs, "stoppable", lambda solve, stop, _: (stop(), solve()))
    run(model)
    assert model.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    monkeypatch.setattr(highs, "stoppable", threads.stoppable)
    run(model)
    assert model.getModelStatus() == OPTIMAL
