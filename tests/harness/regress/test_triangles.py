"""The problem `triangles`."""

import json
import shlex
import sys

import pytest

from reference import brute_force
from tests.harness.regress import planted
from tests.support import hard, json_lines, tourpack
from tourpack_ilp import api, corpus, regress, verify

LONG_CYCLES = next(entry.graph for entry in corpus.entries() if entry.graph.name == "traps/long-cycles.d6:1")


def test_a_right_solver_passes_on_stored_answers_alone(monkeypatch):
    monkeypatch.setattr(api, "solve", None)
    assert regress(planted.triangles_only, problem="triangles", max_n=6)


@pytest.mark.parametrize(
    ("solver", "verdict", "n", "detail"),
    [
        (brute_force.nu, "wrong", 5, "answered 3, but ν₃ = 2"),
        (brute_force.largest_packing, "invalid", 5, "is not a triangle"),
        (planted.shares_an_arc, "invalid", 4, "is used twice"),
        (lambda n, arcs: planted.triangles(n, arcs)[:1], "wrong", 5, "answered 1, but ν₃ = 2"),
        (lambda n, arcs: (9, planted.triangles_only(n, arcs)), "invalid", 1, "listed 0 triangles"),
    ],
)
def test_a_fault_is_caught_and_shrunk(solver, verdict, n, detail):
    [failure] = regress(solver, LONG_CYCLES, problem="triangles").failures
    assert (failure.verdict, failure.n) == (verdict, n)
    assert detail in failure.detail


def test_a_heuristic_may_fall_short_but_may_not_give_nu():
    graph, options = hard("needs-a-4-cycle"), {"problem": "triangles", "heuristic": True}
    assert [case.gap for case in regress(lambda n, arcs: planted.triangles(n, arcs)[:1], graph, **options).cases] == [1]
    assert not regress(brute_force.nu, graph, **options)


def test_a_saved_failure_proves_nu3_and_replays(tmp_path):
    (tmp_path / "in.d6").write_text(hard("needs-a-4-cycle").digraph6())
    solver = shlex.join(["sh", "-c", shlex.join([sys.executable, "-S", brute_force.__file__]) + " | sed -n 1p"])
    run = tourpack("regress", "--solver", solver, "--problem", "triangles", "in.d6", "--json", cwd=tmp_path)
    [case] = json_lines(run.stdout)
    assert (run.returncode, case["value"], case["nu3"], "nu" in case) == (1, 3, {"lower": 2, "upper": 2}, False)
    folder = tmp_path / case["shrunk"]["saved"]
    record = json.loads((folder / "failure.json").read_text())
    assert (record["version"], record["problem"], record["nu3"]["upper"]) == (2, "triangles", 2)
    assert verify(folder / "certificate.json").reason == "proves nu3 = 2 (triangles only)"
    assert tourpack(*shlex.split(record["replay"])[1:], "--shrink-time", 0, cwd=tmp_path).returncode == 1


def most_triangles(n, arcs, k):
    found = brute_force.most_triangles(n, arcs)
    return found if len(found) >= k else False


def on_triangles(n, arcs, k):
    """A kernel that keeps ν₃, and changes ν."""
    kept = set().union(*map(planted.arcs_of, planted.triangles(n, arcs)))
    return n, sorted(kept), k


@pytest.mark.parametrize(("problem", "solver"), [("decide", most_triangles), ("kernel", on_triangles)])
def test_with_the_flag_a_k_counts_triangles(problem, solver):
    result = regress(solver, problem=problem, triangles=True, max_n=6)
    assert result, str(result)
    assert [case.to_json()["nu3"]["lower"] for case in result.cases[:20]] == [
        brute_force.nu3(case.n, case.graph.arcs()) for case in result.cases[:20]
    ]
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    assert regress(solver, square, problem=problem, triangles=True)
    assert not regress(solver, square, problem=problem, shrink_time=0)


def test_longer_cycles_are_no_answer_about_triangles(tmp_path):
    def solver(n, arcs, k):
        return brute_force.nu(n, arcs) >= k

    [failure] = regress(solver, problem="decide", triangles=True, max_n=5, failures=tmp_path).failures
    assert (failure.n, failure.detail) == (5, "at k = 3 answered yes, but ν₃ = 2")
    assert "triangles=True" in failure.replay
    cycles = regress(
        lambda n, arcs, k: brute_force.largest_packing(n, arcs), failure.graph, problem="decide", triangles=True
    )
    assert cycles.cases[0].verdict == "invalid"
