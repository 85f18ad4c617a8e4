import os
import shlex
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.harness.regress import planted
from tests.support import ROOT, json_lines, tourpack

REFERENCE = shlex.join([sys.executable, "-S", str(ROOT / "reference" / "brute_force.py")])
HARD = ROOT / "instances" / "hard"


def faulty(name):
    return shlex.join(planted.command(name))


def replay_in(report):
    [line] = [line for line in report.splitlines() if line.startswith("  replay")]
    return shlex.split(line)[2:]


@pytest.mark.parametrize(("solver", "problem"), [(REFERENCE, "cycles"), (REFERENCE + " --problem fas {}", "fas")])
def test_the_reference_passes_as_a_command(tmp_path, solver, problem):
    done = tourpack("regress", "--solver", solver, "--problem", problem, "--max-n", 4, cwd=tmp_path)
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "8 instances: 8 pass")
    assert not list(tmp_path.iterdir())


@pytest.mark.sweep
@pytest.mark.parametrize("problem", ["cycles", "fas"])
def test_the_reference_passes_the_default_run(tmp_path, problem):
    solver = f"{REFERENCE} --problem {problem}"
    assert tourpack("regress", "--solver", solver, "--problem", problem, "--fuzz", 10, cwd=tmp_path).returncode == 0


def test_a_catch_is_saved_and_its_replay_fails_again(tmp_path):
    arguments = ("regress", "--solver", faulty("shares_an_arc"), "--failures", "my failures", "--json")
    done = tourpack(*arguments, HARD / "lp-gap-10a.txt", "--junit", "report.xml", cwd=tmp_path)
    [case] = json_lines(done.stdout)
    assert (done.returncode, case["verdict"], case["n"], case["shrunk"]["n"]) == (1, "invalid", 10, 4)
    assert case["nu"] == {"lower": 11, "upper": 11}
    assert "used twice" in ElementTree.parse(tmp_path / "report.xml").find(".//failure").text

    second = json_lines(tourpack(*arguments, HARD / "lp-gap-10a.txt", "--shrink-time", 0, cwd=tmp_path).stdout)
    assert [case["n"] for case in second] == [4, 10]

    report = tourpack(*arguments[:-1], "--max-n", 4, "--shrink-time", 0, cwd=tmp_path).stdout
    again = tourpack(*replay_in(report), "--shrink-time", 0, cwd=tmp_path)
    assert (again.returncode, again.stdout.splitlines()[-1]) == (1, "1 instance: 1 invalid")
    assert len(list((tmp_path / "my failures").iterdir())) == 1


@pytest.mark.parametrize(
    ("name", "verdict", "minimum"),
    [("aborts", "crash", 3), pytest.param("hangs", "timeout", 4, marks=pytest.mark.sweep)],
)
def test_the_run_goes_on_after_a_crash_or_a_hang(tmp_path, name, verdict, minimum):
    arguments = ("regress", "--solver", faulty(name), "--time-limit", 2, "--json", HARD / "needs-a-4-cycle.txt", "-")
    done = tourpack(*arguments, stdin="111\n", cwd=tmp_path)
    first, second = json_lines(done.stdout)
    assert (done.returncode, first["verdict"], first["shrunk"]["n"]) == (1, verdict, minimum)
    assert (second["verdict"], second["shrunk"]) == ("pass", None)


@pytest.mark.parametrize(
    "arguments",
    [
        ("--solver", "no-such-solver"),
        ("--solver", "echo 0", "--solver-format", "nonsense"),
        ("--solver", "echo 0", "--junit", "missing/report.xml"),
    ],
)
def test_bad_usage_is_one_error_before_any_verdict(tmp_path, arguments):
    done = tourpack("regress", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_a_bad_file_or_saved_failure_costs_only_itself(tmp_path):
    (tmp_path / "saved" / "one").mkdir(parents=True)
    (tmp_path / "saved" / "one" / "failure.json").write_text('{"format": "tourpack-failure", "version": 4}')
    done = tourpack("regress", "--solver", "echo 0", "--failures", "saved", "missing", "-", stdin="111\n", cwd=tmp_path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (2, "1 instance: 1 pass")
    assert "missing" in done.stderr
    assert "versions 1 to 3" in done.stderr


def test_a_failure_with_level_pairs_replays(tmp_path):
    solver = "awk 'NR == 1 { print ($2 < $1 * ($1 - 1) / 2) }'"  # claims a cycle wherever a pair is level
    first = tourpack(
        "regress", "--solver", solver, "--ties", "drop", "--shrink-time", 0, "-", stdin="&A?\n", cwd=tmp_path
    )
    again = tourpack(*replay_in(first.stdout), "--shrink-time", 0, cwd=tmp_path)
    assert (again.returncode, again.stdout.splitlines()[-1]) == (1, "1 instance: 1 wrong")


def test_a_solver_cannot_drive_the_terminal(tmp_path):
    done = tourpack("regress", "--solver", "printf '\\033[2J'", "--max-n", 1, cwd=tmp_path)
    assert done.returncode == 1
    assert "\x1b" not in done.stdout + done.stderr


def test_a_closed_pipe_leaves_the_finished_verdicts_marked_as_cut_short(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "tourpack_ilp", "regress", "--solver", "echo 0", "-j", "1", "--junit", "j.xml"]
    done = subprocess.run(command, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")
    *passed, failed, mark = ElementTree.parse(tmp_path / "j.xml").iter("testcase")
    assert (len(passed) >= 2, sum(map(len, passed))) == (True, 0)
    assert "answered 0, but ν = 1" in failed.find("failure").text
    assert "cut short" in mark.find("error").get("message")


@pytest.mark.parametrize(
    ("solver", "options", "words"),
    [
        ("echo yes", ("--problem", "decide"), "at k = 1 answered yes, but ν = 0"),
        ("echo 0 0 1", ("--problem", "kernel"), "whose answer is no"),
        ("echo 0", ("--heuristic", "--max-gap", 0, "--anytime", "--suite", "quick"), "more than 0%"),
        ("awk 'NR == 1 { for (v = 1; v <= $1; v++) printf v \" \" }'", ("--problem", "fas", "--one-based"), "τ = 0"),
    ],
)
def test_each_mode_reaches_junit_and_replays(tmp_path, solver, options, words):
    done = tourpack("regress", "--solver", solver, *options, "--max-n", 3, "-j", 1, "--junit", "j.xml", cwd=tmp_path)
    failure = ElementTree.parse(tmp_path / "j.xml").find(".//failure").text
    assert (done.returncode, words in failure, "cut short" in (tmp_path / "j.xml").read_text()) == (1, True, False)
    again = tourpack(*replay_in(failure), "-j", 1, cwd=tmp_path)
    assert (again.stdout.splitlines()[-1], words in again.stdout) == ("1 instance: 1 wrong", True)


def test_a_stored_failure_with_a_k_runs_first(tmp_path):
    shutil.copytree(ROOT / "tests" / "stored" / "failures-1-decide", tmp_path / "saved")
    arguments = ("--solver", "echo no", "--problem", "decide", "--failures", "saved", "--max-n", 3, "--json", "-j", 1)
    first = json_lines(tourpack("regress", *arguments, cwd=tmp_path).stdout)[0]
    assert (first["name"].startswith("saved"), first["verdict"], first["k"]) == (True, "wrong", 0)


def test_without_posix_a_command_is_refused_in_one_line():
    command = [sys.executable, "-m", "tests.platforms", "regress", "--solver", "echo 0"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert "needs a POSIX system" in done.stderr


def test_a_mistyped_input_leaves_the_junit_file_alone(tmp_path):
    (tmp_path / "j.xml").write_text("earlier")
    done = tourpack("regress", "mistyped.d6", "--solver", "echo 0", "--junit", "j.xml", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "j.xml").read_text()) == (2, "earlier")
