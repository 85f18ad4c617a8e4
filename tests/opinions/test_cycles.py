"""Pricing and listing, against NetworkX's list of all cycles."""

import networkx as nx
import numpy as np
import pytest

from tests.support import random_graph
from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions.cycles import Priced


@pytest.mark.parametrize("seed", range(12))
def test_light_cycles(seed):
    graph, prices = random_graph(9, seed, density=0.85), np.random.default_rng(seed).integers(1, 30, (9, 9))
    weights = {}
    for cycle in nx.simple_cycles(nx.DiGraph(graph.arcs())):
        start = cycle.index(min(cycle))
        weights[tuple(cycle[start:] + cycle[:start])] = sum(prices[arc] for arc in cycle_arcs(cycle))
    priced = Priced(graph.matrix(), prices, Deadline())
    assert (priced.lightest, priced.total) == (min(weights.values()), sum(prices[arc] for arc in graph.arcs()))
    for limit, longest in ((60, 9), (90, 5), (500, 9)):
        wanted = [cycle for cycle, weight in weights.items() if weight <= limit and len(cycle) <= longest]
        assert sorted(priced.all_up_to(limit, longest, len(weights), Deadline())) == sorted(wanted)
    assert priced.all_up_to(500, 9, len(weights) - 1, Deadline()) is None
    light = priced.lighter_than(70, 1000)
    assert {cycle[:2] for cycle in light} == {cycle[:2] for cycle, weight in weights.items() if weight < 70}
    assert all(priced.weight(cycle) == weights[cycle] < 70 for cycle in light)
