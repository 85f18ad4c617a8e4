"""Answers as solvers give them: rankings, logs, vertices from 1, and the formats of PACE and DIMACS."""

import itertools
import shutil
import subprocess

import numpy as np
import pytest

from reference import brute_force
from tests.harness.regress import planted
from tests.support import ROOT, from_bits, hard
from tourpack_ilp import regress
from tourpack_ilp.formats import read
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.solvers import Claim, Function, as_solver, parse_output

GRAPH = hard("needs-a-4-cycle")  # ν = τ = 3
BEST = planted.best_ranking(5, list(GRAPH.arcs()))
TINY = [Graph((0,)), from_bits("1"), from_bits("0"), from_bits("101"), from_bits("010")]

# Each knows the scores, which rank a tournament of up to three vertices best, but for the way round a triangle.
AWK = """awk -v first=%d -v form=%s 'NR == 1 { n = $1; next } { won[$1]++; beats[$1] = $2 }
END { for (s = n - 1; s >= 0; s--) for (v = first; v < n + first; v++) if (won[v] == s) order[++size] = v
      if (cyclic = n == 3 && won[order[1]] == 1) { order[2] = beats[first]; order[3] = beats[order[2]] }
      if (form ~ /value/) print cyclic + (form ~ /high/)
      if (form ~ /ranking/) print order[1], order[2], order[3]
      if (form ~ /backwards/) print order[3], order[2], order[1]
      if (form ~ /arcs/ && cyclic) print order[3], order[1]
      if (form ~ /spare/ && n > 1) print order[1], order[2] }'"""


def finding(solver, graph=GRAPH, **rules):
    judge = Judge(solver, **({"problem": "fas"} | rules))
    return judge.trial(graph, judge.answer(graph)).finding


def printing(text, **options):
    return as_solver(["printf", text], None, **options)


@pytest.mark.parametrize("result", [BEST, tuple(BEST), np.array(BEST), iter(BEST), (3, BEST), (3, iter(BEST))])
def test_a_function_may_return_a_ranking(result):
    assert finding(Function(lambda n, arcs: result)).verdict == "pass"


def test_every_ranking_is_judged_by_its_own_upsets():
    for order in itertools.permutations(range(5)):
        upsets = sum(order.index(u) > order.index(v) for u, v in GRAPH.arcs())
        found = finding(Function(lambda n, arcs, order=order: order))
        assert (found.verdict, found.detail.split(",")[0]) == ("pass" if upsets == 3 else "wrong", f"answered {upsets}")


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (BEST[:4], "not a ranking"),
        ([*BEST[:4], BEST[0]], "not a ranking"),
        ([v + 1 for v in BEST], "--one-based"),
        ([v - 5 for v in BEST], "each of 0 to 4"),
        ((2, BEST), "its ranking has 3 upsets"),
        ((3, BEST[::-1]), "starts with the winner"),
        (set(BEST), "returned {"),
    ],
)
def test_a_bad_ranking_is_invalid(result, words):
    found = finding(Function(lambda n, arcs: result), heuristic=True)
    assert found.verdict == "invalid"
    assert words in found.detail


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize(
    ("form", "verdicts"),
    [
        ("value", "pass pass pass pass pass"),
        ("ranking", "pass pass pass pass pass"),
        ("value-ranking", "pass pass pass pass pass"),
        ("value-arcs", "pass pass pass pass pass"),
        ("backwards", "pass wrong wrong wrong wrong"),
        ("value-high", "wrong wrong wrong wrong wrong"),  # its 1 on one vertex is no ranking
        ("value-arcs-spare", "pass invalid invalid invalid invalid"),  # its arc on two vertices is no ranking
        ("value-high-arcs-spare", "wrong wrong wrong wrong wrong"),
        ("value-high-ranking", "invalid invalid invalid invalid invalid"),  # its ranking of two is no arc
        ("spare", "invalid invalid invalid invalid invalid"),
    ],
)
def test_on_the_smallest_tournaments_no_form_is_taken_for_another(first, form, verdicts):
    solver = as_solver(AWK % (first, form), None, one_based=bool(first))
    assert [finding(solver, graph).verdict for graph in TINY] == verdicts.split()


def test_a_ranking_of_two_from_a_function_is_not_a_value_and_a_witness():
    assert regress(lambda n, arcs: tuple(planted.best_ranking(n, arcs)), problem="fas", max_n=4)
    assert regress(lambda n, arcs: tuple(brute_force.smallest_fas(n, arcs)), problem="fas", max_n=5)


def test_a_ranking_is_no_answer_about_cycles():
    assert finding(printing("0 1 2"), from_bits("111"), problem="cycles").verdict == "invalid"


def test_a_ranking_by_score_is_caught_at_its_minimum():
    def by_score(n, arcs):
        return sorted(range(n), key=lambda v: -sum(u == v for u, _ in arcs))

    [failure] = regress(by_score, problem="fas", max_n=5).failures
    assert (failure.verdict, failure.n, failure.detail) == ("wrong", 3, "answered 2, but τ = 1")


@pytest.mark.parametrize(
    "output", [b"# start\n1\nc found\n0 1 2\n#", b"\xef\xbb\xbfc 7\r\nc\r\n1\r\n  # \xff\r\n0 1 2\r\nc\t3 4 5"]
)
def test_logs_may_stand_anywhere(output):
    assert parse_output(output) == Claim(1, ((0, 1, 2),))


def test_logs_are_no_answer_and_hide_no_fault():
    assert parse_output(b"c 1\n# 1\n").kind == "silent"
    assert parse_output(b"c one\n1\ncycle 0 1 2\n").detail.startswith("line 3 ")
    assert parse_output(b"1 # ok\n").verdict == "invalid"


def test_a_long_log_on_standard_output_is_no_flood_but_an_endless_one_is():
    line = "c " + "x" * 999
    assert as_solver(["sh", "-c", f"yes {line} | head -n 3000; echo 3"], None).run(GRAPH, 60).reply == Claim(3, None)
    assert as_solver(["yes", line], None).run(GRAPH, 60).reply.kind == "flood"


@pytest.mark.parametrize(
    ("solver", "problem"),
    [(brute_force.largest_packing, "cycles"), (brute_force.smallest_fas, "fas"), (planted.best_ranking, "fas")],
)
def test_vertices_from_one_go_both_ways(solver, problem):
    def from_one(n, arcs):
        assert {v for arc in arcs for v in arc} <= set(range(1, n + 1))
        rows = solver(n, [(u - 1, v - 1) for u, v in arcs])
        return [row + 1 if isinstance(row, int) else [v + 1 for v in row] for row in rows]

    assert regress(from_one, problem=problem, one_based=True, max_n=5)
    forgetful = regress(
        lambda n, arcs: solver(n, [(u - 1, v - 1) for u, v in arcs]), GRAPH, problem=problem, one_based=True
    )
    assert forgetful.cases[0].verdict == "invalid"


def test_a_failure_is_shown_and_saved_in_the_solvers_numbers(tmp_path):
    [failure] = regress("printf '1\\n3 2 1'", from_bits("101"), one_based=True, failures=tmp_path, jobs=1).failures
    assert failure.replay.count("--one-based") == 1
    shown = {line.split()[0]: line for line in str(failure).splitlines()}
    assert "0" not in shown["arcs"] + shown["expected"].partition(":")[2]
    arcs = (failure.folder / "input.txt").read_text().splitlines()[1:]
    assert arcs == [f"{u + 1} {v + 1}" for u, v in failure.graph.arcs()]


def test_a_format_with_labels_takes_them_from_one():
    assert as_solver("cat", "edges", one_based=True).input(from_bits("101")).endswith("1 2\n2 3\n3 1\n")


@pytest.mark.parametrize("format", ["pace", "dimacs"])
def test_pace_and_dimacs_are_answered_in_their_own_numbers(tmp_path, format):
    (tmp_path / "given").write_text(as_solver("cat", format).run(GRAPH, 60).stdout)
    assert read(tmp_path / "given", format=format).out == GRAPH.out
    for first, verdict in [(1, "pass"), (0, "invalid")]:
        assert finding(as_solver(["echo", *(v + first for v in BEST)], format)).verdict == verdict


@pytest.mark.skipif(not shutil.which("c++"), reason="no C++ compiler")
def test_the_solver_in_cpp_passes_and_a_slip_in_it_is_caught(tmp_path):
    subprocess.run(["c++", "-o", tmp_path / "ranking", ROOT / "reference" / "ranking.cpp"], check=True)
    assert regress([tmp_path / "ranking"], [*TINY, GRAPH, hard("lp-gap-13")], problem="fas", jobs=1)
    last_arc_unread = ["sh", "-c", f"sed '$d' | {tmp_path / 'ranking'}"]
    assert not regress(last_arc_unread, GRAPH, problem="fas", jobs=1, shrink_time=0)
