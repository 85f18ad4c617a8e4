"""Tournaments for the paper's tests, and the truth about them from code that shares nothing with paper/."""

from functools import cache

import networkx as nx

from reference import brute_force
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.graph import Graph


@cache
def nu(graph):
    return brute_force.nu(graph.n, graph.arcs())


@cache
def every(*sizes):
    return [graph for n in sizes for graph in generate("all", n)]


def some(family, n, count=1, **parameters):
    """Shuffled members of a family, with labels that are not their numbers."""
    graphs = generate(family, n, count, shuffle=True, **parameters)
    return [Graph(graph.out, tuple(f"v{n - v}" for v in range(n)), graph.name) for graph in graphs]


def assert_is_fas(graph, fas):
    cut = set(fas.subgraph.arcs())
    assert cut <= set(graph.arcs())
    assert nx.is_directed_acyclic_graph(nx.DiGraph(list(set(graph.arcs()) - cut)))
    assert sorted(fas.order) == list(range(graph.n))
    assert set(graph.back_arcs(fas.order)) <= cut


@cache
def nu3(graph):
    return brute_force.nu3(graph.n, graph.arcs())


def assert_are_triangles(graph, cycles):
    arcs = [arc for cycle in cycles for arc in zip(cycle, [*cycle[1:], cycle[0]], strict=True)]
    assert len(arcs) == len(set(arcs)) == 3 * len(cycles)
    assert all(graph.has_arc(*arc) for arc in arcs)
