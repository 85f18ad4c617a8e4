"""Clean installs outside the checkout. TOURPACK_PYTHONS lists further interpreters, separated as in PATH."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT, json_lines
from tourpack_ilp import __version__

PYTHONS = [sys.executable, *filter(None, os.environ.get("TOURPACK_PYTHONS", "").split(os.pathsep))]


@pytest.mark.sweep
@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_clean_install_audits_and_regresses(python, source, tmp_path):
    def run(*words):
        return subprocess.run(words, cwd=tmp_path, stdout=subprocess.PIPE, text=True, check=True).stdout

    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run("git", "clone", "--quiet", ROOT, "clone")
        run(sys.executable, "-m", "build", "--outdir", "dist", "clone")
        [requirement] = (tmp_path / "dist").glob("*.whl")
    run(python, "-m", "venv", "venv")
    run("venv/bin/python", "-m", "pip", "install", "--quiet", requirement)
    assert list(tmp_path.glob("venv/lib/*/site-packages/tourpack_ilp/py.typed"))
    assert run("venv/bin/tourpack", "--version") == f"tourpack {__version__}\n"
    [audit] = json_lines(run("venv/bin/tourpack", "audit", ROOT / "instances/hard/lp-gap-10a.txt", "--json"))
    assert {check["verdict"] for check in audit["checks"]} == {"pass"}
    solver = f"venv/bin/python {ROOT / 'reference/brute_force.py'}"
    assert "8 instances: 8 pass" in run("venv/bin/tourpack", "regress", "--solver", solver, "--max-n", "4")
