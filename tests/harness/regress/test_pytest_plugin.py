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


def test_the_plugin_has_every_mode(tmp_path):
    source = """
import pytest
from reference.brute_force import nu
from tests.harness.regress import planted

pytestmark = pytest.mark.tourpack(suite="quick", max_n=3)

def test_right(tourpack_case):
    tourpack_case.check(planted.best_ranking, problem="fas")
    tourpack_case.check(lambda n, arcs, k: nu(n, arcs) >= k, problem="decide")
    tourpack_case.check("cat", problem="kernel", one_based=True)
    tourpack_case.check("echo 0", heuristic=True, max_gap=100, anytime=True)

def test_gap(tourpack_case):
    tourpack_case.check("echo 0", heuristic=True, max_gap=99, one_based=True)

def test_kernel(tourpack_case):
    tourpack_case.check(planted.lowers_k_but_keeps_the_triangle, problem="kernel")
"""
    output = run_pytest(tmp_path, source)
    assert "2 failed, 4 passed" in output
    assert "the gap is more than 99%" in output
    assert "wrong: at k = 2 gave a kernel of 3 vertices with k = 1, whose answer is yes" in output


def test_a_run_that_does_not_use_it_loads_only_the_hooks(tmp_path):
    source = """
import sys

def test_modules():
    ours = {name for name in sys.modules if name.startswith(("tourpack", "numpy", "typer"))}
    assert ours == {"tourpack_ilp", "tourpack_ilp.harness", "tourpack_ilp.harness.pytest_plugin"}
"""
    assert "1 passed" in run_pytest(tmp_path, source)


def test_the_plugin_catches_nu_given_for_triangles(tmp_path):
    source = """
import pytest
from reference.brute_force import most_triangles, nu, nu3

pytestmark = pytest.mark.tourpack(max_n=5)

def test_right(tourpack_case):
    tourpack_case.check(most_triangles, problem="triangles")
    assert nu3(tourpack_case.n, tourpack_case.arcs) == tourpack_case.nu3.lower

def test_wrong(tourpack_case):
    tourpack_case.check(nu, problem="triangles")
"""
    output = run_pytest(tmp_path, source)
    assert "2 failed, 40 passed" in output
    assert "wrong: answered 3, but ν₃ = 2" in output


def test_the_marker_adds_digraphs(tmp_path):
    source = """
import pytest
from reference.brute_force import largest_packing, nu, nu3, tau

pytestmark = pytest.mark.tourpack(max_n=3, digraph=True)

def test_right(tourpack_case):
    case = tourpack_case
    case.check(largest_packing)
    assert [f(case.n, case.arcs) for f in (nu3, nu, tau)] == [case.nu3.lower, case.nu.lower, case.tau.upper]

def test_wrong(tourpack_case):
    tourpack_case.check(lambda n, arcs: nu(n, [(u, v) for u, v in arcs if u != v]))
"""
    output = run_pytest(tmp_path, source)
    assert "::test_wrong[digraph-n1" in output and "wrong: answered 0, but ν = 1" in output
    assert "::test_right" not in output and "::test_wrong[exhaustive" not in output


def test_the_marker_takes_inputs_and_weights(tmp_path):
    (tmp_path / "votes.edges").write_text("a b 3\nb a 2\nb c 4\nc a 9\n")
    source = """
import pytest
from reference.brute_force import tau

@pytest.mark.tourpack(inputs="votes.edges", weighted=True)
def test_inputs(tourpack_case):
    tourpack_case.check(tau)
    assert tourpack_case.tau.lower == tau(3, tourpack_case.arcs) == 3

@pytest.mark.tourpack(weighted=True, max_n=3)
def test_without_weights(tourpack_case):
    tourpack_case.check(tau, problem="fas", weighted=False)

@pytest.mark.tourpack(inputs=["votes.edges"], weighted=True)
def test_wrong(tourpack_case):
    tourpack_case.check(lambda n, arcs: 1, problem="fas")
"""
    output = run_pytest(tmp_path, source)
    assert "1 failed, 11 passed" in output
    assert "answered 1, but weighted τ = 3" in output
