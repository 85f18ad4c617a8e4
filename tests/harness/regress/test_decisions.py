"""The problems with a k: `decide` and `kernel`."""

import json

import numpy as np
import pytest

import tourpack_ilp
from reference import brute_force
from tests.harness.regress import planted
from tests.support import from_bits, hard
from tourpack_ilp import api, corpus, regress
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.solvers import Function, as_solver
from tourpack_ilp.results import Bounds

GRAPH = hard("needs-a-4-cycle")  # ν = 3
CYCLES = brute_force.largest_packing(5, GRAPH.arcs())
TRIANGLE = from_bits("101")
RULE_2 = [entry.graph for entry in corpus.entries() if entry.graph.name.startswith("traps/rule-2")]


def trial(solver, problem, graph=GRAPH, bounds=(3, 3)):
    return Judge(solver, problem).trial(graph, Answer(Bounds(*bounds), True, ()))


def our_kernel(kind):
    def solver(n, arcs, k):
        kernel = tourpack_ilp.kernel(Graph.from_arcs(n, arcs), k, kind)
        return kernel.answer or (kernel.kernel.n, list(kernel.kernel.arcs()), kernel.kernel_k)

    return solver


def our_search(method, shortcuts):
    def solver(n, arcs, k):
        solution = tourpack_ilp.solve(Graph.from_arcs(n, arcs), k, method=method, shortcuts=shortcuts)
        return {"yes": corpus.numbers(solution.cycles), "no": False}[solution.nu.reaches(k)]

    return solver


@pytest.mark.parametrize(
    ("kind", "most"), [("linear", lambda k: 12 * (k - 1)), ("quadratic", lambda k: 24 * (k * k - 1))]
)
def test_our_kernels_pass_and_keep_their_bounds(kind, most):
    graphs = [entry.graph for entry in corpus.entries() if entry.graph.n <= 5]
    result = regress(our_kernel(kind), [*graphs, *RULE_2, hard("nu-below-tau-1")], problem="kernel")
    assert result.passed
    sizes = [size for case in result.cases for size in case.kernels]
    assert sizes
    assert all(size.n <= most(size.k) and size.is_tournament for size in sizes)


@pytest.mark.parametrize("method", ["dag-paths", "colour-coding"])
def test_our_searches_pass(method):
    assert regress(our_search(method, shortcuts=True), problem="decide", max_n=5)
    assert regress(our_search(method, shortcuts=False), problem="decide", max_n=4)


@pytest.mark.sweep
@pytest.mark.parametrize("kind", ["linear", "quadratic"])
def test_our_kernels_pass_the_default_run(kind):
    assert regress(our_kernel(kind), problem="kernel")


@pytest.mark.sweep
@pytest.mark.parametrize("method", ["dag-paths", "colour-coding"])
def test_our_searches_pass_on_six_vertices(method):
    assert regress(our_search(method, shortcuts=True), problem="decide", max_n=6)


def test_each_instance_is_asked_at_nu_and_one_more():
    asked = []
    result = regress(lambda n, arcs, k: asked.append(k) or k <= 3, GRAPH, problem="decide")
    assert (result.passed, asked) == (True, [3, 4] * 3)


@pytest.mark.parametrize(
    ("solver", "problem", "n", "k"),
    [
        (lambda n, arcs, k: len(planted.triangles_only(n, arcs)) >= k, "decide", 5, 3),
        (lambda n, arcs, k: brute_force.tau(n, arcs) >= k, "decide", 7, 5),
        (lambda n, arcs, k: brute_force.nu(n, arcs) > k, "decide", 1, 0),
        (planted.sets_a_triangle_aside_but_keeps_k, "kernel", 3, 1),
        (planted.lowers_k_but_keeps_the_triangle, "kernel", 3, 2),
    ],
)
def test_a_planted_fault_is_caught_shrunk_saved_and_run_first(tmp_path, solver, problem, n, k):
    [failure] = regress(
        solver, hard("nu-below-tau-1") if n == 7 else GRAPH, problem=problem, failures=tmp_path
    ).failures
    assert (failure.verdict, failure.n, failure.k) == ("wrong", n, k)
    record = json.loads((failure.folder / "failure.json").read_text())
    assert (record["version"], record["problem"], record["k"]) == (1, problem, k)
    assert record["nu"]["lower"] == brute_force.nu(n, failure.graph.arcs())
    assert api.verify(failure.folder / "certificate.json", failure.graph)
    assert not eval(failure.replay)
    again = regress(solver, from_bits("111111"), problem=problem, failures=tmp_path, shrink_time=0).cases[0]
    assert (again.graph, again.to_json()["k"]) == (failure.graph, k)


@pytest.mark.parametrize(
    ("at_3", "at_4", "verdict"),
    [
        (True, False, "pass"),
        (np.True_, np.False_, "pass"),
        ("Yes", "no", "pass"),
        (CYCLES, (False, None), "pass"),
        ((True, CYCLES), (False, []), "pass"),
        (True, True, "wrong"),
        (False, False, "wrong"),
        (CYCLES[:2], False, "invalid"),
        ([CYCLES[0]] * 3, False, "invalid"),
        (CYCLES, CYCLES, "invalid"),
        (True, (False, CYCLES), "invalid"),
        (True, None, "invalid"),
        (3, 3, "invalid"),
        ("maybe", False, "invalid"),
    ],
)
def test_the_forms_of_a_decision(at_3, at_4, verdict):
    assert trial(Function(lambda n, arcs, k: {3: at_3, 4: at_4}[k]), "decide").finding.verdict == verdict


def test_an_open_nu_is_asked_only_where_the_answer_is_proved():
    asked = []
    assert (
        trial(Function(lambda n, a, k: asked.append(k) or k <= 3), "decide", bounds=(2, 4)).finding.verdict
        == "inconclusive"
    )
    assert asked == [2, 5]
    assert trial(Function(lambda n, a, k: True), "decide", bounds=(2, 4)).finding.verdict == "wrong"


def test_valid_cycles_past_our_bound_are_our_fault():
    with pytest.raises(SolverError, match="refute tourpack"):
        trial(Function(lambda n, arcs, k: CYCLES), "decide", bounds=(2, 2))


@pytest.mark.parametrize(
    ("problem", "at_1", "at_2", "verdict"),
    [
        ("decide", "yes", "no", "pass"),
        ("decide", "c log\nYES\n0 1 2 0", "# log\nNo", "pass"),
        ("decide", "yes\n2 1 0", "no", "invalid"),
        ("decide", "yes", "no\n0 1 2", "invalid"),
        ("decide", "1", "0", "invalid"),
        ("decide", "yes", "0 0 1", "invalid"),
        ("decide", "yes", "yes", "wrong"),
        ("kernel", "yes", "no", "pass"),
        ("kernel", "0 0 0", "0 0 1", "pass"),
        ("kernel", "0 0 -1", "999999999999 1 1\n5 99999999999", "pass"),
        ("kernel", "4 4 1\n0 1\n1 2\n2 3\n3 0", "4 4 2\n0 1\n1 2\n2 3\n3 0", "pass"),
        ("kernel", "3 3 1\n0 1\n1 2\n0 2", "no", "wrong"),
        ("kernel", "yes", "3 3 1\n0 1\n1 2\n2 0", "wrong"),
        ("kernel", "yes", "3 3 2\n0 1\n1 2", "invalid"),
        ("kernel", "yes", "3 3\n0 1\n1 2\n2 0", "invalid"),
        ("kernel", "yes", "2 1 2\n0 2", "invalid"),
        ("kernel", "yes", "2 1 2\n1 1", "invalid"),
        ("kernel", "yes", "2 2 2\n0 1\n1 0", "invalid"),
        ("kernel", "yes", "3 1 2\n0 1 2", "invalid"),
        ("kernel", "yes", "-1 0 1", "invalid"),
    ],
)
def test_what_a_command_may_print(problem, at_1, at_2, verdict):
    script = 'read n m k; case "$n $m $k" in "3 3 1") printf "%s" "$1";; "3 3 2") printf "%s" "$2";; esac'
    solver = as_solver(["sh", "-c", script, "sh", at_1, at_2], None)
    assert trial(solver, problem, TRIANGLE, (1, 1)).finding.verdict == verdict


def test_a_kernel_from_one_is_read_from_one():
    assert trial(as_solver("cat", None, one_based=True), "kernel").finding.verdict == "pass"


def test_the_largest_kernel_for_each_unit_of_k_is_reported():
    result = regress(lambda n, arcs, k: (n, arcs, k), [from_bits("111111"), GRAPH], problem="kernel")
    assert [case.to_json()["vertices_per_k"] for case in result.cases] == [4 / 1, 5 / 3]
    assert result.vertices_per_k == 4
    assert "Largest kernel: 4 vertices for each unit of k (4 at k = 1" in str(result)
    assert "not tournaments" not in str(result)
    assert "not tournaments themselves: 6" in str(regress(lambda n, arcs, k: (n + 1, arcs, k), GRAPH, problem="kernel"))


def test_a_kernel_that_we_cannot_settle_is_inconclusive_in_any_numbering(monkeypatch):
    solve, graph = api.solve, tourpack_ilp.generate("random", 60)
    monkeypatch.setattr(api, "solve", lambda graph, k, **_: solve(graph, k, time_limit=0))
    open_at = solve(graph, time_limit=0).nu.upper

    def solver(n, arcs, k):
        return (60, list(graph.arcs()), open_at) if arcs == list(GRAPH.reversed().arcs()) else k <= 3

    [case] = regress(solver, GRAPH, problem="kernel").cases
    assert (case.verdict, "reversed" in case.detail) == ("inconclusive", True)


@pytest.mark.parametrize(
    ("options", "words"), [({"heuristic": True}, "right or wrong"), ({"solver_format": "dot"}, "for k")]
)
def test_what_does_not_go_with_a_k_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        regress("cat", problem="kernel", **options)
