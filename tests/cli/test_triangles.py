"""`solve --triangles`. Its number must never pass for ν."""

import json

import pytest

from tests.support import ROOT, hard, json_lines, tourpack
from tourpack_ilp import Bounds, InputError, kernel, solve, verify

CAROUSEL = ROOT / "instances" / "hard" / "needs-a-4-cycle.txt"  # ν₃ = 2 and ν = 3


def test_the_text_the_picture_and_the_certificate_speak_of_triangles(tmp_path):
    run = tourpack("solve", CAROUSEL, "--triangles", "--certificate", "c.json", "--draw", "p.svg", cwd=tmp_path)
    assert (run.returncode, "ν₃ = 2 (certified" in run.stdout, "ν =" in run.stdout) == (0, True, False)
    assert "2 arc-disjoint triangles" in (tmp_path / "p.svg").read_text()
    certificate = json.loads((tmp_path / "c.json").read_text())
    assert (certificate["version"], "nu" in certificate) == (3, False)
    assert verify(certificate, hard("needs-a-4-cycle")).reason == "proves nu3 = 2 (triangles only)"
    certificate["nu"] = certificate.pop("nu3")
    assert not verify(certificate)


@pytest.mark.parametrize("method", ["auto", "cp-sat"])
def test_the_json_is_marked(method):
    [record] = json_lines(tourpack("solve", CAROUSEL, "--triangles", "--method", method, "--json").stdout)
    assert (record["triangles"], record["nu"]) == (True, {"lower": 2, "upper": 2})
    assert record["certified"] == (method == "auto")
    assert list(map(len, record["cycles"])) == [3, 3]


def test_a_k_asks_for_triangles():
    assert "3 triangles? no. ν₃ = 2" in tourpack("solve", CAROUSEL, "--triangles", "-k", 3).stdout
    assert [solve(hard("needs-a-4-cycle"), k, triangles=True).answer for k in (0, 2, 3)] == ["yes", "yes", "no"]


@pytest.mark.parametrize("option", [["--explain"], ["--method", "mip"], ["--method", "dag-paths"]])
def test_what_packs_longer_cycles_is_refused(option):
    run = tourpack("solve", CAROUSEL, "--triangles", *option)
    assert (run.returncode, run.stdout, "cycles of any length" in run.stderr) == (2, "", True)


def test_triangles_may_break_up_2_cycles():
    arcs = [(u, v) for u in "abc" for v in "abc"]
    assert solve(arcs, digraph=True).nu == Bounds(6, 6)
    assert solve(arcs, digraph=True, triangles=True).nu == Bounds(2, 2)
    with pytest.raises(InputError, match="3 loops and 3 2-cycles"):
        kernel(arcs, 2, digraph=True)
