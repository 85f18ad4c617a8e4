"""`regress --scheduler` on a real Dask scheduler with two workers, all on 127.0.0.1."""

import shlex

import pytest

from tests.harness.regress import brood, planted
from tests.support import ROOT, json_lines, tourpack
from tests.workers import chores
from tests.workers.test_cluster import cluster
from tourpack_ilp import regress
from tourpack_ilp.errors import InputError


def test_regress_on_a_cluster(tmp_path_factory):
    with cluster(tmp_path_factory.mktemp("cluster")) as (address, _, workers):
        a_command_gets_the_verdicts_that_it_gets_here(address, tmp_path_factory.mktemp("work"))
        solvers_run_under_the_workers(address, workers, tmp_path_factory.mktemp("pids"))
        a_function_travels_or_is_refused(address)


def a_command_gets_the_verdicts_that_it_gets_here(address, folder):
    solver = shlex.join(planted.command("shares_an_arc"))
    inputs = [ROOT / "instances" / name for name in ("exhaustive/n3.d6", "hard/needs-a-4-cycle.txt")]
    there = tourpack("regress", "--solver", solver, *inputs, "--json", "--scheduler", address, cwd=folder)
    cases = json_lines(there.stdout)
    assert (there.returncode, there.stderr) == (1, "")
    assert [case["verdict"] for case in cases] == ["pass", "pass", "invalid"]
    assert cases[2]["shrunk"]["n"] == 4
    assert (folder / cases[2]["shrunk"]["saved"] / "failure.json").exists()
    here = tourpack("regress", "--solver", solver, *inputs, "--json", "-j", 1, cwd=folder)
    assert [case | {"seconds": 0} for case in json_lines(there.stdout)] == [
        case | {"seconds": 0} for case in json_lines(here.stdout)
    ]


def solvers_run_under_the_workers(address, workers, folder):
    import psutil

    arguments = ("-m", "tourpack_ilp", "regress", "--solver", brood.command(folder), "--scheduler", address)
    with brood.watched(folder), chores.python(*arguments, "--time-limit", 600, cwd=folder) as process:
        pids = chores.signed_in(folder, 2 * brood.SIZE)
        assert set(pids) <= {child.pid for w in workers for child in psutil.Process(w.pid).children(recursive=True)}
        process.kill()
        chores.wait_until(lambda: not any(map(chores.is_running, pids)))


def a_function_travels_or_is_refused(address):
    result = regress(planted.aborts, max_n=3, scheduler=address)
    assert [(failure.verdict, failure.n) for failure in result.failures] == [("crash", 3)]
    with pytest.raises(InputError, match="cannot start the solver"):
        regress("no-such-solver", max_n=3, scheduler=address)
    with pytest.raises(InputError, match="workers can import"):
        regress(lambda n, arcs: 0, scheduler=address)
