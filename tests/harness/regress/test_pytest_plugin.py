import os
import subprocess
import sys

from tests.support import ROOT


def run_pytest(folder, source):
    (folder / "test_user.py").write_text(source)
    command = [sys.executable, "-m", "pytest", "-q", "--strict-markers", "-p", "no:hypothesispytest"]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTEST_ADDOPTS": ""}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False).stdout


def test_a_test_gets_one_case_for_each_instance(tmp_path):
    source = """
import pytest
from reference.brute_force import nu, smallest_fas
from tests.harness.regress.planted import triangles_only

pytestmark = pytest.mark.tourpack(max_n=5)

def test_right(tourpack_case):
    tourpack_case.check(smallest_fas, problem="fas")
    assert nu(tourpack_case.n, tourpack_case.arcs) == tourpack_case.nu.lower

def test_wrong(tourpack_case):
    tourpack_case.check(triangles_only)
"""
    output = run_pytest(tmp_path, source)
    assert "2 failed, 40 passed" in output  # 20 classes and the hard case, twice
    assert "test_wrong[hard/needs-a-4-cycle.txt]" in output
    assert "wrong: answered 2, but ν = 3" in output


def test_a_run_that_does_not_use_it_loads_only_the_hooks(tmp_path):
    source = """
import sys

def test_modules():
    ours = {name for name in sys.modules if name.startswith(("tourpack", "numpy", "typer"))}
    assert ours == {"tourpack_ilp", "tourpack_ilp.harness", "tourpack_ilp.harness.pytest_plugin"}
"""
    assert "1 passed" in run_pytest(tmp_path, source)
