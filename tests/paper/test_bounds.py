"""Lemma 1, Theorem 2, Lemma 3 and Theorem 4."""

import itertools
import random

import networkx as nx
import pytest

from tests.paper.truth import assert_is_fas, every, nu, some
from tests.support import hard, random_graph
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.paper.linear_bound import tightest_fas, triangles_or_fas
from tourpack_ilp.paper.quadratic_bound import cycles_or_fas
from tourpack_ilp.paper.short_cycles import shorten
from tourpack_ilp.paper.triangle_free import triangle_free_fas
from tourpack_ilp.paper.witness import FeedbackArcSet

TOURNAMENTS = [*every(0, 1, 2, 3, 4, 5, 6), *some("random", 25, 5), *some("banded", 40, 5), *some("upsets", 60, 5)]


def triangles_of(graph):
    return list(nx.simple_cycles(nx.DiGraph(list(graph.arcs())), length_bound=3))


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_lemma_1_shortens_hamiltonian_cycles(k):
    n = 31
    circle = Graph.from_arcs(n, [(u, (u + step) % n) for u in range(n) for step in range(1, 16)])
    short = shorten(circle, [tuple(i * step % n for i in range(n)) for step in range(1, k + 1)])
    assert len(short) == k
    assert circle.is_packing(short)
    assert max(map(len, short)) <= 2 * k + 1


def test_lemma_1_keeps_a_long_cycle_whose_chords_are_used():
    graph = hard("needs-a-4-cycle")
    cycles = map(tuple, nx.simple_cycles(nx.DiGraph(list(graph.arcs()))))
    packing = next(three for three in itertools.combinations(cycles, 3) if graph.is_packing(three))
    assert sorted(map(len, shorten(graph, packing))) == [3, 3, 4]


def test_lemma_1_refuses_what_is_no_packing():
    with pytest.raises(InputError, match="not arc-disjoint cycles"):
        shorten(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), [(0, 1, 2), (1, 2, 0)])


@pytest.mark.parametrize(
    ("theorem", "bound", "longest"),
    [
        pytest.param(cycles_or_fas, lambda k: (2 * k + 1) * (k - 1), 60, id="theorem-2"),
        pytest.param(triangles_or_fas, lambda k: 6 * (k - 1), 3, id="theorem-4"),
    ],
)
def test_k_cycles_or_a_small_fas(theorem, bound, longest):
    kinds = set()
    for graph, k in itertools.product(TOURNAMENTS, [0, 1, 2, 3, 5, 30, 10**30]):
        found = theorem(graph, k)
        kinds.add(type(found))
        if isinstance(found, FeedbackArcSet):
            assert_is_fas(graph, found)
            assert len(found.packing) < k
            assert found.size <= bound(len(found.packing) + 1)
        else:
            assert len(found) == k
            assert graph.is_packing(found)
            assert all(len(cycle) <= longest for cycle in found)
    assert kinds == {tuple, FeedbackArcSet}


def test_theorem_2_leaves_no_unused_chord():
    for graph in some("random", 20, 20):
        fas = cycles_or_fas(graph, graph.m)
        used = set(fas.subgraph.arcs())
        assert all(arc in used for c in fas.packing for arc in itertools.permutations(c, 2) if graph.has_arc(*arc))


def test_theorem_4_at_its_tightest_k():
    for graph in TOURNAMENTS:
        fas = tightest_fas(graph)
        assert_is_fas(graph, fas)
        assert graph.is_packing(fas.packing)
        assert not triangles_of(graph.without(arc for triangle in fas.packing for arc in cycle_arcs(triangle)))
        assert fas.size <= 6 * len(fas.packing)
        assert graph.n > 6 or len(fas.packing) <= nu(graph) <= fas.size


def test_lemma_3_cuts_at_most_the_non_adjacent_pairs():
    cut = 0
    for seed in range(300):
        rng = random.Random(seed)
        graph = random_graph(rng.randrange(13), seed, rng.uniform(0.4, 1))
        while triangles := triangles_of(graph):
            graph = graph.without([rng.choice(cycle_arcs(rng.choice(triangles)))])
        fas = triangle_free_fas(graph)
        assert_is_fas(graph, fas)
        assert fas.size <= graph.n * (graph.n - 1) // 2 - graph.m
        cut += fas.size
    assert cut > 100


def test_lemma_3_needs_its_choice_of_vertex():
    """A source whose out-neighbours all beat a non-neighbour has first(u) = 20 > Λ = 1."""
    n = 22
    graph = Graph.from_arcs(n, [pair for pair in itertools.combinations(range(n), 2) if pair != (0, n - 1)])
    assert triangle_free_fas(graph).size <= 1


def test_lemma_3_goes_deeper_than_the_call_stack():
    n = 1500
    fas = triangle_free_fas(Graph(tuple((1 << n) - (2 << u) for u in range(n))))
    assert (fas.size, fas.order) == (0, tuple(range(n)))


def test_lemma_3_refuses_a_triangle():
    with pytest.raises(InputError, match="not triangle-free"):
        triangle_free_fas(hard("needs-a-4-cycle"))


@pytest.mark.parametrize("theorem", [cycles_or_fas, triangles_or_fas])
def test_preconditions(theorem):
    with pytest.raises(InputError, match="no arc joins 2 of its 3 pairs"):
        theorem(Graph.from_arcs(3, [(0, 1)]), 1)
    with pytest.raises(InputError, match="k must be zero or more"):
        theorem(Graph(()), -1)
