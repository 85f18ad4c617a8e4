"""Every command without POSIX, as far as `tests.platforms` simulates that. regress has tests of its own for it."""

import gzip
import json
import os
import subprocess
import sys

import pytest

from tests.support import ROOT, hard, json_lines
from tourpack_ilp import solve

# One process runs them all, since each would take a second to load the solvers. It is argv[1]'s list of commands.
SESSION = """
import contextlib, io, json, sys
from tests.platforms import take_posix_away
take_posix_away()
from tourpack_ilp.cli import main

for words in json.loads(sys.argv[1]):
    sys.argv = ["tourpack", *words.split()]
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        try:
            status = main._run()
        except Exception as error:
            status = repr(error)
    print(json.dumps([status, out.getvalue(), err.getvalue()]))
"""
EXPECTED = {
    "--help": "census",
    "generate all -n 3": "&B",
    "convert one.d6 -o one.csv": "",
    "kernel one.d6 -k 5": "linear kernel",
    "solve one.d6 --certificate proof.json --draw one.svg": "ν = 4 (certified",
    "solve two.d6 --jobs 2 --explain": "two.d6:2: ν = 4",
    "solve one.d6 --method cp-sat": "ν = 4",
    "solve one.d6 --method mip": "ν = 4",
    "solve one.d6.gz --method dag-paths -k 2": "yes",
    "fas two.d6": "two.d6:2: τ = 5",
    "verify proof.json --instance one.d6": "valid",
    "verify -": "valid",
    "audit two.d6 --json --junit j.xml --report r.html": '"verdict": "pass"',
    "census two.d6 --checkpoint c.json --save kept": "With ν < τ: 2.",
}
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    folder, graph = tmp_path_factory.mktemp("platform"), hard("nu-below-tau-1")
    line = f"{graph.digraph6()}\n"
    (folder / "one.d6").write_text(line)
    (folder / "one.d6.gz").write_bytes(gzip.compress(line.encode()))
    (folder / "two.d6").write_text(2 * line)
    command = [sys.executable, "-c", SESSION, json.dumps(list(EXPECTED))]
    proof = json.dumps(solve(graph).certificate)
    done = subprocess.run(command, input=proof, capture_output=True, text=True, cwd=folder, env=ENVIRONMENT)
    assert done.returncode == 0, done.stderr
    return dict(zip(EXPECTED, json_lines(done.stdout), strict=True))


@pytest.mark.parametrize("command", EXPECTED)
def test_a_command_works(session, command):
    status, output, errors = session[command]
    assert status == 0, errors
    assert EXPECTED[command] in output


def test_jobs_that_cannot_be_had_get_one_line(session):
    [line] = session["solve two.d6 --jobs 2 --explain"][2].splitlines()
    assert "one at a time" in line
    assert session["fas two.d6"][2] == ""


def test_a_closed_pipe_ends_the_command_quietly():
    command = [sys.executable, "-m", "tests.platforms", "generate", "all", "-n", "4"]
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing) as closed:
        done = subprocess.run(command, stdout=closed, stderr=subprocess.PIPE, env=ENVIRONMENT)
    assert (done.returncode, done.stderr) == (141, b"")
