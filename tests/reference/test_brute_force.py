import itertools
import random
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest

from reference import brute_force, published
from tests.support import hard, random_graph
from tourpack_ilp.corpus.isomorphism import classes


def plain_nu(cycles):
    return max((1 + plain_nu([c for c in cycles[i:] if not c & first]) for i, first in enumerate(cycles)), default=0)


@pytest.mark.parametrize("seed", range(30))
def test_it_equals_a_search_without_pruning(seed):
    graph = random_graph(6, seed, density=0.9)
    cycles = [set(zip(c, c[1:] + c[:1], strict=True)) for c in nx.simple_cycles(nx.DiGraph(graph.arcs()))]
    packing, fas = brute_force.largest_packing(6, graph.arcs()), brute_force.smallest_fas(6, graph.arcs())
    assert graph.is_packing(packing)
    assert len(packing) == plain_nu(cycles)
    assert all(cycle & set(fas) for cycle in cycles)
    assert len(fas) == min(len(graph.back_arcs(order)) for order in itertools.permutations(range(6)))


@pytest.mark.parametrize("n", [*range(1, 8), pytest.param(8, marks=pytest.mark.sweep)])
def test_it_finds_the_published_extremes(n):
    counts = Counter((brute_force.nu(n, g.arcs()), brute_force.tau(n, g.arcs())) for g in classes(n))
    assert max(nu for nu, _ in counts) == published.LARGEST_NU[n]
    assert max(tau for _, tau in counts) == published.LARGEST_TAU[n]
    assert sum(count for (nu, tau), count in counts.items() if nu < tau) == {7: 2, 8: 78}.get(n, 0)


def test_it_reaches_the_extreme_on_ten_vertices():
    arcs = list(hard("tau-minus-nu-2").arcs())
    assert (brute_force.nu(10, arcs), brute_force.tau(10, arcs)) == (
        published.LARGEST_NU[10],
        published.LARGEST_TAU[10],
    )


@pytest.mark.parametrize("seed", range(30))
def test_on_digraphs_it_equals_a_search_without_pruning(seed):
    rng = random.Random(seed)
    arcs = [arc for arc in itertools.product(range(5), repeat=2) if rng.random() < 0.55]
    cycles = [set(zip(c, c[1:] + c[:1], strict=True)) for c in nx.simple_cycles(nx.DiGraph(arcs))]
    assert brute_force.nu(5, arcs) == plain_nu(cycles)
    assert brute_force.nu3(5, arcs) == plain_nu([cycle for cycle in cycles if len(cycle) == 3])
    fas = brute_force.smallest_fas(5, arcs)
    assert all(cycle & set(fas) for cycle in cycles)
    assert len(fas) == min(sum(place[u] >= place[v] for u, v in arcs) for place in itertools.permutations(range(5)))


@pytest.mark.parametrize("n", range(1, 8))
def test_the_most_triangles_are_those_of_a_largest_partial_triple_system(n):
    assert max(brute_force.nu3(n, graph.arcs()) for graph in classes(n)) == published.largest_nu3(n)


def test_as_a_script_it_prints_the_triangles():
    both_ways = "3 6\n0 1\n1 0\n1 2\n2 1\n0 2\n2 0\n"
    command = [sys.executable, brute_force.__file__, "--problem", "triangles"]
    value, *rows = subprocess.run(command, input=both_ways, capture_output=True, text=True).stdout.splitlines()
    assert (value, sorted(rows)) == ("2", ["0 1 2", "0 2 1"])
