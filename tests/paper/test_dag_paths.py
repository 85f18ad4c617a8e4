"""Theorem 14 and its pebbling game."""

import itertools
import random

import networkx as nx
import pytest

from tests.paper.truth import every, nu
from tests.support import hard
from tourpack_ilp.graph import Graph
from tourpack_ilp.paper import dag_paths, pebbling
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.pebbling import Router


def routable(dag, pairs):
    if not pairs:
        return True
    paths = nx.all_simple_edge_paths(dag, *pairs[0])
    return any(routable(nx.restricted_view(dag, [], path), pairs[1:]) for path in paths)


@pytest.mark.parametrize("table_bytes", [pebbling.TABLE_BYTES, 1000])
def test_pebbling_finds_paths_exactly_when_they_exist(monkeypatch, table_bytes):
    monkeypatch.setattr(pebbling, "TABLE_BYTES", table_bytes)
    answers = []
    for seed in range(40):
        rng = random.Random(seed)
        dag = Graph.from_arcs(8, [arc for arc in itertools.combinations(range(8), 2) if rng.random() < 0.65])
        peer = nx.DiGraph(list(dag.arcs()))
        peer.add_nodes_from(range(8))
        router = Router(dag.out, dag.into, Budget())
        for _ in range(10):
            pairs = [(rng.randrange(4), rng.randrange(3, 8)) for _ in range(rng.randint(2, 5))]
            paths = router.paths(pairs)
            answers.append(routable(peer, pairs))
            assert (paths is not None) == answers[-1]
            if paths:
                arcs = [arc for path in paths for arc in itertools.pairwise(path)]
                assert [(path[0], path[-1]) for path in paths] == pairs
                assert len(arcs) == len(set(arcs) & set(dag.arcs()))
    assert 100 < sum(answers) < 300


def test_any_feedback_arc_set_gives_the_same_answer():
    """A random order has spare back arcs, so cycles need several, with empty paths and repeated vertices between."""
    rng = random.Random(0)
    for graph in every(3, 4, 5, 6) * 3 + rng.sample(every(7), 30):
        order = rng.sample(range(graph.n), graph.n)
        for k in (nu(graph), nu(graph) + 1):
            outcome = dag_paths.search(graph, k, order, Budget())
            assert graph.is_packing(outcome.cycles)
            assert outcome.nu.reaches(k) == ("yes" if k == nu(graph) else "no")


@pytest.mark.parametrize("name", ["nu-below-tau-1", "nu-below-tau-2"])
def test_no_by_exhaustion_where_counting_cannot_tell(name):
    graph, budget = hard(name), Budget()
    outcome = dag_paths.search(graph, nu(graph) + 1, range(graph.n), budget)
    assert outcome.upper == nu(graph)
    assert "ruled out" in outcome.detail
    assert budget.spent > 0


def test_a_closed_trail_is_cut_down_to_a_cycle():
    assert dag_paths.first_cycle([0, 1, 2, 3, 1, 4]) == (1, 2, 3)
