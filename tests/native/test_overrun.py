"""Commands whose native solvers never come back, in workers too. A command that waited for one would never end.

The time limit is far off, and passes at the moment when a solver starts. So no real clock decides how far they get.
"""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT, hard, json_lines, random_graph

DEAF = """
import pathlib, threading, time
import highspy
from ortools.sat.python import cp_model

monotonic, skipped = time.monotonic, []
time.monotonic = lambda: monotonic() + sum(skipped)

def deaf(solve):
    def wrapped(*arguments):
        if threading.current_thread() is threading.main_thread():
            return solve(*arguments)
        pathlib.Path("overran").touch()
        skipped.append(10_000)
        threading.Event().wait()
    return wrapped

highspy.Highs.run = deaf(highspy.Highs.run)
cp_model.CpSolver.solve = deaf(cp_model.CpSolver.solve)
"""
SWEPT = [
    "solve lp-gap-10a --method cp-sat",
    "solve lp-gap-10a --method mip --explain",
    "audit random",
]


@pytest.mark.parametrize("command", ["audit lp-gap-10a", *(pytest.param(c, marks=pytest.mark.sweep) for c in SWEPT)])
def test_a_command_ends_with_what_it_has(command, tmp_path):
    verb, name, *options = command.split()
    (tmp_path / "sitecustomize.py").write_text(DEAF)
    (tmp_path / "in.d6").write_text((random_graph(20, 0) if name == "random" else hard(name)).digraph6())
    words = [sys.executable, "-m", "tourpack_ilp", verb, "in.d6", *options, "--json", "--time-limit", "5000"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))}
    done = subprocess.run(words, capture_output=True, text=True, cwd=tmp_path, env=environment, timeout=600)
    assert (tmp_path / "overran").exists()
    assert done.returncode in (0, 3) and "Traceback" not in done.stderr
    assert len(json_lines(done.stdout)) == 1
