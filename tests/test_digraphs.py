"""Loops and 2-cycles, from the graph to the checker, against the brute force."""

import random

import networkx as nx
import pytest

from tests.rankings import best_rankings
from tourpack_ilp import Bounds, Graph, InputError, fas, solve, verify
from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.weights import Weights


def random_arcs(n, rng):
    density = rng.choice([0.3, 0.5, 0.7])
    return [(u, v) for u in range(n) for v in range(n) if rng.random() < density]


def most_disjoint(cycles):
    if not cycles:
        return 0
    first, *others = cycles
    return max(most_disjoint(others), 1 + most_disjoint([cycle for cycle in others if not cycle & first]))


@pytest.mark.parametrize("seed", range(25))
def test_short_cycles_count_in_nu_and_tau(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 5)
    arcs = random_arcs(n, rng)
    graph = Graph.from_arcs(n, arcs, digraph=True)
    assert list(graph.all_arcs()) == arcs
    loops = sum(u == v for u, v in arcs)
    nu = most_disjoint([set(cycle_arcs(cycle)) for cycle in nx.simple_cycles(nx.DiGraph(arcs))])
    tau = loops + best_rankings([[int((u, v) in arcs and u != v) for v in range(n)] for u in range(n)])[0]
    solution, ranking = solve(graph), fas(graph, winners=True)
    assert solution.nu == Bounds(nu, nu)
    assert ranking.tau == Bounds(tau, tau) and len(ranking.arcs) == tau
    rest = graph.without((int(u), int(v)) for u, v in ranking.arcs)
    assert not rest.short_cycles and len(rest.strong_components()) == n
    assert verify(solution.certificate, graph) and verify(ranking.certificate, graph)
    assert not graph.short_cycles or not verify(solution.certificate, graph.oriented())


def test_a_named_method_counts_them_too():
    graph = Graph.from_arcs(4, [(0, 0), (0, 3), (3, 0), (0, 1), (1, 2), (2, 0)], digraph=True)
    assert graph.short_cycles == ((0,), (0, 3))
    assert solve(graph, method="cp-sat").nu == Bounds(3, 3)
    assert [solve(graph, k, method="cp-sat").answer for k in (1, 3, 4)] == ["yes", "yes", "no"]


def test_a_loop_costs_its_weight():
    graph = Graph.from_arcs(2, [(0, 0), (0, 1), (1, 0)], digraph=True)
    ranking = fas(graph.described(Weights("", {0: {0: 7, 1: 2}, 1: {0: 3}}, loops=True)), weighted=True)
    assert (ranking.tau, sorted(ranking.weights), ranking.certificate["version"]) == (Bounds(9, 9), [2, 7], 3)


@pytest.mark.parametrize("short", [(0, 1), (2, 2), (3,), (0, 1, 2), ()])
def test_a_short_cycle_must_be_one(short):
    with pytest.raises(InputError):
        Graph((2, 0, 0), short_cycles=(short,))


def test_a_large_sparse_graph_has_the_same_columns_and_lists_its_arcs():
    rng = random.Random(0)
    arcs = {(u, u + rng.randint(1, 50)) for u in rng.choices(range(450), k=900)}
    graph = Graph.from_arcs(500, arcs)
    assert set(graph.reversed().arcs()) == {(v, u) for u, v in arcs}
    assert set(graph.induced(range(499, 99, -1)).arcs()) == {(499 - u, 499 - v) for u, v in arcs if u >= 100}
    certificate = solve(graph).certificate
    assert (certificate["version"], len(certificate["instance"]["arcs"])) == (3, len(arcs))
    assert verify(certificate, graph) and not verify(certificate, graph.without([min(arcs)]))
