import itertools

from reference import brute_force
from tests.paper.truth import some
from tourpack_ilp.orders import improved, shaken


def test_no_single_move_improves_an_improved_order():
    for graph in some("random", 9, 10):
        order = improved(graph, range(9), lambda: None)
        fewest = len(graph.back_arcs(order))
        assert sorted(order) == list(range(9))
        assert fewest == graph.count_back_arcs(order) <= len(graph.back_arcs(range(9)))
        for source, place in itertools.product(range(9), repeat=2):
            other = list(order)
            other.insert(place, other.pop(source))
            assert len(graph.back_arcs(other)) >= fewest


def test_shaking_reaches_tau_on_small_tournaments():
    for graph in some("random", 10, 15):
        assert len(graph.back_arcs(shaken(graph, range(10), lambda: None, 0))) == brute_force.tau(10, graph.arcs())
