import numpy as np
import pytest

from reference import brute_force
from tests.support import hard
from tourpack_ilp.errors import SolverError
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.solvers import Claim, Function, parse_output
from tourpack_ilp.results import Bounds

GRAPH = hard("needs-a-4-cycle")  # ν = τ = 3
CYCLES = brute_force.largest_packing(5, GRAPH.arcs())
FAS = brute_force.smallest_fas(5, GRAPH.arcs())
SPARE = next(arc for arc in GRAPH.arcs() if arc not in FAS)


def finding(result, bounds=(3, 3), certified=True, **rules):
    judge = Judge(Function(lambda n, arcs: result), **rules)
    return judge.trial(GRAPH, Answer(Bounds(*bounds), certified, ())).finding


@pytest.mark.parametrize(
    "result",
    [3, 3.0, np.int64(3), CYCLES, iter(CYCLES), (3, CYCLES), (3, None), tuple(CYCLES), [[*c, c[0]] for c in CYCLES]],
)
def test_every_form_of_a_right_answer_passes(result):
    assert finding(result).verdict == "pass"


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (None, "returned None"),
        (True, "returned True"),
        ("3", "returned '3'"),
        (2.5, "returned 2.5"),
        (float("inf"), "returned inf"),
        ([0, 1, 2], "returned [0, 1, 2]"),
        ((3, []), "listed 0 cycles"),
        ((3, CYCLES[:2]), "listed 2 cycles"),
        ((2, CYCLES), "listed 3 cycles"),
        ([*CYCLES[:2], CYCLES[0]], "used twice"),
        ([*CYCLES[:2], CYCLES[2][::-1]], "not an arc"),
        ([*CYCLES[:2], [v - 5 for v in CYCLES[2]]], "run from 0 to 4"),
        ([*CYCLES[:2], [0, 1, 5]], "run from 0 to 4"),
        ([*CYCLES[:2], CYCLES[2] * 2], "different vertices"),
        ([*CYCLES[:2], [0, 1]], "different vertices"),
        ([*CYCLES[:2], []], "different vertices"),
    ],
)
@pytest.mark.parametrize("heuristic", [False, True])
def test_a_bad_reply_is_invalid(result, words, heuristic):
    found = finding(result, heuristic=heuristic)
    assert found.verdict == "invalid"
    assert words in found.detail


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (FAS[:2], "remains"),
        ([], "remains"),
        ([*FAS, FAS[0]], "used twice"),
        ([arc[::-1] for arc in FAS], "not an arc"),
        (CYCLES, "not one arc"),
    ],
)
def test_a_bad_feedback_arc_set_is_invalid(result, words):
    found = finding(result, problem="fas")
    assert found.verdict == "invalid"
    assert words in found.detail


@pytest.mark.parametrize(
    ("problem", "result", "bounds", "exact", "heuristic"),
    [
        ("cycles", 4, (3, 3), "wrong", "wrong"),
        ("cycles", 2, (3, 3), "wrong", "pass"),
        ("cycles", -1, (3, 3), "wrong", "wrong"),
        ("cycles", CYCLES[:2], (3, 3), "wrong", "pass"),
        ("cycles", 1, (2, 4), "wrong", "pass"),
        ("cycles", 2, (2, 4), "inconclusive", "pass"),
        ("cycles", 3, (2, 4), "inconclusive", "inconclusive"),
        ("cycles", 4, (2, 4), "inconclusive", "inconclusive"),
        ("cycles", 5, (2, 4), "wrong", "wrong"),
        ("cycles", CYCLES, (2, 4), "inconclusive", "pass"),
        ("cycles", CYCLES, (2, 3), "pass", "pass"),
        ("fas", FAS, (3, 3), "pass", "pass"),
        ("fas", 2, (3, 3), "wrong", "wrong"),
        ("fas", [*FAS, SPARE], (3, 3), "wrong", "pass"),
        ("fas", 11, (3, 3), "wrong", "wrong"),
        ("fas", 3, (3, 4), "inconclusive", "inconclusive"),
        ("fas", 4, (3, 4), "inconclusive", "pass"),
        ("fas", FAS, (2, 4), "inconclusive", "pass"),
        ("fas", FAS, (3, 4), "pass", "pass"),
    ],
)
def test_values_are_judged_by_the_bounds(problem, result, bounds, exact, heuristic):
    assert finding(result, bounds, problem=problem).verdict == exact
    assert finding(result, bounds, problem=problem, heuristic=True).verdict == heuristic


def test_a_lower_bound_without_a_certificate_is_marked():
    assert "without a certificate" in finding(2, certified=False, problem="fas").detail
    assert "without a certificate" not in finding(2, problem="fas").detail


def test_a_valid_witness_past_our_bound_is_our_fault():
    with pytest.raises(SolverError, match="refutes tourpack"):
        finding(FAS, (4, 4), certified=False, problem="fas")


@pytest.mark.parametrize(
    ("odd_one_out", "words"),
    [
        (lambda arcs: arcs == list(GRAPH.reversed().arcs()), "reversed"),
        (lambda arcs: arcs != list(GRAPH.arcs()), "renumbered"),
    ],
)
def test_renumbering_and_reversal_need_no_exact_answer(odd_one_out, words):
    judge = Judge(Function(lambda n, arcs: 2 if odd_one_out(arcs) else 3))
    trial = judge.examine(GRAPH, Answer(Bounds(1, 3), True, ()))
    assert trial.finding.verdict == "wrong"
    assert words in trial.detail


def test_a_failure_after_renumbering_carries_a_witness_for_that_graph():
    judge = Judge(Function(lambda n, arcs: 3 if arcs == list(GRAPH.arcs()) else 0))
    trial = judge.examine(GRAPH, Answer(Bounds(3, 3), True, tuple(map(tuple, CYCLES))))
    assert trial.graph.out != GRAPH.out
    assert trial.graph.is_packing(trial.answer.witness)


@pytest.mark.parametrize("output", [b"1\n0 1 2\n", b"\xef\xbb\xbf1\r\n0 1 2\r\n", b"\n 1.0 \n\n0\t1  2"])
def test_output_may_vary_in_its_spacing(output):
    assert parse_output(output) == Claim(1, ((0, 1, 2),))


@pytest.mark.parametrize(
    "output",
    [b"", b" \n", b"nu = 1", b"1 0 1 2", b"1\ndone", b"1\n0 1 2 x", b"1.5", b"1_0", b"1\0", b"\xff\xfe", b"9" * 5000],
)
def test_any_other_output_is_invalid(output):
    assert parse_output(output).verdict == "invalid"
