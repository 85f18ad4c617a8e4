"""The executor on a real Dask scheduler with two workers, all on 127.0.0.1."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from tests.workers import chores
from tourpack_ilp.errors import InputError
from tourpack_ilp.workers.executor import Lost, run_ordered

distributed = pytest.importorskip("distributed")


@contextmanager
def cluster(folder):
    """The address, the scheduler's process and the workers' processes."""
    file = folder / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": folder}
    with ExitStack() as stack:
        scheduler = stack.enter_context(chores.python("-m", "dask", "scheduler", "--port", 0, *local, **quiet))
        one_thread = ["-m", "dask", "worker", "--no-nanny", "--nthreads", 1, "--local-directory", folder, *local]
        workers = [stack.enter_context(chores.python(*one_thread, **quiet)) for _ in range(2)]
        chores.wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, scheduler, workers


@pytest.mark.sweep
def test_a_cluster_through_an_abort_ctrl_c_and_the_death_of_a_worker_and_of_its_scheduler(tmp_path, tmp_path_factory):
    with cluster(tmp_path) as (address, scheduler, workers):
        an_abort_or_an_exception_costs_only_its_item(address)
        assert [worker.poll() for worker in workers] == [None, None]
        ctrl_c_winds_up_what_runs(address, tmp_path_factory.mktemp("pids"))
        a_killed_client_leaves_nothing_running(address, tmp_path_factory.mktemp("pids"))
        a_killed_worker_costs_nothing(address, workers[0])
        a_dead_scheduler_is_one_error(address, scheduler, tmp_path_factory.mktemp("pids"))


def an_abort_or_an_exception_costs_only_its_item(address):
    items = [*range(60), "abort", *range(60), "raise"]
    results = list(run_ordered(chores.square, items, scheduler=address, batch=16))
    assert [item for item, _ in results] == items
    lost = {item: result.reason for item, result in results if isinstance(result, Lost)}
    assert list(lost) == ["abort", "raise"]
    assert "signal 6" in lost["abort"]
    assert "no square today" in lost["raise"]
    assert all(result == item * item for item, result in results if item not in lost)


def ctrl_c_winds_up_what_runs(address, folder):
    with chores.python("-c", chores.SCRIPT, "search", folder, address) as parent:
        chores.signed_in(folder, 2)
        os.killpg(parent.pid, signal.SIGINT)
        assert parent.communicate() == ("wound up\nwound up\ninterrupted: True\n", "")


def a_killed_client_leaves_nothing_running(address, folder):
    with chores.python("-c", chores.SCRIPT, "hold_the_gil", folder, address) as parent:
        pids = chores.signed_in(folder, 2)
        parent.kill()
        chores.wait_until(lambda: not any(map(chores.is_running, pids)))


def a_killed_worker_costs_nothing(address, worker):
    naps = [0.03 + i / 10_000 for i in range(60)]
    results = []
    for result in run_ordered(chores.nap, naps, scheduler=address):
        results.append(result)
        if worker.poll() is None and len({pid for _, pid in results}) == 2:
            worker.kill()
    assert worker.poll() == -signal.SIGKILL
    assert [nap for nap, _ in results] == naps
    assert not any(isinstance(pid, Lost) for _, pid in results)
    chores.wait_until(lambda: sum(map(chores.is_running, {pid for _, pid in results})) == 1)


def a_dead_scheduler_is_one_error(address, scheduler, folder):
    script = chores.SCRIPT.replace("with graceful", "sys.excepthook = lambda *error: print(*error[:2])\nwith graceful")
    with chores.python("-c", script, "search", folder, address) as parent:
        chores.signed_in(folder, 1)
        scheduler.kill()
        output, errors = parent.communicate()
    assert output.startswith(f"{InputError} {address}: lost this Dask scheduler")
    assert errors == ""


def test_a_closed_port_is_one_clear_error(capfd):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f"^{address}: cannot reach this Dask scheduler"):
            list(run_ordered(chores.square, [1], scheduler=address))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:port", "ftp://127.0.0.1:0"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="not the address of a Dask scheduler"):
        list(run_ordered(chores.square, [1], scheduler=address))


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="dask extra"):
        list(run_ordered(chores.square, [1], scheduler="tcp://127.0.0.1:0"))
