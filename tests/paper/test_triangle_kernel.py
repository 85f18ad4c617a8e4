"""The triangle kernel against brute force, the engine, and networkx's matching."""

import random

import networkx as nx
import pytest

from tests.paper.truth import assert_are_triangles, every, nu3, some
from tourpack_ilp import Graph, InputError, kernel, solve
from tourpack_ilp.graph import members
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.triangle_kernel import largest_matching, triangle_kernel


def assert_keeps_the_answer(graph, k, value, oracle):
    reduced = triangle_kernel(graph, k)
    assert reduced.tournament.n <= 4 * max(k - 1, 0)
    if reduced.answer == "yes":
        assert len(reduced.set_aside) == k <= value
        assert_are_triangles(graph, reduced.set_aside)
    else:
        assert (reduced.k, reduced.set_aside, oracle(reduced.tournament)) == (k, (), value)
        assert reduced.tournament == graph.induced(reduced.vertices)
    return reduced


def by_engine(graph):
    found = solve(graph, triangles=True)
    assert found.nu.exact
    return found.nu.lower


def with_a_hub(rng):
    """A few vertices with random arcs among many in order, so that triangles compete for the outside vertices."""
    n = rng.randint(8, 30)
    hubs = rng.sample(range(n), rng.randint(1, 3))
    rate = rng.choice([0.1, 0.3, 0.5])
    arcs = [(v, u) if {u, v} & set(hubs) and rng.random() < rate else (u, v) for v in range(n) for u in range(v)]
    return Graph.from_arcs(n, arcs).induced(rng.sample(range(n), n))


def test_every_small_tournament():
    for graph in every(1, 2, 3, 4, 5, 6, 7):
        for k in range(nu3(graph) + 3):
            assert_keeps_the_answer(graph, k, nu3(graph), nu3)


@pytest.mark.parametrize("count", [20, pytest.param(1000, marks=pytest.mark.sweep)])
def test_larger_ones_against_the_engine(count):
    rng = random.Random(count)
    graphs = [
        *some("upsets", 24, count, upsets=6),
        *some("banded", 12, count),
        *(with_a_hub(rng) for _ in range(count)),
    ]
    shrunk = 0
    for graph in graphs:
        value = by_engine(graph)
        assert_keeps_the_answer(graph, value, value, by_engine)
        shrunk += assert_keeps_the_answer(graph, value + 1, value, by_engine).tournament.n < graph.n
    assert shrunk > count


def test_the_matching_is_a_largest_one():
    rng = random.Random(0)
    for graph in some("random", 16, 200):
        inside = rng.randint(3, 6)
        arcs = [arc for arc in graph.arcs() if max(arc) < inside]
        outside = (1 << rng.randint(inside, 16)) - (1 << inside)
        pairs = [((u, v), w) for u, v in arcs for w in members(outside) if graph.has_arc(v, w) and graph.has_arc(w, u)]
        found = largest_matching(graph, arcs, outside, Budget())
        assert {(arc, w) for w, arc in found.items()} <= set(pairs)
        assert len(set(found.values())) == len(found) == len(nx.max_weight_matching(nx.Graph(pairs)))


def test_a_packing_lifts_in_the_labels_of_the_input():
    [graph] = some("upsets", 60, upsets=5)
    reduced = kernel(graph, 6, triangles=True)
    lifted = reduced.lift(solve(reduced.kernel, triangles=True).cycles)
    assert (reduced.kernel.n < 24, len(lifted), reduced.to_json()["triangles"]) == (True, by_engine(graph), True)
    assert_are_triangles(graph, [list(map(graph.labels.index, cycle)) for cycle in lifted])


def test_a_longer_cycle_does_not_lift():
    square = Graph.from_arcs(4, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)])
    with pytest.raises(InputError, match="for triangles"):
        kernel(square, 2, triangles=True).lift([(0, 1, 2, 3)])


def test_there_is_no_quadratic_one():
    with pytest.raises(InputError, match="leave out --kind"):
        kernel(Graph((2, 4, 1)), 1, "quadratic", triangles=True)
