"""Pricing and listing against networkx."""

import networkx as nx
import numpy as np
import pytest

from tests.support import random_graph
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.limits import Deadline


@pytest.mark.parametrize("seed", range(20))
def test_listing_finds_each_triangle_once(seed):
    graph = random_graph(9, seed, density=0.9)
    wanted = {frozenset(cycle_arcs(cycle)) for cycle in nx.simple_cycles(nx.DiGraph(graph.arcs()), length_bound=3)}
    network = Network.of_matrix(graph.matrix())
    listed = triangles(network, len(wanted), Deadline()).cycles().as_lists()
    assert len(listed) == len(wanted)
    assert {frozenset(cycle_arcs(cycle)) for cycle in listed} == wanted
    assert triangles(network, len(wanted) - 1, Deadline()) is None


@pytest.mark.parametrize(("n", "density"), [(8, 0.9), (30, 0.2), (90, 0.06)])
@pytest.mark.parametrize("seed", range(8))
def test_pricing_finds_the_lightest(n, density, seed):
    """The largest size has more tops than one batch has lanes."""
    graph = random_graph(n, seed, density)
    network = Network.of_matrix(graph.matrix())
    weights = np.random.default_rng(seed).integers(seed % 2, 6, network.m).astype(float)
    theirs = nx.DiGraph((u, v, {"weight": w}) for (u, v), w in zip(graph.arcs(), weights, strict=True))
    far = dict(nx.all_pairs_dijkstra_path_length(theirs))
    lightest = min([12, *(w + far[v].get(u, 12) for u, v, w in theirs.edges(data="weight"))])
    assert Multigraph.of(network).price(weights, 12.0, 0, Deadline()).lightest == lightest
    pool = Multigraph.of(network).price(weights, 12.0, 10**4, Deadline()).cycles
    assert min([12, *pool.weights(weights)]) == lightest
    assert (pool.weights(weights) < 12).all()
    assert (network.heads[pool.arcs] == network.tails[pool.next_arcs]).all()
