import networkx as nx
import pytest

from tests.support import random_graph
from tourpack_ilp import Graph, InputError


def test_digraph6_matches_the_example_of_its_specification():
    assert Graph.from_arcs(5, [(0, 2), (0, 4), (3, 1), (3, 4)]).digraph6() == "&DI?AO?"


@pytest.mark.parametrize("n", [0, 1, 2, 9, 40, 70])
@pytest.mark.parametrize("density", [0.05, 0.2, 1])
def test_operations_agree_with_networkx(n, density):
    graph = random_graph(n, n, density)
    peer = nx.DiGraph(graph.arcs())
    peer.add_nodes_from(range(n))
    components = graph.strong_components()
    assert sorted(components) == sorted(map(sorted, nx.strongly_connected_components(peer)))
    place = {v: i for i, component in enumerate(components) for v in component}
    assert all(place[u] <= place[v] for u, v in graph.arcs())
    assert set(graph.reversed().arcs()) == set(peer.reverse().edges)
    assert Graph.from_matrix(graph.matrix()) == graph
    kept = list(range(n))[::-2]
    assert {(kept[u], kept[v]) for u, v in graph.induced(kept).arcs()} == set(peer.subgraph(kept).edges)
    assert set(graph.back_arcs(range(n))) == {(u, v) for u, v in peer.edges if u > v}


@pytest.mark.parametrize(
    ("arcs", "labels", "cause"),
    [
        ([(0, 0)], (), "itself"),
        ([(0, 1), (1, 0)], (), "both directions"),
        ([(0, 2)], (), "leaves the vertices"),
        ([], ("a", "a"), "two vertices have the label"),
        ([], ("a",), "1 labels for 2"),
    ],
)
def test_what_is_no_oriented_graph_is_refused(arcs, labels, cause):
    with pytest.raises(InputError, match=cause):
        Graph.from_arcs(2, arcs, labels)


def test_is_packing():
    graph = Graph.from_arcs(4, [(0, 1), (1, 2), (2, 0), (1, 3), (3, 0)])
    assert graph.is_packing([(0, 1, 2)])
    for cycles in ([(0, 1, 2), (0, 1, 3)], [(0, 2, 1)], [(0, 1)], [(0, 1, -2)], [(0, 1, 2, 0, 1, 3)]):
        assert not graph.is_packing(cycles)
