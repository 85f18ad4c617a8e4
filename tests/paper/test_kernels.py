"""Theorem 10, Lemma 11, Rules 1 and 2, and Theorem 13."""

import itertools
import random

import networkx as nx
import pytest

from reference import brute_force
from tests.paper.truth import every, nu, some
from tourpack_ilp.api.kernels import kernel
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.linear_kernel import linear_kernel, rule_2
from tourpack_ilp.paper.quadratic_kernel import quadratic_kernel
from tourpack_ilp.paper.reduction import Reduction
from tourpack_ilp.paper.safe_partition import crossing_triangles, safe_partition

KERNELS = [
    pytest.param(linear_kernel, lambda k: 12 * (k - 1), id="linear"),
    pytest.param(quadratic_kernel, lambda k: 12 * (k - 1) * (2 * k + 2), id="quadratic"),
]


def with_back_arcs(n, pairs):
    return Graph(tuple((1 << n) - (2 << u) for u in range(n))).flipped(set(pairs))


def assert_keeps_the_answer(graph, k, reduced, bound):
    small = reduced.tournament
    packing = [tuple(cycle) for cycle in brute_force.largest_packing(small.n, small.arcs())]
    assert small.is_tournament
    assert small.labels == graph.named(reduced.vertices)
    assert small.n <= max(0, bound(reduced.k))
    assert (len(packing) >= reduced.k) == (nu(graph) >= k)
    assert reduced.answer in (None, "yes" if nu(graph) >= k else "no")
    assert graph.is_packing(reduced.lift(packing))
    assert len(reduced.lift(packing)) >= min(k, nu(graph)) or nu(graph) < k


@pytest.mark.parametrize(("kernelise", "bound"), KERNELS)
def test_kernels_keep_the_answer_of_every_small_tournament(kernelise, bound):
    for graph in every(0, 1, 2, 3, 4, 5, 6):
        for k in range(nu(graph) + 3):
            assert_keeps_the_answer(graph, k, kernelise(graph, k), bound)


@pytest.mark.parametrize(("kernelise", "bound"), KERNELS)
def test_kernels_keep_the_answer_where_rule_2_fires(kernelise, bound):
    fired = remained = 0
    for graph in some("upsets", 10, 60, upsets=4) + some("upsets", 11, 40, upsets=5) + some("banded", 10, 30, band=3):
        for k in (nu(graph), nu(graph) + 1):
            linear = linear_kernel(graph, k)
            if any(step.startswith("Rule 2") for step in linear.trace):
                fired += 1
                remained += linear.answer is None
                assert linear.answer == "yes" or nu(linear.tournament) + len(linear.set_aside) == nu(graph)
                assert_keeps_the_answer(graph, k, kernelise(graph, k), bound)
    assert fired >= 50
    assert remained >= 5


def test_rule_2_is_safe_in_any_order():
    fired = 0
    for seed in range(150):
        rng = random.Random(seed)
        graph = with_back_arcs(9, rng.sample(list(itertools.combinations(range(9), 2)), rng.randint(2, 6)))
        if reduced := rule_2(Reduction.of(graph, 99), list(range(9)), Budget()):
            fired += 1
            assert nu(reduced.tournament) + 99 - reduced.k == nu(graph)
    assert fired >= 50


def assert_lemma_11(graph):
    """Returns the number of back arcs between intervals."""
    starts = safe_partition(graph, Budget())
    interval = [sum(start <= v for start in starts) for v in range(graph.n)]
    back = graph.back_arcs(range(graph.n))
    crossing = [(u, v) for u, v in back if interval[u] != interval[v]]
    triangles = crossing_triangles(graph, starts, Budget())
    assert graph.is_packing(triangles)
    assert sorted(triangle[:2] for triangle in triangles) == crossing
    assert all(interval[v] < interval[z] < interval[u] for u, v, z in triangles)
    if graph.n > 2 * len(back) and min(map(len, graph.strong_components())) > 1:
        assert crossing
    return len(crossing)


def test_lemma_11_on_every_order_with_three_back_arcs():
    choices = itertools.combinations(itertools.combinations(range(7), 2), 3)
    assert max(assert_lemma_11(with_back_arcs(7, pairs)) for pairs in choices) == 3


def test_lemma_11_on_arcs_that_crowd_a_few_vertices():
    crossing = 0
    for seed in range(1500):
        rng = random.Random(seed)
        n = rng.randint(5, 40)
        hubs = rng.sample(range(n), rng.randint(1, 5))
        ends = [(rng.choice(hubs), rng.randrange(n)) for _ in range(n // 2 + rng.randint(-1, 2))]
        crossing += assert_lemma_11(with_back_arcs(n, [(min(pair), max(pair)) for pair in ends if len(set(pair)) > 1]))
    assert crossing > 3000


@pytest.mark.sweep
def test_lemma_11_on_every_order_with_four_back_arcs():
    choices = itertools.combinations(itertools.combinations(range(9), 2), 4)
    assert max(assert_lemma_11(with_back_arcs(9, pairs)) for pairs in choices) == 4


def test_quadratic_kernel_keeps_what_cycles_through_one_vertex_need():
    """Vertex 0 loses to the last three: three triangles through it, each with a middle vertex of its own."""
    graph = with_back_arcs(60, [(0, 57), (0, 58), (0, 59)])
    reduced = quadratic_kernel(graph, 4)
    assert reduced.vertices == (*range(10), 57, 58, 59)
    assert nu(reduced.tournament) == 3


@pytest.mark.parametrize(("kernelise", "bound"), KERNELS)
def test_kernels_shrink_a_large_tournament(kernelise, bound):
    [graph] = some("upsets", 700, upsets=4)
    reduced = kernelise(graph, 5)
    assert reduced.tournament.n <= min(bound(reduced.k), 100)
    assert reduced.answer != "yes"


def test_the_public_kernel_speaks_in_labels():
    graph = next(g for g in some("upsets", 11, 40, upsets=5) if (r := kernel(g, 9)).set_aside and r.answer is None)
    reduced = kernel(nx.DiGraph([graph.named(arc) for arc in graph.arcs()]), 9)
    small = reduced.kernel
    lifted = reduced.lift(map(small.named, brute_force.largest_packing(small.n, small.arcs())))
    assert graph.is_packing([graph.labels.index(label) for label in cycle] for cycle in lifted)
    assert len(lifted) == nu(graph)
    with pytest.raises(InputError, match="not arc-disjoint cycles of the kernel"):
        reduced.lift([("nobody", *small.labels[:2])])


@pytest.mark.parametrize("kind", ["linear", "quadratic"])
def test_the_public_kernel_refuses_bad_input(kind):
    with pytest.raises(InputError, match="not a tournament"):
        kernel(Graph((0, 0)), 1, kind)
    with pytest.raises(InputError, match="zero or more"):
        kernel(Graph(()), -1, kind)
    with pytest.raises(InputError, match="whole number"):
        kernel(Graph(()), 1.5, kind)
    with pytest.raises(InputError, match="linear or quadratic"):
        kernel(Graph(()), 1, kind.upper())
