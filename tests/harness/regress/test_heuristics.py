"""`--max-gap` and `--anytime`."""

import pytest

import tourpack_ilp
from tests.harness.regress import planted
from tests.support import from_bits, random_graph
from tourpack_ilp import regress
from tourpack_ilp.errors import InputError
from tourpack_ilp.harness.regress import solvers
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.solvers import Function, as_solver
from tourpack_ilp.results import Bounds

LARGE = random_graph(60, seed=0)


@pytest.mark.parametrize(
    ("problem", "value", "bounds", "percent", "verdict"),
    [
        ("cycles", 90, (100, 100), 10, "pass"),
        ("cycles", 89, (100, 100), 10, "wrong"),
        ("cycles", 90, (100, 101), 10, "inconclusive"),
        ("cycles", 89, (100, 101), 10, "wrong"),
        ("cycles", 91, (100, 101), 10, "pass"),
        ("cycles", 100, (100, 101), 0, "inconclusive"),
        ("cycles", 99, (100, 100), 0, "wrong"),
        ("cycles", 101, (100, 100), 50, "wrong"),
        ("cycles", 997, (1000, 1000), 0.3, "pass"),  # 0.3 as a float is a little less
        ("fas", 110, (100, 100), 10, "pass"),
        ("fas", 111, (100, 100), 10, "wrong"),
        ("fas", 110, (99, 100), 10, "inconclusive"),
        ("fas", 111, (99, 100), 10, "wrong"),
        ("fas", 108, (99, 100), 10, "pass"),
        ("fas", 0, (0, 0), 0, "pass"),
        ("fas", 1, (0, 0), 1000, "wrong"),
    ],
)
def test_a_gap_is_wrong_only_where_it_is_proved(problem, value, bounds, percent, verdict):
    judge = Judge(Function(lambda n, arcs: value), problem, heuristic=True, max_gap=percent)
    assert judge.trial(LARGE, Answer(Bounds(*bounds), True, ())).finding.verdict == verdict


def test_a_gap_must_hold_in_every_numbering():
    judge = Judge(Function(lambda n, arcs: 100 if arcs == list(LARGE.arcs()) else 90), heuristic=True, max_gap=10)
    assert judge.examine(LARGE, Answer(Bounds(100, 101), True, ())).finding.verdict == "inconclusive"


@pytest.mark.parametrize("percent", [0, 33])
def test_triangles_alone_lose_a_third_on_five_vertices(tmp_path, percent):
    solver = planted.triangles_only
    assert regress(solver, max_n=5, heuristic=True, max_gap=34)
    [failure] = regress(solver, max_n=5, heuristic=True, max_gap=percent, failures=tmp_path).failures
    assert (failure.n, failure.detail) == (5, f"answered 2, but ν = 3, so the gap is more than {percent}%")
    assert not eval(failure.replay, {"tourpack_ilp": tourpack_ilp, "solver": solver})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"max_gap": 5}, "needs --heuristic"),
        ({"max_gap": -1, "heuristic": True}, "zero or more"),
        ({"max_gap": float("nan"), "heuristic": True}, "zero or more"),
        ({"anytime": True}, "applies to a command"),
    ],
)
def test_bad_usage_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        regress(planted.greedy, **options)


def on_sigterm(action):
    return f"trap '{action}' TERM; sleep 600 & wait"


@pytest.mark.parametrize(
    ("script", "verdict"),
    [
        (on_sigterm("echo 1; echo 0 1 2; exit 0"), "pass"),
        (on_sigterm("echo 1; exit 15"), "pass"),
        (f'sh -c "{on_sigterm("sleep 0.1; echo 1; exit")}"; true', "pass"),  # its shell dies first
        ("echo 1; sleep 600", "pass"),
        (on_sigterm("echo 2; exit"), "wrong"),
        (on_sigterm("echo 1; echo 2 1 0; exit"), "invalid"),
        (on_sigterm("echo 1; kill -USR1 $$"), "crash"),
        ("echo 1; exit 1", "crash"),
        ("echo c thinking; sleep 600", "timeout"),
    ],
)
def test_anytime_judges_what_is_printed_after_sigterm(script, verdict):
    judge = Judge(as_solver(["sh", "-c", script], None, anytime=True), time_limit=0.4)
    assert judge.trial(from_bits("101"), Answer(Bounds(1, 1), True, ())).finding.verdict == verdict


@pytest.mark.parametrize(("script", "verdict"), [("echo 1; sleep 600", "pass"), ("sleep 60; echo 1", "timeout")])
def test_a_solver_that_ignores_sigterm_gets_only_the_grace(monkeypatch, script, verdict):
    monkeypatch.setattr(solvers, "GRACE_SECONDS", 0.1)
    judge = Judge(as_solver(["sh", "-c", f"trap '' TERM; {script}"], None, anytime=True), time_limit=0.4)
    assert judge.trial(from_bits("101"), Answer(Bounds(1, 1), True, ())).finding.verdict == verdict


def test_without_anytime_there_is_no_sigterm():
    assert (
        as_solver(["sh", "-c", on_sigterm("echo 1; exit")], None).run(from_bits("101"), 0.2).reply.verdict == "timeout"
    )
