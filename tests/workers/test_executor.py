import itertools
import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest

from tests.workers import chores
from tourpack_ilp.errors import InputError
from tourpack_ilp.limits import graceful_interrupt
from tourpack_ilp.workers import pools
from tourpack_ilp.workers.executor import Lost, run_ordered
from tourpack_ilp.workers.worker import SLICE_SECONDS, Worker, request


@pytest.mark.parametrize(("jobs", "batch"), [(1, 1), (3, 1), (2, 50)])
def test_results_come_in_input_order(jobs, batch):
    assert list(run_ordered(chores.square, range(500), jobs=jobs, batch=batch)) == [(i, i * i) for i in range(500)]


def test_a_slow_first_item_keeps_its_place_and_holds_back_an_endless_input():
    naps = itertools.chain([0.5], itertools.repeat(0))
    taken = itertools.count()
    with closing(run_ordered(chores.nap, (nap for nap, _ in zip(naps, taken, strict=False)), jobs=2)) as results:
        first, pid = next(results)
    assert first == 0.5
    assert next(taken) < 100
    assert not chores.is_running(pid)


@pytest.mark.parametrize(("items", "workers"), [(0, 0), (1, 1), (2, 2), (20, 3)])
def test_no_more_workers_start_than_items_or_jobs(monkeypatch, items, workers):
    started = []
    monkeypatch.setattr(pools, "Worker", lambda: started.append(Worker()) or started[-1])
    pids = {pid for _, pid in run_ordered(chores.nap, [0] * items, jobs=3)}
    assert len(started) == workers
    assert os.getpid() not in pids
    assert not any(worker.alive for worker in started)


@pytest.mark.parametrize("batch", [1, 64])
@pytest.mark.parametrize(
    ("mishap", "reason"),
    [("abort", "signal 6"), ("kill", "signal 9"), ("raise", "ValueError: no square today"), ("unpicklable", "local")],
)
def test_a_mishap_costs_only_its_item(mishap, reason, batch):
    items = [*range(100), mishap, *range(100)]
    results = [result for _, result in run_ordered(chores.square, items, jobs=1, batch=batch)]
    assert reason in results.pop(100).reason
    assert results == [i * i for i in range(100)] * 2


def test_a_worker_killed_while_idle_costs_nothing(tmp_path):
    def folders():
        yield tmp_path
        [pid] = chores.signed_in(tmp_path, 1)
        os.kill(pid, signal.SIGKILL)
        os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
        yield tmp_path

    assert [result for _, result in run_ordered(chores.sign_in, folders(), jobs=1)] == [None, None]


def test_a_batch_that_turns_slow_is_handed_back_and_finished():
    with closing(Worker()) as worker:
        worker.send(request(chores.nap, [0, SLICE_SECONDS + 0.01, 0]))
        assert len(worker.receive().results) == 2
    naps = [0] * 30 + [SLICE_SECONDS + 0.01] + [0] * 30
    results = list(run_ordered(chores.nap, naps, jobs=1, batch=64))
    assert [nap for nap, _ in results] == naps
    assert not any(isinstance(pid, Lost) for _, pid in results)


def test_an_input_that_fails_still_gives_what_came_before():
    def items():
        yield from range(10)
        raise InputError("torn")

    seen = []
    with pytest.raises(InputError, match="torn"):
        seen.extend(result for _, result in run_ordered(chores.square, items(), jobs=2, batch=8))
    assert seen == [i * i for i in range(10)]


def test_zero_jobs_are_refused():
    with pytest.raises(InputError, match="at least 1"):
        list(run_ordered(chores.square, [1], jobs=0))


def test_what_a_worker_prints_stays_off_standard_output(capfd):
    list(run_ordered(os.system, ["echo chatter"], jobs=1))
    assert tuple(capfd.readouterr()) == ("", "chatter\n")


@pytest.fixture
def script(tmp_path_factory):
    path = tmp_path_factory.mktemp("user") / "script.py"
    path.write_text(chores.SCRIPT)
    return path


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_ctrl_c_winds_up_what_runs_and_starts_nothing(script, tmp_path, send):
    with chores.python(script, "search", tmp_path) as parent:
        chores.signed_in(tmp_path, 2)
        send(parent.pid, signal.SIGINT)
        assert parent.communicate() == ("wound up\nwound up\ninterrupted: True\n", "")


def test_ctrl_c_ends_the_wait_for_a_silent_input(tmp_path):
    script = chores.SCRIPT.replace("[folder] * 9", "map(str.strip, sys.stdin)")
    with chores.python("-c", script, "search", tmp_path, stdin=subprocess.PIPE) as parent:
        print(tmp_path, file=parent.stdin, flush=True)
        chores.signed_in(tmp_path, 1)
        parent.send_signal(signal.SIGINT)
        assert parent.wait(120) == 0
        assert parent.communicate() == ("wound up\ninterrupted: True\n", "")


def test_signals_that_reach_a_starting_worker_do_no_harm(tmp_path, capfd):
    with closing(Worker()) as worker:
        worker.wind_up()
        for _ in range(20):
            worker._process.send_signal(signal.SIGINT)
            time.sleep(0.005)
        worker.send(request(chores.search, [tmp_path]))
        assert worker.receive().results == ["wound up"]
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("function", ["search", "hold_the_gil"] if sys.platform == "linux" else ["search"])
def test_workers_do_not_outlive_a_killed_parent(script, tmp_path, function):
    with chores.python(script, function, tmp_path) as parent:
        pids = chores.signed_in(tmp_path, 2)
        assert all(map(chores.is_running, pids))
        parent.kill()
        chores.wait_until(lambda: not any(map(chores.is_running, pids)))
        assert parent.stderr.read() == ""


def test_a_worker_closed_during_a_native_callback_ends_quietly(tmp_path, capfd):
    with closing(Worker()) as worker:
        worker.send(request(chores.sleep_in_a_callback, [tmp_path]))
        chores.signed_in(tmp_path, 1)
    assert capfd.readouterr().err == ""


def test_workers_do_without_fcntl(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['fcntl'] = None")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    [(_, lost), (_, square)] = run_ordered(chores.square, ["kill", 3], jobs=1)
    assert "signal 9" in lost.reason and square == 9


def test_without_posix_the_items_run_here_and_only_as_they_are_asked_for(monkeypatch, capsys):
    monkeypatch.delattr(signal, "SIGUSR1")
    results = [result for _, result in run_ordered(chores.square, [*range(50), "raise", 7], batch=8)]
    assert results == [*(i * i for i in range(50)), Lost("ValueError: no square today"), 49]
    with closing(run_ordered(print, ["first", "second"])) as printed:
        next(printed)
    assert tuple(capsys.readouterr()) == ("", "first\n")


def test_without_posix_ctrl_c_starts_nothing_more(monkeypatch):
    monkeypatch.delattr(signal, "SIGUSR1")
    with graceful_interrupt():
        results = run_ordered(chores.square, range(9))
        assert next(results) == (0, 0)
        signal.raise_signal(signal.SIGINT)
        assert list(results) == []
