"""`solve` says whether more time may settle what it left open."""

import pytest

from tests.engine.steps import only
from tests.support import ROOT, hard, json_lines, tourpack
from tourpack_ilp import solve
from tourpack_ilp.cli.solve import _show
from tourpack_ilp.engine.packing import relaxing

HARD = ROOT / "instances" / "hard" / "lp-gap-80.txt"


@pytest.mark.parametrize("options", [[], ["--triangles"]])
def test_a_search_that_was_cut_short_advises_more_time(options):
    hurried = tourpack("solve", HARD, *options, "--time-limit", 0)
    assert (hurried.returncode, "A longer --time-limit may help" in hurried.stdout) == (3, True)
    assert "why_open" not in json_lines(tourpack("solve", HARD, *options, "--time-limit", 0, "--json").stdout)[0]
    assert "--time-limit" not in tourpack("solve", HARD, *options, "-k", 5).stdout


@pytest.mark.parametrize(("triangles", "limit"), [(False, "MOST_STEPS"), (True, "MOST_LISTED")])
def test_a_proof_too_large_for_the_checker_is_named(triangles, limit, monkeypatch, capsys):
    graph = hard("lp-gap-22")
    monkeypatch.setattr(relaxing, limit, 10)
    only(monkeypatch, "lp", "dive", work=1e8)
    solution = solve(graph, triangles=triangles, time_limit=float("inf"))
    assert solution.to_json()["why_open"] == solution.why_open != ""
    _show(solution, [], as_json=False)
    text = capsys.readouterr().out
    assert f"More time is unlikely to settle this: {solution.why_open}." in text and "--time-limit" not in text
    assert not solve(graph, solution.nu.lower // 2, triangles=triangles).why_open
