"""Programs that misbehave are ended, with all that they started."""

import fcntl
import os
import signal
import sys
import time

import pytest

from tests.cli.test_writing import started
from tests.harness.regress import brood
from tests.workers import chores
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.errors import InputError
from tourpack_ilp.harness.regress import process as process_module
from tourpack_ilp.harness.regress import regress
from tourpack_ilp.harness.regress.solvers import Claim, as_solver

[GRAPH] = generate("transitive", 3)


def reply(code, time_limit=60, graph=GRAPH):
    return as_solver([sys.executable, "-S", "-c", code], None).run(graph, time_limit).reply


def forking(lock):
    """Code that forks a child which holds a lock for as long as it lives."""
    return (
        f"import fcntl, os, time\nfile = open({str(lock)!r}, 'w'); fcntl.flock(file, fcntl.LOCK_EX)\n"
        "if not os.fork(): time.sleep(600)\nfile.write('held'); file.flush()\n"
    )


def wait_for(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def is_free(lock):
    with lock.open() as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


@pytest.mark.parametrize(
    ("code", "verdict", "words"),
    [
        ("pass", "invalid", "printed nothing"),
        ("print(0); raise SystemExit(3)", "crash", "status 3"),
        ("import os; print(0, flush=True); os.kill(os.getpid(), 9)", "crash", "signal 9"),
        ("while True: print('0' * 999)", "invalid", "printing far more"),
        ("import os\nwhile True: os.write(2, b'x' * 65536)", "invalid", "printing far more"),
        ("import os; os.write(1, bytes(range(255, 0, -1)))", "invalid", "line 1"),
    ],
)
def test_misbehaviour_gets_its_verdict(code, verdict, words):
    found = reply(code)
    assert found.verdict == verdict
    assert words in found.detail


def test_a_long_log_and_unread_input_do_no_harm():
    [large] = generate("transitive", 300)
    assert reply("import sys; sys.stderr.write('x' * 3_000_000); print(0)", graph=large) == Claim(0, None)


def test_a_program_that_closes_its_output_and_hangs_times_out():
    assert (
        reply("import os, time; os.write(1, b'0'); os.close(1); os.close(2); time.sleep(600)", 0.3).verdict == "timeout"
    )


def test_a_child_left_behind_neither_delays_the_answer_nor_survives(tmp_path):
    assert reply(forking(tmp_path / "lock") + "print(0)") == Claim(0, None)
    assert wait_for(lambda: is_free(tmp_path / "lock"))


def test_a_time_out_ends_the_whole_group(tmp_path):
    (tmp_path / "lock").touch()
    assert reply(forking(tmp_path / "lock") + "time.sleep(600)", 1).verdict == "timeout"
    assert wait_for(lambda: is_free(tmp_path / "lock"))


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGINT, 3), (signal.SIGTERM, 143), (signal.SIGHUP, 129)])
def test_ending_tourpack_ends_the_solver(tmp_path, ending, status):
    lock = tmp_path / "lock"
    (tmp_path / "solver.py").write_text(forking(lock) + "time.sleep(600)")
    with started("regress", "-j", 1, "--solver", f"{sys.executable} solver.py", cwd=tmp_path) as process:
        assert wait_for(lambda: lock.exists() and lock.read_text())
        os.killpg(process.pid, ending)
        assert "timeout" not in process.communicate()[0]
    assert process.returncode == status
    assert wait_for(lambda: is_free(lock))


@pytest.mark.parametrize(("jobs", "kill"), [(1, os.kill), (2, os.kill), (2, os.killpg)])
def test_killing_tourpack_ends_the_solver_and_its_children(tmp_path, jobs, kill):
    arguments = ("-m", "tourpack_ilp", "regress", "-j", jobs, "--solver", brood.command(tmp_path))
    with brood.watched(tmp_path), chores.python(*arguments, cwd=tmp_path) as process:
        pids = chores.signed_in(tmp_path, brood.SIZE * jobs)
        kill(process.pid, signal.SIGKILL)
        assert wait_for(lambda: not any(map(chores.is_running, pids)))


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_a_solver_is_ended_although_we_die_while_starting_it(tmp_path):
    script = """
import os, signal, subprocess, sys
from tests.workers.chores import signed_in
from tourpack_ilp import Graph
from tourpack_ilp.harness.regress.solvers import as_solver

def fatal(self, command, start=subprocess.Popen.__init__, **options):
    start(self, command, **options)
    if sys.argv[2] in command:
        signed_in(sys.argv[2], 4)
        os.kill(os.getpid(), signal.SIGKILL)

subprocess.Popen.__init__ = fatal
as_solver(sys.argv[1], None).run(Graph(()), 600)
"""
    with brood.watched(tmp_path), chores.python("-c", script, brood.command(tmp_path), tmp_path) as process:
        assert process.wait() == -signal.SIGKILL
        assert wait_for(lambda: not any(map(chores.is_running, chores.signed_in(tmp_path, brood.SIZE))))


def test_a_time_out_ends_children_that_left_the_group(tmp_path):
    with brood.watched(tmp_path):
        assert as_solver(brood.command(tmp_path), None).run(GRAPH, 1).reply.verdict == "timeout"
        assert wait_for(lambda: not any(map(chores.is_running, chores.signed_in(tmp_path, 1))))


def test_a_lost_guard_is_replaced():
    assert reply("print(0)") == Claim(0, None)
    guard = process_module._guards[os.getpid()]
    guard.kill()
    guard.communicate()
    assert reply("print(0)") == Claim(0, None)


def test_without_posix_a_function_runs_and_a_command_gets_one_line(monkeypatch):
    for module, names in [(os, "killpg setsid"), (signal, "setitimer SIGALRM SIGHUP SIGKILL")]:
        for name in names.split():
            monkeypatch.delattr(module, name)
    assert regress(lambda n, arcs: 0, GRAPH)
    assert regress(lambda n, arcs: time.sleep(0.02), GRAPH, time_limit=0.01).cases[0].verdict == "timeout"
    with pytest.raises(InputError, match=r"^a command as the solver needs a POSIX system.*$"):
        regress("echo 0", GRAPH)


def test_the_command_meets_no_shell(tmp_path):
    attempt = as_solver(f"echo 0 > {tmp_path / 'out'} $HOME", None).run(GRAPH, 60)
    assert "$HOME" in attempt.stdout
    assert not (tmp_path / "out").exists()


def test_braces_become_a_file_of_the_chosen_format():
    assert as_solver("cat {}", None).run(GRAPH, 60).stdout == "3 3\n0 1\n0 2\n1 2\n"
    assert as_solver("cat", "gentourng").run(GRAPH, 60).stdout == "111\n"
    assert as_solver("echo --in={}", "graphml").run(GRAPH, 60).stdout.endswith(".graphml\n")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("no-such-solver", "no such program"),
        ("./my-solver", "Make it executable"),
        ("my-solver", "Write ./my-solver"),
        ("", "empty"),
        ("solver 'open", "quotation"),
    ],
)
def test_a_command_that_cannot_start_says_why(tmp_path, monkeypatch, command, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my-solver").write_text("echo 0")
    with pytest.raises(InputError, match=words):
        as_solver(command, None).run(GRAPH, 60)
