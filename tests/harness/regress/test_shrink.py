"""Each planted fault is caught and shrunk to its exact minimum."""

import itertools
import math

import networkx as nx
import pytest

from reference.brute_force import nu
from tests.harness.regress import planted
from tests.support import from_bits, hard
from tourpack_ilp import Graph
from tourpack_ilp.corpus import entries
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.harness.regress import oracle, regress


def run(solver, inputs=None, **options):
    return regress(solver, inputs, shrink_time=math.inf, **options)


def numbered_tournaments(n):
    return (from_bits("".join(bits)) for bits in itertools.product("01", repeat=n * (n - 1) // 2))


def smallest_wrong(solver):
    """The least n at which the solver's value is wrong, over every numbering."""

    def is_wrong(graph):
        answer = solver(graph.n, list(graph.arcs()))
        return (answer if isinstance(answer, int) else len(answer)) != nu(graph.n, graph.arcs())

    return next(n for n in itertools.count(2) if any(map(is_wrong, numbered_tournaments(n))))


# Four vertices hold two cyclic triangles, which share an arc, and five vertices hold at most five.
FAULTS = [
    (planted.triangles_only, "wrong", 5),
    (planted.tau_for_nu, "wrong", 7),
    (planted.greedy, "wrong", smallest_wrong(planted.greedy)),
    (planted.shares_an_arc, "invalid", 4),
    (planted.depends_on_labels, "wrong", smallest_wrong(planted.depends_on_labels)),
    (planted.crashes, "crash", 6),
]


@pytest.mark.parametrize(("solver", "verdict", "minimum"), FAULTS)
def test_the_corpus_catches_the_fault_at_its_minimum(solver, verdict, minimum):
    result = run(solver, max_n=max(minimum, 6))
    assert not result
    assert [(failure.verdict, failure.n) for failure in result.failures] == [(verdict, minimum)]
    assert {case.verdict for case in result.cases} == {"pass", verdict}
    assert all((case.shrunk is None) == (case.verdict == "pass") for case in result.cases)


@pytest.mark.parametrize(("solver", "verdict", "minimum"), FAULTS)
def test_one_larger_instance_shrinks_to_the_same_minimum(solver, verdict, minimum):
    graphs = [entry.graph for entry in entries() if entry.group == "traps" and entry.graph.n == 9]
    failing = next(graph for graph in graphs if not regress(solver, graph, shrink_time=0))
    [failure] = run(solver, failing).failures
    assert (failure.verdict, failure.n) == (verdict, minimum)
    again = regress(solver, decode(failure.graph.digraph6()), shrink_time=0).cases[0]
    assert (again.verdict, again.detail) == (verdict, failure.detail)


def test_the_lp_bound_is_first_wrong_on_ten_vertices():
    [failure] = run(planted.floor_of_lp, hard("lp-gap-13")).failures
    assert (failure.verdict, failure.n) == ("wrong", 10)
    assert planted.floor_of_lp(10, list(failure.graph.arcs())) == nu(10, failure.graph.arcs()) + 1


def test_a_hang_shrinks_with_one_more_time_out():
    hung = []

    def solver(n, arcs):
        if len(planted.triangles(n, arcs)) >= 2:
            hung.append(n)
        return planted.hangs(n, arcs)

    [failure] = run(solver, hard("lp-gap-13"), time_limit=1).failures
    assert (failure.verdict, failure.n, hung) == ("timeout", 4, [13, 4])


def test_shrinking_does_not_slip_to_another_kind_of_failure():
    def solver(n, arcs):
        if n <= 2:
            raise ZeroDivisionError
        return planted.crashes(n, arcs) if n != 4 else 99

    [failure] = run(solver, hard("lp-gap-10a")).failures
    assert (failure.n, failure.detail) == (6, "raised IndexError: room for five triangles")


def test_beyond_the_classes_vertices_go_and_arcs_turn():
    def solver(n, arcs):
        if n >= 9:
            raise MemoryError
        return 0

    [failure] = run(solver, generate("upsets", 30), heuristic=True).failures
    assert (failure.n, planted.triangles(9, list(failure.graph.arcs()))) == (9, [])


def test_hundreds_of_failures_cost_few_extra_runs():
    calls = []
    result = run(lambda n, arcs: calls.append(n) or 0, max_n=7)
    assert sum(case.verdict == "pass" for case in result.cases) == 7  # the transitive ones
    assert {case.shrunk.n for case in result.cases if case.shrunk} == {3}
    assert len(calls) < len(result.cases) + 40


def test_without_a_budget_the_failure_stays_as_it_is_and_says_so():
    [failure] = regress(planted.tau_for_nu, hard("lp-gap-10a"), shrink_time=0).failures
    assert failure.n == 10
    assert "cut short" in str(failure)


def test_a_large_failure_shrinks_by_our_witness_and_is_proved_at_the_end(monkeypatch):
    def solver(n, arcs):
        return len(arcs) if n > 24 else None

    proved, answer = [], oracle.answer
    monkeypatch.setattr(oracle, "answer", lambda graph, *rest: proved.append(graph.n) or answer(graph, *rest))
    [failure] = run(solver, generate("upsets", 90, upsets=9), problem="fas").failures
    assert (failure.n, failure.detail) == (25, "answered 300, but τ = 0")
    assert [n for n in proved if 25 < n < 90] == []


def test_a_digraph_loses_single_arcs_and_its_paths_contract():
    def up_to_four_arcs(n, arcs):
        graph = nx.DiGraph(arcs)
        return (
            int(any(nx.simple_cycles(graph, length_bound=4)))
            if len(list(nx.simple_cycles(graph))) == 1
            else nu(n, arcs)
        )

    ring = Graph.from_arcs(40, [(v, (v + 1) % 30) for v in range(30)] + [(v - 30, v) for v in range(30, 40)])
    [failure] = run(up_to_four_arcs, ring, digraph=True).failures
    assert (failure.n, failure.graph.m) == (5, 5)
