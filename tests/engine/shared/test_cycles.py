import networkx as nx
import numpy as np
import pytest

from tests.support import random_graph
from tourpack_ilp.engine.shared.cycles import list_cycles, price
from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.limits import Deadline


def weighted(seed):
    """A weight matrix, and the weight of each cycle according to networkx."""
    graph = random_graph(8, seed, density=0.9)
    matrix = np.where(graph.matrix(), np.random.default_rng(seed).integers(0, 4, (8, 8)), np.inf)
    cycles = [frozenset(cycle_arcs(cycle)) for cycle in nx.simple_cycles(nx.DiGraph(graph.arcs()))]
    return matrix, {cycle: sum(matrix[arc] for arc in cycle) for cycle in cycles}


@pytest.mark.parametrize("seed", range(20))
def test_listing_finds_each_cycle_once(seed):
    matrix, weights = weighted(seed)
    for limit, longest in ((100.0, 8), (5.0, 8), (6.0, 4), (100.0, 3)):
        wanted = {cycle for cycle, weight in weights.items() if weight < limit and len(cycle) <= longest}
        listed = list_cycles(matrix, limit, longest, len(wanted), Deadline()).cycles()
        assert len(listed) == len(wanted)
        assert {frozenset(cycle_arcs(cycle)) for cycle in listed} == wanted
        assert not wanted or list_cycles(matrix, limit, longest, len(wanted) - 1, Deadline()) is None


@pytest.mark.parametrize("seed", range(20))
def test_pricing_finds_the_lightest(seed):
    matrix, weights = weighted(seed)
    pool, lightest = price(matrix, 4.0, 5, Deadline())
    assert lightest == min([4, *weights.values()])
    assert min([4, *pool.weights(matrix)]) == lightest
    assert all(weights[frozenset(cycle_arcs(cycle))] < 4 for cycle in pool.cycles())
