"""Under NUMBA_DISABLE_JIT=1 the loops run as plain Python, whose numpy integers are narrower than compiled ones."""

import pytest

from reference import brute_force
from tests.support import ROOT, json_lines, tourpack
from tourpack_ilp import read
from tourpack_ilp.corpus.generators import generate


@pytest.fixture(autouse=True)
def _without_jit(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")


def answer(field, *arguments, stdin=""):
    done = tourpack(*arguments, "--json", stdin=stdin)
    assert (done.returncode, done.stderr.count("Warning")) == (0, 0), done.stderr
    return json_lines(done.stdout)[0][field]


def test_a_packing_with_a_split():
    path = ROOT / "instances" / "hard" / "lp-gap-10a.txt"
    assert answer("nu", "solve", path)["upper"] == brute_force.nu(10, read(path).arcs())


@pytest.mark.sweep
def test_a_ranking_with_a_tree():
    paley = next(generate("paley", 11))
    assert answer("tau", "fas", "-", "--time-limit", "600", stdin=paley.digraph6()) == {"lower": 20, "upper": 20}
