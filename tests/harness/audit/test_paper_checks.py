"""The audit's checks of the paper: they pass on the truth, and each fails on a planted fault."""

import signal
import sys
from dataclasses import replace

import pytest

from reference import brute_force
from tests.paper.truth import every, nu, some
from tests.support import hard, random_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit import completion
from tourpack_ilp.harness.audit.cases import Case
from tourpack_ilp.harness.audit.paper_checks import NAMES, PaperChecks
from tourpack_ilp.limits import Deadline, graceful_interrupt
from tourpack_ilp.paper import (
    colour_coding,
    dag_paths,
    linear_bound,
    linear_kernel,
    quadratic_bound,
    quadratic_kernel,
    short_cycles,
)
from tourpack_ilp.paper.reduction import Reduction
from tourpack_ilp.results import Bounds, Outcome

HARD = hard("nu-below-tau-1")
ONE_UPSET = Graph(tuple((1 << 9) - (2 << u) for u in range(9))).flipped([(0, 8)])
GAPPED = ONE_UPSET.without([(2, 4)])
ON_COMPLETION = ["completion"] * 2 + ["whole"] + ["completion"] * 4


def oracle(graph):
    return Bounds(nu(graph), nu(graph))


def checked(graph, cycles=None, bounds=None, tau=None, deadline=None, seed=0):
    if cycles is None:
        cycles = [tuple(cycle) for cycle in brute_force.largest_packing(graph.n, graph.arcs())]
    bounds = bounds or oracle(graph)
    tau = tau or Bounds(0, graph.m)
    paper = PaperChecks(graph, cycles, bounds, tau, deadline or Deadline(), seed, oracle)
    return {name: paper.run(name) for name in NAMES}, paper.witness


def verdicts(checks):
    return [check.verdict for check in checks.values()]


def scopes(checks):
    return [check.scope for check in checks.values()]


def spoil(monkeypatch, module, name, change):
    real = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: change(real(*arguments), *arguments))


def assert_fails(graph, name, fault, **known):
    check = checked(graph, **known)[0][name]
    assert check.verdict == "fail"
    assert fault in check.detail


def test_every_check_passes_on_small_tournaments_and_the_searches_run():
    for graph in [*every(0, 1, 2, 3, 4, 5), *every(6)[::3], *every(7)[::25], HARD]:
        checks, witness = checked(graph)
        assert verdicts(checks) == ["pass"] * 7
        assert brute_force.tau(graph.n, graph.arcs()) <= witness.size <= witness.bound <= 6 * nu(graph)
        if nu(graph):
            assert checks["dag-paths"].searches > 0
            assert checks["colour-coding"].searches > 0


def test_a_large_tournament_with_an_interval_is_searched_in_parts():
    [graph] = some("random", 40)
    cycles = linear_bound.tightest_fas(graph).packing
    known = {"cycles": cycles, "bounds": Bounds(len(cycles) + 1, 260)}
    checks, _ = checked(graph, **known)
    assert verdicts(checks) == ["pass"] * 7
    assert scopes(checks) == ["whole"] * 3 + ["part"] * 4  # no packing shows the kernels' "yes"
    for name in ("colour-coding", "dag-paths"):
        assert "induced subtournaments" in checks[name].detail
        assert checks[name].searches >= 3
    assert checked(graph, **known)[0] == checks


def test_small_strong_components_are_searched(monkeypatch):
    monkeypatch.setattr(Case, "too_large", property(lambda case: case.tournament.n > 9))
    checks, _ = checked(some("chain", 30)[0])
    assert "strong component" in checks["dag-paths"].detail


def test_shortcuts_alone_do_not_pass_a_search_for_the_whole():
    graph = Graph(tuple((1 << 20) - (2 << u) for u in range(20))).flipped([(0, 19)])
    checks, _ = checked(graph, [(0, 1, 19)], Bounds(1, 1))
    assert "2 on the whole" in checks["dag-paths"].detail
    assert scopes(checks) == ["whole"] * 5 + ["part"] * 2


def test_with_missing_pairs_both_bounds_hold_and_the_completion_passes():
    for seed in range(30):
        graph = random_graph(7, seed, density=0.4 + seed / 60).without([(0, 1), (1, 0)])
        checks, witness = checked(graph)
        assert verdicts(checks) == ["pass"] * 7
        assert [scope.replace("part", "completion") for scope in scopes(checks)] == ON_COMPLETION
        missing = 21 - graph.m
        assert witness.bound == 6 * (witness.k - 1) + missing <= 6 * nu(graph) + missing
        assert brute_force.tau(7, graph.arcs()) <= witness.upsets <= 5 * (witness.k - 1) + missing


def test_a_completion_with_more_cycles_than_the_graph_is_solved():
    solved = 0
    for seed in range(20):
        graph, order = random_graph(7, seed, density=0.6), list(range(7))
        cycles = list(map(tuple, brute_force.largest_packing(7, graph.arcs())))
        case = completion.completion_case(graph, order, cycles, oracle, Deadline(), 0)
        assert case.nu == oracle(case.tournament)
        assert case.tournament.is_packing(case.cycles) and len(case.cycles) == case.nu.lower
        solved += case.nu.lower > len(cycles)
    assert solved > 5


@pytest.mark.parametrize("pair", [(0, 8), (0, 1), (2, 4)], ids=["an upset", "a forward arc", "an added arc"])
def test_a_completion_with_an_arc_reversed_fails(monkeypatch, pair):
    spoil(monkeypatch, completion, "completed", lambda t, *_: t.flipped([pair if t.has_arc(*pair) else pair[::-1]]))
    checks, _ = checked(GAPPED)
    assert verdicts(checks) == ["fail", "fail", "pass"] + ["fail"] * 4
    assert scopes(checks) == ON_COMPLETION


@pytest.mark.parametrize("graph", ["whole", "gapped"])
def test_an_order_past_five_k_fails_though_the_set_is_within_six_k(monkeypatch, graph):
    spoil(monkeypatch, linear_bound, "tightest_fas", lambda fas, _: replace(fas, order=fas.order[::-1]))
    assert_fails(ONE_UPSET if graph == "whole" else GAPPED, "theorem-4", "more than 5(k−1)")


def no_kernel(_, graph, k):
    return Reduction.of(graph, k).keeping(())


FAULTS = {
    "lemma-1": (short_cycles, "shorten", lambda short, *_: short[1:]),
    "theorem-2": (quadratic_bound, "cycles_or_fas", lambda fas, graph, _: replace(fas, subgraph=Graph((0,) * graph.n))),
    "linear-kernel": (linear_kernel, "linear_kernel", no_kernel),
    "quadratic-kernel": (quadratic_kernel, "quadratic_kernel", no_kernel),
    "colour-coding": (colour_coding, "search", lambda _, graph, k, *__: Outcome((), k - 1, "search")),
    "dag-paths": (dag_paths, "search", lambda _, graph, k, *__: Outcome((), k - 1, "search")),
}


@pytest.mark.parametrize("name", FAULTS)
def test_each_check_can_fail_on_the_completion(monkeypatch, name):
    spoil(monkeypatch, *FAULTS[name])
    check = checked(hard("needs-a-4-cycle").without([(0, 1), (1, 0)]))[0][name]
    assert (check.verdict, check.scope) == ("fail", "completion")


@pytest.mark.parametrize("name", FAULTS)
def test_each_check_can_fail_on_a_part(monkeypatch, name):
    monkeypatch.setattr(Case, "too_large", property(lambda case: case.tournament.n > 9))
    monkeypatch.setattr(sys.modules[PaperChecks.__module__], "_affordable", lambda _: 3)
    [graph] = some("random", 16)
    cycles = linear_bound.tightest_fas(graph).packing
    spoil(monkeypatch, *FAULTS[name])
    check = checked(graph, cycles, Bounds(len(cycles), 40))[0][name]
    assert (check.verdict, check.scope) == ("fail", "part")


def test_after_the_deadline_theorem_4_is_still_checked():
    checks, witness = checked(HARD, deadline=Deadline(0))
    assert verdicts(checks) == ["pass"] * 3 + ["skipped"] * 4
    assert "time limit" in checks["dag-paths"].detail
    assert witness.size <= witness.bound


def test_after_ctrl_c_theorem_4_is_still_checked():
    with graceful_interrupt():
        signal.raise_signal(signal.SIGINT)
        checks, _ = checked(HARD)
    assert verdicts(checks) == ["pass"] * 3 + ["skipped"] * 4


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda short, *_: short[1:], "turned"),
        (lambda short, *_: (short[0][::-1],), "not a packing"),
        (lambda _, __, cycles: cycles, "more than 2k+1"),
    ],
)
def test_a_wrong_shortening_fails(monkeypatch, change, fault):
    spoil(monkeypatch, short_cycles, "shorten", change)
    assert_fails(ONE_UPSET, "lemma-1", fault, cycles=[tuple(range(9))])


@pytest.mark.parametrize(
    ("name", "module", "function"),
    [("theorem-2", quadratic_bound, "cycles_or_fas"), ("theorem-4", linear_bound, "tightest_fas")],
)
@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda fas, *_: replace(fas, subgraph=fas.subgraph.without([(8, 0)])), "a cycle avoids"),
        (lambda fas, graph, *_: replace(fas, subgraph=graph), "more than"),
        (lambda fas, *_: replace(fas, subgraph=fas.subgraph.reversed()), "has an arc that"),
        (lambda fas, *_: replace(fas, packing=fas.packing * 2), "not a packing"),
        (lambda *_: 1 / 0, "crashed: ZeroDivisionError"),
    ],
)
def test_a_wrong_fas_fails(monkeypatch, name, module, function, change, fault):
    spoil(monkeypatch, module, function, change)
    assert_fails(ONE_UPSET, name, fault)


@pytest.mark.parametrize("name", NAMES[1:])
def test_a_wrong_nu_from_the_exact_side_fails(name):
    assert_fails(ONE_UPSET, name, "ν = 0", cycles=[], bounds=Bounds(0, 0))


def test_a_wrong_tau_from_the_exact_side_fails():
    assert_fails(ONE_UPSET, "theorem-4", "but τ = 7", tau=Bounds(7, 7))


@pytest.mark.parametrize(("name", "module"), [("linear-kernel", linear_kernel), ("quadratic-kernel", quadratic_kernel)])
@pytest.mark.parametrize(
    ("graph", "change", "fault"),
    [
        (HARD, lambda _, graph, k: Reduction.of(graph, k).keeping(range(5)), "answer is no"),
        (HARD, lambda _, graph, k: Reduction.of(graph, k).keeping(()), "answer is no"),
        (HARD, lambda _, graph, k: Reduction.of(graph, k - 1), "does not lift"),
        (HARD, lambda _, graph, k: Reduction.of(graph.reversed(), k), "does not lift"),
        (HARD, lambda _, graph, k: Reduction.of(Graph(graph.out, tuple("abcdefg")), k), "lost its labels"),
        (ONE_UPSET, lambda _, graph, k: Reduction.of(graph, k), "9 vertices, more than 0"),
        (HARD, lambda *_: [][0], "crashed"),
    ],
)
def test_a_wrong_kernel_fails(monkeypatch, name, module, graph, change, fault):
    spoil(monkeypatch, module, name.replace("-", "_"), change)
    assert_fails(graph, name, fault)


@pytest.mark.parametrize(("name", "module"), [("colour-coding", colour_coding), ("dag-paths", dag_paths)])
@pytest.mark.parametrize("graph", [HARD, ONE_UPSET, *some("chain", 20)], ids=["hard", "one-upset", "chain"])
@pytest.mark.parametrize(
    "lie",
    [
        lambda _, graph, k, *__: Outcome((), k - 1, "search"),
        lambda _, graph, k, *__: Outcome(((0, 1, 2),) * k, graph.m, "search"),
        lambda *_: {}[0],
    ],
    ids=["always-no", "always-yes", "crash"],
)
def test_a_lying_search_fails(monkeypatch, name, module, graph, lie):
    spoil(monkeypatch, module, "search", lie)
    assert checked(graph)[0][name].verdict == "fail"


@pytest.mark.parametrize(("name", "module"), [("colour-coding", colour_coding), ("dag-paths", dag_paths)])
@pytest.mark.parametrize("graph", [HARD, ONE_UPSET], ids=["hard", "one-upset"])
def test_a_search_that_never_answers_fails(monkeypatch, name, module, graph):
    monkeypatch.setattr(module, "search", lambda graph, *_: Outcome((), graph.m))
    check = checked(graph)[0][name]
    assert (check.verdict, check.searches) == ("fail", 0)
