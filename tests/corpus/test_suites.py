"""What each suite holds, and the planted faults that `quick` was chosen to catch."""

import hashlib

import igraph
import pytest

import tourpack_ilp
from reference import brute_force
from tests.corpus import local_searches
from tests.harness.regress import planted
from tourpack_ilp import corpus, regress
from tourpack_ilp.corpus import suites
from tourpack_ilp.graph import Graph

QUICK = suites.members("quick")


def exact(n, arcs, problem="cycles"):
    graph = Graph.from_arcs(n, arcs)
    return tourpack_ilp.fas(graph).tau.upper if problem == "fas" else tourpack_ilp.solve(graph).nu.lower


def largest_component_only(n, arcs):
    inside = max(Graph.from_arcs(n, arcs).strong_components(), key=len)
    return exact(n, [(u, v) for u, v in arcs if u in inside and v in inside])


def by_score(n, arcs):
    return sorted(range(n), key=lambda v: -sum(u == v for u, _ in arcs))


def keeps_vertices_on_two_triangles(n, arcs, k):
    visits = [v for triangle in planted.triangles(n, arcs) for v in triangle]
    return n, [arc for arc in arcs if all(visits.count(v) > 1 for v in arc)], k


def is_caught(solver, problem, above=0):
    graphs = (entry.graph for entry in suites.members("quick", problem) if entry.graph.n > above)
    return any(regress(solver, graph, problem=problem, shrink_time=0).failures for graph in graphs)


def test_the_default_suite_keeps_its_instances():
    lines = [
        f"{e.graph.name} {e.graph.digraph6()}"
        for e in suites.members("default")
        if e.graph.n <= suites.largest("default")
    ]
    assert (len(lines), hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]) == (599, "894d822d0a61d178")


def test_quick_is_few_and_settled_and_full_is_all():
    assert len(suites._QUICK + suites._QUICK_FOR_NU) == len(QUICK) <= 60
    assert (QUICK[0].graph.n, QUICK[-1].graph.n) == (3, 40)
    assert all(entry.nu.exact and entry.tau.exact and entry.tau_certified for entry in QUICK)
    for suite, entries in [("quick", QUICK), ("full", corpus.entries())]:
        result = regress(lambda n, arcs: 0, suite=suite, heuristic=True)
        assert ([case.graph for case in result.cases], result.notes) == ([entry.graph for entry in entries], ())


def test_only_a_default_pass_says_what_it_did_not_show():
    def notes(**options):
        return [note for note in regress(lambda n, arcs: 0, shrink_time=0, **options).notes if "does not show" in note]

    [line] = notes(heuristic=True)
    assert "--suite quick" in line
    assert notes() == notes(heuristic=True, suite="quick", max_n=10) == []


@pytest.mark.parametrize(
    ("options", "words"), [({"suite": "slow"}, "quick or full"), ({"suite": "quick", "inputs": []}, "not both")]
)
def test_bad_usage_is_refused(options, words):
    with pytest.raises(tourpack_ilp.InputError, match=words):
        regress(brute_force.nu, **options)


@pytest.mark.parametrize(
    ("solver", "problem", "above"),
    [
        (planted.triangles_only, "cycles", 0),
        (planted.tau_for_nu, "cycles", 0),
        (planted.floor_of_lp, "cycles", 9),
        (planted.greedy, "cycles", 0),
        (planted.shares_an_arc, "cycles", 0),
        (planted.depends_on_labels, "cycles", 0),
        (planted.crashes, "cycles", 0),
        (lambda n, arcs: max(1, brute_force.nu(n, arcs)), "cycles", 0),
        (largest_component_only, "cycles", 0),
        (lambda n, arcs: exact(n, [arc for arc in arcs if max(arc) < 32]), "cycles", 32),
        (brute_force.nu, "fas", 0),
        (by_score, "fas", 0),
        (planted.sets_a_triangle_aside_but_keeps_k, "kernel", 0),
        (keeps_vertices_on_two_triangles, "kernel", 0),
    ],
)
def test_quick_catches_a_planted_fault(solver, problem, above):
    assert is_caught(solver, problem, above)


LOCAL_SEARCHES = [(local_searches.packing, "cycles"), (local_searches.ranking, "fas")]


@pytest.mark.parametrize(("search", "problem"), LOCAL_SEARCHES)
def test_quick_catches_a_good_local_search_above_20_vertices(search, problem):
    assert is_caught(search, problem, above=20)


@pytest.mark.sweep
@pytest.mark.parametrize(("search", "problem"), LOCAL_SEARCHES)
@pytest.mark.parametrize("exact_up_to", [12, 16, 20])
def test_quick_catches_a_solver_that_is_exact_only_on_small_inputs(search, problem, exact_up_to):
    def solver(n, arcs):
        return exact(n, arcs, problem) if n <= exact_up_to else search(n, arcs)

    [failure] = regress(solver, problem=problem, suite="quick", shrink_time=0).failures
    assert (failure.verdict, failure.n > exact_up_to) == ("wrong", True)


@pytest.mark.sweep
@pytest.mark.parametrize("problem", ["cycles", "fas"])
def test_quick_passes_an_exact_solver(problem):
    assert regress(lambda n, arcs: exact(n, arcs, problem), problem=problem, suite="quick")


@pytest.mark.sweep
def test_quick_passes_the_exact_method_of_igraph():
    def solver(n, arcs):
        return [arcs[i] for i in igraph.Graph(n, arcs, directed=True).feedback_arc_set(method="ip")]

    assert regress(solver, problem="fas", suite="quick")
