"""The algorithm for sparse tournaments against brute force and the engine."""

import itertools
import random

import pytest

from tests.paper.truth import assert_are_triangles, every, nu, nu3, some
from tourpack_ilp import Graph, InputError, solve
from tourpack_ilp.paper.sparse import sparse_packing
from tourpack_ilp.paper.sparse_ranking import sparse_ranking


def with_upsets(n, pairs, rng):
    upsets = set(pairs)
    arcs = [(v, u) if (u, v) in upsets else (u, v) for v in range(n) for u in range(v)]
    return Graph.from_arcs(n, arcs).induced(rng.sample(range(n), n))


def matchings(vertices):
    """Every set of disjoint pairs."""
    if len(vertices) < 2:
        yield []
        return
    first, *rest = vertices
    yield from matchings(rest)
    for other in rest:
        yield from ([(first, other), *more] for more in matchings([v for v in rest if v != other]))


def with_short_upsets(n, rng):
    """Short upsets that leave few vertices out are the ones that lose a cycle."""
    left, pairs = list(range(n)), []
    while len(left) > 1:
        first = left.pop(0)
        if rng.random() < 0.95:
            pairs.append((first, left.pop(min(len(left) - 1, rng.choice([0, 1, 1, 1, 1, 1, 2, 2, 3, 9])))))
    return with_upsets(n, pairs, rng)


def is_sparse_in(graph, order):
    ends = [v for arc in graph.back_arcs(order) for v in arc]
    return sorted(order) == list(range(graph.n)) and len(ends) == len(set(ends))


def packed(graph):
    outcome = sparse_packing(graph)
    assert_are_triangles(graph, outcome.cycles)
    assert outcome.nu.exact
    return outcome


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6, pytest.param(7, marks=pytest.mark.sweep)])
def test_it_takes_exactly_the_sparse_tournaments(n):
    for graph in every(n):
        if any(is_sparse_in(graph, order) for order in itertools.permutations(range(n))):
            assert is_sparse_in(graph, sparse_ranking(graph))
            assert packed(graph).upper == nu(graph) == nu3(graph)
        else:
            with pytest.raises(InputError, match="some vertex is on two upsets"):
                sparse_packing(graph)


@pytest.mark.parametrize("n", [7, pytest.param(8, marks=pytest.mark.sweep)])
def test_every_matching_of_upsets(n):
    rng = random.Random(n)
    for pairs in matchings(list(range(n))):
        graph = with_upsets(n, pairs, rng)
        assert packed(graph).upper == nu(graph) == nu3(graph)


@pytest.mark.parametrize("count", [40, pytest.param(2000, marks=pytest.mark.sweep)])
def test_larger_ones_against_the_engine(count):
    rng, losses = random.Random(count), 0
    for graph in [*(with_short_upsets(rng.randint(8, 40), rng) for _ in range(count)), *some("sparse", 16, count // 4)]:
        outcome = packed(graph)
        assert outcome.nu == solve(graph).nu == solve(graph, triangles=True).nu
        losses += "closed chain" in outcome.detail
    assert losses > count // 10


def test_each_closed_chain_of_a_large_tournament_loses_one():
    chain = [(0, 2), (1, 4), (3, 6), (5, 7)]
    graph = with_upsets(800, [(start + a, start + b) for start in range(0, 800, 8) for a, b in chain], random.Random(0))
    assert packed(graph).upper == 300


@pytest.mark.parametrize("triangles", [False, True])
def test_solve_answers_in_labels_on_its_own_word(triangles):
    [graph] = some("sparse", 30)
    value = solve(graph).nu.lower
    found = solve(graph, value + 1, method="sparse", triangles=triangles)
    assert (found.answer, found.nu.lower, found.certified, found.triangles) == ("no", value, False, triangles)
    assert_are_triangles(graph, [list(map(graph.labels.index, cycle)) for cycle in found.cycles])


def test_a_graph_with_a_level_pair_is_refused():
    with pytest.raises(InputError, match="not a tournament"):
        solve(Graph.from_arcs(3, [(0, 1)]), method="sparse")
