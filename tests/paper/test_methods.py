"""Both algorithms from end to end, against the brute force."""

import random
from collections import Counter

import pytest

from reference import brute_force
from tests.paper.truth import every, nu, some
from tests.support import hard
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.methods import METHODS, run, run_within
from tourpack_ilp.results import Bounds


def deciders(method, graphs, shortcuts, limit=float("inf")):
    """Assert the answers at k = ν and ν+1, and count what decided them."""
    seen = Counter()
    for graph in graphs:
        for k, answer in ((nu(graph), "yes"), (nu(graph) + 1, "no")):
            outcome = run(method, graph, k, Deadline.after(limit), shortcuts=shortcuts)
            assert outcome.nu.reaches(k) == answer, graph.digraph6()
            assert graph.is_packing(outcome.cycles)
            assert outcome.upper >= nu(graph)
            seen[outcome.decided_by] += 1
    return seen


@pytest.mark.parametrize("method", METHODS)
def test_every_step_decides_some_tournament(method):
    graphs = every(0, 1, 2, 3, 4, 5, 6) + random.Random(0).sample(every(7), 60) + some("random", 8, 40)
    assert set(deciders(method, graphs, True)) == {"triangles", "kernel", "fas", "search"}


def test_dag_paths_without_shortcuts():
    assert set(deciders("dag-paths", every(0, 1, 2, 3, 4, 5, 6) + every(7)[::5], False)) == {"search"}


def test_colour_coding_without_shortcuts():
    assert set(deciders("colour-coding", every(0, 1, 2, 3, 4, 5) + every(6)[::5], False)) == {"search"}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shortcuts", [True, False])
def test_nu_without_k(method, shortcuts):
    for graph in [*every(0, 1, 2, 3, 4, 5), hard("nu-below-tau-1"), hard("nu-below-tau-2")]:
        outcome = run(method, graph, None, Deadline(), shortcuts=shortcuts)
        assert outcome.nu == Bounds(nu(graph), nu(graph))
        assert graph.is_packing(outcome.cycles)
        assert outcome.decided_by is not None


@pytest.mark.parametrize("method", METHODS)
def test_strong_components_add_up(method):
    links = [hard("nu-below-tau-1"), hard("needs-a-4-cycle"), hard("nu-below-tau-2"), Graph((0,))]
    out, n = [], sum(link.n for link in links)
    for link in links:
        out += [row << len(out) | (1 << n) - (1 << len(out) + link.n) for row in link.out]
    graph = Graph(tuple(out)).induced(random.Random(0).sample(range(n), n))
    total = sum(map(nu, links))
    assert run(method, graph, None, Deadline()).nu == Bounds(total, total)
    for k in range(total + 4):
        outcome = run(method, graph, k, Deadline())
        assert outcome.nu.reaches(k) == ("yes" if k <= total else "no")
        assert graph.is_packing(outcome.cycles)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_run_cut_short_anywhere_gives_a_true_interval(method, shortcuts):
    class Polls(Budget):
        def poll(self):
            self.steps -= 1
            self.deadline = Deadline(0) if self.steps < self.spent else Deadline()
            super().poll()

    graph = hard("nu-below-tau-1")
    answers = set()
    for k in (None, nu(graph), nu(graph) + 1):
        for steps in (0, *(int(1.5**i) for i in range(1, 24))):
            outcome = run_within(method, graph, k, Polls(steps=steps), 0, shortcuts)
            assert graph.is_packing(outcome.cycles)
            assert len(outcome.cycles) <= nu(graph) <= outcome.upper
            decided = outcome.nu.exact if k is None else outcome.nu.reaches(k) != "unknown"
            assert decided == (outcome.decided_by is not None)
            assert decided or "limit" in outcome.detail
            answers.add(decided)
    assert answers == {True, False}


@pytest.mark.parametrize("method", METHODS)
def test_a_hopeless_search_keeps_its_packing(method):
    [graph] = some("random", 40)
    outcome = run_within(method, graph, None, Budget(steps=2000), 0, True)
    assert outcome.decided_by is None
    assert graph.is_packing(outcome.cycles)
    assert graph.m // 6 < len(outcome.cycles) < outcome.upper


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_fixes_the_run(method):
    [graph] = some("random", 9)
    assert run(method, graph, 2, Deadline(), 7, False) == run(method, graph, 2, Deadline(), 7, False)


@pytest.mark.parametrize(
    ("method", "graph", "k", "message"),
    [
        ("dag-paths", Graph((0, 0)), 1, "not a tournament"),
        ("colour-coding", Graph(()), -1, "zero or more"),
        ("mip", Graph(()), 1, "the paper's methods are"),
    ],
)
def test_bad_input(method, graph, k, message):
    with pytest.raises(InputError, match=message):
        run(method, graph, k, Deadline())


@pytest.mark.sweep
def test_dag_paths_on_every_tournament_with_8_vertices():
    assert len(every(8)) == 6880
    assert sum(nu(graph) < brute_force.tau(8, graph.arcs()) for graph in every(8)) == 78
    assert deciders("dag-paths", every(8), True, limit=10)["search"] >= 78


@pytest.mark.sweep
def test_dag_paths_without_shortcuts_up_to_7_vertices():
    assert deciders("dag-paths", every(*range(1, 8)), False, limit=10) == {"search": 2 * 532}


@pytest.mark.sweep
def test_colour_coding_without_shortcuts_up_to_6_vertices():
    assert deciders("colour-coding", every(*range(1, 7)), False, limit=10) == {"search": 2 * 76}
